"""The shapes that the files of rules/ share: a cited clause, a range, and a formula a·f^b."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PlainValidator

from rfaudit._assumptions import Tier
from rfaudit._rulebook.files import RuleData
from rfaudit._rulebook.limit import Limit

MW_PER_W = 1000.0
MHZ_PER_GHZ = 1000.0

_MHZ_PER_UNIT = {"fHz": 1e-6, "fkHz": 1e-3, "f": 1.0, "fGHz": MHZ_PER_GHZ}
_VARIABLE = re.compile(r"f(?:[kG]?Hz)?")
_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
_FORMULA = re.compile(
    rf"""(?: (?P<factor>{_NUMBER}) (?P<operator>[*/]) )?
         (?P<variable>{_VARIABLE.pattern})
         (?: \^ (?P<exponent>\d(?:\.\d+)?) )?
         (?: / (?P<divisor>{_NUMBER}) )?""",
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Formula:
    """coefficient · f^exponent, as the regulation prints it."""

    text: str
    coefficient: float
    exponent: float = 0.0
    frequency_unit_mhz: float = 1.0
    """The unit of f in this formula: 0.001 where f is in kHz."""

    def at(self, frequency_mhz: float) -> float:
        return float(self.coefficient * (frequency_mhz / self.frequency_unit_mhz) ** self.exponent)

    def substituted(self, frequency_mhz: float) -> str:
        return _VARIABLE.sub(f"{frequency_mhz / self.frequency_unit_mhz:g}", self.text)

    def working(self, frequency_mhz: float) -> str:
        return f"{self.text} = {self.substituted(frequency_mhz)}" if self.exponent else self.text


def _parse_formula(written: object) -> Formula:
    text = str(written).replace(" ", "")
    if re.fullmatch(_NUMBER, text) and float(text) > 0:
        return Formula(text, float(text))
    if match := _FORMULA.fullmatch(text):
        factor, divisor = float(match["factor"] or 1), float(match["divisor"] or 1)
        exponent = float(match["exponent"] or 1) * (-1 if match["operator"] == "/" else 1)
        if factor > 0 and divisor > 0:
            unit = _MHZ_PER_UNIT[match["variable"]]
            return Formula(text.replace("*", "·"), factor / divisor, exponent, unit)
    raise ValueError(f'write a positive number, or a formula such as "f/1500" or "180/f^2", not {written!r}')


def _ascending(ends: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= ends[0] < ends[1]:
        raise ValueError("a range is [low, high], with 0 ≤ low < high")
    return ends


WrittenFormula = Annotated[Formula, PlainValidator(_parse_formula)]
Range = Annotated[tuple[float, float], AfterValidator(_ascending)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
Mark = Literal["confirmed", "recalled"]


def within(value: float, ends: tuple[float, float]) -> bool:
    """Both ends count. Zero never does: no rule is stated for it, and formulas divide by it."""
    return value > 0 and ends[0] <= value <= ends[1]


class Clause(RuleData):
    citation: str
    mark: Mark

    @property
    def confirmed(self) -> bool:
        return self.mark == "confirmed"

    def limit(self, value: float, unit: str, working: str) -> Limit:
        return Limit(value, unit, self.citation, self.confirmed, working)


class Constant(Clause):
    value: Positive
    unit: Literal["mW", "W/kg", ""] = ""

    def as_limit(self) -> Limit:
        return self.limit(self.value, self.unit, f"{self.value:g} {self.unit}".strip())


class Scope(Clause):
    mhz: Range


class FormulaRow(RuleData):
    mhz: Range
    value: WrittenFormula


class FormulaTable(Clause):
    rows: list[FormulaRow]

    def formulas_at(self, frequency_mhz: float) -> list[Formula]:
        """In the order of the rows: two at an edge, none outside the table."""
        return [row.value for row in self.rows if within(frequency_mhz, row.mhz)]


class SarLimits(Clause):
    head_and_trunk: Positive
    limbs: Positive

    def local(self, limbs: bool) -> Limit:
        value = self.limbs if limbs else self.head_and_trunk
        return self.limit(value, "W/kg", f"{value:g} W/kg")


class SarTiers(RuleData):
    general: SarLimits
    occupational: SarLimits

    def of(self, tier: Tier) -> SarLimits:
        return self.general if tier == "general" else self.occupational
