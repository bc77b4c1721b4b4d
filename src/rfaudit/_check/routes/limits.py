"""Routes to a printed limit: from the regulation, or from where the report declared it."""

from collections.abc import Iterator, Sequence

from rfaudit._check.interval import Interval
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    RESTATED,
    Route,
    Standing,
    Value,
    constant,
    derive,
    firm_if,
    same,
)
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
    # A limit with its own unit needs no result to be read, and a result may need it.
    is_clear = not quantity.reading.guessed and quantity.compared is None and "applied" not in quantity.tags
    limited = limited_by(scope, earlier_only=is_clear) if quantity.reading.is_limit else []
    if not _suits(scope, reading, limited):
        return
    for twin in scope.values_of(
        filter(None, [quantity.twin or _twin_in_row(scope, reading)]), reading.role, True
    ):
        yield Route(same(twin), "wrong-conversion", CONVERSION, firm_if(quantity.twin))

    result = next((value for value in limited if value.role is reading.role), None)
    is_due = quantity.reading.is_limit and (result is not None or _is_due_by_itself(scope, reading))
    home = _home_of(scope, result)
    if result is not None and "applied" in quantity.tags and "by_mass" not in quantity.tags:
        yield from _as_declared(scope, home, reading, is_firm=not (_is_sum(result) and home is scope))
    yield from _from_regulation(scope, home, reading, is_due)
    if not scope.in_table or not is_due or (result is not None and _is_sum(result)):
        yield from _quoted_again(scope, reading)


def _suits(scope: Scope, reading: Reading, limited: list[Value]) -> bool:
    """A limit is read like the result that it limits."""
    first = scope.quantity.reading
    if first.role is Role.NUMBER and not _is_beside(scope, reading):
        return False
    if reading.guessed and limited:
        has_like = any(
            each.role is reading.role and each.reading and each.reading.unit == reading.unit
            for each in limited
        )
        if not has_like and not (reading.role is Role.RATIO and _is_sum(limited[0])):
            return False
    is_free = first.guessed or not first.is_limit or "by_mass" in scope.tags
    return reading.role is first.role or is_free or (bool(limited) and limited[0].role is reading.role)


def _is_due_by_itself(scope: Scope, reading: Reading) -> bool:
    signs = (_has_later_result, _has_power, _stands_alone)
    return "by_mass" in scope.tags or any(sign(scope, reading) for sign in signs)


def _home_of(scope: Scope, result: Value | None) -> Scope:
    """Where the result was first worked out, which is where its frequency and its declared limit are."""
    origin = result.origin().quantity if result is not None else None
    is_elsewhere = origin is not None and scope.ledger.record_of(origin) is not scope.record
    return Scope(scope.ledger, origin) if origin is not None and is_elsewhere else scope


def _as_declared(scope: Scope, home: Scope, reading: Reading, is_firm: bool) -> Iterator[Route]:
    declared = [
        q
        for q in home.neighbours()
        if q.order < scope.quantity.order and "applied" not in q.tags and q.is_claim
    ]
    for index, limit in enumerate(home.values_of(declared, reading.role, is_limit=True)):
        yield Route(same(limit), "threshold-not-declared", RESTATED, firm_if(is_firm and index == 0))


def _from_regulation(scope: Scope, home: Scope, reading: Reading, is_due: bool) -> Iterator[Route]:
    stated = reading.unit.to_base(scope.quantity.value)
    for route in limits_for(home, reading.role, reading.unit.name, stated):
        is_lowered = route.standing is Standing.FIRM and not is_due
        yield route._replace(standing=Standing.PLAUSIBLE) if is_lowered else route
        for share in _shares(scope) if route.standing is not Standing.SLIP else ():
            yield Route(
                derive("{1} × {0}", Interval.times, route.value, share), route.rule, f"{route.method} share"
            )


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
    """Whether a result of this kind stands before a number that has no label."""
    earlier = scope.neighbours(earlier_only=True)
    nearest = (value for other in earlier[:3] for value in scope.ledger.values(other)[:1])
    return bool(scope.values_of(earlier, reading.role)) or any(
        each.role is reading.role and each.route for each in nearest
    )


def _is_sum(value: Value) -> bool:
    return "sum" in value.tags or "sum" in value.origin().tags


def _has_power(scope: Scope, reading: Reading) -> bool:
    if reading.role is not Role.POWER or (
        reading.guessed
        and any(q.reading.role in RESULTS for q in scope.neighbours() if not q.reading.is_limit)
    ):
        return False
    return any(q.is_read_as(Role.POWER) and not q.quotes_rule for q in scope.neighbours())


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
    earlier = [q for q in scope.ledger.before(scope.quantity) if q.reading.is_limit and q.is_claim]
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
