"""Settle the figures a column at a time, with one reading for the whole column."""

from collections import Counter, deque
from collections.abc import Hashable, Sequence

from rfaudit._claims.quantity import RESULTS, Quantity, Role
from rfaudit._evidence import Witness
from rfaudit._recompute.candidates import Candidate, Search, gives
from rfaudit._recompute.mismatch import mismatch_of
from rfaudit._recompute.mismatch.expected import is_worked_out
from rfaudit._recompute.mismatch.misprints import misprinted_input, misprinted_twin
from rfaudit._recompute.outcome import CONVERSION, RESTATED, Derivation, Outcome, Result
from rfaudit._recompute.replay import Pattern, is_repeatable
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.search import search
from rfaudit._recompute.siblings import (
    fitting_as_usual,
    is_innocent,
    may_be_held_to,
    way_of_working,
    worked_as_usual,
)
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import Worksheet, claimed

_TRIAL_ROWS = 8
_TRIAL_ROWS_OF_UNKNOWN = 3
_MOST_PATTERNS = 4
_NEVER_WORKED = (Role.TOLERANCE, Role.LOSS, Role.DRIFT, Role.TIME, Role.SIZE, Role.MEASURING_DISTANCE)


def columns_of(sheet: Worksheet) -> list[list[Quantity]]:
    """In the order of their first figures, but for the terms of an equation, which precede its result."""
    columns: dict[Hashable, list[Quantity]] = {}
    for quantity in sheet.quantities:
        record = sheet.record_of(quantity)
        key: Hashable = quantity
        if quantity.column is not None and not quantity.equations and not quantity.is_operand:
            key = quantity.column, record.is_total and record.table
        elif (
            "given" in quantity.tags
            and len(quantity.label) > 3
            and not quantity.equations
            and not quantity.twin
        ):
            key = quantity.label, quantity.readings  # The same line in each of several worksheets.
        columns.setdefault(key, []).append(quantity)
    starts = {each: column[0].order for column in columns.values() for each in column}
    return sorted(columns.values(), key=lambda column: _turn(sheet, starts, column[0]))


def _turn(sheet: Worksheet, starts: dict[Quantity, int], first: Quantity) -> tuple[int, bool]:
    """A column that is empty in the first rows still comes before the ratio that is worked from it."""
    row = sheet.record_of(first).quantities if first.column is not None else []
    ratios = (each for each in row if each.order > first.order and each.reading.role is Role.RATIO)
    turn = min((starts[each] for each in ratios), default=first.order)
    return (turn, False) if turn < first.order else (first.order, True)


class Binder:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._searches: dict[Quantity, Search] = {}
        self._settled: dict[Quantity, Candidate] = {}

    def settle(self, column: Sequence[Quantity], looks_ahead: bool) -> None:
        """The second time round, only what is still open is tried, against later figures too."""
        pending = [each for each in column if not looks_ahead or self._is_open(each)]
        searches = self._search(pending, looks_ahead)
        matched = {
            each: self._settled[each] for each in column if each in self._settled and each not in pending
        }
        matched |= {found.quantity: found.match for found in searches if found.match}
        loose = {found.quantity: found.loose for found in searches if found.loose and not found.match}
        votes = Counter(
            way_of_working(self.sheet, each, candidate) for each, candidate in (matched | loose).items()
        )
        usual, agreeing = votes.most_common(1)[0] if votes else (None, 0)
        is_bound = agreeing >= 2 and agreeing * 2 >= len(column)
        from_afar = {
            each.value: candidate
            for each, candidate in matched.items()
            if all(leaf.reach > Reach.OWN for leaf in candidate.term.leaves())
            and candidate.derivation.method == CONVERSION
        }
        for found in searches:
            if found.match is None and found.quantity.reading.role is Role.GAIN:
                found.match = from_afar.get(found.quantity.value)  # One antenna serves several rows.
            self._settle_cell(
                found, usual if is_bound or (agreeing and len(column) == 2) else None, is_bound, len(matched)
            )
        for quantity in pending[len(searches) :]:
            is_unknown = quantity.reading.role is Role.NUMBER and quantity.numeral.step < 1
            result = Result.UNEXPLAINED if is_unknown or _is_result(quantity) else Result.GIVEN
            self.sheet.outcomes.setdefault(quantity, Outcome(quantity, quantity.reading, result))

    def _is_open(self, quantity: Quantity) -> bool:
        outcome = self.sheet.outcomes[quantity]
        if outcome.result is Result.MISMATCH:
            return (
                not outcome.witnesses - {Witness.CLOSED_RECORD}
                and "unreadable" not in quantity.tags
                and not quantity.reading.is_limit
                and (self.sheet.record_of(quantity).table is None or not outcome.witnesses)
            )
        is_quotable = quantity.reading.role in (Role.POWER, Role.GAIN, Role.NUMBER) and (
            quantity.column is None or not quantity.reading.unit.decibels
        )
        return outcome.result is Result.UNEXPLAINED or (
            outcome.result is Result.GIVEN
            and (is_quotable or quantity.may_be(Role.SAFE_DISTANCE))
            and quantity.numeral.step < 1
        )

    def _search(self, column: Sequence[Quantity], looks_ahead: bool) -> list[Search]:
        searches: list[Search] = []
        patterns: deque[Pattern] = deque(maxlen=_MOST_PATTERNS)
        for quantity in column:
            if _is_of_inputs(searches, len(column)):
                break
            found = Search(Scope(self.sheet, quantity, looks_ahead))
            found.match = next(filter(None, (each.replayed(quantity) for each in patterns)), None)
            if found.match is None and not _is_plain_input(self.sheet, quantity):
                found = search(found.scope)
                if found.match and len(column) > _TRIAL_ROWS and is_repeatable(found.match):
                    patterns.appendleft(Pattern(self.sheet, quantity, found.match))
            searches.append(found)
            self._searches[quantity] = found
        return searches

    def _settle_cell(self, found: Search, usual: Hashable, is_bound: bool, agreeing: int) -> None:
        quantity, match = found.quantity, found.match
        if "unreadable" in quantity.tags:
            self._work_unreadable(found)
            return
        if match is not None and (not is_bound or is_innocent(found, match, usual)):
            self._accept(found, match)
            return
        alike = worked_as_usual(found, usual)
        fitting = fitting_as_usual(found, alike)
        if fitting is not None and is_bound:
            self._accept(found, fitting)  # Too coarse to tell by itself, but it agrees with its column.
            return
        expected = next((each for each in alike if may_be_held_to(found, each, is_bound)), None)
        if match is not None and expected is None:
            self._accept(found, match)
            return
        found.match = None
        outcome = mismatch_of(found, expected)
        if outcome is not None and outcome.derivation is not None:
            outcome.rows_that_agree = agreeing
            if outcome.result is Result.MISMATCH and self._blames_input(
                found, Candidate(outcome.reading, outcome.derivation)
            ):
                return
        if (
            outcome is None
            and found.loose
            and found.loose.derivation.is_required
            and found.loose.term.cost == 0
        ):
            self._accept(found, found.loose)  # Coarse, but worked as its labels say.
            return
        is_result = _is_result(quantity) or (is_worked_out(found) and quantity.reading.role is not Role.POWER)
        result = Result.UNEXPLAINED if is_result else Result.GIVEN
        self.sheet.outcomes[quantity] = outcome or Outcome(quantity, quantity.reading, result)

    def _accept(self, found: Search, match: Candidate) -> None:
        quantity, outcomes = found.quantity, self.sheet.outcomes
        outcome = outcomes[quantity] = Outcome(quantity, match.reading, Result.HOLDS, match.derivation)
        self._settled[quantity], printed = match, claimed(quantity, match.reading)
        if match.term.mismatches and match.term.corrected.meets(printed):
            outcome.follows_correction = True
            for root in match.term.mismatches if not match.term.value.meets(printed) else ():
                if not self._is_printed_rightly_too(outcomes[root]):
                    outcomes[root].witnesses.add(Witness.DOWNSTREAM)
        if match.derivation.method != RESTATED and quantity.numeral.digits > 1 and match.term.cost == 0:
            for source in match.term.figures():
                self._searches.pop(source, None)  # A figure that has given one result rightly is no misprint.
        if found.broken is not None and match.derivation.method != found.broken.derivation.method:
            self._blames_input(found, found.broken)
        elif any(map(_is_fetched_power, match.term.leaves())) and (own := _failed_in_own_row(found, match)):
            self._blames_input(found, own)
        elif match.derivation.method == CONVERSION:
            self._confirm_twin(quantity, match)

    def _is_printed_rightly_too(self, wrong: Outcome) -> bool:
        """Later figures then follow that one, and say nothing of this."""
        right = self.sheet.term(wrong.quantity).corrected
        return any(
            each is not wrong.quantity
            and each.is_claim
            and self.sheet.reading(each) == wrong.reading
            and claimed(each, wrong.reading).meets(right)
            for each in self.sheet.record_of(wrong.quantity).quantities
        )

    def _blames_input(self, found: Search, expected: Candidate) -> bool:
        quantity, outcomes = found.quantity, self.sheet.outcomes
        if (blamed := misprinted_input(found, expected, self._searches)) is not None:
            misprint, worked = blamed
            assert misprint.derivation is not None
            right = {
                leaf: misprint.derivation.term.value
                for leaf in worked.term.leaves()
                if leaf.quantity is misprint.quantity
            }
            term = worked.term.at_cost(1)
            term.corrected, term.mismatches = term.replacing(right), term.mismatches | {misprint.quantity}
            outcomes[misprint.quantity] = misprint
            if found.match is None:
                outcomes[quantity] = Outcome(
                    quantity,
                    worked.reading,
                    Result.HOLDS,
                    worked.derivation._replace(term=term),
                    follows_correction=True,
                )
            return True
        if (twin := misprinted_twin(found, self._searches)) is not None:
            outcomes[twin.quantity] = twin
            if found.match is None:
                outcomes[quantity] = Outcome(quantity, expected.reading, Result.GIVEN)
            return True
        return False

    def _confirm_twin(self, quantity: Quantity, match: Candidate) -> None:
        """In "406.4 mW (26.09 dBm)" the milliwatts were worked from the decibels, which give them back."""
        first = next(match.term.leaves())
        outcome = self.sheet.outcomes.get(first.quantity) if first.quantity else None
        if (
            outcome is None
            or outcome.derivation is not None
            or first.reading is None
            or first.reading.unit.decibels
        ):
            return
        if (
            match.reading.unit.decibels
            and outcome.quantity.numeral.digits >= 3
            and match.term.reach is Reach.OWN
        ):
            given = Outcome(quantity, match.reading, Result.GIVEN)
            self.sheet.outcomes[quantity] = given
            back = Derivation(self.sheet.term(quantity), CONVERSION, "wrong-conversion", is_required=True)
            self.sheet.outcomes[quantity] = Outcome(quantity, match.reading, Result.HOLDS, match.derivation)
            if back.term.value.meets(claimed(outcome.quantity, first.reading)):
                self.sheet.outcomes[outcome.quantity] = Outcome(
                    outcome.quantity, first.reading, Result.HOLDS, back
                )

    def _work_unreadable(self, found: Search) -> None:
        """Its row is worked from its inputs all the same."""
        quantity, labelled = found.quantity, found.as_labelled()
        if labelled:
            outcome = Outcome(quantity, labelled[0].reading, Result.MISMATCH, labelled[0].derivation)
        else:
            outcome = Outcome(quantity, quantity.reading, Result.UNEXPLAINED)
        self.sheet.outcomes[quantity] = outcome


def _is_of_inputs(searches: list[Search], rows: int) -> bool:
    """Its first rows follow from nothing, and should not. An unknown column is the dearest to search."""
    if len(searches) == _TRIAL_ROWS_OF_UNKNOWN and searches[0].quantity.reading.role is Role.NUMBER:
        return not any(each.match or each.loose for each in searches)
    return len(searches) == _TRIAL_ROWS < rows / 3 and sum(map(_is_worked, searches)) * 3 < _TRIAL_ROWS


def _is_worked(found: Search) -> bool:
    """A channel or a setting that other tables repeat is no sign of working."""
    if found.match is None:
        return bool(found.as_labelled())
    reading, derivation = found.match
    is_repeat = reading.role in (Role.FREQUENCY, Role.DISTANCE) or found.scope.sheet.measures_sar
    return derivation.method != RESTATED or not is_repeat


def _is_plain_input(sheet: Worksheet, quantity: Quantity) -> bool:
    role = quantity.reading.role
    if quantity.equations or quantity.twin or quantity.is_operand:
        return False
    if role is Role.NUMBER:
        return quantity.numeral.step >= 1 and quantity.value not in (1, 3)
    if sheet.measures_sar and role is not Role.SAR:
        return role in (*_NEVER_WORKED, Role.FREQUENCY, Role.DISTANCE, Role.DUTY)
    return role in _NEVER_WORKED or (
        role is Role.SAR and "measured" in quantity.tags and not Scope(sheet, quantity).before(role)
    )


def _is_result(quantity: Quantity) -> bool:
    reading = quantity.reading
    is_equated = bool(quantity.equations) and not quantity.is_operand
    return is_equated or reading.is_limit or (reading.role in RESULTS and "measured" not in quantity.tags)


def _failed_in_own_row(found: Search, match: Candidate) -> Candidate | None:
    """The working that should give it from its own row, and does not."""
    if not found.scope.in_table or found.quantity.numeral.digits < 3:
        return None
    methods = (match.derivation.method, *[CONVERSION] * found.quantity.is_read_as(Role.POWER))
    own = (
        each
        for each in found.as_labelled()[:1]
        if each.derivation.method in methods
        and not any(_is_fetched_power(leaf) for leaf in each.term.leaves())
    )
    return next((each for each in own if not gives(each.term, claimed(found.quantity, each.reading))), None)


def _is_fetched_power(leaf: Term) -> bool:
    return leaf.role is Role.POWER and leaf.reach > Reach.OWN
