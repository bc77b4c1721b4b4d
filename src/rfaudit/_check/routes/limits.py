"""Routes to a printed limit: from the regulation, or from where the report declared it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rfaudit._check.interval import Interval
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, constant, derive, firm_if, same
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role


def limited_by(scope: Scope, earlier_only: bool) -> list[Value]:
    """The results that a limit may be the limit of, the likeliest first."""
    quantity = scope.quantity
    if quantity.compared is not None:
        left = scope.ledger.values(quantity.compared)[:1]
        return [value for value in left if value.reading and not value.reading.is_limit]
    if "applied" in quantity.tags and not quantity.tags & {"result", "sum", "ratio"}:
        return []
    found = _results_among(scope, scope.neighbours(earlier_only))
    if found or "applied" not in quantity.tags:
        return found
    return _results_among(scope, scope.ledger.before(quantity)[:12])[:1]


def _results_among(scope: Scope, quantities: Sequence[Quantity]) -> list[Value]:
    candidates = [
        other
        for other in quantities
        if other.reading.role in RESULTS
        and (scope.in_table or "measured" not in other.tags)
        and not (other.reading.is_limit or other.is_operand or other.quotes_rule)
        # A ratio after a limit is worked from it.
        and not (
            other.order > scope.quantity.order
            and other.reading.role is Role.RATIO
            and "sum" not in other.tags
        )
    ]
    return [
        value for other in candidates[:6] for value in scope.ledger.values(other)[:1] if value.role in RESULTS
    ]


def limit_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    is_swapped = not quantity.reading.is_limit
    # A limit with its own unit needs no result to be read, and a result may need it.
    is_clear = not quantity.reading.guessed and quantity.compared is None and "applied" not in quantity.tags
    limited = [] if is_swapped else limited_by(scope, earlier_only=is_clear)
    matching = [value for value in limited if value.role is reading.role]
    if (
        reading.guessed
        and limited
        and not any(v.reading and v.reading.unit == reading.unit for v in matching)
    ):
        if not (reading.role is Role.RATIO and _is_sum(limited[0])):
            return
    if (
        reading.role is not quantity.reading.role
        and not quantity.reading.guessed
        and not is_swapped
        and "by_mass" not in scope.tags
        and not (limited and limited[0].role is reading.role)
    ):
        return
    if quantity.reading.role is Role.NUMBER and not _is_beside(scope, reading):
        return
    for twin in scope.values_of(
        filter(None, [quantity.twin or _twin_in_row(scope, reading)]), reading.role, True
    ):
        yield Route(same(twin), "wrong-conversion", "conversion", firm_if(quantity.twin))
    is_due = not is_swapped and bool(
        matching
        or "by_mass" in scope.tags
        or _has_later_result(scope, reading)
        or _has_power(scope, reading)
        or _stands_alone(scope, reading)
    )

    home = scope
    if (
        matching
        and (origin := matching[0].origin().quantity) is not None
        and scope.ledger.record_of(origin) is not scope.record
    ):
        home = Scope(scope.ledger, origin)
    if "applied" in quantity.tags and matching and "by_mass" not in quantity.tags:
        declared = [
            q
            for q in home.neighbours()
            if q.order < quantity.order and "applied" not in q.tags and not q.quotes_rule and not q.is_operand
        ]
        is_total = _is_sum(matching[0]) and home is scope
        for index, limit in enumerate(home.values_of(declared, reading.role, is_limit=True)):
            yield Route(same(limit), "threshold-not-declared", RESTATED, firm_if(index == 0 and not is_total))
    regulation = limits_for(
        home, reading.role, reading.unit.name, stated=reading.unit.to_base(quantity.value)
    )
    for route in regulation:
        yield (
            route
            if is_due or route.standing is not Standing.FIRM
            else replace(route, standing=Standing.PLAUSIBLE)
        )
        if route.standing is not Standing.SLIP:
            for share in _shares(scope):
                yield Route(
                    derive("{1} × {0}", Interval.times, route.value, share),
                    route.rule,
                    f"{route.method} share",
                )
    if not scope.in_table or not is_due or (matching and _is_sum(matching[0])):
        yield from _quoted_again(scope, reading)


def _has_later_result(scope: Scope, reading: Reading) -> bool:
    roles = (reading.role, Role.SAFE_DISTANCE) if reading.role in EXPOSURES and not reading.guessed else ()
    return any(
        q.order > scope.quantity.order and q.reading.role in roles and not q.reading.is_limit
        for q in scope.neighbours()
    )


def _stands_alone(scope: Scope, reading: Reading) -> bool:
    """A limit that is listed for a frequency, with no result beside it."""
    is_listed = scope.in_table or (
        reading.role is Role.DENSITY and ("given" in scope.tags or scope.quantity.numeral.digits > 2)
    )
    return (
        is_listed
        and not reading.guessed
        and "applied" not in scope.tags
        and bool(scope.local(Role.FREQUENCY))
    )


def _is_beside(scope: Scope, reading: Reading) -> bool:
    earlier = scope.values_of([q for q in scope.neighbours(earlier_only=True)], reading.role)
    resolved = [
        v
        for q in scope.neighbours(earlier_only=True)[:3]
        for v in scope.ledger.values(q)[:1]
        if v.role is reading.role and v.route
    ]
    return bool(earlier or resolved)


def _is_sum(value: Value) -> bool:
    return "sum" in value.tags or "sum" in value.origin().tags


def _has_power(scope: Scope, reading: Reading) -> bool:
    if reading.role is not Role.POWER or (
        reading.guessed
        and any(q.reading.role in RESULTS for q in scope.neighbours() if not q.reading.is_limit)
    ):
        return False
    return any(
        q.reading.role is Role.POWER and not q.reading.is_limit and not q.quotes_rule
        for q in scope.neighbours()
    )


def _twin_in_row(scope: Scope, reading: Reading) -> Quantity | None:
    earlier = scope.neighbours(earlier_only=True)[:1]
    return next(
        (
            q
            for q in earlier
            if q.reading.is_limit and q.reading.unit != reading.unit and not q.reading.guessed
        ),
        None,
    )


def _shares(scope: Scope) -> list[Value]:
    """A wireless charger is held to a part of the limit."""
    printed = scope.values_of(scope.quantity.context, Role.FACTOR)
    if printed or not scope.conditions.mentions("charger"):
        return printed
    return [constant(0.5, "50 %"), constant(0.3, "30 %")]


def _quoted_again(scope: Scope, reading: Reading) -> Iterator[Route]:
    earlier = [
        q
        for q in scope.ledger.before(scope.quantity)
        if q.reading.is_limit and not q.quotes_rule and not q.is_operand
    ]
    limits = [
        limit
        for limit in scope.values_of(earlier[:30], reading.role, is_limit=True)
        if limit.route is not None
    ]
    is_only = (
        len({f"{limit.mended.best:.2g}" for limit in limits}) == 1 and len(scope.conditions.regimes) <= 1
    )
    is_firm = (
        is_only and reading.role is Role.POWER and reading == scope.quantity.reading and not scope.in_table
    )
    for limit in limits:
        is_same = (
            is_firm
            and not scope.local(Role.FREQUENCY)
            and limit.quantity is not None
            and limit.quantity.column is not None
        )
        yield Route(same(limit), "threshold-not-declared", RESTATED, firm_if(is_same), is_certain=False)
