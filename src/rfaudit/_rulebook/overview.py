"""Every limit and threshold that applies at one frequency and distance, for `rfaudit limits`."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from rfaudit._assumptions import Tier
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.clauses import MW_PER_W, within
from rfaudit._rulebook.levels import W_PER_M2, Quantity, TableId, level_table, reference_levels
from rfaudit._rulebook.limit import Limit

_REGIMES: dict[TableId, str] = {
    "fcc": "FCC",
    "ised": "ISED",
    "eu": "EU",
    "icnirp-2020": "ICNIRP 2020, ARPANSA",
    "icnirp-2020-local": "ICNIRP 2020, ARPANSA (local)",
    "arpansa-rps3": "ARPANSA RPS 3",
}
_QUANTITIES: dict[Quantity, str] = {
    "S": "Power density",
    "E": "Electric field",
    "H": "Magnetic field",
    "B": "Magnetic flux density",
}
_BASE_UNITS_PER = {"W": MW_PER_W, "mW/cm²": W_PER_M2["mW/cm²"]}
_MASSES = {False: "1 g", True: "10 g extremity"}
_PARTS = {False: "head and trunk", True: "limbs"}
_TIERS: tuple[Tier, ...] = get_args(Tier)

# What it is, the limit if there is one, and the unit that engineers print it in.
_Entries = Iterator[tuple[str, Limit | None, str]]


@dataclass(frozen=True, slots=True)
class ApplicableLimit:
    regime: str
    what: str
    value: float
    """In `unit`, the one that engineers customarily print."""
    unit: str
    citation: str
    confirmed: bool
    working: str


def limits_at(frequency_mhz: float, distance_mm: float | None) -> list[ApplicableLimit]:
    """Grouped by regime. Without a distance, the thresholds that are worked from one are left out."""
    exemptions = {"fcc": _fcc, "ised": _ised, "eu": _eu}
    found = []
    for table, regime in _REGIMES.items():
        entries = list(_levels(table, frequency_mhz))
        if table in exemptions:
            entries += exemptions[table](frequency_mhz, distance_mm)
        for what, limit, unit in entries:
            if limit:
                value = limit.value / _BASE_UNITS_PER.get(unit, 1.0)
                found.append(
                    ApplicableLimit(regime, what, value, unit, limit.citation, limit.confirmed, limit.working)
                )
    return found


def _levels(table: TableId, frequency_mhz: float) -> _Entries:
    for tier in _TIERS:
        for quantity, name in _QUANTITIES.items():
            levels = reference_levels(table, tier, quantity, frequency_mhz)
            # The two rows at a band edge often agree.
            for level in {f"{level.value:g}": level for level in levels}.values():
                unit = level_table(table, tier).density_unit if quantity == "S" else level.unit
                yield f"{name}, {tier}", level, unit


def _sar_governs(frequency_mhz: float, distance_mm: float | None) -> bool:
    portable = fcc.rules().portable
    return within(frequency_mhz, portable.sar_mhz) and (distance_mm or 0) < portable.under_mm


def _fcc(frequency_mhz: float, distance_mm: float | None) -> _Entries:
    portable = fcc.rules().portable
    if within(frequency_mhz, fcc.rules().exemption_range.mhz):
        yield "1 mW exemption", fcc.one_milliwatt(), "mW"
    if distance_mm is not None:
        yield "SAR-based exemption, Pth", fcc.sar_based_threshold(frequency_mhz, distance_mm), "mW"
        yield "MPE-based exemption, ERP", fcc.erp_threshold(frequency_mhz, distance_mm), "W"
    if distance_mm is None or distance_mm >= portable.under_mm:
        yield "Former exclusion for mobile devices, ERP", fcc.categorical_exclusion(frequency_mhz), "W"
    if _sar_governs(frequency_mhz, distance_mm):
        yield from _test_exclusions(frequency_mhz, distance_mm)
        for tier in _TIERS:
            for extremity, mass in _MASSES.items():
                yield f"SAR, {mass}, {tier}", fcc.sar_limit(tier, extremity), "W/kg"


def _test_exclusions(frequency_mhz: float, distance_mm: float | None) -> _Entries:
    step_a = kdb447498.rules().step_a
    for extremity, mass in _MASSES.items():
        if within(frequency_mhz, step_a.mhz) and (distance_mm or 0) <= step_a.mm[1]:
            yield f"SAR test exclusion value, {mass}", kdb447498.numeric_threshold(extremity), ""
        if distance_mm is not None:
            for threshold in kdb447498.threshold_power(frequency_mhz, distance_mm, extremity):
                yield f"SAR test exclusion power, {mass}", threshold, "mW"


def _ised(frequency_mhz: float, distance_mm: float | None) -> _Entries:
    if distance_mm is not None:
        for issue in get_args(ised.Issue):
            yield f"SAR exemption, Issue {issue}", ised.sar_exemption(issue, frequency_mhz, distance_mm), "mW"
    # Labs use this exemption at exactly 20 cm too.
    if distance_mm is None or distance_mm >= ised.sar_exemption_table(6).up_to_mm:
        yield "Exemption beyond 20 cm, e.i.r.p.", ised.eirp_exemption(frequency_mhz), "W"
    if _sar_governs(frequency_mhz, distance_mm):
        for tier in _TIERS:
            for limbs, part in _PARTS.items():
                yield f"SAR, {part}, {tier}", ised.sar_limit(tier, limbs), "W/kg"


def _eu(frequency_mhz: float, distance_mm: float | None) -> _Entries:
    for tier in _TIERS:
        for limbs, part in _PARTS.items():
            if within(frequency_mhz, eu.rules().low_power_range.mhz):
                yield f"Low-power exclusion, {part}, {tier}", eu.low_power_exclusion(tier, limbs), "mW"
            if _sar_governs(frequency_mhz, distance_mm):
                yield f"SAR, {part}, {tier}", eu.sar_limit(tier, limbs), "W/kg"
