"""Readings that follow from what a number is printed as equal to, or compared with."""

from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._extract.figures import Figure, plain_number
from rfaudit._extract.roles import any_result, prefer, readings_for


def name_limit(quantity: Quantity, unit: Unit | None) -> None:
    """The right side of a comparison is read like its left side, as a limit."""
    left = quantity.compared
    if left is not None and not left.readings:
        left.readings = any_result()
    if unit is not None:
        quantity.readings = readings_for(quantity.numeral, unit, quantity.tags)
        if left is not None and left.reading.guessed:
            left.readings = tuple(sorted(left.readings, key=lambda each: each.is_limit or each.unit != unit))
    elif left is not None:
        quantity.readings = tuple(dict.fromkeys(reading._replace(is_limit=True) for reading in left.readings))
    else:
        quantity.readings = readings_for(quantity.numeral, None, quantity.tags)
    quantity.readings = tuple(
        reading for reading in quantity.readings if reading.role in (*RESULTS, Role.POWER)
    )
    prefer(quantity, is_limit=True)


def name_operand(quantity: Quantity) -> None:
    if not quantity.readings and quantity.printed_unit is not None:
        tags = frozenset({"power"} if quantity.printed_unit.dimension == "power" else ())
        quantity.readings = readings_for(quantity.numeral, quantity.printed_unit, tags)
    quantity.readings = quantity.readings or plain_number()


def settle(figure: Figure, unit: Unit | None) -> None:
    """What a number is printed as equal to, or compared with, outweighs its label."""
    quantity = figure.quantity
    if quantity.tolerance is not None and unit is None and not quantity.may_be(Role.GAIN):
        quantity.readings = (Reading(Role.POWER, unit_named("dBm")),)
    if quantity.tolerance is not None and quantity.may_be(Role.TOLERANCE):
        quantity.readings = (Reading(Role.POWER, unit_named("dBm")),)
    if figure.shape:
        role = figure.shape[0].role
        own = [reading for reading in quantity.readings if reading.role is role]
        fits = unit is not None and (bool(own) or (role is Role.DUTY and unit.name == "%"))
        quantity.readings = (figure.shape[0]._replace(unit=unit),) if unit and fits else figure.shape
    elif figure.is_compared:
        quantity.readings = quantity.readings or (any_result() if unit is None else ())
        prefer(quantity, is_limit=False)
    elif quantity.equations and not quantity.readings:
        quantity.readings = (Reading(Role.NUMBER, unit or PLAIN),)
