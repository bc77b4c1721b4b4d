"""Whether two records are about the same transmitter, which is how tables are joined."""

from functools import lru_cache
from typing import NamedTuple

from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role, Subject
from rfaudit._rulebook.bands import Band

Span = tuple[float, float]

SAME_BAND = 2.0
"""The affinity of two things that name the same band."""
BAND_WIDTH = 1.04
"""The greatest ratio of two frequencies that are taken for channels of one band."""
_ANY_RADIO = "ism"
_CELLULAR = frozenset({"gsm", "wcdma", "cdma", "td-scdma", "lte", "nr"})
_MESH = frozenset({"zigbee", "thread", "ieee-802.15.4"})
_BAND_SLACK = 0.02
_NEIGHBOURING_CHANNELS = 1.14
_WIDEST_BAND = 3
_LOWEST_RADIO_MHZ = 0.003
_NOMINAL_MHZ = {2400: (2400, 2483.5), 5000: (5150, 5895), 5200: (5150, 5250), 5800: (5725, 5895)}


class Identity(NamedTuple):
    subject: Subject
    span: Span | None = None

    @property
    def bands(self) -> tuple[Band, ...]:
        """Of the bands that its name may mean, those that hold its frequency."""
        span, named = self.span, self.subject.bands
        if span is None:
            return named
        inside = tuple(band for band in named if span[0] < band.high_mhz and span[1] > band.low_mhz)
        return inside or tuple(band for band in named if in_band(span, band)) or named

    @property
    def radios(self) -> frozenset[str]:
        """The kinds of radio that it may be. A modem uses one band at a time, so it is one radio."""
        return frozenset(
            "cellular" if band.family in _CELLULAR else "mesh" if band.family in _MESH else band.family
            for band in self.bands
        )


def span_of(frequency: Quantity) -> Span | None:
    """In MHz. None for what cannot be a transmitter's, such as 50 Hz or "100 MHz to 6 GHz"."""
    unit = frequency.reading.unit
    low = round(unit.to_base(frequency.value), 9)
    high = round(unit.to_base(frequency.upper.value), 9) if frequency.upper else low
    if frequency.upper is None and unit.name == "GHz" and frequency.numeral.digits <= 2:
        return _NOMINAL_MHZ.get(round(low), (low, high))
    return (low, high) if low >= _LOWEST_RADIO_MHZ and high <= _WIDEST_BAND * low else None


def identity_of(record: Record) -> Identity:
    frequencies = [q for q in record.quantities if q.reading.role is Role.FREQUENCY and not q.quotes_rule]
    frequencies = frequencies or [q for q in record.inherited if q.reading.role is Role.FREQUENCY]
    spans = [span for span in map(span_of, frequencies) if span]
    if not spans:
        return Identity(record.subject)
    low, high = min(span[0] for span in spans), max(span[1] for span in spans)
    is_one_band = len(spans) == 1 or high < low * _NEIGHBOURING_CHANNELS
    return Identity(record.subject, (low, high) if is_one_band else None)


def in_band(span: Span, band: Band) -> bool:
    ranges = [(band.low_mhz, band.high_mhz), *([band.downlink_mhz] if band.downlink_mhz else [])]
    return any(
        span[0] <= high * (1 + _BAND_SLACK) and span[1] >= low * (1 - _BAND_SLACK) for low, high in ranges
    )


@lru_cache(maxsize=16384)
def affinity(first: Identity, second: Identity) -> float | None:
    """None if they are different transmitters, 0 if nothing tells, and more the more they share."""
    score = 0.0
    if first.subject.bands and second.subject.bands:
        if not any(_overlap(one, other) for one in first.bands for other in second.bands):
            return None
        score += SAME_BAND + 0.5 * (first.bands == second.bands)
    for one, other in ((first, second), (second, first)):
        if one.span and other.subject.bands and not other.span:
            if not any(in_band(one.span, band) for band in other.subject.bands):
                return None
            score = max(score, SAME_BAND)
    if first.span and second.span:
        low, high = max(first.span[0], second.span[0]), min(first.span[1], second.span[1])
        if low > high * _NEIGHBOURING_CHANNELS:
            return None
        score += SAME_BAND + (first.span == second.span) if low <= high else 0.5
    words, others = first.subject.words, second.subject.words
    if words and others:
        shared = len(words & others)
        score += 2 * shared / len(words | others) + shared / min(len(words), len(others))
    return score


def _overlap(one: Band, other: Band) -> bool:
    if one.numbers and other.numbers:
        return one == other
    is_related = one.family == other.family or _ANY_RADIO in (one.family, other.family)
    return is_related and one.low_mhz < other.high_mhz and other.low_mhz < one.high_mhz
