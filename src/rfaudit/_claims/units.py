"""Units. The base units are MHz, mm, mW, W/m², V/m, A/m, W/kg, ms and the plain number."""

import math
from functools import cache
from typing import NamedTuple

from rfaudit._rulebook.vocabulary import Dimension, vocabulary

_LARGEST_EXPONENT = 300


class Unit(NamedTuple):
    name: str
    dimension: Dimension
    scale: float = 1.0
    decibels: int = 0
    """10 or 20 for a logarithmic unit, else 0."""

    def to_base(self, value: float) -> float:
        if self.decibels:
            value = 10 ** max(-_LARGEST_EXPONENT, min(_LARGEST_EXPONENT, value / self.decibels))
        return value * self.scale

    def from_base(self, value: float) -> float:
        value /= self.scale
        if self.decibels:
            return self.decibels * math.log10(value) if value > 0 else -math.inf
        return value


PLAIN = Unit("", "none")


@cache
def unit_named(name: str) -> Unit:
    entry = vocabulary().units[name]
    return Unit(name, entry.dimension, entry.scale, entry.decibels)
