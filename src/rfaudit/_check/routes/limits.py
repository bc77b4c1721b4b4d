"""Routes to a limit or threshold: from the regulation, or from where the report declared it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from rfaudit._assumptions import Regime, Tier
from rfaudit._check.conditions import REGIMES
from rfaudit._check.interval import UNDEFINED, Interval, exact
from rfaudit._check.routes.thresholds import Method, power_methods
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Standing, Value, constant, derive, firm_if, same
from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.levels import TableId, reference_levels
from rfaudit._rulebook.limit import Limit

_TABLES: dict[Regime, tuple[TableId, ...]] = {
    "fcc": ("fcc",),
    "ised": ("ised",),
    "eu": ("eu", "icnirp-2020", "icnirp-2020-local"),
    "au": ("icnirp-2020", "arpansa-rps3", "eu", "icnirp-2020-local"),
}
_SYMBOLS = {Role.DENSITY: "S", Role.E_FIELD: "E", Role.H_FIELD: "H"}
_PLATEAU_MHZ = 10_000
_SAME_BAND = 1.04
_ROUND_DOWN = Interval(0.9995, 1.0005, 1)


def regimes_of(scope: Scope, unit_name: str = "") -> list[Regime]:
    """The regimes that a figure may be under, the likeliest first."""
    labelled = [regime for regime in REGIMES if regime in scope.tags]
    if len(labelled) == 1:
        return labelled
    customary = {"mW/cm²": ("fcc",), "W/m²": ("ised", "eu", "au"), "V/m": ("eu", "au", "ised")}.get(unit_name, ())
    named = scope.conditions.regimes or list(REGIMES)
    return sorted(named, key=lambda regime: (regime not in scope.record.cues, regime not in customary))


def limited_by(scope: Scope) -> list[Value]:
    """The results that a limit may be the limit of, the likeliest first."""
    quantity = scope.quantity
    if quantity.compared is not None:
        return scope.ledger.values(quantity.compared)[:1]
    if "applied" in quantity.tags and not quantity.tags & {"result", "sum", "ratio"}:
        return []
    found = _results_among(scope, scope.neighbours())
    if found or "applied" not in quantity.tags:
        return found
    return _results_among(scope, scope.ledger.before(quantity)[:12])[:1]


def _results_among(scope: Scope, quantities: Sequence[Quantity]) -> list[Value]:
    candidates = [
        other
        for other in quantities
        if other.reading.role in RESULTS and (scope.in_table or "measured" not in other.tags) and not (other.reading.is_limit or other.is_operand or other.quotes_rule)
        # A ratio after a limit is worked from it.
        and not (other.order > scope.quantity.order and other.reading.role is Role.RATIO and "sum" not in other.tags)
    ]
    return [value for other in candidates[:6] for value in scope.ledger.values(other)[:1] if value.role in RESULTS]


def limit_routes(scope: Scope, reading: Reading) -> Iterator[Route]:
    quantity = scope.quantity
    is_swapped = not quantity.reading.is_limit
    limited = [] if is_swapped else limited_by(scope)
    matching = [value for value in limited if value.role is reading.role]
    if reading.guessed and limited and not any(v.reading and v.reading.unit == reading.unit for v in matching):
        if not (reading.role is Role.RATIO and _is_sum(limited[0])):
            return
    if reading.role is not quantity.reading.role and not quantity.reading.guessed and not is_swapped and "by_mass" not in scope.tags and not (limited and limited[0].role is reading.role):
        return
    if quantity.reading.role is Role.NUMBER and not _is_beside(scope, reading):
        return
    for twin in scope.values_of(filter(None, [quantity.twin or _twin_in_row(scope, reading)]), reading.role, True):
        yield Route(same(twin), "wrong-conversion", "conversion", firm_if(quantity.twin))
    is_due = not is_swapped and bool(matching or "by_mass" in scope.tags or _has_power(scope, reading) or _stands_alone(scope, reading))

    home = scope
    if matching and (origin := matching[0].origin().quantity) is not None and scope.ledger.record_of(origin) is not scope.record:
        home = Scope(scope.ledger, origin)
    if "applied" in quantity.tags and matching and "by_mass" not in quantity.tags:
        declared = [q for q in home.neighbours() if q.order < quantity.order and "applied" not in q.tags and not q.quotes_rule and not q.is_operand]
        is_total = _is_sum(matching[0]) and home is scope
        for index, limit in enumerate(home.values_of(declared, reading.role, is_limit=True)):
            yield Route(same(limit), "threshold-not-declared", RESTATED, firm_if(index == 0 and not is_total))
    regulation = limits_for(home, reading.role, reading.unit.name, stated=reading.unit.to_base(quantity.value))
    for route in regulation:
        yield route if is_due or route.standing is not Standing.FIRM else replace(route, standing=Standing.PLAUSIBLE)
        if route.standing is not Standing.SLIP:
            for share in _shares(scope):
                yield Route(derive("{1} × {0}", Interval.times, route.value, share), route.rule, f"{route.method} share")
    if not scope.in_table or not is_due or (matching and _is_sum(matching[0])):
        yield from _quoted_again(scope, reading)


def _stands_alone(scope: Scope, reading: Reading) -> bool:
    """A limit that is listed for a frequency, with no result beside it."""
    is_listed = scope.in_table or (reading.role is Role.DENSITY and ("given" in scope.tags or scope.quantity.numeral.digits > 2))
    return is_listed and not reading.guessed and "applied" not in scope.tags and bool(scope.local(Role.FREQUENCY))


def _is_beside(scope: Scope, reading: Reading) -> bool:
    earlier = scope.values_of([q for q in scope.neighbours(earlier_only=True)], reading.role)
    resolved = [v for q in scope.neighbours(earlier_only=True)[:3] for v in scope.ledger.values(q)[:1] if v.role is reading.role and v.route]
    return bool(earlier or resolved)


def _is_sum(value: Value) -> bool:
    return "sum" in value.tags or "sum" in value.origin().tags


def _has_power(scope: Scope, reading: Reading) -> bool:
    if reading.role is not Role.POWER or (reading.guessed and any(q.reading.role in RESULTS for q in scope.neighbours() if not q.reading.is_limit)):
        return False
    return any(q.reading.role is Role.POWER and not q.reading.is_limit and not q.quotes_rule for q in scope.neighbours())


def _twin_in_row(scope: Scope, reading: Reading) -> Quantity | None:
    earlier = scope.neighbours(earlier_only=True)[:1]
    return next((q for q in earlier if q.reading.is_limit and q.reading.unit != reading.unit and not q.reading.guessed), None)


def _shares(scope: Scope) -> list[Value]:
    """A wireless charger is held to a part of the limit."""
    printed = scope.values_of(scope.quantity.context, Role.FACTOR)
    if printed or not scope.conditions.mentions("charger"):
        return printed
    return [constant(0.5, "50 %"), constant(0.3, "30 %")]


def _quoted_again(scope: Scope, reading: Reading) -> Iterator[Route]:
    earlier = [q for q in scope.ledger.before(scope.quantity) if q.reading.is_limit and not q.quotes_rule and not q.is_operand]
    limits = [limit for limit in scope.values_of(earlier[:30], reading.role, is_limit=True) if limit.route is not None]
    is_only = len({f"{limit.mended.best:.2g}" for limit in limits}) == 1 and len(scope.conditions.regimes) <= 1
    is_firm = is_only and reading.role is Role.POWER and reading == scope.quantity.reading and not scope.in_table
    for limit in limits:
        is_same = is_firm and not scope.local(Role.FREQUENCY) and limit.quantity is not None and limit.quantity.column is not None
        yield Route(same(limit), "threshold-not-declared", RESTATED, firm_if(is_same), is_certain=False)


def limits_for(scope: Scope, role: Role, unit_name: str = "", stated: float | None = None) -> Iterator[Route]:
    """What the regulations set for a result of this record. The likeliest is firm, and comes first."""
    regimes = regimes_of(scope, unit_name)
    tiers = scope.conditions.tiers(scope.tags if scope.tags & {"general", "occupational"} else scope.cues)
    if any("occupational" in other.tags for other in scope.neighbours()) and "occupational" not in tiers:
        tiers = [*tiers, "occupational"]  # A heading over several columns may have been given to only one.
    masses = scope.tags & {"extremity", "body"} or scope.cues
    extremity = "extremity" in masses and "body" not in masses
    if role in _SYMBOLS:
        yield from _reference_levels(scope, role, regimes, tiers)
    elif role is Role.POWER:
        yield from _thresholds(scope, power_methods(scope, regimes, tiers, extremity), stated)
    elif role is Role.RATIO:
        yield Route(constant(1, "1, for any ratio or sum of ratios"), "wrong-limit", "unity", Standing.FIRM)
    else:
        for index, limit in enumerate(_fixed_limits(role, regimes, tiers, extremity)):
            value = constant(limit.value, limit.working)
            yield Route(value, "wrong-limit", f"{role} {index}", firm_if(index == 0), citation=limit.citation, is_certain=limit.confirmed)


def _fixed_limits(role: Role, regimes: list[Regime], tiers: list[Tier], extremity: bool) -> list[Limit]:
    masses = (extremity, not extremity)
    if role is Role.EXCLUSION:
        return [kdb447498.numeric_threshold(limbs) for limbs in masses]
    if role is Role.SPLSR:
        return [bound(limbs) for bound in (kdb447498.splsr_bound, ised.splsr_bound) for limbs in masses]
    sar_limits = {"fcc": fcc.sar_limit, "ised": ised.sar_limit, "eu": eu.sar_limit, "au": eu.sar_limit}
    return [sar_limits[regime](tier, limbs) for regime in regimes for tier in tiers for limbs in masses]


@dataclass(frozen=True, slots=True)
class _Lookup:
    """A limit as a function of intervals. Over a band it is at its lowest."""

    function: Callable[..., list[Limit]]
    index: int

    def limits(self, *inputs: Interval) -> list[Limit]:
        corners = product(*({each.low, each.high} for each in inputs))
        found = (self.function(*corner) for corner in corners)
        return sorted((limits[min(self.index, len(limits) - 1)] for limits in found if limits), key=lambda limit: limit.value)

    def __call__(self, *inputs: Interval) -> Interval:
        limits = self.limits(*inputs) if all(each.is_defined for each in inputs) else []
        return Interval(limits[0].value, limits[-1].value, limits[0].value).times(_ROUND_DOWN) if limits else UNDEFINED


def _looked_up(function: Callable[..., list[Limit]], method: str, *inputs: Value) -> Iterator[Route]:
    """One route for each value that the rule can be read to give."""
    for index in range(len(function(*(each.mended.low for each in inputs))) or 1):
        lookup = _Lookup(function, index)
        if limits := lookup.limits(*(each.mended for each in inputs)):
            at = " and ".join(f"{{{position}}}" for position in range(len(inputs)))
            value = derive(f"{limits[0].working}{' at ' + at if at else ''}", lookup, *inputs)
            yield Route(value, "wrong-limit", method, citation=limits[0].citation, is_certain=limits[0].confirmed)


def _reference_levels(scope: Scope, role: Role, regimes: list[Regime], tiers: list[Tier]) -> Iterator[Route]:
    frequencies = scope.frequencies()
    is_known = bool(frequencies) and (not frequencies[0].doubt or bool(scope.identity.subject.bands))
    tables = [table for regime in regimes for table in _TABLES[regime]]
    if scope.conditions.mentions("icnirp_2020"):
        tables.sort(key=lambda table: table != "icnirp-2020")
    else:
        tables = [table for table in tables if table != "icnirp-2020-local"]
    awaits_firm = bool(frequencies) and (bool(scope.conditions.regimes) or role is Role.DENSITY)
    for table, tier in product(tables, tiers):
        levels = partial(reference_levels, table, tier, _SYMBOLS[role])  # type: ignore[arg-type]
        for frequency in frequencies:
            for route in _looked_up(levels, f"{table} {tier}", frequency):
                yield replace(route, standing=firm_if(awaits_firm))
                awaits_firm = False
        yield from _at_band_edges(scope, levels, f"{table} {tier}", frequencies)
        if not is_known:
            # With no frequency to go by, the level that holds for all of Wi-Fi and above is taken as meant.
            megahertz = 0.3 if scope.conditions.mentions("charger") else _PLATEAU_MHZ
            for route in _looked_up(levels, f"{table} {tier}", constant(megahertz, "any frequency that the level is flat over")):
                yield replace(route, standing=firm_if(not frequencies and table == tables[0] == "fcc" and _is_round_number(scope)), is_certain=False)
    other: Tier = "occupational" if tiers[0] == "general" else "general"
    for frequency in frequencies[:1] or [constant(_PLATEAU_MHZ, "")]:
        for route in _looked_up(partial(reference_levels, tables[0], other, _SYMBOLS[role]), other, frequency):  # type: ignore[arg-type]
            yield replace(route, rule="limit-of-another-tier", standing=Standing.SLIP, remark=f"This is the {other} limit")


def _is_round_number(scope: Scope) -> bool:
    return scope.quantity.value.is_integer()


def _at_band_edges(
    scope: Scope, function: Callable[..., list[Limit]], method: str, frequencies: list[Value], *others: Value
) -> Iterator[Route]:
    """The limit at the worse end of the band is on the safe side for any channel in it."""
    for frequency in frequencies[:1]:
        own = frequency.mended
        printed = [q.reading.unit.to_base(end.value) for q in scope.ledger.near(Role.FREQUENCY, scope.quantity)[:60] for end in (q.numeral, q.upper) if end]
        named = [edge for band in scope.identity.subject.bands for edge in (band.low_mhz, band.high_mhz)]
        at_own = function(own.best, *(other.mended.best for other in others))
        for edge in {*printed, *named, 902, 900, 2400, 2402, 2450, 2480} if at_own else ():
            if own.low / _SAME_BAND <= edge <= own.high * _SAME_BAND:
                for route in _looked_up(function, method, constant(edge, f"{edge:g} MHz"), *others):
                    if route.value.mended.best <= at_own[0].value:
                        yield route


def _thresholds(scope: Scope, methods: list[Method], stated: float | None) -> Iterator[Route]:
    frequencies = scope.frequencies()[:6]
    routes: list[tuple[Route, bool]] = []
    for method in methods:
        distances = scope.distances(method.customary_mm)[:4] if method.customary_mm else []
        if method.name.startswith("kdb") or method.name.startswith("ised sar"):
            distances.sort(key=lambda distance: bool(distance.quantity and distance.quantity.quotes_rule) and distance.mended.best > 5)
        options = [each for each in (frequencies if method.needs_frequency else None, distances or None) if each is not None]
        for index, inputs in enumerate(product(*options)):
            routes += [(route, method.is_named and index == 0) for route in _looked_up(method.function, method.name, *inputs)]
        if method.needs_frequency and not frequencies:
            band = constant(Interval(2402, 2480, 2480), "2402-2480 MHz")
            for inputs in [(band, distance) for distance in distances] or [(band,)]:
                routes += [(route, False) for route in _looked_up(method.function, method.name, *inputs)]
    named = [route for route, is_named in routes if is_named]
    if stated is not None and stated > 0:
        named.sort(key=lambda route: round(abs(math.log(route.value.mended.best / stated)), 0))
    yield from (replace(route, standing=Standing.FIRM) for route in named[:1])
    yield from (route for route, _ in routes)
    for method in methods if frequencies else ():
        if method.needs_frequency:
            distances = scope.distances(method.customary_mm)[:1] if method.customary_mm else []
            yield from _at_band_edges(scope, method.function, method.name, frequencies, *distances)
    for frequency in frequencies[:1] if any(method.name == "ised eirp" for method in methods) else ():
        for route in _looked_up(partial(reference_levels, "ised", "general", "S"), "ised", frequency):
            value = derive("{0}", exact(1000).times, route.value)
            remark = "This is the power density reference level in W/m², not the e.i.r.p. exemption limit in W"
            yield Route(value, "limit-in-another-unit", "ised", Standing.SLIP, remark)
