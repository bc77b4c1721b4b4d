"""A gain: in another unit, net of a loss, or the directional gain of several antennas."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.interval import THREE_DB_SPREAD, exact, over_corners
from rfaudit._recompute.derivations.conversions import in_other_unit
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, derive, greatest, least, product, quotient, scaled
from rfaudit._rulebook.vocabulary import phrase


def gains(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    own = scope.before(Role.GAIN)
    is_directional = "directional" in scope.tags
    sources = own or [*scope.after(Role.GAIN)[: scope.looks_ahead * 2], *scope.elsewhere(Role.GAIN)]
    for rank, source in enumerate(sources):
        if source.reading is None or source.reading.unit == reading.unit:
            continue
        term = in_other_unit(source, reading)
        is_twin = is_directional <= ("directional" in source.tags) and "port" not in source.tags - scope.tags
        is_twin &= source.cost == 0 and (scope.in_table or "numeric" in (scope.tags | source.tags))
        is_required = is_twin and not reading.guessed and (bool(own) or not reading.unit.decibels)
        yield Derivation(term.at_cost(bool(own and rank)), CONVERSION, "wrong-conversion", is_required)
    is_named_net = phrase("net_gain").search(scope.quantity.label) is not None
    for loss in scope.given(Role.LOSS)[:2]:
        for source in sources[:2]:
            term = replace(quotient(source, loss), steps=frozenset({"lossy"}))
            is_net = is_named_net and "lossy" not in source.steps and loss in scope.before(Role.LOSS)
            yield Derivation(term, "net gain", "wrong-gain", is_net and term.reach is Reach.OWN)
    if "port" in scope.tags and not is_directional:
        return
    if is_directional or scope.conditions.mentions("multi_antenna") or "sum" in scope.tags:
        yield from _directional(scope, own)
    if len(bounds := [*scope.before(Role.ALLOWED_GAIN), *own][:3]) > 1 and scope.in_table:
        yield Derivation(least(bounds[::-1]), "least allowed gain", "wrong-gain")
    if len(own) > 1:
        yield Derivation(greatest(own), "greatest", "wrong-gain")
        yield Derivation(product(own[1], own[0]), "array gain", "wrong-gain")
    for factor in scope.before(Role.FACTOR)[:1] if own else ():
        yield Derivation(product(own[0], factor), "array gain", "wrong-gain")


def _directional(scope: Scope, own: list[Term]) -> Iterator[Derivation]:
    """The formulas of KDB 662911."""
    is_correlated = scope.conditions.mentions("correlated")
    label = scope.quantity.label
    is_headed = bool(phrase("correlated").search(label)) and not phrase("not_correlated").search(label)
    stated = scope.conditions.count("streams")
    streams = stated or 1
    for ports in _sets_of_ports(scope, own):
        places = ", ".join(f"{{{index}}}" for index in range(len(ports)))
        is_plain = (
            "directional" in scope.tags
            and not phrase("array_share").search(label)
            and ports[0].reach is Reach.OWN
            and (is_headed or all("port" in each.tags for each in ports))
        )
        correlated = derive(f"correlated gain of {places}", partial(over_corners, _correlated), *ports)
        for count in dict.fromkeys([streams, *range(1, len(ports) + 1)]):
            term = correlated if count == 1 else scaled(f"{{0}} − 10·log({count})", 1 / count, correlated)
            is_single = count == len(ports) and is_correlated and streams != count
            if not (is_single and is_headed):
                yield _recalled(term.at_cost(count != streams), f"correlated over {count}", is_plain)
        mean = derive(f"uncorrelated gain of {places}", partial(over_corners, _uncorrelated), *ports)
        is_slip = is_plain and (
            is_headed or (is_correlated and not scope.conditions.mentions("uncorrelated"))
        )
        slip = "This is the formula for uncorrelated signals" if is_slip else ""
        yield _recalled(mean.at_cost(1), "uncorrelated")._replace(slip=slip)
        yield _recalled(greatest(ports).at_cost(1), "greatest")
    singles = (
        [greatest(own)] if own else [t for t in scope.elsewhere(Role.GAIN) if "directional" not in t.tags][:4]
    )
    for single in singles:
        for count in (2, 4, 3, 8):
            for each in dict.fromkeys([streams, 1, 2]):
                if count > each:
                    shown = f"{{0}} + 10·log({count}{f'/{each}' if each > 1 else ''})"
                    factor = exact(count / each).times(THREE_DB_SPREAD).times(THREE_DB_SPREAD)
                    yield _recalled(scaled(shown, factor, single).at_cost(1), "array gain")


def _sets_of_ports(scope: Scope, own: list[Term]) -> Iterator[list[Term]]:
    alike = [term for term in own if term.reading == own[0].reading and "directional" not in term.tags]
    ports = [term for term in alike if "port" in term.tags]
    if len(alike) > 1:
        yield (ports if len(ports) > 1 else alike)[::-1]
    above = [
        term
        for record in scope.sheet.tables[scope.record.table][:12]
        if scope.in_table and record is not scope.record
        for other in record.quantities
        if other.label == scope.quantity.label
        and other.order < scope.quantity.order
        and "directional" not in other.tags
        for term in scope.sheet.terms(other, Role.GAIN)[:1]
    ]
    if len(above) > 1 and scope.quantity.column is None:
        yield above
    joined = [
        term
        for term in scope.elsewhere(Role.GAIN)
        if "directional" not in term.tags and term.reading and term.reading.unit.decibels
    ]
    for count in (2, 3, 4):
        if len(joined) >= count and not own:
            yield joined[:count]


def _recalled(term: Term, method: str, is_required: bool = False) -> Derivation:
    return Derivation(term, method, "wrong-gain", is_required, is_recalled=True)


def _correlated(*gains: float) -> float:
    return sum(map(math.sqrt, gains)) ** 2 / len(gains)


def _uncorrelated(*gains: float) -> float:
    return sum(gains) / len(gains)
