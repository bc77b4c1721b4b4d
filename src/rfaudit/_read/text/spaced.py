"""Read lines of prose and space-aligned tables, taking character columns as coordinates."""

import re
import unicodedata
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise

from rfaudit._document import Block, Text
from rfaudit._read.aligned import Word, blocks_from_lines
from rfaudit._read.normalise import GROUPING_SPACE, normalise, scripted
from rfaudit._read.text.counted import with_counted_tables
from rfaudit._read.text.inline import is_maths, without_markup
from rfaudit._read.text.legends import with_legends_below

_WORD = re.compile(rf"(?:\S|{GROUPING_SPACE.pattern})+ (?:\ [²³⁻]\S*)?", re.VERBOSE)
_RULE = re.compile(r"[-=_+|:\s─-╿]*")
_BOX_SIDES = re.compile("[│┃║]")
_SQUARED = re.compile(r"(?<![a-zA-Z])(?:c?m|[fRrd])$")
_DENSITY_UNIT = re.compile(r"(?:W ?/ ?c?m|^c?m)$")
_LONGEST_ROW = 1000
_TAB_STOP = 8
_SUPERSCRIPT_REACH = 8


def spaced_blocks(lines: Sequence[Text]) -> list[Block]:
    # A ruling is no gap: the lines on its two sides belong together.
    lines = [line for line in lines if not _is_ruling(line.string)]
    lines = _with_lone_squares_joined(lines)
    words = [_words(line, wide=2) for line in lines]
    if any(_is_wide(char) for line in lines if not line.string.isascii() for char in line.string):
        # An editor shows a full-width sign in two columns, but many converters pad as if it took one.
        words = max(words, [_words(line, wide=1) for line in lines], key=_alignment)
    blocks = blocks_from_lines(with_legends_below(_with_squares_restored(words)), char_width=1)
    return list(with_counted_tables(blocks))


def _with_lone_squares_joined(lines: Sequence[Text]) -> list[Text]:
    """Some converters give every superscript a line of its own: `(W/m`, `2`, `)`."""
    joined: list[Text] = []
    follows_square = False
    for line in lines:
        if line.string.rstrip() == "2" and joined and _DENSITY_UNIT.search(joined[-1].string):
            joined[-1] += scripted("^", line)
            follows_square = True
            continue
        if follows_square and line.string.startswith(tuple(").,")) and not line.string[1:2].isdigit():
            joined[-1] += line
        else:
            joined.append(line)
        follows_square = False
    return joined


def _is_wide(char: str) -> bool:
    return unicodedata.east_asian_width(char) in "WF"


def _alignment(lines: list[list[Word]]) -> int:
    """How many words start or end where one on the line above does."""
    edges = [{edge for word in line for edge in (word.left, -word.right)} for line in lines]
    return sum(len(above & below) for above, below in pairwise(edges))


def _is_ruling(string: str) -> bool:
    return bool(_RULE.fullmatch(string)) and bool(re.search(r"[-=_─━═]{4}", string))


def _words(line: Text, wide: int) -> list[Word]:
    whole = len(line) > _LONGEST_ROW or (is_maths(line.string) and "   " not in line.string.strip())
    line = without_markup(line)
    if whole or "\n" in line.string:
        return [Word(normalise(line).strip(), 0, len(line))]
    string = _BOX_SIDES.sub(" ", line.string)
    edges: Sequence[int] = range(len(string) + 1)
    if not string.isascii() or "\t" in string:
        edges = list(accumulate(string, partial(_advance, wide), initial=0))
    return [
        Word(normalise(line[slice(*match.span())]).strip(), edges[match.start()], edges[match.end()])
        for match in _WORD.finditer(string)
    ]


def _advance(wide: int, column: int, char: str) -> int:
    if char == "\t":
        return ((column + 1) // _TAB_STOP + 1) * _TAB_STOP
    if char == "\f" or unicodedata.combining(char):
        return column
    return column + (wide if _is_wide(char) else 1)


def _with_squares_restored(lines: list[list[Word]]) -> list[list[Word]]:
    """Laying a page out as text leaves `(mW/cm )` or `W/m`, with the 2 after it or on a line nearby."""
    printed = [bool(line) for line in lines]
    for number, line in enumerate(lines):
        nearby = [lines[i] for i in (number - 1, number + 1, number - 2) if 0 <= i < len(lines)]
        reach = 1 if _has_figures(line) else _SUPERSCRIPT_REACH
        for index in reversed(range(len(line))):
            if _SQUARED.search(line[index].text.string):
                line[index : index + 3] = _squared(line[index : index + 3], nearby, reach)
    return [line for line, was_printed in zip(lines, printed, strict=True) if line or not was_printed]


def _squared(words: list[Word], nearby: Sequence[list[Word]], reach: int) -> list[Word]:
    """Give the first of these words its square, if one is to be found."""
    base, *rest = words
    closing, right = Text(), base.right
    if rest and rest[0].text.string.startswith(")"):
        closing, right = rest[0].text, rest.pop(0).right
    elif "W/" not in base.text.string:
        return words
    if closing.string == ")2":
        square, closing = closing[1:], closing[:1]
    elif rest and _is_square(rest[0], right, reach):
        square = rest.pop(0).text
    else:
        square = _take_square(nearby, base.right)
    return [Word(base.text + scripted("^", square) + closing, base.left, right), *rest] if square else words


def _has_figures(line: Sequence[Word]) -> bool:
    return any(word.text.string[:1].isdigit() and word.text.string != "2" for word in line)


def _is_square(word: Word, column: float, reach: int) -> bool:
    return word.text.string == "2" and abs(word.left - column) <= reach


def _take_square(lines: Sequence[list[Word]], column: float) -> Text:
    """Only from a line with no other figures, where a 2 cannot be a cell of a row."""
    for line in lines:
        if not _has_figures(line):
            for index, word in enumerate(line):
                if _is_square(word, column, _SUPERSCRIPT_REACH):
                    return line.pop(index).text
    return Text()
