"""Turn one row under its headings into a record."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from rfaudit import _patterns as patterns
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role
from rfaudit._claims.units import Unit, unit_named
from rfaudit._document import Cell, Text
from rfaudit._extract.cells import Row, content, distinct, figure_text
from rfaudit._extract.cues import local_cues
from rfaudit._extract.figures import Figures
from rfaudit._extract.headings import Heading
from rfaudit._extract.keys import antenna_in
from rfaudit._extract.prose import ProseReader
from rfaudit._extract.roles import readings_for, says_limit, unknown_number
from rfaudit._extract.row_cells import (
    duty_fraction,
    is_bandwidth,
    is_bare_sum,
    is_ditto,
    label_in,
    lists_ports,
    name_figure,
    relate_figures,
    units_of_cells,
    unreadable_result,
    verdict_in,
)
from rfaudit._extract.row_roles import (
    tell_allowed_power,
    tell_emission_from_exposure,
    tell_power_from_pmax,
    tell_result_from_limit,
)
from rfaudit._extract.settling import name_operand
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

_FILLED_DOWN = (Role.FREQUENCY, Role.GAIN, Role.DISTANCE, Role.LOSS, Role.DUTY, Role.TOLERANCE)
_NAMES_LIMIT = frozenset({"limit", "allowed", "maximum", "ratio", "sum", "sar", "mpe", "threshold"})


class RowReader:
    """Reads the rows that stand under one header."""

    def __init__(
        self, prose: ProseReader, headings: Sequence[Heading], block: int, decimal_comma: bool
    ) -> None:
        self._decimal_comma = decimal_comma
        self.prose = prose
        self.headings = headings
        self.block = block
        self._table = object()
        self._header = "\t".join(heading.label for heading in headings)
        self._quantities: dict[Cell, list[Quantity]] = {}
        self._above: dict[int, Cell] = {}
        self._unit_above: Unit | None = None
        self._records: list[Record] = []
        self._blanks: list[tuple[Record, Heading, Text]] = []

    def read(self, row: Row) -> Record:
        record = Record(self.block, table=self._table, section_keys=self.prose.section_keys)
        labels: list[str] = []
        row = tuple(self._above.get(at, cell) if is_ditto(cell) else cell for at, cell in enumerate(row))
        units = units_of_cells(row)
        for column, (cell, heading) in enumerate(zip(row, self.headings, strict=True)):
            if column and cell is row[column - 1]:
                continue
            if content(cell) == "blank":
                self._continue_from_above(record, labels, column, cell)
                if not cell.text.string.strip():
                    self._blanks.append((record, heading, distinct(row)[0].text))
                continue
            if phrase("unreadable").fullmatch(cell.text.string.strip()):
                record.quantities += unreadable_result(cell.text.strip(), heading)
                continue
            if lists_ports(cell, heading):
                labels.append(f"Ant {cell.text.string.strip()}")
                continue
            quantities = self._quantities_of(cell, heading, units[column], column)
            self._pair_with_row_above(quantities, column, units[column] if len(set(units)) == 1 else None)
            record.quantities += quantities
            self._above[column] = cell
            if (verdict := verdict_in(cell, heading)) is not None:
                record.verdicts.append(verdict)
            elif (label := label_in(cell, heading, quantities)) is not None:
                labels.append(label)
        self._unit_above = next(filter(None, units), None)
        record.subject = self.prose.subject(*labels)
        own_words = " ".join(labels)
        record.cues, record.keys = local_cues(own_words), antenna_in(own_words)
        record.is_total = bool(labels) and self._names_total(own_words, record)
        if (
            self._records
            and record.is_total
            and len(own_words.split()) == 1
            and any(
                each.is_read_as(Role.FREQUENCY) and each.column
                for each in record.quantities
                if each not in self._records[-1].quantities
            )
        ):
            record.quantities = []  # A spreadsheet has added up every column.
        self._apply_row_label(record, labels)
        _mark_quoted_rule(record, own_words)
        tell_result_from_limit(record)
        tell_emission_from_exposure(record)
        tell_allowed_power(record)
        tell_power_from_pmax(record)
        self._records.append(record)
        return record

    def add_blank_results(self) -> None:
        """An empty result beside a power, where most rows have one, is missing rather than merged."""
        filled = Counter(q.label for record in self._records for q in record.quantities)
        for record, heading, row_label in self._blanks:
            has_power = any(quantity.is_read_as(Role.POWER) for quantity in record.quantities)
            has_result = any(
                q.reading.role in EXPOSURES and not q.reading.is_limit for q in record.quantities
            )
            if has_power and not has_result and filled[heading.label] * 2 >= len(self._records) - 1:
                record.quantities += unreadable_result(row_label.strip(), heading, "blank")

    def _apply_row_label(self, record: Record, labels: list[str]) -> None:
        """A row under the others may say what its figures are: "Tune-up limit", "Directional gain"."""
        if not labels or not self._records or len(record.quantities) >= len(self._records[0].quantities) + 2:
            return
        tags = self.prose.reader.tags(units_in(labels[-1])[1])
        is_short = len(record.quantities) < len(self._records[0].quantities) or len(record.quantities) == 1
        has_limit = any("limit" in quantity.tags for quantity in record.quantities)
        for quantity in record.quantities:
            if quantity.is_read_as(Role.POWER) and "tune_up" in tags and is_short:
                quantity.tags = quantity.tags - {"measured", "average"} | {"tune_up", "maximum"}
            elif quantity.is_read_as(Role.GAIN) and "directional" in tags:
                quantity.tags |= {"directional"}
            elif says_limit(tags) and tags <= _NAMES_LIMIT and is_short and not has_limit:
                quantity.tags |= {"limit"}
                quantity.readings = tuple(dict.fromkeys(r._replace(is_limit=True) for r in quantity.readings))
                record.is_total = False
            else:
                continue
            quantity.column = None

    def likeness(self, row: Row) -> int:
        """In how many ways the cells look like those above them."""
        pairs = [
            (row[column], above) for column, above in self._above.items() if content(row[column]) != "blank"
        ]
        return sum(
            (content(cell) == content(above)) + (_shape(cell) == _shape(above)) for cell, above in pairs
        )

    def _names_total(self, words: str, record: Record) -> bool:
        names_sum = "sum" in self.prose.reader.tags(patterns.replaced(r"(?i)mimo", "", words))
        has_inputs = any(
            quantity.reading.role in (Role.FREQUENCY, Role.GAIN) for quantity in record.quantities
        )
        has_power = any(quantity.reading.role is Role.POWER for quantity in record.quantities)
        names_sum |= not has_power and patterns.search(r"Ant \d ?\+", words) is not None
        is_bare = len(words.split()) == 1
        return names_sum and (is_bare or not has_inputs) and len(self._quantities) > len(self.headings)

    def _continue_from_above(self, record: Record, labels: list[str], column: int, cell: Cell) -> None:
        """An empty slot may be the rest of a merged cell. A dash says that there is no value."""
        above = self._above.get(column)
        if above is None or cell.text.string.strip():
            return
        quantities = self._quantities[above]
        record.inherited += [q for q in quantities if q.reading.role in _FILLED_DOWN or q.reading.is_limit]
        if content(above) == "words" and not labels and not record.quantities:
            labels.append(above.text.string)

    def _pair_with_row_above(self, quantities: list[Quantity], column: int, unit: Unit | None) -> None:
        """Rows headed µT and A/m, or dBm and mW, give the same readings twice."""
        first = self._unit_above
        if unit is None or first is None or unit == first or unit.dimension != first.dimension:
            return
        above = self._quantities[self._above[column]] if column in self._above else []
        if len(quantities) != 1 or not above or above[0].twin is not None:
            return
        if above[0].reading.unit == first and quantities[0].reading.unit == unit:
            quantities[0].twin = above[0]

    def _quantities_of(
        self, cell: Cell, heading: Heading, row_unit: Unit | None, column: int
    ) -> list[Quantity]:
        if cell not in self._quantities:
            is_figure = content(cell) == "figure"
            found = (
                self._figures(cell, heading, row_unit, column)
                if is_figure
                else self._inside_words(cell, heading)
            )
            for quantity in found:
                quantity.label = quantity.label or heading.label
                quantity.heading, quantity.context, quantity.keys = (
                    heading.text,
                    heading.context,
                    heading.keys,
                )
                quantity.subject = quantity.subject if quantity.subject.bands else heading.subject
            self._quantities[cell] = found
        return self._quantities[cell]

    def _inside_words(self, cell: Cell, heading: Heading) -> list[Quantity]:
        if "unrelated" in heading.tags:
            return []
        found = [
            q
            for q in self.prose.reader.quantities(cell.text)
            if q.printed_unit or q.equations or q.is_operand
        ]
        found = [quantity for quantity in found if "frequency" in heading.tags or not is_bandwidth(quantity)]
        for quantity in found:
            if not quantity.is_operand and quantity.reading.role in (Role.POWER, Role.FACTOR):
                quantity.tags |= heading.tags
                quantity.tags |= (
                    {"ratio"} if any(unit.dimension == "density" for unit in heading.units) else set()
                )
                quantity.readings = (
                    readings_for(quantity.numeral, quantity.printed_unit, quantity.tags) or quantity.readings
                )
        if found or not heading.units or patterns.search(r"\d[.,]?\d|\d ?$", cell.text.string) is None:
            return found
        # "Ant 1: 2.5", "Low (2402)" or "38.45 ERP" under a heading with a unit.
        figures = Figures(cell.text, self._decimal_comma, heading.units[0]).find()
        kind = self.prose.reader.tags(cell.text.string) & {"eirp", "erp"}
        values = [
            each
            for each in figures
            if patterns.search(r"[:=(]\s*$", cell.text.string[: each.start])
            or each.quantity.value > 300
            or (kind and len(figures) == 1 and heading.units[0].dimension == "power")
        ]
        for figure in values:
            figure.quantity.tags |= kind
            name_figure(figure, heading, heading.units[0])
        return [figure.quantity for figure in values if figure.quantity.readings]

    def _figures(self, cell: Cell, heading: Heading, row_unit: Unit | None, column: int) -> list[Quantity]:
        units = heading.units or ((row_unit,) if row_unit else ())
        range_unit = (
            units[0] if units else unit_named("MHz") if heading.tags & {"frequency", "band"} else None
        )
        if "duty" in heading.tags and (fraction := duty_fraction(cell)) is not None:
            return [fraction]
        figures = Figures(figure_text(cell), self._decimal_comma, range_unit).find()
        values = [f for f in figures if not f.quantity.readings and not f.quantity.is_operand]
        if is_bare_sum(cell, figures):
            for figure in figures:
                figure.quantity.readings = unknown_number()
            return [figure.quantity for figure in figures]
        for index, figure in enumerate(values):
            unit = units[index] if len(units) == len(values) else units[0] if units else None
            name_figure(figure, heading, unit)
            # Tables with the same headings share their columns, as each shows how to read the others.
            table = self._header if heading.label else self._table
            figure.quantity.column = table, heading.label, column, index, figure.quantity.printed_unit or unit
        for first, second in pairwise(values):
            relate_figures(first.quantity, second.quantity)
        for figure in figures:
            if figure.quantity.is_operand:
                name_operand(figure.quantity)
        return [figure.quantity for figure in figures if figure.quantity.readings]


def _mark_quoted_rule(record: Record, words: str) -> None:
    """A limit beside "6 GHz and above", and nothing of the device, is a row of the rule."""
    is_bare = all(each.reading.is_limit or each.reading.role is Role.FREQUENCY for each in record.quantities)
    if is_bare and (phrase("quotes_rule").search(words) or phrase("range_of_rule").search(words)):
        for quantity in record.quantities:
            quantity.quotes_rule = True


def _shape(cell: Cell) -> str:
    return patterns.replaced(r"\d", "0", cell.text.string)
