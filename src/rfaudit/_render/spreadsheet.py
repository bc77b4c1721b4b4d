"""`--format csv`: a row for each finding, and one for each file without any."""

import csv
import io
import re
from collections.abc import Iterable, Iterator

from rfaudit._render import RenderOptions, plain, wording
from rfaudit._render.summary import Summary
from rfaudit._report import Finding, Report

_COLUMNS = (
    "file",
    "result",
    "severity",
    "rule",
    "name",
    "changes_verdict",
    "place",
    "stated",
    "expected",
    "message",
    "working",
    "cause",
    "citation",
    "based_on",
    "carried_to",
    "waiver_reason",
    "fingerprint",
    "figures_recomputed",
    "figures_wrong",
    "figures_not_checked",
    "caveats",
)
_BYTE_ORDER_MARK = "\ufeff"  # Without it Excel reads the file in the local code page.
_LONGEST_CELL = 32_000  # Excel holds 32,767 characters.
_PLAIN_NUMBER = re.compile(r"-?\d*\.?\d+([eE][-+]?\d{1,2})?")
# Where the decimal mark is a comma, Excel starts a new cell at a semicolon, even within quotes.
_FORMULA_START = re.compile(r"""(^|;\s*)(?=["\s]*[-=+@＝＋－＠])""")
_DATE_LIKE = re.compile(r"\d{1,2}([-/:]\d{1,4}){1,2}")


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    yield _BYTE_ORDER_MARK + _lines([{column: column for column in _COLUMNS}])
    for report in reports:
        findings = [_finding(finding) for finding in report.findings]
        findings += [
            _finding(waived.finding) | {"severity": "waived", "waiver_reason": waived.reason}
            for waived in report.waived
        ]
        whole_file = _file(report)
        yield _lines(whole_file | finding for finding in findings or [{}])


def _file(report: Report) -> dict[str, str]:
    summary = Summary.of(report)
    cells = {"file": report.path, "result": summary.outcome, "caveats": " ".join(wording.caveats(report))}
    if report.status == "unreadable":
        return cells
    return cells | {
        "figures_recomputed": str(summary.recomputed),
        "figures_wrong": str(summary.wrong),
        "figures_not_checked": str(summary.unchecked),
    }


def _finding(finding: Finding) -> dict[str, str]:
    return {
        "severity": finding.level,
        "rule": finding.rule,
        "name": finding.name,
        "changes_verdict": "yes" if finding.changes_verdict else "no",
        "place": wording.place(finding.location),
        "stated": finding.stated,
        "expected": finding.expected or "",
        "message": finding.message,
        "working": finding.working or "",
        "cause": finding.cause or "",
        "citation": finding.citation or "",
        "based_on": wording.mentions(finding.related),
        "carried_to": wording.mentions(finding.carried_to),
        "fingerprint": finding.fingerprint,
    }


def _lines(rows: Iterable[dict[str, str]]) -> str:
    buffer = io.StringIO(newline="")
    writer = csv.DictWriter(buffer, _COLUMNS)
    writer.writerows({column: _inert(text) for column, text in row.items()} for row in rows)
    return buffer.getvalue()


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell as a formula or turning it into a date."""
    text = plain.harmless(text).strip()
    if _PLAIN_NUMBER.fullmatch(text):
        return text
    if _DATE_LIKE.fullmatch(text):
        return f"'{text}"
    return _FORMULA_START.sub(r"\1'", text)[:_LONGEST_CELL]
