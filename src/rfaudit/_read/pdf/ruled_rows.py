"""Find tables whose rows are ruled but whose columns are not.

Only a table in which every cell falls clearly into place is built here. Any other is marked, and left
to the search for aligned words.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from rfaudit._read.pdf.geometry import Rule
from rfaudit._read.pdf.grids import SNAP
from rfaudit._read.pdf.lines import FIGURE, Line
from rfaudit._read.pdf.tables import Grid, Slot

# Shares of the font size.
_MAX_PADDING = 1.6
_MAX_OFF_CENTRE = 1.0

_Span = tuple[float, float]


@dataclass(slots=True)
class _Band:
    """The lines between two rules."""

    top: float
    bottom: float
    lines: list[Line]

    @property
    def figure_lines(self) -> int:
        return sum(line.has_figure_column for line in self.lines)

    @property
    def bare_figure_lines(self) -> int:
        return sum(line.has_bare_figure_column for line in self.lines)

    @property
    def is_banner(self) -> bool:
        return not any(len(line.phrases()) > 1 for line in self.lines)


def find_ruled_rows(lines: list[Line], rules: list[Rule], turn: int) -> tuple[list[Grid], list[Line]]:
    """Give the tables, and the lines that remain free."""
    grids = []
    taken: set[Line] = set()
    for stack in _stacks(rules):
        for bands in _runs(_bands(stack, [line for line in lines if line not in taken])):
            bands[0].lines[0].starts_table = True
            if grid := _grid(bands, stack[0], turn):
                grids.append(grid)
                taken.update(line for band in bands for line in band.lines)
    return grids, [line for line in lines if line not in taken]


def _stacks(rules: list[Rule]) -> list[list[Rule]]:
    """Group the rules that start and end together, each group from the top."""
    stacks: list[list[Rule]] = []
    for rule in sorted(rules, key=lambda rule: rule.start):
        for stack in reversed(stacks[-4:]):
            if abs(stack[0].start - rule.start) <= 2 * SNAP and abs(stack[0].end - rule.end) <= 2 * SNAP:
                stack.append(rule)
                break
        else:
            stacks.append([rule])
    return [sorted(stack) for stack in stacks if len(stack) > 1]


def _bands(stack: list[Rule], lines: list[Line]) -> Iterator[_Band]:
    """Give the bands between the rules, and a row above the first or below the last if there is one."""
    lines = [
        line for line in lines if stack[0].start - SNAP <= line.left and line.right <= stack[0].end + SNAP
    ]
    baselines = [line.baseline for line in lines]
    cuts = [bisect_left(baselines, rule.at) for rule in stack]
    if above := _adjoining(lines[: cuts[0]][::-1], stack[0].at):
        yield _Band(above[-1].top, stack[0].at, above[::-1])
    for (upper, start), (lower, end) in pairwise(zip(stack, cuts, strict=True)):
        if lower.at - upper.at > 2 * SNAP:
            yield _Band(upper.at, lower.at, lines[start:end])
    if below := _adjoining(lines[cuts[-1] :], stack[-1].at):
        yield _Band(stack[-1].at, below[-1].bottom, below)


def _adjoining(lines: list[Line], edge: float) -> list[Line]:
    found: list[Line] = []
    for line in lines:
        near, far = sorted((line.top, line.bottom), key=lambda y: abs(y - edge))
        if abs(near - edge) > line.size or len(line.phrases()) < 3:
            break
        found.append(line)
        edge = far
    return found


def _runs(bands: Iterator[_Band]) -> Iterator[list[_Band]]:
    """Part the bands into tables, leaving out the captions and prose that lie between them."""
    runs: list[list[_Band]] = [[]]
    for band in bands:
        run = runs[-1]
        if not _is_row(band):
            runs.append([])
        elif len(run) > 1 and run[-1].is_banner and run[-2].figure_lines and not band.bare_figure_lines:
            runs.append([band])
        elif run or not band.is_banner:
            run.append(band)
    for run in runs:
        while run and run[-1].is_banner:
            run.pop()
        if len(run) > 1 and any(band.figure_lines for band in run):
            yield run


def _is_row(band: _Band) -> bool:
    if not band.lines or (band.is_banner and len(band.lines) > 1):
        return False
    edges = [band.top, *(y for line in band.lines for y in (line.top, line.bottom)), band.bottom]
    padding = max(below - above for above, below in zip(edges[::2], edges[1::2], strict=True))
    return padding < _MAX_PADDING * band.lines[0].size


def _grid(bands: list[_Band], rule: Rule, turn: int) -> Grid | None:
    if any(band.bare_figure_lines > 1 for band in bands):
        return None
    cells = [_cells(band) for band in bands]
    # A header such as `802.11b` starts with a figure too.
    body = max(range(len(bands)), key=lambda i: (bands[i].bare_figure_lines > 0, bands[i].figure_lines > 0))
    columns = _columns([row for row in cells[max(body - 1, 0) :] if len(row) > 1])
    rows = []
    for index, (band, row) in enumerate(zip(bands, cells, strict=True)):
        if band.is_banner and (index >= body - 1):
            rows.append([Slot(lines=band.lines)] * len(columns))
        elif placed := _place(row, columns, may_span=index < body - 1):
            rows.append(placed)
        else:
            return None
    borders = [rule.start, *((left[1] + right[0]) / 2 for left, right in pairwise(columns)), rule.end]
    levels = [*(band.top for band in bands), bands[-1].bottom]
    return Grid(borders, levels, rows, turn, merges_known=False, columns_ruled=False)


def _cells(band: _Band) -> list[list[Line]]:
    """Group the phrases that stand on one another."""
    phrases = [Line(phrase, line.baseline, line.size) for line in band.lines for phrase in line.phrases()]
    cells: list[list[Line]] = []
    for phrase in sorted(phrases, key=lambda each: each.left):
        if not cells or phrase.left > _span(cells[-1])[1]:
            cells.append([])
        cells[-1].append(phrase)
    return [sorted(cell, key=lambda phrase: phrase.baseline) for cell in cells]


def _span(cell: list[Line]) -> _Span:
    return min(line.left for line in cell), max(line.right for line in cell)


def _under(span: _Span, columns: list[_Span]) -> list[int]:
    return [index for index, (left, right) in enumerate(columns) if left < span[1] and span[0] < right]


def _columns(rows: list[list[list[Line]]]) -> list[_Span]:
    columns: list[_Span] = []
    for row in sorted(rows, key=len, reverse=True):
        for left, right in map(_span, row):
            under = _under((left, right), columns)
            if not under:
                columns = sorted([*columns, (left, right)])
            elif len(under) == 1:
                columns[under[0]] = (min(left, columns[under[0]][0]), max(right, columns[under[0]][1]))
    return columns


def _place(cells: list[list[Line]], columns: list[_Span], may_span: bool) -> list[Slot] | None:
    row = [Slot() for _ in columns]
    for index, cell in enumerate(cells):
        covered = _under(_span(cell), columns)
        if may_span:
            limit = _span(cells[index + 1])[0] if index + 1 < len(cells) else math.inf
            free = [i for i, slot in enumerate(row) if not slot.lines and columns[i][1] < limit]
            covered = _centred_over(cell, columns, free) or covered
        side_by_side = len({line.baseline for line in cell}) < len(cell)
        header_over_figure = len(cell) > 1 and FIGURE.fullmatch(cell[-1].string) and len(cells) < len(columns)
        crowded = any(row[i].lines for i in covered) or (len(covered) > 1 and not may_span)
        if not covered or side_by_side or header_over_figure or crowded:
            return None
        row[covered[0] : covered[-1] + 1] = [Slot(lines=cell)] * len(covered)
    return row


def _centred_over(cell: list[Line], columns: list[_Span], free: list[int]) -> list[int]:
    """Give the widest run of free columns on which a header is centred."""
    middle = sum(_span(cell)) / 2
    runs = [
        free[first : last + 1]
        for first in range(len(free))
        for last in range(first, len(free))
        if free[last] - free[first] == last - first
        and abs((sum(columns[free[first]]) + sum(columns[free[last]])) / 4 - middle)
        < _MAX_OFF_CENTRE * cell[0].size
    ]
    return max(runs, key=len, default=[])
