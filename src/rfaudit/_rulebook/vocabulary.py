"""The words, units and phrases by which a report is understood."""

from functools import cache
from typing import Literal

import regex
from pydantic import PositiveFloat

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
    wording: dict[str, str]
    cues: dict[str, str]


@cache
def vocabulary() -> Vocabulary:
    return load_rules(_FILE, Vocabulary)


@cache
def phrase(name: str) -> regex.Pattern[str]:
    """The pattern of a wording or a cue."""
    words = vocabulary()
    source = words.wording.get(name) or words.cues.get(name)
    if source is None:
        raise SettingsError(f"{RULES_FOLDER / _FILE}: no wording or cue is named {name}")
    try:
        return regex.compile(source, regex.IGNORECASE)
    except regex.error as error:
        raise SettingsError(f"{RULES_FOLDER / _FILE}: {name}: {error}") from error
