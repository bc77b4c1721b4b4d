"""What the heading of each column says about the cells under it."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from rfaudit import _patterns as patterns
from rfaudit._claims.keys import Keys
from rfaudit._claims.quantity import Numeral, Quantity, Reading, Role, Subject
from rfaudit._claims.units import Unit, unit_named
from rfaudit._document import Cell, Text
from rfaudit._extract.cells import Row, content
from rfaudit._extract.cues import local_cues
from rfaudit._extract.labels import subject_named
from rfaudit._extract.legends import Legend
from rfaudit._extract.roles import POWER_TAGS, Tags, as_share, readings_for
from rfaudit._extract.sentence import SentenceReader
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

ANY_NUMBER = Numeral(Text(), 1.5, 0.1)
_CONTEXT_ROLES = (
    Role.DISTANCE,
    Role.FREQUENCY,
    Role.GAIN,
    Role.DUTY,
    Role.TOLERANCE,
    Role.FACTOR,
    Role.RATIO,
)
_NAMES_QUANTITY = POWER_TAGS | {
    "frequency", "distance", "gain", "density", "loss", "duty", "tolerance", "ratio", "margin",
    "sar", "emission",
}  # fmt: skip
_MEASURED = ("power", "electric", "magnetic", "sar", "density")
_LONGEST_CAPTION = 120
_HAS_NO_UNIT = frozenset({"ratio", "numeric", "exponent", "subject", "serial", "channel", "verdict"})


@dataclass(eq=False, slots=True)
class Heading:
    label: str = ""
    tags: Tags = frozenset()
    units: tuple[Unit, ...] = ()
    context: tuple[Quantity, ...] = ()
    subject: Subject = field(default_factory=Subject)
    keys: Keys = field(default_factory=dict)
    text: Text | None = None

    @property
    def clarity(self) -> float:
        """How surely it names a quantity: not at all, only as "Value", or by its words or unit."""
        unit = self.units[0] if self.units else None
        if unit is not None or self.tags & _NAMES_QUANTITY - {"target"}:
            return 1
        return 0.6 if readings_for(ANY_NUMBER, None, self.tags) else 0


def headings_of(
    header: Sequence[Row], width: int, merges_known: bool, reader: SentenceReader, legend: Legend
) -> list[Heading]:
    rows = header if merges_known else _with_spans_guessed(header)
    contexts: dict[Cell, list[Quantity]] = {}
    headings, paths = [], []
    for column in range(width):
        cells = [cell for cell in dict.fromkeys(row[column] for row in rows) if content(cell) != "blank"]
        heading = heading_from([cell.text.string for cell in cells], reader)
        heading.text = cells[-1].text if cells else None
        paths.append([" ".join(cell.text.string.lower().split()) for cell in cells])
        for cell in cells:
            if cell not in contexts:
                contexts[cell] = _context_in(cell, reader)
            heading.context += tuple(contexts[cell])
        headings.append(heading)
    _forget_letters(headings, reader)
    _key_groups(headings, paths, reader)
    labels = Counter(heading.label for heading in headings)
    for heading in headings:
        if labels[heading.label] == 1:  # Twin headings stand for one quantity in two units.
            _apply_legend(heading, legend, reader)
    _apply_caption(headings, legend.caption, reader)
    _name_ports(headings)
    return headings


def _key_groups(headings: list[Heading], paths: list[list[str]], reader: SentenceReader) -> None:
    """Where headings repeat but for one level, as under "Rear" and "Left", that level is their key."""
    for heading, path in zip(headings, paths, strict=True):
        for level, words in enumerate(path if len(path) > 1 else ()):
            rest = path[:level] + path[level + 1 :]
            repeats = any(other != path and other[:level] + other[level + 1 :] == rest for other in paths)
            if repeats and not heading_from([words], reader).clarity and not local_cues(words):
                heading.keys = {"group": frozenset({words})}


def _apply_legend(heading: Heading, legend: Legend, reader: SentenceReader) -> None:
    if not heading.label:
        return
    symbol = units_in(heading.label)[1].strip(" ()[]")
    if len(symbol.split()) == 1 and (meaning := legend.meaning(symbol)) and not heading.tags - POWER_TAGS:
        heading.tags |= as_share(meaning, reader.tags(units_in(meaning)[1]))
    if not heading.units and not heading.tags & _HAS_NO_UNIT and (unit := legend.unit(heading.label)):
        likely = readings_for(ANY_NUMBER, None, heading.tags)
        if not likely or any(each.unit.dimension == unit.dimension for each in likely):
            heading.units = (unit,)


def _apply_caption(headings: list[Heading], caption: str, reader: SentenceReader) -> None:
    """Under "E-field strength (V/m)", columns that name only a position or a channel hold that quantity."""
    bare = [each for each in headings[1:] if each.label and not each.clarity and "verdict" not in each.tags]
    if len(bare) < 2 or len(caption) > _LONGEST_CAPTION or "=" in caption:
        return
    named = heading_from([caption], reader)
    if len(named.units) == 1 and named.units[0].dimension in _MEASURED:
        for heading in bare:
            heading.units, heading.tags = named.units, heading.tags | (named.tags - {"limit", "distance"})


def _name_ports(headings: list[Heading]) -> None:
    """ "Chain A", "Chain B" and "Total" before a power are powers too."""
    numbered = [each for each in headings if patterns.fullmatch(r"(?i)ch\.? ?[0-4]", each.label)]
    for heading in numbered if len(numbered) > 1 else ():
        heading.tags = frozenset({"port"})
    following = Heading()
    for heading in headings[::-1]:
        is_bare = bool(heading.tags) and heading.tags <= {"port", "sum"} and not heading.units
        if is_bare and following.tags & POWER_TAGS and any(each.tags == {"port"} for each in headings):
            heading.tags, heading.units = heading.tags | {"power", "conducted"}, following.units
        following = heading


def _forget_letters(headings: list[Heading], reader: SentenceReader) -> None:
    """Columns lettered A, B, C, D, E are positions, and their letters are no symbols."""
    letters = [patterns.search(r"(?:^|\s)(\p{L})(?:\s|$)", heading.label.lower()) for heading in headings]
    if patterns.search("abc|bcd|cde|def|xyz", "".join(letter[1] for letter in letters if letter)):
        for heading, letter in zip(headings, letters, strict=True):
            if letter and not heading.units:
                heading.tags &= reader.tags(patterns.replaced(r"\b\p{L}\b", "", heading.label))


def heading_from(levels: Sequence[str], reader: SentenceReader) -> Heading:
    """From the texts of a heading, top to bottom."""
    label = "\n".join(levels)
    units, words = units_in(label)
    if not units and patterns.search(r"\d ?dB\b", label):
        units = (unit_named("dB"),) if "drift" in reader.tags(label) else ()
    if levels and (own_units := units_in(levels[-1])[0]):
        units = own_units
    tags = reader.tags(words)
    if len({unit.dimension for unit in units}) > 1:
        # In "60/f (GHz) (mW)" and "S at R (cm) (mW/cm²)", the first unit is an input's.
        units = (
            tuple(unit for unit in units if unit.dimension not in ("frequency", "length", "factor")) or units
        )
    if "exclusion" in tags and "√" in label and "/" in label:
        units = ()  # They are those of the formula's inputs.
    for level in levels:
        tags |= reader.labeller.symbol_tags(units_in(level)[1])
    if patterns.search(r"(?i)\+ ?(?:[\d.]+ ?dB|tol)", label):
        tags |= {"including", "tolerance", "maximum"}
    if levels and phrase("root_of_frequency").fullmatch(" ".join(levels[-1].split())):
        tags, units = frozenset({"root"}), ()
    tags = as_share(label, tags) | local_cues(label)
    subject = subject_named(label)
    if sum(bool(part.bands) for part in subject.parts) > 1:
        tags |= {"sum"}
    return Heading(" ".join(label.split()), tags, units, subject=subject if subject.bands else Subject())


def _context_in(cell: Cell, reader: SentenceReader) -> list[Quantity]:
    text = Text(cell.text.string.replace("\n", " "), cell.text.offsets)
    context = [
        quantity
        for quantity in reader.quantities(text)
        if quantity.printed_unit is not None
        and (quantity.reading.role in _CONTEXT_ROLES or quantity.printed_unit.dimension == "length")
    ]
    context = [
        each for each in context if not (each.bound and each.value == 50)
    ]  # Where a step of the KDB applies.
    for quantity in context:
        unit = quantity.printed_unit
        assert unit is not None
        if unit.dimension == "length":
            quantity.readings = (Reading(Role.DISTANCE, unit),)
        elif unit.name == "dB" and "+" in text.string:
            quantity.readings = (Reading(Role.TOLERANCE, unit_named("dB")),)
        elif quantity.reading.role is Role.RATIO:
            quantity.readings = (Reading(Role.FACTOR, unit),)
    return context


def _with_spans_guessed(header: Sequence[Row]) -> list[Row]:
    """Where merges are lost, an empty slot above a sub-heading continues the heading to its left."""
    rows = [list(row) for row in header]
    for row, below in itertools.pairwise(rows):
        for column in range(1, len(row)):
            has_siblings = content(below[column]) != "blank" and content(below[column - 1]) != "blank"
            is_short = content(below[column]) == "unit" or len(below[column].text.string.split()) <= 2
            if (
                not row[column].text.string.strip()
                and has_siblings
                and is_short
                and column > 1 - (row is rows[0] and len(rows) == 2)
            ):
                row[column] = row[column - 1]
    return [tuple(row) for row in rows]
