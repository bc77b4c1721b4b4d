"""What comparing a quoted table with its regulation found."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rfaudit._claims.quantity import Numeral
from rfaudit._claims.units import Unit
from rfaudit._evidence import Concern

RULE = "misquoted-limit-table"


class CheckedCell(NamedTuple):
    numeral: Numeral
    unit: Unit
    is_right: bool


@dataclass(slots=True)
class Comparison:
    cells: list[CheckedCell] = field(default_factory=list)
    concerns: list[Concern] = field(default_factory=list)

    def agreement(self, total: int) -> float:
        return sum(cell.is_right for cell in self.cells) / max(total, 1)
