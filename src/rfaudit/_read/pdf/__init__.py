"""Read a PDF: geometry from PDFium, table cells from pdfplumber."""

from rfaudit._document import Document
from rfaudit._read.pdf.drawings import read_drawings
from rfaudit._read.pdf.flow import to_blocks
from rfaudit._read.pdf.furniture import drop_furniture
from rfaudit._read.pdf.layout import lay_out
from rfaudit._read.pdf.pdfium import open_page, open_pdf
from rfaudit._read.pdf.source import PdfSource
from rfaudit._read.pdf.words import main_turn, read_words

__all__ = ["read_pdf"]


def read_pdf(data: bytes, password: str | None = None) -> Document:
    layouts, maps, unread = [], {}, []
    with open_pdf(data, password) as pdf:
        for number in range(1, len(pdf) + 1):
            with open_page(pdf, number) as page:
                text = read_words(page)
                turn = main_turn(text.words, page.shown_turn)
                drawings = read_drawings(page, turn)
                layouts.append(lay_out(number, page.box(turn), turn, text.words, drawings))
                maps[number] = text.map
                if text.garbled or (drawings.pictures and not text.words):
                    unread.append(number)
    drop_furniture(layouts)
    return Document("pdf", to_blocks(layouts), PdfSource(maps), tuple(unread))
