"""Take the marks that point to notes off the figures that carry them."""

import re

from rfaudit._document import Text
from rfaudit._read.tidy.cells import Column

_WORDED = r"(?i: (?:see\ )? (?:notes?|remarks?) \ ? \d\d? (?: \ ?[,&]\ ? \d\d? )* )"
_FIGURE = r"[-+<>≤≥]? \ ? \d (?: [\d.,] | \ (?=\d) )*+ (?: [eE][-+]?\d+ | \ ?±\ ?[\d.,]++ )?"
_UNIT = r"(?: \ ? (?: % | [A-Za-zμ/]{1,8}+ (?: (?<=m) (?<!dBm) \^?[23] )?+ ) )"
_MARKED = re.compile(
    rf"""
    (?P<figure> {_FIGURE} ) (?P<unit> {_UNIT} )??
    (?P<mark>
        \s* (?P<worded> \^? [(\[] {_WORDED} [)\]] | \^? {_WORDED} )
      | \s* \^ (?P<raised> [1-9] | \( (?: \*?[1-9a-z] \)? (?: ,\ ?[1-9a-z] \)? )* | \([1-9a-z]\) ) \) )
      | \s* (?P<level> \( \*?[1-9] \) | \[ [1-9] \] | (?<=\s) \*[1-9] \)? | \*[1-9] \) )
    )
    """,
    re.VERBOSE,
)
_GLOSSED = re.compile(r"\d\s*[(\[]\s*[-+]?\d")
_PAIR_OF_UNITS = re.compile(r"(?i)(?:\bdB[mid]?|\b[mμ]?W|Hz|[)\]]|\bch(?:annel)?\.?)\s*[(\[](?!\d|note)")
_IN_PROSE = re.compile(
    rf"""
      (?<=\d) \s? \^? \( {_WORDED} \)
    | (?<=\d) \^1 (?! \d | [.,]\d ) (?<! (?<![\d.]) 10\^1 )   # nothing else is raised to the power of one
    """,
    re.VERBOSE,
)
_DEFINITION = re.compile(r"(?im)(?:^|notes?\W{0,3})(?:note ?(\d)|[(\[*^]{1,2}(\d)|(\d)\))\W{0,3}[A-Za-z]")
_NUMBERED_NOTE = re.compile(r"(?i)^(?:notes?|remarks?)\W*(\d)?")


def defined_notes(texts: list[Text]) -> set[str]:
    """The digits that start a note somewhere in the report."""
    found = {m[m.lastindex or 0] for text in texts for m in _DEFINITION.finditer(text.string)}
    return found | {m[1] for text in texts if (m := _NUMBERED_NOTE.match(text.string)) and m[1]}


def without_note_marks(text: Text) -> Text:
    """Drop the marks that can be nothing else, wherever they stand."""
    return text.without(_IN_PROSE)


def drop_note_marks(column: Column, notes: set[str]) -> None:
    marked = {cell: match for cell in column.others if (match := _MARKED.fullmatch(cell.text.string))}
    if not marked:
        return
    rest = [cell.text.string for cell in column.others if cell not in marked]
    # `0 (1)` is a gain in dBi and as a ratio, if the heading or the other rows give such pairs.
    has_pairs = any(_GLOSSED.search(string) or _PAIR_OF_UNITS.search(string) for string in rest)
    unmarked = len(column.figures) + sum(string[0].isdigit() for string in rest)
    for cell, match in marked.items():
        digit = re.sub(r"\D", "", match["mark"])[:1]
        if _is_note_mark(match, is_likely=digit in notes or unmarked >= len(marked), has_pairs=has_pairs):
            cell.text = cell.text[: match.start("mark")].strip()


def _is_note_mark(match: re.Match[str], *, is_likely: bool, has_pairs: bool) -> bool:
    figure, unit, raised = match["figure"], match["unit"] or "", match["raised"]
    if match["worded"]:
        return True
    if match["level"]:
        return "*" in match["level"] or (is_likely and not has_pairs and "±" not in figure)
    if raised.isdigit() and raised != "1" and figure.lstrip("-+<>≤≥ ") == "10" and not unit:
        return False
    if raised in ("2", "3"):
        # `cm^2` and `900/f^2` are powers.
        return is_likely and (not unit or bool(re.search(r"(?:dB[a-zμ]*|W|Hz|%|[23])$", unit)))
    return not re.fullmatch(r"\([a-z]\)", raised) or (figure != "10" and raised in "(a)(b)(c)")
