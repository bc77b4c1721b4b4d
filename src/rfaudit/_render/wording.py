"""The phrases that every format shares, so that they all say the same."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, islice
from pathlib import PurePath

from rfaudit._report import Excerpt, Figure, FigureStatus, Finding, Location, Mention, Report, Verdict

NO_EVALUATION = "This file holds no RF exposure evaluation."
STATUS_WORDS: dict[FigureStatus, str] = {
    "consistent": "verified",
    "inconsistent": "wrong",
    "carried": "carried",
    "input": "input",
    "unchecked": "not checked",
}


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def file_name(path: str) -> str:
    """Without its folders; empty for standard input."""
    return "" if path == "-" else PurePath(path).name


def place(location: Location) -> str:
    """Such as "page 2" or "table 1, row 3, column 4"."""
    fields = ("page", "sheet", "table", "paragraph", "row") + (("line",) if location.line else ("column",))
    values = ((field, getattr(location, field)) for field in fields)
    return ", ".join(f"{field} {value}" for field, value in values if value is not None)


def row_or_line(location: Location) -> str:
    """The place without its column, which the figures of one row share."""
    return place(location.model_copy(update={"column": None}))


def pages(numbers: Iterable[int]) -> str:
    """Such as "page 4" or "pages 1-3, 7"."""
    ordered = sorted(set(numbers))
    runs = [[page for _, page in run] for _, run in groupby(enumerate(ordered), lambda at: at[1] - at[0])]
    ranges = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"page {ranges}" if len(ordered) == 1 else f"pages {ranges}"


def mentions(items: Sequence[Mention | Figure], most: int = 12) -> str:
    """Such as "17, 2.5 twice (page 2); 20 (page 1)"."""
    counts = Counter((row_or_line(item.location), item.stated) for item in items)
    by_place: dict[str, list[str]] = {}
    left_out = len(items)
    for (where, stated), count in islice(counts.items(), most):
        times = {1: "", 2: " twice"}.get(count, f" printed {count} times")
        by_place.setdefault(where, []).append(stated + times)
        left_out -= count
    groups = [", ".join(listed) + (f" ({where})" if where else "") for where, listed in by_place.items()]
    if left_out:
        groups.append(f"and {left_out} more")
    return "; ".join(groups)


def split(excerpt: Excerpt) -> tuple[str, str, str]:
    """What stands before the figure, the figure, and what stands after it."""
    text = excerpt.text
    return text[: excerpt.start], text[excerpt.start : excerpt.end], text[excerpt.end :]


def effect(finding: Finding) -> str:
    """What it does to the verdict, as a sentence; empty if nothing."""
    if not finding.changes_verdict:
        return ""
    return (
        "The answer could change the verdict." if finding.question else "Correcting this changes the verdict."
    )


def expected_label(finding: Finding) -> str:
    """A question does not claim that its own figure is the right one."""
    return "we get" if finding.question else "should be"


def details(finding: Finding) -> list[tuple[str, str]]:
    """What backs a finding up, each part with its label."""
    parts = {
        "working": finding.working,
        "likely cause": finding.cause,
        "based on": mentions(finding.related),
        "carried to": mentions(finding.carried_to),
        "clause": finding.citation,
    }
    return [(label, text) for label, text in parts.items() if text]


def number(value: float) -> str:
    """Four significant digits, in plain decimals over the range that reports print."""
    text = f"{value:.4g}"
    if "e" in text and 1e-7 <= abs(value) < 1e9:
        return f"{float(text):.12f}".rstrip("0").rstrip(".")
    return text


def with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit else text


def share(verdict: Verdict) -> str:
    """The share of the limit, with more digits where fewer would hide its side of 100%."""
    percent = verdict.ratio * 100
    if 0 < percent < 0.01:
        return "<0.01%"
    if percent != 100 and round(percent, 1) == 100:
        return f"{percent:.6g}%"
    return f"{percent:.2f}%" if percent < 10 else f"{number(round(percent, 1))}%"


def role(figure: Figure) -> str:
    return figure.role.replace("_", " ").replace("-", " ")


def working(figure: Figure) -> str:
    """How the figure was recomputed or, for one that was not, why not. Empty if nothing is known."""
    if not figure.working:
        return ""
    return f"Why not checked: {figure.working}" if figure.status == "unchecked" else f"= {figure.working}"


def basis(verdict: Verdict) -> str:
    """The method, with its clause unless it names that itself."""
    cited = verdict.citation and verdict.citation not in verdict.method
    return f"{verdict.method}, {verdict.citation}" if cited else verdict.method


def by_basis(verdicts: Iterable[Verdict]) -> list[tuple[str, list[Verdict]]]:
    """The verdicts under each method and clause, so that a table need not repeat those on every row."""
    groups: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        groups.setdefault(basis(verdict), []).append(verdict)
    return list(groups.items())


def in_page_order(figures: Iterable[Figure]) -> list[Figure]:
    return sorted(figures, key=lambda figure: figure.location.page or figure.location.line or 0)


def over_limit(report: Report) -> list[str]:
    """A sentence for each failing verdict, for the formats that have no table of verdicts."""
    return [
        f"{verdict.subject} comes to {with_unit(number(verdict.value), verdict.unit)} against a limit of "
        f"{with_unit(number(verdict.limit), verdict.unit)} ({verdict.method})."
        for verdict in report.verdicts
        if not verdict.passes
    ]


def unchecked(report: Report) -> list[Figure]:
    return in_page_order(figure for figure in report.figures if figure.status == "unchecked")


def not_assessed(report: Report) -> list[str]:
    return [radio.name for radio in report.device.radios if not radio.assessed] if report.device else []


def caveats(report: Report) -> list[str]:
    """Everything besides the findings that stands between this report and a pass, a sentence each."""
    sentences = [f"Over the limit: {sentence}" for sentence in over_limit(report)]
    if figures := unchecked(report):
        sentences.append(f"Not checked: {mentions(figures)}.")
    return sentences + [f"{label.capitalize()}: {text.removesuffix('.')}." for label, text in gaps(report)]


def gaps(report: Report) -> list[tuple[str, str]]:
    """All that the audit left out, other than single figures: a label and a sentence for each."""
    found = []
    if report.status == "unreadable":
        found.append(("unreadable", report.problem or "The file could not be read."))
    elif not report.evaluates_exposure:
        found.append(("not audited", NO_EVALUATION))
    elif report.status == "nothing-checked":
        advice = "No figure could be recomputed, so this is not a pass. Check the report by hand."
        found.append(("nothing checked", f"{advice} {report.problem or ''}".strip()))
    if radios := not_assessed(report):
        found.append(
            ("not assessed", f"No verdict could be worked for {'; '.join(radios)}. Work it by hand.")
        )
    if report.unread_pages:
        found.append(
            ("not read", f"A picture or unusable text on {pages(report.unread_pages)}. Check it by hand.")
        )
    if report.skipped_pages and report.evaluates_exposure:
        found.append(("skipped", f"Nothing on RF exposure was seen on {pages(report.skipped_pages)}."))
    found += [("check failed", failure) for failure in report.failed_checks]
    return found + [("remark", remark) for remark in report.remarks]
