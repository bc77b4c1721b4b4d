"""The gain of an evaluation, against the antennas that the report declares."""

import math
from collections import defaultdict
from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.identity import SAME_BAND
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import printed_like
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Term
from rfaudit._rulebook.vocabulary import phrase

_LEAST_DIFFERENCE = 1.02
_LEAST_ARRAY_GAIN = 1.2


def gain_differs(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    users: dict[Record, list[Evaluation]] = defaultdict(list)
    for evaluation in case.transmitters:
        for gain in evaluation.inputs(Role.GAIN):
            users[sheet.record_of(gain.figures()[0])] += [evaluation]
    for evaluation in case.transmitters:
        figures = case.first_given(evaluation, Role.GAIN)
        if not figures or sheet.record_of(figures[-1].figures()[0]) is not evaluation.record:
            continue
        used, quantity = figures[-1], figures[-1].figures()[0]
        offered = _declared_gains(case, evaluation, quantity, users)
        is_net = bool(sheet.with_role(Role.LOSS)) and not evaluation.inputs(Role.LOSS)
        if not offered or is_net or any(term.value.meets(used.value) for _, term in offered):
            continue
        declared = [term for score, term in offered if score >= min(offered[0][0], SAME_BAND)]
        in_dbd = [each for each in declared if each.working() == f"{quantity.stated} dBd"]
        lowest, highest = (pick(in_dbd or declared, key=lambda term: term.value.best) for pick in (min, max))
        is_kinder = lowest.value.low > used.value.high * _LEAST_DIFFERENCE
        is_higher = used.value.low > highest.value.high * _LEAST_DIFFERENCE
        if not is_kinder and (not is_higher or case.conditions.mentions("multi_antenna")):
            continue
        if is_kinder:
            case.correct(quantity, highest.value.best / used.value.best)
        is_chosen = any("gain" in cue.passage.lower() for cue in case.conditions.cues("chosen_stricter"))
        powers = (each.quantity for each in evaluation.inputs(Role.POWER) if "radiated" in each.steps)
        yield Concern(
            "gain-differs",
            quantity.numeral.text,
            f"The evaluation uses a gain of {used.working()}, but the report declares {highest.working()}.",
            set() if phrase("up_to").search(highest.figures()[0].label) else {Witness.SAME_FACT},
            texts(highest.quantity, *(each.quantity for each in figures), *powers, evaluation.anchor),
            printed_like(sheet.reading(quantity).unit.from_base(highest.value.best), quantity.numeral),
            cause="A gain in dBd was taken as one in dBi." if in_dbd else None,
            is_inferred=not (is_kinder and lowest.value.meets(highest.value)),
            is_harmless=not is_kinder and (is_chosen or used.value.best < 4 * highest.value.best),
            figures=[quantity] * is_kinder,
            group="gain" if is_kinder else "higher gain",
        )


def _declared_gains(
    case: Case, evaluation: Evaluation, used: Quantity, users: dict[Record, list[Evaluation]]
) -> list[tuple[float, Term]]:
    """With how well each fits. A row with its own evaluation, or of another radio, declares nothing."""
    sheet, radios = case.sheet, evaluation.identity.radios

    def is_taken(record: Record) -> bool:
        readings = list(map(sheet.reading, record.quantities)) if record.table else []
        if any(each.role is Role.ALLOWED_GAIN or each.is_limit for each in readings):
            return True
        is_of_other = record.table is not None and bool(radios)
        return any(
            each.record is record
            or (is_of_other and each.identity.radios != radios and len(sheet.tables[record.table]) > 1)
            for each in users.get(record, ())
        )

    return [
        (score, term)
        for score, other in sheet.joined(evaluation.record, evaluation.identity, Role.GAIN)[:40]
        if score >= 0 and other.order < used.order and sheet.outcomes[other].derivation is None
        if other.label or other.column
        if not is_taken(sheet.record_of(other)) and not ("directional" in other.tags and other.value == 0)
        for term in sheet.terms(other, Role.GAIN)[:1]
        if term.cost == 0
    ]


def array_gain_omitted(case: Case) -> Iterator[Concern]:
    """Correlated antennas add up to 10·log N to the gain of one."""
    cues = [cue for cue in case.conditions.cues("correlated") if not cue.quotes_rule]
    named = [each for each in case.transmitters if _is_correlated(each.record.subject.name)] if cues else []
    for evaluation in (named or case.transmitters) if cues else ():
        figures = case.first_given(evaluation, Role.GAIN)
        if not figures or "wifi" not in "".join(evaluation.identity.radios or ["wifi"]):
            continue
        used, quantity = figures[0], figures[0].figures()[0]
        scope = Scope(case.sheet, quantity, looks_ahead=True)
        offered = (*scope.elsewhere(Role.GAIN), *scope.own(Role.GAIN))
        declared = [term for term in offered if term.quantity in _directional_gains(case)]
        in_use = figures if named and declared else _gains_of_radio(case, evaluation)
        right = _array_gain_lacking(case, used, declared, in_use)
        if right is None or right < used.value.best * _LEAST_ARRAY_GAIN:
            continue
        expected = f"{10 * math.log10(right):.2f}"
        case.correct(quantity, right / used.value.best)
        yield Concern(
            "array-gain-omitted",
            quantity.numeral.text,
            f"The evaluation uses the gain of one antenna, {used.working()}, "
            f"but with beamforming the directional gain is {expected} dBi.",
            {Witness.SAME_FACT} if declared or named else set(),
            [cues[0].text, *texts(*(each.quantity for each in (*declared[:1], *figures)), evaluation.anchor)],
            expected,
            is_inferred=True,
            figures=[quantity],
            group="array",
        )


def _is_correlated(name: str) -> bool:
    return bool(phrase("correlated").search(name)) and not phrase("not_correlated").search(name)


def _directional_gains(case: Case) -> list[Quantity]:
    return [
        each
        for each in case.sheet.with_role(Role.GAIN)
        if "directional" in each.tags and each.is_claim and case.sheet.reading(each).role is Role.GAIN
    ]


def _gains_of_radio(case: Case, evaluation: Evaluation) -> list[Term]:
    alike = (each for each in case.transmitters if each.is_same_transmitter(evaluation))
    return [gain for each in alike for gain in each.inputs(Role.GAIN)]


def _array_gain_lacking(case: Case, used: Term, declared: list[Term], in_use: list[Term]) -> float | None:
    """The directional gain, declared or worked from the number of antennas, unless some row uses it."""
    if declared:
        least = min(term.value.low for term in declared)
        return None if any(gain.value.high * 1.01 >= least for gain in in_use) else declared[0].value.best
    conditions = case.conditions
    is_considered = bool(_directional_gains(case)) or conditions.mentions("array_gain")
    if is_considered or any(gain.value.best > used.value.best * 1.4 for gain in in_use):
        return None
    return used.value.best * (conditions.count("antenna_count") or 1) / (conditions.count("streams") or 1)
