"""The powers that a figure may be worked from: printed ones, and those of a measured field strength."""

from collections.abc import Iterator
from operator import itemgetter

from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import unit_named
from rfaudit._physics.interval import (
    FIELD_TO_POWER,
    Interval,
    exact,
    with_unprinted_rounding,
)
from rfaudit._physics.relations import FAR_FIELD_STRENGTH
from rfaudit._recompute.derivations.power_steps import MOST_COST, SLIP, follow, order_of, routes_from
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, assumed, derive

_MOST_POWERS = 40
_TEST_SITE = assumed(3000, "3 m", Reading(Role.MEASURING_DISTANCE, unit_named("m")), Reach.JOINED)


def sources(scope: Scope, earlier_only: bool = True, most_cost: int = MOST_COST) -> Iterator[Term]:
    """The powers that a figure may be worked from: the last one before it first."""
    own = scope.before(Role.POWER)
    if not earlier_only:
        own = own + [term.at_cost(bool(own)) for term in scope.after(Role.POWER)]
    own = own or (scope.own(Role.POWER) if not earlier_only else [])
    emissions = scope.before(Role.EMISSION)
    if own and emissions and order_of(emissions) > order_of(own):
        yield from from_field_strength(scope)  # It was measured after the last power.
        own = [term.at_cost(1) for term in own]
    for rank, term in enumerate(own[:6]):
        is_twin = term.steps == own[0].steps and term.corrected.meets(own[0].corrected)
        yield term.at_cost(0 if rank == 0 or is_twin or _is_other_antenna(term, own[0]) else 1)
    has_own = bool(own) and own[0].cost < 2
    if has_own and most_cost == 0:
        return
    has_emission = bool(scope.before(Role.EMISSION))
    yield from (term.at_cost(has_own) for term in from_field_strength(scope) if has_emission)
    joined = scope.elsewhere(Role.POWER)
    for rank, term in enumerate(joined[: 4 if has_own else 10]):
        is_last = rank == 0 or (term.steps == joined[0].steps and term.corrected.meets(joined[0].corrected))
        is_last |= "target" in term.tags or term.figures()[0].tolerance is not None
        yield term.at_cost((has_own or has_emission) + (not is_last and not term.cost))
    yield from (
        term.at_cost(has_own or bool(joined)) for term in from_field_strength(scope) if not has_emission
    )


def _is_other_antenna(term: Term, nearest: Term) -> bool:
    return bool(term.quantity and nearest.quantity and term.quantity.column and term.tags == nearest.tags)


def from_field_strength(scope: Scope) -> Iterator[Term]:
    """The EIRP that a measured field strength stands for."""
    distances = scope.given(Role.MEASURING_DISTANCE)[:2] or [_TEST_SITE]
    own = scope.before(Role.EMISSION)
    for emission in own[:3] or scope.elsewhere(Role.EMISSION)[:6]:
        for distance in distances:
            eirp = derive(
                "({0} × {1})² / 30", _eirp, emission, distance, steps=frozenset({"radiated", "isotropic"})
            )
            yield eirp
            yield derive("{0} − 4.7 dB", exact(10**-0.47).times, eirp).at_cost(2)


def _eirp(field: Interval, distance: Interval) -> Interval:
    return FAR_FIELD_STRENGTH.solve(Role.POWER, field, distance).times(FIELD_TO_POWER)


def powers_for_result(scope: Scope, kind: str, most_cost: int = MOST_COST) -> list[tuple[Term, str]]:
    """Each power that a result may start from, "radiated" or "conducted", with any slip that it makes."""
    if (kind, most_cost) not in scope.powers:
        wanted = frozenset({"result", kind, *(("isotropic",) if kind == "radiated" else ())})
        routes = [
            (cost, source, route)
            for source in sources(scope, earlier_only=False, most_cost=most_cost)
            for cost, route in routes_from(scope, source, wanted, most_cost)
        ]
        routes.sort(key=itemgetter(0))
        fair = [each for each in routes if each[0] < SLIP][:_MOST_POWERS]
        slips = [each for each in routes if each[0] == SLIP][: 3 if most_cost else 0]
        scope.powers[kind, most_cost] = [
            (derive("({0})" if term.inputs else "{0}", with_unprinted_rounding, term), slip)
            for term, slip in (follow(source, route) for _, source, route in fair + slips)
        ]
    return scope.powers[kind, most_cost]
