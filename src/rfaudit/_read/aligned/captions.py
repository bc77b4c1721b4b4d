"""Tell a table's header from the other short lines that may stand directly above it."""

import re
from collections.abc import Sequence

from rfaudit._read.aligned.columns import JITTER, Columns
from rfaudit._read.aligned.lines import Line, Phrase

_CAPTION_WORDS = 6


def is_list_of_pairs(header: Sequence[Line], columns: Columns) -> bool:
    """The lines above a figure in a list of particulars are more particulars, not its header."""
    pairs = [line.phrases for line in header if len(line.phrases) > 1]
    if len(pairs) < 2 or (len(columns) > 2 and any(len(phrases) > 2 for phrases in pairs)):
        return False
    (label, *_), (last_label, last_value, *_) = pairs[-2:]
    flush = abs(label.left - last_label.left) < 1
    return flush and last_label.string[0].isupper() and not re.match(r"[(\[]|\S+ ?\(|dB", last_value.string)


def without_captions(header: Sequence[Line], columns: Columns) -> Sequence[Line]:
    """Drop the headings and captions that stand directly above a header."""
    for index in range(len(header) - 1, -1, -1):
        phrase, *others = header[index].phrases
        staggered = index > 0 and len(header[index - 1].phrases) > 1 and len(phrase.words) < _CAPTION_WORDS
        if others:
            continue
        ends_formula = re.search(r" [×π] ", phrase.string)
        if ends_formula or (not staggered and _is_caption(phrase, header[index + 1 :], columns)):
            return header[index + 1 :]
    return header


def _is_caption(phrase: Phrase, below: Sequence[Line], columns: Columns) -> bool:
    if not any(len(line.phrases) > 1 for line in below) or phrase.repeats:
        return False
    if len(phrase.words) >= _CAPTION_WORDS and len(columns.under(phrase)) != 1:
        return True
    if phrase.left < columns[0].right:
        first = min((line.phrases[0] for line in below[:2]), key=lambda other: other.left)
        flush = abs(first.left - phrase.left) < 1
        stacked = flush or abs(first.centre - phrase.centre) <= JITTER / 2
        unfinished = first.continues or (not flush and len(below[0].phrases) < len(columns))
        fits = len(phrase.words) <= 2 and len(columns.under(phrase)) <= 1 and not phrase.continues
        return not (stacked and unfinished and fits)
    centred = abs(phrase.centre - (columns[0].left + columns[-1].right) / 2) <= 2 * JITTER
    over = [other for other in below[0].phrases if other.left < phrase.right and phrase.left < other.right]
    labelled = all(re.search(r"[A-Z][A-Za-z]{2}", other.string) for other in over)
    return (centred or len(phrase.words) > 3) and labelled and len(below[0].phrases) >= len(columns)
