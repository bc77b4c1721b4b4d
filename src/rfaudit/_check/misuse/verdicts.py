"""Verdicts and comparisons, against their own figures."""

from collections.abc import Iterator

from rfaudit._check.evaluations import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import as_result
from rfaudit._check.ledger import Ledger
from rfaudit._claims.quantity import Role


def pass_on_failing_value(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    conclusions = ledger.claims.conclusions
    overall = conclusions[-1] if conclusions and all(each.passes for each in conclusions) else None
    passing = {(each.record, each.role) for each in evaluations if each.passes}
    for evaluation in evaluations:
        record, limit = evaluation.record, evaluation.limit
        # A fault that hides the excess, or makes it, is reported at its root.
        if (
            evaluation.passes
            or evaluation.result.faults
            or limit.faults
            or evaluation.result is not evaluation.shown
        ):
            continue
        is_rounded_over = (
            evaluation.role is Role.EXCLUSION and evaluation.value != evaluation.result.mended.best
        )
        if (evaluation.passes_as_printed and not is_rounded_over) or (record, evaluation.role) in passing:
            continue
        # A source that misses one exemption may go on to be evaluated in another way.
        has_other_route = len({each.method for each in evaluations if not each.is_combination}) > 1
        verdict = record.verdict or (None if has_other_route and not evaluation.is_combination else overall)
        is_labelled = limit.quantity is not None and not evaluation.anchor.reading.guessed
        is_labelled &= record.table is not None or "given" in evaluation.anchor.tags
        is_checked = is_labelled or (
            evaluation.result.route is not None
            and (
                limit.quantity is not None
                or (
                    not evaluation.anchor.reading.guessed
                    and evaluation.anchor.reading == evaluation.shown.reading
                )
            )
            and evaluation.anchor.reading.role is not Role.NUMBER
        )
        if verdict is None or not verdict.passes or not is_checked or _is_compared(evaluation):
            continue
        shown = (
            f"{evaluation.value:.1f} after the KDB's rounding"
            if evaluation.passes_as_printed
            else evaluation.shown.working()
        )
        ceiling = (
            limit.working()
            if limit.quantity
            else f"{evaluation.unit.from_base(limit.mended.best):.4g} {evaluation.unit.name}".strip()
        )
        yield Fault(
            "pass-on-failing-value",
            verdict.text if record.verdict else evaluation.anchor.numeral.text,
            f'The report says "{verdict.text.string}", but {shown} is above the limit of {ceiling}.',
            "error" if record.verdict and limit.quantity and not evaluation.passes_as_printed else "warning",
            [
                *texts(evaluation.anchor if record.verdict else None, limit.quantity),
                *([] if record.verdict else [verdict.text]),
            ],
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
