"""A measured power that is above the tune-up maximum which the report declares."""

from collections.abc import Iterator
from dataclasses import replace

from rfaudit._assess.case import Case
from rfaudit._assess.declared_power import FARTHEST_IN_PROSE, maxima_in
from rfaudit._claims.identity import SAME_BAND
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import exact, printed_like
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.term import Term
from rfaudit._recompute.worksheet import Worksheet


def measured_above_tune_up(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    for quantity in sheet.with_role(Role.POWER):
        if not _is_measured(case, quantity):
            continue
        measured, record = sheet.term(quantity), sheet.record_of(quantity)
        beside = [each for each in _beside(sheet, quantity) if each is not quantity]
        own = maxima_in(sheet, beside, measured) or maxima_in(
            sheet, beside, _at_least_conducted(case, measured)
        )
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
        may_be_peak = (
            "average" in declared.tags - quantity.tags
            and record.table is None
            and "measured" not in quantity.tags
        )
        witnesses = {Witness.SAME_FACT, *([Witness.CLOSED_RECORD] if own else [])}
        yield Concern(
            "measured-above-tune-up",
            quantity.numeral.text,
            f"The measured power of {measured.working()} is above the tune-up maximum of {top} dBm.",
            set() if may_be_peak else witnesses,
            texts(*maximum.figures(), *_worked_from(sheet, declared)),
            working=f"{maximum.working()} < {measured.working()}",
            is_inferred=not own,
            roots=[declared],
        )


def _at_least_conducted(case: Case, measured: Term) -> Term:
    """With no gain above 0 dBi, the conducted power is no less than the EIRP."""
    return replace(measured, steps=measured.steps - {"radiated"}) if case.has_no_gain else measured


def _worked_from(sheet: Worksheet, declared: Quantity) -> list[Quantity]:
    outcomes = (
        sheet.outcomes[each]
        for each in sheet.near(Role.POWER, declared.order)[:60]
        if each.reading.unit.decibels
    )
    return [
        each.quantity
        for each in outcomes
        if each.derivation
        if any(
            (source.column, source.value) == (declared.column, declared.value)
            for source in each.derivation.term.figures()
        )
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
        alike = [
            each
            for each in record.quantities
            if (each.label, each.reading) == (measured.label, measured.reading)
        ]
        claims = [each for each in record.quantities if each is measured or not each.is_operand]
        at = claims.index(measured)
        return [
            each
            for each in claims[max(0, at - FARTHEST_IN_PROSE) : at + FARTHEST_IN_PROSE + 1]
            if len(alike) == 1 and each.subject.bands in ((), measured.subject.bands)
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
    if "radiated" in measured.steps or ("peak" in measured.tags and not sheet.conditions.mentions("tune_up")):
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
