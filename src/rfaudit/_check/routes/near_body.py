"""Routes to the results of a portable device: the exclusion value and SAR."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

from rfaudit._check.interval import (
    Interval,
    exact,
    over_corners,
    with_unprinted_rounding,
)
from rfaudit._check.routes import stages
from rfaudit._check.routes.sources import NEAR_BODY_MM, has_own_power, has_source, is_worked_here
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    Route,
    Standing,
    Value,
    constant,
    derive,
    firm_if,
    quotient,
    scaled,
)
from rfaudit._claims.quantity import Reading, Role
from rfaudit._rulebook import kdb447498

_ONE_GRAM_LIMIT = 1.6
PORTABLE_MM = 5
_EXCLUSION = "KDB 447498 D01 v06, 4.3.1 a)"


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
        if d in local or not (d.quantity and d.quantity.quotes_rule and d.mended.best >= NEAR_BODY_MM)
    ]
    return sorted(usable, key=lambda distance: distance not in local and distance.mended.best >= NEAR_BODY_MM)


def exclusion_values(scope: Scope) -> Iterator[tuple[Value, str]]:
    if not has_source(scope):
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
        if not is_named and value.inputs[1].mended.best > NEAR_BODY_MM:
            continue
        is_firm = first is None and is_worked_here(scope) and _suits_exclusion(scope, value.inputs[1])
        first = first or value
        yield Route(value, "wrong-exclusion-value", way, firm_if(is_firm), citation=_EXCLUSION)
        if way.endswith("whole") and scope.quantity.numeral.step < 0.1:
            to_tenth = derive("{0}, to one decimal", partial(over_corners, lambda v: round(v, 1)), value)
            yield Route(to_tenth, "wrong-exclusion-value", f"{way} tenth")
    if first is not None:
        yield from _at_other_channels(scope, first)


def _suits_exclusion(scope: Scope, distance: Value) -> bool:
    names_method = scope.conditions.mentions("sar_exclusion") or "exclusion" in scope.tags
    is_near = distance.mended.best <= NEAR_BODY_MM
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
            estimate = scaled(f"{{0}} / {divisor:g}", 1 / divisor, value)
            if value.inputs[1].mended.best > NEAR_BODY_MM:
                estimate = constant(rules.estimated_sar_beyond.of(limbs), "the estimate beyond 50 mm")
            if (
                is_estimate
                and limbs
                and any(q.reading.is_limit and q.value == _ONE_GRAM_LIMIT for q in scope.neighbours())
            ):
                yield Route(
                    estimate, "wrong-sar", way, Standing.SLIP, "The 10-g divisor was used for 1-g SAR"
                )
                continue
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
                scaled(f"{factor:g} × {{0}}", factor, quotient(power, limit)),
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
        variants = []
        if tuned and tested:
            variants.append(derive("{0} × {1}", Interval.times, sar, quotient(tuned[0], tested[0])))
        for factor in factors:
            variants.append(derive("{0} × {1}", Interval.times, sar, factor))
        if len(factors) > 1:
            variants.insert(0, derive("{0} × {1}", Interval.times, variants[-1], factors[0]))
        for rank, value in enumerate(variants):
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
