"""Every quantity of a document, indexed, with what has been found out about it so far."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from rfaudit._assumptions import Assumptions
from rfaudit._check.conditions import Conditions
from rfaudit._check.fault import Fault
from rfaudit._check.identity import Identity, identity_of
from rfaudit._check.joins import Joins
from rfaudit._check.value import Value
from rfaudit._claims.model import Claims, Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._report import FigureStatus

# Bounding each search keeps the time linear in the length of a report.
_NEAREST = 150


@dataclass(slots=True)
class Outcome:
    status: FigureStatus
    values: list[Value]
    """What later figures may use. More than one while the reading is still open."""

    @property
    def value(self) -> Value:
        return self.values[0]


@dataclass(slots=True)
class Ledger:
    claims: Claims
    assumptions: Assumptions
    settle: Callable[[Quantity], Outcome | None] = field(init=False)
    """Set by the solver: works out a quantity's outcome on demand."""
    conditions: Conditions = field(init=False)
    joins: Joins = field(init=False)
    outcomes: dict[Quantity, Outcome] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    quantities: list[Quantity] = field(default_factory=list)
    records: dict[Quantity, list[Record]] = field(default_factory=dict)
    identities: dict[Record, Identity] = field(default_factory=dict)
    columns: dict[object, list[Quantity]] = field(default_factory=lambda: defaultdict(list))
    _by_role: dict[Role, list[Quantity]] = field(default_factory=lambda: defaultdict(list))
    _table_starts: dict[object, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.conditions = Conditions(self.claims, self.assumptions)
        self.joins = Joins(self)
        for record in self.claims.records:
            self.identities[record] = identity_of(record)
            for quantity in record.quantities:
                for shared in quantity.context:
                    self.records.setdefault(shared, [record])
                self.records.setdefault(quantity, []).append(record)
        self.quantities = sorted(self.records, key=lambda quantity: quantity.order)
        for quantity in self.quantities:
            self._table_starts.setdefault(self.record_of(quantity).table, quantity.order)
            if quantity.column is not None:
                self.columns[quantity.column].append(quantity)
            if not quantity.is_operand and not quantity.reading.is_limit:
                self._by_role[quantity.reading.role].append(quantity)

    def close(self) -> None:
        """Let go of what refers back to this, so that a report's memory is freed without a garbage search."""
        del self.settle, self.joins

    def record_of(self, quantity: Quantity) -> Record:
        return self.records[quantity][0]

    def identity(self, quantity: Quantity) -> Identity:
        if quantity.subject.bands:
            return Identity(quantity.subject)
        identity = self.identities[self.record_of(quantity)]
        if not quantity.subject.words:
            return identity
        words = identity.subject.words | quantity.subject.words
        return Identity(identity.subject._replace(words=words), identity.span)

    def values(self, quantity: Quantity) -> list[Value]:
        """Empty while the quantity is itself being worked out, so that nothing rests on itself."""
        if quantity not in self.records:
            return []
        outcome = self.outcomes.get(quantity) or self.settle(quantity)
        return outcome.values if outcome else []

    def near(self, role: Role, quantity: Quantity, earlier_only: bool = False) -> list[Quantity]:
        """Those labelled with a role: the earlier ones, nearest first, the report's first, then the later."""
        listed = self._by_role[role]
        at = bisect_left(listed, quantity.order, key=lambda other: other.order)
        start = max(0, at - _NEAREST)
        earlier = listed[: min(start, _NEAREST // 5)] + listed[start:at]
        later = (
            [] if earlier_only else [other for other in listed[at : at + _NEAREST] if other is not quantity]
        )
        return earlier[::-1] + later

    def before(self, quantity: Quantity) -> list[Quantity]:
        """The nearest first. The other rows of its table are no source for a figure in a column."""
        record, end = self.record_of(quantity), quantity.order
        own: list[Quantity] = []
        if quantity.column is not None and not record.is_total:
            own = [other for other in record.quantities if other.order < end]
            end = self._table_starts[record.table]
        return (self.quantities[max(0, end - 4 * _NEAREST) : end] + own)[::-1]

    def after(self, quantity: Quantity) -> list[Quantity]:
        return self.quantities[quantity.order + 1 : quantity.order + 8 * _NEAREST]
