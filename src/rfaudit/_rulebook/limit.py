"""A limit or threshold, with its source and how it was worked out."""

from typing import NamedTuple


class Limit(NamedTuple):
    value: float
    """Always in a base unit: W/m², V/m, A/m, µT, mW, W/kg, or a plain number."""
    unit: str
    """The base unit's name; empty for a plain number."""
    citation: str
    confirmed: bool
    """False when any part rests on a recalled fact, which may raise a warning but never an error."""
    working: str
    """Such as "f/1500 = 915/1500", in the units of the rule's own text."""
