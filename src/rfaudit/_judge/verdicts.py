"""Which verdicts may be shown, and which findings turn them."""

from collections.abc import Mapping
from typing import Literal

from rfaudit._assess import Assessment
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._evidence import Concern
from rfaudit._judge.gate import Grade
from rfaudit._judge.locator import Locator
from rfaudit._recompute.outcome import Result
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._report import Device, Fact, Radio, Verdict

_USES: tuple[Literal["implant", "head", "body", "limb", "mobile"], ...] = (
    "implant",
    "head",
    "body",
    "limb",
    "mobile",
)
_REGIME_NAMES = {"fcc": "FCC", "ised": "ISED", "eu": "EU", "au": "ARPANSA"}


def trusted(
    sheet: Worksheet, evaluations: list[Evaluation], grades: Mapping[Concern, Grade]
) -> list[Evaluation]:
    """Mark the concerns that turn a verdict, and keep the verdicts that rest on no open question."""
    by_root: dict[Quantity, list[Concern]] = {}
    for concern in grades:
        for root in (*concern.figures, *concern.roots):
            by_root.setdefault(root, []).append(concern)
    void = {anchor for concern in grades for anchor in concern.voids}
    kept = []
    for evaluation in evaluations:
        behind = [
            concern for root in evaluation.roots | {evaluation.anchor} for concern in by_root.get(root, ())
        ]
        if evaluation.is_over and not evaluation.is_excused:
            for concern in behind:
                is_cause = evaluation.passes_as_printed or concern.rule == "result-unreadable"
                concern.changes_verdict |= is_cause and (
                    not concern.is_harmless or all(each.is_harmless for each in behind)
                )
        is_open = any(grades[each] is Grade.QUESTION and each.rule != "result-unreadable" for each in behind)
        is_measured = sheet.outcomes[
            evaluation.anchor
        ].result is not Result.UNEXPLAINED or evaluation.role not in (Role.RATIO, Role.EXCLUSION)
        if not (is_open or evaluation.is_excused or evaluation.anchor in void) and is_measured:
            kept.append(evaluation)
    return kept


def verdicts(evaluations: list[Evaluation], locator: Locator) -> list[Verdict]:
    """Prose or a summary that works a row out again is the same evaluation."""
    kept: list[Evaluation] = []
    seen: dict[tuple[object, ...], Evaluation] = {}
    compared = {each.record for each in evaluations if each.role is not Role.SAFE_DISTANCE}
    for each in sorted(evaluations, key=lambda each: each.record.table is None):
        first = seen.setdefault((each.role, f"{each.value:.3g}", f"{each.allowed:.3g}"), each)
        is_repeat = (
            first is not each
            and (
                first.record.table is not each.record.table
                or each.record.table is None
                or first.record is each.record
            )
            and first.is_same_transmitter(each)
        )
        if not is_repeat and (
            each.role is not Role.SAFE_DISTANCE or each.is_over or each.record not in compared
        ):
            kept.append(each)
    return [
        _verdict(each, locator) for each in sorted(kept, key=lambda each: (each.is_ours, each.anchor.order))
    ]


def _verdict(evaluation: Evaluation, locator: Locator) -> Verdict:
    unit, members = evaluation.unit, dict.fromkeys(each.name for each in evaluation.members)
    is_unnamed = evaluation.is_combination and "+" not in evaluation.name and len(members) > 1
    return Verdict(
        subject=" + ".join(name.partition(", ")[0] for name in members) if is_unnamed else evaluation.name,
        kind="combination" if evaluation.is_combination else "transmitter",
        method=evaluation.method,
        citation=evaluation.basis.citation or None if evaluation.basis else None,
        value=float(f"{unit.from_base(evaluation.value):.5g}"),
        limit=float(f"{unit.from_base(evaluation.allowed):.5g}"),
        unit=unit.name or None,
        ratio=float(f"{evaluation.ratio:.5g}"),
        passes=not evaluation.is_over,
        location=locator.location(evaluation.anchor.numeral.text),
    )


def device(
    sheet: Worksheet, assessment: Assessment, shown: list[Evaluation], locator: Locator
) -> Device | None:
    def fact(quantity: Quantity | None) -> Fact | None:
        if quantity is None:
            return None
        stated = quantity.stated + (f"-{quantity.upper.text.string}" if quantity.upper else "")
        return Fact(
            stated=stated,
            unit=sheet.reading(quantity).unit.name or None,
            location=locator.location(quantity.numeral.text),
        )

    assessed = set(shown)
    radios = [
        Radio(
            name=each.name,
            band=fact(each.figures.get(Role.FREQUENCY)),
            power=fact(each.figures.get(Role.POWER)),
            gain=fact(each.figures.get(Role.GAIN)),
            distance=fact(each.figures.get(Role.DISTANCE)),
            assessed=any(one in assessed or one.is_excused for one in each.evaluations),
        )
        for each in assessment.transmitters
    ]
    if not radios:
        return None
    kinds = {use.kind for use in sheet.claims.product.uses if use.is_stated} or {
        use.kind for use in sheet.claims.product.uses
    }
    members = (
        tuple(dict.fromkeys(member.name for member in each.members)) for each in assessment.evaluations
    )
    return Device(
        use=next((kind for kind in _USES if kind in kinds), None),
        tier=sheet.conditions.tiers[0],
        regimes=[_REGIME_NAMES[each] for each in sheet.conditions.regimes],
        radios=radios,
        combinations=[list(names) for names in dict.fromkeys(members) if len(names) > 1],
    )
