"""A figure that a summary calls the highest, against the column that it is taken from."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._claims.quantity import RESULTS, Quantity
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.worksheet import Worksheet

_NOTABLY_HIGHER = 1.03


def highest_misquoted(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    quoted = {
        each: outcome.derivation.term.figures()[0]
        for each, outcome in sheet.outcomes.items()
        if outcome.holds and outcome.reading.role in RESULTS and not outcome.reading.is_limit
        if outcome.derivation is not None and outcome.derivation.method == RESTATED
    }
    for quantity, source in quoted.items():
        is_of_one_radio = bool(sheet.identity(quantity).subject.bands and quantity.subject.bands)
        if not _is_summary(sheet, quantity, source) or is_of_one_radio or source.column is None:
            continue
        highest = max(_rivals(sheet, source), key=lambda each: each.value)
        is_named_too = (
            any(abs(each.value / highest.value - 1) < 0.02 for each in quoted) if highest.value else True
        )
        if highest.value > max(quantity.value, source.value) * _NOTABLY_HIGHER and not is_named_too:
            yield Concern(
                "misquoted-figure",
                quantity.numeral.text,
                f"{quantity.stated} is given as the highest, but its table also has {highest.stated}.",
                {Witness.SAME_FACT},
                texts(highest, source),
                highest.stated,
                is_inferred=True,
                figures=[quantity],
            )


def _is_summary(sheet: Worksheet, quantity: Quantity, source: Quantity) -> bool:
    """A SAR report, or a table, has a highest figure for each band and position, but one highest sum."""
    is_sum = "sum" in quantity.tags & source.tags
    is_prose = sheet.record_of(quantity).table is None and not sheet.measures_sar
    return "maximum" in quantity.tags and quantity.is_claim and (is_prose or is_sum)


def _rivals(sheet: Worksheet, source: Quantity) -> list[Quantity]:
    """The results of its column that hold, and are set against the same limit."""
    own = sheet.record_of(source)

    def limits(quantity: Quantity) -> set[float]:
        return {each.value for each in sheet.record_of(quantity).quantities if sheet.reading(each).is_limit}

    column = (
        each for row in sheet.tables[own.table] for each in row.quantities if each.column == source.column
    )
    return [
        each
        for each in column
        if each is source
        or (sheet.outcomes[each].holds and each.keys == source.keys and limits(each) == limits(source))
        if sheet.record_of(each).is_total == own.is_total
    ]
