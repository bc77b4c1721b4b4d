"""Run the pages together as paragraphs and tables."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from rfaudit._document import Block, Paragraph, Text
from rfaudit._read.pdf.borderless import find_tables
from rfaudit._read.pdf.continuation import LongTable
from rfaudit._read.pdf.layout import PageLayout
from rfaudit._read.pdf.lines import Line, text_of
from rfaudit._read.pdf.tables import to_table

# White space between two lines, as shares of the font size.
_LINE_GAP = 0.52
_WRAPPED_LINE_GAP = 1.3

_HEADING_SIZE = 1.14
_MAX_HEADING_LENGTH = 90
_MAX_HEADING_LINES = 3
_NUMBERED_CAPITALS = re.compile(r"\d\d?(\.\d\d?)*\.? [A-Z][A-Z ]{4,}")
_MIN_WRAPPED_WORDS = 7
_OWN_LINE = re.compile(
    r"""
      (?: \S+\ ){1,4} = | [A-Z] [^:.]{0,40} :   # a definition, or a label
    | \(? (?: \d\d? | [a-z] ) [.)] \  | [-•*·] | \d\d? (?:\.\d\d?)+ \ [A-Z][a-z]  # an item of a list
    | [A-Z][a-z]+ \                              # a sentence after one that lacks its full stop
    """,
    re.VERBOSE,
)


class _FlowLine(NamedTuple):
    line: Line
    gap: float | None
    """The white space above, as a share of the font size. None at the top of a page."""
    wraps: bool
    """The line above was too full to take this line's first word."""


def to_blocks(pages: list[PageLayout]) -> tuple[Block, ...]:
    body_size = _body_size(pages)
    blocks: list[Block] = []
    for part in _parts(pages):
        if isinstance(part, LongTable):
            blocks.append(to_table(part.rows, part.merges_known))
        else:
            blocks += _free_blocks(part, body_size)
    return tuple(blocks)


def _parts(pages: list[PageLayout]) -> list[LongTable | list[_FlowLine]]:
    """Give the ruled tables and the stretches of lines between them, each carried over page breaks."""
    parts: list[LongTable | list[_FlowLine]] = []
    previous_number = None
    for page in pages:
        carried = parts[-1] if parts and previous_number == page.number - 1 else None
        for _, run in groupby(page.items, key=lambda item: isinstance(item, Line) or item):
            items = list(run)
            if isinstance(items[0], Line):
                lines = list(_measured([item for item in items if isinstance(item, Line)], page))
                if isinstance(carried, list):
                    carried += lines
                else:
                    parts.append(lines)
            elif not (isinstance(carried, LongTable) and carried.continue_with(items[0])):
                parts.append(LongTable.starting_with(items[0]))
            carried = None
        parts += [list(_measured(aside, page)) for aside in page.asides if aside]
        previous_number = page.number
    return parts


def _measured(lines: list[Line], page: PageLayout) -> Iterator[_FlowLine]:
    # The margins are taken to be equal, unless some line shows the right one to be narrower.
    margin = max(
        page.box[2] - (min(line.left for line in lines) - page.box[0]), *(line.right for line in lines)
    )
    yield _FlowLine(lines[0], None, False)
    for above, line in pairwise(lines):
        gap = (line.top - above.bottom) / min(line.size, above.size)
        yield _FlowLine(line, gap, above.right + line.words[0].right - line.left + 2 * line.size > margin)


def _free_blocks(lines: list[_FlowLine], body_size: float) -> Iterator[Block]:
    entries = {entry.line: entry for entry in lines}
    pending: list[_FlowLine] = []
    for found in find_tables(list(entries)):
        if isinstance(found, Line):
            pending.append(entries[found])
        else:
            yield from _paragraphs(pending, body_size)
            yield found
            pending = []
    yield from _paragraphs(pending, body_size)


def _paragraphs(lines: list[_FlowLine], body_size: float) -> Iterator[Paragraph]:
    groups: list[list[_FlowLine]] = []
    for entry in lines:
        if groups and _continues(groups[-1][-1].line, entry, body_size):
            groups[-1].append(entry)
        else:
            groups.append([entry])
    for entries in groups:
        group = [entry.line for entry in entries]
        short = len(group) <= _MAX_HEADING_LINES and all(
            len(ln.string) <= _MAX_HEADING_LENGTH for ln in group
        )
        yield Paragraph(_running_text(entries), short and all(_stands_out(line, body_size) for line in group))


def _running_text(entries: list[_FlowLine]) -> Text:
    """Keep the line breaks that the author typed. One that the margin made is a space, as it is in Word."""
    parts = [text_of([entries[0].line])]
    for above, entry in pairwise(entries):
        parts += [Text.inserted(" " if _is_wrapped(above.line, entry) else "\n"), text_of([entry.line])]
    return Text.join("", parts)


def _is_wrapped(above: Line, entry: _FlowLine) -> bool:
    line = entry.line
    if not entry.wraps or len(line.phrases()) > 1 or len(above.phrases()[-1]) < _MIN_WRAPPED_WORDS:
        return False
    return above.string[-1] not in ".:;-" and not _OWN_LINE.match(line.string)


def _continues(above: Line, entry: _FlowLine, body_size: float) -> bool:
    ending, start = above.words[-1].string[-1], entry.line.words[0].string[0]
    if entry.gap is None:
        return ending == "=" or start == "=" or (ending not in ".:" and start.islower())
    in_mid_sentence = entry.wraps and ending not in ".:"
    if _stands_out(above, body_size) != _stands_out(entry.line, body_size) and not in_mid_sentence:
        return False
    return entry.gap <= (_WRAPPED_LINE_GAP if in_mid_sentence or start == "=" else _LINE_GAP)


def _stands_out(line: Line, body_size: float) -> bool:
    emphatic = line.size > _HEADING_SIZE * body_size or all(
        word.bold for word in line.words[-3:] + line.words[1:2]
    )
    emphatic = emphatic or bool(_NUMBERED_CAPITALS.fullmatch(line.string))
    return emphatic and "=" not in line.string and not _is_labelled_value(line)


def _is_labelled_value(line: Line) -> bool:
    first, *others = line.phrases()
    return bool(others) and (first[-1].string[-1] == ":" or others[0][0].string[0] == ":")


def _body_size(pages: list[PageLayout]) -> float:
    words: Counter[float] = Counter()
    for page in pages:
        for item in page.items:
            if isinstance(item, Line):
                words[round(item.size, 1)] += len(item.words)
    return max(words, key=words.__getitem__, default=0.0)
