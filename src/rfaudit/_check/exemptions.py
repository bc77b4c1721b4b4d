"""Evaluations that set a power against a threshold."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation, printed_limits, rule_behind
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import methods, stages
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Value, constant
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._rulebook import fcc


def of_powers(ledger: Ledger, record: Record, values: list[Value]) -> Iterator[Evaluation]:
    seen: set[float] = set()
    yield from _of_aggregate(ledger, record, values)
    for limit in printed_limits(ledger, record, values, Role.POWER):
        assert limit.quantity is not None and limit.reading is not None
        rule = rule_behind(limit)
        if (
            "reference_erp" in limit.tags
            or round(limit.mended.best, 2) in seen
            or (rule is None and not limit.quantity.compared and record.table is None)
        ):
            continue
        scope = Scope(ledger, limit.quantity, record)
        shown = compared_power(scope, limit, values)
        if shown is None or not shown.figures() or ledger.record_of(shown.figures()[0]) is not record:
            continue
        shown = _compared_later(ledger, limit.quantity, record) or shown
        if (
            shown.route is not None
            and shown.route.method == RESTATED
            and record.table is None
            and limit.route
            and limit.route.method == RESTATED
        ):
            continue
        seen.add(round(limit.mended.best, 2))
        due = due_power(scope, rule.method) if rule else None
        is_chosen = (
            scope.in_table
            or limit.quantity.compared is not None
            or bool(shown.route and shown.route.method == RESTATED)
        )
        result = due if due is not None and is_chosen and due.mended.exceeds(shown.mended) else shown
        yield Evaluation(
            record, shown.figures()[0], shown, result, limit, rule, limit.reading.unit, Role.POWER
        )


def _compared_later(ledger: Ledger, limit: Quantity, record: Record) -> Value | None:
    """The power of a row that the conclusion after it sets against the row's threshold."""
    for other in ledger.after(limit)[:8]:
        left = ledger.outcomes[other.compared].value if other.compared in ledger.outcomes else None
        if (
            left is not None
            and ledger.outcomes[other].value.origin().quantity is limit
            and left.origin().quantity in record.quantities
        ):
            return left
    return None


def _of_aggregate(ledger: Ledger, record: Record, values: list[Value]) -> Iterator[Evaluation]:
    """Several sources that are exempted as one must stay under 1 mW together, unless they are 2 cm apart."""
    conditions = ledger.conditions
    if not conditions.mentions("one_milliwatt") or any(
        not cue.quotes_rule for cue in conditions.cues("spaced_apart")
    ):
        return
    compared = {quantity.compared for quantity in record.quantities}
    for value in values:
        quantity, reading, route = value.quantity, value.reading, value.route
        if quantity is None or reading is None or route is None or quantity in compared:
            continue
        is_sum = route.rule == "wrong-sum" and route.method != "ports"
        if is_sum and reading.role is Role.POWER and not reading.unit.decibels and not reading.is_limit:
            limit = fcc.one_milliwatt()
            ceiling = constant(limit.value, limit.working)
            rule = Route(ceiling, "wrong-limit", methods.ONE_MILLIWATT, citation=limit.citation)
            yield Evaluation(record, quantity, value, value, ceiling, rule, reading.unit, Role.POWER)


def compared_power(scope: Scope, limit: Value, values: list[Value]) -> Value | None:
    """The power that the report itself sets against a threshold."""
    assert limit.quantity is not None and limit.reading is not None
    if limit.quantity.compared in scope.ledger.outcomes and limit.quantity.compared is not None:
        return scope.ledger.outcomes[limit.quantity.compared].value
    for ratio in values:
        if ratio.role is Role.RATIO and ratio.route and limit in ratio.route.value.inputs:
            return ratio.route.value.inputs[0]
    powers = [
        power for power in stages.final_powers(scope) if "port" not in power.tags or "sum" in power.tags
    ]
    if scope.in_table and (carried := _carried_power(scope, powers)) is not None:
        return carried
    if not scope.in_table:
        # A power that prose repeats last of all is the one that it carries to the threshold.
        is_carried = bool(powers) and powers[0].route is not None and powers[0].route.method == RESTATED
        powers = powers[: 1 if is_carried else 4]
    fullest = [power for power in powers if stages.AVERAGED in power.stage] or powers
    linear = [power for power in fullest if power.reading and not power.reading.unit.decibels]
    candidates = linear if linear and not limit.reading.unit.decibels else fullest
    rule = rule_behind(limit)
    if rule is not None and rule.method in (methods.PTH, methods.ISED_SAR):
        no_eirp = [p for p in candidates if stages.DIPOLE in p.stage or stages.RADIATED not in p.stage]
        has_erp = any(stages.DIPOLE in power.stage for power in no_eirp) and rule.method == methods.PTH
        return max(no_eirp if has_erp else candidates, key=lambda power: power.printed.best, default=None)
    return candidates[0] if candidates else None


def _carried_power(scope: Scope, powers: list[Value]) -> Value | None:
    """The column before the threshold, where it repeats one of the row's powers."""
    nearest = scope.neighbours(earlier_only=True)[:1]
    repeats = [
        other
        for other in scope.neighbours(earlier_only=True)[1:]
        if nearest and other.stated == nearest[0].stated
    ]
    is_pair = any(other.reading == nearest[0].reading for other in repeats)
    return next((power for power in powers if is_pair and power.quantity is nearest[0]), None)


def due_power(scope: Scope, method: str) -> Value | None:
    """The power that the method asks for, where the record has all that it takes."""
    if method not in (methods.PTH, methods.ISED_SAR, methods.ISED_EIRP):
        return None
    finals = [power for power in stages.final_powers(scope) if "greater" not in power.tags]
    carried = _carried_power(scope, finals) if scope.in_table else None
    finals = [power for power in finals if power is not carried]
    if any(stages.AVERAGED in power.stage for power in finals):
        finals = [power for power in finals if stages.AVERAGED in power.stage]
    conducted = next((power for power in finals if stages.RADIATED not in power.stage), None)
    radiated = next((power for power in finals if stages.RADIATED in power.stage), None)
    gains = scope.local(Role.GAIN)
    if radiated is None and conducted is not None and gains and not scope.local(Role.LOSS):
        radiated = stages.with_gain(conducted, gains[0])
    if radiated is not None and method == methods.PTH and stages.DIPOLE not in radiated.stage:
        radiated = stages.as_erp(radiated)
    if method == methods.ISED_EIRP or conducted is None or radiated is None:
        return (
            radiated
            if (radiated is not None and stages.DIPOLE not in radiated.stage) or method == methods.PTH
            else None
        )
    if (
        conducted.figures()[0].order > radiated.figures()[0].order
        or scope.local(Role.LOSS)
        or (scope.local(Role.DUTY) and stages.AVERAGED not in conducted.stage)
    ):
        return None
    return stages.greater(conducted, radiated)
