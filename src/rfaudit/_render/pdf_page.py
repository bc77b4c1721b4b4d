"""Relate a Location, which is measured on the page as a viewer shows it, to the PDF's own coordinates."""

import ctypes
import math
from functools import cached_property
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from rfaudit._document import Box

Point = tuple[float, float]

_STEPS_PER_POINT = 100  # PDFium converts whole pixels only.
_CHARACTER_REACH = 6.0  # Points from a box's centre within which its character is looked for.


class ShownPage:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self.page = page
        self.width: float = page.get_width()
        self.height: float = page.get_height()

    def to_pdf(self, x: float, y: float) -> Point:
        width, height, across, down = (
            round(each * _STEPS_PER_POINT) for each in (self.width, self.height, x, y)
        )
        pdf_x, pdf_y = ctypes.c_double(), ctypes.c_double()
        raw.FPDF_DeviceToPage(self.page, 0, 0, width, height, 0, across, down, pdf_x, pdf_y)
        return pdf_x.value, pdf_y.value

    def text_turns(self, box: Box) -> int:
        """The clockwise quarter turns by which a viewer shows the text in this box: 0 when it is upright."""
        left, top, right, bottom = box
        x, y = self.to_pdf((left + right) / 2, (top + bottom) / 2)
        index = raw.FPDFText_GetCharIndexAtPos(self._text, x, y, _CHARACTER_REACH, _CHARACTER_REACH)
        if index < 0:
            return 0
        degrees: float = math.degrees(raw.FPDFText_GetCharAngle(self._text, index)) + self.page.get_rotation()
        return round(degrees / 90) % 4

    def corners(self, box: Box) -> list[Point]:
        """In PDF coordinates, clockwise from the top left of the text as it is read."""
        left, top, right, bottom = box
        shown = [(left, top), (right, top), (right, bottom), (left, bottom)]
        turns = self.text_turns(box)
        return [self.to_pdf(*corner) for corner in shown[turns:] + shown[:turns]]

    @cached_property
    def _text(self) -> pdfium.PdfTextPage:
        return self.page.get_textpage()


def grown(box: Box, margin: float) -> Box:
    left, top, right, bottom = box
    return left - margin, top - margin, right + margin, bottom + margin


def open_pdf(source: bytes | Path, password: str | None) -> pdfium.PdfDocument:
    """One password serves a whole batch, so a file that opens without it must not be refused for it."""
    try:
        return pdfium.PdfDocument(source)
    except pdfium.PdfiumError:
        if not password:
            raise
        return pdfium.PdfDocument(source, password=password)
