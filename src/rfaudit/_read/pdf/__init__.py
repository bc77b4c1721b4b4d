"""Read a PDF, from the characters and the drawings that PDFium finds on its pages."""

from typing import NamedTuple

from rfaudit._document import Document, Doubt
from rfaudit._read.pdf.annotations import attached_files
from rfaudit._read.pdf.flow import to_blocks
from rfaudit._read.pdf.furniture import drop_furniture
from rfaudit._read.pdf.layout import PageLayout, lay_out
from rfaudit._read.pdf.pdfium import OpenPdf, open_page, open_pdf, open_text
from rfaudit._read.pdf.pictures import hides_print
from rfaudit._read.pdf.screening import choose_pages
from rfaudit._read.pdf.shown import open_as_shown
from rfaudit._read.pdf.source import PageMap, PdfSource
from rfaudit._read.pdf.stray_headers import with_stray_headers
from rfaudit._read.pdf.viewing import Viewing, read_viewing
from rfaudit._read.pdf.visible import read_visible
from rfaudit._read.pdf.words import MAX_GARBLED_CHARACTERS
from rfaudit._read.remarks import Remarks

__all__ = ["read_pdf"]

_MAX_UNSCREENED_PAGES = 15
_ATTACHED = "A file attached to the PDF was not read; save it and check it by itself"
_CLASH = "Two figures are printed on top of each other here."


class _Page(NamedTuple):
    layout: PageLayout
    map: PageMap
    unread: bool
    recognised: bool
    doubts: list[Doubt]


def read_pdf(data: bytes, password: str | None = None) -> Document:
    remarks = Remarks()
    with open_pdf(data, password) as pdf:
        for name in attached_files(pdf):
            remarks.add(_ATTACHED, name)
        viewing = read_viewing(data, password)
        numbers = range(1, pdf.page_count + 1)
        pages = {number: _read_page(pdf, number, viewing, remarks) for number in _screen(pdf, numbers)}
    if not any(page.layout.items for page in pages.values()):
        return Document("pdf", (), PdfSource({}), unread_pages=tuple(numbers), remarks=remarks.sentences())
    layouts = [page.layout for page in pages.values()]
    drop_furniture(layouts)
    source = PdfSource({number: page.map for number, page in pages.items()})
    return Document(
        "pdf",
        with_stray_headers(to_blocks(layouts), source),
        source,
        unread_pages=tuple(number for number, page in pages.items() if page.unread),
        skipped_pages=tuple(number for number in numbers if number not in pages),
        recognised=_is_recognised(list(pages.values())),
        remarks=remarks.sentences(),
        doubts=tuple(doubt for page in pages.values() for doubt in page.doubts),
    )


def _screen(pdf: OpenPdf, numbers: range) -> list[int]:
    if len(numbers) <= _MAX_UNSCREENED_PAGES:
        return list(numbers)
    return choose_pages((_plain_text(pdf, number) for number in numbers), len(numbers))


def _plain_text(pdf: OpenPdf, number: int) -> str:
    with open_page(pdf, number) as page, open_text(page) as text:
        return text.plain()


def _read_page(pdf: OpenPdf, number: int, viewing: Viewing, remarks: Remarks) -> _Page:
    with open_as_shown(pdf, number, viewing) as (page, pinned):
        text, drawings, turn, recognised, left_out = read_visible(
            page, may_hide_layers=viewing.may_hide_layers
        )
        box = page.box(turn)
        unread = text.garbled > MAX_GARBLED_CHARACTERS or (
            not recognised and hides_print(text.words, drawings, box, turn)
        )
    for name in pinned:
        remarks.add(_ATTACHED, name)
    for remark in left_out:
        remarks.add(remark, f"page {number}")
    text.map.unit = viewing.unit(number)
    layout = lay_out(number, box, turn, text, drawings)
    doubts = [Doubt(word.text, _CLASH) for word in text.words if word.clashes]
    return _Page(layout, text.map, unread, recognised, doubts)


def _is_recognised(pages: list[_Page]) -> bool:
    """A signed cover is often scanned, in a report whose figures are all true text. It does not count."""
    return any(page.recognised for page in (pages[1:] if len(pages) > 2 else pages))
