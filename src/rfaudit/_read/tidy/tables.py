"""Give a table the same rows and columns whichever way it was typed."""

import re
from itertools import takewhile

from rfaudit._document import Block, Table
from rfaudit._read.tidy.cells import FIGURE

_TOTAL = re.compile(r"(?i)\b(?:total|sum|summation|combined)\b|Σ")


def without_spacers(table: Table) -> Table:
    """Drop the empty rows, and the colons that are lined up between labels and values."""
    rows = [row for row in table.rows if any(cell.text.string for cell in row)]
    if not rows:
        return table
    if len(rows[0]) > 2 and {row[1].text.string for row in rows if row[1] is not row[0]} - {""} == {":"}:
        rows = [(row[0], *row[2:]) for row in rows]
    if len(rows[0]) == 2 and all(value.text.string.startswith(": ") for _, value in rows):
        for value in {value for _, value in rows}:
            value.text = value.text[2:].strip()
    return table._replace(rows=tuple(rows))


def join_parts(blocks: list[Block]) -> list[Block]:
    """An author splits a long table by hand, and repeats its header with nothing in between."""
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        if isinstance(last, Table) and isinstance(block, Table) and (count := _repeated_header(last, block)):
            joined[-1] = Table(
                last.rows + block.rows[count:],
                last.merges_known and block.merges_known,
                last.columns_guessed or block.columns_guessed,
            )
        else:
            joined.append(block)
    return joined


def _repeated_header(first: Table, second: Table) -> int:
    """Count the rows of a header that both tables have. One that ends in a total is complete."""
    header = _header(second)
    if not 0 < len(header) < len(second.rows) or _header(first) != header:
        return 0
    is_complete = any(not cell.text or _TOTAL.search(cell.text.string) for cell in first.rows[-1])
    is_cut_through = not set(second.rows[len(header) - 1]).isdisjoint(second.rows[len(header)])
    return 0 if is_complete or is_cut_through else len(header)


def _header(table: Table) -> list[list[str]]:
    rows = takewhile(lambda row: not any(FIGURE.fullmatch(cell.text.string) for cell in row), table.rows)
    return [["".join(cell.text.string.split()) for cell in row] for row in rows]
