"""Which power a rule compares with its threshold: the conducted one, the radiated one, or the greater."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._assess.evaluations import shown_compared
from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import DIPOLE_GAIN, ONE, exact
from rfaudit._recompute.derivations.limits import NUMERIC_THRESHOLD
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, product, quotient, scaled
from rfaudit._rulebook import fcc
from rfaudit._rulebook.methods import METHOD_NAMED, ONE_MILLIWATT

_LEAST_DIFFERENCE = 1.03
_TAKES = {"conducted": "the conducted power", "erp": "the ERP", "eirp": "the EIRP"}


def smaller_power_used(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    for evaluation in case.transmitters:
        method = METHOD_NAMED.get(evaluation.method)
        compares = (
            "conducted" if evaluation.method == NUMERIC_THRESHOLD else method.compares if method else "any"
        )
        used = evaluation.result if evaluation.role is Role.POWER else _power_in(evaluation)
        if (
            compares == "any"
            or used is None
            or not used.figures()
            or used.mismatches
            or case.is_faulted(evaluation.anchor)
        ):
            continue
        offered = [
            (kind, term)
            for kind in compares.split(" or ")
            if (term := _as_kind(case, evaluation, used, kind))
        ]
        kind, required = max(offered, key=lambda pair: pair[1].value.best, default=("", used))
        if not used.value.high * _LEAST_DIFFERENCE < required.value.low < used.value.high * 1000:
            continue
        limit = evaluation.limit.quantity
        shown = (
            shown_compared(sheet, evaluation.record, limit)
            if limit and evaluation.role is Role.POWER
            else None
        )
        factor = required.value.best / used.value.best
        turns = evaluation.result.value.best * factor > evaluation.limit.corrected.best
        is_seen = (
            shown is not None or evaluation.role is Role.EXCLUSION or _is_last_printed(case, evaluation, used)
        )
        figure = evaluation.result.figures()[0] if evaluation.role is Role.POWER else evaluation.anchor
        if not (is_seen or turns):
            evaluation.result = required
            continue
        case.correct(figure, factor)
        expected = f"{required.value.best:.4g}"
        takes = " and ".join(_TAKES[each] for each in compares.split(" or "))
        is_plain_rule = " or " in compares
        yield Concern(
            "smaller-power-used",
            (shown[1] if shown and sheet.reading(shown[1]).role is Role.POWER else figure).numeral.text,
            f"{used.value.best:.4g} mW is compared with the threshold, but the {evaluation.method} takes "
            f"{'the greater of ' * is_plain_rule}{takes}: here {expected} mW.",
            {Witness.CLOSED_RECORD, *([Witness.OWN_WORKING] if shown else [])},
            texts(*required.figures(), *used.figures(), shown and shown[1], evaluation.anchor),
            expected,
            f"{required.working()} = {expected} mW",
            citation=evaluation.basis.citation if evaluation.basis else None,
            is_inferred=required.reach > Reach.OWN,
            is_harmless=not turns
            and not (is_plain_rule and is_seen and (kind == "conducted" or shown is not None)),
            roots=[figure],
            group="smaller",
        )


def _is_last_printed(case: Case, evaluation: Evaluation, used: Term) -> bool:
    """A row that converts only its radiated power to milliwatts compares that one."""
    return "radiated" in used.steps and not any(
        "radiated" not in each.steps and each.reading and not each.reading.unit.decibels
        for each in Scope(case.sheet, evaluation.limit.figures()[0]).own(Role.POWER)
    )


def _power_in(evaluation: Evaluation) -> Term | None:
    """The power that an exclusion value was worked from, with any gain that was applied on the way."""
    derivation = evaluation.scope.sheet.outcomes[evaluation.anchor].derivation
    if derivation is None or derivation.method == RESTATED:
        return None
    return (
        derivation.term.inputs[0]
        if derivation.method == "SAR test exclusion value"
        else evaluation.input(Role.POWER)
    )


def _as_kind(case: Case, evaluation: Evaluation, used: Term, kind: str) -> Term | None:
    """The same power, with the same tolerance and duty cycle, as the conducted power, the ERP or the EIRP."""
    is_radiated, is_erp = "radiated" in used.steps, "dipole" in used.steps
    if is_radiated and kind != "conducted":
        is_known = "isotropic" in used.steps or is_erp
        return scaled("{0} + 2.15 dB", DIPOLE_GAIN, used) if is_erp and kind == "eirp" and is_known else None
    behind = list(lineage(case.sheet, used))
    scope = Scope(case.sheet, used.figures()[0], looks_ahead=True)
    if is_radiated:
        gain = next((each for each in behind if each.role is Role.GAIN), None)
        is_from_conducted = any(each.role is Role.POWER and "radiated" not in each.steps for each in behind)
        for each in behind:
            if each.role in (Role.DUTY, Role.LOSS, Role.TOLERANCE, Role.EMISSION, Role.NUMBER):
                break
            if each.role is Role.POWER and each.quantity and "radiated" not in each.steps:
                if gain is not None and each.quantity.is_operand and each.quantity.value != 2.15:
                    return each
                break
        if gain is not None and is_from_conducted:
            conducted = quotient(used, gain)
            return scaled("{0} + 2.15 dB", DIPOLE_GAIN, conducted) if is_erp else conducted
        beside = [
            each
            for each in scope.own(Role.POWER)
            if "conducted" in each.tags and "radiated" not in each.steps and each.cost == 0
        ]
        return (
            beside[0]
            if beside and "averaged" not in used.steps and "average" not in used.tags - beside[0].tags
            else None
        )
    if kind == "conducted" or "greater" in used.tags and not behind[1:]:
        return None
    step = "dipole" if kind == "erp" else "isotropic"
    printed = [
        each
        for each in scope.own(Role.POWER)
        if step in each.steps and (kind == "erp" or "dipole" not in each.steps)
    ]
    if (
        printed
        and scope.in_table
        and "averaged" not in used.steps ^ printed[0].steps
        and not printed[0].mismatches
    ):
        return printed[0]
    gains = [each for each in scope.given(Role.GAIN) if each.cost == 0 and each.reach <= Reach.JOINED]
    is_conducted = (
        any("conducted" in each.tags for each in behind)
        or (bool(gains) and gains[0].reach is Reach.OWN)
        or any("tune_up" in each.tags for each in behind)
    )
    if (
        not gains
        or not is_conducted
        or scope.given(Role.LOSS)
        or any(each.role is Role.EMISSION for each in behind)
    ):
        return None
    eirp = product(used, gains[0])
    return scaled("{0} − 2.15 dB", ONE.over(DIPOLE_GAIN), eirp) if kind == "erp" else eirp


def exemption_misnamed(case: Case) -> Iterator[Concern]:
    """A result headed as the 1 mW exemption, though it is above 1 mW and held to another threshold."""
    limit = fcc.one_milliwatt()
    for evaluation in case.transmitters:
        if (
            evaluation.role is not Role.POWER
            or evaluation.method == ONE_MILLIWATT.name
            or not names_only(evaluation.scope.keys, "method", "one_milliwatt")
        ):
            continue
        headings = [
            cue
            for cue in case.conditions.cues("one_milliwatt")
            if cue.is_heading and 0 <= evaluation.record.block - cue.block <= 3
        ]
        least = min(evaluation.inputs(Role.POWER), key=lambda power: power.value.best, default=None)
        if (
            headings
            and least
            and least.value.exceeds(exact(limit.value))
            and not any(each.method == ONE_MILLIWATT.name for each in case.transmitters)
        ):
            yield Concern(
                "exemption-misnamed",
                headings[-1].text,
                f"The result is headed as the 1 mW exemption, but the power is {least.value.best:.4g} mW and is held to {evaluation.limit.working()}.",
                {Witness.CLOSED_RECORD},
                texts(*least.figures()),
                working=f"{least.working()} = {least.value.best:.4g} mW",
                citation=limit.citation,
            )
            return
