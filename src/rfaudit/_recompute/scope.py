"""Where a figure's inputs come from: the nearest place that has them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from rfaudit._claims.identity import BAND_WIDTH, Identity
from rfaudit._claims.keys import Keys, conflict, shared
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role
from rfaudit._claims.units import unit_named
from rfaudit._physics.interval import Interval, exact
from rfaudit._recompute.term import Reach, Term, assumed, derive
from rfaudit._recompute.worksheet import Worksheet

_MOST_OWN = 8
_MOST_JOINED = 14
_READ_IN_ANY_ORDER = (Role.FREQUENCY, Role.DISTANCE, Role.MEASURING_DISTANCE, Role.SIZE)


class Scope:
    """The report as it is seen from one figure."""

    def __init__(self, sheet: Worksheet, quantity: Quantity, looks_ahead: bool = False) -> None:
        self.sheet = sheet
        self.conditions = sheet.conditions
        self.quantity = quantity
        self.tags = quantity.tags
        self.record: Record = sheet.record_of(quantity)
        self.in_table = self.record.table is not None
        self.looks_ahead = looks_ahead
        """Results that are printed later may serve too, as they do for a summary."""
        self.powers: dict[tuple[str, int], list[tuple[Term, str]]] = {}
        """What `powers_for_result` has found."""
        self._found: dict[tuple[str, Role, bool], list[Term]] = {}

    @cached_property
    def identity(self) -> Identity:
        return self.sheet.identity(self.quantity)

    @cached_property
    def keys(self) -> Keys:
        return {**self.record.section_keys, **self.record.keys, **self.quantity.keys}

    @cached_property
    def earlier(self) -> list[Quantity]:
        """The other figures of its record that stand before it, the nearest first."""
        quantities = self.record.quantities
        at = quantities.index(self.quantity) if self.quantity in quantities else 0
        return [each for each in quantities[:at][::-1] if not each.quotes_rule]

    @cached_property
    def later(self) -> list[Quantity]:
        quantities = self.record.quantities
        at = quantities.index(self.quantity) if self.quantity in quantities else -1
        return [each for each in quantities[at + 1 :] if not each.quotes_rule]

    def before(self, role: Role, is_limit: bool = False) -> list[Term]:
        """From the figures that stand before it in its record, the nearest first."""
        key = "before", role, is_limit
        if key not in self._found:
            self._found[key] = self._terms(self.earlier, role, is_limit)
        return self._found[key]

    def own(self, role: Role, is_limit: bool = False) -> list[Term]:
        """From its heading, or else from its record, or else from its group row."""
        key = "own", role, is_limit
        if key not in self._found:
            in_heading = self._terms(self.quantity.context, role, is_limit)
            found = in_heading or self.before(role, is_limit) + self.after(role, is_limit)
            inherited = (
                *self.record.inherited,
                *(c for each in self.record.quantities for c in each.context),
            )
            self._found[key] = found or self._terms(dict.fromkeys(inherited), role, is_limit)
        return self._found[key]

    def after(self, role: Role, is_limit: bool = False) -> list[Term]:
        later = (each for each in self.later if role in each.roles and not self.follows_from_figure(each))
        found = self._terms(later, role, is_limit)
        is_second_choice = found and not self.in_table and self.before(role, is_limit)
        return [term.at_cost(1) for term in found] if is_second_choice else found

    def elsewhere(self, role: Role, is_limit: bool = False) -> list[Term]:
        """From other tables and passages that may be about the same transmitter, the likeliest first."""
        key = "elsewhere", role, is_limit
        if key not in self._found:
            self._found[key] = list(self._joined(role, is_limit))
        return self._found[key]

    def given(self, role: Role, is_limit: bool = False) -> list[Term]:
        """A row that has the input is held to it. Prose may also take one from further away."""
        own = self.own(role, is_limit)
        if role is Role.DISTANCE and own and not self.has_own_distance():
            others = self.elsewhere(role)
            return others + [term.at_cost(bool(others), Reach.CHOSEN) for term in own]
        if own and own[0].cost < 2 and (self.in_table or (role is Role.DISTANCE and self._is_listed(own))):
            return own
        return own + [term.at_cost(bool(own) and own[0].cost < 2) for term in self.elsewhere(role, is_limit)]

    def has_own_distance(self) -> bool:
        return not all(map(self._may_be_worked_out, self.own(Role.DISTANCE)))

    def _may_be_worked_out(self, distance: Term) -> bool:
        """An odd distance after a result is likelier the safe distance than what it was worked at."""
        figure = distance.figures()[0]
        return (
            figure.order > self.quantity.order
            and figure.may_be(Role.SAFE_DISTANCE)
            and figure.numeral.step < 0.1
        )

    def _is_listed(self, inputs: list[Term]) -> bool:
        """Lines of `label: value` hold a figure to its inputs as a row does."""
        return "given" in self.tags and all("given" in each.tags for each in inputs)

    def distances(self) -> list[Term]:
        found = [term for term in self.given(Role.DISTANCE) if not self._is_condition(term)]
        if (metres := self.conditions.assumptions.distance_m) is not None and not found:
            reading = Reading(Role.DISTANCE, unit_named("m"))
            return [assumed(metres * 1000, f"{metres:g} m", reading, Reach.JOINED)]
        return found

    def _is_condition(self, distance: Term) -> bool:
        """The 50 mm of a column headed "> 50 mm" says when it applies, where the row has a distance too."""
        in_heading = distance.quantity in self.quantity.context
        return in_heading and bool(distance.quantity and distance.quantity.bound == ">")

    def frequencies(self, top_first: bool = False) -> list[Term]:
        """A band offers each of its ends, and then any channel in it."""
        found = self.own(Role.FREQUENCY)
        if not found or not (self.in_table or self._is_listed(found)):
            found = found + [term.at_cost(bool(found)) for term in self.elsewhere(Role.FREQUENCY)[:6]]
        if not self.own(Role.FREQUENCY) and (bands := self.identity.bands):
            reading = Reading(Role.FREQUENCY, unit_named("MHz"))
            low, high = min(band.low_mhz for band in bands), max(band.high_mhz for band in bands)
            reach = Reach.JOINED if high < low * 1.25 and self.identity.subject.is_own else Reach.CHOSEN
            band = assumed(Interval(low, high, low), f"{low:g}-{high:g} MHz", reading, reach)
            found = [*found, band.at_cost(bool(found))]
        return [each for term in found for each in _channels(term, top_first)]

    def _terms(self, quantities: Iterable[Quantity], role: Role, is_limit: bool) -> list[Term]:
        alike = [each for each in quantities if role in each.roles and each is not self.quantity]
        found = [
            term
            for each in self._with_matching_keys(alike)
            if self.in_table or self._may_serve_in_prose(each)
            for term in self.sheet.terms(each, role, is_limit)
        ]
        if role in _READ_IN_ANY_ORDER:
            found = (
                list({(term.value, term.cost): term for term in found[::-1]}.values())[::-1]
                if len(found) > 1
                else found
            )
        return sorted(found, key=lambda term: term.cost)[:_MOST_OWN]

    def _may_serve_in_prose(self, other: Quantity) -> bool:
        mine, theirs = self.quantity.subject, other.subject
        if mine.bands and theirs.bands and set(mine.bands).isdisjoint(theirs.bands):
            return False
        return not other.is_operand or other.reading.role is not Role.NUMBER

    def _with_matching_keys(self, quantities: list[Quantity]) -> list[Quantity]:
        """Antenna 1's result takes antenna 1's power, where the record has one."""
        if len(quantities) < 2 or not any(each.keys for each in quantities):
            return quantities
        keys = self.quantity.keys
        fitting = [each for each in quantities if not conflict(keys, each.keys)] or quantities
        return sorted(fitting, key=lambda each: -shared(keys, each.keys))

    def _joined(self, role: Role, is_limit: bool) -> Iterator[Term]:
        found: list[tuple[float, Term]] = []
        for score, other in self.sheet.joined(self.record, self.identity, role):
            is_later = other.order > self.quantity.order
            is_note = other.column is None and role is not Role.POWER and role not in RESULTS
            if is_later and not (self.looks_ahead or role in _READ_IN_ANY_ORDER or is_note):
                continue
            if other.quotes_rule and role is Role.FREQUENCY:
                continue
            if other is self.quantity or (is_later and self.follows_from_figure(other)):
                continue
            score -= 3 * conflict(self.keys, {**self.sheet.record_of(other).section_keys, **other.keys})
            score += 3 * self._is_of_same_group(other)
            found += [(score, term) for term in self.sheet.terms(other, role, is_limit)]
            if len(found) >= 3 * _MOST_JOINED:
                break
        found.sort(key=lambda pair: (pair[1].cost > 1, -pair[0]))
        best = [term for score, term in found if score == found[0][0] and term.cost == found[0][1].cost]
        records = {self.sheet.record_of(term.quantity) for term in best if term.quantity}
        is_one_row = role is Role.POWER and len(records) == 1
        is_one_band = role is Role.FREQUENCY and all(
            max(term.value.high, best[0].value.high) < min(term.value.low, best[0].value.low) * BAND_WIDTH
            for term in best
        )
        is_plain = is_one_row or is_one_band or all(term.value.meets(best[0].value) for term in best)
        for score, term in found[:_MOST_JOINED]:
            is_best = term in best
            yield term.at_cost(
                not is_best, Reach.JOINED if is_best and is_plain and score >= 0 else Reach.CHOSEN
            )

    def _is_of_same_group(self, other: Quantity) -> bool:
        """A result under "Rear" takes the distance that another table gives for the rear."""
        name = f"{other.label} {self.sheet.record_of(other).subject.name}".lower()
        return any(group in name for group in self.quantity.keys.get("group", ()))

    def follows_from_figure(self, other: Quantity) -> bool:
        """Nothing is verified by what was itself worked from it."""
        pending, seen = [other], {other}
        while pending:
            outcome = self.sheet.outcomes.get(pending.pop())
            for source in outcome.derivation.term.figures() if outcome and outcome.derivation else ():
                if source is self.quantity:
                    return True
                if source not in seen:
                    seen.add(source)
                    pending.append(source)
        return False


def _channels(frequency: Term, top_first: bool) -> list[Term]:
    if frequency.value.high < frequency.value.low * 1.005:
        return [frequency]
    ends = [
        derive("{0}", lambda band: exact(band.low), frequency),
        derive("{0}", lambda band: exact(band.high), frequency),
    ]
    return [*(ends[::-1] if top_first else ends), frequency.at_cost(1)]
