"""Routes to the figures that feed a power: gain, duty cycle, field strength and lengths."""

import math
from collections.abc import Iterator
from itertools import permutations, product

from rfaudit._check.identity import SAME_BAND
from rfaudit._check.interval import DIPOLE_SPREAD, Interval, exact, over_corners
from rfaudit._check.routes import stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, constant, derive, firm_if, quotient, same
from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import PLAIN
from rfaudit._rulebook import fcc

_SPEED_OF_LIGHT = Interval(299_792.458, 300_000, 299_792.458)
_DIRECTIONAL = "KDB 662911 D01"


def gain_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    # A numeric gain is worked from the one in decibels, whichever is printed first.
    numeric = reading.unit is PLAIN
    if reading.guessed:
        yield from _declared_gains(scope, reading)
        return
    others = [
        q
        for q in scope.neighbours(earlier_only=not numeric)
        if not q.is_operand and (not numeric or q.reading.unit.decibels)
    ]
    own = [gain for gain in scope.values_of(others, Role.GAIN) if gain.quantity and gain.reading]
    twins = [gain for gain in own if gain.reading and gain.reading.unit not in (reading.unit, PLAIN)]
    twins.sort(
        key=lambda gain: (
            gain.quantity is not quantity.twin,
            ("directional" in gain.tags) != ("directional" in scope.tags),
        )
    )
    is_clear = len([r for r in quantity.readings if not r.guessed]) == 1
    for index, twin in enumerate(twins):
        is_same_kind = "directional" in twin.tags or "directional" not in scope.tags
        value = (
            derive("{0}", DIPOLE_SPREAD.times, twin)
            if "dBd" in (reading.unit.name, twin.reading and twin.reading.unit.name)
            else same(twin)
        )
        yield Route(
            value,
            "wrong-conversion",
            "conversion",
            firm_if(index == 0 and is_same_kind and (is_clear or "numeric" in scope.tags)),
        )
    yield from _directional(
        scope, [gain for gain in own if "directional" not in gain.tags and gain.reading == reading]
    )
    if "port" not in scope.tags:
        yield from (Route(same(gain), "gain-differs", RESTATED) for gain in own if gain not in twins)
    for gain, loss in (
        product(own[:3], scope.own(Role.LOSS, earlier_only=True)[:1]) if "loss" in scope.tags else ()
    ):
        yield Route(
            stages.with_loss(gain, loss), "wrong-gain", "net of loss", firm_if(gain.reading == reading)
        )
    if not twins:
        yield from _declared_gains(scope, reading)


def _directional(scope: Scope, antennas: list[Value]) -> Iterator[Route]:
    if not antennas or not scope.tags & {"directional", "sum"}:
        return
    listed = ", ".join(f"{{{index}}}" for index in range(len(antennas)))
    formulas = {
        "correlated": lambda *gains: sum(map(math.sqrt, gains)) ** 2 / len(gains),
        "uncorrelated": lambda *gains: sum(gains) / len(gains),
        "highest": lambda *gains: max(gains),
        "summed": lambda *gains: sum(gains),
        "array": lambda *gains: max(gains) * len(gains),
        "two-stream array": lambda *gains: max(gains) * len(gains) / 2,
    }
    for name, formula in formulas.items() if 1 < len(antennas) <= 8 else ():
        value = derive(
            f"{name} gain of {listed}",
            lambda *gains, of=formula: over_corners(of, *gains).times(Interval(0.997, 1, 1)),
            *antennas[::-1],
        )
        yield Route(
            value,
            "wrong-gain",
            name,
            firm_if(name == "correlated" and scope.in_table),
            citation=_DIRECTIONAL,
            is_certain=False,
        )
    for count in (2, 3, 4, 8):
        value = derive(
            f"{{0}} + 10·log {count}",
            lambda gain, by=Interval(count * 0.997, count, count): gain.times(by),
            antennas[0],
        )
        yield Route(value, "wrong-gain", f"{count} antennas")


def _declared_gains(scope: Scope, reading: Reading) -> Iterator[Route]:
    """The gain of an evaluation against those that the report declares for that transmitter."""
    numeric = reading.unit is PLAIN
    joined = [
        (score, gain)
        for score, other in scope.joined(Role.GAIN, earlier_only=not numeric or reading.guessed)
        if other.order < scope.quantity.order or other.reading.unit.decibels
        for gain in scope.values_of([other], Role.GAIN)
    ]
    declared = [
        (score, gain)
        for score, gain in joined
        if (gain.quantity and not _is_used(Scope(scope.ledger, gain.quantity))) or numeric
    ]
    if declared and _is_used(scope) and not reading.guessed:
        score, source = declared[0]
        source = max((gain for other, gain in declared if other == score), key=lambda gain: gain.mended.best)
        is_only = score >= 0 and len({round(gain.mended.best, 2) for _, gain in declared}) == 1
        is_like = "directional" not in scope.tags or "directional" in source.tags
        if (score >= SAME_BAND or is_only) and is_like:
            converts = source.reading is not None and source.reading.unit != reading.unit
            rule = "wrong-conversion" if converts else "gain-differs"
            yield Route(
                same(source), rule, "conversion" if converts else RESTATED, Standing.FIRM, is_certain=False
            )
    closest = joined[0][0] if joined else 0
    for score, gain in joined:
        if (score < 0 and closest >= SAME_BAND) or (
            reading.guessed and gain.reading and not gain.reading.unit.decibels
        ):
            continue
        converts = gain.reading is not None and gain.reading.unit != reading.unit
        yield Route(same(gain), "gain-differs", "conversion" if converts else RESTATED)
    if joined and not reading.guessed:
        yield from _adjusted_gains(scope, [gain for _, gain in joined[:4]])


def _adjusted_gains(scope: Scope, declared: list[Value]) -> Iterator[Route]:
    for gain in declared:
        if gain.mended.best < 1:
            yield Route(derive("0 dBi in place of {0}", lambda _: exact(1), gain), "gain-differs", "unity")
        for loss in scope.inputs(Role.LOSS)[:2]:
            yield Route(stages.with_loss(gain, loss), "gain-differs", "net of loss")
        for count in (2, 3, 4) if scope.conditions.mentions("multi_antenna") else ():
            by = Interval(count * 0.997, count, count)
            yield Route(
                derive(f"{{0}} + 10·log {count}", lambda one, by=by: one.times(by), gain),
                "gain-differs",
                "array",
            )


def _is_used(scope: Scope) -> bool:
    """Whether the gain stands in an evaluation rather than in a description of the device."""
    roles = {other.reading.role for other in scope.neighbours() if not other.quotes_rule}
    is_row = scope.in_table and Role.POWER in roles
    is_listed = not scope.in_table and bool(scope.quantity.subject.words) and Role.GAIN in roles
    return is_row or (
        not is_listed and Role.POWER in roles and bool(roles & {Role.DENSITY, Role.E_FIELD, Role.EXCLUSION})
    )


def duty_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.DUTY, earlier_only=True)[:1]:
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-duty", "conversion", Standing.FIRM)
    times = scope.own(Role.TIME)[:5] or scope.elsewhere(Role.TIME)[:4]
    for on, period in permutations(times, 2):
        if on.mended.best < period.mended.best:
            is_firm = len(times) == 2 and on.quantity in scope.record.quantities
            yield Route(quotient(on, period), "wrong-duty", "timing", firm_if(is_firm))
    slots = stages.slot_duties(scope)
    yield from (
        Route(
            duty,
            "wrong-duty",
            "slots",
            firm_if(len(slots) == 1 and "gsm" in scope.identity.subject.families),
            is_certain=False,
        )
        for duty in slots
    )
    yield from restated_input(scope, reading)


def frequency_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.values_of(filter(None, [scope.quantity.twin]), Role.FREQUENCY):
        yield Route(
            same(twin),
            "wrong-conversion",
            "conversion",
            firm_if(scope.quantity.numeral.digits > 2 and "given" in scope.tags),
        )
    edges = scope.own(Role.FREQUENCY, earlier_only=True) if "centre" in scope.tags else []
    if len(edges) == 2:
        yield Route(
            derive("({0} + {1}) / 2", lambda high, low: high.plus(low).over(exact(2)), *edges),
            "wrong-equation",
            "centre",
        )


def time_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.values_of(filter(None, [scope.quantity.twin]), Role.TIME):
        yield Route(same(twin), "wrong-conversion", "conversion")


def emission_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.EMISSION, earlier_only=True)[:1]:
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-conversion", "conversion", Standing.FIRM)
        for tolerance in scope.own(Role.TOLERANCE, earlier_only=True)[:1]:
            value = derive(
                "{0} + {1}",
                lambda field, factor: field.times(over_corners(math.sqrt, factor)),
                twin,
                tolerance,
            )
            yield Route(
                value,
                "wrong-tune-up",
                "tolerance",
                firm_if(
                    bool(scope.tags & {"tolerance", "tune_up"})
                    or ("maximum" in scope.tags and twin.tags & {"target", "tune_up"})
                ),
            )
        for duty in scope.inputs(Role.DUTY)[:1]:
            yield Route(derive("{0} × {1}", Interval.times, twin, duty), "wrong-duty", "duty")
    yield from restated_input(scope, reading)


def restated_input(scope: Scope, reading: Reading) -> Iterator[Route]:
    if scope.quantity.quotes_rule or reading != scope.quantity.reading:
        return
    for other in scope.neighbours(earlier_only=True)[:2]:
        for twin in (
            scope.ledger.values(other)[:1]
            if other.reading.unit.dimension == reading.unit.dimension != "none"
            else ()
        ):
            if other.reading.unit != reading.unit:
                is_imperial = other is scope.quantity.twin and reading.unit.name in ("in", "ft")
                yield Route(
                    same(twin), "wrong-conversion", "conversion", firm_if(is_imperial), is_certain=False
                )
    for _, other in scope.joined(reading.role, earlier_only=True)[:12]:
        if not other.quotes_rule and other.reading.unit.to_base(other.value) == reading.unit.to_base(
            scope.quantity.value
        ):
            yield from (
                Route(same(value), "misquoted-figure", RESTATED)
                for value in scope.values_of([other], reading.role)
            )


def wavelength_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for index, frequency in enumerate(scope.frequencies()):
        wavelength = derive("c / {0}", _SPEED_OF_LIGHT.over, frequency)
        is_beside = (
            frequency.quantity is not None and abs(frequency.quantity.order - scope.quantity.order) == 1
        )
        standing = firm_if(index == 0 and (scope.in_table or is_beside))
        if reading.role is Role.ROOT_FREQUENCY:
            root = derive("√({0})", lambda mhz: over_corners(lambda f: math.sqrt(f / 1000), mhz), frequency)
            yield Route(root, "wrong-equation", "root", standing)
        elif reading.role is Role.WAVELENGTH:
            yield Route(wavelength, "wrong-distance", "wavelength", standing)
        elif reading.role is Role.NEAR_FIELD:
            edge = derive(
                "λ/2π at {0}",
                lambda mhz: over_corners(fcc.near_field_edge_mm, mhz).times(Interval(0.999, 1.002, 1)),
                frequency,
            )
            yield Route(edge, "wrong-distance", "near field", standing)
        else:
            for size in scope.inputs(Role.SIZE)[:3]:
                far = derive(
                    "2 × ({0})² / ({1})", lambda d, w: d.times(d).times(exact(2)).over(w), size, wavelength
                )
                yield Route(far, "wrong-distance", "far field")


def exponent_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for index, frequency in enumerate(scope.frequencies()):
        value = derive(
            "−log(60 / (ERP20·√f)) at {0}", lambda mhz: over_corners(_pth_exponent, mhz), frequency
        )
        yield Route(
            value, "wrong-limit", "exponent", firm_if(index == 0 and scope.conditions.mentions("sar_based"))
        )


def _pth_exponent(frequency_mhz: float) -> float:
    return fcc.pth_exponent(frequency_mhz) or math.nan


def factor_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    """A SAR scaling factor is the tune-up maximum over the measured power."""
    powers = scope.own(Role.POWER)
    tuned = [power for power in powers if stages.TOLERANCED in power.stage]
    measured = [power for power in powers if power not in tuned]
    if {"scaling", "duty"} <= scope.tags:
        for duty in scope.own(Role.DUTY, earlier_only=True)[:1]:
            yield Route(quotient(constant(1, "1"), duty), "wrong-sar", "duty scaling")
    elif "scaling" in scope.tags and tuned and measured:
        yield Route(quotient(tuned[0], measured[0]), "wrong-sar", "scaling", Standing.FIRM)
