"""Parse printed arithmetic, one function to each production of the grammar:

sum     = product {("+" | "-") product}
product = run {("*" | "/") run}
run     = unary {unary}                  factors with no sign between them, as in 4π(20)^2
unary   = ("-" | "+") unary | function unary | power
power   = atom ["^" unary]
atom    = number | "π" | open sum close
"""

from collections.abc import Callable, Sequence

from rfaudit._claims.quantity import Expression, Operation, Quantity
from rfaudit._extract.tokens import Token

MOST_TOKENS = 400
DEEPEST_NESTING = 40


class _NotArithmeticError(Exception):
    pass


def parse(tokens: Sequence[Token], quantity_of: Callable[[Token], Quantity]) -> Expression | None:
    """The expression that the tokens form, all of them, or None."""
    if not 0 < len(tokens) <= MOST_TOKENS:
        return None
    parser = _Parser(tokens, quantity_of)
    try:
        expression = parser.sum()
    except _NotArithmeticError:
        return None
    return expression if parser.position == len(tokens) else None


def _function_named(name: str) -> str:
    if name.startswith("anti") or "-1" in name:
        return "antilog"
    return "√" if name in ("√", "sqrt") else "ln" if name == "ln" else "log"


class _Parser:
    def __init__(self, tokens: Sequence[Token], quantity_of: Callable[[Token], Quantity]) -> None:
        self.tokens = tokens
        self.quantity_of = quantity_of
        self.position = 0
        self.depth = 0

    def sum(self) -> Expression:
        expression = self.product()
        while True:
            if operator := self._take_operator("+-"):
                expression = Operation(operator, (expression, self.product()))
            elif self._at_signed_number():
                expression = Operation("+", (expression, self.product()))
            else:
                return expression

    def product(self) -> Expression:
        expression = self.run()
        while operator := self._take_operator("*/"):
            expression = Operation(operator, (expression, self.run()))
        return expression

    def run(self) -> Expression:
        expression = self.unary()
        while (token := self._peek()) and token.kind in ("number", "pi", "function", "open"):
            if self._at_signed_number():
                break
            if token.kind == "number" and self.tokens[self.position - 1].kind == "number":
                raise _NotArithmeticError
            expression = Operation("·", (expression, self.unary()))
        return expression

    def unary(self) -> Expression:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise _NotArithmeticError
        token = self._peek()
        if sign := self._take_operator("+-"):
            expression = self.unary() if sign == "+" else Operation("neg", (self.unary(),))
        elif token is not None and token.kind == "function":
            self.position += 1
            expression = Operation(_function_named(token.string.lower()), (self.unary(),))
        else:
            expression = self.power()
        self.depth -= 1
        return expression

    def power(self) -> Expression:
        base = self.atom()
        following = self.tokens[self.position : self.position + 3]
        if self.tokens[self.position - 1].kind == "close" and [token.string for token in following] == [
            "1",
            "/",
            "2",
        ]:
            self.position += 3  # A flattened exponent.
            return Operation("√", (base,))
        return Operation("^", (base, self.unary())) if self._take_operator("^") else base

    def atom(self) -> Expression:
        token = self._take()
        if token.kind == "number":
            return self.quantity_of(token)
        if token.kind == "pi":
            return Operation("π")
        if token.kind == "open":
            inner = self.sum()
            if self._take().kind == "close":
                return Operation("()", (inner,))
        raise _NotArithmeticError

    def _peek(self) -> Token | None:
        return self.tokens[self.position] if self.position < len(self.tokens) else None

    def _take(self) -> Token:
        token = self._peek()
        if token is None:
            raise _NotArithmeticError
        self.position += 1
        return token

    def _take_operator(self, operators: str) -> str | None:
        token = self._peek()
        if token is None or token.kind != "operator" or token.string not in operators:
            return None
        self.position += 1
        return token.string

    def _at_signed_number(self) -> bool:
        token = self._peek()
        return token is not None and token.kind == "number" and token.string.startswith("-")
