"""Recognise the customary formulas in printed arithmetic, which tells the role of each operand."""

from rfaudit._claims.quantity import (
    Expression,
    Operation,
    Quantity,
    Reading,
    Role,
    operands_of,
    terms_of,
    unbracketed,
)
from rfaudit._claims.units import PLAIN, unit_named

Factors = list[tuple[Quantity, float]]

_PI = (3.14, 3.1416)
_FIELD_TO_POWER_DB = (95.0, 104.9)


def name_operands(expression: Expression) -> tuple[Reading, ...]:
    """Give the operands their roles, and return how the result reads. Empty for an unknown formula."""
    terms = terms_of(expression)
    if len(terms) > 1 or _is_difference(expression):
        _name_field_strength(expression)
        return ()
    factors = _factors(expression, 1)
    if factors is None:
        return ()
    for operand, power in factors if len(factors) > 1 else ():
        operand.tags |= {"multiplied"} if abs(power) == 1 else set()
    has_pi = _has_pi(expression)
    return (
        _as_reference_level(factors)
        or _as_threshold(factors)
        or _as_exclusion(factors)
        or _as_density(factors, has_pi)
        or _as_duty(factors)
    )


def _is_difference(expression: Expression) -> bool:
    expression = unbracketed(expression)
    return isinstance(expression, Operation) and expression.operator == "-"


def _name_field_strength(expression: Expression) -> None:
    """In `101.9 - 95.2`, the first is a field strength."""
    first, subtracted = unbracketed(expression), []
    while isinstance(first, Operation) and first.operator in "+-":
        if first.operator == "-" and isinstance(first.operands[1], Quantity):
            subtracted.append(first.operands[1].value)
        first = unbracketed(first.operands[0])
    low, high = _FIELD_TO_POWER_DB
    if isinstance(first, Quantity) and any(low <= value <= high for value in subtracted):
        _name(first, Role.EMISSION, "dBμV/m")


def _factors(expression: Expression, power: float) -> Factors | None:
    """A product as its numbers, each with its exponent. None if it is no product of numbers."""
    if isinstance(expression, Quantity):
        return [(expression, power)]
    operands = expression.operands
    match expression.operator:
        case "π":
            return []
        case "()":
            parts = [_factors(operands[0], power)]
        case "√":
            parts = [_factors(operands[0], power / 2)]
        case "*" | "·":
            parts = [_factors(operands[0], power), _factors(operands[1], power)]
        case "/":
            parts = [_factors(operands[0], power), _factors(operands[1], -power)]
        case "^" if isinstance(exponent := unbracketed(operands[1]), Quantity):
            parts = [_factors(operands[0], power * exponent.value)]
        case "^" if _is_half(unbracketed(operands[1])):
            parts = [_factors(operands[0], power / 2)]
        case _:
            return None
    return None if None in parts else [factor for part in parts for factor in part or ()]


def _is_half(expression: Expression) -> bool:
    is_quotient = isinstance(expression, Operation) and expression.operator == "/"
    return is_quotient and [operand.value for operand in operands_of(expression)] == [1, 2]


def _has_pi(expression: Expression) -> bool:
    if isinstance(expression, Quantity):
        return _PI[0] <= expression.value <= _PI[1] + 0.001
    return expression.operator == "π" or any(_has_pi(operand) for operand in expression.operands)


def _as_reference_level(factors: Factors) -> tuple[Reading, ...]:
    """f / 1500, the FCC's limit from 300 to 1500 MHz."""
    if (
        [power for _, power in factors] != [1, -1]
        or factors[1][0].value != 1500
        or factors[1][0].printed_unit
    ):
        return ()
    if not 300 <= factors[0][0].value <= 1500:
        return ()
    _name_frequency(factors[0][0])
    return (Reading(Role.DENSITY, unit_named("mW/cm²"), is_limit=True),)


def _as_threshold(factors: Factors) -> tuple[Reading, ...]:
    """3.0 · d / √f, or the older 60 / f."""
    if (
        [power for _, power in factors] == [1, -1]
        and factors[0][0].value == 60
        and 0.1 < factors[1][0].value < 6
    ):
        if not any(each.printed_unit and each.printed_unit.dimension != "frequency" for each, _ in factors):
            _name_frequency(factors[1][0])
        return ()
    if [power for _, power in factors] != [1, 1, -0.5] or factors[0][0].value not in (3, 7.5):
        return ()
    _name(factors[1][0], Role.DISTANCE, "mm")
    _name_frequency(factors[2][0])
    return (Reading(Role.POWER, unit_named("mW"), is_limit=True),)


def _as_exclusion(factors: Factors) -> tuple[Reading, ...]:
    """(P / d) · √f, whose root may be lost or already taken."""
    above = [(quantity, power) for quantity, power in factors if power > 0]
    below = [quantity for quantity, power in factors if power == -1]
    if len(factors) != 3 or len(above) != 2 or len(below) != 1:
        return ()
    (power, exponent), (frequency, root) = sorted(above, key=lambda factor: -factor[1])
    distance = below[0]
    is_customary = distance.value == 5 or (
        distance.printed_unit is not None and distance.printed_unit.name == "mm"
    )
    if (
        exponent != 1
        or distance.value > 200
        or not (root == 0.5 or (is_customary and factors[1][0] is distance))
    ):
        return ()
    _name(power, Role.POWER, "mW")
    _name(distance, Role.DISTANCE, "mm")
    if root == 0.5 or 2.4 <= frequency.value <= 2.5:
        _name_frequency(frequency)
    return (Reading(Role.EXCLUSION, PLAIN),)


def _as_duty(factors: Factors) -> tuple[Reading, ...]:
    times = [
        power
        for quantity, power in factors
        if quantity.printed_unit and quantity.printed_unit.dimension == "time"
    ]
    return (Reading(Role.DUTY, PLAIN),) if sorted(times) == [-1, 1] else ()


def _name_frequency(operand: Quantity) -> None:
    _name(operand, Role.FREQUENCY, "GHz" if operand.value < 100 else "MHz")


def _as_density(factors: Factors, has_pi: bool) -> tuple[Reading, ...]:
    """P · G / (4π R²)."""
    above = [quantity for quantity, power in factors if power == 1]
    squared = [quantity for quantity, power in factors if power == -2]
    has_four = any(quantity.value == 4 and power == -1 for quantity, power in factors)
    if not (has_pi and has_four and len(squared) == 1 and 1 <= len(above) <= 2):
        return ()
    in_metres = squared[0].value < 2
    _name(squared[0], Role.DISTANCE, "m" if in_metres else "cm")
    _name(above[0], Role.POWER, "W" if in_metres else "mW")
    if len(above) == 1:
        above[0].tags |= {"radiated"}
    else:
        _name(above[1], Role.GAIN, "")
    return (Reading(Role.DENSITY, unit_named("W/m²" if in_metres else "mW/cm²")),)


def _name(operand: Quantity, role: Role, unit: str) -> None:
    if operand.printed_unit is None:
        operand.readings = (Reading(role, unit_named(unit) if unit else PLAIN),)
