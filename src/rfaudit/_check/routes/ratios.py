"""Routes to a share of the limit, and to a margin."""

from collections.abc import Iterator

from rfaudit._check.interval import ONE, Interval
from rfaudit._check.routes import stages
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    Route,
    Standing,
    Value,
    derive,
    firm_if,
    quotient,
    same,
    squared,
)
from rfaudit._claims.quantity import EXPOSURES, Reading, Role

_FIELDS = (Role.E_FIELD, Role.H_FIELD)


def against_limits(scope: Scope) -> Iterator[tuple[Value, Value, bool]]:
    """Each result of the record with a limit for it, and whether that limit is printed there."""
    earlier = [q for q in scope.neighbours(earlier_only=True) if q.is_claim]
    limits = [
        q for q in (*scope.neighbours(), *scope.record.inherited) if q.reading.is_limit and not q.quotes_rule
    ]
    results = [
        value
        for other in earlier
        if other.reading.role in EXPOSURES and not other.reading.is_limit
        for value in scope.ledger.values(other)[:1]
        if value.role in EXPOSURES and value.reading and not value.reading.is_limit
    ]
    # A limit with no unit that follows a ratio is the ratio's own.
    usable = [
        q
        for q in limits
        if q.order < scope.quantity.order
        or not q.reading.guessed
        or q not in scope.record.quantities
        or q in scope.quantity.context
    ]
    for result in sorted(results, key=lambda value: value.role is not Role.DENSITY)[:4]:
        assert result.role is not None and result.reading is not None
        printed = scope.values_of(usable, result.role, is_limit=True)
        yield from ((result, limit, True) for limit in printed)
        if not printed and result.quantity is not None:
            home = Scope(scope.ledger, result.origin().quantity or result.quantity)
            for route in limits_for(home, result.role, result.reading.unit.name):
                if route.standing is not Standing.SLIP:
                    yield result, route.value, route.standing is Standing.FIRM
    for limit in scope.values_of(usable, Role.POWER, is_limit=True) if not results else ():
        powers = stages.final_powers(scope)
        powers.sort(key=lambda power: ("greater" not in power.tags, -float(f"{power.mended.best:.3g}")))
        yield from ((power, limit, True) for power in powers)
        yield from ((power, limit, False) for power, _ in stages.radiated_powers(scope))
        yield from ((stages.as_erp(power), limit, False) for power, _ in stages.radiated_powers(scope))


def ratio_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    is_firm = bool(scope.tags & {"ratio"}) or (scope.in_table and not reading.guessed)
    is_firm &= "sum" not in scope.tags and not scope.record.is_total
    for twin in scope.own(Role.RATIO, earlier_only=True)[:1] if not reading.guessed else ():
        if twin.reading is not None and twin.reading.unit != reading.unit:
            yield Route(same(twin), "wrong-conversion", CONVERSION)
    for index, (result, limit, is_printed) in enumerate(against_limits(scope)):
        ratio = quotient(result, limit)
        yield Route(ratio, "wrong-ratio", f"ratio {index}", firm_if(is_firm and index == 0 and is_printed))
        if result.role in _FIELDS:
            yield Route(squared(ratio), "wrong-ratio", f"squared {index}")


def margin_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    pairs = list(against_limits(scope))[:8] or _last_evaluated(scope)
    for index, (result, limit, is_printed) in enumerate(pairs):
        standing = firm_if(
            index == 0 and is_printed and scope.in_table and reading.unit.dimension != "length"
        )
        for name, value in _margins(result, limit, reading):
            yield Route(value, "wrong-ratio", f"{name} {index}", standing)
            standing = Standing.PLAUSIBLE
    for distance in scope.inputs(Role.DISTANCE)[:1] if reading.unit.dimension == "length" else ():
        for safe in scope.own(Role.SAFE_DISTANCE)[:1]:
            yield Route(
                derive("{0} − {1}", Interval.minus, distance, safe), "wrong-ratio", "distance", Standing.FIRM
            )
            yield Route(
                derive("{0} − {1}", Interval.minus, safe, distance), "wrong-ratio", "negative distance"
            )


def _last_evaluated(scope: Scope) -> list[tuple[Value, Value, bool]]:
    """In "5.45 dBm, 7.56 dB below Pmax" the limit stands somewhere before."""
    limits = [
        q for q in (*scope.neighbours(), *scope.ledger.before(scope.quantity)[:60]) if q.reading.is_limit
    ]
    powers = scope.own(Role.POWER, earlier_only=True)[:2]
    return [
        (power, limit, False) for power in powers for limit in scope.values_of(limits[:4], Role.POWER, True)
    ] + [(power, route.value, False) for power in powers for route in limits_for(scope, Role.POWER)]


def _margins(result: Value, limit: Value, reading: Reading) -> Iterator[tuple[str, Value]]:
    if reading.unit.decibels:
        for name, ratio in (("below", quotient(limit, result)), ("above", quotient(result, limit))):
            yield from [(f"{name} squared", squared(ratio))] if result.role in _FIELDS else []
            yield name, ratio
    elif reading.unit.dimension in ("share", "none"):
        yield "share left", derive("1 − {0}", ONE.minus, quotient(result, limit))
        yield "share used", quotient(result, limit)
        yield "times", quotient(limit, result)
        if result.reading is not None and reading.unit.dimension == "none":
            unit = result.reading.unit
            yield (
                "difference",
                derive(
                    "{0} − {1}", lambda top, used: top.in_unit(unit).minus(used.in_unit(unit)), limit, result
                ),
            )
    elif result.reading is None or reading.unit.dimension == result.reading.unit.dimension:
        yield "difference", derive("{0} − {1}", Interval.minus, limit, result)
        yield "excess", derive("{0} − {1}", Interval.minus, result, limit)
