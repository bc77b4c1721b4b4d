"""A figure that only repeats one from elsewhere in the report."""

from collections.abc import Iterator
from itertools import islice

from rfaudit._claims.identity import affinity
from rfaudit._claims.keys import Keys, conflict
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._recompute.derivations.limits import limits
from rfaudit._recompute.derivations.sums import candidate_terms
from rfaudit._recompute.outcome import RESTATED, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, as_number
from rfaudit._recompute.worksheet import claimed

_DIFFERS = {Role.GAIN: "gain-differs", Role.DISTANCE: "distance-differs", Role.POWER: "power-differs"}
_MOST_SOURCES = 160
_LINEAR = {
    "power": ("mW", "W"),
    "frequency": ("GHz", "MHz"),
    "length": ("mm", "cm", "m"),
    "density": ("mW/cm²", "W/m²"),
}
_ALSO_QUOTED_AS = {
    Role.DISTANCE: Role.SAFE_DISTANCE,
    Role.SAFE_DISTANCE: Role.DISTANCE,
    Role.GAIN: Role.ALLOWED_GAIN,
    Role.ALLOWED_GAIN: Role.GAIN,
}


def restatements(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    role, is_result = reading.role, reading.role in RESULTS or reading.is_limit
    rule = "misquoted-figure" if is_result or not scope.in_table else _DIFFERS.get(role, "misquoted-figure")
    if scope.sheet.measures_sar:
        yield from _measured_sars(scope, reading)
        return
    own = [] if scope.in_table else scope.before(role, reading.is_limit)
    seen = set()
    for term in (*own, *scope.elsewhere(role, reading.is_limit), *_further(scope, reading)):
        source = term.quantity
        outcome = scope.sheet.outcomes.get(source) if source else None
        is_other_row = (
            scope.in_table and not is_result and source is not None and source.column == scope.quantity.column
        )
        if is_other_row and (term.cost or not scope.identity.subject.bands):
            continue
        if source is None or (source, term.reading) in seen or source.quotes_rule > reading.is_limit:
            continue
        is_worked = outcome is not None and outcome.derivation is not None
        if is_worked or (scope.looks_ahead if is_result else source.order < scope.quantity.order):
            seen.add((source, term.reading))
            is_other_kind = (
                role is Role.POWER and bool(scope.tags & {"eirp", "erp"}) and "radiated" not in term.steps
            )
            yield Derivation(term.at_cost(is_other_kind and not reading.is_limit), RESTATED, rule)
    if role is Role.RATIO and not reading.is_limit and (not scope.in_table or not scope.own(Role.POWER)):
        yield from (
            Derivation(share, "ratio", "wrong-ratio")
            for share in candidate_terms(scope, role)
            if share.inputs
        )


def _measured_sars(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    sheet, quantity = scope.sheet, scope.quantity
    if reading.role is Role.SAR and not reading.is_limit:
        for other in sheet.with_value(Role.SAR, claimed(quantity, reading)):
            outcome = sheet.outcomes.get(other)
            is_worked = outcome is not None and outcome.derivation and outcome.derivation.method != RESTATED
            if is_worked and other.column != quantity.column and not conflict(_mass(quantity), _mass(other)):
                yield Derivation(sheet.term(other).at_cost(0, Reach.CHOSEN), RESTATED, "misquoted-figure")
                return


def _mass(quantity: Quantity) -> Keys:
    return {axis: values for axis, values in quantity.keys.items() if axis == "mass"}


def _further(scope: Scope, reading: Reading) -> Iterator[Term]:
    """Prose, and a table without powers of its own, may quote any figure of its kind."""
    sheet, quantity, role = scope.sheet, scope.quantity, reading.role
    if role in _ALSO_QUOTED_AS and reading is quantity.reading:
        yield from scope.elsewhere(_ALSO_QUOTED_AS[role])[:8]
    if role is Role.RATIO and not reading.is_limit:
        for term in scope.elsewhere(Role.DENSITY)[:8]:
            yield as_number(term, unit_named("mW/cm²")).at_cost(1)
    if role is Role.POWER and "maximum" in scope.tags and not reading.is_limit:
        yield from _printed_alike(scope)
    is_summary = role in (*RESULTS, Role.SAFE_DISTANCE) and not scope.own(Role.POWER)
    if scope.in_table and not is_summary and scope.identity.subject.bands:
        return
    for other in islice(sheet.near(role, quantity.order), _MOST_SOURCES):
        is_ready = other.order < quantity.order or (
            scope.looks_ahead and not scope.follows_from_figure(other)
        )
        if (
            is_ready
            and other is not quantity
            and not other.is_operand
            and (other.column is None or other.column != quantity.column)
        ):
            yield from (term.at_cost(1, Reach.CHOSEN) for term in sheet.terms(other, role, reading.is_limit))


def _printed_alike(scope: Scope) -> Iterator[Term]:
    """The highest power of a long table may stand in any of its rows."""
    sheet, quantity = scope.sheet, scope.quantity
    for other in sheet.near(Role.POWER, quantity.order) if quantity.numeral.step < 0.1 else ():
        is_alike = other.stated == quantity.stated and other.column not in (None, quantity.column)
        if is_alike and affinity(scope.identity, sheet.identity(other)) is not None:
            yield from (term.at_cost(1, Reach.CHOSEN) for term in sheet.terms(other, Role.POWER)[:1])


def operand_sources(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """A term of an equation may be any figure before it, in any unit that arithmetic takes it in."""
    sheet, quantity = scope.sheet, scope.quantity
    earlier = (
        each
        for each in sheet.quantities[: quantity.order][::-1]
        if not each.is_operand or each.equations or (each.printed_unit and each.printed_unit.decibels)
    )
    later = (
        each for each in sheet.quantities[quantity.order :] if each.reading.role in _DIFFERS and each.is_claim
    )
    sources = (
        *_row_of_neighbour(scope),
        *islice(earlier, 3 * _MOST_SOURCES),
        *islice(later, 12 * scope.looks_ahead),
    )
    has_decimals = quantity.numeral.step < 0.1
    for other in sorted(
        dict.fromkeys(sources), key=lambda each: has_decimals and each.stated != quantity.stated
    ):
        if (
            "unreadable" in other.tags
            or not _may_supply(sheet.reading(other), reading)
            or (other.order > quantity.order and scope.follows_from_figure(other))
        ):
            continue
        term = sheet.term(other)
        is_factor = "multiplied" in quantity.tags and quantity.printed_unit is None
        may_be_numeric = Reading(Role.GAIN, PLAIN) in other.readings and other.printed_unit is None
        if (
            is_factor
            and term.role is Role.GAIN
            and (unit := sheet.reading(other).unit).decibels
            and not may_be_numeric
        ):
            slip = f"The gain in {unit.name} was used as a numeric gain"
            yield Derivation(as_number(term, unit), RESTATED, "wrong-conversion", slip=slip)
        if reading.role is not Role.NUMBER:
            yield Derivation(term, RESTATED, "misquoted-figure")
            continue
        for unit in _units_in_arithmetic(quantity, sheet.reading(other)):
            yield Derivation(as_number(term, unit), RESTATED, "misquoted-figure")
    if reading.role is Role.NUMBER and quantity.value < 1:
        yield from (
            Derivation(share, "ratio", "wrong-ratio")
            for share in candidate_terms(scope, Role.RATIO)
            if share.inputs
        )
        unit = unit_named("mW/cm²")
        for limit in islice(limits(scope, Reading(Role.DENSITY, unit, is_limit=True)), 2):
            if limit.term.reach <= Reach.JOINED and not limit.slip:
                yield Derivation(as_number(limit.term, unit), limit.method, limit.rule)


def _row_of_neighbour(scope: Scope) -> list[Quantity]:
    """In "0.38/1.0" the limit is that of the row which gives 0.38, however many rows print 1.0."""
    neighbour = next(iter(scope.earlier), None)
    outcome = scope.sheet.outcomes.get(neighbour) if neighbour and neighbour.is_operand else None
    if outcome is None or outcome.derivation is None or outcome.derivation.method != RESTATED:
        return []
    row = scope.sheet.record_of(outcome.derivation.term.figures()[0])
    return [each for each in row.quantities[::-1] if row.table and each.order < scope.quantity.order]


def _may_supply(source: Reading, operand: Reading) -> bool:
    if operand.role is Role.NUMBER:
        return True
    return source.role is operand.role or (
        source.unit.dimension == operand.unit.dimension != "none" and operand.role in (*EXPOSURES, Role.POWER)
    )


def _units_in_arithmetic(operand: Quantity, source: Reading) -> list[Unit]:
    unit = source.unit
    linear = [unit_named(name) for name in _LINEAR.get(unit.dimension, ())]
    plain = [PLAIN] if unit.dimension in ("gain", "factor", "share") else []
    is_factor = "multiplied" in operand.tags and unit.decibels
    return list(dict.fromkeys([*([] if is_factor else [unit]), *linear, *plain]))
