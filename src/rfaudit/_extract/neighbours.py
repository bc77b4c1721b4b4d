"""What a number takes from the one before it: its label, or its value in another unit."""

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import RESULTS, Quantity, Role
from rfaudit._claims.units import PLAIN, Unit
from rfaudit._extract.figures import Figure
from rfaudit._extract.roles import Tags

DESCRIPTIVE = frozenset(
    {
        "maximum",
        "minimum",
        "result",
        "including",
        "numeric",
        "subject",
        "serial",
        "band",
        "period",
        "peak",
        "rounded",
        "given",
        "own_unit",
    }
)


_ONLY_MARKS = patterns.compiled(r"[\s(\[=/≈~]*(?:or |i\.e\.,? |approx\w*\.? |about )?")
_NEW_SUBJECT = patterns.compiled(r"\b(?:and|but|while|whereas|with|against) (?:the|an?|its) ")
_MOST_WORDS_BETWEEN = 9


def is_numeric_gain(string: str, figure: Figure, previous: Quantity | None, lead: str, tags: Tags) -> bool:
    """ "2.15 dBi (1.64)", "2.2 dBi, or 1.66 numeric"."""
    if (
        previous is None
        or not previous.reading.unit.decibels
        or previous.reading.role not in (Role.GAIN, Role.FACTOR)
    ):
        return False
    is_bracketed = patterns.fullmatch(r" ?[(\[] ?(?:= ?)?", lead) and string[
        figure.end :
    ].lstrip().startswith((")", "]"))
    return (
        figure.quantity.value > 0
        and figure.quantity.numeral.step < 1
        and bool(is_bracketed or "numeric" in tags)
    )


def attach_tolerance(string: str, figure: Figure, named: list[Figure]) -> None:
    """ "-17 dBm (tolerance: ±3 dB)" is a target with its tolerance."""
    tolerance = figure.quantity
    if not named or tolerance.reading.role is not Role.TOLERANCE or "attached" in tolerance.tags:
        return
    target = named[-1].quantity
    is_beside = patterns.fullmatch(
        r"(?i)[ ,]*\(?(?:tol\w*\W*)?(?:±|\+/?-) ?", string[named[-1].end : figure.start]
    )
    if is_beside and target.reading.unit.name == "dBm" and not target.is_operand:
        target.tolerance = tolerance
        tolerance.tags |= {"attached"}


def inherit(quantity: Quantity, previous: Quantity, unit: Unit | None, gap: str, is_new: bool) -> None:
    """A figure with no label of its own is its neighbour in another unit, or the next of a list."""
    tags = quantity.tags
    is_setting = previous.reading.role in (Role.FREQUENCY, Role.DISTANCE)
    is_beside = _ONLY_MARKS.fullmatch(gap) if is_setting else len(gap.split()) <= _MOST_WORDS_BETWEEN
    is_beside = is_beside and not (is_setting and (previous.bound or quantity.upper))
    is_new |= not tags - DESCRIPTIVE and _NEW_SUBJECT.search(gap) is not None
    if is_beside and not quantity.equations and not is_new and _repeats(previous, unit, tags):
        quantity.twin = previous
        quantity.label = quantity.label if tags - previous.tags - {"given"} else previous.label
        quantity.tags |= previous.tags - {"numeric", "attached"}
    elif _continues_list(previous, unit, tags):
        quantity.tags |= previous.tags


def previous_value(before: list[Figure]) -> Quantity | None:
    skipped = (Role.TOLERANCE, Role.MEASURING_DISTANCE, Role.DISTANCE, Role.FREQUENCY)
    values = [figure.quantity for figure in before[-3:] if figure.quantity.reading.role not in skipped]
    return values[-1] if values else before[-1].quantity if before else None


def comparable(previous: Quantity, unit: Unit | None) -> bool:
    reading = previous.reading
    if reading.is_limit or previous.bound or reading.role not in (*RESULTS, Role.POWER):
        return False
    return unit is None or any(other.unit.dimension == unit.dimension for other in previous.readings)


def _repeats(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """ "5.96 dBm (3.944 mW)" and "3 dBi (numeric 2)" each print one quantity twice."""
    if tags - DESCRIPTIVE - previous.tags - {"gain", "ratio"} or "including" in tags - previous.tags:
        return False
    if previous.twin is not None and previous.twin.reading.unit == unit:
        return False
    if previous.reading.role is Role.FREQUENCY and (
        previous.upper or tags - previous.tags - {"given"} or not previous.label
    ):
        return False
    if unit is not None and unit.name == "%" and previous.reading.unit is PLAIN:
        return previous.reading.role in (Role.DUTY, Role.RATIO)
    if unit is None:
        return (
            previous.reading.role is Role.GAIN
            and bool(tags & {"numeric", "ratio"})
            and previous.reading.unit is not PLAIN
        )
    if previous.reading.role is Role.GAIN and unit.dimension == "gain":
        return unit != previous.reading.unit
    return unit.dimension == previous.reading.unit.dimension and unit != previous.reading.unit


def _continues_list(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """In "Output power: BLE 3 dBm, Wi-Fi 15 dBm" the one label serves both."""
    if (
        previous.reading.role is Role.DUTY
        and tags - DESCRIPTIVE <= {"correction"}
        and unit is not None
        and unit.name == "dB"
    ):
        return True
    return (
        unit is not None
        and unit == previous.reading.unit
        and not tags - DESCRIPTIVE
        and not previous.compared
    )
