"""The distance of an evaluation, against the separation that the report declares."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._claims.units import unit_named
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.term import Reach, Term

FLOOR_MM = 5
_MOST_TIMES_FARTHER = 12


def distance_differs(case: Case) -> Iterator[Concern]:
    """The evaluation is made further away than the report says that people are."""
    used = {
        each: figures
        for each in case.transmitters
        if each.role is not Role.SAFE_DISTANCE and (figures := case.first_given(each, Role.DISTANCE))
    }
    stated = _stated_distances(case) if not case.sheet.claims.loose_rows else []
    for evaluation, figures in used.items():
        distance, quantity = figures[0], figures[0].figures()[0]
        nearer = _nearer_distance([term for term in stated if _may_apply(case, term, evaluation)], distance)
        if nearer is None or any(
            _is_same_case(other, evaluation) and not more[0].value.exceeds(nearer.value)
            for other, more in used.items()
        ):
            continue
        at, other = (nearer, distance) if "declared" in nearer.tags else (distance, nearer)
        case.correct(quantity, max(nearer.value.best, FLOOR_MM) / distance.value.best)
        yield Concern(
            "distance-differs",
            at.figures()[0].numeral.text,
            f"A separation of {nearer.working()} is declared, "
            f"but the evaluation is made at {distance.working()}.",
            {Witness.SAME_FACT},
            texts(other.quantity, *(each.quantity for each in figures), evaluation.anchor),
            is_inferred=True,
            roots=[quantity],
            group="distance",
        )


def _stated_distances(case: Case) -> list[Term]:
    """Those that sentences give, as opposed to tables and their headings."""
    sheet = case.sheet
    return [
        sheet.term(each)
        for each in sheet.with_role(Role.DISTANCE)
        if each.is_claim and each.printed_unit and each.bound != "<" and each.tags & {"distance", "declared"}
        if sheet.reading(each).role is Role.DISTANCE and each in sheet.record_of(each).quantities
        if each.column is None and not _may_be_safe_distance(each)
    ]


def _may_be_safe_distance(distance: Quantity) -> bool:
    return bool(distance.equations) or (
        distance.is_odd_distance and distance.reading.unit.name == "cm" and "declared" not in distance.tags
    )


def _nearer_distance(stated: list[Term], used: Term) -> Term | None:
    """The separation that is declared, if all that are stated are shorter than the one used."""
    if used.reach > Reach.JOINED and "given" not in used.tags and used.cost:
        return None  # It is only our guess that this one was used.
    others = [term for term in stated if term.quantity is not used.quantity]
    declared = [term for term in stated if "declared" in term.tags]
    if any(not used.value.exceeds(term.value) for term in declared or others):
        return None
    declared = declared or [term for term in others if term.tags & {"given", "minimum", "to_body"}]
    nearer = max(declared, key=lambda term: term.value.best, default=None)
    if nearer is None:
        return None
    near, far = max(nearer.value.best, FLOOR_MM), used.value.best
    is_of_other_use = near < far / _MOST_TIMES_FARTHER or (near <= 50 and far >= 200)
    return nearer if near < far and not is_of_other_use else None


def _is_same_case(other: Evaluation, evaluation: Evaluation) -> bool:
    return (
        other is not evaluation
        and other.method == evaluation.method
        and other.identity.subject.words == evaluation.identity.subject.words
        and bool(other.identity.radios or other.record.table)
        and other.is_same_transmitter(evaluation)
    )


def _may_apply(case: Case, distance: Term, evaluation: Evaluation) -> bool:
    quantity, basis = distance.figures()[0], evaluation.basis
    tiers, mass = quantity.keys.get("tier"), quantity.keys.get("mass")
    if basis is not None and (
        (tiers and basis.tier not in tiers) or (mass and ("extremity" in mass) != basis.for_limbs)
    ):
        return False
    return (
        not quantity.subject.bands
        or not evaluation.identity.bands
        or not set(quantity.subject.bands).isdisjoint(evaluation.identity.subject.bands)
    )


def distance_in_other_unit(case: Case) -> Iterator[Concern]:
    """ "0.2 cm" above results that were worked at 0.2 m."""
    used = {term.quantity: term for each in case.transmitters for term in each.inputs(Role.DISTANCE)}
    lengths = {round(term.value.best, 6): term for term in used.values()}
    for quantity in case.sheet.with_role(Role.DISTANCE) if len(lengths) == 1 else ():
        printed = case.sheet.reading(quantity).unit
        if quantity in used or not _is_stated_with_unit(case, quantity):
            continue
        for unit in map(unit_named, ("mm", "cm", "m")):
            right = lengths.get(round(unit.to_base(quantity.value), 6))
            if right is not None and unit != printed:
                yield Concern(
                    "distance-differs",
                    quantity.numeral.text,
                    f"The distance is given as {quantity.stated} {printed.name}, "
                    f"but the results were worked at {quantity.stated} {unit.name}.",
                    {Witness.ONE_SLIP},
                    texts(right.quantity),
                    group="unit of distance",
                )


def _is_stated_with_unit(case: Case, distance: Quantity) -> bool:
    is_listed = bool(distance.column or distance.tags & {"given", "declared"}) and "distance" in distance.tags
    has_unit = len(distance.readings) == 1 or distance.printed_unit is not None
    is_separation = case.sheet.reading(distance).role is Role.DISTANCE and not distance.bound
    return is_listed and has_unit and is_separation and distance.is_claim and not case.is_faulted(distance)


def separation_too_short(case: Case) -> Iterator[Concern]:
    """The separation that the report requires is shorter than the safe distance that it works out."""
    for evaluation in case.transmitters:
        required = _required_separation(case, evaluation) if evaluation.role is Role.SAFE_DISTANCE else None
        if required is None or not _falls_short(required, evaluation.result):
            continue
        evaluation.limit = required
        if not evaluation.result.mismatches:
            yield Concern(
                "distance-differs",
                required.figures()[0].numeral.text,
                f"A separation of {required.working()} is stated, "
                f"but the safe distance is worked out as {evaluation.result.working()}.",
                {Witness.SAME_FACT},
                texts(evaluation.anchor),
                evaluation.anchor.stated,
                is_inferred=True,
                changes_verdict=True,
                roots=[evaluation.anchor],
                group="separation",
            )


def _falls_short(separation: Term, safe: Term) -> bool:
    """By more than rounding, but not by so much that it must be another kind of distance."""
    length = separation.value.best
    return safe.corrected.exceeds(separation.value) and (
        length * 1.01 + 0.5 <= safe.corrected.best <= length * _MOST_TIMES_FARTHER
    )


def _required_separation(case: Case, evaluation: Evaluation) -> Term | None:
    """The one in its row, or else the longest that a sentence requires."""
    sheet, record = case.sheet, evaluation.record
    distances = sheet.with_role(Role.DISTANCE)
    beside = [
        each for each in record.quantities if record.table and each in distances and "declared" in each.tags
    ]
    stated = [
        sheet.term(each)
        for each in beside or [each for each in distances if _is_required(each, evaluation.anchor)]
        if (worked := sheet.outcomes[each].derivation) is None or worked.method == RESTATED
    ]
    binding = (
        term for term in stated if _may_apply(case, term, evaluation) and not _has_alternative(case, term)
    )
    longest = max(binding, key=lambda term: term.value.best, default=None)
    if longest is None or beside or evaluation.limit is evaluation.result or "declared" in longest.tags:
        return longest
    # Some other distance in the report is long enough, and a round one may be the rule's 20 cm.
    return longest if longest.figures()[0].numeral.digits > 2 else None


def _is_required(distance: Quantity, safe: Quantity) -> bool:
    is_conclusion = distance.order > safe.order and "given" not in distance.tags
    is_named = "declared" in distance.tags or (
        is_conclusion and bool(distance.tags & {"minimum", "safe", "distance"})
    )
    return is_named and distance.is_claim and distance.column is None and distance.printed_unit is not None


def _has_alternative(case: Case, distance: Term) -> bool:
    """ "30 cm, or the calculated distance if that is greater" requires the greater."""
    return any(distance.figures()[0].stated in cue.passage for cue in case.conditions.cues("or_calculated"))
