"""Find tables among free lines, helped by the horizontal rules where there are any."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby
from statistics import median

from rfaudit._document import INSERTED, Table, Text
from rfaudit._read.pdf.geometry import Rule
from rfaudit._read.pdf.grids import SNAP
from rfaudit._read.pdf.lines import Line, text_of
from rfaudit._read.pdf.tables import FIGURE
from rfaudit._read.pdf.words import Word

_ROW_GAP = 1.25
"""White space between two lines, as a share of the font size, that cell padding may explain."""
_MAX_LINES_IN_ROW = 5


def join_ruled_rows(lines: list[Line], rules: list[Rule]) -> list[Line]:
    """Make one line of each row of figures that stands between two rules and has wrapped cells."""
    rules = sorted(rules)
    joined = []
    for index, run in groupby(lines, key=lambda line: bisect_left(rules, (line.baseline - line.size / 4,))):
        band = list(run)
        enclosed = 0 < index < len(rules) and _same_length(rules[index - 1], rules[index])
        row = _as_row(band) if enclosed and 1 < len(band) <= _MAX_LINES_IN_ROW else None
        joined += [row] if row else band
    return joined


def find_tables(lines: list[Line]) -> Iterator[Line | Table]:
    """Give the lines in order, with a table in place of those that form one."""
    tables: dict[int, Table] = {}
    for table in _aligned_tables(lines):
        for row in table.rows:
            for cell in row:
                tables.update(dict.fromkeys(cell.text.offsets, table))
    tables.pop(INSERTED, None)
    latest = None
    for line in lines:
        owner = tables.get(max(line.words[0].offsets)) if tables else None
        if owner is None:
            yield line
        elif owner is not latest:
            yield (latest := owner)


def _aligned_tables(lines: list[Line]) -> list[Table]:
    gapped = [line for line in lines if len(line.phrases()) > 1]
    if len(gapped) < 2 or not any(_count_values(line) for line in gapped):
        return []
    from rfaudit._read import aligned

    spaced: list[list[aligned.Word]] = []
    for above, line in zip([lines[0], *lines], lines, strict=False):
        if line.top - above.bottom > _ROW_GAP * line.size:
            spaced.append([])
        spaced.append([aligned.Word(word.text, word.left, word.right) for word in line.words])
    char_width = median((word.right - word.left) / len(word.string) for line in gapped for word in line.words)
    return [block for block in aligned.blocks_from_lines(spaced, char_width) if isinstance(block, Table)]


def _count_values(line: Line) -> int:
    return sum(bool(FIGURE.match(phrase[0].string)) for phrase in line.phrases()[1:])


def _same_length(upper: Rule, lower: Rule) -> bool:
    return abs(upper.start - lower.start) <= 2 * SNAP and abs(upper.end - lower.end) <= 2 * SNAP


def _as_row(band: list[Line]) -> Line | None:
    with_figures = [line for line in band if _count_values(line) > 1]
    if len(with_figures) != 1:
        return None
    (main,) = with_figures
    phrases = [Line(phrase, line.baseline, line.size) for line in band for phrase in line.phrases()]
    cells: list[list[Line]] = []
    for phrase in sorted(phrases, key=lambda each: each.left):
        if not cells or phrase.left > max(other.right for other in cells[-1]):
            cells.append([])
        cells[-1].append(phrase)
    for cell in cells:
        cell.sort(key=lambda phrase: phrase.baseline)
        side_by_side = len({phrase.baseline for phrase in cell}) < len(cell)
        under_header = any(FIGURE.fullmatch(p.string) and p.baseline == main.baseline for p in cell[1:])
        if side_by_side or under_header:
            return None
    return Line([_as_word(text_of(cell), cell, main) for cell in cells], main.baseline, main.size)


def _as_word(text: Text, cell: list[Line], row: Line) -> Word:
    left, right = min(line.left for line in cell), max(line.right for line in cell)
    return Word(text.string, text.offsets, left, right, row.baseline, row.size, cell[0].top, cell[-1].bottom)
