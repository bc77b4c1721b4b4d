"""Stage 2: a Document becomes Claims."""

from collections.abc import Iterator, Mapping, Sequence

from rfaudit import _patterns as patterns
from rfaudit._claims.model import Claims
from rfaudit._claims.quantity import RESULTS, Reading, Role
from rfaudit._claims.units import unit_named
from rfaudit._document import Block, Document, Paragraph, Table, Text
from rfaudit._extract.cells import as_line
from rfaudit._extract.cues import CueFinder, Passage
from rfaudit._extract.describe import describe
from rfaudit._extract.keys import assign_keys
from rfaudit._extract.labels import LABEL_ROLES, labeller
from rfaudit._extract.lines import continues_equation
from rfaudit._extract.product import product_facts
from rfaudit._extract.prose import ProseReader
from rfaudit._extract.quoted import QuotedTables, split_off_results
from rfaudit._extract.row_roles import tell_allowed_gains, tell_safe_columns, tell_safe_distances
from rfaudit._extract.sections import announces_exposure, exposure_blocks, reports_other_tests
from rfaudit._extract.sentence import SentenceReader
from rfaudit._extract.tables import TableReader
from rfaudit._extract.tokens import uses_decimal_comma
from rfaudit._extract.worksheets import with_tabbed_tables
from rfaudit._rulebook.vocabulary import phrase

__all__ = ["describe", "extract_claims", "label_roles"]

_SAMPLED_ROWS = 200
_TEST_SITE_DISTANCES_MM = (1000, 3000, 5000, 10_000, 30_000, 300_000)


def label_roles() -> list[str]:
    return list(LABEL_ROLES)


def extract_claims(document: Document, extra_labels: Mapping[str, Sequence[str]] | None = None) -> Claims:
    audited = set(exposure_blocks(document.blocks))
    whole = "\n".join(string for index in sorted(audited) for string in _strings(document.blocks[index]))
    reader = SentenceReader(labeller(extra_labels or {}), uses_decimal_comma(whole), _implied_tags(whole))
    claims = Claims(document)
    prose = ProseReader(claims, reader)
    for index, block in _with_captions_first(list(_with_equations_joined(document.blocks))):
        if index not in audited:
            continue
        for part in with_tabbed_tables(block) if isinstance(block, Paragraph) else split_off_results(block):
            _read_block(part, index, prose)
    claims.evaluates_exposure = _has_evaluation(claims) if audited else _may_hide_evaluation(document)
    claims.product = product_facts(prose.passages)
    assign_keys(claims.records)
    claims.find_cues = CueFinder(prose.passages)
    _mark_measuring_distances(claims)
    for record in claims.records:
        tell_safe_distances(record.quantities)
        tell_allowed_gains(record.quantities)
    tell_safe_columns(quantity for record in claims.records for quantity in record.quantities)
    _number_quantities(claims)
    return claims


def _implied_tags(whole: str) -> dict[str, str]:
    """What words mean in this report: Pmax is EN 62479's limit, and a booster transmits its downlink."""
    implied = {"pmax": "limit"} if phrase("low_power").search(whole) else {}
    if "downlink" in whole.lower() and not phrase("network_side").search(whole):
        implied["downlink"] = "receiving"
    return implied


def _read_block(block: Block, index: int, prose: ProseReader) -> None:
    if isinstance(block, Paragraph):
        if not phrase("printout").search(block.text.string):
            prose.read(block.text, index, block.heading)
    elif not _read_as_quoted(block, index, prose):
        TableReader(prose, block, index).read()


def _may_hide_evaluation(document: Document) -> bool:
    """The pictures in a radio or EMC test report are its plots and photographs."""
    return bool(document.unread_pages) and not reports_other_tests(document.blocks)


def _has_evaluation(claims: Claims) -> bool:
    """A manual's warning to keep 20 cm away names exposure, but works nothing out."""
    document = claims.document
    has_its_title = 1 not in document.skipped_pages and announces_exposure(document.blocks)
    if has_its_title or document.unread_pages or claims.quoted_levels:
        return True
    quantities = (quantity for record in claims.records for quantity in record.quantities)
    return any(q.reading.role in RESULTS or q.reading.is_limit or q.equations or q.column for q in quantities)


def _with_captions_first(blocks: list[tuple[int, Block]]) -> list[tuple[int, Block]]:
    """Where a report sets its captions under its tables, read each before the table that it names."""
    is_table = [isinstance(block, Table) for _, block in blocks] + [False]
    captions = [
        at
        for at, (_, block) in enumerate(blocks)
        if isinstance(block, Paragraph) and patterns.fullmatch(r"Table \d.{0,100}", block.text.string)
    ]
    if sum(is_table[at - 1] for at in captions) > sum(is_table[at + 1] for at in captions):
        for at in captions:
            if is_table[at - 1]:
                blocks[at - 1], blocks[at] = blocks[at], blocks[at - 1]
    return blocks


def _strings(block: Block) -> Iterator[str]:
    if isinstance(block, Paragraph):
        yield block.text.string
    else:
        yield from ("\t" + "\t".join(cell.text.string for cell in row) for row in block.rows[:_SAMPLED_ROWS])


def _with_equations_joined(blocks: Sequence[Block]) -> Iterator[tuple[int, Block]]:
    """An equation may go on in the next paragraph."""
    index = 0
    while index < len(blocks):
        start, block = index, blocks[index]
        index += 1
        texts = [block.text] if isinstance(block, Paragraph) else []
        while texts and index < len(blocks) and isinstance(following := blocks[index], Paragraph):
            if not continues_equation(texts[-1].string, following.text.string):
                break
            texts.append(following.text)
            index += 1
        yield start, Paragraph(Text.join("\n", texts)) if len(texts) > 1 else block


def _read_as_quoted(table: Table, block: int, prose: ProseReader) -> bool:
    quoted = QuotedTables(table, block, prose.reader.decimal_comma)
    levels = quoted.levels()
    if levels is None and len(table.rows) < len(table.rows[0]):
        turned = table._replace(rows=tuple(zip(*table.rows, strict=True)))
        levels = QuotedTables(turned, block, prose.reader.decimal_comma).levels() or None
    if levels is not None:
        prose.claims.quoted_levels += levels
    elif (grid := quoted.grid()) is not None:
        prose.claims.quoted_grids.append(grid)
    else:
        return False
    prose.passages += [Passage(block, as_line(row)) for row in table.rows]
    return True


def _number_quantities(claims: Claims) -> None:
    quantities = dict.fromkeys(
        each
        for record in claims.records
        for quantity in record.quantities
        for each in (*quantity.context, quantity)
    )
    for order, quantity in enumerate(quantities):
        quantity.order = order
        quantity.roles = frozenset(reading.role for reading in quantity.readings)


def _mark_measuring_distances(claims: Claims) -> None:
    """Beside a field strength, 3 m is the test site's distance and not the user's."""
    emissions = [
        record for record in claims.records if any(q.may_be(Role.EMISSION) for q in record.quantities)
    ]
    measured_in = set(emissions)
    for record in claims.records if emissions else ():
        for quantity in record.quantities:
            for each in (*quantity.context, quantity):
                role, unit = each.reading.role, each.reading.unit
                if role is not Role.DISTANCE:
                    continue
                if each.printed_unit is None and each.column is None and each.value == 3:
                    unit = unit_named("m")
                length = unit.to_base(each.value)
                beside_emission = quantity.may_be(Role.EMISSION) or record in measured_in
                if length == _TEST_SITE_DISTANCES_MM[1] or (
                    beside_emission and length in _TEST_SITE_DISTANCES_MM
                ):
                    each.readings = (Reading(Role.MEASURING_DISTANCE, unit),)
