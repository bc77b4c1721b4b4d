"""General-public limits from 400 MHz to 6 GHz. Frequencies in MHz, distances in cm, powers in mW."""

import math
from itertools import pairwise

EN_62479_MW = 20.0
# RSS-102 Issue 5, Table 1, at 5, 10, 15, 20 and 25 mm.
RSS_102_TABLE_MW = {
    450: (52, 70, 88, 106, 123),
    835: (17, 30, 42, 55, 67),
    1900: (7, 10, 18, 34, 60),
    2450: (4, 7, 15, 30, 52),
    3500: (2, 6, 16, 32, 55),
    5800: (1, 6, 15, 27, 41),
}


def sphere_cm2(distance: float) -> float:
    return 4 * math.pi * distance**2


def fcc_density(frequency: float) -> float:
    """47 CFR 1.1310, in mW/cm²."""
    return min(frequency / 1500, 1.0)


def exclusion_power(frequency: float, distance: float, threshold: float = 3.0) -> float:
    """KDB 447498 D01 v06, 4.3.1 a) and b)."""
    millimetres = distance * 10
    near = threshold * min(millimetres, 50) / math.sqrt(frequency / 1000)
    return near + max(millimetres - 50, 0) * min(frequency / 150, 10)


def sar_based_threshold(frequency: float, distance: float) -> float:
    """47 CFR 1.1307(b)(3)(i)(B)."""
    gigahertz = frequency / 1000
    at_20_cm = min(2040 * gigahertz, 3060)
    exponent = -math.log10(60 / (at_20_cm * math.sqrt(gigahertz)))
    return at_20_cm * math.pow(min(distance / 20, 1), exponent)


def erp_threshold(frequency: float, distance: float) -> float:
    """47 CFR 1.1307(b)(3)(i)(C)."""
    return 1000 * min(0.0128 * frequency, 19.2) * (distance / 100) ** 2


def ised_sar_exemption(frequency: float, distance: float) -> float:
    """RSS-102 Issue 5, 2.5.1, interpolated in frequency."""
    column = round(distance * 2) - 1
    low, high = next(pair for pair in pairwise(RSS_102_TABLE_MW) if pair[0] <= frequency <= pair[1])
    start, end = RSS_102_TABLE_MW[low][column], RSS_102_TABLE_MW[high][column]
    return start + (end - start) * (frequency - low) / (high - low)


def ised_eirp_exemption(frequency: float) -> float:
    """RSS-102, beyond 20 cm."""
    return 13.1 * math.pow(frequency, 0.6834)


def ised_density(frequency: float) -> float:
    """RSS-102 reference level, in mW/cm²."""
    return 0.002619 * math.pow(frequency, 0.6834)


def eu_field(frequency: float) -> float:
    """1999/519/EC, in V/m."""
    return 1.375 * math.sqrt(frequency) if frequency < 2000 else 61.0
