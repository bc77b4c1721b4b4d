"""Divide a page's characters into runs, each of one font on one baseline."""

import ctypes
import math
import re
from array import array
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, repeat
from operator import ne

import pypdfium2_raw as raw

from rfaudit._document import Box
from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.colours import BLACK, Colour, is_pale
from rfaudit._read.pdf.geometry import to_frame

Identity = tuple[int, int]
"""What tells a character from others when the text is loaded afresh: its object, and its turn there."""
LEFT_OUT = "\u200b"
"""Ends a word without being a space, so that what was typed in its place can join on."""

_STAND_IN = re.compile("[\ufffd\ufffe]")
"""What plain text has for a hyphen at a line's end, a null, or half of a surrogate pair."""
_MAX_TILT = math.radians(8)
_WATERMARK_SIZE = 44.0
_SMALLEST_SIZE = 1.0
_ABUTTING = 0.1
"""As a share of the font size."""


@dataclass(slots=True)
class Run:
    start: int
    end: int
    font: int | None
    render_mode: int
    ink: Colour
    turn: int
    size: float
    baseline: float


class Characters:
    """A page's characters and their boxes, indexed as PDFium counts them."""

    def __init__(self, text: pdfium.OpenText) -> None:
        self._page = text.address
        self._page_pointer = ctypes.byref(text.handle.contents)
        self._indices = range(max(raw.FPDFText_CountChars(text.handle), 0))
        self.string = self._read_string(text.plain())
        self.owners: list[int] = list(map(pdfium.char_object, repeat(self._page_pointer), self._indices))
        """The address of the object that prints each character."""
        self.boxes = self._read_boxes()
        """Left, top, right and bottom of each character, in the PDF's own coordinates."""
        self._floats = pdfium.Outputs("f", 7)

    def is_unmapped(self, index: int) -> bool:
        return bool(pdfium.char_is_unmapped(self._page, index))

    def ink_box(self, index: int, turn: int) -> Box:
        """The box of the glyph's strokes alone, in a frame."""
        sides = pdfium.Outputs("d", 4)
        pdfium.char_ink_box(self._page, index, *sides.addresses)
        left, right, bottom, top = sides.values
        return to_frame(left, bottom, right, top, turn)

    def identities(self) -> Iterator[Identity]:
        counts: Counter[int] = Counter()
        for owner, char in zip(self.owners, self.string, strict=True):
            # PDFium makes up spaces, and not always the same ones.
            counts[owner] += not char.isspace()
            yield owner, 0 if char.isspace() else counts[owner]

    def leave_out(self, unseen: set[Identity]) -> None:
        marked = zip(self.string, self.identities(), strict=True)
        self.string = "".join([LEFT_OUT if identity in unseen else char for char, identity in marked])

    def runs(self) -> list[Run]:
        """Leave out watermarks. Some writers print each letter on its own, so rejoin what they part."""
        runs: list[Run] = []
        last = last_style = None
        colour = pdfium.Outputs("I", 4)
        for owner, start, end in self._objects():
            ink = tuple(colour.values) if pdfium.fill_colour(owner, *colour.addresses) else BLACK
            style = pdfium.text_font(owner), pdfium.text_render_mode(owner), ink
            if last and style == last_style and self._carries_on(last, start):
                last.end = end
            elif pose := self._pose(owner, start, ink):
                runs.append(last := Run(start, end, *style, *pose))
                last_style = style
            else:
                last = None
        return runs

    def _read_string(self, plain: str) -> str:
        # The plain text takes one call, but it may leave characters out, which shifts the indices.
        if len(plain) == len(self._indices):
            return _STAND_IN.sub(lambda match: chr(pdfium.char_code(self._page, match.start())), plain)
        codes = array("I", map(pdfium.char_code, repeat(self._page), self._indices))
        try:
            return codes.tobytes().decode("utf-32-le", "surrogatepass")
        except UnicodeDecodeError:
            return "".join([chr(code) if code <= 0x10FFFF else "\ufffd" for code in codes])

    def _read_boxes(self) -> "array[float]":
        boxes = array("f", bytes(16 * len(self._indices)))
        memory = (ctypes.c_float * len(boxes)).from_buffer(boxes)
        slots = map(ctypes.byref, repeat(memory), range(0, 16 * len(self._indices), 16))
        deque(map(pdfium.char_box, repeat(self._page_pointer), self._indices, slots), maxlen=0)
        return boxes

    def _objects(self) -> Iterator[tuple[int, int, int]]:
        """Give each text object that prints something, with the span of its characters."""
        owners = self.owners
        starts = list(compress(self._indices, map(ne, owners, [-1, *owners])))
        for start, end in zip(starts, [*starts[1:], len(owners)], strict=False):
            if owners[start] and not self.string[start:end].isspace():
                yield owners[start], start, end

    def _carries_on(self, run: Run, index: int) -> bool:
        """Boxes of one font with the same top and bottom are of the same size, on the same baseline."""
        boxes, here, before = self.boxes, 4 * index, 4 * (run.end - 1)
        return (
            run.turn == 0
            and boxes[here + 1] == boxes[before + 1]
            and boxes[here + 3] == boxes[before + 3]
            and (index > run.end or abs(boxes[here] - boxes[before + 2]) < _ABUTTING * run.size)
        )

    def _pose(self, owner: int, index: int, ink: Colour) -> tuple[int, float, float] | None:
        """Give a run's turn, size and baseline, or None for a watermark: one aslant, or huge and pale."""
        pdfium.char_matrix(self._page, index, self._floats.addresses[0])
        pdfium.text_size(owner, self._floats.addresses[6])
        a, b, c, d, x, y, font_size = self._floats.values
        if not (b or c) and a * font_size > 0:
            turn, size = 0, abs(font_size * d)
        else:
            angle = math.atan2(b * font_size, a * font_size)
            quarters = round(angle / (math.pi / 2)) if math.isfinite(angle) else 0
            if abs(angle - quarters * math.pi / 2) > _MAX_TILT:
                return None
            turn, size = quarters % 4, abs(font_size * (a * d - b * c)) / (math.hypot(a, b) or 1)
            x, y = self._origin(index)
        if not _SMALLEST_SIZE <= size < math.inf or (size > _WATERMARK_SIZE and is_pale(ink)):
            return None
        return turn, size, (-y, x, y, -x)[turn]

    def _origin(self, index: int) -> tuple[float, float]:
        origin = pdfium.Outputs("d", 2)
        pdfium.char_origin(self._page, index, *origin.addresses)
        return origin.values[0], origin.values[1]
