"""One result set against its limit."""

from dataclasses import dataclass

from rfaudit._check.interval import Interval, exact
from rfaudit._check.ledger import Ledger
from rfaudit._check.value import CONVERSION, RESTATED, Route, Value
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._claims.units import Unit
from rfaudit._rulebook import kdb447498

_METHODS = {
    Role.DENSITY: "power density",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.EXCLUSION: "SAR test exclusion",
    Role.SAR: "SAR",
    Role.RATIO: "sum of ratios",
}


@dataclass(eq=False, slots=True)
class Evaluation:
    record: Record
    anchor: Quantity
    """The printed figure that is judged."""
    shown: Value
    """What the report compares with the limit."""
    result: Value
    """What the rule compares with it."""
    limit: Value
    rule: Route | None
    """Where the regulation sets the limit."""
    unit: Unit
    role: Role

    @property
    def is_combination(self) -> bool:
        return (
            self.record.is_total
            or ("sum" in self.anchor.tags and self.role not in (Role.POWER, Role.H_FIELD))
            or (self.limit.quantity is None and self.role is Role.POWER)
        )

    @property
    def method(self) -> str:
        if self.role is not Role.POWER:
            return _METHODS[self.role]
        return self.rule.method if self.rule else "power threshold"

    @property
    def value(self) -> float:
        return _by_kdb_rounding(self.result) or self.result.mended.best

    @property
    def passes(self) -> bool:
        return not exact(self.value).exceeds(exact(self.limit.mended.best))

    @property
    def passes_as_printed(self) -> bool:
        return not _as_printed(self.shown).exceeds(_as_printed(self.limit))


def _as_printed(value: Value) -> Interval:
    if value.quantity is not None and value.reading is not None:
        return exact(value.reading.unit.to_base(value.quantity.value))
    return value.printed


def _by_kdb_rounding(result: Value) -> float | None:
    """The KDB rounds before it compares, which decides the verdict close to the threshold."""
    route = result.route
    if result.role is not Role.EXCLUSION or route is None:
        return None
    leaves = {leaf.role: leaf for leaf in route.value.leaves()}
    if route.rule == "wrong-exclusion-value" and len(route.value.inputs) == 3:
        power, distance, frequency = route.value.inputs
    elif {Role.POWER, Role.DISTANCE, Role.FREQUENCY} <= leaves.keys():
        power, distance, frequency = leaves[Role.POWER], leaves[Role.DISTANCE], leaves[Role.FREQUENCY]
    else:
        return None
    if frequency.mended.best <= 0 or result.mended.best < 1:
        return None
    return kdb447498.rounded_exclusion_value(power.mended.best, distance.mended.best, frequency.mended.best)


def printed_limits(ledger: Ledger, record: Record, values: list[Value], role: Role) -> list[Value]:
    inherited = [ledger.outcomes[quantity].value for quantity in record.inherited]
    return [v for v in values + inherited if v.reading and v.reading.is_limit and v.role is role]


def rule_behind(limit: Value) -> Route | None:
    """The regulation's route to a limit, through any conversions and repetitions."""
    route = limit.route
    while route is not None and route.method in (RESTATED, CONVERSION):
        route = next(route.value.leaves()).route
    return route
