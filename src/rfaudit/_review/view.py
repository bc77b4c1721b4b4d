"""A report as the page shows it. The words are the renderers', so that the page and `check` agree."""

from collections.abc import Iterable, Iterator

from rfaudit._render import device, letter, wording
from rfaudit._render.summary import Summary
from rfaudit._report import Device, Fact, Figure, Finding, Mention, Report
from rfaudit._review.decisions import Decisions, letter_text, settled
from rfaudit._review.spots import Json, Spots
from rfaudit._rulebook.catalogue import catalogue

_WITHOUT_WORKING = {
    "consistent": "It agrees with its source or with the regulation.",
    "inconsistent": "Its inputs do not give it.",
    "carried": "It follows correctly from a wrong figure.",
    "input": "Declared or measured, so there is nothing to recompute.",
    "unchecked": "Why not checked: rfaudit found no way to work it from the figures that it read.",
}
_LINKED_DETAILS = ("based on", "carried to")


def content(report: Report, spots: Spots, pages: list[Json]) -> Json:
    """What no decision changes."""
    notices = dict.fromkeys(report.skipped_pages, "not audited: nothing on RF exposure was seen")
    notices |= dict.fromkeys(report.unread_pages, "not read in full: check it by hand")
    figures = [_figure(figure, spots) for figure in report.figures]
    spot_at = {figure.location: shown["spot"] for figure, shown in zip(report.figures, figures, strict=True)}
    shown = {
        "pages": [page | {"notice": notices.get(number)} for number, page in enumerate(pages, 1)],
        "figures": figures,
        "findings": [_finding(finding, spots) for finding in report.findings],
        "waived": [_finding(each.finding, spots) | {"reason": each.reason} for each in report.waived],
        "device": _device(report.device, spots) if report.device else None,
        "verdicts": [
            {
                "basis": basis,
                "subject": verdict.subject,
                "value": wording.number(verdict.value),
                "limit": wording.with_unit(wording.number(verdict.limit), verdict.unit),
                "share": wording.share(verdict),
                "passes": verdict.passes,
                "spot": spot_at.get(verdict.location),
            }
            for basis, verdicts in wording.by_basis(report.verdicts)
            for verdict in verdicts
        ],
        "gaps": wording.gaps(report),
    }
    return shown | {"spots": spots.listed()}


def result(report: Report, decisions: Decisions) -> Json:
    """What follows from the decisions so far."""
    after = settled(report, decisions)
    summary = Summary.of(after)
    return {
        "headline": summary.headline,
        "tone": summary.tone,
        "meaning": summary.meaning,
        "counts": summary.figures_phrase if report.evaluates_exposure else "",
        "caveats": wording.caveats(after),
        "letter": letter_text(report, decisions),
    }


def _finding(finding: Finding, spots: Spots) -> Json:
    rule, spot = catalogue().get(finding.rule), spots.number_of(finding)
    details = [detail for detail in wording.details(finding) if detail[0] not in _LINKED_DETAILS]
    if spot is None and finding.excerpt:
        details.insert(0, ("printed in", finding.excerpt.text))
    return {
        "level": finding.level,
        "rule": finding.rule,
        "name": finding.name,
        "why": " ".join(rule.why.split()) if rule else "",
        "message": finding.message,
        "request": letter.usual_request(finding),
        "effect": wording.effect(finding),
        "place": wording.place(finding.location),
        "stated": finding.stated,
        "expected": finding.expected,
        "expectedLabel": wording.expected_label(finding),
        "details": details,
        "spot": spot,
        "inputs": list(_mentions(finding.related, finding, spots)),
        "carried": list(_mentions(finding.carried_to, finding, spots)),
    }


def _mentions(mentions: Iterable[Mention], finding: Finding, spots: Spots) -> Iterator[Json]:
    """A place is named only where it is not the finding's own."""
    here = wording.row_or_line(finding.location)
    for each in mentions:
        place = wording.row_or_line(each.location)
        yield {"text": each.stated, "place": "" if place == here else place, "spot": spots.number_of(each)}


def _figure(figure: Figure, spots: Spots) -> Json:
    return {
        "text": wording.with_unit(figure.stated, figure.unit),
        "role": wording.role(figure),
        "status": figure.status,
        "statusWord": wording.STATUS_WORDS[figure.status],
        "recomputed": None if figure.recomputed is None else wording.number(figure.recomputed),
        "working": wording.working(figure) or _WITHOUT_WORKING[figure.status],
        "place": wording.row_or_line(figure.location),
        "spot": spots.number_of(figure),
    }


def _device(described: Device, spots: Spots) -> Json:
    radios = [
        {
            "name": radio.name,
            "assessed": radio.assessed,
            "facts": [_fact(fact, spots) if fact else None for fact in device.facts(radio)],
        }
        for radio in described.radios
    ]
    return {"overview": device.overview(described), "titles": device.FACT_TITLES, "radios": radios}


def _fact(fact: Fact, spots: Spots) -> Json:
    value, place = device.declared(fact)
    return {"text": value, "place": place, "spot": spots.number_of(fact)}
