"""Find each comparison with a limit that a report makes, or gives the inputs for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._claims.keys import conflict
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, unit_named
from rfaudit._recompute.derivations.exposure import by_relations
from rfaudit._recompute.derivations.limits import limits
from rfaudit._recompute.outcome import CONVERSION, RESTATED, SUM, Basis, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._rulebook.methods import METHOD_NAMED, REFERENCE_ERP

SAFE_DISTANCE = "safe distance"
_NEARBY = 8
_JUDGED = (*EXPOSURES, Role.SPLSR, Role.RATIO)


def evaluations(sheet: Worksheet) -> Iterator[Evaluation]:
    passed_over = _lesser_readings(sheet) if sheet.measures_sar else set()
    for record in sheet.claims.records:
        if sheet.measures_sar and record.table is None:
            continue  # Its prose gives the thresholds of the test procedures.
        claims = [each for each in record.quantities if each.is_claim and sheet.record_of(each) is record]
        claims = [each for each in claims if each not in passed_over]
        found = [
            *_of_results(sheet, record, claims),
            *_of_powers(sheet, record),
            *_of_distances(sheet, claims),
        ]
        for each in found or _of_inputs(sheet, record):
            if each.result.value.is_defined and each.limit.value.is_defined and each.limit.value.best > 0:
                yield each


def _lesser_readings(sheet: Worksheet) -> set[Quantity]:
    """Of the SAR readings in one band and column, only the greatest decides."""
    groups: dict[object, list[Quantity]] = defaultdict(list)
    for each in sheet.with_role(Role.SAR):
        if each.column is not None and not each.reading.is_limit and "sum" not in each.tags:
            groups[each.label, sheet.record_of(each).subject.bands].append(each)
    return {each for group in groups.values() for each in sorted(group, key=lambda each: each.value)[:-1]}


def derivation_behind(sheet: Worksheet, quantity: Quantity | None) -> Derivation | None:
    """How a figure was first worked out, past each place where it is only repeated."""
    for _ in range(10):
        derivation = sheet.outcomes[quantity].derivation if quantity else None
        if derivation is None or derivation.method not in (RESTATED, CONVERSION):
            return derivation
        quantity = derivation.term.figures()[0]
    return None


def _basis_of(sheet: Worksheet, limit: Term, scope: Scope) -> Basis | None:
    """A limit that is worked out in an equation is known by the rule that gives the same."""
    derivation = derivation_behind(sheet, limit.quantity)
    if derivation is None or derivation.basis is not None or limit.reading is None or limit.quantity is None:
        return derivation and derivation.basis
    ruled = islice(limits(Scope(sheet, limit.quantity), limit.reading), 40)
    return next((each.basis for each in ruled if not each.slip and each.term.value.meets(limit.value)), None)


def is_summed(sheet: Worksheet, quantity: Quantity) -> bool:
    derivation = derivation_behind(sheet, quantity)
    if derivation is not None:
        return derivation.method.startswith(SUM) or derivation.rule == "wrong-sum"
    return "sum" in quantity.tags or sheet.record_of(quantity).is_total


def _is_judged(sheet: Worksheet, quantity: Quantity) -> bool:
    outcome = sheet.outcomes[quantity]
    reading = outcome.reading
    if reading.is_limit or reading.role not in _JUDGED or quantity.bound:
        return False
    if outcome.derivation is None and (reading.guessed or "unreadable" in quantity.tags):
        return False
    return reading.role is not Role.RATIO or is_summed(sheet, quantity)


def _printed_limits(sheet: Worksheet, record: Record, role: Role) -> list[Term]:
    """Those that we could check."""
    return [
        sheet.term(each)
        for each in (*record.quantities, *record.inherited)
        if (outcome := sheet.outcomes[each]).reading.is_limit and outcome.reading.role is role
        if outcome.derivation is not None and not each.is_operand and (not each.quotes_rule or each.compared)
    ]


def _of_results(sheet: Worksheet, record: Record, claims: list[Quantity]) -> Iterator[Evaluation]:
    results = [sheet.term(each) for each in claims if _is_judged(sheet, each)]
    paired: set[Role] = set()
    for role in dict.fromkeys(term.role for term in results if term.role):
        alike = [term for term in results if term.role is role]
        for limit in _printed_limits(sheet, record, role):
            for result in _results_for(sheet, limit, alike):
                paired.add(role)
                yield _evaluation(sheet, result, limit, None)
    has_limit = any(sheet.reading(each).is_limit and sheet.reading(each).role in EXPOSURES for each in claims)
    for result in results:
        assert result.quantity is not None and result.reading is not None
        derivation = sheet.outcomes[result.quantity].derivation
        is_repeat = derivation is not None and derivation.method in (RESTATED, CONVERSION)
        is_sum = is_summed(sheet, result.quantity)
        if (
            result.role in paired
            or is_repeat
            or ((has_limit or paired) and not is_sum and result.role is not Role.SPLSR)
        ):
            continue
        is_measured = result.role is Role.SAR and bool(result.tags & {"scaled", "sum"})
        if (derivation is not None or is_measured) and (ruled := _limit_by_rule(sheet, result)) is not None:
            yield _evaluation(sheet, result, ruled.term, ruled.basis)


def _results_for(sheet: Worksheet, limit: Term, results: list[Term]) -> list[Term]:
    """The one that it is compared with; else each sum, or the greatest with its keys and its unit."""
    printed = limit.quantity
    assert printed is not None
    if compared := [each for each in results if each.quantity is printed.compared]:
        return compared
    fitting = [each for each in results if each.quantity and not conflict(printed.keys, each.quantity.keys)]
    fitting = [
        each for each in fitting if each.reading and limit.reading and each.reading.unit == limit.reading.unit
    ] or fitting
    if sheet.record_of(printed).table is None:
        return sorted(fitting, key=lambda each: abs(each.figures()[0].order - printed.order))[:1]
    sums = [each for each in fitting if is_summed(sheet, each.figures()[0])]
    distances = {
        leaf.value.best for each in fitting for leaf in lineage(sheet, each) if leaf.role is Role.DISTANCE
    }
    return sums or (fitting if len(distances) > 1 else sorted(fitting, key=lambda each: each.value.best)[-1:])


def _limit_by_rule(sheet: Worksheet, result: Term) -> Derivation | None:
    assert result.quantity is not None and result.reading is not None
    if (
        result.role is Role.RATIO
        and not any(
            each.role in (Role.RATIO, Role.DENSITY) or (each.reading and each.reading.is_limit)
            for each in lineage(sheet, result)
            if each is not result
        )
        and "ratio" not in result.tags
    ):
        return None  # A sum with no unit may be one of powers or exclusion values.
    if sheet.measures_sar and len(result.quantity.keys.get("mass", ())) != 1 and result.role is Role.SAR:
        return None  # It may be over 1 g or over 10 g.
    scope = Scope(sheet, result.quantity, looks_ahead=True)
    ruled = [
        each
        for each in islice(limits(scope, result.reading._replace(is_limit=True)), 6)
        if not each.slip and each.term.cost == 0
    ]
    known = [each for each in ruled if each.term.reach <= Reach.JOINED]
    for printed in scope.elsewhere(result.reading.role, is_limit=True)[:1] if known else ():
        if (
            printed.mismatches
            and printed.reach <= Reach.JOINED
            and printed.corrected.meets(known[0].term.value)
        ):
            return known[0]._replace(
                term=printed
            )  # The report is held to its wrong limit, which is then put right.
    if (
        not known
        and ruled
        and len({each.term.value.best for each in ruled}) == 1
        and ruled[0].term.reach < Reach.ASSUMED
    ):
        known = ruled
    if known and (
        result.role not in (Role.SAR, Role.EXCLUSION) or not scope.elsewhere(result.reading.role, True)
    ):
        return min(known, key=lambda each: each.term.value.best)
    for printed in scope.elsewhere(result.reading.role, is_limit=True)[:1]:
        if (behind := derivation_behind(sheet, printed.quantity)) is not None and not printed.cost:
            if (
                known
                and printed.reach > Reach.JOINED
                or (known and printed.quantity and printed.quantity.quotes_rule)
            ):
                return known[0]
            return Derivation(printed, RESTATED, "", basis=behind.basis)
    return next(iter(known), None)


def _evaluation(sheet: Worksheet, result: Term, limit: Term, basis: Basis | None) -> Evaluation:
    assert result.quantity is not None and result.reading is not None
    scope, role = Scope(sheet, result.quantity, looks_ahead=True), result.reading.role
    unit = PLAIN if role is Role.RATIO else result.reading.unit
    is_combination = role is Role.SPLSR or is_summed(sheet, result.quantity)
    return Evaluation(
        scope, role, unit, result, limit, basis or _basis_of(sheet, limit, scope), is_combination
    )


def _of_powers(sheet: Worksheet, record: Record) -> Iterator[Evaluation]:
    thresholds = _printed_limits(sheet, record, Role.POWER)
    for limit in thresholds:
        assert limit.quantity is not None and limit.reading is not None
        scope = Scope(sheet, limit.quantity, looks_ahead=True)
        basis = _basis_of(sheet, limit, scope)
        is_step = any(
            limit.quantity in (leaf.quantity for leaf in lineage(sheet, other)) and _is_step(sheet, other)
            for other in thresholds
            if other is not limit
        )
        is_step |= len(thresholds) > 1 and _is_at_other_distance(sheet, record, limit)
        is_base = (
            basis is not None
            and not basis.for_limbs
            and any(
                (b := _basis_of(sheet, other, scope))
                and b.for_limbs
                and b.method == basis.method
                and not conflict(limit.quantity.keys, other.figures()[0].keys)
                for other in thresholds
            )
        )
        if (
            basis is None
            or basis.method not in METHOD_NAMED
            or basis.method == REFERENCE_ERP.name
            or is_step
            or is_base
            or sheet.record_of(limit.quantity) is not record
            and record.table is None
        ):
            continue
        if (
            (record.table is None or not scope.own(Role.POWER))
            and limit.quantity.compared is None
            and _is_applied_later(sheet, limit.quantity)
        ):
            continue
        power = _compared_power(sheet, record, limit.quantity, basis)
        is_rule = power is not None and record.table is None and power.value.best == limit.value.best == 1
        if power is not None and power.figures() and not is_rule:
            figure = power.figures()[0]
            anchor = figure if sheet.record_of(figure) is record else limit.quantity
            unit = limit.reading.unit if not limit.reading.unit.decibels else unit_named("mW")
            yield Evaluation(
                Scope(sheet, anchor, True),
                Role.POWER,
                unit,
                power,
                limit,
                basis,
                is_summed(sheet, figure) and "port" not in lineage_tags(sheet, power),
            )


def _is_at_other_distance(sheet: Worksheet, record: Record, limit: Term) -> bool:
    """As the power allowed at 50 mm is, on the way to the threshold at the row's own distance."""
    own = [sheet.term(each) for each in record.quantities if each.is_read_as(Role.DISTANCE)]
    used = [leaf for leaf in lineage(sheet, limit) if leaf.role is Role.DISTANCE]
    return len(own) == 1 and bool(used) and own[0].value.exceeds(used[0].value)


def _is_applied_later(sheet: Worksheet, limit: Quantity) -> bool:
    """Prose or a table works thresholds out, and another table or a comparison goes on to use one."""
    nearby = sheet.near(Role.POWER, limit.order)[:40]
    worked = {
        each.value for each in nearby if each is limit or (limit.column and each.column == limit.column)
    }
    return any(
        other.order > limit.order
        and other.value in worked
        and sheet.reading(other) == sheet.reading(limit)
        and (other.column not in (None, limit.column) or other.compared is not None)
        for other in nearby
    )


def lineage_tags(sheet: Worksheet, term: Term) -> frozenset[str]:
    return frozenset().union(*(leaf.tags for leaf in lineage(sheet, term)))


def _is_step(sheet: Worksheet, limit: Term) -> bool:
    derivation = sheet.outcomes[limit.figures()[0]].derivation
    return derivation is not None and derivation.method not in (RESTATED, CONVERSION)


def shown_compared(sheet: Worksheet, record: Record, limit: Quantity) -> tuple[Term, Quantity] | None:
    """The power that the report is seen to set against a threshold, and the figure that shows it."""
    if limit.compared is not None and sheet.reading(limit.compared).role is Role.POWER:
        return sheet.term(limit.compared), limit.compared
    following = sheet.quantities[limit.order : limit.order + _NEARBY] if record.table is None else ()
    for quantity in (*record.quantities, *following):
        outcome = sheet.outcomes[quantity]
        if outcome.reading.role in (Role.RATIO, Role.MARGIN) and outcome.derivation and outcome.holds:
            leaves = list(outcome.derivation.term.leaves())
            powers = [
                each for each in leaves if each.role is Role.POWER and each.quantity not in (limit, None)
            ]
            if powers and any(each.quantity is limit for each in leaves):
                is_worked = len(leaves) > len(powers) + 1
                return (
                    outcome.derivation.term.inputs[0]
                    if is_worked and outcome.reading.role is Role.RATIO
                    else max(powers, key=lambda each: each.value.best)
                ), quantity
    powers = [
        sheet.term(each)
        for each in record.quantities
        if each.is_claim and sheet.reading(each).role is Role.POWER and not sheet.reading(each).is_limit
    ]
    return (powers[-1], powers[-1].figures()[0]) if powers and "greater" in powers[-1].tags else None


def _compared_power(sheet: Worksheet, record: Record, limit: Quantity, basis: Basis) -> Term | None:
    if (shown := shown_compared(sheet, record, limit)) is not None:
        return shown[0]
    own = [
        sheet.term(each)
        for each in record.quantities
        if each.is_claim
        and not conflict(limit.keys, each.keys)
        and (reading := sheet.reading(each)).role is Role.POWER
        if not reading.is_limit
        and not each.tolerance
        and (sheet.outcomes[each].derivation or not reading.guessed)
        and sheet.term(each).value.is_defined
    ]
    if (
        not own
        and record.table is not None
        or (not own and sum(1 for each in sheet.claims.records if each.table) < 3)
    ):
        own = [
            term
            for term in Scope(sheet, limit, True).elsewhere(Role.POWER)
            if term.cost == 0 and term.reach <= Reach.JOINED and term.quantity
        ]
        own.sort(key=lambda each: each.figures()[0].order)
    # The last of each kind is the one with every step applied.
    last = {
        ("radiated" in each.steps, "dipole" in each.steps): each
        for each in own
        if "measured" not in each.tags or len(own) == 1
    } or {(False, False): each for each in own}
    if any("averaged" in each.steps for each in last.values()):
        last = {kind: each for kind, each in last.items() if "averaged" in each.steps}
    compares = METHOD_NAMED[basis.method].compares
    kinds = (
        [(False, False)] * ("conducted" in compares)
        + [(True, True)] * ("erp" in compares)
        + [(True, False)] * ("eirp" in compares)
    )
    fitting = [last[kind] for kind in kinds if kind in last]
    if not fitting:
        return max(last.values(), key=lambda each: each.figures()[0].order, default=None)
    return max(fitting, key=lambda each: each.value.best)


def _of_distances(sheet: Worksheet, claims: list[Quantity]) -> Iterator[Evaluation]:
    """A worked-out safe distance, against the separation that the report goes on to require."""
    for quantity in claims:
        outcome = sheet.outcomes[quantity]
        if (
            outcome.reading.role is not Role.SAFE_DISTANCE
            or outcome.derivation is None
            or outcome.derivation.method in (RESTATED, CONVERSION)
        ):
            continue
        scope, safe = Scope(sheet, quantity, looks_ahead=True), sheet.term(quantity)
        others = (
            each
            for each in sheet.near(Role.DISTANCE, quantity.order)[:60]
            if each is not quantity and not each.is_operand
        )
        kept = [
            term
            for each in others
            for term in sheet.terms(each, Role.DISTANCE)[:1]
            if not safe.corrected.exceeds(term.value)
        ]
        kept.sort(key=lambda term: (term.figures()[0] not in claims, "declared" not in term.tags))
        limit = next(
            (
                leaf
                for leaf in lineage(sheet, safe)
                if leaf.reading and leaf.reading.is_limit and leaf.quantity
            ),
            None,
        )
        basis = _basis_of(sheet, limit, scope) if limit else None
        basis = Basis(
            SAFE_DISTANCE,
            basis.regime if basis else "",
            basis.citation if basis else "",
            True,
            basis.tier if basis else "general",
        )
        yield Evaluation(
            scope, Role.SAFE_DISTANCE, outcome.reading.unit, safe, kept[0] if kept else safe, basis
        )


def _of_inputs(sheet: Worksheet, record: Record) -> Iterator[Evaluation]:
    """A row with a power and a limit but no result, as in a table of greatest gains."""
    for limit in _printed_limits(sheet, record, Role.DENSITY)[:1] if record.table is not None else ():
        assert limit.quantity is not None and limit.reading is not None
        scope = Scope(sheet, limit.quantity, looks_ahead=True)
        has_result = any(
            each.may_be(Role.DENSITY) and not sheet.reading(each).is_limit for each in record.quantities
        )
        worked = islice(by_relations(scope, Reading(Role.DENSITY, limit.reading.unit)), 1)
        for each in worked if scope.own(Role.POWER) and not has_result else ():
            if each.is_as_labelled and any(
                leaf.role is Role.GAIN or "radiated" in leaf.steps for leaf in each.term.leaves()
            ):
                yield Evaluation(
                    scope, Role.DENSITY, limit.reading.unit, each.term, limit, _basis_of(sheet, limit, scope)
                )
