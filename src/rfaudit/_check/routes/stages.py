"""The steps from a transmitter's power to what it radiates, and which of them a figure already includes."""

from collections.abc import Iterator

from rfaudit import _patterns as patterns
from rfaudit._check.interval import (
    DIPOLE_GAIN,
    FIELD_TO_POWER,
    ONE,
    THREE_DB_SPREAD,
    Interval,
    exact,
    over_corners,
    with_unprinted_rounding,
)
from rfaudit._check.scope import Scope
from rfaudit._check.value import Value, assumed, constant, derive, scaled
from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, unit_named

RADIATED = "radiated"
DIPOLE = "dipole"
TOLERANCED = "toleranced"
AVERAGED = "averaged"
AFTER_LOSS = "after-loss"

ERP_FOR_EIRP = "The ERP was used as if it were the EIRP, which is 2.15 dB higher"

_GSM_SLOTS = r"(?i)\b([1-4]) ?-?(?:tx|up|ul|ts|(?:tx ?|time ?)?slots?)\b|slots? ?([1-4])\b"
_SLOTS_IN_FRAME = Interval(7.94, 8.32, 8)
"""Labs also use 9 dB, and 1/8.3."""
_TEST_SITE_MM = 3000
ANTENNA_COUNTS = (2, 3, 4)


def labelled_stage(quantity: Quantity) -> frozenset[str]:
    tags, stage = quantity.tags, set()
    if tags & {"eirp", "erp", "radiated"} and "greater" not in tags:
        stage.add(RADIATED)
        if "erp" in tags and "eirp" not in tags:
            stage.add(DIPOLE)
    says_tuned = "tune_up" in tags or {"tolerance", "including"} <= tags or {"tolerance", "maximum"} <= tags
    if says_tuned and quantity.tolerance is None and ("target" not in tags or "maximum" in tags):
        stage.add(TOLERANCED)
    return frozenset(stage)


def with_tolerance(power: Value, tolerance: Value) -> Value:
    return derive("{0} + {1}", Interval.times, power, tolerance, stage=power.stage | {TOLERANCED})


def with_gain(power: Value, gain: Value) -> Value:
    in_decibels = gain.reading is not None and gain.reading.unit.decibels
    template = "{0} × {1}"
    if in_decibels:
        template = "{0} + {1}" if _in_decibels(power) else "{0} × 10^({1} / 10)"
    return derive(
        template, _times_gain if in_decibels else Interval.times, power, gain, stage=power.stage | {RADIATED}
    )


def _times_gain(power: Interval, gain: Interval) -> Interval:
    return power.times(with_unprinted_rounding(gain))


def _in_decibels(power: Value) -> bool:
    reading = next(power.leaves()).reading
    return reading is not None and reading.unit.decibels > 0


def without_gain(power: Value, gain: Value) -> Value:
    return derive("{0} − {1}", Interval.over, power, gain, stage=power.stage - {RADIATED, DIPOLE})


def with_loss(power: Value, loss: Value) -> Value:
    return derive("{0} − {1}", Interval.over, power, loss, stage=power.stage | {AFTER_LOSS})


def with_duty(power: Value, duty: Value) -> Value:
    template = "{0} + ({1})" if duty.reading and duty.reading.unit.decibels else "({0}) × {1}"
    return derive(template, Interval.times, power, duty, stage=power.stage | {AVERAGED})


def as_erp(power: Value) -> Value:
    return derive("{0} − 2.15 dB", lambda eirp: eirp.over(DIPOLE_GAIN), power, stage=power.stage | {DIPOLE})


def as_eirp(power: Value) -> Value:
    return derive("{0} + 2.15 dB", lambda erp: erp.times(DIPOLE_GAIN), power, stage=power.stage - {DIPOLE})


def greater(first: Value, second: Value) -> Value:
    return derive("the greater of {0} and {1}", lambda *both: over_corners(max, *both), first, second)


def topped_up(scope: Scope, power: Value) -> Value:
    """A target with the tolerance that is printed with it."""
    tolerance = power.quantity.tolerance if power.quantity else None
    values = scope.ledger.values(tolerance) if tolerance else []
    return with_tolerance(power, values[0]) if values and values[0].role is Role.TOLERANCE else power


def loose_tolerances(scope: Scope) -> list[Value]:
    """Tolerances that stand by themselves rather than in `8±1`."""
    return [value for value in scope.local(Role.TOLERANCE) if "attached" not in value.tags]


def gains(scope: Scope) -> list[Value]:
    """A directional gain comes before each antenna's own, and a numeric one before the dBi it stands for."""
    found = scope.inputs(Role.GAIN)
    local = set(scope.local(Role.GAIN))
    sources = {leaf.quantity for gain in found if gain.route for leaf in gain.route.value.leaves()}
    return sorted(
        found,
        key=lambda gain: (gain not in local, "directional" not in gain.tags and gain.quantity in sources),
    )


def other_gains(scope: Scope) -> Iterator[Value]:
    """Gains that a lab may rightly use without printing them."""
    for gain in gains(scope)[:3]:
        if gain.mended.best < 1:
            yield constant(ONE, "0 dBi")
        if scope.conditions.mentions("multi_antenna"):
            yield from (array_gain(gain, count) for count in ANTENNA_COUNTS)


def array_gain(gain: Value, antennas: int) -> Value:
    return scaled(f"({{0}} + 10·log {antennas})", THREE_DB_SPREAD.times(exact(antennas)), gain)


def unity_gain() -> Value:
    return assumed(
        1, "0 dBi", Reading(Role.GAIN, PLAIN), "No antenna gain is given, and the figures agree with 0 dBi"
    )


def from_emission(scope: Scope) -> Iterator[Value]:
    """EIRP = (E·d)²/30."""
    customary = assumed(_TEST_SITE_MM, "3 m", Reading(Role.MEASURING_DISTANCE, unit_named("m")), "")
    customary.is_assumed = False
    distances = scope.inputs(Role.MEASURING_DISTANCE)[:2] or [customary]
    emissions = [
        each
        for each in scope.inputs(Role.EMISSION)
        if scope.in_table or each.figures()[0].order < scope.quantity.order
    ]
    for emission in emissions[:4]:
        for distance in distances:
            yield derive("({0} × {1})² / 30", _eirp, emission, distance, stage=emission.stage | {RADIATED})


def _eirp(field: Interval, millimetres: Interval) -> Interval:
    volts = field.times(millimetres)
    return volts.times(volts).over(exact(30_000)).times(FIELD_TO_POWER)


def final_powers(scope: Scope) -> list[Value]:
    """The powers that a result may be worked from, the most fully worked first."""
    powers = scope.own(Role.POWER) or scope.values_of(scope.record.inherited[::-1], Role.POWER)
    if not powers and scope.local(Role.EMISSION) and (radiated := list(from_emission(scope))):
        return radiated
    powers = [topped_up(scope, power) for power in powers or scope.elsewhere(Role.POWER)]
    if not scope.in_table:
        return powers
    return sorted(without_superseded(powers), key=_fullness, reverse=True)


def _fullness(power: Value) -> tuple[int, bool, int]:
    return (
        len(power.stage - {DIPOLE}),
        "sum" in power.tags,
        max(quantity.order for quantity in power.figures()),
    )


def without_superseded(powers: list[Value]) -> list[Value]:
    """Once a tune-up maximum is given, the measured power is no longer an honest input."""
    tuned = [power for power in powers if TOLERANCED in power.stage]
    first = min((quantity.order for power in tuned for quantity in power.figures()), default=-1)
    return [power for power in powers if power in tuned or any(q.order > first for q in power.figures())]


def slot_duties(scope: Scope) -> list[Value]:
    """The duty cycle that a GSM mode's name gives, or else each that it may have."""
    subject = scope.identity.subject
    slots = patterns.search(_GSM_SLOTS, subject.name)
    counts = [int(slots[1] or slots[2])] if slots else [1, 2, 3, 4] if "gsm" in subject.families else []
    return [constant(exact(count).over(_SLOTS_IN_FRAME), f"{count} of 8 slots") for count in counts]


def with_pending_steps(scope: Scope, power: Value) -> list[Value]:
    """The power with the tolerance, loss and duty that it still lacks; then without each of them."""
    variants = [power]
    steps = (
        (TOLERANCED, with_tolerance, loose_tolerances(scope), Role.TOLERANCE),
        (AFTER_LOSS, with_loss, scope.local(Role.LOSS), Role.LOSS),
        (AVERAGED, with_duty, scope.local(Role.DUTY), Role.DUTY),
    )
    for stage, step, local, role in steps:
        # "Tune-up power" beside a tolerance may be the target.
        may_be_target = (
            role is Role.TOLERANCE and power.quantity is not None and power.route is None and local
        )
        if stage in power.stage and not may_be_target:
            continue
        is_due = stage not in power.stage and not (role is Role.LOSS and RADIATED in power.stage)
        factors = (
            local[:2] or [factor for factor in scope.elsewhere(role) if "attached" not in factor.tags][:2]
        )
        if role is Role.DUTY and not factors:
            factors = slot_duties(scope)
        stepped = [step(variant, factor) for factor in factors for variant in variants]
        variants = stepped + variants if local and is_due else variants + stepped
    return variants


def radiated_powers(scope: Scope) -> Iterator[tuple[Value, str]]:
    """Each EIRP that the record may mean, with a name for the way to it. The likeliest comes first."""
    local_gain = bool(scope.local(Role.GAIN))
    finals = final_powers(scope)[:6]
    has_eirp = any(RADIATED in power.stage for power in finals)
    for index, final in enumerate(finals):
        for step, power in enumerate(with_pending_steps(scope, final)):
            way = f"{index}.{step}"
            if RADIATED in power.stage:
                yield (as_eirp(power) if DIPOLE in power.stage else power), way
                if DIPOLE in power.stage:
                    yield power, ERP_FOR_EIRP
                if power.route is not None or final.route is not None or not local_gain:
                    continue
            options = [*gains(scope), *other_gains(scope)]
            yield from ((with_gain(power, gain), f"{way} gain {rank}") for rank, gain in enumerate(options))
            if RADIATED not in power.stage and not options and not has_eirp:
                yield with_gain(power, unity_gain()), f"{way} no gain"
            elif not local_gain and "conducted" not in final.tags and not has_eirp:
                yield power, f"{way} as it is"


def conducted_powers(scope: Scope) -> Iterator[tuple[Value, str]]:
    """For the rules that take conducted power, though labs often give them the EIRP."""
    finals = final_powers(scope)[:6]
    for index, final in enumerate(finals):
        for step, power in enumerate(with_pending_steps(scope, final)):
            yield power, f"{index}.{step}"
    for index, final in enumerate(finals):
        for gain in gains(scope)[:2]:
            other = (without_gain if RADIATED in final.stage else with_gain)(final, gain)
            yield other, f"{index} gain"
