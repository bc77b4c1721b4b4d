"""What an annotated copy marks, and what each comment says."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from rfaudit._render import wording
from rfaudit._render.summary import Summary
from rfaudit._report import Figure, Finding, Location, Report

MarkKind = Literal[
    "error", "warning", "question", "note", "waived", "wrong", "carried", "verified", "summary", "not read"
]

_LEGEND = (
    "Highlights: red is an error, amber a warning, purple a question, blue a note, grey waived. "
    "A green underline is verified. "
    "A wavy underline is a wrong figure (red) or follows from one (amber). What is unmarked was not verified."
)


@dataclass(frozen=True, slots=True)
class Mark:
    kind: MarkKind
    location: Location
    comment: str


def marks(report: Report) -> Iterator[Mark]:
    yield Mark("summary", Location(page=1), _summary(report))
    for page in report.unread_pages:
        yield Mark("not read", Location(page=page), "This page was not read in full. Check it by hand.")
    for finding in report.findings:
        yield Mark(finding.level, finding.location, _comment(finding))
    for waived in report.waived:
        yield Mark("waived", waived.finding.location, f"Waived: {waived.reason}\n{_comment(waived.finding)}")
    yield from _figure_marks(report)


def _figure_marks(report: Report) -> Iterator[Mark]:
    """One mark to a figure: what a finding blames, questions or carries is never also shown as verified."""
    faults = [finding for finding in report.findings if finding.severity != "note"]
    blamed = [finding.location for finding in report.findings if finding.level != "note"]
    blamed += [waived.finding.location for waived in report.waived]
    taken = set(blamed)
    for finding in faults:
        for mention in finding.carried_to:
            if mention.location not in taken:
                taken.add(mention.location)
                comment = f"Carried from {_source(finding)}. It changes when that is corrected."
                yield Mark("carried", mention.location, comment)
    named_in = {mention.location: finding for finding in faults for mention in finding.related}
    for figure in report.figures:
        if figure.location in taken or figure.location.bbox is None:
            continue
        if any(_covers(words, figure.location) for words in blamed):
            continue
        if figure.status == "consistent":
            yield Mark("verified", figure.location, _figure_comment("Verified", figure))
        elif figure.status == "carried":
            yield Mark("carried", figure.location, _figure_comment("Carried from a wrong figure", figure))
        elif figure.status == "inconsistent":
            comment = _figure_comment("Wrong", figure)
            if figure.location in named_in:
                comment += f"\nSee the finding at {_source(named_in[figure.location])}."
            yield Mark("wrong", figure.location, comment)


def _covers(words: Location, figure: Location) -> bool:
    """A finding may be on a whole cell or phrase, such as "(900/f)*", with figures inside it."""
    if words.page != figure.page or not words.bbox or not figure.bbox:
        return False
    left, top, right, bottom = words.bbox
    across, down = (figure.bbox[0] + figure.bbox[2]) / 2, (figure.bbox[1] + figure.bbox[3]) / 2
    return left <= across <= right and top <= down <= bottom


def _source(finding: Finding) -> str:
    return f"{finding.stated} ({wording.place(finding.location)}, {finding.rule})"


def _summary(report: Report) -> str:
    summary = Summary.of(report)
    return "\n".join(
        [f"{summary.headline}.", f"{summary.figures_phrase}.", *wording.caveats(report), _LEGEND]
    )


def _comment(finding: Finding) -> str:
    lines = [f"{finding.level.capitalize()} {finding.rule}: {finding.message}"]
    if effect := wording.effect(finding):
        lines.append(effect)
    if finding.expected:
        lines.append(f"{wording.expected_label(finding).capitalize()}: {finding.expected}")
    return "\n".join(lines + [f"{label.capitalize()}: {text}" for label, text in wording.details(finding)])


def _figure_comment(opening: str, figure: Figure) -> str:
    lines = [f"{opening}: {wording.role(figure)} {wording.with_unit(figure.stated, figure.unit)}"]
    if figure.working:
        lines.append(f"Working: {figure.working}")
    elif figure.recomputed is not None:
        lines.append(f"Recomputed: {wording.number(figure.recomputed)}")
    return "\n".join(lines)
