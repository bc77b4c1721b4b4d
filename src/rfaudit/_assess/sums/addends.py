"""A report's sums, with the evaluation that each of their terms comes from."""

from itertools import product
from typing import NamedTuple

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._claims.quantity import Quantity, Role, operands_of, terms_of
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import printed_like
from rfaudit._recompute.derivations.equations import evaluate
from rfaudit._recompute.outcome import EQUATION, SUM
from rfaudit._recompute.term import Term

NOTABLY_WORSE = 1.03
_MOST_EVALUATIONS = 300


class Addend(NamedTuple):
    term: Term
    source: Evaluation | None
    """The evaluation that it comes from."""

    @property
    def figure(self) -> Quantity:
        return self.term.figures()[0]


class Sum(NamedTuple):
    evaluation: Evaluation
    addends: list[Addend]


def sums_of(case: Case) -> list[Sum]:
    found = []
    sources = _Sources(case)
    for evaluation in case.evaluations[:_MOST_EVALUATIONS]:
        if evaluation.is_combination and evaluation.role is not Role.SPLSR:
            addends = [Addend(term, sources.of(term)) for term in _terms_added(case, evaluation)]
            if len(addends) > 1:
                evaluation.members = [each.source for each in addends if each.source]
                found.append(Sum(evaluation, addends))
    return found


def _terms_added(case: Case, evaluation: Evaluation) -> list[Term]:
    derivation = case.sheet.outcomes[evaluation.anchor].derivation
    if derivation is not None and derivation.method == EQUATION:
        printed = terms_of(evaluation.anchor.equations[0].expression)
        return [evaluate(evaluation.scope, each, linear=False) for each in printed if operands_of(each)]
    return list(derivation.term.inputs) if derivation and derivation.method.startswith(SUM) else []


class _Sources:
    """Finds the evaluation that a term comes from: by its limit, else by its result, else by its row."""

    def __init__(self, case: Case) -> None:
        self._sheet = case.sheet
        self._by_figure = {each.anchor: each for each in reversed(case.transmitters)}
        self._by_record = {each.record: each for each in reversed(case.transmitters)}
        self._by_limit = {(each.record, each.limit.quantity): each for each in case.transmitters}

    def of(self, term: Term) -> Evaluation | None:
        sheet = self._sheet
        behind = [leaf.quantity for leaf in lineage(sheet, term) if leaf.quantity]
        results = [each for each in behind if each in self._by_figure]
        records = dict.fromkeys(map(sheet.record_of, results))
        rows = (
            sheet.record_of(each)
            for each in behind
            if not each.is_operand and not sheet.reading(each).is_limit
        )
        found = (
            [self._by_limit[key] for key in product(records, behind) if key in self._by_limit]
            or [self._by_figure[each] for each in results]
            or [self._by_record[row] for row in rows if row in self._by_record]
        )
        alike = [each for each in found if (each.basis, each.unit) == (found[0].basis, found[0].unit)]
        return alike[-1] if alike else None


def corrected_sum(
    case: Case,
    of: Sum,
    added: float,
    rule: str,
    message: str,
    witnesses: set[Witness],
    related: list[Quantity | None],
    is_inferred: bool = False,
) -> Concern:
    """`added` is what the sum lacks, as a share of its limit."""
    evaluation = of.evaluation
    anchor, printed = evaluation.anchor, evaluation.result.value.best
    right = printed + added * (evaluation.limit.value.best)
    case.correct(anchor, right / printed if printed else 1)
    expected = printed_like(case.sheet.reading(anchor).unit.from_base(right), anchor.numeral)
    return Concern(
        rule,
        anchor.numeral.text,
        f"{message} The sum should be {expected}.",
        witnesses,
        texts(*related),
        expected,
        is_inferred=is_inferred,
        figures=[anchor],
        group=f"{rule} {related[0].stated if related[0] else ''}",
    )
