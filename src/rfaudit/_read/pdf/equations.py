"""Write stacked fractions, radicals and sums as one word each."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import attrgetter, itemgetter

from rfaudit._document import Box, Text
from rfaudit._read.normalise import scripted
from rfaudit._read.pdf.geometry import Rule
from rfaudit._read.pdf.lines import Line, find_lines, text_of
from rfaudit._read.pdf.words import Word

# All are shares of the font size.
_AXIS_HEIGHT = 0.28
_NUMERATOR_REACH = 0.75
_DENOMINATOR_REACH = 0.65
_UNDERLINE_DEPTH = 0.2
_OVERHANG = 0.35
_BAR_SLACK = 1.6
_OFF_CENTRE = 1.0
_HOOK_REACH = 0.4
_BOUND_SIZE = 0.85
_BOUND_REACH = 1.7
_OPERATOR_REACH = 2.0

_SEARCH_POINTS = 45.0
_HOOK_POINTS = 2.5
_OPERATORS = frozenset("=+-×·*<>≤≥≈")
_TOP = itemgetter(1)
_BASELINE = attrgetter("baseline")


def fold_equations(words: list[Word], bars: list[Rule], slants: list[Box]) -> list[Word]:
    words = sorted(words, key=_BASELINE)
    slants = sorted(slants, key=_TOP)
    # The shortest bar is the innermost, so what it folds is one word by the time an outer bar is met.
    for bar in sorted(bars, key=lambda rule: rule.end - rule.start):
        start = bisect_left(words, bar.at - _SEARCH_POINTS, key=_BASELINE)
        end = bisect_right(words, bar.at + _SEARCH_POINTS, key=_BASELINE)
        near = words[start:end]
        if found := _radical(bar, near, slants) or _fraction(bar, near):
            folded, parts = found
            words[start:end] = sorted([folded, *(w for w in near if w not in parts)], key=_BASELINE)
    for sign in [word for word in words if word.string == "Σ"]:
        words = _with_bounds(sign, words)
    return words


def _with_bounds(sign: Word, words: list[Word]) -> list[Word]:
    """Write the bounds that stand under and over a summation sign as its scripts."""
    reach = Rule(sign.baseline, sign.left - sign.size / 4, sign.right + sign.size / 4)
    largest = _BOUND_SIZE * sorted(word.size for word in words)[len(words) // 2]
    near = [word for word in words if _spans(reach, word) and word.size < largest]
    under = [word for word in near if 0 < word.baseline - sign.baseline < _BOUND_REACH * sign.size]
    over = [word for word in near if 0 < sign.baseline - word.baseline < _BOUND_REACH * sign.size]
    if not under:
        return words
    text = sign.text + scripted("_", text_of(find_lines(under))) + scripted("^", text_of(find_lines(over)))
    bounded = replace(sign, string=text.string, offsets=text.offsets, right=sign.right - sign.size / 4)
    return [bounded if word is sign else word for word in words if word not in under and word not in over]


def _radical(bar: Rule, near: list[Word], slants: list[Box]) -> tuple[Word, list[Word]] | None:
    sign = next((word for word in near if word.string[-1] == "√" and _is_sign_of(bar, word)), None)
    first, last = (bisect_left(slants, bar.at + side * _HOOK_POINTS, key=_TOP) for side in (-1, 1))
    stem = next((box for box in slants[first:last] if _is_stem_of(bar, box)), None)
    if not (sign or stem):
        return None
    depth = stem[3] if stem else bar.at
    parts = _below(bar, [word for word in near if word is not sign])
    parts += [w for w in near if w not in parts and _spans(bar, w) and bar.at < w.baseline <= depth]
    lines = find_lines(parts)
    if not lines:
        return None
    text = (sign.text if sign else Text.inserted("√")) + _bracketed(lines)
    left = sign.left if sign else bar.start - lines[0].size / 2
    folded = _word(text, parts, left, bar.end, lines[0].baseline)
    return replace(folded, top=min(folded.top, bar.at)), [*parts, sign] if sign else parts


def _is_sign_of(bar: Rule, sign: Word) -> bool:
    # A stretched sign may sit on any baseline, so only its side is trusted closely.
    return (
        abs(sign.right - bar.start) < _HOOK_REACH * sign.size
        and -0.3 < (sign.baseline - bar.at) / sign.size < 2
    )


def _is_stem_of(bar: Rule, stem: Box) -> bool:
    _, _, right, bottom = stem
    return abs(right - bar.start) < _HOOK_POINTS < bottom - bar.at


def _fraction(bar: Rule, near: list[Word]) -> tuple[Word, list[Word]] | None:
    over, under = _above(bar, near), _below(bar, near)
    if not (over and under):
        return None
    size = max(word.size for word in over + under)
    widest = max(max(w.right for w in part) - min(w.left for w in part) for part in (over, under))
    margins = [_margins(bar, part) for part in (over, under)]
    if bar.end - bar.start - widest > _BAR_SLACK * size or min(map(min, margins)) < -_OVERHANG * size:
        return None
    numerator, denominator = find_lines(over), find_lines(under)
    if any(len(line.phrases()) > 1 for line in numerator + denominator):
        return None
    underlines = bar.at - numerator[-1].baseline < _UNDERLINE_DEPTH * size
    centred = all(abs(before - after) < _OFF_CENTRE * size for before, after in margins)
    if (underlines or not centred) and not _has_operator_beside(bar, near, size):
        return None
    text = Text.inserted("(") + _bracketed(numerator) + Text.inserted("/") + _bracketed(denominator)
    folded = _word(text + Text.inserted(")"), over + under, bar.start, bar.end, bar.at + _AXIS_HEIGHT * size)
    # A fraction within a line is set small, and must not pass for a script of what precedes it.
    beside = [word.size for word in near if abs(word.baseline - folded.baseline) < _AXIS_HEIGHT * size]
    return replace(folded, size=max([size, *beside])), over + under


def _above(bar: Rule, near: list[Word]) -> list[Word]:
    over = [word for word in near if word.baseline <= bar.at and _spans(bar, word)]
    touching = [word for word in over if bar.at - word.bottom < _NUMERATOR_REACH * word.size]
    return _with_scripts(max(touching, key=lambda w: (round(w.size), w.bottom)), over) if touching else []


def _below(bar: Rule, near: list[Word]) -> list[Word]:
    under = [word for word in near if word.baseline > bar.at and _spans(bar, word)]
    touching = [word for word in under if word.top - bar.at < _DENOMINATOR_REACH * word.size]
    return _with_scripts(max(touching, key=lambda w: (round(w.size), -w.top)), under) if touching else []


def _with_scripts(main: Word, words: list[Word]) -> list[Word]:
    return [word for word in words if main.top < word.baseline < main.bottom + _AXIS_HEIGHT * main.size]


def _spans(bar: Rule, word: Word) -> bool:
    return bar.start < (word.left + word.right) / 2 < bar.end


def _margins(bar: Rule, words: list[Word]) -> tuple[float, float]:
    return min(word.left for word in words) - bar.start, bar.end - max(word.right for word in words)


def _has_operator_beside(bar: Rule, near: list[Word], size: float) -> bool:
    """An operator level with the bar tells a fraction from words that are only underlined."""
    return any(
        bar.at < word.baseline < bar.at + 2 * _AXIS_HEIGHT * size
        and (
            (word.string[-1] in _OPERATORS and 0 <= bar.start - word.right < _OPERATOR_REACH * size)
            or (word.string[0] in _OPERATORS and 0 <= word.left - bar.end < _OPERATOR_REACH * size)
        )
        for word in near
    )


def _bracketed(lines: list[Line]) -> Text:
    return Text.inserted("(") + Text.join(" ", (text_of([line]) for line in lines)) + Text.inserted(")")


def _word(text: Text, parts: list[Word], left: float, right: float, baseline: float) -> Word:
    size = max(word.size for word in parts)
    top, bottom = min(word.top for word in parts), max(word.bottom for word in parts)
    return Word(text.string, text.offsets, left, right, baseline, size, top, bottom, turn=parts[0].turn)
