"""Make what is typed on top of a page part of it, in memory: form fields, text boxes and patches."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2_raw as raw

from rfaudit._read.pdf.pdfium import OpenPage, OpenPdf, wide_string

_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_LARGEST_TYPE = 9.0
_TYPE_SHARE = 0.7
"""Of the height of a line."""
_INSET = 2.0
_LETTER_WIDTH = 0.56


class Entry(NamedTuple):
    """Text that a viewer must draw itself, because the file holds no picture of it."""

    string: str
    left: float
    bottom: float
    right: float
    top: float


def attached_files(pdf: OpenPdf) -> list[str]:
    files = (
        raw.FPDFDoc_GetAttachment(pdf.handle, index)
        for index in range(raw.FPDFDoc_GetAttachmentCount(pdf.handle))
    )
    return [wide_string(raw.FPDFAttachment_GetName, file) for file in files if file]


def pinned_files(page: OpenPage) -> list[str]:
    files = [raw.FPDFAnnot_GetFileAttachment(annotation) for _, annotation in _annotations(page)]
    return [wide_string(raw.FPDFAttachment_GetName, file) for file in files if file]


def has_overlays(page: OpenPage) -> bool:
    return bool([index for index, annotation in _annotations(page) if _is_overlay(annotation)])


def flatten(page: OpenPage, *, redraws_fields: bool) -> list[Entry]:
    """Stamp the overlays on the page, which must then be opened again. Give those that cannot be."""
    _let_fields_be_drawn(page)
    entries, unwanted = [], []
    for index, annotation in _annotations(page):
        is_overlay = _is_overlay(annotation)
        entry = _entry(annotation, redraws_fields) if is_overlay else None
        if entry:
            entries.append(entry)
        if entry or not is_overlay:
            unwanted.append(index)
    for index in reversed(unwanted):
        raw.FPDFPage_RemoveAnnot(page.handle, index)
    raw.FPDFPage_Flatten(page.handle, raw.FLAT_NORMALDISPLAY)
    return entries


def write(pdf: OpenPdf, page: OpenPage, entry: Entry, unit: float) -> None:
    left, bottom, right, top = (side * unit for side in entry[1:])
    lines = entry.string.splitlines()
    pitch = (top - bottom) / len(lines)
    size = min(_LARGEST_TYPE, _TYPE_SHARE * pitch, (right - left) / (_LETTER_WIDTH * max(map(len, lines))))
    for number, line in enumerate(lines):
        text = raw.FPDFPageObj_NewTextObj(pdf.handle, b"Helvetica", size)
        encoded = ctypes.create_string_buffer(f"{line or ' '}\0".encode("utf-16-le"))
        raw.FPDFText_SetText(text, ctypes.cast(encoded, raw.FPDF_WIDESTRING))
        raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, left + _INSET, top - (number + 0.5) * pitch - size / 3)
        raw.FPDFPage_InsertObject(page.handle, text)


def _annotations(page: OpenPage) -> Iterator[tuple[int, Any]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.handle)):
        if annotation := raw.FPDFPage_GetAnnot(page.handle, index):
            yield index, annotation
            raw.FPDFPage_CloseAnnot(annotation)


def _is_overlay(annotation: Any) -> bool:
    """Stamps, signatures and a reviewer's highlights are no part of the report."""
    if raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN:
        return False
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind == raw.FPDF_ANNOT_WIDGET:
        return _string(annotation, b"FT") != "Sig"
    if kind == raw.FPDF_ANNOT_SQUARE:
        return bool(raw.FPDFAnnot_HasKey(annotation, b"IC"))  # it is filled
    return kind in (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STRIKEOUT)


def _entry(annotation: Any, redraws_fields: bool) -> Entry | None:
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    is_drawn = raw.FPDFAnnot_HasKey(annotation, b"AP")
    if kind == raw.FPDF_ANNOT_FREETEXT and not is_drawn:
        string = _string(annotation, b"Contents")
    elif kind == raw.FPDF_ANNOT_WIDGET and (redraws_fields or not is_drawn):
        string = _string(annotation, b"V") if _string(annotation, b"FT") == "Tx" else ""
    else:
        return None
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return Entry(string.strip(), left, bottom, right, top) if string.strip() else None


def _string(annotation: Any, key: bytes) -> str:
    return wide_string(raw.FPDFAnnot_GetStringValue, annotation, key)


def _let_fields_be_drawn(page: OpenPage) -> None:
    """PDFium makes up most missing appearances the first time that it shows a page."""
    bitmap = raw.FPDFBitmap_Create(1, 1, 0)
    raw.FPDF_RenderPageBitmap(bitmap, page.handle, -2, -2, 1, 1, 0, raw.FPDF_ANNOT)
    raw.FPDFBitmap_Destroy(bitmap)
