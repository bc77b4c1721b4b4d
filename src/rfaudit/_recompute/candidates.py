"""The derivations that have been tried for one figure, and what came of them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._physics.interval import Interval
from rfaudit._recompute.outcome import Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Term


class Candidate(NamedTuple):
    reading: Reading
    derivation: Derivation

    @property
    def term(self) -> Term:
        return self.derivation.term


@dataclass(eq=False, slots=True)
class Search:
    scope: Scope
    tried: list[Candidate] = field(default_factory=list)
    match: Candidate | None = None
    loose: Candidate | None = None
    """It gives the figure, but too loosely to verify it."""
    broken: Candidate | None = None
    """What the figure is printed as equal to, and is not."""
    waiting: dict[object, list[Derivation]] = field(default_factory=dict)

    @property
    def quantity(self) -> Quantity:
        return self.scope.quantity

    def as_labelled(self) -> list[Candidate]:
        """What the labels say should give the figure."""
        first = self.quantity.reading
        return [
            each
            for each in self.tried
            if each.derivation.is_as_labelled
            and is_labelled(each.reading, first)
            and each.term.corrected.is_defined
        ]


def gives(term: Term, printed: Interval) -> bool:
    return term.value.meets(printed) or (bool(term.mismatches) and term.corrected.meets(printed))


def is_labelled(reading: Reading, first: Reading) -> bool:
    has_role = first.guessed or (reading.role is first.role and not reading.guessed)
    return first.role is not Role.NUMBER and reading.is_limit == first.is_limit and has_role


def is_setting(quantity: Quantity, reading: Reading) -> bool:
    """A round figure in decibels was chosen, unless a derivation gives exactly that."""
    return bool(reading.unit.decibels) and (quantity.value * 2).is_integer() and not reading.is_limit
