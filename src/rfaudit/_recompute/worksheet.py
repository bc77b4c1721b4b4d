"""The figures of one report, indexed for looking up, with the outcome of each as it is settled."""

import math
from bisect import bisect_left
from collections import defaultdict
from functools import cache, cached_property
from operator import attrgetter

from rfaudit._assumptions import Assumptions
from rfaudit._claims.identity import Identity, affinity, identity_of, span_of
from rfaudit._claims.model import Claims, Record
from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._physics.interval import (
    UNDEFINED,
    Interval,
    as_input,
    as_limit,
    as_result,
    exact,
    with_unprinted_rounding,
)
from rfaudit._recompute.conditions import Conditions
from rfaudit._recompute.outcome import RESTATED, Outcome, Result
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook.roles import power_steps

_MOST_CELLS_JOINED = 100
_NEAREST = 250
_LATER_IS_FARTHER = 3
_SIGNS = {Role.EXCLUSION: "sar_exclusion", Role.DENSITY: "power_density", Role.SAR: "estimated"}
_MOBILE_METRES = "0.2"
_SETTINGS = (Role.FREQUENCY, Role.DISTANCE, Role.MEASURING_DISTANCE, Role.TOLERANCE)


class Worksheet:
    def __init__(self, claims: Claims, assumptions: Assumptions) -> None:
        self.claims = claims
        self.conditions = Conditions(claims, assumptions)
        self.outcomes: dict[Quantity, Outcome] = {}
        self.failures: list[str] = []
        self.rows: dict[Quantity, list[Record]] = defaultdict(list)
        """The records that each figure stands in: several for a merged cell."""
        self.tables: dict[object, list[Record]] = defaultdict(list)
        for record in claims.records:
            self.tables[record.table].append(record)
            for quantity in record.quantities:
                for each in (*quantity.context, quantity):
                    if not self.rows[each] or (each is quantity and self.rows[each][-1] is not record):
                        self.rows[each].append(record)
        self.quantities = sorted(self.rows, key=lambda quantity: quantity.order)
        self._by_role: dict[Role, list[Quantity]] = defaultdict(list)
        for quantity in self.quantities:
            for role in quantity.roles:
                self._by_role[role].append(quantity)
        self.identities = {record: identity_of(record) for record in claims.records}
        self.measures_sar = (
            sum({"measured", "sar"} <= each.tags for each in self._by_role[Role.SAR] if each.column) > 2
        )
        """Among its thousands of readings any figure is met by chance, so each is held to its own row."""
        self._signs: dict[Role, bool] = {}
        self._by_value: dict[Role, list[Quantity]] = {}
        self.joined = cache(self._joined)
        self._terms: dict[tuple[Quantity, Reading], tuple[Outcome | None, Term]] = {}

    @cached_property
    def lowest_mhz(self) -> float | None:
        """Of all the frequencies and bands that the report gives for the device."""
        printed = [
            each.reading.unit.to_base(each.value)
            for each in self._by_role[Role.FREQUENCY]
            if not each.quotes_rule
        ]
        named = [band.low_mhz for identity in self.identities.values() for band in identity.bands]
        return min((*printed, *named), default=None)

    def record_of(self, quantity: Quantity) -> Record:
        return self.rows[quantity][0]

    def identity(self, quantity: Quantity, record: Record | None = None) -> Identity:
        """Its own label may name another transmitter than its record's, as in "BLE: 1.0 dBi"."""
        of_record = self.identities[record or self.record_of(quantity)]
        if not quantity.subject.bands or quantity.subject is of_record.subject:
            return of_record
        is_narrower = affinity(Identity(quantity.subject), of_record) and len(quantity.subject.parts) < 2
        return Identity(quantity.subject, of_record.span if is_narrower else None)

    def with_role(self, role: Role) -> list[Quantity]:
        return self._by_role[role]

    def near(self, role: Role, order: int) -> list[Quantity]:
        """The nearest first, where what comes later is farther."""
        alike = self._by_role[role]
        at = bisect_left(alike, order, key=lambda quantity: quantity.order)
        window = alike[max(0, at - _NEAREST) : at + _NEAREST // 2]
        return sorted(
            window,
            key=lambda q: order - q.order if q.order < order else (q.order - order) * _LATER_IS_FARTHER,
        )

    def _joined(self, record: Record, identity: Identity, role: Role) -> list[tuple[float, Quantity]]:
        """Figures outside the record's table that may be about the same transmitter, the likeliest first."""
        scored: list[tuple[float, Quantity]] = []
        if self.measures_sar and role is not Role.DUTY:
            return scored
        room = _MOST_CELLS_JOINED
        for other in self.near(role, record.quantities[0].order):
            rows = self.rows[other]
            is_term = other.is_operand and not (
                other.printed_unit and other.printed_unit.name in ("dBi", "dBm")
            )
            if is_term or rows[0] is record or (record.table and rows[0].table is record.table):
                continue
            room -= other.column is not None
            if room < 0 and other.column is not None:
                continue
            scores = [affinity(identity, self.identity(other, row)) for row in rows[:12]]
            if role is Role.DISTANCE and other.column is None and not other.subject.bands:
                scores.append(-0.5)  # A sentence after the last radio may speak for them all.
            if known := [score for score in scores if score is not None]:
                scored.append(
                    (-1.0 if other.quotes_rule or other.is_operand else round(max(known), 1), other)
                )
        return sorted(scored, key=lambda pair: -pair[0])

    def with_value(self, role: Role, printed: Interval) -> list[Quantity]:
        """The figures in that role that round to a printed one."""
        if role not in self._by_value:
            alike = (
                each for each in self._by_role[role] if each.is_read_as(role) and not math.isnan(each.value)
            )
            self._by_value[role] = sorted(alike, key=attrgetter("value"))
        ordered = self._by_value[role]
        low, high = (bisect_left(ordered, end, key=attrgetter("value")) for end in printed[:2])
        return ordered[low:high]

    def has_sign_of(self, reading: Reading) -> bool:
        """Whether the report shows anywhere that it deals in such figures."""
        role = reading.role
        if role not in self._signs:
            is_printed = any(
                each.reading.role is role and not each.reading.guessed for each in self._by_role[role]
            )
            self._signs[role] = is_printed or (role in _SIGNS and self.conditions.mentions(_SIGNS[role]))
        if reading.unit.name == "W/m²" and self.conditions.regimes == ["fcc"]:
            return any(each.printed_unit == reading.unit for each in self._by_role[role])
        return self._signs[role]

    def reading(self, quantity: Quantity) -> Reading:
        outcome = self.outcomes.get(quantity)
        return outcome.reading if outcome else quantity.reading

    def terms(self, quantity: Quantity, role: Role, is_limit: bool = False) -> list[Term]:
        """The figure as an input in that role: as it was settled, or else in each way that it may be read."""
        if role not in quantity.roles and quantity not in self.outcomes:
            return []
        outcome = self.outcomes.get(quantity)
        if outcome is not None and outcome.derivation is not None:
            fits = outcome.reading.role is role and outcome.reading.is_limit == is_limit
            return [self.term(quantity)] if fits else []
        if "unreadable" in quantity.tags:
            return []
        first = quantity.reading
        return [
            self.term(quantity, reading).at_cost(
                0 if reading is first else 1 if reading.role is first.role else 2
            )
            for reading in quantity.readings
            if reading.role is role
            and reading.is_limit == is_limit
            and (reading.is_limit == first.is_limit or first.guessed)
            and (first.guessed or first.role is Role.NUMBER or not reading.guessed)
        ]

    def term(self, quantity: Quantity, reading: Reading | None = None) -> Term:
        outcome = self.outcomes.get(quantity)
        key = quantity, reading or (outcome.reading if outcome else quantity.reading)
        known = self._terms.get(key)
        if known is None or known[0] is not outcome:
            known = self._terms[key] = outcome, _leaf(quantity, key[1], outcome)
        return known[1]


def claimed(quantity: Quantity, reading: Reading) -> Interval:
    """All that the printed figure may stand for."""
    if math.isnan(quantity.value):
        return UNDEFINED
    if reading.is_limit and reading.role is Role.EXCLUSION:
        return exact(quantity.value)
    if reading.is_limit:
        return as_limit(quantity.numeral, reading.unit)
    is_rounded_up = reading.role is Role.SAFE_DISTANCE or "rounded" in quantity.tags
    return as_result(quantity.numeral, reading.unit, is_rounded_up)


def _leaf(quantity: Quantity, reading: Reading, outcome: Outcome | None) -> Term:
    printed = _printed(quantity, reading)
    steps = (
        power_steps(quantity.tags, quantity.tolerance is not None)
        if reading.role is Role.POWER
        else frozenset()
    )
    if {"isotropic", "dipole"} <= steps:
        steps -= {"isotropic", "dipole"}  # Only its working tells which of the two it is.
    if "greater" in quantity.tags:
        steps -= {"radiated", "isotropic", "dipole", "conducted"}
    term = Term(printed, printed, quantity=quantity, reading=reading, steps=steps)
    if outcome is None or outcome.derivation is None:
        return term
    worked = outcome.derivation.term
    if outcome.holds and outcome.derivation.method == RESTATED and reading.role in _SETTINGS:
        return term
    is_traced = worked.reach < Reach.CHOSEN or worked.inputs or (not steps and quantity.numeral.step < 1)
    term.steps = steps | worked.steps if is_traced else steps
    if outcome.result is Result.MISMATCH:
        term.value = worked.value if "unreadable" in quantity.tags else printed
        term.corrected, term.mismatches = worked.corrected, frozenset({quantity})
        return term
    # The next step may take the printed figure, or the unrounded one behind it.
    unrounded = worked.corrected if outcome.follows_correction else worked.value
    within = claimed(quantity, reading)
    if outcome.result is Result.HOLDS:
        low, high = max(unrounded.low, within.low), min(unrounded.high, within.high)
        unrounded = Interval(low, high, min(max(unrounded.best, low), high))
    term.value = term.corrected = unrounded.hull(exact(printed.best))
    if worked.mismatches and not outcome.follows_correction:
        term.corrected, term.mismatches = worked.corrected, worked.mismatches
    return term


def _printed(quantity: Quantity, reading: Reading) -> Interval:
    if reading.role is Role.FREQUENCY and reading is quantity.reading and (span := span_of(quantity)):
        low, high = span
        if low == high and reading.unit.name == "GHz" and quantity.numeral.step > 1e-4:
            return as_input(quantity.numeral, reading.unit, is_setting=False)
        return Interval(low, high, low)
    is_setting = reading.role in _SETTINGS and quantity.numeral.digits < 4
    is_setting |= reading.is_limit and (quantity.value * 2).is_integer()
    is_setting |= quantity.is_operand and (
        quantity.stated == "0.5" or (quantity.stated == _MOBILE_METRES and reading.role is not Role.POWER)
    )
    interval = as_input(quantity.numeral, reading.unit, is_setting)
    return (
        with_unprinted_rounding(interval) if reading.role is Role.GAIN and reading.unit.decibels else interval
    )
