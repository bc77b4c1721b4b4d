"""Read a page's characters into words, each measured in the frame in which it is upright."""

import re
from collections import Counter
from dataclasses import dataclass, field

import pypdfium2_raw as raw
import regex

from rfaudit._document import INSERTED, Box, Text
from rfaudit._read.normalise import GROUPING_SPACE, UNREADABLE, normalise
from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.colours import BLACK, Colour
from rfaudit._read.pdf.fonts import Font, read_font
from rfaudit._read.pdf.geometry import to_frame, turned
from rfaudit._read.pdf.runs import Characters, Run
from rfaudit._read.pdf.source import PAGE_STRIDE, PageMap

# Shares of the font size. A font's own ascent is no guide: Cambria Math claims several lines.
ASCENT = 0.78
DESCENT = 0.22
_DASH_THICKNESS = 0.17
_DASH_RISE = (0.15, 0.5)

MAX_GARBLED_CHARACTERS = 20
"""Fewer than this on a page are a formula's symbols or a row of bullets."""
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_LINE_END_HYPHEN = "\x02"
_SOFT_HYPHEN = "\xad"
_PRIVATE_USE = re.compile("[\uf000-\uf0ff]")
_LETTERS = r"[^ \t\r\n\xa0\u2000-\u200b\u3000\uf020]+"
_WORD = re.compile(rf"{_LETTERS} (?: (?:{GROUPING_SPACE.pattern}) {_LETTERS} )*", re.VERBOSE)
_GARBLED = regex.compile(r"[\x00\x01\x03-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ue000-\uefff\uf100-\uf8ff\ufffd]")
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
    ink: Colour = BLACK
    clashes: bool = False
    """Other figures are printed in the same place."""

    @property
    def text(self) -> Text:
        return Text(self.string, self.offsets)

    @property
    def anchor(self) -> int:
        return self.offsets[0] if self.offsets[0] != INSERTED else self.text.anchor

    def box(self, turn: int) -> Box:
        return turned((self.left, self.top, self.right, self.bottom), turn - self.turn)


@dataclass(slots=True)
class PageText:
    map: PageMap
    words: list[Word] = field(default_factory=list)
    unpainted: list[Word] = field(default_factory=list)
    """Those of the words that leave no mark, such as what text recognition lays over a scan."""
    garbled: int = 0
    """How many characters cannot be read because their font does not say what they are."""


def main_turn(words: list[Word], default: int) -> int:
    if len(turns := {word.turn for word in words}) == 1:
        return turns.pop()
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


def read_words(page: pdfium.OpenPage, characters: Characters) -> PageText:
    return _WordReader(page, characters).read()


class _WordReader:
    def __init__(self, page: pdfium.OpenPage, characters: Characters) -> None:
        self._source = characters
        self._characters, self._boxes = self._source.string, self._source.boxes
        self._first_offset = (page.number - 1) * PAGE_STRIDE
        self._page_boxes = [page.box(turn) for turn in range(4)]
        self._result = PageText(PageMap(self._boxes, page.shown_turn, self._page_boxes[page.shown_turn]))

    def read(self) -> PageText:
        fonts: dict[int | None, tuple[Font, list[Word]]] = {}
        for run in self._source.runs():
            if run.font not in fonts:
                fonts[run.font] = read_font(run.font), []
            self._read_run(run, *fonts[run.font])
        for _, words in fonts.values():
            self._keep_if_legible(words)
        return self._result

    def _read_run(self, run: Run, font: Font, words: list[Word]) -> None:
        turn, size, baseline = run.turn, run.size, run.baseline
        top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
        page_left, page_top, page_right, page_bottom = self._page_boxes[turn]
        if not (bottom >= page_top and top <= page_bottom):
            return
        count = len(words)
        bold = font.bold or run.render_mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        self._result.map.add_run(run.start, turn, top, bottom)
        characters, boxes, origin = self._characters, self._boxes, self._first_offset
        for match in _WORD.finditer(characters, run.start, run.end):
            first, last = match.span()
            left, right = (
                self._extent(first, last - 1, turn) if turn else (boxes[4 * first], boxes[4 * last - 2])
            )
            string = match[0]
            if font.meanings or not (string.isascii() and string.isprintable()):
                string, offsets = self._decode(first, last, font, run)
            else:
                offsets = tuple(range(origin + first, origin + last))
            if string and right >= page_left and left <= page_right:
                spaced = characters[first - 1] == " "
                words.append(
                    Word(
                        string, offsets, left, right, baseline, size, top, bottom, bold, turn, spaced, run.ink
                    )
                )
        if run.render_mode in _UNPAINTED:
            self._result.unpainted += words[count:]

    def _extent(self, first: int, last: int, turn: int) -> tuple[float, float]:
        """Give the left and the right of characters that are turned."""
        left, top, right, bottom = self._boxes[4 * first : 4 * first + 4]
        start = to_frame(left, bottom, right, top, turn)[0]
        left, top, right, bottom = self._boxes[4 * last : 4 * last + 4]
        return start, to_frame(left, bottom, right, top, turn)[2]

    def _decode(self, first: int, last: int, font: Font, run: Run) -> tuple[str, tuple[int, ...]]:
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
            elif char == _LINE_END_HYPHEN and not self._source.is_unmapped(index):
                char = "-"
            elif char == _SOFT_HYPHEN or _GARBLED.match(char) or _PRIVATE_USE.match(char):
                char = "-" if self._is_drawn_as_dash(index, run) else char
            if char and not (spelt and self._is_doubled(char, index, *spelt[-1])):
                spelt.append((char, index))
        return "".join(char for char, _ in spelt), tuple(self._first_offset + index for _, index in spelt)

    def _is_drawn_as_dash(self, index: int, run: Run) -> bool:
        """A minus sign is often mapped to nonsense, but its glyph is still a short level bar."""
        left, top, right, bottom = self._source.ink_box(index, run.turn)
        width, height, rise = right - left, bottom - top, run.baseline - (top + bottom) / 2
        return (
            0 < height < min(_DASH_THICKNESS * run.size, width / 1.5)
            and _DASH_RISE[0] < rise / run.size < _DASH_RISE[1]
        )

    def _is_doubled(self, char: str, index: int, previous: str, previous_index: int) -> bool:
        """Word maps one maths-italic glyph to two letters, which then share a box."""
        if char <= "\uffff" or previous <= "\uffff":
            return False
        here, there = 4 * index, 4 * previous_index
        return self._boxes[here : here + 4] == self._boxes[there : there + 4]

    def _is_unmapped(self, words: list[Word], printed: str) -> bool:
        """Without a map PDFium gives the font's own codes, which are right only if they spell words."""
        sample = (word.offsets[0] - self._first_offset for word in words[:_UNMAPPED_SAMPLE] if word.offsets)
        if not all(self._source.is_unmapped(index) for index in sample):
            return False
        return len(_COMMON_CHARACTERS.findall(printed)) < _COMMON_SHARE * len(printed)

    def _keep_if_legible(self, words: list[Word]) -> None:
        """Keep the words of one font, unless the font gives glyph numbers in place of characters."""
        printed = "".join([word.string for word in words])
        if is_garbled(printed) or (len(printed) >= _MIN_GARBLED_LENGTH and self._is_unmapped(words, printed)):
            self._result.garbled += len(printed)
            if len(printed) > MAX_GARBLED_CHARACTERS:
                return
            for word in words:
                word.string = UNREADABLE * len(word.string)
            printed = UNREADABLE
        if not (printed.isascii() and printed.isprintable()):
            for word in words:
                if word.string.isascii() and word.string.isprintable():
                    continue
                # A character that is not known must not pass for a space, or for nothing.
                text = normalise(Text(_GARBLED.sub(UNREADABLE, word.string), word.offsets))
                word.string, word.offsets = text.string, text.offsets
        self._result.words += [word for word in words if word.string]
