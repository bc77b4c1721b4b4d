"""Find the characters that leave no mark on the page: covered, white on white, or on a hidden layer.

Geometry only raises the suspicion. The page is then drawn with and without the text, which settles it
whatever the transparency, clipping or layers. Few pages have any suspect, so few are drawn.
"""

import ctypes
from collections.abc import Iterator

import pypdfium2_raw as raw
from PIL import Image, ImageChops

from rfaudit._document import Box
from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.colours import LEAST_CONTRAST, WHITE, Colour, blends_into, is_translucent
from rfaudit._read.pdf.drawings import Drawings
from rfaudit._read.pdf.geometry import centre, holds, union
from rfaudit._read.pdf.runs import Characters
from rfaudit._read.pdf.source import PAGE_STRIDE
from rfaudit._read.pdf.word_index import WordIndex
from rfaudit._read.pdf.words import PageText, Word
from rfaudit._read.remarks import has_figures

_PIXELS_PER_POINT = 2.0
_MAX_SIDE = 2500
_MAX_ROUNDS = 4
_SPOT = 3.0
"""Points. Characters that share a spot of this size are tested apart."""
_EDGE = 0.15
"""The share of a glyph's box, on each side, that may peep out from under a patch."""
_LEAST_CHANGE = LEAST_CONTRAST // 2
"""Thin strokes are drawn fainter than their ink."""

_Boxes = dict[int, Box]
"""Characters by index, each with its box on the page as shown."""


def find_unseen(
    page: pdfium.OpenPage, characters: Characters, text: PageText, suspects: list[Word]
) -> set[int]:
    """Give the indices of the characters."""
    unseen = set(_indices(text.unpainted))
    boxes = {i: characters.ink_box(i, page.shown_turn) for i in _indices(suspects) if i not in unseen}
    # A font that PDFium has no glyphs for draws nothing here, though a viewer may have them.
    boxes = {index: box for index, box in boxes.items() if box[0] < box[2] and box[1] < box[3]}
    if not boxes:
        return unseen
    view = _View(page, union(boxes.values()))
    whole = view.draw(without=set())
    for group in _apart(boxes, characters):
        change = ImageChops.difference(whole, view.draw(without={characters.owners[i] for i in group}))
        red, green, blue = change.split()
        change = ImageChops.lighter(red, ImageChops.lighter(green, blue))
        marks = change.point([255 * (level >= _LEAST_CHANGE) for level in range(256)])
        unseen.update(index for index, box in group.items() if not marks.crop(view.pixels(box)).getbbox())
    return unseen


def suspect_words(
    characters: Characters, index: WordIndex, words: list[Word], drawings: Drawings, turn: int
) -> list[Word]:
    """Give the words that are painted over, or in the colour of what lies behind them."""
    owners, turns = characters.owners, drawings.texts
    covered = set()
    grounds: dict[Word, Colour | None] = {}
    for box, colour, after in drawings.fills:
        if colour and is_translucent(colour):
            continue
        under = index.under(box)
        # Seals and signatures are pictures that lie over names, and are slow to draw.
        may_cover = colour is not None or any(has_figures(word.string) for word in under)
        for word in under:
            if turns.get(owners[word.anchor % PAGE_STRIDE], after) < after:
                if may_cover:
                    covered.add(word)
            elif holds(box, *centre(word.box(turn))):
                grounds[word] = colour
    faint = {ink for ink in {word.ink for word in words} if blends_into(ink, WHITE)}
    return [
        word
        for word in words
        if word in covered
        or (word.ink in faint if word not in grounds else (g := grounds[word]) and blends_into(word.ink, g))
    ]


def layered_words(characters: Characters, words: list[Word], drawings: Drawings) -> list[Word]:
    """Text is put on a layer by a mark round it, or by the form that it is in."""
    layered = {text for text in drawings.texts if text in drawings.texts_in_forms or _has_layer_mark(text)}
    return [word for word in words if any(characters.owners[i] in layered for i in _indices([word]))]


def _has_layer_mark(address: int) -> bool:
    name, size = (ctypes.c_ushort * 3)(), ctypes.c_ulong()
    for index in range(pdfium.mark_count(address)):
        mark = raw.FPDFPageObj_GetMark(ctypes.cast(address, raw.FPDF_PAGEOBJECT), index)
        raw.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), size)
        if bytes(name) == "OC\0".encode("utf-16-le"):
            return True
    return False


def _indices(words: list[Word]) -> Iterator[int]:
    return (offset % PAGE_STRIDE for word in words for offset in word.offsets if offset >= 0)


def _apart(boxes: _Boxes, characters: Characters) -> list[_Boxes]:
    """Divide the characters into groups in which no object lies on another, and so could mask the test."""
    objects: dict[int, _Boxes] = {}
    for index, box in boxes.items():
        objects.setdefault(characters.owners[index], {})[index] = box
    groups: list[tuple[_Boxes, set[tuple[float, float]]]] = [({}, set()) for _ in range(_MAX_ROUNDS)]
    for own in objects.values():
        spots = {(x // _SPOT, y // _SPOT) for box in own.values() for x, y in (centre(box), box[:2], box[2:])}
        group, taken = next((each for each in groups if each[1].isdisjoint(spots)), groups[-1])
        group.update(own)
        taken.update(spots)
    return [group for group, _ in groups if group]


class _View:
    """A part of a page, as pixels."""

    def __init__(self, page: pdfium.OpenPage, part: Box) -> None:
        self._page = page
        self._whole = left, top, right, bottom = page.box(page.shown_turn)
        part = max(part[0], left), max(part[1], top), min(part[2], right), min(part[3], bottom)
        self._scale = min(_PIXELS_PER_POINT, _MAX_SIDE / max(part[2] - part[0], part[3] - part[1], 1))
        self._start = int((part[0] - left) * self._scale), int((part[1] - top) * self._scale)
        width, height = (max(int((part[axis + 2] - part[axis]) * self._scale), 0) + 2 for axis in (0, 1))
        self._size = width, height

    def pixels(self, box: Box) -> tuple[int, int, int, int]:
        """The pixels in the heart of a glyph's box."""
        (left, top, right, bottom), (x, y), scale = box, self._whole[:2], self._scale
        across, down = _EDGE * (right - left), _EDGE * (bottom - top)
        return (
            int((left + across - x) * scale) - self._start[0],
            int((top + down - y) * scale) - self._start[1],
            int((right - across - x) * scale) - self._start[0] + 1,
            int((bottom - down - y) * scale) - self._start[1] + 1,
        )

    def draw(self, without: set[int]) -> Image.Image:
        width, height = self._size
        buffer = ctypes.create_string_buffer(b"\xff" * (4 * width * height))
        bitmap = raw.FPDFBitmap_CreateEx(width, height, raw.FPDFBitmap_BGRx, buffer, 4 * width)
        left, top, right, bottom = self._whole
        size = round((right - left) * self._scale), round((bottom - top) * self._scale)
        for text in without:
            pdfium.set_active(text, False)
        raw.FPDF_RenderPageBitmap(bitmap, self._page.handle, -self._start[0], -self._start[1], *size, 0, 0)
        for text in without:
            pdfium.set_active(text, True)
        raw.FPDFBitmap_Destroy(bitmap)
        return Image.frombytes("RGB", self._size, buffer.raw, "raw", "BGRX")
