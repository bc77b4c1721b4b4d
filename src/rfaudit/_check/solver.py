"""Decide each figure: find a route that gives it, or else blame the first figure that went wrong."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import islice

from rfaudit._check import outcomes
from rfaudit._check.blame import Mismatch, blame
from rfaudit._check.fault import Fault, texts
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import routes_to
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing
from rfaudit._claims.quantity import Quantity, Reading, Role

_MOST_ROUTES = 3000
_DEEPEST_DEMAND = 40


@dataclass(slots=True)
class _Attempt:
    scope: Scope
    tried: list[tuple[Reading, Route]] = field(default_factory=list)
    found: tuple[Reading, Route] | None = None


class Solver:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.failures: list[str] = []
        self._open: set[Quantity] = set()
        self._depth = 0
        ledger.settle = self._settle

    def solve(self) -> None:
        for quantity in self.ledger.quantities:
            self._settle(quantity)

    def _settle(self, quantity: Quantity) -> None:
        if quantity in self.ledger.outcomes or quantity in self._open or self._depth > _DEEPEST_DEMAND:
            return
        column = self._column_of(quantity)
        self._open.update(column)
        self._depth += 1
        try:
            self._settle_column(column)
        except (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError) as error:
            self.failures.append(f"recomputing {quantity.stated}: {type(error).__name__}: {error}")
        finally:
            self._depth -= 1
            self._open.difference_update(column)
        for member in column:
            self.ledger.outcomes.setdefault(member, outcomes.unexplained(member))

    def _column_of(self, quantity: Quantity) -> list[Quantity]:
        """Figures under one heading are decided together, so that each row can tell how the others are read."""
        if quantity.column is None or self.ledger.record_of(quantity).is_total:
            return [quantity]
        return [member for member in self.ledger.columns[quantity.column] if not self.ledger.record_of(member).is_total]

    def _settle_column(self, column: list[Quantity]) -> None:
        attempts = [self._attempt(Scope(self.ledger, member)) for member in column]
        found = [attempt.found for attempt in attempts if attempt.found]
        agreed = Counter((reading, route.method) for reading, route in found).most_common(1)
        is_consensus = bool(agreed) and agreed[0][1] >= 2 and agreed[0][1] * 2 > len(column)
        mismatches = []
        for attempt in attempts:
            if attempt.found is None:
                due = _due_route(attempt, agreed[0][0] if agreed else None, is_consensus)
                if due is not None:
                    slips = [route for reading, route in attempt.tried if reading == due[0] and route.standing is Standing.SLIP]
                    mismatches.append(Mismatch(attempt.scope, *due, slips))
        blame(self.ledger, mismatches, rows_that_agree=len(found))

    def _attempt(self, scope: Scope) -> _Attempt:
        quantity, attempt = scope.quantity, _Attempt(scope)
        carried = None
        for reading in quantity.readings:
            printed = outcomes.claimed(quantity, reading)
            for route in islice(routes_to(scope, reading), _MOST_ROUTES):
                attempt.tried.append((reading, route))
                status = None if route.standing is Standing.SLIP else outcomes.status_by(route, printed)
                if status is None or not _is_telling(scope, reading, route):
                    continue
                if status == "consistent" or route.standing is Standing.FIRM:
                    return self._accept(attempt, reading, route)
                carried = carried or (reading, route)
        return self._accept(attempt, *carried) if carried else attempt

    def _accept(self, attempt: _Attempt, reading: Reading, route: Route) -> _Attempt:
        quantity = attempt.scope.quantity
        status = outcomes.status_by(route, outcomes.claimed(quantity, reading))
        assert status is not None
        self.ledger.outcomes[quantity] = outcomes.reproduced(quantity, reading, route, status)
        if route.standing is Standing.TOLERATED:
            related = texts(*route.value.figures())
            self.ledger.faults.append(Fault(route.rule, quantity.numeral.text, route.remark, "note", related))
        return _Attempt(attempt.scope, found=(reading, route))


def _is_telling(scope: Scope, reading: Reading, route: Route) -> bool:
    """Among many routes one may give a coarse figure by chance, which verifies nothing."""
    quantity = scope.quantity
    if route.standing is Standing.FIRM or quantity.is_operand or route.method == "equation":
        return True
    if quantity.reading.role is Role.NUMBER:
        return quantity.numeral.digits >= 3 or (quantity.numeral.step < 0.1 and route.method == RESTATED) or reading.is_limit and quantity.numeral.step < 1
    is_relabelled = reading.is_limit != quantity.reading.is_limit or (reading.role is not quantity.reading.role and not quantity.reading.guessed)
    return not is_relabelled or quantity.numeral.digits >= 2


def _due_route(attempt: _Attempt, usual: tuple[Reading, str] | None, is_consensus: bool) -> tuple[Reading, Route] | None:
    """The route that should have given the figure: that of the other rows, or the one that the labels ask for."""
    quantity = attempt.scope.quantity
    if quantity.quotes_rule or quantity.is_operand:
        return None
    usable = [(reading, route) for reading, route in attempt.tried if route.value.mended.is_defined]
    first = quantity.reading
    firm = [
        (reading, route)
        for reading, route in usable
        if route.standing is Standing.FIRM
        and first.role is not Role.NUMBER
        and (reading == first or (first.guessed and reading.is_limit == first.is_limit))
    ]
    if usual is not None and usual[1] != RESTATED and (firm or is_consensus and _is_a_working(usual, quantity)):
        for reading, route in usable:
            if (reading, route.method) == usual and route.standing is not Standing.SLIP:
                return reading, route if firm else replace(route, is_certain=False)
    for reading, route in firm:
        if not any(leaf.is_assumed for leaf in route.value.leaves()):
            return reading, route
    return None


def _is_a_working(usual: tuple[Reading, str], quantity: Quantity) -> bool:
    """Round settings agree with one another by chance, as a measured power plus 1 dB does with a target."""
    reading, _ = usual
    return reading.is_limit or not (reading.unit.decibels and (quantity.value * 2).is_integer())
