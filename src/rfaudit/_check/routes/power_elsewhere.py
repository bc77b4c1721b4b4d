"""Routes to a power from another table or passage."""

from collections.abc import Iterator

from rfaudit._check.identity import SAME_BAND
from rfaudit._check.routes import stages
from rfaudit._check.routes.power_steps import next_step
from rfaudit._check.routes.power_variants import MOST_SOURCES, stepped
from rfaudit._check.routes.stages import DIPOLE, RADIATED, TOLERANCED
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    RESTATED,
    Route,
    Standing,
    Value,
    same,
    total,
)
from rfaudit._claims.quantity import EXPOSURES, Role


def next_step_from_elsewhere(scope: Scope, wanted: frozenset[str]) -> Iterator[Route]:
    """The record starts from a tune-up maximum that another table declares for its transmitter."""
    declared = [(score, power) for score, _, power in joined_powers(scope) if not power.stage - {TOLERANCED}]
    source = _declared_for(scope, declared)
    for route in next_step(scope, [source], wanted) if source else ():
        yield route._replace(is_certain=False)


def joined_powers(scope: Scope) -> list[tuple[float, Value, Value]]:
    """Each with its affinity, as printed and as the maximum that it declares."""
    return [
        (score, power, declared_maximum(scope, power))
        for score, other in scope.joined(Role.POWER, earlier_only=True)
        for power in scope.values_of([other], Role.POWER)
    ]


def from_other_records(
    scope: Scope, earlier: list[Value], wanted: frozenset[str], may_be_firm: bool
) -> Iterator[Route]:
    if scope.quantity.tolerance is not None and earlier:
        return
    joined = joined_powers(scope)
    declared = [(score, maximum) for score, _, maximum in joined]
    if may_be_firm and (source := _source_elsewhere(scope, declared, earlier, wanted)) is not None:
        yield Route(same(source), "power-differs", RESTATED, Standing.FIRM, is_certain=_is_conclusion(scope))
    for _, power, maximum in joined:
        yield from (Route(same(each), "power-differs", RESTATED) for each in dict.fromkeys((maximum, power)))
    if not earlier and "sum" in scope.tags:
        rows = [
            power
            for _, power, _ in joined
            if power.reading and power.reading.unit.name == "mW" and power.quantity and power.quantity.column
        ]
        terms = [power for power in rows if power.figures()[0].column == rows[0].figures()[0].column]
        yield from (
            [Route(total(terms[::-1]), "wrong-sum", "column")] if 1 < len(terms) <= 2 * MOST_SOURCES else []
        )
    if not earlier and (wanted or "average" in scope.tags):
        for _, source in declared[:MOST_SOURCES]:
            yield from (
                Route(power, "wrong-power", f"joined {way}")
                for power, way in stepped(scope, source)
                if power is not source
            )


def declared_maximum(scope: Scope, power: Value) -> Value:
    """A target of another table, with the tolerance that stands beside it there."""
    topped = stages.topped_up(scope, power)
    if topped is not power or power.quantity is None or "maximum" in power.tags:
        return topped
    if power.tags & {"target", "tune_up"}:
        for tolerance in stages.loose_tolerances(Scope(scope.ledger, power.quantity))[:1]:
            return stages.with_tolerance(power, tolerance)
    return power


def _is_conclusion(scope: Scope) -> bool:
    others = scope.neighbours()
    has_inputs = any(
        other.reading.role in (Role.GAIN, Role.FREQUENCY, *EXPOSURES) or other.is_operand for other in others
    )
    is_compared = any(other.compared is scope.quantity for other in others)
    return not scope.in_table and not has_inputs and (is_compared or "maximum" in scope.tags)


def _source_elsewhere(
    scope: Scope, declared: list[tuple[float, Value]], earlier: list[Value], wanted: frozenset[str]
) -> Value | None:
    """The figure that this one must be repeating, if the report leaves no doubt of that."""
    quantity = scope.quantity
    if (
        quantity.tolerance
        or scope.tags & {"measured", "target", "port"}
        or (earlier and TOLERANCED not in wanted)
    ):
        return None
    kind = wanted & {RADIATED, DIPOLE}
    if _is_conclusion(scope):
        alike = [power for _, power in declared if kind in (power.stage & {RADIATED, DIPOLE}, frozenset())]
        evaluated = [power for power in alike if _was_evaluated(scope, power)]
        if not evaluated and not quantity.reading.unit.decibels and TOLERANCED not in wanted:
            evaluated = [power for power in alike if power.figures()[0].column and (kind or power.route)]
        return max(evaluated, key=lambda power: power.mended.best, default=None)
    has_own_maximum = any(
        other.tolerance
        or (TOLERANCED in stages.labelled_stage(other) and other.reading.unit == quantity.reading.unit)
        for other in scope.neighbours()
        if other.reading.role is Role.POWER and other.order > quantity.order
    )
    if has_own_maximum or ("average" in scope.tags - {"tune_up"} and scope.inputs(Role.DUTY)):
        return None
    return _declared_for(
        scope, [(score, power) for score, power in declared if power.stage & {RADIATED, DIPOLE} == kind]
    )


def _declared_for(scope: Scope, declared: list[tuple[float, Value]]) -> Value | None:
    """The highest tune-up maximum of the closest kin, in a table that is no evaluation itself."""
    tuned = [
        (score, power)
        for score, power in declared
        if TOLERANCED in power.stage and not _was_evaluated(scope, power)
    ]
    if not tuned or not any(
        other.reading.is_limit or other.reading.role in EXPOSURES for other in scope.neighbours()
    ):
        return None
    closest = [power for score, power in tuned if score == tuned[0][0]]
    is_alone = len(scope.ledger.columns[scope.quantity.column]) <= 1 and scope.in_table
    if tuned[0][0] < SAME_BAND and not (
        is_alone and len({round(power.mended.best, 2) for power in closest}) == 1
    ):
        return None
    return max(closest, key=lambda power: power.mended.best)


def _was_evaluated(scope: Scope, power: Value) -> bool:
    record = scope.ledger.record_of(power.figures()[0])
    return any(other.reading.is_limit and not other.quotes_rule for other in record.quantities)
