"""Put outcomes, faults and evaluations into the public Report."""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from rfaudit import _patterns as patterns
from rfaudit._check.comparison import CheckedCell
from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault
from rfaudit._check.ledger import Ledger
from rfaudit._check.locator import Locator
from rfaudit._check.value import RESTATED, Value
from rfaudit._claims.model import Claims
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._report import Figure, Finding, Severity, Verdict
from rfaudit._rulebook.catalogue import Rule, catalogue

_GRAVITY: list[Severity] = ["error", "warning", "note"]
_MOST_MENTIONS = 40
_LONGEST_SAMPLE = 50


@cache
def _rules_by_name() -> dict[str, Rule]:
    return {rule.name: rule for rule in catalogue().values()}


def has_recomputed(ledger: Ledger) -> bool:
    return any(
        _checks_device(ledger, quantity, outcome.value) for quantity, outcome in ledger.outcomes.items()
    )


def _checks_device(ledger: Ledger, quantity: Quantity, value: Value) -> bool:
    """A figure that is only repeated, or only quotes the rule, is no check of the device."""
    if value.route is None or quantity.quotes_rule or value.role is Role.DISTANCE:
        return False
    if value.route.method == RESTATED:
        source = value.route.value.figures()[:1]
        is_converted = bool(source) and source[0].reading.unit.decibels != quantity.reading.unit.decibels
        return is_converted and not quantity.is_operand
    return not quantity.reading.is_limit or quantity.compared is not None or _has_claim(ledger, quantity)


def _has_claim(ledger: Ledger, limit: Quantity) -> bool:
    return any(
        other.reading.role is limit.reading.role and not other.reading.is_limit and not other.quotes_rule
        for other in ledger.record_of(limit).quantities
    )


def remarks(claims: Claims) -> Iterator[str]:
    if len(rows := claims.loose_rows) > 1:
        sample = " ".join(rows[0].string.split())[:_LONGEST_SAMPLE]
        yield f'Figures such as "{sample}" seem to be a table that lost its columns. Check them by hand.'


def findings(ledger: Ledger, faults: list[Fault], locator: Locator) -> list[Finding]:
    carriers: dict[Quantity, list[Quantity]] = defaultdict(list)
    for quantity in ledger.quantities:
        outcome = ledger.outcomes[quantity]
        for root in outcome.value.faults if outcome.status == "carried" else ():
            carriers[root].append(quantity)
    mildest: Severity = "warning" if ledger.claims.document.recognised else "error"
    seen: Counter[str] = Counter()
    found = []
    for fault in sorted(faults, key=lambda fault: fault.at.anchor):
        rule, mention = _rules_by_name()[fault.rule], locator.mention(fault.at)
        key = f"{rule.code} {mention.stated} {fault.expected}"
        seen[key] += 1
        carried = dict.fromkeys(each for root in fault.quantities for each in carriers[root])
        related = [text for text in dict.fromkeys(fault.related) if text != fault.at]
        found.append(
            Finding(
                rule=rule.code,
                name=rule.name,
                severity=max((fault.severity, rule.severity, mildest), key=_GRAVITY.index),
                message=fault.message,
                stated=mention.stated,
                expected=fault.expected,
                working=fault.working,
                cause=fault.cause,
                citation=fault.citation or rule.clause,
                changes_verdict=fault.changes_verdict,
                location=mention.location,
                excerpt=mention.excerpt,
                related=[locator.mention(text) for text in related[:_MOST_MENTIONS]],
                carried_to=[locator.mention(each.numeral.text) for each in list(carried)[:_MOST_MENTIONS]],
                fingerprint=hashlib.sha256(f"{key} {seen[key]}".encode()).hexdigest()[:12],
            )
        )
    return sorted(found, key=lambda finding: (not finding.changes_verdict, _GRAVITY.index(finding.severity)))


def figures(ledger: Ledger, quoted: list[CheckedCell], locator: Locator) -> Iterator[Figure]:
    for quantity in ledger.quantities:
        outcome = ledger.outcomes[quantity]
        reading, route = outcome.value.reading or quantity.reading, outcome.value.route
        is_constant = quantity.is_operand and reading.role is Role.NUMBER and quantity.numeral.step >= 1
        if route is None and (quantity.quotes_rule or is_constant):
            continue
        worked = route and (route.value.printed if outcome.status == "carried" else route.value.mended)
        recomputed = reading.unit.from_base(worked.best) if worked else math.nan
        yield Figure(
            stated=quantity.stated,
            unit=reading.unit.name or None,
            role=reading.name,
            recomputed=float(f"{recomputed:.6g}") if math.isfinite(recomputed) else None,
            status=outcome.status,
            location=locator.location(quantity.numeral.text),
            working=route.value.working() if route else None,
        )
    for cell in quoted:
        yield Figure(
            stated=cell.numeral.text.string,
            unit=cell.unit.name,
            role="quoted-limit",
            status="consistent" if cell.is_right else "inconsistent",
            location=locator.location(cell.numeral.text),
        )


def verdicts(ledger: Ledger, evaluations: list[Evaluation], locator: Locator) -> Iterator[Verdict]:
    has_sar = any(each.role is Role.SAR and each.passes for each in evaluations)
    for evaluation in _without_repeats(evaluations):
        if has_sar and evaluation.role in (Role.EXCLUSION, Role.POWER) and not evaluation.passes_as_printed:
            continue  # Missing the exclusion is why SAR was measured.
        unit = evaluation.unit
        value, limit = unit.from_base(evaluation.value), unit.from_base(evaluation.limit.mended.best)
        figures = filter(None, (evaluation.anchor, evaluation.limit.quantity))
        if any(ledger.outcomes[each].status == "unchecked" for each in figures) or not math.isfinite(
            value + limit
        ):
            continue
        yield Verdict(
            subject=_subject(ledger, evaluation),
            kind="combination" if evaluation.is_combination else "transmitter",
            method=evaluation.method,
            citation=evaluation.rule.citation if evaluation.rule else None,
            value=float(f"{value:.5g}"),
            limit=float(f"{limit:.5g}"),
            unit=unit.name or None,
            ratio=float(f"{evaluation.value / evaluation.limit.mended.best:.5g}"),
            passes=evaluation.passes,
            location=locator.location(evaluation.anchor.numeral.text),
        )


def _without_repeats(evaluations: list[Evaluation]) -> Iterator[Evaluation]:
    """Prose that works a table's row out again is the same evaluation."""

    def key(each: Evaluation) -> tuple[Role, str, str]:
        return each.role, f"{each.value:.3g}", f"{each.limit.mended.best:.3g}"

    rows = {key(each) for each in evaluations if each.record.table is not None}
    return (each for each in evaluations if each.record.table is not None or key(each) not in rows)


def _subject(ledger: Ledger, evaluation: Evaluation) -> str:
    name = _without_framing(evaluation.anchor.subject.name or evaluation.record.subject.name)
    if evaluation.is_combination:
        is_named = "+" in name or (
            name and evaluation.record.table is not None and not evaluation.record.is_total
        )
        return name if is_named else "Simultaneous transmission"
    span = ledger.identities[evaluation.record].span
    if span is None or f"{span[0]:g}" in name:
        return name or "Transmitter"
    frequency = f"{span[0]:g} MHz" if span[0] == span[1] else f"{span[0]:g}-{span[1]:g} MHz"
    return f"{name}, {frequency}" if name else frequency


def _without_framing(title: str) -> str:
    """ "3.1 Operating mode: BLE" and "The maximum output power for BLE is" both name BLE."""
    framing = r"(?i)^(?:\d\.\d (?![GM]Hz|G\b|wi|wl)|[\p{L} ]+[:\t]\s*(?=\S)|(?:[\p{L} ]+ )?(?:for|of) )| is$"
    return " ".join(patterns.compiled(framing).sub("", title).split())
