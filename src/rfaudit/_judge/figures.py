"""What became of each printed figure."""

import math
from collections.abc import Collection, Iterator

from rfaudit._claims.quantity import Quantity, Role
from rfaudit._judge.locator import Locator
from rfaudit._recompute.outcome import RESTATED, Outcome, Result
from rfaudit._recompute.quoted.comparison import CheckedCell
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._report import Figure, FigureStatus


def carried_from(sheet: Worksheet, wrong: Collection[Quantity]) -> dict[Quantity, frozenset[Quantity]]:
    """For each figure that follows rightly from wrong ones, those wrong ones."""
    roots: dict[Quantity, frozenset[Quantity]] = {}

    def roots_of(quantity: Quantity) -> frozenset[Quantity]:
        if quantity in wrong:
            return frozenset({quantity})
        if quantity not in roots:
            roots[quantity], outcome = frozenset(), sheet.outcomes[quantity]
            if outcome.derivation is not None and outcome.holds and not outcome.follows_correction:
                roots[quantity] = frozenset().union(*map(roots_of, outcome.derivation.term.figures()))
        return roots[quantity]

    return {
        each: found for each in sheet.quantities if wrong and each not in wrong and (found := roots_of(each))
    }


def statuses(
    sheet: Worksheet,
    wrong: Collection[Quantity],
    carried: Collection[Quantity],
    harmless: Collection[Quantity],
) -> dict[Quantity, FigureStatus]:
    def status(outcome: Outcome) -> FigureStatus:
        quantity = outcome.quantity
        if quantity in wrong or (outcome.result is Result.SLIGHTLY_OFF and quantity not in carried):
            return "inconsistent"
        if outcome.holds or quantity in harmless:
            return "carried" if quantity in carried else "consistent"
        return "input" if outcome.result is Result.GIVEN else "unchecked"

    return {quantity: status(sheet.outcomes[quantity]) for quantity in sheet.quantities}


def figures(sheet: Worksheet, status: dict[Quantity, FigureStatus], locator: Locator) -> Iterator[Figure]:
    for quantity in sheet.quantities:
        outcome = sheet.outcomes[quantity]
        reading, derivation = outcome.reading, outcome.derivation
        is_constant = quantity.is_operand and reading.role is Role.NUMBER and quantity.numeral.step >= 1
        if derivation is None and (quantity.quotes_rule or is_constant):
            continue
        worked = derivation and (
            derivation.term.value if status[quantity] == "carried" else derivation.term.corrected
        )
        recomputed = reading.unit.from_base(worked.best) if worked else math.nan
        reason = "Nothing in the report leads to it." if status[quantity] == "unchecked" else None
        yield Figure(
            stated=quantity.stated,
            unit=reading.unit.name or None,
            role=reading.name,
            recomputed=float(f"{recomputed:.6g}") if math.isfinite(recomputed) else None,
            status=status[quantity],
            location=locator.location(quantity.numeral.text),
            working=derivation.term.working() if derivation else reason,
        )


def quoted_figures(cells: list[CheckedCell], locator: Locator) -> Iterator[Figure]:
    for cell in cells:
        yield Figure(
            stated=cell.numeral.text.string,
            unit=cell.unit.name,
            role="quoted-limit",
            status="consistent" if cell.is_right else "inconsistent",
            location=locator.location(cell.numeral.text),
        )


def has_recomputed(sheet: Worksheet, status: dict[Quantity, FigureStatus]) -> bool:
    return any(
        status[each] not in ("input", "unchecked") and _checks_device(sheet, sheet.outcomes[each])
        for each in sheet.quantities
    )


def _checks_device(sheet: Worksheet, outcome: Outcome) -> bool:
    """A figure that is only repeated, or only quotes the rule, is no check of the device."""
    quantity, reading, derivation = outcome.quantity, outcome.reading, outcome.derivation
    if derivation is None or quantity.quotes_rule or reading.role is Role.DISTANCE:
        return False
    if derivation.method == RESTATED:
        source = derivation.term.figures()[0]
        return source.reading.unit.decibels != reading.unit.decibels and not quantity.is_operand
    return (
        not reading.is_limit
        or quantity.compared is not None
        or any(
            other.reading.role is reading.role and not other.reading.is_limit and not other.quotes_rule
            for other in sheet.record_of(quantity).quantities
        )
    )
