"""Try the derivations of one figure, the likeliest first, until one gives it by more than chance."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple

from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role
from rfaudit._physics.interval import Interval, chance_of_meeting, exact, is_exactly, looks_mistyped
from rfaudit._recompute.derivations import own_working, quotations, workings
from rfaudit._recompute.derivations.sums import SOME
from rfaudit._recompute.outcome import CONVERSION, EQUATION, RESTATED, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import claimed

_ANY_COST = 99
_MOST_PLAIN = 25
_MOST_TRIED = 500
_MOST_TRIED_AGAINST_LABEL = 40
_TOLERABLE_CHANCE = 0.2


class Candidate(NamedTuple):
    reading: Reading
    derivation: Derivation

    @property
    def term(self) -> Term:
        return self.derivation.term


@dataclass(eq=False, slots=True)
class Search:
    scope: Scope
    tried: list[Candidate] = field(default_factory=list)
    match: Candidate | None = None
    loose: Candidate | None = None
    """It gives the figure, but too loosely to verify it."""
    broken: Candidate | None = None
    """What the figure is printed as equal to, and is not."""
    waiting: dict[object, list[Derivation]] = field(default_factory=dict)

    @property
    def quantity(self) -> Quantity:
        return self.scope.quantity

    def as_labelled(self) -> list[Candidate]:
        """What the labels say should give the figure."""
        first = self.quantity.reading
        return [
            each
            for each in self.tried
            if each.derivation.is_as_labelled
            and is_labelled(each.reading, first)
            and each.term.corrected.is_defined
        ]


def gives(term: Term, printed: Interval) -> bool:
    return term.value.meets(printed) or (bool(term.mismatches) and term.corrected.meets(printed))


def is_labelled(reading: Reading, first: Reading) -> bool:
    has_role = first.guessed or (reading.role is first.role and not reading.guessed)
    return first.role is not Role.NUMBER and reading.is_limit == first.is_limit and has_role


def search(scope: Scope) -> Search:
    """Each source is tried for its plain derivations in every reading, before any that needs a choice."""
    found = Search(scope)
    readings = [each for each in scope.quantity.readings if _is_plausible(scope, each)]
    if _try(found, [(reading, own_working(scope, reading)) for reading in readings], _ANY_COST):
        return found
    found.broken = next((each for each in found.tried if each.derivation.is_required), None)
    first = scope.quantity.reading
    if (repeated := _reading_of_same_print(scope)) in readings:
        readings.sort(key=lambda each: each != repeated)
    is_printed = not first.guessed and first.role in RESULTS
    labelled = [each for each in readings if not is_printed or is_labelled(each, first)]
    # A printed unit is overruled only once nothing gives the figure in that unit.
    if not _try_readings(found, labelled):
        _try_readings(found, [each for each in readings if each not in labelled])
    return found


def _reading_of_same_print(scope: Scope) -> Reading | None:
    """A bare term of a sum is likeliest the last ratio that is printed just like it."""
    quantity, sheet = scope.quantity, scope.sheet
    if quantity.reading.role is not Role.NUMBER or not any("sum" in each.tags for each in scope.later):
        return None
    alike = (each for each in sheet.near(Role.RATIO, quantity.order)[:60] if each.stated == quantity.stated)
    worked = (sheet.outcomes.get(each) for each in alike if each.order < quantity.order)
    return next(
        (each.reading for each in worked if each and each.derivation and each.reading.role is Role.RATIO),
        None,
    )


def _try_readings(found: Search, readings: list[Reading]) -> bool:
    scope = found.scope
    worked = [(reading, workings(scope, reading)) for reading in readings]
    quoted = [(reading, quotations(scope, reading)) for reading in readings]
    sources = [quoted, worked] if _likely_quotes(scope) and found.broken is None else [worked, quoted]
    return any(
        (source is worked or not _has_own_inputs(found)) and _try(found, source, most_cost)
        for most_cost in (0, _ANY_COST)
        for source in sources
    )


def _is_plausible(scope: Scope, reading: Reading) -> bool:
    """A reading that nothing printed gives needs a sign in the report, and a limit needs something to limit."""
    quantity, first = scope.quantity, scope.quantity.reading
    if (reading is first and not reading.guessed) or quantity.is_operand:
        return True
    if scope.sheet.measures_sar and (first.guessed or first.role in (Role.SAR, Role.NUMBER)):
        is_repeat = reading.role is Role.RATIO and "ratio" in quantity.tags
        is_excluded = (
            reading.role is Role.EXCLUSION
            and bool(scope.before(Role.DISTANCE))
            and all(each.reading.guessed for each in scope.record.quantities if each.may_be(Role.SAR))
        )
        return reading.is_limit == first.is_limit and (
            is_repeat or reading.role is Role.SAR or "exclusion" in quantity.tags or is_excluded
        )
    if reading.role in (*EXPOSURES, Role.SPLSR, Role.POWER) and (
        reading.guessed or reading.role is not first.role
    ):
        if reading.role is Role.POWER and not reading.is_limit and "result" in quantity.tags:
            return any(
                each.reading and not each.reading.guessed for each in scope.given(Role.POWER, is_limit=True)
            )
        is_near = reading.role is Role.EXCLUSION and any(
            each.value.best <= 50 for each in scope.own(Role.DISTANCE)
        )
        if not (scope.sheet.has_sign_of(reading) or is_near):
            return False
        if "ratio" in quantity.tags and "sum" not in quantity.tags and reading.role is not Role.EXCLUSION:
            return False
    if reading.is_limit and not first.is_limit and first.role is Role.POWER and scope.in_table:
        return "measured" not in quantity.tags and bool(
            scope.before(Role.POWER) or "allowed" in quantity.tags or not first.unit.decibels
        )
    if not reading.is_limit or (reading.role is first.role and not first.guessed):
        return True
    if first.is_limit and first.guessed and not scope.in_table and quantity.compared is None:
        # A conclusion applies the kind of limit that the tables above it declare.
        is_applied = "applied" in quantity.tags and "by_mass" not in quantity.tags
        above = scope.sheet.quantities[max(0, quantity.order - 60) : quantity.order] if is_applied else ()
        declared = {scope.sheet.reading(each).role for each in above if each.column and each.reading.is_limit}
        return not declared or reading.role in {Role.RATIO, *declared}
    judged = [quantity.compared] if quantity.compared in scope.sheet.outcomes else scope.earlier[:12]
    if first.is_limit and first.guessed:
        judged = [*judged, *scope.later[:4]] if quantity.compared is None else judged
    return any(each is not None and _may_be_limited(scope, each, reading) for each in judged) or (
        first.is_limit
        and first.guessed
        and (not judged or scope.record.is_total or "by_mass" in quantity.tags)
    )


def _may_be_limited(scope: Scope, result: Quantity, limit: Reading) -> bool:
    outcome = scope.sheet.outcomes.get(result)
    if outcome is not None and (outcome.derivation is not None or not outcome.reading.guessed):
        readings: Iterable[Reading] = [outcome.reading]
        is_share = limit.role is Role.RATIO and "sum" in result.tags and outcome.reading.role is Role.DENSITY
    else:
        readings, is_share = result.readings, False
    return is_share or any(each.role is limit.role and not each.is_limit for each in readings)


def _likely_quotes(scope: Scope) -> bool:
    quantity = scope.quantity
    if quantity.is_operand:
        return True
    if (
        not (scope.in_table or quantity.equations)
        and quantity.reading.role in RESULTS
        and "sum" in quantity.tags
    ):
        return not quantity.reading.is_limit
    if quantity.reading.is_limit or quantity.equations or quantity.reading.role is Role.RATIO:
        return False
    has_inputs = scope.before(Role.POWER) or scope.before(Role.EMISSION)
    return (
        not has_inputs
        and "sum" not in quantity.tags
        and quantity.reading.role in (*RESULTS, Role.POWER, Role.NUMBER)
    )


def _has_own_inputs(found: Search) -> bool:
    """A result that its own row does not give is not excused by standing in another row too."""
    if found.broken is not None:
        return found.broken.derivation.method != CONVERSION
    is_listed = found.scope.in_table or "given" in found.quantity.tags
    reach = Reach.JOINED if found.quantity.reading.is_limit and found.scope.own(Role.FREQUENCY) else Reach.OWN
    return is_listed and any(each.term.reach <= reach for each in found.as_labelled())


def _try(found: Search, sources: Iterable[tuple[Reading, Iterator[Derivation]]], most_cost: int) -> bool:
    """Go on with each reading's derivations. One that costs too much waits for the next round."""
    quantity = found.quantity
    for reading, derivations in sources:
        printed = claimed(quantity, reading)
        waiting = found.waiting.pop(derivations, []) if most_cost else []
        fresh = islice(
            derivations, _budget(found, reading) if most_cost else min(_budget(found, reading), _MOST_PLAIN)
        )
        for index, derivation in enumerate(chain(waiting, fresh)):
            candidate = Candidate(reading, derivation)
            if index >= len(waiting):
                found.tried.append(candidate)
            if derivation.slip or not gives(derivation.term, printed):
                continue
            if derivation.term.cost > most_cost:
                found.waiting.setdefault(derivations, []).append(derivation)
            elif _is_convincing(found, candidate, printed):
                found.match = candidate
                return True
            elif (
                found.loose is None
                and is_labelled(reading, quantity.reading)
                and not is_setting(quantity, reading)
            ):
                found.loose = candidate
    return False


def is_setting(quantity: Quantity, reading: Reading) -> bool:
    """A round figure in decibels was chosen, unless a derivation gives exactly that."""
    return bool(reading.unit.decibels) and (quantity.value * 2).is_integer() and not reading.is_limit


def _budget(found: Search, reading: Reading) -> int:
    quantity = found.quantity
    if quantity.quotes_rule:
        return 12 if reading.is_limit or quantity.twin else 0
    if reading is quantity.reading or is_labelled(reading, quantity.reading):
        return _MOST_TRIED
    return 0 if "applied" in quantity.tags and not reading.is_limit else _MOST_TRIED_AGAINST_LABEL


def _is_convincing(found: Search, candidate: Candidate, printed: Interval) -> bool:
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
    is_borrowed = term.cost > 1 and any(leaf.role is Role.POWER and leaf.reach for leaf in term.leaves())
    if is_borrowed and found.scope.in_table and found.scope.before(Role.POWER):
        return False
    if term.cost and reading.role in EXPOSURES and _passes_over_quotation(found, candidate):
        return False
    if (
        is_borrowed
        and reading.role in EXPOSURES
        and "maximum" in quantity.tags
        and derivation.method != RESTATED
    ):
        return False  # The highest result is one that the report has.
    if (
        reading.role is Role.EXCLUSION
        and not reading.is_limit
        and quantity.value in (3, 7.5)
        and reading.guessed
    ):
        return False  # The threshold itself.
    if derivation.method == SOME and (found.broken or any(each.value.meets(printed) for each in term.inputs)):
        return False
    if (
        derivation.method == SOME
        and "maximum" in quantity.tags
        and not found.scope.in_table
        and any(map(_quotes_sum, found.tried))
    ):
        return False
    if term.cost > 1 and any(
        looks_mistyped(numeral, each.reading.unit, each.term.value) for each in found.as_labelled()
    ):
        return False
    if not labelled and not _may_overrule_label(found, candidate, is_exact):
        return False
    if derivation.method == RESTATED and [each.value for each in term.figures()] == [quantity.value]:
        return labelled or numeral.digits > 2 or numeral.step < 0.1
    if reading.is_limit and derivation.basis is not None:
        return term.cost + (term.reach is Reach.ASSUMED) < (
            3
            if (is_exact and (reading.role is not Role.POWER or not found.as_labelled()))
            or numeral.digits > 2
            else 2
        )
    is_own_erp = derivation.method == "dipole radiated" and next(term.leaves()).reach is Reach.OWN
    is_array_gain = (
        reading.role is Role.GAIN
        and derivation.is_recalled
        and term.cost <= 1
        and not is_setting(quantity, reading)
    )
    if (is_own_erp or is_array_gain) and is_exact and numeral.step < 0.1 and found.scope.in_table:
        return True
    if (
        reading.role in (Role.POWER, Role.GAIN)
        and reading.unit.decibels
        and term.reach > Reach.OWN
        and term.cost
    ):
        # Rows of measured powers lie close together, so some other row's will nearly always fit.
        if derivation.method == RESTATED or not derivation.is_required:
            return (
                is_exact and derivation.method in (RESTATED, CONVERSION) and not is_setting(quantity, reading)
            ) or (
                is_exact and derivation.method == "radiated" and term.cost == 1 and term.reach is Reach.JOINED
            )
    if reading.role is Role.POWER and reading.unit.decibels and term.cost > 1 and not derivation.is_required:
        return False
    if is_setting(quantity, reading):
        return is_exact and term.cost + (term.reach > Reach.JOINED) <= 1
    return _chance(found, candidate, printed) < _TOLERABLE_CHANCE


def _passes_over_quotation(found: Search, candidate: Candidate) -> bool:
    """It takes a less likely power from afar, where the report has already worked this radio's result."""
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


def _quotes_sum(candidate: Candidate) -> bool:
    return candidate.derivation.method == RESTATED and "sum" in candidate.term.tags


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
    if term.reach is Reach.ASSUMED or term.cost > 1:
        return False
    is_called_limit = quantity.reading.is_limit and not quantity.reading.guessed and not reading.is_limit
    if is_called_limit and term.cost and found.scope.before(reading.role):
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
        return bool(
            found.scope.own(Role.DENSITY, is_limit=True)
            or (found.scope.in_table and quantity.numeral.step < 1)
        )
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
