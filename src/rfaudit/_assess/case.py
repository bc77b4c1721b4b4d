"""What the checks of the assessment share: the evaluations, and the corrections that they have made."""

from functools import cached_property

from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.model import Use
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._physics.interval import Interval, exact
from rfaudit._recompute.derivations.limits import HALF_LIMIT
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Result
from rfaudit._recompute.term import Term
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._rulebook import kdb447498

_Worked = tuple[Interval, frozenset[Quantity]]


class Case:
    def __init__(self, sheet: Worksheet, evaluations: list[Evaluation]) -> None:
        self.sheet = sheet
        self.conditions = sheet.conditions
        self.product = sheet.claims.product
        self.evaluations = evaluations
        self.transmitters = [each for each in evaluations if not each.is_combination]
        self._factors: dict[Quantity, float] = {}
        self._worked: dict[Quantity, _Worked] = {}

    @cached_property
    def evaluated_tables(self) -> set[object]:
        return {each.record.table for each in self.evaluations} - {None}

    @cached_property
    def has_no_gain(self) -> bool:
        """It gives gains, and none is above 0 dBi."""
        gains = [
            self.sheet.term(each) for each in self.sheet.with_role(Role.GAIN) if each.is_read_as(Role.GAIN)
        ]
        return bool(gains) and all(each.value.best <= 1 for each in gains)

    def uses(self, *kinds: str) -> list[Use]:
        """Those that the report states come before those that a name suggests."""
        return sorted(
            (use for use in self.product.uses if use.kind in kinds), key=lambda use: not use.is_stated
        )

    def is_faulted(self, quantity: Quantity | None) -> bool:
        return quantity is not None and (
            quantity in self._factors or self.sheet.outcomes[quantity].result is Result.MISMATCH
        )

    def passes_unfaulted(self, evaluation: Evaluation) -> bool:
        return evaluation.passes_as_printed and not any(
            self.is_faulted(each.quantity) for each in evaluation.sources
        )

    def first_given(self, evaluation: Evaluation, role: Role) -> list[Term]:
        """An input's figures back to where it is first given, or none if it is worked from something else."""
        figures = []
        for term in evaluation.inputs(role):
            if term.quantity is None or self.is_faulted(term.quantity):
                return []
            figures.append(term)
            derivation = self.sheet.outcomes[term.quantity].derivation
            if derivation is None:
                return figures
            if derivation.method not in (RESTATED, CONVERSION):
                return []
        return figures

    def correct(self, quantity: Quantity, factor: float) -> None:
        """The figure, and so all that is worked from it, should be this many times what it is."""
        self._factors[quantity] = factor
        self._worked.clear()

    def rework(self) -> None:
        """Work each evaluation again from its raw inputs, with the corrections so far."""
        for each in self.evaluations:
            (value, roots), (allowed, more) = self._term(each.result), self._term(each.limit)
            allowed = allowed.times(exact(self._share_allowed(each)))
            each.value, each.allowed, each.roots = value.best, allowed.best, roots | more
            each.is_over = value.exceeds(allowed)
            if each.is_over and not each.roots and each.passes_as_printed and _is_at_safe_distance(each):
                each.is_over = False
            if each.role is Role.EXCLUSION and not each.is_combination:
                self._round_as_kdb(each)
        corrected = [each for each in self.transmitters if each.roots]
        for each in self.evaluations if corrected else ():
            if each.is_combination and each.role is Role.RATIO:
                _take_new_worst_cases(each, corrected)

    def _share_allowed(self, evaluation: Evaluation) -> float:
        """A charger that is held to half the limit, in a table that prints the whole one."""
        if evaluation.role not in (Role.E_FIELD, Role.H_FIELD) or evaluation.regime != "fcc":
            return 1
        is_halved = any(each.method == HALF_LIMIT for each in evaluation.derivations(evaluation.limit))
        return 0.5 if not is_halved and all(map(self.conditions.mentions, ("charger", "half_limit"))) else 1

    def _round_as_kdb(self, evaluation: Evaluation) -> None:
        """Its rounding decides, where that turns the verdict."""
        distance, frequency = evaluation.input(Role.DISTANCE), evaluation.input(Role.FREQUENCY)
        if distance is None or frequency is None or not 0.8 < evaluation.ratio < 1.2:
            return
        millimetres, megahertz = self._term(distance)[0].best, frequency.value.high
        power = evaluation.value / kdb447498.exclusion_value(1, millimetres, megahertz)
        rounded = kdb447498.rounded_exclusion_value(power, millimetres, megahertz)
        if (rounded > evaluation.allowed) != evaluation.is_over:
            evaluation.value, evaluation.is_over = rounded, not evaluation.is_over

    def _term(self, term: Term) -> _Worked:
        roots: set[Quantity] = set()

        def value_of(leaf: Term) -> Interval:
            value, behind = self._figure(leaf)
            roots.update(behind)
            return value

        return term.reworked(value_of), frozenset(roots)

    def _figure(self, leaf: Term) -> _Worked:
        quantity = leaf.quantity
        if quantity is None:
            return leaf.value, frozenset()
        outcome = self.sheet.outcomes[quantity]
        if outcome.derivation is None:
            value, roots = leaf.value, frozenset[Quantity]()
        else:
            if quantity not in self._worked:
                self._worked[quantity] = leaf.value, frozenset()  # Two twins may each give the other.
                self._worked[quantity] = self._term(outcome.derivation.term)
            value, roots = self._worked[quantity]
            if leaf.reading is not None and leaf.reading != outcome.reading:
                value = value.in_unit(outcome.reading.unit).in_base(leaf.reading.unit)
            is_setting = outcome.derivation.method == RESTATED and leaf.role in (
                Role.FREQUENCY,
                Role.DISTANCE,
            )
            if outcome.result is Result.MISMATCH:
                roots |= {quantity}
            elif not roots and (is_setting or (outcome.reading.is_limit and value.high > value.low)):
                value = leaf.value
        if quantity in self._factors:
            return value.times(exact(self._factors[quantity])), roots | {quantity}
        return value, roots


def _take_new_worst_cases(total: Evaluation, corrected: list[Evaluation]) -> None:
    """Once it is put right, another mode of a radio may be worse than the one in the sum."""
    for member in total.members:
        others = [each for each in total.members if each is not member]
        rivals = [
            each
            for each in corrected
            if (each.role, each.regime) == (member.role, member.regime)
            and each.identity.radios
            and each not in total.members
            and _stands_for(each, member, others)
        ]
        worst = max(rivals, key=lambda each: each.ratio, default=member)
        if worst.ratio > member.ratio and member.role in (Role.DENSITY, Role.POWER):
            total.value += (worst.ratio - member.ratio) * total.allowed
            total.roots |= worst.roots
            total.is_over |= total.ratio > 1.005


def _stands_for(rival: Evaluation, member: Evaluation, others: list[Evaluation]) -> bool:
    """Any band of the member's radio, unless the sum has that radio twice."""
    if any(other.identity.radios == member.identity.radios for other in others):
        return rival.is_same_transmitter(member) and not any(map(rival.is_same_transmitter, others))
    return rival.identity.radios == member.identity.radios


def _is_at_safe_distance(evaluation: Evaluation) -> bool:
    """It equals its limit because the distance below it was worked out for that, and then rounded."""
    distance = evaluation.input(Role.DISTANCE)
    if distance is None or distance.quantity is None or evaluation.record.table is not None:
        return False
    is_worked_out = (
        distance.quantity.order > evaluation.anchor.order and round(distance.value.best, 3) % 50 != 0
    )
    return is_worked_out and evaluation.role is Role.DENSITY and evaluation.ratio < 1.02
