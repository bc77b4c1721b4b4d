"""Put back the symbols that printing or text extraction loses from an equation."""

from collections.abc import Iterator

from rfaudit._claims.quantity import (
    Expression,
    Numeral,
    Operation,
    Quantity,
    operands_of,
    terms_of,
    unbracketed,
)

_MOST_REPAIRED = 24


def repairs(expression: Expression) -> Iterator[Expression]:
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
    if (
        isinstance(expression, Operation)
        and expression.operator == "/"
        and (ten := operands_of(expression)[-1]).value == 10
    ):
        yield Operation("^", (_literal(ten, 10), expression))
    if not contains(expression, "√"):
        yield from (Operation("√", (reading,)) for reading in readings)


def contains(expression: Expression, operator: str) -> bool:
    if isinstance(expression, Quantity):
        return False
    return expression.operator == operator or any(contains(each, operator) for each in expression.operands)


def _lacks_pi(expression: Expression) -> bool:
    values = [operand.value for operand in operands_of(expression)]
    return (
        4 in values and not contains(expression, "π") and not any(3.14 <= value <= 3.142 for value in values)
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
        is_exponent = operator == "^" and index == 1
        for repaired in _with_one_repair(operand, is_rooted or operator == "√" or is_exponent):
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
