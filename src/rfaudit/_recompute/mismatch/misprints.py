"""When a result agrees with the source of one of its inputs, that input is the misprint."""

from collections.abc import Iterator, Mapping
from itertools import islice

from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Witness
from rfaudit._physics.interval import chance_of_typo, is_slight_miss
from rfaudit._recompute.candidates import Candidate, Search, is_labelled
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Cause, Derivation, Outcome, Result
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import claimed

_CONSTANTS = (
    1000,
    1.64,
    2.15,
    3.14,
    3.142,
    3.1415,
    3.1416,
    3.14159,
    12.56,
    12.57,
    95.2,
    104.7,
    104.77,
    104.8,
    377,
)
_WORKED_RIGHTLY = "The result {} was worked from the right figure, so this one is misprinted"
_MOST_SOURCES = 150
_MOST_READINGS = 40


def misprinted_input(
    found: Search, expected: Candidate, searches: Mapping[Quantity, Search]
) -> tuple[Outcome, Candidate] | None:
    """The outcome of the misprinted input, and the derivation that it should have gone into."""
    if expected.reading.is_limit or expected.derivation.method == RESTATED:
        return None
    printed = claimed(found.quantity, expected.reading)
    alike = [
        each
        for each in found.tried
        if each.derivation.method == expected.derivation.method and each.term.cost == 0
    ]
    for candidate in dict.fromkeys([expected, *alike[:_MOST_READINGS]]):
        for leaf in list(candidate.term.leaves())[:24]:
            for source in _sources(found, leaf, searches, candidate.derivation.is_required):
                if candidate.term.replacing({leaf: source.term.value}).meets(printed) and _resembles(
                    leaf, source, found.quantity
                ):
                    assert leaf.quantity is not None
                    cause = Cause(_WORKED_RIGHTLY.format(found.quantity.stated), is_misprint=True)
                    outcome = Outcome(
                        leaf.quantity,
                        source.reading,
                        Result.MISMATCH,
                        source.derivation,
                        {Witness.DOWNSTREAM},
                        cause,
                    )
                    return outcome, candidate
    return None


def _sources(
    found: Search, leaf: Term, searches: Mapping[Quantity, Search], is_required: bool
) -> Iterator[Candidate]:
    quantity = leaf.quantity
    earlier = searches.get(quantity) if quantity else None
    outcome = found.scope.sheet.outcomes.get(quantity) if quantity else None
    if quantity is None or earlier is None or outcome is None or quantity.quotes_rule:
        return
    is_confirmed = quantity.numeral.digits > 2 and not quantity.is_operand and outcome.result is Result.HOLDS
    if outcome.derivation and (
        outcome.derivation.term.reach < Reach.CHOSEN or not outcome.holds or is_confirmed
    ):
        return
    is_constant = quantity.value in _CONSTANTS or (quantity.value == 10 and leaf.role is Role.NUMBER)
    if quantity.is_operand and (is_constant or not found.quantity.equations):
        return
    if leaf.role in (Role.DISTANCE, Role.FREQUENCY) and not quantity.is_operand and not quantity.twin:
        return  # Each table may have its own.
    fitting = (
        each
        for each in earlier.tried
        if each.reading == leaf.reading
        and not each.derivation.slip
        and found.quantity not in each.term.figures()
        and not _is_measurement(quantity, found.quantity)
        if each.derivation.is_required
        or each.derivation.method in (RESTATED, CONVERSION)
        or each.term.reach is Reach.OWN
        or each.derivation.rule == "wrong-tune-up"
    )
    is_measured = (
        leaf.role is Role.POWER
        and quantity.reading.unit.decibels
        and not (quantity.is_operand or is_required)
    )
    # Measured powers lie so close together that some way of working one will nearly always fit.
    yield from (
        each for each in islice(fitting, _MOST_SOURCES) if each.term.cost <= (0 if is_measured else 1)
    )


def _is_measurement(figure: Quantity, result: Quantity) -> bool:
    """A measured power need not equal a declared one, and a maximum need not come from it."""
    return "measured" in figure.tags - result.tags and bool(result.tags & {"maximum", "tune_up", "pmax"})


def _resembles(leaf: Term, source: Candidate, result: Quantity) -> bool:
    """A coarse result is met by chance, so the misprint must then look like its source."""
    assert leaf.quantity is not None
    numeral, unit = leaf.quantity.numeral, source.reading.unit
    if is_slight_miss(numeral, unit, source.term.value):
        return False
    if (
        leaf.quantity.tolerance is not None
        and not round(2 * unit.from_base(source.term.value.best), 2).is_integer()
    ):
        return False  # A target is a round figure, and so is what it could be a misprint of.
    is_typo = chance_of_typo(numeral, unit, source.term.value) is not None and numeral.digits > 1
    is_fine = result.numeral.digits >= (4 if leaf.role is Role.NUMBER else 3)
    is_listed = leaf.quantity.is_operand or leaf.quantity.column is not None or "given" in leaf.tags
    is_likely = source.term.cost == 0 and source.term.reach <= Reach.JOINED and leaf.role is not Role.NUMBER
    return is_typo or (is_listed and (is_fine or (is_likely and result.numeral.digits > 1)))


def misprinted_twin(found: Search, searches: Mapping[Quantity, Search]) -> Outcome | None:
    """Of two twins, the first is wrong if only the second is confirmed, or if it looks mistyped."""
    broken = found.broken or next(
        (each for each in found.as_labelled() if each.derivation.method == CONVERSION), None
    )
    if broken is None or broken.derivation.method != CONVERSION:
        return None
    twin, sheet = next(broken.term.leaves()), found.scope.sheet
    outcome = sheet.outcomes.get(twin.quantity) if twin.quantity else None
    if twin.quantity is None or twin.reading is None or outcome is None:
        return None
    if outcome.derivation is not None and (outcome.result is not Result.MISMATCH or outcome.witnesses):
        return None
    quantity, given = found.quantity, sheet.term(found.quantity, broken.reading)
    if twin.quantity.tolerance or twin.quantity not in found.scope.record.quantities:
        return None
    if _is_measurement(twin.quantity, quantity):
        return None
    if found.match is None:
        backwards = chance_of_typo(twin.quantity.numeral, twin.reading.unit, given.value)
        forwards = chance_of_typo(quantity.numeral, broken.reading.unit, twin.value)
        if twin.reading.unit.decibels or backwards is None or twin.quantity.numeral.digits < 3:
            return None
        if forwards is not None and (
            forwards < backwards or (forwards == backwards and not broken.reading.unit.decibels)
        ):
            return None
    elif not is_labelled(found.match.reading, quantity.reading) or is_slight_miss(
        twin.quantity.numeral, twin.reading.unit, given.value
    ):
        return None
    derivation = Derivation(given, CONVERSION, "wrong-conversion", is_required=True)
    return Outcome(twin.quantity, twin.reading, Result.MISMATCH, derivation, {Witness.OWN_WORKING})
