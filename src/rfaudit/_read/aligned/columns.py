"""Derive a table's columns from its rows of figures."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from rfaudit._read.aligned.lines import Line, Phrase, Word

MAX_COLUMNS = 100
"""No page is wider. The bound keeps the work on each line small."""
JITTER = 2.5
"""How far text strays from its true place when a page is laid out in characters."""


@dataclass(slots=True)
class Column:
    left: float
    right: float
    rows: set[int] = field(default_factory=set)

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    def distance(self, phrase: Phrase) -> float:
        return max(self.left - phrase.right, phrase.left - self.right, 0)

    def misalignment(self, phrase: Phrase) -> float:
        """How far a phrase is from being centred on the column, or flush with one side of it."""
        return min(
            abs(phrase.centre - self.centre), abs(phrase.left - self.left), abs(phrase.right - self.right)
        )


class Columns(list[Column]):
    """From left to right, never overlapping."""

    @classmethod
    def of(cls, body: Sequence[Line]) -> Columns:
        columns = cls()
        # The fullest rows go first, so that a cell which straddles columns cannot fuse them.
        rows = sorted((line for line in body if line.is_data), key=lambda line: -len(line.cells))
        for number, line in enumerate(rows):
            columns.add(line.cells, number)
        columns._fuse_strays()
        for line in body:
            if not line.is_data:
                columns._add_apart(line.cells)
        return columns

    @property
    def plausible(self) -> bool:
        return 2 <= len(self) < MAX_COLUMNS

    def under(self, phrase: Phrase | Word) -> range:
        """The columns that a phrase overlaps. If none, the empty range starts where it would go."""
        first = bisect_right(self, phrase.left, key=lambda column: column.right)
        return range(first, max(first, bisect_left(self, phrase.right, key=lambda column: column.left)))

    def nearest(self, phrase: Phrase) -> int:
        under = self.under(phrase)
        around = under or range(max(under.start - 1, 0), min(under.start + 1, len(self)))
        return min(around, key=lambda i: (self[i].distance(phrase), abs(self[i].centre - phrase.centre)))

    def add(self, cells: Iterable[Phrase], row: int) -> None:
        for cell in cells:
            under = self.under(cell)
            if len(under) == 1:
                self.widen(under.start, cell)
                self[under.start].rows.add(row)
            elif not under and len(self) < MAX_COLUMNS:
                self.insert(under.start, Column(cell.left, cell.right, {row}))

    def widen(self, index: int, phrase: Phrase) -> None:
        column = self[index]
        left = max(phrase.left, self[index - 1].right) if index else phrase.left
        right = min(phrase.right, self[index + 1].left) if index + 1 < len(self) else phrase.right
        column.left, column.right = min(column.left, left), max(column.right, right)

    def add_unfilled(self, header: Sequence[Line]) -> None:
        """Add columns that have a header and no data: those whose neighbours have headers of their own."""
        for line in sorted(header, key=lambda line: -len(line.phrases)):
            taken = {index for phrase in line.phrases for index in self.under(phrase)}
            for phrase in reversed(line.phrases):
                under = self.under(phrase)
                if not under and len(line.phrases) > 1 and len(self) < MAX_COLUMNS:
                    beside = {under.start - 1, under.start} & set(range(len(self)))
                    far = {i for i in beside if self[i].distance(phrase) > 4 * JITTER}
                    if beside <= taken or (len(beside) == 1 and far):
                        self.insert(under.start, Column(phrase.left, phrase.right))
                        taken = {i + (i >= under.start) for i in taken} | {under.start}

    def share_out(self, phrase: Phrase) -> list[tuple[int, Phrase]]:
        """Give each word of a phrase to the column nearest to it."""
        shares = groupby(phrase.words, key=lambda word: self.nearest(Phrase((word,))))
        return [(index, Phrase(tuple(words))) for index, words in shares]

    def _add_apart(self, cells: Iterable[Phrase]) -> None:
        """A label centred between rows may be all that the first column holds."""
        for cell in cells:
            if self and len(self) < MAX_COLUMNS:
                under = self.under(cell)
                apart = not under and self[self.nearest(cell)].distance(cell) > JITTER / 2
                if apart and (under.start == 0 or cell.is_value):
                    self.insert(under.start, Column(cell.left, cell.right))

    def _fuse_strays(self) -> None:
        """Short cells of one column may miss each other. No row then has both."""
        for index in range(len(self) - 1, 0, -1):
            left, right = self[index - 1], self[index]
            if right.left - left.right <= JITTER and left.rows.isdisjoint(right.rows):
                self[index - 1 : index + 1] = [Column(left.left, right.right, left.rows | right.rows)]


def cut_under_headers(body: Sequence[Line], header: Sequence[Line]) -> list[Line]:
    """Part a label from the figure one space after it, where each has a header of its own."""
    fullest = max(header, key=lambda line: len(line.phrases), default=None)
    if fullest is None:
        return list(body)
    headers = Columns()
    headers.add(fullest.phrases, 0)

    def cut(cell: Phrase) -> list[Phrase]:
        if len(headers.under(cell)) < 2:
            return [cell]
        parts = cell.split(
            lambda a, b: headers.under(b).stop > headers.under(a).stop > headers.under(cell).start
        )
        return parts if all(a.is_value or b.is_value for a, b in pairwise(parts)) else [cell]

    return [
        Line(tuple(part for cell in line.cells for part in cut(cell)), line.stanza) if line.is_data else line
        for line in body
    ]
