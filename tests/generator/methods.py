"""The methods of evaluation. Each works one channel, and says which devices it suits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from generator import limits
from generator.device import Device, Scope
from generator.figures import Calculation, Figure
from generator.limits import sphere_cm2
from generator.power import Transmitter


@dataclass(frozen=True)
class Outcome:
    """The greatest of `values` is held against `limit`."""

    values: tuple[Figure, ...]
    limit: Figure


@dataclass(frozen=True)
class Method:
    name: str
    evaluate: Callable[[Transmitter], Outcome]
    scope: Scope


def fcc_mpe(radio: Transmitter) -> Outcome:
    calculation, style = radio.calculation, radio.style
    frequency, distance = radio.frequency(), radio.distance("cm", "cm", "cm", "m", "mm")
    eirp = radio.eirp(style.unit("power", "mW", "mW", "mW", "W"), optional=True)
    unit = style.unit("density", "mW/cm²", "mW/cm²", "mW/cm²", "W/m²")
    density = _density(calculation, unit, eirp, distance)
    limit = calculation.limit("density_limit", unit, limits.fcc_density, frequency)
    if style.dice.chance("safe distance", 0.25):
        safe = calculation.derive(
            "safe_distance",
            distance.unit,
            lambda power, allowed: math.sqrt(power / (4 * math.pi * allowed)),
            eirp,
            limit,
            working="√({} / (4 × π × {}))",
        )
        calculation.require(distance.value, safe)
    return Outcome((density,), limit)


def exclusion_value(radio: Transmitter, threshold: float) -> Outcome:
    frequency, distance = radio.frequency("GHz", "MHz"), radio.distance("mm")
    value = radio.calculation.derive(
        "exclusion",
        "",
        lambda p, d, f: p / (d * 10) * math.sqrt(f / 1000),
        radio.conducted("mW"),
        distance,
        frequency,
        working="({} / {}) × √{}",
    )
    return Outcome((value,), radio.calculation.given("exclusion_limit", threshold, "", f"{threshold:.1f}"))


def exclusion_power(radio: Transmitter) -> Outcome:
    place = radio.frequency(), radio.distance("mm")
    power = radio.conducted("mW")
    return Outcome((power,), radio.calculation.limit("exclusion_power", "mW", limits.exclusion_power, *place))


def sar_based_exemption(radio: Transmitter) -> Outcome:
    place = radio.frequency(), radio.distance("cm", "cm", "mm")
    powers = radio.conducted("mW"), radio.erp("mW")
    return Outcome(powers, radio.calculation.limit("pth", "mW", limits.sar_based_threshold, *place))


def erp_exemption(radio: Transmitter) -> Outcome:
    place = radio.frequency(), radio.distance("m", "cm")
    unit = radio.style.unit("power", "W", "mW")
    return Outcome(
        (radio.erp(unit),), radio.calculation.limit("erp_limit", unit, limits.erp_threshold, *place)
    )


def ised_sar_exemption(radio: Transmitter) -> Outcome:
    place = radio.frequency(), radio.distance("mm")
    powers = radio.conducted("mW"), radio.eirp("mW")
    return Outcome(powers, radio.calculation.limit("exemption", "mW", limits.ised_sar_exemption, *place))


def ised_eirp_exemption(radio: Transmitter) -> Outcome:
    frequency, _ = radio.frequency(), radio.distance("cm")
    unit = radio.style.unit("power", "W", "W", "mW")
    eirp = radio.eirp(unit)
    return Outcome((eirp,), radio.calculation.limit("exemption", unit, limits.ised_eirp_exemption, frequency))


def ised_reference_level(radio: Transmitter) -> Outcome:
    frequency, distance = radio.frequency(), radio.distance("m", "cm")
    eirp = radio.eirp(radio.style.unit("power", "W", "mW"), optional=True)
    density = _density(radio.calculation, "W/m²", eirp, distance)
    return Outcome(
        (density,), radio.calculation.limit("density_limit", "W/m²", limits.ised_density, frequency)
    )


def en_62311(radio: Transmitter) -> Outcome:
    frequency, distance = radio.frequency(), radio.distance("m", "m", "cm")
    field = radio.calculation.derive(
        "field",
        "V/m",
        lambda eirp, d: math.sqrt(30 * eirp / 1000) / (d / 100),
        radio.eirp(radio.style.unit("power", "W", "mW"), optional=True),
        distance,
        working="√(30 × {}) / {}",
    )
    return Outcome((field,), radio.calculation.limit("field_limit", "V/m", limits.eu_field, frequency))


def en_62479(radio: Transmitter) -> Outcome:
    radio.frequency()
    return Outcome((radio.eirp("mW"),), radio.calculation.given("low_power_limit", limits.EN_62479_MW, "mW"))


def _density(calculation: Calculation, unit: str, eirp: Figure, distance: Figure) -> Figure:
    return calculation.derive(
        "density", unit, lambda p, d: p / sphere_cm2(d), eirp, distance, working="{} / (4 × π × {}²)"
    )


def _ratio(calculation: Calculation, outcome: Outcome, unit: str) -> Figure:
    greatest = max(outcome.values, key=lambda figure: figure.value)
    if greatest.role == "field":
        return calculation.derive(
            "field_ratio",
            unit,
            lambda e, limit: (e / limit) ** 2,
            greatest,
            outcome.limit,
            working="({} / {})²",
        )
    return calculation.derive(
        "ratio", unit, lambda v, limit: v / limit, greatest, outcome.limit, working="{} / {}"
    )


def evaluate(method: Method, device: Device, calculation: Calculation) -> None:
    """Work every channel. With simultaneous transmission, a last evaluation holds the sum of their ratios."""
    style = calculation.style
    shows_ratio = device.simultaneous or (method.scope.sums_ratios and style.dice.chance("ratio", 0.25))
    ratio_unit = "" if device.simultaneous else style.unit("ratio", "", "%")
    ratios = []
    for channel in device.channels:
        calculation.begin(channel.radio)
        outcome = method.evaluate(Transmitter(calculation, device, channel))
        calculation.require(outcome.limit.printed, *outcome.values)
        if shows_ratio:
            ratios.append(_ratio(calculation, outcome, ratio_unit))
    if device.simultaneous:
        calculation.begin(" + ".join(device.radios))
        working = " + ".join("{}" for _ in ratios)
        calculation.require(
            1, calculation.derive("sum", "", lambda *terms: sum(terms), *ratios, working=working)
        )
    calculation.require(1, *ratios)


MOBILE = (20, 20, 20, 25, 30, 50)
PORTABLE = (0.5, 0.5, 0.5, 1, 1.5, 2.5)
_radiated = partial(Scope, sums_ratios=True, radiated_only=True)
_conducted = partial(Scope, "fcc", ceiling_mw=limits.exclusion_power, conducted_only=True, worst_channel=-1)

FCC_MPE = Method(
    "fcc-mpe", fcc_mpe, _radiated("fcc", MOBILE, lambda f, d: limits.fcc_density(f) * sphere_cm2(d))
)
KDB_1_G = Method("kdb-1g", partial(exclusion_value, threshold=3.0), _conducted(PORTABLE))
# The commonest methods in filings are listed more than once.
METHODS = (
    *(FCC_MPE,) * 4,
    *(KDB_1_G,) * 2,
    Method("kdb-10g", partial(exclusion_value, threshold=7.5), _conducted(PORTABLE)),
    Method("kdb-power", exclusion_power, _conducted((0.5, 1, 2, 6, 10))),
    Method(
        "fcc-pth",
        sar_based_exemption,
        Scope("fcc", (0.5, 0.5, 1, 2.5, 20), limits.sar_based_threshold, sums_ratios=True, worst_channel=-1),
    ),
    Method("fcc-erp", erp_exemption, _radiated("fcc", MOBILE, limits.erp_threshold)),
    Method(
        "ised-sar", ised_sar_exemption, Scope("ised", PORTABLE, limits.ised_sar_exemption, worst_channel=-1)
    ),
    Method(
        "ised-eirp",
        ised_eirp_exemption,
        Scope("ised", (21, 25, 30), lambda f, _: limits.ised_eirp_exemption(f), radiated_only=True),
    ),
    Method(
        "ised-level",
        ised_reference_level,
        _radiated("ised", (25, 30, 50), lambda f, d: limits.ised_density(f) * sphere_cm2(d)),
    ),
    Method("en-62311", en_62311, _radiated("eu", MOBILE, lambda f, d: (limits.eu_field(f) * d) ** 2 / 300)),
    Method("en-62479", en_62479, Scope("eu", (0.5,), lambda *_: limits.EN_62479_MW, radiated_only=True)),
)
