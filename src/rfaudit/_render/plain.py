"""Make a report's text harmless to show, and fit it to a terminal's columns."""

import re
import unicodedata

_BREAKS = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029]")
_INVISIBLE = re.compile(r"[\xad\u200b-\u200d\u2060-\u2064\ufeff]")
_CONTROLS = r"\x00-\x1f\x7f-\x9f"
_DIRECTION_MARKS = r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"
_NOT_CHARACTERS = r"\ud800-\udfff\ufffe\uffff"
_DANGEROUS = re.compile(f"[{_CONTROLS}{_DIRECTION_MARKS}{_NOT_CHARACTERS}]")

_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_ASCII_SPELLINGS = {
    "<=": "≤≦⩽",
    ">=": "≥≧⩾",
    "!=": "≠",
    "~": "≈∼",
    "+/-": "±",
    "x": "×",
    "*": "·⋅∙•∗",
    "/": "÷⁄∕",
    "-": "−–—‐‑‒",
    "'": "‘’′",
    '"': "“”″",
    "->": "→",
    "sqrt": "√",
    "sum": "Σ∑",
    "pi": "π",
    "lambda": "λ",
    "eta": "η",
    "theta": "θ",
    "phi": "φ",
    "delta": "Δ∆",
    "ohm": "Ω",
    "u": "μ",
    "deg": "°",
    "inf": "∞",
    "Sec.": "§",
    "?": "\ufffd",
}
_TO_ASCII = {ord(sign): spelling for spelling, signs in _ASCII_SPELLINGS.items() for sign in signs}


def harmless(text: str) -> str:
    """The text on one line, with nothing left that could steer a terminal or reorder what is shown."""
    return _DANGEROUS.sub("\ufffd", _INVISIBLE.sub("", _BREAKS.sub(" ", text)))


def to_ascii(text: str) -> str:
    """Spell signs out. What has no spelling is escaped, so that two file names never look alike."""
    if text.isascii():
        return text
    decomposed = unicodedata.normalize("NFKD", _SUPERSCRIPTS.sub(r"^\g<0>", text).translate(_TO_ASCII))
    unaccented = "".join(char for char in decomposed if not unicodedata.combining(char))
    return unaccented.translate(_TO_ASCII).encode("ascii", "backslashreplace").decode("ascii")


def columns(text: str) -> int:
    """The terminal columns that the text takes: two for a Chinese character, none for an accent."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.category(char) in ("Mn", "Me") for char in text)


def head(text: str, width: int) -> str:
    """The longest start of the text that fits."""
    text = text[: max(width, 0)]
    while text and columns(text) > width:
        text = text[:-1]
    return text


def tail(text: str, width: int) -> str:
    return head(text[::-1], width)[::-1]


def wrap(text: str, width: int) -> list[str]:
    """Break at spaces only, never at a hyphen or a minus, unless a word is wider than the line."""
    lines = [""]
    for word in text.split():
        if lines[-1] and columns(lines[-1]) + 1 + columns(word) <= width:
            lines[-1] += " " + word
            continue
        start = 0
        while start < len(word):
            piece = head(word[start : start + width], width) or word[start]
            if start + len(piece) < len(word):
                piece = _up_to_a_joint(piece)
            lines.append(piece)
            start += len(piece)
    return lines[1:] or [""]


def _up_to_a_joint(piece: str) -> str:
    """A long path is best cut after a folder or a part of its name."""
    last = max(map(piece.rfind, "/\\-_"))
    return piece[: last + 1] if last > 0 else piece


def window(before: str, figure: str, after: str, width: int) -> tuple[str, str, str]:
    """Cut a line down to the width around its figure. A row's start names it, so that is kept first."""
    cut = "..."
    if columns(figure) > width - 2 * len(cut):
        return (cut if before else ""), head(figure, width - 2 * len(cut)), cut
    room = width - columns(figure)
    if columns(before) + columns(after) <= room:
        return before, figure, after
    room_before = room - min(columns(after), max(room // 4, len(cut)))
    if columns(before) > room_before:
        before = _without_middle(before, room_before, cut)
    if columns(after) > room - columns(before):
        after = _whole_words(head(after, room - columns(before) - len(cut))) + cut
    return before, figure, after


def _without_middle(text: str, width: int, cut: str) -> str:
    label, is_row, _ = text.partition(" | ")
    start = f"{label} | " if is_row and columns(label) <= width // 3 else ""
    end = tail(text, width - columns(start) - len(cut))
    return start + cut + _whole_words(end[::-1])[::-1]


def _whole_words(text: str) -> str:
    """Drop a last word that may have been cut: half a number reads as another number."""
    return text[: text.rfind(" ") + 1] or text
