"""Drop running headers, footers and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from rfaudit._read.pdf.layout import Item, PageLayout
from rfaudit._read.pdf.lines import Line
from rfaudit._read.pdf.tables import Grid

# Shares of the page's height, from its top or its bottom edge.
_MARGIN = 0.2
_OUTER_MARGIN = 0.075

_MAX_DRIFT = 4.0
_CLEAR_GAP = 9.0
_SURELY_RUNNING = 3
_MAX_HEADER_PHRASES = 3
_UNNUMBERED_PAGES = range(3)
_PAGE_NUMBER = re.compile(
    r"""
      \b(?:page|seite|página|pagina|sheet)s?\b \W* (?:(?:no|number)\W*)?
      \d+ \)? (?:\s* (?:of|/|von|de) \s* \(? \d+ \)?)?
    | \b \d+ \s+ of \s+ \d+ \b
    | 第 \s* \d+ \s* [页頁]
    """,
    re.IGNORECASE | re.VERBOSE,
)
_BARE_PAGE_NUMBER = re.compile(
    r"""
    (?: ^ | (?<=[\t|·]\ ) | \t ) (?:-\ ?)? (\d{1,4})
    (?: (?: \ ?/\ ?\d+ | \ ?\(\d+\) ) (?=\t|$) | (?:\ ?-)? $ )
    """,
    re.VERBOSE,
)
_NUMBERED = "\0"
_QUANTITY = re.compile(
    r"""
      [=<>≤≥] \s? -?\.?\d
    | \d \s? (?: [mμ]?W\b | dB | [VA]/m | [cm]m\b | MHz | % )
    | \t -?\d+[.,]\d+ (?:\t|$)
    """,
    re.VERBOSE,
)


class _Candidate(NamedTuple):
    item: Item
    wording: str
    depth: float
    """How far in from the page's edge the item reaches, in points."""
    apart: bool
    """White space parts it from the next item inwards."""

    @property
    def key(self) -> tuple[str, int]:
        return self.wording, round(self.depth / _MAX_DRIFT)


def drop_furniture(pages: list[PageLayout]) -> None:
    for from_top in (True, False):
        margins = [list(_candidates(page, from_top)) for page in pages]
        sightings = _sightings(pages, margins)
        # A table may run right up to a header that stands clear on other pages.
        clear = _sightings(pages, [[each for each in margin if each.apart] for margin in margins])
        most_pages = max(_SURELY_RUNNING, len(pages) / 2)
        for page, margin in zip(pages, margins, strict=True):
            count = 0
            for index, each in enumerate(margin, 1):
                times = len(sightings[each.key])
                if times < 2 and not _is_page_label(each, page):
                    break
                stands_clear = each.apart or (
                    isinstance(each.item, Line) and len(clear[each.key]) > times / 3
                )
                if _bounds_furniture(each, page, times >= most_pages and stands_clear):
                    count = index
            page.items = page.items[count:] if from_top else page.items[: len(page.items) - count]
    _drop_repeated_asides(pages)


def _sightings(pages: list[PageLayout], margins: list[list[_Candidate]]) -> dict[tuple[str, int], set[int]]:
    """Give the pages on which each wording stands at each depth."""
    found: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
    for page, margin in zip(pages, margins, strict=True):
        for wording, depth in (each.key for each in margin):
            for step in (-1, 0, 1):
                found[wording, depth + step].add(page.number)
    return found


def _is_page_label(candidate: _Candidate, page: PageLayout) -> bool:
    """A footer that gives the page's number need not be seen twice."""
    if candidate.wording == _NUMBERED:
        return True
    is_footer = candidate.item.top > (page.box[1] + page.box[3]) / 2
    return _NUMBERED in candidate.wording and is_footer and candidate.apart and _is_at_edge(candidate, page)


def _is_at_edge(candidate: _Candidate, page: PageLayout) -> bool:
    return candidate.depth < _OUTER_MARGIN * (page.box[3] - page.box[1])


def _candidates(page: PageLayout, from_top: bool) -> Iterator[_Candidate]:
    """Give the items in a margin, outermost first, as far as one that states a quantity."""
    _, top, _, bottom = page.box
    items = page.items if from_top else page.items[::-1]
    for item, inner in zip(items, [*items[1:], None], strict=False):
        depth = item.bottom - top if from_top else bottom - item.top
        if not 0 <= depth <= _MARGIN * (bottom - top) or _QUANTITY.search(_printed(item)):
            return
        apart = inner is None or max(inner.top - item.bottom, item.top - inner.bottom) > _CLEAR_GAP
        yield _Candidate(item, _wording(item, page.number), depth, apart)


def _bounds_furniture(candidate: _Candidate, page: PageLayout, runs_throughout: bool) -> bool:
    """Tell whether an item that repeats is surely furniture, and with it all that lies further out."""
    item = candidate.item
    if _NUMBERED in candidate.wording:
        return True
    if isinstance(item, Line) and len(item.phrases()) > _MAX_HEADER_PHRASES:
        return False  # it may be the repeated header of a borderless table
    return _is_at_edge(candidate, page) or runs_throughout


def _printed(item: Item) -> str:
    if isinstance(item, Grid):
        return "\t".join(slot.string for row in item.rows for slot in dict.fromkeys(row))
    return "\t".join(" ".join(word.string for word in phrase) for phrase in item.phrases())


def _wording(item: Item, page_number: int) -> str:
    """Give what an item says, with a mark in place of the page's number."""
    printed = _PAGE_NUMBER.sub(_NUMBERED, _printed(item))
    bare = _BARE_PAGE_NUMBER.search(printed) if isinstance(item, Line) else None
    if bare and page_number - int(bare[1]) in _UNNUMBERED_PAGES:
        printed = printed[: bare.start()] + _NUMBERED + printed[bare.end() :]
    return "".join(printed.split())


def _drop_repeated_asides(pages: list[PageLayout]) -> None:
    times: Counter[str] = Counter()
    for page in pages:
        times.update({_wording(line, page.number) for aside in page.asides for line in aside})
    for page in pages:
        page.asides = [
            [
                line
                for line in aside
                if times[_wording(line, page.number)] < 2 or _QUANTITY.search(line.string)
            ]
            for aside in page.asides
        ]
