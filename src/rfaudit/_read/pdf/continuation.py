"""Join the parts of a ruled table that a page break divides."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

from rfaudit._read.pdf.grids import SNAP
from rfaudit._read.pdf.lines import FIGURE
from rfaudit._read.pdf.tables import Grid, Slot, slots_of

_MIN_SHARED_BORDERS = 0.75


@dataclass(slots=True)
class LongTable:
    columns: list[float]
    """Measured from the table's left side, because facing pages may have different margins."""
    rows: list[list[Slot]]
    merges_known: bool

    @classmethod
    def starting_with(cls, grid: Grid) -> "LongTable":
        rows = [row for row in grid.rows if any(slot.lines for slot in row)]
        return cls([x - grid.columns[0] for x in grid.columns], rows, grid.merges_known)

    def continue_with(self, grid: Grid) -> bool:
        """Append the first table of the next page, if it is more of this one."""
        part = LongTable.starting_with(grid)
        if not grid.columns_ruled and len(part.columns) == len(self.columns):
            # Unruled borders move with the width of the text on each page.
            part.columns[:-1] = self.columns[:-1]
        columns = _common_columns(self.columns, part.columns)
        if columns is None:
            return False
        repeated = _repeated_header(self.rows, part.rows)
        if not repeated and _starts_afresh(self.rows, part.rows):
            return False
        if len(columns) != len(self.columns):
            self.rows, self.columns = self._rows_over(columns), columns
        rows = part._rows_over(columns)[repeated:]
        if rows:
            self.rows += _mend_break(self.rows, rows)
        self.merges_known &= part.merges_known
        return True

    def _rows_over(self, columns: list[float]) -> list[list[Slot]]:
        last = len(self.columns) - 1
        picks = [bisect_right(self.columns, (a + b) / 2, 1, last) - 1 for a, b in pairwise(columns)]
        return [[row[pick] for pick in picks] for row in self.rows]


def _common_columns(first: list[float], second: list[float]) -> list[float] | None:
    fewer, more = sorted((second, first), key=len)
    matched = all(any(abs(x - other) <= SNAP for other in more) for x in fewer)
    same_width = abs(first[-1] - second[-1]) <= SNAP
    return more if matched and same_width and len(fewer) >= _MIN_SHARED_BORDERS * len(more) else None


def _strings(row: list[Slot]) -> list[str]:
    return ["".join(slot.string.split()) for slot in dict.fromkeys(row) if slot.lines]


def _has_figure(row: list[Slot]) -> bool:
    return any(FIGURE.fullmatch(string) for string in _strings(row))


def _repeated_header(rows: list[list[Slot]], following: list[list[Slot]]) -> int:
    """Count the rows that repeat the table's first ones. A row of results is never taken for one."""
    count = 0
    for row, again in zip(rows, following, strict=False):
        part_of_header = count > 0 and any(a is b for a, b in zip(again, following[count - 1], strict=True))
        if _strings(row) != _strings(again) or (_has_figure(row) and not part_of_header):
            break
        count += 1
    return count


def _starts_afresh(rows: list[list[Slot]], following: list[list[Slot]]) -> bool:
    """A full row of words over columns of figures is the header of another table of the same shape."""
    first = next((row for row in following if len(set(row)) > 1), following[0])
    wordy = sum(string[0].isalpha() and len(string) > 3 for string in _strings(first))
    return (
        any(_has_figure(row) for row in rows[-3:])
        and not _has_figure(first)
        and wordy > max(2, len(set(first)) / 2)
    )


def _mend_break(rows: list[list[Slot]], following: list[list[Slot]]) -> list[list[Slot]]:
    """Reunite the cells that the break cut in two, and give the rows that follow."""
    last, first = rows[-1], following[0]
    pairs = list(dict.fromkeys(zip(last, first, strict=True)))
    split_row = len(pairs) == len(set(last)) == len(set(first)) and _is_split_row(pairs)
    tall = _merged_across(rows[-2:]) | _merged_across(following[:2])
    renamed = {}
    for upper, lower in pairs:
        same_span = last.count(upper) == first.count(lower)
        is_cut = not lower.lines and (upper in tall or lower in tall)
        if not is_cut and bool(upper.lines) != bool(lower.lines):
            # The text of a merged cell is printed once, on either page.
            is_cut = _is_column_of_groups(rows, following, last.index(upper))
        if split_row or (same_span and is_cut):
            upper.lines += lower.lines
            renamed[lower] = upper
    return [[renamed.get(slot, slot) for slot in row] for row in following[split_row:]]


def _is_column_of_groups(rows: list[list[Slot]], following: list[list[Slot]], column: int) -> bool:
    """Away from the break, a column has no empty cell, and some that are merged over rows of figures."""
    ends = (rows[-1][column], following[0][column])
    if not all(row[column].lines or row[column] in ends for row in (*rows[1:], *following)):
        return False
    body = [row[column] for row in (*rows, *following) if _has_figure(row)]
    return len(set(body)) < len(body)


def _is_split_row(pairs: list[tuple[Slot, Slot]]) -> bool:
    """The rest of a row leaves its short cells empty, and carries on only those that hold words."""
    if not any(upper.lines and not lower.lines for upper, lower in pairs):
        return False
    carried = [(upper, lower) for upper, lower in pairs if lower.lines]
    if all(lower.string[0] == "(" or lower.string[0].islower() for _, lower in carried):
        return all(upper.lines for upper, _ in carried)
    return all(len(upper.lines) > 1 and not FIGURE.fullmatch(lower.string) for upper, lower in carried)


def _merged_across(rows: list[list[Slot]]) -> set[Slot]:
    return set(slots_of(rows[:1])) & set(slots_of(rows[1:]))
