"""How near a figure is to what it should be: a last digit, a keystroke, a shifted point, or far off."""

import math
from collections.abc import Iterable

from rfaudit._claims.quantity import Quantity, Role
from rfaudit._physics.interval import (
    as_result,
    chance_of_typo,
    exact,
    is_slight_miss,
)
from rfaudit._recompute.candidates import Candidate
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import claimed

_FIXED_LIMITS = (Role.EXCLUSION, Role.RATIO, Role.SAR, Role.SPLSR)
_FARTHEST_SLIP = 5


def log_distance(quantity: Quantity, candidate: Candidate) -> float:
    ratio = candidate.term.corrected.best / (claimed(quantity, candidate.reading).best or 1e-30)
    return abs(math.log(ratio)) if ratio > 0 else math.inf


def is_slight(quantity: Quantity, expected: Candidate) -> bool:
    reading, numeral = expected.reading, quantity.numeral
    if reading.is_limit and (reading.role in _FIXED_LIMITS or numeral.digits < 2):
        return False
    return any(
        is_slight_miss(numeral, reading.unit, each) for each in (expected.term.value, expected.term.corrected)
    )


def is_far_off(quantity: Quantity, expected: Candidate) -> bool:
    """So far from what it should be that, with no known slip to give it, it is likelier something else."""
    is_keystroke = (
        chance_of_typo(quantity.numeral, expected.reading.unit, expected.term.corrected) is not None
    )
    is_keystroke &= expected.term.reach is Reach.OWN and quantity.numeral.digits > 1
    return not is_keystroke and log_distance(quantity, expected) > math.log(_FARTHEST_SLIP)


def has_point_shifted(quantity: Quantity, candidate: Candidate) -> bool:
    digits = len(f"{abs(quantity.value) / quantity.numeral.step:.0f}".rstrip("0"))
    if candidate.term.quantity is not None and candidate.term.quantity.label == quantity.label:
        return False  # The same line for another radio, 10 dB apart.
    unit = candidate.term.reading.unit if candidate.term.reading else candidate.reading.unit
    if (
        digits > 1
        and unit != candidate.reading.unit
        and not (unit.decibels or candidate.reading.unit.decibels)
    ):
        return as_result(quantity.numeral, unit).meets(
            candidate.term.value
        )  # The same number under another unit.
    if digits < (2 if candidate.reading.role is Role.DUTY else 3) or candidate.reading.unit.decibels:
        return False
    printed, value = claimed(quantity, candidate.reading), candidate.term.value
    is_sharp = value.high < value.low * 1.02
    return is_sharp and any(value.times(exact(10.0**power)).meets(printed) for power in (1, -1, 2, -2, 3, -3))


def mistyped_from(candidates: Iterable[Candidate], quantity: Quantity, tolerable: float) -> Candidate | None:
    rivals: dict[str, Candidate] = {}
    for each in candidates:
        number = each.reading.unit.from_base(each.term.corrected.best)
        sources = each.term.figures() if each.derivation.method == RESTATED else []
        if any(source.numeral.digits < quantity.numeral.digits for source in sources):
            continue
        if abs(quantity.value) / 10 < abs(number) < abs(quantity.value) * 10:
            rivals.setdefault(f"{number:.3g}", each)
    for rank, each in enumerate(rivals.values(), 1):
        chance = chance_of_typo(quantity.numeral, each.reading.unit, each.term.corrected)
        if chance is not None and chance * rank <= tolerable:
            return each
    return None
