"""Read the tables that a report copies from a regulation. They are no claim about the device."""

import itertools
import re
from collections.abc import Iterator, Sequence

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.model import GridCell, QuotedCell, QuotedGrid, QuotedLevels, QuotedRow
from rfaudit._claims.quantity import Numeral
from rfaudit._claims.units import Unit, unit_named
from rfaudit._document import Cell, Table, Text
from rfaudit._extract.cells import Row, content, distinct
from rfaudit._extract.cues import local_cues
from rfaudit._extract.tokens import Token, tokenise
from rfaudit._extract.units import units_in

_SPACE_IN_NUMBER = re.compile(r"(?<=\d) (?=\d{3})")
_FEWEST_ROWS = 3
_MOST_ROWS = 80
_RANGE = patterns.compiled(
    r"[<>≤≥]? ?[\d.,][\d., ]*(?:[kMG]?Hz)? ?(?:-+|~|to) ?[<≤]? ?\d[\d., ]*(?:[kMG]?Hz)?[ *]*", regex.I
)
_ROUND_NUMBER = patterns.compiled(r"\D*+(?:\d*[05]|\d+[.,][05]0?|\d+ ?cm)\D*$")
_LEVEL = patterns.compiled(
    r"""
    (?P<coefficient>[\d.,]+(?:[x×*]10\^?\(?-?\d\)?|e-\d+)?)? [x×*·]?
    (?P<area>r\^?2)? [x×*·]?
    (?: (?P<divided>/)? (?P<root>√)? \(?f\)?
        (?:\^?\(?(?P<exponent>1/2|[\d.,]+)\)?)? (?:/(?P<divisor>[\d.,]+))? )?
    [x×*·]? (?P<area>r\^?2)?
    """,
    regex.VERBOSE,
)


def split_off_results(table: Table) -> list[Table]:
    """A table of results may follow a quoted table so closely that the two are read as one."""
    for at, row in enumerate(table.rows[:_MOST_ROWS]):
        if at > _FEWEST_ROWS and _is_all_words(row) and not _is_all_words(table.rows[at - 1]):
            above = table._replace(rows=table.rows[:at])
            quoted = QuotedTables(above, 0, decimal_comma=False)
            below = QuotedTables(table._replace(rows=table.rows[at:]), 0, decimal_comma=False)
            if quoted.is_quoted() and below.rows[1:] and not below.is_quoted():
                return [above, table._replace(rows=table.rows[at:])]
    return [table]


def _is_all_words(row: Row) -> bool:
    cells = distinct(row)
    return len(cells) >= _FEWEST_ROWS and all(content(cell) == "words" for cell in cells)


def _numbers(text: Text, decimal_comma: bool) -> list[Token]:
    spaced = patterns.replaced(r"(?<=\d)[fFR]|ƒ", " ", text.string)
    return [token for token in tokenise(Text(spaced, text.offsets), decimal_comma) if token.numeral]


def _unstacked(row: Row) -> list[Row]:
    """Two ranges in one cell, each level beside its own, are two rows without a rule between them."""
    if "\n" not in row[0].text.string:
        return [row]
    lines = [cell.text.strip().split("\n") for cell in row]
    if len({len(each) for each in lines}) > 1 or not all(_RANGE.fullmatch(each.string) for each in lines[0]):
        return [row]
    return [tuple(map(Cell, line)) for line in zip(*lines, strict=True)]


class QuotedTables:
    def __init__(self, table: Table, block: int, decimal_comma: bool) -> None:
        rows = [row for row in table.rows[: 2 * _MOST_ROWS] if distinct(row)]
        self.rows = rows if len(rows) > _MOST_ROWS else [line for row in rows for line in _unstacked(row)]
        self.merges_known = table.merges_known
        self.block = block
        self._strings = [cell.text.string for row in self.rows[:_MOST_ROWS] for cell in row]
        self._whole = "\t".join(self._strings)
        # A table copied from a European text keeps its commas in a report that has points.
        self.decimal_comma = decimal_comma or patterns.search(r"(?<!\d)0,\d", self._whole) is not None

    def is_quoted(self) -> bool:
        return self.levels() is not None or self.grid() is not None

    def levels(self) -> list[QuotedLevels] | None:
        """Each tier of a table by frequency range; None if this is no such table."""
        ranges = [self._range(row) for row in self.rows[:_MOST_ROWS]]
        found = [span for span in ranges if span]
        adjoining = sum(first[2] == second[1] for first, second in itertools.pairwise(found))
        has_formula = "/" in self._whole and bool(patterns.search(r"(?i)\d ?/ ?f|f ?/ ?\d", self._whole))
        if adjoining + has_formula < _FEWEST_ROWS - 1 or len(self.rows) > len(ranges):
            is_scrambled = has_formula and any(
                patterns.fullmatch(r"(?i)f ?/ ?(?:1500|300|200)", string) for string in self._strings
            )
            return (
                [] if is_scrambled and not any("dBm" in cell.text.string for cell in self.rows[0]) else None
            )
        header = self.rows[: next(index for index, span in enumerate(ranges) if span)]
        units = [_column_unit(header, column) for column in range(len(self.rows[0]))]
        tiers: list[tuple[str, list[QuotedRow]]] = []
        title = ""
        for row, span in zip(self.rows, ranges, strict=True):
            if span is None:
                title += " ".join(cell.text.string for cell in distinct(row)) + " "
                continue
            if not tiers or span[1] < tiers[-1][1][-1].low_mhz:
                tiers.append((title, []))
            tiers[-1][1].append(self._row(row, span, units))
            title = ""
        return [QuotedLevels(self.block, tuple(rows), local_cues(title)) for title, rows in tiers]

    def _range(self, row: Row) -> tuple[Text, float, float] | None:
        cells = list(dict.fromkeys(row))
        text = cells[0].text.strip()
        if len(cells) > 3 and cells[1].text.string.strip() == "-" and content(cells[2]) == "figure":
            text = Text.join(" ", (cell.text for cell in cells[:3]))
        if not _RANGE.fullmatch(text.string.replace("\n", " ")):
            return None
        ends = _numbers(text, self.decimal_comma)
        if len(ends) != 2 or ends[0].numeral is None or ends[1].numeral is None:
            return None
        high_unit = ends[1].unit or unit_named("MHz")
        low, high = (
            (ends[0].unit or high_unit).to_base(ends[0].numeral.value),
            high_unit.to_base(ends[1].numeral.value),
        )
        return text, round(abs(low), 9), round(abs(high), 9)

    def _row(self, row: Row, span: tuple[Text, float, float], units: list[Unit | None]) -> QuotedRow:
        missing = next(count for count, cell in enumerate(reversed(row)) if cell.text.string.strip())
        if missing and not self.merges_known:
            # Empty cells were dropped, and in these tables they are the leading ones.
            row = row[:1] + row[-missing:] + row[1:-missing]
        cells, minutes = [], None
        for cell, unit in list(zip(row, units, strict=True))[1:]:
            if unit is None or content(cell) == "blank" or row.count(cell) > 1:
                continue
            if unit.dimension == "other":
                numbers = _numbers(cell.text, self.decimal_comma)
                minutes = numbers[0].numeral if len(numbers) == 1 and content(cell) == "figure" else None
            elif (level := self._level(cell, unit)) is not None:
                cells.append(level)
        return QuotedRow(*span, tuple(cells), minutes)

    def _level(self, cell: Cell, unit: Unit) -> QuotedCell | None:
        spelt = patterns.replaced(
            r"\s|^[\s*^(]+|[\s*^)]+$", "", cell.text.string.lower().replace("ƒ", "f").replace("^(*)", "")
        )
        spelt = "" if patterns.search(r"[x×*]10\d", spelt) else spelt  # Its exponent was flattened.
        match = _LEVEL.fullmatch(spelt) if spelt else None
        numbers = _numbers(cell.text.without(_SPACE_IN_NUMBER), self.decimal_comma)
        if match is None or not numbers or bool(match["coefficient"]) == bool(match["divisor"]):
            return None
        coefficient = numbers[-1 if match["divisor"] else 0].numeral
        assert coefficient is not None
        exponent = 0.0
        if "f" in spelt:
            printed = (match["exponent"] or "1").replace("1/2", "0.5").replace(",", ".")
            if not patterns.fullmatch(r"\d+(?:\.\d+)?", printed):
                return None
            exponent = float(printed) * (0.5 if match["root"] else 1) * (-1 if match["divided"] else 1)
        return QuotedCell(cell.text.strip(), unit, coefficient, bool(match["divisor"]), exponent)

    def grid(self) -> QuotedGrid | None:
        """Threshold powers with frequencies down the side and distances along the top."""
        cells: list[GridCell] = []
        distances: list[float | None] = []
        for row in self.rows if len(self.rows) <= _MOST_ROWS else ():
            if (along := self._distances(row)) is not None:
                distances = along
            elif distances:
                cells += self._grid_row(row, distances)
        if len(cells) >= _FEWEST_ROWS:
            return QuotedGrid(self.block, tuple(cells))
        is_scrambled = sum(map(_rises, self.rows[:_MOST_ROWS])) >= _FEWEST_ROWS
        return QuotedGrid(self.block, ()) if is_scrambled else None

    def _distances(self, row: Row) -> list[float | None] | None:
        if len(row) <= _FEWEST_ROWS:
            return None
        if sum(_ROUND_NUMBER.match(cell.text.string) is not None for cell in row) <= _FEWEST_ROWS:
            return None
        if sum(patterns.search(r"\d[.,]\d\d", cell.text.string) is not None for cell in row) > 1:
            return None
        found = [_numbers(cell.text, self.decimal_comma) if len(cell.text) < 60 else [] for cell in row]
        lengths = [_millimetres(numbers[0]) if len(numbers) == 1 else None for numbers in found]
        values = [length for length in lengths[1:] if length is not None]
        steps = {second - first for first, second in itertools.pairwise(values)}
        if lengths[0] is not None or len(values) <= _FEWEST_ROWS or not steps <= {0, 5, 10} or steps == {0}:
            return None
        return lengths if all(value % 5 == 0 for value in values) else None

    def _grid_row(self, row: Row, distances: Sequence[float | None]) -> Iterator[GridCell]:
        numbers = [
            _numbers(cell.text, self.decimal_comma) if content(cell) == "figure" else [] for cell in row
        ]
        first = next((index for index, found in enumerate(numbers) if found), None)
        if first is None or distances[first] is not None or (frequency := numbers[first][0].numeral) is None:
            return
        for found, distance in zip(numbers, distances, strict=True):
            if distance is not None and len(found) == 1 and found[0].numeral is not None:
                yield GridCell(
                    frequency.value * (1000 if frequency.value < 7.2 else 1), distance, found[0].numeral
                )


def _rises(row: Row) -> bool:
    """Whole numbers that rise along the row, as thresholds do with distance."""
    numbers = [int(cell.text.string) for cell in row if cell.text.string.isdecimal() and len(cell.text) < 6][
        -5:
    ]
    return len(numbers) == 5 and numbers == sorted(set(numbers)) and numbers[-1] - numbers[0] > 8


def _millimetres(token: Token) -> float | None:
    numeral: Numeral | None = token.numeral
    if numeral is None or (token.unit is not None and token.unit.dimension != "length"):
        return None
    return token.unit.to_base(numeral.value) if token.unit else numeral.value


def _column_unit(header: Sequence[Row], column: int) -> Unit | None:
    cells = [row[column] for row in header if len(distinct(row)) > 1]
    label = "\n".join(cell.text.string for cell in dict.fromkeys(cells))
    if patterns.search(r"(?i)averag|period|minutes", label):
        return unit_named("other")
    units = [
        unit for unit in units_in(label)[0] if unit.dimension in ("density", "electric", "magnetic", "power")
    ]
    return units[-1] if units else None
