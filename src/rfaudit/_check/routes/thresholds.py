"""The methods that set a threshold on power, and which of them a report may be using."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from rfaudit._assumptions import Regime, Tier
from rfaudit._check.scope import Scope
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.limit import Limit

ONE_MILLIWATT = "1 mW exemption"
PTH = "SAR-based exemption"
ERP_TABLE = "MPE-based exemption"
KDB_THRESHOLD = "kdb threshold"
ISED_SAR = "ised sar"
ISED_EIRP = "ised eirp"
LOW_POWER = "low-power exclusion"


@dataclass(frozen=True, slots=True)
class Method:
    name: str
    function: Callable[..., list[Limit]]
    """Of the frequency in MHz if it needs one, and then of the distance in mm if it has customary ones."""
    is_named: bool
    """The report says that it uses this method."""
    needs_frequency: bool = True
    customary_mm: tuple[float, ...] = ()


def power_methods(scope: Scope, regimes: list[Regime], tiers: list[Tier], extremity: bool) -> list[Method]:
    methods = {"fcc": _fcc_methods, "ised": _ised_methods, "eu": _eu_methods, "au": _eu_methods}
    found = [method for regime in regimes for method in methods[regime](scope, tiers, extremity)]
    local = {ONE_MILLIWATT: "one_milliwatt", PTH: "sar_based", ERP_TABLE: "mpe_based"}
    if any(local.get(method.name) in scope.tags for method in found):
        return [replace(method, is_named=local.get(method.name) in scope.tags) for method in found]
    return found


def _fcc_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[Method]:
    says = scope.conditions.mentions
    if "reference_erp" in scope.tags:
        yield Method("ERP20", lambda mhz: _listed(fcc.erp_20cm(mhz)), True)
        return
    unspecific = says("exemption_2021") and not (says("sar_based") or says("mpe_based") or says("one_milliwatt"))
    yield Method(PTH, _pth, says("sar_based") or unspecific, customary_mm=(5, 200))
    yield Method(ERP_TABLE, lambda mhz, mm: _listed(fcc.erp_threshold_formula(mhz, mm)), says("mpe_based") or unspecific, customary_mm=(200,))
    yield Method(ONE_MILLIWATT, lambda: [fcc.one_milliwatt()], says("one_milliwatt"), needs_frequency=False)
    for limbs in (extremity, not extremity):
        threshold = partial(kdb447498.threshold_power, extremity=limbs)
        is_named = says("sar_exclusion") and limbs == extremity and not says("sar_based")
        yield Method(KDB_THRESHOLD, threshold, is_named, customary_mm=(5,))
    yield Method("kdb appendix", _tabulated_threshold, False, customary_mm=(5,))
    if says("extremity"):
        yield Method(PTH, lambda mhz, mm: _scaled(_pth(mhz, mm), fcc.extremity_factor()), False, customary_mm=(5,))
    yield Method("60/f", kdb447498.legacy_threshold, says("legacy_exclusion"), customary_mm=(25,))
    yield Method("categorical exclusion", lambda mhz: _listed(fcc.categorical_exclusion(mhz)), says("categorical"))


def _pth(frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """Also past the rule's range, where labs use its nearest end: misuse/ranges.py reports that."""
    nearest, farthest = fcc.rules().sar_based.mm
    return _listed(fcc.sar_based_threshold(min(max(frequency_mhz, 300), 6000), min(max(distance_mm, nearest), farthest)))


_APPENDIX_A_MHZ = (150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800)
_TABLE_B2_MHZ = (300, 450, 835, 1900, 2450, 3600, 5800)


def _tabulated_threshold(frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """Labs read the nearest row of the KDBs' tables of whole milliwatts."""
    row = min(_APPENDIX_A_MHZ, key=lambda mhz: abs(mhz - frequency_mhz))
    limits = kdb447498.threshold_power(row, distance_mm, extremity=False)
    limits += _pth(min(_TABLE_B2_MHZ, key=lambda mhz: abs(mhz - frequency_mhz)), distance_mm)
    return [replace(limit, value=round(limit.value)) for limit in limits]


def _ised_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[Method]:
    says = scope.conditions.mentions
    stated = [distance.mended.best for distance in scope.distances() if distance.quantity and not distance.quantity.quotes_rule]
    is_portable = bool(stated) and stated[0] < 200
    yield Method(ISED_EIRP, lambda mhz: _listed(ised.eirp_exemption(mhz)), says("ised") and not is_portable)
    issues: list[ised.Issue] = [5, 6] if says("issue_5") == says("issue_6") else [5] if says("issue_5") else [6]
    for issue in issues:
        readings = partial(ised.sar_exemption_readings, issue)
        yield Method(ISED_SAR, readings, says("ised") and not extremity, customary_mm=(5,))
        for factor, applies in ((ised.limb_factor(), says("extremity")), (ised.controlled_factor(), "occupational" in tiers)):
            if applies:
                yield Method(ISED_SAR, lambda mhz, mm, of=readings, by=factor: _scaled(of(mhz, mm), by), extremity, customary_mm=(5,))


def _eu_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[Method]:
    for tier in tiers:
        for limbs in (extremity, not extremity):
            limit = eu.low_power_exclusion(tier, limbs)
            if limbs == extremity or not limbs or scope.conditions.mentions("extremity"):
                yield Method(LOW_POWER, lambda limit=limit: [limit], scope.conditions.mentions("low_power"), needs_frequency=False)


def _listed(limit: Limit | None) -> list[Limit]:
    return [] if limit is None else [limit]


def _scaled(limits: list[Limit], factor: Limit) -> list[Limit]:
    return [
        replace(limit, value=limit.value * factor.value, confirmed=limit.confirmed and factor.confirmed, working=f"{factor.value:g} × {limit.working}")
        for limit in limits
    ]
