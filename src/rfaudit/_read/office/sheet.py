"""A worksheet's visible cells, as Excel displays them."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element

from openpyxl.utils import column_index_from_string, get_column_letter

from rfaudit._document import Cell, Place, Text
from rfaudit._read.office.ledger import Ledger
from rfaudit._read.office.number_formats import GENERAL_WIDTH, displayed
from rfaudit._read.office.package import damaged, integer, is_on, is_true, value
from rfaudit._read.office.sheet_layout import Row
from rfaudit._read.office.spans import SCRIPT_MARKS, Span, join_spans
from rfaudit._read.office.symbols import as_drawn
from rfaudit._read.remarks import HIDDEN_FIGURES, STRUCK_TEXT, Remarks, has_figures

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_REFERENCE = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")
_ESCAPED_CONTROL = re.compile(r"_x00([01][0-9A-Fa-f])_")
_SHORT_NUMBER = re.compile(r"(?=.{1,8}$)(?:0|-?[1-9]\d*|-?(?:0|[1-9]\d*)\.\d*[1-9])", re.ASCII)
_STANDARD_WIDTH = 8
_PADDING = 0.7
"""The part of a column's stored width, in characters, that is margin."""
_LONG_GAP = 10
_SHADING_FROM_ELSEWHERE = ("conditionalFormatting", "tableParts/tablePart", "picture")


@dataclass(frozen=True, slots=True)
class CellStyle:
    number_format: str = "General"
    font: str = ""
    struck: bool = False
    white: bool = False
    """White print in a cell that is not shaded."""


_PLAIN_STYLE = CellStyle()


@dataclass(frozen=True, slots=True)
class Run:
    characters: str
    font: str | None
    mark: str
    struck: bool | None
    """None where the run has no format of its own, and takes its cell's."""


@dataclass(frozen=True, slots=True)
class Workbook:
    """What the sheets of one file share."""

    strings: list[list[Run]]
    styles: dict[str, CellStyle]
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
        self._widths: dict[int, int] = {}
        self._has_left_out = False
        self._may_shade_cells = any(root.find(tag) is not None for tag in _SHADING_FROM_ELSEWHERE)

    def visible_rows(self) -> list[Row]:
        """The rows from the top. Of a long stretch of empty ones, only a few are given."""
        self._book.ledger.count_filled(sum(map(bool, map(len, self._root.iter("c")))))
        number = 0
        for row in self._root.findall("sheetData/row"):
            number = integer(row.get("r"), number + 1)
            self._read_row(row, number)
            row.clear()  # so that a long sheet is not held twice
        rows: list[Row] = []
        previous = 0
        for number in sorted(self._rows.keys() | self._hidden_rows):
            if number > previous + 1:
                rows += [{} for _ in range(min(number - previous - 1, _LONG_GAP))]
            previous = number
            if number not in self._hidden_rows:
                rows.append(self._rows[number])
        return rows

    def cells_in(self, rows: range, columns: range) -> list[Cell]:
        found = (self._rows.get(row, {}).get(column) for row in rows for column in columns)
        return [cell for cell in found if cell]

    def _read_row(self, row: Element, number: int) -> None:
        if is_true(row.get("hidden")) or row.get("ht") == "0":
            self._hidden_rows.add(number)
        self._has_left_out = False
        column = 0
        for cell in row.findall("c"):
            reference = cell.get("r")
            column = column + 1 if reference is None else _column_number(reference.rstrip("0123456789"))
            if not (1 <= number <= _LAST_ROW and column <= _LAST_COLUMN):
                raise damaged("a cell lies outside its sheet")
            # What a merge covers is not shown.
            if len(cell) and column not in self._rows.get(number, ()):
                self._read_cell(cell, number, column)
        # A row that is struck out leaves no gap in its table.
        if self._has_left_out and number not in self._rows:
            self._hidden_rows.add(number)

    def _read_cell(self, element: Element, row: int, column: int) -> None:
        last_row, last_column = self._merges.get((row, column)) or (row, column)
        text = self._text(element, row, column, is_wide=last_column > column)
        if not text.string:
            return
        if (last_row, last_column) == (row, column) and self._width(column) and row not in self._hidden_rows:
            self._rows.setdefault(row, {})[column] = Cell(text)
            return
        self._book.ledger.count_filled((last_row - row + 1) * (last_column - column + 1) - 1)
        columns = [index for index in range(column, last_column + 1) if self._width(index)]
        if not columns or (row in self._hidden_rows and last_row == row):
            self._book.remarks.add("Hidden rows or columns were not read", f"sheet {self._name}")
        if columns:
            slots = dict.fromkeys(columns, Cell(text))
            for covered in range(row, last_row + 1):
                self._rows.setdefault(covered, {}).update(slots)

    def _text(self, cell: Element, row: int, column: int, *, is_wide: bool) -> Text:
        style = self._book.styles.get(cell.get("s", "0"), _PLAIN_STYLE)
        place = Place(sheet=self._name, row=row, column=column)
        kind, stored = cell.get("t", "n"), cell.findtext("v")
        if (inline := cell.find("is")) is not None:
            return self._shown(string_runs(inline), style, place)
        if not stored:
            if cell.find("f") is not None and (stored is None or kind != "str"):
                self._remark(
                    "Formulas with no saved result were not read; open the file in Excel and save it", place
                )
            return Text()
        if kind == "s":
            if not 0 <= (index := integer(stored, -1)) < len(self._book.strings):
                raise damaged("a cell's text is missing")
            return self._shown(self._book.strings[index], style, place)
        if kind == "n":
            # Most numbers are stored just as they are shown.
            if style.number_format != "General" or not _SHORT_NUMBER.fullmatch(stored):
                width = GENERAL_WIDTH if is_wide else self._width(column) or _STANDARD_WIDTH
                stored = displayed(_number(stored), style.number_format, width)
            if not (style.struck or style.white) and stored.isascii():
                return self._book.ledger.write(place, stored.strip())
        elif kind == "b":
            stored = "TRUE" if is_true(stored) else "FALSE"
        return self._shown([Run(stored, "", "", None)], style, place)

    def _shown(self, runs: list[Run], style: CellStyle, place: Place) -> Text:
        if style.white and not self._may_shade_cells and all(run.struck is None for run in runs):
            self._has_left_out = True
            if any(has_figures(run.characters) for run in runs):
                self._remark(HIDDEN_FIGURES, place)
            return Text()
        spans = []
        for run in runs:
            if not (style.struck if run.struck is None else run.struck):
                printed = as_drawn(run.characters, style.font if run.font is None else run.font)
                spans.append(Span(self._book.ledger.write(place, printed), run.mark))
            elif run.characters.strip():
                self._has_left_out = True
                self._remark(STRUCK_TEXT, place)
        return join_spans(spans).strip()

    def _remark(self, remark: str, place: Place) -> None:
        self._book.remarks.add(remark, f"{self._name}!{get_column_letter(place.column or 1)}{place.row}")

    def _column_setting(self, column: int, name: str) -> str | None:
        index = bisect_right(self._column_starts, column) - 1
        if index < 0 or column > integer(self._columns[index].get("max")):
            return None
        return self._columns[index].get(name)

    def _width(self, column: int) -> int:
        """How many characters a column shows. None at all if it is hidden."""
        if column not in self._widths:
            stored = self._column_setting(column, "width")
            characters = int(_number(stored) - _PADDING) if stored else _STANDARD_WIDTH
            is_hidden = is_true(self._column_setting(column, "hidden")) or stored == "0"
            # A narrower column would hide digits that the author typed.
            self._widths[column] = 0 if is_hidden else min(max(characters, _STANDARD_WIDTH), GENERAL_WIDTH)
        return self._widths[column]


def string_runs(string: Element) -> list[Run]:
    return [
        Run(
            characters,
            value(run, "rPr/rFont"),
            SCRIPT_MARKS.get(value(run, "rPr/vertAlign") or "", ""),
            None if run.find("rPr") is None else is_on(run.find("rPr/strike")),
        )
        for run in (string, *string.findall("r"))
        if (characters := _ESCAPED_CONTROL.sub(_control, run.findtext("t", "")))
    ]


def _control(escape: re.Match[str]) -> str:
    """One that stands before a number is kept, as it may once have been a minus sign."""
    is_sign = escape[1].upper() != "0D" and escape.string[escape.end() : escape.end() + 1].isdigit()
    return chr(int(escape[1], 16)) if is_sign else ""


def _number(stored: str) -> float:
    try:
        number = float(stored)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise damaged("a sheet holds something else where a number belongs")
    return number


@lru_cache(maxsize=_LAST_COLUMN)
def _column_number(letters: str) -> int:
    return _position(f"{letters}1")[1]


def _position(reference: str) -> tuple[int, int]:
    parts = _REFERENCE.fullmatch(reference)
    if parts is None:
        raise damaged("a cell's address is not valid")
    return int(parts[2]), column_index_from_string(parts[1])


def _range(reference: str) -> tuple[tuple[int, int], tuple[int, int]]:
    first, _, last = reference.partition(":")
    (top, left), (bottom, right) = _position(first), _position(last or first)
    return (min(top, bottom), min(left, right)), (max(top, bottom), max(left, right))
