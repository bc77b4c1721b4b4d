"""What a reader records as it goes: where each character stands."""

from bisect import bisect_right
from collections.abc import Callable, Sequence

from rfaudit._document import Place, Text
from rfaudit._errors import ReadError
from rfaudit._read.limits import MAX_CELLS, MAX_COLUMNS, MAX_TEXT_BYTES, MEGABYTE

Pen = Callable[[str], Text]
"""Gives printed characters their offsets, all at one place."""


class Ledger:
    """The Source of a Word or Excel document. It also holds the file to the limits on text and cells."""

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._places: list[Place] = []
        self._characters = 0
        self._slots = 0
        self._filled = 0

    def place(self, offsets: Sequence[int]) -> Place:
        return self._places[bisect_right(self._starts, offsets[0]) - 1]

    def write(self, place: Place, string: str) -> Text:
        start = self._characters
        self._characters += len(string)
        if self._characters > MAX_TEXT_BYTES:
            raise ReadError(f"The file holds more than the limit of {MAX_TEXT_BYTES // MEGABYTE} MB of text.")
        if not self._places or self._places[-1] is not place:
            self._starts.append(start)
            self._places.append(place)
        return Text.at(string, start)

    def reserve(self, rows: int, columns: int) -> None:
        """Account for a grid before it is built."""
        if columns > MAX_COLUMNS:
            raise ReadError(f"A table is wider than the limit of {MAX_COLUMNS:,} columns.")
        self._slots += rows * columns
        _limit_cells(self._slots)

    def count_filled(self, cells: int) -> None:
        """Account for a worksheet's cells as they are met, long before its grids are known."""
        self._filled += cells
        _limit_cells(self._filled)


def _limit_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise ReadError(f"The file's tables have more than the limit of {MAX_CELLS:,} cells.")
