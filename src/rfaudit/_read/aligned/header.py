"""Set the words above a table's figures over their columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from rfaudit._document import Cell, Text
from rfaudit._read.aligned.columns import JITTER, Columns
from rfaudit._read.aligned.lines import Line, Phrase

_CAPTION_WORDS = 6
_SHORTEST_LONE_HEADER = 6


@dataclass(slots=True)
class _Piece:
    """One line of a header cell."""

    phrase: Phrase
    line: int
    span: range


def without_captions(header: Sequence[Line], columns: Columns) -> Sequence[Line]:
    """Drop the headings and captions that stand directly above a header."""
    for index in range(len(header) - 1, -1, -1):
        if len(header[index].phrases) == 1 and _is_caption(
            header[index].phrases[0], header[index + 1 :], columns
        ):
            return (
                header[index + 1 :] if any(len(line.phrases) > 1 for line in header[index + 1 :]) else header
            )
    return header


def _is_caption(phrase: Phrase, below: Sequence[Line], columns: Columns) -> bool:
    if not any(len(line.phrases) > 1 for line in below) or _repeats(phrase):
        return False
    if len(phrase.words) >= _CAPTION_WORDS and len(columns.under(phrase)) != 1:
        return True
    if phrase.left < columns[0].right:
        first = min((line.phrases[0] for line in below[:2]), key=lambda other: other.left)
        stacked = min(abs(first.centre - phrase.centre), abs(first.left - phrase.left)) <= JITTER / 2
        unfinished = (
            first.string[0] == "(" or first.string[0].islower() or len(below[0].phrases) < len(columns)
        )
        return not (stacked and unfinished and len(phrase.words) <= 2 and len(columns.under(phrase)) <= 1)
    centred = abs(phrase.centre - (columns[0].left + columns[-1].right) / 2) <= 2 * JITTER
    over = [other for other in below[0].phrases if other.left < phrase.right and phrase.left < other.right]
    labelled = all(re.search(r"[A-Z][a-z]{2}", other.string) for other in over)
    return centred and labelled and len(below[0].phrases) >= len(columns)


def _repeats(phrase: Phrase) -> bool:
    words = [word.text.string for word in phrase.words if len(word.text) > 3]
    return len(set(words)) < len(words)


def header_rows(header: Sequence[Line], columns: Columns) -> list[tuple[Cell, ...]]:
    """One row, or more where a header spans several columns."""
    pieces: list[_Piece] = []
    tops: dict[int, _Piece] = {}
    for number in range(len(header) - 1, -1, -1):
        placed = [
            piece for phrase in header[number].phrases for piece in _place(phrase, number, columns, tops)
        ]
        taken = {index for piece in placed for index in piece.span}
        for piece in placed:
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
        cuts = range(1, min(len(words) - (under[-1] - index), 2 * _CAPTION_WORDS) + 1)
        if not cuts:
            return []
        costs = [
            columns[index].misalignment(Phrase(words[:cut]))
            + abs(Phrase(words[:cut]).centre - columns[index].centre)
            + 2
            * max(words[cut - 1].right - columns[index + 1].left, columns[index].right - words[cut].left, 0)
            + (JITTER if _runs_on(words[cut].text.string, words[0].text.string) else 0)
            for cut in cuts
        ]
        cut = cuts[costs.index(min(costs))]
        shares.append((index, Phrase(words[:cut])))
        words = words[cut:]
    return [*shares, (under[-1], Phrase(words))]


def _runs_on(word: str, first: str) -> bool:
    """A unit or a small word seldom starts a header that stands beside a capitalised one."""
    return first[0].isupper() and (word[0] == "(" or word[0].islower())


def _are_neighbours(shares: Sequence[tuple[int, Phrase]], columns: Columns, tops: dict[int, _Piece]) -> bool:
    """Tell headers that only a space parts from one header that spans their columns."""
    if not any(index in tops for index, _ in shares):
        return True
    if any(len(tops[index].span) > 1 for index, _ in shares if index in tops):
        return False
    if any(columns[index].misalignment(part) > JITTER for index, part in shares):
        return False
    if len(shares) > 2 or not all(index in tops for index, _ in shares):
        return True
    left, right = (part for _, part in shares)
    if left.string.endswith(")") or _repeats(Phrase(left.words + right.words)):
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

    def is_sibling(index: int) -> bool:
        if index in taken or index not in tops or tops[index].line != model.line:
            return False
        return _shape(tops[index].phrase) == _shape(model.phrase)

    while is_sibling(span.start - 1) and is_sibling(span.stop):
        span = range(span.start - 1, span.stop + 1)
    for wider, added in (
        (range(span.start - 1, span.stop), span.start - 1),
        (range(span.start, span.stop + 1), span.stop),
    ):
        if is_sibling(added) and _off_centre(piece, wider, columns) < _off_centre(piece, span, columns):
            return wider
    return span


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
