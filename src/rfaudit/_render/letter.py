"""`--format letter`: deficiency items to paste into a reply. Lines are left for the mail program to wrap."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rfaudit._render import RenderOptions, plain, wording
from rfaudit._render.summary import Summary
from rfaudit._report import Finding, Report
from rfaudit._rulebook.catalogue import catalogue

_QUOTATION_WIDTH = 160
_USUAL_REQUEST = "Please correct this, or explain it."
_USUAL_QUESTION = "Please confirm this, and show how it was worked out."


class Item(NamedTuple):
    finding: Finding
    request: str
    """What the applicant is asked to do."""


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    for index, report in enumerate(reports):
        to_send = [Item(each, usual_request(each)) for each in report.findings if not each.question]
        lines = [*([""] if index else []), *_for_the_reviewer(report), _divider(report, to_send)]
        lines += ["", *letter(report.path, to_send)] if to_send else []
        text = "".join(plain.harmless(line) + "\n" for line in lines)
        yield plain.to_ascii(text) if options.ascii_only else text


def usual_request(finding: Finding) -> str:
    rule = catalogue().get(finding.rule)
    # A rule that can accuse asks for a correction, which a question has no grounds for.
    if finding.question and not (rule and rule.severity in ("question", "note")):
        return _USUAL_QUESTION
    return " ".join(rule.request.split()) if rule else _USUAL_REQUEST


def _for_the_reviewer(report: Report) -> Iterator[str]:
    summary = Summary.of(report)
    yield f"===== For the reviewer, not for sending: {report.path}"
    if report.status == "audited" or report.findings:
        yield f"{summary.headline}. {summary.figures_phrase}."
    yield from wording.caveats(report)
    for waived in report.waived:
        yield f"Waived, and left out: {waived.finding.message} Reason: {waived.reason}"
    yield from (_question(finding) for finding in report.findings if finding.question)


def _question(finding: Finding) -> str:
    where = ", ".join(filter(None, [finding.rule, wording.place(finding.location)]))
    return f"Open question, and left out ({where}): {finding.message} {wording.effect(finding)}".rstrip()


def _divider(report: Report, to_send: list[Item]) -> str:
    if to_send:
        return "===== The letter"
    summary = Summary.of(report)
    still_open = []
    if summary.over_limit:
        still_open.append("a source is over its limit")
    if summary.questions:
        verb = "is" if summary.questions == 1 else "are"
        still_open.append(f"{wording.counted(summary.questions, 'question')} {verb} open")
    but = f", but {' and '.join(still_open)}" if still_open else ""
    return f"===== No letter: there are no findings to send{but}"


def letter(path: str, items: Sequence[Item]) -> Iterator[str]:
    """The lines that are sent. A question among the items is one that a reviewer has chosen to ask."""
    faults = [item for item in items if item.finding.level != "note"]
    notes = [item for item in items if item.finding.level == "note"]
    yield from [f"Subject: RF exposure exhibit {wording.file_name(path)}".rstrip(), ""]
    yield "Thank you for your RF exposure exhibit."
    if faults:
        yield from ["", f"Please address the following {_items(faults)} so that we can complete our review."]
    for number, item in enumerate(faults, 1):
        yield from _item(number, *item)
    if notes:
        yield from [
            "",
            f"We {'also ' if faults else ''}offer the following {_items(notes)} for your consideration.",
        ]
    for number, item in enumerate(notes, len(faults) + 1):
        yield from _item(number, *item)
    if faults:
        yield from [
            "",
            "Please send a revised exhibit, or tell us where you believe that we have misread it.",
        ]


def _items(items: list[Item]) -> str:
    return "item" if len(items) == 1 else f"{len(items)} items"


def _item(number: int, finding: Finding, request: str) -> Iterator[str]:
    rule = catalogue().get(finding.rule)
    where = wording.place(finding.location)
    effect = "The answer could change" if finding.question else "Correcting this changes"
    parts = {
        "Printed": _printed(finding),
        wording.expected_label(finding).capitalize(): finding.expected,
        "Working": finding.working,
        "Likely cause": finding.cause,
        "Also affects": wording.mentions(finding.carried_to),
        "Effect": f"{effect} the result of the evaluation." if finding.changes_verdict else "",
        "Why it matters": rule.why if rule and not finding.question else "",
        "Reference": finding.citation,
        "Request": request,
    }
    yield ""
    yield f"{number}. {where[:1].upper()}{where[1:]}{': ' if where else ''}{finding.message}"
    yield from (f"   {label}: {' '.join(text.split())}" for label, text in parts.items() if text)


def _printed(finding: Finding) -> str:
    if not finding.excerpt or finding.excerpt.text == finding.stated:
        return finding.stated
    quotation = "".join(plain.window(*wording.split(finding.excerpt), _QUOTATION_WIDTH))
    return f'{finding.stated}, in "{quotation}"'
