"""One comparison of a transmitter, or of a sum, with its limit."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from rfaudit._claims.identity import Identity, affinity
from rfaudit._claims.model import Record, StatedVerdict
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._claims.units import Unit
from rfaudit._recompute.outcome import Basis, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Term
from rfaudit._recompute.worksheet import Worksheet

_LONGEST_LINEAGE = 200


def lineage(sheet: Worksheet, term: Term, stop_at: Role | None = None) -> Iterator[Term]:
    """The figures and constants behind a term, each followed by those that it was itself worked from."""
    pending, seen = list(term.leaves())[::-1], set[Quantity]()
    while pending and len(seen) < _LONGEST_LINEAGE:
        leaf = pending.pop()
        if leaf.quantity in seen:
            continue
        yield leaf
        if leaf.quantity is not None:
            seen.add(leaf.quantity)
            derivation = sheet.outcomes[leaf.quantity].derivation
            pending += list(derivation.term.leaves())[::-1] if derivation and leaf.role is not stop_at else []


@dataclass(eq=False)
class Evaluation:
    scope: Scope
    """Seen from its anchor: the printed result or, where there is none, the printed limit."""
    role: Role
    unit: Unit
    result: Term
    limit: Term
    basis: Basis | None
    is_combination: bool = False
    value: float = 0
    allowed: float = 0
    """These two are worked from the raw inputs under the rule, with every fault put right."""
    is_over: bool = False
    """By more than rounding can account for."""
    roots: frozenset[Quantity] = frozenset()
    """The wrong figures that were put right on the way."""
    is_excused: bool = False
    """It is over its limit, but the report rightly goes on to another distance, tier or method."""
    is_ours: bool = False
    """A sum that the report leaves out."""
    name: str = ""
    members: list[Evaluation] = field(default_factory=list)

    @property
    def anchor(self) -> Quantity:
        return self.scope.quantity

    @property
    def record(self) -> Record:
        return self.scope.record

    @property
    def verdict(self) -> StatedVerdict | None:
        """What its own row or passage says of it."""
        return self.record.verdict_on(self.anchor)

    @property
    def method(self) -> str:
        return self.basis.method if self.basis else "printed limit"

    @property
    def regime(self) -> str:
        return self.basis.regime if self.basis else ""

    @property
    def ratio(self) -> float:
        return self.value / self.allowed

    @property
    def share(self) -> float:
        """What it adds to a sum, as the report prints it. Fields add as squares."""
        ratio = self.result.value.best / self.limit.value.best
        return ratio * ratio if self.role in (Role.E_FIELD, Role.H_FIELD) else ratio

    @property
    def passes_as_printed(self) -> bool:
        return not self.result.value.exceeds(self.limit.value)

    @cached_property
    def sources(self) -> list[Term]:
        sheet = self.scope.sheet
        return [*lineage(sheet, self.result), *lineage(sheet, self.limit)]

    def inputs(self, role: Role) -> list[Term]:
        """The nearest to the result first. A distance behind a power is the test site's."""
        sheet, sources = self.scope.sheet, self.sources
        if role is Role.DISTANCE:
            sources = [*lineage(sheet, self.result, stop_at=Role.POWER), *lineage(sheet, self.limit)]
        return [each for each in sources if each.role is role and each.reading and not each.reading.is_limit]

    def derivations(self, term: Term) -> list[Derivation]:
        outcomes = (
            self.scope.sheet.outcomes[each.quantity]
            for each in lineage(self.scope.sheet, term)
            if each.quantity
        )
        return [each.derivation for each in outcomes if each.derivation]

    def input(self, role: Role) -> Term | None:
        return next(iter(self.inputs(role)), None)

    @cached_property
    def identity(self) -> Identity:
        """Its record's, filled in from the figures that it was worked from."""
        sheet, own = self.scope.sheet, self.scope.identity
        behind = [sheet.identity(each.quantity) for each in self.inputs(Role.POWER) if each.quantity]
        subject = next((each.subject for each in (own, *behind) if each.subject.bands), own.subject)
        frequency = self.input(Role.FREQUENCY)
        printed = (frequency.value.low, frequency.value.high) if frequency and frequency.quantity else None
        return Identity(subject, own.span or printed)

    def is_same_transmitter(self, other: Evaluation) -> bool:
        return affinity(self.identity, other.identity) is not None

    def shown(self, value: float) -> str:
        return f"{self.unit.from_base(value):.4g} {self.unit.name}".strip()
