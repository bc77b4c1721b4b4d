"""Part a column of equations from the legend that is printed beside it."""

import re

from rfaudit._read.aligned import Word

_Line = list[Word]

_WHERE = re.compile(r"where[,:]?", re.IGNORECASE)
_DEFINITION = re.compile(r"(?:where[,:]? )?\S{1,8} ?[=:] ?[A-Za-z]+ (?:[A-Za-z]{2}|\()", re.IGNORECASE)
_LEFTMOST = 16
_SLACK = 3
_GUTTER = 3


def with_legends_below(lines: list[_Line]) -> list[_Line]:
    parted: list[_Line] = []
    index = 0
    while index < len(lines):
        end, column = _extent(lines, index)
        block = lines[index:end]
        left = [[word for word in line if word.left < column] for line in block]
        right = [[word for word in line if word.left >= column] for line in block]
        definitions = sum(bool(_DEFINITION.match(_string(line))) for line in right)
        if definitions > 1 and any("=" in _string(line) for line in left):
            parted += [*filter(None, left), [], *filter(None, right), []]
        else:
            parted += block
        index = end
    return parted


def _extent(lines: list[_Line], start: int) -> tuple[int, float]:
    """Give the end of the lines that a gutter runs down, and where the gutter ends."""
    line = lines[start]
    first = next((at for at in range(len(line)) if _opens_legend(line, at)), None)
    if first is None:
        return start + 1, 0
    column = line[first].left - _SLACK
    end = start + 1
    while end < len(lines) and not any(word.left < column <= word.right + 1 for word in lines[end]):
        end += 1
    return end, column


def _opens_legend(line: _Line, at: int) -> bool:
    if line[at].left < _LEFTMOST or (at and line[at].left - line[at - 1].right < _GUTTER):
        return False
    return bool(_WHERE.fullmatch(line[at].text.string) or _DEFINITION.match(_string(line[at : at + 5])))


def _string(line: _Line) -> str:
    return " ".join(word.text.string for word in line)
