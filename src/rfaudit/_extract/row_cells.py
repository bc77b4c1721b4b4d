"""What one cell of a row holds under its heading: a label, a verdict, or figures with their roles."""

import math

from rfaudit import _patterns as patterns
from rfaudit._claims.model import StatedVerdict
from rfaudit._claims.quantity import RESULTS, Numeral, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._document import Cell, Text
from rfaudit._extract.cells import Row, content, distinct, unit_of, verdict_after_figure
from rfaudit._extract.cues import local_cues
from rfaudit._extract.figures import Figure
from rfaudit._extract.headings import ANY_NUMBER, Heading
from rfaudit._extract.roles import readings_for, unknown_number
from rfaudit._extract.settling import name_limit, settle
from rfaudit._rulebook.vocabulary import phrase

# Where a number under "Channel" or "Mode" is a frequency in MHz rather than a channel's number.
_UNLICENSED_MHZ = ((433, 435), (863, 870), (902, 928), (2400, 2484), (5150, 7125))
_BANDWIDTHS_MHZ = (1, 1.4, 2, 3, 5, 10, 15, 20, 40, 50, 80, 100, 160, 320)


def units_of_cells(row: Row) -> list[Unit | None]:
    """A cell with a unit serves the figures before it or, if it is the only one, the whole row."""
    printed = [unit_of(cell) for cell in row]
    if len(set(printed) - {None}) <= 1 and not _has_unit_inside(row):
        return [next(filter(None, printed), None)] * len(row)
    return [*printed[1:], None]


def _has_unit_inside(row: Row) -> bool:
    """It follows a figure that has none of its own, and more figures follow it."""
    cells = (
        cell for cell in distinct(row) if content(cell) != "figure" or cell.text.string.strip()[-1].isdigit()
    )
    return patterns.search("fu.*f", "".join(content(cell)[0] for cell in cells)) is not None


def label_in(cell: Cell, heading: Heading, quantities: list[Quantity]) -> str | None:
    """The words that a cell adds to the name of its row. A bare "C" or "12" needs its heading's."""
    words = cell.text.string.strip()
    if (
        len(words) == 1
        and words.isalpha()
        and local_cues(f"option {words}")
        and phrase("option").search(heading.label)
    ):
        return f"Option {words}"
    if content(cell) == "words" or (not quantities and "channel" in heading.tags):
        return words
    if words.isdecimal() and "slots" in heading.tags and not heading.units:
        return f"{words} slots"
    if not quantities and words.isdecimal() and heading.tags & {"band", "port"}:
        return f"Band {words}" if "band" in heading.tags else f"Ant {words}"
    return None


def is_ditto(cell: Cell) -> bool:
    return content(cell) == "words" and phrase("ditto").fullmatch(cell.text.string.strip()) is not None


def lists_ports(cell: Cell, heading: Heading) -> bool:
    """ "1+2" under "Antenna" names the row, and is no sum."""
    is_list = "+" in cell.text.string and patterns.fullmatch(r"\d(?: ?\+ ?\d)+", cell.text.string.strip())
    return bool(is_list and phrase("port").search(f"{heading.label} 1"))


def verdict_in(cell: Cell, heading: Heading) -> StatedVerdict | None:
    span = verdict_after_figure(cell.text.string)
    text = cell.text[span] if span else cell.text.strip()
    words = " ".join(text.string.split()).strip(".*")
    if not (span or content(cell) == "words") or len(words) > 30:
        return None
    is_about_test = phrase("asks_for_test").search(heading.label) is not None
    judges = is_about_test or heading.tags & {"verdict", "result", "exclusion", "required", "sar"}
    if len(words) == 1 and not judges:
        return None
    for name, passes in (("passes", True), ("fails", False)):
        if phrase(name).fullmatch(words):
            return StatedVerdict(text, passes)
    asks_for_test = "required" in heading.tags or (
        (is_about_test or "sar" in heading.tags) and "exclusion" not in heading.tags
    )
    for name, passes in (("yes", True), ("no", False)):
        if judges and phrase(name).fullmatch(words):
            return StatedVerdict(text, passes != asks_for_test)
    return None


def unreadable_result(text: Text, heading: Heading, *tags: str) -> list[Quantity]:
    """It stays in its row, to be worked from the inputs there."""
    numeral = Numeral(text, math.nan, 0.0001)
    readings = readings_for(ANY_NUMBER, heading.units[0] if heading.units else None, heading.tags)
    is_worked = bool(readings) and (
        readings[0].role in RESULTS or (not tags and readings[0].role is Role.POWER)
    )
    if not is_worked or (
        tags and (readings[0].is_limit or readings[0].role is Role.RATIO or "sum" in heading.tags)
    ):
        return []
    marks = heading.tags | {"unreadable", *tags}
    return [Quantity(numeral, readings, marks, heading.label, keys=heading.keys, context=heading.context)]


def duty_fraction(cell: Cell) -> Quantity | None:
    """A duty cycle written 2/8 or 1:8.3."""
    match = patterns.fullmatch(r"(\d{1,3}) ?[/:] ?(\d{1,4}(?:\.\d+)?)", cell.text.string.strip())
    if match is None or not 0 < int(match[1]) <= float(match[2]):
        return None
    numeral = Numeral(cell.text.strip(), int(match[1]) / float(match[2]), 0.0001)
    return Quantity(numeral, (Reading(Role.DUTY, PLAIN),), frozenset({"duty"}))


def is_bandwidth(quantity: Quantity) -> bool:
    unit = quantity.reading.unit.name
    return unit == "kHz" or (unit == "MHz" and quantity.value in _BANDWIDTHS_MHZ)


def is_bare_sum(cell: Cell, figures: list[Figure]) -> bool:
    return (
        len(figures) > 1
        and patterns.fullmatch(r"[\d.,]+(?:\s*\+\s*[\d.,]+)+", cell.text.string.strip()) is not None
    )


def name_figure(figure: Figure, heading: Heading, heading_unit: Unit | None) -> None:
    quantity = figure.quantity
    unit = quantity.printed_unit or heading_unit
    quantity.tags |= heading.tags - ({"numeric"} if quantity.printed_unit else set())
    if figure.relation in ("<", "≤", ">", "≥"):
        quantity.bound = "<" if figure.relation in "<≤" else ">"
    if quantity.compared is not None:
        quantity.tags = frozenset({"limit", "applied"})
        name_limit(quantity, quantity.printed_unit)
        return
    quantity.readings = readings_for(quantity.numeral, unit, quantity.tags)
    settle(figure, unit)
    if quantity.readings or unit is not None or "unrelated" in heading.tags:
        return
    if any(low <= quantity.value <= high for low, high in _UNLICENSED_MHZ) or quantity.upper:
        quantity.readings = (Reading(Role.FREQUENCY, unit_named("MHz")),)
        quantity.tags |= {"unlabelled"}
    elif quantity.numeral.step < 1 or not heading.tags & {
        "channel",
        "band",
        "serial",
        "subject",
        "port",
        "slots",
    }:
        quantity.readings = unknown_number()


def relate_figures(first: Quantity, second: Quantity) -> None:
    """Two figures in a cell: `0±1(1)`, `1.995(3dBi)`, `4.753/2.9874`."""
    if not first.readings or not second.readings or second.compared or second.equations:
        return
    if first.tolerance is not None:
        second.readings = first.readings if second.printed_unit is None else second.readings
        second.tags |= {"tune_up", "maximum"}
    elif (
        first.reading.role is second.reading.role is Role.POWER and first.reading.unit != second.reading.unit
    ):
        second.twin = first
    elif first.reading.role is second.reading.role is Role.TOLERANCE and first.value * second.value < 0:
        min(first, second, key=lambda each: each.value).readings = ()  # Of "+1/-2", only +1 counts.
    elif first.reading.role is second.reading.role is Role.GAIN and first.printed_unit != second.printed_unit:
        bare = first if first.printed_unit is None else second
        bare.readings = readings_for(bare.numeral, None, frozenset({"gain", "numeric"}))
