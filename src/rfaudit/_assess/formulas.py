"""The formulas as a report prints them in symbols."""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.relations import EXCLUSION_VALUE, FAR_FIELD, FAR_FIELD_STRENGTH

_MISPRINTS = (
    ("density_without_square", FAR_FIELD, "the distance must be squared"),
    ("field_with_square", FAR_FIELD_STRENGTH, "the distance must not be squared"),
    ("exclusion_in_megahertz", EXCLUSION_VALUE, "the frequency must be in GHz"),
)


def formula_misprinted(case: Case) -> Iterator[Concern]:
    """Only where the results follow the right formula, and the file is seen to keep its raised figures."""
    keeps_squares = case.sheet.claims.document.kind != "text" and case.conditions.mentions("raised_two")
    for cue_name, relation, remedy in _MISPRINTS[0 if keeps_squares else 1 :]:
        worked = (
            each.quantity
            for each in case.sheet.outcomes.values()
            if each.holds
            and each.derivation
            and each.reading.role is relation.result
            and not each.reading.is_limit
        )
        for cue in case.conditions.cues(cue_name)[:1]:
            if (result := next(worked, None)) is not None:
                yield Concern(
                    "wrong-equation",
                    cue.text,
                    f'The formula is printed as "{cue.text.string}", but {remedy}. '
                    "The results follow the right one.",
                    {Witness.SAME_FACT},
                    texts(result),
                    is_inferred=True,
                )
