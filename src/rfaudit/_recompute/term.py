"""A value with its working, which can be shown, or worked again from other inputs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce

from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._claims.units import Unit
from rfaudit._physics.interval import Interval, exact

_NO_FIGURES: frozenset[Quantity] = frozenset()
_SHOWN_TOLERANCE = 0.005


class Reach(IntEnum):
    """How far we had to look for an input."""

    OWN = 0
    JOINED = 1
    """Elsewhere in the report, where nothing else could be meant."""
    CHOSEN = 2
    """One of several."""
    ASSUMED = 3


@dataclass(eq=False, slots=True)
class Term:
    value: Interval
    """From the figures as they are printed."""
    corrected: Interval
    """With each mismatch among them put right."""
    template: str = ""
    function: Callable[..., Interval] | None = None
    inputs: tuple[Term, ...] = ()
    quantity: Quantity | None = None
    """Set for a printed figure, which has no inputs here: its own working is in its Outcome."""
    reading: Reading | None = None
    mismatches: frozenset[Quantity] = _NO_FIGURES
    steps: frozenset[str] = frozenset()
    """What a power already includes: see derivations/power_steps.py."""
    cost: int = 0
    """How many choices in it the labels do not ask for."""
    reach: Reach = Reach.OWN

    @property
    def role(self) -> Role | None:
        return self.reading.role if self.reading else None

    @property
    def tags(self) -> frozenset[str]:
        return self.quantity.tags if self.quantity else frozenset()

    def working(self) -> str:
        if self.quantity is not None and self.reading is not None:
            upper = f"-{self.quantity.upper.text.string}" if self.quantity.upper else ""
            return f"{self.quantity.stated}{upper} {self.reading.unit.name}".strip()
        return self.template.format(*(each.working() for each in self.inputs))

    def leaves(self) -> Iterator[Term]:
        """The printed figures and constants that it is worked from directly."""
        pending = [self]
        while pending:
            term = pending.pop()
            if term.inputs:
                pending += term.inputs[::-1]
            else:
                yield term

    def figures(self) -> list[Quantity]:
        return list(dict.fromkeys(leaf.quantity for leaf in self.leaves() if leaf.quantity is not None))

    def reworked(self, value_of: Callable[[Term], Interval]) -> Interval:
        """With each leaf at the value that the function gives it."""
        if self.function is None:
            return value_of(self)
        return self.function(*(each.reworked(value_of) for each in self.inputs))

    def replacing(self, replacements: Mapping[Term, Interval]) -> Interval:
        return self.reworked(lambda leaf: replacements.get(leaf, leaf.value))

    def as_shown(self) -> float:
        """What a calculator gives for the working, unless its figures are too coarse for that to be right."""
        best, shown = self.corrected.best, self.reworked(_shown).best
        return shown if abs(shown - best) <= _SHOWN_TOLERANCE * abs(best) else best

    def at_cost(self, cost: int, reach: Reach = Reach.OWN) -> Term:
        if not cost and reach <= self.reach:
            return self
        return Term(
            self.value, self.corrected, self.template, self.function, self.inputs, self.quantity,
            self.reading, self.mismatches, self.steps, self.cost + cost, max(reach, self.reach),
        )  # fmt: skip


def _shown(leaf: Term) -> Interval:
    quantity, reading = leaf.quantity, leaf.reading
    if quantity is None or reading is None or leaf.mismatches or reading.role is Role.FREQUENCY:
        return leaf.corrected
    return exact(reading.unit.to_base(quantity.value))


def derive(
    template: str, function: Callable[..., Interval], *inputs: Term, steps: frozenset[str] | None = None
) -> Term:
    mismatches, cost, reach = _NO_FIGURES, 0, Reach.OWN
    for each in inputs:
        cost += each.cost
        if each.reach > reach:
            reach = each.reach
        if each.mismatches:
            mismatches |= each.mismatches
    value = function(*[each.value for each in inputs])
    corrected = function(*[each.corrected for each in inputs]) if mismatches else value
    steps = inputs[0].steps if steps is None else steps
    return Term(value, corrected, template, function, inputs, None, None, mismatches, steps, cost, reach)


def constant(value: float | Interval, shown: str, cost: int = 0) -> Term:
    interval = value if isinstance(value, Interval) else exact(value)
    return Term(interval, interval, literal(shown), cost=cost)


def assumed(value: float | Interval, shown: str, reading: Reading, reach: Reach = Reach.ASSUMED) -> Term:
    term = constant(value, shown)
    term.reading, term.reach = reading, reach
    return term


def literal(text: str) -> str:
    """As a template with no places in it."""
    return text.replace("{", "(").replace("}", ")")


def scaled(template: str, factor: float | Interval, term: Term) -> Term:
    return derive(template, (factor if isinstance(factor, Interval) else exact(factor)).times, term)


def product(first: Term, second: Term) -> Term:
    return derive("{0} × {1}", Interval.times, first, second)


def quotient(numerator: Term, denominator: Term) -> Term:
    return derive("{0} / {1}", Interval.over, numerator, denominator)


def squared(term: Term) -> Term:
    return derive("({0})²", lambda interval: interval.times(interval), term)


def _places(count: int, separator: str) -> str:
    return separator.join(f"{{{index}}}" for index in range(count))


def total(terms: Sequence[Term]) -> Term:
    return derive(_places(len(terms), " + "), lambda *each: reduce(Interval.plus, each), *terms)


def greatest(terms: Sequence[Term]) -> Term:
    steps = max(terms, key=lambda term: term.value.best).steps
    return derive(f"max({_places(len(terms), ', ')})", _greatest, *terms, steps=steps)


def least(terms: Sequence[Term]) -> Term:
    return derive(f"min({_places(len(terms), ', ')})", _least, *terms)


def _greatest(*intervals: Interval) -> Interval:
    return Interval(*map(max, zip(*intervals, strict=True)))


def _least(*intervals: Interval) -> Interval:
    return Interval(*map(min, zip(*intervals, strict=True)))


def as_number(term: Term, unit: Unit) -> Term:
    """The plain number that it is in that unit."""
    return derive("{0}", lambda base: base.in_unit(unit), term)
