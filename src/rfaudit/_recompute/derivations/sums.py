"""A sum: of the rows that its cell spans, the column above it, its own row, or the radios that it names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from rfaudit import _patterns as patterns
from rfaudit._claims.identity import SAME_BAND, Identity, affinity
from rfaudit._claims.keys import Keys, conflict
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import EXPOSURES, Quantity, Reading, Role, Subject
from rfaudit._recompute.derivations.limits import limits_in_force
from rfaudit._recompute.derivations.ratios import share_of
from rfaudit._recompute.outcome import SUM, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, as_number, quotient, scaled, total

ROWS, ROW, NAMED, WORST, SOME = (
    f"{SUM} of {what}" for what in ("rows", "its row", "those named", "the worst", "some")
)
_MOST_TERMS = 12
_MOST_RECORDS = 60
_NUMBERED_TERMS = patterns.compiled(r"(?<![\d.])\d(?: ?\+ ?\d)+(?![\d.])")


def is_sum(scope: Scope) -> bool:
    quantity = scope.quantity
    is_merged = len(scope.sheet.rows[quantity]) > 1
    return (
        "sum" in scope.tags
        or scope.record.is_total
        or is_merged
        or quantity.lists_terms
        or (len(scope.record.subject.parts) > 1 and not quantity.subject.bands)
    )


def sums(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    role, is_named = reading.role, "sum" in scope.tags or scope.record.is_total
    if not is_sum(scope) and not (role is Role.RATIO and not scope.in_table):
        return
    if scope.sheet.measures_sar and "maximum" in scope.tags:
        return  # A summary quotes the highest sum.
    if role is not Role.POWER and is_named:
        yield from _of_identical_radios(scope, role)
    for terms in _of_rows(scope, role):
        yield _sum(terms, ROWS, is_named and not _repeats_a_radio(scope, terms))
        yield from _worst_of_each(scope, terms, is_named)
        yield from _subsets(terms)
    in_row = _of_row(scope, role)
    if len(in_row) > 1:
        if headed := _headed_terms(scope, in_row):
            yield _sum(headed, ROW, True)
        is_of_all = not scope.quantity.lists_terms or scope.quantity.label.count("+") + 1 == len(in_row)
        yield _sum(in_row, ROW, is_named and not headed and is_of_all)
        yield from _subsets(in_row)
    elif (role is not Role.POWER or is_named) and not scope.sheet.measures_sar:
        yield from _of_radios(scope, role, is_named)


def _sum(terms: Sequence[Term], method: str, is_required: bool = False, cost: int = 0) -> Derivation:
    term = total(terms)
    term.cost = cost + max(each.cost for each in terms)
    return Derivation(term, method, "wrong-sum", is_required)


def _subsets(terms: Sequence[Term]) -> Iterator[Derivation]:
    for size in range(min(len(terms) - 1, 5), 1, -1) if len(terms) <= _MOST_TERMS else (2,):
        yield from (_sum(some, SOME, cost=1) for some in islice(combinations(terms, size), 150))


def terms_in(scope: Scope, record: Record, role: Role) -> list[Term]:
    """What a record offers to a sum: its figures in that role or, for ratios, its results over limits."""
    sheet = scope.sheet
    own = [
        each
        for each in record.quantities
        if each.is_claim and each is not scope.quantity and not conflict(scope.keys, each.keys)
    ]
    printed = [
        term
        for each in own
        if "sum" not in each.tags or role is Role.POWER
        for term in sheet.terms(each, role)[:1]
    ]
    if role is not Role.RATIO or any(term.cost < 2 for term in printed):
        return printed
    return [*printed, *(share for each in own for share in _shares(scope, each))]


def _shares(scope: Scope, result: Quantity) -> Iterator[Term]:
    sheet, reading = scope.sheet, scope.sheet.reading(result)
    if (
        reading.role in EXPOSURES
        and not reading.is_limit
        and "sum" not in result.tags
        and "unreadable" not in result.tags
    ):
        limits = limits_in_force(Scope(sheet, result), reading.role)
        fitting = [
            each for each in limits if not (each.quantity and conflict(scope.keys, each.quantity.keys))
        ]
        for limit in [each for each in fitting if each.reach is Reach.OWN][:2] or fitting[:1]:
            yield share_of(reading.role, sheet.term(result), limit)
    elif reading.role is Role.POWER and reading.is_limit and "reference_erp" not in result.tags:
        powers = Scope(sheet, result).own(Role.POWER)
        final = [each for each in powers if "isotropic" not in each.steps or "dipole" in each.steps] or powers
        for power in (
            dict.fromkeys([max(final, key=lambda each: each.value.best), powers[0]]) if powers else ()
        ):
            yield quotient(power, sheet.term(result))


def _of_rows(scope: Scope, role: Role) -> Iterator[list[Term]]:
    """The terms of each column that it may be the total of, its own column first."""
    sheet, quantity = scope.sheet, scope.quantity
    rows = sheet.rows[quantity]
    if len(rows) == 1:
        if not scope.in_table or not (
            scope.record.is_total or (len(scope.record.quantities) <= 3 and is_sum(scope))
        ):
            return
        table = sheet.tables[scope.record.table]
        rows = []
        for record in table[: table.index(scope.record)][::-1][:_MOST_RECORDS]:
            if record.is_total and rows:
                break
            rows[:0] = [] if record.is_total else [record]
    columns: dict[object, list[Term]] = defaultdict(list)
    for record in rows:
        for place, term in enumerate(terms_in(scope, record, role)):
            first = term.figures()[0]
            if len(sheet.rows[first]) == 1 or len(sheet.rows[first]) < len(rows):
                columns[_column_of(record, first) if term.quantity else (first.label, place, None)].append(
                    term
                )
    own = _column_of(scope.record, quantity)
    found = sorted(columns.items(), key=lambda pair: pair[0] != own)
    yield from (terms for _, terms in found if len(terms) > 1)


def _column_of(record: Record, quantity: Quantity) -> tuple[str, int]:
    """Its heading, and which of the columns with that heading it stands in."""
    alike = [each.column for each in record.quantities if each.label == quantity.label]
    return quantity.label, list(dict.fromkeys([*alike, quantity.column])).index(quantity.column)


def _of_row(scope: Scope, role: Role) -> list[Term]:
    if role is Role.POWER:
        return []
    terms = []
    for other in scope.earlier[::-1]:
        is_total = "sum" in other.tags or other.lists_terms
        is_count = other.numeral.step >= 1 and other.reading.role is Role.NUMBER
        if not (is_total or is_count or other.is_operand) and not conflict(_without_group(scope), other.keys):
            found = scope.sheet.terms(other, role)
            is_bare = other.reading.role is Role.NUMBER or (
                other.reading.guessed and not scope.before(Role.POWER)
            )
            if is_bare and other.numeral.step < 1 and not found and not scope.sheet.reading(other).is_limit:
                found = [as_number(scope.sheet.term(other), scope.sheet.reading(other).unit)]
            if role is Role.RATIO and not found and scope.in_table and not scope.before(Role.RATIO):
                found = list(_shares(scope, other))
            terms += [_free(term) for term in found[:1]]
    return terms[-_MOST_TERMS:]


def _free(term: Term) -> Term:
    """A bare number before a sum needs no label to be one of its terms."""
    return term.at_cost(-term.cost)


def _without_group(scope: Scope) -> dict[str, frozenset[str]]:
    return {axis: values for axis, values in scope.quantity.keys.items() if axis not in ("group", "antenna")}


def _headed_terms(scope: Scope, terms: list[Term]) -> list[Term]:
    """Those that its heading lists, by number as in "1+3+4", or by name as in "BLE + WLAN"."""
    label = scope.quantity.label
    labels = [term.figures()[0].label for term in terms]
    if numbered := _NUMBERED_TERMS.search(label):
        numbers = [patterns.search(r"(?:^|\s)(\d)(?:\s|$)", each) for each in labels]
        by_number = {number[1]: term for number, term in zip(numbers, terms, strict=True) if number}
        wanted = [each.strip() for each in numbered[0].split("+")]
        return [by_number[each] for each in wanted] if all(each in by_number for each in wanted) else []
    chosen = []
    for part in scope.quantity.subject.parts:
        scores = [affinity(Identity(part), Identity(term.figures()[0].subject)) or 0 for term in terms]
        if max(scores) < SAME_BAND or scores.count(max(scores)) > 1:
            return []
        chosen.append(terms[scores.index(max(scores))])
    return chosen


def radio_of(scope: Scope, term: Term) -> object:
    figure = term.figures()[0]
    identity = scope.sheet.identity(figure)
    return identity.radios or identity.subject.name or scope.sheet.record_of(figure)


def _repeats_a_radio(scope: Scope, terms: Sequence[Term]) -> bool:
    cellular = [term for term in terms if radio_of(scope, term) == {"cellular"}]
    return len(cellular) > 1


def _worst_of_each(scope: Scope, terms: Sequence[Term], is_named: bool) -> Iterator[Derivation]:
    worst: dict[object, Term] = {}
    for term in sorted(terms, key=lambda each: each.value.best):
        worst[radio_of(scope, term)] = term
    if 1 < len(worst) < len(terms):
        chosen = [term for term in terms if term in worst.values()]
        yield _sum(chosen, WORST, is_named and _repeats_a_radio(scope, terms))
        yield from _subsets(chosen)


def candidate_terms(scope: Scope, role: Role) -> list[Term]:
    """Every term that the evaluations before it offer, the nearest first and each value once."""
    sheet, found = scope.sheet, dict[tuple[object, str], Term]()
    records = sheet.claims.records
    at = records.index(scope.record)
    later = records[at + 1 : at + _MOST_RECORDS] if scope.looks_ahead else []
    for record in (*records[max(0, at - _MOST_RECORDS) : at + 1][::-1], *later):
        is_own_row = record is scope.record and scope.in_table and not _is_under_one_of_its_radios(scope)
        if record.is_total or len(record.subject.parts) > 1 or is_own_row:
            continue
        if conflict(_regime(scope.keys), {**record.section_keys, **record.keys}):
            continue
        for term in terms_in(scope, record, role):
            figure = term.figures()[0]
            outcome = sheet.outcomes.get(figure)
            is_worked = outcome is not None and (outcome.derivation is not None or term.cost < 2)
            if is_worked and not (
                outcome and outcome.derivation and outcome.derivation.method.startswith(SUM)
            ):
                found.setdefault(
                    (radio_of(scope, term), f"{term.value.best:.3g}"), _free(term).at_cost(0, Reach.JOINED)
                )
    return list(found.values())


def _is_under_one_of_its_radios(scope: Scope) -> bool:
    """In a table with a column for each radio, their sum stands in the first."""
    return len(scope.quantity.subject.parts) > 1 and bool(
        scope.record.subject.bands and scope.before(Role.POWER)
    )


def _regime(keys: Keys) -> Keys:
    return {axis: values for axis, values in keys.items() if axis == "regime"}


def named_parts(scope: Scope) -> tuple[Subject, ...]:
    return scope.quantity.subject.parts or scope.record.subject.parts


def _of_radios(scope: Scope, role: Role, is_named: bool) -> Iterator[Derivation]:
    terms = candidate_terms(scope, role)
    if role is Role.POWER:
        terms = [term for term in terms if term.reading and not term.reading.unit.decibels]
    if len(terms) < 2:
        return
    choices = [matching(scope, part, terms) for part in named_parts(scope)]
    if choices and all(choices):
        for rank, chosen in enumerate(islice(product(*(each[:4] for each in choices)), 60)):
            if len(set(chosen)) == len(chosen):
                yield _sum(chosen, NAMED, role is not Role.POWER, cost=rank > 0)
    if len(terms) <= 6:
        yield _sum(terms[::-1], WORST, cost=bool(choices))
    yield from _worst_of_each(scope, terms[::-1], False)
    if is_named or choices:
        yield from _subsets(terms[:_MOST_TERMS][::-1])
        for pair in islice(combinations(terms, 2), 300) if len(terms) > _MOST_TERMS else ():
            yield _sum(pair, SOME, cost=1)


def matching(scope: Scope, part: Subject, terms: Sequence[Term]) -> list[Term]:
    """The terms that a name may mean: those that fit it best, and of these the worst first."""
    scored = []
    for term in terms:
        identity = scope.sheet.identity(term.figures()[0])
        score = affinity(Identity(part), identity) or 0
        if "wwan" in part.words and identity.radios == {"cellular"}:
            score = max(score, SAME_BAND)
        if score > 0.5:
            has_its_words = len(part.words) > 1 and part.words <= identity.subject.words
            scored.append((min(score, SAME_BAND) + has_its_words, term.value.best, term))
    return [term for *_, term in sorted(scored, key=lambda each: (-each[0], -each[1]))]


def _of_identical_radios(scope: Scope, role: Role) -> Iterator[Derivation]:
    """ "Four identical transmitters" add up to four times one of them."""
    if count := scope.conditions.count("identical_radios"):
        for term in [*scope.before(role), *scope.elsewhere(role)][:4]:
            yield Derivation(scaled(f"{count} × {{0}}", count, term), "identical radios", "wrong-sum")
