"""Whether the limit that is applied is that of the regime which the report claims."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.use import EXTREMITY_FACTOR
from rfaudit._assumptions import Tier
from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.derivations.limits import LEVEL_OF_ROLE, LEVELS, NUMERIC_THRESHOLD, TABLES_OF_REGIME
from rfaudit._recompute.term import Reach
from rfaudit._rulebook import ised
from rfaudit._rulebook.levels import reference_levels
from rfaudit._rulebook.limit import Limit
from rfaudit._rulebook.methods import ISED_EIRP
from rfaudit._rulebook.vocabulary import phrase


def regime_not_evaluated(case: Case) -> Iterator[Concern]:
    """One regime's formula or limit is offered for another that is stricter."""
    claims = [cue for cue in case.conditions.cues("ised") if phrase("canadian_rule").search(cue.passage)]
    lacks_canadian = bool(claims) and not _has_canadian_limit(case)
    for evaluation in case.transmitters:
        regime, is_plain = _regime_meant(case, evaluation, lacks_canadian)
        limit, right = evaluation.limit.quantity, _own_limit(evaluation, regime) if regime else None
        is_exclusion = evaluation.role is Role.EXCLUSION
        compared = evaluation.input(Role.POWER) if is_exclusion else evaluation.result
        if right is None or limit is None or compared is None or case.is_faulted(limit):
            continue
        is_stricter = is_exclusion or right.value <= evaluation.limit.value.best * 0.97
        if not is_stricter or not (is_plain or compared.value.low > right.value):
            continue
        share = evaluation.result.value.best / evaluation.limit.value.best
        case.correct(limit, right.value / compared.value.best * share)
        concludes = any(phrase("concludes").search(cue.passage) for cue in claims)
        yield Concern(
            "wrong-limit" if evaluation.method == LEVELS else "method-not-open",
            limit.numeral.text,
            f"{evaluation.limit.working()} is the limit of {evaluation.basis and evaluation.basis.citation}. "
            f"{right.citation} allows {right.value:.3g} {right.unit}, "
            f"against {compared.value.best:.3g} {right.unit} here.",
            {Witness.SAME_FACT} if is_plain or concludes else set(),
            [*(cue.text for cue in claims[:1]), *texts(evaluation.anchor)],
            f"{evaluation.unit.from_base(right.value):.3g}" if evaluation.method == LEVELS else None,
            citation=right.citation,
            is_inferred=True,
            figures=[limit],
            group="regime",
        )


def _has_canadian_limit(case: Case) -> bool:
    keyed = (each for each in case.sheet.quantities if "ised" in each.keys.get("regime", ()))
    is_evaluated = any(each.regime == "ised" for each in case.evaluations)
    return is_evaluated or any(case.sheet.reading(each).is_limit for each in keyed)


def _regime_meant(case: Case, evaluation: Evaluation, lacks_canadian: bool) -> tuple[str, bool]:
    """The other regime that it is offered for, if any, and whether the report plainly says so."""
    regimes = case.conditions.regimes
    is_foreign = bool(regimes) and evaluation.regime not in (*regimes, "")
    is_keyed = (
        names_only(evaluation.scope.keys, "regime", "ised")
        and evaluation.method == NUMERIC_THRESHOLD
        and not any(
            each.regime == "ised" and each.is_same_transmitter(evaluation) for each in case.transmitters
        )
    )
    if is_keyed or (lacks_canadian and evaluation.regime == "fcc"):
        return "ised", is_keyed or is_foreign
    return regimes[0] if is_foreign else "", is_foreign


def _own_limit(evaluation: Evaluation, regime: str) -> Limit | None:
    frequency = evaluation.input(Role.FREQUENCY)
    distance = evaluation.input(Role.DISTANCE)
    if frequency is None or frequency.reach is Reach.ASSUMED or evaluation.basis is None:
        return None
    if evaluation.method == LEVELS and evaluation.role in LEVEL_OF_ROLE:
        tier: Tier = "general" if evaluation.basis.tier == "general" else "occupational"
        return next(
            iter(
                reference_levels(
                    TABLES_OF_REGIME[regime][0], tier, LEVEL_OF_ROLE[evaluation.role], frequency.value.low
                )
            ),
            None,
        )
    if regime != "ised" or distance is None or evaluation.role not in (Role.EXCLUSION, Role.POWER):
        return None
    if distance.value.best >= ISED_EIRP.mm[0]:
        return ised.eirp_exemption(frequency.value.low)
    issue: ised.Issue = 5 if evaluation.scope.conditions.mentions("issue_5") else 6
    return ised.sar_exemption(
        issue,
        frequency.value.high,
        distance.value.best,
        EXTREMITY_FACTOR if evaluation.basis.for_limbs else 1,
    )
