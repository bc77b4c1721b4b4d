"""The numbers of a sentence or cell, linked as they are printed: `8±1`, `2412-2462`, `a = b < c`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import (
    Equation,
    Expression,
    Numeral,
    Operation,
    Quantity,
    Reading,
    Role,
    operands_of,
    unbracketed,
)
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._document import Text
from rfaudit._extract.chains import Chain, Member, find_chains, without_asides, without_wraps
from rfaudit._extract.shapes import name_operands
from rfaudit._extract.tokens import Token, tokenise
from rfaudit._extract.units import unit_after_number

_PLAIN = re.compile(r"-?[0-9]{1,9}(?:\.([0-9]{1,9}))?")
_RANGE_MARKS = ("-", "~", "to", "TO", "To")
_BAND_NAMES_GHZ = (2.4, 5, 5.1, 5.2, 5.3, 5.4, 5.5, 5.6, 5.7, 5.8, 6)


@dataclass(slots=True)
class Figure:
    """A quantity that has no role yet, and where it stands."""

    quantity: Quantity
    start: int
    end: int
    name_end: int
    """Where the words that name it end: before its chain, if it stands in one."""
    relation: str = ""
    """The relation printed before it."""
    is_compared: bool = False
    shape: tuple[Reading, ...] = ()
    """How the formula that it is equal to says to read it."""


@dataclass(slots=True)
class Figures:
    """Finds them in one text."""

    text: Text
    decimal_comma: bool
    heading_unit: Unit | None = None
    _found: dict[int, Figure] = field(default_factory=dict)

    def find(self) -> list[Figure]:
        if (plain := _PLAIN.fullmatch(self.text.string)) and not self.decimal_comma:
            numeral = Numeral(self.text, float(plain[0]), float(f"1e-{len(plain[1] or '')}"))
            return [Figure(Quantity(numeral, ()), 0, len(self.text), 0)]  # As most cells are.
        tokens = list(self._merged(without_wraps(tokenise(self.text, self.decimal_comma))))
        if any(token.kind == "relation" for token in tokens):
            for chain in find_chains(without_asides(tokens), self._quantity):
                self._link(chain)
        return [self._found[start] for start in sorted(self._found)]

    def _quantity(self, token: Token) -> Quantity:
        if token.start not in self._found:
            assert token.numeral is not None
            quantity = Quantity(token.numeral, (), printed_unit=token.unit)
            self._found[token.start] = Figure(quantity, token.start, token.end, token.start)
        return self._found[token.start].quantity

    def _merged(self, tokens: list[Token]) -> Iterator[Token]:
        """Leave one token for a range or for a target with its tolerance."""
        index = 0
        while index < len(tokens):
            token, before = tokens[index], tokens[index - 1] if index else None
            index += 1
            if token.kind != "number":
                yield token
                if token.kind == "close":
                    index = self._past_unit(tokens, index)
            elif (end := self._range_end(tokens, index)) is not None:
                yield self._range(token, tokens[end])
                index = end + 1
            elif self._names_band(token, before):
                yield Token("word", token.string, token.start, token.end)
            else:
                quantity, following = self._quantity(token), tokens[index : index + 2]
                if before is not None and before.string == "±":
                    self._tolerance(token)
                elif len(following) == 2 and following[0].string == "±" and following[1].kind == "number":
                    quantity.tolerance = self._tolerance(following[1], quantity)
                    index += 2
                yield token

    def _past_unit(self, tokens: list[Token], index: int) -> int:
        """The unit in `3.0 × 5 / √(2.48) mW = 9.53 mW` does not end the chain."""
        found = unit_after_number(self.text.string, tokens[index - 1].end)
        after = index
        while found and after < len(tokens) and tokens[after].start < found[1]:
            after += 1
        continues = after < len(tokens) and tokens[after].string in ("=", "\t", "\n")
        return after if continues and tokens[index - 2].kind in ("number", "close") else index

    def _tolerance(self, token: Token, target: Quantity | None = None) -> Quantity:
        tolerance = self._quantity(token)
        tolerance.tags = frozenset({"attached"} if target else ())
        if token.unit is None or token.unit.decibels:
            tolerance.readings = (Reading(Role.TOLERANCE, unit_named("dB")),)
            if target and target.printed_unit is None and token.unit and token.unit.dimension == "power":
                target.printed_unit = token.unit
        else:
            tolerance.readings = (Reading(Role.FACTOR, token.unit),)
        return tolerance

    def _names_band(self, token: Token, before: Token | None) -> bool:
        """ "WLAN 2.4 GHz" names a band, where "f = 2.4 GHz" gives a frequency."""
        if token.unit is None or token.unit.name != "GHz" or token.numeral is None:
            return False
        in_arithmetic = before is not None and (
            before.kind in ("relation", "function") or before.string in "*/"
        )
        in_root = (
            before is not None and before.kind == "open" and "√" in self.text.string[: before.start][-2:]
        )
        is_nominal = token.numeral.value in _BAND_NAMES_GHZ and token.numeral.digits <= 2
        is_given = patterns.search(r"(?i)freq\w*\W*$", self.text.string[: token.start][-16:]) is not None
        return is_nominal and not (in_arithmetic or in_root or is_given)

    def _range_end(self, tokens: list[Token], after: int) -> int | None:
        end = after
        while end < min(len(tokens), after + 4) and (
            tokens[end].string in _RANGE_MARKS or tokens[end].string == "\n"
        ):
            end += 1
        if (
            end == len(tokens)
            or tokens[end].kind != "number"
            or all(t.kind == "break" for t in tokens[after:end])
        ):
            return None
        low, high = tokens[after - 1], tokens[end]
        assert low.numeral is not None and high.numeral is not None
        unit = high.unit or low.unit or self.heading_unit
        is_frequency = unit is not None and unit.dimension == "frequency"
        if low.unit and unit and low.unit.dimension != unit.dimension:
            return None
        rises = low.numeral.value < high.numeral.value or (low.unit is not None and low.unit != unit)
        looks_like_band = low.numeral.value >= 300 and high.numeral.value < 1.3 * low.numeral.value
        fills_cell = self.heading_unit is not None and after == 1 and end == len(tokens) - 1
        subtracts = tokens[after].string == "-" and not (is_frequency or looks_like_band or fills_cell)
        return end if rises and not subtracts else None

    def _range(self, low: Token, high: Token) -> Token:
        """A range of frequencies keeps both ends; of anything else, the upper end is what counts."""
        assert low.numeral is not None and high.numeral is not None
        unit = high.unit or low.unit or self.heading_unit
        if unit is not None and unit.dimension != "frequency":
            self._quantity(high).tags = frozenset({"maximum", "range"})
            self._found[high.start].name_end = low.start
            return high
        quantity = self._quantity(low)
        quantity.printed_unit = low.unit or high.unit
        scale = high.unit.scale / low.unit.scale if low.unit and high.unit else 1
        quantity.upper = Numeral(high.numeral.text, high.numeral.value * scale, high.numeral.step * scale)
        self._found[low.start].end = high.end
        return Token("word", low.string, low.start, high.end)

    def _link(self, chain: Chain) -> None:
        members = list(chain.members)
        name_end = chain.start
        if self._is_part_of_name(members[0], members[1:]):
            name_end = members.pop(0).tokens[-1].end
        pending: list[Member] = []
        previous: Figure | None = None
        for member in members:
            lone = unbracketed(member.expression)
            if member.relation not in ("", "="):
                pending = []
            if (
                isinstance(lone, Quantity)
                and lone is not member.expression
                and lone.numeral.step >= 1
                and not pending
            ):
                previous = None  # "(1) < (2)" compares numbered equations.
                continue
            if not isinstance(lone, Quantity):
                self._mark_operands(member, pending)
                pending.append(member)
                continue
            figure = next(self._found[token.start] for token in member.tokens if token.kind == "number")
            figure.relation = member.relation
            if member.relation:
                figure.name_end = name_end
            if pending and not any(operands_of(each.expression) for each in pending):
                del self._found[figure.start]  # "π = 3.14" defines a constant.
                return
            if pending:
                lone.equations = tuple(
                    self._equation(each) for each in reversed(pending) if operands_of(each.expression)
                )
                shapes = [name_operands(equation.expression) for equation in lone.equations]
                figure.shape = next(filter(None, shapes), ())
                figure.name_end = name_end
            elif member.relation not in ("", "=") and previous is not None:
                lone.compared, previous.is_compared = previous.quantity, True
            pending, previous = [], figure

    def _is_part_of_name(self, first: Member, rest: list[Member]) -> bool:
        """The 2 of "LTE Band 2 = 0.3" and the 20 cm of "S at 20 cm = 0.3"."""
        if first.relation or not isinstance(first.expression, Quantity):
            return False
        unit = first.expression.printed_unit
        if not rest or rest[0].relation == "=":
            other = rest[0].expression if rest else None
            other_unit = other.printed_unit if isinstance(other, Quantity) else None
            return unit is None or other_unit is None or other_unit.dimension != unit.dimension
        return False

    def _equation(self, member: Member) -> Equation:
        return Equation(member.expression, self.text[member.tokens[0].start : member.tokens[-1].end])

    def _mark_operands(self, member: Member, earlier: list[Member]) -> None:
        for operand in operands_of(member.expression):
            operand.is_operand = True
        if earlier:
            self._pair_steps(earlier[-1].expression, member.expression, self._equation(earlier[-1]).text)

    def _pair_steps(self, before: Expression, after: Expression, text: Text) -> None:
        """In `a/b + c/d = e + f`, e is printed as equal to a/b."""
        before, after = unbracketed(before), unbracketed(after)
        if not isinstance(before, Operation):
            return
        if isinstance(after, Quantity):
            after.equations = (Equation(before, text),)
        elif after.operator == before.operator:
            for earlier, later in zip(before.operands, after.operands, strict=True):
                self._pair_steps(earlier, later, text)


def plain_number() -> tuple[Reading, ...]:
    return (Reading(Role.NUMBER, PLAIN),)
