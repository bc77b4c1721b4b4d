"""Name the slip that gives a wrong figure, where chance would not give it."""

import math
from collections.abc import Iterator

from rfaudit._claims.quantity import Role
from rfaudit._physics.interval import ONE, PI, Interval, exact, over_corners, printed_like
from rfaudit._recompute.candidates import Candidate, Search
from rfaudit._recompute.outcome import CONVERSION, RESTATED, SUM, Cause
from rfaudit._recompute.term import Term
from rfaudit._recompute.worksheet import claimed
from rfaudit._rulebook.levels import reference_levels
from rfaudit._rulebook.methods import ISED_EIRP

_CUSTOMARY_MM = (5, 10, 15, 20, 25, 50, 100, 150, 200, 250, 300, 350, 400, 500, 1000)
_LEFT_OUT = {
    Role.GAIN: "The antenna gain was left out",
    Role.TOLERANCE: "The tune-up tolerance was left out",
    Role.LOSS: "The cable loss was left out",
    Role.DUTY: "The duty cycle was left out",
}
_NEAREST_ALTERNATIVES = 20
_TOLERABLE_CHANCE = 0.12

_Slip = tuple[Cause, Interval]


def cause_of(found: Search, expected: Candidate) -> Cause | None:
    """The first known slip that gives the figure, unless so many were tried that one was bound to."""
    printed = claimed(found.quantity, expected.reading)
    rivals: set[str] = set()
    for cause, interval in _slips(found, expected):
        if not interval.is_defined or not printed.best:
            continue
        if 0.2 < interval.best / printed.best < 5:
            rivals.add(f"{interval.best:.3g}")
        if interval.meets(printed):
            width = (printed.high - printed.low + interval.high - interval.low) / abs(printed.best)
            is_exact = math.isclose(interval.best, printed.best, rel_tol=1e-3)
            if is_exact or len(rivals) * width / math.log(25) < _TOLERABLE_CHANCE / 2:
                return cause
    return _slip_of_the_pen(found, expected) or _copied(found)


def _slips(found: Search, expected: Candidate) -> Iterator[_Slip]:
    reading, derivation = expected
    term = derivation.term
    for other, known in found.tried:
        if known.slip and other == reading:
            yield Cause(known.slip, known.rule if known.basis else None), known.term.value
    yield from _powers_of_ten(expected)
    if derivation.method == RESTATED:
        return
    leaves = list(term.leaves())[:24]
    for leaf in leaves if not reading.is_limit else ():
        for cause, replacement in _misread(leaf, expected):
            yield cause, term.replacing({leaf: replacement})
    if reading.role is Role.POWER and "erp" in found.quantity.tags and not reading.is_limit:
        yield Cause("2.15 dB was added, where ERP is 2.15 dB below EIRP"), term.value.times(exact(10**0.43))
    if reading.role is Role.DENSITY and not reading.is_limit and derivation.method != CONVERSION:
        for factor, text in ((PI, "π"), (exact(4), "4"), (PI.times(exact(4)), "4π")):
            yield Cause(f"The {text} of 4πR² was left out"), term.value.times(factor)
            yield Cause(f"It was divided by {text} once too often"), term.value.over(factor)
    if derivation.method == ISED_EIRP.name:
        level = reference_levels("ised", "general", "S", term.inputs[0].value.best)
        text = "This is the reference level in W/m², not the exemption limit in W"
        yield from ((Cause(text, "limit-in-another-unit"), exact(each.value * 1000)) for each in level)
    for leaf in leaves:
        for cause, replacement in _mistaken(found, leaf, expected):
            yield cause, term.replacing({leaf: replacement})


def _misread(leaf: Term, expected: Candidate) -> Iterator[_Slip]:
    if leaf.role is Role.MEASURING_DISTANCE:
        yield Cause("The 20·log term for the measuring distance was left out"), exact(1000)
    if leaf.quantity is None or leaf.reading is None:
        return
    role, unit, number = leaf.reading.role, leaf.reading.unit, leaf.quantity.value
    if expected.derivation.method.startswith(SUM) or expected.derivation.rule == "wrong-sum":
        yield Cause(f"The term {leaf.quantity.stated} was left out", "term-missing", leaf.quantity), exact(0)
        return
    if role is Role.GAIN and unit.decibels:
        yield Cause(f"The gain in {unit.name} was used as a numeric gain"), exact(number)
    if role is Role.POWER and unit.name == "dBm":
        yield Cause("The power in dBm was taken as mW"), exact(number)
    if role is Role.GAIN and expected.derivation.method == CONVERSION:
        yield Cause("The gain was taken as 0 dBi"), ONE
    elif role in _LEFT_OUT:
        yield Cause(_LEFT_OUT[role]), ONE
    if role is Role.GAIN and not unit.decibels and leaf.value.low > 0:
        yield (
            Cause("The gain in dBi was used as a numeric gain"),
            over_corners(lambda g: 10 * math.log10(g), leaf.value),
        )
    if role in (Role.POWER, Role.GAIN) and unit.decibels:
        text = "The decibels were converted as 10^(x/20), which is for field strength"
        yield Cause(text), over_corners(math.sqrt, leaf.value)
    if role in (Role.LOSS, Role.GAIN, Role.TOLERANCE):
        yield Cause(f"The {role} was applied with the wrong sign"), ONE.over(leaf.value)
    if role is Role.DISTANCE and expected.reading.role is Role.DENSITY and number > 0:
        yield Cause("The distance was not squared"), exact(unit.to_base(math.sqrt(number)))
    if role is Role.FREQUENCY and expected.reading.role is Role.EXCLUSION:
        yield Cause("The root of the frequency was not taken"), exact(leaf.value.best**2 / 1000)
        yield Cause("The frequency was left out"), exact(1000)


def _powers_of_ten(expected: Candidate) -> Iterator[_Slip]:
    reading = expected.reading
    for exponent in (1, -1, 2, -2, 3, -3, 4, -4, 6, -6):
        rule = None
        text = f"It is {10 ** abs(exponent)} times too {'large' if exponent > 0 else 'small'}"
        if reading.role is Role.DENSITY and (reading.unit.name, exponent) in (("mW/cm²", 1), ("W/m²", -1)):
            text += f": the figure in {'W/m²' if exponent > 0 else 'mW/cm²'}, or a slipped decimal point"
            rule = "limit-in-another-unit" if reading.is_limit else None
        elif reading.role is Role.POWER and abs(exponent) == 3:
            text += ": W and mW were confused"
            rule = "limit-in-another-unit" if reading.is_limit else None
        if not reading.unit.decibels or abs(exponent) == 3:
            yield Cause(text, rule, is_of_scale=True), expected.term.value.times(exact(10.0**exponent))


def _mistaken(found: Search, leaf: Term, expected: Candidate) -> Iterator[_Slip]:
    """Another row's input, or a customary distance, in place of this one."""
    sheet, quantity, role = found.scope.sheet, found.quantity, leaf.role
    if role is None or (
        role is expected.reading.role and expected.derivation.method != CONVERSION and not leaf.steps
    ):
        return
    rule = "limit-of-another-frequency" if expected.reading.is_limit and role is Role.FREQUENCY else None
    for other in sheet.near(role, quantity.order)[:_NEAREST_ALTERNATIVES]:
        is_alike = leaf.quantity is not None and other.column == leaf.quantity.column
        is_beside = sheet.record_of(other) is found.scope.record and other.order < quantity.order
        if other is leaf.quantity or other is quantity or not other.is_claim:
            continue
        if role is Role.POWER and not (is_alike or is_beside):
            continue
        for term in sheet.terms(other, role, bool(leaf.reading and leaf.reading.is_limit))[:1]:
            yield (
                Cause(f"It was worked from {term.working()} instead of {leaf.working()}", rule, other),
                term.value,
            )
    for length in _CUSTOMARY_MM if role is Role.DISTANCE else ():
        shown = f"{length} mm" if length < 100 else f"{length // 10} cm"
        yield Cause(f"It was worked at {shown} instead of {leaf.working()}"), exact(length)
    for megahertz in (2450, 2402, 2480) if rule else ():
        yield (
            Cause(f"This is the figure for {megahertz} MHz, not for {leaf.working()}", rule),
            exact(megahertz),
        )


def _slip_of_the_pen(found: Search, expected: Candidate) -> Cause | None:
    quantity = found.quantity
    right = expected.reading.unit.from_base(expected.term.as_shown())
    if not math.isfinite(right / quantity.numeral.step):
        return None
    digits, others = (str(round(abs(number) / quantity.numeral.step)) for number in (quantity.value, right))
    if digits != others and sorted(digits) == sorted(others) and len(digits) > 2:
        return Cause(f"The digits of {printed_like(right, quantity.numeral)} were swapped")
    if digits == others and quantity.value * right < 0:
        return Cause("The sign is wrong")
    return None


def _copied(found: Search) -> Cause | None:
    quantity, sheet = found.quantity, found.scope.sheet
    column = (
        each
        for each in sheet.near(quantity.reading.role, quantity.order)[:60]
        if each.column == quantity.column
    )
    for other in (
        column if quantity.column and quantity.numeral.digits > 2 and not quantity.reading.is_limit else ()
    ):
        if other.value == quantity.value and other in sheet.outcomes and sheet.outcomes[other].holds:
            return Cause("It repeats the figure of another row")
    return None
