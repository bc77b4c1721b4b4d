"""What the regulations set as the limit for a record's result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product

from rfaudit._assumptions import Regime, Tier
from rfaudit._check.conditions import REGIMES
from rfaudit._check.interval import UNDEFINED, Interval, exact
from rfaudit._check.routes.methods import ISED_EIRP, Method, level_method, power_methods
from rfaudit._check.scope import Scope
from rfaudit._check.value import Route, Standing, Value, constant, derive, firm_if
from rfaudit._claims.quantity import Role
from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.levels import Quantity as Symbol
from rfaudit._rulebook.levels import TableId
from rfaudit._rulebook.limit import Limit

_TABLES: dict[Regime, tuple[TableId, ...]] = {
    "fcc": ("fcc",),
    "ised": ("ised",),
    "eu": ("eu", "icnirp-2020", "icnirp-2020-local"),
    "au": ("icnirp-2020", "arpansa-rps3", "eu", "icnirp-2020-local"),
}
_SYMBOLS: dict[Role, Symbol] = {Role.DENSITY: "S", Role.E_FIELD: "E", Role.H_FIELD: "H"}
_CUSTOMARY_REGIMES = {"mW/cm²": ("fcc",), "W/m²": ("ised", "eu", "au"), "V/m": ("eu", "au", "ised")}
_SAR_LIMITS = {"fcc": fcc.sar_limit, "ised": ised.sar_limit, "eu": eu.sar_limit, "au": eu.sar_limit}
_FLAT_LEVEL_MHZ = 10_000
_CHARGER_MHZ = 0.3
_BLUETOOTH = Interval(2402, 2480, 2480)
_ROUNDED_COEFFICIENTS = Interval(0.9995, 1.0005, 1)


def limits_for(scope: Scope, role: Role, unit_name: str = "", stated: float | None = None) -> Iterator[Route]:
    """The likeliest is firm, and comes first. `stated` chooses among the methods that a report names."""
    regimes, tiers = _regimes(scope, unit_name), _tiers(scope)
    foreign = regimes[1:] if role in _SYMBOLS and _has_section_to_itself(scope, regimes[0]) else []
    regimes = [regime for regime in regimes if regime not in foreign]
    masses = scope.tags & {"extremity", "body"} or scope.cues
    extremity = "extremity" in masses and "body" not in masses
    if role in _SYMBOLS:
        yield from _reference_levels(scope, role, regimes, tiers)
        for regime in foreign:
            remark = f"This is the {regime.upper()} limit, but the section is headed {regimes[0].upper()}"
            for route in islice(_reference_levels(scope, role, [regime], tiers), 1):
                yield route._replace(standing=Standing.SLIP, remark=remark)
    elif role is Role.POWER:
        yield from _thresholds(scope, power_methods(scope, regimes, tiers, extremity), stated)
    elif role is Role.RATIO:
        yield Route(constant(1, "1"), "wrong-limit", "unity", Standing.FIRM)
    else:
        for index, limit in enumerate(_fixed_limits(role, regimes, tiers, extremity)):
            route = _route(
                constant(limit.value, limit.working), limit, f"{role} {index}", firm_if(index == 0)
            )
            if role is Role.EXCLUSION and index and scope.tags & {"body", "extremity"} == {"body"}:
                remark = "This is the 10-g extremity threshold"
                route = route._replace(standing=Standing.SLIP, rule="limit-of-another-tier", remark=remark)
            yield route


def _route(value: Value, limit: Limit, method: str, standing: Standing) -> Route:
    return Route(value, "wrong-limit", method, standing, citation=limit.citation, is_certain=limit.confirmed)


def _regimes(scope: Scope, unit_name: str) -> list[Regime]:
    labelled = [regime for regime in REGIMES if regime in scope.tags]
    if len(labelled) == 1:
        return labelled
    customary = _CUSTOMARY_REGIMES.get(unit_name, ())
    named = scope.conditions.regimes or list(REGIMES)
    section = scope.conditions.regime_before(scope.record.block) if len(named) > 1 else None
    return sorted(
        named,
        key=lambda regime: (regime not in scope.record.cues, regime not in customary, regime != section),
    )


def _has_section_to_itself(scope: Scope, regime: Regime) -> bool:
    """In a joint report that evaluates each regime under a title of its own."""
    sections = scope.conditions.sectioned_regimes
    is_only_limit = not any(other.reading == scope.quantity.reading for other in scope.neighbours())
    is_titled = scope.record.cues & set(REGIMES) == {regime}
    return scope.in_table and is_titled and is_only_limit and len(sections) > 1 and regime in sections


def _tiers(scope: Scope) -> list[Tier]:
    tiers = scope.conditions.tiers(scope.tags if scope.tags & {"general", "occupational"} else scope.cues)
    # A heading over several columns may have been given to only one of them.
    is_own = "general" in scope.tags and not scope.in_table
    if (
        "occupational" not in tiers
        and not is_own
        and any("occupational" in q.tags for q in scope.neighbours())
    ):
        return [*tiers, "occupational"]
    return tiers


def _fixed_limits(role: Role, regimes: list[Regime], tiers: list[Tier], extremity: bool) -> list[Limit]:
    masses = (extremity, not extremity)
    if role is Role.EXCLUSION:
        return [kdb447498.numeric_threshold(limbs) for limbs in masses]
    if role is Role.SPLSR:
        return [bound(limbs) for bound in (kdb447498.splsr_bound, ised.splsr_bound) for limbs in masses]
    return [_SAR_LIMITS[regime](tier, limbs) for regime in regimes for tier in tiers for limbs in masses]


@lru_cache(maxsize=4096)
def _extremes(method: Method, inputs: tuple[Interval, ...]) -> list[tuple[Limit, Limit]]:
    """For each way to read the rule, its lowest and highest value over a band."""
    if not all(each.is_defined for each in inputs):
        return []
    corners = product(*({each.low, each.high} for each in inputs))
    found = [limits for corner in corners if (limits := method.function(*method.arguments, *corner))]
    extremes = []
    for index in range(max(map(len, found), default=0)):
        ranked = sorted(
            (limits[min(index, len(limits) - 1)] for limits in found), key=lambda limit: limit.value
        )
        extremes.append((ranked[0], ranked[-1]))
    return extremes


@dataclass(frozen=True, slots=True)
class _Lookup:
    """One reading of a rule, as a function of intervals. Over a band its lowest value counts."""

    method: Method
    index: int

    def __call__(self, *inputs: Interval) -> Interval:
        extremes = _extremes(self.method, inputs)
        if not extremes:
            return UNDEFINED
        lowest, highest = extremes[min(self.index, len(extremes) - 1)]
        return Interval(lowest.value, highest.value, lowest.value).times(_ROUNDED_COEFFICIENTS)


def _looked_up(method: Method, *inputs: Value, standing: Standing = Standing.PLAUSIBLE) -> Iterator[Route]:
    at = " at " * bool(inputs) + " and ".join(f"{{{position}}}" for position in range(len(inputs)))
    for index, (limit, _) in enumerate(_extremes(method, tuple(each.mended for each in inputs))):
        value = derive(
            limit.working + ("" if " at " in limit.working else at), _Lookup(method, index), *inputs
        )
        yield _route(
            value, limit, method.name, Standing.PLAUSIBLE if index and standing is Standing.FIRM else standing
        )


def _reference_levels(scope: Scope, role: Role, regimes: list[Regime], tiers: list[Tier]) -> Iterator[Route]:
    frequencies, symbol = scope.frequencies(), _SYMBOLS[role]
    tables = _tables(scope, regimes)
    methods = [level_method(table, tier, symbol) for table, tier in product(tables, tiers)]
    is_due = bool(scope.conditions.regimes) or role is Role.DENSITY
    for method, frequency in product(methods, frequencies):
        for route in _looked_up(method, frequency, standing=firm_if(is_due)):
            is_due = False
            yield route
    for method in methods:
        yield from _at_band_edges(scope, method, frequencies)
    if not frequencies or (frequencies[0].doubt and not scope.identity.subject.bands):
        yield from _without_frequency(scope, methods, is_firm=not frequencies and tables[0] == "fcc")
    other: Tier = "occupational" if tiers[0] == "general" else "general"
    for frequency in frequencies[:1] or [constant(_FLAT_LEVEL_MHZ, "")]:
        for route in _looked_up(level_method(tables[0], other, symbol), frequency, standing=Standing.SLIP):
            yield route._replace(rule="limit-of-another-tier", remark=f"This is the {other} limit")


def _tables(scope: Scope, regimes: list[Regime]) -> list[TableId]:
    tables = [table for regime in regimes for table in _TABLES[regime]]
    if scope.conditions.mentions("icnirp_2020"):
        return sorted(tables, key=lambda table: table != "icnirp-2020")
    return [table for table in tables if table != "icnirp-2020-local"]


def _without_frequency(scope: Scope, methods: list[Method], is_firm: bool) -> Iterator[Route]:
    """The level that holds for Wi-Fi and all above it is then taken as meant."""
    megahertz = _CHARGER_MHZ if scope.conditions.mentions("charger") else _FLAT_LEVEL_MHZ
    frequency = constant(megahertz, "any frequency that the level is flat over")
    for index, method in enumerate(methods):
        standing = firm_if(is_firm and index == 0 and scope.quantity.value.is_integer())
        yield from (
            route._replace(is_certain=False) for route in _looked_up(method, frequency, standing=standing)
        )


def _at_band_edges(scope: Scope, method: Method, frequencies: list[Value], *others: Value) -> Iterator[Route]:
    """The limit at the worse end of the band is on the safe side for any channel in it."""
    if not frequencies:
        return
    span, rest = frequencies[0].mended, tuple(other.mended for other in others)
    for own, _ in _extremes(method, (span, *rest))[:1]:
        for edge in scope.channels_around(span):
            if any(limit.value < own.value for limit, _ in _extremes(method, (exact(edge), *rest))[:1]):
                yield from _looked_up(method, constant(edge, f"{edge:g} MHz"), *others)


def _inputs_of(scope: Scope, method: Method) -> list[tuple[Value, ...]]:
    options = (
        [scope.frequencies()[:6] or [constant(_BLUETOOTH, "2402-2480 MHz")]] if method.needs_frequency else []
    )
    if method.customary_mm:
        distances = scope.distances(method.customary_mm)[:4]
        # The rule's own "50 mm" or "20 cm" is its range, not a separation.
        options.append(
            sorted(
                distances,
                key=lambda each: _is_from_rule(each) and each.mended.best not in method.customary_mm,
            )
        )
    return list(product(*options))


def _is_from_rule(distance: Value) -> bool:
    return distance.quantity is not None and distance.quantity.quotes_rule


def _thresholds(scope: Scope, methods: list[tuple[Method, bool]], stated: float | None) -> Iterator[Route]:
    frequencies = scope.frequencies()
    named = [
        route
        for method, is_named in methods
        if is_named and (frequencies or not method.needs_frequency)
        for route in _looked_up(method, *_inputs_of(scope, method)[0])
    ]
    if stated is not None and stated > 0:
        named.sort(
            key=lambda route: round(2 * abs(math.log(route.value.mended.best or stated) - math.log(stated)))
        )
        named.sort(key=lambda route: route.value.rests_on_assumption)
    yield from (route._replace(standing=Standing.FIRM) for route in named[:1])
    for method, _ in sorted(methods, key=lambda pair: not pair[1]):
        for inputs in _inputs_of(scope, method):
            yield from _looked_up(method, *inputs)
    for method, _ in methods:
        if method.needs_frequency:
            yield from _at_band_edges(scope, method, frequencies, *_inputs_of(scope, method)[0][1:])
    if frequencies and any(method.name == ISED_EIRP for method, _ in methods):
        remark = "This is the power density reference level in W/m², not the e.i.r.p. exemption limit in W"
        for route in _looked_up(level_method("ised", "general", "S"), frequencies[0]):
            in_watts = derive("{0}", exact(1000).times, route.value)
            yield Route(in_watts, "limit-in-another-unit", route.method, Standing.SLIP, remark)
