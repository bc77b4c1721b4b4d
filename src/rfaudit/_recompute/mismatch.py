"""For a figure that nothing gives: what should have given it, and the witnesses to that reading."""

import math
from collections.abc import Iterable

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Role
from rfaudit._claims.units import PLAIN
from rfaudit._evidence import Witness
from rfaudit._physics.interval import (
    TOLERABLE_TYPO_CHANCE,
    as_result,
    chance_of_typo,
    exact,
    is_exactly,
    is_slight_miss,
    looks_mistyped,
)
from rfaudit._recompute.outcome import CONVERSION, EQUATION, RESTATED, SUM, Cause, Derivation, Outcome, Result
from rfaudit._recompute.search import Candidate, Search, is_labelled
from rfaudit._recompute.slips import cause_of
from rfaudit._recompute.term import Reach, as_number
from rfaudit._recompute.worksheet import claimed

_FIXED_LIMITS = (Role.EXCLUSION, Role.RATIO, Role.SAR, Role.SPLSR)
_FARTHEST_SLIP = 5
_UNPLACED = (Role.NUMBER, Role.FACTOR)


def mismatch_of(found: Search, usual: Candidate | None) -> Outcome | None:
    """`usual` is the derivation that the other rows of its column obey. None if nothing should give it."""
    quantity = found.quantity
    if quantity.quotes_rule or (quantity.bound and not quantity.reading.is_limit and found.broken is None):
        return None
    if quantity.is_operand and found.broken is None:
        return _misused_operand(found)
    if found.broken is None and (_limits_transmitter(found) or _may_be_the_limit(found)):
        return None
    witnesses: set[Witness] = set()
    expected = found.broken or usual
    if found.broken is not None:
        witnesses.add(Witness.OWN_WORKING)
    elif usual is not None:
        witnesses.add(Witness.SIBLINGS)
    elif found.loose is not None and found.loose.term.cost <= 1 and not _is_summary(found, found.loose):
        return None
    if expected is None and not found.scope.own(Role.POWER):
        expected = _by_quotation(found, witnesses)
    expected = expected or _by_labels(found) or _by_slip(found) or _by_quotation(found, witnesses)
    if expected is None or not expected.term.corrected.is_defined:
        return None
    if _is_closed(found, expected):
        witnesses.add(Witness.CLOSED_RECORD)
    if _is_below_declared(found, expected):
        witnesses.add(Witness.SAME_FACT)
    if _is_slight(quantity, expected):
        return Outcome(quantity, expected.reading, Result.SLIGHTLY_OFF, expected.derivation, witnesses)
    cause = cause_of(found, expected)
    if cause is not None and found.broken is None and _is_our_choice(expected, cause):
        return None
    is_plain = expected.term.reach <= Reach.JOINED and not (
        cause and _is_own_alternative(found, cause.source)
    )
    if (cause is not None and (is_plain or _has_point_shifted(quantity, expected))) or _typo(
        [expected], quantity, TOLERABLE_TYPO_CHANCE
    ):
        witnesses.add(Witness.ONE_SLIP)
    if (
        cause is None
        and witnesses <= {Witness.CLOSED_RECORD, Witness.SAME_FACT}
        and _is_far_off(quantity, expected)
    ):
        witnesses.clear()
    if (
        expected.term.reach > Reach.JOINED
        and witnesses == {Witness.SIBLINGS}
        and _has_fetched(expected, Role.POWER)
    ):
        witnesses.clear()  # The other rows agree only on the formula, and not on which power is this row's.
    return Outcome(quantity, expected.reading, Result.MISMATCH, expected.derivation, witnesses, cause)


def _is_far_off(quantity: Quantity, expected: Candidate) -> bool:
    """So far from what it should be that, with no known slip to give it, it is likelier something else."""
    is_keystroke = (
        chance_of_typo(quantity.numeral, expected.reading.unit, expected.term.corrected) is not None
    )
    is_keystroke &= expected.term.reach is Reach.OWN and quantity.numeral.digits > 1
    return not is_keystroke and _distance(quantity, expected) > math.log(_FARTHEST_SLIP)


def _is_below_declared(found: Search, expected: Candidate) -> bool:
    """A tune-up maximum under the one that another table gives as a target and a tolerance."""
    is_declared = expected.derivation.rule == "wrong-tune-up" and expected.derivation.is_as_labelled
    return (
        is_declared
        and expected.term.reach is Reach.JOINED
        and expected.term.value.exceeds(claimed(found.quantity, expected.reading))
    )


def _is_our_choice(expected: Candidate, cause: Cause) -> bool:
    """The figure follows from another printed input than the one that we fetched from elsewhere."""
    role = cause.source.reading.role if cause.source else None
    return role in (Role.DISTANCE, Role.GAIN) and _has_fetched(expected, role)


def _has_fetched(expected: Candidate, role: Role | None) -> bool:
    return any(leaf.role is role and leaf.reach > Reach.OWN for leaf in expected.term.leaves())


def _misused_operand(found: Search) -> Outcome | None:
    """A term of an equation may be anything, so it is wrong only as a known slip or against a declared gain."""
    quantity = found.quantity
    for reading, slip in found.tried if quantity.value not in (1, 2, 4, 10) else ():
        if slip.slip and slip.method == RESTATED and slip.term.figures()[0].value == quantity.value:
            right = Derivation(as_number(next(slip.term.leaves()), PLAIN), CONVERSION, slip.rule)
            return Outcome(quantity, reading, Result.MISMATCH, right, {Witness.ONE_SLIP}, Cause(slip.slip))
    return None


def _limits_transmitter(found: Search) -> bool:
    """Beside a limit on the power density, a limit on the radiated power is the radio rules' own."""
    quantity = found.quantity
    is_radiated = quantity.is_read_as(Role.POWER, is_limit=True) and bool(quantity.tags & {"eirp", "erp"})
    return is_radiated and "threshold" not in quantity.tags and bool(found.scope.own(Role.DENSITY, True))


def _is_summary(found: Search, loose: Candidate) -> bool:
    """A result with no power beside it quotes another, whatever mix of far-off inputs may give it."""
    is_result = found.quantity.reading.role in RESULTS and not found.quantity.reading.is_limit
    return is_result and loose.derivation.method != RESTATED and not found.scope.own(Role.POWER)


def _may_be_the_limit(found: Search) -> bool:
    """A round figure in a sentence that is the rule's own is no result."""
    quantity = found.quantity
    if (
        not found.scope.in_table
        and quantity.is_read_as(Role.SAR, is_limit=True)
        and quantity.compared is None
    ):
        return True  # The procedures have many thresholds besides the limit.
    if found.scope.in_table or quantity.reading.is_limit or quantity.numeral.digits > 2:
        return False
    if quantity.reading.guessed and quantity.value in (3, 7.5):
        return True
    ruled = (
        each for each in found.tried if each.derivation.basis and each.reading.unit == quantity.reading.unit
    )
    return any(is_exactly(quantity.numeral, each.reading.unit, each.term.value) for each in ruled)


def _is_own_alternative(found: Search, source: Quantity | None) -> bool:
    """A figure worked from another input of its own passage shows our mistake, and not the lab's."""
    return source is not None and not found.scope.in_table and source in found.scope.record.quantities


def _is_slight(quantity: Quantity, expected: Candidate) -> bool:
    reading, numeral = expected.reading, quantity.numeral
    if reading.is_limit and (reading.role in _FIXED_LIMITS or numeral.digits < 2):
        return False
    return any(
        is_slight_miss(numeral, reading.unit, each) for each in (expected.term.value, expected.term.corrected)
    )


def _distance(quantity: Quantity, candidate: Candidate) -> float:
    ratio = candidate.term.corrected.best / (claimed(quantity, candidate.reading).best or 1e-30)
    return abs(math.log(ratio)) if ratio > 0 else math.inf


def _by_labels(found: Search) -> Candidate | None:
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
    if not labelled or (_may_be_other_limit(found, labelled[0]) and not _typo(labelled, quantity, 0.02)):
        return None
    near = [
        each
        for each in found.tried[:60]
        if each.reading == labelled[0].reading and each.derivation.method == labelled[0].derivation.method
        and not each.derivation.slip and each.term.cost <= 1 and each.term.reach <= Reach.JOINED
    ]  # fmt: skip
    slight = (each for each in (*labelled, *near[:6]) if _is_slight(quantity, each))
    reading = labelled[0].reading
    has_choice = not labelled[0].term.inputs or reading.role is (
        Role.POWER if reading.is_limit else Role.RATIO
    )
    closest = min(labelled, key=lambda each: _distance(quantity, each)) if has_choice else labelled[0]
    if closest.derivation.basis and not quantity.reading.guessed:
        # The rule's first reading at each end of the band, and of those the strictest.
        same = (each for each in labelled[::-1] if each.derivation.basis == closest.derivation.basis)
        by_inputs = {tuple(term.value for term in each.term.inputs): each for each in same}
        closest = min(by_inputs.values(), key=lambda each: each.term.value.best)
    return (
        next(slight, None) or _typo([closest, *labelled, *near], quantity, TOLERABLE_TYPO_CHANCE) or closest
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
    is_round = (
        len(
            f"{reading.unit.to_base(quantity.value):.3g}".replace(".", "")
            .strip("0")
            .partition("e")[0]
            .strip("0")
        )
        <= 2
    )
    return not is_named and (is_round or (bool(reading.unit.decibels) and quantity.value.is_integer()))


def _by_slip(found: Search) -> Candidate | None:
    """No label asks for the figure, but it is a known slip or one keystroke away from a likely source."""
    quantity, first = found.quantity, found.quantity.reading
    if not is_worked_out(found):
        return None
    fair = [each for each in found.tried if not each.derivation.slip and each.term.corrected.is_defined]
    for reading, slip in found.tried if quantity.numeral.digits > 2 and not first.guessed else ():
        if (
            slip.slip
            and reading == first
            and slip.term.reach <= Reach.JOINED
            and slip.term.value.meets(claimed(quantity, reading))
        ):
            return next(
                (each for each in fair if each.reading == reading and each.derivation.method == slip.method),
                None,
            )
    likely = [
        each
        for each in fair
        if each.term.cost <= 1
        and (
            is_labelled(each.reading, first)
            or first.role is Role.NUMBER
            or each.reading.role is Role.SAFE_DISTANCE
        )
    ]
    likely.sort(key=lambda each: each.term.cost)
    if first.role in RESULTS and "sum" in quantity.tags:
        likely = fair = [
            each
            for each in likely
            if each.derivation.method != RESTATED or _is_worked_source(found, each, True)
        ]
    elif first.role is Role.RATIO:
        likely = fair = [each for each in likely if each.derivation.method not in ("squared", "quotient")]
    if first.role is Role.POWER:
        likely = fair = [
            each
            for each in likely
            if each.derivation.is_required or each.derivation.method in (RESTATED, CONVERSION)
        ]
    if first.role is Role.NUMBER:
        likely = fair = [
            each
            for each in likely
            if each.term.reach <= (Reach.JOINED if each.reading.role in RESULTS else Reach.OWN)
        ]
    shifted = (each for each in likely[:12] if not first.guessed and _has_point_shifted(quantity, each))
    return (
        next(shifted, None)
        or _typo(likely, quantity, TOLERABLE_TYPO_CHANCE)
        or _typo(fair, quantity, TOLERABLE_TYPO_CHANCE / 2)
    )


def _has_point_shifted(quantity: Quantity, candidate: Candidate) -> bool:
    digits = len(f"{abs(quantity.value) / quantity.numeral.step:.0f}".rstrip("0"))
    if candidate.term.quantity is not None and candidate.term.quantity.label == quantity.label:
        return False  # The same line for another radio, 10 dB apart.
    unit = candidate.term.reading.unit if candidate.term.reading else candidate.reading.unit
    if (
        digits > 1
        and unit != candidate.reading.unit
        and not (unit.decibels or candidate.reading.unit.decibels)
    ):
        return as_result(quantity.numeral, unit).meets(
            candidate.term.value
        )  # The same number under another unit.
    if digits < (2 if candidate.reading.role is Role.DUTY else 3) or candidate.reading.unit.decibels:
        return False
    printed, value = claimed(quantity, candidate.reading), candidate.term.value
    is_sharp = value.high < value.low * 1.02
    return is_sharp and any(value.times(exact(10.0**power)).meets(printed) for power in (1, -1, 2, -2, 3, -3))


def _typo(candidates: Iterable[Candidate], quantity: Quantity, tolerable: float) -> Candidate | None:
    rivals: dict[str, Candidate] = {}
    for each in candidates:
        number = each.reading.unit.from_base(each.term.corrected.best)
        sources = each.term.figures() if each.derivation.method == RESTATED else []
        if any(source.numeral.digits < quantity.numeral.digits for source in sources):
            continue
        if abs(quantity.value) / 10 < abs(number) < abs(quantity.value) * 10:
            rivals.setdefault(f"{number:.3g}", each)
    for rank, each in enumerate(rivals.values(), 1):
        chance = chance_of_typo(quantity.numeral, each.reading.unit, each.term.corrected)
        if chance is not None and chance * rank <= tolerable:
            return each
    return None


def is_worked_out(found: Search) -> bool:
    """As opposed to measured or declared: powers, gains and channels are often a digit apart."""
    quantity, scope, reading = found.quantity, found.scope, found.quantity.reading
    if quantity.is_operand:
        return False
    if reading.is_limit:
        return scope.in_table or reading.role in (Role.POWER, Role.DENSITY)
    if reading.role is Role.POWER:
        is_linear = not reading.unit.decibels and quantity.tags.isdisjoint({"measured", "port"})
        return is_linear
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


def _by_quotation(found: Search, witnesses: set[Witness]) -> Candidate | None:
    """A summary or conclusion that quotes a result which the report does not have."""
    quantity, scope, first = found.quantity, found.scope, found.quantity.reading
    is_sum = "sum" in quantity.tags
    is_compared = any(each.compared is quantity for each in scope.later)
    is_judged = is_compared or (first.role is not Role.POWER and bool(scope.own(first.role, True)))
    has_many_kinds = scope.sheet.measures_sar or scope.conditions.mentions("aperture")
    if (
        not scope.looks_ahead
        or has_many_kinds
        or first.is_limit
        or "measured" in quantity.tags
        or quantity.numeral.digits < 2
    ):
        return None
    is_measured = first.role is Role.SAR and quantity.tags.isdisjoint({"estimated", "sum", "maximum"})
    if is_measured or not (quantity.tags or is_compared or quantity.printed_unit):
        return None
    if first.role not in RESULTS and not (first.role is Role.POWER and is_judged and not scope.in_table):
        return None
    if not (
        is_sum
        or is_judged
        or ((not first.guessed or "result" in quantity.tags) and quantity.numeral.step < 1)
    ) or (_has_row_of_its_own(found)):
        return None
    sources = [
        each
        for each in found.tried
        if each.derivation.method == RESTATED
        and is_labelled(each.reading, first)
        and _is_worked_source(found, each, is_sum)
    ]
    if not sources:
        return None
    role = (
        sources[0].reading
        if not first.guessed
        else min(sources, key=lambda each: _distance(quantity, each)).reading
    )
    alike = [each for each in sources if each.reading == role]
    best = [each for each in alike if each.term.cost == alike[0].term.cost]
    chosen = alike[0] if first.role is Role.POWER else max(best, key=lambda each: each.term.corrected.best)
    chosen = next(
        (each for each in alike if looks_mistyped(quantity.numeral, role.unit, each.term.corrected)), chosen
    )
    if (
        _distance(quantity, chosen) < math.log(12)
        and not _is_printed_elsewhere(found)
        and not scope.sheet.claims.loose_rows
        and (not scope.in_table or len(scope.record.quantities) < 3 or alike[0].term.cost == 0)
    ):
        witnesses.add(Witness.SAME_FACT)
        if is_sum and all(each.term.corrected.meets(chosen.term.corrected) for each in alike):
            witnesses.add(Witness.CLOSED_RECORD)  # The report has no other sum that could be meant.
    return chosen if witnesses or first.role is not Role.POWER else None


def _has_row_of_its_own(found: Search) -> bool:
    scope = found.scope
    if scope.in_table:
        return (
            bool(scope.before(Role.POWER))
            or len(scope.record.quantities) > 4
            or bool(scope.later and "sum" in scope.later[-1].tags - scope.tags)
        )
    return (
        "given" in scope.tags
        and "sum" not in scope.tags
        and any("given" in each.tags for each in scope.before(Role.POWER))
    )


def _is_worked_source(found: Search, candidate: Candidate, is_sum: bool) -> bool:
    source = candidate.term.figures()[0]
    outcome = found.scope.sheet.outcomes.get(source)
    if outcome is None or outcome.derivation is None or found.scope.follows_from_figure(source):
        return False
    return (
        not is_sum
        or outcome.derivation.method.startswith(SUM)
        or outcome.derivation.rule == "wrong-sum"
        or "sum" in source.tags
    )


def _is_printed_elsewhere(found: Search) -> bool:
    """It may then repeat a figure of a table that we took for something else."""
    quantity, sheet = found.quantity, found.scope.sheet
    return any(
        other.value == quantity.value and other.column is not None and other.column != quantity.column
        for other in sheet.quantities
    )


def _is_closed(found: Search, expected: Candidate) -> bool:
    quantity, scope, derivation = found.quantity, found.scope, expected.derivation
    if (
        derivation.method == EQUATION
        or not derivation.is_required
        or (expected not in found.as_labelled() and expected.term.cost)
    ):
        return False
    sources = expected.term.figures()
    if any("loose" in each.tags for each in (quantity, *sources)) or expected.term.reach > Reach.JOINED:
        return False
    if scope.in_table and patterns.search(r"\b0[.,]\d+$", scope.record.subject.name):
        return False  # A figure of the row was read as part of its name.
    if expected.reading.is_limit:
        return quantity.bound != ">"
    first = min((each.order for each in sources), default=quantity.order)
    passed_over = [
        each for each in scope.earlier if each.is_claim and each not in sources and each.order > first
    ]
    if derivation.method != CONVERSION and any(_is_unplaced(found, each) for each in passed_over):
        return False
    if scope.in_table:
        return (
            expected.term.reach is Reach.OWN
            or bool(scope.before(Role.POWER) or scope.before(Role.EMISSION))
            or expected.reading.role is Role.GAIN
            or (
                expected.reading.role is Role.POWER
                and bool(scope.before(Role.GAIN) or scope.before(Role.DUTY))
            )
        )
    is_own = all(
        each in scope.record.quantities for each in sources if each.reading.role in (Role.POWER, *RESULTS)
    )
    is_value = "given" in quantity.tags or quantity.printed_unit is not None
    return is_own and is_value and not scope.sheet.claims.loose_rows and not _has_rivals(found, sources)


def _is_unplaced(found: Search, quantity: Quantity) -> bool:
    outcome = found.scope.sheet.outcomes.get(quantity)
    return quantity.reading.role in _UNPLACED and (outcome is None or outcome.derivation is None)


def _has_rivals(found: Search, sources: list[Quantity]) -> bool:
    """Prose that gives several transmitters' powers may mean another of them."""
    sheet = found.scope.sheet
    given = {
        f"{term.value.best:.2g}"
        for term in found.scope.before(Role.POWER)
        if term.quantity and (outcome := sheet.outcomes.get(term.quantity)) and outcome.derivation is None
        if not term.tags & {"measured", "target"} and not term.quantity.tolerance
    }
    return len(given) > 1 and any(each.reading.role is Role.POWER for each in sources) and len(sources) > 1
