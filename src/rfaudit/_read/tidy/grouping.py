"""Close up digits that are grouped by ordinary spaces: `2 402` and `0.079 2`.

A thin space leaves no doubt, and is dropped as characters are normalised. But a PDF often has only a gap.
"""

import re

from rfaudit._document import Text
from rfaudit._read.tidy.cells import Column

_NUMBER = r"""
    (?: [1-9]\d? (?:\ \d{3})+ (?: [.,] (?: \d{3} (?:\ \d{3})* \ \d{1,3} | \d+ ) )?
      | [1-9]\d\d \ 000
      | \d+ [.,] \d{3} (?:\ \d{3})* \ \d{1,3}
    )
"""
_CELL = re.compile(rf"[-+<>≤≥]? \ ? {_NUMBER} (?: \ ? [^\W\d] [^\s\d]* \d? | \ ?% )?", re.VERBOSE)
_IN_PROSE = re.compile(rf"(?<![\w.,^/]) (?<!\d\ ) {_NUMBER} (?! \d | [.,]\d | \ \d )", re.VERBOSE)
_FREQUENCY = re.compile(r"(?<![\w.,])[1-9] \d{3}(?:[.,]\d+)? ?MHz")
_NUMBERED_NAME = re.compile(
    r"\b(?:band|ch|channel|ant|antenna|chain|port|mode|radio|table|note|no|class|lte|wi-?fi)\W{0,2}$", re.I
)
_SPACE = re.compile(r"(?<=\d) (?=\d)")
_TIMES_FOR_A_HABIT = 2
_LONGEST_NAME = 10


def close_groups(column: Column) -> None:
    for cell in column.others:
        if _CELL.fullmatch(cell.text.string):
            cell.text = cell.text.without(_SPACE)


def groups_digits(texts: list[Text]) -> bool:
    """Whether it is the report's habit. If not, two numbers in running text stay two."""
    found = [m for text in texts for m in _FREQUENCY.finditer(text.string) if not _ends_a_name(m)]
    return len(found) >= _TIMES_FOR_A_HABIT


def close_groups_in_prose(text: Text) -> Text:
    def closed(match: re.Match[str]) -> Text:
        number = text[match.start() : match.end()]
        return number if _ends_a_name(match) else number.without(_SPACE)

    return text.replaced(_IN_PROSE, closed)


def _ends_a_name(match: re.Match[str]) -> bool:
    """The 5 of `Band 5 850 MHz` belongs to the word before it."""
    return bool(_NUMBERED_NAME.search(match.string, max(match.start() - _LONGEST_NAME, 0), match.start()))
