"""The result that a summary or a conclusion was meant to quote."""

import math

from rfaudit._claims.quantity import RESULTS, Role
from rfaudit._evidence import Witness
from rfaudit._physics.interval import (
    looks_mistyped,
)
from rfaudit._recompute.candidates import Candidate, Search, is_labelled
from rfaudit._recompute.mismatch.nearness import (
    log_distance,
)
from rfaudit._recompute.outcome import RESTATED, SUM

_FARTHEST_MISQUOTE = 12


def by_quotation(found: Search, witnesses: set[Witness]) -> Candidate | None:
    """A summary or conclusion that quotes a result which the report does not have."""
    quantity, scope, first = found.quantity, found.scope, found.quantity.reading
    is_sum = "sum" in quantity.tags
    sources = [
        each
        for each in (found.tried if _may_quote(found) else ())
        if each.derivation.method == RESTATED and is_labelled(each.reading, first)
        if is_worked_source(found, each, is_sum)
    ]
    if not sources:
        return None
    reading = (
        min(sources, key=lambda each: log_distance(quantity, each)).reading
        if first.guessed
        else sources[0].reading
    )
    alike = [each for each in sources if each.reading == reading]
    best = [each for each in alike if each.term.cost == alike[0].term.cost]
    highest = alike[0] if first.role is Role.POWER else max(best, key=lambda each: each.term.corrected.best)
    mistyped = (each for each in alike if looks_mistyped(quantity.numeral, reading.unit, each.term.corrected))
    chosen = next(mistyped, highest)
    is_paired = not scope.in_table or len(scope.record.quantities) < 3 or alike[0].term.cost == 0
    is_hidden = bool(scope.sheet.claims.loose_rows) or _is_printed_elsewhere(found)
    if is_paired and not is_hidden and log_distance(quantity, chosen) < math.log(_FARTHEST_MISQUOTE):
        witnesses.add(Witness.SAME_FACT)
        quotes_sum = is_sum or "sum" in chosen.term.tags
        if quotes_sum and all(each.term.corrected.meets(chosen.term.corrected) for each in alike):
            witnesses.add(Witness.CLOSED_RECORD)  # The report has no other sum that could be meant.
    return chosen if witnesses or first.role is not Role.POWER else None


def _may_quote(found: Search) -> bool:
    """It reads as a result, in a report whose results we know, and has no inputs of its own."""
    quantity, scope, first = found.quantity, found.scope, found.quantity.reading
    has_many_kinds = scope.sheet.measures_sar or scope.conditions.mentions("aperture")
    is_measured = not quantity.tags.isdisjoint({"measured", "measuring"}) or (
        first.role is Role.SAR
        and ("scaled" in quantity.tags or quantity.tags.isdisjoint({"estimated", "sum", "maximum"}))
    )
    if (
        not scope.looks_ahead
        or has_many_kinds
        or is_measured
        or first.is_limit
        or quantity.numeral.digits < 2
    ):
        return False
    is_compared = any(each.compared is quantity for each in scope.later)
    if first.role is Role.POWER:
        is_result = is_compared and not scope.in_table
    else:
        is_judged = is_compared or "sum" in quantity.tags or bool(scope.own(first.role, is_limit=True))
        is_named = (not first.guessed or "result" in quantity.tags) and quantity.numeral.step < 1
        is_result = first.role in RESULTS and (is_judged or is_named)
    return (
        is_result
        and bool(quantity.tags or is_compared or quantity.printed_unit)
        and not _has_row_of_its_own(found)
    )


def _has_row_of_its_own(found: Search) -> bool:
    scope = found.scope
    if scope.in_table:
        return (
            bool(scope.before(Role.POWER))
            or len(scope.record.quantities) > 4
            or bool(scope.later and "sum" in scope.later[-1].tags - scope.tags)
        )
    return (
        "given" in scope.tags
        and "sum" not in scope.tags
        and any("given" in each.tags for each in scope.before(Role.POWER))
    )


def is_worked_source(found: Search, candidate: Candidate, is_sum: bool) -> bool:
    source = candidate.term.figures()[0]
    outcome = found.scope.sheet.outcomes.get(source)
    if outcome is None or outcome.derivation is None or found.scope.follows_from_figure(source):
        return False
    if not (source.tags or source.column or outcome.derivation.is_required):
        return False  # Nothing names it, and it only happens to follow from another figure.
    return (
        not is_sum
        or outcome.derivation.method.startswith(SUM)
        or outcome.derivation.rule == "wrong-sum"
        or "sum" in source.tags
    )


def _is_printed_elsewhere(found: Search) -> bool:
    """It may then repeat a figure of a table that we took for something else."""
    quantity, sheet = found.quantity, found.scope.sheet
    return any(
        other.value == quantity.value and other.column is not None and other.column != quantity.column
        for other in sheet.quantities
    )
