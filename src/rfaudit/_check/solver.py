"""Decide each figure: find a route that gives it, or else blame the first figure that went wrong."""

from collections import Counter

from rfaudit._check import outcomes
from rfaudit._check.attempt import Attempt, is_printed_as_equal, is_telling, outweighs, routes_worth_trying
from rfaudit._check.blame import blame, blame_operand, blame_other_side
from rfaudit._check.fault import Fault, texts
from rfaudit._check.ledger import Ledger, Outcome
from rfaudit._check.mismatch import Mismatch
from rfaudit._check.scope import Scope
from rfaudit._check.suspicion import due_route
from rfaudit._check.value import CONVERSION, EQUATION, Route, Standing, same
from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._errors import SettingsError

_DEEPEST_DEMAND = 40


class Solver:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.failures: list[str] = []
        self._open: set[Quantity] = set()
        self._columns: list[list[Quantity]] = []
        """Those being settled, each for the one before it."""
        self._blocked: set[Quantity] = set()
        """Figures that were asked for early, while one of their own inputs was still being settled."""
        ledger.settle = self._outcome_of

    def solve(self) -> None:
        for quantity in self.ledger.quantities:
            self._settle(quantity)
            self._reopen_blocked()
        for quantity in self.ledger.quantities:
            self._confirm_twin(quantity)

    def _reopen_blocked(self) -> None:
        """They get a fair attempt in their own turn."""
        for quantity in self._blocked:
            if self.ledger.outcomes[quantity].value.route is None:
                del self.ledger.outcomes[quantity]
        self._blocked.clear()

    def _confirm_twin(self, quantity: Quantity) -> None:
        """In "406.4 mW (26.09 dBm)" the milliwatts were worked from the decibels, which give them back."""
        outcome = self.ledger.outcomes[quantity]
        route, reading = outcome.value.route, outcome.value.reading
        if (
            outcome.status != "consistent"
            or route is None
            or route.method != CONVERSION
            or not (reading and reading.unit.decibels)
        ):
            return
        first = next(route.value.leaves())
        if (
            first.quantity is None
            or first.reading is None
            or first.route is not None
            or first.quantity.numeral.digits < 3
        ):
            return
        back = Route(same(outcomes.unexplained(quantity).value), route.rule, route.method)
        if not first.reading.unit.decibels and outcomes.status_by(
            back, outcomes.claimed(first.quantity, first.reading)
        ):
            self.ledger.outcomes[first.quantity] = outcomes.reproduced(
                first.quantity, first.reading, back, "consistent"
            )

    def _outcome_of(self, quantity: Quantity) -> Outcome | None:
        if quantity.reading.role is Role.DISTANCE:
            # It may prove to be a safe distance, but trying that now would need the results that wait for it.
            return outcomes.unexplained(quantity)
        if quantity in self._open and len(self._columns) > 1 and quantity.order < self._columns[-1][0].order:
            self._blocked.update(self._columns[-1])
        self._settle(quantity)
        return self.ledger.outcomes.get(quantity)

    def _settle(self, quantity: Quantity) -> None:
        if quantity in self.ledger.outcomes or quantity in self._open or len(self._columns) > _DEEPEST_DEMAND:
            return
        column = self._column_of(quantity)
        self._open.update(column)
        self._columns.append(column)
        try:
            self._settle_column(column)
        except SettingsError:
            raise
        except Exception as error:
            self.failures.append(f"recomputing {quantity.stated}: {type(error).__name__}: {error}")
            for member in column:
                self.ledger.outcomes.setdefault(member, outcomes.unchecked(member))
        finally:
            self._columns.pop()
            self._open.difference_update(column)
        for member in column:
            self.ledger.outcomes.setdefault(member, outcomes.unexplained(member))

    def _column_of(self, quantity: Quantity) -> list[Quantity]:
        """Figures under one heading are decided together, as each row tells how to read the others."""
        if quantity.column is None or self.ledger.record_of(quantity).is_total:
            return [quantity]
        return [
            member
            for member in self.ledger.columns[quantity.column]
            if not self.ledger.record_of(member).is_total
        ]

    def _settle_column(self, column: list[Quantity]) -> None:
        settled = {
            member: self.ledger.outcomes[member].value for member in column if member in self.ledger.outcomes
        }
        attempts = [self._attempt(Scope(self.ledger, member)) for member in column if member not in settled]
        if column[0] in self._blocked:
            return
        found = [attempt.found for attempt in attempts if attempt.found]
        found += [(value.reading, value.route) for value in settled.values() if value.reading and value.route]
        agreed = Counter((reading, route.method) for reading, route in found).most_common(1)
        is_consensus = bool(agreed) and agreed[0][1] >= 2 and agreed[0][1] * 2 > len(column)
        mismatches = []
        for attempt in attempts:
            if attempt.found is None and not _has_misprinted_operand(attempt.scope):
                due = due_route(attempt, agreed[0][0] if agreed else None, is_consensus)
                if due is not None and outcomes.status_by(
                    due[1], outcomes.claimed(attempt.scope.quantity, due[0])
                ):
                    self._accept(
                        attempt, *due
                    )  # Too coarse to tell by itself, but it agrees with its column.
                elif due is not None:
                    slips = [
                        route
                        for reading, route in attempt.tried
                        if reading == due[0] and route.standing is Standing.SLIP
                    ]
                    mismatches.append(Mismatch(attempt.scope, *due, slips))
        blame(self.ledger, mismatches, rows_that_agree=len(found))

    def _attempt(self, scope: Scope) -> Attempt:
        attempt = Attempt(scope)
        carried = None
        for reading in scope.quantity.readings:
            printed = outcomes.claimed(scope.quantity, reading)
            for route in routes_worth_trying(scope, reading):
                attempt.tried.append((reading, route))
                status = None if route.standing is Standing.SLIP else outcomes.status_by(route, printed)
                if status is None or (attempt.broken and not outweighs(route, attempt.broken)):
                    if is_printed_as_equal(scope.quantity, route):
                        attempt.broken = attempt.broken or route
                    continue
                if attempt.broken and route.method == EQUATION and attempt.is_equation_confirmed(reading):
                    continue
                if not is_telling(attempt, reading, route, printed):
                    attempt.has_chance_match |= reading == scope.quantity.reading
                elif status == "consistent" or route.standing is Standing.FIRM:
                    return self._accept(attempt, reading, route)
                else:
                    carried = carried or (reading, route)
        return self._accept(attempt, *carried) if carried else attempt

    def _accept(self, attempt: Attempt, reading: Reading, route: Route) -> Attempt:
        quantity = attempt.scope.quantity
        status = outcomes.status_by(route, outcomes.claimed(quantity, reading))
        assert status is not None
        self.ledger.outcomes[quantity] = outcomes.reproduced(quantity, reading, route, status)
        if attempt.broken is not None and attempt.broken.method == CONVERSION != route.method:
            blame_other_side(self.ledger, Mismatch(attempt.scope, reading, attempt.broken, []))
        elif route.method != EQUATION or len(quantity.equations) > 1:
            blame_operand(attempt.scope, reading)
        if route.standing is Standing.TOLERATED:
            related = texts(*route.value.figures())
            self.ledger.faults.append(Fault(route.rule, quantity.numeral.text, route.remark, "note", related))
        return Attempt(attempt.scope, found=(reading, route))


def _has_misprinted_operand(scope: Scope) -> bool:
    return not scope.quantity.is_operand and blame_operand(scope, scope.quantity.reading)
