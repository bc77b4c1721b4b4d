"""The ways in which a power is exempted from evaluation: what each compares, and where it applies."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import inf
from typing import Literal, NamedTuple

from rfaudit._assumptions import Tier
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.limit import Limit

Compared = Literal["conducted", "erp", "eirp", "conducted or erp", "conducted or eirp", "any"]


class Variant(NamedTuple):
    lookup: Callable[..., list[Limit]]
    """From as many of the frequency in MHz and the distance in mm as the method takes."""
    for_limbs: bool = False
    tier: Tier = "general"
    issue: str = ""


class PowerMethod(NamedTuple):
    name: str
    regime: str
    cues: tuple[str, ...]
    """The vocabulary's cues that name it. With none, naming its regime is enough."""
    compares: Compared
    variables: int
    variants: tuple[Variant, ...]
    mm: tuple[float, float] = (0, inf)

    def suits(self, distance_mm: float) -> bool:
        return self.mm[0] <= distance_mm <= self.mm[1]


def _listed(lookup: Callable[..., Limit | None]) -> Callable[..., list[Limit]]:
    return lru_cache(maxsize=2048)(lambda *inputs: [limit for limit in [lookup(*inputs)] if limit])


def _pth(frequency_mhz: float, distance_mm: float, for_limbs: bool = False) -> Limit | None:
    """Held to the nearest end of the rule's range, as labs overstep it."""
    clause = fcc.rules().sar_based
    mhz = min(max(frequency_mhz, clause.rows[0].mhz[0]), clause.rows[-1].mhz[1])
    limit = fcc.sar_based_threshold(mhz, min(max(distance_mm, clause.mm[0]), clause.mm[1]))
    if limit is None or not for_limbs:
        return limit
    factor = fcc.extremity_factor()
    return factor._replace(value=limit.value * factor.value, working=f"{factor.value:g}·{limit.working}")


@lru_cache(maxsize=2048)
def _ised_table(issue: ised.Issue, for_limbs: bool, tier: Tier, mhz: float, mm: float) -> list[Limit]:
    readings = ised.sar_exemption_readings(issue, mhz, mm)
    for factor in [ised.limb_factor()] * for_limbs + [ised.controlled_factor()] * (tier != "general"):
        readings = [
            each._replace(
                value=each.value * factor.value,
                confirmed=each.confirmed and factor.confirmed,
                working=f"{factor.value:g}·({each.working})",
            )
            for each in readings
        ]
    return readings


def _legacy(distance_mm: float, frequency_mhz: float) -> list[Limit]:
    return kdb447498.legacy_threshold(frequency_mhz, distance_mm)


_MASSES = (False, True)
_TIERS: tuple[Tier, ...] = ("general", "occupational")
_ISSUES: tuple[ised.Issue, ...] = (6, 5)

SAR_BASED = PowerMethod(
    "SAR-based exemption",
    "fcc",
    ("sar_based",),
    "conducted or erp",
    2,
    tuple(Variant(_listed(partial(_pth, for_limbs=limbs)), limbs) for limbs in _MASSES),
    (0, 400),
)
MPE_BASED = PowerMethod(
    "MPE-based exemption", "fcc", ("mpe_based",), "erp", 2, (Variant(_listed(fcc.erp_threshold_formula)),)
)
ONE_MILLIWATT = PowerMethod(
    "1 mW exemption", "fcc", ("one_milliwatt",), "conducted", 0, (Variant(_listed(fcc.one_milliwatt)),)
)
THRESHOLD_POWER = PowerMethod(
    "SAR test exclusion threshold",
    "fcc",
    ("sar_exclusion",),
    "conducted",
    2,
    tuple(Variant(partial(kdb447498.threshold_power, extremity=limbs), limbs) for limbs in _MASSES),
    (0, 199),
)
ISED_TABLE = PowerMethod(
    "RSS-102 SAR exemption",
    "ised",
    (),
    "conducted or eirp",
    2,
    tuple(
        Variant(partial(_ised_table, issue, limbs, tier), limbs, tier, f"issue_{issue}")
        for issue in _ISSUES
        for limbs, tier in ((False, _TIERS[0]), (True, _TIERS[0]), (False, _TIERS[1]))
    ),
    (0, 199),
)
ISED_EIRP = PowerMethod(
    "RSS-102 e.i.r.p. exemption", "ised", (), "eirp", 1, (Variant(_listed(ised.eirp_exemption)),), (200, inf)
)
ISED_IMPLANT = PowerMethod(
    "RSS-102 implant exemption", "ised", ("implant",), "any", 0, (Variant(_listed(ised.implant_exemption)),)
)
REFERENCE_ERP = PowerMethod(
    "ERP at 20 cm", "fcc", ("reference_erp",), "any", 1, (Variant(_listed(fcc.erp_20cm)),)
)

POWER_METHODS = (
    SAR_BASED,
    MPE_BASED,
    ONE_MILLIWATT,
    THRESHOLD_POWER,
    ISED_TABLE,
    ISED_EIRP,
    ISED_IMPLANT,
    REFERENCE_ERP,
    PowerMethod(
        "60/f exclusion",
        "fcc",
        ("legacy_exclusion",),
        "any",
        1,
        tuple(Variant(partial(_legacy, mm)) for mm in (5, 200)),
    ),
    PowerMethod(
        "categorical exclusion",
        "fcc",
        ("categorical",),
        "erp",
        1,
        (Variant(_listed(fcc.categorical_exclusion)),),
    ),
    PowerMethod(
        "low-power exclusion",
        "eu",
        ("low_power",),
        "any",
        0,
        tuple(
            Variant(_listed(partial(eu.low_power_exclusion, tier, limbs)), limbs, tier)
            for tier in _TIERS
            for limbs in _MASSES
        ),
    ),
)
METHOD_NAMED = {method.name: method for method in POWER_METHODS}
