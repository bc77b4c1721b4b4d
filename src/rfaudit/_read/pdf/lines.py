"""Gather words into lines, and spell a line with its spaces, superscripts and subscripts."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter

from rfaudit._document import INSERTED, Text
from rfaudit._read.normalise import scripted
from rfaudit._read.pdf.words import ASCENT, DESCENT, Word

# All are shares of the font size.
WIDE_GAP = 1.1
_SPACE = 0.16
_NARROW_SPACE = 0.04
_SAME_BASELINE = 0.07
_MAX_LINE_PITCH = 1.8
_MIN_OVERLAP = 0.48
_OVERPRINT_SHIFT = 0.12
_CLASH_SHARE = 0.5
_SCRIPT_SIZE = 0.87
_SCRIPT_GAP = 0.45
_SUPERSCRIPT_RISE = 0.17
_FURTHEST_SHIFT = 0.6
_FULL_SIZE_RISE = 0.24
_SUBSCRIPT_DROP = 0.05

_MOST_STAGGERS = 3
FIGURE = re.compile(r"[<>≤≥±+-]? ?\d*[.,]?\d+(?:[eE][+-]?\d+)?%?")
_LEFT = attrgetter("left")


@dataclass(slots=True, eq=False)
class Line:
    words: list[Word]
    """From left to right. In a finished line each is a whole word, with its scripts written in."""
    baseline: float
    size: float
    starts_table: bool = False
    _phrases: list[list[Word]] | None = None

    @property
    def left(self) -> float:
        return self.words[0].left

    @property
    def right(self) -> float:
        return self.words[-1].right

    @property
    def top(self) -> float:
        return min([word.top for word in self.words])

    @property
    def bottom(self) -> float:
        return max([word.bottom for word in self.words])

    @property
    def string(self) -> str:
        return " ".join([word.string for word in self.words])

    @property
    def has_bare_figure_column(self) -> bool:
        return any(FIGURE.fullmatch(phrase[0].string) for phrase in self.phrases()[1:])

    @property
    def has_figure_column(self) -> bool:
        return any(FIGURE.match(phrase[0].string) for phrase in self.phrases()[1:])

    def phrases(self) -> list[list[Word]]:
        """Split the line at its wide gaps."""
        if self._phrases is None:
            words, wide = self.words, WIDE_GAP * self.size
            cuts = [i for i in range(1, len(words)) if words[i].left - words[i - 1].right > wide]
            self._phrases = [words[start:end] for start, end in pairwise([0, *cuts, len(words)])]
        return self._phrases


def find_lines(words: list[Word]) -> list[Line]:
    """Give the lines, from the top, of words that share a frame."""
    if len(words) < 2:
        return [Line([word], word.baseline, word.size) for word in words]
    lines: list[Line] = []
    for line in _with_scripts_home(_baselines(words)):
        while lines and _share_a_line(lines[-1], line):
            line = _merge(lines.pop(), line)
        lines.append(line)
    for line in lines:
        if len(line.words) > 1:
            line.words = _whole_words(_without_overprints(line.words))
    return lines


def lead_with_labels(lines: list[Line]) -> list[Line]:
    """Move a label that is centred beside the lines of its value to the start of the first of them."""
    ordered: list[Line] = []
    for line, below in zip(lines, [*lines[1:], None], strict=False):
        above = ordered[-1] if ordered else None
        if (
            above
            and below
            and below.baseline - above.baseline < _MAX_LINE_PITCH * above.size
            and line.right < min(above.left, below.left)
            and len(above.phrases()) == len(below.phrases()) == 1
        ):
            ordered[-1] = Line(line.words + above.words, above.baseline, above.size)
        else:
            ordered.append(line)
    return ordered


def text_of(lines: Iterable[Line]) -> Text:
    strings: list[str] = []
    offsets: list[int] = []
    for line in lines:
        edge = None
        for word in line.words:
            wide = edge is not None and word.left - edge > WIDE_GAP * line.size
            strings += ("\n" if edge is None else "\t" if wide else " ", word.string)
            offsets += (INSERTED, *word.offsets)
            edge = word.right
    return Text("".join(strings[1:]), tuple(offsets[1:]))


def _baselines(words: Iterable[Word]) -> list[Line]:
    lines: list[Line] = []
    for word in sorted(words, key=attrgetter("baseline")):
        if lines and word.baseline - lines[-1].baseline <= _SAME_BASELINE * word.size:
            lines[-1].words.append(word)
        else:
            lines.append(Line([word], word.baseline, word.size))
    for line in lines:
        if len(line.words) > 1:
            line.words.sort(key=_LEFT)
            line.size = sorted([word.size for word in line.words])[len(line.words) // 2]
    return lines


def _with_scripts_home(lines: list[Line]) -> list[Line]:
    """Among staggered headings, the 2 of cm² can be level with another column's line.

    Some writers also drop a subscript so far that it makes a line of its own.
    """
    pairs = [
        (upper, lower)
        for index, upper in enumerate(lines)
        for lower in lines[index + 1 : index + 1 + _MOST_STAGGERS]
        if lower.baseline - upper.baseline <= _FURTHEST_SHIFT * max(lower.size, upper.size)
    ]
    # Superscripts go first, as one may also happen to follow a word of the line above.
    for source, home, mark in [(a, b, "^") for a, b in pairs] + [(b, a, "_") for a, b in pairs]:
        if scripts := _scripts(source.words, home.words, mark):
            source.words = [word for word in source.words if word not in scripts]
            home.words = sorted([*home.words, *scripts], key=_LEFT)
    return [line for line in lines if line.words]


def _scripts(shifted: list[Word], bases: list[Word], mark: str) -> dict[Word, Word]:
    """The small pieces that go on from a word without a space, each with that word."""
    found: dict[Word, Word] = {}
    for before, piece in zip([None, *shifted], shifted, strict=False):
        if before is not None and before in found and piece.left - before.right <= _SCRIPT_GAP * piece.size:
            base, gap = found[before], 0.0
        elif at := bisect_left(bases, piece.left, key=_LEFT):
            base, gap = bases[at - 1], piece.left - bases[at - 1].right
        else:
            continue
        is_small = piece.size <= _SCRIPT_SIZE * base.size
        if is_small and abs(gap) <= _SPACE * base.size and _script_mark(base, piece, gap) == mark:
            found[piece] = base
    return found


def _share_a_line(upper: Line, lower: Line) -> bool:
    bottom = min(upper.baseline + DESCENT * upper.size, lower.baseline + DESCENT * lower.size)
    top = max(upper.baseline - ASCENT * upper.size, lower.baseline - ASCENT * lower.size)
    return bottom - top >= _MIN_OVERLAP * min(upper.size, lower.size)


def _merge(upper: Line, lower: Line) -> Line:
    if min(upper.size, lower.size) < _SCRIPT_SIZE * max(upper.size, lower.size):
        main = max(upper, lower, key=attrgetter("size"))
    else:
        main = max(lower, upper, key=lambda line: len(line.words))
    return Line(sorted(upper.words + lower.words, key=_LEFT), main.baseline, main.size)


def _without_overprints(words: list[Word]) -> list[Word]:
    """Bold and shadows are faked by printing a word again, a hair to one side."""
    kept = words[:1]
    for word in words[1:]:
        last = kept[-1]
        if (
            word.string == last.string
            and word.left - last.left < min(_OVERPRINT_SHIFT * word.size, (word.right - word.left) / 2)
            and abs(word.baseline - last.baseline) < _OVERPRINT_SHIFT * word.size
        ):
            last.bold = True
        else:
            if word.left < last.right and _clash(last, word):
                last.clashes = word.clashes = True
            kept.append(word)
    return kept


def _clash(first: Word, second: Word) -> bool:
    """Whether two words of a line, the first starting further left, are figures in the same place."""
    shared = min(first.right, second.right) - second.left
    return (
        shared > _CLASH_SHARE * min(first.right - first.left, second.right - second.left)
        and abs(first.baseline - second.baseline) < _CLASH_SHARE * min(first.size, second.size)
        and all(any(map(str.isdigit, word.string)) for word in (first, second))
    )


def _whole_words(pieces: list[Word]) -> list[Word]:
    words = pieces[:1]
    base = pieces[0]
    index = 1
    while index < len(pieces):
        piece, last = pieces[index], words[-1]
        gap = piece.left - last.right
        if piece.baseline != base.baseline and (mark := _script_mark(base, piece, gap)):
            end = _end_of_script(pieces, index, base, mark)
            script = _write_script(mark, pieces[index:end])
            words[-1] = _extend(last, script.string, script.offsets, pieces[end - 1])
            index = end
            continue
        if gap > (_NARROW_SPACE if piece.after_space else _SPACE) * piece.size or piece.clashes:
            words.append(piece)
        else:
            words[-1] = _extend(last, piece.string, piece.offsets, piece)
        base = piece
        index += 1
    return words


def _script_mark(base: Word, piece: Word, gap: float) -> str | None:
    rise = (base.baseline - piece.baseline) / base.size
    if -_SUBSCRIPT_DROP < rise < _SUPERSCRIPT_RISE or gap > _SCRIPT_GAP * base.size:
        return None
    if piece.size <= _SCRIPT_SIZE * base.size:
        # The sizes of symbols, bullets and Chinese brackets say nothing about what follows them.
        if not (base.string[-1].isalnum() or base.string[-1] in ")]}|%.*'"):
            return None
        return "^" if rise > 0 else "_"
    raised_digit = rise > _FULL_SIZE_RISE and piece.string.lstrip("-").isdigit()
    return "^" if raised_digit and gap < _SPACE * base.size and base.string[-1].isalnum() else None


def _end_of_script(pieces: list[Word], start: int, base: Word, mark: str) -> int:
    end = start + 1
    while (
        end < len(pieces)
        and _script_mark(base, pieces[end], pieces[end].left - pieces[end - 1].right) == mark
    ):
        end += 1
    return end


def _write_script(mark: str, pieces: list[Word]) -> Text:
    """Ordinal endings, degrees and footnote stars are raised without being exponents."""
    script = text_of([Line(_whole_words(pieces), pieces[0].baseline, pieces[0].size)])
    if script.string in ("st", "nd", "rd", "th") and mark == "^":
        return script
    if script.string in ("o", "O") and mark == "^":
        return Text("°", script.offsets)
    if not any(char.isalnum() for char in script.string):
        return script
    return scripted(mark, script)


def _extend(word: Word, string: str, offsets: tuple[int, ...], last_piece: Word) -> Word:
    return Word(
        word.string + string,
        word.offsets + offsets,
        word.left,
        max(word.right, last_piece.right),
        word.baseline,
        word.size,
        min(word.top, last_piece.top),
        max(word.bottom, last_piece.bottom),
        word.bold,
        word.turn,
    )
