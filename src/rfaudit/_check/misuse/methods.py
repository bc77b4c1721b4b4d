"""A method used outside its range, for the wrong kind of device, or on the wrong power."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import exact, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import methods, stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import Value
from rfaudit._claims.quantity import Role
from rfaudit._rulebook import fcc, kdb447498

_FAR_FIELDS = (Role.DENSITY, Role.E_FIELD, Role.H_FIELD)


def input_of(value: Value | None, role: Role) -> Value | None:
    """The frequency or distance that a figure was worked with, if the report gives it beyond doubt."""
    leaves = value.leaves() if value is not None else ()
    return next((leaf for leaf in leaves if leaf.role is role and leaf.quantity and not leaf.doubt), None)


def worked(evaluation: Evaluation) -> Value | None:
    route = evaluation.rule if evaluation.role is Role.POWER else evaluation.result.route
    return route.value if route is not None else None


def out_of_range(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    reported: set[str] = set()
    for evaluation in evaluations:
        frequency, distance = (input_of(worked(evaluation), role) for role in (Role.FREQUENCY, Role.DISTANCE))
        if evaluation.rule and evaluation.rule.method == methods.ISED_EIRP and evaluation.record.table:
            scope = Scope(ledger, evaluation.anchor, evaluation.record)
            distance = next(iter(scope.local(Role.DISTANCE)), None)
        if (
            frequency is None
            or distance is None
            or (breach := _breach(evaluation, frequency, distance)) is None
        ):
            continue
        message, citation = breach
        at = evaluation.limit.quantity if evaluation.role is Role.POWER else evaluation.anchor
        if at is not None and message not in reported:
            reported.add(message)
            related = texts(frequency.quantity, distance.quantity)
            turns = not _is_exempt_otherwise(evaluation, frequency.mended.best, distance.mended.best)
            yield Fault(
                "outside-range",
                at.numeral.text,
                message,
                related=related,
                citation=citation,
                changes_verdict=turns,
            )


def _breach(evaluation: Evaluation, frequency: Value, distance: Value) -> tuple[str, str] | None:
    low, high, millimetres = frequency.mended.low, frequency.mended.high, distance.mended.best
    method = evaluation.rule.method if evaluation.rule else ""
    if evaluation.role is Role.EXCLUSION:
        step = kdb447498.rules().step_a
        if millimetres > step.mm[1]:
            return (
                f"The exclusion formula holds up to 50 mm, but is used at {distance.working()}.",
                step.citation,
            )
        if high < step.mhz[0] or low > step.mhz[1]:
            return (
                f"The exclusion formula holds from 100 MHz to 6 GHz, but is used at {frequency.working()}.",
                step.citation,
            )
    elif method == methods.PTH:
        clause = fcc.rules().sar_based
        if millimetres > clause.mm[1]:
            return f"Pth is defined up to 40 cm, but is used at {distance.working()}.", clause.citation
        if high < methods.PTH_MHZ[0] or low > methods.PTH_MHZ[1]:
            return f"Pth is defined from 0.3 to 6 GHz, but is used at {frequency.working()}.", clause.citation
    elif evaluation.rule and method == methods.ISED_EIRP and millimetres < fcc.rules().portable.under_mm:
        message = f"The e.i.r.p. exemption holds beyond 20 cm, but is used at {distance.working()}."
        return message, evaluation.rule.citation or "RSS-102"
    elif method == methods.ERP_TABLE and millimetres < (edge := fcc.near_field_edge_mm(high)):
        message = (
            f"The ERP threshold holds only from λ/2π, which is {edge / 1000:.3g} m at {frequency.working()}"
        )
        return f"{message}, but is used at {distance.working()}.", fcc.rules().erp_based.citation
    return None


def _is_exempt_otherwise(evaluation: Evaluation, frequency_mhz: float, distance_mm: float) -> bool:
    power = evaluation.result if evaluation.role is Role.POWER else input_of(worked(evaluation), Role.POWER)
    limits = [
        fcc.one_milliwatt(),
        fcc.sar_based_threshold(frequency_mhz, max(distance_mm, 5)),
        fcc.erp_threshold(frequency_mhz, distance_mm),
    ]
    if evaluation.role is Role.EXCLUSION:
        limits += kdb447498.threshold_power(frequency_mhz, distance_mm, extremity=False)
    return power is None or any(limit is not None and power.mended.best <= limit.value for limit in limits)


def mpe_for_portable(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    conditions, portable = ledger.conditions, fcc.rules().portable
    if not evaluations or conditions.regimes[:1] != ["fcc"] or conditions.mentions("charger"):
        return
    if any(evaluation.role in (Role.EXCLUSION, Role.POWER, Role.SAR) for evaluation in evaluations):
        return
    worn = [
        cue for cue in conditions.cues("worn") if not cue.quotes_rule and "mobile" not in cue.passage.lower()
    ]
    if conditions.mentions("declared_mobile"):
        worn = []
    for evaluation in sorted(evaluations, key=lambda each: -each.result.mended.best):
        distance = input_of(worked(evaluation), Role.DISTANCE)
        frequencies = Scope(ledger, evaluation.anchor).frequencies()
        if (
            evaluation.role not in _FAR_FIELDS
            or not frequencies
            or frequencies[0].mended.high > portable.sar_mhz[1]
        ):
            continue
        if (
            distance is None
            or distance.quantity is None
            or not (worn or distance.mended.best < portable.under_mm)
        ):
            continue
        if not worn and evaluation.result.printed.meets(evaluation.limit.mended):
            continue  # The distance at which the limit is reached is no separation.
        reason = (
            f'The device is described as "{worn[0].text.string}"'
            if worn
            else f"The separation is {distance.working()}"
        )
        power = input_of(worked(evaluation), Role.POWER)
        near_mm = min(distance.mended.best, 5) if worn else distance.mended.best
        limits = kdb447498.threshold_power(frequencies[0].mended.best, near_mm, extremity=False)
        yield Fault(
            "mpe-for-portable",
            distance.quantity.numeral.text,
            f"{reason}, so it is portable. Up to 6 GHz that calls for SAR or a SAR exemption, not for MPE.",
            related=[cue.text for cue in worn[:1]],
            citation=portable.citation,
            changes_verdict=bool(power and limits and power.mended.best > limits[0].value),
        )
        return


def smaller_power_used(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    understated = [
        each
        for each in evaluations
        if each.result is not each.shown and not (each.shown.faults or each.result.faults)
    ]
    understated = [
        each for each in understated if each.result.mended.exceeds(each.shown.mended.times(exact(1.02)))
    ]
    if not understated:
        return
    worst = max(understated, key=lambda each: each.value / each.limit.mended.best)
    unit = worst.shown.reading.unit if worst.shown.reading else worst.unit
    expected = printed_like(unit.from_base(worst.value), worst.anchor.numeral)
    yield Fault(
        "smaller-power-used",
        worst.anchor.numeral.text,
        f"{worst.shown.working()} is compared with the threshold, "
        f"but the {worst.method} takes {expected} {unit.name}.",
        "warning",
        texts(*worst.result.figures(), *(each.anchor for each in understated if each is not worst)),
        expected,
        f"{worst.result.working()} = {expected} {unit.name}",
        citation=worst.rule.citation if worst.rule else None,
        changes_verdict=worst.passes_as_printed and not worst.passes,
    )


def exemption_misnamed(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """A result headed as the 1 mW exemption, though it is above 1 mW and held to another threshold."""
    limit = fcc.one_milliwatt()
    for evaluation in evaluations:
        record = evaluation.record
        if evaluation.role is not Role.POWER or record.cues & {"one_milliwatt", "sar_based", "mpe_based"} != {
            "one_milliwatt"
        }:
            continue
        headings = [
            cue
            for cue in ledger.conditions.cues("one_milliwatt")
            if cue.is_heading and 0 <= record.block - cue.block <= 3
        ]
        powers = stages.final_powers(Scope(ledger, evaluation.limit.quantity or evaluation.anchor, record))
        least = min(powers, key=lambda power: power.mended.best, default=None)
        if (
            headings
            and least
            and least.mended.exceeds(exact(limit.value))
            and evaluation.limit.printed.exceeds(exact(limit.value))
        ):
            yield Fault(
                "exemption-misnamed",
                headings[-1].text,
                f"The result is headed as the 1 mW exemption, but the power is {least.mended.best:.4g} mW "
                f"and is held to {evaluation.limit.working()}.",
                related=texts(*least.figures()),
                working=f"{least.working()} = {least.mended.best:.4g} mW",
                citation=limit.citation,
            )
            return
