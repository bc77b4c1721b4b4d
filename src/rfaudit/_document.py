"""What the read stage hands on: paragraphs and tables, every character traceable to its place."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

INSERTED = -1
"""The offset of a character that a reader added, such as a space between words or a `^`."""

Box = tuple[float, float, float, float]
FileKind = Literal["pdf", "text", "docx", "xlsx", "csv"]


# Never changed once made, but not frozen: that would triple the cost of the commonest object.
@dataclass(slots=True, unsafe_hash=True)
class Text:
    """A string whose characters each keep an offset, which the document's Source turns into a place.

    Offsets are unique within a document. Readers give mathematics in one plain form: `10^2`,
    `10^(-7)`, `P_th`, `√(2.48)`, and `((a)/(b))` for a stacked fraction. A line break is kept as
    "\\n", and a gap much wider than a space is a "\\t".
    """

    string: str = ""
    offsets: tuple[int, ...] = ()

    @classmethod
    def at(cls, string: str, start: int) -> Text:
        return cls(string, tuple(range(start, start + len(string))))

    @classmethod
    def inserted(cls, string: str) -> Text:
        return cls(string, (INSERTED,) * len(string))

    @classmethod
    def join(cls, separator: str, parts: Iterable[Text]) -> Text:
        strings: list[str] = []
        offsets: list[int] = []
        for part in parts:
            if strings:
                offsets += [INSERTED] * len(separator)
            strings.append(part.string)
            offsets += part.offsets
        return cls(separator.join(strings), tuple(offsets))

    def __getitem__(self, span: slice) -> Text:
        return Text(self.string[span], self.offsets[span])

    def __add__(self, other: Text) -> Text:
        return Text(self.string + other.string, self.offsets + other.offsets)

    def __len__(self) -> int:
        return len(self.string)

    def strip(self) -> Text:
        start = len(self.string) - len(self.string.lstrip())
        return self[start : start + len(self.string.strip())]

    def split(self, separator: str) -> list[Text]:
        parts, start = [], 0
        for piece in self.string.split(separator):
            parts.append(self[start : start + len(piece)])
            start += len(piece) + len(separator)
        return parts

    def replaced(self, pattern: re.Pattern[str], by: Callable[[re.Match[str]], Text]) -> Text:
        parts = []
        done = 0
        for match in pattern.finditer(self.string):
            parts += [self[done : match.start()], by(match)]
            done = match.end()
        return Text.join("", [*parts, self[done:]]) if parts else self

    def without(self, pattern: re.Pattern[str]) -> Text:
        return self.replaced(pattern, lambda _: Text())

    @property
    def anchor(self) -> int:
        """The offset of the first printed character, which identifies this occurrence."""
        return next((offset for offset in self.offsets if offset != INSERTED), INSERTED)


class Place(NamedTuple):
    """Where something is printed. Every count starts at 1, and each kind of file sets its own fields."""

    page: int | None = None
    bbox: Box | None = None
    """Left, top, right, bottom in points from the top left of the page as a viewer shows it."""
    line: int | None = None
    column: int | None = None
    """A character of a line, or a column of a table's row."""
    sheet: str | None = None
    table: int | None = None
    row: int | None = None
    paragraph: int | None = None


class Source(Protocol):
    def place(self, offsets: Sequence[int]) -> Place:
        """Locate characters, given at least one offset and none that is INSERTED."""


class Paragraph(NamedTuple):
    text: Text
    heading: bool = False


@dataclass(slots=True, eq=False)
class Cell:
    """Cells compare by identity: a merged cell is one object standing in every slot that it covers."""

    text: Text


class Table(NamedTuple):
    """A rectangular grid, header rows included. An empty slot holds a Cell with no text."""

    rows: tuple[tuple[Cell, ...], ...]
    merges_known: bool = True
    """False where the format cannot show merged cells, so that an empty slot may continue a neighbour."""
    columns_guessed: bool = False
    """The text showed no columns. They were found by counting, so a heading may be over the wrong one."""


Block = Paragraph | Table


class Doubt(NamedTuple):
    """Printed text that may not be what a person sees there. No alarm rests on it: it gets a question."""

    text: Text
    reason: str
    """A sentence for the user, such as "Two figures are printed on top of each other here." """


class Document(NamedTuple):
    kind: FileKind
    blocks: tuple[Block, ...]
    """In reading order, without running headers, footers and watermarks."""
    source: Source
    unread_pages: tuple[int, ...] = ()
    """Pages with content that may matter but is a picture or has no usable text."""
    skipped_pages: tuple[int, ...] = ()
    """Pages of a long report that were screened out as being about something else."""
    recognised: bool = False
    """The text comes from text recognition, so any character may be wrong."""
    remarks: tuple[str, ...] = ()
    """Sentences for the user on anything else that was not read, such as a picture in a Word file."""
    doubts: tuple[Doubt, ...] = ()
