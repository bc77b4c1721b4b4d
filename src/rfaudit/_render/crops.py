"""Pictures of the part of a page that a finding is about, with the figure and its inputs marked."""

import base64
import io
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageOps, ImageStat

from rfaudit._document import Box
from rfaudit._render.pdf_page import ShownPage, grown, open_pdf
from rfaudit._report import Finding, Location

_Colour = tuple[int, int, int]
_Band = tuple[int, int]  # The first pixel row, and the one after the last.

# The same colours as in the page's style sheet.
_COLOURS = {
    "error": (200, 30, 30),
    "warning": (200, 120, 0),
    "question": (176, 37, 127),
    "note": (20, 125, 140),
    "input": (40, 95, 210),
    "carried": (135, 70, 190),
}
_PIXELS_PER_POINT = 2.2
_LONGEST_SIDE = 2400  # Pixels, whatever size the page claims.
_MOST_STRIPS = 3
_MOST_PICTURED_FINDINGS = 60
# In points. There is more room above the main figure, where its column's heading is.
_ABOVE_FIGURE, _ABOVE_OTHERS, _BELOW = 70, 22, 22
_NEAR = 110
_SEARCH_FOR_GAP = 10
_TALLEST_TABLE = 230
_SHORTEST_HEADING, _TALLEST_HEADING = 20, 130
_BREAK = 7
_MARK_MARGIN = 1.5
_PADDING = 8
_EDGE_CONTRAST, _DARK = 40, 128  # Of 255.
_WHOLE_RULE = 0.9  # Of the table's width.


@dataclass(frozen=True, slots=True)
class Crop:
    page: int
    png_base64: str
    width_points: int
    locations: frozenset[Location]


@dataclass(frozen=True, slots=True)
class _Spot:
    kind: str
    location: Location
    page: int
    box: Box


def crops(pdf: bytes | Path, findings: list[Finding], password: str | None) -> list[list[Crop]]:
    """The crops of each finding. There are none once the file is gone; the caller then quotes the text."""
    pictured: list[list[Crop]] = [[] for _ in findings]
    try:
        if isinstance(pdf, bytes) or pdf.is_file():
            with closing(open_pdf(pdf, password)) as document:
                for index, finding in enumerate(findings[:_MOST_PICTURED_FINDINGS]):
                    pictured[index] = _crops_of(document, finding)
    except (OSError, pdfium.PdfiumError):
        return pictured
    return pictured


def _crops_of(document: pdfium.PdfDocument, finding: Finding) -> list[Crop]:
    """The strip with the figure comes first, then those with inputs, then those that carry it."""
    marked = [(finding.level, finding.location), *(("input", each.location) for each in finding.related)]
    marked += [("carried", each.location) for each in finding.carried_to]
    spots = [_Spot(kind, at, at.page, at.bbox) for kind, at in marked if at.page and at.bbox]
    found: list[Crop] = []
    while spots and len(found) < _MOST_STRIPS:
        with closing(document[spots[0].page - 1]) as page:
            found.append(_strip(ShownPage(page), spots, is_first=not found))
        spots = [spot for spot in spots if spot.location not in found[-1].locations]
    return found


def _strip(page: ShownPage, spots: list[_Spot], is_first: bool) -> Crop:
    """A strip across the page, turned upright, around the first spot and those near it."""
    number, turns = spots[0].page, page.text_turns(spots[0].box)
    boxes = [(spot, _upright(spot.box, page, turns)) for spot in spots if spot.page == number]
    _, top, _, bottom = boxes[0][1]
    top_of_first = top
    for _, box in sorted(boxes, key=lambda each: abs(each[1][1] - top_of_first)):
        if box[3] > top - _NEAR and box[1] < bottom + _NEAR:
            top, bottom = min(top, box[1]), max(bottom, box[3])
    shown = [(spot, box) for spot, box in boxes if top <= box[1] and box[3] <= bottom]

    scale = min(_PIXELS_PER_POINT, _LONGEST_SIDE / max(page.width, page.height))
    image = page.page.render(scale=scale, rotation=-turns % 4 * 90).to_pil().convert("RGB")
    start = min(top_of_first - (_ABOVE_FIGURE if is_first else 0), top - _ABOVE_OTHERS)
    bands = _bands(image, start, top_of_first, bottom + _BELOW, scale)
    marked = _with_marks(image, [(box, _COLOURS[spot.kind]) for spot, box in shown], scale)
    image = _trimmed(_stacked(marked, bands if is_first else bands[-1:], scale), round(_PADDING * scale))
    png = io.BytesIO()
    image.quantize(128, Image.Quantize.FASTOCTREE).save(png, "PNG")
    locations = frozenset(spot.location for spot, _ in shown)
    return Crop(
        number, base64.b64encode(png.getvalue()).decode("ascii"), round(image.width / scale), locations
    )


def _upright(box: Box, page: ShownPage, turns: int) -> Box:
    """Where the box lies once the page is turned back, anticlockwise."""
    left, top, right, bottom = box
    width, height = page.width, page.height
    for _ in range(turns):
        left, top, right, bottom = top, width - right, bottom, width - left
        width, height = height, width
    return left, top, right, bottom


def _bands(image: Image.Image, start: float, figure: float, end: float, scale: float) -> list[_Band]:
    """What to show: all from a ruled table's headings down, or a tall table's headings and then the rows."""
    # A ruled table has ink on every pixel row, so the first blank row above a figure clears its headings.
    _, inked_rows = ImageOps.invert(image).getprojection()
    blank = bytes(inked_rows).rfind(0, 0, max(round(figure * scale), 0))
    if blank < 0:
        return [_cut_between_lines(image, start, end, scale)]
    whole = _cut_between_lines(image, min(start, blank / scale - _SEARCH_FOR_GAP / 2), end, scale)
    if figure - blank / scale <= _TALLEST_TABLE:
        return [whole]
    rows = _cut_between_lines(image, start, end, scale)
    rule = _rule_under_headings(image, blank, scale)
    if rule is None:
        return [rows]
    return [(blank, rule), rows] if rule < rows[0] else [whole]


def _rule_under_headings(image: Image.Image, top: int, scale: float) -> int | None:
    """The pixel row under the first rule as wide as the table's top: those among the headings are shorter."""
    grey = image.crop((0, top, image.width, min(top + round(_TALLEST_HEADING * scale), image.height)))
    grey = grey.convert("L")
    edges = ImageChops.difference(grey, ImageChops.offset(grey, 0, 1))
    edges = edges.point(lambda contrast: 255 * (contrast > _EDGE_CONTRAST))
    widths = edges.resize((1, edges.height), Image.Resampling.BOX).tobytes()
    shortest = round(_SHORTEST_HEADING * scale)
    needed = _WHOLE_RULE * max(widths[1:shortest], default=0)
    rule = next((row for row in range(shortest, len(widths)) if widths[row] >= needed > 0), None)
    return None if rule is None else top + rule + round(scale)


def _cut_between_lines(image: Image.Image, top: float, bottom: float, scale: float) -> _Band:
    """Move each edge to the pixel row nearby that crosses the fewest letters."""
    grey = image.convert("L")
    strokes = ImageChops.difference(grey, ImageChops.offset(grey, 1, 0))
    busyness = strokes.resize((1, image.height), Image.Resampling.BOX).tobytes()
    reach = round(_SEARCH_FOR_GAP * scale)

    def calmest(points: float) -> int:
        wanted = min(max(round(points * scale), 0), image.height - 1)
        rows = range(max(wanted - reach, 0), min(wanted + reach + 1, image.height))
        return min(rows, key=lambda row: (busyness[row], abs(row - wanted)))

    first = calmest(top)
    return first, max(calmest(bottom), first) + 1


def _with_marks(image: Image.Image, boxes: list[tuple[Box, _Colour]], scale: float) -> Image.Image:
    """Marks go under the print, so that a sign or a unit beside the figure still shows.
    In a dark cell they would be lost there, so they go over it."""
    marks, printed = Image.new("RGB", image.size, "white"), image.copy()
    for box, colour in reversed(boxes):
        left, top, right, bottom = (round(edge * scale) for edge in grown(box, _MARK_MARGIN))
        pixels = (left, top, right, bottom)
        is_dark = ImageStat.Stat(image.crop(pixels).convert("L")).median[0] < _DARK
        pen = ImageDraw.Draw(printed if is_dark else marks, "RGBA")
        pen.rounded_rectangle(pixels, 4, (*colour, 44), colour, width=2)
    return ImageChops.darker(printed, marks)


def _stacked(image: Image.Image, bands: list[_Band], scale: float) -> Image.Image:
    """The bands one under another, with a white break where rows are left out."""
    gap = round(_BREAK * scale)
    stack = Image.new("RGB", (image.width, sum(bottom - top + gap for top, bottom in bands)), "white")
    down = 0
    for top, bottom in bands:
        stack.paste(image.crop((0, top, image.width, bottom)), (0, down))
        down += bottom - top + gap
    return stack


def _trimmed(image: Image.Image, padding: int) -> Image.Image:
    return ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), padding, "white")
