"""Pictures of the part of a page that a finding is about, with the figure and its inputs marked."""

import base64
import io
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageOps

from rfaudit._document import Box
from rfaudit._render.pdf_page import ShownPage, grown, open_pdf
from rfaudit._report import Finding, Location

# The same colours as in the page's style sheet.
_COLOURS = {
    "error": (200, 30, 30),
    "warning": (200, 120, 0),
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
_PADDING = 8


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


def crops(path: str, findings: list[Finding], password: str | None) -> list[list[Crop]]:
    """The crops of each finding. There are none once the file is gone; the caller then quotes the text."""
    pictured: list[list[Crop]] = [[] for _ in findings]
    try:
        if Path(path).is_file():
            with closing(open_pdf(Path(path), password)) as document:
                for index, finding in enumerate(findings[:_MOST_PICTURED_FINDINGS]):
                    pictured[index] = _crops_of(document, finding)
    except (OSError, pdfium.PdfiumError):
        return pictured
    return pictured


def _crops_of(document: pdfium.PdfDocument, finding: Finding) -> list[Crop]:
    """The strip with the figure comes first, then those with inputs, then those that carry it."""
    marked = [(finding.severity, finding.location), *(("input", each.location) for each in finding.related)]
    marked += [("carried", each.location) for each in finding.carried_to]
    spots = [_Spot(kind, at, at.page, at.bbox) for kind, at in marked if at.page and at.bbox]
    found: list[Crop] = []
    while spots and len(found) < _MOST_STRIPS:
        with closing(document[spots[0].page - 1]) as page:
            found.append(_strip(ShownPage(page), spots, _ABOVE_OTHERS if found else _ABOVE_FIGURE))
        spots = [spot for spot in spots if spot.location not in found[-1].locations]
    return found


def _strip(page: ShownPage, spots: list[_Spot], above: float) -> Crop:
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
    start = min(top_of_first - above, top - _ABOVE_OTHERS, _top_of_table(image, top_of_first, scale))
    edges = _cut_between_lines(image, start, bottom + _BELOW, scale)
    for spot, box in reversed(shown):
        _draw_mark(image, box, _COLOURS[spot.kind], scale)
    image = _trimmed(image.crop((0, edges[0], image.width, edges[1])), round(_PADDING * scale))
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


def _top_of_table(image: Image.Image, top: float, scale: float) -> float:
    """A ruled table has ink on every pixel row, so the first blank row above a figure clears its headings."""
    _, inked_rows = ImageOps.invert(image).getprojection()
    highest, lowest = (max(round(points * scale), 0) for points in (top - _TALLEST_TABLE, top))
    blank = bytes(inked_rows).rfind(0, highest, lowest)
    return top if blank < 0 else blank / scale - _SEARCH_FOR_GAP / 2


def _cut_between_lines(image: Image.Image, top: float, bottom: float, scale: float) -> tuple[int, int]:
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


def _draw_mark(image: Image.Image, box: Box, colour: tuple[int, int, int], scale: float) -> None:
    pixels = [edge * scale for edge in grown(box, 2)]
    ImageDraw.Draw(image, "RGBA").rounded_rectangle(pixels, 4, (*colour, 36), colour, width=3)


def _trimmed(image: Image.Image, padding: int) -> Image.Image:
    return ImageOps.expand(image.crop(ImageOps.invert(image).getbbox()), padding, "white")
