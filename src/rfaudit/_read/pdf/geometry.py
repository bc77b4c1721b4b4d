"""Boxes and the four frames in which a page's text can be upright.

A frame has x to the right and y downwards, as seen by someone reading text that runs `turn` quarter
turns anticlockwise in the PDF's own coordinates. A page with /Rotate 90 is shown in frame 1.
"""

from collections.abc import Iterable
from typing import NamedTuple

from rfaudit._document import Box


class Rule(NamedTuple):
    """A straight line along one axis: `at` is its y if it is horizontal, else its x."""

    at: float
    start: float
    end: float


def to_frame(left: float, bottom: float, right: float, top: float, turn: int) -> Box:
    """Convert a rectangle from the PDF's own coordinates, in which y runs upwards."""
    return turned((left, -top, right, -bottom), turn)


def turned(box: Box, quarters: int) -> Box:
    """Convert a box to the frame that is so many quarter turns further on."""
    for _ in range(quarters % 4):
        box = (-box[3], box[0], -box[1], box[2])
    return box


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def overlap(first: Box, second: Box) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def encloses(outer: Box, inner: Box) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def holds(box: Box, x: float, y: float) -> bool:
    return box[0] <= x <= box[2] and box[1] <= y <= box[3]
