"""From one power to the next: tolerance, duty cycle, loss, gain and the dipole, as the labels ask for them.

A power's `steps` say what it already includes: "toleranced", "averaged", "lossy", "radiated", "dipole".
"""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from rfaudit._claims.quantity import Role
from rfaudit._claims.units import unit_named
from rfaudit._physics.interval import (
    DIPOLE_GAIN,
    ONE,
    THREE_DB_SPREAD,
    Interval,
    exact,
    over_corners,
)
from rfaudit._recompute.derivations.duty import slot_duties
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, constant, derive
from rfaudit._rulebook.kdb447498 import round_half_up

SLIP = 10
"""The cost of leaving out what a label demands."""
MOST_COST = 3
_MOST_CHOICES = 5
_DIPOLE = constant(DIPOLE_GAIN, "2.15 dB")


class Step(NamedTuple):
    name: str
    factor: Term | None
    """None where the step is left out."""
    cost: int = 0
    divides: bool = False
    undoes: bool = False


_Route = tuple[int, tuple[Step, ...]]
_OMISSIONS = {
    "toleranced": "The tune-up tolerance was left out",
    "radiated": "The antenna gain was left out",
    "dipole": "The 2.15 dB between EIRP and ERP was left out",
}


def advanced(scope: Scope, source: Term, wanted: frozenset[str]) -> Iterator[tuple[Term, str]]:
    """The source taken to the wanted steps, the likeliest way first, each with any slip that it makes."""
    return (follow(source, route) for _, route in routes_from(scope, source, wanted))


def routes_from(scope: Scope, source: Term, wanted: frozenset[str], most: int = MOST_COST) -> list[_Route]:
    routes: list[_Route] = [(source.cost, ())] * (source.cost <= most)
    for choose in (_tolerances, _duties, _losses, _gains, _other_factors) if routes else ():
        steps = choose(scope, source, wanted)
        routes = [longer for route in routes for longer in _extended(route, steps, most)]
    ended = (_extended(route, _dipoles(source, wanted, gain=route[1][3]), most) for route in routes)
    return sorted(chain.from_iterable(ended), key=itemgetter(0))


def _extended(route: _Route, steps: list[Step], most: int) -> list[_Route]:
    cost, taken = route
    return [
        (total, (*taken, step))
        for step in steps
        if (total := cost + step.cost + (step.factor.cost if step.factor else 0)) <= most or total == SLIP
    ]


def follow(source: Term, route: tuple[Step, ...]) -> tuple[Term, str]:
    term, cost, slip = source, 0, ""
    for step in route:
        if step.factor is not None and step.name == "radiated" and "lossy" in step.factor.steps & term.steps:
            slip = "The cable loss was taken off twice: the net gain includes it"
        term = term if step.factor is None else _apply(term, step, step.factor)
        cost, slip = (cost, _OMISSIONS[step.name]) if step.cost == SLIP else (cost + step.cost, slip)
    return term.at_cost(cost), slip


def _apply(power: Term, step: Step, factor: Term) -> Term:
    in_decibels = factor is _DIPOLE or (factor.reading is not None and factor.reading.unit.decibels > 0)
    sign = ("−" if step.divides else "+") if in_decibels else ("/" if step.divides else "×")
    shown = f"({{0}}) {sign} {{1}}" if power.inputs and not in_decibels else f"{{0}} {sign} {{1}}"
    steps = power.steps - {step.name} if step.undoes else (power.steps | {step.name})
    if step.name == "radiated":
        steps = steps | {"conducted"} if step.undoes else steps - {"conducted"}
    return derive(shown, Interval.over if step.divides else Interval.times, power, factor, steps=steps)


def _choices(
    name: str, factors: list[Term], is_expected: bool, omission: int = 1, divides: bool = False
) -> list[Step]:
    steps = [Step(name, factor, 0 if is_expected else 1, divides) for factor in factors[:_MOST_CHOICES]]
    return [*steps, Step(name, None, omission if is_expected and steps else 0)]


def _is_own(factors: list[Term]) -> bool:
    return bool(factors) and factors[0].reach is Reach.OWN and factors[0].cost == 0


def _tolerances(scope: Scope, source: Term, wanted: frozenset[str]) -> list[Step]:
    attached = source.quantity.tolerance if source.quantity else None
    if attached is not None:
        own = [_as_tolerance(scope.sheet.term(attached))]
        return _choices("toleranced", own, True, SLIP if "toleranced" in wanted else 1)
    if source.quantity and source.reach > Reach.OWN and "toleranced" not in source.steps:
        beside = Scope(scope.sheet, source.quantity).after(Role.TOLERANCE)[:1]
        if beside and beside[0].figures()[0].order == source.quantity.order + 1:
            return _choices("toleranced", [_as_tolerance(beside[0])], "target" not in wanted)
    shares = [term for term in scope.given(Role.FACTOR) if "tolerance" in term.tags]
    found = [_as_tolerance(term) for term in (*scope.given(Role.TOLERANCE), *shares)]
    unattached = [term for term in found if not any("attached" in leaf.tags for leaf in term.leaves())]
    if "toleranced" in source.steps:
        is_applied = (
            source.quantity is None or source.quantity.order > order_of(found) or "including" in source.tags
        )
        is_between = _is_own(unattached) and order_of(unattached) < scope.quantity.order
        return _choices("toleranced", [] if is_applied else unattached[:1], is_between)
    is_next = _is_own(unattached) and (order_of(unattached) < scope.quantity.order or "result" in wanted)
    is_demanded = (
        is_next and "toleranced" in wanted and source.quantity is not None and source.reach is Reach.OWN
    )
    is_expected = (
        is_next and "target" not in wanted and ("maximum" not in source.tags or "toleranced" in wanted)
    )
    return _choices("toleranced", unattached or found, is_expected, SLIP if is_demanded else 1)


def order_of(terms: list[Term]) -> int:
    return next((figure.order for term in terms for figure in term.figures()), 0)


def _as_tolerance(term: Term) -> Term:
    if term.reading is not None and not term.reading.unit.decibels:
        return derive("(1 + {0})", ONE.plus, term) if term.reading.unit.name == "%" else term
    return term if term.value.best >= 1 else derive("{0}", ONE.over, term)


def _duties(scope: Scope, source: Term, wanted: frozenset[str]) -> list[Step]:
    if "averaged" in source.steps:
        return [Step("averaged", None)]
    printed = [_as_duty(term) for term in scope.given(Role.DUTY) if abs(term.value.best - 1) > 1e-9]
    found = printed + slot_duties(scope)
    is_averaged_before = (
        "average" in source.tags and "average" not in wanted and order_of(found) < order_of([source])
    )
    is_next = _is_own(found) and order_of(found) < scope.quantity.order and not is_averaged_before
    is_expected = (is_next and bool(wanted & {"result", "radiated"})) or (
        "average" in wanted
        and ("average" not in source.tags or (is_next and order_of(found) > order_of([source])))
        and bool(found)
        and found[0].reach <= Reach.JOINED
    )
    return _choices("averaged", found, is_expected and "peak" not in wanted)


def _as_duty(term: Term) -> Term:
    """A duty factor in decibels is printed with either sign, and a crest factor is its inverse."""
    duty = term if term.value.best <= 1 else derive("1/{0}", ONE.over, term)
    return derive("{0}", THREE_DB_SPREAD.times, duty) if duty.value.best < 1 and duty is not term else duty


def _losses(scope: Scope, source: Term, wanted: frozenset[str]) -> list[Step]:
    if source.steps & {"lossy", "radiated"}:
        return [Step("lossy", None)]
    found = [
        term if term.value.best >= 1 else derive("{0}", ONE.over, term) for term in scope.given(Role.LOSS)
    ]
    if found and found[0].value.best == 1 and found[0].reach is Reach.OWN:
        return [Step("lossy", None)]
    is_next = _is_own(found) and order_of([source]) < order_of(found) < scope.quantity.order
    is_expected = _is_own(found) and (
        is_next or ("radiated" in wanted and order_of(found) > order_of([source]))
    )
    return _choices("lossy", found[:3], is_expected, divides=True)


def _gains(scope: Scope, source: Term, wanted: frozenset[str]) -> list[Step]:
    if "radiated" in source.steps:
        if "radiated" in wanted:
            return [Step("radiated", None)]
        gains = scope.given(Role.GAIN)[:_MOST_CHOICES]
        is_between = (
            _is_own(gains) and order_of([source]) < order_of(gains) < scope.quantity.order and scope.in_table
        )
        is_expected = ("conducted" in wanted or is_between) and "result" not in wanted
        undone = [
            Step("radiated", gain, 0 if is_expected else 1, divides=True, undoes=True) for gain in gains
        ]
        return [*undone, Step("radiated", None, 1 if is_expected and gains else 0)]
    if "conducted" in wanted and "result" not in wanted:
        return [Step("radiated", None)]
    gains = _ranked_gains(scope)
    if "radiated" not in wanted:
        return _choices("radiated", gains, False)
    if not gains:
        return [Step("radiated", None, 1)]
    is_known = gains[0].cost == 0 and (gains[0].reach is Reach.OWN or "conducted" in source.steps)
    return _choices("radiated", gains, True, SLIP if is_known and gains[0].reach <= Reach.JOINED else 1)


def _ranked_gains(scope: Scope) -> list[Term]:
    """Beside the gains of single antennas, their directional gain is the one that a result takes."""
    gains = scope.given(Role.GAIN)
    if scope.quantity.keys.get("antenna") or not any("directional" in gain.tags for gain in gains):
        return gains
    return sorted(gains, key=lambda gain: (gain.cost, gain.reach, "directional" not in gain.tags))


def _other_factors(scope: Scope, source: Term, wanted: frozenset[str]) -> list[Step]:
    """A column that we do not know may prove to be a factor or a loss."""
    steps = [Step("scaled", None)]
    own = [
        term for term in scope.before(Role.FACTOR) + scope.before(Role.NUMBER) if "tolerance" not in term.tags
    ]
    own += [term for term in scope.own(Role.FACTOR) if term.quantity in scope.quantity.context]
    own += [term.at_cost(1) for term in scope.before(Role.GAIN)[1:2] if scope.in_table]
    for term in own[:3] if not scope.quantity.is_operand else ():
        if term.quantity is None or term.reading is None or term.quantity.is_operand:
            continue
        readings = [term]
        if not term.reading.unit.name and scope.in_table:
            readings.append(derive("{0} dB", lambda level: level.in_base(unit_named("dB")), term).at_cost(1))
        for factor in readings:
            steps += [Step("scaled", factor, 1), Step("scaled", factor, 2, divides=True)]
    if "result" in wanted and "radiated" in wanted and scope.conditions.mentions("reflection"):
        steps += [Step("scaled", constant(factor, f"{factor:g}"), 1) for factor in (2.56, 4)]
    return steps


def _dipoles(source: Term, wanted: frozenset[str], gain: Step) -> list[Step]:
    is_erp, is_eirp = "dipole" in wanted, "isotropic" in wanted
    if "dipole" in source.steps:
        return [
            Step("dipole", None, SLIP if is_eirp and not is_erp else int(gain.undoes)),
            Step("dipole", _DIPOLE, 0 if is_eirp or gain.undoes else 1, undoes=True),
        ]
    if ("radiated" in source.steps) == (gain.factor is not None) and "radiated" not in wanted:
        return [Step("dipole", None)]
    in_dbi = gain.factor is not None and gain.factor.reading and gain.factor.reading.unit.name != "dBd"
    omission = SLIP if "isotropic" in source.steps or in_dbi else 1
    left_out = Step("dipole", None, omission if is_erp and not is_eirp else 0)
    return [left_out, Step("dipole", _DIPOLE, int(not is_erp), divides=True)][: 1 + (is_erp or not is_eirp)]


def to_whole_milliwatts(power: Term) -> Iterator[Term]:
    """As the KDB asks, and rounded up, as a careful lab does."""
    whole = derive("{0} (to whole mW)", partial(over_corners, round_half_up), power)
    if whole.value.high - whole.value.low == 1:
        # 2.5 mW goes to 2 or to 3, and to nothing between them.
        yield derive("{0} (to whole mW)", lambda each: exact(round_half_up(each.high)), power)
        yield derive("{0} (to whole mW)", lambda each: exact(round_half_up(each.low)), power)
    else:
        yield whole
    yield derive("{0} (up to whole mW)", lambda each: exact(-(-each.best // 1)), power).at_cost(1)
