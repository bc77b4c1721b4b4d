"""Work out how a table is laid out, and read it as rows, as columns, or as `label: value` lines."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Literal

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._document import Cell, Table, Text
from rfaudit._extract.cells import Row, as_line, as_lines, content, distinct, has_content
from rfaudit._extract.cues import Passage
from rfaudit._extract.headings import ANY_NUMBER, Heading, heading_from, headings_of
from rfaudit._extract.legends import Legend
from rfaudit._extract.prose import ProseReader
from rfaudit._extract.roles import readings_for, says_limit
from rfaudit._extract.rows import RowReader
from rfaudit._extract.tokens import uses_decimal_comma
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

RowKind = Literal["banner", "header", "data"]

_SHARED_ROLES = (Role.GAIN, Role.DISTANCE, Role.FREQUENCY, Role.LOSS, Role.DUTY, Role.TOLERANCE)
_GIVES_FIGURE = patterns.compiled(r"\d\.\d\d+ ?(?:dBm|mW|dB[uμ]V)|\((?:dBm|mW)\) -?\d+\.\d\d", regex.I)
_CONDITION = patterns.compiled(r"\d\s?(?:[MG]Hz|[cm]m)\s*$")
_SAMPLED_ROWS = 60
_LONGEST_LIST = 1000
_NAMES_RESULT = frozenset(
    {"limit", "threshold", "density", "sar", "mpe", "exclusion", "ratio", "result", "tune_up"}
)


class TableReader:
    def __init__(self, prose: ProseReader, table: Table, block: int) -> None:
        self.prose = prose
        self.block = block
        self._legend = Legend(prose.claims.document.blocks, block)
        self.merges_known = table.merges_known
        self.rows = [row for row in table.rows if has_content(row) and not _is_unticked(row)]
        # A lab that writes commas may still quote the rule, and so most of its figures, with points.
        self._decimal_comma = prose.reader.decimal_comma or _has_decimal_commas(self.rows[:_LONGEST_LIST])
        self._weighed: dict[tuple[Row, ...], list[Heading]] = {}
        """Headings that were read to choose the table's orientation, and that no row has used yet."""

    def read(self) -> None:
        sample = self.rows[:_SAMPLED_ROWS]
        if not sample or self._is_unrelated(sample):
            return
        if len(self.rows) > _LONGEST_LIST and not self._names_a_result(sample):
            self.prose.claims.unread_tables.append(len(self.rows))
            return
        if self._lists_quantities(sample):
            self.rows = self._without_commentary(self.rows)
            self._read_listed()
            return
        from_top, from_side = self._clarity_from_top(sample), self._clarity_from_side(sample)
        has_one_row = _kinds(sample).count("data") == 1
        is_clearer = from_top > 0 and from_top >= (min(1, from_side / 2) if has_one_row else from_side)
        if is_clearer or (not from_side and _has_units_for_headings(sample)):
            self.prose.end_record()
            self._read_rows(self.rows)
            self.prose.end_record()
        elif from_side > 0:
            self._read_listed()
        else:
            self._read_as_prose(self.rows)

    def _read_listed(self) -> None:
        """Each row names a quantity: with one value, with one for each transmitter, or with its limit."""
        if not _has_value_columns(self.rows[:_SAMPLED_ROWS]):
            self._read_as_prose(self.rows)
            return
        self.prose.end_record()
        if self._has_column_of_limits():
            for row in self.rows[1:]:
                label = Text.join("\n", (cell.text for cell in takewhile(_is_no_figure, distinct(row))))
                above = tuple(Cell(label if content(cell) == "figure" else Text()) for cell in row)
                self._read_rows([above, self.rows[0], row])
        else:
            self._read_columns()
        self.prose.end_record()

    def _has_column_of_limits(self) -> bool:
        if _kinds(self.rows[:2]) != ["header", "data"]:
            return False
        columns = [at for at, cell in enumerate(self.rows[1]) if content(cell) == "figure"]
        limits = [says_limit(self.prose.reader.tags(self.rows[0][at].text.string)) for at in columns]
        sides = (cell.text.string for row in self.rows[1:_SAMPLED_ROWS] for cell in _labels_of(row))
        has_row_of_limits = len(columns) > 2 and any(
            says_limit(self.prose.reader.tags(each)) for each in sides
        )
        return any(limits[1:]) and not limits[0] and not has_row_of_limits

    def _lists_quantities(self, rows: Sequence[Row]) -> bool:
        """More kinds of quantity are named down the side than along the top."""
        rows = _without_numbering(rows)
        kinds = _kinds(rows)
        body = [row for row, kind in zip(rows, kinds, strict=True) if kind == "data"]
        header = rows[: kinds.index("data")] if len(body) > 2 else None
        if header is None:
            return False
        columns = {at for row in body for at, cell in enumerate(row) if content(cell) == "figure"}
        top = {self._kind_named([row[at] for row in header if len(distinct(row)) > 1]) for at in columns}
        side = {self._kind_named(_labels_of(row)) for row in body if content(distinct(row)[0]) != "figure"}
        return len(side - {None}) > max(2, len(top - {None}))

    def _kind_named(self, cells: Sequence[Cell]) -> tuple[Role, str] | None:
        heading = heading_from([cell.text.string for cell in dict.fromkeys(cells)], self.prose.reader)
        readings = readings_for(ANY_NUMBER, next(iter(heading.units), None), heading.tags)
        return (readings[0].role, readings[0].unit.name) if heading.clarity == 1 and readings else None

    def _without_commentary(self, rows: Sequence[Row]) -> list[Row]:
        """Neither the number of a line nor a remark on it is a value."""
        rows = _without_numbering(rows)
        remarks = [
            at for at, cell in enumerate(rows[0]) if at and phrase("remark").fullmatch(cell.text.string)
        ]
        for at in remarks:
            self.prose.passages += [Passage(self.block, row[at].text) for row in rows[1:]]
        return [tuple(cell for at, cell in enumerate(row) if at not in remarks) for row in rows]

    def _is_unrelated(self, rows: Sequence[Row]) -> bool:
        """A table of instruments or of measurement uncertainty."""
        cells = [cell for row in rows[:3] for cell in distinct(row) if len(cell.text) < 80]
        titles = [self.prose.title, *(cell.text.string for cell in cells)]
        has_result = any(patterns.search(r"(?i)limit(?!\W*%)|density|thresh", title) for title in titles)
        is_named = any(phrase("unrelated_table").search(" ".join(title.split())) for title in titles)
        return _lists_contents(rows) or (is_named and not has_result)

    def _names_a_result(self, rows: Sequence[Row]) -> bool:
        """Thousands of rows with no result or limit above them are an instrument's trace."""
        words = (cell.text.string for row in rows for cell in distinct(row) if content(cell) != "figure")
        return any(self.prose.reader.tags(each) & _NAMES_RESULT for each in words)

    def _clarity_from_top(self, rows: Sequence[Row]) -> float:
        """How many figures stand under a heading that explains them."""
        clarity = 0.0
        for header, body in _sections(rows):
            if not header or _pairs_labels_with_values(header, body):
                continue
            headings = headings_of(header, len(rows[0]), self.merges_known, self.prose.reader, self._legend)
            self._weighed[tuple(header)] = headings
            figures = [column for row in body for column, cell in enumerate(row) if content(cell) == "figure"]
            if (
                len(figures) == 1
                and len(distinct(body[0])) == 2
                and heading_from([distinct(body[0])[0].text.string], self.prose.reader).clarity
            ):
                continue
            least = 0.1 if len(set(figures)) > 2 else 0
            clarity += sum(max(headings[column].clarity, least) for column in figures)
        return clarity

    def _clarity_from_side(self, rows: Sequence[Row]) -> float:
        clarity, kinds = 0.0, []
        for row in rows:
            cells = distinct(row)
            labels = [cell.text.string for cell in _labels_of(row)]
            figures = sum(content(cell) == "figure" for cell in cells)
            if labels and figures and content(cells[0]) != "figure":
                heading = heading_from(labels, self.prose.reader)
                clarity += figures * heading.clarity
                kinds.append((heading.tags - {"subject", "port", "band", "channel"}, heading.units))
        # The rows of a transposed table hold different quantities.
        return clarity / 3 if len(kinds) > 2 and len(set(kinds)) == 1 and not kinds[0][1] else clarity

    def _read_rows(self, rows: Sequence[Row]) -> list[Record]:
        records: list[Record] = []
        header: list[Row] = []
        readers: dict[tuple[str, ...], RowReader] = {}
        reader: RowReader | None = None
        shared: list[Quantity] = []
        kinds = _kinds(rows)
        for row, kind, previous in zip(rows, kinds, [None, *kinds], strict=False):
            if kind == "banner" or (
                kind == "header" and reader and not header and not self._heads_columns(row)
            ):
                found = self.prose.read(as_line(row), self.block)
                self.prose.end_record()
                shared = [quantity for quantity in found if quantity.reading.role in _SHARED_ROLES]
                continue
            self.prose.passages.append(Passage(self.block, _words_of(row)))
            if kind == "header":
                if previous == "banner":
                    self._read_as_prose(header)
                    header = []
                header.append(row)
                continue
            if header or reader is None:
                key = tuple(cell.text.string for line in header for cell in line)
                reader = readers[key] = readers.get(key) or self._row_reader(header, len(row))
                header = []
            record = reader.read(row if self.merges_known else _realigned(row, reader))
            record.inherited += shared
            records.append(record)
            self.prose.claims.records.append(record)
        self._read_as_prose(header)
        for each in readers.values():
            each.add_blank_results()
        return records

    def _read_as_prose(self, rows: Sequence[Row]) -> None:
        for row in rows:
            for line in as_lines(row):
                self.prose.read(line, self.block)

    def _row_reader(self, header: list[Row], width: int) -> RowReader:
        weighed = self._weighed.pop(tuple(header), None)
        headings = weighed or headings_of(header, width, self.merges_known, self.prose.reader, self._legend)
        return RowReader(self.prose, headings, self.block, self._decimal_comma)

    def _heads_columns(self, row: Row) -> bool:
        labels = (heading_from([cell.text.string], self.prose.reader) for cell in distinct(row))
        return sum(heading.clarity > 0 for heading in labels) >= 2

    def _read_columns(self) -> None:
        """A transposed table. A part under a group row takes what it lacks from the first part."""
        first: list[Record] = []
        for banner, part in _parts(self.rows):
            if banner is not None:
                self.prose.read(as_line(banner), self.block)
                self.prose.end_record()
            records = self._read_rows(_transposed(part)) if part else []
            if len(records) == len(first):
                for record, leader in zip(records, first, strict=True):
                    if {q.label for q in record.quantities}.isdisjoint(q.label for q in leader.quantities):
                        record.inherited += leader.quantities
                        record.subject = leader.subject
            first = first or records


def _is_no_figure(cell: Cell) -> bool:
    return content(cell) != "figure"


def _labels_of(row: Row) -> list[Cell]:
    """The cells before its first figure, and a unit after it."""
    cells = distinct(row)
    leading = list(takewhile(_is_no_figure, cells))
    if len(leading) == 1 and leading[0].text.string.strip() in ("L", "M", "H"):
        return []  # The low, middle and high channel.
    return [*leading, *[cell for cell in cells[len(leading) :] if content(cell) == "unit"][:1]][-3:]


def _without_numbering(rows: Sequence[Row]) -> list[Row]:
    firsts = [row[0].text.string.strip(" .()") for row in rows if content(row[0]) == "figure"]
    is_numbered = len(firsts) > 2 and firsts == [str(count) for count in range(1, len(firsts) + 1)]
    return [row[1:] for row in rows if distinct(row[1:])] if is_numbered else list(rows)


def _lists_contents(rows: Sequence[Row]) -> bool:
    """Titles, each with a page number that is no lower than the one before."""
    cells = [distinct(row) for row in rows[1:]]
    pages = [
        row[-1].text.string.strip() for row in cells if 1 < len(row) <= 3 and content(row[-2]) == "words"
    ]
    if len(pages) < max(3, len(cells)) or not all(page.isdecimal() and len(page) < 3 for page in pages):
        return False
    return (
        sorted(pages, key=int) == pages
        and int(pages[0]) <= 5
        and not any(units_in(row[-2].text.string)[0] for row in cells)
    )


def _has_decimal_commas(rows: Sequence[Row]) -> bool:
    """A list such as "Ant 1,2" proves nothing, but 0,03 does."""
    whole = "\t".join(cell.text.string for row in rows for cell in row)
    return "0," in whole and bool(patterns.search(r"\t-?0,\d\d", whole)) and uses_decimal_comma(whole)


def _kinds(rows: Sequence[Row]) -> list[RowKind]:
    kinds: list[RowKind] = []
    for index, row in enumerate(rows):
        cells = distinct(row)
        contents = [content(cell) for cell in cells]
        figures = contents.count("figure")
        in_header = bool(kinds) and kinds[-1] == "header"
        if in_header and any(
            cell is above and cell in cells for cell, above in zip(row, rows[index - 1], strict=True)
        ):
            kinds.append("header")
        elif "data" not in kinds and _heads_more_headings(row, rows[index + 1 : index + 2]):
            kinds.append("header")
        elif not kinds and _heads_with_conditions(row, rows[1:2]):
            kinds.append("header")
        elif _is_banner(row, in_header):
            kinds.append("banner")
        elif figures and _loose_units(contents) < 2 and (figures * 4 >= len(cells) or "data" in kinds[-1:]):
            kinds.append("data")
        else:
            kinds.append("header")
    return kinds


def _heads_more_headings(row: Row, following: Sequence[Row]) -> bool:
    """Its figures only number the columns, if a cell of it is merged with a row of words below."""
    return any(
        not set(distinct(row)).isdisjoint(below) and all(content(cell) != "figure" for cell in below)
        for below in following
    )


def _heads_with_conditions(row: Row, following: Sequence[Row]) -> bool:
    """ "2402 MHz" or "10 mm", over bare figures, is the channel or distance that they hold for."""
    return any(
        (pairs := [(top, cell) for top, cell in zip(row, below, strict=True) if content(top) == "figure"])
        and len(pairs) > 1
        and all(_CONDITION.search(top.text.string) and cell.text.string[-1:].isdigit() for top, cell in pairs)
        for below in following
    )


def _loose_units(contents: Sequence[str]) -> int:
    """A row of units heads its columns, unless each unit follows its figure."""
    return sum(pair[1] == "unit" and pair[0] != "figure" for pair in itertools.pairwise(["", *contents]))


def _is_banner(row: Row, in_header: bool = False) -> bool:
    """One cell across the table: a title, a group or a note."""
    cells = distinct(row)
    if len(cells) != 1 or content(cells[0]) != "words":
        return False
    return row[0] is cells[0] or (not in_header and row.count(cells[0]) * 2 > len(row))


def _sections(rows: Sequence[Row]) -> Iterator[tuple[list[Row], list[Row]]]:
    header: list[Row] = []
    body: list[Row] = []
    for row, kind in zip(rows, _kinds(rows), strict=True):
        if kind == "header" and body:
            yield header, body
            header, body = [], []
        if kind != "banner":
            (header if kind == "header" else body).append(row)
    yield header, body


def _pairs_labels_with_values(header: list[Row], body: list[Row]) -> bool:
    """In a table of labels and values, the rows that happen to hold only words head nothing."""
    if any(_GIVES_FIGURE.search(cell.text.string) for row in header for cell in row):
        return True
    if all(content(cell) == "unit" for cell in distinct(header[-1])):
        return False
    width = max(len(distinct(row)) for row in header + body)
    return width <= 2 and (len(header) > 1 or any(cell.text.string.endswith(":") for cell in header[0]))


def _has_value_columns(rows: Sequence[Row]) -> bool:
    def side_by_side(row: Row) -> bool:
        contents = [content(cell) for cell in row if content(cell) != "blank"]
        return any(pair == ("figure", "figure") for pair in itertools.pairwise(contents))

    with_figures = [row for row in rows if any(content(cell) == "figure" for cell in row)]
    is_split = any([content(cell) for cell in distinct(row)].count("figure") > 1 for row in with_figures)
    is_headed_row = len(rows) == 2 and len(distinct(rows[0])) >= len(distinct(rows[1])) > 3
    paired = sum(map(side_by_side, with_figures))
    return is_split and (paired > 2 or paired * 2 >= len(with_figures) > 1 - is_headed_row)


def _has_units_for_headings(rows: Sequence[Row]) -> bool:
    """Rows of figures with no header above them."""
    counts = [[content(cell) for cell in distinct(row)].count("figure") for row in rows]
    return len(rows) > 1 and min(counts) >= 3


def _parts(rows: Sequence[Row]) -> Iterator[tuple[Row | None, list[Row]]]:
    banner: Row | None = None
    part: list[Row] = []
    for row in rows:
        if _is_banner(row):
            yield banner, part
            banner, part = row, []
        else:
            part.append(row)
    yield banner, part


def _transposed(rows: Sequence[Row]) -> list[Row]:
    """A column of units after the values heads them all the same."""
    columns = [column for column in zip(*rows, strict=True) if distinct(column)]
    counts = [Counter(map(content, column)) for column in columns]
    values = [at for at, count in enumerate(counts) if count["figure"] > count["words"] + count["unit"]]
    units = [at for at, count in enumerate(counts) if count["unit"] > count["words"] + count["figure"]]
    if values and len(units) == 1 and units[0] > values[0]:
        columns.insert(values[0], columns.pop(units[0]))
    return columns


def _is_unticked(row: Row) -> bool:
    return any(cell.text.string.strip() in ("☐", "□") for cell in row[:1])


def _words_of(row: Row) -> Text:
    return Text.join("\t", (cell.text for cell in distinct(row) if content(cell) == "words"))


def _realigned(row: Row, reader: RowReader) -> Row:
    """A converter may drop the leading cells that a merged cell covers, which shifts the row to the left."""
    missing = next((count for count, cell in enumerate(reversed(row)) if cell.text.string.strip()), 0)
    if missing == 0:
        return row
    shifted = row[-missing:] + row[:-missing]
    return shifted if reader.likeness(shifted) > reader.likeness(row) else row
