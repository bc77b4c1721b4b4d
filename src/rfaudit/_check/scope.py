"""Where a figure's inputs come from: its heading, its record, its group, then the rest of the report."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from rfaudit._check.identity import BAND_WIDTH, SAME_BAND, Identity, affinity, in_band, span_of
from rfaudit._check.interval import Interval
from rfaudit._check.joins import UNDER_ANOTHER_TITLE
from rfaudit._check.ledger import Ledger
from rfaudit._check.value import Value, assumed
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._claims.units import unit_named

_MOST_ALTERNATIVES = 8
_WIDEST_RECORD = 80
_NEAR_BODY_MM = 50
_RAW_INPUTS = (Role.POWER, Role.GAIN, Role.FREQUENCY)
_NEAREST_CHANNELS = 60
_CUSTOMARY_MHZ = (900, 902, 2400, 2402, 2412, 2440, 2441, 2450, 2462, 2480, 2500)
_AMBIGUOUS = "it is one of several that the report gives"


class Scope:
    def __init__(self, ledger: Ledger, quantity: Quantity, record: Record | None = None) -> None:
        self.ledger = ledger
        self.quantity = quantity
        self.record = record or ledger.record_of(quantity)
        self.conditions = ledger.conditions
        quantities = self.record.quantities
        at = quantities.index(quantity) if quantity in quantities else len(quantities)
        self._before = quantities[max(0, at - _WIDEST_RECORD) : at][::-1]
        self._around = self._before + quantities[at + 1 : at + _WIDEST_RECORD]
        self._inputs: dict[Role, list[Value]] = {}
        self._local: dict[Role, list[Value]] = {}
        self._elsewhere: dict[Role, list[Value]] = {}

    @property
    def tags(self) -> frozenset[str]:
        return self.quantity.tags

    @property
    def cues(self) -> frozenset[str]:
        return self.record.cues | self.quantity.tags

    @property
    def in_table(self) -> bool:
        return self.record.table is not None

    @cached_property
    def identity(self) -> Identity:
        own = self.ledger.identities[self.record]
        subject = self.quantity.subject
        return (
            Identity(subject, None if subject.bands != own.subject.bands else own.span)
            if subject.bands
            else own
        )

    def neighbours(self, earlier_only: bool = False) -> list[Quantity]:
        """The record's other quantities: those before, nearest first, then those after."""
        return self._before if earlier_only else self._around

    def values_of(self, quantities: Iterable[Quantity], role: Role, is_limit: bool = False) -> list[Value]:
        return [
            value
            for quantity in quantities
            if role in quantity.roles and _could_be(quantity, role, is_limit)
            for value in self.ledger.values(quantity)
            if value.reading is not None and value.reading.role is role and value.reading.is_limit == is_limit
        ]

    def own(self, role: Role, earlier_only: bool = False) -> list[Value]:
        others = [q for q in self.neighbours(earlier_only) if role in q.roles and q.is_claim]
        if role is Role.DISTANCE:
            others = [other for other in others if not self._may_follow_from_this(other)]
        return self.values_of(filter(self._is_about_same, others), role)

    def _may_follow_from_this(self, distance: Quantity) -> bool:
        """An uneven distance after a power density is the one at which the limit is reached."""
        is_uneven = (
            distance.numeral.step < 1 and distance.numeral.digits > 1 and not distance.stated.endswith("0")
        )
        is_later = distance.order > self.quantity.order and self.quantity.reading.role is Role.DENSITY
        return (
            is_later
            and is_uneven
            and distance.may_be(Role.SAFE_DISTANCE)
            and bool(self.elsewhere(Role.DISTANCE))
        )

    def _is_about_same(self, other: Quantity) -> bool:
        if not other.subject.bands:
            return True
        return affinity(self.identity, Identity(other.subject)) is not None

    def local(self, role: Role) -> list[Value]:
        if role not in self._local:
            self._local[role] = (
                self.values_of(self.quantity.context, role)
                or self.own(role)
                or self.values_of(self.record.inherited, role)
                or self.values_of(dict.fromkeys(each for q in self._around for each in q.context), role)
            )
        return self._local[role]

    def inputs(self, role: Role) -> list[Value]:
        """The likeliest first."""
        if role not in self._inputs:
            local = self.local(role)
            self._inputs[role] = local if self._is_settled(local) else local + self.elsewhere(role)
        return self._inputs[role]

    def _is_settled(self, local: list[Value]) -> bool:
        """Prose also mentions distances and frequencies in passing."""
        return bool(local) and (self.in_table or any("given" in value.tags for value in local))

    def joined(self, role: Role, earlier_only: bool = False) -> list[tuple[float, Quantity]]:
        return self.ledger.joins.kin(role, self.quantity, self.record, self.identity, earlier_only)

    def elsewhere(self, role: Role) -> list[Value]:
        if role not in self._elsewhere:
            self._elsewhere[role] = self._from_joined(role)
        return self._elsewhere[role]

    def _from_joined(self, role: Role) -> list[Value]:
        joined = self.joined(role)
        if role is Role.FREQUENCY:
            joined = [(score, other) for score, other in joined if self._fits_bands(other)]
        found: dict[tuple[float, float], tuple[float, Value]] = {}
        for score, other in joined:
            for value in self.values_of([other], role):
                found.setdefault((round(value.printed.low, 9), round(value.printed.high, 9)), (score, value))
            if len(found) >= _MOST_ALTERNATIVES:
                break
        ranked = list(found.values())
        rivals = [value for score, value in ranked if score >= min(ranked[0][0], SAME_BAND) - 0.5]
        is_clear = bool(ranked) and all(_alike(value, rivals[0]) for value in rivals)
        return [
            value
            if is_clear and score > UNDER_ANOTHER_TITLE
            else replace(value, doubt=_AMBIGUOUS, is_assumed=score == UNDER_ANOTHER_TITLE)
            for score, value in ranked
        ]

    def _fits_bands(self, frequency: Quantity) -> bool:
        span, bands = span_of(frequency), self.identity.subject.bands
        return span is not None and (not bands or any(in_band(span, band) for band in bands))

    def frequencies(self) -> list[Value]:
        """As printed, or else the ranges of the bands that the record names."""
        return self._frequencies

    @cached_property
    def _frequencies(self) -> list[Value]:
        printed = [v for v in self.inputs(Role.FREQUENCY) if v.quantity and span_of(v.quantity)]
        printed.sort(
            key=lambda value: (
                "unlabelled" in value.tags,
                value.quantity not in self.record.quantities or bool(value.quantity and value.quantity.upper),
            )
        )
        if printed and self.in_table and printed[0].quantity in self.record.quantities:
            return printed
        reading = Reading(Role.FREQUENCY, unit_named("MHz"))
        named = []
        for band in self.identity.subject.bands[:_MOST_ALTERNATIVES]:
            shown = f"{band.low_mhz:g}-{band.high_mhz:g} MHz"
            value = assumed(
                Interval(band.low_mhz, band.high_mhz, band.high_mhz),
                shown,
                reading,
                f"{shown} is taken from the band's name",
            )
            value.is_assumed = False
            named.append(value)
        return printed + named

    def channels_around(self, span: Interval) -> list[float]:
        """The channels and band edges in MHz that a lab may take to stand for these frequencies."""
        return [each for each in self._channels if span.low / BAND_WIDTH <= each <= span.high * BAND_WIDTH]

    @cached_property
    def _channels(self) -> list[float]:
        named = [edge for band in self.identity.subject.bands for edge in (band.low_mhz, band.high_mhz)]
        spans = map(span_of, self.ledger.near(Role.FREQUENCY, self.quantity)[:_NEAREST_CHANNELS])
        return sorted({*named, *_CUSTOMARY_MHZ, *(edge for span in spans if span for edge in span)})

    def distances(self, customary_mm: Sequence[float] = ()) -> list[Value]:
        """As printed, or else as the user gives it, or else the customary ones."""
        printed = self.inputs(Role.DISTANCE)
        reading = Reading(Role.DISTANCE, unit_named("mm"))
        stated = [value for value in printed if value.quantity and not value.quantity.quotes_rule]
        if (given := self.ledger.assumptions.distance_m) is not None and not stated:
            value = assumed(given * 1000, _length(given * 1000), reading, "")
            value.is_assumed = False
            return [value]
        if (stated and self.in_table and self.local(Role.DISTANCE)) or any(
            value.tags & {"distance"} or value.quantity in self.quantity.context
            for value in stated
            if _suits(value, customary_mm)
        ):
            return [value for value in printed if value in stated]
        customary = [
            assumed(
                length,
                _length(length),
                reading,
                f"No distance is given, and the figures agree with {_length(length)}",
            )
            for length in customary_mm
        ]
        return printed + customary


def _suits(distance: Value, customary_mm: Sequence[float]) -> bool:
    """A report with a portable and a mobile part gives a distance for each."""
    return any(
        (distance.mended.best <= _NEAR_BODY_MM) == (length <= _NEAR_BODY_MM) for length in customary_mm
    )


def _length(millimetres: float) -> str:
    return f"{millimetres:g} mm" if millimetres < 100 else f"{millimetres / 10:g} cm"


def _alike(first: Value, second: Value) -> bool:
    return abs(first.printed.best - second.printed.best) <= 0.01 * abs(first.printed.best)


def _could_be(quantity: Quantity, role: Role, is_limit: bool) -> bool:
    """Looking for an input must not set off the working of a result that rests on it."""
    first = quantity.readings[0]
    if first.role is role and first.is_limit == is_limit:
        return role is not Role.NUMBER
    if first.role is Role.NUMBER or (role is Role.POWER and first.is_limit and not is_limit):
        return False
    if role in _RAW_INPUTS and first.role is not role and not (is_limit and first.is_limit):
        return False
    return any(reading.role is role and reading.is_limit == is_limit for reading in quantity.readings)
