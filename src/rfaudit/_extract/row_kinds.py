"""Tell the rows of a table apart: banners, headers and data."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Literal

from rfaudit import _patterns as patterns
from rfaudit._extract.cells import Row, content, distinct

RowKind = Literal["banner", "header", "data"]
_CONDITION = patterns.compiled(r"\d\s?(?:[MG]Hz|[cm]m)\s*$")


def row_kinds(rows: Sequence[Row]) -> list[RowKind]:
    kinds: list[RowKind] = []
    for index, row in enumerate(rows):
        cells, following = distinct(row), rows[index + 1 : index + 2]
        contents = [content(cell) for cell in cells]
        figures = contents.count("figure")
        in_header = bool(kinds) and kinds[-1] == "header"
        is_merged_upwards = in_header and any(
            cell is above and cell in cells for cell, above in zip(row, rows[index - 1], strict=True)
        )
        heads_the_next = "data" not in kinds and (
            _heads_more_headings(row, following) or (not kinds and _heads_with_conditions(row, following))
        )
        if is_merged_upwards or heads_the_next:
            kinds.append("header")
        elif _is_banner(row, in_header):
            kinds.append("banner")
        elif figures and _loose_units(contents) < 2 and (figures * 4 >= len(cells) or "data" in kinds[-1:]):
            kinds.append("data")
        else:
            kinds.append("header")
    return kinds


def _heads_more_headings(row: Row, following: Sequence[Row]) -> bool:
    """Its figures only number the columns, if a cell of it is merged with a row of words below."""
    return any(
        not set(distinct(row)).isdisjoint(below) and all(content(cell) != "figure" for cell in below)
        for below in following
    )


def _heads_with_conditions(row: Row, following: Sequence[Row]) -> bool:
    """ "2402 MHz" or "10 mm", over bare figures, is the channel or distance that they hold for."""
    return any(
        (pairs := [(top, cell) for top, cell in zip(row, below, strict=True) if content(top) == "figure"])
        and len(pairs) > 1
        and all(_CONDITION.search(top.text.string) and cell.text.string[-1:].isdigit() for top, cell in pairs)
        for below in following
    )


def _loose_units(contents: Sequence[str]) -> int:
    """A row of units heads its columns, unless each unit follows its figure."""
    return sum(pair[1] == "unit" and pair[0] != "figure" for pair in itertools.pairwise(["", *contents]))


def _is_banner(row: Row, in_header: bool = False) -> bool:
    """One cell across the table: a title, a group or a note."""
    cells = distinct(row)
    if len(cells) != 1 or content(cells[0]) != "words":
        return False
    return row[0] is cells[0] or (not in_header and row.count(cells[0]) * 2 > len(row))


def headed_sections(rows: Sequence[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    header: list[Row] = []
    body: list[Row] = []
    for row, kind in zip(rows, row_kinds(rows), strict=True):
        if kind == "header" and body:
            yield header, body
            header, body = [], []
        if kind != "banner":
            (header if kind == "header" else body).append(row)
    yield header, body


def parts_under_banners(rows: Sequence[Row]) -> Iterator[tuple[Row | None, list[Row]]]:
    banner: Row | None = None
    part: list[Row] = []
    for row in rows:
        if _is_banner(row):
            yield banner, part
            banner, part = row, []
        else:
            part.append(row)
    yield banner, part
