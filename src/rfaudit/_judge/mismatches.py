"""Put the mismatches of the recompute stage into words, as one concern for each slip."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Quantity, Reading, Role, operands_of
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import printed_like
from rfaudit._recompute.outcome import CONVERSION, EQUATION, RESTATED, Derivation, Outcome, Result
from rfaudit._recompute.term import Reach
from rfaudit._recompute.worksheet import Worksheet, claimed

_NAMES = {
    Role.DENSITY: "power density",
    Role.E_FIELD: "electric field",
    Role.H_FIELD: "magnetic field",
    Role.EXCLUSION: "exclusion value",
    Role.SAR: "SAR",
    Role.SPLSR: "SPLSR",
    Role.DUTY: "duty factor",
    Role.NUMBER: "figure",
    Role.NEAR_FIELD: "distance λ/2π",
}
_MOST_LISTED = 8


def mismatch_concerns(sheet: Worksheet) -> Iterator[Concern]:
    groups: dict[Hashable, list[Outcome]] = defaultdict(list)
    for quantity in sheet.quantities:
        outcome = sheet.outcomes[quantity]
        if outcome.result in (Result.MISMATCH, Result.SLIGHTLY_OFF) and "unreadable" not in quantity.tags:
            groups[_slip_of(outcome)].append(outcome)
    by_row: dict[object, Concern] = {}
    for group in groups.values():
        concern, record = _concern(sheet, group), sheet.record_of(group[0].quantity)
        is_rest_of_row = (
            record.table is not None
            and len(group) == 1
            and not concern.is_harmless
            and not group[0].reading.is_limit
            and not _working_of(group[0]).term.mismatches
        )
        first = by_row.get(record) if is_rest_of_row else None
        if (
            first is not None
            and Witness.DOWNSTREAM not in first.witnesses
            and Witness.ONE_SLIP not in group[0].witnesses
        ):
            first.related.append(concern.at)  # One stale input spoils the rest of its row.
            first.figures += concern.figures
            continue
        if is_rest_of_row:
            by_row.setdefault(record, concern)
        yield concern


def _working_of(outcome: Outcome) -> Derivation:
    assert outcome.derivation is not None
    return outcome.derivation


def _slip_of(outcome: Outcome) -> Hashable:
    """Mismatches with the same key are one slip."""
    quantity, cause, derivation = outcome.quantity, outcome.cause, _working_of(outcome)
    column = quantity.column or quantity.label or quantity
    if outcome.result is Result.SLIGHTLY_OFF:
        return "slight", column
    if derivation.method == RESTATED or outcome.reading.is_limit:
        is_alike = outcome.rows_that_agree or cause is not None or derivation.method == RESTATED
        return (quantity.value, outcome.reading.role, cause and cause.rule) if is_alike else column
    if cause is not None and not cause.is_misprint:
        return column, cause.text if cause.source is None else cause.source.reading.role
    return (
        column
        if outcome.rows_that_agree == 0 and Witness.ONE_SLIP not in outcome.witnesses and quantity.column
        else quantity
    )


def _concern(sheet: Worksheet, group: list[Outcome]) -> Concern:
    is_in_order = group[0].reading.is_limit or _working_of(group[0]).method == RESTATED
    first = group[0] if is_in_order else max(group, key=lambda each: _working_of(each).term.corrected.best)
    quantity, derivation, cause = first.quantity, _working_of(first), first.cause
    others = [each.quantity for each in group if each is not first]
    witnesses = set(first.witnesses).union(*(each.witnesses & {Witness.DOWNSTREAM} for each in group))
    if first.rows_that_agree == 0 and len({each.quantity.value for each in group}) > 1 and cause is None:
        witnesses -= {
            Witness.CLOSED_RECORD
        }  # A whole column that is off is likelier misread than miscalculated.
    is_slight, is_stricter = first.result is Result.SLIGHTLY_OFF, _is_stricter_by_choice(sheet, first, group)
    rule = "last-digit" if is_slight else "stricter-than-needed" if is_stricter else _rule_of(sheet, first)
    inputs = derivation.term.figures()
    if rule == "threshold-not-declared" and (declared := _declared_limit(sheet, first)):
        witnesses.add(Witness.SAME_FACT)
        inputs = [declared, *inputs]
    results = [
        each
        for each in sheet.record_of(quantity).quantities
        if any(quantity in operands_of(equation.expression) for equation in each.equations)
    ]
    heading = [quantity.heading] if quantity.heading and cause and cause.is_of_scale else []
    return Concern(
        rule,
        quantity.numeral.text,
        message_of(first, rule)
        + (" The difference is slight." if is_slight else _other_rows(quantity, others)),
        witnesses,
        [*texts(*dict.fromkeys([*inputs, cause.source if cause else None, *others, *results[:1]])), *heading],
        expected_of(first),
        working_of(first),
        f"{cause.text}." if cause else None,
        derivation.basis.citation or None if derivation.basis else None,
        is_inferred=derivation.is_recalled
        or (derivation.term.reach > Reach.JOINED and not witnesses & {Witness.DOWNSTREAM}),
        is_harmless=is_slight or is_stricter,
        figures=[quantity, *others],
    )


def _rule_of(sheet: Worksheet, outcome: Outcome) -> str:
    derivation = _working_of(outcome)
    if _declared_limit(sheet, outcome) is not None:
        return "threshold-not-declared"
    powers = (each for each in derivation.term.leaves() if each.role is Role.POWER)
    if derivation.rule == "wrong-tune-up" and all(each.reach > Reach.OWN for each in powers):
        return "power-differs"
    return (outcome.cause and outcome.cause.rule) or derivation.rule


def _declared_limit(sheet: Worksheet, outcome: Outcome) -> Quantity | None:
    """The right limit, in a table above a conclusion that applies another."""
    quantity, role = outcome.quantity, outcome.reading.role
    if "applied" not in quantity.tags or role is Role.RATIO:
        return None
    above = (
        each for each in sheet.near(role, quantity.order)[:4] if each.column and each.order < quantity.order
    )
    right = _working_of(outcome).term.value
    return next(
        (each for each in above if sheet.reading(each).is_limit and sheet.term(each).value.meets(right)), None
    )


def _is_stricter_by_choice(sheet: Worksheet, outcome: Outcome, group: list[Outcome]) -> bool:
    """A lower limit or a higher input, which the report calls a worst case or applies to a whole column."""
    quantity, reading, derivation = outcome.quantity, outcome.reading, _working_of(outcome)
    is_fetched_gain = reading.role is Role.GAIN and derivation.term.reach > Reach.OWN
    if Witness.DOWNSTREAM in outcome.witnesses or (
        derivation.method in (EQUATION, CONVERSION) and not is_fetched_gain
    ):
        return False
    block = sheet.record_of(quantity).block
    passages = [
        cue.passage for cue in sheet.conditions.cues("chosen_stricter") if abs(cue.block - block) <= 4
    ]
    printed, right = claimed(quantity, reading), derivation.term.value
    if reading.is_limit:
        is_said = any(patterns.search(r"(?i)limit|thresh", each) for each in passages)
        return right.exceeds(printed) and _is_chosen_limit(sheet, outcome, len(group), is_said)
    is_input = (
        derivation.method in (RESTATED, CONVERSION)
        and reading.role in (Role.POWER, Role.GAIN)
        and derivation.term.reach > Reach.OWN
    )
    has_reason = bool(passages) or (reading.role is Role.GAIN and sheet.conditions.mentions("multi_antenna"))
    return is_input and has_reason and printed.exceeds(right) and Witness.ONE_SLIP not in outcome.witnesses


def _is_chosen_limit(sheet: Worksheet, outcome: Outcome, rows: int, is_said: bool) -> bool:
    quantity, role = outcome.quantity, outcome.reading.role
    if role is Role.RATIO or (outcome.cause is not None and outcome.cause.is_of_scale):
        return False
    column = [each for each in sheet.with_role(role) if each.column and each.column == quantity.column]
    is_common = rows > 1 or any(
        each.value == quantity.value and sheet.outcomes[each].holds for each in column
    )
    is_throughout = is_common and len({each.value for each in column}) == 1
    return is_throughout or (is_said and (outcome.rows_that_agree == 0 or is_common))


def expected_of(outcome: Outcome) -> str:
    derivation = _working_of(outcome)
    term, unit = derivation.term, outcome.reading.unit
    if term.quantity is not None and term.reading and term.reading.unit == unit and not term.mismatches:
        return term.quantity.stated
    return printed_like(unit.from_base(term.as_shown()), outcome.quantity.numeral)


def working_of(outcome: Outcome) -> str | None:
    """None where it would only say that a figure equals itself."""
    term, unit = _working_of(outcome).term, outcome.reading.unit
    working = term.working()
    if patterns.fullmatch(rf"[-\d.,]+ ?(?:{unit.name})?", working):
        return None
    return f"{working} = {expected_of(outcome)} {unit.name}".strip()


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


def _other_rows(quantity: Quantity, others: list[Quantity]) -> str:
    if not others:
        return ""
    figures = list(dict.fromkeys(other.stated for other in others))
    listed = "" if figures == [quantity.stated] else f" ({'; '.join(figures[:_MOST_LISTED])})"
    return f" The same holds in {len(others)} more {'row' if len(others) == 1 else 'rows'}{listed}."


def message_of(outcome: Outcome, rule: str) -> str:
    quantity, reading, derivation = outcome.quantity, outcome.reading, _working_of(outcome)
    unit = "" if reading.guessed else reading.unit.name
    stated, expected = f"{quantity.stated} {unit}".strip(), f"{expected_of(outcome)} {unit}".strip()
    name = name_of(quantity, reading)
    if rule == "threshold-not-declared":
        return f"The result is compared with {stated}, but the limit declared for it is {expected}."
    if reading.is_limit and reading.role is Role.RATIO:
        return f"A ratio or a sum of ratios is compared with {stated}, but its limit is 1."
    if rule == "term-missing":
        return f"The sum is given as {stated}, but with all its terms it is {expected}."
    if derivation.method == RESTATED:
        source = derivation.term.figures()[0]
        name = "sum" if "sum" in source.tags and reading.role is not Role.POWER else name
        return f"The {name} is given here as {stated}, but elsewhere in the report as {expected}."
    if derivation.method == CONVERSION:
        return f"The {name} is given as {stated}, but {derivation.term.working()} is {expected}."
    if derivation.method == EQUATION:
        return f"The {name} is given as {stated}, but the printed equation gives {expected}."
    gives = "the rule gives" if reading.is_limit else "its inputs give"
    return f"The {name} is given as {stated}, but {gives} {expected}."
