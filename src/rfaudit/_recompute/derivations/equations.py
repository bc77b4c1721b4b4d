"""Evaluate printed arithmetic, allowing for the symbols and units that printing loses."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from rfaudit._claims.quantity import (
    Equation,
    Expression,
    Operation,
    Quantity,
    Reading,
    Role,
    operands_of,
    terms_of,
)
from rfaudit._claims.units import PLAIN, unit_named
from rfaudit._physics.interval import ONE, PI, Interval, exact, over_corners
from rfaudit._recompute.derivations.repairs import contains, repairs
from rfaudit._recompute.outcome import EQUATION, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Term, constant, derive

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
    "antilog": ("10^{0}", partial(over_corners, partial(math.pow, 10))),
    "ln": ("ln {0}", partial(over_corners, math.log)),
}
_LENGTH_IN = {"mW/cm²": "cm", "W/m²": "m"}
_LINEAR_UNITS = {"power": "mW", "frequency": "GHz", "time": "ms"}


def equations(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    for equation in scope.quantity.equations:
        yield from readings_of(scope, equation, reading)


def readings_of(scope: Scope, equation: Equation, reading: Reading) -> Iterator[Derivation]:
    """As it is printed, then in other units, then repaired."""
    quantity, expression = scope.quantity, equation.expression
    has_percentage = any(each.reading.unit.name == "%" for each in operands_of(expression))
    value = evaluate(scope, expression, linear=has_percentage and reading.unit.name != "%")
    is_step = quantity.is_operand and not (contains(expression, "/") and len(operands_of(expression)) == 2)
    is_required = equation is quantity.equations[0] and not is_step and _is_whole(equation)
    yield Derivation(_in_unit(value, reading), EQUATION, _rule(equation), is_required)
    for variant in chain([expression], repairs(expression)):
        number = value if variant is expression else evaluate(scope, variant, linear=False)
        for each in _other_units(scope, variant, number, reading):
            yield Derivation(each, EQUATION, "wrong-equation")
    if (summed := _field_sum(scope, expression, reading)) is not None:
        yield Derivation(summed, EQUATION, "wrong-equation")


def _rule(equation: Equation) -> str:
    is_sum = len(terms_of(equation.expression)) > 1 and all(
        q.value >= 0 for q in operands_of(equation.expression)
    )
    return "wrong-sum" if is_sum and "log" not in equation.text.string else "wrong-equation"


def _is_whole(equation: Equation) -> bool:
    """A lone signed or bracketed number is what is left of a damaged equation."""
    return (
        len(operands_of(equation.expression)) > 1
        or "√" in equation.text.string
        or "log" in equation.text.string
    )


def evaluate(scope: Scope, expression: Expression, linear: bool) -> Term:
    if isinstance(expression, Quantity):
        return _operand(scope, expression, linear)
    if expression.operator == "π":
        return constant(PI, "π")
    operands = [evaluate(scope, operand, linear) for operand in expression.operands]
    template, function = _UNARY[expression.operator] if len(operands) == 1 else _BINARY[expression.operator]
    return derive(template, function, *operands, steps=frozenset())


def _operand(scope: Scope, quantity: Quantity, linear: bool) -> Term:
    if not quantity.readings:
        return constant(quantity.value, f"{quantity.value:g}")
    value, unit = scope.sheet.term(quantity), scope.sheet.reading(quantity).unit
    if linear and quantity.printed_unit is not None:
        name = _LINEAR_UNITS.get(unit.dimension)
        unit = unit_named(name) if name else PLAIN if unit.dimension in ("gain", "factor", "share") else unit
    if value.role in (Role.TOLERANCE, Role.LOSS, Role.DUTY) and not linear and unit.decibels:
        return derive("{0}", lambda _: exact(quantity.value), value)
    return derive("{0}", lambda base: base.in_unit(unit), value)


def _in_unit(number: Term, reading: Reading) -> Term:
    return derive("{0}", lambda plain: plain.in_base(reading.unit), number)


def _other_units(scope: Scope, expression: Expression, number: Term, reading: Reading) -> Iterator[Term]:
    """Labs change units across an equals sign: watts to milliwatts, dBm to mW, a ratio to per cent."""
    units = {operand.printed_unit for operand in operands_of(expression)} - {None}
    numbers = [number, evaluate(scope, expression, linear=True)] if units else [number]
    is_sum = len(terms_of(expression)) > 1
    scales = _SCALES.get(reading.unit.dimension, ())
    if len({unit.dimension for unit in units if unit}) < len(units):
        scales = (*scales, *_SCALES["density"])
    elif is_sum and reading.unit.dimension != "share" and units <= {reading.unit}:
        scales = ()
    lengths = {each.reading.unit.name for each in operands_of(expression) if each.may_be(Role.DISTANCE)}
    if lengths == {_LENGTH_IN.get(reading.unit.name)}:
        scales = _SCALES["power"]
    for each in numbers:
        yield _in_unit(each, reading)
        yield from (_in_unit(derive("{0}", exact(scale).times, each), reading) for scale in scales)
        if (reading.unit.dimension in ("power", "gain", "factor") or reading.role is Role.GAIN) and (
            is_sum or reading.unit.decibels or contains(expression, "-")
        ):
            yield (
                each
                if reading.unit.decibels
                else derive("{0}", lambda db: db.in_base(unit_named("dB")), each)
            )


def _field_sum(scope: Scope, expression: Expression, reading: Reading) -> Term | None:
    """A root of the sum of squares whose signs were lost."""
    terms = terms_of(expression)
    if len(terms) < 2 or reading.role not in (Role.E_FIELD, Role.H_FIELD):
        return None
    return _in_unit(evaluate(scope, Operation("√", (Operation("()", (expression,)),)), linear=False), reading)
