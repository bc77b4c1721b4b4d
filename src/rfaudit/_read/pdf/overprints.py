"""Deal with what is printed across other print: stamps, and lines that strike out."""

from collections import Counter
from itertools import groupby

from rfaudit._document import Box
from rfaudit._read.pdf.colours import is_pale
from rfaudit._read.pdf.drawings import Drawings
from rfaudit._read.pdf.geometry import Rule, overlap, turned, union
from rfaudit._read.pdf.word_index import WordIndex
from rfaudit._read.pdf.words import Word

# All are shares of the font size.
_CAPITAL_HEIGHT = 0.7
_STRIKE_HEIGHTS = (0.17, 0.45)
_STRIKE_SLACK = 0.6
_STAMP_SPACE = 1.5
_STAMP_FRAME = 1.5
_INSET = 0.15

_LARGE = 1.5
"""Times the size of the page's ordinary print."""
_FEWEST_LETTERS = 3
_MAX_STAMP_WORDS = 12
_WORDS_IN_A_ROW = 4
"""A line through this many was drawn by hand to cancel a row."""
_SEAM = 2.0


def remove_stamps(words: list[Word], index: WordIndex, drawings: Drawings, turn: int) -> list[Word]:
    """Give the words but for those of level watermarks and stamps, and take their frames from the rules."""
    if not words:
        return words
    size = sorted([word.size for word in words])[len(words) // 2]
    ((ink, _),) = Counter([word.ink for word in words]).most_common(1)
    odd = [word for word in words if word.size > _LARGE * size or (word.ink != ink and is_pale(word.ink))]
    stamped: set[Word] = set()
    for phrase in _phrases(odd):
        lettered = [word for word in phrase if sum(map(str.isalpha, word.string)) >= _FEWEST_LETTERS]
        if len(phrase) <= _MAX_STAMP_WORDS and any(
            _lies_on_print(word, index, turn)
            or (word.size > _LARGE * size and _is_ruled_through(word, drawings, turn))
            for word in lettered
        ):
            stamped.update(phrase)
            _remove_frame(union(word.box(turn) for word in phrase), phrase[0].size, drawings)
    return [word for word in words if word not in stamped] if stamped else words


def struck_words(index: WordIndex, drawings: Drawings, turn: int) -> list[Word]:
    """Give the words with a line through them that ends where they do, and take it from the rules."""
    struck: list[Word] = []
    rules = []
    for rule in drawings.horizontals:
        near = index.under((rule.start, rule.at - 3, rule.end, rule.at + 3))
        crossed = [word for word in near if word.turn == turn and _strikes(rule, word)]
        if crossed and _is_filled_by(rule, crossed):
            struck += crossed
        else:
            rules.append(rule)
    drawings.horizontals = rules
    return struck


def _phrases(words: list[Word]) -> list[list[Word]]:
    phrases: list[list[Word]] = []
    for _, line in groupby(words, key=lambda word: (word.turn, word.ink, round(word.baseline))):
        phrases.append([])
        for word in line:
            if phrases[-1] and word.left - phrases[-1][-1].right > _STAMP_SPACE * word.size:
                phrases.append([])
            phrases[-1].append(word)
    return phrases


def _heart(word: Word, turn: int) -> Box:
    inset = _INSET * word.size
    box = word.left + inset, word.baseline - _CAPITAL_HEIGHT * word.size, word.right - inset, word.baseline
    return turned(box, turn - word.turn)


def _lies_on_print(word: Word, index: WordIndex, turn: int) -> bool:
    """Text that only overruns its cell ends on its neighbour, which is of its own kind or size."""
    heart = _heart(word, turn)
    return any(
        other.string != word.string
        and other.string[0].isalnum()
        and (word.size > _LARGE * other.size or (is_pale(word.ink) and not is_pale(other.ink)))
        and overlap(heart, _heart(other, turn))
        for other in index.under(heart)
    )


def _is_ruled_through(word: Word, drawings: Drawings, turn: int) -> bool:
    left, top, right, bottom = _heart(word, turn)
    inset = _INSET * word.size
    return any(
        left < at < right and start < top and bottom < end for at, start, end in drawings.verticals
    ) or any(
        top + inset < at < bottom - inset and start < left - word.size and right + word.size < end
        for at, start, end in drawings.horizontals
    )


def _remove_frame(box: Box, size: float, drawings: Drawings) -> None:
    """A stamp's frame lies close round its words, and would divide the cells that it crosses."""
    left, top, right, bottom = box
    margin = _STAMP_FRAME * size

    def is_side(rule: Rule, along: tuple[float, float], across: tuple[float, float]) -> bool:
        fits = 0 <= along[0] - rule.start + 1 < margin and 0 <= rule.end - along[1] + 1 < margin
        return fits and across[0] - margin < rule.at < across[1] + margin

    level = [rule for rule in drawings.horizontals if is_side(rule, (left, right), (top, bottom))]
    if not level:
        return
    ends = level[0].start, level[0].end
    drawings.horizontals = [rule for rule in drawings.horizontals if rule not in level]
    drawings.verticals = [
        rule
        for rule in drawings.verticals
        if not (
            is_side(rule, (top, bottom), (left, right)) and min(abs(rule.at - end) for end in ends) < _SEAM
        )
    ]


def _strikes(rule: Rule, word: Word) -> bool:
    slack = _INSET * word.size
    return (
        _STRIKE_HEIGHTS[0] < (word.baseline - rule.at) / word.size < _STRIKE_HEIGHTS[1]
        and rule.start - slack <= word.left
        and word.right <= rule.end + slack
        and any(map(str.isalnum, word.string))
    )


def _is_filled_by(rule: Rule, words: list[Word]) -> bool:
    """A border that passes through a merged cell's text goes on well beyond it."""
    slack = _STRIKE_SLACK * words[0].size
    start, end = min(word.left for word in words), max(word.right for word in words)
    is_tight = start - rule.start < slack and rule.end - end < slack
    return is_tight or len(words) >= _WORDS_IN_A_ROW
