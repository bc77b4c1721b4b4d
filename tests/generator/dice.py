"""Random choices that are looked up by name, so that a report and its faulty twin make the same ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Dice:
    seed: int

    def stream(self, name: str) -> Random:
        return Random(f"{self.seed}:{name}")

    def pick(self, name: str, options: Sequence[T]) -> T:
        return self.stream(name).choice(options)

    def chance(self, name: str, probability: float) -> bool:
        return self.stream(name).random() < probability
