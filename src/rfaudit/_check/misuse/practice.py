"""Omissions and weak practices that reviewers differ on. Each is a note, given once."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.identity import BAND_WIDTH, span_of
from rfaudit._check.interval import Interval, as_result, exact, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.misuse.methods import worked
from rfaudit._check.value import Value
from rfaudit._claims.quantity import Role
from rfaudit._rulebook import kdb447498

_BLUETOOTH_MHZ = (2402, 2480)
_ISM_MHZ = (2400, 2483.5)


def no_tune_up(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    conditions = ledger.conditions
    if not evaluations or conditions.regimes[:1] not in (["fcc"], ["ised"]) or conditions.mentions("charger"):
        return
    if any(not cue.quotes_rule for cue in conditions.cues("tune_up")):
        return
    for quantity in evaluations[0].record.quantities:
        if quantity.is_read_as(Role.POWER) and not quantity.quotes_rule:
            yield Fault(
                "no-tune-up", quantity.numeral.text, "The power is given with no tune-up tolerance.", "note"
            )
            return


def _frequency_of(evaluation: Evaluation) -> Value | None:
    value = worked(evaluation)
    return next((leaf for leaf in value.leaves() if leaf.role is Role.FREQUENCY), None) if value else None


def not_worst_channel(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    pairs = [(each, frequency) for each in evaluations if (frequency := _frequency_of(each)) is not None]
    evaluated = {frequency.mended.best for _, frequency in pairs}
    for evaluation, frequency in pairs:
        if fault := _low_channel(ledger, evaluation, frequency, evaluated) or _mid_band(
            evaluation, frequency
        ):
            yield fault
            return


def _low_channel(
    ledger: Ledger, evaluation: Evaluation, frequency: Value, evaluated: set[float]
) -> Fault | None:
    """An exclusion value rises with frequency, and a threshold power falls."""
    used, value = frequency.mended.best, worked(evaluation)
    if value is None or frequency.quantity is None or frequency.mended.low != used:
        return None
    top = _top_of_band(ledger, evaluation, frequency)
    if not used < top < used * BAND_WIDTH or any(used < other <= top for other in evaluated):
        return None
    if evaluation.role is Role.EXCLUSION:
        name, there = "value", f"{evaluation.result.mended.best * (top / used) ** 0.5:.3g}"
    elif (
        evaluation.role is Role.POWER
        and (lower := value.with_replaced(frequency, exact(top))).high < value.mended.low
    ):
        name, there = "threshold", f"{lower.best:.3g} mW"
    else:
        return None
    message = (
        f"The {name} is worked at {frequency.working()}, which is not the worst channel: "
        f"at {top:g} MHz it is {there}."
    )
    return Fault(
        "not-worst-channel", frequency.quantity.numeral.text, message, "note", texts(evaluation.anchor)
    )


def _mid_band(evaluation: Evaluation, frequency: Value) -> Fault | None:
    """A threshold that is given for a whole band, but is lower at one end of it."""
    limit, rule, band = evaluation.limit, evaluation.rule, frequency.mended
    if (
        evaluation.role is not Role.POWER
        or not (limit.quantity and limit.reading and rule)
        or band.low == band.high
    ):
        return None
    if (band.low, band.high) == _ISM_MHZ:
        band = Interval(*_BLUETOOTH_MHZ, _BLUETOOTH_MHZ[1])  # No channel lies further out than these.
    numeral, unit, worst = (
        limit.quantity.numeral,
        limit.reading.unit,
        rule.value.with_replaced(frequency, band).best,
    )
    if not as_result(numeral, unit).exceeds(exact(worst)):
        return None
    lowest = printed_like(unit.from_base(worst), numeral)
    edge = min(band[:2], key=lambda mhz: rule.value.with_replaced(frequency, exact(mhz)).best)
    message = (
        f"{limit.working()} holds only for part of {frequency.working()}: "
        f"at {edge:g} MHz the threshold is {lowest} {unit.name}."
    )
    return Fault("not-worst-channel", numeral.text, message, "note", expected=lowest)


def _top_of_band(ledger: Ledger, evaluation: Evaluation, frequency: Value) -> float:
    assert frequency.quantity is not None
    used = frequency.mended.best
    spans = (span_of(other) for other in ledger.near(Role.FREQUENCY, frequency.quantity) if other.upper)
    declared = [span[1] for span in spans if span and span[0] <= used <= span[1]]
    is_bluetooth = used == _BLUETOOTH_MHZ[0] or "bluetooth" in evaluation.record.subject.families
    return min(declared, default=_BLUETOOTH_MHZ[1] if is_bluetooth else used)


def two_frequencies(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for evaluation in evaluations:
        used = _frequency_of(evaluation)
        if (
            used is None
            or used.quantity not in evaluation.record.quantities
            or used.quantity is None
            or used.quantity.upper
        ):
            continue
        for other in evaluation.record.quantities if evaluation.record.table else ():
            span = span_of(other) if other.reading.role is Role.FREQUENCY else None
            if (
                span
                and span[0] == span[1]
                and not as_result(used.quantity.numeral, used.quantity.reading.unit).meets(exact(span[0]))
            ):
                message = f"The row is for {span[0]:g} MHz, but is worked at {used.working()}."
                yield Fault("other-channel-used", used.quantity.numeral.text, message, "note", texts(other))
                return


def no_word_on_simultaneous(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    if ledger.conditions.mentions("simultaneous") or any(each.is_combination for each in evaluations):
        return
    first = next((each for each in evaluations if each.record.subject.families), None)
    for other in evaluations if first else ():
        assert first is not None
        if (
            other.record.subject.families
            and not other.record.subject.families & first.record.subject.families
        ):
            names = f"{first.record.subject.name} and {other.record.subject.name}"
            message = f"The report evaluates {names}, but does not say whether they transmit together."
            yield Fault(
                "simultaneous-not-addressed", other.anchor.numeral.text, message, "note", texts(first.anchor)
            )
            return


def superseded_edition(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for cue in ledger.conditions.cues("superseded")[:1]:
        edition = " ".join(cue.text.string.split())
        yield Fault(
            "superseded-edition", cue.text, f"{edition} has been superseded by a later edition.", "note"
        )


def threshold_misnamed(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    body, limbs = (kdb447498.numeric_threshold(extremity) for extremity in (False, True))
    for evaluation in evaluations:
        limit, cues = evaluation.limit.quantity, evaluation.record.cues
        if (
            evaluation.role is Role.EXCLUSION
            and limit
            and limit.value == body.value
            and "extremity" in cues - limit.tags
            and "body" not in cues | limit.tags
        ):
            message = (
                f"{limit.stated} is the 1-g threshold, not the extremity threshold, which is {limbs.value:g}."
            )
            yield Fault("threshold-misnamed", limit.numeral.text, message, "note", citation=body.citation)
            return


def assumed_inputs(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    noted: set[str] = set()
    for quantity in ledger.quantities:
        route = ledger.outcomes[quantity].value.route
        for leaf in route.value.leaves() if route and not quantity.quotes_rule else ():
            if leaf.is_assumed and leaf.quantity is None and leaf.doubt not in noted:
                noted.add(leaf.doubt)
                yield Fault("input-assumed", quantity.numeral.text, f"{leaf.doubt}.", "note")
