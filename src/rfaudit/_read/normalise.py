"""Give look-alike characters one spelling, keeping each character's offset."""

import re
import unicodedata
from functools import cache
from itertools import groupby

import regex

from rfaudit._document import INSERTED, Text

UNREADABLE = "\ufffd"
"""Stands for a character that is printed, but whose meaning the file does not give."""
GROUPING_SPACE = re.compile(
    r"""
      (?<=\d) [\u2006-\u200a\u202f] (?=\d{3}(?!\d))
    | (?<=[.,]\d{3}) [\u2006-\u200a\u202f] (?=\d\d?(?![\d.,]\d))
    | (?<=[\u2006-\u200a\u202f]\d{3}) [\u2006-\u200a\u202f] (?=\d\d?(?![\d.,]\d))
    """,
    re.VERBOSE,
)
"""A thin space between the digits of one number."""

_ODD_SIGN = re.compile(
    r"""
    (?: (?P<dash> [\xad\x96\x97] )  # a soft hyphen, or a Windows dash that was taken for Latin-1
      | [\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ue000-\uf01f\uf100-\uf8ff]
    ) (?=\.?\d)
    """,
    re.VERBOSE,
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_PLAIN = regex.compile(r"[ -~\n\t]*")
# Converters write `cm ²` and `10 ⁻³`.
_DETACHED_POWER = regex.compile(r"(?<=\p{L}\p{Zs})[²³]|(?<=10\p{Zs})⁻")
_SPELLINGS = {
    **dict.fromkeys("‐‑‒–—―−﹣﹘", "-"),
    **dict.fromkeys("∙⋅・ꞏ", "·"),
    **dict.fromkeys("✕✖⨯╳", "×"),
    **dict.fromkeys("≦⩽", "≤"),
    **dict.fromkeys("≧⩾", "≥"),
    **dict.fromkeys("〜∼", "~"),
    **dict.fromkeys("⁄∕", "/"),
    **dict.fromkeys("Ππ∏", "π"),
    "∗": "*",
    "º": "°",
    # With no space, `1½` would read as eleven halves.
    **{char: f" {part}" for char, part in zip("¼½¾", ("1/4", "1/2", "3/4"), strict=True)},
    "∑": "Σ",
    "【": "[",
    "】": "]",
    "、": ",",
    "。": ".",
    "…": "…",
    "\n": "\n",
    "\t": "\t",
}
# Word stores the Symbol font's character N as U+F000 + N. Where it differs from ASCII:
SYMBOL_FONT = {
    0x53: "Σ",
    0x57: "Ω",
    0x44: "Δ",
    0x50: "π",
    0x66: "φ",
    0x68: "η",
    0x6C: "λ",
    0x6D: "μ",
    0x70: "π",
    0x71: "θ",
    0xA3: "≤",
    0xB1: "±",
    0xB3: "≥",
    0xB4: "×",
    0xB7: "•",
    0xB8: "/",
    0xBB: "≈",
    0xD6: "√",
    0xD7: "·",
    0xE5: "Σ",
    0xAE: "→",
}
# Wingdings shares that range. Its tick boxes say which of several options a report means.
_TICK_BOXES = {0xFE: "☒", 0xFD: "☒", 0x78: "☒", 0x52: "☒", 0x54: "☒", 0xA8: "☐", 0x6F: "☐", 0xFC: "✓"}


def normalise(text: Text) -> Text:
    if _PLAIN.fullmatch(text.string):
        return text
    text = _with_signs_kept(text.without(GROUPING_SPACE))
    parts = []
    start = 0
    for script, run in groupby(text.string, key=_script_of):
        end = start + len(list(run))
        detached = script is None and _DETACHED_POWER.match(text.string, end)
        part = _respell(text[start : end - 1 if detached else end])
        parts.append(part if script is None else scripted(script, part))
        start = end
    return Text.join("", parts)


def scripted(mark: str, run: Text) -> Text:
    """Write a superscript (mark `^`) or a subscript (mark `_`) in the plain form that Text describes."""
    run = run.strip()
    if not run:
        return run
    bare = run.string.isdigit() if mark == "^" else run.string.isalnum()
    if bare or regex.fullmatch(r"\([^()]*\)", run.string):
        return Text.inserted(mark) + run
    return Text.inserted(f"{mark}(") + run + Text(")", (INSERTED,))


def _with_signs_kept(text: Text) -> Text:
    """What stands just before a number may be its sign, so it must not pass for a space or for nothing."""

    def spelt(match: re.Match[str]) -> Text:
        return Text("-" if match["dash"] else UNREADABLE, text.offsets[match.start() : match.end()])

    return text.replaced(_ODD_SIGN, spelt)


def _script_of(char: str) -> str | None:
    return "^" if char in _SUPERSCRIPTS else "_" if char in _SUBSCRIPTS else None


def _respell(text: Text) -> Text:
    spellings = [_spelling(char) for char in text.string]
    offsets = (offset for spelt, offset in zip(spellings, text.offsets, strict=True) for _ in spelt)
    return Text("".join(spellings), tuple(offsets))


@cache
def _spelling(char: str) -> str:
    if char in _SPELLINGS:
        return _SPELLINGS[char]
    if 0xF020 <= ord(char) <= 0xF0FF:
        code = ord(char) - 0xF000
        return SYMBOL_FONT.get(code) or _TICK_BOXES.get(code) or (chr(code) if code < 0x40 else "•")
    if "①" <= char <= "⑳":
        return f"({unicodedata.normalize('NFKC', char)})"
    category = unicodedata.category(char)
    if category == "Cf":
        return ""
    if category in ("Cc", "Cs", "Zl", "Zp"):
        return " "
    return "".join(_SPELLINGS.get(part, part) for part in unicodedata.normalize("NFKC", char))
