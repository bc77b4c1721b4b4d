"""Routes to a power: from its twin, from the step before it, or from another table."""

from collections.abc import Iterator
from itertools import chain, product

from rfaudit._check.interval import PI, Interval, exact
from rfaudit._check.routes import stages
from rfaudit._check.routes.power_elsewhere import from_other_records, joined_powers, next_step_from_elsewhere
from rfaudit._check.routes.power_steps import is_round, next_step, port_powers
from rfaudit._check.routes.power_twins import from_twin
from rfaudit._check.routes.power_variants import MOST_SOURCES, above_ground_plane, stepped
from rfaudit._check.routes.stages import DIPOLE, RADIATED, TOLERANCED
from rfaudit._check.routes.sums import column_total
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    RESTATED,
    Route,
    Standing,
    Value,
    derive,
    same,
    total,
)
from rfaudit._claims.quantity import Reading, Role


def power_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    earlier = scope.own(Role.POWER, earlier_only=True)
    wanted = stages.labelled_stage(scope.quantity)
    firm = list(from_twin(scope, reading, earlier)) or list(next_step(scope, earlier, wanted))
    if not earlier and "greater" in scope.tags:
        closest = [power for _, _, power in joined_powers(scope)[:4]]
        firm = [route._replace(is_certain=False) for route in next_step(scope, closest, wanted)]
    if not earlier and not firm and (RADIATED in wanted or "average" in scope.tags):
        firm = list(next_step_from_elsewhere(scope, wanted))
    yield from firm
    yield from column_total(scope, Role.POWER)
    is_bound = any(route.standing is Standing.FIRM for route in firm)
    others = _other_steps(scope, earlier, wanted, is_bound)
    if not is_bound or not scope.in_table or not earlier:
        others = chain(
            others, from_other_records(scope, earlier, wanted, may_be_firm=not (is_bound or reading.guessed))
        )
    if is_bound and firm[0].method == "greater" and _are_rule_powers(scope, firm[0].value.inputs):
        others = (route for route in others if route.method != RESTATED)
    yield from others


def _are_rule_powers(scope: Scope, powers: tuple[Value, ...]) -> bool:
    """The FCC takes the greater of power and ERP, and ISED of power and EIRP."""
    return DIPOLE in powers[1].stage or scope.conditions.regimes == ["ised"]


def _other_steps(
    scope: Scope, earlier: list[Value], wanted: frozenset[str], is_bound: bool
) -> Iterator[Route]:
    """Labels lie, so any combination of the record's steps will do that skips none that is due."""
    sources = [stages.topped_up(scope, power) for power in earlier]
    if is_bound and scope.in_table and not scope.tags & {"measured", "target"}:
        sources = stages.without_superseded(sources)
    else:
        sources += [power for power in earlier if power not in sources]
    named = [(source, str(index)) for index, source in enumerate(sources[:MOST_SOURCES])]
    if is_bound and not scope.in_table:
        named = named[:2] if not any(power.quantity is None for power in sources) else named
    if scope.quantity.tolerance is not None:
        yield from (
            Route(same(source), "wrong-power", RESTATED)
            for source in earlier
            if source.quantity and source.quantity.value == scope.quantity.value
        )
        return
    is_nominal = "target" in scope.tags and "maximum" not in scope.tags and is_round(scope.quantity)
    if is_nominal or ("port" in scope.tags and "sum" not in scope.tags):
        return
    if not earlier or (scope.local(Role.EMISSION) and not is_bound):
        named += [
            (each, "field") for eirp in stages.from_emission(scope) for each in above_ground_plane(eirp)
        ]
    for density, distance in (
        product(
            scope.own(Role.DENSITY, earlier_only=True)[:1], scope.own(Role.DISTANCE, earlier_only=True)[:2]
        )
        if not earlier
        else ()
    ):
        named.append(
            (
                derive("{0} × 4π × ({1})²", _over_sphere, density, distance, stage=frozenset({RADIATED})),
                "density",
            )
        )
    if len(ports := port_powers(earlier)) > 1:
        named.append((total(ports[::-1]), "ports"))
    if len(earlier) > 1 and any(RADIATED in power.stage for power in earlier):
        named.append((stages.greater(*sorted(earlier, key=lambda power: -power.mended.best)[:2]), "greater"))
    for source, name in named:
        for power, way in stepped(scope, source):
            skips_gain = RADIATED in wanted - power.stage and (
                "conducted" in source.tags or bool(scope.in_table and scope.own(Role.GAIN))
            )
            skips_tolerance = TOLERANCED in wanted - power.stage
            gains_unlabelled = RADIATED in power.stage - source.stage - wanted and scope.tags & {
                "conducted",
                "measured",
            }
            if not gains_unlabelled and (not is_bound or not (skips_gain or skips_tolerance)):
                method = RESTATED if power is source and source.quantity else f"{name} {way}"
                yield Route(same(power), "wrong-power", method)


def _over_sphere(density: Interval, millimetres: Interval) -> Interval:
    return density.times(PI).times(exact(4e-3)).times(millimetres).times(millimetres)
