"""Read what a page draws besides text: rules, slanted strokes and pictures."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import NamedTuple

import pypdfium2_raw as raw

from rfaudit._document import Box
from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.colours import BLACK, Colour
from rfaudit._read.pdf.geometry import Rule, encloses, to_frame, turned, union

_Matrix = tuple[float, ...]
_Point = tuple[float, float]

_MAX_THICKNESS = 3.2
_MAX_SKEW = 0.6
_SAME_LINE = 0.8
_MAX_BREAK = 2.2
_MIN_LENGTH = 3.0
_MAX_TICK_BOX = 14.0
_MAX_SEGMENTS = 5000
_RECTANGLE_SEGMENTS = 5
_ROUNDED_BOX_SEGMENTS = 18
_MAX_FORM_DEPTH = 12
_DARK = 90


class Picture(NamedTuple):
    box: Box
    address: int


class Fill(NamedTuple):
    """An area that is painted over whatever came before it."""

    box: Box
    colour: Colour | None
    """None for a picture."""
    after: int
    """How many text objects were painted before it."""


@dataclass(slots=True)
class Drawings:
    horizontals: list[Rule] = field(default_factory=list)
    verticals: list[Rule] = field(default_factory=list)
    slants: list[Box] = field(default_factory=list)
    """Strokes that follow neither axis, such as the stem of a drawn radical."""
    outlines: list[Box] = field(default_factory=list)
    """Filled curved shapes. Many small ones are text that was turned into drawings."""
    squares: list[Box] = field(default_factory=list)
    """Outlines of the size of a letter."""
    pictures: list[Picture] = field(default_factory=list)
    fills: list[Fill] = field(default_factory=list)
    texts: dict[int, int] = field(default_factory=dict)
    """The address of each text object, and its turn in the order of painting."""
    texts_in_forms: set[int] = field(default_factory=set)


def read_drawings(page: pdfium.OpenPage, turn: int) -> Drawings:
    reader = _DrawingReader(turn)
    count = raw.FPDFPage_CountObjects(page.handle)
    reader.read(map(pdfium.page_object, repeat(page.address), range(count)), ())
    return reader.finish()


def join_rules(pieces: Iterable[Rule]) -> list[Rule]:
    """Join the pieces of each line: Word draws a border cell by cell, and a dotted one dot by dot."""
    levels: list[list[Rule]] = []
    for piece in sorted(pieces):
        if not levels or piece.at - levels[-1][0].at > _SAME_LINE:
            levels.append([])
        levels[-1].append(piece)
    rules = []
    for level in levels:
        level.sort(key=lambda piece: piece.start)
        at, start, end = level[0]
        for piece in level:
            if piece.start > end + _MAX_BREAK:
                rules.append(Rule(at, start, end))
                at, start, end = piece
            elif piece.end > end:
                end = piece.end
        rules.append(Rule(at, start, end))
    return [rule for rule in rules if rule.end - rule.start > _MIN_LENGTH]


class _DrawingReader:
    def __init__(self, turn: int) -> None:
        self._turn = turn
        self._found = Drawings()
        self._thin: dict[Colour | None, list[Box]] = {}
        self._shades: set[Colour] = set()
        self._floats = pdfium.Outputs("f", 6)
        self._four_floats = self._floats.addresses[:4]
        self._integers = pdfium.Outputs("I", 4)

    def read(self, objects: Iterable[int], forms: tuple[_Matrix, ...]) -> None:
        """Read objects, given the matrices of the forms that they are in, innermost first."""
        texts = self._found.texts
        for item in objects:
            kind = pdfium.object_type(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                texts[item] = len(texts)
                if forms:
                    self._found.texts_in_forms.add(item)
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._read_path(item, forms)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = self._bounds(item, forms)
                if _is_thin(box):
                    self._thin.setdefault(None, []).append(box)
                else:
                    self._found.fills.append(Fill(box, None, len(texts)))
                self._found.pictures.append(Picture(box, item))
            elif kind == raw.FPDF_PAGEOBJ_FORM and len(forms) < _MAX_FORM_DEPTH:
                children = map(pdfium.form_object, repeat(item), range(pdfium.form_size(item)))
                self.read(children, (self._matrix(item), *forms))

    def finish(self) -> Drawings:
        horizontals, verticals = [], []
        for colour, boxes in self._thin.items():
            # Word shades a cell's margins with thin strips, which are no borders.
            if colour in self._shades and colour and max(colour[:3]) > _DARK:
                continue
            for left, top, right, bottom in boxes:
                if bottom - top <= _MAX_THICKNESS and right - left > (bottom - top) / 2:
                    horizontals.append(Rule((top + bottom) / 2, left, right))
                if right - left <= _MAX_THICKNESS and bottom - top > (right - left) / 2:
                    verticals.append(Rule((left + right) / 2, top, bottom))
        self._found.horizontals = join_rules(horizontals)
        self._found.verticals = join_rules(verticals)
        return self._found

    def _read_path(self, path: int, forms: tuple[_Matrix, ...]) -> None:
        pdfium.path_mode(path, *self._integers.addresses[:2])
        filled, stroked = self._integers.values[:2]
        if not (filled or stroked):
            return
        colour = None if stroked else self._colour(path)
        box = self._bounds(path, forms)
        size = pdfium.path_size(path)
        if size <= _RECTANGLE_SEGMENTS and _is_thin(box):
            self._thin.setdefault(colour, []).append(box)
            return
        if filled and size <= _ROUNDED_BOX_SEGMENTS and not _is_thin(box):
            self._add_fill(Fill(box, colour or self._colour(path), len(self._found.texts)))
        if size <= _RECTANGLE_SEGMENTS and colour:
            self._shades.add(colour)
        elif size <= _MAX_SEGMENTS:
            self._read_figures(path, size, forms, colour, box)

    def _add_fill(self, fill: Fill) -> None:
        """Word shades a cell, and then each line in it again."""
        fills = self._found.fills
        if not (fills and fills[-1][1:] == fill[1:] and encloses(fills[-1].box, fill.box)):
            fills.append(fill)

    def _read_figures(
        self, path: int, size: int, forms: tuple[_Matrix, ...], fill: Colour | None, box: Box
    ) -> None:
        """Take a path apart: one path may draw a cell's outline, or every border of a table."""
        segments = list(map(pdfium.path_segment, repeat(path), range(size)))
        kinds = list(map(pdfium.segment_type, segments))
        if fill and raw.FPDF_SEGMENT_BEZIERTO in kinds:
            self._found.outlines.append(box)
            return
        for figure in self._figures(segments, kinds, (self._matrix(path), *forms)):
            if not fill and len(figure) == _RECTANGLE_SEGMENTS and _is_small_square(self._enclose(figure)):
                self._found.squares.append(self._enclose(figure))
                continue
            pieces = [self._enclose(figure)] if fill else [self._enclose(ends) for ends in pairwise(figure)]
            for piece in pieces:
                if _is_thin(piece, _MAX_THICKNESS if fill else _MAX_SKEW):
                    self._thin.setdefault(fill, []).append(piece)
                elif not fill or len(figure) > _RECTANGLE_SEGMENTS:
                    self._found.slants.append(piece)

    def _figures(
        self, segments: list[int], kinds: list[int], matrices: tuple[_Matrix, ...]
    ) -> Iterator[list[_Point]]:
        """Give each unbroken run of straight segments as its corners."""
        figure: list[_Point] = []
        for segment, kind in zip(segments, kinds, strict=True):
            if kind != raw.FPDF_SEGMENT_LINETO:
                if len(figure) > 1:
                    yield figure
                figure = []
            pdfium.segment_point(segment, *self._floats.addresses[:2])
            figure.append(_transform(self._floats.values[0], self._floats.values[1], matrices))
        if len(figure) > 1:
            yield figure

    def _bounds(self, item: int, forms: tuple[_Matrix, ...]) -> Box:
        pdfium.object_bounds(item, *self._four_floats)
        left, bottom, right, top = self._floats.values[:4]
        if forms:
            return self._enclose(_transform(x, y, forms) for x in (left, right) for y in (bottom, top))
        return to_frame(left, bottom, right, top, self._turn) if self._turn else (left, -top, right, -bottom)

    def _enclose(self, points: Iterable[_Point]) -> Box:
        return turned(union((x, -y, x, -y) for x, y in points), self._turn)

    def _matrix(self, item: int) -> _Matrix:
        pdfium.object_matrix(item, self._floats.addresses[0])
        return tuple(self._floats.values)

    def _colour(self, item: int) -> Colour:
        known = pdfium.fill_colour(item, *self._integers.addresses)
        return tuple(self._integers.values) if known else BLACK


def _is_thin(box: Box, limit: float = _MAX_THICKNESS) -> bool:
    return box[2] - box[0] <= limit or box[3] - box[1] <= limit


def _is_small_square(box: Box) -> bool:
    width, height = box[2] - box[0], box[3] - box[1]
    return _MAX_THICKNESS < width <= _MAX_TICK_BOX and abs(width - height) <= _MAX_SKEW


def _transform(x: float, y: float, matrices: tuple[_Matrix, ...]) -> _Point:
    for a, b, c, d, e, f in matrices:
        x, y = a * x + c * y + e, b * x + d * y + f
    return x, y
