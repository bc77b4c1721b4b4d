"""Lay one page out as lines and ruled tables, from the top."""

from dataclasses import dataclass

from rfaudit._document import Box
from rfaudit._read.pdf.drawings import Drawings
from rfaudit._read.pdf.equations import fold_equations
from rfaudit._read.pdf.geometry import Rule, area, turned, union
from rfaudit._read.pdf.grids import find_cells, find_lattices
from rfaudit._read.pdf.lines import Line, find_lines, lead_with_labels
from rfaudit._read.pdf.rows import divide_rows
from rfaudit._read.pdf.ruled_rows import find_ruled_rows
from rfaudit._read.pdf.tables import Grid, fill_grid
from rfaudit._read.pdf.tick_boxes import tick_boxes
from rfaudit._read.pdf.words import PageText

Item = Line | Grid


@dataclass(slots=True)
class PageLayout:
    number: int
    box: Box
    items: list[Item]
    """What is upright in the page's frame, and tables whichever way they are turned."""
    asides: list[list[Line]]
    """The lines that run each other way, such as the header of a page that is turned sideways."""


def lay_out(number: int, box: Box, turn: int, text: PageText, drawings: Drawings) -> PageLayout:
    words = text.words
    cell_groups, loose_rules = _cells_and_loose_rules(drawings)
    upright = [*(word for word in words if word.turn == turn), *tick_boxes(drawings, words, turn)]
    words = fold_equations(upright, loose_rules, drawings.slants) + [w for w in words if w.turn != turn]
    grids: list[Grid] = []
    # Inner tables take their words first, which shows the outer ones to be frames.
    for cells in sorted(cell_groups, key=lambda cells: area(union(cells))):
        inner = [turned(grid.box, turn - grid.turn) for grid in grids]
        found, words = fill_grid(cells, words, inner, turn, text.map)
        grids += found
    for grid in grids:
        divide_rows(grid)
    lines = [find_lines([word for word in words if word.turn == each]) for each in range(4)]
    row_grids, free = find_ruled_rows(lines.pop(turn), drawings.horizontals, turn)
    items: list[Item] = [*lead_with_labels(free), *grids, *row_grids]
    items.sort(key=lambda item: _position(item, turn))
    return PageLayout(number, box, items, [aside for aside in lines if aside])


def _cells_and_loose_rules(drawings: Drawings) -> tuple[list[list[Box]], list[Rule]]:
    lattices, loose_rules = find_lattices(drawings.horizontals, drawings.verticals)
    cell_groups = []
    for lattice in lattices:
        if cells := find_cells(lattice):
            cell_groups.append(cells)
        else:
            loose_rules += lattice.horizontals
    return cell_groups, loose_rules


def _position(item: Item, turn: int) -> tuple[float, float]:
    if isinstance(item, Line):
        return item.baseline, item.left
    left, top, _, _ = turned(item.box, turn - item.turn)
    return top, left
