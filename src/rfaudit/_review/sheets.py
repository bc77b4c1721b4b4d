"""Word, Excel and text as they were read: paragraphs and tables, cut into sheets that load like pages."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from rfaudit._document import INSERTED, Block, Cell, Document, Paragraph, Table, Text
from rfaudit._render import wording
from rfaudit._report import Location
from rfaudit._review.search import Search, Span
from rfaudit._review.spots import Json, Printed

Sheet = list[Json]
_Marked = dict[int, list[tuple[Span, int]]]
"""Each text's spots and their numbers, by the text's identity."""

_LINES_PER_SHEET = 200
_CHARACTERS_PER_LINE = 100


class _Part(NamedTuple):
    block: Block
    lines: int


class TextSpots:
    def __init__(self, document: Document, wanted: Sequence[Printed]) -> None:
        self._source = document.source
        self._sheets = list(_paginate(document.blocks))
        texts = [
            (page, text)
            for page, parts in enumerate(self._sheets, 1)
            for part in parts
            for text in _texts(part.block)
        ]
        self._page_of = [page for page, _ in texts]
        self._texts = [text for _, text in texts]
        self._search = Search(self._texts, document.source, wanted)
        self._numbers: dict[Span, int] = {}

    def number_of(self, printed: Printed) -> int | None:
        span = self._search.find(printed)
        return None if span is None else self._numbers.setdefault(span, len(self._numbers))

    def listed(self) -> list[Json]:
        return [{"page": self._page_of[span.text], "order": span[:2]} for span in self._numbers]

    def pages(self) -> list[Json]:
        return [{"lines": sum(part.lines for part in parts)} for parts in self._sheets]

    def sheets(self) -> list[Sheet]:
        """Call last: only the spots that have a number by then are marked."""
        marked: _Marked = defaultdict(list)
        for span, number in self._numbers.items():
            marked[id(self._texts[span.text])].append((span, number))
        return [list(self._sheet(parts, marked)) for parts in self._sheets]

    def _sheet(self, parts: list[_Part], marked: _Marked) -> Iterator[Json]:
        """A worksheet is named once, above its first block, and not again beside each."""
        worksheet = None
        for part in parts:
            at = self._location(part.block)
            if at.sheet not in (None, worksheet):
                worksheet = at.sheet
                yield {"heading": True, "pieces": worksheet, "place": "sheet"}
            place = wording.row_or_line(at.model_copy(update={"sheet": None}))
            yield self._block(part.block, marked) | {"place": place}

    def _block(self, block: Block, marked: _Marked) -> Json:
        if isinstance(block, Paragraph):
            pieces = _pieces(block.text, marked.get(id(block.text), []))
            return {"heading": block.heading, "pieces": pieces}
        slots = Counter(cell for row in block.rows for cell in row)
        rows, seen = [], set()
        for row in block.rows:
            cells = []
            for cell, run in groupby(row):
                if cell not in seen:
                    seen.add(cell)
                    across = len(list(run))
                    pieces = _pieces(cell.text, marked.get(id(cell.text), []))
                    cells.append((pieces, across, slots[cell] // across))
            rows.append(cells)
        return {"rows": rows}

    def _location(self, block: Block) -> Location:
        anchor = next((text.anchor for text in _texts(block) if text.anchor != INSERTED), None)
        return Location() if anchor is None else Location(**self._source.place([anchor])._asdict())


def _paginate(blocks: Sequence[Block]) -> Iterator[list[_Part]]:
    sheet: list[_Part] = []
    lines = 0
    for part in (part for block in blocks for part in _parts(block)):
        if sheet and lines + part.lines > _LINES_PER_SHEET:
            yield sheet
            sheet, lines = [], 0
        sheet.append(part)
        lines += part.lines
    if sheet:
        yield sheet


def _parts(block: Block) -> Iterator[_Part]:
    if isinstance(block, Paragraph):
        string = block.text.string
        yield _Part(block, 1 + string.count("\n") + len(string) // _CHARACTERS_PER_LINE)
        return
    for start in range(0, len(block.rows), _LINES_PER_SHEET):
        rows = block.rows[start : start + _LINES_PER_SHEET]
        yield _Part(Table(_unshared(rows)), len(rows))


def _unshared(rows: tuple[tuple[Cell, ...], ...]) -> tuple[tuple[Cell, ...], ...]:
    """HTML can merge only rectangles, so a cell that covers any other shape is shown in each slot."""
    slots: defaultdict[Cell, list[tuple[int, int]]] = defaultdict(list)
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            slots[cell].append((down, across))
    ragged = {cell for cell, covered in slots.items() if len(covered) > 1 and not _is_rectangle(covered)}
    return tuple(tuple(Cell(cell.text) if cell in ragged else cell for cell in row) for row in rows)


def _is_rectangle(slots: list[tuple[int, int]]) -> bool:
    downs, acrosses = [down for down, _ in slots], [across for _, across in slots]
    return len(slots) == (max(downs) - min(downs) + 1) * (max(acrosses) - min(acrosses) + 1)


def _texts(block: Block) -> Iterator[Text]:
    if isinstance(block, Paragraph):
        yield block.text
    else:
        yield from (cell.text for cell in dict.fromkeys(cell for row in block.rows for cell in row))


def _pieces(text: Text, marked: list[tuple[Span, int]]) -> str | list[tuple[str, list[int]]]:
    """The text, cut at the edges of its spots. Each piece has the spots that cover it, the shortest first."""
    # A tab stands for a wide gap, which should stay one when control characters are taken out.
    string = text.string.replace("\t", "\N{EM SPACE}")
    if not marked:
        return string
    marked = sorted(marked, key=lambda each: each[0].end - each[0].start)
    cuts = sorted({0, len(string), *(edge for span, _ in marked for edge in span[1:])})
    return [
        (string[start:end], [number for span, number in marked if span.start <= start < span.end])
        for start, end in pairwise(cuts)
    ]
