"""A SAR that is scaled from a measured one, or estimated from an exclusion value."""

from collections.abc import Iterator
from itertools import islice, product

from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import PLAIN
from rfaudit._recompute.derivations.exposure import by_relations
from rfaudit._recompute.outcome import Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import (
    Reach,
    constant,
    quotient,
    scaled,
)
from rfaudit._recompute.term import product as times
from rfaudit._rulebook import kdb447498


def sars(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    factors = [term for term in scope.before(Role.FACTOR) if "scaling" in term.tags][::-1]
    measured = [term for term in scope.before(Role.SAR) if "scaled" not in term.tags]
    for source in measured[:2] if "measured" not in scope.tags else ():
        is_named = "scaled" in scope.tags and "measured" in source.tags
        if factors:
            term = source
            for factor in factors:
                term = times(term, factor)
            yield Derivation(term, "scaled SAR", "wrong-sar", is_named)
        if len(powers := scope.before(Role.POWER)) > 1:
            term = times(source, quotient(*sorted(powers[:2], key=lambda each: -each.value.best)))
            yield Derivation(term.at_cost(bool(factors)), "scaled SAR", "wrong-sar", is_named)
            for share in (*scope.before(Role.DUTY)[:1], *scope.before(Role.DRIFT)[:1]):
                yield Derivation(quotient(term, share), "scaled SAR", "wrong-sar")
    for duty in scope.own(Role.DUTY)[:1] if "duty" in scope.tags else ():
        for source in measured[:1]:
            yield Derivation(times(source, duty), "SAR at a duty cycle", "wrong-sar", "duty" in source.tags)
    is_measured = bool(scope.tags & {"measured", "scaled"}) or scope.sheet.measures_sar
    if "sum" not in scope.tags and ("estimated" in scope.tags or not is_measured):
        yield from _estimated_sars(scope)


def _estimated_sars(scope: Scope) -> Iterator[Derivation]:
    is_named = "estimated" in scope.tags
    if not (
        is_named
        or scope.own(Role.POWER)
        or scope.own(Role.EXCLUSION)
        or scope.conditions.mentions("estimated")
    ):
        return
    rules, mass = kdb447498.rules(), scope.keys.get("mass", frozenset())
    masses = [True, False] if mass == {"extremity"} else [False, True]
    values = [
        *scope.before(Role.EXCLUSION)[:1],
        *(
            each.term
            for each in islice(by_relations(scope, Reading(Role.EXCLUSION, PLAIN)), 12)
            if not each.slip
        ),
    ]
    if not scope.own(Role.POWER):
        values += [each.at_cost(-each.cost, Reach.CHOSEN) for each in scope.elsewhere(Role.EXCLUSION)]
    for rank, for_limbs in enumerate(masses):
        divisor = rules.estimated_sar_divisor.of(for_limbs)
        own = scope.own(Role.DISTANCE)
        if any(term.value.best > rules.step_a.mm[1] for term in own or scope.elsewhere(Role.DISTANCE)):
            beyond = rules.estimated_sar_beyond.of(for_limbs)
            term = constant(beyond, f"{beyond:g} W/kg beyond 50 mm", cost=rank)
            yield Derivation(term, "beyond 50 mm", "wrong-sar", is_named and bool(own), is_recalled=True)
        for value in sorted(values, key=lambda term: term.cost):
            term = scaled(f"{{0}} / {divisor:g}", 1 / divisor, value).at_cost(rank)
            is_slip = for_limbs and names_only(scope.quantity.keys, "mass", "body")
            slip = "It was divided by the factor for 10-g SAR" * is_slip
            yield Derivation(term, "estimated SAR", "wrong-sar", is_named, slip, is_recalled=True)
    shares = [
        *scope.before(Role.RATIO)[:1],
        *(quotient(p, t) for p in scope.before(Role.POWER)[:2] for t in scope.before(Role.POWER, True)[:1]),
    ]
    for share, factor in product(shares, (0.4, 1.6, 1.0, 4.0)):
        yield Derivation(
            scaled(f"{factor:g} × {{0}}", factor, share), "estimated SAR", "wrong-sar", is_recalled=True
        )
