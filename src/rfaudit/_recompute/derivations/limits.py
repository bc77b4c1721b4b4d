"""The limit that a rule sets, at the frequency and distance of a figure's record."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice, product
from operator import attrgetter
from typing import NamedTuple, cast

from rfaudit._assumptions import Tier
from rfaudit._claims.keys import names_only
from rfaudit._claims.quantity import Reading, Role
from rfaudit._claims.units import unit_named
from rfaudit._physics.interval import ONE, UNDEFINED, Interval, exact, over_corners
from rfaudit._recompute.conditions import REGIMES
from rfaudit._recompute.outcome import Basis, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, assumed, constant, derive, literal, scaled
from rfaudit._recompute.term import product as times
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.levels import Quantity as Level
from rfaudit._rulebook.levels import TableId, reference_levels
from rfaudit._rulebook.limit import Limit
from rfaudit._rulebook.methods import POWER_METHODS, PowerMethod
from rfaudit._rulebook.vocabulary import phrase

LEVELS = "reference level"
NUMERIC_THRESHOLD = "SAR test exclusion"
SAR_LIMIT = "SAR limit"
SPLSR_BOUND = "SPLSR"
UNITY = "sum of ratios"
HALF_LIMIT = "half the limit"

TABLES_OF_REGIME: dict[str, tuple[TableId, ...]] = {
    "fcc": ("fcc",),
    "ised": ("ised",),
    "eu": ("eu", "icnirp-2020", "icnirp-2020-local"),
    "au": ("icnirp-2020", "arpansa-rps3", "icnirp-2020-local"),
}
LEVEL_OF_ROLE: dict[Role, Level] = {Role.DENSITY: "S", Role.E_FIELD: "E", Role.H_FIELD: "H"}
_CUSTOMARY_REGIME = {"mW/cm²": "fcc", "μW/cm²": "fcc"}
_TIERS: tuple[Tier, ...] = ("general", "occupational")
_OTHER_TIER = "This is the limit of the other exposure tier"
_FOR_EXTREMITIES = "This is the limit for the extremities"
_ANY_FREQUENCY = assumed(2450, "2450 MHz", Reading(Role.FREQUENCY, unit_named("MHz")))
_FLAT_FROM_MHZ = 1500
_MOST_COST = 4
_LENGTH = Reading(Role.DISTANCE, unit_named("mm"))
_STEP_B = assumed(50, "50 mm", _LENGTH, Reach.JOINED)
"""A threshold beyond 50 mm is worked from the one at 50 mm, which its row may show first."""
_CUSTOMARY_DISTANCES = (assumed(5, "5 mm", _LENGTH), assumed(200, "20 cm", _LENGTH))

_Function = Callable[..., list[Limit]]


class _Option(NamedTuple):
    """One value on an axis of keys: free if the labels name it, and a slip if they name another."""

    value: str
    cost: int = 0
    slip: str = ""


class _Lookup:
    """One reading of a rule, not yet worked out."""

    __slots__ = ("basis", "cost", "function", "inputs", "rank", "slip")

    def __init__(
        self, function: _Function, inputs: tuple[Term, ...], basis: Basis, *options: _Option
    ) -> None:
        self.function, self.inputs, self.basis = function, inputs, basis
        self.slip, self.cost, reach = "", 0, Reach.OWN
        for option in options:
            self.slip, self.cost = self.slip or option.slip, self.cost + option.cost
        for term in inputs:
            self.cost, reach = self.cost + term.cost, max(reach, term.reach)
        self.rank = bool(self.slip), self.cost, reach


def limits(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """The likeliest first. Most figures need only that one, so each is looked up when its turn comes."""
    role = reading.role
    if role in LEVEL_OF_ROLE:
        lookups = _reference_levels(scope, reading)
    elif role is Role.POWER:
        lookups = _power_thresholds(scope)
    else:
        lookups = _fixed_limits(scope, reading)
    ranked = sorted((each for each in lookups if each.cost <= _MOST_COST), key=attrgetter("rank"))
    if role is Role.RATIO:
        yield Derivation(constant(ONE, "1"), UNITY, "wrong-limit", True, basis=Basis(UNITY, "", "", True))
    elif role in LEVEL_OF_ROLE and phrase("half_limit").search(scope.quantity.label):
        yield from map(_halved, _derivations(ranked))
        yield from (each._replace(term=each.term.at_cost(1)) for each in _derivations(ranked))
    else:
        yield from _derivations(ranked)
    yield from _multiples(scope, reading, _derivations(ranked))


def limits_in_force(scope: Scope, role: Role, by_rule: bool = True) -> list[Term]:
    """The printed limits that may apply to a figure, or else those of the rule."""
    own = [term for term in scope.own(role, is_limit=True) if term.cost < 2]
    if any(term.cost == 0 or term.figures()[0].reading.is_limit for term in own):
        return own[:4]
    unit = unit_named(
        "W/m²" if role is not Role.DENSITY or "fcc" not in scope.conditions.regimes[:1] else "mW/cm²"
    )
    ruled = limits(scope, Reading(role, unit, True)) if by_rule and role is not Role.POWER else ()
    lawful = [each.term for each in islice(ruled, 6) if not each.slip and each.term.cost < 2]
    return [*(term for term in scope.elsewhere(role, is_limit=True)[:5] if term.cost < 2), *lawful, *own[:2]]


def _regimes(scope: Scope, reading: Reading) -> list[_Option]:
    named = scope.conditions.regimes
    if keyed := scope.keys.get("regime"):
        is_firm = "regime" in scope.quantity.keys or len(named) > 1
        slip = "This is the limit of another regime" if is_firm else ""
        return [_Option(each) if each in keyed else _Option(each, 2, slip) for each in REGIMES]
    customary = _CUSTOMARY_REGIME.get(reading.unit.name)
    if len(named) > 1 and reading.unit.name == "W/m²":
        customary = next(each for each in named if each != "fcc")
    first = customary if customary in named or not named else named[0]
    return [_Option(each, 0 if each == first else 1 if each in named or not named else 2) for each in REGIMES]


def _tiers(scope: Scope) -> list[_Option]:
    own = scope.quantity.keys.get("tier")
    section = scope.keys.get("tier", frozenset())
    beside = (tier for each in scope.earlier[:1] if scope.in_table for tier in each.keys.get("tier", ()))
    lawful = own or {*section, *beside, *scope.conditions.tiers}
    first = next(iter(section)) if len(section) == 1 else scope.conditions.tiers[0]
    # The public's limit is the stricter, and so always open to a report that names no tier beside it.
    return [
        _Option(tier, int(tier != first and len(lawful) > 1))
        if tier in lawful
        else _Option(tier, 1, _OTHER_TIER * (bool(own) or tier != "general"))
        for tier in _TIERS
    ]


def _masses(scope: Scope) -> list[_Option]:
    """Whether the extremities' limit suits the product is for the assessment to say."""
    own = scope.quantity.keys.get("mass", frozenset())
    first = "extremity" if names_only(scope.keys, "mass", "extremity") else "body"
    slip = _FOR_EXTREMITIES if own == {"body"} else ""
    is_for_limbs = first != "body" or (
        scope.conditions.mentions("extremity") and not scope.conditions.mentions("body")
    )
    return [_Option("body", int(first != "body")), _Option("extremity", int(not is_for_limbs), slip)]


def _looked_up(lookup: _Function, index: int, *inputs: Interval) -> Interval:
    ends = product(*({each.low, each.high} for each in inputs))
    values = [found[index].value for end in ends if len(found := lookup(*end)) > index]
    best = lookup(*(each.best for each in inputs))
    if len(best) <= index:
        return UNDEFINED
    return Interval(
        min(values, default=best[index].value), max(values, default=best[index].value), best[index].value
    )


def _derivations(lookups: list[_Lookup]) -> Iterator[Derivation]:
    for each in lookups:
        rule = "limit-of-another-tier" if each.slip in (_OTHER_TIER, _FOR_EXTREMITIES) else "wrong-limit"
        for index, limit in enumerate(each.function(*(term.value.best for term in each.inputs))):
            if each.inputs:
                function = partial(_looked_up, each.function, index)
                term = derive(literal(limit.working), function, *each.inputs, steps=frozenset())
            else:
                term = constant(limit.value, limit.working)
            term = term.at_cost(each.cost - term.cost)
            basis = each.basis._replace(citation=limit.citation, is_confirmed=limit.confirmed)
            yield Derivation(term, basis.method, rule, True, each.slip, basis, not limit.confirmed)


@lru_cache(maxsize=8192)
def _levels(table: TableId, tier: Tier, level: Level, frequency_mhz: float) -> list[Limit]:
    found = reference_levels(table, tier, level, frequency_mhz)
    if level == "B":
        to_field = unit_named("μT").scale
        return [limit._replace(value=limit.value * to_field) for limit in found] or _levels(
            table, tier, "H", frequency_mhz
        )
    return found


def _reference_levels(scope: Scope, reading: Reading) -> Iterator[_Lookup]:
    level = "B" if reading.unit.name.endswith("T") else LEVEL_OF_ROLE[reading.role]
    frequencies = scope.frequencies()[:9]
    if not scope.own(Role.FREQUENCY):
        is_open = not any(each.reach <= Reach.JOINED and not each.cost for each in frequencies)
        frequencies[:0] = _where_limits_are_flat(scope) if is_open else []
        frequencies.append(_ANY_FREQUENCY.at_cost(bool(frequencies)))
    if not scope.own(Role.FREQUENCY) and scope.conditions.mentions("charger"):
        frequencies.append(assumed(0.15, "150 kHz", Reading(Role.FREQUENCY, unit_named("kHz")), Reach.CHOSEN))
    for regime, tier in product(_regimes(scope, reading), _tiers(scope)):
        tables = TABLES_OF_REGIME[regime.value]
        if regime.value == "eu" and scope.conditions.mentions("icnirp_2020"):
            tables = (*tables[1:2], tables[0], tables[2])
        for rank, table in enumerate(tables if regime.cost < 2 else tables[:1]):
            lookup = partial(_levels, table, cast(Tier, tier.value), level)
            basis = Basis(LEVELS, regime.value, "", True, tier.value)
            for frequency in frequencies if regime.cost < 2 else frequencies[:2]:
                yield _Lookup(lookup, (frequency,), basis, regime, tier, _Option(table, min(rank, 1)))


def _where_limits_are_flat(scope: Scope) -> list[Term]:
    """If every radio of an FCC report is above 1500 MHz, it does not matter which of them is meant."""
    lowest = scope.sheet.lowest_mhz
    if scope.conditions.regimes != ["fcc"] or lowest is None or lowest < _FLAT_FROM_MHZ:
        return []
    return [assumed(lowest, f"{lowest:g} MHz", Reading(Role.FREQUENCY, unit_named("MHz")), Reach.JOINED)]


def _fixed_limits(scope: Scope, reading: Reading) -> Iterator[_Lookup]:
    for mass in _masses(scope) if reading.role is not Role.RATIO else ():
        limbs = mass.value == "extremity"
        if reading.role is Role.EXCLUSION:
            basis = Basis(NUMERIC_THRESHOLD, "fcc", "", True, for_limbs=limbs)
            yield _Lookup(partial(_only, kdb447498.numeric_threshold(limbs)), (), basis, mass)
        for regime in _regimes(scope, reading) if reading.role in (Role.SAR, Role.SPLSR) else ():
            if reading.role is Role.SPLSR:
                bound = (ised if regime.value == "ised" else kdb447498).splsr_bound(limbs)
                basis = Basis(SPLSR_BOUND, regime.value, "", True, for_limbs=limbs)
                yield _Lookup(partial(_only, bound), (), basis, regime, mass)
                continue
            for tier in _tiers(scope):
                book = {"fcc": fcc, "ised": ised}.get(regime.value, eu)
                basis = Basis(SAR_LIMIT, regime.value, "", True, tier.value, limbs)
                limit = book.sar_limit(cast(Tier, tier.value), limbs)
                yield _Lookup(partial(_only, limit), (), basis, regime, tier, mass)


def _only(limit: Limit) -> list[Limit]:
    return [limit]


def _power_thresholds(scope: Scope) -> Iterator[_Lookup]:
    frequencies = scope.frequencies(top_first=True)[:7] or [_ANY_FREQUENCY]
    distances = scope.distances()[:4]
    if not scope.own(Role.DISTANCE):
        distances += [each.at_cost(bool(distances)) for each in _CUSTOMARY_DISTANCES]
    elif (
        distances and distances[0].value.best > _STEP_B.value.best and scope.after(Role.POWER, is_limit=True)
    ):
        distances.append(_STEP_B.at_cost(1))
    for method in POWER_METHODS:
        option = _method_option(scope, method)
        variables = [frequencies, distances][: method.variables]
        for variant in method.variants:
            extra = _variant_option(scope, variant.for_limbs, variant.tier, variant.issue)
            basis = Basis(method.name, method.regime, "", True, variant.tier, variant.for_limbs)
            for inputs in product(*variables):
                misfit = _Option("", int(len(inputs) > 1 and not method.suits(inputs[1].value.best)))
                yield _Lookup(variant.lookup, inputs, basis, option, extra, misfit)


def _method_option(scope: Scope, method: PowerMethod) -> _Option:
    """Its own label or row may name the method. Otherwise any that the report names will do."""
    conditions, name = scope.conditions, method.name
    if ("reference_erp" in scope.tags) != (method.cues == ("reference_erp",)):
        return _Option(name, 3)
    if "reference_erp" in scope.tags:
        return _Option(name)
    own, section = scope.quantity.keys.get("method"), scope.keys.get("method")
    regimes = scope.keys.get("regime") or conditions.regimes or REGIMES
    if own and method.regime in regimes:
        is_named = not own.isdisjoint(method.cues)
        return _Option(name) if is_named else _Option(name, 2, "This is the threshold of another method")
    if method.regime not in regimes and (method.regime, *regimes) != ("eu", "au"):
        return _Option(name, 2)
    if section and method.regime == "fcc":
        return _Option(name, int(section.isdisjoint(method.cues)))
    distances = [term.value.best for term in scope.distances()[:1] if term.reach <= Reach.JOINED]
    is_named = any(map(conditions.mentions, method.cues)) or not method.cues
    return _Option(name, 2 if not is_named else int(not all(map(method.suits, distances))))


def _variant_option(scope: Scope, for_limbs: bool, tier: str, issue: str) -> _Option:
    mass = _masses(scope)[for_limbs]
    issues = scope.keys.get("issue") or [
        each for each in ("issue_6", "issue_5") if scope.conditions.mentions(each)
    ]
    is_other_issue = bool(issue and issues and issue not in issues)
    slip = mass.slip or (
        "This is the figure of the other issue of RSS-102, by another method" if is_other_issue else ""
    )
    is_unheard_of = for_limbs and not scope.conditions.mentions("extremity")
    return _Option("", mass.cost + is_unheard_of + (tier != scope.conditions.tiers[0]) + is_other_issue, slip)


def _multiples(scope: Scope, reading: Reading, found: Iterator[Derivation]) -> Iterator[Derivation]:
    """Half the limit for a wireless charger, and a limit in the other units of a plane wave."""
    if reading.role is Role.DENSITY:
        for electric, magnetic in product(
            scope.before(Role.E_FIELD, True)[:1], scope.before(Role.H_FIELD, True)[:1]
        ):
            yield Derivation(times(electric, magnetic), "E × H", "wrong-limit")
    if reading.role in (Role.E_FIELD, Role.H_FIELD) and scope.conditions.mentions("half_limit"):
        for each in islice((each for each in found if not each.slip), 6):
            yield _halved(each._replace(term=each.term.at_cost(1)))


def _halved(limit: Derivation) -> Derivation:
    return limit._replace(term=scaled("50 % of {0}", exact(0.5), limit.term), method=HALF_LIMIT)


def exponents(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    for frequency in scope.frequencies(top_first=True)[:6]:
        if fcc.pth_exponent(frequency.value.best) is not None:
            term = derive("−log(60 / (ERP20·√{0}))", _exponent, frequency)
            yield Derivation(
                term, "exponent", "wrong-limit", is_required=scope.conditions.mentions("sar_based")
            )


def _exponent(frequency: Interval) -> Interval:
    return over_corners(lambda mhz: fcc.pth_exponent(mhz) or math.nan, frequency)
