"""The independent verdict: each transmitter and combination, worked from its raw inputs under the rule."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from rfaudit._check.evaluation import Evaluation, printed_limits, rule_behind
from rfaudit._check.exemptions import of_powers
from rfaudit._check.interval import exact
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import CONVERSION, RESTATED, Standing, Value, derive
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Role
from rfaudit._claims.units import PLAIN


def evaluations(ledger: Ledger) -> Iterator[Evaluation]:
    for record in ledger.claims.records:
        values = [ledger.outcomes[q].value for q in record.quantities if q.is_claim]
        found = list(_of_results(ledger, record, values)) or list(of_powers(ledger, record, values))
        yield from (each for each in found if each.result.mended.is_defined and each.limit.mended.best > 0)


def _of_results(ledger: Ledger, record: Record, values: list[Value]) -> Iterator[Evaluation]:
    by_role: dict[Role, list[Value]] = defaultdict(list)
    for value in values:
        if value.role is not None and _is_judged(record, value):
            by_role[value.role].append(value)
    for role, alike in by_role.items():
        printed = printed_limits(ledger, record, values, role)
        if role is Role.SAR:
            alike = [value for value in alike if "sum" in value.tags] or alike[-1:]
        # Results in several units, each with a limit of its own, are judged by the first pair.
        is_paired = len(printed) > 1 and not ledger.conditions.mentions("charger")
        result = (
            alike[0]
            if is_paired
            else max(reversed(alike), key=lambda value: float(f"{value.mended.best:.3g}"))
        )
        if (evaluation := _judged(ledger, record, result, printed)) is not None:
            yield evaluation


def _is_judged(record: Record, value: Value) -> bool:
    """A result in its own right: no limit, bound, repetition or guess."""
    quantity, reading, route = value.quantity, value.reading, value.route
    if quantity is None or reading is None or reading.is_limit or quantity.bound:
        return False
    is_sum = reading.role is Role.RATIO and ("sum" in quantity.tags or record.is_total)
    if reading.role not in EXPOSURES and not is_sum:
        return False
    if route is None:
        return not reading.guessed
    return route.method != RESTATED and (record.table is not None or route.method != CONVERSION)


def _judged(ledger: Ledger, record: Record, result: Value, printed: list[Value]) -> Evaluation | None:
    assert result.quantity is not None and result.reading is not None
    role, scope = result.reading.role, Scope(ledger, result.quantity, record)
    rules = [
        route
        for route in islice(limits_for(scope, role, result.reading.unit.name), 1)
        if route.standing is Standing.FIRM
    ]
    own = [
        limit
        for limit in printed
        if limit.quantity and ledger.record_of(limit.quantity) is record and limit.route
    ]
    if own or (printed and not rules):
        limit = (own or printed)[0]
        rule = rule_behind(limit)
    elif role is Role.RATIO and not _adds_shares(result):
        return None
    elif rules and (printed or result.route is not None) and not rules[0].value.rests_on_assumption:
        rule, limit = rules[0], rules[0].value
        if (printed and printed[0].mended.meets(limit.mended)) or (
            printed and role in (Role.EXCLUSION, Role.SAR)
        ):
            limit = printed[0]
    else:
        return None
    if _is_held_to_half(ledger, role) and rules and limit.mended.best > 0.6 * rules[0].value.mended.best:
        limit = derive("50 % of {0}", exact(0.5).times, limit)
    unit = PLAIN if role is Role.RATIO else result.reading.unit
    return Evaluation(record, result.quantity, result, result, limit, rule, unit, role)


def _adds_shares(result: Value) -> bool:
    """A sum with no unit and no limit beside it may be one of fields, powers or exclusion values."""
    terms = result.route.value.leaves() if result.route else ()
    return any(term.origin().role in (Role.RATIO, Role.DENSITY) for term in terms) or "ratio" in result.tags


def _is_held_to_half(ledger: Ledger, role: Role) -> bool:
    return (
        role is Role.H_FIELD
        and ledger.conditions.mentions("charger")
        and ledger.conditions.mentions("half_limit")
    )
