"""Lay a Word table's cells on its grid, joining those that are merged."""

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from rfaudit._read.office.ledger import Ledger
from rfaudit._read.office.package import integer, value
from rfaudit._read.office.word_paragraph import children
from rfaudit._read.office.word_styles import is_deleted, is_placeholder

_SLIVER_TWIPS = 60
"""A grid column up to 1 mm wide comes from borders that were dragged almost into line."""


@dataclass(slots=True, eq=False)
class GridCell:
    row: int
    column: int
    """The cell's position in its own row, as someone looking at the table would count it."""
    elements: list[Element]


Grid = list[list[GridCell | None]]


def members(parent: Element, *tags: str) -> Iterator[Element]:
    """The children with these tags, looking through content controls and tracked insertions."""
    for child in children(parent):
        if child.tag in tags:
            yield child
        elif not (child.tag.endswith("Pr") or is_deleted(child) or _is_prompt(child)):
            yield from members(child, *tags)


def _is_prompt(node: Element) -> bool:
    # A control round a whole cell or row is looked into regardless, or the grid would shift.
    return is_placeholder(node) and node.find(".//tc") is None


def lay_out(table: Element, ledger: Ledger) -> Grid:
    rows = [row for row in members(table, "tr") if row.find("trPr/del") is None]
    width = max((_skipped(row) + sum(map(_span, _cells(row))) for row in rows), default=0)
    ledger.reserve(len(rows), width)
    grid: Grid = []
    for number, row in enumerate(rows, 1):
        slots = _lay_out_row(row, number, grid[-1] if grid else [None] * width)
        grid.append(slots + [None] * (width - len(slots)))
    return _without_slivers(grid, table)


def _cells(row: Element) -> list[Element]:
    return [cell for cell in members(row, "tc") if cell.find("tcPr/cellDel") is None]


def _skipped(row: Element) -> int:
    return max(0, integer(value(row, "trPr/gridBefore")))


def _span(cell: Element) -> int:
    return max(1, integer(value(cell, "tcPr/gridSpan")))


def _continues(cell: Element, merge: str) -> bool:
    setting = cell.find(f"tcPr/{merge}")
    return setting is not None and setting.get("val") != "restart"


def _lay_out_row(row: Element, number: int, above: list[GridCell | None]) -> list[GridCell | None]:
    slots: list[GridCell | None] = [None] * _skipped(row)
    prompts = {cell for control in row if is_placeholder(control) for cell in control.iter("tc")}
    column = 0
    for element in _cells(row):
        if slots and (cell := slots[-1]) and _continues(element, "hMerge"):
            cell.elements.append(element)
        else:
            column += 1
            # Word does not show what is left in a cell that continues the one above.
            cell = above[len(slots)] if _continues(element, "vMerge") else None
            cell = cell or GridCell(number, column, [] if element in prompts else [element])
        slots += [cell] * _span(element)
    return slots


def _without_slivers(grid: Grid, table: Element) -> Grid:
    """Drop slivers, which would put a value under the header of the next column as well as its own."""
    widths = [integer(column.get("w")) for column in table.findall("tblGrid/gridCol")]
    slivers = {index for index, width in enumerate(widths) if 0 < width <= _SLIVER_TWIPS}
    trimmed = [[cell for index, cell in enumerate(row) if index not in slivers] for row in grid]
    return trimmed if len(distinct_cells(trimmed)) == len(distinct_cells(grid)) else grid


def distinct_cells(grid: Grid) -> list[GridCell]:
    return list(dict.fromkeys(cell for row in grid for cell in row if cell))
