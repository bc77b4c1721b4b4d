"""A figure that its route does not give, and how that is put into words."""

from dataclasses import dataclass

from rfaudit import _patterns as patterns
from rfaudit._check.causes import Cause
from rfaudit._check.interval import printed_like
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, EQUATION, RESTATED, Route, Value
from rfaudit._claims.quantity import Quantity, Reading, Role

_NAMES = {
    Role.DENSITY: "power density",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.EXCLUSION: "exclusion value",
    Role.SAR: "SAR",
    Role.DUTY: "duty factor",
    Role.NUMBER: "figure",
    Role.NEAR_FIELD: "distance λ/2π",
}
_MOST_LISTED = 8


@dataclass(slots=True)
class Mismatch:
    scope: Scope
    reading: Reading
    route: Route
    slips: list[Route]

    @property
    def quantity(self) -> Quantity:
        return self.scope.quantity


def expected_of(mismatch: Mismatch) -> str:
    value, reading = mismatch.route.value, mismatch.reading
    source = next(value.leaves())
    is_quoted = mismatch.route.method == RESTATED and source.quantity is not None and not source.faults
    if is_quoted and source.quantity and source.working() == value.working() and _has_unit(source, reading):
        return source.quantity.stated
    return printed_like(reading.unit.from_base(value.as_shown()), mismatch.quantity.numeral)


def _has_unit(source: Value, reading: Reading) -> bool:
    return source.reading is not None and source.reading.unit == reading.unit


def working_of(mismatch: Mismatch) -> str | None:
    """None where it would only say that a figure equals itself."""
    value, unit = mismatch.route.value, mismatch.reading.unit
    working, leaves = value.working(), list(value.leaves())
    is_lone = len(leaves) == 1 and leaves[0].working() == working
    if is_lone and (
        _has_unit(leaves[0], mismatch.reading)
        or (patterns.fullmatch(r"[\d.]+ ?\S*", working) and leaves[0].quantity is None)
    ):
        return None
    return f"{working} = {expected_of(mismatch)} {unit.name}".strip()


def name_of(quantity: Quantity, reading: Reading) -> str:
    if reading.is_limit:
        return "threshold" if reading.role in (Role.EXCLUSION, Role.POWER) else "limit"
    if "sum" in quantity.tags and reading.role is not Role.POWER:
        return "sum"
    if reading.role is Role.POWER:
        names = (("eirp", "EIRP"), ("erp", "ERP"), ("tune_up", "tune-up power"), ("sum", "total power"))
        return next((name for tag, name in names if tag in quantity.tags), "power")
    if reading.role is Role.GAIN and not reading.unit.decibels:
        return "numeric gain"
    return _NAMES.get(reading.role, str(reading.role).replace("-", " "))


def other_rows(quantity: Quantity, others: list[Quantity]) -> str:
    if not others:
        return ""
    figures = list(dict.fromkeys(other.stated for other in others))
    listed = "" if figures == [quantity.stated] else f" ({'; '.join(figures[:_MOST_LISTED])})"
    return f" The same fault is in {len(others)} more {'row' if len(others) == 1 else 'rows'}{listed}."


def message_of(mismatch: Mismatch, cause: Cause | None = None) -> str:
    quantity, reading, route = mismatch.quantity, mismatch.reading, mismatch.route
    unit = "" if reading.guessed else reading.unit.name
    stated, expected = f"{quantity.stated} {unit}".strip(), f"{expected_of(mismatch)} {unit}".strip()
    name = name_of(quantity, reading)
    if route.rule == "threshold-not-declared":
        return f"The result is compared with {stated}, but the limit declared for it is {expected}."
    if reading.is_limit and reading.role is Role.RATIO:
        return f"A ratio or a sum of ratios is compared with {stated}, but its limit is 1."
    if cause is not None and cause.rule == "term-missing":
        return f"The sum is given as {stated}, but with all its terms it is {expected}."
    if route.method == RESTATED:
        source = next(route.value.leaves()).origin().route
        name = "sum" if source and source.rule == "wrong-sum" and reading.role is Role.RATIO else name
        return f"The {name} is given here as {stated}, but elsewhere in the report as {expected}."
    if route.method == CONVERSION:
        return f"The {name} is given as {stated}, but {route.value.working()} is {expected}."
    if route.method == EQUATION:
        return f"The {name} is given as {stated}, but the printed equation gives {expected}."
    gives = "the rule gives" if reading.is_limit else "its inputs give"
    return f"The {name} is given as {stated}, but {gives} {expected}."
