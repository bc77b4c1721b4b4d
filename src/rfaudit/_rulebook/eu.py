"""The low-power exclusion of EN 62479 and EN 50663, and the European SAR limits."""

from functools import cache

from rfaudit._assumptions import Tier
from rfaudit._rulebook.clauses import Clause, Positive, SarTiers, Scope
from rfaudit._rulebook.files import RuleData, load_rules
from rfaudit._rulebook.limit import Limit


class _Powers(RuleData):
    head_and_trunk: Positive
    limbs: Positive


class _LowPower(Clause):
    general: _Powers
    occupational: _Powers


class EuRules(RuleData):
    low_power: _LowPower
    low_power_range: Scope
    sar: SarTiers


@cache
def rules() -> EuRules:
    """rules/eu.toml, for a clause's range, mark or citation."""
    return load_rules("eu.toml", EuRules)


def low_power_exclusion(tier: Tier, limbs: bool) -> Limit:
    clause = rules().low_power
    powers = clause.general if tier == "general" else clause.occupational
    power = powers.limbs if limbs else powers.head_and_trunk
    return clause.limit(power, "mW", f"{power:g} mW")


def sar_limit(tier: Tier, limbs: bool) -> Limit:
    return rules().sar.of(tier).local(limbs)
