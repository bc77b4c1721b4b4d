"""The regime, tier and methods that a report says it works under."""

from bisect import bisect_right
from collections import Counter
from functools import cache, cached_property

import regex

from rfaudit._assumptions import Assumptions, Regime, Tier
from rfaudit._claims.model import Claims

REGIMES: tuple[Regime, ...] = ("fcc", "ised", "eu", "au")
_TITLES_LIMITS = regex.compile(r"limits?\b.{0,40}\bfor\b|\(\w\)|\btable\b|\blimits\b", regex.I)


class Conditions:
    def __init__(self, claims: Claims, assumptions: Assumptions) -> None:
        self._assumptions = assumptions
        self._quoted_blocks = {table.block for table in claims.quoted_levels}
        self._records = claims.records
        self.cues = cache(claims.find_cues)

    def mentions(self, name: str) -> bool:
        return bool(self.cues(name))

    @cached_property
    def regimes(self) -> list[Regime]:
        """Those that the report names, the most often named first."""
        counts = Counter({regime: len(self.cues(regime)) for regime in REGIMES})
        for method in ("sar_exclusion", "exemption_2021", "one_milliwatt", "sar_based", "mpe_based"):
            counts["fcc"] += self.mentions(method)
        named = [regime for regime, count in counts.most_common() if count]
        return named or ([self._assumptions.regime] if self._assumptions.regime else [])

    @cached_property
    def sectioned_regimes(self) -> set[str]:
        """Those that alone head a table with a limit in it."""
        titles = (
            record.cues.intersection(REGIMES)
            for record in self._records
            if record.table is not None and any(quantity.reading.is_limit for quantity in record.quantities)
        )
        return {regime for title in titles if len(title) == 1 for regime in title}

    def regime_before(self, block: int) -> Regime | None:
        """The one that was named last, which in a joint report is the section's own."""
        latest = []
        for regime in REGIMES:
            cues = self.cues(regime)
            if at := bisect_right(cues, block, key=lambda cue: cue.block):
                latest.append((cues[at - 1].block, cues[at - 1].text.anchor, regime))
        return max(latest)[2] if latest else None

    def tiers(self, local: frozenset[str]) -> list[Tier]:
        """The tiers whose limits may be applied, the likelier first."""
        if "occupational" in local:
            return ["general", "occupational"] if "general" in local else ["occupational"]
        return ["general"] if "general" in local else self._declared_tiers

    @cached_property
    def _declared_tiers(self) -> list[Tier]:
        """Nearly every report quotes both tiers, so only a sentence about one of them declares it."""
        passages = {
            tier: {cue.passage for cue in self.cues(tier) if cue.block not in self._quoted_blocks}
            for tier in ("general", "occupational")
        }
        general = {p for p in passages["general"] - passages["occupational"] if not _TITLES_LIMITS.search(p)}
        workers = {p for p in passages["occupational"] - passages["general"] if not _TITLES_LIMITS.search(p)}
        if workers:
            return ["general", "occupational"] if general else ["occupational", "general"]
        if not general and self._assumptions.tier:
            return [self._assumptions.tier]
        only_workers = self.mentions("occupational") and not self.mentions("general")
        return ["occupational", "general"] if only_workers else ["general"]
