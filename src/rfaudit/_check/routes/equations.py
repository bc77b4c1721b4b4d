"""Evaluate printed arithmetic, allowing for the symbols and units that printing loses."""

import math
from collections.abc import Callable, Iterator
from functools import partial

from rfaudit._check.interval import ONE, PI, Interval, exact, over_corners
from rfaudit._check.scope import Scope
from rfaudit._check.value import Route, Standing, Value, constant, derive, firm_if
from rfaudit._claims.quantity import (
    Equation,
    Expression,
    Numeral,
    Operation,
    Quantity,
    Reading,
    Role,
    operands_of,
    terms_of,
    unbracketed,
)
from rfaudit._claims.units import PLAIN, unit_named

_MOST_REPAIRED = 24
_SCALES = {
    "power": (1e3, 1e-3),
    "density": (10, 0.1, 1e3, 1e-3, 1e4, 1e-4, 100, 0.01),
    "length": (10, 0.1, 100, 0.01, 1e3, 1e-3),
    "share": (100,),
    "time": (1e3, 1e-3),
}
_BINARY: dict[str, tuple[str, Callable[[Interval, Interval], Interval]]] = {
    "+": ("{0} + {1}", Interval.plus),
    "-": ("{0} − {1}", Interval.minus),
    "*": ("{0} × {1}", Interval.times),
    "·": ("{0} × {1}", Interval.times),
    "/": ("{0} / {1}", Interval.over),
    "^": ("{0}^{1}", partial(over_corners, math.pow)),
}
_UNARY: dict[str, tuple[str, Callable[[Interval], Interval]]] = {
    "()": ("({0})", ONE.times),
    "neg": ("−{0}", exact(0).minus),
    "√": ("√{0}", partial(over_corners, math.sqrt)),
    "log": ("log {0}", partial(over_corners, math.log10)),
    "ln": ("ln {0}", partial(over_corners, math.log)),
}
_LINEAR_UNITS = {"power": "mW", "frequency": "GHz", "time": "ms"}


def equation_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    for index, equation in enumerate(quantity.equations):
        expression = equation.expression
        if not operands_of(expression):
            continue
        has_percentage = any(each.reading.unit.name == "%" for each in operands_of(expression))
        value = evaluate(scope, expression, linear=has_percentage and reading.unit.name != "%")
        is_firm = index == 0 and not quantity.is_operand and _is_whole(equation, quantity)
        yield Route(_in_unit(value, reading), _rule(equation), "equation", firm_if(is_firm))
        yield from (
            Route(each, "wrong-equation", "equation")
            for each in _other_units(scope, expression, value, reading)
        )
        for repaired in _repairs(expression):
            value = evaluate(scope, repaired, linear=False)
            yield Route(_in_unit(value, reading), "wrong-equation", "equation")
            yield from (
                Route(each, "wrong-equation", "equation")
                for each in _other_units(scope, repaired, value, reading)
            )
        if (summed := _field_sum(scope, expression, reading)) is not None:
            yield Route(summed, "wrong-equation", "equation", Standing.PLAUSIBLE)


def _rule(equation: Equation) -> str:
    is_sum = len(terms_of(equation.expression)) > 1 and all(
        q.value >= 0 for q in operands_of(equation.expression)
    )
    return "wrong-sum" if is_sum and "log" not in equation.text.string else "wrong-equation"


def _is_whole(equation: Equation, result: Quantity) -> bool:
    """A lone signed or bracketed number is what is left of a damaged equation."""
    return (
        len(operands_of(equation.expression)) > 1
        or "√" in equation.text.string
        or "log" in equation.text.string
    )


def evaluate(scope: Scope, expression: Expression, linear: bool) -> Value:
    if isinstance(expression, Quantity):
        return _operand(scope, expression, linear)
    if expression.operator == "π":
        return constant(PI, "π")
    operands = [evaluate(scope, operand, linear) for operand in expression.operands]
    template, function = _UNARY[expression.operator] if len(operands) == 1 else _BINARY[expression.operator]
    return derive(template, function, *operands, stage=frozenset())


def _operand(scope: Scope, quantity: Quantity, linear: bool) -> Value:
    values = scope.ledger.values(quantity) if quantity in scope.ledger.records else []
    if not values or values[0].reading is None:
        return constant(quantity.value, f"{quantity.value:g}")
    value, unit = values[0], values[0].reading.unit
    if linear and quantity.printed_unit is not None:
        name = _LINEAR_UNITS.get(unit.dimension)
        unit = unit_named(name) if name else PLAIN if unit.dimension in ("gain", "factor", "share") else unit
    if value.role in (Role.TOLERANCE, Role.LOSS, Role.DUTY) and not linear and unit.decibels:
        return derive("{0}", lambda _: exact(quantity.value), value)
    return derive("{0}", lambda base: base.in_unit(unit), value)


def _in_unit(number: Value, reading: Reading) -> Value:
    return derive("{0}", lambda plain: plain.in_base(reading.unit), number)


def _other_units(scope: Scope, expression: Expression, number: Value, reading: Reading) -> Iterator[Value]:
    """Labs change units across an equals sign: watts to milliwatts, dBm to mW, a ratio to per cent."""
    units = {operand.printed_unit for operand in operands_of(expression)} - {None}
    numbers = [number, evaluate(scope, expression, linear=True)] if units else [number]
    is_sum = len(terms_of(expression)) > 1
    scales = _SCALES.get(reading.unit.dimension, ())
    if len({unit.dimension for unit in units if unit}) < len(units):
        scales = (*scales, *_SCALES["density"])
    elif is_sum and reading.unit.dimension != "share" and units <= {reading.unit}:
        scales = ()
    for each in numbers:
        yield _in_unit(each, reading)
        yield from (_in_unit(derive("{0}", exact(scale).times, each), reading) for scale in scales)
        if (reading.unit.dimension in ("power", "gain", "factor") or reading.role is Role.GAIN) and (
            is_sum or reading.unit.decibels or _contains(expression, "-")
        ):
            yield (
                each
                if reading.unit.decibels
                else derive("{0}", lambda db: db.in_base(unit_named("dB")), each)
            )


def _field_sum(scope: Scope, expression: Expression, reading: Reading) -> Value | None:
    """A root of the sum of squares whose signs were lost."""
    terms = terms_of(expression)
    if len(terms) < 2 or reading.role not in (Role.E_FIELD, Role.H_FIELD):
        return None
    return _in_unit(evaluate(scope, Operation("√", (Operation("()", (expression,)),)), linear=False), reading)


def _repairs(expression: Expression) -> Iterator[Expression]:
    """The expression with one symbol put back, or read as its writer meant it."""
    if len(operands_of(expression)) > _MOST_REPAIRED:
        return
    readings = list(
        dict.fromkeys([expression, _with_long_divisor(expression), _with_short_divisor(expression)])
    )
    yield from readings[1:]
    if len(terms_of(expression)) > 1 and all(
        isinstance(unbracketed(term), Quantity) for term in terms_of(expression)
    ):
        return
    # No root is lost from a power density.
    is_rooted = 4 in [operand.value for operand in operands_of(expression)]
    for reading in readings:
        for once in _with_one_repair(reading, is_rooted):
            yield once
            if _lacks_pi(once):
                yield from (twice for twice in _with_one_repair(once, is_rooted) if not _lacks_pi(twice))
    if not _contains(expression, "√"):
        yield from (Operation("√", (reading,)) for reading in readings)


def _contains(expression: Expression, operator: str) -> bool:
    if isinstance(expression, Quantity):
        return False
    return expression.operator == operator or any(_contains(each, operator) for each in expression.operands)


def _lacks_pi(expression: Expression) -> bool:
    values = [operand.value for operand in operands_of(expression)]
    return (
        4 in values and not _contains(expression, "π") and not any(3.14 <= value <= 3.142 for value in values)
    )


def _with_long_divisor(expression: Expression) -> Expression:
    """`a / 4 × π × r²` divides by all that follows."""
    if isinstance(expression, Operation) and expression.operator == "*":
        left, right = _with_long_divisor(expression.operands[0]), expression.operands[1]
        if isinstance(left, Operation) and left.operator == "/":
            return Operation("/", (left.operands[0], Operation("*", (left.operands[1], right))))
    return expression


def _with_short_divisor(expression: Expression) -> Expression:
    """`a / 5 √f` divides by the 5 alone."""
    if isinstance(expression, Operation) and expression.operator == "/":
        left, right = expression.operands
        if isinstance(right, Operation) and right.operator == "·":
            return Operation("*", (Operation("/", (left, right.operands[0])), right.operands[1]))
    return expression


def _with_one_repair(expression: Expression, is_rooted: bool = False) -> Iterator[Expression]:
    if isinstance(expression, Quantity):
        yield from _repaired_number(expression, is_rooted)
        return
    operator, operands = expression.operator, expression.operands
    if operator == "()" and not is_rooted:
        yield Operation("√", (expression,))
    if operator == "·" and isinstance(operands[1], Quantity):
        yield Operation("^", operands)
    if operator == "√" and isinstance(operands[0], Quantity):
        return
    for index, operand in enumerate(operands):
        if operator == "*" and index == 0 and isinstance(operand, Operation) and operand.operator == "√":
            yield Operation("√", (Operation("*", (operand.operands[0], operands[1])),))
        for repaired in _with_one_repair(operand, is_rooted or operator == "√"):
            yield Operation(operator, (*operands[:index], repaired, *operands[index + 1 :]))


def _repaired_number(number: Quantity, is_rooted: bool) -> Iterator[Expression]:
    if number.value == 4:
        yield Operation("*", (number, Operation("π")))
    elif not is_rooted and (number.value > 300 or not number.value.is_integer()):
        yield Operation("√", (number,))
    stated = number.stated
    if len(stated) > 1 and stated.endswith("2") and stated[:-1].replace(".", "", 1).isdigit():
        yield Operation("^", (_literal(number, float(stated[:-1])), _literal(number, 2)))
    if stated.startswith("10") and len(stated) > 2 and stated[2:].replace(".", "", 1).isdigit():
        yield Operation("^", (_literal(number, 10), _literal(number, float(stated[2:]))))


def _literal(like: Quantity, value: float) -> Quantity:
    """A number that is no figure of the report."""
    return Quantity(Numeral(like.numeral.text, value, 1), ())
