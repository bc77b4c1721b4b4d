"""Find each comparison with a limit that a report makes, or gives the inputs for."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from rfaudit._assess.basis import basis_of, derivation_behind, is_summed, limit_by_rule, printed_limits
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._assess.thresholds import power_evaluations
from rfaudit._claims.keys import conflict
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN
from rfaudit._recompute.derivations.exposure import by_relations
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Basis
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Term
from rfaudit._recompute.worksheet import Worksheet

SAFE_DISTANCE = "safe distance"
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
            *power_evaluations(sheet, record),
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


def _is_judged(sheet: Worksheet, quantity: Quantity) -> bool:
    outcome = sheet.outcomes[quantity]
    reading = outcome.reading
    if reading.is_limit or reading.role not in _JUDGED or quantity.bound:
        return False
    if outcome.derivation is None and (
        reading.guessed or "unreadable" in quantity.tags or not quantity.is_named
    ):
        return False
    return reading.role is not Role.RATIO or is_summed(sheet, quantity)


def _of_results(sheet: Worksheet, record: Record, claims: list[Quantity]) -> Iterator[Evaluation]:
    results = [sheet.term(each) for each in claims if _is_judged(sheet, each)]
    if record.table is not None and any(is_summed(sheet, each.figures()[0]) for each in results):
        results = [each for each in results if not _is_quoted_term(sheet, each.figures()[0])]
    paired: set[Role] = set()
    for role in dict.fromkeys(term.role for term in results if term.role):
        alike = [term for term in results if term.role is role]
        for limit in printed_limits(sheet, record, role):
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
        if (derivation is not None or is_measured) and (ruled := limit_by_rule(sheet, result)) is not None:
            yield _evaluation(sheet, result, ruled.term, ruled.basis)


def _is_quoted_term(sheet: Worksheet, quantity: Quantity) -> bool:
    """Its radio has an evaluation of its own, where it was worked out."""
    derivation = sheet.outcomes[quantity].derivation
    is_quoted = derivation is not None and derivation.method == RESTATED and sheet.outcomes[quantity].holds
    return is_quoted and derivation_behind(sheet, quantity) is not None and not is_summed(sheet, quantity)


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


def _evaluation(sheet: Worksheet, result: Term, limit: Term, basis: Basis | None) -> Evaluation:
    assert result.quantity is not None and result.reading is not None
    scope, role = Scope(sheet, result.quantity, looks_ahead=True), result.reading.role
    unit = PLAIN if role is Role.RATIO else result.reading.unit
    is_combination = role is Role.SPLSR or is_summed(sheet, result.quantity)
    return Evaluation(
        scope, role, unit, result, limit, basis or basis_of(sheet, limit, scope), is_combination
    )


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
        basis = basis_of(sheet, limit, scope) if limit else None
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
    for limit in printed_limits(sheet, record, Role.DENSITY)[:1] if record.table is not None else ():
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
                    scope, Role.DENSITY, limit.reading.unit, each.term, limit, basis_of(sheet, limit, scope)
                )
