"""Inputs that contradict what the report declares elsewhere."""

from collections.abc import Iterator

from rfaudit._check.evaluations import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.identity import SAME_BAND, affinity, in_band, span_of
from rfaudit._check.interval import as_result, exact, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.misuse.methods import input_of, worked
from rfaudit._check.routes import stages
from rfaudit._check.routes.power import declared_maximum
from rfaudit._check.scope import Scope
from rfaudit._check.value import Value
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role

_KIND_OF_POWER = frozenset({"peak", "average"})
_FAR_OUTSIDE_BAND = 1.1
# Beyond this, the two figures are likelier different kinds of power.
_LARGEST_SHORTFALL = 2.5


def measured_above_tune_up(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for quantity in ledger.quantities:
        measured = ledger.outcomes[quantity].value
        if (
            not _is_measured(quantity, measured)
            or (maximum := _maximum_for(Scope(ledger, quantity), measured)) is None
        ):
            continue
        assert measured.reading is not None
        if not as_result(quantity.numeral, measured.reading.unit).exceeds(
            maximum.mended.hull(maximum.printed)
        ):
            continue
        top = printed_like(measured.reading.unit.from_base(maximum.mended.best), quantity.numeral)
        excess = measured.mended.over(maximum.mended).best
        same_record = ledger.record_of(maximum.figures()[0]) is ledger.record_of(quantity)
        affected = [each for each in evaluations if each.record is ledger.record_of(quantity)]
        yield Fault(
            "measured-above-tune-up",
            quantity.numeral.text,
            f"The measured power of {measured.working()} is above the tune-up maximum of {top} {measured.reading.unit.name}.",
            "error" if same_record else "warning",
            texts(*maximum.figures()),
            working=f"{maximum.working()} < {measured.working()}",
            changes_verdict=any(
                each.passes and each.value * excess > each.limit.mended.best for each in affected
            ),
        )


def _is_measured(quantity: Quantity, value: Value) -> bool:
    if value.role is not Role.POWER or value.reading is None or value.reading.is_limit or value.faults:
        return False
    if (
        quantity.is_operand
        or quantity.quotes_rule
        or quantity.tolerance
        or quantity.tags & {"target", "tune_up", "greater"}
    ):
        return False
    is_worked = value.route is not None and value.route.method not in (
        "ports",
        "field strength",
        "restated",
        "equation",
    )
    return stages.TOLERANCED not in value.stage and not is_worked and value.reading.unit.name == "dBm"


def _maximum_for(scope: Scope, measured: Value) -> Value | None:
    def alike(power: Value) -> bool:
        tags = power.figures()[0].tags
        kinds_differ = (
            bool(tags & _KIND_OF_POWER)
            and bool(measured.tags & _KIND_OF_POWER)
            and not tags & measured.tags & _KIND_OF_POWER
        )
        return stages.TOLERANCED in power.stage and not kinds_differ and stages.AVERAGED not in power.stage

    own = [
        power for power in (declared_maximum(scope, each) for each in scope.own(Role.POWER)) if alike(power)
    ]
    if own:
        # Past a gain, a duty cycle or a sum of ports, the two are no longer the same power.
        first = min(own, key=lambda power: power.figures()[0].order)
        low, high = sorted((scope.quantity.order, first.figures()[0].order))
        between = [
            q
            for q in scope.neighbours()
            if low < q.order < high
            and q.reading.role in (Role.POWER, Role.DUTY, Role.LOSS)
            and q.tolerance is None
            and q.reading.unit.decibels
            and "target" not in q.tags
        ]
        is_comparable = (stages.RADIATED in first.stage) <= (
            stages.RADIATED in measured.stage
        ) and not between
        if (stages.RADIATED in measured.stage - first.stage and scope.quantity.order > low) or (
            not scope.in_table and high - low > 3
        ):
            return None
        return (
            max((power for power in own if power.stage == first.stage), key=lambda power: power.mended.best)
            if is_comparable
            else None
        )
    if not scope.in_table or stages.RADIATED in measured.stage:
        return None
    joined = [
        (score, declared_maximum(scope, power))
        for score, other in scope.joined(Role.POWER)
        for power in scope.values_of([other], Role.POWER)
    ]
    tuned = [(score, power) for score, power in joined if alike(power) and stages.RADIATED not in power.stage]
    closest = [power for score, power in tuned if score == tuned[0][0] and score > SAME_BAND + 1]
    is_listed = any(other.reading.role is Role.FREQUENCY for other in scope.neighbours())
    return max(
        closest or [power for _, power in tuned if is_listed],
        key=lambda power: power.mended.best,
        default=None,
    )


def band_frequency(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for record in dict.fromkeys(evaluation.record for evaluation in evaluations):
        bands = record.subject.bands
        frequencies = [
            q
            for q in record.quantities
            if q.reading.role is Role.FREQUENCY and q.column is not None and "frequency" in q.tags
        ]
        spans = [span for span in map(span_of, frequencies) if span]
        if not bands or len(spans) != 1 or not record.subject.is_own:
            continue
        low, high = spans[0]
        slack = 1 if all(band.numbers for band in bands) else _FAR_OUTSIDE_BAND
        if not any(in_band((low / slack, high * slack), band) for band in bands):
            ranges = " or ".join(f"{band.low_mhz:g}-{band.high_mhz:g} MHz" for band in bands[:3])
            message = f"{record.subject.name} transmits in {ranges}, but is evaluated at {low:g} MHz."
            yield Fault("frequency-outside-band", frequencies[0].numeral.text, message, "warning")


def distance_differs(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """The evaluation is made further away than the manual tells people to keep."""
    used = [(each, distance) for each in evaluations if (distance := _distance_of(each)) is not None]
    if not used:
        return
    nearest = min(distance.mended.best for _, distance in used)
    for quantity in ledger.quantities:
        declared = ledger.outcomes[quantity].value
        if declared.role is not Role.DISTANCE or "declared" not in quantity.tags or quantity.column:
            continue
        if nearest / 10 <= declared.mended.best < nearest and nearest > 5:
            evaluation, distance = max(used, key=lambda pair: pair[0].value / pair[0].limit.mended.best)
            closer = (distance.mended.best / declared.mended.best) ** (
                2 if evaluation.role in (Role.DENSITY, Role.POWER) else 1
            )
            yield Fault(
                "distance-differs",
                quantity.numeral.text,
                f"A separation of {declared.working()} is declared, but the evaluation is made at {distance.working()}.",
                "warning",
                texts(distance.quantity),
                working=f"At {declared.working()} the highest result is "
                f"{100 * closer * evaluation.value / evaluation.limit.mended.best:.0f} % of its limit",
                changes_verdict=evaluation.passes
                and evaluation.value * closer > evaluation.limit.mended.best,
            )
            return


def safe_distance_understated(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """A statement gives a worked-looking distance that is none of those worked out, and is shorter."""
    values = [
        outcome.value for quantity in ledger.quantities if (outcome := ledger.outcomes[quantity]).value.route
    ]
    worked_out = [
        value
        for value in values
        if value.role is Role.SAFE_DISTANCE and value.route and value.route.rule == "wrong-distance"
    ]
    for quantity in ledger.quantities if worked_out else ():
        stated = ledger.outcomes[quantity].value
        if (
            stated.route
            or quantity.column
            or not quantity.may_be(Role.SAFE_DISTANCE)
            or quantity.numeral.digits < 3
            or "given" in quantity.tags
        ):
            continue
        tier = quantity.tags & {"general", "occupational"}
        earlier = [
            each for each in worked_out if each.figures()[0].order < quantity.order and not each.faults
        ]
        source = min(
            [each for each in earlier if tier & each.tags] or earlier,
            key=lambda each: each.mended.best,
            default=None,
        )
        if (
            source is not None
            and stated.reading
            and stated.reading.unit == (source.reading and source.reading.unit)
            and source.mended.exceeds(as_result(quantity.numeral, stated.reading.unit))
        ):
            message = f"A separation of {stated.working()} is stated, but the safe distance is worked out as {source.working()}."
            yield Fault(
                "distance-differs",
                quantity.numeral.text,
                message,
                "warning",
                texts(source.quantity),
                source.figures()[0].stated,
            )


def power_below_declared(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """The description of the device gives a higher power than any evaluation of that transmitter starts from."""
    starts = [(each, power) for each in evaluations[:400] if (power := _raw_power(each)) is not None]
    for quantity in ledger.quantities if starts else ():
        declared = ledger.outcomes[quantity].value
        if declared.role is not Role.POWER or quantity.column or not _declares_power(quantity, declared):
            continue
        identity = ledger.identity(quantity)
        kin = [
            (each, power)
            for each, power in starts
            if affinity(identity, ledger.identities[each.record]) is not None
        ]
        if not kin or any(
            power.figures()[0].order <= quantity.order
            or power.stage - {stages.TOLERANCED}
            or (quantity in each.record.quantities and power.origin().route)
            for each, power in kin
        ):
            continue
        evaluation, used = max(kin, key=lambda pair: pair[1].mended.best)
        has_other_powers = any(
            q.reading.role is Role.POWER
            and q.column
            and ledger.outcomes[q].value.mended.meets(declared.mended)
            for q in ledger.quantities
        )
        excess = declared.mended.best / used.mended.best
        if (
            1.05 < excess < _LARGEST_SHORTFALL
            and not has_other_powers
            and not (used.origin().tags | quantity.tags) & _KIND_OF_POWER
            and not used.faults
        ):
            yield Fault(
                "power-differs",
                used.figures()[0].numeral.text,
                f"The evaluation starts from {used.working()}, but the device is declared at {declared.working()}.",
                "warning",
                texts(quantity),
                changes_verdict=evaluation.passes
                and evaluation.value * excess > evaluation.limit.mended.best,
            )
            return


def _declares_power(quantity: Quantity, value: Value) -> bool:
    is_labelled = {"given", "power"} <= quantity.tags and bool(
        quantity.tags & {"maximum", "tune_up", "declared"}
    )
    is_plain = not value.stage - {stages.TOLERANCED} and not (value.reading and value.reading.is_limit)
    return is_labelled and is_plain and not (quantity.is_operand or quantity.quotes_rule or quantity.bound)


def _raw_power(evaluation: Evaluation) -> Value | None:
    """The last conducted power on the way from the inputs to the result."""
    power: Value | None = evaluation.result
    while power is not None and (power.role is not Role.POWER or power.stage - {stages.TOLERANCED}):
        value = power.route.value if power.route else power if power.quantity is None else None
        power = _conducted_part(value) if value is not None else None
        if power is not None and power.quantity is None:
            return power
    return power


def _conducted_part(value: Value) -> Value | None:
    if value.role is Role.POWER or (value.stage == {stages.TOLERANCED} and value.template == "{0} + {1}"):
        return value
    return next(filter(None, map(_conducted_part, value.inputs)), None)


def _distance_of(evaluation: Evaluation) -> Value | None:
    value = worked(evaluation)
    return (
        next((leaf for leaf in value.leaves() if leaf.role is Role.DISTANCE and leaf.quantity), None)
        if value
        else None
    )


def operand_differs(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """An equation that holds, but is fed a power or a gain that the report does not give."""
    for evaluation in evaluations:
        if not evaluation.anchor.equations or evaluation.role not in EXPOSURES:
            continue
        for role, rule in ((Role.POWER, "power-differs"), (Role.GAIN, "gain-differs")):
            operand = input_of(worked(evaluation), role)
            if (
                operand is None
                or operand.quantity is None
                or operand.route is not None
                or operand.reading is None
            ):
                continue
            scope = Scope(ledger, operand.quantity)
            if role is Role.GAIN:
                declared = [*stages.gains(scope), *stages.other_gains(scope)]
            else:
                declared = [
                    power for power, _ in (*stages.conducted_powers(scope), *stages.radiated_powers(scope))
                ]
            printed = as_result(operand.quantity.numeral, operand.reading.unit)
            scaled = [
                printed.times(exact(scale)).hull(printed.times(exact(scale * by)))
                for scale in (1, 1e3, 1e-3)
                for by in (0.99, 1.01)
            ]
            if not scope.own(role, earlier_only=True) or any(
                each.mended.meets(s) or each.printed.meets(s) for each in declared for s in scaled
            ):
                continue
            source = declared[0]
            expected = printed_like(
                operand.reading.unit.from_base(source.mended.best), operand.quantity.numeral
            )
            as_decibels = any(figure.value == operand.quantity.value for figure in source.figures())
            yield Fault(
                rule,
                operand.quantity.numeral.text,
                f"The equation uses a {role} of {operand.quantity.stated}, but the report gives {source.working()}.",
                "warning",
                texts(*source.figures(), evaluation.anchor),
                expected,
                cause="The figure in decibels was used without converting it." if as_decibels else None,
                changes_verdict=evaluation.passes
                and evaluation.value * source.mended.best
                > evaluation.limit.mended.best * operand.mended.best,
            )


def swapped_headings(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for evaluation in evaluations:
        result, limit = evaluation.anchor, evaluation.limit.quantity
        if (
            limit is not None
            and result.reading.is_limit
            and not limit.reading.is_limit
            and not result.reading.guessed
        ):
            message = f'The result {result.stated} stands under "{result.label}", and its limit {limit.stated} under "{limit.label}".'
            yield Fault("swapped-headings", result.numeral.text, message, "warning", texts(limit))
            return
