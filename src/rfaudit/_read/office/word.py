"""Read a Word document (.docx)."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from xml.etree.ElementTree import Element

from rfaudit._document import Block, Cell, Document, Doubt, Paragraph, Place, Table, Text
from rfaudit._read.office.drawings import TEXT_BOX_DOUBT, Drawings, may_replace_figure
from rfaudit._read.office.ledger import Ledger
from rfaudit._read.office.package import Package, damaged
from rfaudit._read.office.spans import Span, join_spans, may_be_heading
from rfaudit._read.office.word_grid import Grid, GridCell, distinct_cells, lay_out, members
from rfaudit._read.office.word_paragraph import ParagraphContent
from rfaudit._read.office.word_styles import Styles, is_shading
from rfaudit._read.remarks import Remarks


def read_word(package: Package, part: str, document: Element) -> Document:
    body = document.find("body")
    if body is None:
        raise damaged("the document has no body")
    reader = _Reader(package, part, on_paper=document.find("background") is None)
    blocks = tuple(reader.blocks(body))
    return Document(
        "docx", blocks, reader.ledger, remarks=reader.remarks.sentences(), doubts=tuple(reader.doubts)
    )


class _Reader:
    def __init__(self, package: Package, part: str, *, on_paper: bool) -> None:
        self.ledger = Ledger()
        self.remarks = Remarks()
        self.doubts: list[Doubt] = []
        self._on_paper = on_paper
        """Nothing is known to lie behind what is being read, so white print would not be seen."""
        self._styles = Styles(package.related_xml(part, "styles"))
        self._drawings = Drawings(package)
        self._part = part
        """The part being read: the document, or its footnotes or endnotes."""
        self._unread_notes = {
            (f"{note.tag}Reference", note.get("id")): (notes, note)
            for kind in ("footnotes", "endnotes")
            if (notes := package.related(part, kind))
            for note in package.xml(notes)
        }
        self._in_note = False
        self._tables = 0
        self._paragraphs = 0

    def blocks(self, container: Element) -> list[Block]:
        flow, asides = self._read(container, None)
        return flow + asides

    def _read(self, container: Element, cell: Place | None) -> tuple[list[Block], list[Block]]:
        """A container's blocks and, apart from them, the text boxes and notes that cannot stay in a cell."""
        flow: list[Block] = []
        asides: list[Block] = []
        boxed: list[Block] = []
        for group in _joined_paragraphs(container):
            place = cell or Place(paragraph=self._paragraphs + 1)
            if group[0].tag == "tbl":
                flow += self._table(group[0])
            elif group[0].tag == "altChunk":
                self.remarks.add("A document inserted from another file was not read", _describe(place))
            else:
                paragraph, attachments = self._paragraph(group, place)
                if paragraph.text:
                    flow.append(paragraph)
                    self._paragraphs += cell is None
                for attachment in attachments:
                    if cell and not attachment.tag.endswith("Reference"):
                        boxed += self._attached(attachment, place, cell)
                    else:
                        (asides if cell else flow).extend(self._attached(attachment, place, None))
        if boxed and not flow:
            return boxed, asides
        self._doubt_covered(flow, boxed)
        return flow, boxed + asides

    def _doubt_covered(self, flow: list[Block], boxed: list[Block]) -> None:
        """Where a box floats is only known once the page is laid out."""
        typed = [b.text for b in boxed if isinstance(b, Paragraph) and may_replace_figure(b.text.string)]
        own = [b.text for b in flow if isinstance(b, Paragraph) and may_replace_figure(b.text.string)]
        if typed and own:
            self.doubts += [Doubt(text, TEXT_BOX_DOUBT) for text in (*own, *typed)]

    @contextmanager
    def _ground(self, *, is_shaded: bool) -> Iterator[None]:
        before, self._on_paper = self._on_paper, self._on_paper and not is_shaded
        yield
        self._on_paper = before

    def _paragraph(self, elements: list[Element], place: Place) -> tuple[Paragraph, list[Element]]:
        spans: list[Span] = []
        attachments: list[Element] = []
        is_bold = True
        for element in elements:
            content = ParagraphContent(
                element, self._styles, partial(self.ledger.write, place), on_paper=self._on_paper
            )
            spans += content.spans
            is_bold &= content.is_bold
            attachments += content.attachments
            for remark in content.remarks:
                self.remarks.add(remark, _describe(place))
        text = join_spans(spans).strip()
        is_heading = self._styles.is_heading(elements[-1]) or (is_bold and may_be_heading(text.string))
        return Paragraph(text, is_heading), attachments

    def _attached(self, attachment: Element, place: Place, cell: Place | None) -> list[Block]:
        if attachment.tag.endswith("Reference"):
            return self._note(attachment)
        if remark := self._drawings.remark(attachment, self._part):
            self.remarks.add(remark, _describe(place))
        with self._ground(is_shaded=True):
            parts = [self._read(box, cell) for box in members(attachment, "txbxContent")]
        return [block for flow, asides in parts for block in (*flow, *asides)]

    def _note(self, reference: Element) -> list[Block]:
        key = (reference.tag, reference.get("id"))
        if self._in_note or key not in self._unread_notes:
            return []
        document_part = self._part
        self._part, note = self._unread_notes.pop(key)
        self._in_note = True
        blocks = self.blocks(note)
        self._part, self._in_note = document_part, False
        return blocks

    def _table(self, table: Element) -> list[Block]:
        grid = lay_out(table, self.ledger)
        if not any(grid):
            return []
        self._tables += 1
        number = self._tables
        contents: dict[GridCell, list[Block]] = {}
        asides: list[Block] = []
        is_shaded = self._styles.shades(table, "tblPr/shd", "tblPr/tblStyle")
        for cell in distinct_cells(grid):
            contents[cell] = []
            place = Place(table=number, row=cell.row, column=cell.column)
            for element in cell.elements:
                with self._ground(is_shaded=is_shaded or is_shading(element.find("tcPr/shd"))):
                    flow, attached = self._read(element, place)
                contents[cell] += flow
                asides += attached
        inner = [block for blocks in contents.values() for block in blocks]
        if _is_frame(contents):
            return inner + asides
        return [_as_table(grid, contents), *(block for block in inner if isinstance(block, Table)), *asides]


def _joined_paragraphs(container: Element) -> Iterator[list[Element]]:
    """Each block by itself, except that a paragraph whose end was deleted runs on into the next."""
    pending: list[Element] = []
    for element in members(container, "p", "tbl", "altChunk"):
        if element.tag == "p" and not len(element) and not pending:
            continue
        if element.tag != "p" and pending:
            yield pending
            pending = []
        pending.append(element)
        if element.find("pPr/rPr/del") is None and element.find("pPr/rPr/moveFrom") is None:
            yield pending
            pending = []
    if pending:
        yield pending


def _is_frame(contents: dict[GridCell, list[Block]]) -> bool:
    """Whether a table only draws a box round paragraphs and other tables, or sets them side by side."""
    if all(cell.column == 1 for cell in contents):
        return True
    holders = {cell for cell, blocks in contents.items() if any(isinstance(b, Table) for b in blocks)}
    plain_cells = Counter(cell.row for cell, blocks in contents.items() if blocks and cell not in holders)
    return bool(holders) and all(count == 1 for count in plain_cells.values())


def _as_table(grid: Grid, contents: dict[GridCell, list[Block]]) -> Table:
    cells = {
        cell: Cell(Text.join("\n", (block.text for block in blocks if isinstance(block, Paragraph))))
        for cell, blocks in contents.items()
    }
    return Table(tuple(tuple(cells[slot] if slot else Cell(Text()) for slot in row) for row in grid))


def _describe(place: Place) -> str:
    if place.table is None:
        return f"at paragraph {place.paragraph}"
    return f"in table {place.table}, row {place.row}"
