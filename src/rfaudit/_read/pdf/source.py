"""Turn the offsets of characters back into a page and a box on it."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import NamedTuple

from rfaudit._document import Box, Place
from rfaudit._read.pdf.geometry import to_frame, turned, union

PAGE_STRIDE = 1 << 26
"""An offset is the page's index times this, plus PDFium's index of the character on the page."""


@dataclass(slots=True)
class PageMap:
    boxes: "array[float]"
    """Left, top, right and bottom of each character, in the PDF's own coordinates."""
    shown_turn: int
    shown_box: Box
    unit: float = 1.0
    """How many points the page's own unit is. Places are given in that unit, as marks are drawn in it."""
    _run_starts: list[int] = field(default_factory=list)
    _runs: list[tuple[int, float, float]] = field(default_factory=list)

    def add_run(self, start: int, turn: int, top: float, bottom: float) -> None:
        self._run_starts.append(start)
        self._runs.append((turn, top, bottom))

    def extent(self, offset: int, turn: int) -> tuple[float, float]:
        """Give the left and the right of a character, in a frame."""
        at = 4 * (offset % PAGE_STRIDE)
        left, top, right, bottom = self.boxes[at : at + 4]
        return to_frame(left, bottom, right, top, turn)[::2]

    def shown(self, indices: Iterable[int]) -> Box:
        runs = groupby(indices, key=partial(bisect_right, self._run_starts))
        return union([self._shown_in_run(number - 1, part) for number, part in runs])

    def _shown_in_run(self, run: int, indices: Iterable[int]) -> Box:
        turn, line_top, line_bottom = self._runs[run]
        lefts, tops, rights, bottoms = zip(*[self.boxes[4 * at : 4 * at + 4] for at in indices], strict=True)
        start, _, end, _ = to_frame(min(lefts), min(bottoms), max(rights), max(tops), turn)
        left, top, right, bottom = turned((start, line_top, end, line_bottom), self.shown_turn - turn)
        x, y = self.shown_box[:2]
        return (
            (left - x) / self.unit,
            (top - y) / self.unit,
            (right - x) / self.unit,
            (bottom - y) / self.unit,
        )


class PdfSource(NamedTuple):
    pages: Mapping[int, PageMap]

    def place(self, offsets: Sequence[int]) -> Place:
        page_index = min(offsets) // PAGE_STRIDE
        page = self.pages[page_index + 1]
        left, top, right, bottom = page.shown(
            offset % PAGE_STRIDE for offset in offsets if offset // PAGE_STRIDE == page_index
        )
        return Place(page_index + 1, (round(left, 1), round(top, 1), round(right, 1), round(bottom, 1)))
