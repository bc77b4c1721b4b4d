"""Colours as PDFium gives them: red, green, blue and opacity, each from 0 to 255."""

Colour = tuple[int, ...]

BLACK: Colour = (0, 0, 0, 255)
WHITE: Colour = (255, 255, 255, 255)
LEAST_CONTRAST = 16
"""Print that differs from its ground by less than this, in every channel, is not seen."""

_PALE = 127
_TRANSLUCENT = 200


def is_pale(ink: Colour) -> bool:
    """Light, coloured or translucent: anything but the near black of ordinary print."""
    return max(ink[:3]) > _PALE or is_translucent(ink)


def is_translucent(colour: Colour) -> bool:
    return colour[3] < _TRANSLUCENT


def blends_into(ink: Colour, ground: Colour) -> bool:
    contrast = max(abs(ink[0] - ground[0]), abs(ink[1] - ground[1]), abs(ink[2] - ground[2]))
    return contrast * ink[3] < LEAST_CONTRAST * 255
