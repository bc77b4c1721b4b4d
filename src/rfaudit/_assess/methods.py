"""Whether each rule is applied within its range, at the worst end of its band, and in its own regime."""

from collections.abc import Iterator
from itertools import islice

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.evaluations import derivation_behind
from rfaudit._assess.practice import BLUETOOTH_MHZ
from rfaudit._assumptions import Tier
from rfaudit._claims.identity import span_of
from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import exact, printed_like
from rfaudit._recompute.derivations.limits import LEVELS, NUMERIC_THRESHOLD
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook import fcc, ised, kdb447498
from rfaudit._rulebook.levels import Quantity as Level
from rfaudit._rulebook.levels import TableId, reference_levels
from rfaudit._rulebook.limit import Limit
from rfaudit._rulebook.methods import ISED_EIRP, ISED_TABLE, MPE_BASED, SAR_BASED, THRESHOLD_POWER
from rfaudit._rulebook.vocabulary import phrase

_LEVELS: dict[Role, Level] = {Role.DENSITY: "S", Role.E_FIELD: "E", Role.H_FIELD: "H"}
_TABLES: dict[str, TableId] = {"fcc": "fcc", "ised": "ised", "eu": "eu", "au": "icnirp-2020"}
_NOTABLY_KINDER = 1.03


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


def limit_at_kind_end(case: Case) -> Iterator[Concern]:
    """A limit for a whole band is that of its strictest end."""
    for evaluation in case.transmitters:
        limit = evaluation.limit.quantity
        derivation = derivation_behind(case.sheet, limit)
        if (
            limit is None
            or derivation is None
            or derivation.basis is None
            or case.is_faulted(limit)
            or not derivation.term.inputs
            or derivation.term.function is None
        ):
            continue
        frequency = next(derivation.term.leaves())
        span, is_own = _band_of(case, evaluation, frequency)
        if span is None or frequency.role is not Role.FREQUENCY:
            continue
        ends = {mhz: derivation.term.replacing({frequency: exact(mhz)}).best for mhz in span}
        edge = min(ends, key=lambda mhz: ends[mhz])
        excess = (
            derivation.term.value.best / ends[edge]
            if not derivation.term.inputs[0].value.low < derivation.term.inputs[0].value.high
            else evaluation.limit.value.best / ends[edge]
        )
        turns = evaluation.result.value.low > ends[edge] and evaluation.passes_as_printed
        if not excess > 1.005 or not evaluation.limit.value.low > ends[edge] * 1.003:
            continue
        is_fault = turns or (
            is_own
            and excess > _NOTABLY_KINDER
            and evaluation.method in (LEVELS, MPE_BASED.name, SAR_BASED.name)
        )
        expected = printed_like(case.sheet.reading(limit).unit.from_base(ends[edge]), limit.numeral)
        if is_fault:
            case.correct(limit, ends[edge] / derivation.term.value.best)
        yield Concern(
            "limit-of-another-frequency" if is_fault else "not-worst-channel",
            limit.numeral.text,
            f"{evaluation.limit.working()} holds only for part of {span[0]:g}-{span[1]:g} MHz: at {edge:g} MHz the limit is {expected}.",
            {Witness.CLOSED_RECORD},
            texts(frequency.quantity, evaluation.anchor),
            expected,
            citation=derivation.basis.citation,
            is_inferred=True,
            figures=[limit] * is_fault,
            group=f"kind end {is_fault}",
        )


def _band_of(case: Case, evaluation: Evaluation, frequency: Term) -> tuple[tuple[float, float] | None, bool]:
    """The range in the row, or else the declared one, unless other rows evaluate other channels of it."""
    low, high = frequency.value.low, frequency.value.high
    if frequency.quantity is None:
        low, high = BLUETOOTH_MHZ if "bluetooth" in evaluation.identity.radios and low < high else (low, high)
        return ((low, high) if low < high and frequency.reach <= Reach.JOINED else None), False
    if evaluation.limit.quantity and len(case.sheet.rows[evaluation.limit.quantity]) > 1:
        own = case.sheet.identities[evaluation.record].span  # One limit is merged over several rows.
        return own, True
    if frequency.quantity.upper:
        return (low, high), frequency.reach is Reach.OWN
    ranges = [
        span
        for score, other in case.sheet.joined(evaluation.record, evaluation.identity, Role.FREQUENCY)[:20]
        if score >= 0 and other.upper and (span := span_of(other))
    ]
    ranges += [
        span
        for other in evaluation.record.quantities
        if other.upper and other.is_claim and (span := span_of(other))
    ]
    span = min(
        (each for each in ranges if each[0] <= high and low <= each[1] < each[0] * 1.2),
        key=lambda each: each[1] - each[0],
        default=None,
    )
    channels = {
        other.value.best
        for each in case.transmitters
        if each.method == evaluation.method and (other := each.input(Role.FREQUENCY))
    }
    return (
        (span, False) if span and sum(span[0] <= mhz <= span[1] for mhz in channels) <= 1 else (None, False)
    )


def laxer_table_row(case: Case) -> Iterator[Concern]:
    """Between two rows of RSS-102's table, the nearer row may allow more than interpolation does."""
    for evaluation in case.transmitters:
        frequency, distance, limit = (
            evaluation.input(Role.FREQUENCY),
            evaluation.input(Role.DISTANCE),
            evaluation.limit.quantity,
        )
        if (
            evaluation.method != ISED_TABLE.name
            or not (frequency and distance and limit and evaluation.basis)
            or case.is_faulted(limit)
        ):
            continue
        if evaluation.basis.for_limbs or evaluation.basis.tier != "general":
            continue
        issue: ised.Issue = 5 if "Issue 5" in evaluation.basis.citation else 6
        fair = max(
            (
                each.value
                for each in ised.sar_exemption_readings(issue, frequency.value.best, distance.value.best)[
                    : 1 + (distance.value.best % 5 > 0)
                ]
            ),
            default=0,
        )
        if fair and fair < evaluation.result.value.low and evaluation.passes_as_printed:
            case.correct(limit, fair / evaluation.limit.value.best)
            yield Concern(
                "limit-of-another-frequency",
                limit.numeral.text,
                f"{evaluation.limit.working()} is that of a neighbouring row. Interpolated at {frequency.working()}, the limit is {fair:.3g} mW.",
                {Witness.CLOSED_RECORD},
                texts(frequency.quantity, evaluation.anchor),
                f"{fair:.3g}",
                citation=evaluation.basis.citation,
                is_inferred=True,
                figures=[limit],
            )


def regime_not_evaluated(case: Case) -> Iterator[Concern]:
    """One regime's formula or limit is offered for another that is stricter."""
    regimes = case.conditions.regimes
    claims_canada = [
        cue for cue in case.conditions.cues("ised") if phrase("canadian_rule").search(cue.passage)
    ]
    has_canadian = any(each.regime == "ised" for each in case.evaluations) or any(
        "ised" in each.keys.get("regime", ()) and case.sheet.reading(each).is_limit
        for each in case.sheet.quantities
    )
    for evaluation in case.transmitters:
        is_foreign = bool(regimes) and evaluation.regime not in (*regimes, "")
        is_for_canada = (
            is_foreign
            and regimes[0] == "ised"
            or (claims_canada and not has_canadian and evaluation.regime == "fcc")
        )
        is_keyed = (
            names_only(evaluation.scope.keys, "regime", "ised")
            and evaluation.method == NUMERIC_THRESHOLD
            and not any(
                each.regime == "ised" and each.is_same_transmitter(evaluation) for each in case.transmitters
            )
        )
        regime = "ised" if is_for_canada or is_keyed else regimes[0] if is_foreign else ""
        limit = evaluation.limit.quantity
        right = _own_limit(evaluation, regime) if regime else None
        if right is None or limit is None or case.is_faulted(limit):
            continue
        compared = evaluation.input(Role.POWER) if evaluation.role is Role.EXCLUSION else evaluation.result
        if compared is None or (
            evaluation.role is not Role.EXCLUSION and right.value > evaluation.limit.value.best * 0.97
        ):
            continue
        turns = compared.value.low > right.value
        concludes = any(phrase("concludes").search(cue.passage) for cue in claims_canada)
        if not (is_foreign or is_keyed or turns):
            continue
        case.correct(
            limit,
            right.value / compared.value.best * evaluation.result.value.best / evaluation.limit.value.best,
        )
        yield Concern(
            "wrong-limit" if evaluation.method == LEVELS else "method-not-open",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit of {evaluation.basis.citation if evaluation.basis else ''}. {right.citation} allows {right.value:.3g} {right.unit}, against {compared.value.best:.3g} {right.unit} here.",
            {Witness.SAME_FACT} if is_foreign or is_keyed or concludes else set(),
            [*(cue.text for cue in claims_canada[:1]), *texts(evaluation.anchor)],
            f"{evaluation.unit.from_base(right.value):.3g}" if evaluation.method == LEVELS else None,
            citation=right.citation,
            is_inferred=True,
            figures=[limit],
            group="regime",
        )


def _own_limit(evaluation: Evaluation, regime: str) -> Limit | None:
    frequency = evaluation.input(Role.FREQUENCY)
    distance = evaluation.input(Role.DISTANCE)
    if frequency is None or frequency.reach is Reach.ASSUMED or evaluation.basis is None:
        return None
    if evaluation.method == LEVELS and evaluation.role in _LEVELS:
        tier: Tier = "general" if evaluation.basis.tier == "general" else "occupational"
        return next(
            iter(reference_levels(_TABLES[regime], tier, _LEVELS[evaluation.role], frequency.value.low)), None
        )
    if regime != "ised" or distance is None or evaluation.role not in (Role.EXCLUSION, Role.POWER):
        return None
    if distance.value.best >= ISED_EIRP.mm[0]:
        return ised.eirp_exemption(frequency.value.low)
    issue: ised.Issue = 5 if evaluation.scope.conditions.mentions("issue_5") else 6
    return ised.sar_exemption(
        issue, frequency.value.high, distance.value.best, 2.5 if evaluation.basis.for_limbs else 1
    )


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
            "One radio is excluded under KDB 447498 D01 and another is exempted under D04. Either may be used, but only for the whole device.",
            {Witness.CLOSED_RECORD},
            texts(second.anchor, first.anchor, first.limit.quantity),
            is_inferred=True,
        )
