"""For a figure that nothing gives: what should have given it, and the witnesses to that reading."""

from rfaudit._claims.quantity import RESULTS, Quantity, Role
from rfaudit._claims.units import PLAIN
from rfaudit._evidence import Witness
from rfaudit._physics.interval import (
    TOLERABLE_TYPO_CHANCE,
    is_exactly,
)
from rfaudit._recompute.candidates import Candidate, Search
from rfaudit._recompute.mismatch.closed import is_closed
from rfaudit._recompute.mismatch.expected import by_labels, by_slip
from rfaudit._recompute.mismatch.nearness import (
    has_point_shifted,
    is_far_off,
    is_slight,
    log_distance,
    mistyped_from,
)
from rfaudit._recompute.mismatch.quotations import by_quotation
from rfaudit._recompute.mismatch.slips import cause_of
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Cause, Derivation, Outcome, Result
from rfaudit._recompute.term import Reach, as_number
from rfaudit._recompute.worksheet import claimed

_EITHER_OR = ({"eirp", "erp"}, {"exclusion", "result", "threshold"})
"""A column that is headed with both holds one in some rows and the other in the rest."""


def mismatch_of(found: Search, usual: Candidate | None) -> Outcome | None:
    """`usual` is the derivation that the other rows of its column obey. None if nothing should give it."""
    quantity = found.quantity
    if quantity.quotes_rule or (found.broken is None and _is_no_claim(found)):
        return None
    if quantity.is_operand and found.broken is None:
        return _misused_operand(found)
    witnesses: set[Witness] = set()
    expected = _expected(found, usual, witnesses)
    if expected is None or not expected.term.corrected.is_defined:
        return None
    if "mere_bound" in quantity.tags and expected.term.value.exceeds(claimed(quantity, expected.reading)):
        return None  # "It is less than 0.1 mW/cm²" need not name the limit.
    if is_closed(found, expected):
        witnesses.add(Witness.CLOSED_RECORD)
    if _is_below_declared(found, expected):
        witnesses.add(Witness.SAME_FACT)
    if is_slight(quantity, expected):
        return Outcome(quantity, expected.reading, Result.SLIGHTLY_OFF, expected.derivation, witnesses)
    cause = cause_of(found, expected)
    if cause is not None and found.broken is None and _is_our_choice(found, expected, cause):
        return None
    if _is_one_slip(found, expected, cause):
        witnesses.add(Witness.ONE_SLIP)
    if _is_doubtful(found, expected, cause, witnesses):
        witnesses.clear()
    return Outcome(quantity, expected.reading, Result.MISMATCH, expected.derivation, witnesses, cause)


def _is_no_claim(found: Search) -> bool:
    """A bound, or a limit that is no exposure limit, or the rule's own figure in a sentence."""
    quantity = found.quantity
    if quantity.bound and not quantity.reading.is_limit:
        return True
    return not quantity.is_operand and (_limits_transmitter(found) or _may_be_the_limit(found))


def _expected(found: Search, usual: Candidate | None, witnesses: set[Witness]) -> Candidate | None:
    """What should have given it. The witnesses that say so are added."""
    if usual and any(both <= found.quantity.tags for both in _EITHER_OR):
        either = (each for each in found.tried if each.derivation.is_as_labelled and not each.term.cost)
        usual = min((usual, *either), key=lambda each: log_distance(found.quantity, each))
    if found.broken or usual:
        witnesses.add(Witness.OWN_WORKING if found.broken else Witness.SIBLINGS)
        return found.broken or usual
    if found.loose is not None and found.loose.term.cost <= 1 and not _is_summary(found, found.loose):
        return None
    quoted = None if found.scope.own(Role.POWER) else by_quotation(found, witnesses)
    return quoted or by_labels(found) or by_slip(found) or by_quotation(found, witnesses)


def _is_one_slip(found: Search, expected: Candidate, cause: Cause | None) -> bool:
    if cause is not None:
        is_plain = expected.term.reach <= Reach.JOINED and not _is_own_alternative(found, cause.source)
        if is_plain or has_point_shifted(found.quantity, expected):
            return True
    return mistyped_from([expected], found.quantity, TOLERABLE_TYPO_CHANCE) is not None


def _is_doubtful(found: Search, expected: Candidate, cause: Cause | None, witnesses: set[Witness]) -> bool:
    quantity = found.quantity
    is_named = any(
        (quantity.label, quantity.printed_unit, quantity.column, quantity.equations, quantity.compared)
    )
    if not is_named and expected.reading.guessed:
        return True  # A stray number, whose very unit is our guess.
    if witnesses == {Witness.SIBLINGS}:
        # The other rows may agree only on the formula, and not on which power is this row's.
        return expected.term.reach > Reach.JOINED and _has_fetched(expected, Role.POWER)
    is_weak = witnesses <= {Witness.CLOSED_RECORD, Witness.SAME_FACT}
    is_unexplained = cause is None or _is_own_alternative(found, cause.source)
    return is_unexplained and is_weak and is_far_off(quantity, expected)


def _is_below_declared(found: Search, expected: Candidate) -> bool:
    """A tune-up maximum under the one that another table gives as a target and a tolerance."""
    is_declared = expected.derivation.rule == "wrong-tune-up" and expected.derivation.is_as_labelled
    return (
        is_declared
        and expected.term.reach is Reach.JOINED
        and expected.term.value.exceeds(claimed(found.quantity, expected.reading))
    )


def _is_our_choice(found: Search, expected: Candidate, cause: Cause) -> bool:
    """The figure follows from another printed input than the one that we fetched from elsewhere."""
    role = cause.source.reading.role if cause.source else None
    figure = found.quantity
    is_note = not found.scope.in_table and any(
        each.reading.role is role and each.order > figure.order for each in expected.term.figures()
    )
    return role in (Role.DISTANCE, Role.GAIN) and (is_note or _has_fetched(expected, role))


def _has_fetched(expected: Candidate, role: Role | None) -> bool:
    return any(leaf.role is role and leaf.reach > Reach.OWN for leaf in expected.term.leaves())


def _misused_operand(found: Search) -> Outcome | None:
    """A term of an equation may be anything, so it is wrong only as a known slip."""
    quantity = found.quantity
    for reading, slip in found.tried if quantity.value not in (1, 2, 4, 10) else ():
        if slip.slip and slip.method == RESTATED and slip.term.figures()[0].value == quantity.value:
            right = Derivation(as_number(next(slip.term.leaves()), PLAIN), CONVERSION, slip.rule)
            return Outcome(quantity, reading, Result.MISMATCH, right, {Witness.ONE_SLIP}, Cause(slip.slip))
    return None


def _limits_transmitter(found: Search) -> bool:
    """Beside a limit on the power density, a limit on the radiated power is the radio rules' own."""
    quantity = found.quantity
    is_radiated = quantity.is_read_as(Role.POWER, is_limit=True) and bool(quantity.tags & {"eirp", "erp"})
    return is_radiated and "threshold" not in quantity.tags and bool(found.scope.own(Role.DENSITY, True))


def _is_summary(found: Search, loose: Candidate) -> bool:
    """A result with no power beside it quotes another, whatever mix of far-off inputs may give it."""
    is_result = found.quantity.reading.role in RESULTS and not found.quantity.reading.is_limit
    return is_result and loose.derivation.method != RESTATED and not found.scope.own(Role.POWER)


def _may_be_the_limit(found: Search) -> bool:
    """A round figure in a sentence that is the rule's own is no result."""
    quantity = found.quantity
    if (
        not found.scope.in_table
        and quantity.is_read_as(Role.SAR, is_limit=True)
        and quantity.compared is None
    ):
        return True  # The procedures have many thresholds besides the limit.
    if found.scope.in_table or quantity.reading.is_limit or quantity.numeral.digits > 2:
        return False
    if quantity.reading.guessed and quantity.value in (3, 7.5):
        return True
    ruled = (
        each for each in found.tried if each.derivation.basis and each.reading.unit == quantity.reading.unit
    )
    return any(is_exactly(quantity.numeral, each.reading.unit, each.term.value) for each in ruled)


def _is_own_alternative(found: Search, source: Quantity | None) -> bool:
    """A figure worked from another input of its own passage shows our mistake, and not the lab's."""
    return source is not None and not found.scope.in_table and source in found.scope.record.quantities
