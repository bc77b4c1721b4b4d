"""The power that an evaluation starts from, against the tune-up maximum that the report declares."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.identity import SAME_BAND
from rfaudit._claims.keys import conflict
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import Interval, exact, printed_like
from rfaudit._recompute.outcome import CONVERSION, RESTATED
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, derive
from rfaudit._recompute.worksheet import Worksheet

_LEAST_SHORTFALL = 1.03
_LARGEST_SHORTFALL = 20
"""Beyond this, the two figures are likelier different kinds of power."""
_FARTHEST_IN_PROSE = 6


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
    return derivation.term.steps if derivation else frozenset()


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
        if (
            not start
            or evaluation.role is Role.SAR
            or evaluation.inputs(Role.TOLERANCE)
            or any(case.is_faulted(each.quantity) for each in evaluation.inputs(Role.POWER))
        ):
            continue
        origin = start[0]
        used = next(
            (
                each
                for each in start
                if not each.figures()[0].is_operand
                and sheet.record_of(each.figures()[0]) is evaluation.record
            ),
            start[-1],
        )
        maximum, is_same_row = _declared_maximum(case, evaluation, origin, used)
        if (
            maximum is None
            or maximum.mismatches
            or ("average" in origin.tags - maximum.tags and "radiated" in origin.steps)
            or not _LEAST_SHORTFALL < maximum.value.low / origin.value.high < _LARGEST_SHORTFALL
        ):
            continue
        if any(
            each.is_same_transmitter(evaluation)
            and any(p.value.meets(maximum.value) for p in each.inputs(Role.POWER))
            for each in case.transmitters
        ):
            continue  # The maximum has an evaluation of its own.
        quantity, unit = used.figures()[0], sheet.reading(used.figures()[0]).unit
        at = (
            origin.figures()[0]
            if sheet.record_of(origin.figures()[0]) is evaluation.record
            and used is origin
            and len(start) == 1
            and "measured" in origin.tags
            else quantity
        )
        case.correct(quantity, maximum.value.best / origin.value.best)
        expected = printed_like(unit.from_base(maximum.value.best), quantity.numeral)
        is_measured = "measured" in origin.tags or is_same_row
        yield Concern(
            "power-differs",
            at.numeral.text,
            f"The evaluation starts from {used.working()}, but the declared maximum is {expected} {unit.name}.",
            {Witness.SAME_FACT, *([Witness.ONE_SLIP] if is_measured else [])},
            texts(*maximum.figures(), *(each.quantity for each in start), evaluation.anchor),
            expected,
            f"{maximum.working()} = {expected} {unit.name}",
            "The measured or nominal power was used in place of the tune-up maximum."
            if is_measured
            else None,
            is_inferred=not is_measured,
            figures=[quantity],
        )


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
            or abs(each.order - quantity.order) <= _FARTHEST_IN_PROSE
            and (not each.subject.bands or each.subject.bands == quantity.subject.bands)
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
    if "average" in used.tags and sheet.with_role(Role.DUTY) or "port" in used.tags:
        return None, False
    return min(
        _maxima_elsewhere(sheet, used, evaluation), key=lambda each: each.value.best, default=None
    ), False


def measured_above_tune_up(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    for quantity in sheet.with_role(Role.POWER):
        if not _is_measured(case, quantity):
            continue
        measured, record = sheet.term(quantity), sheet.record_of(quantity)
        beside = [each for each in _beside(sheet, quantity) if each is not quantity]
        own = maxima_in(sheet, beside, measured)
        has_own = any(each.tolerance or "tune_up" in each.tags for each in record.quantities)
        joined = (
            _joined_maxima(sheet, measured)
            if not has_own and record.table is not None and quantity.tags
            else []
        )
        maximum = max(own or joined, key=lambda each: each.corrected.best, default=None)
        if (
            maximum is None
            or maximum.mismatches
            or not measured.value.exceeds(maximum.value.times(exact(1.002)))
            or measured.value.best > 4 * maximum.value.best
        ):
            continue
        top = printed_like(sheet.reading(quantity).unit.from_base(maximum.value.best), quantity.numeral)
        declared = maximum.figures()[0]
        if not case.is_faulted(declared):
            case.correct(declared, measured.value.best / maximum.value.best)
        yield Concern(
            "measured-above-tune-up",
            quantity.numeral.text,
            f"The measured power of {measured.working()} is above the tune-up maximum of {top} dBm.",
            {Witness.SAME_FACT, *([Witness.CLOSED_RECORD] if own else [])},
            texts(*maximum.figures(), *_worked_from(sheet, declared)),
            working=f"{maximum.working()} < {measured.working()}",
            is_inferred=not own,
            roots=[declared],
        )


def _worked_from(sheet: Worksheet, declared: Quantity) -> list[Quantity]:
    outcomes = (
        sheet.outcomes[each]
        for each in sheet.near(Role.POWER, declared.order)[:60]
        if each.reading.unit.decibels
    )
    return [
        each.quantity for each in outcomes if each.derivation and declared in each.derivation.term.figures()
    ]


def _is_measured(case: Case, quantity: Quantity) -> bool:
    outcome = case.sheet.outcomes[quantity]
    reading, derivation = outcome.reading, outcome.derivation
    if (
        reading.role is not Role.POWER
        or reading.is_limit
        or reading.unit.name != "dBm"
        or reading.guessed
        or not quantity.is_claim
    ):
        return False
    if (
        quantity.tolerance
        or quantity.tags & {"target", "tune_up", "greater", "including", "unreadable"}
        or case.is_faulted(quantity)
    ):
        return False
    is_worked = derivation is not None and not derivation.method.startswith(("sum", "radiated", RESTATED))
    return (
        not is_worked
        and "toleranced" not in case.sheet.term(quantity).steps
        and ("measured" in quantity.tags or not (quantity.value * 2).is_integer())
    )


def _beside(sheet: Worksheet, measured: Quantity) -> list[Quantity]:
    """The figures of its row up to a gain, loss or duty cycle, past which they are another power."""
    record = sheet.record_of(measured)
    if record.table is None:
        return [
            each
            for each in record.quantities
            if abs(each.order - measured.order) <= _FARTHEST_IN_PROSE
            and each.subject.bands in ((), measured.subject.bands)
            and len({q.label for q in record.quantities if q.label == measured.label}) == 1
            and sum(q.label == measured.label and q.reading == measured.reading for q in record.quantities)
            == 1
        ]
    steps = [
        each.order
        for each in record.quantities
        if each.reading.role in (Role.DUTY, Role.LOSS)
        or (each.is_read_as(Role.POWER) and "sum" in each.tags and each is not measured)
    ]
    return [
        each
        for each in record.quantities
        if not any(min(each.order, measured.order) < step < max(each.order, measured.order) for step in steps)
    ]


def _joined_maxima(sheet: Worksheet, measured: Term) -> list[Term]:
    quantity = measured.figures()[0]
    record = sheet.record_of(quantity)
    under = [
        each
        for row in sheet.tables[record.table][:80]
        for each in row.quantities
        if each.column is None
        and each.label == quantity.label
        and "tune_up" in each.tags
        and each.order > quantity.order
    ]
    if under:
        return maxima_in(sheet, under[:1], measured)
    if "radiated" in measured.steps or "peak" in measured.tags and not sheet.conditions.mentions("tune_up"):
        return []
    scores = sheet.joined(record, sheet.identity(quantity), Role.POWER)[:60]
    found = [
        (score, each)
        for score, other in scores
        for each in maxima_in(sheet, [other], measured)
        if "peak" not in measured.tags or "peak" in each.tags
    ]
    closest = [each for score, each in found if score >= found[0][0] - 0.05 and score > SAME_BAND + 1]
    return closest or [each for score, each in found if score >= 0]
