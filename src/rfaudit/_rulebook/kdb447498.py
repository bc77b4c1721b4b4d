"""SAR test exclusion under KDB 447498 D01 v06, and the thresholds before it."""

from functools import cache
from math import log10, sqrt

from rfaudit._rulebook.clauses import MHZ_PER_GHZ, Clause, Constant, FormulaTable, Positive, Range, within
from rfaudit._rulebook.files import RuleData, load_rules
from rfaudit._rulebook.limit import Limit

# A float can hold a true half, such as 3.05, as slightly less.
_TIE_TOLERANCE = 1e-9


class _ByMass(Clause):
    body: Positive
    extremity: Positive

    def of(self, extremity: bool) -> float:
        return self.extremity if extremity else self.body


class _StepA(_ByMass):
    mhz: Range
    mm: Range


class _StepC1(Clause):
    under_mm: Positive


class _Legacy(FormulaTable):
    from_mm: float


class KdbRules(RuleData):
    step_a: _StepA
    step_b: FormulaTable
    step_c1: _StepC1
    step_c2: Constant
    step_c2_with_k: Clause
    estimated_sar_divisor: _ByMass
    estimated_sar_beyond: _ByMass
    splsr_body: Constant
    splsr_extremity: Constant
    legacy: list[_Legacy]


@cache
def rules() -> KdbRules:
    """rules/kdb447498.toml, for a clause's range, mark or citation."""
    return load_rules("kdb447498.toml", KdbRules)


def numeric_threshold(extremity: bool) -> Limit:
    step = rules().step_a
    return step.limit(step.of(extremity), "", f"{step.of(extremity):.1f}")


def exclusion_value(power_mw: float, distance_mm: float, frequency_mhz: float) -> float:
    """(P/d)·√f, unrounded, with the 5 mm floor. Not held to the clause's range, as labs overstep it."""
    return power_mw / max(distance_mm, rules().step_a.mm[0]) * sqrt(frequency_mhz / MHZ_PER_GHZ)


def rounded_exclusion_value(power_mw: float, distance_mm: float, frequency_mhz: float) -> float:
    """As the KDB asks: from whole mW and mm, to one decimal."""
    value = exclusion_value(round_half_up(power_mw), round_half_up(distance_mm), frequency_mhz)
    return round_half_up(value * 10) / 10


def round_half_up(value: float) -> float:
    return (value + 0.5 + _TIE_TOLERANCE) // 1


def threshold_power(frequency_mhz: float, distance_mm: float, extremity: bool) -> list[Limit]:
    """By step a, b or c of 4.3.1, as the range dictates. Step c) 2) has two readings, with k and without."""
    step_a = rules().step_a
    if frequency_mhz <= 0 or distance_mm < 0:
        return []
    if frequency_mhz < step_a.mhz[0]:
        return _step_c(frequency_mhz, distance_mm, extremity)
    if distance_mm > step_a.mm[1]:
        return _step_b(frequency_mhz, distance_mm, extremity)
    return [_step_a(frequency_mhz, distance_mm, extremity)] if within(frequency_mhz, step_a.mhz) else []


def _step_a(frequency_mhz: float, distance_mm: float, extremity: bool) -> Limit:
    step = rules().step_a
    threshold, distance, ghz = step.of(extremity), max(distance_mm, step.mm[0]), frequency_mhz / MHZ_PER_GHZ
    return step.limit(threshold * distance / sqrt(ghz), "mW", f"{threshold:.1f}·{distance:g}/√{ghz:g}")


def _step_b(frequency_mhz: float, distance_mm: float, extremity: bool) -> list[Limit]:
    step, edge_mm = rules().step_b, rules().step_a.mm[1]
    if not (slopes := step.formulas_at(frequency_mhz)):
        return []
    at_edge = _step_a(frequency_mhz, edge_mm, extremity)
    value = at_edge.value + (distance_mm - edge_mm) * slopes[0].at(frequency_mhz)
    working = f"{at_edge.working} + ({distance_mm:g} − {edge_mm:g})·{slopes[0].substituted(frequency_mhz)}"
    return [step.limit(value, "mW", working)]


def _step_c(frequency_mhz: float, distance_mm: float, extremity: bool) -> list[Limit]:
    kdb = rules()
    edge_mhz, edge_mm = kdb.step_a.mhz[0], kdb.step_a.mm[1]
    k = 1 + log10(edge_mhz / frequency_mhz)
    k_working = f"(1 + log({edge_mhz:g}/{frequency_mhz:g}))"
    if distance_mm >= kdb.step_c1.under_mm:
        return []
    if distance_mm > edge_mm:
        return [
            kdb.step_c1.limit(base.value * k, "mW", f"({base.working})·{k_working}")
            for base in _step_b(edge_mhz, distance_mm, extremity)
        ]
    base = _step_a(edge_mhz, edge_mm, extremity)
    tabled = round(base.value)  # As the KDB's appendix gives it, which is where labs take it from.
    flat, working = kdb.step_c2.value * base.value, f"{kdb.step_c2.value:g}·{base.working}"
    return [
        kdb.step_c2_with_k.limit(flat * k, "mW", f"{working}·{k_working}"),
        kdb.step_c2.limit(flat, "mW", working),
        kdb.step_c2_with_k.limit(
            kdb.step_c2.value * tabled * k, "mW", f"{kdb.step_c2.value:g}·{tabled}·{k_working}"
        ),
    ]


def legacy_threshold(frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """60/f at any distance, and 120/f as well from 25 mm."""
    return [
        clause.limit(formula.at(frequency_mhz), "mW", formula.working(frequency_mhz))
        for clause in rules().legacy
        if distance_mm >= clause.from_mm
        for formula in clause.formulas_at(frequency_mhz)
    ]


def splsr_bound(extremity: bool) -> Limit:
    return (rules().splsr_extremity if extremity else rules().splsr_body).as_limit()
