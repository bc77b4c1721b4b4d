"""Give a table the header that stands above it as text.

Headings of one, two and three lines that are centred vertically share no baseline, so they form no row.
"""

import re
from collections.abc import Sequence

from rfaudit._document import INSERTED, Block, Box, Cell, Paragraph, Source, Table, Text

_MOST_LINES = 7
_SAMPLED_ROWS = 8
_FIGURE = re.compile(r"-?\d[\d.,]*(?: ?[a-zA-Z%]{1,3})?")
_WORD = re.compile(r"\S+")


def with_stray_headers(blocks: Sequence[Block], source: Source) -> tuple[Block, ...]:
    joined: list[Block] = []
    for block in blocks:
        above = joined[-1] if joined else None
        if isinstance(block, Table) and isinstance(above, Paragraph) and "\t" in above.text.string:
            lines = above.text.split("\n")
            count = _header_lines(lines, block, source)
            if count and (header := _header(lines[-count:], block, source)):
                rest = Text.join("\n", lines[:-count])
                joined[-1:] = [above._replace(text=rest)] if rest else []
                block = block._replace(rows=(header, *block.rows))
        joined.append(block)
    return tuple(joined)


def _lacks_header(table: Table) -> bool:
    return sum(_FIGURE.fullmatch(cell.text.string) is not None for cell in table.rows[0]) >= min(
        3, len(table.rows[0]) - 1
    )


def _box(text: Text, source: Source) -> Box | None:
    offsets = [offset for offset in text.offsets if offset != INSERTED]
    return source.place(offsets).bbox if offsets else None


def _header_lines(lines: list[Text], table: Table, source: Source) -> int:
    """How many of the last lines stand close together, just above the table."""
    below, count = _box(Text.join(" ", (cell.text for cell in table.rows[0])), source), 0
    for line in lines[::-1][:_MOST_LINES]:
        box = _box(line, source)
        is_sentence = "\t" not in line.string and len(line.string.split()) > 3
        if box is None or below is None or is_sentence:
            break
        height = box[3] - box[1]
        if not 0 < below[1] - box[1] < height * (3.5 if count == 0 and _lacks_header(table) else 1.5):
            break
        below, count = box, count + 1
    tabs = max((line.string.count("\t") for line in lines[len(lines) - count :]), default=0)
    is_pair = len(table.rows[0]) == 2 and _lacks_header(table) and not re.search(r"\d$", lines[-1].string)
    return count if tabs > 1 else int(is_pair and count > 0 and "\t" in lines[-1].string)


def _header(lines: list[Text], table: Table, source: Source) -> tuple[Cell, ...] | None:
    spans = []
    for column in zip(*(table.rows[1:_SAMPLED_ROWS] or table.rows), strict=True):
        boxes = [box for cell in column if (box := _box(cell.text, source))]
        if not boxes:
            return None
        spans.append((min(box[0] for box in boxes), max(box[2] for box in boxes)))
    words: list[list[Text]] = [[] for _ in spans]
    for line in lines:
        for match in _WORD.finditer(line.string):
            word = line[match.start() : match.end()]
            if box := _box(word, source):
                middle = (box[0] + box[2]) / 2
                gaps = [max(left - middle, middle - right) for left, right in spans]
                words[gaps.index(min(gaps))].append(word)
    return (
        tuple(Cell(Text.join(" ", each)) for each in words)
        if all(words[1:]) or not _lacks_header(table)
        else None
    )
