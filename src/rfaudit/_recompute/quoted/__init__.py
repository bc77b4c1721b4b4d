"""Compare the tables that a report copies from a regulation with the regulation, cell by cell."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, get_args

from rfaudit._assumptions import Tier
from rfaudit._claims.model import Claims, QuotedCell, QuotedLevels, QuotedRow
from rfaudit._claims.units import PLAIN, unit_named
from rfaudit._evidence import Concern, Witness
from rfaudit._physics.interval import as_result, exact, is_slight_miss
from rfaudit._recompute.quoted.comparison import RULE, CheckedCell, Comparison
from rfaudit._recompute.quoted.grids import compare_grid, lookups
from rfaudit._rulebook import fcc
from rfaudit._rulebook.clauses import Formula
from rfaudit._rulebook.levels import W_PER_M2, TableId, level_table

# A table is taken for a copy of the one that it agrees with in this share of its cells.
_LEAST_AGREEMENT = 0.65


class _Row(NamedTuple):
    low_mhz: float
    high_mhz: float
    cells: dict[str, tuple[Formula, float]]
    """By dimension, each with its factor to the base unit."""
    minutes: float | None
    citation: str


def compare_quoted(claims: Claims) -> Iterator[Comparison]:
    for table in claims.quoted_levels:
        total = sum(len(row.cells) for row in table.rows)
        best = max(
            (_compare_levels(table, rows) for rows in _likeliest_sources(table)),
            key=lambda each: (each.agreement(total), -len(each.concerns)),
        )
        if best.agreement(total) >= _LEAST_AGREEMENT:
            yield best
    for grid in claims.quoted_grids:
        best = max(
            (compare_grid(grid, lookup) for lookup in lookups()),
            key=lambda each: each.agreement(len(grid.cells)),
        )
        if best.agreement(len(grid.cells)) >= _LEAST_AGREEMENT:
            yield best


def _likeliest_sources(table: QuotedLevels) -> list[list[_Row]]:
    """Those with the most of the table's coefficients, which spares comparing it with the rest."""
    printed = [round(cell.coefficient.value, 1) for row in table.rows for cell in row.cells]
    scores = [sum(value in coefficients for value in printed) for coefficients in _coefficients()]
    return [rows for rows, score in zip(_level_tables(), scores, strict=True) if score >= max(scores) - 1]


@cache
def _coefficients() -> list[set[float]]:
    formulas = ([formula for row in rows for formula, _ in row.cells.values()] for rows in _level_tables())
    return [{round(f.coefficient**sign, 1) for f in each for sign in (1, -1)} for each in formulas]


@cache
def _level_tables() -> list[list[_Row]]:
    tables = []
    for name in get_args(TableId):
        for tier in get_args(Tier):
            table = level_table(name, tier)
            units = {
                "S": ("density", W_PER_M2[table.density_unit]),
                "E": ("electric", 1),
                "H": ("magnetic", 1),
                "B": ("μT", unit_named("μT").scale),
            }
            tables.append(
                [
                    _Row(
                        row.low_mhz,
                        row.high_mhz,
                        {units[s][0]: (cell, units[s][1]) for s, cell in row.cells.items()},
                        row.averaging_minutes,
                        row.citation,
                    )
                    for row in table.rows
                ]
            )
    erp = fcc.rules().erp_based
    tables.append([_Row(*row.mhz, {"power": (row.value, 1000)}, None, erp.citation) for row in erp.rows])
    return tables


def _compare_levels(table: QuotedLevels, reference: list[_Row]) -> Comparison:
    comparison = Comparison()
    last_wrong_edge = None
    for row in table.rows:
        overlapping = [
            each for each in reference if each.low_mhz < row.high_mhz and row.low_mhz < each.high_mhz
        ]
        if not overlapping:
            continue
        match = max(
            overlapping,
            key=lambda each: (
                sum(_agrees(cell, each) for cell in row.cells),
                each.low_mhz == row.low_mhz,
                each.high_mhz == row.high_mhz,
            ),
        )
        edges = _wrong_edges(row, match, reference)
        if edges and edges != [last_wrong_edge] and any(_agrees(cell, match) for cell in row.cells):
            expected = f"{match.low_mhz:g}-{match.high_mhz:g}"
            message = (
                f"The quoted table gives this row for {row.low_mhz:g}-{row.high_mhz:g} MHz, "
                f"but the rule has {expected} MHz."
            )
            comparison.concerns.append(
                Concern(
                    RULE, row.text, message, {Witness.SIBLINGS}, expected=expected, citation=match.citation
                )
            )
        last_wrong_edge = edges[-1] if edges else None
        _compare_row(row, match, comparison)
    return comparison


def _wrong_edges(row: QuotedRow, match: _Row, reference: list[_Row]) -> list[float]:
    """A row may be split or merged where the cells that it prints do not change."""

    def is_harmless(edge: float, right: float) -> bool:
        if edge == right or (abs(edge - right) <= 0.011 * right):
            return True
        low, high = sorted((edge, right))
        covering = [each for each in reference if each.low_mhz < high and low < each.high_mhz]
        is_inside = match.low_mhz <= edge <= match.high_mhz
        return (
            (is_inside and edge not in (row.high_mhz,))
            or (
                bool(covering)
                and not is_inside
                and all(_agrees(cell, each) for each in covering for cell in row.cells)
            )
            or (is_inside and match is reference[-1] and edge >= 40_000)
        )

    pairs = ((row.low_mhz, match.low_mhz), (row.high_mhz, match.high_mhz))
    return [edge for edge, right in pairs if not is_harmless(edge, right)]


def _compare_row(row: QuotedRow, match: _Row, comparison: Comparison) -> None:
    for cell in row.cells:
        right = match.cells.get(_dimension(cell))
        is_right = _agrees(cell, match)
        # A cell that a converter shifted into its neighbour's column is no misquotation.
        if right is None or (
            not is_right
            and any(_gives(cell, formula, cell.unit.scale) for formula, _ in match.cells.values())
        ):
            continue
        comparison.cells.append(CheckedCell(cell.coefficient, cell.unit, is_right))
        if not is_right:
            message = (
                f"The quoted table gives {cell.text.string} for {row.text.string.strip()}, "
                f"but the rule has {right[0].text}."
            )
            comparison.concerns.append(
                Concern(
                    RULE,
                    cell.text,
                    " ".join(message.split()),
                    {Witness.SIBLINGS},
                    expected=right[0].text,
                    citation=match.citation,
                )
            )
    minutes = row.averaging_minutes
    if (
        minutes is not None
        and match.minutes is not None
        and minutes.value != match.minutes
        and minutes.value in (3, 6, 30, 60)
    ):
        message = (
            f"The quoted table gives an averaging time of {minutes.text.string} minutes, "
            f"but the rule has {match.minutes:g}."
        )
        comparison.concerns.append(
            Concern(
                RULE,
                minutes.text,
                message,
                {Witness.SIBLINGS},
                expected=f"{match.minutes:g}",
                citation=match.citation,
            )
        )


def _dimension(cell: QuotedCell) -> str:
    return "μT" if cell.unit.name == "μT" else cell.unit.dimension


def _agrees(cell: QuotedCell, row: _Row) -> bool:
    right = row.cells.get(_dimension(cell))
    return right is not None and _gives(cell, *right)


def _gives(cell: QuotedCell, formula: Formula, scale: float) -> bool:
    if abs(cell.exponent - formula.exponent) > 1e-6 or cell.coefficient.value == 0:
        return False
    coefficient = formula.coefficient * scale / cell.unit.scale
    expected = exact(1 / coefficient if cell.inverted else coefficient)
    return as_result(cell.coefficient, PLAIN).meets(expected) or is_slight_miss(
        cell.coefficient, PLAIN, expected
    )
