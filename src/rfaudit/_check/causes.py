"""Name the slip that reproduces a wrong figure."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from rfaudit._check.interval import ONE, Interval, exact, over_corners, printed_like
from rfaudit._check.outcomes import claimed
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, RESTATED, Route, Value
from rfaudit._claims.quantity import Quantity, Reading, Role

_CUSTOMARY_MM = (5, 10, 15, 20, 25, 50, 100, 150, 200, 250, 300, 350, 400, 500, 1000)
_CUSTOMARY_MHZ = (2450, 2402, 2480)
_LEFT_OUT = {
    Role.GAIN: "The antenna gain was left out",
    Role.TOLERANCE: "The tune-up tolerance was left out",
    Role.LOSS: "The cable loss was left out",
    Role.DUTY: "The duty cycle was left out",
}
_NEAREST_ALTERNATIVES = 30
_NEAREST_ROWS = 200


class Cause(NamedTuple):
    text: str
    rule: str | None = None
    """A more specific rule than the route's own."""
    culprit: Quantity | None = None
    """The figure that was used by mistake."""
    is_omission: bool = False


def cause_of(scope: Scope, reading: Reading, route: Route, slips: list[Route]) -> Cause | None:
    printed = claimed(scope.quantity, reading)
    for slip in slips:
        if slip.value.mended.meets(printed):
            return Cause(slip.remark, slip.rule)
    for cause, interval in _slips(scope, reading, route):
        if interval.meets(printed):
            return cause
    return _slip_of_the_pen(scope, reading, route)


def _slips(scope: Scope, reading: Reading, route: Route) -> Iterator[tuple[Cause, Interval]]:
    value = route.value
    leaves = list(value.leaves())[:24]
    if route.method == RESTATED:
        yield from _powers_of_ten(reading, value)
        return
    if not reading.is_limit:
        for leaf in leaves:
            for cause, replacement in _misread(leaf, route):
                yield cause, value.with_replaced(leaf, replacement)
    if reading.role is Role.DUTY and reading.unit.decibels:
        yield (
            Cause("The factor was worked as 20·log, which is for field strength; for power it is 10·log"),
            value.printed.times(value.printed),
        )
    if reading.role is Role.POWER and "erp" in scope.tags:
        yield (
            Cause("2.15 dB was added, where ERP is 2.15 dB below EIRP"),
            value.printed.times(exact(10**0.43)),
        )
    yield from _powers_of_ten(reading, value)
    if scope.quantity.numeral.digits >= 2:
        for leaf in leaves:
            for cause, replacement in _mistaken(scope, leaf, reading):
                yield cause, value.with_replaced(leaf, replacement)


def _misread(leaf: Value, route: Route) -> Iterator[tuple[Cause, Interval]]:
    if leaf.quantity is None or leaf.reading is None:
        return
    role, unit, number = leaf.reading.role, leaf.reading.unit, leaf.quantity.value
    if route.rule == "wrong-sum":
        yield Cause(f"The term {leaf.quantity.stated} was left out", "term-missing", leaf.quantity), exact(0)
    if role is Role.GAIN and route.method == CONVERSION:
        yield Cause("The gain was taken as 0 dBi"), ONE
    elif role in _LEFT_OUT:
        yield Cause(_LEFT_OUT[role], is_omission=True), ONE
    if role is Role.GAIN and unit.decibels:
        yield Cause(f"The gain in {unit.name} was used as a numeric gain"), exact(number)
    if role is Role.GAIN and leaf.route is not None:
        for source in leaf.route.value.figures()[:1]:
            yield Cause("The gain in dBi was used as a numeric gain"), exact(source.value)
    if role is Role.POWER and unit.name == "dBm":
        yield Cause("The power in dBm was taken as mW"), exact(number)
    if role in (Role.POWER, Role.GAIN) and unit.decibels:
        yield (
            Cause("The decibels were converted as 10^(x/20), which is for field strength"),
            over_corners(math.sqrt, leaf.printed),
        )
    if role in (Role.LOSS, Role.GAIN):
        yield Cause(f"The {role} was applied with the wrong sign"), ONE.over(leaf.printed)


def _powers_of_ten(reading: Reading, value: Value) -> Iterator[tuple[Cause, Interval]]:
    for exponent in (1, -1, 2, -2, 3, -3, 4, -4, 6, -6):
        factor, rule = 10.0**exponent, None
        text = f"It is {10 ** abs(exponent)} times too {'large' if exponent > 0 else 'small'}"
        if reading.role is Role.DENSITY and (reading.unit.name, exponent) in (("mW/cm²", 1), ("W/m²", -1)):
            text += f": the figure in {'W/m²' if exponent > 0 else 'mW/cm²'}, or a slipped decimal point"
            rule = "limit-in-another-unit" if reading.is_limit else None
        elif reading.role is Role.POWER and abs(exponent) == 3:
            text += ": W and mW were confused"
            rule = "limit-in-another-unit" if reading.is_limit else None
        if not reading.unit.decibels or abs(exponent) == 3:
            yield Cause(text, rule), value.printed.times(exact(factor))


def _mistaken(scope: Scope, leaf: Value, reading: Reading) -> Iterator[tuple[Cause, Interval]]:
    """Another row's input, or another distance or frequency, in place of this one."""
    if leaf.role is None or (
        leaf.role is reading.role
        and leaf.reading != reading
        and len(scope.ledger.columns[scope.quantity.column]) > 1
    ):
        return
    rule = "limit-of-another-frequency" if reading.is_limit and leaf.role is Role.FREQUENCY else None
    near = scope.ledger.near(leaf.role, scope.quantity)
    near.sort(key=lambda other: abs(other.order - scope.quantity.order))
    for other in near[:_NEAREST_ALTERNATIVES]:
        outcome = scope.ledger.outcomes.get(other)
        is_copy = other.column is not None and other.column == scope.quantity.column
        if (
            is_copy
            or other is leaf.quantity
            or other.quotes_rule
            or outcome is None
            or outcome.value.role is not leaf.role
        ):
            continue
        text = f"It was worked from {outcome.value.working()} instead of {leaf.working()}"
        if (
            leaf.role is Role.POWER
            and "toleranced" in leaf.stage - outcome.value.stage
            and other in scope.record.quantities
        ):
            text += ", which leaves out the tune-up tolerance"
        yield Cause(text, rule, other), outcome.value.printed
    if leaf.role is Role.DISTANCE:
        for length in _CUSTOMARY_MM:
            shown = f"{length} mm" if length < 100 else f"{length // 10} cm"
            yield Cause(f"It was worked at {shown} instead of {leaf.working()}"), exact(length)
    if leaf.role is Role.FREQUENCY:
        for megahertz in _CUSTOMARY_MHZ:
            yield (
                Cause(f"This is the figure for {megahertz} MHz, not for {leaf.working()}", rule),
                exact(megahertz),
            )


def _slip_of_the_pen(scope: Scope, reading: Reading, route: Route) -> Cause | None:
    quantity = scope.quantity
    expected = reading.unit.from_base(
        route.value.printed.best if route.value.faults else route.value.as_shown()
    )
    if not math.isfinite(expected / quantity.numeral.step):
        return None
    digits, right = (str(round(abs(number) / quantity.numeral.step)) for number in (quantity.value, expected))
    if digits != right and sorted(digits) == sorted(right):
        return Cause(f"The digits of {printed_like(expected, quantity.numeral)} were swapped")
    if digits == right and quantity.value * expected < 0:
        return Cause("The sign is wrong")
    may_be_copy = quantity.column and quantity.numeral.digits > 2 and route.method != RESTATED
    for other in scope.ledger.columns[quantity.column][:_NEAREST_ROWS] if may_be_copy else ():
        outcome = scope.ledger.outcomes.get(other)
        if other.stated == quantity.stated and outcome is not None and outcome.status == "consistent":
            rule = "limit-of-another-frequency" if reading.is_limit else None
            return Cause("It was copied from another row", rule, other)
    return None
