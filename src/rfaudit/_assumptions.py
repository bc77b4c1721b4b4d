"""What the user supplies where a report is silent. What a report states always comes first."""

from typing import Literal, NamedTuple

Regime = Literal["fcc", "ised", "eu", "au"]
Tier = Literal["general", "occupational"]


class Assumptions(NamedTuple):
    regime: Regime | None = None
    tier: Tier | None = None
    distance_m: float | None = None
