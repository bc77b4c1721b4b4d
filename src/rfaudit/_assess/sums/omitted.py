"""A sum that the report leaves out altogether."""

from collections.abc import Iterator
from itertools import product

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.sums.together import (
    affirmed,
    by_radio,
    comparable_with,
    groups_of,
    is_named,
    is_said_to_be_alone,
    share_in_sum,
    worst_of,
)
from rfaudit._claims.model import Together
from rfaudit._claims.quantity import Quantity, Role, terms_of
from rfaudit._claims.units import PLAIN
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import ONE
from rfaudit._recompute.derivations.limits import UNITY
from rfaudit._recompute.derivations.ratios import share_of
from rfaudit._recompute.outcome import Basis
from rfaudit._recompute.term import Term, constant, scaled, total
from rfaudit._rulebook.methods import ONE_MILLIWATT


def sum_omitted(case: Case) -> Iterator[Concern]:
    """The radios are said to transmit together, and the report adds nothing up, so we do."""
    is_measured = any(each.role is Role.SAR and "measured" in each.anchor.tags for each in case.transmitters)
    if is_measured or any(each.is_combination for each in case.evaluations):
        return
    may_have_sum = any(map(_may_be_sum, case.sheet.quantities))
    for statement, members in _combinations(case):
        result = total([_share_term(each) for each in members])
        is_over = result.corrected.low > 1
        if may_have_sum and not is_over:
            continue
        case.evaluations.append(_our_sum(members, result))
        shown = f"{result.corrected.best:.3g}"
        yield Concern(
            "sum-omitted",
            statement.text,
            "The report says that its radios transmit together, but does not add them up. "
            f"Their shares of the limit add to {shown}.",
            set() if may_have_sum or statement.has_alternatives else {Witness.CLOSED_RECORD},
            texts(*(each.anchor for each in members)),
            shown,
            f"{result.working()} = {shown}",
            is_inferred=True,
            changes_verdict=is_over,
            roots=[members[0].anchor] * is_over,
            group="omitted",
        )


def sum_unaddressed(case: Case) -> Iterator[Concern]:
    """We found no word on whether the radios transmit together, and that decides the verdict."""
    has_sum = any(each.is_combination for each in case.evaluations) or any(
        map(_may_be_sum, case.sheet.quantities)
    )
    if has_sum or case.sheet.measures_sar:
        return
    rated = [
        each
        for each in _rated(case)
        if each.identity.radios and case.passes_unfaulted(each) and not is_said_to_be_alone(case, each)
    ]
    for like in {(each.regime, each.role): each for each in rated}.values():
        groups = by_radio([each for each in comparable_with(case, like) if each in rated])
        worst = _worst_together(case, list(groups.values()))
        members = [
            each
            for at, each in enumerate(worst)
            if all(each.identity.radios.isdisjoint(other.identity.radios) for other in worst[:at])
        ]
        result = total([_share_term(each) for each in members])
        if len(members) > 1 and result.corrected.low > 1:
            shown = f"{result.corrected.best:.3g}"
            yield Concern(
                "sum-omitted",
                members[0].anchor.numeral.text,
                f"If {' and '.join(each.name for each in members)} transmit together, their shares of the "
                f"limit add to {shown}. We did not find whether they do.",
                related=texts(*(each.anchor for each in members)),
                working=f"{result.working()} = {shown}",
                changes_verdict=True,
                group="no word on simultaneous",
            )


def _rated(case: Case) -> list[Evaluation]:
    return [
        each
        for each in case.transmitters
        if each.role is not Role.SAFE_DISTANCE and each.method != ONE_MILLIWATT.name
    ]


def _may_be_sum(quantity: Quantity) -> bool:
    """The report may have a sum that we could not follow. A total over antenna ports is none."""
    role, in_decibels = quantity.reading.role, bool(quantity.reading.unit.decibels)
    is_of_ports = role is Role.GAIN or (role is Role.POWER and ("port" in quantity.tags or in_decibels))
    is_named = "sum" in quantity.tags and quantity.numeral.step < 1 and not is_of_ports
    return is_named or (
        not in_decibels and any(len(terms_of(each.expression)) > 1 for each in quantity.equations)
    )


def _combinations(case: Case) -> Iterator[tuple[Together, list[Evaluation]]]:
    """For each statement and each kind of limit, the worst case of every radio, the worst first."""
    rated = _rated(case)
    kinds = {(each.regime, each.role): each for each in rated}.values()
    for statement, like in product(affirmed(case), kinds):
        groups = groups_of(statement, [each for each in comparable_with(case, like) if each in rated])
        members = _worst_together(case, groups, 2 if statement.has_alternatives else None)
        # A radio that the report shows over its limit has its own finding, or goes on to be measured.
        if len(members) > 1 and all(each.passes_as_printed for each in members):
            yield statement, members


def _worst_together(case: Case, groups: list[list[Evaluation]], most: int | None = None) -> list[Evaluation]:
    worst = sorted(map(worst_of, groups), key=lambda each: -each.share)[:most]
    return [each for at, each in enumerate(worst) if not _is_barred(case, each, worst[:at])]


def _is_barred(case: Case, evaluation: Evaluation, worse: list[Evaluation]) -> bool:
    """The report denies that it transmits with one of the worse radios."""
    return any(
        any(is_named(evaluation, name) for name in denial.radios)
        and any(is_named(each, name) for each in worse for name in denial.radios)
        for denial in case.product.together
        if denial.is_negated
    )


def _our_sum(members: list[Evaluation], result: Term) -> Evaluation:
    return Evaluation(
        members[0].scope,
        Role.RATIO,
        PLAIN,
        result,
        constant(ONE, "1"),
        Basis(UNITY, members[0].regime, "", True),
        is_combination=True,
        name=" + ".join(each.name for each in members),
        members=members,
        is_ours=True,
    )


def _share_term(evaluation: Evaluation) -> Term:
    share = share_of(evaluation.role, evaluation.result, evaluation.limit)
    factor = share_in_sum(evaluation) / evaluation.share if evaluation.share else 1
    return share if factor == 1 else scaled(f"{factor:g} × {{0}}", factor, share)
