"""Roles that only a whole row settles: which figure is the result, and which the limit."""

from collections.abc import Iterable
from itertools import pairwise

from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role
from rfaudit._extract.roles import MOBILE_MM, prefer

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
    """A gain after a power and a limit, or one "by EIRP", may be the greatest that the limit allows."""
    seen: set[object] = set()
    lists_bounds = any(each.is_read_as(Role.ALLOWED_GAIN) and each.column for each in quantities)
    for quantity in quantities:
        reading = quantity.reading
        if lists_bounds and reading.role is Role.GAIN and quantity.tags & {"eirp", "erp"}:
            quantity.readings = (reading._replace(role=Role.ALLOWED_GAIN), *quantity.readings)
        elif (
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


def tell_safe_columns(quantities: Iterable[Quantity]) -> None:
    """In a column of worked-out distances, a short one that happens to be round is no separation."""
    lengths = [each for each in quantities if each.column is not None and each.may_be(Role.SAFE_DISTANCE)]
    worked = {(each.column, each.numeral.step) for each in lengths if not each.may_be(Role.DISTANCE)}
    for each in lengths:
        is_short = each.reading.unit.to_base(each.value) < MOBILE_MM
        if is_short and each.numeral.step < 1 and (each.column, each.numeral.step) in worked:
            each.readings = tuple(reading for reading in each.readings if reading.role is Role.SAFE_DISTANCE)


def tell_safe_distances(quantities: list[Quantity]) -> None:
    """With a power and a limit but no power density, the distance is what was worked out."""
    claims = [each for each in quantities if each.is_claim or (each.reading.is_limit and not each.is_operand)]
    kinds = {(quantity.reading.role, quantity.reading.is_limit) for quantity in claims}
    has_result = any(role in EXPOSURES and not is_limit for role, is_limit in kinds)
    if has_result or not kinds >= {(Role.POWER, False), (Role.DENSITY, True)}:
        return
    limit = next(
        index for index, quantity in enumerate(claims) if quantity.is_read_as(Role.DENSITY, is_limit=True)
    )
    for quantity in claims[limit:]:
        if (
            quantity.may_be(Role.SAFE_DISTANCE)
            and quantity.numeral.step < 1
            and "declared" not in quantity.tags
        ):
            quantity.readings = tuple(
                sorted(quantity.readings, key=lambda reading: reading.role is not Role.SAFE_DISTANCE)
            )
            quantity.tags |= {"safe"} if quantity.column or "given" in quantity.tags else set()
            return
