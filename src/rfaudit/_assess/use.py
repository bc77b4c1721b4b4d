"""Whether the method and the limit are open to this product, where and by whom it is used."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.keys import names_only
from rfaudit._claims.model import Use
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.derivations.limits import LEVELS
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook import fcc
from rfaudit._rulebook.methods import ISED_EIRP, MPE_BASED, ONE_MILLIWATT, SAR_BASED
from rfaudit._rulebook.vocabulary import phrase

EXTREMITY_FACTOR = 2.5
WORKERS_FACTOR = 5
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
    worn = _uses_near_body(case)
    for evaluation in filter(_is_for_mobile, case.transmitters):
        distance = evaluation.input(Role.DISTANCE)
        near = distance if _is_evaluated_near(case, evaluation, distance) else None
        if not (worn or near) or any(map(_is_for_portable, _others_of_radio(case, evaluation))):
            continue
        is_disputed = bool(case.uses("mobile")) and near is None
        if near is not None:
            witnesses = {Witness.CLOSED_RECORD, Witness.SAME_FACT}
        else:
            witnesses = set() if is_disputed and not worn[0].is_stated else _witnesses(worn[0])
        reason = (
            f'The report says "{worn[0].text.string}"'
            if worn
            else f"It is evaluated at {near and near.working()}"
        )
        at = distance.quantity if distance and distance.quantity else evaluation.anchor
        yield Concern(
            "mpe-for-portable",
            at.numeral.text,
            f"{reason}, so the device is portable. Up to 6 GHz that calls for SAR or a SAR exemption "
            "at its real distance, not for a method that holds from 20 cm.",
            witnesses,
            [*(use.text for use in worn[:3]), *texts(evaluation.anchor, evaluation.limit.quantity)],
            citation="RSS-102 Issue 6, 6.3 and 6.6" if evaluation.regime == "ised" else None,
            is_inferred=is_disputed or not (near or worn[0].is_stated),
            changes_verdict=_fails_near_body(evaluation, near.value.best if near else 5),
            voids=[evaluation.anchor],
            group="portable",
        )


def _uses_near_body(case: Case) -> list[Use]:
    """Being held in the hand counts only for a device that would fail there."""
    held = [use for use in case.uses("limb") if phrase("held").search(use.text.string)]
    worn = [use for use in case.uses(*_NEAR_USES) if use not in held]
    if worn or not held or case.uses("mobile"):
        return worn
    fails = any(_fails_near_body(each, 5, EXTREMITY_FACTOR) for each in case.transmitters)
    return [held[0]._replace(is_stated=False)] if fails else []


def _others_of_radio(case: Case, evaluation: Evaluation) -> Iterator[Evaluation]:
    for each in case.transmitters:
        if (
            each is not evaluation
            and each.regime in (evaluation.regime, "")
            and each.is_same_transmitter(evaluation)
        ):
            yield each


def _is_for_portable(evaluation: Evaluation) -> bool:
    return (
        not _is_for_mobile(evaluation)
        and evaluation.method != LEVELS
        and evaluation.role is not Role.SAFE_DISTANCE
    )


def _is_evaluated_near(case: Case, evaluation: Evaluation, distance: Term | None) -> bool:
    """Its power density is worked under 20 cm, and at no greater distance as well."""
    far = fcc.rules().portable.under_mm
    if (
        distance is None
        or distance.quantity is None
        or distance.value.best >= far
        or evaluation.method != LEVELS
    ):
        return False
    may_be_worked_out = distance.quantity.may_be(Role.SAFE_DISTANCE) and distance.quantity.numeral.step < 1
    if distance.reach > Reach.JOINED or distance.mismatches or may_be_worked_out:
        return False
    others = (each.input(Role.DISTANCE) for each in _others_of_radio(case, evaluation))
    return not any(each and each.value.best >= far for each in others) and not case.conditions.mentions(
        "charger"
    )


def _fails_near_body(evaluation: Evaluation, distance_mm: float, factor: float = 1) -> bool:
    power, frequency = evaluation.input(Role.POWER), evaluation.input(Role.FREQUENCY)
    threshold = fcc.sar_based_threshold(frequency.value.high if frequency else 2450, max(distance_mm, 5))
    return power is None or threshold is None or power.value.best > threshold.value * factor


def extremity_limit_for_body(case: Case) -> Iterator[Concern]:
    worn, on_limb = case.uses("head", "body"), case.uses("limb")
    is_limb = any(use.is_stated for use in on_limb) or (bool(on_limb) and not worn)
    # Labs call a watch "body-worn" too.
    is_on_trunk = any(
        use.kind == "head" or use.text.string.lower() != "body-worn" for use in worn if use.is_stated
    )
    for evaluation in case.evaluations if is_on_trunk or not is_limb else ():
        basis, limit = evaluation.basis, evaluation.limit.quantity
        if (
            basis is None
            or limit is None
            or case.is_faulted(limit)
            or not is_for_limbs_alone(case, evaluation)
        ):
            continue
        if not (worn or _names_body(case, evaluation)):
            continue
        case.correct(limit, 1 / EXTREMITY_FACTOR)
        expected = f"{limit.value / EXTREMITY_FACTOR:.3g}"
        reason = f'the report says "{worn[0].text.string}"' if worn else "the report evaluates 1-g SAR"
        witnesses = _witnesses(worn[0]) if worn else {Witness.SAME_FACT}
        yield Concern(
            "limit-of-another-tier",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit for the extremities, but {reason}. "
            f"For the head and body it is {expected}.",
            set() if is_limb and not (worn and worn[0].is_stated and worn[0].kind == "head") else witnesses,
            [*(use.text for use in worn[:3]), *texts(evaluation.anchor)],
            expected,
            citation=basis.citation,
            is_inferred=not (worn and worn[0].is_stated),
            figures=[limit],
            group="extremity",
        )


def is_for_limbs_alone(case: Case, evaluation: Evaluation) -> bool:
    """Its limit is surely the extremities', and the radio is held to no other."""
    if evaluation.basis is None or not evaluation.basis.for_limbs:
        return False
    behind = (each.term for each in evaluation.derivations(evaluation.limit) if each.basis)
    for_body = (each for each in case.evaluations if each.basis and not each.basis.for_limbs)
    return not any(term.cost > 2 or term.reach > Reach.JOINED for term in behind) and not any(
        each.method == evaluation.method and each.is_same_transmitter(evaluation) for each in for_body
    )


def _names_body(case: Case, evaluation: Evaluation) -> bool:
    is_keyed = any(
        names_only(keys, "mass", "body") for keys in (evaluation.scope.keys, evaluation.anchor.keys)
    )
    return is_keyed or (case.conditions.mentions("body") and not case.conditions.mentions("extremity"))


def exemption_for_implant(case: Case) -> Iterator[Concern]:
    implants = case.uses("implant")
    for evaluation in case.transmitters if implants else ():
        limit = evaluation.limit.quantity
        if evaluation.method in (SAR_BASED.name, MPE_BASED.name) and limit is not None:
            case.correct(limit, fcc.one_milliwatt().value / evaluation.limit.value.best)
            yield Concern(
                "method-not-open",
                limit.numeral.text,
                f"The {evaluation.method} is not open to an implant, "
                f"which has only the {ONE_MILLIWATT.name}.",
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
        factor = WORKERS_FACTOR**0.5 if evaluation.role in (Role.E_FIELD, Role.H_FIELD) else WORKERS_FACTOR
        case.correct(limit, 1 / factor)
        words = (
            consumer or case.conditions.cues("general")[0].text
            if consumer or case.conditions.mentions("general")
            else None
        )
        yield Concern(
            "limit-of-another-tier",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit for workers, "
            "which is not open to a product for the public.",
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
            f'The duty cycle of {duty.working()} rests on "{about[0].text.string}". '
            "A product for the public may be averaged only over a duty cycle that it enforces itself.",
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
