"""`--format letter`: deficiency items to paste into a reply. Lines are left for the mail program to wrap."""

from collections.abc import Iterable, Iterator

from rfaudit._render import RenderOptions, plain, wording
from rfaudit._render.summary import Summary
from rfaudit._report import Finding, Report
from rfaudit._rulebook.catalogue import catalogue

_QUOTATION_WIDTH = 160
_USUAL_REQUEST = "Please correct this, or explain it."


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    for index, report in enumerate(reports):
        lines = [*([""] if index else []), *_for_the_reviewer(report), *_letter(report)]
        text = "".join(plain.harmless(line) + "\n" for line in lines)
        yield plain.to_ascii(text) if options.ascii_only else text


def _for_the_reviewer(report: Report) -> Iterator[str]:
    summary = Summary.of(report)
    yield f"===== For the reviewer, not for sending: {report.path}"
    if report.status == "audited":
        yield f"{summary.headline}. {summary.figures_phrase}."
    yield from wording.caveats(report)
    for waived in report.waived:
        yield f"Waived, and left out: {waived.finding.message} Reason: {waived.reason}"
    yield "===== The letter" if report.findings else "===== No letter: there are no findings to send"


def _letter(report: Report) -> Iterator[str]:
    if not report.findings:
        return
    faults = [finding for finding in report.findings if finding.severity != "note"]
    notes = [finding for finding in report.findings if finding.severity == "note"]
    yield from ["", f"Subject: RF exposure exhibit {wording.file_name(report.path)}".rstrip(), ""]
    yield "Thank you for your RF exposure exhibit."
    if faults:
        yield from ["", f"Please address the following {_items(faults)} so that we can complete our review."]
    for number, finding in enumerate(faults, 1):
        yield from _item(number, finding)
    if notes:
        yield from [
            "",
            f"We {'also ' if faults else ''}offer the following {_items(notes)} for your consideration.",
        ]
    for number, finding in enumerate(notes, len(faults) + 1):
        yield from _item(number, finding)
    if faults:
        yield from [
            "",
            "Please send a revised exhibit, or tell us where you believe that we have misread it.",
        ]


def _items(findings: list[Finding]) -> str:
    return "item" if len(findings) == 1 else f"{len(findings)} items"


def _item(number: int, finding: Finding) -> Iterator[str]:
    rule = catalogue().get(finding.rule)
    where = wording.place(finding.location)
    parts = {
        "Printed": _printed(finding),
        "Should be": finding.expected,
        "Working": finding.working,
        "Likely cause": finding.cause,
        "Also affects": wording.mentions(finding.carried_to),
        "Effect": "Correcting this changes the result of the evaluation." if finding.changes_verdict else "",
        "Why it matters": rule.why if rule else "",
        "Reference": finding.citation,
        "Request": rule.request if rule else _USUAL_REQUEST,
    }
    yield ""
    yield f"{number}. {where[:1].upper()}{where[1:]}{': ' if where else ''}{finding.message}"
    yield from (f"   {label}: {' '.join(text.split())}" for label, text in parts.items() if text)


def _printed(finding: Finding) -> str:
    if not finding.excerpt or finding.excerpt.text == finding.stated:
        return finding.stated
    quotation = "".join(plain.window(*wording.split(finding.excerpt), _QUOTATION_WIDTH))
    return f'{finding.stated}, in "{quotation}"'
