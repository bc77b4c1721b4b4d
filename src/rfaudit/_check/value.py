"""A value with its working, which can be shown or tried with other inputs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import reduce
from typing import NamedTuple

from rfaudit._check.interval import Interval, exact
from rfaudit._claims.quantity import Quantity, Reading, Role

_NONE: frozenset[Quantity] = frozenset()
_SHOWN_TOLERANCE = 0.005


@dataclass(eq=False, slots=True)
class Value:
    printed: Interval
    """As the report has it, with its faults."""
    mended: Interval
    """With each fault put right."""
    template: str = ""
    function: Callable[..., Interval] | None = None
    inputs: tuple[Value, ...] = ()
    quantity: Quantity | None = None
    """Set for a printed figure, which then has no function or inputs here."""
    reading: Reading | None = None
    route: Route | None = None
    """How a printed figure was itself recomputed."""
    faults: frozenset[Quantity] = _NONE
    stage: frozenset[str] = frozenset()
    """What a power already includes: see routes/stages.py."""
    doubt: str = ""
    """Why this may not be the input that the lab meant."""
    is_assumed: bool = False
    """The report does not give it."""

    @property
    def role(self) -> Role | None:
        return self.reading.role if self.reading else None

    @property
    def tags(self) -> frozenset[str]:
        return self.quantity.tags if self.quantity else frozenset()

    @property
    def rests_on_assumption(self) -> bool:
        return any(leaf.is_assumed for leaf in self.leaves())

    def working(self) -> str:
        if self.quantity is not None and self.reading is not None:
            upper = f"-{self.quantity.upper.text.string}" if self.quantity.upper else ""
            return f"{self.quantity.stated}{upper} {self.reading.unit.name}".strip()
        return self.template.format(*(each.working() for each in self.inputs))

    def leaves(self) -> Iterator[Value]:
        """The printed figures and assumptions that it was worked from directly."""
        pending = [self]
        while pending:
            value = pending.pop()
            if value.inputs:
                pending += value.inputs[::-1]
            else:
                yield value

    def figures(self) -> list[Quantity]:
        return list(dict.fromkeys(leaf.quantity for leaf in self.leaves() if leaf.quantity is not None))

    def origin(self) -> Value:
        """The first occurrence of a figure that is only quoted again."""
        value = self
        while value.route is not None and value.route.method == RESTATED:
            value = value.route.value.inputs[0]
        return value

    def as_shown(self) -> float:
        """What a calculator gives for the working, unless its figures are too coarse for that to be right."""
        best, shown = self.mended.best, self._from_shown_figures().best
        return shown if abs(shown - best) <= _SHOWN_TOLERANCE * abs(best) else best

    def _from_shown_figures(self) -> Interval:
        if self.quantity is not None and self.reading is not None and self.route and not self.faults:
            return exact(self.reading.unit.to_base(self.quantity.value))
        if self.function is None:
            return self.mended
        return self.function(*(each._from_shown_figures() for each in self.inputs))

    def with_replaced(self, leaf: Value, replacement: Interval) -> Interval:
        if self is leaf:
            return replacement
        if self.function is None:
            return self.printed
        return self.function(*(each.with_replaced(leaf, replacement) for each in self.inputs))


def derive(
    template: str, function: Callable[..., Interval], *inputs: Value, stage: frozenset[str] | None = None
) -> Value:
    intervals, faults = [], _NONE
    for each in inputs:
        intervals.append(each.mended)
        if each.faults:
            faults |= each.faults
    mended = function(*intervals)
    printed = function(*[each.printed for each in inputs]) if faults else mended
    if stage is None:
        stage = inputs[0].stage if inputs else frozenset()
    return Value(printed, mended, template, function, inputs, faults=faults, stage=stage)


def constant(value: float | Interval, shown: str) -> Value:
    interval = value if isinstance(value, Interval) else exact(value)
    return Value(interval, interval, shown.replace("{", "(").replace("}", ")"))


def assumed(value: float | Interval, shown: str, reading: Reading, doubt: str) -> Value:
    assumption = constant(value, shown)
    assumption.reading, assumption.doubt, assumption.is_assumed = reading, doubt, True
    return assumption


def same(value: Value) -> Value:
    return derive("{0}", _identity, value)


def _identity(interval: Interval) -> Interval:
    return interval


def scaled(template: str, factor: float | Interval, value: Value) -> Value:
    return derive(template, (factor if isinstance(factor, Interval) else exact(factor)).times, value)


def total(terms: Sequence[Value]) -> Value:
    template = " + ".join(f"{{{index}}}" for index in range(len(terms)))
    return derive(template, lambda *intervals: reduce(Interval.plus, intervals), *terms)


def quotient(numerator: Value, denominator: Value) -> Value:
    return derive("{0} / {1}", Interval.over, numerator, denominator)


def squared(value: Value) -> Value:
    return derive("({0})²", lambda interval: interval.times(interval), value)


RESTATED = "restated"
CONVERSION = "conversion"
EQUATION = "equation"


class Standing(Enum):
    FIRM = auto()
    """The labels say that this relation holds. If no route gives the figure, it is wrong."""
    PLAUSIBLE = auto()
    """Honest, if it gives the figure."""
    TOLERATED = auto()
    """As plausible, but worth a note."""
    SLIP = auto()
    """A known mistake, which names the cause if it gives the figure."""


class Route(NamedTuple):
    """One way to recompute a figure."""

    value: Value
    rule: str
    method: str
    """Rows under one heading are expected to use the same method."""
    standing: Standing = Standing.PLAUSIBLE
    remark: str = ""
    """The cause of a slip, or the note on a tolerated route."""
    citation: str | None = None
    is_certain: bool = True
    """False where it rests on an unconfirmed rule or on a join between tables."""


def firm_if(condition: object) -> Standing:
    return Standing.FIRM if condition else Standing.PLAUSIBLE
