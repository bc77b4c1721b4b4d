"""Inputs that contradict what the report declares elsewhere."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.identity import affinity, in_band, span_of
from rfaudit._check.interval import as_result, exact, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.misuse.methods import input_of, worked
from rfaudit._check.misuse.tune_up import KIND_OF_POWER
from rfaudit._check.routes import stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import Value
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role

_FAR_OUTSIDE_BAND = 1.1
# Beyond this, the two figures are likelier different kinds of power.
_LARGEST_SHORTFALL = 2.5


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


def power_below_declared(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """The device is described with a higher power than any evaluation of it starts from."""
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
            and not (used.origin().tags | quantity.tags) & KIND_OF_POWER
            and not used.faults
        ):
            yield Fault(
                "power-differs",
                used.figures()[0].numeral.text,
                f"The evaluation starts from {used.working()}, "
                f"but the device is declared at {declared.working()}.",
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
                f"The equation uses a {role} of {operand.quantity.stated}, "
                f"but the report gives {source.working()}.",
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
            message = (
                f'The result {result.stated} stands under "{result.label}", '
                f'and its limit {limit.stated} under "{limit.label}".'
            )
            yield Fault("swapped-headings", result.numeral.text, message, "warning", texts(limit))
            return
