"""The exemptions of 47 CFR 1.1307(b)(3), the exclusion before them, and the FCC's SAR limits."""

from functools import cache
from math import log10, pi, sqrt

from rfaudit._assumptions import Tier
from rfaudit._rulebook.clauses import (
    MHZ_PER_GHZ,
    MW_PER_W,
    Clause,
    Constant,
    FormulaTable,
    Positive,
    Range,
    SarTiers,
    Scope,
    within,
)
from rfaudit._rulebook.files import RuleData, load_rules
from rfaudit._rulebook.limit import Limit

_WAVELENGTH_AT_1_MHZ_MM = 299_792.458
_MM_PER_M = 1000.0
_ERP_20CM_MM = 200.0


class _SarBased(FormulaTable):
    mm: Range


class _Portable(Clause):
    sar_mhz: Range
    under_mm: Positive


class FccRules(RuleData):
    one_milliwatt: Constant
    exemption_range: Scope
    sar_based: _SarBased
    extremity_factor: Constant
    erp_based: FormulaTable
    categorical_exclusion: FormulaTable
    sar: SarTiers
    portable: _Portable


@cache
def rules() -> FccRules:
    """rules/fcc.toml, for a clause's range, rows or citation."""
    return load_rules("fcc.toml", FccRules)


def one_milliwatt() -> Limit:
    return rules().one_milliwatt.as_limit()


def erp_20cm(frequency_mhz: float) -> Limit | None:
    clause = rules().sar_based
    if not (formulas := clause.formulas_at(frequency_mhz)):
        return None
    return clause.limit(formulas[-1].at(frequency_mhz), "mW", formulas[-1].working(frequency_mhz))


def pth_exponent(frequency_mhz: float) -> float | None:
    erp = erp_20cm(frequency_mhz)
    return None if erp is None else -log10(60 / (erp.value * sqrt(frequency_mhz / MHZ_PER_GHZ)))


def sar_based_threshold(frequency_mhz: float, distance_mm: float) -> Limit | None:
    """Pth. None under 5 mm too: the rule stops there, though labs substitute 5 mm."""
    clause = rules().sar_based
    erp, exponent = erp_20cm(frequency_mhz), pth_exponent(frequency_mhz)
    if erp is None or exponent is None or not within(distance_mm, clause.mm):
        return None
    if distance_mm >= _ERP_20CM_MM:
        return erp
    working = f"ERP20·(d/20 cm)^x = {erp.value:g}·({distance_mm / 10:g}/20)^{exponent:.4f}"
    return clause.limit(erp.value * (distance_mm / _ERP_20CM_MM) ** exponent, "mW", working)


def extremity_factor() -> Limit:
    """What Pth may be multiplied by for 10-g extremity exposure."""
    return rules().extremity_factor.as_limit()


def near_field_edge_mm(frequency_mhz: float) -> float:
    """λ/2π, for a frequency above zero."""
    return _WAVELENGTH_AT_1_MHZ_MM / frequency_mhz / (2 * pi)


def erp_threshold(frequency_mhz: float, distance_mm: float) -> Limit | None:
    threshold = erp_threshold_formula(frequency_mhz, distance_mm)
    return threshold if threshold and distance_mm >= near_field_edge_mm(frequency_mhz) else None


def erp_threshold_formula(frequency_mhz: float, distance_mm: float) -> Limit | None:
    """The ERP threshold even under λ/2π, where it may not be used. At a band edge, the higher row."""
    clause = rules().erp_based
    formulas = clause.formulas_at(frequency_mhz)
    if not formulas or distance_mm <= 0:
        return None
    formula = max(formulas, key=lambda formula: formula.at(frequency_mhz))
    metres = distance_mm / _MM_PER_M
    working = f"{formula.text}·R² = {formula.substituted(frequency_mhz)}·{metres:g}² W"
    return clause.limit(formula.at(frequency_mhz) * metres * metres * MW_PER_W, "mW", working)


def categorical_exclusion(frequency_mhz: float) -> Limit | None:
    """The ERP strictly below which a mobile device needed no evaluation before May 2021."""
    clause = rules().categorical_exclusion
    if not (formulas := clause.formulas_at(frequency_mhz)):
        return None
    working = f"{formulas[0].working(frequency_mhz)} W"
    return clause.limit(formulas[0].at(frequency_mhz) * MW_PER_W, "mW", working)


def sar_limit(tier: Tier, extremity: bool) -> Limit:
    return rules().sar.of(tier).local(extremity)
