"""When no route gives a figure: is it wrong, or could we only not recompute it?"""

from rfaudit._check import outcomes
from rfaudit._check.attempt import LIKELIEST, Attempt
from rfaudit._check.causes import cause_of
from rfaudit._check.interval import (
    TOLERABLE_TYPO_CHANCE,
    chance_of_typo,
    looks_mistyped,
)
from rfaudit._check.routes.limits import limited_by
from rfaudit._check.routes.sources import has_own_power
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, EQUATION, RESTATED, Route, Standing
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role


def due_route(
    attempt: Attempt, usual: tuple[Reading, str] | None, is_consensus: bool
) -> tuple[Reading, Route] | None:
    """The route that should have given the figure, if we are sure enough of our reading to say so."""
    found = _suspected_route(attempt, usual, is_consensus)
    return found if found is not None and _is_surely_read(attempt, *found) else None


def _is_surely_read(attempt: Attempt, reading: Reading, route: Route) -> bool:
    scope, quantity = attempt.scope, attempt.scope.quantity
    if route.method == EQUATION or (route.method == CONVERSION and quantity.twin is not None):
        return True
    sources = route.value.figures()
    if any("loose" in each.tags for each in (quantity, *sources)):
        return False
    if route.method == RESTATED and not scope.in_table and _is_printed_before(scope):
        return False
    if reading.is_limit and reading.role is Role.RATIO and _repeats_result(scope):
        return False
    if scope.in_table or looks_mistyped(quantity.numeral, reading.unit, route.value.mended):
        return True
    if reading.is_limit:
        return quantity.bound != ">" and (not reading.guessed or _limits_checked_result(scope))
    if scope.ledger.claims.loose_rows:
        # Its true inputs may be in the table that could not be read.
        return "given" in quantity.tags and all(each in scope.record.quantities for each in sources)
    if route.method != RESTATED and _may_have_other_step(scope, reading, route):
        return False
    # A lone digit with no unit is likelier what is left of a formula.
    return not (reading.guessed and len(quantity.stated) == 1)


def _may_have_other_step(scope: Scope, reading: Reading, route: Route) -> bool:
    """Prose may work a figure from one that we passed over, or by a factor whose meaning we missed."""
    quantity, sources = scope.quantity, route.value.figures()
    first = min((source.order for source in sources), default=quantity.order)
    passed_over = [
        q for q in scope.neighbours(earlier_only=True) if q.order > first and q.is_claim and q not in sources
    ]
    if any(other.reading.role in (Role.FACTOR, Role.NUMBER) for other in passed_over):
        return True
    cause = cause_of(scope, reading, route, [])
    if cause is not None and cause.culprit in passed_over:
        return True
    return reading.role is Role.RATIO and cause is None and not quantity.tags & {"given", "sum"}


def _repeats_result(scope: Scope) -> bool:
    stated = scope.quantity.stated
    results = (
        q for q in scope.ledger.before(scope.quantity) if q.stated == stated and q.reading.role in RESULTS
    )
    return scope.quantity.numeral.step < 0.1 and any(not other.reading.is_limit for other in results)


def _is_printed_before(scope: Scope) -> bool:
    """It then repeats a figure of a table that we took for something else."""
    quantity = scope.quantity
    alike = (
        other for other in scope.ledger.before(quantity) if other.stated == quantity.stated and other.column
    )
    is_unplaced = any(other.reading.guessed or other.reading.role is Role.NUMBER for other in alike)
    return quantity.numeral.digits >= 3 and is_unplaced


def _limits_checked_result(scope: Scope) -> bool:
    """A limit with no unit is known only by its result."""
    return "by_mass" in scope.tags or any(result.route for result in limited_by(scope, earlier_only=True))


def _suspected_route(
    attempt: Attempt, usual: tuple[Reading, str] | None, is_consensus: bool
) -> tuple[Reading, Route] | None:
    """That of the other rows, or the one that the labels ask for."""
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
                return reading, route if firm else route._replace(is_certain=False)
    for reading, route in firm:
        if route.value.rests_on_assumption:
            continue
        is_doubtful = (attempt.has_chance_match and route.method != CONVERSION) or _has_rival_inputs(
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
            return reading, route._replace(is_certain=False)
    return None if attempt.has_chance_match else _known_slip(attempt) or _typo(attempt)


def _converts_neighbour(scope: Scope, reading: Reading, route: Route) -> bool:
    sources = route.value.figures()
    return sources == scope.neighbours(earlier_only=True)[:1] and sources[0].reading.unit != reading.unit


def _mistyped_variant(attempt: Attempt, reading: Reading, firm: Route) -> Route | None:
    """The likeliest route with a stated factor, such as ground reflection, if the figure mistypes it."""
    numeral = attempt.scope.quantity.numeral
    variants = (
        route
        for other, route in attempt.tried[: 2 * LIKELIEST]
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
    if scope.in_table or route.method == EQUATION or quantity.twin is not None or quantity.reading.is_limit:
        return False
    if route.method == CONVERSION:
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


def _known_slip(attempt: Attempt) -> tuple[Reading, Route] | None:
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
            return next(((reading, route._replace(is_certain=False)) for route in right), None)
    return None


def _typo(attempt: Attempt) -> tuple[Reading, Route] | None:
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
                return reading, route._replace(is_certain=False)
    return None


def _likely_sources(attempt: Attempt) -> list[tuple[Reading, Route]]:
    """What the figure may be quoting, and the first workings from its own record."""
    scope = attempt.scope
    return [
        (reading, route)
        for rank, (reading, route) in enumerate(attempt.tried)
        if route.method == RESTATED
        or (rank < LIKELIEST and route.rule == "wrong-distance")
        or (
            rank < LIKELIEST
            and reading == scope.quantity.reading
            and route.rule != "wrong-sum"
            and not route.method.startswith("from ")
            and all(figure in scope.record.quantities for figure in route.value.figures())
        )
    ]


def _is_worked_out(scope: Scope) -> bool:
    """Measured powers, gains and channels are often a digit apart from one another."""
    quantity = scope.quantity
    if quantity.is_read_as(Role.POWER):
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
