"""Fonts that draw symbols in the place of ordinary characters."""

from string import ascii_letters

from rfaudit._read.normalise import SYMBOL_FONT

TICKED, UNTICKED = "☒", "☐"

_PRIVATE_USE = 0xF000
_ORNAMENT = "•"
_GREEK = "αβχδεφγηιφκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_FONTS: dict[str, dict[int, str]] = {
    "symbol": {
        **{code: chr(code) for code in range(0x21, 0x7F)},
        **dict(zip(map(ord, ascii_letters), _GREEK, strict=True)),
        0x40: "≈",
        0xB0: "°",
        0xB9: "≠",
        **SYMBOL_FONT,
    },
    "wingdings": {
        **dict.fromkeys((0x78, 0xFD, 0xFE), TICKED),
        **dict.fromkeys((0x6F, 0x70, 0x71, 0x72, 0xA8), UNTICKED),
        **dict.fromkeys((0xE0, 0xE8), "→"),
        0x6E: "■",
        0xFB: "✗",
        0xFC: "✓",
    },
    "wingdings 2": {
        **dict.fromkeys((0x51, 0x52, 0x53, 0x54), TICKED),
        **dict.fromkeys((0x2A, 0xA3), UNTICKED),
        0x4F: "✗",
        0x50: "✓",
        0xA2: "■",
    },
    "wingdings 3": {},
    "webdings": {0x61: "✓", 0x63: UNTICKED},
}


def as_drawn(string: str, font: str) -> str:
    """The characters that a reader sees when the string is set in this font."""
    glyphs = _FONTS.get(font.lower())
    return string if glyphs is None else "".join(_glyph(char, glyphs) for char in string)


def _glyph(char: str, glyphs: dict[int, str]) -> str:
    code = ord(char) - _PRIVATE_USE if ord(char) >= _PRIVATE_USE else ord(char)
    if code > 0xFF:
        return char
    return " " if code <= ord(" ") else glyphs.get(code, _ORNAMENT)
