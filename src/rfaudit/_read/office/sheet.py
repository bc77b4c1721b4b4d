"""A worksheet's visible cells, as Excel displays them."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import partial
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string, get_column_letter

from rfaudit._document import Cell, Place, Text
from rfaudit._read.office.ledger import Ledger, Pen, Remarks
from rfaudit._read.office.number_formats import GENERAL_WIDTH, displayed
from rfaudit._read.office.package import damaged, integer, is_true, value
from rfaudit._read.office.sheet_layout import Row
from rfaudit._read.office.spans import SCRIPT_MARKS, Span, join_spans
from rfaudit._read.office.symbols import as_drawn

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_ESCAPED_CONTROL = re.compile(r"_x00[01][0-9A-Fa-f]_")
_STANDARD_WIDTH = 8
_PADDING = 0.7
"""The part of a column's stored width, in characters, that is margin."""
_LONG_GAP = 10


@dataclass(frozen=True, slots=True)
class CellStyle:
    number_format: str = "General"
    font: str = ""


@dataclass(frozen=True, slots=True)
class Run:
    characters: str
    font: str | None
    mark: str


@dataclass(frozen=True, slots=True)
class Workbook:
    """What the sheets of one file share."""

    strings: list[list[Run]]
    styles: dict[int, CellStyle]
    ledger: Ledger
    remarks: Remarks


class Sheet:
    def __init__(self, name: str, root: Element, book: Workbook) -> None:
        self._name = name
        self._root = root
        self._book = book
        self._columns = sorted(root.findall("cols/col"), key=lambda column: integer(column.get("min")))
        self._column_starts = [integer(column.get("min")) for column in self._columns]
        self._merges = dict(_range(merge.get("ref", "")) for merge in root.findall("mergeCells/mergeCell"))
        self._hidden_rows: set[int] = set()
        self._rows: dict[int, Row] = {}

    def visible_rows(self) -> list[Row]:
        """The rows from the top. Of a long stretch of empty ones, only a few are given."""
        self._book.ledger.count_filled(sum(1 for cell in self._root.iter("c") if len(cell)))
        number = 0
        for row in self._root.findall("sheetData/row"):
            number = integer(row.get("r"), number + 1)
            self._read_row(row, number)
        rows: list[Row] = []
        previous = 0
        for number in sorted(self._rows.keys() | self._hidden_rows):
            rows += [{} for _ in range(min(number - previous - 1, _LONG_GAP))]
            previous = number
            if number not in self._hidden_rows:
                rows.append(self._rows[number])
        return rows

    def _read_row(self, row: Element, number: int) -> None:
        if is_true(row.get("hidden")):
            self._hidden_rows.add(number)
        column = 0
        for cell in row.findall("c"):
            column = _position(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            if not (1 <= number <= _LAST_ROW and column <= _LAST_COLUMN):
                raise damaged("a cell lies outside its sheet")
            # What a merge covers is not shown.
            if len(cell) and column not in self._rows.get(number, ()):
                self._read_cell(cell, number, column)

    def _read_cell(self, element: Element, row: int, column: int) -> None:
        last_row, last_column = self._merges.get((row, column), (row, column))
        text = self._text(element, row, column, is_wide=last_column > column)
        if not text:
            return
        self._book.ledger.count_filled((last_row - row + 1) * (last_column - column + 1) - 1)
        columns = [index for index in range(column, last_column + 1) if not self._is_hidden(index)]
        if not columns or (row in self._hidden_rows and last_row == row):
            self._book.remarks.add("Hidden rows or columns were not read", f"sheet {self._name}")
        if columns:
            slots = dict.fromkeys(columns, Cell(text))
            for covered in range(row, last_row + 1):
                self._rows.setdefault(covered, {}).update(slots)

    def _text(self, cell: Element, row: int, column: int, *, is_wide: bool) -> Text:
        style = self._book.styles.get(integer(cell.get("s")), CellStyle())
        pen = partial(self._book.ledger.write, Place(sheet=self._name, row=row, column=column))
        kind, stored = cell.get("t", "n"), cell.findtext("v")
        if (inline := cell.find("is")) is not None:
            return _rich_text(string_runs(inline), style, pen)
        if not stored:
            if cell.find("f") is not None and (stored is None or kind != "str"):
                self._book.remarks.add(
                    "Formulas with no saved result were not read; open the file in Excel and save it",
                    f"{self._name}!{get_column_letter(column)}{row}",
                )
            return Text()
        if kind == "s":
            if not 0 <= (index := integer(stored, -1)) < len(self._book.strings):
                raise damaged("a cell's text is missing")
            return _rich_text(self._book.strings[index], style, pen)
        if kind == "n":
            width = GENERAL_WIDTH if is_wide else self._width(column)
            stored = displayed(_number(stored), style.number_format, width)
        elif kind == "b":
            stored = "TRUE" if is_true(stored) else "FALSE"
        return join_spans([Span(pen(stored))]).strip()

    def _column_setting(self, column: int, name: str) -> str | None:
        index = bisect_right(self._column_starts, column) - 1
        if index < 0 or column > integer(self._columns[index].get("max")):
            return None
        return self._columns[index].get(name)

    def _is_hidden(self, column: int) -> bool:
        return is_true(self._column_setting(column, "hidden"))

    def _width(self, column: int) -> int:
        stored = self._column_setting(column, "width")
        characters = int(_number(stored) - _PADDING) if stored else _STANDARD_WIDTH
        # A narrower column would hide digits that the author typed.
        return min(max(characters, _STANDARD_WIDTH), GENERAL_WIDTH)


def string_runs(string: Element) -> list[Run]:
    return [
        Run(characters, value(run, "rPr/rFont"), SCRIPT_MARKS.get(value(run, "rPr/vertAlign") or "", ""))
        for run in (string, *string.findall("r"))
        if (characters := _ESCAPED_CONTROL.sub("", run.findtext("t", "")))
    ]


def _rich_text(runs: list[Run], style: CellStyle, pen: Pen) -> Text:
    spans = (Span(pen(as_drawn(run.characters, run.font or style.font)), run.mark) for run in runs)
    return join_spans(spans).strip()


def _number(stored: str) -> float:
    try:
        number = float(stored)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise damaged("a sheet holds something else where a number belongs")
    return number


def _position(reference: str) -> tuple[int, int]:
    parts = _REFERENCE.fullmatch(reference)
    if parts is None:
        raise damaged("a cell's address is not valid")
    return int(parts[2]), column_index_from_string(parts[1])


def _range(reference: str) -> tuple[tuple[int, int], tuple[int, int]]:
    first, _, last = reference.partition(":")
    (top, left), (bottom, right) = _position(first), _position(last or first)
    return (min(top, bottom), min(left, right)), (max(top, bottom), max(left, right))
