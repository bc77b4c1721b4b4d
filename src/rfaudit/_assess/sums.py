"""The sums for radios that transmit together: that there is one, with every radio in it at its worst."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation, lineage
from rfaudit._claims.identity import Identity, affinity
from rfaudit._claims.model import Record, Together
from rfaudit._claims.quantity import Quantity, Role, Subject, operands_of, terms_of
from rfaudit._claims.units import PLAIN
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import ONE, exact, looks_mistyped, printed_like
from rfaudit._recompute.derivations.equations import evaluate
from rfaudit._recompute.derivations.limits import NUMERIC_THRESHOLD, UNITY
from rfaudit._recompute.derivations.ratios import share_of
from rfaudit._recompute.derivations.sums import SOME, named_parts
from rfaudit._recompute.outcome import EQUATION, SUM, Basis
from rfaudit._recompute.term import Term, constant, scaled, total
from rfaudit._rulebook import kdb447498
from rfaudit._rulebook.methods import ONE_MILLIWATT

_NOTABLY_WORSE = 1.03
_MOST_EVALUATIONS = 300


class Addend(NamedTuple):
    term: Term
    source: Evaluation | None
    """The evaluation that it comes from."""

    @property
    def figure(self) -> Quantity:
        return self.term.figures()[0]


class Sum(NamedTuple):
    evaluation: Evaluation
    addends: list[Addend]


def _sums(case: Case) -> list[Sum]:
    found = []
    by_figure = {each.anchor: each for each in reversed(case.transmitters)}
    by_record = {each.record: each for each in reversed(case.transmitters)}
    by_limit = {(each.record, each.limit.quantity): each for each in case.transmitters}
    for evaluation in case.evaluations[:_MOST_EVALUATIONS]:
        derivation = case.sheet.outcomes[evaluation.anchor].derivation
        if not evaluation.is_combination or derivation is None or evaluation.role is Role.SPLSR:
            continue
        if derivation.method == EQUATION:
            printed = terms_of(evaluation.anchor.equations[0].expression)
            terms = [evaluate(evaluation.scope, each, linear=False) for each in printed if operands_of(each)]
        else:
            terms = list(derivation.term.inputs) if derivation.method.startswith(SUM) else []
        addends = []
        for term in terms:
            behind = [leaf.quantity for leaf in lineage(case.sheet, term) if leaf.quantity]
            records = dict.fromkeys(case.sheet.record_of(each) for each in behind if each in by_figure)
            sources = [by_limit[key] for key in product(records, behind) if key in by_limit]
            sources = sources or [by_figure[each] for each in behind if each in by_figure]
            sources = sources or [
                by_record[record]
                for each in behind
                if (record := case.sheet.record_of(each)) in by_record
                and not each.is_operand
                and not case.sheet.reading(each).is_limit
            ]
            alike = [
                each for each in sources if (each.basis, each.unit) == (sources[0].basis, sources[0].unit)
            ]
            addends.append(Addend(term, alike[-1] if alike else None))
        if len(addends) > 1:
            evaluation.members = [each.source for each in addends if each.source]
            found.append(Sum(evaluation, addends))
    return found


def _is_named(evaluation: Evaluation, name: Subject) -> bool:
    identity = evaluation.identity
    if "wwan" in name.words and not name.bands:
        return identity.radios == {"cellular"}
    return bool(name.bands) and (affinity(Identity(name), identity) or 0) >= 2


def _comparable(case: Case, like: Evaluation) -> list[Evaluation]:
    """The evaluations under the same limits, which may so stand in one sum."""
    return [
        each
        for each in case.transmitters
        if each.regime == like.regime
        and each.role is not Role.SAFE_DISTANCE
        and (each.basis and each.basis.tier) == (like.basis and like.basis.tier)
        and (each.role is like.role or Role.POWER in (each.role, like.role))
        and (each.basis and each.basis.for_limbs) == (like.basis and like.basis.for_limbs)
    ]


def _is_excluded(case: Case, one: Evaluation, others: list[Evaluation]) -> bool:
    """The report says that it does not transmit with one of the others, or speaks of them all so."""
    for statement in case.product.together:
        named = [each for each in (one, *others) if any(_is_named(each, name) for name in statement.radios)]
        is_about = one in named and len(named) > 1
        if (statement.is_negated and (is_about or not statement.radios and not _affirmed(case))) or (
            statement.has_alternatives and is_about and not statement.is_negated
        ):
            return True
    return False


def _affirmed(case: Case) -> list[Together]:
    return [each for each in case.product.together if not each.is_negated]


def _worst(evaluations: list[Evaluation]) -> Evaluation:
    return max(evaluations, key=lambda each: each.share)


def _by_radio(evaluations: list[Evaluation]) -> dict[object, list[Evaluation]]:
    groups: dict[object, list[Evaluation]] = {}
    for each in evaluations:
        groups.setdefault(
            each.identity.radios or each.identity.subject.name or each.identity.span, []
        ).append(each)
    return groups


def _groups_named(names: tuple[Subject, ...], evaluations: list[Evaluation]) -> list[list[Evaluation]]:
    groups = [[each for each in evaluations if _is_named(each, name)] for name in names]
    distinct: list[list[Evaluation]] = []
    for group in sorted(filter(None, groups), key=len):
        if not any(set(group) & set(other) for other in distinct):
            distinct.append(group)
    return distinct


def _groups_of(statement: Together, evaluations: list[Evaluation]) -> list[list[Evaluation]]:
    if statement.radios:
        return _groups_named(statement.radios, evaluations)
    groups = _by_radio(evaluations)
    wifi = [each for radio, group in groups.items() if "wifi" in str(radio) for each in group]
    return [group for radio, group in groups.items() if "wifi" not in str(radio)] + ([wifi] if wifi else [])


def faulty_sums(case: Case) -> Iterator[Concern]:
    sums = _sums(case)
    for each in sums:
        if not case.is_faulted(each.evaluation.anchor):
            checks = (
                _one_milliwatt_term,
                _densities_summed,
                _fields_unsquared,
                _term_missing,
                _term_not_worst,
                _term_untraced,
            )
            concern = next((found for check in checks for found in check(case, each, sums)), None)
            yield from [concern] if concern else []


def _corrected(
    case: Case,
    of: Sum,
    added: float,
    rule: str,
    message: str,
    witnesses: set[Witness],
    related: list[Quantity | None],
    is_inferred: bool = False,
) -> Concern:
    """`added` is what the sum lacks, as a share of its limit."""
    evaluation = of.evaluation
    anchor, printed = evaluation.anchor, evaluation.result.value.best
    right = printed + added * (evaluation.limit.value.best)
    case.correct(anchor, right / printed if printed else 1)
    expected = printed_like(case.sheet.reading(anchor).unit.from_base(right), anchor.numeral)
    return Concern(
        rule,
        anchor.numeral.text,
        f"{message} The sum should be {expected}.",
        witnesses,
        texts(*related),
        expected,
        is_inferred=is_inferred,
        figures=[anchor],
        group=f"{rule} {related[0].stated if related[0] else ''}",
    )


def _term_missing(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    evaluation, members = of.evaluation, of.evaluation.members
    derivation = case.sheet.outcomes[evaluation.anchor].derivation
    if (
        (listed := _left_out_of_table(case, of, sums)) is not None
        and derivation is not None
        and derivation.method == SOME
    ):
        figure, witnesses = listed
        added = case.sheet.reading(evaluation.anchor).unit.to_base(figure.value) / evaluation.limit.value.best
        yield _corrected(
            case,
            of,
            added,
            "term-missing",
            f"The sum leaves out the term {figure.stated} that is listed with it.",
            witnesses,
            [figure],
        )
        return
    if len(members) < len(of.addends):
        return
    comparable = _comparable(case, members[0])
    declared: list[tuple[list[list[Evaluation]], Together | None]] = [
        (_groups_named(named_parts(evaluation.scope), comparable), None)
    ]
    declared += [
        (_groups_of(each, comparable), each) for each in _affirmed(case) if not each.has_alternatives
    ]
    for groups, statement in declared:
        absent = [
            group
            for group in groups
            if not any(
                member in group or any(member.identity == each.identity for each in group)
                for member in members
            )
        ]
        nameless = sum(
            _is_listed(member, statement) and not any(member in group for group in groups)
            for member in members
        )
        if (
            not absent
            or len(absent) == len(groups)
            or len(groups) - len(absent) + nameless != len(members)
            or (statement and _is_summed_elsewhere(groups, [each for each in sums if each is not of]))
        ):
            continue
        missing = [
            _worst(group)
            for group in absent
            if statement is None or not _is_excluded(case, _worst(group), members)
        ]
        missing = [each for each in missing if each.method != ONE_MILLIWATT.name]
        added = sum(map(_share_in_sum, missing))
        if missing and added * evaluation.limit.value.best > 0.75 * case.sheet.reading(
            evaluation.anchor
        ).unit.to_base(evaluation.anchor.numeral.step):
            names = " and ".join(each.name for each in missing)
            concern = _corrected(
                case,
                of,
                added,
                "term-missing",
                f"The sum leaves out {names}, which the report says transmits with the others.",
                {Witness.SAME_FACT, *([] if statement else [Witness.OWN_WORKING])},
                [each.anchor for each in missing],
                statement is not None,
            )
            concern.related += [statement.text] if statement else []
            yield concern
            return


def _is_listed(member: Evaluation, statement: Together | None) -> bool:
    """By a name that tells no band, as "SRD" and "the link" do."""
    if statement is None or "wifi" in "".join(member.identity.radios):
        return False
    words = statement.text.string.lower()
    return any(word in words for word in member.identity.subject.words if len(word) > 2 and word.isalpha())


def _share_in_sum(evaluation: Evaluation) -> float:
    if evaluation.method == NUMERIC_THRESHOLD and evaluation.basis:
        limbs = evaluation.basis.for_limbs
        return (
            evaluation.result.value.best
            / kdb447498.rules().estimated_sar_divisor.of(limbs)
            / (4 if limbs else 1.6)
        )
    return evaluation.share


def _is_summed_elsewhere(groups: list[list[Evaluation]], sums: list[Sum]) -> bool:
    regime = groups[0][0].regime
    return any(
        len(each.addends) >= len(groups)
        and all(member.regime == regime for member in each.evaluation.members)
        for each in sums
    )


def _left_out_of_table(case: Case, of: Sum, sums: list[Sum]) -> tuple[Quantity, set[Witness]] | None:
    """A term that stands with the others in the sum's own row or column, and in no other sum there."""
    sheet, anchor = case.sheet, of.evaluation.anchor
    figures = [each.figure for each in of.addends]
    record = sheet.record_of(anchor)
    if (
        record.table is None
        or any(sheet.record_of(each).table is not record.table for each in figures)
        or any(len(each.term.figures()) > 1 for each in of.addends)
    ):
        return None
    if all(record in sheet.rows[each] for each in figures):
        listed = [
            each
            for each in record.quantities
            if each.order < anchor.order
            and each.column is not None
            and sheet.reading(each).role in {Role.NUMBER, *(sheet.reading(term).role for term in figures)}
            and each.numeral.step < 1
            and not sheet.reading(each).is_limit
        ]
        if anchor.lists_terms or sum(each.evaluation.record is record for each in sums) > 1:
            return None
    else:
        rows = sheet.rows[anchor] if len(sheet.rows[anchor]) > 1 else _rows_above(case, anchor)
        listed = [each for row in rows for each in row.quantities if each.label == figures[0].label]
    absent = [
        each
        for each in listed
        if each not in figures and each.value > anchor.numeral.step and "sum" not in each.tags
    ]
    if len(absent) != 1:
        return None
    identity = sheet.identity(absent[0])
    is_in_row = record in sheet.rows[absent[0]]
    if not is_in_row and any(
        identity.radios and identity.radios == sheet.identity(each).radios for each in figures
    ):
        return None
    source = next(
        (
            each
            for each in case.transmitters
            if each.record is sheet.record_of(absent[0]) or each.identity == identity
        ),
        None,
    )
    if (
        not is_in_row
        and source is not None
        and _is_excluded(case, source, of.evaluation.members)
        or (source is None and any(each.is_negated for each in case.product.together) and not is_in_row)
    ):
        return None
    is_dedicated = (
        is_in_row
        or len(sheet.rows[anchor]) > 1
        or not any(each.is_read_as(Role.GAIN) for each in sheet.record_of(absent[0]).quantities)
    )
    has_sibling = any(
        other is not of
        and len(other.addends) == len(listed)
        and other.evaluation.record.table is record.table
        for other in sums
    )
    is_undenied = len(figures) > 2 and not any(each.is_negated for each in case.product.together)
    witnesses = {Witness.CLOSED_RECORD} if is_dedicated or is_undenied or _affirmed(case) else set()
    return absent[0], witnesses | ({Witness.SIBLINGS} if has_sibling else set())


def _rows_above(case: Case, anchor: Quantity) -> list[Record]:
    record = case.sheet.record_of(anchor)
    table = case.sheet.tables[record.table]
    above = table[: table.index(record)]
    start = max((at + 1 for at, row in enumerate(above) if row.is_total), default=0)
    return above[start:]


def _term_not_worst(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    in_sums = [member for each in sums for member in each.evaluation.members]
    for addend in of.addends:
        source = addend.source
        if source is None or not source.identity.radios or addend.term.mismatches or case.sheet.measures_sar:
            continue
        alike = [
            each
            for each in _comparable(case, source)
            if each.identity.radios == source.identity.radios
            and each.role is source.role
            and (
                each.record.table is source.record.table
                or each.anchor.column == source.anchor.column
                or each.anchor.label == source.anchor.label
            )
            and _at_same_distance(each, source)
        ]
        if any(
            each.record.table is not source.record.table and each.identity == source.identity
            for each in alike
        ):
            alike = [each for each in alike if each.record.table is source.record.table]
        worst = _worst(alike or [source])
        step = addend.figure.numeral.step * case.sheet.reading(addend.figure).unit.scale
        if (
            worst.share < source.share * _NOTABLY_WORSE
            or worst.share - source.share < min(step, 0.01)
            or worst.result.mismatches
            or worst.limit.mismatches
        ):
            continue
        is_used = any(
            member.identity.radios == source.identity.radios and member.share * 1.005 >= worst.share
            for member in in_sums
        ) or any(each.term.value.meets(exact(worst.share)) for other in sums for each in other.addends)
        is_used &= (
            not any(
                _is_named(source, part)
                and _is_named(worst, part)
                and _shares_words_alike(part, source, worst)
                for part in named_parts(of.evaluation.scope)
            )
            or sum(named_parts(each.evaluation.scope) == named_parts(of.evaluation.scope) for each in sums)
            > 1
        )
        is_singled_out = any(
            any(_is_named(source, name) for name in statement.radios)
            and not any(_is_named(worst, name) for name in statement.radios)
            for statement in case.product.together
        )
        if (
            is_used
            or is_singled_out
            or sum(each.identity.radios == source.identity.radios for each in of.evaluation.members) > 1
        ):
            continue
        concern = _corrected(
            case,
            of,
            _share_in_sum(worst) - _share_in_sum(source),
            "term-not-worst-case",
            f"The term {addend.figure.stated} is not this radio's worst case, which is {worst.name}.",
            {Witness.SAME_FACT},
            [worst.anchor, of.evaluation.anchor],
            True,
        )
        concern.at = addend.figure.numeral.text
        yield concern


def _shares_words_alike(name: Subject, first: Evaluation, second: Evaluation) -> bool:
    """ "BT" names BT LE no more than it does BT EDR."""
    return name.words & first.identity.subject.words == name.words & second.identity.subject.words


def _at_same_distance(first: Evaluation, second: Evaluation) -> bool:
    one, other = first.input(Role.DISTANCE), second.input(Role.DISTANCE)
    return one is None or other is None or one.value.meets(other.value)


def _term_untraced(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    """A term that no evaluation gives, where the others all have one and one radio is left over."""
    sheet, members = case.sheet, of.evaluation.members
    untraced = [
        each
        for each in of.addends
        if each.source is None
        and sheet.outcomes[each.figure].derivation is None
        and each.figure.numeral.step < 1
    ]
    if not untraced or len(members) + len(untraced) != len(of.addends) or not members:
        return
    figure, term = untraced[0].figure, untraced[0].term
    left_over = [
        _worst(group)
        for radio, group in _by_radio(_comparable(case, members[0])).items()
        if not any(member in group or member.identity.radios == radio for member in members)
    ]
    if len(left_over) != 1 or len(untraced) > 1 or len(term.figures()) > 2:
        message = f"The sum has a term, {figure.stated}, that the report derives nowhere."
        yield Concern(
            "underived-term", figure.numeral.text, message, related=texts(*(each.figure for each in untraced))
        )
        return
    right = left_over[0]
    value = (
        right.share
        if len(term.figures()) == 1 and of.evaluation.role is Role.RATIO
        else right.unit.from_base(right.result.value.best)
    )
    value *= 100 if figure.reading.unit.name == "%" else 1
    if (
        not figure.value / 12 < value < figure.value * 12
        or abs(value - figure.value) < 1.5 * figure.numeral.step
    ):
        return
    expected = printed_like(value, figure.numeral)
    case.correct(figure, value / figure.value)
    yield Concern(
        "misquoted-figure",
        figure.numeral.text,
        f"The sum takes {figure.stated} for {right.name}, but its evaluation gives {expected}.",
        {
            Witness.SIBLINGS,
            *([Witness.ONE_SLIP] if looks_mistyped(figure.numeral, PLAIN, exact(value)) else []),
        },
        texts(right.anchor, of.evaluation.anchor),
        expected,
        is_inferred=True,
        figures=[figure],
    )


def _one_milliwatt_term(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    exempt = [each for each in of.addends if each.source and each.source.method == ONE_MILLIWATT.name]
    if exempt and of.evaluation.role is Role.RATIO and len(exempt) < len(of.evaluation.members):
        source = exempt[0].source
        yield Concern(
            "exemptions-combined",
            exempt[0].figure.numeral.text,
            f"The term {exempt[0].figure.stated} comes from the 1 mW exemption, which may not be combined with another.",
            {Witness.CLOSED_RECORD, Witness.OWN_WORKING},
            texts(
                of.evaluation.anchor,
                source.limit.quantity if source else None,
                *(leaf.quantity for leaf in lineage(case.sheet, exempt[0].term) if leaf.role is Role.RATIO),
            ),
            group="combined",
        )


def _is_undivided(case: Case, addend: Addend, roles: tuple[Role, ...]) -> bool:
    behind = list(lineage(case.sheet, addend.term))
    is_divided = any(each.role is Role.RATIO or (each.reading and each.reading.is_limit) for each in behind)
    return (
        addend.source is not None
        and addend.source.role in roles
        and not is_divided
        and len(addend.term.figures()) == 1
    )


def _densities_summed(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    evaluation, members = of.evaluation, of.evaluation.members
    if len(members) == len(of.addends) and any(
        _is_undivided(case, each, (Role.DENSITY,))
        and each.source
        and each.source.limit.value.best < max(m.limit.value.best for m in members)
        for each in of.addends
    ):
        printed = evaluation.result.value.best / evaluation.limit.value.best
        right = sum(each.share for each in members)
        if right > printed * _NOTABLY_WORSE:
            yield _corrected(
                case,
                of,
                right - printed,
                "densities-summed",
                "Power densities with different limits are added, where each is first divided by its own limit.",
                {Witness.CLOSED_RECORD, Witness.OWN_WORKING},
                [each.limit.quantity for each in members] + [each.figure for each in of.addends],
            )


def _fields_unsquared(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    evaluation, members = of.evaluation, of.evaluation.members
    fields = [
        each
        for each in members
        if each.role in (Role.E_FIELD, Role.H_FIELD)
        and (frequency := each.input(Role.FREQUENCY))
        and frequency.value.best > 10
    ]
    if len(fields) != len(of.addends):
        return
    printed, right = (
        evaluation.result.value.best / evaluation.limit.value.best,
        sum(each.share for each in members),
    )
    if evaluation.role is Role.RATIO and abs(
        printed - sum(each.share**0.5 for each in members)
    ) < 0.03 * printed < abs(printed - right):
        yield _corrected(
            case,
            of,
            right - printed,
            "field-ratios-unsquared",
            "Ratios of field strengths are added without being squared.",
            {Witness.ONE_SLIP},
            [each.figure for each in of.addends],
        )


def sum_omitted(case: Case) -> Iterator[Concern]:
    """The radios are said to transmit together, and the report adds nothing up, so we do."""
    sheet = case.sheet
    if any(each.is_combination for each in case.evaluations) or any(
        each.role is Role.SAR and "measured" in each.anchor.tags for each in case.transmitters
    ):
        return
    may_have_sum = any(
        (
            "sum" in each.tags
            and each.numeral.step < 1
            and each.reading.role is not Role.GAIN
            and (
                each.reading.role is not Role.POWER
                or "port" not in each.tags
                and not each.reading.unit.decibels
            )
        )
        or any(len(terms_of(e.expression)) > 1 and not each.reading.unit.decibels for e in each.equations)
        for each in sheet.quantities
    )
    rated = [
        each
        for each in case.transmitters
        if each.role is not Role.SAFE_DISTANCE and each.method != ONE_MILLIWATT.name
    ]
    for statement in _affirmed(case):
        for like in {(each.regime, each.role): each for each in rated}.values():
            groups = _groups_of(statement, [each for each in _comparable(case, like) if each in rated])
            members = sorted((_worst(group) for group in groups), key=lambda each: -each.share)[
                : 2 if statement.has_alternatives else None
            ]
            members = [
                each
                for at, each in enumerate(members)
                if not any(
                    other.is_negated
                    and sum(any(_is_named(m, name) for name in other.radios) for m in members[: at + 1]) > 1
                    and any(_is_named(each, name) for name in other.radios)
                    for other in case.product.together
                )
            ]
            if len(members) < 2:
                continue
            result = total([_share_term(each) for each in members])
            is_over = result.corrected.low > 1
            if may_have_sum and not is_over:
                continue
            basis = Basis(UNITY, like.regime, "", True)
            case.evaluations.append(
                Evaluation(
                    members[0].scope,
                    Role.RATIO,
                    PLAIN,
                    result,
                    constant(ONE, "1"),
                    basis,
                    True,
                    name=" + ".join(each.name for each in members),
                    members=members,
                    is_ours=True,
                )
            )
            yield Concern(
                "sum-omitted",
                statement.text,
                f"The report says that its radios transmit together, but does not add them up. Their shares of the limit add to {result.corrected.best:.3g}.",
                set() if may_have_sum or statement.has_alternatives else {Witness.CLOSED_RECORD},
                texts(*(each.anchor for each in members)),
                f"{result.corrected.best:.3g}",
                f"{result.working()} = {result.corrected.best:.3g}",
                is_inferred=True,
                changes_verdict=is_over,
                roots=[members[0].anchor] * is_over,
                group="omitted",
            )


def _share_term(evaluation: Evaluation) -> Term:
    share = share_of(evaluation.role, evaluation.result, evaluation.limit)
    factor = _share_in_sum(evaluation) / evaluation.share if evaluation.share else 1
    return share if factor == 1 else scaled(f"{factor:g} × {{0}}", factor, share)
