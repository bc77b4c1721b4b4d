"""Tell whether a page's pictures hold print that could not be read."""

import ctypes
import io
from itertools import groupby, islice
from typing import Any

import pypdfium2_raw as raw
from PIL import Image, ImageChops
from PIL.JpegImagePlugin import JpegImageFile

from rfaudit._document import Box
from rfaudit._read.pdf.drawings import Drawings, Picture
from rfaudit._read.pdf.geometry import area, centre, holds, turned, union
from rfaudit._read.pdf.words import Word

# Points. Logos, stamps, signatures and formulas without figures are smaller than this.
_MIN_WIDTH = 215.0
_MIN_HEIGHT = 9.0
_MIN_BLOCK_WIDTH = 150.0
_MIN_BLOCK_HEIGHT = 75.0
_SEAM = 1.5
_MAX_GLYPH = 24.0

_LETTERHEAD = 0.13
"""The share of a page's height, at the top and at the bottom, that holds only the lab's own marks."""
_SCAN_SHARE = 0.5
_MAX_WORDS_OVER = 8
_RECOGNISED_SHARE = 0.6
_MIN_OUTLINES = 40
_MAX_PIXELS = 80_000_000
_PIXELS_PER_POINT = 1.25
_MAX_SIDE = 1000
_BAND_ROWS = 32
_PIXEL_FORMATS = {
    raw.FPDFBitmap_Gray: ("L", "L"),
    raw.FPDFBitmap_BGR: ("RGB", "BGR"),
    raw.FPDFBitmap_BGRx: ("RGB", "BGRX"),
    raw.FPDFBitmap_BGRA: ("RGB", "BGRX"),
}

# Grey levels run from 0, black, to 255.
_PAPER_LEVEL = 165
_PAPER_SHARE = 0.6
_STROKE_CONTRAST = 45
_MIN_STROKES = 7
_LINE_HEIGHTS = range(3, 34)
_PRINT_SHARE = 0.7


def recognised_words(unseen: list[Word], words: list[Word], drawings: Drawings, turn: int) -> list[Word]:
    """Text recognition leaves the picture in view, and lays text that is not seen over or under it."""
    if len(drawings.outlines) > _MIN_OUTLINES and 2 * len(unseen) > len(words):
        return unseen  # The letters are drawn as shapes.
    boxes = [union(strip.box for strip in strips) for strips in _wholes(drawings.pictures)]
    if not boxes:
        return []
    hidden = set(unseen)
    found: dict[Word, None] = {}
    for box in boxes:
        on_it = [word for word in words if holds(box, *centre(word.box(turn)))]
        unseen_on_it = [word for word in on_it if word in hidden]
        is_block = len(unseen_on_it) >= min(_MAX_WORDS_OVER, len(words))
        if is_block and len(unseen_on_it) > _RECOGNISED_SHARE * len(on_it):
            found.update(dict.fromkeys(unseen_on_it))
    return list(found)


def hides_print(words: list[Word], drawings: Drawings, page: Box, turn: int) -> bool:
    margin = _LETTERHEAD * (page[3] - page[1])
    body = (page[0], page[1] + margin, page[2], page[3] - margin)
    if _has_outlined_text(words, drawings.outlines, body):
        return True
    for strips in _wholes(drawings.pictures):
        left, top, right, bottom = box = union(strip.box for strip in strips)
        width, height = right - left, bottom - top
        large = (width >= _MIN_WIDTH and height >= _MIN_HEIGHT) or (
            width >= _MIN_BLOCK_WIDTH and height >= _MIN_BLOCK_HEIGHT
        )
        if not large or bottom < body[1] or top > body[3]:
            continue
        part = (left, max(top, body[1]), right, min(bottom, body[3]))
        over = (word for word in words if word.turn == turn and holds(part, word.left, word.baseline))
        if next(islice(over, _MAX_WORDS_OVER, None), None):
            continue
        if _shows_print(strips, part, turn, whole_page=not words and area(box) > _SCAN_SHARE * area(page)):
            return True
    return False


def _has_outlined_text(words: list[Word], outlines: list[Box], body: Box) -> bool:
    glyphs = [box for box in outlines if box[3] - box[1] < _MAX_GLYPH and holds(body, *centre(box))]
    return len(glyphs) > max(_MIN_OUTLINES, 2 * len(words))


def _wholes(pictures: list[Picture]) -> list[list[Picture]]:
    """Gather the strips into which a printer driver slices one picture."""
    wholes: list[list[Picture]] = []
    for picture in sorted(pictures, key=lambda each: (round(each.box[0]), each.box[1])):
        last = wholes[-1][-1].box if wholes else None
        left, top, right, _ = picture.box
        if last and max(abs(left - last[0]), abs(right - last[2]), abs(top - last[3])) < _SEAM:
            wholes[-1].append(picture)
        else:
            wholes.append([picture])
    return wholes


def _shows_print(strips: list[Picture], part: Box, turn: int, whole_page: bool) -> bool:
    """Print is mostly paper, with its strokes gathered in lines. A picture that will not open may be."""
    image = _grey(strips, part, turn)
    if image is None:
        return True
    if sum(image.histogram()[_PAPER_LEVEL:]) < _PAPER_SHARE * image.width * image.height:
        return False
    return whole_page or _has_lines_of_print(image) or _has_lines_of_print(image.rotate(90, expand=True))


def _has_lines_of_print(image: Image.Image) -> bool:
    darkening = ImageChops.subtract(image, ImageChops.offset(image, -1, 0))
    edges = darkening.point([level > _STROKE_CONTRAST for level in range(256)]).tobytes()
    strokes = [edges.count(1, start, start + image.width) for start in range(0, len(edges), image.width)]
    # A table's upright rules cross every row of pixels, blank or not.
    floor = sorted(strokes)[len(strokes) // 6]
    threshold = floor + max(_MIN_STROKES, (max(strokes) - floor) // 6)
    bands = [list(band) for inked, band in groupby(strokes, key=lambda count: count > threshold) if inked]
    in_lines = sum(count - floor for band in bands if len(band) in _LINE_HEIGHTS for count in band)
    return in_lines > _PRINT_SHARE * sum(max(count - floor, 0) for count in strokes) > 0


def _grey(strips: list[Picture], part: Box, turn: int) -> Image.Image | None:
    """Draw a part of a picture alone on white."""
    boxes = [turned(strip.box, -turn) for strip in strips]
    left, top, right, bottom = turned(part, -turn)
    whole = union(boxes)
    scale = min(_PIXELS_PER_POINT, _MAX_SIDE / max(whole[2] - whole[0], whole[3] - whole[1]))
    canvas = Image.new("L", (int((right - left) * scale) + 1, int((bottom - top) * scale) + 1), 255)
    for strip, box in zip(strips, boxes, strict=True):
        size = (int((box[2] - box[0]) * scale) + 1, int((box[3] - box[1]) * scale) + 1)
        image = _pixels(strip, size)
        if image is None:
            return None
        canvas.paste(image, (int((box[0] - left) * scale), int((box[1] - top) * scale)))
    return canvas


def _pixels(picture: Picture, size: tuple[int, int]) -> Image.Image | None:
    handle = ctypes.cast(picture.address, raw.FPDF_PAGEOBJECT)
    width, height = ctypes.c_uint(), ctypes.c_uint()
    raw.FPDFImageObj_GetImagePixelSize(handle, width, height)
    if width.value * height.value > _MAX_PIXELS:
        return None
    grey = _reduced_jpeg(handle, size) or _decoded(handle)
    if grey is None:
        return None
    grey = grey.resize(size, Image.Resampling.BOX)
    # A stencil's ink may be stored as either value.
    counts = grey.histogram()
    if sum(counts[:16]) > _PAPER_SHARE * size[0] * size[1]:
        return grey.point(range(255, -1, -1))
    return grey


def _reduced_jpeg(handle: Any, size: tuple[int, int]) -> Image.Image | None:
    """A JPEG can be decoded straight to grey and to a smaller size, which PDFium does not offer."""
    name = ctypes.create_string_buffer(len(b"DCTDecode") + 1)
    raw.FPDFImageObj_GetImageFilter(handle, 0, name, len(name))
    if name.value != b"DCTDecode":
        return None
    data = ctypes.create_string_buffer(raw.FPDFImageObj_GetImageDataRaw(handle, None, 0))
    raw.FPDFImageObj_GetImageDataRaw(handle, data, len(data))
    try:
        image = JpegImageFile(io.BytesIO(data.raw))
        if image.mode == "CMYK" or image.width * image.height > _MAX_PIXELS:
            return None
        image.draft("L", size)
        grey = image.convert("L")
    except (OSError, SyntaxError, ValueError):
        return None  # PDFium forgives more.
    # A dark one may be a negative that the PDF shows inverted, which only PDFium knows.
    is_dark = sum(grey.histogram()[: 256 - _PAPER_LEVEL]) > grey.width * grey.height / 2
    return None if is_dark else grey


def _decoded(handle: Any) -> Image.Image | None:
    if not (bitmap := raw.FPDFImageObj_GetBitmap(handle)):
        return None
    try:
        return _in_grey(bitmap)
    finally:
        raw.FPDFBitmap_Destroy(bitmap)


def _in_grey(bitmap: Any) -> Image.Image:
    """Convert a band at a time: a second copy of a whole photograph in colour is slow to allocate."""
    mode, layout = _PIXEL_FORMATS[raw.FPDFBitmap_GetFormat(bitmap)]
    width, height = raw.FPDFBitmap_GetWidth(bitmap), raw.FPDFBitmap_GetHeight(bitmap)
    stride = raw.FPDFBitmap_GetStride(bitmap)
    start = ctypes.cast(raw.FPDFBitmap_GetBuffer(bitmap), ctypes.c_void_p).value or 0
    grey = Image.new("L", (width, height))
    for top in range(0, height, _BAND_ROWS):
        rows = min(_BAND_ROWS, height - top)
        data = ctypes.string_at(start + top * stride, rows * stride)
        grey.paste(Image.frombytes(mode, (width, rows), data, "raw", layout, stride).convert("L"), (0, top))
    return grey
