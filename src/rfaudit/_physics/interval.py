"""A printed number is an interval. This module owns all rounding: no rule has a tolerance of its own."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from rfaudit._claims.quantity import Numeral
from rfaudit._claims.units import Unit

TOLERABLE_TYPO_CHANCE = 0.045
_FLOAT_NOISE = 1e-9
_SLIGHT_SHARE = 0.01
_PADDED_FROM_DIGITS = 3
_LEAST_SHARE_OF_LIMIT = 0.88
_WIDEST_TYPO_SOURCE = 6
"""In units of the last printed place."""


class Interval(NamedTuple):
    """Every value that honest arithmetic may have used, and the one that the raw inputs give."""

    low: float
    high: float
    best: float

    @property
    def is_defined(self) -> bool:
        return math.isfinite(self.low) and math.isfinite(self.high) and math.isfinite(self.best)

    def plus(self, other: Interval) -> Interval:
        return Interval(self.low + other.low, self.high + other.high, self.best + other.best)

    def minus(self, other: Interval) -> Interval:
        return Interval(self.low - other.high, self.high - other.low, self.best - other.best)

    def times(self, other: Interval) -> Interval:
        if self.low >= 0 and other.low >= 0:
            return Interval(self.low * other.low, self.high * other.high, self.best * other.best)
        return over_corners(lambda first, second: first * second, self, other)

    def over(self, other: Interval) -> Interval:
        if other.low <= 0 <= other.high:
            return UNDEFINED
        return self.times(Interval(1 / other.high, 1 / other.low, 1 / other.best))

    def hull(self, other: Interval) -> Interval:
        return Interval(min(self.low, other.low), max(self.high, other.high), self.best)

    def meets(self, other: Interval) -> bool:
        noise = _FLOAT_NOISE * min(abs(self.high), abs(other.high))
        return self.low <= other.high + noise and other.low <= self.high + noise

    def exceeds(self, other: Interval) -> bool:
        return self.low > other.high and not self.meets(other)

    def in_base(self, unit: Unit) -> Interval:
        return Interval(unit.to_base(self.low), unit.to_base(self.high), unit.to_base(self.best))

    def in_unit(self, unit: Unit) -> Interval:
        return Interval(unit.from_base(self.low), unit.from_base(self.high), unit.from_base(self.best))


UNDEFINED = Interval(math.nan, math.nan, math.nan)


def exact(value: float) -> Interval:
    return Interval(value, value, value)


ONE = exact(1)
PI = Interval(3.14, 3.142, math.pi)
IMPEDANCE = Interval(376.7, 377, 120 * math.pi)
DIPOLE_GAIN = Interval(10**0.214, 10**0.217, 10**0.215)
"""2.15 dB, which labs also write as 1.64, 2.14 dB or 2.17 dB."""
DIPOLE_SPREAD = Interval(10**-0.002, 10**0.002, 1)
THREE_DB_SPREAD = Interval(0.997, 1, 1)
"""Doubling is taken as 3 dB as well as 3.01 dB."""
FIELD_TO_POWER = Interval(10**-0.008, 10**0.008, 1)
"""The spread of 95.2, 95.3, 104.7 and 104.8 around the exact constant."""
TESLA_SPREAD = Interval(1.25 / 1.2566, 1.2566 / 1.25, 1)
"""1 A/m is taken as anything from 1.25 to 1.26 µT."""


def over_corners(function: Callable[..., float], *intervals: Interval) -> Interval:
    """The range of a function that is monotonic in each argument. Undefined where the function is."""
    try:
        corners = [function(*corner) for corner in product(*({each.low, each.high} for each in intervals))]
        return Interval(min(corners), max(corners), function(*(each.best for each in intervals)))
    except (ArithmeticError, ValueError):
        return UNDEFINED


def as_input(numeral: Numeral, unit: Unit, is_setting: bool) -> Interval:
    """A declared setting (20 cm, 8 dBm, 3 dBi, a numeric gain of 1) is exact. A measurement was rounded."""
    value = numeral.value
    if is_setting or ((value * 2).is_integer() and (unit.decibels or numeral.step >= 1)):
        return exact(unit.to_base(value))
    return Interval(value - numeral.step / 2, value + numeral.step / 2, value).in_base(unit)


def as_result(numeral: Numeral, unit: Unit, rounded_up: bool = False) -> Interval:
    """All that rounds or truncates to the printed figure, which may have been padded with zeros."""
    return _rounding_to(numeral.value, numeral.step, unit, rounded_up)


@lru_cache(maxsize=4096)
def _rounding_to(value: float, step: float, unit: Unit, rounded_up: bool) -> Interval:
    half = _unpadded_step(value, step, unit) / 2
    low = value - max(half, step if value < 0 or rounded_up else 0)
    high = value + max(half, step if value >= 0 else 0) * (1 - 1e-6)
    if value == 0:
        low = -step
    return Interval(low, high, value).in_base(unit)


def as_limit(numeral: Numeral, unit: Unit) -> Interval:
    """A limit may be rounded down freely, but "1" does not stand for 0.61."""
    printed = as_result(numeral, unit)
    return printed._replace(low=max(printed.low, printed.best * _LEAST_SHARE_OF_LIMIT))


def _unpadded_step(value: float, step: float, unit: Unit) -> float:
    """2.0000 may be 2.00 with zeros added, and 500 mW may be 501.2 to two digits."""
    digits = str(round(abs(value) / step))
    least = _PADDED_FROM_DIGITS - (step >= 1)
    while len(digits) > least and digits.endswith("0") and not (unit.decibels and step >= 0.01):
        digits, step = digits[:-1], step * 10
    return step


def with_unprinted_rounding(interval: Interval) -> Interval:
    """A lab may round a gain or a power to two decimals on the way, without printing it."""
    rounded = round(interval.best, 2)
    return interval.hull(exact(rounded)) if interval.best >= 0.1 else interval


def is_slight_miss(numeral: Numeral, unit: Unit, expected: Interval) -> bool:
    """Off by less than one per cent, or rounded the wrong way: careless, but no reviewer's concern."""
    stated = unit.to_base(numeral.value)
    near = Interval(stated - abs(stated) * _SLIGHT_SHARE, stated + abs(stated) * _SLIGHT_SHARE, stated)
    last_place = Interval(numeral.value - numeral.step, numeral.value + numeral.step, numeral.value)
    is_coarse = numeral.step > 0.1 if unit.decibels else abs(expected.best) < abs(stated) / 4
    return near.meets(expected) or (not is_coarse and _strictly_meets(last_place.in_base(unit), expected))


def _strictly_meets(first: Interval, second: Interval) -> bool:
    margin = (first.high - first.low) * 1e-3
    return first.low + margin < second.high and second.low < first.high - margin


def printed_like(value: float, numeral: Numeral) -> str:
    """A recomputed value at the precision of the printed one, with enough digits to tell them apart."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    magnitude = math.floor(math.log10(abs(value)))
    if "e" in numeral.text.string.lower() or not -8 < magnitude < 9:
        return f"{value:.{max(numeral.digits - 1, 2)}E}"
    printed_decimals = max(0, -round(math.log10(numeral.step)))
    text = f"{value:.{max(printed_decimals, 2 - magnitude)}f}"
    whole, _, decimals = text.partition(".")
    decimals = decimals[:printed_decimals] + decimals[printed_decimals:].rstrip("0")
    return f"{whole}.{decimals}" if decimals else whole


def chance_of_meeting(printed: Interval, found: Interval, tried: Iterable[float]) -> float:
    """How likely it was that one of the values tried would meet an arbitrary figure of this precision."""
    size = abs(found.best)
    if size == 0:
        return 1
    near = sum(size / 2 <= abs(value) <= size * 2 for value in tried)
    return near * (printed.high - printed.low + found.high - found.low) / (1.5 * size)


def chance_of_typo(numeral: Numeral, unit: Unit, expected: Interval) -> float | None:
    """If the figure is the expected one with a digit changed or two swapped, how likely that is by chance."""
    digits = str(round(abs(numeral.value) / numeral.step))
    ends = [abs(unit.from_base(end)) / numeral.step for end in expected]
    is_wide = abs(ends[1] - ends[0]) > _WIDEST_TYPO_SOURCE
    ends = ends[2:] if is_wide else ends
    rights = {str(whole(end)) for end in ends if math.isfinite(end) for whole in (round, int)}
    for right in sorted(rights):
        wrong = [index for index, pair in enumerate(zip(digits, right, strict=False)) if pair[0] != pair[1]]
        is_swap = len(wrong) == 2 and wrong[1] - wrong[0] == 1 and sorted(digits) == sorted(right)
        if len(right) == len(digits) and (len(wrong) == 1 or is_swap):
            return min(len(rights), 2) * 2 / 10.0 ** (max(len(digits.rstrip("0")), 1) - 1)
    return None


def looks_mistyped(numeral: Numeral, unit: Unit, expected: Interval) -> bool:
    chance = chance_of_typo(numeral, unit, expected)
    return chance is not None and chance <= TOLERABLE_TYPO_CHANCE


def is_exactly(numeral: Numeral, unit: Unit, expected: Interval) -> bool:
    """Equal to the hundredth, however coarsely it is printed."""
    return abs(unit.from_base(expected.best) - numeral.value) <= min(
        numeral.step, 0.01 if unit.decibels else 0.001 * abs(numeral.value)
    )
