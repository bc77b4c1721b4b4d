"""Duty cycles, from timings and time slots, and the scaling factors of a SAR table."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.interval import ONE, Interval, exact
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, constant, derive, product, quotient, squared

_SLOTS = patterns.compiled(
    r"(?i)(?<![\d.])([1-4])[ -]?(?:(?:of 8|tx|up|ul|uplink|time)[ -]?)*(?:slot|ts\b|tx\b|up\b)"
    r"|(?:slots?|ts):? ?([1-4])\b"
)
_GSM = patterns.compiled(r"(?i)gsm|gprs|edge|pcs|dcs|slot")


def slot_duties(scope: Scope) -> list[Term]:
    """GSM sends in some of a frame's 8 slots, which labs also count as 8.3. Other radios say in how many."""
    words = f"{scope.quantity.label} {scope.record.subject.name}"
    if not _GSM.search(words):
        counts = scope.conditions.counts("slots_of_frame")
        used_of_frame = zip(counts[::2], counts[1::2], strict=True)
        return [
            constant(exact(used / frame), f"{used}/{frame}", cost=1)
            for used, frame in used_of_frame
            if 0 < used < frame
        ]
    match = _SLOTS.search(words)
    counts = [int(match[1] or match[2])] if match else [1, 2, 3, 4]
    return [
        constant(Interval(count / 8.3, count / 8 * 1.008, count / 8), f"{count}/8", cost=0 if match else 1)
        for count in counts
    ]


def duty_cycles(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    own = scope.before(Role.DUTY)
    for rank, duty in enumerate(own or scope.elsewhere(Role.DUTY)[:4]):
        is_converted = duty.reading is not None and duty.reading.unit != reading.unit
        for term in _either_sign(duty, reading):
            yield Derivation(
                term.at_cost(rank > 0), CONVERSION, "wrong-duty", is_converted and duty.reach <= Reach.JOINED
            )
        if reading.unit.decibels and is_converted:
            slip = "The factor was worked as 20·log, which is for field strength; for power it is 10·log"
            yield Derivation(squared(duty), CONVERSION, "wrong-duty", slip=slip)
    times = scope.before(Role.TIME) or scope.elsewhere(Role.TIME)[:4]
    if len(times) == 2:
        times = [replace(each, reach=min(each.reach, Reach.JOINED)) for each in times]
    for on, period in permutations(times[:4], 2):
        is_named = (
            len(times) == 2
            and "on_time" in on.tags
            and not scope.conditions.mentions("burst_count")
            and not _is_for_other_duty(scope, on, period)
        )
        if "off_time" in period.tags:
            cycle = derive("({0} + {1})", Interval.plus, on, period)
            yield Derivation(quotient(on, cycle), "on-time over cycle", "wrong-duty", is_named)
            yield Derivation(
                quotient(period, cycle),
                "on-time over cycle",
                "wrong-duty",
                slip="This is the share of the time that it is off",
            )
        elif on.value.best < period.value.best and "off_time" not in on.tags:
            for term in _either_sign(quotient(on, period), reading):
                yield Derivation(term, "on-time over period", "wrong-duty", is_named)
    if len(times) == 2 and (bursts := scope.conditions.count("burst_count")):
        on, period = sorted(times, key=lambda each: each.value.best)
        term = quotient(product(on, constant(bursts, str(bursts))), period)
        yield Derivation(term, "bursts over period", "wrong-duty", scope.quantity.value not in (1, 100))
    for count in scope.before(Role.NUMBER)[:2]:
        for on, period in permutations(times[:3], 2):
            yield Derivation(quotient(product(on, count), period), "bursts over period", "wrong-duty")
    for duty in slot_duties(scope):
        for term in _either_sign(duty, reading):
            yield Derivation(
                term, "time slots", "wrong-duty", is_required=reading.unit.to_base(scope.quantity.value) != 1
            )


def _is_for_other_duty(scope: Scope, on: Term, period: Term) -> bool:
    """Timings from elsewhere may be another radio's."""
    others = (
        scope.sheet.term(each)
        for each in scope.sheet.with_role(Role.DUTY)
        if each not in scope.record.quantities
    )
    is_continuous = scope.quantity.reading.unit.to_base(scope.quantity.value) == 1
    return is_continuous or any(each.value.meets(on.value.over(period.value)) for each in others)


def _either_sign(duty: Term, reading: Reading) -> Iterator[Term]:
    yield duty
    if reading.unit.decibels or not reading.unit.name:
        yield derive("1 / {0}", ONE.over, duty)


def factors(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    powers, duties = scope.before(Role.POWER), scope.before(Role.DUTY)
    if duties:
        is_named = "duty" in scope.tags and "scaling" in scope.tags
        yield Derivation(derive("1 / {0}", ONE.over, duties[0]), "duty scaling", "wrong-sar")
        for other in scope.elsewhere(Role.DUTY)[:6] if is_named and duties[0].value.best < 1 else ():
            yield Derivation(quotient(other, duties[0]), "duty scaling", "wrong-sar")
        yield Derivation(duties[0], CONVERSION, "wrong-duty")
    for duty in slot_duties(scope) if reading.unit.decibels else ():
        yield from (Derivation(term, "time slots", "wrong-duty") for term in _either_sign(duty, reading))
    if len(powers) > 1 and (scope.sheet.measures_sar or "scaling" in scope.tags):
        is_named = "scaling" in scope.tags and "duty" not in scope.tags and "toleranced" in powers[0].steps
        yield Derivation(quotient(powers[0], powers[1]), "tune-up scaling", "wrong-sar", is_named)
        yield Derivation(quotient(powers[1], powers[0]), "tune-up scaling", "wrong-sar")
