"""Find each comparison of a power with an exemption's threshold."""

from collections.abc import Iterator

from rfaudit._assess.basis import basis_of, is_summed, printed_limits
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._claims.identity import BAND_WIDTH
from rfaudit._claims.keys import conflict
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._claims.units import unit_named
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Basis
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._rulebook.methods import METHOD_NAMED, REFERENCE_ERP

_NEARBY = 8


def power_evaluations(sheet: Worksheet, record: Record) -> Iterator[Evaluation]:
    thresholds = printed_limits(sheet, record, Role.POWER)
    for limit in thresholds:
        assert limit.quantity is not None and limit.reading is not None
        scope = Scope(sheet, limit.quantity, looks_ahead=True)
        basis = basis_of(sheet, limit, scope)
        if basis is None or basis.method not in METHOD_NAMED or basis.method == REFERENCE_ERP.name:
            continue
        if _leads_to_another(scope, record, limit, basis, thresholds) or _is_applied_elsewhere(scope, record):
            continue
        if record.table is None and _is_one_of_list(sheet, limit.quantity, basis, thresholds):
            continue
        power = _compared_power(sheet, record, limit.quantity, basis)
        if power is None or not power.figures():
            continue
        if record.table is None and power.value.best == limit.value.best == 1:
            continue  # A sentence that states the 1 mW rule.
        figure = power.figures()[0]
        anchor = figure if sheet.record_of(figure) is record else limit.quantity
        unit = unit_named("mW") if limit.reading.unit.decibels else limit.reading.unit
        is_sum = is_summed(sheet, figure) and not any("port" in leaf.tags for leaf in lineage(sheet, power))
        yield Evaluation(Scope(sheet, anchor, True), Role.POWER, unit, power, limit, basis, is_sum)


def _leads_to_another(
    scope: Scope, record: Record, limit: Term, basis: Basis, thresholds: list[Term]
) -> bool:
    """It is only a step on the way to another threshold of its record, such as that for the extremities."""
    sheet, others = scope.sheet, [each for each in thresholds if each is not limit]
    if others and _is_at_other_distance(sheet, record, limit):
        return True
    worked = (each for each in others if _is_step(sheet, each))
    if any(leaf.quantity is scope.quantity for each in worked for leaf in lineage(sheet, each)):
        return True
    alike = (each for each in others if not conflict(scope.quantity.keys, each.figures()[0].keys))
    bases = (basis_of(sheet, each, scope) for each in alike)
    return not basis.for_limbs and any(
        each and each.for_limbs and each.method == basis.method for each in bases
    )


def _is_one_of_list(sheet: Worksheet, limit: Quantity, basis: Basis, thresholds: list[Term]) -> bool:
    """Prose quotes its rule's threshold for another band, and compares the power with a later one."""
    for other in thresholds if limit.compared is None else ():
        applied = other.figures()[0]
        if applied.compared is not None and applied.order > limit.order:
            theirs = basis_of(sheet, other, Scope(sheet, applied))
            megahertz = [
                leaf.value.best
                for each in (sheet.term(limit), other)
                for leaf in lineage(sheet, each)
                if leaf.role is Role.FREQUENCY
            ]
            if theirs and theirs.method == basis.method and megahertz:
                return max(megahertz) > min(megahertz) * BAND_WIDTH
    return False


def _is_at_other_distance(sheet: Worksheet, record: Record, limit: Term) -> bool:
    """As the power allowed at 50 mm is, on the way to the threshold at the row's own distance."""
    own = [sheet.term(each) for each in record.quantities if each.is_read_as(Role.DISTANCE)]
    used = [leaf for leaf in lineage(sheet, limit) if leaf.role is Role.DISTANCE]
    return len(own) == 1 and bool(used) and own[0].value.exceeds(used[0].value)


def _is_step(sheet: Worksheet, limit: Term) -> bool:
    derivation = sheet.outcomes[limit.figures()[0]].derivation
    return derivation is not None and derivation.method not in (RESTATED, CONVERSION)


def _is_applied_elsewhere(scope: Scope, record: Record) -> bool:
    if record.table is None and scope.record is not record:
        return True
    has_no_power = (record.table is None or not scope.own(Role.POWER)) and scope.quantity.compared is None
    return has_no_power and _is_applied_later(scope.sheet, scope.quantity)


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
        and (sheet.outcomes[each].derivation or each.is_named)
    ]
    # "The power is below 1 mW" repeats the threshold.
    own = [
        each for each in own if not (each.figures()[0].bound and each.figures()[0].value == limit.value)
    ] or own
    if not own and (record.table is not None or sum(1 for each in sheet.claims.records if each.table) < 3):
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
    } or ({(False, False): own[-1]} if own else {})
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
