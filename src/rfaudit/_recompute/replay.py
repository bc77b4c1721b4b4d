"""Work a cell as another of its column was worked, which is what makes a long table fast."""

from rfaudit._claims.quantity import RESULTS, Quantity, Role
from rfaudit._recompute.candidates import Candidate, gives
from rfaudit._recompute.outcome import RESTATED
from rfaudit._recompute.term import Reach, Term, derive
from rfaudit._recompute.worksheet import Worksheet, claimed

_OF_ITS_OWN_ROW = (*RESULTS, Role.POWER, Role.FREQUENCY, Role.NUMBER)


def is_repeatable(match: Candidate) -> bool:
    """Which of two figures is the greater, and which figure is quoted, differ from row to row."""
    method, term = match.derivation.method, match.term
    is_quoted = method == RESTATED and term.reach > Reach.OWN and term.role is not Role.DISTANCE
    return term.cost == 0 and not is_quoted and not method.startswith(("great", "least", "time slots"))


class Pattern:
    """The derivation of one cell, with each figure of its row standing for that figure's column."""

    def __init__(self, sheet: Worksheet, example: Quantity, match: Candidate) -> None:
        self._sheet, self._example, self._match = sheet, example, match
        self._row = set(sheet.record_of(example).quantities)

    def replayed(self, quantity: Quantity) -> Candidate | None:
        """None unless it gives the figure."""
        reading, derivation = self._match
        example = self._example
        if reading not in quantity.readings or quantity.keys != example.keys:
            return None
        if derivation.basis is not None and quantity.value != example.value:
            return None  # The working of a limit is that of one frequency.
        row = {each.column: each for each in self._sheet.record_of(quantity).quantities}
        term = self._moved(derivation.term, row)
        if term is None or not gives(term, claimed(quantity, reading)):
            return None
        return Candidate(reading, derivation._replace(term=term))

    def _moved(self, term: Term, row: dict[object, Quantity]) -> Term | None:
        if term.function is None:
            return self._leaf(term, row)
        inputs = [moved for each in term.inputs if (moved := self._moved(each, row)) is not None]
        if len(inputs) < len(term.inputs):
            return None
        moved = derive(term.template, term.function, *inputs, steps=term.steps)
        moved.cost, moved.reach = term.cost, term.reach
        return moved

    def _leaf(self, leaf: Term, row: dict[object, Quantity]) -> Term | None:
        if leaf.quantity not in self._row or leaf.quantity.column is None:
            return None if leaf.role in _OF_ITS_OWN_ROW else leaf
        figure = row.get(leaf.quantity.column)
        if figure is None or self._sheet.reading(figure) != leaf.reading:
            return None
        return self._sheet.term(figure).at_cost(leaf.cost, leaf.reach)
