"""Which power a rule compares with its threshold: the conducted one, the radiated one, or the greater."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._assess.thresholds import shown_compared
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
    for evaluation in case.transmitters:
        used = evaluation.result if evaluation.role is Role.POWER else _power_in(evaluation)
        if used is None or not used.figures() or used.mismatches or case.is_faulted(evaluation.anchor):
            continue
        offered = [(kind, term) for kind in _kinds_taken(evaluation) if (term := _as_kind(case, used, kind))]
        kind, required = max(offered, key=lambda pair: pair[1].value.best, default=("", used))
        if used.value.high * _LEAST_DIFFERENCE < required.value.low < used.value.high * 1000:
            yield from _greater_power_required(case, evaluation, used, required, kind)


def _kinds_taken(evaluation: Evaluation) -> list[str]:
    """The rule takes the greater of these."""
    if evaluation.method == NUMERIC_THRESHOLD:
        return ["conducted"]
    method = METHOD_NAMED.get(evaluation.method)
    return method.compares.split(" or ") if method and method.compares != "any" else []


def _greater_power_required(
    case: Case, evaluation: Evaluation, used: Term, required: Term, kind: str
) -> Iterator[Concern]:
    sheet, limit, is_power = case.sheet, evaluation.limit.quantity, evaluation.role is Role.POWER
    shown = shown_compared(sheet, evaluation.record, limit) if limit and is_power else None
    factor = required.value.best / used.value.best
    turns = evaluation.result.value.best * factor > evaluation.limit.corrected.best
    is_seen = bool(shown) or evaluation.role is Role.EXCLUSION or _is_last_printed(case, evaluation, used)
    if not (is_seen or turns):
        evaluation.result = required  # The report may well have compared this one.
        return
    figure = evaluation.result.figures()[0] if is_power else evaluation.anchor
    case.correct(figure, factor)
    expected, kinds = f"{required.value.best:.4g}", _kinds_taken(evaluation)
    takes = "the greater of " * (len(kinds) > 1) + " and ".join(_TAKES[each] for each in kinds)
    is_plain_misuse = len(kinds) > 1 and is_seen and (kind == "conducted" or shown is not None)
    yield Concern(
        "smaller-power-used",
        (shown[1] if shown and sheet.reading(shown[1]).role is Role.POWER else figure).numeral.text,
        f"{used.value.best:.4g} mW is compared with the threshold, "
        f"but the {evaluation.method} takes {takes}: here {expected} mW.",
        {Witness.CLOSED_RECORD, *([Witness.OWN_WORKING] if shown else [])},
        texts(*required.figures(), *used.figures(), shown and shown[1], evaluation.anchor),
        expected,
        f"{required.working()} = {expected} mW",
        citation=evaluation.basis.citation if evaluation.basis else None,
        is_inferred=required.reach > Reach.OWN,
        is_harmless=not (turns or is_plain_misuse),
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


def _as_kind(case: Case, used: Term, kind: str) -> Term | None:
    """The same power, with the same tolerance and duty cycle, as the conducted power, the ERP or the EIRP."""
    scope = Scope(case.sheet, used.figures()[0], looks_ahead=True)
    if "radiated" not in used.steps:
        return None if kind == "conducted" else _as_radiated(scope, used, kind)
    if kind == "conducted":
        return _as_conducted(scope, used)
    return scaled("{0} + 2.15 dB", DIPOLE_GAIN, used) if "dipole" in used.steps and kind == "eirp" else None


def _as_conducted(scope: Scope, used: Term) -> Term | None:
    behind = list(lineage(scope.sheet, used))
    gain = next((each for each in behind if each.role is Role.GAIN), None)
    if gain is not None and (operand := _conducted_operand(behind)) is not None:
        return operand
    if gain is not None and any(each.role is Role.POWER and "radiated" not in each.steps for each in behind):
        conducted = quotient(used, gain)
        return scaled("{0} + 2.15 dB", DIPOLE_GAIN, conducted) if "dipole" in used.steps else conducted
    beside = [
        each
        for each in scope.own(Role.POWER)
        if "conducted" in each.tags and "radiated" not in each.steps and each.cost == 0
    ]
    is_alike = beside and "averaged" not in used.steps and "average" not in used.tags - beside[0].tags
    return beside[0] if is_alike else None


def _conducted_operand(behind: list[Term]) -> Term | None:
    """The power in a printed equation that only adds the gain to it."""
    for each in behind:
        if each.role in (Role.DUTY, Role.LOSS, Role.TOLERANCE, Role.EMISSION, Role.NUMBER):
            return None
        if each.role is Role.POWER and each.quantity and "radiated" not in each.steps:
            return each if each.quantity.is_operand and each.quantity.value != 2.15 else None
    return None


def _as_radiated(scope: Scope, used: Term, kind: str) -> Term | None:
    behind = list(lineage(scope.sheet, used))
    if "greater" in used.tags and not behind[1:]:
        return None
    wanted = {"dipole"} if kind == "erp" else {"isotropic"}
    printed = [
        each
        for each in scope.own(Role.POWER)
        if wanted <= each.steps and (kind == "erp" or "dipole" not in each.steps)
    ]
    if (
        printed
        and scope.in_table
        and "averaged" not in used.steps ^ printed[0].steps
        and not printed[0].mismatches
    ):
        return printed[0]
    gains = [each for each in scope.given(Role.GAIN) if each.cost == 0 and each.reach <= Reach.JOINED]
    if not gains or scope.given(Role.LOSS) or any(each.role is Role.EMISSION for each in behind):
        return None
    if gains[0].reach is not Reach.OWN and not any(each.tags & {"conducted", "tune_up"} for each in behind):
        return None  # It may include the gain already.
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
                "The result is headed as the 1 mW exemption, "
                f"but the power is {least.value.best:.4g} mW and is held to {evaluation.limit.working()}.",
                {Witness.CLOSED_RECORD},
                texts(*least.figures()),
                working=f"{least.working()} = {least.value.best:.4g} mW",
                citation=limit.citation,
            )
            return
