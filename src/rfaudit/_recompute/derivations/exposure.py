"""Solve the declared relations for a figure, from whatever its scope offers for their other variables."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import islice, product
from typing import NamedTuple

from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import PLAIN, unit_named
from rfaudit._physics.interval import DIPOLE_GAIN, DIPOLE_SPREAD, TESLA_SPREAD, Interval, exact, over_corners
from rfaudit._physics.relations import (
    EXCLUSION_VALUE,
    FAR_FIELD,
    FAR_FIELD_STRENGTH,
    RELATIONS,
    WAVE_IMPEDANCE,
    Relation,
    template,
)
from rfaudit._recompute.derivations.limits import limits_in_force
from rfaudit._recompute.derivations.power_steps import powers_for_result, to_whole_milliwatts
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import (
    Reach,
    Term,
    assumed,
    constant,
    derive,
    least,
    quotient,
    scaled,
    squared,
    total,
)
from rfaudit._recompute.term import product as times
from rfaudit._rulebook import fcc, kdb447498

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
    for most_cost in (0, _MOST_COST):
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
            each for each in _inputs(scope, relation, role, most_cost) if each[0].cost <= most_cost
        ]
        if not offered[role]:
            return
    for chosen in product(*(offered[role] for role in roles)):
        terms, slips = zip(*chosen, strict=True)
        slip, cost = "".join(slips), sum([term.cost for term in terms])
        if cost <= (0 if slip else most_cost):
            yield _Inputs(slip, cost, max([term.reach for term in terms]), terms)


def _inputs(scope: Scope, relation: Relation, role: Role, most_cost: int = _MOST_COST) -> list[_Choice]:
    if role is Role.POWER:
        powers = list(powers_for_result(scope, relation.power, most_cost))
        if relation is EXCLUSION_VALUE:
            powers += [
                (whole, "") for term, slip in powers[:4] if not slip for whole in to_whole_milliwatts(term)
            ]
        return powers
    if role is Role.DISTANCE:
        terms = _distances(scope, relation)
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


def _distances(scope: Scope, relation: Relation) -> list[Term]:
    distinct: dict[Interval, Term] = {}
    for each in _suiting(scope.distances(), is_far=relation.result in FIELDS):
        distinct.setdefault(each.value, each)
    found = list(distinct.values())[:6]
    if relation.result in FIELDS:
        found = [
            term if term.value.best >= 50 or term.reach is Reach.OWN else term.at_cost(1) for term in found
        ]
        safe = [term.at_cost(1, Reach.CHOSEN) for term in scope.own(Role.SAFE_DISTANCE)[:2]]
        return [*found, *safe, *([] if scope.own(Role.DISTANCE) else [_MOBILE.at_cost(bool(found))])]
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
    """Of distances from elsewhere, a field is worked at the one from 20 cm, and an exclusion at the near one."""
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


def safe_distances(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The distance at which the exposure meets its limit."""
    found = []
    for relation in RELATIONS:
        if relation.result in FIELDS and {Role.POWER, Role.DISTANCE} <= relation.inputs.keys():
            limits = limits_in_force(scope, relation.result, by_rule=relation is FAR_FIELD)
            for (power, slip), limit in product(
                _inputs(scope, relation, Role.POWER)[:20] if limits else (), limits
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
    distances = [each for each in _distances(scope, FAR_FIELD) if each.role is Role.DISTANCE][:3]
    for limit, distance in product(limits_in_force(scope, Role.DENSITY), distances):
        yield solved(FAR_FIELD, Role.POWER, limit, distance)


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


def sars(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    factors = [term for term in scope.before(Role.FACTOR) if "scaling" in term.tags][::-1]
    measured = [term for term in scope.before(Role.SAR) if "scaled" not in term.tags]
    for source in measured[:2] if "measured" not in scope.tags else ():
        is_named = "scaled" in scope.tags and "measured" in source.tags
        if factors:
            term = source
            for factor in factors:
                term = times(term, factor)
            yield Derivation(term, "scaled SAR", "wrong-sar", is_named)
        if len(powers := scope.before(Role.POWER)) > 1:
            term = times(source, quotient(*sorted(powers[:2], key=lambda each: -each.value.best)))
            yield Derivation(term.at_cost(bool(factors)), "scaled SAR", "wrong-sar", is_named)
            for share in (*scope.before(Role.DUTY)[:1], *scope.before(Role.DRIFT)[:1]):
                yield Derivation(quotient(term, share), "scaled SAR", "wrong-sar")
    for duty in scope.own(Role.DUTY)[:1] if "duty" in scope.tags else ():
        for source in measured[:1]:
            yield Derivation(times(source, duty), "SAR at a duty cycle", "wrong-sar")
    is_measured = bool(scope.tags & {"measured", "scaled"}) or scope.sheet.measures_sar
    if "sum" not in scope.tags and ("estimated" in scope.tags or not is_measured):
        yield from _estimated_sars(scope)


def _estimated_sars(scope: Scope) -> Iterator[Derivation]:
    is_named = "estimated" in scope.tags
    if not (
        is_named
        or scope.own(Role.POWER)
        or scope.own(Role.EXCLUSION)
        or scope.conditions.mentions("estimated")
    ):
        return
    rules, mass = kdb447498.rules(), scope.keys.get("mass", frozenset())
    masses = [True, False] if mass == {"extremity"} else [False, True]
    values = [
        *scope.before(Role.EXCLUSION)[:1],
        *(
            each.term
            for each in islice(by_relations(scope, Reading(Role.EXCLUSION, PLAIN)), 12)
            if not each.slip
        ),
    ]
    if not scope.own(Role.POWER):
        values += [each.at_cost(-each.cost, Reach.CHOSEN) for each in scope.elsewhere(Role.EXCLUSION)]
    for rank, for_limbs in enumerate(masses):
        divisor = rules.estimated_sar_divisor.of(for_limbs)
        own = scope.own(Role.DISTANCE)
        if any(term.value.best > rules.step_a.mm[1] for term in own or scope.elsewhere(Role.DISTANCE)):
            beyond = rules.estimated_sar_beyond.of(for_limbs)
            term = constant(beyond, f"{beyond:g} W/kg beyond 50 mm", cost=rank)
            yield Derivation(term, "beyond 50 mm", "wrong-sar", is_named and bool(own), is_recalled=True)
        for value in sorted(values, key=lambda term: term.cost):
            term = scaled(f"{{0}} / {divisor:g}", 1 / divisor, value).at_cost(rank)
            is_slip = for_limbs and names_only(scope.quantity.keys, "mass", "body")
            slip = "It was divided by the factor for 10-g SAR" * is_slip
            yield Derivation(term, "estimated SAR", "wrong-sar", is_named, slip, is_recalled=True)
    shares = [
        *scope.before(Role.RATIO)[:1],
        *(quotient(p, t) for p in scope.before(Role.POWER)[:2] for t in scope.before(Role.POWER, True)[:1]),
    ]
    for share, factor in product(shares, (0.4, 1.6, 1.0, 4.0)):
        yield Derivation(
            scaled(f"{factor:g} × {{0}}", factor, share), "estimated SAR", "wrong-sar", is_recalled=True
        )


def exponents(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    for frequency in scope.frequencies(top_first=True)[:6]:
        if fcc.pth_exponent(frequency.value.best) is not None:
            term = derive("−log(60 / (ERP20·√{0}))", _exponent, frequency)
            yield Derivation(
                term, "exponent", "wrong-limit", is_required=scope.conditions.mentions("sar_based")
            )


def _exponent(frequency: Interval) -> Interval:
    return over_corners(lambda mhz: fcc.pth_exponent(mhz) or math.nan, frequency)


def centre_frequencies(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    ends = scope.before(Role.FREQUENCY)[:2]
    if "centre" in scope.tags and len(ends) == 2:
        term = derive(
            "({0} + {1}) / 2", lambda a, b: Interval(-1, 1, 0).plus(exact(0.5).times(a.plus(b))), *ends
        )
        yield Derivation(term, "centre", "wrong-conversion")
