"""Whether a derivation that gives a figure does so by more than chance."""

from itertools import islice

from rfaudit._claims.quantity import EXPOSURES, RESULTS, Role
from rfaudit._physics.interval import Interval, chance_of_meeting, exact, is_exactly, looks_mistyped
from rfaudit._recompute.candidates import Candidate, Search, is_labelled, is_setting
from rfaudit._recompute.derivations import workings
from rfaudit._recompute.derivations.sums import SOME
from rfaudit._recompute.outcome import CONVERSION, EQUATION, RESTATED
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import claimed

_TOLERABLE_CHANCE = 0.2


def is_convincing(found: Search, candidate: Candidate, printed: Interval) -> bool:
    """Among many derivations, one may give a coarse figure by chance."""
    quantity, (reading, derivation) = found.quantity, candidate
    term, numeral = derivation.term, quantity.numeral
    if derivation.method == EQUATION:
        return not _is_equation_confirmed(found, candidate)
    is_exact = is_exactly(numeral, reading.unit, term.value)
    if quantity.is_operand:
        is_fine = numeral.digits > 2 or (numeral.step < 1 and (numeral.digits > 1 or numeral.step < 0.1))
        return is_exact or is_fine or (reading.role is not Role.NUMBER and not reading.unit.decibels)
    labelled = is_labelled(reading, quantity.reading)
    if labelled and derivation.is_required and term.cost == 0 and term.reach <= Reach.JOINED:
        return True
    if _is_far_fetched(found, candidate, printed) or not (
        labelled or _may_overrule_label(found, candidate, is_exact)
    ):
        return False
    if derivation.method == RESTATED and [each.value for each in term.figures()] == [quantity.value]:
        return labelled or numeral.digits > 2 or numeral.step < 0.1
    is_own = derivation.method == RESTATED and term.reach is Reach.OWN and reading.role in RESULTS
    if is_own and labelled and "maximum" in quantity.tags and numeral.digits > 1:
        return True  # "The worst case is …", rounded from a result of its own passage.
    if reading.is_limit and derivation.basis is not None:
        is_sharp = numeral.digits > 2 or (
            is_exact and (reading.role is not Role.POWER or not found.as_labelled())
        )
        return term.cost + (term.reach is Reach.ASSUMED) < (3 if is_sharp else 2)
    if (verdict := _convinces_as_power_or_gain(found, candidate, is_exact)) is not None:
        return verdict
    if is_setting(quantity, reading):
        return is_exact and term.cost + (term.reach > Reach.JOINED) <= 1
    return _chance(found, candidate, printed) < _TOLERABLE_CHANCE


def _is_far_fetched(found: Search, candidate: Candidate, printed: Interval) -> bool:
    """It gives the figure, but a likelier story is at hand."""
    quantity, (reading, derivation) = found.quantity, candidate
    if (
        reading.role is Role.EXCLUSION
        and reading.guessed
        and not reading.is_limit
        and quantity.value in (3, 7.5)
    ):
        return True  # The threshold itself.
    is_mistyped = derivation.term.cost + _borrows_gain(found, candidate) > 1 and any(
        looks_mistyped(quantity.numeral, each.reading.unit, each.term.value) for each in found.as_labelled()
    )
    return (
        is_mistyped
        or _leaves_its_own_working(found, candidate)
        or _borrows_power(found, candidate)
        or _passes_over_quotation(found, candidate)
        or (derivation.method == SOME and _is_idle_subset(found, candidate, printed))
    )


def _leaves_its_own_working(found: Search, candidate: Candidate) -> bool:
    """Its equation or its row has all the inputs, and this takes a further one."""
    term = candidate.term
    if (
        candidate.reading.role not in EXPOSURES
        or candidate.reading.is_limit
        or found.quantity.numeral.digits > 3
    ):
        return False
    if found.broken is not None and found.broken.derivation.method == EQUATION:
        return term.cost > 0
    is_remote = term.cost > 1 and term.reach > Reach.JOINED
    return is_remote and any(each.term.reach is Reach.OWN for each in found.as_labelled())


def _borrows_power(found: Search, candidate: Candidate) -> bool:
    """A row is worked from its own power, and the highest result is one that the report has."""
    term = candidate.term
    if not any(leaf.role is Role.POWER and leaf.reach for leaf in term.leaves()):
        return False
    if {"ratio", "sum"} <= found.quantity.tags and candidate.reading.role in EXPOSURES:
        return candidate.derivation.rule != "wrong-sum"
    if term.cost <= 1:
        return False
    is_highest = candidate.reading.role in EXPOSURES and "maximum" in found.quantity.tags
    has_own = found.scope.in_table and bool(found.scope.before(Role.POWER))
    return has_own or (is_highest and candidate.derivation.method != RESTATED)


def _borrows_gain(found: Search, candidate: Candidate) -> bool:
    is_fetched = any(
        leaf.role is Role.GAIN and leaf.reach is Reach.CHOSEN for leaf in candidate.term.leaves()
    )
    return is_fetched and any(not each.cost for each in found.scope.before(Role.GAIN))


def _passes_over_quotation(found: Search, candidate: Candidate) -> bool:
    """It takes a less likely power from afar, where the report has already worked this radio's result."""
    if not candidate.term.cost or candidate.reading.role not in EXPOSURES:
        return False
    is_fetched = any(leaf.role is Role.POWER and leaf.reach and leaf.cost for leaf in candidate.term.leaves())
    return (
        is_fetched
        and not found.scope.in_table
        and not found.scope.own(Role.POWER)
        and any(
            each.derivation.method == RESTATED and each.reading == candidate.reading and not each.term.cost
            for each in found.tried
        )
    )


def _is_idle_subset(found: Search, candidate: Candidate, printed: Interval) -> bool:
    """Some terms of a table add up to it, but its own equation, one term alone or a printed sum is meant."""
    is_summary = "maximum" in found.quantity.tags and (
        not found.scope.in_table or candidate.term.reach > Reach.OWN
    )
    is_one_term = any(each.value.meets(printed) for each in candidate.term.inputs)
    return found.broken is not None or is_one_term or (is_summary and any(map(_quotes_sum, found.tried)))


def _quotes_sum(candidate: Candidate) -> bool:
    return candidate.derivation.method == RESTATED and "sum" in candidate.term.tags


def _convinces_as_power_or_gain(found: Search, candidate: Candidate, is_exact: bool) -> bool | None:
    """Measured powers lie close together, so some other row's will nearly always fit. None leaves it open."""
    quantity, (reading, derivation) = found.quantity, candidate
    term, method, is_round = derivation.term, derivation.method, is_setting(quantity, reading)
    is_own_erp = method == "dipole radiated" and next(term.leaves()).reach is Reach.OWN
    is_array_gain = reading.role is Role.GAIN and derivation.is_recalled and term.cost <= 1 and not is_round
    if (is_own_erp or is_array_gain) and is_exact and quantity.numeral.step < 0.1 and found.scope.in_table:
        return True
    if reading.role not in (Role.POWER, Role.GAIN) or not reading.unit.decibels:
        return None
    if term.reach > Reach.OWN and term.cost and (method == RESTATED or not derivation.is_required):
        is_plain_eirp = method == "radiated" and term.cost == 1 and term.reach is Reach.JOINED
        is_tune_up = method == "toleranced" and term.cost == 1 and "target" in next(term.leaves()).tags
        return is_exact and (
            is_plain_eirp or is_tune_up or (method in (RESTATED, CONVERSION) and not is_round)
        )
    return False if reading.role is Role.POWER and term.cost > 1 and not derivation.is_required else None


def _is_equation_confirmed(found: Search, repaired: Candidate) -> bool:
    """An equation that agrees, as printed, with its record's own inputs has lost no symbol or unit."""
    printed = found.tried[0]
    if repaired is printed or not printed.derivation.is_required or printed.reading.guessed:
        return False
    plain = (each for each in islice(workings(found.scope, printed.reading), 4) if each.is_as_labelled)
    return any(each.term.value.meets(printed.term.value) for each in plain)


def _may_overrule_label(found: Search, candidate: Candidate, is_exact: bool) -> bool:
    """A label is overruled only by a plain derivation."""
    quantity, term, reading = found.quantity, candidate.term, candidate.reading
    digits = quantity.numeral.digits
    if term.reach is Reach.ASSUMED or term.cost > 1 or any(each.twin is quantity for each in term.figures()):
        return False
    is_called_limit = quantity.reading.is_limit and not quantity.reading.guessed and not reading.is_limit
    is_idle = bool(term.cost) or (reading.role is Role.POWER and "exclusion" in quantity.tags)
    if is_called_limit and is_idle and found.scope.before(reading.role):
        return False  # The result is already there.
    quoted = (
        each
        for each in found.tried
        if each.reading == quantity.reading and each.derivation.method == RESTATED
    )
    shifted = (each.term.value.times(exact(0.1)) for each in (*found.as_labelled()[:1], *quoted))
    if (
        reading.role is Role.RATIO
        and not quantity.reading.guessed
        and any(each.meets(claimed(quantity, quantity.reading)) for each in shifted)
    ):
        return False  # Over a limit of 10 W/m², a ratio is the figure in mW/cm².
    if candidate.derivation.method == RESTATED and reading.is_limit and not is_exact:
        return False
    is_fetched = candidate.derivation.method != RESTATED and any(
        each.role is Role.POWER and each.reach for each in term.leaves()
    )
    if (
        is_fetched
        and reading.role is not Role.RATIO
        and not found.scope.own(Role.POWER)
        and (digits < 3 or term.reach > Reach.JOINED)
    ):
        return False
    if reading.role is Role.GAIN and reading.guessed:
        return (
            digits > 2
            and term.cost == 0
            and term.reach <= Reach.JOINED
            and not is_setting(quantity, quantity.reading)
        )
    if reading.role is Role.SAFE_DISTANCE and digits < 3:
        has_limit = any(each.cost < 2 for each in found.scope.own(Role.DENSITY, is_limit=True))
        return has_limit or (found.scope.in_table and quantity.numeral.step < 1)
    if reading.is_limit and not quantity.reading.is_limit:
        return not found.scope.own(reading.role, is_limit=True) or digits > 2 or is_exact
    return digits >= 2 or quantity.numeral.step < 0.1


def _chance(found: Search, candidate: Candidate, printed: Interval) -> float:
    unit = candidate.reading.unit
    rivals = {
        f"{number:.3g}": unit.to_base(number)
        for each in found.tried
        if not each.derivation.slip and each.term.cost <= candidate.term.cost
        for number in [each.reading.unit.from_base(each.term.value.best)]
    }
    if len(rivals) <= 2 and candidate.term.cost <= 1 and candidate.term.reach <= Reach.JOINED:
        return 0
    return chance_of_meeting(printed, candidate.term.value, rivals.values())
