"""Divide the rows of a table whose columns are ruled but whose rows are not."""

from bisect import bisect_right
from itertools import pairwise

from rfaudit._read.pdf.lines import FIGURE, Line
from rfaudit._read.pdf.tables import Grid, Slot

_SAME_LEVEL = 2.0
_MIN_STACKED_COLUMNS = 4


def divide_rows(grid: Grid) -> None:
    rows: list[list[Slot]] = []
    levels = [grid.top]
    for index, row in enumerate(grid.rows):
        beside = grid.rows[max(index - 1, 0) : index] + grid.rows[index + 1 : index + 2]
        shared = {slot for other in beside for slot in other}
        own = [slot for slot in dict.fromkeys(row) if slot.lines and slot not in shared]
        cuts, headed = _cuts(own)
        parts = {slot: _divide(slot, cuts, headed) for slot in own} if cuts else {}
        rows += [[parts[slot][i] if slot in parts else slot for slot in row] for i in range(len(cuts) + 1)]
        levels += [*cuts, grid.levels[index + 1]]
        grid.merges_known &= all(part.lines for divided in parts.values() for part in divided)
    grid.rows, grid.levels = rows, levels


def _cuts(slots: list[Slot]) -> tuple[list[float], bool]:
    """Give the heights at which to cut a row, and whether its first part is a header."""
    stacks = [stack for slot in slots if len(slot.lines) > 1 and (stack := _stacked_figures(slot))]
    if _is_all_stacked(slots):
        stacks = [slot.lines for slot in slots]
    tallest = max(stacks, key=len, default=[])
    level = [stack for stack in stacks if all(_level_with(line, tallest) for line in stack)]
    # Two cells that each give a quantity in two units are still one row.
    if len(level) < (2 if len(tallest) > 2 else max(2, min(3, len(slots) / 2))):
        return [], False
    cuts = [(above.baseline + below.baseline - below.size / 2) / 2 for above, below in pairwise(tallest)]
    owner = next(slot for slot in slots if tallest[0] in slot.lines)
    headed = owner.lines[0] is not tallest[0]
    return ([tallest[0].top, *cuts] if headed else cuts), headed


def _is_all_stacked(slots: list[Slot]) -> bool:
    """Every cell has as many lines as the next, each a range, a formula or a dash if not a figure."""
    return (
        len(slots) >= _MIN_STACKED_COLUMNS
        and len({len(slot.lines) for slot in slots}) == 1 < len(slots[0].lines)
        and all(line.string[0] in "0123456789-" for slot in slots for line in slot.lines)
    )


def _stacked_figures(slot: Slot) -> list[Line]:
    figures = [line for line in slot.lines if FIGURE.fullmatch(line.string)]
    if len(figures) == 2 and "." in figures[0].string and figures[1].string.isdigit():
        return []  # one long number, wrapped
    return figures if len(figures) > 1 else []


def _level_with(line: Line, others: list[Line]) -> bool:
    return any(abs(line.baseline - other.baseline) < _SAME_LEVEL for other in others)


def _divide(slot: Slot, cuts: list[float], headed: bool) -> list[Slot]:
    parts = [Slot() for _ in range(len(cuts) + 1)]
    for line in slot.lines:
        parts[bisect_right(cuts, line.baseline - line.size / 4)].lines.append(line)
    header, body = parts[:headed], parts[headed:]
    lines = [line for part in body for line in part.lines]
    one_entry = all(below.top - above.bottom < below.size / 2 for above, below in pairwise(lines))
    figures = sum(bool(FIGURE.fullmatch(line.string)) for line in lines)
    if one_entry and figures < 2 and len(lines) < len(body):
        return header + [Slot(lines=lines)] * len(body)
    return parts
