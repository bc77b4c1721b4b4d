"""What the checks hand to the judge: a concern, and the witnesses that we read the report rightly."""

from dataclasses import dataclass, field
from enum import StrEnum

from rfaudit._claims.quantity import Quantity
from rfaudit._document import Text


class Witness(StrEnum):
    SIBLINGS = "siblings"
    """Other rows obey the same relation with the same inputs."""
    DOWNSTREAM = "downstream"
    """Later figures follow the recomputed value, and not the printed one."""
    OWN_WORKING = "own working"
    """The report prints the equation, or the same quantity in another unit."""
    CLOSED_RECORD = "closed record"
    """Every number of the row or passage has a role, and the labels and units leave one relation."""
    ONE_SLIP = "one slip"
    """A known slip gives the printed figure, too exactly for chance."""
    SAME_FACT = "same fact"
    """One fact, with the same keys, is stated twice."""


@dataclass(eq=False, slots=True)
class Concern:
    rule: str
    """A name in rules/catalogue.toml."""
    at: Text
    message: str
    witnesses: set[Witness] = field(default_factory=set)
    related: list[Text] = field(default_factory=list)
    expected: str | None = None
    working: str | None = None
    cause: str | None = None
    citation: str | None = None
    is_inferred: bool = False
    """It rests on an input or a use that we inferred, or on a rule that is only recalled."""
    is_harmless: bool = False
    """The report is stricter than it need be, or is off by too little to matter."""
    changes_verdict: bool = False
    figures: list[Quantity] = field(default_factory=list)
    """The wrong figures that it accounts for."""
    roots: list[Quantity] = field(default_factory=list)
    """Figures that are right in themselves, but were replaced because of it when the verdict was worked."""
    voids: list[Quantity] = field(default_factory=list)
    """The anchors of evaluations that prove nothing because of it."""
    group: str = ""
    """Concerns with the same group are one slip, and so one finding."""


def texts(*quantities: Quantity | None) -> list[Text]:
    return [quantity.numeral.text for quantity in quantities if quantity is not None]
