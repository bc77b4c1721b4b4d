"""Try the derivations of one figure, the likeliest first, until one gives it by more than chance."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from rfaudit._claims.quantity import RESULTS, Reading, Role
from rfaudit._recompute.candidates import Candidate, Search, gives, is_labelled, is_setting
from rfaudit._recompute.chance import is_convincing
from rfaudit._recompute.derivations import own_working, quotations, workings
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.plausible import is_plausible
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import claimed

_ANY_COST = 99
_MOST_PLAIN = 25
_MOST_TRIED = 500
_MOST_TRIED_AGAINST_LABEL = 40


def search(scope: Scope) -> Search:
    """Each source is tried for its plain derivations in every reading, before any that needs a choice."""
    found = Search(scope)
    readings = [each for each in scope.quantity.readings if is_plausible(scope, each)]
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
            elif is_convincing(found, candidate, printed):
                found.match = candidate
                return True
            elif (
                found.loose is None
                and is_labelled(reading, quantity.reading)
                and not is_setting(quantity, reading)
            ):
                found.loose = candidate
    return False


def _budget(found: Search, reading: Reading) -> int:
    quantity = found.quantity
    if quantity.quotes_rule:
        return 12 if reading.is_limit or quantity.twin else 0
    if reading is quantity.reading or is_labelled(reading, quantity.reading):
        return _MOST_TRIED
    return 0 if "applied" in quantity.tags and not reading.is_limit else _MOST_TRIED_AGAINST_LABEL
