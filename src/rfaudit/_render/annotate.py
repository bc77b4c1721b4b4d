"""`--annotate`: a copy of a PDF with real annotations. The pages' own content and any encryption stay."""

import ctypes
import io
import math
from collections import defaultdict
from contextlib import closing
from itertools import count

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from rfaudit._document import Box
from rfaudit._errors import OutputError
from rfaudit._render import plain
from rfaudit._render.marks import Mark, MarkKind, marks
from rfaudit._render.pdf_page import Point, ShownPage, grown, open_pdf
from rfaudit._report import Report

_Colour = tuple[int, int, int]

_STYLES: dict[MarkKind, tuple[int, _Colour]] = {
    "error": (raw.FPDF_ANNOT_HIGHLIGHT, (255, 40, 40)),
    "warning": (raw.FPDF_ANNOT_HIGHLIGHT, (255, 176, 0)),
    "question": (raw.FPDF_ANNOT_HIGHLIGHT, (205, 60, 220)),
    "note": (raw.FPDF_ANNOT_HIGHLIGHT, (60, 150, 255)),
    "waived": (raw.FPDF_ANNOT_HIGHLIGHT, (140, 140, 140)),
    "wrong": (raw.FPDF_ANNOT_SQUIGGLY, (220, 20, 20)),
    "carried": (raw.FPDF_ANNOT_SQUIGGLY, (230, 120, 0)),
    "verified": (raw.FPDF_ANNOT_UNDERLINE, (20, 150, 70)),
    "summary": (raw.FPDF_ANNOT_TEXT, (255, 220, 90)),
    "not read": (raw.FPDF_ANNOT_TEXT, (200, 150, 255)),
}
_HIGHLIGHT_OPACITY = 105  # Of 255.
# In points.
_MARGINS = {
    raw.FPDF_ANNOT_HIGHLIGHT: 1.2,
    raw.FPDF_ANNOT_UNDERLINE: -0.5,  # Any lower, and it is lost in the ruling under a table's row.
    raw.FPDF_ANNOT_SQUIGGLY: 0.8,  # Any higher, and it hides a decimal point.
}
_WAVE = 1.2
_NOTE_SIZE = 20
_NOTE_INSET = 12


def annotate_pdf(data: bytes, report: Report, password: str | None) -> bytes:
    by_page: dict[int, list[Mark]] = defaultdict(list)
    for mark in marks(report):
        by_page[mark.location.page or 1].append(mark)
    copy = io.BytesIO()
    try:
        with closing(open_pdf(data, password)) as document:
            for number, page_marks in by_page.items():
                with closing(document[number - 1]) as page:
                    _mark_page(ShownPage(page), page_marks)
            document.save(copy)
    except pdfium.PdfiumError as error:
        raise OutputError(f"{report.path}: cannot be annotated: {error}") from error
    return copy.getvalue()


def _mark_page(page: ShownPage, page_marks: list[Mark]) -> None:
    """A mark with no box becomes a sticky note at the top of its page."""
    note_lefts = count(_NOTE_INSET, _NOTE_SIZE + 4)
    for mark in page_marks:
        if mark.location.bbox:
            subtype = _STYLES[mark.kind][0]
            _add(page, mark, subtype, grown(mark.location.bbox, _MARGINS[subtype]))
        else:
            left = next(note_lefts)
            _add(
                page,
                mark,
                raw.FPDF_ANNOT_TEXT,
                (left, _NOTE_INSET, left + _NOTE_SIZE, _NOTE_INSET + _NOTE_SIZE),
            )


def _add(page: ShownPage, mark: Mark, subtype: int, box: Box) -> None:
    corners = page.corners(box)
    top_left, top_right, bottom_right, bottom_left = corners
    xs, ys = zip(*corners, strict=True)
    colour = _STYLES[mark.kind][1]
    opacity = _HIGHLIGHT_OPACITY if subtype == raw.FPDF_ANNOT_HIGHLIGHT else 255
    comment = "\r".join(map(plain.harmless, mark.comment.split("\n")))
    annotation = raw.FPDFPage_CreateAnnot(page.page, subtype)
    try:
        # PDFium sizes the appearance from the rectangle, and refuses a colour once there is an appearance.
        done = [
            raw.FPDFAnnot_SetRect(annotation, raw.FS_RECTF(min(xs), max(ys), max(xs), min(ys))),
            raw.FPDFAnnot_SetColor(annotation, raw.FPDFANNOT_COLORTYPE_Color, *colour, opacity),
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_PRINT),
            # Viewers filter comments by author, which lets a reviewer hide the verified ones.
            raw.FPDFAnnot_SetStringValue(annotation, b"T", _wide(f"rfaudit: {mark.kind}")),
            raw.FPDFAnnot_SetStringValue(annotation, b"Contents", _wide(comment)),
        ]
        if subtype != raw.FPDF_ANNOT_TEXT:
            quad = raw.FS_QUADPOINTSF(*top_left, *top_right, *bottom_left, *bottom_right)
            done.append(raw.FPDFAnnot_AppendAttachmentPoints(annotation, quad))
        appearance = _wide(_appearance(subtype, colour, corners))
        done.append(raw.FPDFAnnot_SetAP(annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, appearance))
    finally:
        raw.FPDFPage_CloseAnnot(annotation)
    if not all(done):
        raise pdfium.PdfiumError("an annotation was refused")


def _appearance(subtype: int, colour: _Colour, corners: list[Point]) -> str:
    """Drawing operators, for the viewers that draw nothing for an annotation that brings none."""
    top_left, top_right, _, bottom_left = corners
    width, height = math.dist(top_left, top_right), math.dist(top_left, bottom_left)
    angle = math.atan2(top_right[1] - top_left[1], top_right[0] - top_left[0])
    along_the_text = (math.cos(angle), math.sin(angle), -math.sin(angle), math.cos(angle), *bottom_left)
    rgb = _operands(*(channel / 255 for channel in colour))
    if subtype == raw.FPDF_ANNOT_HIGHLIGHT:
        # PDFium puts the annotation's opacity in a graphics state named GS.
        drawing = f"/GS gs 0 0 {_operands(width, height)} re f"
    elif subtype == raw.FPDF_ANNOT_UNDERLINE:
        drawing = f"0 0.2 {_operands(width)} 0.9 re f"
    elif subtype == raw.FPDF_ANNOT_SQUIGGLY:
        steps = range(1, math.ceil(width / _WAVE) + 1)
        wave = " ".join(f"{_operands(step * _WAVE, 0.5 + step % 2 * _WAVE)} l" for step in steps)
        drawing = f"0.7 w 0 0.5 m {wave} S"
    else:
        writing = " ".join(f"4 {y} m {_NOTE_SIZE - 4} {y} l" for y in (6, 10, 14))
        drawing = f"0.25 G 1 1 {_NOTE_SIZE - 2} {_NOTE_SIZE - 2} re B {writing} S"
    return f"q {_operands(*along_the_text)} cm {rgb} rg {rgb} RG {drawing} Q"


def _operands(*numbers: float) -> str:
    return " ".join(f"{number:.3f}" for number in numbers)


def _wide(text: str) -> "ctypes.Array[ctypes.c_ushort]":
    encoded = (text + "\0").encode("utf-16-le")
    return (ctypes.c_ushort * (len(encoded) // 2)).from_buffer_copy(encoded)
