"""Put a minus sign where it is expected, and doubt a number whose sign cannot be told."""

import re
from collections.abc import Iterator

from rfaudit._document import Doubt, Text
from rfaudit._read.normalise import UNREADABLE
from rfaudit._read.tidy.cells import Column

_TRAILING_MINUS = re.compile(r"(?:\d{1,3}[.,]\d+|\d\d?) ?-")
_BRACKETED = re.compile(r"\( ?\d+[.,](\d+) ?\)")
_BESIDE_UNREADABLE = re.compile(
    rf"""
      ^ {UNREADABLE} \  [\d.,]*\d $
    | (?: (?<![\d.,]) [\d.,]*+ (?:[eE](?={UNREADABLE}))? )? (?: {UNREADABLE}+ [\d.,]*+ )+
    """,
    re.VERBOSE,
)


def lead_with_minus(column: Column) -> None:
    """Some number formats print `2.50-`. A whole column of those is the first halves of ranges."""
    trailing = [cell for cell in column.others if _TRAILING_MINUS.fullmatch(cell.text.string)]
    if column.figures or len(trailing) == 1 or len({cell.text.string for cell in trailing}) == 1:
        for cell in trailing:
            cell.text = cell.text[-1:] + cell.text[:-1].strip()


def bracket_doubts(column: Column) -> Iterator[Doubt]:
    """A printed worksheet may show -2.50 as `(2.50)`, among figures with as many decimals."""
    for cell in column.others:
        match = _BRACKETED.fullmatch(cell.text.string)
        if match and any(re.search(rf"[.,]\d{{{len(match[1])}}}$", c.text.string) for c in column.figures):
            yield Doubt(cell.text, "The brackets round this figure may stand for a minus sign.")


def unreadable_doubts(text: Text) -> Iterator[Doubt]:
    if UNREADABLE in text.string:
        for match in _BESIDE_UNREADABLE.finditer(text.string):
            if any(char.isdigit() for char in match[0]):
                yield Doubt(
                    text[match.start() : match.end()],
                    "A character beside this number cannot be read. It may be a sign or a digit.",
                )
