"""The settings in a PDF that change what a viewer shows, and that PDFium does not report."""

import io
import logging
import re
import zlib
from typing import Any, NamedTuple

from rfaudit._read.limits import MAX_UNPACKED_BYTES, MEGABYTE

_SETTINGS = (
    (b"/OCProperties", re.compile(rb"/OFF\s*(?!\[\s*\])\S|/BaseState|/ViewState\s*/OFF")),
    (b"/NeedAppearances", re.compile(rb"/NeedAppearances\s+true")),
    (b"/UserUnit", re.compile(rb"/UserUnit\s+(?!1(?:\.0*)?[^\d.])")),
)
_PACKED_OBJECTS = re.compile(rb"/ObjStm\b.{0,300}?stream\r?\n", re.DOTALL)
_MAX_STREAMS = 2000
_UNITS = (0.001, 75_000)

# pdfminer logs every oddity of a file that PDFium has already opened.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


class Viewing(NamedTuple):
    units: tuple[float, ...] = ()
    """How many points each page's unit is."""
    may_hide_layers: bool = False
    redraws_fields: bool = False
    """The stored pictures of form fields may be out of date."""

    def unit(self, number: int) -> float:
        return self.units[number - 1] if number <= len(self.units) else 1.0


def read_viewing(data: bytes, password: str | None) -> Viewing:
    """Most files show by their bytes that they have none of these, and are spared a second parse."""
    parts = _plain_parts(data)
    if not _may_have_settings(data, parts):
        return Viewing()
    import pdfplumber

    has_units = any(b"/UserUnit" in part for part in parts or [data]) or not (parts or b"/MediaBox" in data)
    for attempt in dict.fromkeys((password, None)):
        try:
            with pdfplumber.open(io.BytesIO(data), password=attempt) as pdf:
                units = [_entry(page.page_obj.attrs, "UserUnit") for page in pdf.pages] if has_units else []
                return _viewing(pdf.doc.catalog, units)
        except Exception:  # pdfminer raises errors of every type on a file that PDFium forgives.
            continue
    return Viewing(may_hide_layers=True)


def _may_have_settings(data: bytes, parts: list[bytes] | None) -> bool:
    if parts is None:
        return b"/Catalog" not in data or any(name in data for name, _ in _SETTINGS)
    return any(
        any(name in part for part in parts) and any(map(pattern.search, parts)) for name, pattern in _SETTINGS
    )


def _plain_parts(data: bytes) -> list[bytes] | None:
    """The file and the objects that it packs into streams. None if those are encrypted, or too many."""
    parts, room = [data], MAX_UNPACKED_BYTES
    for match in _PACKED_OBJECTS.finditer(data):
        try:
            parts.append(zlib.decompressobj().decompress(data[match.end() : match.end() + MEGABYTE], room))
        except zlib.error:
            return None
        if (room := room - len(parts[-1])) <= 0 or len(parts) > _MAX_STREAMS:
            return None
    return parts


def _viewing(catalogue: dict[str, Any], units: list[Any]) -> Viewing:
    layers = _entry(catalogue, "OCProperties", "D")
    return Viewing(
        tuple(
            unit if isinstance(unit, int | float) and _UNITS[0] < unit < _UNITS[1] else 1 for unit in units
        ),
        may_hide_layers=any(_entry(layers, key) for key in ("OFF", "BaseState", "AS")),
        redraws_fields=_entry(catalogue, "AcroForm", "NeedAppearances") is True,
    )


def _entry(found: Any, *keys: str) -> Any:
    from pdfplumber.utils.pdfinternals import resolve

    for key in keys:
        found = resolve(found.get(key)) if isinstance(found, dict) else None
    return found
