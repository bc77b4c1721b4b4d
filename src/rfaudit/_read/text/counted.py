"""Recover a table whose columns were lost: its cells are parted by single spaces, or have a line each.

The only evidence is a count. Every heading of a figure must end in its unit, and every row must have
just as many figures. Anything less regular is left as it is.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rfaudit._document import Block, Cell, Paragraph, Table, Text

_FIGURE = r"""
    (?: [-+<>≤≥]? (?: \d+ (?:[.,]\d+)? | \.\d+ ) (?: [eE][-+]?\d+ | \ ?±\ ?[\d.,]+ )? %?
        (?: \ ? \( [-+]?\d [^()]{0,12} \) )?
      | -{1,3} | N/A | (?i: pass | fail | complies | yes | no ) )
"""
_VALUE = re.compile(rf"(?<!\S) {_FIGURE} (?!\S)", re.VERBOSE)
_UNIT = r"[(\[] \s* (?:[A-Za-zμ%/.]|\s|\^?2){1,14}? \s* [)\]]"
_HEADING = re.compile(rf"\s* ( [^\s(\[] .{{0,80}}? {_UNIT} (?!\s*{_UNIT}) )", re.VERBOSE | re.DOTALL)
_LABEL_HEADING = re.compile(
    rf"""
    \s* ( (?:(?:test|operating|operation)\s)?
          (?: mode | technology | modulation | band (?! \s* edge )
            | (?: antenna(?:\stype)? | radio | transmitter ) (?! \s* (?: gain | power | port | output ) )
          ) \b
          (?: \s* {_UNIT} )? )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_PLAIN_HEADING = re.compile(r"\s*(channel|limit|ratio|result|verdict|conclusion)\b", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"(?i)\b(?:band|ch|channel|ant|antenna|chain|port|mode|radio)\.? ?$")
_NOT_A_CELL = re.compile(r"(?i)[=:]|[a-z]{4}\.$|^(?:table|figure|page|notes?)\b")
_MAX_HEADER_LINES = 30
_MAX_HEADER_LENGTH = 400
_MAX_LABEL_LENGTH = 40
_MAX_LABELS = 4
_FEWEST_FIGURES = 3
_FEWEST_BARE_ROWS = 3
_USUAL_SHARE = 0.8


class _Line(NamedTuple):
    text: Text
    paragraph: int
    label: Text
    values: list[Text]
    """The figures that end the line. The label is what stands before them."""


class _Header(NamedTuple):
    labels: list[Text]
    figures: list[Text]


class _Row(NamedTuple):
    labels: list[Text]
    values: list[Text]
    end: int
    """The index of the line after it."""


def with_counted_tables(blocks: Sequence[Block]) -> Iterator[Block]:
    for is_prose, run in groupby(
        blocks, key=lambda block: isinstance(block, Paragraph) and not block.heading
    ):
        if not is_prose:
            yield from run
            continue
        texts = [block.text for block in run if isinstance(block, Paragraph)]
        yield from _blocks(
            [_line(line, number) for number, text in enumerate(texts) for line in text.split("\n")]
        )


def _line(text: Text, paragraph: int) -> _Line:
    values: list[Text] = []
    end = len(text)
    for match in reversed(list(_VALUE.finditer(text.string))):
        before = text.string[max(match.start() - _MAX_LABEL_LENGTH, 0) : match.start()]
        if text.string[match.end() : end].strip() or (match[0].isdigit() and _NUMBERED_NAME.search(before)):
            break
        values.append(text[match.start() : match.end()])
        end = match.start()
    return _Line(text, paragraph, text[:end].strip(), values[::-1])


def _blocks(lines: list[_Line]) -> Iterator[Block]:
    done = index = 0
    while index < len(lines):
        if lines[index].values and (found := _table_at(lines, index, done)):
            start, index, table = found
            yield from _paragraphs(lines[done:start])
            yield table
            done = index
        else:
            index += 1
    yield from _paragraphs(lines[done:])


def _paragraphs(lines: list[_Line]) -> Iterator[Paragraph]:
    for _, run in groupby(lines, key=lambda line: line.paragraph):
        yield Paragraph(Text.join("\n", (line.text for line in run)))


def _table_at(lines: list[_Line], first: int, floor: int) -> tuple[int, int, Table] | None:
    """Give the table whose first figure is on a line, with the lines on which it starts and ends."""
    for body in range(first, max(first - _MAX_LABELS, floor), -1):
        last = lines[body - 1].text.string
        if last.endswith((")", "]")) or _PLAIN_HEADING.fullmatch(last.rpartition(" ")[2]):
            for start, header in _headers(lines, body, floor):
                if rows := _labelled_rows(lines, body, header) or _bare_rows(lines, body, header):
                    return start, rows[-1].end, _table(header, rows)
        if not _is_label(lines[body - 1]):
            break
    return None


def _headers(lines: list[_Line], body: int, floor: int) -> Iterator[tuple[int, _Header]]:
    """Give the readings of the lines above a body as a whole header, with the line on which each starts."""
    top, length = body, 0
    while top > max(floor, body - _MAX_HEADER_LINES) and length < _MAX_HEADER_LENGTH:
        line = lines[top - 1]
        # A heading holds a bare number only as in `S @`, `20`, `cm`.
        is_figure = not line.label and not lines[top - 2].text.string.endswith("@")
        is_prose = top < body and len(line.text) > _MAX_LABEL_LENGTH and not line.text.string.endswith(")")
        if _NOT_A_CELL.search(line.text.string) or is_figure or is_prose:
            break
        top, length = top - 1, length + len(line.text)
    # Titles may stand above it, but no heading may be left out.
    for start in range(top, body):
        text = Text.join("\n", (line.text for line in lines[start:body]))
        labels, rest = _take(_LABEL_HEADING, text)
        if labels or not any(_LABEL_HEADING.match(line.text.string) for line in lines[start:body]):
            yield from ((start, _Header(labels, figures)) for figures in _figure_headings(rest))
            return


def _figure_headings(text: Text) -> Iterator[list[Text]]:
    """`Channel Frequency (MHz)` is one heading or two, which the count decides."""
    plain, after_plain = _take(_PLAIN_HEADING, text)
    for leading, rest in [([], text), *([(plain, after_plain)] if plain else [])]:
        with_units, rest = _take(_HEADING, rest)
        trailing, rest = _take(_PLAIN_HEADING, rest)
        if len(with_units) >= _FEWEST_FIGURES and not rest.strip():
            yield [*leading, *with_units, *trailing]


def _take(pattern: re.Pattern[str], text: Text) -> tuple[list[Text], Text]:
    taken, at = [], 0
    while match := pattern.match(text.string, at):
        taken.append(text[match.start(1) : match.end(1)])
        at = match.end()
    return taken, text[at:]


def _is_label(line: _Line) -> bool:
    return len(line.label) <= _MAX_LABEL_LENGTH and not _NOT_A_CELL.search(line.label.string)


def _labelled_rows(lines: list[_Line], index: int, header: _Header) -> list[_Row]:
    """Each row's labels show where the figures of the row before it end."""
    rows: list[_Row] = []
    # A band may be a bare number, as in `5.8`, `Sector`, and then the figures.
    has_numbered_groups = len(header.labels) > 1 and not lines[index].label
    while header.labels and (row := _labelled_row(lines, index, len(header.figures))):
        following = lines[row.end : row.end + 2]
        if following and not following[0].label:
            opens_group = len(following) > 1 and len(following[0].values) == 1 and following[1].label
            if not (has_numbered_groups and opens_group):
                return []
        rows.append(row)
        index = row.end
    is_one_line = len(rows) == 1 and len(lines[index - 1].values) == len(header.figures)
    return rows if len(rows) > 1 or is_one_line else []


def _labelled_row(lines: list[_Line], index: int, count: int) -> _Row | None:
    labels: list[Text] = []
    values: list[Text] = []
    for at in range(index, len(lines)):
        line = lines[at]
        if not _is_label(line) or len(labels) > _MAX_LABELS or (line.label and values):
            return None
        if not (line.label or labels):
            labels.append(line.text)
            continue
        if not line.label and len(labels) == 1 and not lines[index].label:
            return None
        labels += [line.label] if line.label else []
        values += line.values
        if len(values) >= count:
            return _Row(labels, values, at + 1) if len(values) == count else None
    return None


def _bare_rows(lines: list[_Line], index: int, header: _Header) -> list[_Row]:
    """With no labels, rows show by their lines, or by each column keeping its own number of decimals."""
    count = len(header.figures)
    end = next((at for at in range(index, len(lines)) if lines[at].label), len(lines))
    body = lines[index:end]
    if header.labels or not body:
        return []
    if all(len(line.values) == count for line in body):
        return [_Row([], line.values, at) for at, line in enumerate(body, index + 1)]
    if any(len(line.values) != 1 for line in body) or len(body) % count > 1:
        return []
    rows = [
        _Row([], [line.text for line in body[at : at + count]], index + at + count)
        for at in range(0, len(body) - count + 1, count)
    ]
    usual = [Counter(_decimals(row.values[at]) for row in rows).most_common(1) for at in range(count)]
    if len(rows) < _FEWEST_BARE_ROWS or any(times < _USUAL_SHARE * len(rows) for ((_, times),) in usual):
        return []
    return rows if len({decimals for ((decimals, _),) in usual}) > 1 else []


def _decimals(value: Text) -> int:
    return len(value.string.replace(",", ".").partition(".")[2])


def _table(header: _Header, rows: list[_Row]) -> Table:
    """The last label is the row's own. Any before it name a group that the rows below share."""
    width = len(header.labels)
    grid = [[*header.labels, *header.figures]]
    for labels, values, _ in rows:
        if len(labels) > 1 and labels[-2].string.endswith(","):
            labels = [Text.join("\n", labels)]
        own = labels[max(len(labels) - width + 1, 0) :] if width else []
        first = [Text.join("\n", labels[: len(labels) - len(own)])] if width else []
        grid.append([*first, *[Text()] * (width - len(own) - len(first)), *own, *values])
    return Table(tuple(tuple(map(Cell, row)) for row in grid), merges_known=False, columns_guessed=True)
