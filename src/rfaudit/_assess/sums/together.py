"""Which evaluations belong to which radio, and which radios a report says transmit together."""

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.identity import Identity, affinity
from rfaudit._claims.model import Together
from rfaudit._claims.quantity import Role, Subject
from rfaudit._recompute.derivations.limits import NUMERIC_THRESHOLD
from rfaudit._rulebook import kdb447498


def is_named(evaluation: Evaluation, name: Subject) -> bool:
    identity = evaluation.identity
    if "wwan" in name.words and not name.bands:
        return identity.radios == {"cellular"}
    return bool(name.bands) and (affinity(Identity(name), identity) or 0) >= 2


def comparable_with(case: Case, like: Evaluation) -> list[Evaluation]:
    """The evaluations under the same limits, which may so stand in one sum."""
    return [
        each
        for each in case.transmitters
        if each.regime == like.regime
        and each.role is not Role.SAFE_DISTANCE
        and (each.basis and each.basis.tier) == (like.basis and like.basis.tier)
        and (each.role is like.role or Role.POWER in (each.role, like.role))
        and (each.basis and each.basis.for_limbs) == (like.basis and like.basis.for_limbs)
    ]


def is_excluded(case: Case, one: Evaluation, others: list[Evaluation]) -> bool:
    """The report says that it does not transmit with one of the others, or speaks of them all so."""
    for statement in case.product.together:
        named = [each for each in (one, *others) if any(is_named(each, name) for name in statement.radios)]
        is_about = one in named and len(named) > 1
        if (statement.is_negated and (is_about or (not statement.radios and not affirmed(case)))) or (
            statement.has_alternatives and is_about and not statement.is_negated
        ):
            return True
    return False


def is_said_to_be_alone(case: Case, evaluation: Evaluation) -> bool:
    """A denial names no radio, and so speaks of them all, or it names only this one."""
    return any(
        not each.radios or (len(each.radios) == 1 and is_named(evaluation, each.radios[0]))
        for each in case.product.together
        if each.is_negated
    )


def affirmed(case: Case) -> list[Together]:
    return [each for each in case.product.together if not each.is_negated]


def denies_any(case: Case) -> bool:
    return any(each.is_negated for each in case.product.together)


def worst_of(evaluations: list[Evaluation]) -> Evaluation:
    return max(evaluations, key=lambda each: each.share)


def by_radio(evaluations: list[Evaluation]) -> dict[object, list[Evaluation]]:
    groups: dict[object, list[Evaluation]] = {}
    for each in evaluations:
        groups.setdefault(
            each.identity.radios or each.identity.subject.name or each.identity.span, []
        ).append(each)
    return groups


def groups_named(names: tuple[Subject, ...], evaluations: list[Evaluation]) -> list[list[Evaluation]]:
    groups = [[each for each in evaluations if is_named(each, name)] for name in names]
    distinct: list[list[Evaluation]] = []
    for group in sorted(filter(None, groups), key=len):
        if not any(set(group) & set(other) for other in distinct):
            distinct.append(group)
    return distinct


def groups_of(statement: Together, evaluations: list[Evaluation]) -> list[list[Evaluation]]:
    if statement.radios:
        return groups_named(statement.radios, evaluations)
    by_band: dict[object, list[Evaluation]] = {}
    for each in evaluations:
        by_band.setdefault((each.identity.radios, each.identity.span), []).append(each)
    if statement.how_many == len(by_band):
        return list(by_band.values())
    return groups_by_radio(evaluations)


def groups_by_radio(evaluations: list[Evaluation]) -> list[list[Evaluation]]:
    """The bands of Wi-Fi are taken for one radio's."""
    groups = by_radio(evaluations)
    wifi = [each for radio, group in groups.items() if "wifi" in str(radio) for each in group]
    return [group for radio, group in groups.items() if "wifi" not in str(radio)] + ([wifi] if wifi else [])


def share_in_sum(evaluation: Evaluation) -> float:
    if evaluation.method == NUMERIC_THRESHOLD and evaluation.basis:
        limbs = evaluation.basis.for_limbs
        return (
            evaluation.result.value.best
            / kdb447498.rules().estimated_sar_divisor.of(limbs)
            / (4 if limbs else 1.6)
        )
    return evaluation.share
