"""What a font's name says about its weight and about the meaning of its characters."""

import ctypes
import re
from collections.abc import Mapping
from typing import NamedTuple

import pypdfium2_raw as raw

from rfaudit._read.normalise import SYMBOL_FONT

_PRIVATE_USE = 0xF000
_BOLD = re.compile(r"bold|black|heavy|demi", re.IGNORECASE)


def _both_ranges(meanings: Mapping[int, str]) -> dict[int, str]:
    """A symbol font's character N arrives as N or as U+F000 + N, depending on who wrote the PDF."""
    return {**meanings, **{_PRIVATE_USE + code: meaning for code, meaning in meanings.items()}}


def _dingbats(ticked: bytes, empty: bytes, ticks: bytes) -> dict[int, str]:
    meanings = dict.fromkeys(range(0x21, 0x100), "•")
    for codes, meaning in ((ticked, "☒"), (empty, "☐"), (ticks, "✓")):
        meanings.update(dict.fromkeys(codes, meaning))
    return _both_ranges(meanings)


_GREEK = dict(zip(b"abcdefghiklmnopqrstuwxyzFGLQ", "αβχδεφγηικλμνοπθρστυωξψζΦΓΛΘ", strict=True))
# A tall bracket is stacked from three pieces: the middle one stands for it, the ends for nothing.
_BRACKET_PIECES = {
    **dict(zip(b"\xe7\xf7\xea\xfa\xed\xfd", "()[]{}", strict=True)),
    **dict.fromkeys(b"\xe6\xe8\xf6\xf8\xe9\xeb\xf9\xfb\xec\xee\xfc\xfe\xef", ""),
}
_SYMBOL = _both_ranges({**_GREEK, **_BRACKET_PIECES, **SYMBOL_FONT, 0xB0: "°", 0xB9: "≠", 0xA5: "∞"})
# These are also what a correct mapping gives, so they must stand as they are.
_SYMBOL = {code: meaning for code, meaning in _SYMBOL.items() if chr(code) not in "×÷·"}
_MEANINGS = (
    (re.compile(r"wingdings\W?2", re.IGNORECASE), _dingbats(b"QRSTV\xa2", b"\xa3\x2a\x30\x35", b"P")),
    (re.compile(r"wingdings\W?3|webdings", re.IGNORECASE), _dingbats(b"", b"", b"")),
    (re.compile(r"wingdings", re.IGNORECASE), _dingbats(b"\xfe\xfdx", b"\xa8opqr", b"\xfc")),
    (re.compile(r"^(\w{6}\+)?symbol(mt)?\b", re.IGNORECASE), _SYMBOL),
)


class Font(NamedTuple):
    bold: bool
    meanings: Mapping[int, str] | None
    """A table for `str.translate`, if this is a symbol font."""


def read_font(address: int | None) -> Font:
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(ctypes.cast(address or 0, raw.FPDF_FONT), buffer, len(buffer))
    name = buffer.value.decode("latin-1")
    meanings = next((table for pattern, table in _MEANINGS if pattern.search(name)), None)
    return Font(bool(_BOLD.search(name)), meanings)
