"""Set our verdict beside the report's: a source over its limit is excused, admitted, or a finding."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.model import StatedVerdict
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import as_result
from rfaudit._recompute.outcome import Result
from rfaudit._recompute.term import Reach

_EXEMPTIONS = (Role.POWER, Role.EXCLUSION)


def excuse(case: Case) -> None:
    passing = [each for each in case.evaluations if not each.is_over]
    for evaluation in case.evaluations:
        if evaluation.is_over and not (evaluation.roots and evaluation.passes_as_printed):
            evaluation.is_excused = any(_stands_in_for(other, evaluation) for other in passing)


def _stands_in_for(other: Evaluation, failing: Evaluation) -> bool:
    if failing.is_combination:
        is_cleared = failing.role is Role.SAR and other.role is Role.SPLSR
        return (
            is_cleared
            and any(
                each.value.meets(failing.result.value) or abs(each.value.best - failing.value) < 0.015
                for each in (*other.inputs(Role.SAR), *other.scope.own(Role.SAR))
            )
        ) or (is_cleared and failing.verdict is None and len(other.inputs(Role.SAR)) > 1)
    if other.is_combination or not failing.is_same_transmitter(other):
        return False
    is_said_to_pass = (
        failing.verdict is not None and failing.verdict.passes and failing.record.table is not None
    )
    if other.role is Role.SAFE_DISTANCE:
        return (
            failing.role is not Role.SAFE_DISTANCE
            and (other.limit is not other.result or not is_said_to_pass)
            and (other.record is failing.record or not is_said_to_pass)
        )
    if other.regime != failing.regime and failing.regime and other.regime:
        return False
    if failing.role in _EXEMPTIONS and other.method != failing.method:
        return not is_said_to_pass or other.record is failing.record
    if (
        other.basis
        and failing.basis
        and other.record is failing.record
        and other.basis[4:] != failing.basis[4:]
    ):
        return True  # The row gives the limits of both tiers, or of both masses, and is held to the other.
    near, far = failing.input(Role.DISTANCE) or failing.input(Role.FAR_FIELD), other.input(Role.DISTANCE)
    powers = failing.input(Role.POWER), other.input(Role.POWER)
    is_same_power = bool(powers[0] and powers[1] and powers[0].value.meets(powers[1].value))
    return not is_said_to_pass and is_same_power and bool(near and far and far.value.exceeds(near.value))


def _stated_verdict(case: Case, evaluation: Evaluation) -> StatedVerdict | None:
    conclusions = case.sheet.claims.conclusions
    limit = evaluation.limit.quantity
    if limit is not None and limit.bound == ">" and limit.compared:
        return StatedVerdict(limit.numeral.text, passes=False)
    if evaluation.verdict is not None and (
        evaluation.record.table is not None or not evaluation.verdict.passes
    ):
        return evaluation.verdict
    later = [
        each for each in conclusions if each.text.anchor > evaluation.anchor.numeral.text.anchor
    ] or conclusions
    return next((each for each in later if not each.passes), later[-1] if later else None)


def pass_on_failing_value(case: Case) -> Iterator[Concern]:
    for evaluation in case.evaluations:
        is_ours_to_raise = not (evaluation.is_excused or evaluation.is_ours or _has_other_finding(evaluation))
        if evaluation.is_over and is_ours_to_raise:
            verdict = _stated_verdict(case, evaluation)
            if verdict is None or verdict.passes:
                yield _over_its_limit(case, evaluation, verdict)


def _has_other_finding(evaluation: Evaluation) -> bool:
    """A separation that is too short, or a fault that hides the excess, is reported where it arises."""
    is_hidden = evaluation.passes_as_printed or "unreadable" in evaluation.anchor.tags
    return evaluation.role is Role.SAFE_DISTANCE or (bool(evaluation.roots) and is_hidden)


def _over_its_limit(case: Case, evaluation: Evaluation, verdict: StatedVerdict | None) -> Concern:
    anchor, limit, record = evaluation.anchor, evaluation.limit.quantity, evaluation.record
    is_compared = limit is not None and limit.compared is anchor and limit.bound == "<"
    is_untrue = is_compared and not evaluation.passes_as_printed
    is_own = verdict is not None and verdict is evaluation.verdict and record.table is not None
    claims = [each.text for each in (verdict, *case.sheet.claims.conclusions[-2:]) if each and each.passes]
    roles = (Role.RATIO, evaluation.role) if record.table else ()
    in_row = (each for each in record.quantities if case.sheet.reading(each).role in roles)
    return Concern(
        "false-comparison" if is_untrue else "pass-on-failing-value",
        verdict.text if verdict and is_own else anchor.numeral.text,
        _excess_in_words(evaluation, verdict, is_untrue),
        _witnesses(case, evaluation, is_own or is_compared),
        [*claims, *texts(anchor, limit, *in_row)],
        citation=evaluation.basis.citation or None if evaluation.basis else None,
        is_inferred=evaluation.passes_as_printed or verdict is None,
        changes_verdict=True,
        roots=[anchor],
        group=f"over {evaluation.value:.3g} {evaluation.allowed:.3g}",
    )


def _excess_in_words(evaluation: Evaluation, verdict: StatedVerdict | None, is_compared: bool) -> str:
    is_printed = evaluation.result.quantity is not None and not evaluation.passes_as_printed
    shown = evaluation.result.working() if is_printed else evaluation.shown(evaluation.value)
    if is_compared:
        return f"{shown} is said to be below {evaluation.limit.working()}, but it is above it."
    if evaluation.role is Role.EXCLUSION and evaluation.passes_as_printed:
        shown += " after the KDB's rounding"
    claim = f'The report says "{verdict.text.string}"' if verdict else "The report does not say so"
    return f"{claim}, but {shown} is above the limit of {evaluation.shown(evaluation.allowed)}."


def _witnesses(case: Case, evaluation: Evaluation, is_own_claim: bool) -> set[Witness]:
    outcome = case.sheet.outcomes[evaluation.anchor]
    is_listed = evaluation.record.table is not None or "given" in evaluation.anchor.tags or is_own_claim
    is_paired = evaluation.limit.reach is Reach.OWN and evaluation.result.reach is Reach.OWN
    is_sure = (
        evaluation.limit.reach <= Reach.JOINED
        and outcome.derivation is not None
        and evaluation.role is not Role.POWER
    )
    witnesses = {Witness.CLOSED_RECORD} if (is_listed and is_paired) or is_sure else set()
    return witnesses | {Witness.OWN_WORKING} if is_own_claim and is_paired else witnesses


def false_comparison(case: Case) -> Iterator[Concern]:
    """A printed comparison that is untrue, where no evaluation covers it."""
    sheet, evaluated = case.sheet, {each.anchor for each in case.evaluations}
    for right in sheet.quantities:
        left = right.compared
        if (
            left is None
            or left in evaluated
            or left not in sheet.outcomes
            or right.quotes_rule
            or right.bound != "<"
        ):
            continue
        first, second = sheet.term(left), sheet.term(right)
        is_comparable = first.role is second.role and not (first.mismatches or second.mismatches)
        if is_comparable and as_result(left.numeral, sheet.reading(left).unit).exceeds(second.value):
            is_checked = Result.HOLDS in (sheet.outcomes[left].result, sheet.outcomes[right].result)
            yield Concern(
                "false-comparison",
                left.numeral.text,
                f"{first.working()} is said to be below {second.working()}, but it is above it.",
                {Witness.OWN_WORKING} if is_checked or not sheet.reading(left).guessed else set(),
                texts(right),
                changes_verdict=True,
            )


def swapped_headings(case: Case) -> Iterator[Concern]:
    for evaluation in case.transmitters:
        result, limit = evaluation.anchor, evaluation.limit.quantity
        if (
            limit
            and limit is not result
            and result.column
            and result.reading.is_limit
            and not limit.reading.is_limit
            and not result.reading.guessed
        ):
            message = (
                f'The result {result.stated} stands under "{result.label}", '
                f'and its limit {limit.stated} under "{limit.label}".'
            )
            yield Concern(
                "swapped-headings", result.numeral.text, message, {Witness.CLOSED_RECORD}, texts(limit)
            )
            return
