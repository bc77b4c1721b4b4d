"""The regimes, tiers and methods that a report says it works under."""

import re
from collections import Counter
from functools import cache, cached_property

from rfaudit._assumptions import Assumptions, Regime, Tier
from rfaudit._claims.model import Claims, Cue
from rfaudit._rulebook.vocabulary import phrase

REGIMES: tuple[Regime, ...] = ("fcc", "ised", "eu", "au")
_NUMBERS = {"one": 1, "two": 2, "three": 3, "four": 4, "eight": 8}
_FCC_METHODS = ("sar_exclusion", "exemption_2021", "one_milliwatt", "sar_based", "mpe_based")


class Conditions:
    def __init__(self, claims: Claims, assumptions: Assumptions) -> None:
        self.assumptions = assumptions
        self._quoted_blocks = {table.block for table in claims.quoted_levels}
        self._find = claims.find_cues
        self.cues = cache(self._affirmed)

    def _affirmed(self, name: str) -> list[Cue]:
        return [cue for cue in self._find(name) if not cue.is_negated]

    def mentions(self, name: str) -> bool:
        return bool(self.cues(name))

    def count(self, name: str) -> int | None:
        """The number in the first mention of antennas, streams or bursts."""
        return next(iter(self.counts(name)), None)

    def counts(self, name: str) -> list[int]:
        words = (
            word for cue in self.cues(name) for word in re.findall(r"\d+|[a-z]+", cue.text.string.lower())
        )
        return [_NUMBERS.get(word) or int(word) for word in words if word.isdecimal() or word in _NUMBERS]

    @cached_property
    def regimes(self) -> list[Regime]:
        """Those that the report names, the most often named first."""
        counts = Counter({regime: len(self.cues(regime)) for regime in REGIMES})
        if counts["fcc"] or not any(counts.values()):
            counts["fcc"] += sum(map(self.mentions, _FCC_METHODS))
        named = [regime for regime, count in counts.most_common() if count]
        return named or ([self.assumptions.regime] if self.assumptions.regime else [])

    @cached_property
    def tiers(self) -> list[Tier]:
        """Nearly every report quotes both tiers, so only a sentence about one of them declares it."""
        public, workers = (
            {cue.passage for cue in self.cues(tier) if cue.block not in self._quoted_blocks}
            for tier in ("general", "occupational")
        )
        titles = phrase("limit_title")
        is_public = any(not titles.search(passage) for passage in public - workers)
        if any(not titles.search(passage) for passage in workers - public):
            return ["general", "occupational"] if is_public else ["occupational", "general"]
        if not is_public and self.assumptions.tier:
            return [self.assumptions.tier]
        only_workers = self.mentions("occupational") and not self.mentions("general")
        return ["occupational", "general"] if only_workers else ["general"]
