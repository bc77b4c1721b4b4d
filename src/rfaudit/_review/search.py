"""Find the characters that a result is about, in a file that has no pages to draw a box on.

A location in text names one character. In Word or Excel it names only a cell or a paragraph, where
the same number may stand twice; the excerpt, the unit and the order of the figures then tell which.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from os.path import commonprefix
from typing import NamedTuple

from rfaudit._document import INSERTED, Place, Source, Text
from rfaudit._report import Fact, Figure, Location
from rfaudit._review.spots import Printed

_NEARBY = 40  # Characters on each side that are compared with an excerpt.
_MORE_DIGITS_BEFORE = re.compile(r"\d[.,]?\Z")
_MORE_DIGITS_AFTER = re.compile(r"[.,]?\d")


class Span(NamedTuple):
    text: int
    """The index of the text that holds it."""
    start: int
    end: int


class Search:
    def __init__(self, texts: Sequence[Text], source: Source, wanted: Sequence[Printed]) -> None:
        self._texts = texts
        self._runs: dict[Place, list[Span]] = {_place(each.location): [] for each in wanted}
        lines = {place.line for place in self._runs}
        for index, text in enumerate(texts):
            for place, start, end in _runs(text, source, lines):
                if place in self._runs:
                    self._runs[place].append(Span(index, start, end))
        self._figures: dict[int, Span] = {}
        self._share_out([each for each in wanted if isinstance(each, Figure)])

    def find(self, printed: Printed) -> Span | None:
        if id(printed) in self._figures:
            return self._figures[id(printed)]
        return max(self._candidates(printed), key=lambda span: self._fit(span, printed), default=None)

    def _share_out(self, figures: list[Figure]) -> None:
        """Each figure is one printed occurrence, so no two may take the same."""
        taken: defaultdict[Location, set[Span]] = defaultdict(set)
        for figure in figures:
            free = [span for span in self._candidates(figure) if span not in taken[figure.location]]
            if free:
                self._figures[id(figure)] = max(free, key=lambda span: self._fit(span, figure))
                taken[figure.location].add(self._figures[id(figure)])

    def _candidates(self, printed: Printed) -> list[Span]:
        runs = self._runs.get(_place(printed.location), [])
        words = re.compile(r"\s*".join(map(re.escape, printed.stated.split())) or r"\S+")
        found = []
        for run in runs:
            string = self._texts[run.text].string
            if printed.location.line:
                match = words.match(string, run.start)
                end = match.end() if match else min(run.start + len(printed.stated), len(string))
                found.append(run._replace(end=end))
            else:
                matches = words.finditer(string, run.start, run.end)
                found += [Span(run.text, *each.span()) for each in matches if _is_whole(each)]
        return found or runs[:1]

    def _fit(self, span: Span, printed: Printed) -> int:
        string = self._texts[span.text].string
        before, after = (
            string[max(span.start - _NEARBY, 0) : span.start],
            string[span.end : span.end + _NEARBY],
        )
        if isinstance(printed, Figure | Fact):
            return bool(printed.unit and after.lstrip().startswith(printed.unit))
        if printed.excerpt is None:
            return 0
        text, start, end = printed.excerpt.text, printed.excerpt.start, printed.excerpt.end
        return _shared(before[::-1], text[:start][::-1]) + _shared(after, text[end:])


def _runs(text: Text, source: Source, lines: set[int | None]) -> Iterator[tuple[Place, int, int]]:
    """Each stretch of the text that has one place. `lines` spares the asking where none is wanted."""
    offsets = [offset for offset in text.offsets if offset != INSERTED]
    if not offsets:
        return
    first, last = source.place([min(offsets)]), source.place([max(offsets)])
    if first == last and not first.line:
        yield first, 0, len(text)
        return
    if first.line and last.line and lines.isdisjoint(range(first.line, last.line + 1)):
        return
    places = [(at, source.place([offset])) for at, offset in enumerate(text.offsets) if offset != INSERTED]
    for place, run in groupby(places, key=lambda each: each[1]):
        indices = [at for at, _ in run]
        yield place, indices[0], indices[-1] + 1


def _place(location: Location) -> Place:
    return Place(**{name: getattr(location, name, None) for name in Place._fields})


def _is_whole(match: re.Match[str]) -> bool:
    """20 is not printed in 120 or in 20.5."""
    string, (start, end) = match.string, match.span()
    runs_in = string[start].isdigit() and _MORE_DIGITS_BEFORE.search(string[max(start - 2, 0) : start])
    runs_on = string[end - 1].isdigit() and _MORE_DIGITS_AFTER.match(string, end)
    return not (runs_in or runs_on)


def _shared(one: str, other: str) -> int:
    return len(commonprefix(["".join(one.split()), "".join(other.split())]))  # noqa: RUF071 - not paths
