"""A figure that follows from its neighbours alone: another unit, a band's centre, a field's three axes."""

import math
from collections.abc import Iterator
from functools import partial

from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.interval import DIPOLE_SPREAD, TESLA_SPREAD, Interval, exact, over_corners
from rfaudit._recompute.derivations.exposure import FIELDS
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import (
    Term,
    derive,
    scaled,
    squared,
    total,
)


def in_other_unit(source: Term, reading: Reading) -> Term:
    """Allowing for the constants that labs round: 1.25 for µT to A/m, and 2.17 dB for the dipole."""
    units = {reading.unit.name, source.reading.unit.name if source.reading else ""}
    if "μT" in units:
        return scaled("{0}", TESLA_SPREAD, source)
    return scaled("{0}", DIPOLE_SPREAD, source) if "dBd" in units else source


def conversions(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The same quantity, just before it in another unit."""
    for rank, source in enumerate(scope.before(reading.role, reading.is_limit)[:3]):
        if source.reading is not None and source.reading.unit != reading.unit and not source.reading.guessed:
            term = in_other_unit(source, reading)
            is_beside = source.quantity is scope.earlier[0] or reading.role in FIELDS
            is_twin = is_beside and scope.in_table and not reading.is_limit and not reading.guessed
            is_twin &= reading.role in FIELDS or source.tags == scope.tags
            is_twin &= not any(each.bound or each.upper for each in (scope.quantity, *source.figures()))
            yield Derivation(term.at_cost(rank > 0), CONVERSION, "wrong-conversion", is_twin)


def field_of_axes(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    axes = scope.before(reading.role)[:3]
    if len(axes) == 3:
        term = derive(
            "√({0})", partial(over_corners, math.sqrt), total([squared(axis) for axis in axes[::-1]])
        )
        yield Derivation(term, "three axes", "wrong-exposure")


def centre_frequencies(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    ends = scope.before(Role.FREQUENCY)[:2]
    if "centre" in scope.tags and len(ends) == 2:
        term = derive(
            "({0} + {1}) / 2", lambda a, b: Interval(-1, 1, 0).plus(exact(0.5).times(a.plus(b))), *ends
        )
        yield Derivation(term, "centre", "wrong-conversion")
