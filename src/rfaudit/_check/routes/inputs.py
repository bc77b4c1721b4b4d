"""Routes to the lesser inputs: duty cycle, frequency, field strength and lengths."""

import math
from collections.abc import Iterator
from itertools import permutations

from rfaudit._check.interval import Interval, exact, looks_mistyped, over_corners
from rfaudit._check.routes import stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    RESTATED,
    Route,
    Standing,
    constant,
    derive,
    firm_if,
    quotient,
    same,
)
from rfaudit._claims.quantity import Reading, Role
from rfaudit._rulebook import fcc

_SPEED_OF_LIGHT = Interval(299_792.458, 300_000, 299_792.458)


def duty_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.DUTY, earlier_only=True)[:1]:
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-duty", CONVERSION, Standing.FIRM)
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
        # Anything further off is the next of a list.
        is_mistyped = looks_mistyped(scope.quantity.numeral, reading.unit, twin.mended)
        yield Route(
            same(twin), "wrong-conversion", CONVERSION, firm_if(is_mistyped and "given" in scope.tags)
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
        yield Route(same(twin), "wrong-conversion", CONVERSION)


def emission_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    for twin in scope.own(Role.EMISSION, earlier_only=True)[:1]:
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-conversion", CONVERSION, Standing.FIRM)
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
                    same(twin), "wrong-conversion", CONVERSION, firm_if(is_imperial), is_certain=False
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
    """A SAR scaling factor is the tune-up maximum over the measured power, or undoes a duty cycle."""
    if "scaling" not in scope.tags:
        return
    if "duty" in scope.tags:
        for duty in scope.own(Role.DUTY, earlier_only=True)[:1]:
            yield Route(quotient(constant(1, "1"), duty), "wrong-sar", "duty scaling")
        return
    powers = scope.own(Role.POWER)
    tuned = [power for power in powers if stages.TOLERANCED in power.stage]
    measured = [power for power in powers if power not in tuned]
    if tuned and measured:
        yield Route(quotient(tuned[0], measured[0]), "wrong-sar", "scaling", Standing.FIRM)
