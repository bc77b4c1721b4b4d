"""The independent verdict: each transmitter and combination, worked from its raw inputs under the rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from rfaudit._check.interval import Interval, exact
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import methods, stages
from rfaudit._check.routes.regulation import limits_for
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, constant, derive
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role
from rfaudit._claims.units import PLAIN, Unit
from rfaudit._rulebook import fcc, kdb447498

_METHODS = {
    Role.DENSITY: "power density",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.EXCLUSION: "SAR test exclusion",
    Role.SAR: "SAR",
    Role.RATIO: "sum of ratios",
}


@dataclass(eq=False, slots=True)
class Evaluation:
    record: Record
    anchor: Quantity
    """The printed figure that is judged."""
    shown: Value
    """What the report compares with the limit."""
    result: Value
    """What the rule compares with it."""
    limit: Value
    rule: Route | None
    """Where the regulation sets the limit."""
    unit: Unit
    role: Role

    @property
    def is_combination(self) -> bool:
        return (
            self.record.is_total
            or ("sum" in self.anchor.tags and self.role not in (Role.POWER, Role.H_FIELD))
            or (self.limit.quantity is None and self.role is Role.POWER)
        )

    @property
    def method(self) -> str:
        if self.role is not Role.POWER:
            return _METHODS[self.role]
        return self.rule.method if self.rule else "power threshold"

    @property
    def value(self) -> float:
        return _by_kdb_rounding(self.result) or self.result.mended.best

    @property
    def passes(self) -> bool:
        return not exact(self.value).exceeds(exact(self.limit.mended.best))

    @property
    def passes_as_printed(self) -> bool:
        return not _as_printed(self.shown).exceeds(_as_printed(self.limit))


def _as_printed(value: Value) -> Interval:
    if value.quantity is not None and value.reading is not None:
        return exact(value.reading.unit.to_base(value.quantity.value))
    return value.printed


def _by_kdb_rounding(result: Value) -> float | None:
    """The KDB rounds before it compares, which decides the verdict close to the threshold."""
    route = result.route
    if result.role is not Role.EXCLUSION or route is None:
        return None
    leaves = {leaf.role: leaf for leaf in route.value.leaves()}
    if route.rule == "wrong-exclusion-value" and len(route.value.inputs) == 3:
        power, distance, frequency = route.value.inputs
    elif {Role.POWER, Role.DISTANCE, Role.FREQUENCY} <= leaves.keys():
        power, distance, frequency = leaves[Role.POWER], leaves[Role.DISTANCE], leaves[Role.FREQUENCY]
    else:
        return None
    if frequency.mended.best <= 0 or result.mended.best < 1:
        return None
    return kdb447498.rounded_exclusion_value(power.mended.best, distance.mended.best, frequency.mended.best)


def evaluations(ledger: Ledger) -> Iterator[Evaluation]:
    for record in ledger.claims.records:
        values = [
            ledger.outcomes[q].value for q in record.quantities if not q.is_operand and not q.quotes_rule
        ]
        found = list(_of_results(ledger, record, values)) or list(_of_powers(ledger, record, values))
        yield from (each for each in found if each.result.mended.is_defined and each.limit.mended.best > 0)


def _limits(ledger: Ledger, record: Record, values: list[Value], role: Role) -> list[Value]:
    inherited = [ledger.outcomes[quantity].value for quantity in record.inherited]
    return [v for v in values + inherited if v.reading and v.reading.is_limit and v.role is role]


def rule_behind(limit: Value) -> Route | None:
    """The regulation's route to a limit, through any conversions and repetitions."""
    route = limit.route
    while route is not None and route.method in (RESTATED, "conversion"):
        route = next(route.value.leaves()).route
    return route


def _of_results(ledger: Ledger, record: Record, values: list[Value]) -> Iterator[Evaluation]:
    results = [
        value
        for value in values
        if value.reading and not value.reading.is_limit and value.quantity and not value.quantity.bound
        and (value.role in EXPOSURES or (value.role is Role.RATIO and ("sum" in value.tags or record.is_total)))
        and not (value.route and value.route.method == RESTATED)
        and (value.route is not None or not value.reading.guessed)
        and (record.table is not None or value.route is None or value.route.method != "conversion")
    ]  # fmt: skip
    if any(ledger.outcomes[v.quantity].status == "unchecked" for v in results if v.quantity) and not any(
        v.route for v in results
    ):
        results = [v for v in results if v.role is not None and _limits(ledger, record, values, v.role)]
    for role in dict.fromkeys(value.role for value in results):
        assert role is not None
        alike = [value for value in results if value.role is role]
        if role is Role.SAR:
            alike = [value for value in alike if "sum" in value.tags] or alike[-1:]
        result = max(
            reversed(alike),
            key=lambda value: round(value.mended.best / (max(v.mended.best for v in alike) or 1), 3),
        )
        assert result.quantity is not None and result.reading is not None
        printed = _limits(ledger, record, values, role)
        if len(printed) > 1 and len(alike) > 1 and not ledger.conditions.mentions("charger"):
            result = alike[0]
        if (evaluation := _judged(ledger, record, result, printed)) is not None:
            yield evaluation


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


def _of_powers(ledger: Ledger, record: Record, values: list[Value]) -> Iterator[Evaluation]:
    seen: set[float] = set()
    yield from _of_aggregate(ledger, record, values)
    for limit in _limits(ledger, record, values, Role.POWER):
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


def due_power(scope: Scope, method: str) -> Value | None:
    """The power that the method asks for, where the record has all that it takes."""
    if method not in (methods.PTH, methods.ISED_SAR, methods.ISED_EIRP):
        return None
    finals = [power for power in stages.final_powers(scope) if "greater" not in power.tags]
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
