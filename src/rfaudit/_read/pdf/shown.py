"""Open a page as a viewer shows it: at its true size, and with whatever was typed on top."""

from collections.abc import Iterator
from contextlib import contextmanager

import pypdfium2_raw as raw

from rfaudit._read.pdf import annotations
from rfaudit._read.pdf.pdfium import OpenPage, OpenPdf, open_page
from rfaudit._read.pdf.viewing import Viewing


@contextmanager
def open_as_shown(pdf: OpenPdf, number: int, viewing: Viewing) -> Iterator[tuple[OpenPage, list[str]]]:
    """Give the page, and the names of the files pinned to it. Only once for each page, as it is changed."""
    unit = viewing.unit(number)
    entries = []
    with open_page(pdf, number) as page:
        files, has_overlays = annotations.pinned_files(page), annotations.has_overlays(page)
        if not has_overlays and unit == 1:
            yield page, files
            return
        if has_overlays:
            entries = annotations.flatten(page, redraws_fields=viewing.redraws_fields)
        if unit != 1:
            _scale(page, unit)
    with open_page(pdf, number) as page:
        for entry in entries:
            annotations.write(pdf, page, entry, unit)
        yield page, files


def _scale(page: OpenPage, unit: float) -> None:
    """Every tolerance in this package is in points."""
    rect = raw.FS_RECTF()
    raw.FPDF_GetPageBoundingBox(page.handle, rect)
    sides = [side * unit for side in (rect.left, rect.bottom, rect.right, rect.top)]
    raw.FPDFPage_TransFormWithClip(page.handle, raw.FS_MATRIX(unit, 0, 0, unit, 0, 0), None)
    raw.FPDFPage_SetMediaBox(page.handle, *sides)
    raw.FPDFPage_SetCropBox(page.handle, *sides)
