"""The words, units and phrases by which a report is understood."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Literal

import regex
from pydantic import PositiveFloat

from rfaudit import _patterns as patterns
from rfaudit._errors import SettingsError
from rfaudit._rulebook.files import RULES_FOLDER, RuleData, load_rules

_FILE = "vocabulary.toml"

Dimension = Literal[
    "frequency", "length", "power", "gain", "factor", "share", "density",
    "electric", "magnetic", "sar", "time", "other", "none",
]  # fmt: skip


class UnitEntry(RuleData):
    dimension: Dimension
    scale: PositiveFloat
    decibels: Literal[0, 10, 20] = 0
    spellings: list[str]


class Vocabulary(RuleData):
    filler: str
    no_typos: str
    units: dict[str, UnitEntry]
    labels: dict[str, list[str]]
    symbols: dict[str, list[str]]
    keys: dict[str, list[str]]
    wording: dict[str, str]
    cues: dict[str, str]


@cache
def vocabulary() -> Vocabulary:
    return load_rules(_FILE, Vocabulary)


class Phrase:
    """Matches without regard to case. Lowering the text does that in half the time of IGNORECASE."""

    def __init__(self, source: str, scans_whole_report: bool) -> None:
        unescaped = re.sub(r"\\[ABDSWZ]", "", source)
        flags = 0 if unescaped == unescaped.lower() else regex.IGNORECASE
        # `regex` is the slower to compile, but the faster over a long text.
        self._pattern = (regex.compile if scans_whole_report else patterns.compiled)(source, flags)

    def search(self, string: str) -> regex.Match[str] | None:
        return self._pattern.search(_lowered(string))

    def fullmatch(self, string: str) -> regex.Match[str] | None:
        return self._pattern.fullmatch(_lowered(string))

    def finditer(self, string: str) -> Iterator[regex.Match[str]]:
        return self._pattern.finditer(_lowered(string))


@lru_cache(maxsize=1)  # One text is searched for many phrases in a row.
def _lowered(string: str) -> str:
    """Every character keeps its position: İ alone would become two."""
    return string.replace("İ", "I").lower()


@cache
def phrase(name: str) -> Phrase:
    """The pattern of a wording or a cue."""
    words = vocabulary()
    source = words.wording.get(name) or words.cues.get(name)
    if source is None:
        raise SettingsError(f"{RULES_FOLDER / _FILE}: no wording or cue is named {name}")
    try:
        return Phrase(source, scans_whole_report=name in words.cues)
    except regex.error as error:
        raise SettingsError(f"{RULES_FOLDER / _FILE}: {name}: {error}") from error
