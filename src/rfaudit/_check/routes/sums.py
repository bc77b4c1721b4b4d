"""Routes to a sum over transmitters."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import combinations, dropwhile, takewhile

from rfaudit import _patterns as patterns
from rfaudit._check.identity import SAME_BAND, Identity, affinity
from rfaudit._check.interval import over_corners
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    RESTATED,
    Route,
    Value,
    derive,
    firm_if,
    quotient,
    squared,
    total,
)
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN

SPREADSHEET_TOTAL = "spreadsheet total"
_MOST_SEARCHED = 10
_MOST_TERMS = 4
_LONGEST_COLUMN = 200


def bare(value: Value) -> Value:
    """The printed number without its unit, as a lab types it into a sum."""
    unit = value.reading.unit if value.reading else PLAIN
    return (
        value
        if unit.scale == 1 and not unit.decibels
        else derive("{0}", lambda base: base.in_unit(unit), value)
    )


def column_total(scope: Scope, role: Role) -> Iterator[Route]:
    terms = scope.values_of(_column_above(scope), role)
    if 1 < len(terms) <= _LONGEST_COLUMN:
        yield Route(total(terms), "wrong-sum", "column", firm_if(len(terms) <= _MOST_TERMS + 2))
        yield from _of_some(scope, terms)


def spreadsheet_total(scope: Scope, reading: Reading) -> Iterator[Route]:
    """A spreadsheet's total row adds up every column, decibels and limits too."""
    terms = [bare(value) for other in _column_above(scope) for value in scope.ledger.values(other)[:1]]
    if 1 < len(terms) <= _LONGEST_COLUMN and (reading.is_limit or reading.role not in RESULTS):
        added = derive("{0}", lambda plain: plain.in_base(reading.unit), total(terms))
        yield Route(added, "wrong-sum", SPREADSHEET_TOTAL)


def _column_above(scope: Scope) -> list[Quantity]:
    """For a figure in a total row, those since the total row before it."""
    quantity, ledger = scope.quantity, scope.ledger
    if not scope.record.is_total or quantity.column is None:
        return []

    def is_total(other: Quantity) -> bool:
        return ledger.record_of(other).is_total

    earlier = [other for other in reversed(ledger.columns[quantity.column]) if other.order < quantity.order]
    return list(takewhile(lambda other: not is_total(other), dropwhile(is_total, earlier)))[::-1]


def _of_some(scope: Scope, terms: list[Value]) -> Iterator[Route]:
    """Some of these terms, so long as the sum is printed finely enough to tell which."""
    highest = sorted(terms, key=lambda term: -term.mended.best)
    worst = list({frozenset(_families(scope, term)): term for term in reversed(highest)}.values())
    pool = list({term.mended.best: term for term in (*worst, *highest)}.values())[:_MOST_SEARCHED]
    if scope.quantity.numeral.digits < 3:
        pool = pool[:_MOST_TERMS]
    for size in range(2, min(len(pool), _MOST_TERMS + 1) + 1):
        yield from (Route(total(some), "wrong-sum", "some") for some in combinations(pool, size))


def _families(scope: Scope, term: Value) -> frozenset[str]:
    figures = term.figures()
    return scope.ledger.identity(figures[0]).subject.families if figures else frozenset()


def sum_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    yield from column_total(scope, reading.role)
    is_named = "sum" in scope.tags
    if not is_named and not (scope.in_table and reading.role is Role.RATIO):
        return
    records = scope.ledger.records[scope.quantity]
    if len(records) > 1:
        shares = [
            share_of(Scope(scope.ledger, scope.quantity, record), reading)
            for record in records[:_LONGEST_COLUMN]
        ]
        if terms := [share for share in shares if share is not None]:
            yield Route(
                total(terms), "wrong-sum", "merged", firm_if(is_named and 1 < len(terms) <= _MOST_TERMS)
            )
            yield from _of_some(scope, terms)
    has_terms = False
    for route in _in_record(scope, reading, is_named and len(records) == 1):
        has_terms = True
        yield route
    if is_named and not (has_terms and scope.in_table) and not scope.quantity.equations:
        yield from _of_earlier_results(scope, reading, may_be_firm=not has_terms)


def _in_record(scope: Scope, reading: Reading, is_firm: bool) -> Iterator[Route]:
    others = [
        q
        for q in scope.neighbours(earlier_only=True)
        if (q.reading.role in RESULTS or (q.reading.role is Role.NUMBER and q.numeral.step < 1))
        and q.is_claim
        and not q.equations
    ]
    values = [value for other in reversed(others) for value in scope.ledger.values(other)[:1]]
    results = [value for value in values if value.reading and not value.reading.is_limit]
    limits = [value for value in values if value not in results]
    worked = [
        value
        for value in results
        if value.role is Role.RATIO and value.route and value.route.rule == "wrong-ratio"
    ]
    if len(worked) > 1 and reading.role is Role.RATIO:
        results = worked
    if len(results) < 2 or (
        reading.role is not Role.RATIO and any(_is_other(value, reading) for value in results)
    ):
        return
    # Under a heading that spans the terms as well, the sum is the last of them.
    later = [
        q
        for q in scope.neighbours()
        if q.order > scope.quantity.order and not q.reading.is_limit and q.reading.role in RESULTS
    ]
    is_firm &= scope.in_table and not any("sum" in other.tags for other in later)
    is_firm &= not patterns.search(r"\b0[.,]\d", scope.record.subject.name)  # A term was read as a name.
    has_fields = any(result.role in (Role.E_FIELD, Role.H_FIELD) for result in results)
    is_firm &= not (reading.guessed and has_fields)
    if len(limits) == len(results) and reading.role is Role.RATIO:
        shares = [quotient(bare(result), bare(limit)) for result, limit in zip(results, limits, strict=True)]
        yield Route(total(shares), "wrong-sum", "shares", firm_if(is_firm))
    terms = [term if _has_unit(term, reading) else _in_unit_of(term, reading) for term in results]
    if has_fields or reading.role in (Role.E_FIELD, Role.H_FIELD):
        squares = total([squared(term) for term in terms])
        yield Route(
            derive("√({0})", partial(over_corners, math.sqrt), squares),
            "wrong-exposure",
            "axes",
            firm_if(is_firm),
        )
    yield Route(total(terms), "wrong-sum", "row", firm_if(is_firm))
    if reading.role is Role.RATIO:
        yield Route(total([squared(term) for term in terms]), "wrong-sum", "squares")
        shares = [share for term in results if (share := share_of_origin(scope, term)) is not None]
        if len(shares) == len(results):
            yield Route(total(shares), "wrong-sum", "shares")


def _is_other(term: Value, reading: Reading) -> bool:
    return (
        term.role is not reading.role
        and term.quantity is not None
        and not term.quantity.reading.guessed
        and term.quantity.reading.role is not Role.NUMBER
    )


def _has_unit(term: Value, reading: Reading) -> bool:
    return term.role is reading.role and term.reading is not None and not term.reading.guessed


def _in_unit_of(term: Value, reading: Reading) -> Value:
    number = bare(term)
    return (
        number
        if reading.unit.scale == 1
        else derive("{0}", lambda plain: plain.in_base(reading.unit), number)
    )


def share_of_origin(scope: Scope, term: Value) -> Value | None:
    """A quoted result over the limit that stood beside it."""
    origin = term.origin()
    if origin.quantity is None or origin.role not in EXPOSURES or origin.role is None:
        return None
    home = Scope(scope.ledger, origin.quantity)
    if origin.route is None and home.record is scope.record:
        return None
    limits = home.values_of((*home.neighbours(), *home.record.inherited), origin.role, is_limit=True)
    return quotient(origin, limits[0]) if limits else None


def share_of(scope: Scope, reading: Reading) -> Value | None:
    """What one record adds to a sum that is read in this way."""
    own = [
        q
        for q in scope.neighbours()
        if q.reading.role in RESULTS and not q.reading.is_limit and "sum" not in q.tags
    ]
    values = [
        value
        for other in own
        if other.order < scope.quantity.order or len(scope.ledger.records[other]) == 1
        for value in scope.ledger.values(other)[:1]
        if value.reading and not value.reading.is_limit
    ]
    alike = [value for value in values if value.role is reading.role]
    if alike or not values or reading.role is not Role.RATIO:
        return alike[0] if alike else None
    return share_of_origin(scope, values[0]) or bare(values[0])


def earlier_shares(scope: Scope, reading: Reading) -> list[Value]:
    records = dict.fromkeys(
        scope.ledger.record_of(q) for q in scope.ledger.before(scope.quantity) if q.reading.role in RESULTS
    )
    shares = [
        share_of(Scope(scope.ledger, scope.quantity, record), reading)
        for record in list(records)[:40]
        if record is not scope.record
    ]
    return [
        share
        for share in shares[::-1]
        if share is not None and not (share.route and share.route.method == RESTATED)
    ]


def _named_terms(scope: Scope, shares: list[Value]) -> list[Value] | None:
    """For each transmitter that the combination names, the highest share among its closest kin."""
    terms = []
    for part in (scope.quantity.subject.parts or scope.record.subject.parts)[:_MOST_SEARCHED]:
        scores = [
            affinity(Identity(part), scope.ledger.identity(share.figures()[0])) or 0 for share in shares
        ]
        if max(scores) < SAME_BAND:
            return None
        kin = [share for share, score in zip(shares, scores, strict=True) if score >= max(scores) - 0.5]
        terms.append(max(kin, key=lambda share: share.mended.best))
    return terms if len(set(terms)) == len(terms) > 1 else None


def _of_earlier_results(scope: Scope, reading: Reading, may_be_firm: bool) -> Iterator[Route]:
    shares = earlier_shares(scope, reading)
    own = share_of(scope, reading) if may_be_firm and not scope.in_table else None
    if own is not None and own.quantity and own.quantity.order < scope.quantity.order and own.origin() is own:
        shares.append(own)
    if len(shares) < 2:
        return
    if (named := _named_terms(scope, shares)) is not None:
        yield Route(
            total(named), "wrong-sum", "named", firm_if(may_be_firm and scope.in_table), is_certain=False
        )
    is_first_sum = not any(
        "sum" in q.tags and q.reading.role in RESULTS for q in scope.ledger.before(scope.quantity)
    )
    is_firm = may_be_firm and is_first_sum and len(shares) <= _MOST_TERMS and reading.role is Role.RATIO
    has_stray = any(figure.numeral.step >= 1 for share in shares for figure in share.figures()[:1])
    standing = firm_if(is_firm and scope.quantity.numeral.step < 1 and not has_stray)
    yield Route(total(shares), "wrong-sum", "all", standing, is_certain=False)
    yield from _of_some(scope, shares)
    if any(leaf.role in (Role.E_FIELD, Role.H_FIELD) for leaf in shares[0].leaves()):
        yield from _of_some(scope, [squared(share) for share in shares])
