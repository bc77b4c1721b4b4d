"""Read a page's characters into words, each measured in the frame in which it is upright."""

import ctypes
import math
import re
from array import array
from collections import Counter, deque
from dataclasses import dataclass, field
from itertools import groupby, repeat

import pypdfium2.raw as raw

from rfaudit._document import Box, Text
from rfaudit._read.normalise import normalise
from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.fonts import Font, read_font
from rfaudit._read.pdf.geometry import turned
from rfaudit._read.pdf.source import PAGE_STRIDE, PageMap

# Shares of the font size. A font's own ascent is no guide: Cambria Math claims several lines.
ASCENT = 0.78
DESCENT = 0.22
_MAX_TILT = math.radians(8)
_WATERMARK_SIZE = 44.0
_SMALLEST_SIZE = 1.0
_LINE_END_HYPHEN = "\x02"
_WORD = re.compile(r"[^ \t\r\n\xa0\u2000-\u200b\u3000\uf020]+")
_GARBLED = re.compile(r"[\x00\x01\x03-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ue000-\uefff\uf100-\uf8ff\ufffd]")
_GARBLED_SHARE = 0.1
_MIN_GARBLED_LENGTH = 12
_UNMAPPED_SAMPLE = 5
_COMMON_CHARACTERS = re.compile(r"[aeiou\d]")
_COMMON_SHARE = 0.12


@dataclass(slots=True, eq=False)
class Word:
    """Characters of one style with no space between them. A printed word may be several of these."""

    string: str
    offsets: tuple[int, ...]
    left: float
    right: float
    baseline: float
    size: float
    top: float
    bottom: float
    bold: bool = False
    turn: int = 0
    after_space: bool = False

    @property
    def text(self) -> Text:
        return Text(self.string, self.offsets)

    def box(self, turn: int) -> Box:
        return turned((self.left, self.top, self.right, self.bottom), turn - self.turn)


@dataclass(slots=True)
class PageText:
    map: PageMap
    words: list[Word] = field(default_factory=list)
    invisible: int = 0
    """How many characters are not painted, as those that text recognition lays over a scan."""
    garbled: int = 0
    """How many characters were left out because their font does not say what they are."""


def main_turn(words: list[Word], default: int) -> int:
    counts: Counter[int] = Counter()
    for word in words:
        counts[word.turn] += len(word.string)
    return max(counts, key=counts.__getitem__, default=default)


def level_sizes(words: list[Word]) -> None:
    """Text recognition sizes each word to fit its box, so a small word is no sign of a script."""
    sizes = sorted(word.size for word in words)
    for word in words:
        word.size = sizes[len(sizes) // 2]


def is_garbled(text: str) -> bool:
    return len(text) >= _MIN_GARBLED_LENGTH and len(_GARBLED.findall(text)) > _GARBLED_SHARE * len(text)


def read_words(page: pdfium.OpenPage) -> PageText:
    return _WordReader(page).read()


class _WordReader:
    def __init__(self, page: pdfium.OpenPage) -> None:
        self._text_page = page.text_address
        self._count = max(raw.FPDFText_CountChars(page.text_handle), 0)
        self._first_offset = (page.number - 1) * PAGE_STRIDE
        self._characters = self._read_characters()
        self._boxes = self._read_boxes()
        self._page_boxes = [page.box(turn) for turn in range(4)]
        self._result = PageText(PageMap(self._boxes, page.shown_turn, self._page_boxes[page.shown_turn]))
        self._fonts: dict[int | None, Font] = {}
        self._words_by_font: dict[int | None, list[Word]] = {}
        self._floats = pdfium.Outputs(ctypes.c_float, 7)
        self._origin = pdfium.Outputs(ctypes.c_double, 2)

    def read(self) -> PageText:
        start = 0
        for owner, run in groupby(map(pdfium.char_object, repeat(self._text_page), range(self._count))):
            end = start + len(list(run))
            if owner and not self._characters[start:end].isspace():
                self._read_run(owner, start, end)
            start = end
        for words in self._words_by_font.values():
            self._keep_if_legible(words)
        return self._result

    def _read_characters(self) -> str:
        codes = array("I", map(pdfium.char_code, repeat(self._text_page), range(self._count)))
        return "".join([chr(code) if code <= 0x10FFFF else "\ufffd" for code in codes])

    def _read_boxes(self) -> "array[float]":
        boxes = array("f", bytes(16 * self._count))
        address = boxes.buffer_info()[0]
        slots = range(address, address + 16 * self._count, 16)
        deque(map(pdfium.char_box, repeat(self._text_page), range(self._count), slots), maxlen=0)
        return boxes

    def _read_run(self, owner: int, start: int, end: int) -> None:
        """Read characters that one text object printed, and that so share a font and a baseline."""
        pose = self._pose(owner, start)
        if pose is None:
            return
        turn, size, baseline = pose
        top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
        page_left, page_top, page_right, page_bottom = self._page_boxes[turn]
        if bottom < page_top or top > page_bottom:
            return
        address = pdfium.text_font(owner)
        if address not in self._fonts:
            self._fonts[address] = read_font(address)
            self._words_by_font[address] = []
        font, words = self._fonts[address], self._words_by_font[address]
        mode = pdfium.text_render_mode(owner)
        if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
            self._result.invisible += end - start
        bold = font.bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        self._result.map.add_run(start, turn, top, bottom)
        for match in _WORD.finditer(self._characters, start, end):
            first, last = match.span()
            left, right = self._extent(first, last - 1, turn)
            if right < page_left or left > page_right:
                continue
            string = match[0]
            offsets = tuple(range(self._first_offset + first, self._first_offset + last))
            if font.meanings or not (string.isascii() and string.isprintable()):
                string, offsets = self._decode(first, last, font)
            after_space = self._characters[first - 1] == " "
            if string:
                words.append(
                    Word(string, offsets, left, right, baseline, size, top, bottom, bold, turn, after_space)
                )

    def _pose(self, owner: int, index: int) -> tuple[int, float, float] | None:
        """Give a run's turn, size and baseline, or None for a watermark: one that is aslant or huge."""
        pdfium.char_matrix(self._text_page, index, self._floats.addresses[0])
        pdfium.text_size(owner, self._floats.addresses[6])
        a, b, c, d, _, _, font_size = self._floats.values[:]
        angle = math.atan2(b * font_size, a * font_size)
        quarters = round(angle / (math.pi / 2))
        size = abs(font_size * (a * d - b * c)) / (math.hypot(a, b) or 1)
        if abs(angle - quarters * math.pi / 2) > _MAX_TILT:
            return None
        if size < _SMALLEST_SIZE or (size > _WATERMARK_SIZE and self._is_pale(owner)):
            return None
        pdfium.char_origin(self._text_page, index, *self._origin.addresses)
        x, y = self._origin.values[:]
        return quarters % 4, size, (-y, x, y, -x)[quarters % 4]

    def _is_pale(self, owner: int) -> bool:
        colour = pdfium.Outputs(ctypes.c_uint, 4)
        pdfium.fill_colour(owner, *colour.addresses)
        *channels, opacity = colour.values[:]
        return bool(max(channels) > 127 or opacity < 200)

    def _extent(self, first: int, last: int, turn: int) -> tuple[float, float]:
        boxes = self._boxes  # left, top, right and bottom of each character
        if turn == 0:
            return boxes[4 * first], boxes[4 * last + 2]
        if turn == 1:
            return boxes[4 * first + 3], boxes[4 * last + 1]
        if turn == 2:
            return -boxes[4 * first + 2], -boxes[4 * last]
        return -boxes[4 * first + 1], -boxes[4 * last + 3]

    def _decode(self, first: int, last: int, font: Font) -> tuple[str, tuple[int, ...]]:
        """Spell characters that are not plain: symbols, surrogate pairs and doubled maths letters."""
        spelt: list[tuple[str, int]] = []
        for index in range(first, last):
            char = self._characters[index]
            if "\udc00" <= char <= "\udfff":
                continue
            if "\ud800" <= char <= "\udbff":
                pair = self._characters[index : index + 2].encode("utf-16-le", "surrogatepass")
                char = pair.decode("utf-16-le", "replace")[0]
            if font.meanings:
                char = char.translate(font.meanings)
            elif char == _LINE_END_HYPHEN and not pdfium.char_is_unmapped(self._text_page, index):
                char = "-"
            if char and not (spelt and self._is_doubled(char, index, *spelt[-1])):
                spelt.append((char, index))
        return "".join(char for char, _ in spelt), tuple(self._first_offset + index for _, index in spelt)

    def _is_doubled(self, char: str, index: int, previous: str, previous_index: int) -> bool:
        """Word maps one maths-italic glyph to two letters, which then share a box."""
        if char <= "\uffff" or previous <= "\uffff":
            return False
        here, there = 4 * index, 4 * previous_index
        return self._boxes[here : here + 4] == self._boxes[there : there + 4]

    def _is_unmapped(self, words: list[Word], printed: str) -> bool:
        """Without a map PDFium gives the font's own codes, which are right only if they spell words."""
        sample = (word.offsets[0] - self._first_offset for word in words[:_UNMAPPED_SAMPLE] if word.offsets)
        if not all(pdfium.char_is_unmapped(self._text_page, index) for index in sample):
            return False
        return len(_COMMON_CHARACTERS.findall(printed)) < _COMMON_SHARE * len(printed)

    def _keep_if_legible(self, words: list[Word]) -> None:
        """Keep the words of one font, unless the font gives glyph numbers in place of characters."""
        printed = "".join([word.string for word in words])
        if is_garbled(printed) or (len(printed) >= _MIN_GARBLED_LENGTH and self._is_unmapped(words, printed)):
            self._result.garbled += len(printed)
            return
        if not (printed.isascii() and printed.isprintable()):
            for word in words:
                # A character that is not known must not pass for a space, or for nothing.
                text = normalise(Text(_GARBLED.sub("\ufffd", word.string), word.offsets))
                word.string, word.offsets = text.string, text.offsets
        self._result.words += [word for word in words if word.string]
