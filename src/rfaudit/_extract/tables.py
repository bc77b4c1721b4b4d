"""Work out how a table is laid out, and read it as rows, as columns, or as `label: value` lines."""

from collections.abc import Sequence
from itertools import takewhile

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
from rfaudit._extract.row_kinds import headed_sections, parts_under_banners, row_kinds
from rfaudit._extract.rows import RowReader
from rfaudit._extract.table_layout import (
    has_decimal_commas,
    has_units_for_headings,
    has_value_columns,
    is_no_figure,
    is_unticked,
    labels_of,
    lists_contents,
    pairs_labels_with_values,
    transposed,
    without_numbering,
)
from rfaudit._rulebook.vocabulary import phrase

_SHARED_ROLES = (Role.GAIN, Role.DISTANCE, Role.FREQUENCY, Role.LOSS, Role.DUTY, Role.TOLERANCE)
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
        self.rows = [row for row in table.rows if has_content(row) and not is_unticked(row)]
        # A lab that writes commas may still quote the rule, and so most of its figures, with points.
        self._decimal_comma = prose.reader.decimal_comma or has_decimal_commas(self.rows[:_LONGEST_LIST])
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
        has_one_row = row_kinds(sample).count("data") == 1
        is_clearer = from_top > 0 and from_top >= (min(1, from_side / 2) if has_one_row else from_side)
        if is_clearer or (not from_side and has_units_for_headings(sample)):
            self.prose.end_record()
            self._read_rows(self.rows)
            self.prose.end_record()
        elif from_side > 0:
            self._read_listed()
        else:
            self._read_as_prose(self.rows)

    def _read_listed(self) -> None:
        """Each row names a quantity: with one value, with one for each transmitter, or with its limit."""
        if not has_value_columns(self.rows[:_SAMPLED_ROWS]):
            self._read_as_prose(self.rows)
            return
        self.prose.end_record()
        if self._has_column_of_limits():
            for row in self.rows[1:]:
                label = Text.join("\n", (cell.text for cell in takewhile(is_no_figure, distinct(row))))
                above = tuple(Cell(label if content(cell) == "figure" else Text()) for cell in row)
                self._read_rows([above, self.rows[0], row])
        else:
            self._read_columns()
        self.prose.end_record()

    def _has_column_of_limits(self) -> bool:
        if row_kinds(self.rows[:2]) != ["header", "data"]:
            return False
        columns = [at for at, cell in enumerate(self.rows[1]) if content(cell) == "figure"]
        limits = [says_limit(self.prose.reader.tags(self.rows[0][at].text.string)) for at in columns]
        sides = (cell.text.string for row in self.rows[1:_SAMPLED_ROWS] for cell in labels_of(row))
        has_row_of_limits = len(columns) > 2 and any(
            says_limit(self.prose.reader.tags(each)) for each in sides
        )
        return any(limits[1:]) and not limits[0] and not has_row_of_limits

    def _lists_quantities(self, rows: Sequence[Row]) -> bool:
        """More kinds of quantity are named down the side than along the top."""
        rows = without_numbering(rows)
        kinds = row_kinds(rows)
        body = [row for row, kind in zip(rows, kinds, strict=True) if kind == "data"]
        header = rows[: kinds.index("data")] if len(body) > 2 else None
        if header is None:
            return False
        columns = {at for row in body for at, cell in enumerate(row) if content(cell) == "figure"}
        top = {self._kind_named([row[at] for row in header if len(distinct(row)) > 1]) for at in columns}
        side = {self._kind_named(labels_of(row)) for row in body if content(distinct(row)[0]) != "figure"}
        return len(side - {None}) > max(2, len(top - {None}))

    def _kind_named(self, cells: Sequence[Cell]) -> tuple[Role, str] | None:
        heading = heading_from([cell.text.string for cell in dict.fromkeys(cells)], self.prose.reader)
        readings = readings_for(ANY_NUMBER, next(iter(heading.units), None), heading.tags)
        return (readings[0].role, readings[0].unit.name) if heading.clarity == 1 and readings else None

    def _without_commentary(self, rows: Sequence[Row]) -> list[Row]:
        """Neither the number of a line nor a remark on it is a value."""
        rows = without_numbering(rows)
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
        return lists_contents(rows) or (is_named and not has_result)

    def _names_a_result(self, rows: Sequence[Row]) -> bool:
        """Thousands of rows with no result or limit above them are an instrument's trace."""
        words = (cell.text.string for row in rows for cell in distinct(row) if content(cell) != "figure")
        return any(self.prose.reader.tags(each) & _NAMES_RESULT for each in words)

    def _clarity_from_top(self, rows: Sequence[Row]) -> float:
        """How many figures stand under a heading that explains them."""
        clarity = 0.0
        for header, body in headed_sections(rows):
            if not header or pairs_labels_with_values(header, body):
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
            labels = [cell.text.string for cell in labels_of(row)]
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
        kinds = row_kinds(rows)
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
        for banner, part in parts_under_banners(self.rows):
            if banner is not None:
                self.prose.read(as_line(banner), self.block)
                self.prose.end_record()
            records = self._read_rows(transposed(part)) if part else []
            if len(records) == len(first):
                for record, leader in zip(records, first, strict=True):
                    if {q.label for q in record.quantities}.isdisjoint(q.label for q in leader.quantities):
                        record.inherited += leader.quantities
                        record.subject = leader.subject
            first = first or records


def _words_of(row: Row) -> Text:
    return Text.join("\t", (cell.text for cell in distinct(row) if content(cell) == "words"))


def _realigned(row: Row, reader: RowReader) -> Row:
    """A converter may drop the leading cells that a merged cell covers, which shifts the row to the left."""
    missing = next((count for count, cell in enumerate(reversed(row)) if cell.text.string.strip()), 0)
    if missing == 0:
        return row
    shifted = row[-missing:] + row[:-missing]
    return shifted if reader.likeness(shifted) > reader.likeness(row) else row
