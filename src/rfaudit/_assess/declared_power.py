"""The power that an evaluation starts from, against the tune-up maximum that the report declares."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.keys import conflict
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import Interval, printed_like
from rfaudit._recompute.outcome import CONVERSION, RESTATED
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, derive
from rfaudit._recompute.worksheet import Worksheet

_LEAST_SHORTFALL = 1.03
_LARGEST_SHORTFALL = 20
"""Beyond this, the two figures are likelier different kinds of power."""
FARTHEST_IN_PROSE = 6


def maxima_in(sheet: Worksheet, quantities: list[Quantity], like: Term) -> list[Term]:
    """The tune-up maxima among some figures that are of the same kind as a power: printed, or a target's."""
    found = []
    for quantity in quantities:
        reading = sheet.reading(quantity)
        if (
            reading.role is not Role.POWER
            or reading.is_limit
            or reading.guessed
            or not quantity.is_claim
            or "unreadable" in quantity.tags
        ):
            continue
        term = sheet.term(quantity)
        is_alike = (term.steps ^ like.steps).isdisjoint({"radiated", "averaged", "dipole", "lossy"})
        if (
            not is_alike
            or {"peak", "average"} <= term.tags ^ like.tags
            or conflict(quantity.keys, like.figures()[0].keys)
        ):
            continue
        if (tolerance := _tolerance_of(sheet, quantity)) is not None and "toleranced" not in _worked_steps(
            sheet, quantity
        ):
            found.append(derive("{0} + {1}", Interval.times, term, tolerance))
        elif "toleranced" in term.steps and "measured" not in term.tags:
            found.append(term)
    return found


def _worked_steps(sheet: Worksheet, quantity: Quantity) -> frozenset[str]:
    derivation = sheet.outcomes[quantity].derivation
    return derivation.term.steps if derivation and derivation.method != RESTATED else frozenset()


def _tolerance_of(sheet: Worksheet, target: Quantity) -> Term | None:
    """Its own ±, or a tolerance that is listed for a target or straight after a rated power."""
    if target.tolerance is not None:
        return sheet.term(target.tolerance) if target.tolerance.reading.role is Role.TOLERANCE else None
    for tolerance in Scope(sheet, target).own(Role.TOLERANCE) if target.tags & {"target", "tune_up"} else ():
        is_next = tolerance.figures()[0].order == target.order + 1 and not target.tags & {
            "including",
            "maximum",
        }
        if tolerance.value.best > 1 and ("target" in target.tags or is_next):
            return tolerance
    return None


def _maxima_elsewhere(sheet: Worksheet, power: Term, evaluation: Evaluation | None = None) -> list[Term]:
    """From the records that fit the transmitter best."""
    scope = Scope(sheet, power.figures()[0], looks_ahead=True)
    identity = evaluation.identity if evaluation else scope.identity
    found = [
        (score, maximum)
        for score, other in sheet.joined(scope.record, identity, Role.POWER)[:60]
        if evaluation is None or other.order < scope.quantity.order
        for maximum in maxima_in(sheet, [other], power)
    ]
    return [maximum for score, maximum in found if score >= max(0, found[0][0] - 0.05)]


def _start_of(evaluation: Evaluation) -> list[Term]:
    """The figures of the power that it starts from, from where it is first given to its last conversion."""
    sheet, powers = evaluation.scope.sheet, [each for each in evaluation.inputs(Role.POWER) if each.quantity]
    start: list[Term] = []
    for power in powers:
        derivation = sheet.outcomes[power.figures()[0]].derivation
        start.insert(0, power)
        if derivation is None or (
            derivation.method == CONVERSION and derivation.term.figures()[0].order > power.figures()[0].order
        ):
            return start
        if derivation.method not in (RESTATED, CONVERSION):
            start = []
    return start


def power_below_tune_up(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    for evaluation in case.transmitters:
        start = _start_of(evaluation)
        if not start or not _may_lack_tune_up(case, evaluation):
            continue
        origin = start[0]
        used = next((each for each in start if _is_in_own_record(evaluation, each.figures()[0])), start[-1])
        maximum, is_same_row = _declared_maximum(case, evaluation, origin, used)
        if maximum is None or not _falls_short(origin, maximum) or _is_evaluated(case, evaluation, maximum):
            continue
        quantity, unit = used.figures()[0], sheet.reading(used.figures()[0]).unit
        case.correct(quantity, maximum.value.best / origin.value.best)
        expected = printed_like(unit.from_base(maximum.value.best), quantity.numeral)
        is_measured = "measured" in origin.tags or is_same_row
        cause = "The measured or nominal power was used in place of the tune-up maximum."
        yield Concern(
            "power-differs",
            quantity.numeral.text,
            f"The evaluation starts from {used.working()}, "
            f"but the declared maximum is {expected} {unit.name}.",
            {Witness.SAME_FACT, *([Witness.ONE_SLIP] if is_measured else [])},
            texts(*maximum.figures(), *(each.quantity for each in start), evaluation.anchor),
            expected,
            f"{maximum.working()} = {expected} {unit.name}",
            cause if is_measured else None,
            is_inferred=not is_measured,
            figures=[quantity],
        )


def _may_lack_tune_up(case: Case, evaluation: Evaluation) -> bool:
    is_faulted = any(case.is_faulted(each.quantity) for each in evaluation.inputs(Role.POWER))
    return evaluation.role is not Role.SAR and not evaluation.inputs(Role.TOLERANCE) and not is_faulted


def _is_in_own_record(evaluation: Evaluation, power: Quantity) -> bool:
    return not power.is_operand and evaluation.scope.sheet.record_of(power) is evaluation.record


def _falls_short(power: Term, maximum: Term) -> bool:
    is_averaged = "average" in power.tags - maximum.tags and "radiated" in power.steps
    shortfall = maximum.value.low / power.value.high
    return not (is_averaged or maximum.mismatches) and _LEAST_SHORTFALL < shortfall < _LARGEST_SHORTFALL


def _is_evaluated(case: Case, evaluation: Evaluation, maximum: Term) -> bool:
    """The maximum has an evaluation of its own."""
    alike = (each for each in case.transmitters if each.is_same_transmitter(evaluation))
    return any(power.value.meets(maximum.value) for each in alike for power in each.inputs(Role.POWER))


def _declared_maximum(
    case: Case, evaluation: Evaluation, origin: Term, used: Term
) -> tuple[Term | None, bool]:
    sheet, quantity = case.sheet, origin.figures()[0]
    record = sheet.record_of(quantity)
    if "toleranced" not in origin.steps:
        near = [
            each
            for each in record.quantities
            if record.table is not None
            or (
                abs(each.order - quantity.order) <= FARTHEST_IN_PROSE
                and (not each.subject.bands or each.subject.bands == quantity.subject.bands)
            )
        ]
        if own := maxima_in(sheet, near, origin):
            return min(own, key=lambda each: each.value.best), True
    elif (
        record is not evaluation.record
        and origin is not used
        and sheet.term(quantity).reach is Reach.OWN
        and not _maxima_elsewhere(sheet, used, evaluation)
    ):
        return None, False
    if ("average" in used.tags and sheet.with_role(Role.DUTY)) or "port" in used.tags:
        return None, False
    return min(
        _maxima_elsewhere(sheet, used, evaluation), key=lambda each: each.value.best, default=None
    ), False
