"""One fault, one finding: decide which figure is at fault when no route gives a printed one."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rfaudit import _patterns as patterns
from rfaudit._check import outcomes
from rfaudit._check.causes import Cause, cause_of
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import chance_of_typo, is_slight_miss, looks_mistyped, printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes.equations import equation_routes, readings_of
from rfaudit._check.routes.restated import operand_sources
from rfaudit._check.scope import Scope
from rfaudit._check.value import RESTATED, Route, Value, same
from rfaudit._claims.quantity import Quantity, Reading, Role, operands_of

_NAMES = {
    Role.DENSITY: "power density",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.EXCLUSION: "exclusion value",
    Role.SAR: "SAR",
    Role.DUTY: "duty factor",
    Role.NUMBER: "figure",
    Role.NEAR_FIELD: "distance λ/2π",
}
_DIFFERS = {Role.GAIN: "gain-differs", Role.DISTANCE: "distance-differs"}
_CONSTANTS = (1.64, 2.15, 3.14, 3.142, 3.1415, 3.1416, 3.14159, 12.56, 12.57, 95.2, 104.7, 104.77, 104.8, 377)
_MOST_SOURCES = 120
_MOST_READINGS = 60
_MOST_LISTED = 8


@dataclass(slots=True)
class Mismatch:
    scope: Scope
    reading: Reading
    route: Route
    slips: list[Route]

    @property
    def quantity(self) -> Quantity:
        return self.scope.quantity


def blame(ledger: Ledger, mismatches: list[Mismatch], rows_that_agree: int) -> None:
    """For the mismatches of one column."""
    own = [each for each in mismatches if not (blame_input(ledger, each) or _blame_twin(ledger, each))]
    _blame_figures(ledger, own, rows_that_agree)


def _blame_figures(ledger: Ledger, mismatches: list[Mismatch], rows_that_agree: int) -> None:
    groups: dict[object, list[tuple[Mismatch, Cause | None]]] = defaultdict(list)
    for mismatch in mismatches:
        if _is_slight(mismatch):
            groups["slight"].append((mismatch, None))
        else:
            cause = cause_of(mismatch.scope, mismatch.reading, mismatch.route, mismatch.slips)
            groups[_shared_by(mismatch, cause, rows_that_agree)].append((mismatch, cause))
    for key, group in groups.items():
        if key == "slight":
            _note_slight(ledger, [mismatch for mismatch, _ in group])
        elif key == "whole column" and len({mismatch.quantity.value for mismatch, _ in group}) > 1:
            _note_unexplained(ledger, [mismatch for mismatch, _ in group])
        else:
            _convict(ledger, group)


def _is_slight(mismatch: Mismatch) -> bool:
    value, numeral, unit = mismatch.route.value, mismatch.quantity.numeral, mismatch.reading.unit
    if mismatch.reading.is_limit and (mismatch.reading.role in outcomes.FIXED_LIMITS or numeral.digits < 2):
        return False
    return is_slight_miss(numeral, unit, value.mended) or is_slight_miss(numeral, unit, value.printed)


def _shared_by(mismatch: Mismatch, cause: Cause | None, rows_that_agree: int) -> object:
    """Mismatches with the same key are one fault."""
    if mismatch.route.method == RESTATED or (mismatch.reading.is_limit and cause is not None):
        return mismatch.quantity.value, cause and cause.rule
    if mismatch.reading.is_limit and rows_that_agree and mismatch.route.method != "conversion":
        return "limit", _expected(mismatch)
    if cause is not None and (cause.culprit is None or rows_that_agree == 0):
        return cause.text if rows_that_agree == 0 else mismatch.quantity
    is_mistyped = looks_mistyped(
        mismatch.quantity.numeral, mismatch.reading.unit, mismatch.route.value.mended
    )
    return "whole column" if rows_that_agree == 0 and not is_mistyped else mismatch.quantity


def blame_operand(scope: Scope, reading: Reading) -> bool:
    """In an equation that does not hold, look for the operand whose source would make it hold."""
    printed = outcomes.claimed(scope.quantity, reading)
    for equation in scope.quantity.equations:
        if not any(_is_unverified(scope.ledger, operand) for operand in operands_of(equation.expression)):
            continue
        routes = []
        for route in readings_of(scope, equation, reading):
            if outcomes.status_by(route, printed):
                break
            routes.append(route)
        else:
            mismatches = (Mismatch(scope, reading, route, []) for route in routes[:_MOST_READINGS])
            if any(blame_input(scope.ledger, mismatch) for mismatch in mismatches):
                return True
    return False


def blame_other_side(ledger: Ledger, mismatch: Mismatch) -> None:
    """The figure is confirmed by something else, so the fault is in what it is printed as equal to."""
    twin = next(mismatch.route.value.leaves())
    if twin.quantity is not None and twin.reading is not None and _is_unverified(ledger, twin.quantity):
        route = Route(same(ledger.outcomes[mismatch.quantity].value), "wrong-conversion", "conversion")
        reversed_mismatch = Mismatch(Scope(ledger, twin.quantity), twin.reading, route, [])
        _blame_figures(ledger, [reversed_mismatch], rows_that_agree=1)


def _blame_twin(ledger: Ledger, mismatch: Mismatch) -> bool:
    """Of two figures that should be equal, the first is blamed if it alone is one keystroke from the other."""
    twin, quantity = next(mismatch.route.value.leaves()), mismatch.quantity
    if (
        mismatch.route.method != "conversion"
        or twin.quantity is None
        or twin.reading is None
        or twin.quantity.tolerance
    ):
        return False
    if (
        twin.reading.unit.decibels
        or not _is_unverified(ledger, twin.quantity)
        or twin.quantity.numeral.digits < 3
    ):
        return False
    given = outcomes.unexplained(quantity)
    backwards = chance_of_typo(twin.quantity.numeral, twin.reading.unit, given.value.mended)
    forwards = chance_of_typo(quantity.numeral, mismatch.reading.unit, twin.mended)
    if backwards is None or (forwards is not None and forwards < backwards):
        return False
    if forwards == backwards and not mismatch.reading.unit.decibels:
        return False
    ledger.outcomes[quantity] = given
    blame_other_side(ledger, mismatch)
    return True


def blame_input(ledger: Ledger, mismatch: Mismatch) -> bool:
    """When a figure agrees with the source of one of its inputs, that input is the misprint."""
    quantity, worked = mismatch.quantity, mismatch.route.value
    printed = outcomes.claimed(quantity, mismatch.reading)
    if mismatch.reading.is_limit or mismatch.route.method == RESTATED:
        return False
    for leaf in list(worked.leaves())[:24]:
        if leaf.quantity is None or leaf.reading is None or not _is_unverified(ledger, leaf.quantity):
            continue
        if (
            leaf.quantity.is_operand != bool(quantity.equations)
            and leaf.quantity not in mismatch.scope.record.quantities
        ):
            continue
        if leaf.quantity.is_operand and leaf.quantity.value in _CONSTANTS:
            continue
        for source in _sources_for(Scope(ledger, leaf.quantity), leaf):
            if not _resembles(leaf, source, quantity) or not worked.with_replaced(leaf, source.printed).meets(
                printed
            ):
                continue
            rule = (
                "misquoted-figure"
                if leaf.quantity.is_operand
                else _DIFFERS.get(leaf.reading.role, "misquoted-figure")
            )
            route = Route(same(source), rule, RESTATED)
            cause = Cause(
                f"The result {quantity.stated} was worked from the right figure, so this one is misprinted"
            )
            _convict(ledger, [(Mismatch(Scope(ledger, leaf.quantity), leaf.reading, route, []), cause)])
            mended = worked.with_replaced(leaf, source.printed)
            result = replace(mismatch.route, value=replace(worked, printed=mended, mended=mended))
            outcome = outcomes.reproduced(quantity, mismatch.reading, result, "consistent")
            ledger.outcomes.setdefault(quantity, outcome)
            return True
    return False


def _is_unverified(ledger: Ledger, quantity: Quantity) -> bool:
    outcome = ledger.outcomes.get(quantity)
    return outcome is not None and outcome.status in ("input", "unchecked")


def _sources_for(scope: Scope, leaf: Value) -> Iterator[Value]:
    assert leaf.reading is not None
    if scope.quantity.equations:
        yield from (route.value for route in list(equation_routes(scope, leaf.reading))[:1])
    if (
        scope.quantity.is_operand
        or scope.quantity.reading.role is Role.NUMBER
        or scope.quantity.reading.guessed
    ):
        reading = leaf.reading if scope.quantity.is_operand else leaf.reading._replace(role=Role.NUMBER)
        for index, source in enumerate(operand_sources(scope, reading)):
            if index < _MOST_SOURCES:
                yield source
    elif leaf.reading.role is not Role.DISTANCE or not scope.quantity.quotes_rule:
        for _, other in scope.joined(leaf.reading.role, earlier_only=leaf.role is not Role.GAIN)[
            :_MOST_SOURCES
        ]:
            yield from scope.values_of([] if other.quotes_rule else [other], leaf.reading.role)


def _resembles(leaf: Value, source: Value, result: Quantity) -> bool:
    """A coarse result is met by chance, so the misprint must then look like its source."""
    assert leaf.quantity is not None and leaf.reading is not None
    right = printed_like(leaf.reading.unit.from_base(source.printed.best), leaf.quantity.numeral)
    stated = leaf.quantity.stated.replace(",", ".")
    differing = sum(one != other for one, other in zip(right, stated, strict=False))
    if is_slight_miss(leaf.quantity.numeral, leaf.reading.unit, source.printed):
        return False
    is_fine = result.numeral.digits >= 3 and leaf.quantity.numeral.step < 1
    if leaf.role is Role.NUMBER:
        is_fine &= result.numeral.digits >= 4  # Any earlier number may be its source.
    is_listed = leaf.quantity.is_operand or leaf.quantity.column is not None or "given" in leaf.tags
    return (differing <= 1 and len(stated) > 2) or (is_fine and is_listed)


def _expected(mismatch: Mismatch) -> str:
    value, reading = mismatch.route.value, mismatch.reading
    source = next(value.leaves())
    is_quoted = mismatch.route.method == RESTATED and source.quantity is not None and not source.faults
    if is_quoted and source.quantity and source.working() == value.working() and _has_unit(source, reading):
        return source.quantity.stated
    return printed_like(reading.unit.from_base(value.as_shown()), mismatch.quantity.numeral)


def _has_unit(source: Value, reading: Reading) -> bool:
    return source.reading is not None and source.reading.unit == reading.unit


def _working(mismatch: Mismatch) -> str | None:
    """None where it would only say that a figure equals itself."""
    value, unit = mismatch.route.value, mismatch.reading.unit
    working, leaves = value.working(), list(value.leaves())
    is_lone = len(leaves) == 1 and leaves[0].working() == working
    if is_lone and (
        _has_unit(leaves[0], mismatch.reading)
        or (patterns.fullmatch(r"[\d.]+ ?\S*", working) and leaves[0].quantity is None)
    ):
        return None
    return f"{working} = {_expected(mismatch)} {unit.name}".strip()


def _convict(ledger: Ledger, group: list[tuple[Mismatch, Cause | None]]) -> None:
    for each, _ in group:
        outcome = ledger.outcomes[each.quantity] = outcomes.wrong(each.quantity, each.reading, each.route)
        value = outcome.value
        if (
            each.route.rule == "gain-differs"
            and not each.route.is_certain
            and value.printed.exceeds(value.mended)
        ):
            # Either gain may be the true one, so the verdict is worked from the higher.
            value.mended, value.faults = value.printed.hull(value.mended), frozenset()
    is_limit = group[0][0].reading.is_limit
    mismatch, cause = (
        group[0]
        if is_limit or group[0][0].route.method == RESTATED
        else max(group, key=lambda pair: pair[0].route.value.mended.best)
    )
    quantity, route = mismatch.quantity, mismatch.route
    others = [each.quantity for each, _ in group if each is not mismatch]
    doubts = [leaf.doubt for leaf in route.value.leaves() if leaf.doubt]
    message = _message(mismatch, cause) + _repeats(quantity, others)
    expected = _expected(mismatch)
    ledger.faults.append(
        Fault(
            (cause and cause.rule) or route.rule,
            quantity.numeral.text,
            message,
            "error" if route.is_certain and not doubts else "warning",
            texts(*dict.fromkeys([*route.value.figures(), cause and cause.culprit, *others])),
            expected,
            _working(mismatch),
            cause and f"{cause.text}.",
            route.citation,
            quantities=[quantity, *others],
        )
    )


def name_of(quantity: Quantity, reading: Reading) -> str:
    if reading.is_limit:
        return "threshold" if reading.role in (Role.EXCLUSION, Role.POWER) else "limit"
    if "sum" in quantity.tags and reading.role is not Role.POWER:
        return "sum"
    if reading.role is Role.POWER:
        names = (("eirp", "EIRP"), ("erp", "ERP"), ("tune_up", "tune-up power"), ("sum", "total power"))
        return next((name for tag, name in names if tag in quantity.tags), "power")
    if reading.role is Role.GAIN and not reading.unit.decibels:
        return "numeric gain"
    return _NAMES.get(reading.role, str(reading.role).replace("-", " "))


def _repeats(quantity: Quantity, others: list[Quantity]) -> str:
    if not others:
        return ""
    figures = list(dict.fromkeys(other.stated for other in others))
    listed = "" if figures == [quantity.stated] else f" ({'; '.join(figures[:_MOST_LISTED])})"
    return f" The same fault is in {len(others)} more {'row' if len(others) == 1 else 'rows'}{listed}."


def _message(mismatch: Mismatch, cause: Cause | None = None) -> str:
    quantity, reading, route = mismatch.quantity, mismatch.reading, mismatch.route
    unit = "" if reading.guessed else reading.unit.name
    stated, expected = f"{quantity.stated} {unit}".strip(), f"{_expected(mismatch)} {unit}".strip()
    name = name_of(quantity, reading)
    if route.rule == "threshold-not-declared":
        return f"The result is compared with {stated}, but the limit declared for it is {expected}."
    if reading.is_limit and reading.role is Role.RATIO:
        return f"A ratio or a sum of ratios is compared with {stated}, but its limit is 1."
    if cause is not None and cause.rule == "term-missing":
        return f"The sum is given as {stated}, but with all its terms it is {expected}."
    if route.method == RESTATED:
        source = next(route.value.leaves()).origin().route
        name = "sum" if source and source.rule == "wrong-sum" and reading.role is Role.RATIO else name
        return f"The {name} is given here as {stated}, but elsewhere in the report as {expected}."
    if route.method == "conversion":
        return f"The {name} is given as {stated}, but {route.value.working()} is {expected}."
    if route.method == "equation":
        return f"The {name} is given as {stated}, but the printed equation gives {expected}."
    return f"The {name} is given as {stated}, but {'the rule gives' if reading.is_limit else 'its inputs give'} {expected}."


def _note_slight(ledger: Ledger, mismatches: list[Mismatch]) -> None:
    """Later figures are held to the printed one or the right one alike, and none is marked as carrying it."""
    for each in mismatches:
        outcome = outcomes.wrong(each.quantity, each.reading, each.route)
        value = outcome.value
        value.faults = each.route.value.faults
        value.printed = value.printed.hull(each.route.value.printed)
        value.mended = value.mended if value.faults else value.mended.hull(value.printed)
        ledger.outcomes[each.quantity] = outcome
    first = mismatches[0]
    message = f"{_message(first)} The difference is slight."
    related = texts(*first.route.value.figures(), *(each.quantity for each in mismatches[1:]))
    working = _working(first)
    ledger.faults.append(
        Fault("last-digit", first.quantity.numeral.text, message, "note", related, _expected(first), working)
    )


def _note_unexplained(ledger: Ledger, mismatches: list[Mismatch]) -> None:
    """A whole column that is off is likelier misread by us than miscalculated by the lab."""
    first = mismatches[0]
    message = f"No row of this column could be reproduced, so it is not checked. {_message(first)}"
    working = _working(first)
    related = texts(*first.route.value.figures())
    ledger.faults.append(
        Fault("column-not-reproduced", first.quantity.numeral.text, message, "note", related, working=working)
    )
    for each in mismatches:
        ledger.outcomes[each.quantity] = outcomes.unchecked(each.quantity)
