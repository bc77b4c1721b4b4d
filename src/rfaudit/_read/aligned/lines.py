"""Group a line's words into phrases, and tell rows of figures from prose."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from rfaudit._document import Text

WIDE_GAP = 1.5
"""In characters, as is every distance in this package: more than a space, so it may part two cells."""
_PROSE_WORDS = 8
_LONGEST_VALUE = 48
_FEWEST_HEADERS = 5

_NUMBER = re.compile(r"[-+<>≤≥]?(?:\d+(?:[.,]\d+)*|\.\d+)(?:[eE][-+]?\d+|(?:±|\+/-)[\d.,]+|-\d[\d.,]*)?[%*]?")
_VALUE = re.compile(r"[-+<>≤≥≈~±*(\[ ]*(?:[a-zA-Z] ?/ ?)?\.?\d")
_LETTERS = re.compile(r"[^\W\d_]{2,}")
_UNIT_OR_NAME = re.compile(r"[^\W\d_]{2}|\d ?[^\W\d_](?! ?[-+]?\d)")
_ITEM_OR_DATE = re.compile(r"\d+(?:\.\d+)*\.|\d\)|\d{4}([-/.])\d\d?\1\d\d?")
_PLACEHOLDER = re.compile(r"-+|/|\\|N/?A|N\.A\.", re.IGNORECASE)
_OPERATORS = frozenset("=+×·")
_SMALL_WORDS = frozenset(
    {"the", "is", "are", "be", "and", "of", "at", "on", "in", "to", "for", "from", "than"}
)


class Word(NamedTuple):
    text: Text
    left: float
    right: float


@dataclass(frozen=True)
class Phrase:
    """Neighbouring words of one line: a cell's worth, unless the columns show otherwise."""

    words: tuple[Word, ...]

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def text(self) -> Text:
        return Text.join(" ", (word.text for word in self.words))

    @cached_property
    def string(self) -> str:
        return " ".join(word.text.string for word in self.words)

    @cached_property
    def is_value(self) -> bool:
        """A figure with no more than a unit or a mark: `8±1`, `*(100)`, `20 cm`, `2412 - 2462`."""
        string = self.string
        if len(string) > _LONGEST_VALUE or not _VALUE.match(string) or _ITEM_OR_DATE.fullmatch(string):
            return False
        worded = [word.text.string for word in self.words if _LETTERS.search(word.text.string)]
        return len(set(worded)) <= 1 and all(len(run) <= 4 for run in _LETTERS.findall(string))

    @property
    def is_bare_value(self) -> bool:
        return self.is_value and not _UNIT_OR_NAME.search(self.string)

    @property
    def is_placeholder(self) -> bool:
        return bool(_PLACEHOLDER.fullmatch(self.string))

    @property
    def continues(self) -> bool:
        """It starts as only the later part of a cell would: with a bracket or a small letter."""
        return self.string[0] in "([" or self.string[0].islower()

    @property
    def repeats(self) -> bool:
        """It has a word twice, as do neighbouring headers that only a space parts."""
        words = [word.text.string for word in self.words if len(word.text) > 3]
        return len(set(words)) < len(words)

    @property
    def is_prose(self) -> bool:
        words = [word.text.string for word in self.words]
        if len(words) >= _PROSE_WORDS / 2 and words[-1].endswith((".", ":", ";")):
            return not words[-1].lower().endswith(("max.", "min.", "freq.", "ant.", "no.", "r.p."))
        # Headers that run together repeat themselves, or are capitalised.
        return (
            len(words) >= _PROSE_WORDS and len({word for word in words if word[0].islower()}) > len(words) / 3
        )

    def split(self, between: Callable[[Word, Word], bool]) -> list[Phrase]:
        cuts = [index for index, pair in enumerate(pairwise(self.words), 1) if between(*pair)]
        if not cuts:
            return [self]
        return [Phrase(self.words[start:end]) for start, end in pairwise([0, *cuts, len(self.words)])]


@dataclass(frozen=True)
class Line:
    phrases: tuple[Phrase, ...]
    stanza: int
    """Lines with no vertical gap between them share this number."""

    @property
    def text(self) -> Text:
        return Text.join("\t", (phrase.text for phrase in self.phrases))

    @cached_property
    def cells(self) -> tuple[Phrase, ...]:
        """The phrases, cut again between figures that only a space parts."""
        return tuple(part for phrase in self.phrases for part in _between_figures(phrase))

    @cached_property
    def values(self) -> int:
        return sum(cell.is_value for cell in self.cells)

    @cached_property
    def is_statement(self) -> bool:
        """A sentence, an equation or a `label: value` line."""
        strings = [phrase.string for phrase in self.phrases]
        if len(strings) >= _FEWEST_HEADERS and strings[-1].endswith(" =") and strings[-1][0].isalpha():
            strings.pop()  # A header that wraps, as in `Distance where S = / limit`.
        if any(s in _OPERATORS or s[0] in "=:" or s[-1] == "=" for s in strings):
            return True
        if len(strings) > 1 and strings[0].endswith(":") and self.values < 3:
            return True
        return self.values < 2 and (any(phrase.is_prose for phrase in self.phrases) or self._is_justified)

    @cached_property
    def is_data(self) -> bool:
        if len(self.cells) < 2 or self.is_statement or self._is_justified:
            return False
        figures = self.values + sum(cell.is_placeholder for cell in self.cells)
        if len(self.phrases) == 1:
            return len(self.cells) >= 3 and figures >= 2
        if figures == 1 and self.cells[0].is_value and len(self.cells) == 2:
            return False  # a numbered heading
        return figures >= len(self.cells) / 4 and figures >= 1

    @property
    def _is_justified(self) -> bool:
        """Prose stretched to the margin: wide gaps, all alike, between small words."""
        gaps = [right.left - left.right for left, right in pairwise(self.phrases)]
        if len(gaps) < 3 or max(gaps) - min(gaps) > WIDE_GAP:
            return False
        words = [word.text.string for phrase in self.phrases for word in phrase.words]
        capitalised = sum(phrase.string[0].isupper() for phrase in self.phrases)
        return len(_SMALL_WORDS.intersection(words)) >= 2 and capitalised < 0.7 * len(self.phrases)


def measure(lines: Iterable[Sequence[Word]], char_width: float) -> list[Line]:
    """Scale to characters, and fold the empty lines into stanza numbers."""
    scale = char_width if char_width > 0 else 1
    measured = []
    stanza = 0
    for line in lines:
        words = tuple(
            word if scale == 1 else Word(word.text, word.left / scale, word.right / scale)
            for word in line
            if word.text
        )
        if words:
            phrases = Phrase(words).split(lambda a, b: b.left - a.right > WIDE_GAP)
            measured.append(Line(tuple(phrases), stanza))
        else:
            stanza += 1
    return measured


def _between_figures(phrase: Phrase) -> list[Phrase]:
    if len(phrase.words) == 1 or phrase.is_prose or "=" in phrase.string:
        return [phrase]
    return phrase.split(_are_two_figures)


def _are_two_figures(left: Word, right: Word) -> bool:
    first, second = left.text.string, right.text.string
    if not (_NUMBER.fullmatch(first) and _NUMBER.fullmatch(second)) or second[0] in "<>≤≥":
        return False
    grouped_thousands = first.isdigit() and len(first) <= 2 and re.match(r"\d{3}(?!\d)", second)
    return not (grouped_thousands or second == "000")
