"""The frequency bands that a row's label names, from rules/bands.toml."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from rfaudit._rulebook.clauses import Range
from rfaudit._rulebook.files import RuleData, load_rules

_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {"x" * (number // 10) + _ROMAN_UNITS[number % 10]: number for number in range(1, 40)}
_TOKEN = re.compile(r"(?<![a-z\d])n\d+|[a-z]+|\d+(?:\.\d+)?")
_DECIMAL_COMMA = re.compile(r"(?<=\b\d),(?=\d\s?g)")
_GIGAHERTZ = re.compile(r"(?<=\d)\s?g(?:hz|(?=wi|wl|nr|band))")
_AND = r"\s?[/,&+]\s?"
_AMENDMENT = r"(?:a[cdhxy]?|be?|[gnp])(?![a-z])"
_SUB_BAND = r"\d[ac]?(?![a-z\d.])"
_VARIANTS = re.compile(
    rf"""(802\.11) \s?    ({_AMENDMENT} (?:{_AND} {_AMENDMENT})*)
       | (u-?nii)  [\s-]? ({_SUB_BAND}  (?:{_AND} {_SUB_BAND})*)""",
    re.VERBOSE,
)
# Not a frequency, a bandwidth, a rate, a modulation or a count of resource blocks.
_NUMBER = r"(?:[12]?\d{1,2}|[ivx]{1,5})(?![a-z\d]|\.\d|\s?(?:[mkg]hz|[mg]\b|mbps|qam|rb|tx|%))"
_BAND_NUMBERS = re.compile(
    rf"""(?: (?: band s? | (?<![a-z]) (?:(?P<duplex>[ft]dd)(?:[\s_-]?b(?:and)?)? | bc | lte | wcdma | umts) )
             [\s_:-]{{0,2}}
           | (?<![a-z\d]) b (?=\d) )
         (?P<numbers> {_NUMBER} (?:{_AND} {_NUMBER})* )""",
    re.VERBOSE,
)


class Band(NamedTuple):
    name: str
    low_mhz: float
    high_mhz: float
    """For a paired cellular band, the ends are the uplink's."""
    family: str
    numbers: tuple[int, ...] = ()
    """What it is called after the word "Band"."""
    downlink_mhz: tuple[float, float] | None = None
    """Where a base station or booster transmits."""


class _Band(RuleData):
    name: str
    mhz: Range
    downlink: Range | None = None
    numbers: tuple[int, ...] = ()
    words: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()


class _Family(RuleData):
    words: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    bands: list[_Band]


class _Bands(RuleData):
    lone_hints: dict[str, list[str]]
    family: dict[str, _Family]


_Phrase = tuple[str, ...]


class _Index(NamedTuple):
    words: dict[_Phrase, set[Band]]
    hints: dict[_Phrase, set[Band]]
    lone_hints: dict[_Phrase, list[str]]
    longest: dict[str, int]
    """The most tokens in a word or a hint, by its first token."""


def _tokens(text: str) -> _Phrase:
    return tuple(_TOKEN.findall(text.lower()))


@cache
def _index() -> _Index:
    data = load_rules("bands.toml", _Bands)
    words: dict[_Phrase, set[Band]] = defaultdict(set)
    hints: dict[_Phrase, set[Band]] = defaultdict(set)
    tokens = cache(_tokens)
    for name, family in data.family.items():
        for entry in family.bands:
            band = Band(entry.name, *entry.mhz, name, entry.numbers, entry.downlink)
            for word in family.words + entry.words:
                words[tokens(word)].add(band)
            for hint in family.hints + entry.hints:
                hints[tokens(hint)].add(band)
    lone_hints = {tokens(hint): families for hint, families in data.lone_hints.items()}
    longest = {phrase[0]: len(phrase) for phrase in sorted([*words, *hints], key=len) if phrase}
    return _Index(dict(words), dict(hints), lone_hints, longest)


def bands_named(label: str) -> list[Band]:
    """Each band that the label could mean, by rising frequency; none when it names no technology."""
    return list(_bands_named(label))


@lru_cache(maxsize=4096)
def _bands_named(label: str) -> tuple[Band, ...]:
    index, text = _index(), _normalise(label)
    phrases = list(dict.fromkeys(_phrases(_tokens(text))))
    numbered = list(_BAND_NUMBERS.finditer(text))
    if not (phrases or numbered):
        return ()
    named = _most_specific(index.words[phrase] for phrase in phrases if phrase in index.words)
    hints = {phrase: index.hints[phrase] for phrase in phrases if phrase in index.hints}
    if not named and any(match["duplex"] for match in numbered):
        named = [index.words.get(("lte",), set())]
    # A hint that fits no technology in the label stands for a radio of its own, as in "BT + 5.8G".
    named += [
        {band for band in bands if band.family in index.lone_hints.get(hint, ())}
        for hint, bands in hints.items()
        if all(bands.isdisjoint(others) for others in named)
    ]
    numbers = {number for match in numbered for number in _numbers(match["numbers"])}
    hinted = {band for bands in hints.values() for band in bands}
    found = {band for bands in named for band in _narrow(bands, numbers, hinted)}
    return tuple(sorted(found, key=lambda band: (band.low_mhz, band.name)))


def _normalise(label: str) -> str:
    """Lower case, with "2,4 GHz" as "2.4g" and "802.11a/b" as "802.11a 802.11b"."""
    text = _GIGAHERTZ.sub("g ", _DECIMAL_COMMA.sub(".", " ".join(label.lower().split())))
    return _VARIANTS.sub(_spell_out, text)


def _spell_out(match: re.Match[str]) -> str:
    stem, variants = match[1] or match[3], match[2] or match[4]
    return "".join(f" {stem}{variant} " for variant in re.split(_AND, variants))


def _phrases(tokens: _Phrase) -> Iterator[_Phrase]:
    """The known words and hints, taking the longest at each place."""
    index, start = _index(), 0
    while start < len(tokens):
        phrase: _Phrase = ()
        if longest := index.longest.get(tokens[start]):
            runs = (tokens[start : start + length] for length in range(longest, 0, -1))
            phrase = next((run for run in runs if run in index.words or run in index.hints), ())
        if phrase:
            yield phrase
        start += len(phrase) or 1


def _most_specific(meanings: Iterable[set[Band]]) -> list[set[Band]]:
    """Of two words with bands in common, as in "WLAN 802.11b", the narrower one stands."""
    kept: list[set[Band]] = []
    for bands in sorted(meanings, key=len):
        if all(bands.isdisjoint(narrower) for narrower in kept):
            kept.append(bands)
    return kept


def _numbers(listed: str) -> Iterator[int]:
    for token in _tokens(listed):
        if token.isdecimal():
            yield int(token)
        elif token in _ROMAN:
            yield _ROMAN[token]


def _narrow(bands: set[Band], numbers: set[int], hinted: set[Band]) -> set[Band]:
    if numbers and len(bands) > 1 and any(band.numbers for band in bands):
        bands = {
            band
            for band in bands
            if numbers.intersection(band.numbers) or (not band.numbers and band in hinted)
        }
    return bands & hinted or bands
