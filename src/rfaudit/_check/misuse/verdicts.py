"""Verdicts and comparisons, against their own figures."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import as_result
from rfaudit._check.ledger import Ledger
from rfaudit._claims.model import StatedVerdict
from rfaudit._claims.quantity import Role


def pass_on_failing_value(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    conclusions = ledger.claims.conclusions
    overall = conclusions[-1] if conclusions and all(each.passes for each in conclusions) else None
    passing = {(each.record, each.role) for each in evaluations if each.passes}
    # A source that misses one exemption may go on to be evaluated in another way.
    has_other_route = len({each.method for each in evaluations if not each.is_combination}) > 1
    for evaluation in evaluations:
        if (evaluation.record, evaluation.role) in passing or not _fails_plainly(evaluation):
            continue
        is_concluded = evaluation.is_combination or not has_other_route
        verdict = evaluation.record.verdict or (overall if is_concluded else None)
        if verdict is not None and verdict.passes and _is_surely_read(evaluation):
            yield _false_pass(evaluation, verdict)


def _fails_plainly(evaluation: Evaluation) -> bool:
    """A fault that hides the excess, or makes it, is reported at its root instead."""
    result = evaluation.result
    if result.faults or evaluation.limit.faults or result is not evaluation.shown or _is_compared(evaluation):
        return False
    if evaluation.limit.quantity is not None and evaluation.limit.quantity.bound == ">":
        return False  # The report says so itself.
    is_rounded_over = evaluation.role is Role.EXCLUSION and evaluation.value != result.mended.best
    return is_rounded_over or not evaluation.passes_as_printed


def _is_surely_read(evaluation: Evaluation) -> bool:
    anchor, has_limit = evaluation.anchor, evaluation.limit.quantity is not None
    is_listed = evaluation.record.table is not None or "given" in anchor.tags
    if has_limit and is_listed and not anchor.reading.guessed:
        return True
    if evaluation.result.route is None or anchor.reading.role is Role.NUMBER:
        return False
    return has_limit or (not anchor.reading.guessed and anchor.reading == evaluation.shown.reading)


def _false_pass(evaluation: Evaluation, verdict: StatedVerdict) -> Fault:
    limit, unit, is_own = evaluation.limit, evaluation.unit, verdict is evaluation.record.verdict
    shown = evaluation.shown.working()
    if evaluation.passes_as_printed:
        shown = f"{evaluation.value:.1f} after the KDB's rounding"
    ceiling = (
        limit.working() if limit.quantity else f"{unit.from_base(limit.mended.best):.4g} {unit.name}".strip()
    )
    at, other = verdict.text, evaluation.anchor.numeral.text
    return Fault(
        "pass-on-failing-value",
        at if is_own else other,
        f'The report says "{verdict.text.string}", but {shown} is above the limit of {ceiling}.',
        "error" if is_own and limit.quantity and not evaluation.passes_as_printed else "warning",
        [other if is_own else at, *texts(limit.quantity)],
        citation=evaluation.rule.citation if evaluation.rule else None,
        changes_verdict=True,
    )


def _is_compared(evaluation: Evaluation) -> bool:
    limit = evaluation.limit.quantity
    return limit is not None and limit.compared is not None and not evaluation.passes_as_printed


def false_comparison(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    for right in ledger.quantities:
        left = right.compared
        if left is None or left not in ledger.outcomes or right.quotes_rule or right.bound != "<":
            continue
        first, second = ledger.outcomes[left].value, ledger.outcomes[right].value
        if (
            first.faults
            or second.faults
            or first.reading is None
            or second.reading is None
            or first.role is not second.role
        ):
            continue
        by_rule = [
            each
            for each in evaluations
            if each.anchor is left and each.role is Role.EXCLUSION and each.passes
        ]
        if as_result(left.numeral, first.reading.unit).exceeds(second.printed) and not by_rule:
            message = f"{first.working()} is said to be below {second.working()}, but it is above it."
            yield Fault(
                "false-comparison", left.numeral.text, message, related=texts(right), changes_verdict=True
            )
