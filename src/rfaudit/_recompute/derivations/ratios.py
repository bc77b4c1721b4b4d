"""A result set against its limit: a ratio, a percentage or a margin."""

from collections.abc import Iterator
from itertools import islice, product

from rfaudit._claims.keys import conflict
from rfaudit._claims.quantity import EXPOSURES, Reading, Role
from rfaudit._physics.interval import ONE, Interval
from rfaudit._recompute.derivations.exposure import by_relations
from rfaudit._recompute.derivations.limits import limits_in_force
from rfaudit._recompute.derivations.power_sources import powers_for_result
from rfaudit._recompute.outcome import Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, derive, greatest, quotient, squared

_FIELDS = (Role.E_FIELD, Role.H_FIELD)
_TAG_OF = {Role.DENSITY: "density", Role.E_FIELD: "electric", Role.H_FIELD: "magnetic"}


def results_and_limits(scope: Scope) -> Iterator[tuple[Role, Term, Term]]:
    """Its record's own results first."""
    has_result = False
    for role in EXPOSURES:
        results = [
            term
            for term in scope.before(role) or scope.own(role)
            if term.cost < 2 and not conflict(scope.quantity.keys, term.figures()[0].keys)
        ]
        has_result |= bool(results)
        for result, limit in product(results[:4], limits_in_force(scope, role) if results else ()):
            yield role, result, limit
    thresholds = [term for term in scope.own(Role.POWER, is_limit=True) if "reference_erp" not in term.tags]
    own = scope.before(Role.POWER)
    if not has_result and not thresholds and (own or not scope.in_table):
        thresholds = scope.elsewhere(Role.POWER, is_limit=True)[:4]
    for limit in thresholds[:4]:
        powers = own or scope.given(Role.POWER)
        powers = [each for each in powers if not each.figures()[0].tolerance] or powers
        if len(powers) > 1:
            yield Role.POWER, greatest(_conducted_and_erp(powers)), limit
        for rank, power in enumerate(powers[:6]):
            yield Role.POWER, power.at_cost(rank > 0), limit
        for kind in ("conducted", "radiated"):
            yield from (
                (Role.POWER, term.at_cost(1), limit)
                for term, slip in islice(powers_for_result(scope, kind), 8)
                if not slip
            )
    if has_result or thresholds:
        return
    for role in (Role.DENSITY, *_FIELDS, Role.EXCLUSION, Role.SAR):
        results = [term for term in scope.elsewhere(role) if term.cost < 2][:6]
        if own and role is Role.DENSITY:
            results[:0] = [
                each.term
                for each in islice(by_relations(scope, Reading(role, scope.quantity.reading.unit)), 6)
                if not each.slip
            ]
        for result in results:
            beside = (
                limits_in_force(Scope(scope.sheet, result.quantity), role)
                if result.quantity
                else limits_in_force(scope, role)
            )
            for limit in scope.own(role, is_limit=True) or beside:
                yield (
                    role,
                    result.at_cost(
                        role in _TAG_OF and bool(scope.tags & {*_TAG_OF.values()} - {_TAG_OF[role]})
                    ),
                    limit,
                )


def _conducted_and_erp(powers: list[Term]) -> list[Term]:
    """Those of which an exemption takes the greater: averaged over time, if the last of them is."""
    alike = [each for each in powers if "averaged" in each.steps or "averaged" not in powers[0].steps]
    return [each for each in alike if "radiated" not in each.steps or "dipole" in each.steps][:4] or powers


def share_of(role: Role, result: Term, limit: Term) -> Term:
    """Fields add as squares."""
    return squared(quotient(result, limit)) if role in _FIELDS else quotient(result, limit)


def _fits(result: Term, limit: Term) -> bool:
    first, second = result.quantity, limit.quantity
    if first is None or second is None or result.reading is None or limit.reading is None:
        return True
    return not conflict(first.keys, second.keys)


def ratios(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    is_sum = "sum" in scope.tags or scope.record.is_total
    is_required = not (is_sum or scope.sheet.measures_sar) and ("ratio" in scope.tags or not reading.guessed)
    found = []
    for role, result, limit in results_and_limits(scope):
        if limit.quantity is not None and limit.quantity in result.figures():
            continue  # A figure that may be read either way is not both.
        cost = not _fits(result, limit)
        found.append(
            Derivation(share_of(role, result, limit).at_cost(cost), "ratio", "wrong-ratio", is_required)
        )
        if role in _FIELDS:
            found.append(
                Derivation(quotient(result, limit).at_cost(cost), "field ratio", "wrong-ratio", is_required)
            )
    yield from sorted(found, key=lambda each: (each.term.cost, each.term.reach))
    for share in scope.before(Role.RATIO)[:2]:
        yield Derivation(squared(share), "squared", "wrong-ratio")
    if len(alike := scope.before(Role.SAR)) > 1:
        for other in alike[1:]:
            yield Derivation(quotient(alike[0], other), "quotient", "wrong-ratio")


def margins(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    pairs = [(role, result, limit) for role, result, limit in results_and_limits(scope)]
    pairs += [
        (Role.DISTANCE, safe, given)
        for safe in scope.own(Role.SAFE_DISTANCE)
        for given in scope.distances()[:2]
    ]
    unit = reading.unit
    for role, result, limit in sorted(pairs, key=lambda pair: pair[1].cost + pair[2].cost):
        is_own = result.reach is Reach.OWN and not reading.guessed
        if unit.decibels or not unit.name:
            share = share_of(role, result, limit)
            yield Derivation(
                derive("10·log(1 / ({0}))" if unit.decibels else "1 / ({0})", ONE.over, share),
                "margin",
                "wrong-ratio",
                is_own and bool(unit.decibels),
            )
            yield Derivation(derive("10·log({0})", ONE.times, share), "negative margin", "wrong-ratio")
        if unit.name in ("%", ""):
            yield Derivation(
                derive("1 − {0}", ONE.minus, quotient(result, limit)),
                "margin",
                "wrong-ratio",
                is_own and unit.name == "%",
            )
        if not unit.decibels and unit.name != "%":
            shown = result.reading.unit if result.reading and not unit.name else None
            for term in (
                derive("{0} − {1}", Interval.minus, limit, result),
                derive("{0} − {1}", Interval.minus, result, limit).at_cost(1),
            ):
                term = (
                    term
                    if shown is None
                    else derive("{0}", lambda base, unit=shown: base.in_unit(unit), term)
                )
                yield Derivation(term, "difference", "wrong-ratio", is_own and bool(unit.name))
    for share in scope.before(Role.RATIO)[:1]:
        yield Derivation(
            derive(
                "1 / {0}" if unit.decibels else "1 − {0}", ONE.over if unit.decibels else ONE.minus, share
            ),
            "margin",
            "wrong-ratio",
        )
