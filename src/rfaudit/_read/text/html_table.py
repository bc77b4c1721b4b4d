"""Read the plain HTML tables that converters put into Markdown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from rfaudit._document import Block, Cell, Paragraph, Table, Text
from rfaudit._errors import ReadError
from rfaudit._read.text.inline import clean

_TAG = re.compile(r"<(/?)(table|thead|tbody|tfoot|tr|td|th|caption)\b([^<>]*)>", re.IGNORECASE)
_MOST_SLOTS_PER_CHARACTER = 20


@dataclass(frozen=True, slots=True)
class _Spanning:
    cell: Cell
    rows: int
    columns: int


def html_blocks(markup: Text) -> Iterator[Block]:
    """Read one `<table>` element. Text outside its cells, such as a caption, comes first."""
    rows: list[list[_Spanning]] = [[]]
    tags = list(_TAG.finditer(markup.string))
    for tag, end in zip(tags, [*(tag.start() for tag in tags[1:]), len(markup)], strict=True):
        name = "" if tag[1] else tag[2].lower()
        content = markup[tag.end() : end]
        text = clean(Text(content.string.replace("\n", " "), content.offsets))
        if name == "tr":
            rows.append([])
        if name in ("td", "th"):
            rows[-1].append(_Spanning(Cell(text), _span("rowspan", tag[3]), _span("colspan", tag[3])))
        elif text:
            yield Paragraph(text)
    if filled := [row for row in rows if row]:
        yield _lay_out(filled, _MOST_SLOTS_PER_CHARACTER * len(markup))


def _span(name: str, attributes: str) -> int:
    match = re.search(rf"""{name} ?= ?["']?(\d{{1,3}})""", attributes, re.IGNORECASE)
    return max(int(match[1]), 1) if match else 1


def _lay_out(rows: list[list[_Spanning]], most_slots: int) -> Table:
    grid: list[dict[int, Cell]] = [{} for _ in rows]
    width = covered = 0
    for number, row in enumerate(rows):
        column = 0
        for spanning in row:
            while column in grid[number]:
                column += 1
            slots = range(column, column + spanning.columns)
            width = max(width, slots.stop)
            for line in grid[number : number + spanning.rows]:
                line.update(dict.fromkeys(slots, spanning.cell))
                covered += len(slots)
            if max(width * len(rows), covered) > most_slots:
                raise ReadError(
                    "An HTML table in the file spans far more cells than it holds. Save the report as PDF."
                )
    return Table(tuple(tuple(line.get(column) or Cell(Text()) for column in range(width)) for line in grid))
