"""Whether the method and the limit are open to this product, where and by whom it is used."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.keys import names_only
from rfaudit._claims.model import Use
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.derivations.limits import LEVELS
from rfaudit._recompute.term import Reach
from rfaudit._rulebook import fcc
from rfaudit._rulebook.methods import ISED_EIRP, MPE_BASED, ONE_MILLIWATT, SAR_BASED
from rfaudit._rulebook.vocabulary import phrase

_EXTREMITY_FACTOR = 2.5
_WORKERS_FACTOR = 5
_NEAR_USES = ("head", "body", "limb", "implant", "portable")


def _witnesses(use: Use) -> set[Witness]:
    return {Witness.SAME_FACT, Witness.CLOSED_RECORD} if use.is_stated else {Witness.SAME_FACT}


def _is_for_mobile(evaluation: Evaluation) -> bool:
    distance, frequency = evaluation.input(Role.DISTANCE), evaluation.input(Role.FREQUENCY)
    low, high = fcc.rules().portable.sar_mhz
    if evaluation.regime not in ("fcc", "ised") or (
        frequency is not None and not low < frequency.value.low <= high
    ):
        return False
    if evaluation.method in (SAR_BASED.name, MPE_BASED.name):
        return distance is not None and distance.value.best >= fcc.rules().portable.under_mm
    return evaluation.method == ISED_EIRP.name or (
        evaluation.method == LEVELS and bool(evaluation.inputs(Role.POWER))
    )


def mobile_method_for_portable(case: Case) -> Iterator[Concern]:
    held = [use for use in case.uses("limb") if phrase("held").search(use.text.string)]
    worn = [use for use in case.uses(*_NEAR_USES) if use not in held]
    if (
        held
        and not worn
        and not case.uses("mobile")
        and any(_fails_near_body(each, 5, _EXTREMITY_FACTOR) for each in case.transmitters)
    ):
        worn = [held[0]._replace(is_stated=False)]
    far = fcc.rules().portable.under_mm
    for evaluation in filter(_is_for_mobile, case.transmitters):
        distance = evaluation.input(Role.DISTANCE)
        if not worn and (distance is None or distance.value.best >= far):
            continue
        others = [
            each
            for each in case.transmitters
            if each is not evaluation
            and each.is_same_transmitter(evaluation)
            and each.regime in (evaluation.regime, "")
        ]
        if any(
            not _is_for_mobile(each) and each.method != LEVELS and each.role is not Role.SAFE_DISTANCE
            for each in others
        ):
            continue
        is_near = (
            distance is not None
            and distance.quantity is not None
            and distance.reach <= Reach.JOINED
            and distance.value.best < far
            and evaluation.method == LEVELS
            and not distance.mismatches
            and not (distance.quantity.may_be(Role.SAFE_DISTANCE) and distance.quantity.numeral.step < 1)
        )
        is_near &= not any(
            (other := each.input(Role.DISTANCE)) and other.value.best >= far for each in others
        ) and not case.conditions.mentions("charger")
        if not (worn or is_near):
            continue
        is_disputed = bool(case.uses("mobile")) and not is_near
        reason = (
            f'The report says "{worn[0].text.string}"'
            if worn
            else f"It is evaluated at {distance.working() if distance else ''}"
        )
        at = distance.quantity if distance and distance.quantity else evaluation.anchor
        yield Concern(
            "mpe-for-portable",
            at.numeral.text,
            f"{reason}, so the device is portable. Up to 6 GHz that calls for SAR or a SAR exemption at its real distance, not for a method that holds from 20 cm.",
            {Witness.CLOSED_RECORD, Witness.SAME_FACT}
            if is_near
            else set()
            if is_disputed and not worn[0].is_stated
            else _witnesses(worn[0]),
            [*(use.text for use in worn[:3]), *texts(evaluation.anchor, evaluation.limit.quantity)],
            citation="RSS-102 Issue 6, 6.3 and 6.6" if evaluation.regime == "ised" else None,
            is_inferred=is_disputed or not (is_near or worn[0].is_stated),
            changes_verdict=_fails_near_body(evaluation, distance.value.best if is_near and distance else 5),
            voids=[evaluation.anchor],
            group="portable",
        )


def _fails_near_body(evaluation: Evaluation, distance_mm: float, factor: float = 1) -> bool:
    power, frequency = evaluation.input(Role.POWER), evaluation.input(Role.FREQUENCY)
    threshold = fcc.sar_based_threshold(frequency.value.high if frequency else 2450, max(distance_mm, 5))
    return power is None or threshold is None or power.value.best > threshold.value * factor


def extremity_limit_for_body(case: Case) -> Iterator[Concern]:
    worn = case.uses("head", "body")
    for evaluation in case.evaluations:
        basis, limit = evaluation.basis, evaluation.limit.quantity
        if basis is None or not basis.for_limbs or limit is None or case.is_faulted(limit):
            continue
        if any(
            each.basis
            and not each.basis.for_limbs
            and each.method == evaluation.method
            and each.is_same_transmitter(evaluation)
            for each in case.evaluations
        ):
            continue
        names_body = names_only(evaluation.scope.keys, "mass", "body") or names_only(
            evaluation.anchor.keys, "mass", "body"
        )
        names_body |= case.conditions.mentions("body") and not case.conditions.mentions("extremity")
        behind = evaluation.derivations(evaluation.limit)
        if any(each.basis and (each.term.cost > 2 or each.term.reach > Reach.JOINED) for each in behind):
            continue
        is_limb = any(use.is_stated for use in case.uses("limb")) or (bool(case.uses("limb")) and not worn)
        if (
            is_limb
            and not any(
                use.kind == "head" or use.text.string.lower() != "body-worn" for use in worn if use.is_stated
            )
            or not (worn or names_body)
        ):
            continue
        case.correct(limit, 1 / _EXTREMITY_FACTOR)
        expected = f"{limit.value / _EXTREMITY_FACTOR:.3g}"
        reason = f'the report says "{worn[0].text.string}"' if worn else "the report evaluates 1-g SAR"
        yield Concern(
            "limit-of-another-tier",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit for the extremities, but {reason}. For the head and body it is {expected}.",
            set() if is_limb else _witnesses(worn[0]) if worn else {Witness.SAME_FACT},
            [*(use.text for use in worn[:3]), *texts(evaluation.anchor)],
            expected,
            citation=basis.citation,
            is_inferred=not (worn and worn[0].is_stated),
            figures=[limit],
            group="extremity",
        )


def exemption_for_implant(case: Case) -> Iterator[Concern]:
    implants = case.uses("implant")
    for evaluation in case.transmitters if implants else ():
        limit = evaluation.limit.quantity
        if evaluation.method in (SAR_BASED.name, MPE_BASED.name) and limit is not None:
            case.correct(limit, fcc.one_milliwatt().value / evaluation.limit.value.best)
            yield Concern(
                "method-not-open",
                limit.numeral.text,
                f"The {evaluation.method} is not open to an implant, which has only the {ONE_MILLIWATT.name}.",
                _witnesses(implants[0]),
                [implants[0].text, *texts(evaluation.anchor)],
                citation=fcc.one_milliwatt().citation,
                is_inferred=not implants[0].is_stated,
                figures=[limit],
                group="implant",
            )


def workers_limit_for_public(case: Case) -> Iterator[Concern]:
    consumer = case.product.consumer
    for evaluation in case.transmitters:
        basis, limit = evaluation.basis, evaluation.limit.quantity
        if (
            basis is None
            or basis.tier != "occupational"
            or limit is None
            or case.is_faulted(limit)
            or evaluation.role is Role.SAFE_DISTANCE
        ):
            continue
        is_public = consumer is not None or case.conditions.tiers[0] == "general"
        if not is_public or any(
            each.basis and each.basis.tier == "general" and each.is_same_transmitter(evaluation)
            for each in case.transmitters
        ):
            continue
        factor = _WORKERS_FACTOR**0.5 if evaluation.role in (Role.E_FIELD, Role.H_FIELD) else _WORKERS_FACTOR
        case.correct(limit, 1 / factor)
        words = (
            consumer or case.conditions.cues("general")[0].text
            if consumer or case.conditions.mentions("general")
            else None
        )
        yield Concern(
            "limit-of-another-tier",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit for workers, which is not open to a product for the public.",
            {Witness.SAME_FACT} if consumer else set(),
            [*([words] if words else []), *texts(evaluation.anchor)],
            f"{limit.value / factor:.3g}" if evaluation.regime == "fcc" else None,
            citation=basis.citation,
            is_inferred=True,
            figures=[limit],
            group="workers",
        )


def duty_from_usage(case: Case) -> Iterator[Concern]:
    cues = [cue for cue in case.conditions.cues("typical_use") if not phrase("denial").search(cue.passage)]
    for evaluation in case.transmitters if cues and case.conditions.tiers[0] == "general" else ():
        duty = evaluation.input(Role.DUTY)
        if (
            duty is None
            or duty.quantity is None
            or duty.value.best >= 1
            or evaluation.regime not in ("fcc", "ised", "")
            or case.is_faulted(duty.quantity)
        ):
            continue
        percent = f"{duty.value.best * 100:g}"
        about = [
            cue
            for cue in cues
            if percent in cue.passage
            or phrase("duty").search(cue.passage)
            or cue.block in _blocks_with(case, duty.quantity)
        ]
        if not about:
            continue
        case.correct(duty.quantity, 1 / duty.value.best)
        is_disputed = phrase("enforced").search(about[0].passage) is not None
        yield Concern(
            "duty-from-usage",
            duty.quantity.numeral.text,
            f'The duty cycle of {duty.working()} rests on "{about[0].text.string}". A product for the public may be averaged only over a duty cycle that it enforces itself.',
            set() if is_disputed else {Witness.SAME_FACT},
            [
                about[0].text,
                *texts(*(each.quantity for each in evaluation.inputs(Role.DUTY)), evaluation.anchor),
            ],
            is_inferred=True,
            roots=[duty.quantity],
            group="usage",
        )


def _blocks_with(case: Case, duty: Quantity) -> set[int]:
    """Those in which a sentence gives this duty cycle."""
    return {cue.block for cue in case.conditions.cues("duty") if duty.stated in cue.passage}
