"""Roles that only a whole row settles: which figure is the result, and which the limit."""

from itertools import pairwise

from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role
from rfaudit._extract.roles import prefer

_THRESHOLDS = (1, 3, 7.5)


def tell_result_from_limit(record: Record) -> None:
    """Labs head a result "threshold" or "MPE limit" too. A rule's own figure is the rounder one."""
    unitless = [
        q for q in record.quantities if q.reading.guessed and q.reading.role in EXPOSURES and not q.compared
    ]
    has_result = any(
        q.reading.role in EXPOSURES
        and not q.reading.is_limit
        and not (q.reading.guessed and q.value in _THRESHOLDS)
        for q in record.quantities
    )
    others = [
        quantity for quantity in unitless if quantity.reading.is_limit and quantity.value not in _THRESHOLDS
    ]
    if has_result or not others:
        return
    has_threshold = any(q.value in _THRESHOLDS or q.reading.is_limit for q in unitless if q is not others[0])
    if (
        has_threshold
        or "result" in others[0].tags
        or (others[0].numeral.step < 0.1 and others[0].value < max(_THRESHOLDS))
    ):
        prefer(others[0], is_limit=False)
        for quantity in unitless:
            if quantity.value in _THRESHOLDS:
                prefer(quantity, is_limit=True)


def tell_emission_from_exposure(record: Record) -> None:
    """V/m straight after dBµV/m is the same measured field strength."""
    for first, second in pairwise(record.quantities):
        if first.is_read_as(Role.EMISSION) and second.is_read_as(Role.E_FIELD):
            second.readings = (Reading(Role.EMISSION, second.reading.unit),)


def tell_allowed_power(record: Record) -> None:
    """ "Allowed power" is a tune-up maximum, unless it ends a row that has a power and no other limit."""
    powers = [quantity for quantity in record.quantities if quantity.reading.role is Role.POWER]
    is_judged = any(q.reading.is_limit or q.reading.role in EXPOSURES for q in record.quantities)
    if (
        len(powers) > 1
        and "allowed" in powers[-1].tags
        and "tune_up" not in powers[-1].tags
        and not is_judged
    ):
        has_conditions = any(quantity.reading.role is Role.FREQUENCY for quantity in record.quantities)
        prefer(powers[-1], is_limit=has_conditions and not powers[-1].reading.unit.decibels)


def tell_power_from_pmax(record: Record) -> None:
    """ "P max" is EN 62479's limit only where the row has a power to set against it."""
    powers = [quantity for quantity in record.quantities if quantity.reading.role is Role.POWER]
    if len(record.quantities) > len(powers) + 1 and all("pmax" in quantity.tags for quantity in powers):
        for quantity in powers:
            quantity.tags -= {"limit"}
            prefer(quantity, is_limit=False)


def tell_allowed_gains(quantities: list[Quantity]) -> None:
    """A gain after a power and a limit may be the greatest that the limit allows."""
    seen: set[object] = set()
    for quantity in quantities:
        reading = quantity.reading
        if (
            reading.role is Role.GAIN
            and "limit" in seen
            and (Role.POWER in seen or quantity.column is not None)
            and quantity.twin is None
            and not quantity.is_operand
        ):
            allowed = reading._replace(role=Role.ALLOWED_GAIN)
            is_likelier = Role.GAIN in seen and quantity.column is not None and reading.unit.decibels
            quantity.readings = (
                (allowed, *quantity.readings) if is_likelier else (*quantity.readings, allowed)
            )
        seen.add("limit" if reading.is_limit else reading.role)
