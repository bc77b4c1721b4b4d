"""Join a record to the quantities of other tables and passages that may be about its transmitter."""

from __future__ import annotations

from typing import TYPE_CHECKING

from rfaudit._check.identity import Identity, affinity
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role

if TYPE_CHECKING:
    from rfaudit._check.ledger import Ledger

Kin = list[tuple[float, Quantity]]

UNDER_ANOTHER_TITLE = -1.0
"""The affinity of prose that seems to be about another transmitter, but often only runs on past its title."""
_FROM_RULE = -2.0
_CLOSEST = 40


class Joins:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._found: dict[tuple[Role, Quantity, Record, Identity, bool], Kin] = {}

    def kin(
        self, role: Role, quantity: Quantity, record: Record, identity: Identity, earlier_only: bool
    ) -> Kin:
        """Each with its affinity, the closest first."""
        # All the figures of a row have the same tables before and after them.
        anchor = quantity if record.table is None else record.quantities[0]
        key = role, anchor, record, identity, earlier_only
        if key not in self._found:
            self._found[key] = self._find(*key)
        return self._found[key]

    def _find(
        self, role: Role, anchor: Quantity, record: Record, identity: Identity, earlier_only: bool
    ) -> Kin:
        found = []
        for other in self._ledger.near(role, anchor, earlier_only):
            home = self._ledger.record_of(other)
            if home is record or (record.table is not None and home.table is record.table):
                continue
            if (score := self._score(role, identity, other, home)) is not None:
                found.append((score, other))
        return sorted(found, key=lambda pair: -pair[0])[:_CLOSEST]

    def _score(self, role: Role, identity: Identity, other: Quantity, home: Record) -> float | None:
        if other.quotes_rule and role is not Role.DISTANCE:
            return None
        score = affinity(identity, self._ledger.identity(other))
        if score is None and home.table is None and not other.subject.bands and role is not Role.POWER:
            score = 0.0 if role is Role.DISTANCE else UNDER_ANOTHER_TITLE
        return _FROM_RULE if other.quotes_rule and score is not None else score
