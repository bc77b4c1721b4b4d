"""Routes to a power from the one before it, by the step that its label names."""

from collections.abc import Iterator

from rfaudit._check.routes import stages
from rfaudit._check.routes.power_variants import above_ground_plane, stepped
from rfaudit._check.routes.stages import AVERAGED, DIPOLE, RADIATED, TOLERANCED
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    RESTATED,
    Route,
    Standing,
    Value,
    firm_if,
    total,
)
from rfaudit._claims.quantity import Quantity, Role


def next_step(scope: Scope, earlier: list[Value], wanted: frozenset[str]) -> Iterator[Route]:
    """What the label says was done to the power before it."""
    tags = scope.tags
    if scope.quantity.tolerance is not None:
        # A nominal power follows only from another nominal one.
        earlier = [power for power in earlier if power.quantity and power.quantity.tolerance]
        if not earlier or not (wanted ^ earlier[0].stage) & {RADIATED, DIPOLE}:
            return
    elif "target" in tags and TOLERANCED not in wanted:
        return
    emissions = scope.own(Role.EMISSION, earlier_only=not scope.in_table) or scope.values_of(
        scope.record.inherited, Role.EMISSION
    )
    if emissions and (
        not earlier
        or (RADIATED in wanted and emissions[0].figures()[0].order > earlier[0].figures()[0].order)
    ):
        yield from _from_emission(scope, wanted) if TOLERANCED not in wanted else ()
        return
    if not earlier:
        return
    topped = earlier if scope.quantity.tolerance else [stages.topped_up(scope, power) for power in earlier]
    sources = stages.without_superseded(topped)
    source = sources[0]
    nominal = [
        power
        for power in topped
        if power.quantity is None and power.stage - {TOLERANCED} == wanted - {TOLERANCED}
    ]
    if (
        not scope.in_table
        and nominal
        and tags & {"maximum", "tune_up"}
        and not tags & {"measured", "average"}
    ):
        yield Route(nominal[0], "wrong-tune-up", "tolerance", Standing.FIRM)
        return
    if "greater" in tags:
        plain = next((power for power in sources if RADIATED not in power.stage), None)
        radiated = next((power for power in sources if RADIATED in power.stage), None)
        if plain and radiated:
            yield Route(stages.greater(plain, radiated), "smaller-power-used", "greater", Standing.FIRM)
    elif "sum" in tags and len(ports := port_powers(earlier)) > 1:
        yield Route(total(ports[::-1]), "wrong-sum", "ports", firm_if(scope.in_table))
    elif RADIATED in wanted and RADIATED not in source.stage:
        yield from _radiated(scope, source, wanted)
    elif RADIATED in wanted and (DIPOLE in wanted) != (DIPOLE in source.stage):
        converted = stages.as_erp(source) if DIPOLE in wanted else stages.as_eirp(source)
        yield Route(converted, "wrong-power", "dipole", Standing.FIRM)
    elif (
        "conducted" in tags
        and "measured" not in tags
        and RADIATED in source.stage
        and TOLERANCED not in wanted - source.stage
    ):
        for gain in stages.gains(scope)[:1]:
            yield Route(
                stages.without_gain(source, gain),
                "wrong-power",
                "less gain",
                firm_if(not gain.is_assumed and (scope.in_table or "maximum" not in tags)),
            )
    elif "average" in tags and AVERAGED not in source.stage and (duties := scope.local(Role.DUTY)):
        yield Route(stages.with_duty(source, duties[0]), "wrong-power", "duty", Standing.FIRM)
    elif TOLERANCED in wanted or "maximum" in tags:
        yield from _tuned_up(scope, earlier)


def port_powers(earlier: list[Value]) -> list[Value]:
    ports = [
        power
        for power in earlier
        if "sum" not in power.tags and power.quantity and not power.quantity.tolerance
    ]
    labelled = [power for power in ports if "port" in power.tags] or ports
    return [
        port
        for port in labelled
        if port.reading == labelled[0].reading
        and not (port.tags ^ labelled[0].tags) & {"measured", "tune_up"}
    ]


def _from_emission(scope: Scope, wanted: frozenset[str]) -> Iterator[Route]:
    for index, eirp in enumerate(stages.from_emission(scope)):
        gains = stages.gains(scope)
        if "conducted" in scope.tags and gains:
            eirp = stages.without_gain(eirp, gains[0])
        power = stages.as_erp(eirp) if DIPOLE in wanted else eirp
        is_firm = index == 0 and (RADIATED in wanted or (scope.in_table and "measured" not in scope.tags))
        yield Route(power, "wrong-power", "field strength", firm_if(is_firm))
        for lowered in above_ground_plane(eirp) if is_firm else ():
            yield from (Route(each, "wrong-power", f"field {way}") for each, way in stepped(scope, lowered))


def _radiated(scope: Scope, source: Value, wanted: frozenset[str]) -> Iterator[Route]:
    for gain in stages.gains(scope)[:1]:
        power = source
        for loss in scope.local(Role.LOSS)[:1] if stages.AFTER_LOSS not in source.stage else ():
            power = stages.with_loss(power, loss)
        for tolerance in stages.loose_tolerances(scope)[:1] if TOLERANCED in wanted - source.stage else ():
            power = stages.with_tolerance(power, tolerance)
        power = stages.with_gain(power, gain)
        for duty in (
            scope.local(Role.DUTY)[:1] if "average" in scope.tags and AVERAGED not in source.stage else ()
        ):
            power = stages.with_duty(power, duty)
        power = stages.as_erp(power) if DIPOLE in wanted else power
        is_only = "given" in scope.tags and len(stages.gains(scope)) == 1
        is_known = scope.in_table or is_only or gain.figures()[0].order < scope.quantity.order
        yield Route(
            power, "wrong-power", "gain", firm_if(is_known and TOLERANCED not in wanted - power.stage)
        )


def _tuned_up(scope: Scope, earlier: list[Value]) -> Iterator[Route]:
    source = earlier[0]
    if source.quantity is not None and source.quantity.tolerance is not None:
        yield Route(stages.topped_up(scope, source), "wrong-tune-up", "tolerance", Standing.FIRM)
        return
    for tolerance in stages.loose_tolerances(scope)[:1]:
        if (
            source.route is not None
            and TOLERANCED in source.route.value.stage
            and source.route.method != RESTATED
        ):
            return
        target = next((power for power in earlier if "target" in power.tags), source)
        # A round maximum beside a measured power comes from a target that is not printed.
        hides_target = (
            is_round(scope.quantity) and target.quantity is not None and not is_round(target.quantity)
        )
        is_target = tolerance.figures()[0].order > scope.quantity.order and not scope.tags & {
            "maximum",
            "including",
        }
        standing = firm_if(not hides_target and not is_target)
        yield Route(stages.with_tolerance(target, tolerance), "wrong-tune-up", "tolerance", standing)


def is_round(quantity: Quantity) -> bool:
    return bool(quantity.reading.unit.decibels) and (quantity.value * 2).is_integer()
