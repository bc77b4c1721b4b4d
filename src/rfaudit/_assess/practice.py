"""Omissions and weak practices that reviewers differ on. Each is a note, given once."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._claims.identity import BAND_WIDTH, span_of
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, texts
from rfaudit._recompute.term import Reach
from rfaudit._rulebook import kdb447498

BLUETOOTH_MHZ = (2402, 2480)


def no_tune_up(case: Case) -> Iterator[Concern]:
    conditions = case.conditions
    if conditions.regimes[:1] not in (["fcc"], ["ised"]) or any(
        not cue.quotes_rule for cue in conditions.cues("tune_up")
    ):
        return
    powers = [each.quantity for evaluation in case.transmitters[:1] for each in evaluation.inputs(Role.POWER)]
    for power in [each for each in powers if each][-1:]:
        yield Concern("no-tune-up", power.numeral.text, "The power is given with no tune-up tolerance.")


def not_worst_channel(case: Case) -> Iterator[Concern]:
    """An exclusion value rises with frequency."""
    pairs = [(each, frequency) for each in case.transmitters if (frequency := each.input(Role.FREQUENCY))]
    evaluated = {frequency.value.high for _, frequency in pairs}
    for evaluation, frequency in pairs:
        quantity, used = frequency.quantity, frequency.value.best
        if evaluation.role is not Role.EXCLUSION or quantity is None or quantity.upper:
            continue
        spans = (span_of(other) for other in case.sheet.near(Role.FREQUENCY, quantity.order) if other.upper)
        is_bluetooth = used == BLUETOOTH_MHZ[0] or "bluetooth" in evaluation.identity.radios
        tops = [span[1] for span in spans if span and span[0] <= used <= span[1]]
        top = min(tops, default=BLUETOOTH_MHZ[1] if is_bluetooth else used)
        if used + 5 < top < used * BAND_WIDTH and not any(used + 5 < other <= top + 5 for other in evaluated):
            there = evaluation.result.value.best * (top / used) ** 0.5
            message = (
                f"The value is worked at {frequency.working()}, which is not the worst channel: "
                f"at {top:g} MHz it is {there:.3g}."
            )
            yield Concern(
                "not-worst-channel",
                quantity.numeral.text,
                message,
                related=texts(evaluation.anchor),
                group="kind end False",
            )
            return


def two_frequencies(case: Case) -> Iterator[Concern]:
    for evaluation in case.transmitters:
        used = evaluation.input(Role.FREQUENCY)
        channels = [
            each for each in evaluation.record.quantities if each.is_read_as(Role.FREQUENCY) and each.column
        ]
        if used is None or (used.quantity and (used.quantity.upper or used.quantity not in channels)):
            continue
        for channel in channels:
            span = span_of(channel)
            if span and span[0] == span[1] and abs(span[0] / used.value.best - 1) > 0.004:
                message = f"The row is for {span[0]:g} MHz, but is worked at {used.working()}."
                at = used.quantity or evaluation.anchor
                yield Concern("other-channel-used", at.numeral.text, message, related=texts(channel))
                return


def no_word_on_simultaneous(case: Case) -> Iterator[Concern]:
    if (
        case.sheet.claims.find_cues("simultaneous")
        or case.product.together
        or len(case.transmitters) < len(case.evaluations)
    ):
        return
    named = [each for each in case.transmitters if each.identity.radios]
    for other in named:
        if other.identity.radios.isdisjoint(named[0].identity.radios):
            message = (
                f"The report evaluates {named[0].name} and {other.name}, "
                "but does not say whether they transmit together."
            )
            yield Concern(
                "simultaneous-not-addressed",
                other.anchor.numeral.text,
                message,
                related=texts(named[0].anchor),
                group="no word on simultaneous",
            )
            return


def superseded_edition(case: Case) -> Iterator[Concern]:
    for cue in case.conditions.cues("superseded")[:1]:
        edition = " ".join(cue.text.string.split())
        yield Concern("superseded-edition", cue.text, f"{edition} has been superseded by a later edition.")


def threshold_misnamed(case: Case) -> Iterator[Concern]:
    body, limbs = (kdb447498.numeric_threshold(extremity) for extremity in (False, True))
    for evaluation in case.transmitters:
        limit = evaluation.limit.quantity
        is_extremity = {*evaluation.record.cues, *evaluation.scope.keys.get("mass", ())} & {
            "body",
            "extremity",
        } == {"extremity"}
        if (
            evaluation.role is Role.EXCLUSION
            and limit
            and limit.value == body.value
            and is_extremity
            and "body" not in limit.tags
        ):
            message = (
                f"{limit.stated} is the 1-g threshold, not the extremity threshold, which is {limbs.value:g}."
            )
            yield Concern("threshold-misnamed", limit.numeral.text, message, citation=body.citation)
            return


def assumed_inputs(case: Case) -> Iterator[Concern]:
    noted: set[str] = set()
    for evaluation in case.transmitters:
        for leaf in evaluation.sources:
            if leaf.reach is Reach.ASSUMED and leaf.role is Role.DISTANCE and leaf.working() not in noted:
                noted.add(leaf.working())
                message = f"No {leaf.role} is given for this figure, so {leaf.working()} was assumed."
                yield Concern("input-assumed", evaluation.anchor.numeral.text, message)
