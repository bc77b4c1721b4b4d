"""Record mismatches as faults: one for all the rows that share a slip."""

from collections import defaultdict

from rfaudit._check import outcomes
from rfaudit._check.causes import Cause, cause_of
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import is_slight_miss, looks_mistyped
from rfaudit._check.ledger import Ledger
from rfaudit._check.mismatch import Mismatch, expected_of, message_of, other_rows, working_of
from rfaudit._check.value import CONVERSION, RESTATED


def blame_figures(ledger: Ledger, mismatches: list[Mismatch], rows_that_agree: int) -> None:
    groups: dict[object, list[tuple[Mismatch, Cause | None]]] = defaultdict(list)
    for mismatch in mismatches:
        if _is_slight(mismatch):
            groups["slight"].append((mismatch, None))
        else:
            cause = cause_of(mismatch.scope, mismatch.reading, mismatch.route, mismatch.slips)
            groups[_shared_by(mismatch, cause, rows_that_agree)].append((mismatch, cause))
    for key, group in groups.items():
        if key == "slight":
            _note_slight(ledger, [mismatch for mismatch, _ in group])
        elif key == "whole column" and len({mismatch.quantity.value for mismatch, _ in group}) > 1:
            _note_unexplained(ledger, [mismatch for mismatch, _ in group])
        else:
            convict(ledger, group)


def _is_slight(mismatch: Mismatch) -> bool:
    value, numeral, unit = mismatch.route.value, mismatch.quantity.numeral, mismatch.reading.unit
    if mismatch.reading.is_limit and (mismatch.reading.role in outcomes.FIXED_LIMITS or numeral.digits < 2):
        return False
    return is_slight_miss(numeral, unit, value.mended) or is_slight_miss(numeral, unit, value.printed)


def _shared_by(mismatch: Mismatch, cause: Cause | None, rows_that_agree: int) -> object:
    """Mismatches with the same key are one fault."""
    if mismatch.route.method == RESTATED or (mismatch.reading.is_limit and cause is not None):
        return mismatch.quantity.value, cause and cause.rule
    if mismatch.reading.is_limit and rows_that_agree and mismatch.route.method != CONVERSION:
        return "limit", expected_of(mismatch)
    if cause is not None and (cause.culprit is None or rows_that_agree == 0):
        return cause.text if rows_that_agree == 0 else mismatch.quantity
    is_mistyped = looks_mistyped(
        mismatch.quantity.numeral, mismatch.reading.unit, mismatch.route.value.mended
    )
    return "whole column" if rows_that_agree == 0 and not is_mistyped else mismatch.quantity


def convict(ledger: Ledger, group: list[tuple[Mismatch, Cause | None]]) -> None:
    for each, _ in group:
        outcome = ledger.outcomes[each.quantity] = outcomes.wrong(each.quantity, each.reading, each.route)
        value = outcome.value
        if (
            each.route.rule == "gain-differs"
            and not each.route.is_certain
            and value.printed.exceeds(value.mended)
        ):
            # Either gain may be the true one, so the verdict is worked from the higher.
            value.mended, value.faults = value.printed.hull(value.mended), frozenset()
    is_limit = group[0][0].reading.is_limit
    mismatch, cause = (
        group[0]
        if is_limit or group[0][0].route.method == RESTATED
        else max(group, key=lambda pair: pair[0].route.value.mended.best)
    )
    quantity, route = mismatch.quantity, mismatch.route
    others = [each.quantity for each, _ in group if each is not mismatch]
    doubts = [leaf.doubt for leaf in route.value.leaves() if leaf.doubt]
    message = message_of(mismatch, cause) + other_rows(quantity, others)
    expected = expected_of(mismatch)
    ledger.faults.append(
        Fault(
            (cause and cause.rule) or route.rule,
            quantity.numeral.text,
            message,
            "error" if route.is_certain and not doubts else "warning",
            texts(*dict.fromkeys([*route.value.figures(), cause.culprit if cause else None, *others])),
            expected,
            working_of(mismatch),
            f"{cause.text}." if cause else None,
            route.citation,
            quantities=[quantity, *others],
        )
    )


def _note_slight(ledger: Ledger, mismatches: list[Mismatch]) -> None:
    """Later figures are held to the printed one or the right one alike, and none is marked as carrying it."""
    for each in mismatches:
        outcome = outcomes.wrong(each.quantity, each.reading, each.route)
        value = outcome.value
        value.faults = each.route.value.faults
        value.printed = value.printed.hull(each.route.value.printed)
        value.mended = value.mended if value.faults else value.mended.hull(value.printed)
        ledger.outcomes[each.quantity] = outcome
    first = mismatches[0]
    message = f"{message_of(first)} The difference is slight."
    related = texts(*first.route.value.figures(), *(each.quantity for each in mismatches[1:]))
    working = working_of(first)
    ledger.faults.append(
        Fault(
            "last-digit", first.quantity.numeral.text, message, "note", related, expected_of(first), working
        )
    )


def _note_unexplained(ledger: Ledger, mismatches: list[Mismatch]) -> None:
    """A whole column that is off is likelier misread by us than miscalculated by the lab."""
    first = mismatches[0]
    message = f"No row of this column could be reproduced, so it is not checked. {message_of(first)}"
    working = working_of(first)
    related = texts(*first.route.value.figures())
    ledger.faults.append(
        Fault("column-not-reproduced", first.quantity.numeral.text, message, "note", related, working=working)
    )
    for each in mismatches:
        ledger.outcomes[each.quantity] = outcomes.unchecked(each.quantity)
