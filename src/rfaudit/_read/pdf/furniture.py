"""Drop running headers, footers and page numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator

from rfaudit._read.pdf.layout import Item, PageLayout
from rfaudit._read.pdf.lines import Line
from rfaudit._read.pdf.tables import Grid

# Shares of the page's height, from its top or its bottom edge.
_MARGIN = 0.2
_OUTER_MARGIN = 0.075

_MAX_DRIFT = 4.0
_CLEAR_GAP = 9.0
_SURELY_RUNNING = 3
_PAGE_NUMBER = re.compile(
    r"""
      \b(?:page|seite|página|pagina|sheet)s?\b \W* (?:no\W*)? \d+ (?:\s* (?:of|/|von|de|sur|\() \s* \d+)?
    | \b \d+ \s+ of \s+ \d+ \b
    | 第 \s* \d+ \s* [页頁]
    | (?:^|\t) [-\s]* \d{1,3} (?:\s*/\s*\d{1,3})? [-\s]* $
    """,
    re.IGNORECASE | re.VERBOSE,
)
_ONLY_PAGE_NUMBER = re.compile(r"page \d+( ?(of|/) ?\d+)?", re.IGNORECASE)
_RESULT = re.compile(r"[=<>≤≥] ?-?\.?\d|(?<![\w.])\d+[.,]\d+ ?(?:[mμ]?W|dB|[VA]/m|%|\t)|\t-?\d+[.,]\d+$")


def drop_furniture(pages: list[PageLayout]) -> None:
    for from_top in (True, False):
        margins = [list(_margin_items(page, from_top)) for page in pages]
        sightings: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
        for page, margin in zip(pages, margins, strict=True):
            for item, depth in margin:
                for step in (-1, 0, 1):
                    sightings[_wording(item), round(depth / _MAX_DRIFT) + step].add(page.number)
        for page, margin in zip(pages, margins, strict=True):
            repeats = [len(sightings[_wording(item), round(depth / _MAX_DRIFT)]) for item, depth in margin]
            count = _count_furniture(page, margin, repeats, from_top)
            page.items = page.items[count:] if from_top else page.items[: len(page.items) - count]
    _drop_repeated_asides(pages)


def _margin_items(page: PageLayout, from_top: bool) -> Iterator[tuple[Item, float]]:
    """Give the items in a margin, outermost first, each with how far in from the edge it reaches."""
    _, top, _, bottom = page.box
    for item in page.items if from_top else reversed(page.items):
        depth = item.bottom - top if from_top else bottom - item.top
        if not 0 <= depth <= _MARGIN * (bottom - top):
            return
        yield item, depth


def _count_furniture(
    page: PageLayout, margin: list[tuple[Item, float]], repeats: list[int], from_top: bool
) -> int:
    """Count the outermost items that repeat, up to the last one that stands apart from the body."""
    items = page.items if from_top else page.items[::-1]
    count = 0
    for index, ((item, depth), times) in enumerate(zip(margin, repeats, strict=True)):
        printed = _printed(item)
        if not _ONLY_PAGE_NUMBER.fullmatch(printed) and (times < 2 or _RESULT.search(printed)):
            break
        inner = items[index + 1] if index + 1 < len(items) else None
        apart = inner is None or max(inner.top - item.bottom, item.top - inner.bottom) > _CLEAR_GAP
        if (
            depth < _OUTER_MARGIN * (page.box[3] - page.box[1])
            or (_PAGE_NUMBER.search(printed) and isinstance(item, Line))
            or (_PAGE_NUMBER.search(printed) and apart and "page" in printed.lower())
            or (times >= _SURELY_RUNNING and apart and not _may_head_a_table(item, from_top))
        ):
            count = index + 1
    return count


def _may_head_a_table(item: Item, from_top: bool) -> bool:
    return from_top and isinstance(item, Line) and len(item.phrases()) > 3


def _printed(item: Item) -> str:
    if isinstance(item, Grid):
        return "\t".join(slot.string for row in item.rows for slot in dict.fromkeys(row))
    return "\t".join(" ".join(word.string for word in phrase) for phrase in item.phrases())


def _wording(item: Item) -> str:
    return "".join(_PAGE_NUMBER.sub("#", _printed(item)).split())


def _drop_repeated_asides(pages: list[PageLayout]) -> None:
    sightings: defaultdict[str, set[int]] = defaultdict(set)
    for page in pages:
        for line in (line for aside in page.asides for line in aside):
            sightings[_wording(line)].add(page.number)
    for page in pages:
        page.asides = [
            [line for line in aside if len(sightings[_wording(line)]) < 2 or _RESULT.search(_printed(line))]
            for aside in page.asides
        ]
