"""The device as it was understood: a name for each evaluation, and the figures of each radio."""

from typing import NamedTuple

from rfaudit import _patterns as patterns
from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.identity import Identity, affinity
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role
from rfaudit._rulebook.vocabulary import phrase

_MOST_WORDS = 7
_NUMBERING = r"^(?:\W*(?:table )?\d\d?(?:[.-]\d\d?)*[.):](?!\d)|\d\.\d (?![GM]Hz|G\b|wi|wl)|\W+)\s*"
_FRAMING = r"(?i)^(?:[\p{L} ]+[:\t]\s*(?=\S)|(?:[\p{L} ,]+ )?(?:for|of) )| is$"


class Transmitter(NamedTuple):
    name: str
    evaluations: list[Evaluation]
    """Empty for one that the report gives a power for, and that we could not assess."""
    figures: dict[Role, Quantity]


def name_of(identity: Identity) -> str:
    """The row's own label where that is a name, and otherwise its band. Never a scrap of a sentence."""
    label = " ".join(
        patterns.replaced(_FRAMING, "", patterns.replaced(_NUMBERING, "", identity.subject.name)).split()
    ).strip(" :,-")
    is_name = (
        len(label.split()) <= _MOST_WORDS
        and not phrase("sentence_word").search(label)
        and label.count("(") == label.count(")")
    )
    bands = identity.bands
    if not is_name:
        label = (
            bands[0].name
            if len(bands) == 1
            else " / ".join(sorted(identity.radios)).replace("wifi-", "Wi-Fi ")
        )
    span = identity.span
    if span is None or f"{span[0]:g}" in label:
        return label or "Transmitter"
    frequency = f"{span[0]:g} MHz" if span[1] < span[0] * 1.005 else f"{span[0]:g}-{span[1]:g} MHz"
    return f"{label}, {frequency}" if label else frequency


def name_evaluations(case: Case) -> None:
    for each in case.evaluations:
        if not each.is_combination:
            each.name = name_of(each.identity)
            continue
        label = each.record.subject.name
        is_named = "+" in label and each.record.table is not None and len(label) < 80
        each.name = label if is_named else "Simultaneous transmission"


def transmitters(case: Case) -> list[Transmitter]:
    by_name: dict[str, list[Evaluation]] = {}
    for each in case.transmitters:
        by_name.setdefault(each.name, []).append(each)
    found = [
        Transmitter(name, group, _figures(max(group, key=lambda each: (len(_figures(each)), each.ratio))))
        for name, group in by_name.items()
    ]
    return found + _unassessed(case)


def _figures(evaluation: Evaluation) -> dict[Role, Quantity]:
    figures = {}
    for role in (Role.FREQUENCY, Role.POWER, Role.GAIN, Role.DISTANCE):
        printed = [
            each for each in evaluation.inputs(role) if each.quantity and "unreadable" not in each.tags
        ]
        printed = printed or [each for each in evaluation.scope.own(role)[:1] if each.quantity]
        declared = [each for each in printed if "toleranced" in each.steps and "radiated" not in each.steps]
        if printed:
            figures[role] = (
                declared[-1] if declared else printed[-1 if role is Role.POWER else 0]
            ).figures()[0]
    return figures


def _unassessed(case: Case) -> list[Transmitter]:
    """A radio with a power of its own that no evaluation is about, or a row whose result has no verdict."""
    sheet, found = case.sheet, dict[str, Transmitter]()
    evaluated = {each.record for each in case.evaluations}
    identities = list(dict.fromkeys(each.identity for each in case.transmitters))
    for record, identity in sheet.identities.items():
        figures = {
            sheet.reading(each).role: each
            for each in reversed(record.quantities)
            if each.is_claim and not sheet.reading(each).is_limit and "unreadable" not in each.tags
        }
        has_result = (
            record.table is not None
            and any(role in EXPOSURES for role in figures)
            and identity.span is not None
        )
        if (
            record in evaluated
            or Role.POWER not in figures
            or not (has_result or (identity.subject.bands and identity.subject.is_own))
        ):
            continue
        if all(affinity(identity, other) is None for other in identities) or (
            has_result and identity not in identities
        ):
            kept: dict[Role, Quantity] = {
                role: each
                for role, each in figures.items()
                if role in (Role.FREQUENCY, Role.POWER, Role.GAIN, Role.DISTANCE)
            }
            found.setdefault(name_of(identity), Transmitter(name_of(identity), [], kept))
    return list(found.values())
