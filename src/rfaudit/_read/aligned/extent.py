"""Find the lines on which each table starts and ends."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfaudit._read.aligned.columns import JITTER, MAX_COLUMNS, Columns
from rfaudit._read.aligned.lines import Line, Phrase

_MAX_HEADER_LINES = 12
_MAX_LINES_BETWEEN_ROWS = 5
_MAX_WRAPPED_LINES = 2
_MAX_WORDS_IN_CELL = 6
_NOT_A_HEADER = re.compile(r"\w: ?\S|^(?:Notes?|Remarks?)\b.*:|^Table \d|\bPage \d|:$", re.IGNORECASE)
_SECTION = re.compile(r"\d+(?:\.\d+)*\.?\s+(?![kMG]Hz)[A-Z][A-Za-z]{3}")


class Extent(NamedTuple):
    """Line numbers: where a header may start, where the body starts, and one past its end."""

    start: int
    body: int
    end: int


def find_extents(lines: Sequence[Line]) -> Iterator[Extent]:
    floor = previous_end = index = 0
    while index < len(lines):
        if not _opens_body(lines, index):
            index += 1
            continue
        last = _last_row(lines, index)
        columns = Columns.of(lines[index : last + 1])
        end = _end_of_wrapping(lines, index, last, columns)
        body = _start_of_body(lines, previous_end, index, end, columns)
        yield Extent(_start_of_header(lines, floor, body), body, end)
        # If this extent proves to be no table, the lines after its last row may head the next.
        floor = last + 1
        previous_end = index = end


def _opens_body(lines: Sequence[Line], index: int) -> bool:
    line = lines[index]
    if not (line.is_data and line.values and len(line.cells) < MAX_COLUMNS):
        return False
    if len(line.phrases) == 1:
        # With no wide gap of its own, only a spaced header shows that the figures are aligned at all.
        return index > 0 and len(lines[index - 1].phrases) >= len(line.cells)
    if any(cell.is_bare_value for cell in line.cells):
        return True
    # `2.4 GHz   5 GHz` is a header if plain figures stand under it.
    below = next((other for other in lines[index + 1 : index + 5] if other.is_data), None)
    if below is None:
        return True
    measures = Columns()
    measures.add((cell for cell in line.cells if cell.is_value), 0)
    if len(measures) == 1 and len(line.cells) == 2 and len(below.cells) <= 3:
        return True  # a label and its value
    return sum(cell.is_bare_value and bool(measures.under(cell)) for cell in below.cells) <= len(measures) / 2


def _last_row(lines: Sequence[Line], first: int) -> int:
    columns, figures = Columns(), Columns()
    last = first
    for index in range(first, len(lines)):
        line = lines[index]
        if line.is_data and not _heads(line, figures):
            if index > first and not _continues(line, columns, line.stanza == lines[last].stanza):
                break
            columns.add(line.cells, index)
            figures.add((cell for cell in line.cells if cell.is_bare_value), index)
            last = index
        elif line.stanza == lines[last].stanza and _is_row_of_answers(line, columns):
            last = index
        elif index - last > _MAX_LINES_BETWEEN_ROWS or _interrupts(line) or _heads(line, figures):
            break
    return last


def _is_row_of_answers(line: Line, columns: Columns) -> bool:
    """A label, then much the same word in every column: `Verdict  Pass  Pass  Fail`."""
    answers = [cell.string for cell in line.cells[1:]]
    return (
        len(line.cells) == len(columns)
        and len(set(answers)) < min(len(answers), 3)
        and not line.cells[1].continues
    )


def _interrupts(line: Line) -> bool:
    first = line.phrases[0].string
    running_header = len(line.phrases) > 1 and any(_NOT_A_HEADER.search(p.string) for p in line.phrases)
    return line.is_statement or running_header or "=" in first or bool(_SECTION.match(line.text.string))


def _heads(line: Line, figures: Columns) -> bool:
    """Words stand over most columns of figures, so this line heads another table."""
    if any(cell.is_bare_value for cell in line.cells):
        return False
    worded = [
        cell for cell in line.cells if not cell.is_placeholder and not re.match(r"\([-+]?\d", cell.string)
    ]
    if len(worded) < 2 or not figures:
        return False
    return sum(figures[figures.nearest(cell)].distance(cell) <= JITTER for cell in worded) > len(figures) / 2


def _continues(line: Line, columns: Columns, adjacent: bool) -> bool:
    if len(line.cells) >= MAX_COLUMNS:
        return False
    if adjacent and len(line.phrases) > 1:
        return True
    hits = {index for cell in line.cells for index in columns.under(cell)}
    aligned = sum(columns[columns.nearest(cell)].misalignment(cell) <= JITTER for cell in line.cells)
    return min(len(hits), aligned) >= 0.7 * max(len(line.cells), len(columns) / 2)


def _is_fragment(line: Line, columns: Columns) -> bool:
    """Every phrase could be one line of a cell."""
    return not _interrupts(line) and all(
        len(columns.under(cell)) <= 1
        and len(cell.words) <= _MAX_WORDS_IN_CELL
        and not _NOT_A_HEADER.search(cell.string)
        for cell in line.cells
    )


def _is_under(cell: Phrase, line: Line) -> bool:
    return any(other.left < cell.right and cell.left < other.right for other in line.cells[:MAX_COLUMNS])


def _end_of_wrapping(lines: Sequence[Line], first: int, last: int, columns: Columns) -> int:
    """Take in the lower lines of the last row's cells."""
    row, above = lines[last], lines[max(last - 1, 0)]
    wraps = any(not line.is_data for line in lines[first:last])

    def is_wrapped(cell: Phrase) -> bool:
        if not _is_under(cell, row):
            return above.stanza == row.stanza and _is_under(cell, above) and len(above.cells) < len(row.cells)
        column = columns[columns.nearest(cell)]
        fits = column.misalignment(cell) <= JITTER / 2 and cell.right <= column.right + JITTER
        return fits and (wraps or cell.continues)

    end = last + 1
    for line in lines[end : end + _MAX_WRAPPED_LINES]:
        if (
            line.stanza != row.stanza
            or not _is_fragment(line, columns)
            or not all(map(is_wrapped, line.cells))
        ):
            break
        end += 1
    return end


def _start_of_body(lines: Sequence[Line], floor: int, first: int, end: int, columns: Columns) -> int:
    """Take in the upper line of the first row's cells, and a group row above it."""
    row, start = lines[first], first
    if start > floor and first + 1 < end:
        above, below = lines[start - 1], lines[first + 1]
        straddles = all(_is_under(cell, below) and not _is_under(cell, row) for cell in above.cells)
        if straddles and above.stanza == row.stanza and not below.is_data and _is_fragment(above, columns):
            start -= 1
    if start - 1 > floor and _is_group_row(lines[start - 1], lines[first:end], columns):
        header = lines[_start_of_header(lines, floor, start - 1) : start - 1]
        start -= any(len(line.phrases) > 1 for line in header)
    return start


def _is_group_row(line: Line, body: Sequence[Line], columns: Columns) -> bool:
    phrase = line.phrases[0]
    if len(line.phrases) > 1 or line.is_statement or re.fullmatch(r"[(\[]\S*|[a-z]\S*|\)|\d", phrase.string):
        return False
    if len(columns.under(phrase)) > 1:
        words = [word.text.string for word in phrase.words]
        return len(set(words)) > 0.7 * len(words) and phrase.string.count("(") <= 1
    others = (other.phrases[0] for other in body if len(other.cells) == 1 and not other.values)
    # The last line of a tall header looks the same, so ask for another group row like it.
    return any(
        min(abs(other.centre - phrase.centre), abs(other.left - phrase.left)) <= JITTER for other in others
    ) and (_is_under(phrase, body[0]) or not columns.under(phrase))


def _start_of_header(lines: Sequence[Line], floor: int, body: int) -> int:
    start = body
    while start > max(floor, body - _MAX_HEADER_LINES):
        line = lines[start - 1]
        if (
            _interrupts(line)
            or len(line.phrases) >= MAX_COLUMNS
            or _NOT_A_HEADER.search(line.phrases[0].string)
        ):
            break
        if start < body and line.stanza != lines[start].stanza and not _bridges_gap(line, lines[start:body]):
            break
        start -= 1
    return start


def _bridges_gap(line: Line, below: Sequence[Line]) -> bool:
    """A header carries on above a vertical gap only with phrases that line up with those below."""
    columns = Columns()
    for number, other in enumerate(below):
        columns.add(other.phrases, number)
    aligned = sum(columns[columns.nearest(phrase)].misalignment(phrase) <= JITTER for phrase in line.phrases)
    needed = max(min(3, len(columns)), 0.6 * min(len(line.phrases), len(columns)))
    return len(line.phrases) > 1 and (len(columns) == 1 or aligned >= needed)
