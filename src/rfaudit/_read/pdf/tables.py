"""Arrange a lattice's cells and their words as rows and columns."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from rfaudit._document import INSERTED, Box, Cell, Table, Text
from rfaudit._read.pdf.geometry import centre, holds, turned, union
from rfaudit._read.pdf.lines import FIGURE, Line, find_lines, text_of
from rfaudit._read.pdf.source import PageMap
from rfaudit._read.pdf.words import Word, main_turn

_FEW_COLUMNS = 3
_BORDER_SLACK = 0.2
"""How far a border may be from the gap between two characters, as a share of the font size."""
_MAX_LINES_IN_BANNER = 8
"""A cell as wide as its table that holds more lines than this is a frame round running text."""


@dataclass(slots=True, eq=False)
class Slot:
    """A cell in the making. A merged one stands in every position that it covers."""

    words: list[Word] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    holds_table: bool = False

    @property
    def string(self) -> str:
        return " ".join([line.string for line in self.lines])


@dataclass(slots=True, eq=False)
class Grid:
    columns: list[float]
    """The x of each border, from the left."""
    levels: list[float]
    """The y of each border, from the top."""
    rows: list[list[Slot]]
    turn: int
    merges_known: bool = True
    columns_ruled: bool = True

    @property
    def top(self) -> float:
        return self.levels[0]

    @property
    def bottom(self) -> float:
        return self.levels[-1]

    @property
    def box(self) -> Box:
        return self.columns[0], self.top, self.columns[-1], self.bottom

    @property
    def string(self) -> str:
        return " ".join([slot.string for slot in slots_of(self.rows) if slot.lines])

    def slot_at(self, x: float, y: float) -> Slot:
        row = bisect_right(self.levels, y, 1, len(self.rows)) - 1
        return self.rows[row][bisect_right(self.columns, x, 1, len(self.columns) - 1) - 1]


def slots_of(rows: Iterable[Sequence[Slot]]) -> list[Slot]:
    return list(dict.fromkeys(slot for row in rows for slot in row))


def fill_grid(
    cells: list[Box], words: list[Word], inner: list[Box], turn: int, characters: PageMap
) -> tuple[list[Grid], list[Word]]:
    """Put the words that lie in `cells` into tables. Give those, and the words that remain free.

    `inner` are the boxes of the tables already found, which these cells may enclose.
    """
    left, top, right, bottom = outline = union(cells)
    inside: list[Word] = []
    free: list[Word] = []
    for word in words:
        x, y = _centre(word, turn)
        (inside if top <= y <= bottom and left <= x <= right else free).append(word)
    own_turn = main_turn(inside, turn)
    grid = _empty_grid([turned(cell, own_turn - turn) for cell in cells], own_turn)
    for word in inside:
        grid.slot_at(*_centre(word, own_turn)).words.append(word)
    _part_at_borders(grid, characters)
    for box in inner:
        if holds(outline, *centre(box)):
            grid.slot_at(*centre(turned(box, own_turn - turn))).holds_table = True
    one_way = all(word.turn == own_turn for word in inside)
    for slot in slots_of(grid.rows):
        slot.lines = find_lines(slot.words) if one_way else _lines_in_any_turn(slot.words)
    tables, released = _without_frames(grid)
    return tables, free + released


def to_table(rows: list[list[Slot]], merges_known: bool) -> Table:
    columns = _without_slivers(list(zip(*_without_slivers(rows), strict=True)))
    cells = {slot: Cell(text_of(slot.lines) if slot.lines else Text()) for slot in slots_of(columns)}
    return Table(
        tuple(tuple(cells[slot] for slot in row) for row in zip(*columns, strict=True)), merges_known
    )


def _centre(word: Word, turn: int) -> tuple[float, float]:
    if word.turn == turn:
        return (word.left + word.right) / 2, (word.top + word.bottom) / 2
    return centre(word.box(turn))


def _empty_grid(cells: list[Box], turn: int) -> Grid:
    columns = sorted({x for cell in cells for x in cell[::2]})
    levels = sorted({y for cell in cells for y in cell[1::2]})
    rows = [[Slot() for _ in pairwise(columns)] for _ in pairwise(levels)]
    for left, top, right, bottom in cells:
        first, last = bisect_left(columns, left), bisect_left(columns, right)
        covered = [Slot()] * (last - first)
        for row in rows[bisect_left(levels, top) : bisect_left(levels, bottom)]:
            row[first:last] = covered
    return Grid(columns, levels, rows, turn)


def _part_at_borders(grid: Grid, characters: PageMap) -> None:
    """Figures that fill their cells touch, and come as one word that leaves the next cell empty."""
    for row in grid.rows:
        for border, (left, right) in zip(grid.columns[1:], pairwise(row), strict=False):
            if left is right or bool(left.words) == bool(right.words):
                continue
            word, *others = left.words or right.words
            if not others and word.turn == grid.turn and (parts := _cut_at(word, border, characters)):
                left.words, right.words = [parts[0]], [parts[1]]


def _cut_at(word: Word, border: float, characters: PageMap) -> tuple[Word, Word] | None:
    if not word.left < border < word.right or INSERTED in word.offsets:
        return None
    for at in range(1, len(word.string)):
        start, _ = characters.extent(word.offsets[at], word.turn)
        if abs(start - border) < _BORDER_SLACK * word.size and word.string[at].isdigit():
            return (
                replace(word, string=word.string[:at], offsets=word.offsets[:at], right=start),
                replace(word, string=word.string[at:], offsets=word.offsets[at:], left=start),
            )
    return None


def _lines_in_any_turn(words: list[Word]) -> list[Line]:
    turns = sorted({word.turn for word in words})
    return [line for turn in turns for line in find_lines([word for word in words if word.turn == turn])]


def _without_frames(grid: Grid) -> tuple[list[Grid], list[Word]]:
    """Unwrap the rows that only frame running text or other tables."""
    tables, released = [], []
    for is_frame, run in groupby(range(len(grid.rows)), key=lambda index: _is_frame(grid.rows[index])):
        indices = list(run)
        rows = grid.rows[indices[0] : indices[-1] + 1]
        if is_frame or not _has_ruled_columns(rows):
            for slot in slots_of(rows):
                released += slot.words
                slot.words, slot.lines = [], []
        else:
            tables.append(Grid(grid.columns, grid.levels[indices[0] : indices[-1] + 2], rows, grid.turn))
    return tables, released


def _is_frame(row: list[Slot]) -> bool:
    return any(slot.holds_table for slot in row) or (
        row[0] is row[-1] and len(row[0].lines) > _MAX_LINES_IN_BANNER
    )


def _has_ruled_columns(rows: list[list[Slot]]) -> bool:
    """False for a box, a stack of boxes, or a table in which mere spacing parts most of the figures."""
    filled = [[slot for slot in set(row) if slot.lines] for row in rows]
    most = max(map(len, filled))
    return most > _FEW_COLUMNS or (
        most > 1 and sum(any(map(_holds_columns, row)) for row in filled) < len(rows) / 2
    )


def _holds_columns(slot: Slot) -> bool:
    return any(sum(bool(FIGURE.fullmatch(p[0].string)) for p in line.phrases()) > 2 for line in slot.lines)


def _without_slivers(strips: Sequence[Sequence[Slot]]) -> list[Sequence[Slot]]:
    """Drop each row or column that has no text of its own: a spacer, or a gap between unaligned borders."""
    kept: list[Sequence[Slot]] = []
    for strip, following in zip(strips, [*strips[1:], None], strict=True):
        neighbours = [other for other in (kept[-1] if kept else None, following) if other]
        if any(
            slot.lines and all(other[i] is not slot for other in neighbours) for i, slot in enumerate(strip)
        ):
            kept.append(strip)
    return kept
