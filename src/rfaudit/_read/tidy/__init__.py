"""Mend, for every kind of file alike, what a person reads past without noticing."""

from rfaudit._document import Cell, Document, Paragraph, Table, Text
from rfaudit._read.tidy.broken_words import close_hyphen_breaks, rejoin_broken_figures, rejoin_broken_words
from rfaudit._read.tidy.cells import Column, distinct_columns
from rfaudit._read.tidy.grouping import close_groups, close_groups_in_prose, groups_digits
from rfaudit._read.tidy.note_marks import defined_notes, drop_note_marks, without_note_marks
from rfaudit._read.tidy.signs import bracket_doubts, lead_with_minus, unreadable_doubts
from rfaudit._read.tidy.tables import join_parts, without_spacers


def tidy(document: Document) -> Document:
    """The document's cells are changed in place."""
    blocks = join_parts([without_spacers(b) if isinstance(b, Table) else b for b in document.blocks])
    tables = [block for block in blocks if isinstance(block, Table)]
    columns = [Column.of(cells) for table in tables for cells in distinct_columns(table)]
    cells: list[Cell] = list(dict.fromkeys(cell for column in columns for cell in column.others))
    prose = [block.text for block in blocks if isinstance(block, Paragraph)]
    texts = [*prose, *(cell.text for cell in cells)]
    notes, is_grouped = defined_notes(texts), groups_digits(texts)

    def mended(text: Text) -> Text:
        text = close_hyphen_breaks(text)
        return without_note_marks(close_groups_in_prose(text) if is_grouped else text)

    # Word and Excel files hold their words whole, however they are wrapped.
    if document.kind in ("pdf", "text"):
        rejoin_broken_words(cells, texts)
    doubts = list(document.doubts)
    for column in columns:
        if document.kind == "pdf":
            rejoin_broken_figures(column)
        drop_note_marks(column, notes)
        close_groups(column)
        lead_with_minus(column)
        doubts += bracket_doubts(column)
    for cell in cells:
        cell.text = mended(cell.text)
    blocks = [b._replace(text=mended(b.text)) if isinstance(b, Paragraph) else b for b in blocks]
    doubts += [doubt for text in texts for doubt in unreadable_doubts(text)]
    return document._replace(blocks=tuple(blocks), doubts=tuple(dict.fromkeys(doubts)))
