"""Find the words by which a report names its regime, method and conditions."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.model import Cue
from rfaudit._document import Text
from rfaudit._rulebook.vocabulary import phrase, vocabulary

_UNTICKED_OPTION = patterns.compiled(r"(?:[☐□]|\[ {1,3}\])[^☐□☒☑■✓\n\[]*")
_IDENTIFIER = patterns.compiled(r"\b(?:FCC|IC|ISED)[ -]?(?:ID|No)\b", regex.I)
_NEGATION_REACH = 60


class Passage(NamedTuple):
    """A sentence, a title, or the words of a table's row."""

    block: int
    text: Text
    is_heading: bool = False


def without_unticked(text: Text) -> Text:
    """An option that is not ticked is no claim."""
    if not any(box in text.string for box in ("☐", "□", "[ ")):
        return text
    return Text(_UNTICKED_OPTION.sub(lambda match: " " * len(match[0]), text.string), text.offsets)


class CueFinder:
    """Searches the passages for a cue when it is asked for: most reports need only some of them."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self._passages = passages
        self._starts = list(accumulate((len(passage.text) + 1 for passage in passages), initial=0))
        self._whole = "\n".join(passage.text.string.replace("\n", " ") for passage in passages)

    def __call__(self, name: str) -> list[Cue]:
        return [self._cue(name, *match.span()) for match in phrase(name).finditer(self._whole)]

    def _cue(self, name: str, start: int, end: int) -> Cue:
        index = bisect_right(self._starts, start) - 1
        block, text, is_heading = self._passages[index]
        start, end = start - self._starts[index], end - self._starts[index]
        return Cue(name, text[start:end], block, text.string, is_heading, is_negated(text.string, start, end))


def is_negated(passage: str, start: int, end: int) -> bool:
    """As in "is not body-worn" and "Beamforming: not supported"."""
    before, after = passage[max(0, start - _NEGATION_REACH) : start], passage[end : end + _NEGATION_REACH]
    return bool(phrase("negation_before").search(before) or phrase("negation_after").search(after))


@lru_cache(maxsize=4096)
def local_cues(label: str) -> frozenset[str]:
    """The cues that can differ from one row or column to the next."""
    label = _IDENTIFIER.sub("", label)
    found = ((name, phrase(name).search(label)) for names in vocabulary().keys.values() for name in names)
    return frozenset(name for name, match in found if match and not is_negated(label, *match.span()))
