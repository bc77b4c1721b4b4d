"""Terms of a kind that may not be added as they are."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import lineage
from rfaudit._assess.sums.addends import NOTABLY_WORSE, Addend, Sum, corrected_sum
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._rulebook.methods import ONE_MILLIWATT


def one_milliwatt_term(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    exempt = [each for each in of.addends if each.source and each.source.method == ONE_MILLIWATT.name]
    if exempt and of.evaluation.role is Role.RATIO and len(exempt) < len(of.evaluation.members):
        source = exempt[0].source
        yield Concern(
            "exemptions-combined",
            exempt[0].figure.numeral.text,
            f"The term {exempt[0].figure.stated} comes from the 1 mW exemption, "
            "which may not be combined with another.",
            {Witness.CLOSED_RECORD, Witness.OWN_WORKING},
            texts(
                of.evaluation.anchor,
                source.limit.quantity if source else None,
                *(leaf.quantity for leaf in lineage(case.sheet, exempt[0].term) if leaf.role is Role.RATIO),
            ),
            group="combined",
        )


def densities_summed(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
    evaluation, members = of.evaluation, of.evaluation.members
    if len(members) == len(of.addends) and any(
        _is_undivided(case, each, (Role.DENSITY,))
        and each.source
        and each.source.limit.value.best < max(m.limit.value.best for m in members)
        for each in of.addends
    ):
        printed = evaluation.result.value.best / evaluation.limit.value.best
        right = sum(each.share for each in members)
        if right > printed * NOTABLY_WORSE:
            yield corrected_sum(
                case,
                of,
                right - printed,
                "densities-summed",
                "Power densities with different limits are added, "
                "where each is first divided by its own limit.",
                {Witness.CLOSED_RECORD, Witness.OWN_WORKING},
                [each.limit.quantity for each in members] + [each.figure for each in of.addends],
            )


def _is_undivided(case: Case, addend: Addend, roles: tuple[Role, ...]) -> bool:
    behind = list(lineage(case.sheet, addend.term))
    is_divided = any(each.role is Role.RATIO or (each.reading and each.reading.is_limit) for each in behind)
    return (
        addend.source is not None
        and addend.source.role in roles
        and not is_divided
        and len(addend.term.figures()) == 1
        and case.sheet.outcomes[addend.figure].derivation is not None
        and any(each.quantity is addend.source.anchor for each in behind)
    )


def fields_unsquared(case: Case, of: Sum, sums: list[Sum]) -> Iterator[Concern]:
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
        yield corrected_sum(
            case,
            of,
            right - printed,
            "field-ratios-unsquared",
            "Ratios of field strengths are added without being squared.",
            {Witness.ONE_SLIP},
            [each.figure for each in of.addends],
        )
