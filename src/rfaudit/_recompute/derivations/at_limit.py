"""The distance, gain or power at which an exposure just meets its limit."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._physics.interval import DIPOLE_GAIN, over_corners
from rfaudit._physics.relations import (
    FAR_FIELD,
    RELATIONS,
)
from rfaudit._recompute.derivations.exposure import FIELDS, distances_for, inputs_for, solved
from rfaudit._recompute.derivations.limits import limits_in_force
from rfaudit._recompute.derivations.power_sources import powers_for_result
from rfaudit._recompute.outcome import Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import (
    Term,
    derive,
    least,
    quotient,
    scaled,
)
from rfaudit._recompute.term import product as times


def safe_distances(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The distance at which the exposure meets its limit."""
    found = []
    for relation in RELATIONS:
        if relation.result in FIELDS and {Role.POWER, Role.DISTANCE} <= relation.inputs.keys():
            limits = limits_in_force(scope, relation.result, by_rule=relation is FAR_FIELD)
            for (power, slip), limit in product(
                inputs_for(scope, relation, Role.POWER)[:20] if limits else (), limits
            ):
                term = solved(relation, Role.DISTANCE, limit, power)
                found.append(Derivation(term, "safe distance", "wrong-distance", "safe" in scope.tags, slip))
    for result, limit, distance in product(
        scope.own(Role.DENSITY)[:1], limits_in_force(scope, Role.DENSITY), scope.distances()[:2]
    ):
        term = _scaled_distance(distance, quotient(result, limit))
        found.append(Derivation(term, "safe distance from a result", "wrong-distance", "safe" in scope.tags))
    for share, distance in product(
        scope.before(Role.RATIO)[:2] or scope.elsewhere(Role.RATIO)[:4], scope.distances()[:2]
    ):
        found.append(
            Derivation(_scaled_distance(distance, share), "safe distance from a ratio", "wrong-distance")
        )
    yield from sorted(found, key=lambda each: (bool(each.slip), each.term.cost, each.term.reach))


def _scaled_distance(distance: Term, share: Term) -> Term:
    return times(distance, derive("√({0})", partial(over_corners, math.sqrt), share))


def _allowed_eirps(scope: Scope) -> Iterator[Term]:
    distances = [
        each
        for each in distances_for(scope, FAR_FIELD)
        if each.role is Role.DISTANCE and not any(_is_later_result(scope, one) for one in each.figures())
    ][:3]
    for limit, distance in product(limits_in_force(scope, Role.DENSITY), distances):
        yield solved(FAR_FIELD, Role.POWER, limit, distance)


def _is_later_result(scope: Scope, distance: Quantity) -> bool:
    """A safe distance is worked from the power and the gain, and so cannot verify them."""
    return distance.is_odd_distance and distance.order > scope.quantity.order


def allowed_gains(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The gain at which the exposure, or the radiated power, meets its limit."""
    earlier = scope.before(Role.ALLOWED_GAIN)
    if len(earlier) > 1:
        yield Derivation(least(earlier[:3][::-1]), "least allowed gain", "wrong-gain")
        yield Derivation(least(earlier[:2][::-1]), "least allowed gain", "wrong-gain")
    powers = [
        term
        for term, slip in powers_for_result(scope, "conducted")
        if not slip and "radiated" not in term.steps
    ][:6]
    is_named = "allowed" in scope.tags and not earlier and not scope.own(Role.POWER, is_limit=True)
    is_named &= bool(scope.own(Role.DENSITY, is_limit=True)) and scope.tags.isdisjoint({"eirp", "erp"})
    for eirp, power in product(_allowed_eirps(scope), powers):
        yield Derivation(quotient(eirp, power), "gain at the exposure limit", "wrong-gain", is_named)
    for limit, power in product(scope.given(Role.POWER, is_limit=True)[:3], powers):
        yield Derivation(quotient(limit, power), "gain at a power limit", "wrong-gain")
        yield Derivation(
            scaled("{0} + 2.15 dB", DIPOLE_GAIN, quotient(limit, power)),
            "gain at a power limit",
            "wrong-gain",
        )


def allowed_powers(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    for eirp in _allowed_eirps(scope) if "allowed" in scope.tags or scope.own(Role.DENSITY, True) else ():
        yield Derivation(eirp, "power at the exposure limit", "wrong-power")
        for gain in scope.given(Role.GAIN)[:2]:
            yield Derivation(quotient(eirp, gain), "power at the exposure limit", "wrong-power")
