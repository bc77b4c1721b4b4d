"""What this stage hands on: for each figure, the relation and inputs that give it, or the mismatch."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from rfaudit._claims.quantity import Quantity, Reading
from rfaudit._evidence import Witness
from rfaudit._recompute.term import Reach, Term

RESTATED = "restated"
CONVERSION = "conversion"
EQUATION = "equation"
SUM = "sum"


class Basis(NamedTuple):
    """Which rule sets a limit."""

    method: str
    regime: str
    citation: str
    is_confirmed: bool
    tier: str = "general"
    for_limbs: bool = False


class Derivation(NamedTuple):
    """One way to work a figure out."""

    term: Term
    method: str
    rule: str
    """What is broken if the figure should follow this way and does not."""
    is_required: bool = False
    """The labels say that it must hold, given that its inputs are the right ones."""
    slip: str = ""
    """Set for a known mistake, which explains a figure but never verifies it."""
    basis: Basis | None = None
    is_recalled: bool = False

    @property
    def is_as_labelled(self) -> bool:
        return self.is_required and not self.slip and self.term.cost == 0 and self.term.reach <= Reach.JOINED


class Cause(NamedTuple):
    text: str
    rule: str | None = None
    """A more specific rule than the derivation's own."""
    source: Quantity | None = None
    """The figure that was used by mistake."""
    is_misprint: bool = False
    """The right figure was used, and only its print is wrong."""
    is_of_scale: bool = False
    """It is off by a power of ten, as under a wrong unit."""


class Result(Enum):
    GIVEN = auto()
    """An input: nothing in the report leads to it."""
    UNEXPLAINED = auto()
    """A result for which we have no relation."""
    HOLDS = auto()
    SLIGHTLY_OFF = auto()
    MISMATCH = auto()


@dataclass(eq=False, slots=True)
class Outcome:
    quantity: Quantity
    reading: Reading
    result: Result
    derivation: Derivation | None = None
    """What gives the figure or, for a mismatch, what should."""
    witnesses: set[Witness] = field(default_factory=set)
    cause: Cause | None = None
    follows_correction: bool = False
    """It was worked from the right value of a misprinted input."""
    rows_that_agree: int = 0

    @property
    def holds(self) -> bool:
        return self.result in (Result.HOLDS, Result.SLIGHTLY_OFF)
