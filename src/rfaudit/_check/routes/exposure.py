"""Routes to a result: power density, field strength, the exclusion value, SAR and a safe distance."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product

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
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import Route, Standing, Value, constant, derive, firm_if, quotient, same
from rfaudit._claims.quantity import Reading, Role
from rfaudit._rulebook import kdb447498

MOBILE_MM = 200
PORTABLE_MM = 5
_NEAR_BODY_MM = 50
_REFLECTIONS = (2.56, 4)
_DISH_GAIN = 100
_OET_65 = "OET Bulletin 65, equations 3 and 4"
_FAR_FIELD_FORMULA = "The far-field formula"
_EXCLUSION = "KDB 447498 D01 v06, 4.3.1 a)"


def _density(eirp: Interval, millimetres: Interval) -> Interval:
    area = PI.times(exact(4e-3)).times(millimetres).times(millimetres)
    return with_unprinted_rounding(eirp).over(area)


def _root(interval: Interval) -> Interval:
    return over_corners(math.sqrt, interval)


def _electric(eirp: Interval, millimetres: Interval) -> Interval:
    return _root(with_unprinted_rounding(eirp).times(exact(30_000))).over(millimetres)


_FAR_FIELD: dict[Role, tuple[str, Callable[[Interval, Interval], Interval]]] = {
    Role.DENSITY: ("({0}) / (4π × ({1})²)", _density),
    Role.E_FIELD: ("√(30 × ({0})) / {1}", _electric),
    Role.H_FIELD: ("√(30 × ({0})) / {1} / 377", lambda eirp, length: _electric(eirp, length).over(IMPEDANCE)),
}
_PLANE_WAVE: dict[tuple[Role, Role], tuple[str, Callable[[Interval], Interval]]] = {
    (Role.E_FIELD, Role.DENSITY): ("({0})² / 377", lambda field: field.times(field).over(IMPEDANCE)),
    (Role.H_FIELD, Role.DENSITY): ("377 × ({0})²", lambda field: field.times(field).times(IMPEDANCE)),
    (Role.DENSITY, Role.E_FIELD): ("√(377 × {0})", lambda density: _root(density.times(IMPEDANCE))),
    (Role.E_FIELD, Role.H_FIELD): ("{0} / 377", lambda field: field.over(IMPEDANCE)),
}


def has_own_power(scope: Scope) -> bool:
    roles = (Role.POWER, Role.EMISSION)
    return any(
        other.reading.role in roles
        and not other.reading.is_limit
        and not other.quotes_rule
        and not other.is_operand
        for other in (*scope.neighbours(earlier_only=not scope.in_table), *scope.record.inherited)
    )


def _is_worked_here(scope: Scope) -> bool:
    """A result is due from its inputs where the record has them, or where a table has only one source."""
    if has_own_power(scope):
        return "sum" not in scope.tags or not scope.in_table
    powers = stages.final_powers(scope) if scope.in_table and "sum" not in scope.tags else []
    return bool(powers) and scope.quantity.column is not None and bool(scope.local(Role.DISTANCE))


def _has_source(scope: Scope) -> bool:
    """A conclusion or a term of a sum repeats a result. Only a labelled result is worked from a power elsewhere."""
    if has_own_power(scope):
        return True
    quantity = scope.quantity
    repeats = "maximum" in scope.tags or any(
        other.compared is quantity or "sum" in other.tags for other in scope.neighbours()
    )
    return (
        quantity.reading.role is not Role.NUMBER
        and not (repeats and quantity.reading.guessed)
        and "sum" not in scope.tags
    )


def far_field_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    yield from _twin_routes(scope, reading)
    for (source, target), (template, convert) in _PLANE_WAVE.items():
        for other in (
            scope.own(source, earlier_only=True)[:1] if target is reading.role and not reading.guessed else ()
        ):
            yield Route(derive(template, convert, other), "wrong-exposure", f"from {source}")
    if not _has_source(scope) or (scope.conditions.mentions("charger") and not has_own_power(scope)):
        return
    template, formula = _FAR_FIELD[reading.role]
    distances = _far_distances(scope)
    if reading.guessed and scope.conditions.mentions("sar_exclusion"):
        distances = [distance for distance in distances if distance.mended.best > _NEAR_BODY_MM]
    is_firm = (
        bool(distances)
        and _is_worked_here(scope)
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
            and distances[0].mended.best > _NEAR_BODY_MM
            and not distances[0].is_assumed
        )
        or "density" in scope.tags
    )
    for index, (eirp, way) in enumerate(stages.radiated_powers(scope)):
        for rank, distance in enumerate(distances):
            value = derive(template, formula, eirp, distance)
            yield _from_eirp(scope, value, "wrong-exposure", way, rank, is_firm and index == rank == 0)
            for factor in _REFLECTIONS if scope.conditions.mentions("reflection") else ():
                by = exact(factor if reading.role is Role.DENSITY else math.sqrt(factor))
                yield Route(
                    derive(f"{by.best:g} × {{0}}", by.times, value), "wrong-exposure", f"{way} × {factor}"
                )


def _from_eirp(scope: Scope, value: Value, rule: str, way: str, rank: int, is_firm: bool) -> Route:
    if way == stages.ERP_FOR_EIRP:
        return Route(value, rule, way, Standing.SLIP, way)
    return Route(
        value,
        rule,
        f"{way} at {rank}",
        firm_if(is_firm),
        citation=_OET_65 if scope.conditions.regimes == ["fcc"] else _FAR_FIELD_FORMULA,
    )


def _far_distances(scope: Scope) -> list[Value]:
    distances = scope.distances([MOBILE_MM])
    local = scope.local(Role.DISTANCE)
    safe = scope.own(Role.SAFE_DISTANCE, earlier_only=True)[:1]
    ranked = sorted(
        distances, key=lambda distance: distance not in local and distance.mended.best <= _NEAR_BODY_MM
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
            yield Route(value, "wrong-conversion", "conversion", firm_if(is_same))


def _exclusion(power: Interval, millimetres: Interval, megahertz: Interval) -> Interval:
    value = over_corners(kdb447498.exclusion_value, with_unprinted_rounding(power), millimetres, megahertz)
    root = math.sqrt(megahertz.best / 1000) if megahertz.best > 0 else math.nan
    rounded_root = value.best * round(root, 2) / root if root >= 0.1 else value.best
    return value.hull(exact(rounded_root))


def _exclusion_from_whole(power: Interval, millimetres: Interval, megahertz: Interval) -> Interval:
    whole = over_corners(lambda milliwatts: math.floor(milliwatts + 0.5), power)
    return over_corners(kdb447498.exclusion_value, whole, over_corners(round, millimetres), megahertz)


def _near_distances(scope: Scope) -> list[Value]:
    local = scope.local(Role.DISTANCE)
    distances = scope.distances([PORTABLE_MM])
    # The rule's own "50 mm" is its range, not a separation.
    usable = [
        d
        for d in distances
        if d in local or not (d.quantity and d.quantity.quotes_rule and d.mended.best >= _NEAR_BODY_MM)
    ]
    return sorted(
        usable, key=lambda distance: distance not in local and distance.mended.best >= _NEAR_BODY_MM
    )


def exclusion_values(scope: Scope) -> Iterator[tuple[Value, str]]:
    if not _has_source(scope):
        return
    frequencies, distances = scope.frequencies()[:6], _near_distances(scope)[:4]
    for power, way in stages.conducted_powers(scope):
        for (rank, distance), (place, frequency) in product(enumerate(distances), enumerate(frequencies)):
            inputs, name = (power, distance, frequency), f"{way} at {rank} {place}"
            plain = derive("({0}) / {1} × √({2})", _exclusion, *inputs), name
            whole = (
                derive("({0}, to a whole mW) / {1} × √({2})", _exclusion_from_whole, *inputs),
                f"{name} whole",
            )
            # One decimal is the KDB's own rounding, which starts from whole milliwatts.
            is_kdb_rounded = scope.quantity.numeral.step == 0.1 and power.mended.best >= 1
            yield from (whole, plain) if is_kdb_rounded else (plain, whole)


def exclusion_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    first = None
    is_named = scope.conditions.mentions("sar_exclusion") or "exclusion" in scope.tags
    for value, way in exclusion_values(scope):
        if not is_named and value.inputs[1].mended.best > _NEAR_BODY_MM:
            continue
        is_firm = first is None and _is_worked_here(scope) and _suits_exclusion(scope, value.inputs[1])
        first = first or value
        yield Route(value, "wrong-exclusion-value", way, firm_if(is_firm), citation=_EXCLUSION)
        if way.endswith("whole") and scope.quantity.numeral.step < 0.1:
            to_tenth = derive("{0}, to one decimal", partial(over_corners, lambda v: round(v, 1)), value)
            yield Route(to_tenth, "wrong-exclusion-value", f"{way} tenth")
    if first is not None:
        yield from _at_other_channels(scope, first)


def _suits_exclusion(scope: Scope, distance: Value) -> bool:
    names_method = scope.conditions.mentions("sar_exclusion") or "exclusion" in scope.tags
    is_near = distance.mended.best <= _NEAR_BODY_MM
    return is_near and (names_method or not distance.is_assumed) and not scope.tags & {"density", "ratio"}


def _at_other_channels(scope: Scope, value: Value) -> Iterator[Route]:
    power, distance, frequency = value.inputs
    own = frequency.mended.best
    for channel in sorted(scope.channels_around(exact(own)), key=lambda other: abs(other - own)):
        other = derive(
            "({0}) / {1} × √({2})", _exclusion, power, distance, constant(channel, f"{channel:g} MHz")
        )
        remark = f"The value is worked at {channel:g} MHz, not at {frequency.working()}."
        yield Route(other, "other-channel-used", "other channel", Standing.TOLERATED, remark)


def sar_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    if (
        measured := scope.own(Role.SAR, earlier_only=True)
        if "sum" not in scope.tags and not reading.guessed
        else []
    ):
        yield from _scaled_sar(scope, measured)
    is_estimate = "estimated" in scope.tags
    extremity = "extremity" in scope.cues and "body" not in scope.cues
    if not is_estimate and (
        measured
        or reading.guessed
        or not scope.conditions.mentions("sar_exclusion")
        or "measured" in scope.tags
    ):
        return
    rules = kdb447498.rules()
    citation = rules.estimated_sar_divisor.citation
    for index, (value, way) in enumerate(exclusion_values(scope)):
        for limbs in (extremity, not extremity):
            divisor = rules.estimated_sar_divisor.of(limbs)
            estimate = derive(f"{{0}} / {divisor:g}", lambda v, by=exact(divisor): v.over(by), value)
            if value.inputs[1].mended.best > _NEAR_BODY_MM:
                estimate = constant(rules.estimated_sar_beyond.of(limbs), "the estimate beyond 50 mm")
            is_firm = is_estimate and index == 0 and limbs == extremity and has_own_power(scope)
            is_firm &= not scope.conditions.mentions("sar_based")
            yield Route(
                estimate, "wrong-sar", f"{way} {limbs}", firm_if(is_firm), citation=citation, is_certain=False
            )
    for limbs in (extremity, not extremity) if is_estimate else ():
        yield Route(
            constant(rules.estimated_sar_beyond.of(limbs), "the estimate beyond 50 mm"),
            "wrong-sar",
            "beyond",
            citation=citation,
        )
    thresholds = scope.values_of(scope.neighbours(earlier_only=True), Role.POWER, is_limit=True)
    for power, limit in product(stages.final_powers(scope)[:3], thresholds):
        for factor in (0.4, 1.6, 1.0, 4.0):
            yield Route(
                derive(f"{factor:g} × {{0}}", exact(factor).times, quotient(power, limit)),
                "wrong-sar",
                f"share {factor}",
            )


def _scaled_sar(scope: Scope, measured: list[Value]) -> Iterator[Route]:
    """Measured SAR scaled to the tune-up limit, for drift, and for duty cycle."""
    powers = scope.own(Role.POWER)
    tuned = [power for power in powers if stages.TOLERANCED in power.stage]
    tested = [power for power in powers if power not in tuned]
    factors = [factor for factor in scope.own(Role.FACTOR) if "scaling" in factor.tags][:2]
    duties = scope.values_of(scope.quantity.context, Role.DUTY)
    is_scaled = "scaled" in scope.tags
    for index, sar in enumerate(measured[:3]):
        scaled = []
        if tuned and tested:
            scaled.append(derive("{0} × {1}", Interval.times, sar, quotient(tuned[0], tested[0])))
        for factor in factors:
            scaled.append(derive("{0} × {1}", Interval.times, sar, factor))
        if len(factors) > 1:
            scaled.insert(0, derive("{0} × {1}", Interval.times, scaled[-1], factors[0]))
        for rank, value in enumerate(scaled):
            yield Route(
                value, "wrong-sar", f"scaled {index} {rank}", firm_if(is_scaled and index == rank == 0)
            )
            for drift in scope.own(Role.DRIFT)[:1]:
                yield Route(
                    derive("{0} − ({1})", Interval.over, value, drift), "wrong-sar", f"drift {index} {rank}"
                )
            for duty in scope.inputs(Role.DUTY)[:2]:
                yield Route(stages.with_duty(value, duty), "wrong-sar", f"duty {index} {rank}")
                yield Route(quotient(value, duty), "wrong-sar", f"full duty {index} {rank}")
        for duty in duties[:1] if sar.quantity and sar.quantity.context else ():
            yield Route(
                stages.with_duty(sar, duty),
                "wrong-sar",
                f"duty {index}",
                firm_if(index == 0 and duty.mended.best < 1 and not is_scaled and len(measured) == 1),
            )


def splsr_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    sums = [sar for sar in scope.own(Role.SAR) if "sum" in sar.tags]
    for sar, distance in product(sums[:1], scope.own(Role.DISTANCE)[:1]):
        value = derive(
            "({0})^1.5 / {1}",
            partial(over_corners, lambda s, d: kdb447498.splsr(s, 0, d) or math.nan),
            sar,
            distance,
        )
        yield Route(value, "wrong-sar", "splsr", Standing.FIRM, is_certain=False)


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
            yield Route(same(twin), "wrong-conversion", "conversion", firm_if(scope.quantity.twin))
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
            yield _from_eirp(scope, value, "wrong-distance", way, rank, is_firm and index == rank == 0)
            for factor in _REFLECTIONS if scope.conditions.mentions("reflection") else ():
                yield Route(
                    derive(f"√{factor:g} × {{0}}", exact(math.sqrt(factor)).times, value),
                    "wrong-distance",
                    f"{way} × {factor}",
                )
        for field in fields:
            yield Route(
                derive("√(30 × ({0})) / {1}", _electric, eirp, field), "wrong-distance", f"{way} field"
            )
    ratios = scope.own(Role.RATIO, earlier_only=True)[:2] or scope.values_of(
        [other for _, other in scope.joined(Role.RATIO) if other in scope.ledger.outcomes][:2], Role.RATIO
    )
    for ratio, distance in product(ratios, scope.distances([MOBILE_MM])[:3]):
        yield Route(
            derive("{1} × √{0}", lambda share, length: _root(share).times(length), ratio, distance),
            "wrong-distance",
            "ratio",
        )


def _reach(eirp: Interval, limit: Interval) -> Interval:
    # 0.282 is the customary 1/√(4π).
    return _root(with_unprinted_rounding(eirp).over(PI.times(exact(4e-3)).times(limit))).times(
        Interval(0.9996, 1, 1)
    )


def allowed_gain_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.ALLOWED_GAIN, earlier_only=True)[:1]:
        yield Route(same(twin), "wrong-conversion", "conversion")
    powers = [
        p
        for final in stages.final_powers(scope)
        if stages.RADIATED not in final.stage
        for p in stages.with_pending_steps(scope, final)
    ]
    printed_limits = scope.values_of(scope.neighbours(), Role.POWER, is_limit=True)
    for index, (power, limit, distance) in enumerate(
        product(powers[:4], _limits_in_use(scope, Role.DENSITY), _far_distances(scope)[:2])
    ):
        value = derive(
            "{1} × 4π × ({2})² / ({0})", lambda p, s, d: s.over(_density(p, d)), power, limit, distance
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
