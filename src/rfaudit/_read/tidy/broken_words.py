"""Rejoin a word or a number that was broken in two because its cell was too narrow."""

import re
from collections import Counter

from rfaudit._document import Cell, Text
from rfaudit._read.tidy.cells import Column

_WORD = re.compile(r"[a-z]+")
_BREAK = re.compile(r"(?<![A-Za-z])([A-Za-z]{4,})\n([a-z]+)")
_BROKEN_FIGURE = re.compile(r"([-+]?\d+\.\d{3,})\n\d{1,4}")
_AFTER_HYPHEN = re.compile(r"(?<=[A-Za-z]{2}-)\n(?=[a-z]{2}|Up\b)")
_LINE_END = re.compile("\n")
_SHORTEST_FULL_LINE = 6


def rejoin_broken_words(cells: list[Cell], texts: list[Text]) -> None:
    """The report itself is the dictionary: it has the whole word elsewhere, and not its first part."""
    breaks = [(cell, list(_BREAK.finditer(cell.text.string))) for cell in cells if "\n" in cell.text.string]
    starts = Counter(match[1].lower() for _, matches in breaks for match in matches)
    if not starts:
        return
    words = Counter(_WORD.findall(" ".join(text.string for text in texts).lower()))
    for cell, matches in breaks:
        for match in reversed(matches):
            start = match[1].lower()
            if words[start + match[2]] and words[start] <= starts[start]:
                cell.text = cell.text[: match.end(1)] + cell.text[match.start(2) :]


def close_hyphen_breaks(text: Text) -> Text:
    """A line may end at the hyphen of `tune-up`."""
    return text.without(_AFTER_HYPHEN)


def rejoin_broken_figures(column: Column) -> None:
    """A line that was full is as long as any figure in its column."""
    for cell in column.others:
        match = _BROKEN_FIGURE.fullmatch(cell.text.string)
        if match and len(match[1]) >= max([_SHORTEST_FULL_LINE, *(len(c.text) for c in column.figures)]):
            cell.text = cell.text.without(_LINE_END)
