"""What a table's cell holds: figures, a unit, words, or nothing."""

from functools import lru_cache
from typing import Literal

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.units import Unit
from rfaudit._document import Cell, Text
from rfaudit._extract.tokens import tokenise
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

Row = tuple[Cell, ...]
Content = Literal["blank", "figure", "unit", "words"]

_BLANK = patterns.compiled(r"[\s\-/\\_.…*:]*|n\.?/?a\.?|none|nil", regex.I)
_PLAIN_FIGURE = patterns.compiled(r"[-+<>≤≥±]?\d{1,9}(?:[.,]\d{1,12})?")
_BAND_NAME = patterns.compiled(r"(?:2[.,]4|5(?:[.,]\d)?|6) ?GHz(?!\s*[-~])", regex.I)
_FOOTNOTE = patterns.compiled(
    r"(?<=[\d)%\p{L}])(?:\^(?:\(?\d\)?|\([^()]{1,8}\)+)| ?[*†‡#]+\d?| ?\(?note ?\d?\)?)$", regex.I
)
_LISTED_LINE_END = patterns.compiled(r"(?<=\d ?(?:[dmkMGW]\w{0,3}\)?)?)\n(?![=+(~-])")
_REFERENCE = patterns.compiled(r"\d+(?:-\d+){2,}|[\d/-]+[/-]0\d[\d/-]*|\d\d?[./]\d\d?[./]20\d\d")
"""A date, or the number of a report."""
_FORMULA = patterns.compiled(r"[\d., ]+[×*·/]? ?[Rf]\b[\d^()/×*·. Rf]*")
_ANNOTATED = patterns.compiled(r"[^\p{L}]*\(|[\d.]+ ?\(?note", regex.I)
_FIGURE_AND_WORDS = patterns.compiled(r"\s*\d+[.,]\d+\W+(\p{L}{2}[\p{L} ]*?)\W*")
_MOST_WORDS = 2


@lru_cache(maxsize=16384)
def _content(string: str) -> Content:
    string = string.strip()
    if _PLAIN_FIGURE.fullmatch(string):
        return "words" if string == "802.11" else "figure"
    if _BLANK.fullmatch(string):
        return "blank"
    if len(string) < 30:
        units, rest = units_in(string)
        if units and not patterns.search(r"\w", rest):
            return "unit"
    if (
        len(string) > 200
        or _BAND_NAME.match(string)
        or _REFERENCE.fullmatch(string)
        or _FORMULA.fullmatch(string)
        or not any(map(str.isdigit, string))
    ):
        return "words"
    tokens = [token for token in tokenise(Text.inserted(string)) if token.kind in ("number", "word")]
    words = sum(token.kind == "word" and token.string != "to" for token in tokens)
    if not tokens or tokens[0].kind != "number":
        return "figure" if patterns.search(r"\d\)? ?= ?-?\d", string) and words <= _MOST_WORDS else "words"
    has_own_unit = tokens[0].unit is not None and tokens[0].unit.dimension not in (
        "frequency",
        "other",
        "share",
    )
    is_annotated = bool(_ANNOTATED.match(string) or verdict_after_figure(string))
    return "figure" if words == 0 or (words <= _MOST_WORDS and (has_own_unit or is_annotated)) else "words"


def verdict_after_figure(string: str) -> slice | None:
    """Where the words stand in "15.7 -MEASURE-"."""
    match = _FIGURE_AND_WORDS.fullmatch(string)
    if match and any(phrase(name).fullmatch(match[1]) for name in ("passes", "fails", "yes", "no")):
        return slice(*match.span(1))
    return None


def content(cell: Cell) -> Content:
    return _content(cell.text.string)


def unit_of(cell: Cell) -> Unit | None:
    return units_in(cell.text.string.strip())[0][0] if content(cell) == "unit" else None


def distinct(row: Row) -> list[Cell]:
    """The cells of a row that hold something, a merged one once."""
    return [cell for cell in dict.fromkeys(row) if content(cell) != "blank"]


def has_content(row: Row) -> bool:
    return any(cell.text.string[-1:].isdigit() or content(cell) != "blank" for cell in row)


def figure_text(cell: Cell) -> Text:
    """A cell's figures, without a footnote mark and with a number that the cell's width broke made whole."""
    text = cell.text.strip()
    if "\n" in text.string and patterns.fullmatch(
        r"-?\d*\.\d+\n\d{1,2}|-\n\d[\d.]*|[\d.]+E-?\n-?\d\d", text.string
    ):
        return Text.join("", text.split("\n"))
    mark = _FOOTNOTE.search(text.string)
    is_exponent = mark is not None and patterns.search(r"(?:10|cm|m)\^", text.string[-9:]) is not None
    return text[: mark.start()] if mark and not is_exponent else text


def as_lines(row: Row) -> list[Text]:
    """Values that are stacked beside their stacked units are one line each."""
    cells = distinct(row)
    values, units = (cell.text.strip().split("\n") for cell in cells[-2:]) if len(cells) > 2 else ([], [])
    if len(values) != len(units) or len(values) < 2 or any(_content(each.string) != "unit" for each in units):
        return [as_line(row)]
    label = as_line(tuple(cells[:-2]))
    return [Text.join("\t", (label, value, unit)) for value, unit in zip(values, units, strict=True)]


def as_line(row: Row) -> Text:
    return Text.join("\t", (_on_one_line(cell.text.strip()) for cell in distinct(row)))


def _on_one_line(text: Text) -> Text:
    """The lines of a cell are a list where each ends in a figure, and otherwise only wrapped."""
    string = _LISTED_LINE_END.sub(";", text.string)
    return Text(string.replace("\n", " "), text.offsets)
