"""The derivation that a figure's labels, or its likeness to a slip, say that it should have had."""

from rfaudit._claims.quantity import EXPOSURES, RESULTS, Role
from rfaudit._physics.interval import (
    TOLERABLE_TYPO_CHANCE,
)
from rfaudit._recompute.candidates import Candidate, Search, is_labelled
from rfaudit._recompute.mismatch.nearness import (
    has_point_shifted,
    is_slight,
    log_distance,
    mistyped_from,
)
from rfaudit._recompute.mismatch.quotations import is_worked_source
from rfaudit._recompute.outcome import CONVERSION, RESTATED
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import claimed


def by_labels(found: Search) -> Candidate | None:
    """Of the derivations that the labels allow, one that it nearly is; otherwise the first."""
    quantity, labelled = found.quantity, found.as_labelled()
    if (
        quantity.reading.guessed
        and quantity.numeral.step >= 1
        and not (quantity.reading.is_limit or quantity.column)
    ):
        return None
    if quantity.reading.guessed:
        labelled = [each for each in labelled if _suits_method(found, each)]
    if not labelled or (
        _may_be_other_limit(found, labelled[0]) and not mistyped_from(labelled, quantity, 0.02)
    ):
        return None
    near = [
        each
        for each in found.tried[:60]
        if each.reading == labelled[0].reading and each.derivation.method == labelled[0].derivation.method
        and not each.derivation.slip and each.term.cost <= 1 and each.term.reach <= Reach.JOINED
    ]  # fmt: skip
    slight = (each for each in (*labelled, *near[:6]) if is_slight(quantity, each))
    reading = labelled[0].reading
    has_choice = not labelled[0].term.inputs or reading.role is (
        Role.POWER if reading.is_limit else Role.RATIO
    )
    closest = min(labelled, key=lambda each: log_distance(quantity, each)) if has_choice else labelled[0]
    if closest.derivation.basis and not quantity.reading.guessed:
        # The rule's first reading at each end of the band, and of those the strictest.
        same = (each for each in labelled[::-1] if each.derivation.basis == closest.derivation.basis)
        by_inputs = {tuple(term.value for term in each.term.inputs): each for each in same}
        closest = min(by_inputs.values(), key=lambda each: each.term.value.best)
    return (
        next(slight, None)
        or mistyped_from([closest, *labelled, *near], quantity, TOLERABLE_TYPO_CHANCE)
        or closest
    )


def _suits_method(found: Search, candidate: Candidate) -> bool:
    """A result or limit with no unit is of the kind that its neighbours and the report's method suggest."""
    scope, reading = found.scope, candidate.reading
    if reading.role is Role.RATIO and not reading.is_limit:
        return bool(scope.tags & {"ratio", "sum"}) or scope.record.is_total
    if reading.is_limit:
        judged = scope.quantity.compared or next(
            (
                q
                for q in scope.earlier
                if not q.reading.is_limit
                and q.reading.role in (*RESULTS, Role.SPLSR, Role.POWER, Role.NUMBER)
            ),
            None,
        )
        outcome = scope.sheet.outcomes.get(judged) if judged else None
        if "by_mass" in scope.tags:
            return reading.role is Role.EXCLUSION
        if judged is None and "applied" in scope.tags:
            above = (each for each in scope.sheet.quantities[: scope.quantity.order][::-1] if each.column)
            outcome = next((scope.sheet.outcomes.get(each) for each in above if each.reading.is_limit), None)
        if outcome is None or (outcome.derivation is None and outcome.reading.guessed):
            return False
        return outcome.reading.role is reading.role and (
            outcome.reading.unit == reading.unit
            or reading.role is Role.POWER
            or not outcome.reading.unit.name
        )
    distance = next((term.value.best for term in scope.distances()), None)
    if reading.role is Role.EXCLUSION:
        return (
            distance is not None
            and distance <= 50
            and scope.conditions.mentions("sar_exclusion")
            and "density" not in scope.tags
        )
    is_far = distance is not None and distance >= 200
    is_customary = (reading.unit.name == "mW/cm²") == (scope.conditions.regimes[:1] in (["fcc"], []))
    return (
        reading.role is Role.DENSITY
        and is_far
        and is_customary
        and bool(scope.tags & {"density", "mpe", "result"})
    )


def _may_be_other_limit(found: Search, expected: Candidate) -> bool:
    """A round power under a bare "Limit" may be a transmitter's limit, which is no exposure limit."""
    quantity, reading = found.quantity, expected.reading
    if not reading.is_limit or reading.role is not Role.POWER:
        return False
    is_named = "method" in quantity.keys or bool(quantity.tags & {"threshold", "exclusion", "pmax", "sar"})
    is_named |= quantity.compared is not None and found.scope.conditions.mentions("low_power")
    is_named |= reading.unit.name == "mW" or found.scope.conditions.mentions("categorical")
    mantissa = f"{reading.unit.to_base(quantity.value):.2e}".partition("e")[0]
    is_round = mantissa.endswith("0")
    return not is_named and (is_round or (bool(reading.unit.decibels) and quantity.value.is_integer()))


def by_slip(found: Search) -> Candidate | None:
    """No label asks for the figure, but it is a known slip or one keystroke away from a likely source."""
    quantity, first = found.quantity, found.quantity.reading
    if not is_worked_out(found):
        return None
    fair = [each for each in found.tried if not each.derivation.slip and each.term.corrected.is_defined]
    for reading, slip in found.tried if quantity.numeral.digits > 2 and not first.guessed else ():
        is_near = bool(slip.slip) and reading == first and slip.term.reach <= Reach.JOINED
        if is_near and slip.term.value.meets(claimed(quantity, reading)):
            return next(
                (each for each in fair if (each.reading, each.derivation.method) == (first, slip.method)),
                None,
            )
    likely = sorted(
        (each for each in fair if _is_likely_source(found, each)), key=lambda each: each.term.cost
    )
    is_crowded = first.role in (Role.RATIO, Role.POWER, Role.NUMBER) or (
        first.role in RESULTS and "sum" in quantity.tags
    )
    shifted = (each for each in likely[:12] if not first.guessed and has_point_shifted(quantity, each))
    return (
        next(shifted, None)
        or mistyped_from(likely, quantity, TOLERABLE_TYPO_CHANCE)
        or (None if is_crowded else mistyped_from(fair, quantity, TOLERABLE_TYPO_CHANCE / 2))
    )


def _is_likely_source(found: Search, candidate: Candidate) -> bool:
    first, (reading, derivation) = found.quantity.reading, candidate
    is_placed = is_labelled(reading, first) or first.role is Role.NUMBER or reading.role is Role.SAFE_DISTANCE
    if derivation.term.cost > 1 or not is_placed:
        return False
    if first.role in RESULTS and "sum" in found.quantity.tags:
        if found.quantity.subject.parts and derivation.method != RESTATED:
            return derivation.rule == "wrong-sum"  # Its label names several radios.
        return derivation.method != RESTATED or is_worked_source(found, candidate, is_sum=True)
    match first.role:
        case Role.RATIO:
            return derivation.method not in ("squared", "quotient")
        case Role.POWER:
            return derivation.is_required or derivation.method in (RESTATED, CONVERSION)
        case Role.NUMBER:
            return derivation.term.reach <= (Reach.JOINED if reading.role in RESULTS else Reach.OWN)
        case _:
            return True


def is_worked_out(found: Search) -> bool:
    """As opposed to measured or declared: powers, gains and channels are often a digit apart."""
    quantity, scope, reading = found.quantity, found.scope, found.quantity.reading
    if quantity.is_operand:
        return False
    if reading.is_limit:
        return scope.in_table or reading.role in (Role.POWER, Role.DENSITY)
    if reading.role is Role.POWER:
        is_named = scope.in_table or quantity.tags or any(each.compared is quantity for each in scope.later)
        return bool(is_named) and not reading.unit.decibels and quantity.tags.isdisjoint({"measured", "port"})
    if reading.role in EXPOSURES:
        return "measured" not in quantity.tags and (
            not scope.in_table
            or reading.role in (Role.DENSITY, Role.EXCLUSION)
            or bool(scope.before(Role.POWER))
            or bool(quantity.tags & {"sum", "estimated"})
        )
    if reading.role is Role.EMISSION:
        return bool(quantity.tags & {"tolerance", "tune_up"})
    if quantity.may_be(Role.SAFE_DISTANCE):
        return quantity.numeral.step < 1
    is_result = reading.role in (
        Role.RATIO,
        Role.MARGIN,
        Role.SPLSR,
        Role.ALLOWED_GAIN,
        Role.NEAR_FIELD,
        Role.EXPONENT,
    ) or (reading.role is Role.DUTY and quantity.numeral.step < 1)
    return (
        is_result
        or "directional" in quantity.tags
        or ("centre" in quantity.tags and len(scope.before(Role.FREQUENCY)) == 2)
        or (reading.role is Role.NUMBER and quantity.numeral.step < 1)
    )
