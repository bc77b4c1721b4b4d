"""Find tables that only the alignment of free lines shows."""

from collections.abc import Iterator
from itertools import pairwise

from rfaudit._document import INSERTED, Table
from rfaudit._read import aligned
from rfaudit._read.pdf.lines import Line

_ROW_GAP = 1.25
"""White space between two lines, as a share of the font size, that cell padding may explain."""


def find_tables(lines: list[Line]) -> Iterator[Line | Table]:
    """Give the lines in order, with a table in place of those that form one."""
    tables: dict[int, Table] = {}
    # Nothing above a table's top rule is part of its header.
    starts = [index for index, line in enumerate(lines) if line.starts_table]
    for start, end in pairwise([0, *starts, len(lines)]):
        for table in _aligned_tables(lines[start:end]):
            tables.update(
                (offset, table) for row in table.rows for cell in row for offset in cell.text.offsets
            )
    tables.pop(INSERTED, None)
    latest = None
    for line in lines:
        owner = tables.get(max(max(word.offsets) for word in line.words[:2])) if tables else None
        if owner is None:
            yield line
        elif owner is not latest:
            yield (latest := owner)


def _aligned_tables(lines: list[Line]) -> list[Table]:
    gapped = [line for line in lines if len(line.phrases()) > 1]
    if len(gapped) < 2 or not any(line.has_figure_column for line in gapped):
        return []
    spaced: list[list[aligned.Word]] = []
    for above, line in zip([lines[0], *lines], lines, strict=False):
        if line.top - above.bottom > _ROW_GAP * line.size:
            spaced.append([])
        spaced.append([aligned.Word(word.text, word.left, word.right) for word in line.words])
    words = [word for line in gapped for word in line.words]
    char_width = sum(word.right - word.left for word in words) / sum(len(word.string) for word in words)
    return [block for block in aligned.blocks_from_lines(spaced, char_width) if isinstance(block, Table)]
