"""How Word shows a run or a paragraph, once its styles are applied."""

import re
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from rfaudit._read.office.package import integer, is_on, value
from rfaudit._read.office.spans import SCRIPT_MARKS
from rfaudit._read.office.symbols import as_drawn

_MAX_INHERITANCE = 20
_BODY_OUTLINE_LEVEL = 9
_HEADING_NAME = re.compile(r"heading ?\d|title", re.IGNORECASE)
_SYMBOL_CODE = re.compile(r"(F0|00)?([0-9A-F]{2})", re.IGNORECASE)
_SPECIAL_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def is_deleted(node: Element) -> bool:
    return node.tag in ("del", "moveFrom")


def is_placeholder(node: Element) -> bool:
    """A content control that still shows its prompt, such as "Click here to enter text"."""
    return node.tag == "sdt" and is_on(node.find("sdtPr/showingPlcHdr"))


def is_shading(setting: Element | None) -> bool:
    if setting is None:
        return False
    is_plain = setting.get("val", "clear") in ("clear", "nil", "none", "white")
    return not is_plain or setting.get("fill", "auto").upper() not in ("AUTO", "FFFFFF")


def characters(node: Element, font: str) -> str:
    """What one child of a run prints."""
    if node.tag == "t":
        return as_drawn((node.text or "").replace("\n", " "), font)
    if node.tag == "sym":
        code = _SYMBOL_CODE.fullmatch(node.get("char", ""))
        return as_drawn(chr(int(code[2], 16)), node.get("font", "Symbol")) if code else "•"
    return _SPECIAL_CHARACTERS.get(node.tag, "")


@dataclass(frozen=True, slots=True)
class Look:
    mark: str = ""
    font: str = ""
    hidden: bool = False
    struck: bool = False
    bold: bool = False
    white: bool = False
    shaded: bool = False
    rise: int = 0
    """How far the run is raised by hand, in half points."""

    def changed_by(self, properties: Element | None) -> "Look":
        look = self
        for setting in () if properties is None else properties:
            match setting.tag:
                case "vertAlign":
                    look = replace(look, mark=SCRIPT_MARKS.get(setting.get("val", ""), ""))
                case "rFonts":
                    look = replace(look, font=setting.get("ascii") or setting.get("hAnsi") or look.font)
                case "b":
                    look = replace(look, bold=is_on(setting))
                case "color":
                    look = replace(look, white=setting.get("val", "").upper() == "FFFFFF")
                case "shd" | "highlight" if is_shading(setting):
                    look = replace(look, shaded=True)
                case "position":
                    look = replace(look, rise=integer(setting.get("val")))
                case "vanish":
                    look = replace(look, hidden=is_on(setting))
                case "strike":
                    look = replace(look, struck=is_on(setting))
                case "dstrike" if is_on(setting):
                    look = replace(look, struck=True)
        return look


class Styles:
    def __init__(self, styles: Element) -> None:
        self._by_id = {style.get("styleId", ""): style for style in styles.findall("style")}
        self._styled_looks: dict[tuple[str | None, str | None], Look] = {}
        self._heading_styles: dict[str | None, bool] = {}

    def look(self, run: Element, paragraph_style: str | None) -> Look:
        style_ids = (paragraph_style, value(run, "rPr/rStyle"))
        if style_ids not in self._styled_looks:
            look = Look()
            for style_id in style_ids:
                for style in reversed(self._lineage(style_id)):
                    look = look.changed_by(style.find("rPr"))
            self._styled_looks[style_ids] = look
        return self._styled_looks[style_ids].changed_by(run.find("rPr"))

    def shades(self, element: Element, setting: str, style: str) -> bool:
        """Whether a paragraph or a table, or its style, gives any of its text a coloured ground."""
        lineage = self._lineage(value(element, style))
        return is_shading(element.find(setting)) or any(is_shading(s) for e in lineage for s in e.iter("shd"))

    def is_heading(self, paragraph: Element) -> bool:
        if (level := value(paragraph, "pPr/outlineLvl")) is not None:
            return _is_heading_level(level)
        style_id = value(paragraph, "pPr/pStyle")
        if style_id not in self._heading_styles:
            self._heading_styles[style_id] = self._is_heading_style(style_id)
        return self._heading_styles[style_id]

    def _is_heading_style(self, style_id: str | None) -> bool:
        for style in self._lineage(style_id):
            if (level := value(style, "pPr/outlineLvl")) is not None:
                return _is_heading_level(level)
            if _HEADING_NAME.fullmatch(value(style, "name") or ""):
                return True
        return False

    def _lineage(self, style_id: str | None) -> list[Element]:
        """A style, then those that it is based on."""
        lineage: list[Element] = []
        while style_id is not None and style_id in self._by_id and len(lineage) < _MAX_INHERITANCE:
            lineage.append(self._by_id[style_id])
            style_id = value(lineage[-1], "basedOn")
        return lineage


def _is_heading_level(level: str) -> bool:
    return integer(level, _BODY_OUTLINE_LEVEL) < _BODY_OUTLINE_LEVEL
