"""Records, quoted tables and cues: the claims of one document."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from rfaudit._claims.keys import NO_KEYS, Keys
from rfaudit._claims.quantity import Numeral, Quantity, Subject
from rfaudit._claims.units import Unit
from rfaudit._document import Document, Text
from rfaudit._rulebook.vocabulary import phrase


class Cue(NamedTuple):
    """Words by which a report names its regime, method or conditions. The names are the vocabulary's."""

    name: str
    text: Text
    block: int
    passage: str
    """The sentence, title or row that it stands in."""
    is_heading: bool = False
    is_negated: bool = False

    @property
    def quotes_rule(self) -> bool:
        return phrase("quotes_rule").search(self.passage) is not None


class StatedVerdict(NamedTuple):
    text: Text
    passes: bool


@dataclass(eq=False, slots=True)
class Record:
    """The quantities of one evaluation: a row, a column of a transposed table, or a passage of prose."""

    block: int
    subject: Subject = field(default_factory=Subject)
    quantities: list[Quantity] = field(default_factory=list)
    """A merged cell's quantity stands in each record that it covers."""
    inherited: list[Quantity] = field(default_factory=list)
    """From a group row, or from a neighbour of an empty cell: used for what the record itself lacks."""
    table: object | None = None
    """Shared by the records of one table. None for prose."""
    is_total: bool = False
    cues: frozenset[str] = frozenset()
    """Named by the record's own words."""
    keys: Keys = field(default_factory=lambda: NO_KEYS)
    section_keys: Keys = field(default_factory=lambda: NO_KEYS)
    """Named by the caption or the title above, which holds less surely than the record's own words."""
    verdicts: list[StatedVerdict] = field(default_factory=list)
    """A row with several results may have a verdict after each."""

    def verdict_on(self, result: Quantity) -> StatedVerdict | None:
        later = (each for each in self.verdicts if each.text.anchor > result.numeral.text.anchor)
        return next(later, self.verdicts[-1] if self.verdicts else None)


class QuotedCell(NamedTuple):
    """A cell of a quoted limit table, read as coefficient · f^exponent."""

    text: Text
    unit: Unit
    coefficient: Numeral
    inverted: bool
    """The coefficient divides, as in f/1500."""
    exponent: float


class QuotedRow(NamedTuple):
    text: Text
    low_mhz: float
    high_mhz: float
    cells: tuple[QuotedCell, ...]
    averaging_minutes: Numeral | None = None


class QuotedLevels(NamedTuple):
    """One tier of a table of limits by frequency range."""

    block: int
    rows: tuple[QuotedRow, ...]
    cues: frozenset[str]


class GridCell(NamedTuple):
    frequency_mhz: float
    distance_mm: float
    numeral: Numeral


class QuotedGrid(NamedTuple):
    """A table of threshold powers in mW, by frequency and distance."""

    block: int
    cells: tuple[GridCell, ...]


class Use(NamedTuple):
    """Where the product is in use: mobile, portable, head, body, limb or implant."""

    kind: str
    text: Text
    is_stated: bool
    """False where it is only inferred from what the product is called."""


class Together(NamedTuple):
    """A statement that radios do, or do not, transmit at the same time."""

    text: Text
    radios: tuple[Subject, ...]
    """Empty where it speaks of them all."""
    is_negated: bool
    has_alternatives: bool
    """As in "with either Bluetooth or WLAN"."""
    how_many: int | None = None
    """As in "all four radios", where two of them may be of one kind."""


@dataclass(slots=True)
class Product:
    """What the report says of the product in words."""

    uses: list[Use] = field(default_factory=list)
    together: list[Together] = field(default_factory=list)
    consumer: Text | None = None
    """The words that make it a product for the public."""


@dataclass(slots=True)
class Claims:
    document: Document
    evaluates_exposure: bool = True
    product: Product = field(default_factory=Product)
    records: list[Record] = field(default_factory=list)
    quoted_levels: list[QuotedLevels] = field(default_factory=list)
    quoted_grids: list[QuotedGrid] = field(default_factory=list)
    find_cues: Callable[[str], list[Cue]] = field(init=False)
    """Each place where the report uses the words of a cue, in order."""
    loose_rows: list[Text] = field(default_factory=list)
    """Runs of figures in prose: the rows of a table that lost its columns."""
    unread_tables: list[int] = field(default_factory=list)
    """The number of rows of each table that was taken for a list of raw readings."""
    conclusions: list[StatedVerdict] = field(default_factory=list)
    """Sentences that declare the device compliant, or not."""
