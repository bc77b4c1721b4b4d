"""Set the words above a table's figures over their columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rfaudit._document import Cell, Text
from rfaudit._read.aligned.columns import JITTER, Column, Columns
from rfaudit._read.aligned.lines import Line, Phrase, Word

_MAX_WORDS_IN_HEADER = 12
_SHORTEST_LONE_HEADER = 6


@dataclass(slots=True)
class _Piece:
    """One line of a header cell."""

    phrase: Phrase
    line: int
    span: range


def header_rows(header: Sequence[Line], columns: Columns) -> list[tuple[Cell, ...]]:
    """One row, or more where a header spans several columns."""
    pieces: list[_Piece] = []
    tops: dict[int, _Piece] = {}
    headed = {i for line in header for p in line.phrases for i in columns.under(p) or [columns.nearest(p)]}
    unheaded = set(range(1, len(columns))) - headed
    for number in range(len(header) - 1, -1, -1):
        placed = [
            piece for phrase in header[number].phrases for piece in _place(phrase, number, columns, tops)
        ]
        taken = {index for piece in placed for index in piece.span}
        for piece in placed:
            piece.span = _stretched(piece, columns, (unheaded - taken - tops.keys()).__contains__)
            piece.span = _centred_span(piece, columns, tops, taken)
            taken.update(piece.span)
        for piece in placed:
            if len(piece.span) == 1:
                columns.widen(piece.span.start, piece.phrase)
            tops.update(dict.fromkeys(piece.span, piece))
        pieces[:0] = placed
    return _stack(pieces, len(columns))


def _place(phrase: Phrase, line: int, columns: Columns, tops: dict[int, _Piece]) -> list[_Piece]:
    under = columns.under(phrase)
    if len(under) < 2:
        return [_Piece(phrase, line, _span_of_short(phrase, columns, tops))]
    shares = _best_shares(phrase, under, columns)
    if shares and _are_neighbours(shares, columns, tops):
        return [_Piece(part, line, range(index, index + 1)) for index, part in shares]
    nearest = columns.nearest(phrase)
    middle = (columns[under[0]].left + columns[under[-1]].right) / 2
    if len(under) == 2 and columns[nearest].misalignment(phrase) + JITTER / 2 < abs(phrase.centre - middle):
        under = range(nearest, nearest + 1)
    return [_Piece(phrase, line, under)]


def _span_of_short(phrase: Phrase, columns: Columns, tops: dict[int, _Piece]) -> range:
    """A phrase that overlaps one column or none heads the nearest, or the two it is centred between."""
    nearest = columns.nearest(phrase)
    other = nearest + (1 if phrase.centre > columns[nearest].centre else -1)
    if nearest in tops and other in tops and tops[nearest].line == tops[other].line:
        between = abs(phrase.centre - (columns[nearest].centre + columns[other].centre) / 2)
        if (
            between + 1 < abs(phrase.centre - columns[nearest].centre)
            and columns[nearest].misalignment(phrase) > 1
        ):
            return range(min(nearest, other), max(nearest, other) + 1)
    return range(nearest, nearest + 1)


def _best_shares(phrase: Phrase, under: range, columns: Columns) -> list[tuple[int, Phrase]]:
    """Cut a phrase into one part for each column, each as well aligned as can be."""
    shares = []
    words = phrase.words
    for index in under[:-1]:
        cuts = range(1, min(len(words) - (under[-1] - index), _MAX_WORDS_IN_HEADER) + 1)
        if not cuts:
            return []
        costs = [_cost_of_cut(words, cut, columns[index], columns[index + 1]) for cut in cuts]
        cut = cuts[costs.index(min(costs))]
        shares.append((index, Phrase(words[:cut])))
        words = words[cut:]
    return [*shares, (under[-1], Phrase(words))]


def _cost_of_cut(words: tuple[Word, ...], cut: int, column: Column, following: Column) -> float:
    part, after = Phrase(words[:cut]), Phrase(words[cut : cut + 1])
    overhang = max(part.right - following.left, column.right - after.left, 0)
    cost = column.misalignment(part) + abs(part.centre - column.centre) + 2 * overhang
    if after.continues and not part.continues:
        cost += JITTER
    # Neighbours often begin alike or end alike: `Gain (dBi) Gain (linear)`, `Peak Power Mean Power`.
    if after.string == words[0].text.string or words[cut - 1].text.string == words[-1].text.string:
        cost -= 4 * JITTER
    return cost


def _are_neighbours(shares: Sequence[tuple[int, Phrase]], columns: Columns, tops: dict[int, _Piece]) -> bool:
    """Tell headers that only a space parts from one header that spans their columns."""
    runs_on = not shares[0][1].continues and any(part.string[0].islower() for _, part in shares[1:])
    if not any(index in tops for index, _ in shares):
        return True
    if runs_on and all(index in tops for index, _ in shares):
        return False
    if any(len(tops[index].span) > 1 for index, _ in shares if index in tops):
        return False
    full = all(len(part.words) > 1 and part.string[0].isupper() for _, part in shares)
    if any(columns[index].misalignment(part) > JITTER * (2 if full else 1) for index, part in shares):
        return False
    if len(shares) > 2 or not all(index in tops for index, _ in shares):
        return True
    left, right = (part for _, part in shares)
    if left.string.endswith(")") or Phrase(left.words + right.words).repeats:
        return True
    return right.string[0].isupper() and min(len(left.string), len(right.string)) >= _SHORTEST_LONE_HEADER


def _centred_span(piece: _Piece, columns: Columns, tops: dict[int, _Piece], taken: set[int]) -> range:
    """Stretch a centred header over the sub-headers on both sides of those that it overlaps."""
    span = piece.span
    if not all(index in tops for index in span):
        return span
    model = tops[span.start]
    if len(model.span) > 1 and model.line == piece.line + 1 and set(span) <= set(model.span):
        return span if taken & (set(model.span) - set(span)) else model.span

    # A bracketed unit ends a header, so the names under it are sub-headers.
    overhangs = piece.phrase.left < columns[span.start].left - JITTER
    finished = overhangs and piece.phrase.string.endswith(")") and not model.phrase.continues

    def is_sibling(index: int) -> bool:
        if index in taken or index not in tops or tops[index].line != model.line:
            return False
        return finished or _shape(tops[index].phrase) == _shape(model.phrase)

    return _stretched(piece, columns, is_sibling)


def _stretched(piece: _Piece, columns: Columns, may_cover: Callable[[int], bool]) -> range:
    """Widen a piece's span as far as keeps it centred."""
    span = piece.span

    while may_cover(span.start - 1) and may_cover(span.stop):
        span = range(span.start - 1, span.stop + 1)
    options = [span]
    if may_cover(span.start - 1):
        options.append(range(span.start - 1, span.stop))
    if may_cover(span.stop):
        options.append(range(span.start, span.stop + 1))
    return min(options, key=lambda option: _off_centre(piece, option, columns))


def _off_centre(piece: _Piece, span: range, columns: Columns) -> float:
    return abs(piece.phrase.centre - (columns[span[0]].centre + columns[span[-1]].centre) / 2)


def _shape(phrase: Phrase) -> str:
    """Sub-headers of one family differ only in a number or a letter: `Ant. 1`, `Ant. 2`."""
    return re.sub(r"[\d.]+|\b[A-Z]\b", "#", phrase.string)


def _stack(pieces: Sequence[_Piece], width: int) -> list[tuple[Cell, ...]]:
    """Join the pieces that stand on one another into cells, and lay the cells out in rows."""
    groups: list[list[_Piece]] = []
    latest: dict[int, list[_Piece]] = {}
    for piece in pieces:
        group = latest.get(piece.span.start)
        if group is None or group[0].span != piece.span or any(latest[i] is not group for i in piece.span):
            group = []
            groups.append(group)
            latest.update(dict.fromkeys(piece.span, group))
        group.append(piece)
    stacks: list[list[Cell]] = [[] for _ in range(width)]
    for group in groups:
        cell = Cell(_joined(group))
        level = max(len(stacks[index]) for index in group[0].span)
        for index in group[0].span:
            _fill(stacks[index], level)
            stacks[index].append(cell)
    depth = max(map(len, stacks))
    for stack in stacks:
        _fill(stack, depth)
    return list(zip(*stacks, strict=True))


def _joined(group: Sequence[_Piece]) -> Text:
    text = group[0].phrase.text
    for before, piece in pairwise(group):
        text += Text.inserted(" " if before.line == piece.line else "\n") + piece.phrase.text
    return text


def _fill(stack: list[Cell], depth: int) -> None:
    stack += [stack[-1] if stack else Cell(Text())] * (depth - len(stack))
