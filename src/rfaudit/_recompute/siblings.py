"""The working that the other rows of a column share, and when a row may be held to it."""

from collections.abc import Hashable

from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Role
from rfaudit._physics.interval import is_exactly
from rfaudit._recompute.candidates import Candidate, Search, gives, is_setting
from rfaudit._recompute.derivations.sums import SOME
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import Worksheet, claimed
from rfaudit._rulebook.vocabulary import phrase


def way_of_working(sheet: Worksheet, quantity: Quantity, candidate: Candidate) -> Hashable:
    """What two rows share when they are worked in the same way from the same columns."""
    record, derivation = sheet.record_of(quantity), candidate.derivation
    is_quoted = derivation.method == RESTATED
    inputs = frozenset(
        (leaf.quantity.label, leaf.reading)
        if leaf.quantity
        and (is_quoted or record in sheet.rows[leaf.quantity])
        and leaf.role is not Role.FREQUENCY
        else leaf.role
        for leaf in derivation.term.leaves()
    )
    basis = derivation.basis and (
        derivation.basis.regime,
        derivation.basis.tier,
        derivation.basis.for_limbs,
    )
    return (
        candidate.reading,
        derivation.method,
        basis,
        frozenset() if basis else inputs,
        derivation.term.steps,
    )


def worked_as_usual(found: Search, usual: Hashable) -> list[Candidate]:
    fitting = (each for each in found.tried if not each.derivation.slip and each.term.corrected.is_defined)
    return (
        [each for each in fitting if way_of_working(found.scope.sheet, found.quantity, each) == usual]
        if usual
        else []
    )


def is_innocent(found: Search, match: Candidate, usual: Hashable) -> bool:
    """A row may be worked in a way of its own, from its own figures or by its own keys."""
    term, numeral = match.term, found.quantity.numeral
    if match.derivation.is_as_labelled or way_of_working(found.scope.sheet, found.quantity, match) == usual:
        return True
    if match.derivation.basis is not None:
        return term.cost <= 1 and (numeral.digits > 2 or match.derivation.basis.tier == "general")
    is_borrowed = any(leaf.role is Role.POWER and leaf.reach > Reach.OWN for leaf in term.leaves()) and any(
        each.term.reach is Reach.OWN and each.derivation.is_as_labelled
        for each in worked_as_usual(found, usual)
    )
    if match.derivation.rule == "wrong-gain" and match.term.cost and match.derivation.is_recalled:
        return phrase("names_streams").search(found.scope.record.subject.name) is not None
    alike = next((each for each in worked_as_usual(found, usual) if each.derivation.is_as_labelled), None)
    if alike is not None and _takes_smaller_power(match, alike):
        return False
    if is_borrowed:
        return False  # The other rows take their own power.
    if alike is not None and term.cost > 1 and not is_exactly(numeral, match.reading.unit, term.value):
        return False
    if alike is not None and term.cost and term.steps > alike.term.steps and term.reach > alike.term.reach:
        return False  # No other row takes in this gain or factor from elsewhere.
    if match.derivation.method == RESTATED:
        return term.cost == 0 or numeral.digits > 2
    return (term.reach <= Reach.JOINED and (term.cost <= 1 or numeral.digits > 2)) or numeral.digits > 3


def may_be_held_to(found: Search, usual: Candidate, is_bound: bool) -> bool:
    quantity, derivation = found.quantity, usual.derivation
    if derivation.is_as_labelled:
        return True
    if derivation.method == SOME and usual.term.reach > Reach.OWN and usual.term.cost:
        return False  # Some rows of another table will add up to nearly anything.
    if derivation.basis is not None:
        return (
            is_bound
            and usual.term.reach < Reach.ASSUMED
            and (usual.term.cost <= 1 or not found.as_labelled())
        )
    if derivation.method == RESTATED:
        is_quotable = quantity.reading.role is not Role.NUMBER and usual.reading.role in (
            *RESULTS,
            Role.POWER,
            Role.GAIN,
            Role.ALLOWED_GAIN,
            Role.SAFE_DISTANCE,
        )
        if usual.term.reach is Reach.OWN and is_setting(quantity, usual.reading):
            return False  # Two columns of settings may agree in most rows.
        is_same = usual.term.reach is Reach.OWN or _names_same_transmitter(found, usual)
        is_other = usual.term.figures()[0].label != quantity.label or usual.reading.role in RESULTS
        return (
            is_bound and is_quotable and is_same and is_other and not quantity.tags & {"measured", "target"}
        )
    # Round settings agree with one another by chance, as a measured power plus 1 dB does with a target.
    is_chosen = is_setting(quantity, usual.reading) and not derivation.is_required
    is_measured = (
        usual.reading.unit.decibels
        and not derivation.is_required
        and usual.term.reach > (Reach.OWN if usual.reading.role is Role.POWER else Reach.JOINED)
    )
    return (
        is_bound
        and not (is_chosen or is_measured)
        and usual.term.reach < Reach.ASSUMED + (usual.term.cost == 0)
    )


def _names_same_transmitter(found: Search, usual: Candidate) -> bool:
    source, scope = usual.term.figures()[0], found.scope
    if found.scope.sheet.identity(source).radios != scope.identity.radios:
        return False
    scores = {
        other: score
        for score, other in found.scope.sheet.joined(scope.record, scope.identity, usual.reading.role)
    }
    alike = [score for other, score in scores.items() if other.label == source.label]
    return scores.get(source, 0) >= max(2.5, *alike) if alike else False


def _takes_smaller_power(match: Candidate, usual: Candidate) -> bool:
    """It is worked as the other rows are, but from the power before tune-up."""
    steps = [
        frozenset().union(*(leaf.steps for leaf in each.term.leaves() if leaf.role is Role.POWER))
        for each in (match, usual)
    ]
    is_alike = match.derivation.method == usual.derivation.method and "toleranced" in steps[1] - steps[0]
    return is_alike and usual.term.value.exceeds(match.term.value)


def fitting_as_usual(found: Search, alike: list[Candidate]) -> Candidate | None:
    """A finely printed result with all its inputs in its row needs no string of choices to fit."""
    quantity = found.quantity
    is_closed = bool(alike) and alike[0].reading.role in EXPOSURES and alike[0].term.reach is Reach.OWN
    plain = (each for each in alike if each.term.cost <= 1 or not is_closed or quantity.numeral.digits < 3)
    return next((each for each in plain if gives(each.term, claimed(quantity, each.reading))), None)
