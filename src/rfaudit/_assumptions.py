"""What the user supplies where a report is silent. What a report states always comes first."""

from dataclasses import dataclass
from typing import Literal

Regime = Literal["fcc", "ised", "eu", "au"]
Tier = Literal["general", "occupational"]


@dataclass(frozen=True, slots=True)
class Assumptions:
    regime: Regime | None = None
    tier: Tier | None = None
    distance_m: float | None = None
