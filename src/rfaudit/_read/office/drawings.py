"""Decide which pictures and embedded objects the user must be told were not read."""

import re
from xml.etree.ElementTree import Element

from rfaudit._read.limits import MEGABYTE
from rfaudit._read.office.package import Package, integer

PICTURE_REMARK = "A picture that may hold a table or a formula was not read"
TEXT_BOX_DOUBT = "A text box with a figure in it lies at this cell, and may cover what the cell holds."

_LONE_FIGURE = re.compile(r"\W{0,2}\d[\d.,]*(?: ?\S{1,8})?")
_EMU_PER_POINT = 12_700
_POINTS_PER_UNIT = {"pt": 1.0, "in": 72.0, "cm": 28.35, "mm": 2.835, "px": 0.75}
_SHAPE_SIZE = re.compile(r"(?<![\w-])(width|height):\s*(\d{1,6}(?:\.\d+)?)(pt|in|cm|mm|px)")
_MIN_WIDTH_POINTS = 180
_MIN_HEIGHT_POINTS = 20
# Past these, pictures are named without being looked at.
_MAX_PICTURES = 300
_MAX_PICTURE_BYTES = 30 * MEGABYTE
_MAX_ALL_PICTURE_BYTES = 200 * MEGABYTE


def may_replace_figure(typed: str) -> bool:
    """Whether a text box holds a number, with no more than its unit."""
    return bool(_LONE_FIGURE.fullmatch(typed))


def object_remark(program: str) -> str:
    """What to say of an embedded object, given the id of the program that made it."""
    if re.search("equation|mathtype|dsmt", program, re.IGNORECASE):
        return "An equation from Equation Editor or MathType was not read"
    if re.search("excel|sheet", program, re.IGNORECASE):
        return "An embedded worksheet was not read; save it as .xlsx to check it"
    return "An embedded object was not read"


class Drawings:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._verdicts: dict[str, bool] = {}
        self._bytes = 0

    def remark(self, drawing: Element, part: str) -> str | None:
        """What to say of a drawing in this part, or None for a logo, a photograph or a plain shape."""
        for embedded in (*drawing.findall("OLEObject"), *drawing.findall("objectEmbed")):
            return object_remark(embedded.get("ProgID") or embedded.get("progId") or "")
        width, height = _size_in_points(drawing)
        if width < _MIN_WIDTH_POINTS or height < _MIN_HEIGHT_POINTS:
            return None
        links = self._package.links(part)
        for picture in (*drawing.iter("blip"), *drawing.iter("imagedata")):
            link = links.get(picture.get("embed") or picture.get("id") or "")
            if link is None or self._may_hold_print(link.part):
                return PICTURE_REMARK
        return None

    def _may_hold_print(self, part: str) -> bool:
        if part not in self._verdicts:
            self._verdicts[part] = self._look_at(part)
        return self._verdicts[part]

    def _look_at(self, part: str) -> bool:
        if part not in self._package or len(self._verdicts) >= _MAX_PICTURES:
            return True
        size = self._package.size(part)
        self._bytes += size
        if size > _MAX_PICTURE_BYTES or self._bytes > _MAX_ALL_PICTURE_BYTES:
            return True
        from rfaudit._read.office.pictures import may_hold_print

        return may_hold_print(self._package.unpack(part))


def _size_in_points(drawing: Element) -> tuple[float, float]:
    for node in drawing.iter():
        if "cx" in node.attrib:
            return integer(node.get("cx")) // _EMU_PER_POINT, integer(node.get("cy")) // _EMU_PER_POINT
        sizes = {
            side: float(length) * _POINTS_PER_UNIT[unit]
            for side, length, unit in _SHAPE_SIZE.findall(node.get("style", ""))
        }
        if len(sizes) == 2:
            return sizes["width"], sizes["height"]
    # A picture tied to a worksheet's cells may give no size of its own, and so may be large.
    return _MIN_WIDTH_POINTS, _MIN_HEIGHT_POINTS
