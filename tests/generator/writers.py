"""Turns a report's blocks into the bytes of a file."""

import csv
import io
import re
from collections.abc import Callable
from functools import partial
from xml.sax.saxutils import escape

import docx
import openpyxl
from reportlab import platypus
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth

from generator.blocks import Block, Paragraph, Table
from generator.style import SUPERSCRIPTS, Style

_RAISED = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_LOWERED = {raised: plain for plain, raised in SUPERSCRIPTS.items()}
_NUMBER = re.compile(r"-?\d+(?:\.(?P<decimals>\d+))?(?P<exponent>E-\d+)?")
_MARGIN_PT, _CELL_FONT_PT, _CELL_PADDING_PT = 40, 8, 14


def _text(draw_table: Callable[[Table], list[str]], blocks: list[Block], style: Style) -> bytes:
    mark = "## " if style.format == "markdown" else ""
    parts = [
        "\n".join(draw_table(block)) if isinstance(block, Table) else mark * block.heading + block.text
        for block in blocks
    ]
    return ("\n\n".join(parts) + "\n").encode()


def _tabs(table: Table) -> list[str]:
    return ["\t".join(row) for row in table.rows]


def _markdown(table: Table) -> list[str]:
    lines = [f"| {' | '.join(row)} |" for row in table.rows]
    return [lines[0], "|" + "---|" * len(table.rows[0]), *lines[1:]]


def _aligned(table: Table) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    return ["   ".join(map(str.ljust, row, widths)).rstrip() for row in table.rows]


def _csv(blocks: list[Block], style: Style) -> bytes:
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if style.decimal_comma else ",")
    for block in blocks:
        writer.writerows([[], *block.rows, []] if isinstance(block, Table) else [[block.text]])
    return file.getvalue().encode("utf-8-sig")


def _xlsx(blocks: list[Block], _: Style) -> bytes:
    workbook = openpyxl.Workbook()
    sheet = workbook.worksheets[0]
    top = 1
    for block in blocks:
        rows = block.rows if isinstance(block, Table) else [[block.text]]
        for row_number, row in enumerate(rows, start=top):
            for column, text in enumerate(row, start=1):
                cell = sheet.cell(row_number, column, text or None)
                if number := _NUMBER.fullmatch(text):
                    cell.value = float(text)
                    digits = f"0.{'0' * len(number['decimals'])}" if number["decimals"] else "0"
                    cell.number_format = digits + ("E+00" if number["exponent"] else "")
        for left in block.merged if isinstance(block, Table) else ():
            sheet.merge_cells(start_row=top, end_row=top, start_column=left + 1, end_column=left + 2)
        top += len(rows) + 1
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _runs(text: str) -> list[tuple[str, bool]]:
    """The text in pieces, each with whether it is a superscript."""
    return [(piece.translate(_LOWERED), index % 2 == 1) for index, piece in enumerate(_RAISED.split(text))]


def _docx(blocks: list[Block], _: Style) -> bytes:
    document = docx.Document()
    texts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            texts.append((document.add_paragraph(style="Heading 2" if block.heading else None), block.text))
            continue
        table = document.add_table(len(block.rows), len(block.rows[0]), "Table Grid")
        for left in block.merged:
            table.cell(0, left).merge(table.cell(0, left + 1))
        for row, cells in zip(table.rows, block.rows, strict=True):
            texts += [(cell.paragraphs[0], text) for cell, text in zip(row.cells, cells, strict=True) if text]
        document.add_paragraph()
    for paragraph, text in texts:
        for piece, raised in _runs(text):
            paragraph.add_run(piece).font.superscript = raised or None
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _pdf_paragraph(text: str, **look: object) -> platypus.Paragraph:
    markup = "".join(f"<super>{piece}</super>" if raised else escape(piece) for piece, raised in _runs(text))
    return platypus.Paragraph(markup, ParagraphStyle("text", **look))


def _column_widths(table: Table) -> list[float]:
    """Wide enough for each body cell, and for each word of the header."""
    widths = []
    for column in zip(*table.rows, strict=True):
        unbroken = [*" ".join(column[: table.header_rows]).split(), *column[table.header_rows :]]
        widths.append(
            max(stringWidth(text, "Helvetica", _CELL_FONT_PT) for text in unbroken) + _CELL_PADDING_PT
        )
    return widths


def _pdf_table(table: Table, *, ruled: bool) -> platypus.Table:
    cells = [
        [_pdf_paragraph(text, fontSize=_CELL_FONT_PT, alignment=1) for text in row] for row in table.rows
    ]
    commands: list[tuple[object, ...]] = [("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    commands += [("SPAN", (left, 0), (left + 1, 0)) for left in table.merged]
    if ruled:
        commands.append(("GRID", (0, 0), (-1, -1), 0.5, "black"))
    return platypus.Table(
        cells,
        _column_widths(table),
        style=commands,
        repeatRows=table.header_rows,
        spaceAfter=12,
        hAlign="LEFT",
    )


def _pdf(blocks: list[Block], style: Style) -> bytes:
    story = [
        _pdf_table(block, ruled=style.format == "pdf-ruled")
        if isinstance(block, Table)
        else _pdf_paragraph(
            block.text, fontName="Helvetica-Bold" if block.heading else "Helvetica", spaceAfter=8
        )
        for block in blocks
    ]
    widest = max((sum(_column_widths(block)) for block in blocks if isinstance(block, Table)), default=0)
    needed = widest + 3 * _MARGIN_PT
    page = A4 if needed <= A4[0] else (max(needed, landscape(A4)[0]), A4[0])
    file = io.BytesIO()
    platypus.SimpleDocTemplate(
        file, pagesize=page, leftMargin=_MARGIN_PT, rightMargin=_MARGIN_PT, invariant=True
    ).build(story)
    return file.getvalue()


WRITERS: dict[str, tuple[str, Callable[[list[Block], Style], bytes]]] = {
    "tabs": (".txt", partial(_text, _tabs)),
    "markdown": (".md", partial(_text, _markdown)),
    "aligned": (".txt", partial(_text, _aligned)),
    "csv": (".csv", _csv),
    "xlsx": (".xlsx", _xlsx),
    "docx": (".docx", _docx),
    "pdf-ruled": (".pdf", _pdf),
    "pdf-borderless": (".pdf", _pdf),
}
