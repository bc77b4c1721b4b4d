"""Solve the declared relations for a figure, from whatever its scope offers for their other variables."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import unit_named
from rfaudit._physics.interval import TESLA_SPREAD, Interval, exact
from rfaudit._physics.relations import (
    EXCLUSION_VALUE,
    FAR_FIELD,
    FAR_FIELD_STRENGTH,
    RELATIONS,
    WAVE_IMPEDANCE,
    Relation,
    template,
)
from rfaudit._recompute.candidates import is_labelled
from rfaudit._recompute.derivations.power_sources import powers_for_result
from rfaudit._recompute.derivations.power_steps import to_whole_milliwatts
from rfaudit._recompute.outcome import Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import (
    Reach,
    Term,
    assumed,
    derive,
    scaled,
    total,
)
from rfaudit._rulebook import kdb447498

RULES = {Role.EXCLUSION: "wrong-exclusion-value", Role.SPLSR: "wrong-sar", Role.SAR: "wrong-sar"}
FIELDS = (Role.DENSITY, Role.E_FIELD, Role.H_FIELD)

_MOST_COST = 3
_MOBILE = assumed(200, "20 cm", Reading(Role.DISTANCE, unit_named("cm")))
_TOUCHING = assumed(5, "5 mm", Reading(Role.DISTANCE, unit_named("mm")))

_FOR_WHOLE_BAND = [
    assumed(mhz, f"{mhz} MHz", Reading(Role.FREQUENCY, unit_named("MHz")), Reach.CHOSEN).at_cost(1)
    for mhz in (2480, 2450)
]
"""Labs work every channel of the 2.4 GHz band at its top or its middle."""
_Choice = tuple[Term, str]


class _Inputs(NamedTuple):
    slip: str
    cost: int
    reach: Reach
    inputs: tuple[Term, ...]


def solved(relation: Relation, unknown: Role, *known: Term) -> Term:
    return derive(template(relation, unknown), partial(relation.solve, unknown), *known, steps=frozenset())


def by_relations(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The plain ways first: most figures need no other, and the others are many."""
    role = reading.role
    rule = RULES.get(role, "wrong-exposure" if role in FIELDS else "wrong-distance")
    # A label is overruled only by a plain derivation, so for another reading the rest are not worth making.
    for most_cost in (0, _MOST_COST if is_labelled(reading, scope.quantity.reading) else 1):
        found = [
            (each, relation)
            for relation in _relations_for(role)
            for each in _choices(
                scope, relation, Role.E_FIELD if _is_via_e(relation, role) else role, most_cost
            )
            if most_cost == 0 or each.cost or each.slip
        ]
        for choice, relation in sorted(found, key=lambda pair: pair[0][:3]):
            if _is_via_e(relation, role):
                term = solved(WAVE_IMPEDANCE, role, solved(relation, Role.E_FIELD, *choice.inputs))
            else:
                term = solved(relation, role, *choice.inputs)
            term = _as_flux(term) if reading.unit.name.endswith("T") else term
            yield Derivation(term, relation.name, rule, _is_required(scope, relation, role), choice.slip)


@cache
def _relations_for(role: Role) -> list[Relation]:
    return [
        relation
        for relation in RELATIONS
        if role is relation.result
        or (role in FIELDS and role in relation.inputs and relation.result in FIELDS)
        or _is_via_e(relation, role)
    ]


def _is_via_e(relation: Relation, role: Role) -> bool:
    return role is Role.H_FIELD and relation is FAR_FIELD_STRENGTH


def _as_flux(field: Term) -> Term:
    return scaled("{0}", TESLA_SPREAD, field)


def _is_required(scope: Scope, relation: Relation, unknown: Role) -> bool:
    """A measured field need not be a plane wave, and each region before a dish has a formula of its own."""
    if unknown in FIELDS and "measuring" in scope.tags and not scope.before(Role.POWER):
        return False  # It was measured at a test distance, and any power is worked from it.
    if unknown in FIELDS:
        return relation in (FAR_FIELD, FAR_FIELD_STRENGTH) and not scope.conditions.mentions("aperture")
    return Role.SIZE not in relation.inputs and relation.name != "λ/4"


def _choices(
    scope: Scope, relation: Relation, unknown: Role, most_cost: int = _MOST_COST
) -> Iterator[_Inputs]:
    roles = relation.others(unknown)
    if relation is FAR_FIELD_STRENGTH and scope.conditions.mentions("charger") and not scope.own(Role.GAIN):
        return  # A coil's field is measured: it has no far field.
    if unknown in FIELDS and Role.SIZE in roles and not scope.conditions.mentions("aperture"):
        return
    offered: dict[Role, list[_Choice]] = {}
    for role in sorted(roles, key=lambda role: role is Role.POWER):
        offered[role] = [
            each for each in inputs_for(scope, relation, role, most_cost) if each[0].cost <= most_cost
        ]
        if not offered[role]:
            return
    for chosen in product(*(offered[role] for role in roles)):
        terms, slips = zip(*chosen, strict=True)
        slip, cost = "".join(slips), sum([term.cost for term in terms])
        if cost <= (0 if slip else most_cost):
            yield _Inputs(slip, cost, max([term.reach for term in terms]), terms)


def inputs_for(scope: Scope, relation: Relation, role: Role, most_cost: int = _MOST_COST) -> list[_Choice]:
    if role is Role.POWER:
        powers = list(powers_for_result(scope, relation.power, most_cost))
        if relation is EXCLUSION_VALUE:
            powers += [
                (whole, "") for term, slip in powers[:4] if not slip for whole in to_whole_milliwatts(term)
            ]
        return powers
    if role is Role.DISTANCE:
        terms = distances_for(scope, relation)
    elif role is Role.FREQUENCY:
        terms = scope.frequencies(top_first=relation is EXCLUSION_VALUE)[:7]
        if relation is EXCLUSION_VALUE and terms and 2400 <= terms[0].value.best <= 2484:
            terms += _FOR_WHOLE_BAND
    elif role is Role.SAR:
        own = scope.before(role) or scope.own(role)
        terms = [
            *own[:4],
            *([total(own[:2])] if len(own) > 1 else []),
            *([total(own[1:3])] if len(own) > 2 else []),
        ]
    else:
        terms = scope.before(role)[:2] if role in FIELDS else scope.given(role)[:2]
    return [(term, "") for term in terms]


def distances_for(scope: Scope, relation: Relation) -> list[Term]:
    if "far_field" in scope.tags and relation is FAR_FIELD and (edges := scope.before(Role.FAR_FIELD)):
        return [*edges[:2], *(each.at_cost(1) for each in scope.distances()[:2])]
    distinct: dict[Interval, Term] = {}
    for each in _suiting(scope.distances(), is_far=relation.result in FIELDS):
        distinct.setdefault(each.value, each)
    found = list(distinct.values())[:6]
    if relation.result in FIELDS:
        found = [
            term if term.value.best >= 50 or term.reach is Reach.OWN else term.at_cost(1) for term in found
        ]
        safe = [term.at_cost(1, Reach.CHOSEN) for term in scope.own(Role.SAFE_DISTANCE)[:2]]
        return [*found, *safe, *([] if scope.has_own_distance() else [_MOBILE.at_cost(bool(found))])]
    if relation is not EXCLUSION_VALUE:
        return found
    floor = exact(kdb447498.rules().step_a.mm[0])
    near = [
        term
        for term in found
        if term.reach is Reach.OWN or (term.value.best <= 50 and not _is_range_of_rule(term))
    ]
    floored = [
        derive("5 mm", lambda _: floor, term) if term.value.best < floor.best else term for term in near
    ]
    unfloored = [term.at_cost(1) for term in near if 0 < term.value.best < floor.best]
    return [*floored, *unfloored, *([] if scope.own(Role.DISTANCE) else [_TOUCHING.at_cost(bool(near))])]


def _is_range_of_rule(distance: Term) -> bool:
    return distance.value.best == 50 and any(each.bound or each.quotes_rule for each in distance.figures())


def _suiting(distances: list[Term], is_far: bool) -> list[Term]:
    """Of distances from elsewhere, a field takes the one from 20 cm, and an exclusion the near one."""
    plain = [each for each in distances if each.cost == 0]
    suiting = [each for each in plain if (each.value.best >= 200 if is_far else each.value.best < 50)]
    if (
        not suiting
        or plain[0].reach is Reach.OWN
        or not all(each.value.meets(suiting[0].value) for each in suiting)
    ):
        return distances
    return [
        replace(suiting[0], reach=Reach.JOINED),
        *(each.at_cost(1) for each in distances if each not in suiting),
    ]
