"""Routes to a figure that is only quoted again: in an equation, a summary or a conclusion."""

from collections.abc import Iterator

from rfaudit._check.identity import affinity
from rfaudit._check.interval import Interval, as_result, exact, is_slight_miss
from rfaudit._check.routes.sources import has_own_power
from rfaudit._check.routes.sums import bare, earlier_shares
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, derive, same
from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role

_FORMULA_CONSTANTS = (2, 4, 10, 30)
_NEVER_COARSE_OPERANDS = (Role.TIME, Role.SIZE, Role.TOLERANCE, Role.FACTOR, Role.NUMBER)
_SOURCES = (*RESULTS, Role.SAFE_DISTANCE, Role.NUMBER, Role.ALLOWED_GAIN)


def restated_result(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    if (
        scope.in_table and has_own_power(scope) and not scope.tags & {"sum", "maximum"}
    ) or quantity.equations:
        return
    if quantity.reading.role is Role.NUMBER and quantity.numeral.digits < 2 and quantity.numeral.step >= 0.1:
        return
    sources = _results(scope, scope.ledger.before(quantity), reading)
    is_summary = not sources and not scope.in_table and not has_own_power(scope)
    if is_summary or (not sources and "maximum" in scope.tags):
        # A cover page quotes results that are worked out later.
        sources = _results(scope, scope.ledger.after(quantity), reading)
    if (source := _due_source(scope, reading, sources)) is not None:
        yield Route(
            same(source),
            "misquoted-figure",
            RESTATED,
            Standing.FIRM,
            is_certain=source.figures()[0].order < quantity.order,
        )
    yield from (Route(same(source), "misquoted-figure", RESTATED) for source in sources)
    if reading.role is Role.RATIO:
        yield from (
            Route(same(share), "misquoted-figure", RESTATED)
            for share in earlier_shares(scope, reading)
            if share.quantity is None
        )


def _results(scope: Scope, quantities: list[Quantity], reading: Reading) -> list[Value]:
    return [
        value
        for other in quantities
        if (reading.role in other.roles or other.equations) and _may_be_quoted(scope, other)
        for value in scope.ledger.values(other)[:1]
        if _is_read_alike(value, reading)
    ]


def _may_be_quoted(scope: Scope, other: Quantity) -> bool:
    is_result = other.reading.role in _SOURCES or other.may_be(Role.SAFE_DISTANCE)
    if not is_result or other.reading.is_limit or not other.is_claim:
        return False
    if scope.in_table and scope.ledger.record_of(other).table is scope.record.table:
        return scope.record.is_total
    return other.order < scope.quantity.order or other.column is not None or bool(other.equations)


def _is_read_alike(source: Value, reading: Reading) -> bool:
    own = source.reading
    if own is None or own.role is not reading.role or own.is_limit or (own.guessed and source.route is None):
        return False
    return not reading.guessed or own.unit == reading.unit


def _due_source(scope: Scope, reading: Reading, sources: list[Value]) -> Value | None:
    """The result that a conclusion must be quoting, to say what it should have been."""
    quantity = scope.quantity
    if quantity.bound or quantity.reading.role is Role.NUMBER or reading.role is Role.SAFE_DISTANCE:
        return None
    worked = [
        source
        for source in sources
        if source.origin().route is not None
        or (source.quantity and source.quantity.column and reading.role is not Role.SAR)
    ]
    is_concluding = "maximum" in scope.tags or any(other.compared is quantity for other in scope.neighbours())
    if scope.in_table or "measured" in scope.tags or not (is_concluding or "sum" in scope.tags):
        return None
    if has_own_power(scope) and not any(source.quantity in scope.record.quantities for source in worked):
        return None
    kin = [
        s
        for s in worked
        if s.quantity and affinity(scope.identity, scope.ledger.identity(s.quantity)) is not None
    ]
    if quantity.subject.bands and not kin:
        return None
    sums = [source for source in worked if "sum" in source.tags]
    if "sum" in scope.tags:
        kin = sums
    elif reading.guessed and kin and kin[0].role is not _latest_role(scope):
        return None
    if "maximum" in scope.tags:
        return max(kin, key=lambda source: source.printed.best, default=None)
    return kin[0] if kin else None


def _latest_role(scope: Scope) -> Role | None:
    for other in scope.ledger.before(scope.quantity):
        if other.reading.role in RESULTS and not other.reading.is_limit and not other.is_operand:
            return next((value.role for value in scope.ledger.values(other)), None)
    return None


def restated_operand(scope: Scope, reading: Reading) -> Iterator[Route]:
    """An operand is whichever earlier figure has the same number."""
    quantity = scope.quantity
    if quantity.value in _FORMULA_CONSTANTS and quantity.numeral.step >= 1 and reading.role is Role.NUMBER:
        return
    printed = as_result(quantity.numeral, reading.unit)
    for source in operand_sources(scope, reading):
        if (source.printed.meets(printed) or source.mended.meets(printed)) and _quotes(
            quantity, source, printed
        ):
            yield Route(same(source), "misquoted-figure", RESTATED)


def _quotes(operand: Quantity, source: Value, printed: Interval) -> bool:
    """Whether the two are fine enough for their agreement to be no accident."""
    figure = source.figures()[0]
    if operand.numeral.digits < 2 or operand.numeral.step >= 1:
        is_untyped = operand.printed_unit is None and operand.reading.role is Role.NUMBER
        if is_untyped and figure.reading.role in _NEVER_COARSE_OPERANDS:
            return False
        return figure.value == operand.value or (figure.numeral.digits > 2 and operand.numeral.step < 0.1)
    adds_digits = operand.numeral.step < figure.numeral.step > abs(figure.value - operand.value) > 0
    return (
        not adds_digits
        or printed.meets(exact(source.printed.best))
        or is_slight_miss(operand.numeral, operand.reading.unit, exact(source.printed.best))
    )


def operand_sources(scope: Scope, reading: Reading) -> Iterator[Value]:
    """The earlier figures, each as the number that this operand would be if it quoted it."""
    typed = scope.quantity.printed_unit is not None
    for other in scope.ledger.before(scope.quantity):
        if (
            other.is_operand
            or (other.upper is not None and reading.role is not Role.FREQUENCY)
            or (other.quotes_rule and other.reading.role is Role.FREQUENCY)
        ):
            continue
        if typed and all(each.unit.dimension != reading.unit.dimension for each in other.readings):
            continue
        for value in scope.ledger.values(other)[:1]:
            assert value.reading is not None
            unit = value.reading.unit
            if typed or reading.role is not Role.NUMBER:
                if value.role is reading.role or (typed and unit.dimension == reading.unit.dimension):
                    yield value
                continue
            yield bare(value) if other.reading.role is not Role.LOSS else value
            if value.role in (Role.POWER, Role.GAIN, Role.RATIO, Role.DUTY) and (
                unit.decibels or unit.scale != 1
            ):
                yield derive("{0}", lambda base: base, value)
