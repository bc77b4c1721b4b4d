"""The methods by which a limit is set, and which of those on power a report may be using."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rfaudit._assumptions import Regime, Tier
from rfaudit._check.scope import Scope
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.levels import Quantity as Symbol
from rfaudit._rulebook.levels import TableId, reference_levels
from rfaudit._rulebook.limit import Limit

ONE_MILLIWATT = "1 mW exemption"
PTH = "SAR-based exemption"
ERP_TABLE = "MPE-based exemption"
KDB_THRESHOLD = "SAR test exclusion"
ISED_SAR = "SAR exemption"
ISED_EIRP = "e.i.r.p. exemption"
LOW_POWER = "low-power exclusion"

PTH_MHZ = (300, 6000)
_APPENDIX_A_MHZ = (150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800)
_TABLE_B2_MHZ = (300, 450, 835, 1900, 2450, 3600, 5800)
_PORTABLE, _MOBILE = 5, 200
_CUES = {ONE_MILLIWATT: "one_milliwatt", PTH: "sar_based", ERP_TABLE: "mpe_based"}


class Method(NamedTuple):
    name: str
    function: Callable[..., list[Limit]]
    """Of the arguments, then the frequency in MHz if it needs one, then the distance in mm if it has any."""
    arguments: tuple[object, ...] = ()
    needs_frequency: bool = True
    customary_mm: tuple[float, ...] = ()


def level_method(table: TableId, tier: Tier, symbol: Symbol) -> Method:
    return Method(f"{table} {tier}", reference_levels, (table, tier, symbol))


def power_methods(
    scope: Scope, regimes: list[Regime], tiers: list[Tier], extremity: bool
) -> list[tuple[Method, bool]]:
    """Each with whether the report names it."""
    by_regime = {"fcc": _fcc_methods, "ised": _ised_methods, "eu": _eu_methods, "au": _eu_methods}
    found: list[tuple[Method, bool]] = []
    for regime in regimes:
        is_first = not any(is_named for _, is_named in found)
        found += [
            (method, is_named and is_first) for method, is_named in by_regime[regime](scope, tiers, extremity)
        ]
    if not scope.conditions.mentions("categorical") and any(
        _CUES.get(each.name) in scope.tags for each, _ in found
    ):
        return [(method, _CUES.get(method.name) in scope.tags) for method, _ in found]
    return found


def _fcc_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[tuple[Method, bool]]:
    says = scope.conditions.mentions
    if "reference_erp" in scope.tags:
        yield Method("ERP20", _single, (fcc.erp_20cm,)), True
        return
    is_unspecific = says("exemption_2021") and not any(map(says, _CUES.values()))
    yield Method(PTH, _pth, customary_mm=(_PORTABLE, _MOBILE)), says("sar_based") or is_unspecific
    yield (
        Method(ERP_TABLE, _single, (fcc.erp_threshold_formula,), customary_mm=(_MOBILE,)),
        says("mpe_based") or is_unspecific,
    )
    yield Method(ONE_MILLIWATT, _single, (fcc.one_milliwatt,), needs_frequency=False), says("one_milliwatt")
    for limbs in (extremity, not extremity):
        is_named = says("sar_exclusion") and limbs == extremity and not says("sar_based")
        yield Method(KDB_THRESHOLD, _kdb_threshold, (limbs,), customary_mm=(_PORTABLE,)), is_named
    yield Method(KDB_THRESHOLD, _tabulated, customary_mm=(_PORTABLE,)), False
    if says("extremity"):
        yield Method(PTH, _scaled, (fcc.extremity_factor(), _pth), customary_mm=(_PORTABLE,)), False
    yield Method("60/f", kdb447498.legacy_threshold, customary_mm=(_PORTABLE,)), says("legacy_exclusion")
    yield Method("categorical exclusion", _single, (fcc.categorical_exclusion,)), says("categorical")


def _ised_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[tuple[Method, bool]]:
    says = scope.conditions.mentions
    stated = [
        each.mended.best for each in scope.distances() if each.quantity and not each.quantity.quotes_rule
    ]
    is_portable = bool(stated) and stated[0] < _MOBILE
    yield (
        Method(ISED_EIRP, _single, (ised.eirp_exemption,)),
        says("ised") and not is_portable and not says("old_issue"),
    )
    is_controlled, is_limb = tiers[0] == "occupational", extremity or (says("extremity") and not says("body"))
    factors = [(ised.limb_factor(), is_limb)] * says("extremity")
    factors += [(ised.controlled_factor(), is_controlled)] * ("occupational" in tiers)
    for issue in [5, 6] if says("issue_5") == says("issue_6") else [5] if says("issue_5") else [6]:
        is_named = says("ised") and not says("old_issue")
        yield (
            Method(ISED_SAR, ised.sar_exemption_readings, (issue,), customary_mm=(_PORTABLE,)),
            is_named and not extremity,
        )
        for factor, is_declared in factors:
            arguments = (factor, ised.sar_exemption_readings, issue)
            yield Method(ISED_SAR, _scaled, arguments, customary_mm=(_PORTABLE,)), is_named and is_declared


def _eu_methods(scope: Scope, tiers: list[Tier], extremity: bool) -> Iterator[tuple[Method, bool]]:
    says = scope.conditions.mentions
    for tier in tiers:
        for limbs in (extremity, not extremity):
            if limbs == extremity or not limbs or says("extremity"):
                arguments = (eu.low_power_exclusion, tier, limbs)
                yield Method(LOW_POWER, _single, arguments, needs_frequency=False), says("low_power")


def _single(function: Callable[..., Limit | None], *arguments: object) -> list[Limit]:
    limit = function(*arguments)
    return [] if limit is None else [limit]


def _scaled(factor: Limit, function: Callable[..., list[Limit]], *arguments: object) -> list[Limit]:
    return [
        limit._replace(
            value=limit.value * factor.value,
            confirmed=limit.confirmed and factor.confirmed,
            working=f"{factor.value:g} × {limit.working}",
        )
        for limit in function(*arguments)
    ]


def _pth(frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """Also past the rule's range, where labs use its nearest end: misuse/methods.py reports that."""
    nearest, farthest = fcc.rules().sar_based.mm
    frequency_mhz = min(max(frequency_mhz, PTH_MHZ[0]), PTH_MHZ[1])
    return _single(fcc.sar_based_threshold, frequency_mhz, min(max(distance_mm, nearest), farthest))


def _kdb_threshold(extremity: bool, frequency_mhz: float, distance_mm: float) -> list[Limit]:
    return kdb447498.threshold_power(frequency_mhz, distance_mm, extremity)


def _tabulated(frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """Labs read the nearest row of the KDBs' tables of whole milliwatts."""
    rows = [
        min(table, key=lambda mhz: abs(mhz - frequency_mhz)) for table in (_APPENDIX_A_MHZ, _TABLE_B2_MHZ)
    ]
    limits = _kdb_threshold(False, rows[0], distance_mm) + _pth(rows[1], distance_mm)
    return [limit._replace(value=round(limit.value)) for limit in limits if limit.value >= 1]
