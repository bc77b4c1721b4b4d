"""One fault, one finding: decide which figure is at fault when no route gives a printed one."""

from collections.abc import Iterator
from dataclasses import replace

from rfaudit._check import outcomes
from rfaudit._check.causes import Cause
from rfaudit._check.conviction import blame_figures, convict
from rfaudit._check.interval import chance_of_typo, is_slight_miss, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.mismatch import Mismatch
from rfaudit._check.routes.equations import equation_routes, readings_of
from rfaudit._check.routes.restated import operand_sources
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, RESTATED, Route, Value, same
from rfaudit._claims.quantity import Quantity, Reading, Role, operands_of

_DIFFERS = {Role.GAIN: "gain-differs", Role.DISTANCE: "distance-differs"}
_CONSTANTS = (1.64, 2.15, 3.14, 3.142, 3.1415, 3.1416, 3.14159, 12.56, 12.57, 95.2, 104.7, 104.77, 104.8, 377)
_MOST_SOURCES = 120
_MOST_READINGS = 60


def blame(ledger: Ledger, mismatches: list[Mismatch], rows_that_agree: int) -> None:
    """For the mismatches of one column."""
    own = [each for each in mismatches if not (blame_input(ledger, each) or _blame_twin(ledger, each))]
    blame_figures(ledger, own, rows_that_agree)


def blame_operand(scope: Scope, reading: Reading) -> bool:
    """In an equation that does not hold, look for the operand whose source would make it hold."""
    printed = outcomes.claimed(scope.quantity, reading)
    for equation in scope.quantity.equations:
        if not any(_is_unverified(scope.ledger, operand) for operand in operands_of(equation.expression)):
            continue
        routes = []
        for route in readings_of(scope, equation, reading):
            if outcomes.status_by(route, printed):
                break
            routes.append(route)
        else:
            mismatches = (Mismatch(scope, reading, route, []) for route in routes[:_MOST_READINGS])
            if any(blame_input(scope.ledger, mismatch) for mismatch in mismatches):
                return True
    return False


def blame_other_side(ledger: Ledger, mismatch: Mismatch) -> None:
    """The figure is confirmed by something else, so the fault is in what it is printed as equal to."""
    twin = next(mismatch.route.value.leaves())
    if twin.quantity is not None and twin.reading is not None and _is_unverified(ledger, twin.quantity):
        route = Route(same(ledger.outcomes[mismatch.quantity].value), "wrong-conversion", CONVERSION)
        reversed_mismatch = Mismatch(Scope(ledger, twin.quantity), twin.reading, route, [])
        blame_figures(ledger, [reversed_mismatch], rows_that_agree=1)


def _blame_twin(ledger: Ledger, mismatch: Mismatch) -> bool:
    """Of two figures that should be equal, the first is blamed if it looks the more like a typo."""
    twin, quantity = next(mismatch.route.value.leaves()), mismatch.quantity
    if (
        mismatch.route.method != CONVERSION
        or twin.quantity is None
        or twin.reading is None
        or twin.quantity.tolerance
    ):
        return False
    if (
        twin.reading.unit.decibels
        or not _is_unverified(ledger, twin.quantity)
        or twin.quantity.numeral.digits < 3
    ):
        return False
    given = outcomes.unexplained(quantity)
    backwards = chance_of_typo(twin.quantity.numeral, twin.reading.unit, given.value.mended)
    forwards = chance_of_typo(quantity.numeral, mismatch.reading.unit, twin.mended)
    if backwards is None or (forwards is not None and forwards < backwards):
        return False
    if forwards == backwards and not mismatch.reading.unit.decibels:
        return False
    ledger.outcomes[quantity] = given
    blame_other_side(ledger, mismatch)
    return True


def blame_input(ledger: Ledger, mismatch: Mismatch) -> bool:
    """When a figure agrees with the source of one of its inputs, that input is the misprint."""
    quantity, worked = mismatch.quantity, mismatch.route.value
    printed = outcomes.claimed(quantity, mismatch.reading)
    if mismatch.reading.is_limit or mismatch.route.method == RESTATED:
        return False
    for leaf in list(worked.leaves())[:24]:
        if leaf.quantity is None or leaf.reading is None or not _is_unverified(ledger, leaf.quantity):
            continue
        if (
            leaf.quantity.is_operand != bool(quantity.equations)
            and leaf.quantity not in mismatch.scope.record.quantities
        ):
            continue
        if leaf.quantity.is_operand and leaf.quantity.value in _CONSTANTS:
            continue
        for source in _sources_for(Scope(ledger, leaf.quantity), leaf):
            if not _resembles(leaf, source, quantity) or not worked.with_replaced(leaf, source.printed).meets(
                printed
            ):
                continue
            rule = (
                "misquoted-figure"
                if leaf.quantity.is_operand
                else _DIFFERS.get(leaf.reading.role, "misquoted-figure")
            )
            route = Route(same(source), rule, RESTATED)
            cause = Cause(
                f"The result {quantity.stated} was worked from the right figure, so this one is misprinted"
            )
            convict(ledger, [(Mismatch(Scope(ledger, leaf.quantity), leaf.reading, route, []), cause)])
            mended = worked.with_replaced(leaf, source.printed)
            result = mismatch.route._replace(value=replace(worked, printed=mended, mended=mended))
            outcome = outcomes.reproduced(quantity, mismatch.reading, result, "consistent")
            ledger.outcomes.setdefault(quantity, outcome)
            return True
    return False


def _is_unverified(ledger: Ledger, quantity: Quantity) -> bool:
    outcome = ledger.outcomes.get(quantity)
    return outcome is not None and outcome.status in ("input", "unchecked")


def _sources_for(scope: Scope, leaf: Value) -> Iterator[Value]:
    assert leaf.reading is not None
    if scope.quantity.equations:
        yield from (route.value for route in list(equation_routes(scope, leaf.reading))[:1])
    if (
        scope.quantity.is_operand
        or scope.quantity.reading.role is Role.NUMBER
        or scope.quantity.reading.guessed
    ):
        reading = leaf.reading if scope.quantity.is_operand else leaf.reading._replace(role=Role.NUMBER)
        for index, source in enumerate(operand_sources(scope, reading)):
            if index < _MOST_SOURCES:
                yield source
    elif leaf.reading.role is not Role.DISTANCE or not scope.quantity.quotes_rule:
        for _, other in scope.joined(leaf.reading.role, earlier_only=leaf.role is not Role.GAIN)[
            :_MOST_SOURCES
        ]:
            yield from scope.values_of([] if other.quotes_rule else [other], leaf.reading.role)


def _resembles(leaf: Value, source: Value, result: Quantity) -> bool:
    """A coarse result is met by chance, so the misprint must then look like its source."""
    assert leaf.quantity is not None and leaf.reading is not None
    right = printed_like(leaf.reading.unit.from_base(source.printed.best), leaf.quantity.numeral)
    stated = leaf.quantity.stated.replace(",", ".")
    differing = sum(one != other for one, other in zip(right, stated, strict=False))
    if is_slight_miss(leaf.quantity.numeral, leaf.reading.unit, source.printed):
        return False
    is_fine = result.numeral.digits >= 3 and leaf.quantity.numeral.step < 1
    if leaf.role is Role.NUMBER:
        is_fine &= result.numeral.digits >= 4  # Any earlier number may be its source.
    is_listed = leaf.quantity.is_operand or leaf.quantity.column is not None or "given" in leaf.tags
    return (differing <= 1 and len(stated) > 2) or (is_fine and is_listed)
