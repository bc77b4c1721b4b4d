"""Draw small PDFs, measuring from the top left as a viewer does."""

import io
from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageFont
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from rfaudit._document import Document, Paragraph, Table
from rfaudit._read.pdf import read_pdf

WIDTH, HEIGHT = 600, 800
ROW, COLUMN = 20, 100


class Sheet:
    def __init__(self, **options):
        self._buffer = io.BytesIO()
        self.canvas = Canvas(self._buffer, pagesize=(WIDTH, HEIGHT), **options)

    def text(self, x, y, string, size=10, font="Helvetica"):
        """Print on the baseline y, and give the x at which the text ends."""
        self.canvas.setFont(font, size)
        self.canvas.drawString(x, HEIGHT - y, string)
        return x + self.canvas.stringWidth(string, font, size)

    def centred(self, x, y, string):
        self.text(x - self.canvas.stringWidth(string, "Helvetica", 10) / 2, y, string)

    def line(self, x0, y0, x1, y1):
        self.canvas.setLineWidth(0.5)
        self.canvas.line(x0, HEIGHT - y0, x1, HEIGHT - y1)

    def box(self, left, top, right, bottom, **options):
        self.canvas.rect(left, HEIGHT - bottom, right - left, bottom - top, **options)

    def table(self, top, rows: Sequence[Sequence[str]], left=100, across=None, down=None):
        """Draw a table with the borders whose indices are given, by default all."""
        width, height = len(rows[0]), len(rows)
        for index in range(height + 1) if across is None else across:
            self.line(left, top + index * ROW, left + width * COLUMN, top + index * ROW)
        for index in range(width + 1) if down is None else down:
            self.line(left + index * COLUMN, top, left + index * COLUMN, top + height * ROW)
        for r, row in enumerate(rows):
            for c, string in enumerate(row):
                self.centred(left + (c + 0.5) * COLUMN, top + r * ROW + 14, string)

    def picture(self, image, left, top, width, height):
        self.canvas.drawImage(ImageReader(image), left, HEIGHT - top - height, width, height)

    def new_page(self):
        self.canvas.showPage()

    def data(self) -> bytes:
        self.canvas.save()
        return self._buffer.getvalue()

    def read(self) -> Document:
        return read_pdf(self.data())


def printed_picture(lines: Sequence[str], size=(600, 200), ruled=False) -> Image.Image:
    image = Image.new("L", size, 255)
    draw = ImageDraw.Draw(image)
    for index, line in enumerate(lines):
        draw.text((10, 8 + 36 * index), line, fill=0, font=ImageFont.load_default(20))
        if ruled:
            draw.rectangle((2, 2 + 36 * index, size[0] - 2, 38 + 36 * index), outline=0)
    return image


def contents(document: Document) -> list:
    """Give a string for each paragraph and a list of rows for each table."""
    return [
        block.text.string
        if isinstance(block, Paragraph)
        else [[cell.text.string for cell in row] for row in block.rows]
        for block in document.blocks
    ]


def tables(document: Document) -> list[Table]:
    return [block for block in document.blocks if isinstance(block, Table)]


def raw_pdf(drawing: str, *more: str, catalogue="", page="", resources="") -> bytes:
    """A page written in PDF's own operators, with Helvetica as /F. `more` objects are numbered from 5."""
    font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    objects = [
        f"<< /Type /Catalog /Pages 2 0 R {catalogue} >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        f"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {WIDTH} {HEIGHT}] /Contents 4 0 R"
        f" /Resources << {font} {resources} >> {page} >>",
        stream(drawing),
        *more,
    ]
    body, places = "%PDF-1.6\n", ""
    for number, item in enumerate(objects, 1):
        places += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{item}\nendobj\n"
    count = len(objects) + 1
    index = f"xref\n0 {count}\n0000000000 65535 f \n{places}trailer\n<< /Root 1 0 R /Size {count} >>"
    return f"{body}{index}\nstartxref\n{len(body)}\n%%EOF".encode()


def stream(content: str, entries: str = "") -> str:
    return f"<< /Length {len(content)} {entries} >>\nstream\n{content}\nendstream"
