"""Signs of how a table is laid out, from its cells alone."""

import itertools
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

import regex

from rfaudit import _patterns as patterns
from rfaudit._document import Cell
from rfaudit._extract.cells import Row, content, distinct
from rfaudit._extract.tokens import uses_decimal_comma
from rfaudit._extract.units import units_in

_GIVES_FIGURE = patterns.compiled(r"\d\.\d\d+ ?(?:dBm|mW|dB[uμ]V)|\((?:dBm|mW)\) -?\d+\.\d\d", regex.I)


def is_no_figure(cell: Cell) -> bool:
    return content(cell) != "figure"


def labels_of(row: Row) -> list[Cell]:
    """The cells before its first figure, and a unit after it."""
    cells = distinct(row)
    leading = list(takewhile(is_no_figure, cells))
    if len(leading) == 1 and leading[0].text.string.strip() in ("L", "M", "H"):
        return []  # The low, middle and high channel.
    return [*leading, *[cell for cell in cells[len(leading) :] if content(cell) == "unit"][:1]][-3:]


def without_numbering(rows: Sequence[Row]) -> list[Row]:
    firsts = [row[0].text.string.strip(" .()") for row in rows if content(row[0]) == "figure"]
    is_numbered = len(firsts) > 2 and firsts == [str(count) for count in range(1, len(firsts) + 1)]
    return [row[1:] for row in rows if distinct(row[1:])] if is_numbered else list(rows)


def lists_contents(rows: Sequence[Row]) -> bool:
    """Titles, each with a page number that is no lower than the one before."""
    cells = [distinct(row) for row in rows[1:]]
    pages = [
        row[-1].text.string.strip() for row in cells if 1 < len(row) <= 3 and content(row[-2]) == "words"
    ]
    if len(pages) < max(3, len(cells)) or not all(page.isdecimal() and len(page) < 3 for page in pages):
        return False
    return (
        sorted(pages, key=int) == pages
        and int(pages[0]) <= 5
        and not any(units_in(row[-2].text.string)[0] for row in cells)
    )


def has_decimal_commas(rows: Sequence[Row]) -> bool:
    """A list such as "Ant 1,2" proves nothing, but 0,03 does."""
    whole = "\t".join(cell.text.string for row in rows for cell in row)
    return "0," in whole and bool(patterns.search(r"\t-?0,\d\d", whole)) and uses_decimal_comma(whole)


def pairs_labels_with_values(header: list[Row], body: list[Row]) -> bool:
    """In a table of labels and values, the rows that happen to hold only words head nothing."""
    if any(_GIVES_FIGURE.search(cell.text.string) for row in header for cell in row):
        return True
    if all(content(cell) == "unit" for cell in distinct(header[-1])):
        return False
    width = max(len(distinct(row)) for row in header + body)
    return width <= 2 and (len(header) > 1 or any(cell.text.string.endswith(":") for cell in header[0]))


def has_value_columns(rows: Sequence[Row]) -> bool:
    def side_by_side(row: Row) -> bool:
        contents = [content(cell) for cell in row if content(cell) != "blank"]
        return any(pair == ("figure", "figure") for pair in itertools.pairwise(contents))

    with_figures = [row for row in rows if any(content(cell) == "figure" for cell in row)]
    is_split = any([content(cell) for cell in distinct(row)].count("figure") > 1 for row in with_figures)
    is_headed_row = len(rows) == 2 and len(distinct(rows[0])) >= len(distinct(rows[1])) > 3
    paired = sum(map(side_by_side, with_figures))
    return is_split and (paired > 2 or paired * 2 >= len(with_figures) > 1 - is_headed_row)


def has_units_for_headings(rows: Sequence[Row]) -> bool:
    """Rows of figures with no header above them."""
    counts = [[content(cell) for cell in distinct(row)].count("figure") for row in rows]
    return len(rows) > 1 and min(counts) >= 3


def transposed(rows: Sequence[Row]) -> list[Row]:
    """A column of units after the values heads them all the same."""
    columns = [column for column in zip(*rows, strict=True) if distinct(column)]
    counts = [Counter(map(content, column)) for column in columns]
    values = [at for at, count in enumerate(counts) if count["figure"] > count["words"] + count["unit"]]
    units = [at for at, count in enumerate(counts) if count["unit"] > count["words"] + count["figure"]]
    if values and len(units) == 1 and units[0] > values[0]:
        columns.insert(values[0], columns.pop(units[0]))
    return columns


def is_unticked(row: Row) -> bool:
    return any(cell.text.string.strip() in ("☐", "□") for cell in row[:1])
