"""Routes to what brings the exposure to its limit: a safe distance, or the greatest gain."""

import math
from collections.abc import Iterator
from itertools import islice, product

from rfaudit._check.interval import (
    PI,
    Interval,
    exact,
    with_unprinted_rounding,
)
from rfaudit._check.routes import stages
from rfaudit._check.routes.exposure import (
    MOBILE_MM,
    REFLECTIONS,
    density,
    electric,
    far_distances,
    from_eirp,
    root,
)
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.routes.sources import has_own_power
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    Route,
    Standing,
    Value,
    derive,
    firm_if,
    quotient,
    same,
)
from rfaudit._claims.quantity import Reading, Role


def _limits_in_use(scope: Scope, role: Role) -> list[Value]:
    # A limit with no unit is read from its result, which may be waiting for this figure.
    printed = scope.values_of(
        [q for q in scope.neighbours() if not q.reading.guessed or q.order < scope.quantity.order],
        role,
        is_limit=True,
    )
    return printed or [
        route.value for route in islice(limits_for(scope, role), 4) if route.standing is not Standing.SLIP
    ]


def safe_distance_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    twins = (
        scope.ledger.values(scope.quantity.twin)
        if scope.quantity.twin
        else scope.own(Role.SAFE_DISTANCE, earlier_only=True)
    )
    for twin in twins[:1]:
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-conversion", CONVERSION, firm_if(scope.quantity.twin))
    is_separation = (
        scope.quantity.reading.role is Role.DISTANCE
        and scope.quantity.numeral.step >= 1
        and reading.unit.name == "mm"
    )
    if is_separation or (not scope.tags & {"safe", "minimum", "given"} and not has_own_power(scope)):
        return
    limits, fields = (
        _limits_in_use(scope, Role.DENSITY),
        scope.values_of([q for q in scope.neighbours() if not q.reading.guessed], Role.E_FIELD, True),
    )
    is_firm = bool(scope.tags & {"safe", "limit"}) and has_own_power(scope) and "sum" not in scope.tags
    for index, (eirp, way) in enumerate(stages.radiated_powers(scope)):
        for rank, limit in enumerate(limits):
            value = derive("√(({0}) / (4π × {1}))", _reach, eirp, limit)
            yield from_eirp(scope, value, "wrong-distance", way, rank, is_firm and index == rank == 0)
            for factor in REFLECTIONS if scope.conditions.mentions("reflection") else ():
                yield Route(
                    derive(f"√{factor:g} × {{0}}", exact(math.sqrt(factor)).times, value),
                    "wrong-distance",
                    f"{way} × {factor}",
                )
        for field in fields:
            yield Route(
                derive("√(30 × ({0})) / {1}", electric, eirp, field), "wrong-distance", f"{way} field"
            )
    ratios = scope.own(Role.RATIO, earlier_only=True)[:2] or scope.values_of(
        [other for _, other in scope.joined(Role.RATIO) if other in scope.ledger.outcomes][:2], Role.RATIO
    )
    for ratio, distance in product(ratios, scope.distances([MOBILE_MM])[:3]):
        yield Route(
            derive("{1} × √{0}", lambda share, length: root(share).times(length), ratio, distance),
            "wrong-distance",
            "ratio",
        )


def _reach(eirp: Interval, limit: Interval) -> Interval:
    # 0.282 is the customary 1/√(4π).
    return root(with_unprinted_rounding(eirp).over(PI.times(exact(4e-3)).times(limit))).times(
        Interval(0.9996, 1, 1)
    )


def allowed_gain_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.ALLOWED_GAIN, earlier_only=True)[:1]:
        yield Route(same(twin), "wrong-conversion", CONVERSION)
    powers = [
        p
        for final in stages.final_powers(scope)
        if stages.RADIATED not in final.stage
        for p in stages.with_pending_steps(scope, final)
    ]
    printed_limits = scope.values_of(scope.neighbours(), Role.POWER, is_limit=True)
    for index, (power, limit, distance) in enumerate(
        product(powers[:4], _limits_in_use(scope, Role.DENSITY), far_distances(scope)[:2])
    ):
        value = derive(
            "{1} × 4π × ({2})² / ({0})", lambda p, s, d: s.over(density(p, d)), power, limit, distance
        )
        # A gain may be held lower by a limit on radiated power, so only one that is too high is wrong.
        is_too_high = reading.unit.to_base(scope.quantity.value) > value.mended.best
        yield Route(
            value,
            "wrong-gain",
            f"allowed {index}",
            firm_if(index == 0 and is_too_high and not printed_limits),
        )
    for power, limit in product(powers[:2], printed_limits):
        yield Route(quotient(limit, power), "wrong-gain", "allowed by power")
        yield Route(stages.as_eirp(quotient(limit, power)), "wrong-gain", "allowed by ERP")
