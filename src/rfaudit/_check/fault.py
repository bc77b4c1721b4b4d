"""A finding before it is located and put into words for the report."""

from dataclasses import dataclass, field

from rfaudit._claims.quantity import Quantity
from rfaudit._document import Text
from rfaudit._report import Severity


@dataclass(eq=False, slots=True)
class Fault:
    rule: str
    """A name in rules/catalogue.toml."""
    at: Text
    message: str
    severity: Severity = "error"
    """Lowered to the rule's own where that is milder."""
    related: list[Text] = field(default_factory=list)
    expected: str | None = None
    working: str | None = None
    cause: str | None = None
    citation: str | None = None
    changes_verdict: bool = False
    quantities: list[Quantity] = field(default_factory=list)
    """The wrong figures that this fault accounts for."""


def texts(*quantities: Quantity | None) -> list[Text]:
    return [quantity.numeral.text for quantity in quantities if quantity is not None]
