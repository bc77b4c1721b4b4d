"""Routes to a power density or a field strength in the far field."""

import math
from collections.abc import Callable, Iterator

from rfaudit._check.interval import (
    IMPEDANCE,
    PI,
    TESLA_SPREAD,
    Interval,
    exact,
    over_corners,
    with_unprinted_rounding,
)
from rfaudit._check.routes import stages
from rfaudit._check.routes.sources import NEAR_BODY_MM, has_own_power, has_source, is_worked_here
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    Route,
    Standing,
    Value,
    derive,
    firm_if,
    same,
)
from rfaudit._claims.quantity import Reading, Role

MOBILE_MM = 200
REFLECTIONS = (2.56, 4)
_DISH_GAIN = 100
_OET_65 = "OET Bulletin 65, equations 3 and 4"
_FAR_FIELD_FORMULA = "The far-field formula"


def density(eirp: Interval, millimetres: Interval) -> Interval:
    area = PI.times(exact(4e-3)).times(millimetres).times(millimetres)
    return with_unprinted_rounding(eirp).over(area)


def root(interval: Interval) -> Interval:
    return over_corners(math.sqrt, interval)


def electric(eirp: Interval, millimetres: Interval) -> Interval:
    return root(with_unprinted_rounding(eirp).times(exact(30_000))).over(millimetres)


_FAR_FIELD: dict[Role, tuple[str, Callable[[Interval, Interval], Interval]]] = {
    Role.DENSITY: ("({0}) / (4π × ({1})²)", density),
    Role.E_FIELD: ("√(30 × ({0})) / {1}", electric),
    Role.H_FIELD: ("√(30 × ({0})) / {1} / 377", lambda eirp, length: electric(eirp, length).over(IMPEDANCE)),
}
_PLANE_WAVE: dict[tuple[Role, Role], tuple[str, Callable[[Interval], Interval]]] = {
    (Role.E_FIELD, Role.DENSITY): ("({0})² / 377", lambda field: field.times(field).over(IMPEDANCE)),
    (Role.H_FIELD, Role.DENSITY): ("377 × ({0})²", lambda field: field.times(field).times(IMPEDANCE)),
    (Role.DENSITY, Role.E_FIELD): ("√(377 × {0})", lambda density: root(density.times(IMPEDANCE))),
    (Role.E_FIELD, Role.H_FIELD): ("{0} / 377", lambda field: field.over(IMPEDANCE)),
}


def far_field_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    yield from _twin_routes(scope, reading)
    for (source, target), (template, convert) in _PLANE_WAVE.items():
        for other in (
            scope.own(source, earlier_only=True)[:1] if target is reading.role and not reading.guessed else ()
        ):
            yield Route(derive(template, convert, other), "wrong-exposure", f"from {source}")
    if not has_source(scope) or (scope.conditions.mentions("charger") and not has_own_power(scope)):
        return
    template, formula = _FAR_FIELD[reading.role]
    distances = far_distances(scope)
    if reading.guessed and scope.conditions.mentions("sar_exclusion"):
        distances = [distance for distance in distances if distance.mended.best > NEAR_BODY_MM]
    is_firm = (
        bool(distances)
        and is_worked_here(scope)
        and not scope.conditions.mentions("charger")
        and "measured" not in scope.tags
    )
    # Close to a dish, the density follows other formulas than the far-field one.
    is_firm &= not (
        scope.conditions.mentions("aperture")
        and any(gain.mended.best > _DISH_GAIN for gain in stages.gains(scope))
    )
    is_firm = is_firm and (
        not reading.guessed
        or (
            reading.role is Role.DENSITY
            and distances[0].mended.best > NEAR_BODY_MM
            and not distances[0].is_assumed
        )
        or "density" in scope.tags
    )
    for index, (eirp, way) in enumerate(stages.radiated_powers(scope)):
        for rank, distance in enumerate(distances):
            value = derive(template, formula, eirp, distance)
            yield from_eirp(scope, value, "wrong-exposure", way, rank, is_firm and index == rank == 0)
            for factor in REFLECTIONS if scope.conditions.mentions("reflection") else ():
                by = exact(factor if reading.role is Role.DENSITY else math.sqrt(factor))
                yield Route(
                    derive(f"{by.best:g} × {{0}}", by.times, value), "wrong-exposure", f"{way} × {factor}"
                )


def from_eirp(scope: Scope, value: Value, rule: str, way: str, rank: int, is_firm: bool) -> Route:
    if way == stages.ERP_FOR_EIRP:
        return Route(value, rule, way, Standing.SLIP, way)
    return Route(
        value,
        rule,
        f"{way} at {rank}",
        firm_if(is_firm),
        citation=_OET_65 if scope.conditions.regimes == ["fcc"] else _FAR_FIELD_FORMULA,
    )


def far_distances(scope: Scope) -> list[Value]:
    distances = scope.distances([MOBILE_MM])
    local = scope.local(Role.DISTANCE)
    safe = scope.own(Role.SAFE_DISTANCE, earlier_only=True)[:1]
    ranked = sorted(
        distances, key=lambda distance: distance not in local and distance.mended.best <= NEAR_BODY_MM
    )
    return [distance for distance in ranked + safe if distance.mended.low > 0] or distances


def _twin_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    others = [quantity.twin] if quantity.twin else scope.neighbours(earlier_only=True)
    alike = [
        q
        for q in others
        if q.reading.role is reading.role and not q.reading.is_limit and not q.reading.guessed
    ]
    for twin in scope.values_of(alike[:1], reading.role):
        if twin.reading is not None and twin.reading.unit != reading.unit and not reading.guessed:
            value = derive("{0}", TESLA_SPREAD.times, twin) if reading.role is Role.H_FIELD else same(twin)
            is_same = quantity.twin is not None or (scope.in_table and alike[0].context == quantity.context)
            yield Route(value, "wrong-conversion", CONVERSION, firm_if(is_same))
