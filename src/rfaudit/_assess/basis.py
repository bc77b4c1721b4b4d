"""The rule behind a printed limit, and the limit that a result has when none is printed."""

from itertools import islice

from rfaudit._assess.evaluation import lineage
from rfaudit._claims.keys import names_only
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Reading, Role
from rfaudit._recompute.derivations.limits import limits
from rfaudit._recompute.outcome import CONVERSION, RESTATED, SUM, Basis, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term
from rfaudit._recompute.worksheet import Worksheet


def derivation_behind(sheet: Worksheet, quantity: Quantity | None) -> Derivation | None:
    """How a figure was first worked out, past each place where it is only repeated."""
    for _ in range(10):
        derivation = sheet.outcomes[quantity].derivation if quantity else None
        if derivation is None or derivation.method not in (RESTATED, CONVERSION):
            return derivation
        quantity = derivation.term.figures()[0]
    return None


def basis_of(sheet: Worksheet, limit: Term, scope: Scope) -> Basis | None:
    """A limit that is worked out in an equation is known by the rule that gives the same."""
    derivation = derivation_behind(sheet, limit.quantity)
    if derivation is None or derivation.basis is not None or limit.reading is None or limit.quantity is None:
        return derivation and derivation.basis
    ruled = islice(limits(Scope(sheet, limit.quantity), limit.reading), 40)
    return next((each.basis for each in ruled if not each.slip and each.term.value.meets(limit.value)), None)


def is_summed(sheet: Worksheet, quantity: Quantity) -> bool:
    derivation = derivation_behind(sheet, quantity)
    if derivation is not None:
        return derivation.method.startswith(SUM) or derivation.rule == "wrong-sum"
    return "sum" in quantity.tags or sheet.record_of(quantity).is_total


def printed_limits(sheet: Worksheet, record: Record, role: Role) -> list[Term]:
    """Those that we could check."""
    return [
        sheet.term(each)
        for each in (*record.quantities, *record.inherited)
        if (outcome := sheet.outcomes[each]).reading.is_limit and outcome.reading.role is role
        if outcome.derivation is not None and not each.is_operand and (not each.quotes_rule or each.compared)
    ]


def limit_by_rule(sheet: Worksheet, result: Term) -> Derivation | None:
    """For a result with no limit beside it: the rule's, or one that is printed elsewhere."""
    assert result.quantity is not None and result.reading is not None
    if _has_no_known_limit(sheet, result):
        return None
    scope = Scope(sheet, result.quantity, looks_ahead=True)
    known = _lawful_limits(scope, result.reading._replace(is_limit=True))
    if (concluded := _concluding_threshold(scope, result)) is not None:
        return concluded
    printed = next(iter(scope.elsewhere(result.reading.role, is_limit=True)), None)
    is_misprinted = printed is not None and bool(printed.mismatches) and printed.reach <= Reach.JOINED
    if known and printed and is_misprinted and printed.corrected.meets(known[0].term.value):
        return known[0]._replace(
            term=printed
        )  # The report is held to its wrong limit, which is then put right.
    if known and (printed is None or result.role not in (Role.SAR, Role.EXCLUSION)):
        return min(known, key=lambda each: each.term.value.best)
    behind = derivation_behind(sheet, printed.quantity) if printed and not printed.cost else None
    if printed is not None and behind is not None:
        is_remote = printed.reach > Reach.JOINED or bool(printed.quantity and printed.quantity.quotes_rule)
        if not (known and is_remote):
            return Derivation(printed, RESTATED, "", basis=behind.basis)
    return next(iter(known), None)


def _concluding_threshold(scope: Scope, result: Term) -> Derivation | None:
    """The criteria give 3.0 and 7.5, and the conclusion says which of them it applies."""
    sheet = scope.sheet
    later = [
        each
        for each in (sheet.with_role(Role.EXCLUSION) if result.role is Role.EXCLUSION else ())
        if each.order > scope.quantity.order and each.column is None and each.is_claim
        if sheet.outcomes[each].holds
        and sheet.reading(each).role is Role.EXCLUSION
        and sheet.reading(each).is_limit
    ]
    behind = derivation_behind(sheet, later[0]) if len({each.value for each in later}) == 1 else None
    if (
        behind is None
        or behind.basis is None
        or not behind.basis.for_limbs
        or names_only(scope.keys, "mass", "body")
    ):
        return None
    return Derivation(sheet.term(later[0]).at_cost(0, Reach.JOINED), RESTATED, "", basis=behind.basis)


def _has_no_known_limit(sheet: Worksheet, result: Term) -> bool:
    if result.role is Role.SAR:
        # It may be over 1 g or over 10 g.
        return sheet.measures_sar and len(result.figures()[0].keys.get("mass", ())) != 1
    # A sum with no unit may be one of powers or exclusion values.
    behind = (each for each in lineage(sheet, result) if each is not result)
    return (
        result.role is Role.RATIO
        and "ratio" not in result.tags
        and not any(
            each.role in (Role.RATIO, Role.DENSITY) or (each.reading and each.reading.is_limit)
            for each in behind
        )
    )


def _lawful_limits(scope: Scope, reading: Reading) -> list[Derivation]:
    """Those that need no guess, or that come to the same however the guess falls."""
    ruled = [each for each in islice(limits(scope, reading), 6) if not each.slip and each.term.cost == 0]
    is_unanimous = len({each.term.value.best for each in ruled}) == 1 and ruled[0].term.reach < Reach.ASSUMED
    return [each for each in ruled if each.term.reach <= Reach.JOINED] or (ruled if is_unanimous else [])
