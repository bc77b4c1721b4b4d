"""Spell the tick boxes that Word draws for its form fields, which say what options a report means."""

from collections.abc import Iterator
from dataclasses import replace

from rfaudit._document import INSERTED
from rfaudit._read.pdf.drawings import Drawings
from rfaudit._read.pdf.geometry import centre, holds
from rfaudit._read.pdf.words import Word

_MAX_LABEL_GAP = 2.0
"""As a share of the font size."""


def tick_boxes(drawings: Drawings, words: list[Word], turn: int) -> Iterator[Word]:
    for square in dict.fromkeys(drawings.squares):
        left, _, right, _ = square
        middle = centre(square)[1]
        level = [word for word in words if word.turn == turn and word.top < middle < word.bottom]
        if any(word.left < (left + right) / 2 < word.right for word in level):
            continue
        label = min((word for word in level if word.left > left), key=lambda word: word.left, default=None)
        if label and label.left - right < _MAX_LABEL_GAP * label.size:
            ticked = any(holds(square, *centre(slant)) for slant in drawings.slants)
            sign = "☒" if ticked else "☐"
            # Ending it early leaves a space before the label.
            yield replace(label, string=sign, offsets=(INSERTED,), left=left, right=right - label.size / 4)
