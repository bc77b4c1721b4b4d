"""Find the tables and the lines of text among a worksheet's filled cells."""

import re
from collections.abc import Iterator
from itertools import groupby

from rfaudit._document import Block, Cell, Paragraph, Table, Text
from rfaudit._read.office.ledger import Ledger

Row = dict[int, Cell]
"""A row's filled cells by column."""

_FIGURE = re.compile(r"[<>≤≥~(]?\s*[-+±]?\.?\d[\d.,]*(?![\d.,]|\s?[gG]\b)")
_MIN_SHARED_COLUMNS = 0.5
_MIN_COLUMNS_ALIKE = 0.75
_MIN_COLUMNS_OF_WORDS = 3
_MAX_STRAY_ROWS = 2


def sheet_blocks(rows: list[Row], ledger: Ledger) -> Iterator[Block]:
    """The blocks in a sheet's visible rows, empty ones included."""
    regions: list[_Region] = []
    gap = 0
    for is_filled, group in groupby(rows, key=bool):
        # A cell merged downwards can repeat a whole row, which is then still one row to the eye.
        run = [row for row, _ in groupby(group)] if is_filled else list(group)
        if not is_filled:
            gap = len(run)
            continue
        if not (regions and gap <= _MAX_STRAY_ROWS and regions[-1].is_continued_by(run)):
            regions.append(_Region())
        regions[-1].extend(run)
    for region in regions:
        yield from region.blocks(ledger)


class _Region:
    """At most one table, with the lines of text that touch it above and below."""

    def __init__(self) -> None:
        self._rows: list[Row] = []
        self._grid_rows: list[int] = []
        self._columns: set[int] = set()

    def extend(self, run: list[Row]) -> None:
        for row in run:
            if not _is_single(row):
                self._grid_rows.append(len(self._rows))
                self._columns.update(row)
            self._rows.append(row)

    def is_continued_by(self, run: list[Row]) -> bool:
        """Whether the rows after a gap are more of this table, and not a new one with its own header."""
        following = next((row for row in run if not _is_single(row)), None)
        if following is None or not self._grid_rows:
            return False
        first, last = self._rows[self._grid_rows[0]], self._rows[self._grid_rows[-1]]
        shared = self._columns & following.keys()
        if len(shared) <= _MIN_SHARED_COLUMNS * len(self._columns | following.keys()):
            return False
        if not _figure_columns(last):
            # So far only a header, or a list of particulars that a table with its own header may follow.
            is_header = len(self._grid_rows) <= 2 and len(self._columns) >= _MIN_COLUMNS_OF_WORDS
            return is_header and following.keys() <= self._columns
        if _label(following) == _label(first) or not _figure_columns(following):
            return False
        unlike = (_figure_columns(last) ^ _figure_columns(following)) & last.keys() & following.keys()
        return len(unlike) <= (1 - _MIN_COLUMNS_ALIKE) * len(shared)

    def blocks(self, ledger: Ledger) -> Iterator[Block]:
        if not self._grid_rows:
            yield from map(_paragraph, self._rows)
            return
        start = next(
            (i for i in self._grid_rows if not self._is_particular(self._rows[i])), self._grid_rows[0]
        )
        end = self._grid_rows[-1] + 1
        while start and self._is_inset(self._rows[start - 1]) and len(self._rows[start - 1]) > 1:
            start -= 1  # a header merged over some of the columns
        while end < len(self._rows) and self._is_last_row(self._rows[end], self._rows[end - 1]):
            end += 1
        yield from map(_paragraph, self._rows[:start])
        yield _table(self._rows[start:end], ledger)
        yield from map(_paragraph, self._rows[end:])

    def _is_particular(self, row: Row) -> bool:
        """A label and its value, such as `Antenna: | 8 dBi`, above a much wider table."""
        return len(set(row.values())) == 2 and _label(row).endswith(":") and len(self._columns) > 2 * len(row)

    def _is_inset(self, row: Row) -> bool:
        return row.keys() <= self._columns and min(self._columns) not in row

    def _is_last_row(self, row: Row, above: Row) -> bool:
        """A lone total under its column, or the foot of a merged cell."""
        is_merged = any(above.get(column) is cell for column, cell in row.items())
        return is_merged or (self._is_inset(row) and bool(_figure_columns(row)))


def _is_single(row: Row) -> bool:
    return len(set(row.values())) == 1


def _label(row: Row) -> str:
    return row[min(row)].text.string


def _figure_columns(row: Row) -> set[int]:
    return {column for column, cell in row.items() if _FIGURE.match(cell.text.string)}


def _paragraph(row: Row) -> Paragraph:
    return Paragraph(
        Text.join("\t", (cell.text for cell in dict.fromkeys(row[column] for column in sorted(row))))
    )


def _table(rows: list[Row], ledger: Ledger) -> Table:
    # Leave out columns that are empty, or that only a wider merged cell reaches into.
    columns = sorted({column for row in rows for column in row if row.get(column - 1) is not row[column]})
    ledger.reserve(len(rows), len(columns))
    return Table(tuple([tuple([row.get(column) or Cell(Text()) for column in columns]) for row in rows]))
