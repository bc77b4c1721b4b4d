"""Distances and frequencies as a user types them. The unit is required: a guess could be wrong tenfold."""

import math
import re
from collections.abc import Mapping

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_MEGAHERTZ = {"Hz": 1e-6, "kHz": 1e-3, "MHz": 1.0, "GHz": 1000.0}
_MEASURE = re.compile(r"(?P<number>\d+\.?\d*|\.\d+)\s*(?P<unit>[a-z]+)")
# Enough to keep every typed digit, while 1.34 GHz stays exactly on a table's edge.
_SIGNIFICANT_DIGITS = 12


def distance_in_mm(text: str) -> float:
    return _convert(text, _MILLIMETRES, "a distance such as 20cm")


def frequency_in_mhz(text: str) -> float:
    value = _convert(text, _MEGAHERTZ, "a frequency such as 2480MHz")
    if value == 0:
        raise ValueError("a frequency must be above zero")
    return value


def _convert(text: str, factors: Mapping[str, float], expected: str) -> float:
    match = _MEASURE.fullmatch(text.strip().lower())
    by_unit = {unit.lower(): factor for unit, factor in factors.items()}
    if match and match["unit"] in by_unit:
        value = float(match["number"]) * by_unit[match["unit"]]
        if math.isfinite(value):
            return float(f"{value:.{_SIGNIFICANT_DIGITS}g}")
    raise ValueError(f"{text!r} is not {expected}; give a number and one of {', '.join(factors)}")
