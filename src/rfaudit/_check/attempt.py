"""The routes tried for one figure, and whether one that gives it really verifies it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from rfaudit._check.interval import (
    Interval,
    chance_of_meeting,
    is_exactly,
)
from rfaudit._check.routes import routes_by_role, routes_to
from rfaudit._check.routes.sources import has_own_power
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, EQUATION, RESTATED, Route, Standing
from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role

_MOST_ROUTES = 3000
LIKELIEST = 4
_TOLERABLE_CHANCE = 0.2


@dataclass(slots=True)
class Attempt:
    scope: Scope
    tried: list[tuple[Reading, Route]] = field(default_factory=list)
    found: tuple[Reading, Route] | None = None
    broken: Route | None = None
    """What the figure is printed as equal to, but is not."""
    has_chance_match: bool = False
    """A route gives the figure, but too loosely to verify it. It is then neither right nor wrong."""

    def is_equation_confirmed(self, reading: Reading) -> bool:
        """An equation that agrees, as printed, with the record's own inputs has lost no symbol or unit."""
        if self.broken is None or self.broken.method != EQUATION:
            return False
        firm = (
            route
            for route in islice(routes_by_role(self.scope, reading), LIKELIEST)
            if route.standing is Standing.FIRM
        )
        return any(route.value.mended.meets(self.broken.value.mended) for route in firm)


def is_printed_as_equal(quantity: Quantity, route: Route) -> bool:
    is_twin = route.method == CONVERSION and quantity.twin is not None
    return route.standing is Standing.FIRM and (route.method == EQUATION or is_twin)


def outweighs(route: Route, broken: Route) -> bool:
    """The figure is then right only if the other side of the equals sign is damaged or misprinted."""
    if route.method == broken.method or route.standing is Standing.FIRM:
        return True
    return (
        broken.method == CONVERSION and route.method == RESTATED and next(broken.value.leaves()).route is None
    )


def routes_worth_trying(scope: Scope, reading: Reading) -> Iterator[Route]:
    """A reading that the label does not give gets only its likeliest routes."""
    first = scope.quantity.reading
    routes = routes_to(scope, reading)
    if scope.quantity.quotes_rule:
        return islice(
            routes, 2 * LIKELIEST if (reading == first and first.is_limit) or scope.quantity.twin else 0
        )
    if _is_as_labelled(reading, first) or scope.quantity.is_operand:
        return islice(routes, _MOST_ROUTES)
    if not _may_be_relabelled(scope, reading):
        return iter(())
    likeliest = LIKELIEST if scope.quantity.numeral.digits < 4 else _MOST_ROUTES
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


def is_telling(attempt: Attempt, reading: Reading, route: Route, printed: Interval) -> bool:
    """Among many routes one may give a coarse figure by chance, which verifies nothing."""
    quantity = attempt.scope.quantity
    if quantity.is_operand or route.method == EQUATION:
        return True
    is_exact = is_exactly(quantity.numeral, reading.unit, route.value.mended)
    is_labelled = _is_as_labelled(reading, quantity.reading)
    if not is_labelled:
        if is_exact and _is_unlabelled_limit(attempt.scope, reading):
            return True
        if not _may_overrule_label(quantity, reading, route):
            return False
    if route.standing is Standing.FIRM:
        return True
    is_input = reading.role in (Role.POWER, Role.GAIN) and not reading.is_limit
    if is_input and reading.role is Role.POWER and quantity.reading.is_limit and _has_firm(attempt):
        return False
    if is_input and reading.unit.decibels and (quantity.value * 2).is_integer() and not is_exact:
        return False  # A round figure in decibels is a setting, unless a route gives exactly that.
    if route.method == RESTATED and [each.value for each in route.value.figures()] == [quantity.value]:
        return True
    if reading.unit.decibels and is_exact and len(attempt.tried) <= LIKELIEST:
        return True
    rivals = {f"{each.value.mended.best:.3g}": each.value.mended.best for _, each in attempt.tried}
    if is_labelled and (reading.is_limit or _has_firm(attempt)) and len(rivals) <= LIKELIEST:
        return True
    return chance_of_meeting(printed, route.value.mended, rivals.values()) < _TOLERABLE_CHANCE


def _is_unlabelled_limit(scope: Scope, reading: Reading) -> bool:
    """The rule's own figure, after a result that has no other limit."""
    if not reading.is_limit or reading.role is Role.POWER:
        return False
    has_result = any(q.reading.role in (*RESULTS, Role.NUMBER) for q in scope.neighbours(earlier_only=True))
    return has_result and not any(other.reading.is_limit for other in scope.neighbours())


def _may_overrule_label(quantity: Quantity, reading: Reading, route: Route) -> bool:
    if reading.is_limit and route.value.rests_on_assumption:
        return False
    if route.method != RESTATED:
        return quantity.numeral.digits >= 2
    is_fine = quantity.numeral.digits >= 2 or quantity.numeral.step < 0.1
    return is_fine and (reading.guessed or reading.role is not Role.GAIN)


def _has_firm(attempt: Attempt) -> bool:
    return any(route.standing is Standing.FIRM for _, route in attempt.tried)
