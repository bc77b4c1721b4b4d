"""Whether each method is applied within its range, and one guidance for the whole device."""

from collections.abc import Iterator
from itertools import islice

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.derivations.limits import NUMERIC_THRESHOLD
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook import fcc, ised, kdb447498
from rfaudit._rulebook.limit import Limit
from rfaudit._rulebook.methods import ISED_EIRP, MPE_BASED, SAR_BASED, THRESHOLD_POWER


def outside_range(case: Case) -> Iterator[Concern]:
    for evaluation in case.transmitters:
        frequency = evaluation.input(Role.FREQUENCY)
        distance = evaluation.input(Role.DISTANCE) or next(iter(evaluation.scope.own(Role.DISTANCE)), None)
        for at, scope_of_rule in islice(_oversteps(evaluation, frequency, distance), 1):
            is_redone = any(
                each.method != evaluation.method
                and each.regime == evaluation.regime
                and each.identity == evaluation.identity
                for each in case.transmitters
            )
            if at.quantity is None or at.mismatches or is_redone:
                continue
            is_decisive = _has_no_other_route(evaluation, frequency, distance)
            yield Concern(
                "outside-range",
                evaluation.limit.quantity.numeral.text
                if evaluation.role is Role.POWER and evaluation.limit.quantity
                else at.quantity.numeral.text,
                f"The {evaluation.method} is applied at {at.working()}, but holds only {scope_of_rule}.",
                {Witness.CLOSED_RECORD, *([Witness.SAME_FACT] if at.reach is Reach.OWN else [])}
                if at.reach <= Reach.JOINED
                else set(),
                texts(
                    evaluation.anchor,
                    at.quantity,
                    *(each.quantity for each in (frequency, distance) if each),
                    *(q for q in evaluation.record.quantities if q.is_read_as(Role.NEAR_FIELD)),
                ),
                citation=evaluation.basis.citation if evaluation.basis else None,
                changes_verdict=is_decisive,
                voids=[evaluation.anchor] * is_decisive,
                group=f"range {evaluation.method} {at.role}",
            )


def _oversteps(
    evaluation: Evaluation, frequency: Term | None, distance: Term | None
) -> Iterator[tuple[Term, str]]:
    method = evaluation.method
    if method in (NUMERIC_THRESHOLD, SAR_BASED.name):
        step, pth = kdb447498.rules().step_a, fcc.rules().sar_based
        mhz, mm = (
            (step.mhz, step.mm)
            if method == NUMERIC_THRESHOLD
            else ((pth.rows[0].mhz[0], pth.rows[-1].mhz[1]), pth.mm)
        )
        if frequency and not mhz[0] <= frequency.value.low <= mhz[1]:
            yield frequency, f"from {mhz[0]:g} MHz to {mhz[1] / 1000:g} GHz"
        if distance and distance.value.best > mm[1]:
            yield distance, f"up to {mm[1]:g} mm"
    elif method == MPE_BASED.name and frequency and distance:
        edge = fcc.near_field_edge_mm(frequency.value.high)
        if distance.value.high < edge * 0.99:
            yield distance, f"from λ/2π, which is {edge / 1000:.3g} m"
    elif method == ISED_EIRP.name and distance and distance.value.best < ISED_EIRP.mm[0]:
        yield distance, "beyond 20 cm"


def _has_no_other_route(evaluation: Evaluation, frequency: Term | None, distance: Term | None) -> bool:
    power = evaluation.input(Role.POWER)
    if power is None or frequency is None or distance is None:
        return False
    mhz, mm = frequency.value.low, distance.value.best
    routes: list[Limit | None]
    if evaluation.method == NUMERIC_THRESHOLD:
        routes = [*kdb447498.threshold_power(mhz, mm, extremity=False)]
    elif evaluation.regime == "ised":
        routes = [ised.sar_exemption(6, mhz, mm)]
    else:
        routes = [fcc.one_milliwatt(), fcc.sar_based_threshold(mhz, mm), fcc.erp_threshold(mhz, mm)]
    return not any(route and power.value.best <= route.value for route in routes)


def guidance_mixed(case: Case) -> Iterator[Concern]:
    older = [each for each in case.transmitters if each.method in (NUMERIC_THRESHOLD, THRESHOLD_POWER.name)]
    newer = [each for each in case.transmitters if each.method in (SAR_BASED.name, MPE_BASED.name)]
    only_older = [each for each in older if not any(each.is_same_transmitter(other) for other in newer)]
    only_newer = [each for each in newer if not any(each.is_same_transmitter(other) for other in older)]
    if only_older and only_newer:
        first, second = sorted((only_older[0], only_newer[0]), key=lambda each: each.anchor.order)
        yield Concern(
            "guidance-mixed",
            (second.limit.quantity or second.anchor).numeral.text,
            "One radio is excluded under KDB 447498 D01 and another is exempted under D04. "
            "Either may be used, but only for the whole device.",
            {Witness.CLOSED_RECORD},
            texts(second.anchor, first.anchor, first.limit.quantity),
            is_inferred=True,
        )
