"""Reference levels for fields and power density, from rules/levels.toml."""

from dataclasses import dataclass
from functools import cache
from math import inf
from typing import Literal, NamedTuple, get_args

from rfaudit._assumptions import Tier
from rfaudit._rulebook.clauses import Clause, Formula, Mark, Positive, Range, WrittenFormula, within
from rfaudit._rulebook.files import RuleData, load_rules
from rfaudit._rulebook.limit import Limit

TableId = Literal["fcc", "ised", "eu", "icnirp-2020", "icnirp-2020-local", "arpansa-rps3"]
Quantity = Literal["S", "E", "H", "B"]
DensityUnit = Literal["W/m²", "mW/cm²"]

BASE_UNITS: dict[Quantity, str] = {"S": "W/m²", "E": "V/m", "H": "A/m", "B": "µT"}
W_PER_M2: dict[DensityUnit, float] = {"W/m²": 1.0, "mW/cm²": 10.0}


@dataclass(frozen=True, slots=True)
class LevelCell(Formula):
    """A cell as printed: S is in the table's density unit."""

    confirmed: bool = False


class LevelRow(NamedTuple):
    low_mhz: float
    high_mhz: float
    cells: dict[Quantity, LevelCell]
    averaging_minutes: float | None
    """None where the level is instantaneous, or the time is not given or depends on frequency."""
    instantaneous: bool
    citation: str
    recalled_above_mhz: float


class LevelTable(NamedTuple):
    citation: str
    density_unit: DensityUnit
    rows: tuple[LevelRow, ...]
    supplements: tuple[LevelRow, ...]
    """Levels that are used with the table but are not printed in it."""


class _Row(RuleData):
    mhz: Range
    S: WrittenFormula | None = None
    E: WrittenFormula | None = None
    H: WrittenFormula | None = None
    B: WrittenFormula | None = None
    minutes: Positive | None = None
    instantaneous: bool = False
    citation: str | None = None
    mark: Mark | None = None
    recalled_above_mhz: Positive = inf


class _Tier(Clause):
    recalled: tuple[Quantity, ...] = ()
    rows: list[_Row]
    supplements: tuple[_Row, ...] = ()


class _Table(RuleData):
    density_unit: DensityUnit
    general: _Tier
    occupational: _Tier


class _Levels(RuleData):
    fcc: _Table
    ised: _Table
    eu: _Table
    icnirp_2020: _Table
    icnirp_2020_local: _Table
    arpansa_rps3: _Table


@cache
def _levels() -> _Levels:
    return load_rules("levels.toml", _Levels)


@cache
def level_table(table: TableId, tier: Tier) -> LevelTable:
    """The table as the regulation prints it, for comparing a quoted one cell by cell."""
    written: _Table = getattr(_levels(), table.replace("-", "_"))
    part: _Tier = getattr(written, tier)
    return LevelTable(
        part.citation,
        written.density_unit,
        tuple(_resolve(row, part) for row in part.rows),
        tuple(_resolve(row, part) for row in part.supplements),
    )


def _resolve(row: _Row, tier: _Tier) -> LevelRow:
    cells: dict[Quantity, LevelCell] = {}
    for quantity in get_args(Quantity):
        if formula := getattr(row, quantity):
            mark = row.mark or ("recalled" if quantity in tier.recalled else tier.mark)
            confirmed = mark == "confirmed"
            cells[quantity] = LevelCell(
                formula.text, formula.coefficient, formula.exponent, formula.frequency_unit_mhz, confirmed
            )
    citation = row.citation or tier.citation
    return LevelRow(*row.mhz, cells, row.minutes, row.instantaneous, citation, row.recalled_above_mhz)


def reference_levels(table: TableId, tier: Tier, quantity: Quantity, frequency_mhz: float) -> list[Limit]:
    """Every level that applies: two at a band edge, none where there is no cell. Averaged ones come first."""
    levels = level_table(table, tier)
    printed, supplements = (
        [row for row in part if quantity in row.cells and within(frequency_mhz, (row.low_mhz, row.high_mhz))]
        for part in (levels.rows, levels.supplements)
    )
    # Where a supplement meets the table with the same level, the table is its source.
    known = {row.cells[quantity].at(frequency_mhz) for row in printed}
    rows = printed + [row for row in supplements if row.cells[quantity].at(frequency_mhz) not in known]
    rows.sort(key=lambda row: row.instantaneous)
    return [_level(row, quantity, frequency_mhz, levels.density_unit) for row in rows]


def _level(row: LevelRow, quantity: Quantity, frequency_mhz: float, density_unit: DensityUnit) -> Limit:
    cell = row.cells[quantity]
    scale = W_PER_M2[density_unit] if quantity == "S" else 1.0
    return Limit(
        cell.at(frequency_mhz) * scale,
        BASE_UNITS[quantity],
        f"{row.citation} (instantaneous)" if row.instantaneous else row.citation,
        cell.confirmed and frequency_mhz <= row.recalled_above_mhz,
        cell.working(frequency_mhz),
    )
