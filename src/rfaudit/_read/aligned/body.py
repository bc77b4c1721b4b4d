"""Turn a table's lines into rows: join wrapped cells, and spread those centred between rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from rfaudit._document import Cell, Text
from rfaudit._read.aligned.columns import Columns
from rfaudit._read.aligned.lines import Line, Phrase

_Slots = dict[int, Text]
"""What one line holds, by column."""


@dataclass(slots=True)
class _Section:
    """The rows between two group rows. `between[i]` are the part-lines just above row i."""

    title: Text | None = None
    rows: list[_Slots] = field(default_factory=list)
    between: list[list[_Slots]] = field(default_factory=lambda: [[]])


class _Entry(NamedTuple):
    """A cell's text and its height in rows: 1.5 is midway between rows 1 and 2."""

    text: Text
    height: float


def body_rows(body: Sequence[Line], columns: Columns, *, whole: bool) -> list[tuple[Cell, ...]]:
    """Only in a `whole` table does a cell's height tell which rows share it."""
    rows: list[tuple[Cell, ...]] = []
    for section in _sections(body, columns):
        if section.title is not None:
            rows.append((Cell(section.title),) * len(columns))
        rows += zip(*(_column(section, index, whole) for index in range(len(columns))), strict=True)
    return rows


def _slots(line: Line, columns: Columns) -> _Slots:
    parts: dict[int, list[Text]] = {}
    for cell in line.cells:
        shares = columns.share_out(cell) if len(columns.under(cell)) > 1 else []
        if not shares or any(part.continues and not part.is_bare_value for _, part in shares[1:]):
            shares = [(columns.nearest(cell), cell)]
        for index, part in shares:
            parts.setdefault(index, []).append(part.text)
    return {index: Text.join(" ", texts) for index, texts in parts.items()}


def _sections(body: Sequence[Line], columns: Columns) -> list[_Section]:
    slots = [_slots(line, columns) for line in body]
    is_row = [
        not _is_part_line(body, slots, index) if line.is_data else _is_worded_row(body, slots, index)
        for index, line in enumerate(body)
    ]
    sections = [_Section()]
    grouped = False
    for index, line in enumerate(body):
        section = sections[-1]
        if is_row[index]:
            section.rows.append(slots[index])
            section.between.append([])
            continue
        around = [i for i in (index - 1, index + 1) if 0 <= i < len(body) and is_row[i]]
        if index + 1 < len(body) and _is_group_row(
            line, [body[i] for i in around], columns, grouped or not index
        ):
            sections.append(_Section(line.text))
            grouped = True
        else:
            section.between[-1].append(slots[index])
    for section in sections:
        if not section.rows:
            section.rows, section.between = (
                section.between[0],
                [[] for _ in range(len(section.between[0]) + 1)],
            )
    return sections


def _is_part_line(body: Sequence[Line], slots: Sequence[_Slots], index: int) -> bool:
    """Figures that fill only what a fuller row beside them leaves empty, or gloss it in brackets."""
    own = slots[index]
    bracketed = all(text.string.startswith("(") for text in own.values())

    def beside(line: int) -> list[int]:
        return [i for i in (line - 1, line + 1) if 0 <= i < len(body)]

    def fullness(line: int) -> tuple[int, int, int]:
        """Of two lines that are equally full, the row has part-lines on both sides, or else is the upper."""
        return len(slots[line]), sum(slots[line].keys().isdisjoint(slots[i]) for i in beside(line)), -line

    return any(
        body[i].is_data and (bracketed or own.keys().isdisjoint(slots[i])) and fullness(i) > fullness(index)
        for i in beside(index)
    )


def _is_worded_row(body: Sequence[Line], slots: Sequence[_Slots], index: int) -> bool:
    """A label and words of its own, between lines that have labels too."""
    own, cells = slots[index], body[index].cells
    if (
        not index
        or 0 not in own
        or len(own) < 2
        or cells[0].continues
        or all(c.string[0] == "(" for c in cells[1:])
    ):
        return False
    return all(0 in slots[i] for i in (index - 1, index + 1) if i < len(body))


def _is_group_row(line: Line, rows: Sequence[Line], columns: Columns, expected: bool) -> bool:
    """A lone phrase is a group row unless it can be a line of a cell beside it."""
    phrase = line.phrases[0]
    if len(line.phrases) > 1 or phrase.is_bare_value:
        return False
    if len(columns.under(phrase)) > 1:
        return True
    if phrase.continues:
        return False
    nearest = columns.nearest(phrase)
    if columns[nearest].distance(phrase) > 1:
        return True
    beside = [_cell_in(row, nearest, columns) for row in rows]
    if not beside or None in beside:
        return False
    # A bracketed unit ends a label, so nothing wraps after it.
    set_apart = rows[0].stanza != line.stanza or (beside[0] is not None and beside[0].string.endswith(")"))
    return (
        expected or set_apart or (not phrase.is_value and all(cell and cell.is_bare_value for cell in beside))
    )


def _cell_in(line: Line, column: int, columns: Columns) -> Phrase | None:
    return next((cell for cell in line.cells if column in columns.under(cell)), None)


def _column(section: _Section, column: int, whole: bool) -> list[Cell]:
    count = len(section.rows)
    entries = _entries(section, column)
    cells = [Cell(Text()) for _ in range(count)]
    spans = _centred_spans(entries, count) if whole else None
    for entry, span in zip(entries, spans or _own_rows(entries), strict=True):
        cells[span.start : span.stop] = [Cell(entry.text)] * len(span)
    return cells


def _entries(section: _Section, column: int) -> list[_Entry]:
    """Join the lines of each wrapped cell. What is left between two empty slots floats."""
    own = [row.get(column) for row in section.rows]
    loose = [[line[column] for line in lines if column in line] for lines in section.between]
    entries: list[_Entry] = []
    for index, text in enumerate(own):
        above, below = loose[index], loose[index + 1]
        last = index + 1 == len(own)
        next_is_empty = not last and own[index + 1] is None
        if last:
            taken = len(below)
        elif above:
            taken = min(len(above), len(below))
        elif text is not None:
            taken = max(len(below) - len(loose[index + 2]), 0) if next_is_empty else len(below)
        else:
            taken = 0 if next_is_empty or loose[index + 2] else len(below)
        parts = [*above, *([] if text is None else [text]), *below[:taken]]
        del below[:taken]
        if parts:
            floats = (
                text is None and not taken and index > 0 and not (entries and entries[-1].height == index - 1)
            )
            entries.append(_Entry(Text.join("\n", parts), index - 0.5 if floats else index))
    return entries


def _own_rows(entries: Sequence[_Entry]) -> list[range]:
    return [range(int(entry.height), int(entry.height + 0.5) + 1) for entry in entries]


def _centred_spans(entries: Sequence[_Entry], count: int) -> list[range] | None:
    """Divide the rows so that each entry is at the middle of its share, if that can be done."""
    heights = [entry.height for entry in entries]
    if not entries or len(entries) == count or _are_top_aligned(heights, count):
        return None
    # A cell over an even number of rows may be printed on either middle row.
    slack = (0, 1, -1) if heights[0] > 0 else (0,)
    steps: list[dict[int, tuple[int, int]]] = [
        {0: (0, 0)}
    ]  # next free row: (misfit so far, this span's start)
    for height, following in pairwise([*heights, count]):
        step: dict[int, tuple[int, int]] = {}
        for start, (misfit, _) in steps[-1].items():
            for extra in slack if start < height == int(height) else (0,):
                stop = int(2 * height) - start + extra + 1
                if start <= height <= stop - 1 and stop <= following:
                    option = (misfit + abs(extra), start)
                    step[stop] = min(step.get(stop, option), option)
        steps.append(step)
    if count not in steps[-1]:
        return None
    stops = [count]
    for step in reversed(steps[1:]):
        stops.append(step[stops[-1]][1])
    return [range(start, stop) for start, stop in pairwise(reversed(stops))]


def _are_top_aligned(heights: Sequence[float], count: int) -> bool:
    return heights[0] == 0 and len({below - above for above, below in pairwise([*heights, count])}) == 1
