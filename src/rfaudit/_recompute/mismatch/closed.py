"""The witness of a closed record: every number has a role, and the labels leave one relation."""

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import RESULTS, Quantity, Role
from rfaudit._recompute.candidates import Candidate, Search
from rfaudit._recompute.outcome import CONVERSION, EQUATION
from rfaudit._recompute.term import Reach

_UNPLACED = (Role.NUMBER, Role.FACTOR)


def is_closed(found: Search, expected: Candidate) -> bool:
    quantity, scope, derivation = found.quantity, found.scope, expected.derivation
    if (
        derivation.method == EQUATION
        or not derivation.is_required
        or (expected not in found.as_labelled() and expected.term.cost)
    ):
        return False
    sources = expected.term.figures()
    if any("loose" in each.tags for each in (quantity, *sources)) or expected.term.reach > Reach.JOINED:
        return False
    if scope.in_table and patterns.search(r"\b0[.,]\d+$", scope.record.subject.name):
        return False  # A figure of the row was read as part of its name.
    if expected.reading.is_limit:
        return quantity.bound != ">"
    first = min((each.order for each in sources), default=quantity.order)
    passed_over = [
        each for each in scope.earlier if each.is_claim and each not in sources and each.order > first
    ]
    if derivation.method != CONVERSION and any(_is_unplaced(found, each) for each in passed_over):
        return False
    if scope.in_table:
        return (
            expected.term.reach is Reach.OWN
            or bool(scope.before(Role.POWER) or scope.before(Role.EMISSION))
            or expected.reading.role is Role.GAIN
            or (
                expected.reading.role is Role.POWER
                and bool(scope.before(Role.GAIN) or scope.before(Role.DUTY))
            )
        )
    is_own = all(
        each in scope.record.quantities for each in sources if each.reading.role in (Role.POWER, *RESULTS)
    )
    is_value = "given" in quantity.tags or quantity.printed_unit is not None
    return is_own and is_value and not scope.sheet.claims.loose_rows and not _has_rivals(found, sources)


def _is_unplaced(found: Search, quantity: Quantity) -> bool:
    outcome = found.scope.sheet.outcomes.get(quantity)
    return quantity.reading.role in _UNPLACED and (outcome is None or outcome.derivation is None)


def _has_rivals(found: Search, sources: list[Quantity]) -> bool:
    """Prose that gives several transmitters' powers may mean another of them."""
    sheet = found.scope.sheet
    given = {
        f"{term.value.best:.2g}"
        for term in found.scope.before(Role.POWER)
        if term.quantity and (outcome := sheet.outcomes.get(term.quantity)) and outcome.derivation is None
        if not term.tags & {"measured", "target"} and not term.quantity.tolerance
    }
    return len(given) > 1 and any(each.reading.role is Role.POWER for each in sources) and len(sources) > 1
