"""Routes to an antenna gain: from its twin, from its antennas, or from where the report declares it."""

import math
from collections.abc import Iterator
from itertools import product

from rfaudit._check.identity import SAME_BAND
from rfaudit._check.interval import DIPOLE_SPREAD, THREE_DB_SPREAD, exact, over_corners
from rfaudit._check.routes import stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    RESTATED,
    Route,
    Standing,
    Value,
    derive,
    firm_if,
    same,
)
from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import PLAIN

_DIRECTIONAL = "KDB 662911 D01"


def gain_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    # A numeric gain is worked from the one in decibels, whichever is printed first.
    numeric = reading.unit is PLAIN
    if reading.guessed:
        yield from _declared_gains(scope, reading)
        return
    others = [
        q
        for q in scope.neighbours(earlier_only=not numeric)
        if not q.is_operand and (not numeric or q.reading.unit.decibels)
    ]
    own = [gain for gain in scope.values_of(others, Role.GAIN) if gain.quantity and gain.reading]
    twins = [gain for gain in own if gain.reading and gain.reading.unit not in (reading.unit, PLAIN)]
    twins.sort(
        key=lambda gain: (
            gain.quantity is not quantity.twin,
            ("directional" in gain.tags) != ("directional" in scope.tags),
        )
    )
    is_clear = len([r for r in quantity.readings if not r.guessed]) == 1
    for index, twin in enumerate(twins):
        is_same_kind = "directional" in twin.tags or "directional" not in scope.tags
        value = (
            derive("{0}", DIPOLE_SPREAD.times, twin)
            if "dBd" in (reading.unit.name, twin.reading and twin.reading.unit.name)
            else same(twin)
        )
        yield Route(
            value,
            "wrong-conversion",
            CONVERSION,
            firm_if(index == 0 and is_same_kind and (is_clear or "numeric" in scope.tags)),
        )
    yield from _directional(
        scope, [gain for gain in own if "directional" not in gain.tags and gain.reading == reading]
    )
    if "port" not in scope.tags:
        yield from (Route(same(gain), "gain-differs", RESTATED) for gain in own if gain not in twins)
    for gain, loss in (
        product(own[:3], scope.own(Role.LOSS, earlier_only=True)[:1]) if "loss" in scope.tags else ()
    ):
        yield Route(
            stages.with_loss(gain, loss), "wrong-gain", "net of loss", firm_if(gain.reading == reading)
        )
    if not twins:
        yield from _declared_gains(scope, reading)


def _directional(scope: Scope, antennas: list[Value]) -> Iterator[Route]:
    if not antennas or not scope.tags & {"directional", "sum"}:
        return
    listed = ", ".join(f"{{{index}}}" for index in range(len(antennas)))
    formulas = {
        "correlated": lambda *gains: sum(map(math.sqrt, gains)) ** 2 / len(gains),
        "uncorrelated": lambda *gains: sum(gains) / len(gains),
        "highest": lambda *gains: max(gains),
        "summed": lambda *gains: sum(gains),
        "array": lambda *gains: max(gains) * len(gains),
        "two-stream array": lambda *gains: max(gains) * len(gains) / 2,
    }
    for name, formula in formulas.items() if 1 < len(antennas) <= 8 else ():
        value = derive(
            f"{name} gain of {listed}",
            lambda *gains, of=formula: over_corners(of, *gains).times(THREE_DB_SPREAD),
            *antennas[::-1],
        )
        yield Route(
            value,
            "wrong-gain",
            name,
            firm_if(name == "correlated" and scope.in_table),
            citation=_DIRECTIONAL,
            is_certain=False,
        )
    for count in (*stages.ANTENNA_COUNTS, 8):
        yield Route(stages.array_gain(antennas[0], count), "wrong-gain", f"{count} antennas")


def _declared_gains(scope: Scope, reading: Reading) -> Iterator[Route]:
    """The gain of an evaluation against those that the report declares for that transmitter."""
    numeric = reading.unit is PLAIN
    joined = [
        (score, gain)
        for score, other in scope.joined(Role.GAIN, earlier_only=not numeric or reading.guessed)
        if other.order < scope.quantity.order or other.reading.unit.decibels
        for gain in scope.values_of([other], Role.GAIN)
    ]
    declared = [
        (score, gain)
        for score, gain in joined
        if (gain.quantity and not _is_used(Scope(scope.ledger, gain.quantity))) or numeric
    ]
    if declared and _is_used(scope) and not reading.guessed:
        score, source = declared[0]
        source = max((gain for other, gain in declared if other == score), key=lambda gain: gain.mended.best)
        is_only = score >= 0 and len({round(gain.mended.best, 2) for _, gain in declared}) == 1
        is_like = "directional" not in scope.tags or "directional" in source.tags
        if (score >= SAME_BAND or is_only) and is_like:
            converts = source.reading is not None and source.reading.unit != reading.unit
            rule = "wrong-conversion" if converts else "gain-differs"
            yield Route(
                same(source), rule, CONVERSION if converts else RESTATED, Standing.FIRM, is_certain=False
            )
    closest = joined[0][0] if joined else 0
    for score, gain in joined:
        if (score < 0 and closest >= SAME_BAND) or (
            reading.guessed and gain.reading and not gain.reading.unit.decibels
        ):
            continue
        converts = gain.reading is not None and gain.reading.unit != reading.unit
        yield Route(same(gain), "gain-differs", CONVERSION if converts else RESTATED)
    if joined and not reading.guessed:
        yield from _adjusted_gains(scope, [gain for _, gain in joined[:4]])


def _adjusted_gains(scope: Scope, declared: list[Value]) -> Iterator[Route]:
    for gain in declared:
        if gain.mended.best < 1:
            yield Route(derive("0 dBi in place of {0}", lambda _: exact(1), gain), "gain-differs", "unity")
        for loss in scope.inputs(Role.LOSS)[:2]:
            yield Route(stages.with_loss(gain, loss), "gain-differs", "net of loss")
        for count in stages.ANTENNA_COUNTS if scope.conditions.mentions("multi_antenna") else ():
            yield Route(stages.array_gain(gain, count), "gain-differs", "array")


def _is_used(scope: Scope) -> bool:
    """Whether the gain stands in an evaluation rather than in a description of the device."""
    roles = {other.reading.role for other in scope.neighbours() if not other.quotes_rule}
    is_row = scope.in_table and Role.POWER in roles
    is_listed = not scope.in_table and bool(scope.quantity.subject.words) and Role.GAIN in roles
    return is_row or (
        not is_listed and Role.POWER in roles and bool(roles & {Role.DENSITY, Role.E_FIELD, Role.EXCLUSION})
    )
