"""Sums over transmitters whose arithmetic holds, but which add the wrong things."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from rfaudit._check.evaluation import Evaluation, rule_behind
from rfaudit._check.fault import Fault, texts
from rfaudit._check.identity import SAME_BAND, Identity, affinity
from rfaudit._check.interval import printed_like
from rfaudit._check.ledger import Ledger
from rfaudit._check.routes import methods
from rfaudit._check.routes.sums import SPREADSHEET_TOTAL
from rfaudit._check.value import Value
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import RESULTS, Quantity, Role

_FIELDS = (Role.E_FIELD, Role.H_FIELD)
_HEATING_FROM_MHZ = 10
_MOST_TERMS = 8
_ROUNDED_TERMS = 0.05


@dataclass(slots=True)
class _Term:
    figure: Quantity
    source: Value
    """Where the figure was first worked out."""
    evaluation: Evaluation | None
    is_divided: bool


@dataclass(slots=True)
class _Sum:
    figure: Quantity
    value: Value
    terms: list[_Term]
    is_beside_summed_limits: bool
    """As in a spreadsheet's total row, which judges nothing."""

    @property
    def families(self) -> frozenset[str]:
        return frozenset().union(*(t.evaluation.record.subject.families for t in self.terms if t.evaluation))


def misused_sums(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    single = [evaluation for evaluation in evaluations if not evaluation.is_combination]
    by_record = {evaluation.record: evaluation for evaluation in reversed(single)}
    sums = []
    for quantity in ledger.quantities:
        value = ledger.outcomes[quantity].value
        if (
            value.route is not None
            and value.route.rule == "wrong-sum"
            and value.role in (*RESULTS, Role.NUMBER)
            and not quantity.reading.is_limit
        ):
            terms = [_term(ledger, part, by_record) for part in _parts(value.route.value)]
            routes = (ledger.outcomes[other].value.route for other in ledger.record_of(quantity).quantities)
            is_mechanical = any(route and route.method == SPREADSHEET_TOTAL for route in routes)
            sums.append(_Sum(quantity, value, list(filter(None, terms)), is_mechanical))
    for each in sums[:200]:
        yield from _underived(each, single)
        yield from _repeated(each, single)
        yield from _densities(each)
        yield from _fields(each)
        yield from _one_milliwatt(each)
        yield from _missing(ledger, each, single)
        yield from _not_worst(each, sums, single)


def _parts(value: Value) -> list[Value]:
    if value.template in ("{0}", "({0})"):
        return _parts(value.inputs[0])
    if " + " in value.template and "−" not in value.template and len(value.inputs) > 1:
        return [part for each in value.inputs for part in _parts(each)]
    return [value]


def _templates(value: Value) -> str:
    return value.template + "".join(map(_templates, value.inputs))


def _term(ledger: Ledger, part: Value, by_record: dict[Record, Evaluation]) -> _Term | None:
    leaf = next(part.leaves())
    if leaf.quantity is None:
        return None
    source = leaf.origin()
    while source.quantity is None and source.inputs:
        source = next(source.leaves()).origin() if "/" not in source.template else source
        if "/" in source.template:
            break
    first = next(source.leaves())
    working = (
        _templates(part)
        + _templates(source)
        + (_templates(first.route.value) if first.route and first.role is Role.RATIO else "")
    )
    evaluation = by_record.get(ledger.record_of(first.quantity)) if first.quantity else None
    return _Term(leaf.quantity, first, evaluation, "/" in working)


def _underived(total: _Sum, single: list[Evaluation]) -> Iterator[Fault]:
    loose = [
        term.figure
        for term in total.terms
        if term.source.route is None and term.source.quantity is term.figure
    ]
    if not loose or len(loose) == len(total.terms):
        return
    if len(loose) == 1 and (meant := _meant_by(loose[0], total, single)) is not None:
        message = (
            f"The sum uses {loose[0].stated}, which the report derives nowhere, "
            f"and leaves out {meant.record.subject.name} ({meant.anchor.stated})."
        )
        yield Fault("misquoted-figure", loose[0].numeral.text, message, "warning", texts(meant.anchor))
    else:
        listed = " and ".join(figure.stated for figure in loose)
        message = f"The sum uses {listed}, which the report derives nowhere."
        yield Fault("underived-term", loose[0].numeral.text, message, "note", texts(*loose[1:]))


def _meant_by(figure: Quantity, total: _Sum, single: list[Evaluation]) -> Evaluation | None:
    """The worst case of the one evaluated band that the sum has no term for, if that is higher."""
    used = [term.evaluation for term in total.terms if term.evaluation]
    if len(used) + 1 != len(total.terms) or figure.numeral.digits < 3:
        return None
    if any(math.isclose(figure.value, _share(each), rel_tol=_ROUNDED_TERMS) for each in single):
        return None
    bands = {band for each in used for band in each.record.subject.bands}
    rows = [each for each in single if each.record.table is used[0].record.table is not None]
    absent = [
        each for each in rows if each.record.subject.bands and bands.isdisjoint(each.record.subject.bands)
    ]
    worst = max(absent, key=_share, default=None)
    return worst if worst is not None and _share(worst) > figure.value else None


def _share(evaluation: Evaluation) -> float:
    share = evaluation.result.mended.best / evaluation.limit.mended.best
    return share**2 if evaluation.role in _FIELDS else share


def _fault(rule: str, total: _Sum, message: str, right: float | None, at: Quantity | None = None) -> Fault:
    numeral = total.figure.numeral
    limit = 1.6 if total.value.role is Role.SAR else 1
    return Fault(
        rule,
        (at or total.figure).numeral.text,
        message,
        related=texts(*(term.figure for term in total.terms if term.figure is not at), at and total.figure),
        expected=printed_like(right, numeral) if right is not None and at is None else None,
        changes_verdict=right is not None and right > limit,
    )


def _repeated(total: _Sum, single: list[Evaluation]) -> Iterator[Fault]:
    """One result stands for two terms, while another of its table is in none."""
    for first, second in combinations(total.terms if len(total.terms) <= _MOST_TERMS else [], 2):
        own, figure = first.evaluation, second.figure
        if own is None or own is not second.evaluation or own.record.table is None:
            continue
        if figure.stated != first.figure.stated or figure.numeral.digits < 3:
            continue
        rows = [other for other in single if other.record.table is own.record.table]
        unused = [other for other in rows if all(other is not term.evaluation for term in total.terms)]
        is_coincidence = any(
            math.isclose(_share(each), _share(own), rel_tol=_ROUNDED_TERMS) for each in unused
        )
        if unused and not is_coincidence and len(rows) <= len(total.terms) + 1:
            worst = max(unused, key=_share)
            message = f"The term {figure.stated} repeats another, and {worst.anchor.stated} is in no term."
            right = total.value.mended.best + _share(worst) - _share(own)
            fault = _fault("term-missing", total, message, right, at=figure)
            fault.severity = "warning"
            fault.related += texts(worst.anchor)
            yield fault


def _densities(total: _Sum) -> Iterator[Fault]:
    known = [
        term.evaluation
        for term in total.terms
        if term.evaluation and term.source.role is Role.DENSITY and not term.is_divided
    ]
    limits = {round(evaluation.limit.mended.best, 3) for evaluation in known}
    if len(limits) > 1 and len(known) == len(total.terms) and not total.is_beside_summed_limits:
        right = sum(map(_share, known))
        yield _fault(
            "densities-summed",
            total,
            "Power densities with different limits are added; it is their ratios to the limits that add.",
            right,
        )


def _fields(total: _Sum) -> Iterator[Fault]:
    known = [term.evaluation for term in total.terms if term.evaluation and term.evaluation.role in _FIELDS]
    if len(set(known)) != len(total.terms) or len(known) < 2 or not all(map(_is_heating, known)):
        return
    right = sum(map(_share, known))
    if math.isclose(
        total.value.mended.best, sum(_share(each) ** 0.5 for each in known), rel_tol=_ROUNDED_TERMS
    ):
        message = f"Field ratios are added as they are; it is their squares that add, to {right:.3g}."
        yield _fault("field-ratios-unsquared", total, message, right)


def _is_heating(evaluation: Evaluation) -> bool:
    """Below 10 MHz the ratios that bound nerve stimulation do add linearly."""
    leaves = evaluation.rule.value.leaves() if evaluation.rule else ()
    return all(leaf.mended.best > _HEATING_FROM_MHZ for leaf in leaves if leaf.role is Role.FREQUENCY)


def _one_milliwatt(total: _Sum) -> Iterator[Fault]:
    rules = [rule_behind(term.evaluation.limit) if term.evaluation else None for term in total.terms]
    under = [
        term
        for term, rule in zip(total.terms, rules, strict=True)
        if rule and rule.method == methods.ONE_MILLIWATT
    ]
    if under and len(under) < len(total.terms):
        message = (
            f"The term {under[0].figure.stated} is a ratio to the 1 mW exemption, "
            f"which may not be combined with another."
        )
        yield _fault("exemptions-combined", total, message, None)


def _missing(ledger: Ledger, total: _Sum, single: list[Evaluation]) -> Iterator[Fault]:
    """The combination names a radio that has a result in the report but no term in the sum."""
    parts = total.figure.subject.parts or ledger.record_of(total.figure).subject.parts
    used = [term.evaluation for term in total.terms]
    if len(parts) <= len(used) or None in used:
        return
    for part in parts:
        scores = [affinity(Identity(part), ledger.identities[each.record]) or 0 for each in single]
        kin = [
            each
            for each, score in zip(single, scores, strict=True)
            if score >= max(SAME_BAND, max(scores) - 0.5)
        ]
        if kin and not any(each in used for each in kin):
            worst = max(kin, key=_share)
            added = worst.value if total.value.role is Role.SAR else _share(worst)
            message = f"The combination includes {part.name}, but the sum has no term for it."
            fault = _fault("term-missing", total, message, total.value.mended.best + added)
            fault.severity = "warning"
            fault.related += texts(worst.anchor)
            yield fault
            return


def _not_worst(total: _Sum, sums: list[_Sum], single: list[Evaluation]) -> Iterator[Fault]:
    for term in total.terms:
        own = term.evaluation
        if own is None or own.record.table is None or not own.record.subject.bands:
            continue
        rivals = [
            other
            for other in single[:400]
            if other.record.table is own.record.table
            and other.record.subject.families == own.record.subject.families
            and all(other is not each.evaluation for each in total.terms)
            and _share(other) > 1.05 * _share(own)
        ]
        worst = max(rivals, key=_share, default=None)
        covered = {
            id(t.evaluation) for other in sums[:200] if other.families >= total.families for t in other.terms
        }
        if worst is None or any(id(rival) in covered for rival in rivals) or _is_separate(own, worst, term):
            continue
        added = worst.value - own.value if total.value.role is Role.SAR else _share(worst) - _share(own)
        message = (
            f"The term {term.figure.stated} is not this radio's worst case, "
            f"which is {worst.record.subject.name} ({worst.anchor.stated})."
        )
        fault = _fault("term-not-worst-case", total, message, total.value.mended.best + added, at=term.figure)
        fault.related += texts(worst.anchor)
        yield fault


def _is_separate(own: Evaluation, worst: Evaluation, term: _Term) -> bool:
    """The sum may be about one mode or antenna by name, or the table about several antennas."""
    distinguishing = own.record.subject.words - worst.record.subject.words
    by_antenna = any(
        word.startswith(("ant", "chain", "module", "mimo", "siso"))
        for word in own.record.subject.words | worst.record.subject.words
    )
    return by_antenna or any(word in term.figure.label.lower().split() for word in distinguishing)
