"""Read lines of prose and space-aligned tables, taking character columns as coordinates."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import accumulate

from rfaudit._document import Block, Text
from rfaudit._read.aligned import Word, blocks_from_lines
from rfaudit._read.normalise import normalise, scripted
from rfaudit._read.text.inline import is_maths, without_markup

_WORD = re.compile(r"\S+(?: [²³⁻]\S*)?")
_RULE = re.compile(r"[-=_+|:\s─-╿]*")
_BOX_SIDES = re.compile("[│┃║]")
_LONGEST_ROW = 1000
_TAB_STOP = 8
_SUPERSCRIPT_REACH = 2


def spaced_blocks(lines: Sequence[Text]) -> list[Block]:
    # A ruling is no gap: the lines on its two sides belong together.
    words = [_words(line) for line in lines if not _is_ruling(line.string)]
    return blocks_from_lines(_with_squares_restored(words), char_width=1)


def _is_ruling(string: str) -> bool:
    return bool(_RULE.fullmatch(string)) and bool(re.search(r"[-=_─━═]{4}", string))


def _words(line: Text) -> list[Word]:
    whole = len(line) > _LONGEST_ROW or (is_maths(line.string) and "   " not in line.string.strip())
    line = without_markup(line)
    if whole or "\n" in line.string:
        return [Word(normalise(line).strip(), 0, len(line))]
    string = _BOX_SIDES.sub(" ", line.string)
    edges: Sequence[int] = range(len(string) + 1)
    if not string.isascii() or "\t" in string:
        edges = list(accumulate(string, _advance, initial=0))
    return [
        Word(normalise(line[slice(*match.span())]).strip(), edges[match.start()], edges[match.end()])
        for match in _WORD.finditer(string)
    ]


def _advance(column: int, char: str) -> int:
    if char == "\t":
        return ((column + 1) // _TAB_STOP + 1) * _TAB_STOP
    if char == "\f" or unicodedata.combining(char):
        return column
    return column + (2 if unicodedata.east_asian_width(char) in "WF" else 1)


def _with_squares_restored(lines: list[list[Word]]) -> list[list[Word]]:
    """Laying a page out as text leaves `(mW/cm )` with its 2 on the line above or below."""
    emptied: set[int] = set()
    for number, line in enumerate(lines):
        for index in range(len(line) - 1, 0, -1):
            base, bracket = line[index - 1], line[index]
            if not (bracket.text.string[:1] == ")" and base.text.string[-1:].isalpha()):
                continue
            for other in (number - 1, number + 1, number - 2):
                if 0 <= other < len(lines) and (square := _take_square(lines[other], base.right)):
                    text = base.text + scripted("^", square.text) + bracket.text
                    line[index - 1 : index + 1] = [Word(text, base.left, bracket.right)]
                    emptied.add(other)
                    break
    return [line for number, line in enumerate(lines) if line or number not in emptied]


def _take_square(line: list[Word], column: float) -> Word | None:
    """Only a 2 in a line with no other figures, which cannot be a cell of a row."""
    for index, word in enumerate(line):
        if word.text.string == "2" and abs(word.left - column) <= _SUPERSCRIPT_REACH:
            if any(other.text.string[:1].isdigit() and other.text.string != "2" for other in line):
                return None
            return line.pop(index)
    return None
