"""Which of a figure's readings are worth trying, given what else its report holds."""

from collections.abc import Iterable

from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role
from rfaudit._recompute.scope import Scope


def is_plausible(scope: Scope, reading: Reading) -> bool:
    """A reading that is only guessed needs a sign in the report, and a limit needs something to limit."""
    quantity, first = scope.quantity, scope.quantity.reading
    if (reading is first and not reading.guessed) or quantity.is_operand:
        return True
    if scope.sheet.measures_sar and (first.guessed or first.role in (Role.SAR, Role.NUMBER)):
        return reading.is_limit == first.is_limit and _suits_sar_report(scope, reading.role)
    if reading.role in (*EXPOSURES, Role.SPLSR, Role.POWER) and (
        reading.guessed or reading.role is not first.role
    ):
        if reading.role is Role.POWER and not reading.is_limit and "result" in quantity.tags:
            return any(
                each.reading and not each.reading.guessed for each in scope.given(Role.POWER, is_limit=True)
            )
        if not _has_sign(scope, reading):
            return False
    return not reading.is_limit or _may_be_limit(scope, reading)


def _suits_sar_report(scope: Scope, role: Role) -> bool:
    if role is Role.SAR or "exclusion" in scope.tags:
        return True
    if role is Role.EXCLUSION and scope.before(Role.DISTANCE):
        return all(each.reading.guessed for each in scope.record.quantities if each.may_be(Role.SAR))
    return role is Role.RATIO and "ratio" in scope.tags


def _has_sign(scope: Scope, reading: Reading) -> bool:
    if reading.role is Role.EXCLUSION:
        return scope.sheet.has_sign_of(reading) or any(
            each.value.best <= 50 for each in scope.own(Role.DISTANCE)
        )
    return scope.sheet.has_sign_of(reading) and ("ratio" not in scope.tags or "sum" in scope.tags)


def _may_be_limit(scope: Scope, reading: Reading) -> bool:
    quantity, first = scope.quantity, scope.quantity.reading
    if not first.is_limit and first.role is Role.POWER and scope.in_table:
        is_second = bool(scope.before(Role.POWER)) or "allowed" in quantity.tags or not first.unit.decibels
        return is_second and "measured" not in quantity.tags
    if reading.role is first.role and not first.guessed:
        return True
    is_bare_limit = first.is_limit and first.guessed
    if is_bare_limit and not scope.in_table and quantity.compared is None:
        return _is_kind_declared(scope, reading.role)
    judged = [quantity.compared] if quantity.compared in scope.sheet.outcomes else scope.earlier[:12]
    if is_bare_limit and quantity.compared is None:
        judged = [*judged, *scope.later[:4]]
    if is_bare_limit and (not judged or scope.record.is_total or "by_mass" in quantity.tags):
        return True
    return any(each is not None and _may_be_limited(scope, each, reading) for each in judged)


def _is_kind_declared(scope: Scope, role: Role) -> bool:
    """A conclusion applies the kind of limit that the tables above it declare."""
    order, is_applied = scope.quantity.order, "applied" in scope.tags and "by_mass" not in scope.tags
    above = scope.sheet.quantities[max(0, order - 60) : order] if is_applied else ()
    declared = {scope.sheet.reading(each).role for each in above if each.column and each.reading.is_limit}
    return not declared or role in {Role.RATIO, *declared}


def _may_be_limited(scope: Scope, result: Quantity, limit: Reading) -> bool:
    outcome = scope.sheet.outcomes.get(result)
    if outcome is not None and (outcome.derivation is not None or not outcome.reading.guessed):
        readings: Iterable[Reading] = [outcome.reading]
        is_share = limit.role is Role.RATIO and "sum" in result.tags and outcome.reading.role is Role.DENSITY
    else:
        readings, is_share = result.readings, False
    return is_share or any(each.role is limit.role and not each.is_limit for each in readings)
