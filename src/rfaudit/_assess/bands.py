"""The frequency of an evaluation: in its band, and at the end of it where the limit is strictest."""

from collections.abc import Iterator

from rfaudit._assess.basis import derivation_behind
from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.practice import BLUETOOTH_MHZ
from rfaudit._claims.identity import in_band, span_of
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import exact, printed_like
from rfaudit._recompute.derivations.limits import LEVELS
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook import ised
from rfaudit._rulebook.methods import ISED_TABLE, MPE_BASED, SAR_BASED

_NOTABLY_KINDER = 1.03
_FAR_OUTSIDE_BAND = 1.25
_BY_FREQUENCY = (LEVELS, MPE_BASED.name, SAR_BASED.name)


def limit_at_kind_end(case: Case) -> Iterator[Concern]:
    """A limit for a whole band is that of its strictest end."""
    for evaluation in case.transmitters:
        limit = evaluation.limit.quantity
        derivation = derivation_behind(case.sheet, limit)
        if limit is None or derivation is None or derivation.basis is None or case.is_faulted(limit):
            continue
        rule, printed = derivation.term, evaluation.limit.value
        frequency = next(rule.leaves()) if rule.inputs and rule.function else None
        if frequency is None or frequency.role is not Role.FREQUENCY:
            continue
        span, is_own = _band_of(case, evaluation, frequency)
        if span is None:
            continue
        strictest, edge = min((rule.replacing({frequency: exact(mhz)}).best, mhz) for mhz in span)
        is_for_band = rule.inputs[0].value.low < rule.inputs[0].value.high
        excess = (printed if is_for_band else rule.value).best / strictest
        if not (excess > 1.005 and printed.low > strictest * 1.003):
            continue
        turns = evaluation.result.value.low > strictest and evaluation.passes_as_printed
        is_fault = turns or (is_own and excess > _NOTABLY_KINDER and evaluation.method in _BY_FREQUENCY)
        expected = printed_like(case.sheet.reading(limit).unit.from_base(strictest), limit.numeral)
        if is_fault:
            case.correct(limit, strictest / rule.value.best)
        yield Concern(
            "limit-of-another-frequency" if is_fault else "not-worst-channel",
            limit.numeral.text,
            f"{evaluation.limit.working()} holds only for part of {span[0]:g}-{span[1]:g} MHz: "
            f"at {edge:g} MHz the limit is {expected}.",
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
    return (span if span and not _has_several_channels(case, evaluation.method, span) else None), False


def _has_several_channels(case: Case, method: str, span: tuple[float, float]) -> bool:
    channels = set()
    for each in case.transmitters:
        frequency = each.input(Role.FREQUENCY) if each.method == method else None
        if frequency is not None and span[0] <= frequency.value.best <= span[1]:
            channels.add(frequency.value.best)
            if len(channels) > 1:
                return True
    return False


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
                f"{evaluation.limit.working()} is that of a neighbouring row. "
                f"Interpolated at {frequency.working()}, the limit is {fair:.3g} mW.",
                {Witness.CLOSED_RECORD},
                texts(frequency.quantity, evaluation.anchor),
                f"{fair:.3g}",
                citation=evaluation.basis.citation,
                is_inferred=True,
                figures=[limit],
            )


def frequency_outside_band(case: Case) -> Iterator[Concern]:
    for record in dict.fromkeys(each.record for each in case.transmitters):
        bands = record.subject.bands
        frequencies: list[Quantity] = [
            q
            for q in record.quantities
            if q.is_read_as(Role.FREQUENCY) and q.column is not None and "frequency" in q.tags
        ]
        spans = [span for span in map(span_of, frequencies) if span]
        if not bands or len(spans) != 1 or not record.subject.is_own:
            continue
        low, high = spans[0]
        slack = 1 if all(band.numbers for band in bands) else _FAR_OUTSIDE_BAND
        if not any(in_band((low / slack, high * slack), band) for band in bands):
            ranges = " or ".join(f"{band.low_mhz:g}-{band.high_mhz:g} MHz" for band in bands[:3])
            yield Concern(
                "frequency-outside-band",
                frequencies[0].numeral.text,
                f"{record.subject.name} transmits in {ranges}, but is evaluated at {low:g} MHz.",
                {Witness.SAME_FACT},
                texts(*(q for q in record.quantities if case.sheet.reading(q).is_limit)),
                is_inferred=True,
                group="band",
            )
