"""Whether a result has the inputs to be worked from, or only repeats another."""

from rfaudit._check.routes import stages
from rfaudit._check.scope import Scope
from rfaudit._claims.quantity import Role

NEAR_BODY_MM = 50


def has_own_power(scope: Scope) -> bool:
    roles = (Role.POWER, Role.EMISSION)
    return any(
        other.reading.role in roles and not other.reading.is_limit and other.is_claim
        for other in (*scope.neighbours(earlier_only=not scope.in_table), *scope.record.inherited)
    )


def is_worked_here(scope: Scope) -> bool:
    """A result is due from its inputs where the record has them, or where a table has only one source."""
    if has_own_power(scope):
        return "sum" not in scope.tags or not scope.in_table
    powers = stages.final_powers(scope) if scope.in_table and "sum" not in scope.tags else []
    return bool(powers) and scope.quantity.column is not None and bool(scope.local(Role.DISTANCE))


def has_source(scope: Scope) -> bool:
    """Only a labelled result is worked from a power elsewhere. Conclusions and terms of sums repeat."""
    if has_own_power(scope):
        return True
    quantity = scope.quantity
    repeats = "maximum" in scope.tags or any(
        other.compared is quantity or "sum" in other.tags for other in scope.neighbours()
    )
    return (
        quantity.reading.role is not Role.NUMBER
        and not (repeats and quantity.reading.guessed)
        and "sum" not in scope.tags
    )
