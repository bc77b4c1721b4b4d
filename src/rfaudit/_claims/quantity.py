"""A printed number, with everything that its surroundings say about it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from rfaudit._claims.keys import NO_KEYS, Keys
from rfaudit._claims.units import Unit
from rfaudit._document import Text
from rfaudit._rulebook.bands import Band


class Role(StrEnum):
    FREQUENCY = "frequency"
    ROOT_FREQUENCY = "root-of-frequency"
    DISTANCE = "distance"
    MEASURING_DISTANCE = "measuring-distance"
    SAFE_DISTANCE = "safe-distance"
    NEAR_FIELD = "near-field-edge"
    FAR_FIELD = "far-field-edge"
    WAVELENGTH = "wavelength"
    SIZE = "size"
    TIME = "time"
    POWER = "power"
    TOLERANCE = "tolerance"
    GAIN = "gain"
    ALLOWED_GAIN = "allowed-gain"
    LOSS = "loss"
    DUTY = "duty"
    DRIFT = "drift"
    FACTOR = "factor"
    EMISSION = "field-strength"
    DENSITY = "power-density"
    E_FIELD = "e-field"
    H_FIELD = "h-field"
    EXCLUSION = "exclusion-value"
    SAR = "sar"
    SPLSR = "splsr"
    EXPONENT = "exponent"
    RATIO = "ratio"
    MARGIN = "margin"
    NUMBER = "number"


EXPOSURES = (Role.DENSITY, Role.E_FIELD, Role.H_FIELD, Role.EXCLUSION, Role.SAR)
"""The results that a rule sets a limit on. A power has limits too, but is an input as well."""
RESULTS = (*EXPOSURES, Role.RATIO)


class Reading(NamedTuple):
    """One way to understand a number. A limit has the role of what it limits."""

    role: Role
    unit: Unit
    is_limit: bool = False
    guessed: bool = False
    """Nothing printed gives this role and unit."""

    @property
    def name(self) -> str:
        return f"{self.role}-limit" if self.is_limit else str(self.role)


class Numeral(NamedTuple):
    text: Text
    value: float
    step: float
    """One unit in the last printed place: "2.50" and "2.5" are different claims."""

    @property
    def digits(self) -> int:
        """How many significant digits are printed."""
        return len(f"{abs(self.value) / self.step:.0f}")


class Subject(NamedTuple):
    """Which transmitter something is about, as far as its label tells."""

    name: str = ""
    words: frozenset[str] = frozenset()
    bands: tuple[Band, ...] = ()
    parts: tuple[Subject, ...] = ()
    """The transmitters of a combination such as "WLAN + LTE B2"."""
    is_own: bool = True
    """False where the bands come from a title above, which may no longer apply."""

    def __hash__(self) -> int:
        return hash(self.name)  # Hashing the bands too would dominate the joining of tables.

    @property
    def families(self) -> frozenset[str]:
        return frozenset(band.family for band in self.bands)


_UNNAMED = Subject()


class Operation(NamedTuple):
    """`+ - * / ^` of two operands; `neg`, `√`, `log` or `ln` of one; `()` for printed brackets;
    `·` for a product with no printed sign; `π` of none."""

    operator: str
    operands: tuple[Expression, ...] = ()


class Equation(NamedTuple):
    """Arithmetic that is printed as equal to a quantity."""

    expression: Expression
    text: Text


@dataclass(eq=False, slots=True)
class Quantity:
    """One printed occurrence. Quantities compare by identity."""

    numeral: Numeral
    readings: tuple[Reading, ...]
    """The likeliest first: labels propose, and the check stage's arithmetic confirms."""
    tags: frozenset[str] = frozenset()
    label: str = ""
    printed_unit: Unit | None = None
    subject: Subject = _UNNAMED
    """Set where the number's own label names a transmitter, as in "BLE: 1.0 dBi"."""
    keys: Keys = field(default_factory=lambda: NO_KEYS)
    order: int = 0
    column: object | None = None
    """Shared by the quantities that stand under one heading of a table."""
    heading: Text | None = None
    context: tuple[Quantity, ...] = ()
    """Quantities in its heading, such as the distance of "Power density at 20 cm"."""
    upper: Numeral | None = None
    """The other end of a range of frequencies."""
    bound: str = ""
    """The `<` or `>` printed before it."""
    twin: Quantity | None = None
    """The quantity that this one is printed as repeating in another unit."""
    tolerance: Quantity | None = None
    compared: Quantity | None = None
    """What this is the limit of, where the two are printed as a comparison."""
    equations: tuple[Equation, ...] = ()
    """The nearest first."""
    is_operand: bool = False
    quotes_rule: bool = False
    roles: frozenset[Role] = frozenset()
    """The roles of all its readings, set once they are final."""

    @property
    def value(self) -> float:
        return self.numeral.value

    @property
    def stated(self) -> str:
        return self.numeral.text.string

    @property
    def reading(self) -> Reading:
        return self.readings[0]

    @property
    def is_claim(self) -> bool:
        """It is said of the device, rather than being a term of an equation or a figure of the rule."""
        return not (self.is_operand or self.quotes_rule)

    @property
    def is_odd_distance(self) -> bool:
        """Too odd to have been chosen, so it may be a safe distance that was worked out."""
        return self.may_be(Role.SAFE_DISTANCE) and self.numeral.step < 1 and self.value % 5 != 0

    @property
    def is_named(self) -> bool:
        """A column or a label says what it is, and not only which tier, mass or regime it is for."""
        return self.column is not None or bool(self.tags.difference(*self.keys.values()))

    @property
    def lists_terms(self) -> bool:
        """Its label adds names or numbers up. The plus of "ANT+" or "HSPA+" joins nothing."""
        return "+" in self.label and re.search(r"[\s\d)]\+|\+\S", self.label) is not None

    def is_read_as(self, role: Role, is_limit: bool = False) -> bool:
        return self.reading.role is role and self.reading.is_limit == is_limit

    def may_be(self, role: Role) -> bool:
        return any(reading.role is role and not reading.is_limit for reading in self.readings)


Expression = Quantity | Operation


def operands_of(expression: Expression) -> list[Quantity]:
    if isinstance(expression, Quantity):
        return [expression]
    return [quantity for operand in expression.operands for quantity in operands_of(operand)]


def unbracketed(expression: Expression) -> Expression:
    while isinstance(expression, Operation) and expression.operator == "()":
        expression = expression.operands[0]
    return expression


def terms_of(expression: Expression) -> list[Expression]:
    """The terms of a sum; of anything else, itself."""
    expression = unbracketed(expression)
    if isinstance(expression, Operation) and expression.operator == "+":
        return [term for operand in expression.operands for term in terms_of(operand)]
    return [expression]
