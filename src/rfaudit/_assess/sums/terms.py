"""A term that is not what its radio adds at its worst."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.sums.addends import NOTABLY_WORSE, Addend, Sum, corrected_sum
from rfaudit._assess.sums.together import (
    by_radio,
    comparable_with,
    is_named,
    share_in_sum,
    worst_of,
)
from rfaudit._claims.quantity import Role, Subject
from rfaudit._claims.units import PLAIN
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import exact, looks_mistyped, printed_like
from rfaudit._recompute.derivations.sums import named_parts

_FARTHEST_MISQUOTE = 12


def term_not_worst(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    for addend in of.addends if not case.sheet.measures_sar else ():
        source = addend.source
        if source is None or not source.identity.radios or addend.term.mismatches:
            continue
        worst = worst_of(_other_modes(case, source) or [source])
        last_digit = addend.figure.numeral.step * case.sheet.reading(addend.figure).unit.scale
        is_worse = worst.share >= source.share * NOTABLY_WORSE and worst.share - source.share >= min(
            last_digit, 0.01
        )
        if not is_worse or worst.result.mismatches or worst.limit.mismatches:
            continue
        if _has_sum_of_its_own(of, sums, source, worst) or _is_singled_out(case, of, source, worst):
            continue
        concern = corrected_sum(
            case,
            of,
            share_in_sum(worst) - share_in_sum(source),
            "term-not-worst-case",
            f"The term {addend.figure.stated} is not this radio's worst case, which is {worst.name}.",
            {Witness.SAME_FACT},
            [worst.anchor, of.evaluation.anchor],
            is_inferred=True,
        )
        concern.at = addend.figure.numeral.text
        yield concern


def _other_modes(case: Case, source: Evaluation) -> list[Evaluation]:
    """Of the same radio, in the same table or one like it. A table that repeats this mode is another case."""
    table, anchor = source.record.table, source.anchor
    alike = [
        each
        for each in comparable_with(case, source)
        if each.identity.radios == source.identity.radios and each.role is source.role
        if each.record.table is table
        or each.anchor.column == anchor.column
        or each.anchor.label == anchor.label
        if _at_same_distance(each, source)
    ]
    is_repeated = any(each.record.table is not table and each.identity == source.identity for each in alike)
    return [each for each in alike if each.record.table is table] if is_repeated else alike


def _at_same_distance(first: Evaluation, second: Evaluation) -> bool:
    one, other = first.input(Role.DISTANCE), second.input(Role.DISTANCE)
    return one is None or other is None or one.value.meets(other.value)


def _has_sum_of_its_own(of: Sum, sums: list[Sum], source: Evaluation, worst: Evaluation) -> bool:
    """The worst mode stands in another sum, and this one's label does not claim to cover it."""
    members = (member for each in sums for member in each.evaluation.members)
    is_used = any(
        member.identity.radios == source.identity.radios and member.share * 1.005 >= worst.share
        for member in members
    ) or any(each.term.value.meets(exact(worst.share)) for other in sums for each in other.addends)
    parts = named_parts(of.evaluation.scope)
    covers_both = any(
        is_named(source, part) and is_named(worst, part) and _shares_words_alike(part, source, worst)
        for part in parts
    )
    covers_both &= not any(
        part.words & source.identity.subject.words - worst.identity.subject.words for part in parts
    )
    return is_used and (
        not covers_both or sum(named_parts(each.evaluation.scope) == parts for each in sums) > 1
    )


def _shares_words_alike(name: Subject, first: Evaluation, second: Evaluation) -> bool:
    """ "BT" names BT LE no more than it does BT EDR."""
    return name.words & first.identity.subject.words == name.words & second.identity.subject.words


def _is_singled_out(case: Case, of: Sum, source: Evaluation, worst: Evaluation) -> bool:
    """The report says that just this mode transmits with the others, or the sum has two of the radio's."""
    is_named_alone = any(
        any(is_named(source, name) for name in statement.radios)
        and not any(is_named(worst, name) for name in statement.radios)
        for statement in case.product.together
    )
    return (
        is_named_alone
        or sum(each.identity.radios == source.identity.radios for each in of.evaluation.members) > 1
    )


def term_untraced(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    """A term that no evaluation gives, where the others all have one."""
    members = of.evaluation.members
    untraced = [
        each
        for each in of.addends
        if each.source is None and each.figure.numeral.step < 1
        if case.sheet.outcomes[each.figure].derivation is None
    ]
    if not untraced or not members or len(members) + len(untraced) != len(of.addends):
        return
    left_over = [
        worst_of(group)
        for radio, group in by_radio(comparable_with(case, members[0])).items()
        if not any(member in group or member.identity.radios == radio for member in members)
    ]
    first = untraced[0]
    if len(left_over) == len(untraced) == 1 and len(first.term.figures()) <= 2:
        yield from _misquoted_term(case, of, first, left_over[0])
    else:
        message = f"The sum has a term, {first.figure.stated}, that the report derives nowhere."
        related = texts(*(each.figure for each in untraced))
        yield Concern("underived-term", first.figure.numeral.text, message, related=related)


def _misquoted_term(case: Case, of: Sum, addend: Addend, right: Evaluation) -> Iterator[Concern]:
    """One term and one radio are left over, so the term is meant to be that radio's."""
    figure = addend.figure
    is_share = len(addend.term.figures()) == 1 and of.evaluation.role is Role.RATIO
    value = right.share if is_share else right.unit.from_base(right.result.value.best)
    value *= 100 if figure.reading.unit.name == "%" else 1
    is_comparable = figure.value / _FARTHEST_MISQUOTE < value < figure.value * _FARTHEST_MISQUOTE
    if not is_comparable or abs(value - figure.value) < 1.5 * figure.numeral.step:
        return
    expected = printed_like(value, figure.numeral)
    is_typo = looks_mistyped(figure.numeral, PLAIN, exact(value))
    case.correct(figure, value / figure.value)
    yield Concern(
        "misquoted-figure",
        figure.numeral.text,
        f"The sum takes {figure.stated} for {right.name}, but its evaluation gives {expected}.",
        {Witness.SIBLINGS, *([Witness.ONE_SLIP] if is_typo else [])},
        texts(right.anchor, of.evaluation.anchor),
        expected,
        is_inferred=True,
        figures=[figure],
    )
