"""Find the words by which a report names its regime, method and conditions."""

from collections.abc import Iterator
from functools import lru_cache

import regex

from rfaudit._claims.model import Cue
from rfaudit._document import Text
from rfaudit._rulebook.vocabulary import phrase, vocabulary

_UNTICKED_OPTION = regex.compile(r"[☐□][^☐□☒☑■✓\n]*")
_IDENTIFIER = regex.compile(r"\b(?:FCC|IC|ISED)[ -]?(?:ID|No)\b", regex.I)
LOCAL_CUES = (
    "fcc", "ised", "eu", "au", "extremity", "body", "occupational", "general",
    "one_milliwatt", "sar_based", "mpe_based", "issue_5", "issue_6",
)  # fmt: skip
"""The cues that can differ from one row or column to the next."""


def without_unticked(text: Text) -> Text:
    """An option that is not ticked is no claim."""
    if "☐" not in text.string and "□" not in text.string:
        return text
    return Text(_UNTICKED_OPTION.sub(lambda match: " " * len(match[0]), text.string), text.offsets)


def cues_in(passages: list[tuple[int, Text, bool]]) -> Iterator[Cue]:
    """Search each passage, given with its block and whether it is a heading, all in one pass a cue."""
    starts, position = [], 0
    for _, text, _ in passages:
        starts.append(position)
        position += len(text) + 1
    whole = "\n".join(text.string.replace("\n", " ") for _, text, _ in passages)
    for name in vocabulary().cues:
        index = 0
        for match in phrase(name).finditer(whole):
            while index + 1 < len(starts) and starts[index + 1] <= match.start():
                index += 1
            block, text, is_heading = passages[index]
            words = text[match.start() - starts[index] : match.end() - starts[index]]
            yield Cue(name, words, block, text.string, is_heading, _quotes_rule(text.string))


@lru_cache(maxsize=256)
def _quotes_rule(passage: str) -> bool:
    return bool(phrase("quotes_rule").search(passage))


@lru_cache(maxsize=4096)
def local_cues(label: str) -> frozenset[str]:
    label = _IDENTIFIER.sub("", label)
    return frozenset(name for name in LOCAL_CUES if phrase(name).search(label))


def cue_tags(label: str) -> frozenset[str]:
    """A label such as "ISED limit" or "10-g threshold" passes its cues on as tags."""
    return local_cues(label)
