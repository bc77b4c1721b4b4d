"""Views of a document that make short assertions."""

from textwrap import dedent

from rfaudit._document import Document, Paragraph, Table, Text
from rfaudit._read.text import read_text


def read(content: str) -> Document:
    return read_text(dedent(content).encode())


def tables(document: Document) -> list[Table]:
    return [block for block in document.blocks if isinstance(block, Table)]


def grids(document: Document) -> list[list[list[str]]]:
    return [[[cell.text.string for cell in row] for row in table.rows] for table in tables(document)]


def grid(content: str) -> list[list[str]]:
    (only,) = grids(read(content))
    return only


def paragraphs(document: Document) -> list[str]:
    return [block.text.string for block in document.blocks if isinstance(block, Paragraph)]


def texts(document: Document) -> list[Text]:
    """Every paragraph and cell, a merged cell once."""
    cells = dict.fromkeys(cell for table in tables(document) for row in table.rows for cell in row)
    return [block.text for block in document.blocks if isinstance(block, Paragraph)] + [c.text for c in cells]
