"""A table's cells by column, since the cells above and below show how an odd one is meant."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rfaudit._document import Cell, Table

FIGURE = re.compile(r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?")


class Column(NamedTuple):
    figures: list[Cell]
    """The cells that hold a number and nothing else, which need no mending."""
    others: list[Cell]
    """The other cells that hold anything, headings included, from the top."""

    @classmethod
    def of(cls, cells: list[Cell]) -> "Column":
        column = cls([], [])
        for cell in cells:
            if string := cell.text.string:
                (column.figures if FIGURE.fullmatch(string) else column.others).append(cell)
        return column


def distinct_columns(table: Table) -> Iterator[list[Cell]]:
    """Each column's cells, a merged one once."""
    return (list(dict.fromkeys(cells)) for cells in zip(*table.rows, strict=True))
