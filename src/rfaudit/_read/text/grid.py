"""Gather rows of separated cells into tables, across empty rows and around titles."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rfaudit._document import Block, Cell, Paragraph, Table, Text

Row = list[Text]

_FIGURE = re.compile(r"[-+<>≤≥*( ]*\.?\d[^a-zA-Z]*(?:[eE][-+]?\d+|[a-zA-Zμ/]{1,6}(?:\^?2)?\)?)?")
_MOST_PADDING = 50
"""Slots for each printed cell. Past it, rows have too little in common to be one table."""
_LONGEST_GROUP_ROW = 100


def _has_figures(row: Row) -> bool:
    return any(len(cell) < 40 and _FIGURE.fullmatch(cell.string) for cell in row)


def tables(rows: Sequence[Row]) -> Iterator[Table]:
    """Pad rows to one width. That is one table, unless the padding would dwarf them."""
    width = max((index + 1 for row in rows for index, cell in enumerate(row) if cell), default=0)
    if width * len(rows) > _MOST_PADDING * sum(map(len, rows)):
        for row in rows:
            yield from tables([row])
    elif width:
        padded = ([*row[:width], *[Text()] * (width - len(row))] for row in rows if any(row))
        yield Table(tuple(tuple(map(Cell, row)) for row in padded), merges_known=False)


def blocks_from_rows(rows: Sequence[Row]) -> Iterator[Block]:
    """Read rows of which the empty ones are gaps, and those of one cell are titles, notes or group rows."""
    table: list[Row] = []
    pending: list[Row] = []
    width = 0
    gap = 0
    seen_figures = False
    usual_gap = min((b - a - 1 for a, b in pairwise(i for i, row in enumerate(rows) if any(row))), default=0)
    for row in rows:
        if not any(row):
            gap += 1
        elif len(row) == 1:
            pending.append(row)
        else:
            # Where every row is followed by an empty one, that gap means nothing.
            apart = gap > (usual_gap if len(row) == width else 0)
            if table and _carries_on(row, width, pending, apart, seen_figures):
                table += pending
            else:
                yield from tables(table)
                yield from (Paragraph(text) for (text,) in pending)
                table, width, seen_figures = [], 0, False
            table.append(row)
            width = max(width, len(row))
            seen_figures = seen_figures or _has_figures(row)
            pending, gap = [], 0
    yield from tables(table)
    yield from (Paragraph(text) for (text,) in pending)


def _carries_on(row: Row, width: int, between: Sequence[Row], gap: bool, seen_figures: bool) -> bool:
    if not gap and not between:
        return True
    if len(between) > 1 or any(not is_group_row(text.string) for (text,) in between):
        return False
    if not width / 2 < len(row) <= width + (0 if seen_figures else width):
        return False
    if seen_figures or between:
        filled = [cell for cell in row if cell]
        return sum(_has_figures([cell]) for cell in filled) >= len(filled) / 3
    return _has_figures(row) or len(row) == width


def is_group_row(string: str) -> bool:
    return len(string) <= _LONGEST_GROUP_ROW and not string.endswith((".", ":")) and "=" not in string


def without_tab_stops(rows: list[Row]) -> list[Row]:
    """Someone who lines columns up by hand presses Tab as often as it takes."""
    printed = [[cell for cell in row if cell] for row in rows]
    ragged = len({len(row) for row in rows if any(row)}) > 1
    return printed if ragged and len({len(row) for row in printed if row}) == 1 else rows
