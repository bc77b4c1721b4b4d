"""What a power becomes by any honest combination of its record's steps."""

from collections.abc import Iterator

from rfaudit._check.interval import Interval
from rfaudit._check.routes import stages
from rfaudit._check.routes.stages import DIPOLE, RADIATED
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    Value,
    derive,
    scaled,
)
from rfaudit._claims.quantity import Role

MOST_SOURCES = 5
_GROUND_PLANE_DB = (4.7, 6.0)


def above_ground_plane(eirp: Value) -> list[Value]:
    """ANSI C63.10 takes off the test site's ground reflection below 1 GHz."""
    return [eirp, *(scaled(f"{{0}} − {db:g} dB", 10 ** (-db / 10), eirp) for db in _GROUND_PLANE_DB)]


def stepped(scope: Scope, source: Value) -> Iterator[tuple[Value, str]]:
    variants = stages.with_pending_steps(scope, source)
    gains = [*stages.gains(scope), *stages.other_gains(scope)]
    knows_erp = scope.conditions.mentions("erp")
    for step, power in enumerate(variants):
        yield power, f"{step}"
        if knows_erp and (
            DIPOLE in power.stage
            or "erp" in scope.tags
            or (RADIATED in power.stage and not scope.tags & {"eirp", "conducted"})
        ):
            yield (stages.as_eirp if DIPOLE in power.stage else stages.as_erp)(power), f"{step} dipole"
        for rank, gain in enumerate(gains):
            if RADIATED in power.stage and not scope.tags & {"eirp", "erp"}:
                yield stages.without_gain(power, gain), f"{step} less gain {rank}"
            radiated = stages.with_gain(power, gain)
            yield radiated, f"{step} gain {rank}"
            if knows_erp and "eirp" not in scope.tags:
                yield stages.as_erp(radiated), f"{step} gain {rank} dipole"
    unnamed = [
        other
        for other in scope.neighbours()
        if other.reading.role is Role.FACTOR and "scaling" not in other.tags
    ]
    for factor in scope.values_of(unnamed[:2], Role.FACTOR):
        yield derive("{0} × {1}", Interval.times, source, factor), "factor"
        yield derive("{0} / {1}", Interval.over, source, factor), "less factor"
