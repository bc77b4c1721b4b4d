"""A result that could not be read or reproduced is never passed over in silence."""

from collections import defaultdict
from collections.abc import Iterator

from rfaudit._claims.quantity import EXPOSURES, Quantity, Role
from rfaudit._evidence import Concern, texts
from rfaudit._judge.mismatches import expected_of, name_of, working_of
from rfaudit._recompute.outcome import Result
from rfaudit._recompute.worksheet import Worksheet


def unreadable_results(sheet: Worksheet) -> Iterator[Concern]:
    for quantity in sheet.quantities:
        if "unreadable" not in quantity.tags:
            continue
        outcome = sheet.outcomes[quantity]
        name = name_of(quantity, outcome.reading)
        message = (
            f"The {name} of this row is blank."
            if "blank" in quantity.tags
            else f'The {name} reads "{quantity.stated}".'
        )
        concern = Concern("result-unreadable", quantity.numeral.text, message, figures=[quantity])
        if outcome.derivation is not None:
            concern.expected, concern.working = expected_of(outcome), working_of(outcome)
            concern.message += (
                f" Its inputs give {concern.expected} {outcome.reading.unit.name}".rstrip() + "."
            )
            concern.related = texts(*outcome.derivation.term.figures())
        yield concern


def unexplained_results(sheet: Worksheet) -> Iterator[Concern]:
    """One question for each column. A measured field or SAR has nothing to be worked from."""
    columns: dict[object, list[Quantity]] = defaultdict(list)
    for quantity in sheet.quantities:
        if sheet.outcomes[quantity].result is Result.UNEXPLAINED and _is_main_result(sheet, quantity):
            columns[quantity.column or quantity.label].append(quantity)
    for first, *others in columns.values():
        rows = f", nor {len(others)} more like it" if others else ""
        message = (
            f"{first.stated} was taken for the {name_of(first, first.reading)}, "
            f"but nothing in the report gives it{rows}."
        )
        yield Concern(
            "column-not-reproduced",
            first.numeral.text,
            message,
            related=texts(*others),
            figures=[first, *others],
        )


def _is_main_result(sheet: Worksheet, quantity: Quantity) -> bool:
    reading, record = quantity.reading, sheet.record_of(quantity)
    if (
        not quantity.is_claim
        or reading.is_limit
        or quantity.bound
        or quantity.tags & {"measured", "unreadable", "loose"}
        or quantity.numeral.step >= 1
    ):
        return False
    if reading.role is Role.RATIO:
        return "sum" in quantity.tags or record.is_total
    has_power = any(each.is_read_as(Role.POWER) and each.order < quantity.order for each in record.quantities)
    is_worked = reading.role in (Role.DENSITY, Role.EXCLUSION) or (
        reading.role in EXPOSURES and "scaled" not in quantity.tags and reading.role is not Role.SAR
    )
    return is_worked and has_power and (record.table is not None or "given" in quantity.tags)


def unclear_print(sheet: Worksheet) -> Iterator[Concern]:
    for doubt in sheet.claims.document.doubts:
        yield Concern("print-unclear", doubt.text, doubt.reason)
