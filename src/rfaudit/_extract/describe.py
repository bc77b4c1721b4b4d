"""What was read and how it was understood, for `rfaudit extract`."""

from collections import defaultdict
from collections.abc import Iterator

from rfaudit._claims.model import Claims, Record
from rfaudit._claims.quantity import Quantity
from rfaudit._document import Document, Paragraph, Table

_LONGEST_PROSE = 160
_KINDS_OF_POWER = ("eirp", "erp", "tune_up", "target", "measured")


def describe(document: Document, claims: Claims) -> Iterator[str]:
    records: dict[int, list[Record]] = defaultdict(list)
    for record in claims.records:
        records[record.block].append(record)
    quoted = {table.block for table in claims.quoted_levels} | {grid.block for grid in claims.quoted_grids}
    for index, block in enumerate(document.blocks):
        if isinstance(block, Table):
            yield "table (quoted from a regulation)" if index in quoted else "table"
            yield from _grid(block)
        elif isinstance(block, Paragraph):
            prose = " ".join(block.text.string.split())
            yield f"text  {prose[:_LONGEST_PROSE]}{'...' if len(prose) > _LONGEST_PROSE else ''}"
        for record in records[index]:
            yield from _record(record)


def _grid(table: Table) -> Iterator[str]:
    for row in table.rows:
        yield "  | " + " | ".join(" ".join(cell.text.string.split()) for cell in dict.fromkeys(row))


def _record(record: Record) -> Iterator[str]:
    if record.quantities:
        yield f"  evaluation: {record.subject.name or '(unnamed)'}"
    for quantity in record.quantities:
        yield from (
            f"    {'equation':22} {equation.text.string} = {quantity.stated}"
            for equation in quantity.equations
        )
        if not quantity.is_operand:
            yield _quantity(quantity)
    for verdict in record.verdicts:
        yield f"    {'verdict':22} {verdict.text.string}"


def _quantity(quantity: Quantity) -> str:
    printed = quantity.stated + (f" to {quantity.upper.text.string}" if quantity.upper else "")
    figure = f"{printed} {quantity.reading.unit.name}"
    note = "(quotes the rule)" if quantity.quotes_rule else quantity.label[-50:]
    kinds = [tag.replace("_", "-") for tag in _KINDS_OF_POWER if tag in quantity.tags]
    name = f"power ({kinds[0]})" if kinds and quantity.reading.name == "power" else quantity.reading.name
    return f"    {name:22} {figure:20} {note}".rstrip()
