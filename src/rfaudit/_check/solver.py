"""Decide each figure: find a route that gives it, or else blame the first figure that went wrong."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from rfaudit._check import outcomes
from rfaudit._check.blame import Mismatch, blame, blame_operand, blame_other_side
from rfaudit._check.causes import cause_of
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import (
    TOLERABLE_TYPO_CHANCE,
    Interval,
    chance_of_meeting,
    chance_of_typo,
    is_exactly,
    looks_mistyped,
)
from rfaudit._check.ledger import Ledger, Outcome
from rfaudit._check.routes import routes_by_role, routes_to
from rfaudit._check.routes.exposure import has_own_power
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, same
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role
from rfaudit._errors import SettingsError

_MOST_ROUTES = 3000
_DEEPEST_DEMAND = 40
_LIKELIEST = 4
_TOLERABLE_CHANCE = 0.2


@dataclass(slots=True)
class _Attempt:
    scope: Scope
    tried: list[tuple[Reading, Route]] = field(default_factory=list)
    found: tuple[Reading, Route] | None = None
    broken: Route | None = None
    """What the figure is printed as equal to, but is not."""
    has_chance_match: bool = False
    """A route gives the figure, but too loosely to verify it. It is then neither right nor wrong."""

    def is_equation_confirmed(self, reading: Reading) -> bool:
        """An equation that agrees, as printed, with the record's own inputs has lost no symbol or unit."""
        if self.broken is None or self.broken.method != "equation":
            return False
        firm = (
            route
            for route in islice(routes_by_role(self.scope, reading), _LIKELIEST)
            if route.standing is Standing.FIRM
        )
        return any(route.value.mended.meets(self.broken.value.mended) for route in firm)


class Solver:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.failures: list[str] = []
        self._open: set[Quantity] = set()
        self._depth = 0
        ledger.settle = self._outcome_of

    def solve(self) -> None:
        for quantity in self.ledger.quantities:
            self._settle(quantity)
        for quantity in self.ledger.quantities:
            self._confirm_twin(quantity)

    def _confirm_twin(self, quantity: Quantity) -> None:
        """In "406.4 mW (26.09 dBm)" the milliwatts were worked from the decibels, which give them back."""
        outcome = self.ledger.outcomes[quantity]
        route, reading = outcome.value.route, outcome.value.reading
        if (
            outcome.status != "consistent"
            or route is None
            or route.method != "conversion"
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
        self._settle(quantity)
        return self.ledger.outcomes.get(quantity)

    def _settle(self, quantity: Quantity) -> None:
        if quantity in self.ledger.outcomes or quantity in self._open or self._depth > _DEEPEST_DEMAND:
            return
        column = self._column_of(quantity)
        self._open.update(column)
        self._depth += 1
        try:
            self._settle_column(column)
        except SettingsError:
            raise
        except Exception as error:
            self.failures.append(f"recomputing {quantity.stated}: {type(error).__name__}: {error}")
            for member in column:
                self.ledger.outcomes.setdefault(member, outcomes.unchecked(member))
        finally:
            self._depth -= 1
            self._open.difference_update(column)
        for member in column:
            self.ledger.outcomes.setdefault(member, outcomes.unexplained(member))

    def _column_of(self, quantity: Quantity) -> list[Quantity]:
        """Figures under one heading are decided together, so that each row can tell how the others are read."""
        if quantity.column is None or self.ledger.record_of(quantity).is_total:
            return [quantity]
        return [
            member
            for member in self.ledger.columns[quantity.column]
            if not self.ledger.record_of(member).is_total
        ]

    def _settle_column(self, column: list[Quantity]) -> None:
        attempts = [self._attempt(Scope(self.ledger, member)) for member in column]
        found = [attempt.found for attempt in attempts if attempt.found]
        agreed = Counter((reading, route.method) for reading, route in found).most_common(1)
        is_consensus = bool(agreed) and agreed[0][1] >= 2 and agreed[0][1] * 2 > len(column)
        mismatches = []
        for attempt in attempts:
            if attempt.found is None and not _has_misprinted_operand(attempt.scope):
                due = _due_route(attempt, agreed[0][0] if agreed else None, is_consensus)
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

    def _attempt(self, scope: Scope) -> _Attempt:
        attempt = _Attempt(scope)
        carried = None
        for reading in scope.quantity.readings:
            printed = outcomes.claimed(scope.quantity, reading)
            for route in _routes_worth_trying(scope, reading):
                attempt.tried.append((reading, route))
                status = None if route.standing is Standing.SLIP else outcomes.status_by(route, printed)
                if status is None or (attempt.broken and not _outweighs(route, attempt.broken)):
                    if _is_printed_as_equal(scope.quantity, route):
                        attempt.broken = attempt.broken or route
                    continue
                if attempt.broken and route.method == "equation" and attempt.is_equation_confirmed(reading):
                    continue
                if not _is_telling(attempt, reading, route, printed):
                    attempt.has_chance_match |= reading == scope.quantity.reading
                elif status == "consistent" or route.standing is Standing.FIRM:
                    return self._accept(attempt, reading, route)
                else:
                    carried = carried or (reading, route)
        return self._accept(attempt, *carried) if carried else attempt

    def _accept(self, attempt: _Attempt, reading: Reading, route: Route) -> _Attempt:
        quantity = attempt.scope.quantity
        status = outcomes.status_by(route, outcomes.claimed(quantity, reading))
        assert status is not None
        self.ledger.outcomes[quantity] = outcomes.reproduced(quantity, reading, route, status)
        if attempt.broken is not None and attempt.broken.method == "conversion" != route.method:
            blame_other_side(self.ledger, Mismatch(attempt.scope, reading, attempt.broken, []))
        elif route.method != "equation" or len(quantity.equations) > 1:
            blame_operand(attempt.scope, reading)
        if route.standing is Standing.TOLERATED:
            related = texts(*route.value.figures())
            self.ledger.faults.append(Fault(route.rule, quantity.numeral.text, route.remark, "note", related))
        return _Attempt(attempt.scope, found=(reading, route))


def _has_misprinted_operand(scope: Scope) -> bool:
    return not scope.quantity.is_operand and blame_operand(scope, scope.quantity.reading)


def _is_printed_as_equal(quantity: Quantity, route: Route) -> bool:
    is_twin = route.method == "conversion" and quantity.twin is not None
    return route.standing is Standing.FIRM and (route.method == "equation" or is_twin)


def _outweighs(route: Route, broken: Route) -> bool:
    """The figure is then right only if the other side of the equals sign is damaged or misprinted."""
    if route.method == broken.method or route.standing is Standing.FIRM:
        return True
    return (
        broken.method == "conversion"
        and route.method == RESTATED
        and next(broken.value.leaves()).route is None
    )


def _routes_worth_trying(scope: Scope, reading: Reading) -> Iterator[Route]:
    """A reading that goes against the label, or stands in for a missing one, gets only its likeliest routes."""
    first = scope.quantity.reading
    routes = routes_to(scope, reading)
    if scope.quantity.quotes_rule:
        return islice(
            routes, 2 * _LIKELIEST if (reading == first and first.is_limit) or scope.quantity.twin else 0
        )
    if _is_as_labelled(reading, first) or scope.quantity.is_operand:
        return islice(routes, _MOST_ROUTES)
    if not _may_be_relabelled(scope, reading):
        return iter(())
    likeliest = _LIKELIEST if scope.quantity.numeral.digits < 4 else _MOST_ROUTES
    routes = islice(routes, likeliest if reading.is_limit else _MOST_ROUTES // 10)
    return (
        route
        for rank, route in enumerate(routes)
        if rank < likeliest or route.method == RESTATED or route.standing is Standing.SLIP
    )


def _is_as_labelled(reading: Reading, first: Reading) -> bool:
    has_role = first.guessed or reading.role is first.role
    return first.role is not Role.NUMBER and reading.is_limit == first.is_limit and has_role


def _may_be_relabelled(scope: Scope, reading: Reading) -> bool:
    quantity, first = scope.quantity, scope.quantity.reading
    if reading.is_limit == first.is_limit or first.role is Role.NUMBER or quantity.equations:
        return True
    if "applied" in quantity.tags:
        return False
    has_limit = any(other.reading.is_limit for other in scope.neighbours())
    limits = [other for other in scope.neighbours() if other.reading.is_limit and other.reading.guessed]
    if (
        not first.is_limit
        and scope.in_table
        and any(q.numeral.digits < quantity.numeral.digits for q in limits)
    ):
        return False
    if first.is_limit:
        return has_own_power(scope) or first.role is Role.POWER
    return first.role is not Role.POWER or not has_limit or not quantity.tags & {"result"}


def _is_telling(attempt: _Attempt, reading: Reading, route: Route, printed: Interval) -> bool:
    """Among many routes one may give a coarse figure by chance, which verifies nothing."""
    quantity, first = attempt.scope.quantity, attempt.scope.quantity.reading
    if quantity.is_operand or route.method == "equation":
        return True
    is_labelled = _is_as_labelled(reading, first)
    if (
        reading.is_limit
        and not is_labelled
        and reading.role is not Role.POWER
        and is_exactly(quantity.numeral, reading.unit, route.value.mended)
    ):
        # The rule's own figure, after a result that has no other limit.
        earlier = [
            other
            for other in attempt.scope.neighbours(earlier_only=True)
            if other.reading.role in (*RESULTS, Role.NUMBER)
        ]
        if earlier and not any(other.reading.is_limit for other in attempt.scope.neighbours()):
            return True
    if not is_labelled and (
        (route.value.rests_on_assumption and reading.is_limit)
        or (reading.role is Role.GAIN and not reading.guessed and route.method == RESTATED)
    ):
        return False
    if (
        not is_labelled
        and quantity.numeral.digits < 2
        and not (route.method == RESTATED and quantity.numeral.step < 0.1)
    ):
        return False
    if route.standing is Standing.FIRM:
        return True
    if first.is_limit and not reading.is_limit and reading.role is Role.POWER and _has_firm(attempt):
        return False
    if (
        reading.unit.decibels
        and (quantity.value * 2).is_integer()
        and reading[:3:2] in ((Role.POWER, False), (Role.GAIN, False))
    ):
        # A round figure in decibels is a setting, unless a route gives exactly that.
        if not is_exactly(quantity.numeral, reading.unit, route.value.mended):
            return False
    figures = route.value.figures()
    if route.method == RESTATED and len(figures) == 1 and figures[0].value == quantity.value:
        return True
    if (
        reading.unit.decibels
        and len(attempt.tried) <= _LIKELIEST
        and is_exactly(quantity.numeral, reading.unit, route.value.mended)
    ):
        return True
    rivals = {f"{each.value.mended.best:.3g}": each.value.mended.best for _, each in attempt.tried}
    is_expected = reading.is_limit or _has_firm(attempt)
    if is_labelled and is_expected and len(rivals) <= _LIKELIEST:
        return True
    return chance_of_meeting(printed, route.value.mended, rivals.values()) < _TOLERABLE_CHANCE


def _has_firm(attempt: _Attempt) -> bool:
    return any(route.standing is Standing.FIRM for _, route in attempt.tried)


def _due_route(
    attempt: _Attempt, usual: tuple[Reading, str] | None, is_consensus: bool
) -> tuple[Reading, Route] | None:
    """The route that should have given the figure: that of the other rows, or the one that the labels ask for."""
    quantity, first = attempt.scope.quantity, attempt.scope.quantity.reading
    if quantity.quotes_rule or quantity.is_operand or (quantity.bound and not first.is_limit):
        return None
    usable = [(reading, route) for reading, route in attempt.tried if route.value.mended.is_defined]
    firm = [
        (reading, route)
        for reading, route in usable
        if route.standing is Standing.FIRM
        and first.role is not Role.NUMBER
        and (reading == first or (first.guessed and reading.is_limit == first.is_limit))
    ]
    if usual is not None and is_consensus and (firm or _is_a_working(usual, quantity)):
        for reading, route in usable if firm or not attempt.scope.conditions.mentions("aperture") else ():
            if (reading, route.method) == usual and route.standing is not Standing.SLIP:
                if route.method == RESTATED and not _converts_neighbour(attempt.scope, reading, route):
                    break
                return reading, route if firm else replace(route, is_certain=False)
    for reading, route in firm:
        if route.value.rests_on_assumption:
            continue
        is_doubtful = (attempt.has_chance_match and route.method != "conversion") or _has_rival_inputs(
            attempt.scope, route
        )
        if looks_mistyped(quantity.numeral, reading.unit, route.value.mended):
            return reading, route
        if not is_doubtful:
            return reading, _mistyped_variant(attempt, reading, route) or route
        cause = (
            None
            if attempt.has_chance_match or quantity.numeral.digits < 3
            else cause_of(attempt.scope, reading, route, [])
        )
        if cause is not None and cause.culprit is None and not cause.is_omission:
            return reading, replace(route, is_certain=False)
    return None if attempt.has_chance_match else _known_slip(attempt) or _typo(attempt)


def _converts_neighbour(scope: Scope, reading: Reading, route: Route) -> bool:
    sources = route.value.figures()
    return sources == scope.neighbours(earlier_only=True)[:1] and sources[0].reading.unit != reading.unit


def _mistyped_variant(attempt: _Attempt, reading: Reading, firm: Route) -> Route | None:
    """The likeliest route with a stated factor, such as ground reflection, if the figure is a typo of that."""
    numeral = attempt.scope.quantity.numeral
    variants = (
        route
        for other, route in attempt.tried[: 2 * _LIKELIEST]
        if other == reading and route.rule == firm.rule and route.standing is Standing.PLAUSIBLE
        if route.value.figures() == firm.value.figures()
        or set(route.value.figures()) > set(firm.value.figures())
    )
    return next(
        (route for route in variants if looks_mistyped(numeral, reading.unit, route.value.mended)), None
    )


def _has_rival_inputs(scope: Scope, route: Route) -> bool:
    """Running prose mentions many distances, gains and powers, and we may not have the ones that it means."""
    quantity = scope.quantity
    if scope.in_table or route.method == "equation" or quantity.twin is not None or quantity.reading.is_limit:
        return False
    if route.method == "conversion":
        source = route.value.figures()[0]
        if source.order == quantity.order - 1 and "given" in source.tags & quantity.tags:
            return False
    elif not scope.tags - {"given", "distance", "maximum", "subject"}:
        return True
    roles = {leaf.role for leaf in route.value.leaves()}
    return any(_has_several(scope, role) for role in (Role.GAIN, Role.DISTANCE, Role.POWER) if role in roles)


def _has_several(scope: Scope, role: Role) -> bool:
    values = scope.own(role, earlier_only=role is Role.POWER)
    given = {
        f"{value.mended.best:.2g}"
        for value in values
        if value.route is None and value.quantity and not value.quantity.tolerance
        if not value.quantity.bound or "given" in value.tags
    }
    # A measured power beside a declared one is still one transmitter.
    has_pair = any(value.tags & {"tune_up", "target", "measured"} for value in values)
    return len(given) > 1 + has_pair


def _known_slip(attempt: _Attempt) -> tuple[Reading, Route] | None:
    """No label asks for the figure, but a known mistake gives it."""
    quantity = attempt.scope.quantity
    for reading, slip in attempt.tried if quantity.numeral.digits >= 2 else ():
        if (
            slip.standing is Standing.SLIP
            and not (reading.is_limit or reading.guessed)
            and (quantity.numeral.step < 1 or reading == quantity.reading)
            and slip.value.mended.meets(outcomes.claimed(quantity, reading))
        ):
            right = (
                route
                for other, route in attempt.tried
                if other == reading and route.rule == slip.rule and route.standing is not Standing.SLIP
            )
            return next(((reading, replace(route, is_certain=False)) for route in right), None)
    return None


def _typo(attempt: _Attempt) -> tuple[Reading, Route] | None:
    """No label asks for the figure, but it is one keystroke from a likely source: no coincidence."""
    quantity = attempt.scope.quantity
    if not attempt.tried or not _is_worked_out(attempt.scope):
        return None
    likely = _likely_sources(attempt)
    others = [
        (reading, route)
        for reading, route in attempt.tried
        if route.standing is not Standing.SLIP and (reading.is_limit or not quantity.reading.is_limit)
    ]
    for routes, tolerable in ((likely, TOLERABLE_TYPO_CHANCE), (others, TOLERABLE_TYPO_CHANCE / 2)):
        rivals: dict[str, tuple[Reading, Route]] = {}
        for reading, route in routes:
            number = reading.unit.from_base(route.value.mended.best)
            if abs(quantity.value) / 10 < abs(number) < abs(quantity.value) * 10:
                rivals.setdefault(f"{number:.3g}", (reading, route))
        for rank, (reading, route) in enumerate(rivals.values(), 1):
            chance = chance_of_typo(quantity.numeral, reading.unit, route.value.mended)
            if chance is not None and chance * rank <= tolerable:
                return reading, replace(route, is_certain=False)
    return None


def _likely_sources(attempt: _Attempt) -> list[tuple[Reading, Route]]:
    """What the figure may be quoting, and the first workings from its own record."""
    scope = attempt.scope
    return [
        (reading, route)
        for rank, (reading, route) in enumerate(attempt.tried)
        if route.method == RESTATED
        or (rank < _LIKELIEST and route.rule == "wrong-distance")
        or (
            rank < _LIKELIEST
            and reading == scope.quantity.reading
            and route.rule != "wrong-sum"
            and not route.method.startswith("from ")
            and all(figure in scope.record.quantities for figure in route.value.figures())
        )
    ]


def _is_worked_out(scope: Scope) -> bool:
    """Measured powers, gains and channels are often a digit apart from one another."""
    quantity = scope.quantity
    if quantity.reading.role is Role.POWER and not quantity.reading.is_limit:
        has_gain = any(other.reading.role is Role.GAIN for other in scope.neighbours(earlier_only=True))
        return (
            not quantity.reading.unit.decibels
            and (has_gain or not scope.in_table)
            and "measured" not in quantity.tags
        )
    if quantity.column is not None and quantity.reading.role in EXPOSURES and not has_own_power(scope):
        return quantity.reading.is_limit
    if quantity.reading.is_limit and quantity.reading.role is not Role.POWER and not scope.in_table:
        return quantity.reading.role is Role.DENSITY
    if quantity.may_be(Role.SAFE_DISTANCE) and quantity.numeral.step < 1:
        return True
    return outcomes.unexplained(quantity).status == "unchecked" or bool(
        quantity.tags & {"centre", "directional"}
    )


def _is_a_working(usual: tuple[Reading, str], quantity: Quantity) -> bool:
    """Round settings agree with one another by chance, as a measured power plus 1 dB does with a target."""
    reading, method = usual
    if method.startswith("joined"):
        return False
    return reading.is_limit or not (reading.unit.decibels and (quantity.value * 2).is_integer())
