"""Find the words in a part of a page without looking at them all."""

from bisect import bisect_left, bisect_right

from rfaudit._document import Box
from rfaudit._read.pdf.geometry import turned
from rfaudit._read.pdf.words import Word


class WordIndex:
    def __init__(self, words: list[Word], turn: int) -> None:
        self._turn = turn
        self._words: dict[int, list[Word]] = {}
        for word in sorted(words, key=_middle):
            self._words.setdefault(word.turn, []).append(word)
        self._middles = {each: list(map(_middle, found)) for each, found in self._words.items()}

    def under(self, box: Box) -> list[Word]:
        """Give the words whose middle line a box touches. The box is in the page's frame."""
        found = []
        for turn, words in self._words.items():
            left, top, right, bottom = turned(box, turn - self._turn)
            level = words[bisect_left(self._middles[turn], top) : bisect_right(self._middles[turn], bottom)]
            found += [word for word in level if word.left < right and left < word.right]
        return found


def _middle(word: Word) -> float:
    return (word.top + word.bottom) / 2
