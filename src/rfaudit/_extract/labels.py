"""Turn the words of a label into tags, and the name of a transmitter into a subject."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Subject
from rfaudit._rulebook.bands import bands_named
from rfaudit._rulebook.vocabulary import phrase, vocabulary

_MOST_PIECES = 6
_SHORTEST_MISSPELT = 6
_SHORTEST_EMBEDDED = 5
_LONGEST_WORD = 30
_LONGEST_SUBJECT = 120
_PIECE = patterns.compiled(r"\p{Han}+|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+|[√·×*]")
_LETTERS = patterns.compiled(r"\p{L}+")
_NEW_RADIO = patterns.compiled(r"nr|\bn\d|fr1|\bn?sa\b|en-?dc", regex.I)
_SUBJECT_WORD = patterns.compiled(r"802\.11|\d+(?:\.\d+)?|\p{L}+")

LABEL_ROLES = {
    "frequency": {"frequency"},
    "distance": {"distance"},
    "safe-distance": {"distance", "safe"},
    "power": {"power"},
    "measured-power": {"power", "measured"},
    "tune-up-power": {"power", "tune_up", "maximum"},
    "eirp": {"eirp"},
    "erp": {"erp"},
    "tolerance": {"tolerance"},
    "gain": {"gain"},
    "loss": {"loss"},
    "duty": {"duty"},
    "field-strength": {"emission"},
    "power-density": {"density"},
    "exclusion-value": {"exclusion", "result"},
    "limit": {"limit"},
    "ratio": {"ratio"},
    "sum": {"sum"},
    "margin": {"margin"},
    "verdict": {"verdict"},
    "ignore": {"unrelated"},
}
"""What a lab's own labels can be declared to mean, and the tags that they then get."""


def _squashed(words: str) -> str:
    return "".join(_PIECE.findall(words)).lower()


class Labeller:
    def __init__(self, extra_labels: tuple[tuple[str, tuple[str, ...]], ...]) -> None:
        self._phrases: dict[str, set[str]] = {}
        for tag, phrases in vocabulary().labels.items():
            for words in phrases:
                self._phrases.setdefault(_squashed(words), set()).add(tag)
        for role, labels in extra_labels:
            self._phrases |= {_squashed(label): LABEL_ROLES[role] for label in labels}
        self._prefixes = {words[:end] for words in self._phrases for end in range(1, len(words) + 1)}
        self._no_typos = frozenset(vocabulary().no_typos.split())
        self._symbols = {symbol: tag for tag, symbols in vocabulary().symbols.items() for symbol in symbols}
        self._near_misses = {
            shortened: words
            for words in self._phrases
            if len(words) >= _SHORTEST_MISSPELT
            for shortened in _without_one_letter(words)
        }
        self.tags = lru_cache(maxsize=8192)(self._tags)
        self._unknown_word_tags = lru_cache(maxsize=8192)(self._guess)

    def _tags(self, label: str) -> frozenset[str]:
        pieces = [piece.lower() for piece in _PIECE.findall(label)]
        tags: set[str] = set()
        start = 0
        while start < len(pieces):
            found, length = self._longest_phrase(pieces, start)
            tags |= found or self._unknown_word_tags(pieces[start])
            start += length
        if "Σ" in label:
            tags.add("sum")
        if phrase("port").search(label):
            tags.add("port")
        return frozenset(tags | self.symbol_tags(label))

    def symbol_tags(self, label: str) -> frozenset[str]:
        """The tags of a label that is only a symbol, such as `G`, `S limit` or `S at`."""
        words = _LETTERS.findall(label.replace("_", "").lower())
        if not 0 < len(words) <= 2 or words[0] not in self._symbols or patterns.match(r"\W*\d", label):
            return frozenset()
        if len(words) == 2 and words[1] not in (*self._symbols, "at") and words[1] not in self._phrases:
            return frozenset()
        tags = {self._symbols[words[0]]}
        if "/" in label and len(words) == 2 and words[1] in self._symbols:
            tags = {"ratio"}
        return frozenset(tags)

    def _longest_phrase(self, pieces: list[str], start: int) -> tuple[set[str], int]:
        best: tuple[set[str], int] = set(), 1
        joined = ""
        for length, piece in enumerate(pieces[start : start + 2 * _MOST_PIECES], 1):
            joined += piece
            if joined not in self._prefixes:
                break
            if joined in self._phrases:
                best = self._phrases[joined], length
        return best

    def _guess(self, word: str) -> set[str]:
        """Tags for a misspelt word, or for words run together."""
        if word in self._no_typos or len(word) > _LONGEST_WORD or word.isdigit():
            return set()
        if len(word) >= _SHORTEST_MISSPELT - 1 and word.isascii():
            for shortened in _without_one_letter(word):
                known = self._near_misses.get(shortened)
                if known and known[0] == word[0]:
                    return self._phrases[known]
        shortest = _SHORTEST_EMBEDDED if word.isascii() else 2
        spans = ((start, end) for start in range(len(word)) for end in range(start + shortest, len(word) + 1))
        embedded = [
            self._phrases[word[start:end]]
            for start, end in spans
            if word[start:end] in self._phrases and self._splits_cleanly(word, start, end)
        ]
        return set().union(*embedded)

    def _splits_cleanly(self, word: str, start: int, end: int) -> bool:
        rests = (rest for rest in (word[:start], word[end:]) if rest)
        return not word.isascii() or all(
            rest in self._phrases or rest in ("antenna", "tx", "rf") for rest in rests
        )


def _without_one_letter(word: str) -> list[str]:
    return [word, *(word[:at] + word[at + 1 :] for at in range(len(word)))]


def labeller(extra_labels: Mapping[str, Sequence[str]]) -> Labeller:
    return _labeller(tuple((role, tuple(labels)) for role, labels in sorted(extra_labels.items())))


_labeller = lru_cache(maxsize=4)(Labeller)


@cache
def _filler() -> frozenset[str]:
    return frozenset(vocabulary().filler.split())


@lru_cache(maxsize=8192)
def subject_named(*labels: str) -> Subject:
    """The labels go from the widest, such as a group row, to the row's own."""
    name = " ".join(" ".join(labels).split())[-_LONGEST_SUBJECT:]
    words = frozenset(_SUBJECT_WORD.findall(name.lower())) - _filler()
    bands = bands_named(name)
    if not _NEW_RADIO.search(name):
        # In these reports a bare "5G" is the 5 GHz band.
        bands = [band for band in bands if band.family != "nr"]
    parts = [part for part in name.split("+") if part.strip()]
    return Subject(name, words, tuple(bands), tuple(map(subject_named, parts)) if len(parts) > 1 else ())
