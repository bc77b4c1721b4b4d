"""Read a PDF, from the characters and the drawings that PDFium finds on its pages."""

from typing import NamedTuple

from rfaudit._document import Document
from rfaudit._read.pdf.drawings import read_drawings
from rfaudit._read.pdf.flow import to_blocks
from rfaudit._read.pdf.furniture import drop_furniture
from rfaudit._read.pdf.layout import PageLayout, lay_out
from rfaudit._read.pdf.pdfium import OpenPdf, open_page, open_pdf
from rfaudit._read.pdf.pictures import hides_print, is_recognised
from rfaudit._read.pdf.screening import choose_pages
from rfaudit._read.pdf.source import PageMap, PdfSource
from rfaudit._read.pdf.words import level_sizes, main_turn, read_words

__all__ = ["read_pdf"]

_MAX_UNSCREENED_PAGES = 15
_MAX_GARBLED_CHARACTERS = 20
"""Fewer than this are a formula's symbols or a row of bullets."""


class _Page(NamedTuple):
    layout: PageLayout
    map: PageMap
    unread: bool
    recognised: bool


def read_pdf(data: bytes, password: str | None = None) -> Document:
    with open_pdf(data, password) as pdf:
        numbers = range(1, pdf.page_count + 1)
        pages = {number: _read_page(pdf, number) for number in _screen(pdf, numbers)}
    if not any(page.layout.items for page in pages.values()):
        return Document("pdf", (), PdfSource({}), unread_pages=tuple(numbers))
    layouts = [page.layout for page in pages.values()]
    drop_furniture(layouts)
    return Document(
        "pdf",
        to_blocks(layouts),
        PdfSource({number: page.map for number, page in pages.items()}),
        unread_pages=tuple(number for number, page in pages.items() if page.unread),
        skipped_pages=tuple(number for number in numbers if number not in pages),
        recognised=_is_recognised(list(pages.values())),
    )


def _screen(pdf: OpenPdf, numbers: range) -> list[int]:
    if len(numbers) <= _MAX_UNSCREENED_PAGES:
        return list(numbers)
    texts = []
    for number in numbers:
        with open_page(pdf, number) as page:
            texts.append(page.plain_text())
    return choose_pages(texts) if any(text.strip() for text in texts) else []


def _read_page(pdf: OpenPdf, number: int) -> _Page:
    with open_page(pdf, number) as page:
        text = read_words(page)
        turn = main_turn(text.words, page.shown_turn)
        box = page.box(turn)
        drawings = read_drawings(page, turn)
        recognised = is_recognised(text, drawings, box)
        unread = text.garbled > _MAX_GARBLED_CHARACTERS or (
            not recognised and hides_print(text.words, drawings, box, turn)
        )
    if recognised:
        level_sizes(text.words)
    return _Page(lay_out(number, box, turn, text, drawings), text.map, unread, recognised)


def _is_recognised(pages: list[_Page]) -> bool:
    """A signed cover is often scanned, in a report whose figures are all true text. It does not count."""
    return any(page.recognised for page in (pages[1:] if len(pages) > 2 else pages))
