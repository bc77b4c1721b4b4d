"""A measured power that is above the declared tune-up maximum."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.identity import SAME_BAND
from rfaudit._check.interval import as_result, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import stages
from rfaudit._check.routes.power_elsewhere import declared_maximum
from rfaudit._check.scope import Scope
from rfaudit._check.value import EQUATION, RESTATED, Value
from rfaudit._claims.quantity import Quantity, Role

_FARTHEST_IN_PROSE = 3
KIND_OF_POWER = frozenset({"peak", "average"})


def measured_above_tune_up(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for quantity in ledger.quantities:
        measured = ledger.outcomes[quantity].value
        if (
            not _is_measured(quantity, measured)
            or (maximum := _maximum_for(Scope(ledger, quantity), measured)) is None
        ):
            continue
        assert measured.reading is not None
        if not as_result(quantity.numeral, measured.reading.unit).exceeds(
            maximum.mended.hull(maximum.printed)
        ):
            continue
        top = printed_like(measured.reading.unit.from_base(maximum.mended.best), quantity.numeral)
        excess = measured.mended.over(maximum.mended).best
        same_record = ledger.record_of(maximum.figures()[0]) is ledger.record_of(quantity)
        affected = [each for each in evaluations if each.record is ledger.record_of(quantity)]
        yield Fault(
            "measured-above-tune-up",
            quantity.numeral.text,
            f"The measured power of {measured.working()} is above "
            f"the tune-up maximum of {top} {measured.reading.unit.name}.",
            "error" if same_record else "warning",
            texts(*maximum.figures()),
            working=f"{maximum.working()} < {measured.working()}",
            changes_verdict=any(
                each.passes and each.value * excess > each.limit.mended.best for each in affected
            ),
        )


def _is_measured(quantity: Quantity, value: Value) -> bool:
    if value.role is not Role.POWER or value.reading is None or value.reading.is_limit or value.faults:
        return False
    if (
        quantity.is_operand
        or quantity.quotes_rule
        or quantity.tolerance
        or quantity.tags & {"target", "tune_up", "greater"}
    ):
        return False
    is_worked = value.route is not None and value.route.method not in (
        "ports",
        "field strength",
        RESTATED,
        EQUATION,
    )
    return stages.TOLERANCED not in value.stage and not is_worked and value.reading.unit.name == "dBm"


def _maximum_for(scope: Scope, measured: Value) -> Value | None:
    declared = (declared_maximum(scope, power) for power in scope.own(Role.POWER))
    if own := [power for power in declared if _is_maximum_of(power, measured)]:
        return _own_maximum(scope, measured, own)
    return (
        _joined_maximum(scope, measured) if scope.in_table and stages.RADIATED not in measured.stage else None
    )


def _is_maximum_of(power: Value, measured: Value) -> bool:
    if stages.TOLERANCED not in power.stage or stages.AVERAGED in power.stage:
        return False
    kinds, measured_kinds = power.figures()[0].tags & KIND_OF_POWER, measured.tags & KIND_OF_POWER
    return not kinds or not measured_kinds or bool(kinds & measured_kinds)


def _own_maximum(scope: Scope, measured: Value, maxima: list[Value]) -> Value | None:
    first = min(maxima, key=lambda power: power.figures()[0].order)
    low, high = sorted((scope.quantity.order, first.figures()[0].order))
    # Past a gain, a duty cycle or a sum of ports, the two are no longer the same power.
    has_step = any(low < other.order < high and _is_step(other) for other in scope.neighbours())
    gains_antenna = stages.RADIATED in first.stage - measured.stage or (
        stages.RADIATED in measured.stage - first.stage and scope.quantity.order > low
    )
    if has_step or gains_antenna or (not scope.in_table and high - low > _FARTHEST_IN_PROSE):
        return None
    return max((power for power in maxima if power.stage == first.stage), key=lambda power: power.mended.best)


def _is_step(quantity: Quantity) -> bool:
    is_nominal = quantity.tolerance is not None or "target" in quantity.tags
    reading = quantity.reading
    return reading.role in (Role.POWER, Role.DUTY, Role.LOSS) and reading.unit.decibels > 0 and not is_nominal


def _joined_maximum(scope: Scope, measured: Value) -> Value | None:
    tuned = [
        (score, power)
        for score, other in scope.joined(Role.POWER)
        for printed in scope.values_of([other], Role.POWER)
        if _is_maximum_of(power := declared_maximum(scope, printed), measured)
        and stages.RADIATED not in power.stage
    ]
    closest = [power for score, power in tuned if score == tuned[0][0] and score > SAME_BAND + 1]
    if not closest and any(other.reading.role is Role.FREQUENCY for other in scope.neighbours()):
        closest = [power for _, power in tuned]
    return max(closest, key=lambda power: power.mended.best, default=None)
