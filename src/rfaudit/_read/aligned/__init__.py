"""Find tables that only the alignment of their words shows, in text files and PDF pages alike."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rfaudit._document import Block, Paragraph, Table, Text
from rfaudit._read.aligned.body import body_rows
from rfaudit._read.aligned.captions import is_list_of_pairs, without_captions
from rfaudit._read.aligned.columns import Columns, cut_under_headers
from rfaudit._read.aligned.extent import Extent, find_extents
from rfaudit._read.aligned.header import header_rows
from rfaudit._read.aligned.lines import Line, Word, measure

__all__ = ["Word", "blocks_from_lines"]


def blocks_from_lines(lines: Sequence[Sequence[Word]], char_width: float) -> list[Block]:
    """Read lines of words, top to bottom and left to right. An empty line marks a vertical gap."""
    measured = measure(lines, char_width)
    blocks: list[Block] = []
    done = 0
    for extent in find_extents(measured):
        if found := _table(measured, extent, done):
            start, table = found
            blocks += _paragraphs(measured[done:start])
            blocks.append(table)
            done = extent.end
    blocks += _paragraphs(measured[done:])
    return blocks


def _table(lines: Sequence[Line], extent: Extent, floor: int) -> tuple[int, Table] | None:
    """Build the table at an extent, using no line before `floor`, and say on which line it starts."""
    header = lines[max(extent.start, floor) : extent.body]
    body = cut_under_headers(lines[extent.body : extent.end], header)
    columns = Columns.of(body)
    if not columns.plausible:
        return None
    header = [] if is_list_of_pairs(header, columns) else without_captions(header, columns)
    columns.add_unfilled(header)
    head = header_rows(header, columns)
    headed = sum(any(cell.text for cell in column) for column in zip(*head, strict=True))
    if headed >= max(2, len(columns) / 2):
        return extent.body - len(header), Table(
            (*head, *body_rows(body, columns, whole=True)), merges_known=False
        )
    if sum(line.is_data for line in body) >= 2 and len(columns) >= 3:
        # With no header, it may carry on from the page before.
        return extent.body, Table(tuple(body_rows(body, columns, whole=False)), merges_known=False)
    return None


def _paragraphs(lines: Sequence[Line]) -> Iterator[Paragraph]:
    for _, run in groupby(lines, key=lambda line: line.stanza):
        yield Paragraph(Text.join("\n", (line.text for line in run)))
