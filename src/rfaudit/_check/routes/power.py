"""Routes to a power: from its twin in another unit, from the step before it, or from another table."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product

from rfaudit._check.identity import SAME_BAND
from rfaudit._check.interval import PI, Interval, as_result, exact
from rfaudit._check.routes import stages
from rfaudit._check.routes.stages import AVERAGED, DIPOLE, RADIATED, TOLERANCED
from rfaudit._check.routes.sums import column_total
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, derive, firm_if, same, total
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role

_TELLING_TAGS = frozenset(
    {"measured", "tune_up", "target", "peak", "average", "conducted", "eirp", "erp", "sum"}
)
_NAMES_POWER = _TELLING_TAGS | {"power", "radiated"}
_GROUND_PLANE_DB = (4.7, 6.0)
_MOST_SOURCES = 5


def power_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    earlier = scope.own(Role.POWER, earlier_only=True)
    wanted = stages.labelled_stage(scope.quantity)
    firm = list(_twin_routes(scope, reading, earlier)) or list(_next_step(scope, earlier, wanted))
    if not earlier and "greater" in scope.tags:
        closest = [power for _, _, power in _joined_powers(scope)[:4]]
        firm = [replace(route, is_certain=False) for route in _next_step(scope, closest, wanted)]
    if not earlier and not firm and (RADIATED in wanted or "average" in scope.tags):
        firm = list(_next_step_from_elsewhere(scope, wanted))
    yield from firm
    yield from column_total(scope, Role.POWER)
    is_bound = any(route.standing is Standing.FIRM for route in firm)
    others = _other_steps(scope, earlier, wanted, is_bound)
    if not is_bound or not scope.in_table or not earlier:
        others = chain(
            others, _from_other_records(scope, earlier, wanted, may_be_firm=not (is_bound or reading.guessed))
        )
    if is_bound and firm[0].method == "greater" and _are_rule_powers(scope, firm[0].value.inputs):
        others = (route for route in others if route.method != RESTATED)
    yield from others


def _are_rule_powers(scope: Scope, powers: tuple[Value, ...]) -> bool:
    """The FCC takes the greater of power and ERP, and ISED of power and EIRP."""
    return DIPOLE in powers[1].stage or scope.conditions.regimes == ["ised"]


def _twin_routes(scope: Scope, reading: Reading, earlier: list[Value]) -> Iterator[Route]:
    quantity = scope.quantity
    if quantity.twin is not None:
        twins = scope.values_of([quantity.twin], Role.POWER)
    else:
        twins = [power for power in earlier if _may_be_twin(scope, reading, power)]
        converted = [
            next(each.route.value.leaves())
            for each in earlier
            if each.route and each.reading == reading and each.route.method == "conversion"
        ]
        twins = (
            []
            if twins and twins[0] in converted and len(twins) == 1
            else [each for each in twins if each not in converted]
        )
        twins.sort(key=lambda power: len((power.tags ^ quantity.tags) & (_TELLING_TAGS - {"conducted"})))
    if not twins or quantity.tolerance is not None:
        return
    twin = (
        twins[0]
        if "target" in quantity.tags and "maximum" not in quantity.tags
        else stages.topped_up(scope, twins[0])
    )
    is_firm = quantity.twin is not None or not _has_later_twin(scope, reading)
    yield Route(same(twin), "wrong-conversion", "conversion", firm_if(is_firm))
    source = twins[0].quantity
    if source and twins[0].route is None and twins[0].reading and source.numeral.step < 1:
        # The first of two may be the one that was rounded from the other.
        rounded = as_result(source.numeral, twins[0].reading.unit)
        if not reading.unit.decibels and quantity.numeral.digits > source.numeral.digits:
            yield Route(derive("{0}", lambda _: rounded, twins[0]), "wrong-conversion", "conversion")


def _may_be_twin(scope: Scope, reading: Reading, power: Value) -> bool:
    quantity, other = scope.quantity, power.quantity
    if (
        other is None
        or power.reading is None
        or power.reading.unit == reading.unit
        or _has_open_unit(other)
        or (_has_open_unit(quantity) and not scope.in_table)
    ):
        return False
    if power.route and power.route.method == "conversion":
        source = next(power.route.value.leaves()).reading
        if source is not None and source.unit == reading.unit:
            return False
    wanted, added = stages.labelled_stage(quantity), quantity.tags - other.tags
    has = power.stage | ({TOLERANCED} if other.tolerance else set())
    if not wanted <= has or (RADIATED in wanted and (DIPOLE in wanted) != (DIPOLE in has)):
        return False
    if added & {"greater", "sum"} or ("conducted" in added and RADIATED in has):
        return False
    if "average" in added and AVERAGED not in has:
        return False
    if scope.in_table:
        return True
    earlier = scope.own(Role.POWER, earlier_only=True)
    is_near = len(earlier) == 1 or (
        quantity.order - other.order <= 4
        and (earlier[0].quantity is other or quantity.label == other.label != "")
    )
    is_next = (
        is_near
        and bool(quantity.tags & _NAMES_POWER or (len(earlier) == 1 and not quantity.label))
        and not added & (_TELLING_TAGS - {"conducted"})
        and not quantity.subject.bands
    )
    is_alike = (
        bool(reading.unit.decibels) != bool(power.reading.unit.decibels) or quantity.label == other.label
    )
    return (
        is_next
        and is_alike
        and (bool(quantity.label) or len(earlier) == 1)
        and not ("maximum" in added and _is_concluded(scope))
    )


def _has_open_unit(quantity: Quantity) -> bool:
    return len([each for each in quantity.readings if each.role is Role.POWER and not each.is_limit]) > 1


def _is_concluded(scope: Scope) -> bool:
    return any(
        other.reading.is_limit and not other.quotes_rule for other in scope.neighbours(earlier_only=True)
    )


def _has_later_twin(scope: Scope, reading: Reading) -> bool:
    """In "measured dBm, tune-up mW, tune-up dBm" the mW belongs with the figure after it."""
    own = as_result(scope.quantity.numeral, reading.unit)
    return any(
        other.order > scope.quantity.order
        and other.reading.role is Role.POWER
        and other.reading.unit != reading.unit
        and not other.reading.is_limit
        and (other.tags & _TELLING_TAGS) == (scope.tags & _TELLING_TAGS)
        and as_result(other.numeral, other.reading.unit).meets(own)
        for other in scope.neighbours()
    )


def _next_step(scope: Scope, earlier: list[Value], wanted: frozenset[str]) -> Iterator[Route]:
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
    elif "sum" in tags and len(ports := _ports(earlier)) > 1:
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


def _next_step_from_elsewhere(scope: Scope, wanted: frozenset[str]) -> Iterator[Route]:
    """The record starts from a tune-up maximum that another table declares for its transmitter."""
    declared = [(score, power) for score, _, power in _joined_powers(scope) if not power.stage - {TOLERANCED}]
    source = _declared_for(scope, declared)
    for route in _next_step(scope, [source], wanted) if source else ():
        yield replace(route, is_certain=False)


def _ports(earlier: list[Value]) -> list[Value]:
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
        for lowered in _above_ground_plane(eirp) if is_firm else ():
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
            _is_round(scope.quantity) and target.quantity is not None and not _is_round(target.quantity)
        )
        is_target = tolerance.figures()[0].order > scope.quantity.order and not scope.tags & {
            "maximum",
            "including",
        }
        standing = firm_if(not hides_target and not is_target)
        yield Route(stages.with_tolerance(target, tolerance), "wrong-tune-up", "tolerance", standing)


def _is_round(quantity: Quantity) -> bool:
    return bool(quantity.reading.unit.decibels) and (quantity.value * 2).is_integer()


def _other_steps(
    scope: Scope, earlier: list[Value], wanted: frozenset[str], is_bound: bool
) -> Iterator[Route]:
    """Labels lie, so any honest combination of the record's steps will do, short of skipping one that is due."""
    sources = [stages.topped_up(scope, power) for power in earlier]
    if is_bound and scope.in_table and not scope.tags & {"measured", "target"}:
        sources = stages.without_superseded(sources)
    else:
        sources += [power for power in earlier if power not in sources]
    named = [(source, str(index)) for index, source in enumerate(sources[:_MOST_SOURCES])]
    if is_bound and not scope.in_table:
        named = named[:2] if not any(power.quantity is None for power in sources) else named
    if scope.quantity.tolerance is not None:
        yield from (
            Route(same(source), "wrong-power", RESTATED)
            for source in earlier
            if source.quantity and source.quantity.value == scope.quantity.value
        )
        return
    is_nominal = "target" in scope.tags and "maximum" not in scope.tags and _is_round(scope.quantity)
    if is_nominal or ("port" in scope.tags and "sum" not in scope.tags):
        return
    if not earlier or (scope.local(Role.EMISSION) and not is_bound):
        named += [
            (each, "field") for eirp in stages.from_emission(scope) for each in _above_ground_plane(eirp)
        ]
    for density, distance in (
        product(
            scope.own(Role.DENSITY, earlier_only=True)[:1], scope.own(Role.DISTANCE, earlier_only=True)[:2]
        )
        if not earlier
        else ()
    ):
        named.append(
            (
                derive("{0} × 4π × ({1})²", _over_sphere, density, distance, stage=frozenset({RADIATED})),
                "density",
            )
        )
    if len(ports := _ports(earlier)) > 1:
        named.append((total(ports[::-1]), "ports"))
    if len(earlier) > 1 and any(RADIATED in power.stage for power in earlier):
        named.append((stages.greater(*sorted(earlier, key=lambda power: -power.mended.best)[:2]), "greater"))
    for source, name in named:
        for power, way in stepped(scope, source):
            skips_gain = RADIATED in wanted - power.stage and (
                "conducted" in source.tags or bool(scope.in_table and scope.own(Role.GAIN))
            )
            skips_tolerance = TOLERANCED in wanted - power.stage
            gains_unlabelled = RADIATED in power.stage - source.stage - wanted and scope.tags & {
                "conducted",
                "measured",
            }
            if not gains_unlabelled and (not is_bound or not (skips_gain or skips_tolerance)):
                method = RESTATED if power is source and source.quantity else f"{name} {way}"
                yield Route(same(power), "wrong-power", method)


def _over_sphere(density: Interval, millimetres: Interval) -> Interval:
    return density.times(PI).times(exact(4e-3)).times(millimetres).times(millimetres)


def _above_ground_plane(eirp: Value) -> list[Value]:
    """ANSI C63.10 takes off the test site's ground reflection below 1 GHz."""
    lowered = [
        derive(
            f"{{0}} − {decibels:g} dB", lambda power, by=exact(10 ** (decibels / 10)): power.over(by), eirp
        )
        for decibels in _GROUND_PLANE_DB
    ]
    return [eirp, *lowered]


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


def _joined_powers(scope: Scope) -> list[tuple[float, Value, Value]]:
    """Each with its affinity, as printed and as the maximum that it declares."""
    return [
        (score, power, declared_maximum(scope, power))
        for score, other in scope.joined(Role.POWER, earlier_only=True)
        for power in scope.values_of([other], Role.POWER)
    ]


def _from_other_records(
    scope: Scope, earlier: list[Value], wanted: frozenset[str], may_be_firm: bool
) -> Iterator[Route]:
    if scope.quantity.tolerance is not None and earlier:
        return
    joined = _joined_powers(scope)
    declared = [(score, maximum) for score, _, maximum in joined]
    if may_be_firm and (source := _source_elsewhere(scope, declared, earlier, wanted)) is not None:
        yield Route(same(source), "power-differs", RESTATED, Standing.FIRM, is_certain=_is_conclusion(scope))
    for _, power, maximum in joined:
        yield from (Route(same(each), "power-differs", RESTATED) for each in dict.fromkeys((maximum, power)))
    if not earlier and "sum" in scope.tags:
        rows = [
            power
            for _, power, _ in joined
            if power.reading and power.reading.unit.name == "mW" and power.quantity and power.quantity.column
        ]
        terms = [power for power in rows if power.figures()[0].column == rows[0].figures()[0].column]
        yield from (
            [Route(total(terms[::-1]), "wrong-sum", "column")] if 1 < len(terms) <= 2 * _MOST_SOURCES else []
        )
    if not earlier and (wanted or "average" in scope.tags):
        for _, source in declared[:_MOST_SOURCES]:
            yield from (
                Route(power, "wrong-power", f"joined {way}")
                for power, way in stepped(scope, source)
                if power is not source
            )


def declared_maximum(scope: Scope, power: Value) -> Value:
    """A target of another table, with the tolerance that stands beside it there."""
    topped = stages.topped_up(scope, power)
    if topped is not power or power.quantity is None or "maximum" in power.tags:
        return topped
    if power.tags & {"target", "tune_up"}:
        for tolerance in stages.loose_tolerances(Scope(scope.ledger, power.quantity))[:1]:
            return stages.with_tolerance(power, tolerance)
    return power


def _is_conclusion(scope: Scope) -> bool:
    others = scope.neighbours()
    has_inputs = any(
        other.reading.role in (Role.GAIN, Role.FREQUENCY, *EXPOSURES) or other.is_operand for other in others
    )
    is_compared = any(other.compared is scope.quantity for other in others)
    return not scope.in_table and not has_inputs and (is_compared or "maximum" in scope.tags)


def _source_elsewhere(
    scope: Scope, declared: list[tuple[float, Value]], earlier: list[Value], wanted: frozenset[str]
) -> Value | None:
    """The figure that this one must be repeating, if the report leaves no doubt of that."""
    quantity = scope.quantity
    if (
        quantity.tolerance
        or scope.tags & {"measured", "target", "port"}
        or (earlier and TOLERANCED not in wanted)
    ):
        return None
    kind = wanted & {RADIATED, DIPOLE}
    if _is_conclusion(scope):
        alike = [power for _, power in declared if kind in (power.stage & {RADIATED, DIPOLE}, frozenset())]
        evaluated = [power for power in alike if _was_evaluated(scope, power)]
        if not evaluated and not quantity.reading.unit.decibels and TOLERANCED not in wanted:
            evaluated = [power for power in alike if power.figures()[0].column and (kind or power.route)]
        return max(evaluated, key=lambda power: power.mended.best, default=None)
    has_own_maximum = any(
        other.tolerance
        or (TOLERANCED in stages.labelled_stage(other) and other.reading.unit == quantity.reading.unit)
        for other in scope.neighbours()
        if other.reading.role is Role.POWER and other.order > quantity.order
    )
    if has_own_maximum or ("average" in scope.tags - {"tune_up"} and scope.inputs(Role.DUTY)):
        return None
    return _declared_for(
        scope, [(score, power) for score, power in declared if power.stage & {RADIATED, DIPOLE} == kind]
    )


def _declared_for(scope: Scope, declared: list[tuple[float, Value]]) -> Value | None:
    """The highest tune-up maximum of the closest kin. Two tables that each end in a limit are no source and use."""
    tuned = [
        (score, power)
        for score, power in declared
        if TOLERANCED in power.stage and not _was_evaluated(scope, power)
    ]
    if not tuned or not any(
        other.reading.is_limit or other.reading.role in EXPOSURES for other in scope.neighbours()
    ):
        return None
    closest = [power for score, power in tuned if score == tuned[0][0]]
    is_alone = len(scope.ledger.columns[scope.quantity.column]) <= 1 and scope.in_table
    if tuned[0][0] < SAME_BAND and not (
        is_alone and len({round(power.mended.best, 2) for power in closest}) == 1
    ):
        return None
    return max(closest, key=lambda power: power.mended.best)


def _was_evaluated(scope: Scope, power: Value) -> bool:
    record = scope.ledger.record_of(power.figures()[0])
    return any(other.reading.is_limit and not other.quotes_rule for other in record.quantities)
