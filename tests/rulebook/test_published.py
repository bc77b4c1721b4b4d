"""The formulas and tables against figures that others have printed."""

import csv
from pathlib import Path

import pytest

from rfaudit._rulebook import fcc, ised, kdb447498
from rfaudit._rulebook.levels import reference_levels

RULES = {
    "pth": fcc.sar_based_threshold,
    "kdb-power": lambda mhz, mm: kdb447498.threshold_power(mhz, mm, extremity=False)[0],
    "ised-5": lambda mhz, mm: ised.sar_exemption(5, mhz, mm),
    "ised-6": lambda mhz, mm: ised.sar_exemption(6, mhz, mm),
    "ised-eirp": lambda mhz, _: ised.eirp_exemption(mhz),
    "fcc-density": lambda mhz, _: reference_levels("fcc", "general", "S", mhz)[0],
    "ised-density": lambda mhz, _: reference_levels("ised", "general", "S", mhz)[0],
}
BASE_UNITS = {"mW": (1, "mW"), "W": (1000, "mW"), "W/m2": (1, "W/m²"), "mW/cm2": (10, "W/m²")}


def published():
    text = Path(__file__).with_name("published.csv").read_text(encoding="utf-8")
    for row in csv.DictReader(text.splitlines()):
        for mm, printed in zip(row["mm"].split(), row["printed"].split(), strict=True):
            yield row["rule"], float(row["mhz"]), None if mm == "-" else float(mm), printed, row["unit"]


@pytest.mark.parametrize(("rule", "mhz", "mm", "printed", "unit"), list(published()))
def test_agrees_to_the_printed_digit(rule, mhz, mm, printed, unit):
    limit = RULES[rule](mhz, mm)
    scale, base_unit = BASE_UNITS[unit]
    decimals = len(printed.partition(".")[2])
    assert f"{limit.value / scale:.{decimals}f}" == printed
    assert limit.unit == base_unit
    assert limit.confirmed
