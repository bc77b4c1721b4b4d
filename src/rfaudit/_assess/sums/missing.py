"""A term that a sum leaves out."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.sums.addends import Sum, corrected_sum
from rfaudit._assess.sums.together import (
    affirmed,
    comparable_with,
    denies_any,
    groups_by_radio,
    groups_named,
    groups_of,
    is_excluded,
    share_in_sum,
    worst_of,
)
from rfaudit._claims.model import Record, Together
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._recompute.derivations.sums import SOME, named_parts
from rfaudit._rulebook.methods import ONE_MILLIWATT


def listed_term_missing(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    """A term that stands with the others in the sum's own row or column, and in no other sum there."""
    sheet, evaluation = case.sheet, of.evaluation
    derivation = sheet.outcomes[evaluation.anchor].derivation
    if derivation is None or derivation.method != SOME:
        return
    listed, added = _listed_with(case, of, sums), [each.figure for each in of.addends]
    absent = [
        each
        for each in listed
        if each not in added and each.value > evaluation.anchor.numeral.step and "sum" not in each.tags
    ]
    if len(absent) == 1 and not _is_rightly_left_out(case, of, absent[0]):
        figure = absent[0]
        share = sheet.reading(evaluation.anchor).unit.to_base(figure.value) / evaluation.limit.value.best
        message = f"The sum leaves out the term {figure.stated} that is listed with it."
        witnesses = {Witness.CLOSED_RECORD} if _lists_only_terms(case, of, figure) else set()
        in_table = (each for each in sums if each.evaluation.record.table is evaluation.record.table)
        if any(each is not of and len(each.addends) == len(listed) for each in in_table):
            witnesses.add(Witness.SIBLINGS)
        yield corrected_sum(case, of, share, "term-missing", message, witnesses, [figure])


def _listed_with(case: Case, of: Sum, sums: list[Sum]) -> list[Quantity]:
    """The figures of the row or column that its terms stand in."""
    sheet, anchor = case.sheet, of.evaluation.anchor
    added, record = [each.figure for each in of.addends], sheet.record_of(anchor)
    is_in_its_table = all(sheet.record_of(each).table is record.table for each in added)
    if (
        record.table is None
        or not is_in_its_table
        or any(len(each.term.figures()) > 1 for each in of.addends)
    ):
        return []
    if not all(record in sheet.rows[each] for each in added):
        rows = sheet.rows[anchor] if len(sheet.rows[anchor]) > 1 else _rows_above(case, anchor)
        return [each for row in rows for each in row.quantities if each.label == added[0].label]
    if anchor.lists_terms or sum(each.evaluation.record is record for each in sums) > 1:
        return []
    roles = {Role.NUMBER, *(sheet.reading(each).role for each in added)}
    return [
        each
        for each in record.quantities
        if each.order < anchor.order and each.column is not None and each.numeral.step < 1
        if sheet.reading(each).role in roles and not sheet.reading(each).is_limit
    ]


def _rows_above(case: Case, anchor: Quantity) -> list[Record]:
    record = case.sheet.record_of(anchor)
    table = case.sheet.tables[record.table]
    above = table[: table.index(record)]
    start = max((at + 1 for at, row in enumerate(above) if row.is_total), default=0)
    return above[start:]


def _is_rightly_left_out(case: Case, of: Sum, absent: Quantity) -> bool:
    """Its row is another mode of a radio in the sum, or a radio that does not transmit with the others."""
    sheet = case.sheet
    if sheet.record_of(of.evaluation.anchor) in sheet.rows[absent]:
        return False
    identity, record = sheet.identity(absent), sheet.record_of(absent)
    if identity.radios and any(identity.radios == sheet.identity(each.figure).radios for each in of.addends):
        return True
    source = next(
        (each for each in case.transmitters if each.record is record or each.identity == identity), None
    )
    return is_excluded(case, source, of.evaluation.members) if source else denies_any(case)


def _lists_only_terms(case: Case, of: Sum, absent: Quantity) -> bool:
    """As opposed to a table of all the modes, with a sum of some under it."""
    sheet, anchor = case.sheet, of.evaluation.anchor
    is_dedicated = (
        sheet.record_of(anchor) in sheet.rows[absent]
        or len(sheet.rows[anchor]) > 1
        or not any(each.is_read_as(Role.GAIN) for each in sheet.record_of(absent).quantities)
    )
    return is_dedicated or (len(of.addends) > 2 and not denies_any(case)) or bool(affirmed(case))


def radio_missing(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    """A radio that the sum's own label names, or that the report says transmits with those in the sum."""
    evaluation, members = of.evaluation, of.evaluation.members
    if len(set(members)) < len(of.addends):
        return  # Some term is untraced, or two equal ones were traced to one radio.
    comparable, others = comparable_with(case, members[0]), [each for each in sums if each is not of]
    last_digit = case.sheet.reading(evaluation.anchor).unit.to_base(evaluation.anchor.numeral.step)
    for statement in (None, *(each for each in affirmed(case) if not each.has_alternatives)):
        groups = (
            groups_of(statement, comparable)
            if statement
            else groups_named(named_parts(evaluation.scope), comparable)
        )
        absent = _absent_groups(groups, members, statement)
        if not absent or (statement and _is_summed_elsewhere(groups, others)):
            continue
        missing = [
            each
            for each in map(worst_of, absent)
            if each.method != ONE_MILLIWATT.name and not (statement and is_excluded(case, each, members))
        ]
        added = sum(map(share_in_sum, missing))
        if missing and added * evaluation.limit.value.best > 0.75 * last_digit:
            names = " and ".join(each.name for each in missing)
            concern = corrected_sum(
                case,
                of,
                added,
                "term-missing",
                f"The sum leaves out {names}, which the report says transmits with the others.",
                {Witness.SAME_FACT, *([] if statement else [Witness.OWN_WORKING])},
                [each.anchor for each in missing],
                is_inferred=statement is not None,
            )
            concern.related += [statement.text] if statement else []
            yield concern


def radio_unaddressed(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    """A radio that is in no sum, of which we found no word, and that would take this sum over its limit."""
    evaluation, members = of.evaluation, of.evaluation.members
    if len(set(members)) < len(of.addends) or not evaluation.passes_as_printed or case.product.together:
        return
    summed = [member.identity.radios for each in sums for member in each.evaluation.members]
    if not all(summed) or any(len(each.evaluation.members) < len(each.addends) for each in sums):
        return
    for group in groups_by_radio(comparable_with(case, members[0])):
        worst = worst_of(group)
        is_absent = all(each.identity.radios and each.identity.radios not in summed for each in group)
        share = evaluation.share + share_in_sum(worst)
        if is_absent and case.passes_unfaulted(worst) and share > 1:
            yield Concern(
                "term-missing",
                evaluation.anchor.numeral.text,
                f"The sum leaves out {worst.name}. If that transmits with the others, "
                f"their shares of the limit add to {share:.3g}. We did not find whether it does.",
                related=texts(worst.anchor),
                changes_verdict=True,
                group="left out",
            )


def _absent_groups(
    groups: list[list[Evaluation]], members: list[Evaluation], statement: Together | None
) -> list[list[Evaluation]]:
    """The radios that have no term, provided that the others account for every term."""
    absent = [
        group
        for group in groups
        if not any(member is each or member.identity == each.identity for member in members for each in group)
    ]
    nameless = sum(
        _is_listed(member, statement) and not any(member in group for group in groups) for member in members
    )
    present = len(groups) - len(absent)
    return absent if present and present + nameless == len(members) else []


def _is_listed(member: Evaluation, statement: Together | None) -> bool:
    """By a name that tells no band, as "SRD" and "the link" do."""
    if statement is None or "wifi" in "".join(member.identity.radios):
        return False
    words = statement.text.string.lower()
    return any(word in words for word in member.identity.subject.words if len(word) > 2 and word.isalpha())


def _is_summed_elsewhere(groups: list[list[Evaluation]], sums: list[Sum]) -> bool:
    regime = groups[0][0].regime
    return any(
        len(each.addends) >= len(groups)
        and all(member.regime == regime for member in each.evaluation.members)
        for each in sums
    )
