"""Stage 4: the device, and its verdict under the rules."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial

from rfaudit._assess import (
    bands,
    compared_power,
    declared_distance,
    declared_gain,
    declared_power,
    formulas,
    measured_power,
    methods,
    practice,
    premises,
    regimes,
    summaries,
    sums,
    use,
    verdicts,
)
from rfaudit._assess.case import Case
from rfaudit._assess.device import Transmitter, name_evaluations, transmitters
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.evaluations import evaluations
from rfaudit._errors import guarded
from rfaudit._evidence import Concern
from rfaudit._recompute.worksheet import Worksheet

Check = Callable[[Case], Iterable[Concern]]

CHECKS: tuple[Check, ...] = (
    measured_power.measured_above_tune_up,
    declared_power.power_below_tune_up,
    declared_gain.array_gain_omitted,
    declared_gain.gain_differs,
    declared_distance.distance_differs,
    declared_distance.distance_in_other_unit,
    declared_distance.separation_too_short,
    bands.frequency_outside_band,
    compared_power.smaller_power_used,
    compared_power.exemption_misnamed,
    use.mobile_method_for_portable,
    use.extremity_limit_for_body,
    use.exemption_for_implant,
    use.workers_limit_for_public,
    use.duty_from_usage,
    methods.outside_range,
    regimes.regime_not_evaluated,
    bands.limit_at_kind_end,
    bands.laxer_table_row,
    methods.guidance_mixed,
    sums.faulty_sums,
    sums.sum_omitted,
    sums.sum_unaddressed,
    premises.unsupported_premises,
    verdicts.false_comparison,
    verdicts.swapped_headings,
    formulas.formula_misprinted,
    summaries.highest_misquoted,
    practice.no_tune_up,
    practice.not_worst_channel,
    practice.two_frequencies,
    practice.no_word_on_simultaneous,
    practice.superseded_edition,
    practice.threshold_misnamed,
    practice.assumed_inputs,
)


@dataclass(slots=True)
class Assessment:
    evaluations: list[Evaluation] = field(default_factory=list)
    transmitters: list[Transmitter] = field(default_factory=list)
    concerns: list[Concern] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def assess(sheet: Worksheet) -> Assessment:
    """The checks correct the inputs that they fault, and the verdict is worked once they all have."""
    assessment = Assessment()
    failures = assessment.failures
    case = Case(sheet, guarded("the independent verdict", partial(evaluations, sheet), failures))
    name_evaluations(case)
    for check in CHECKS:
        assessment.concerns += guarded(check.__name__.replace("_", " "), partial(check, case), failures)
    case.rework()
    verdicts.excuse(case)
    assessment.concerns += guarded("stated verdicts", partial(verdicts.pass_on_failing_value, case), failures)
    assessment.evaluations = [
        each for each in case.evaluations if each.allowed > 0 and not math.isnan(each.value)
    ]
    assessment.transmitters = guarded("the device summary", partial(transmitters, case), failures)
    return assessment
