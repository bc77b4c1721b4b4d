"""Checks of how a rule was used, as opposed to whether its arithmetic holds."""

from collections.abc import Callable, Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault
from rfaudit._check.ledger import Ledger
from rfaudit._check.misuse import combinations, declarations, methods, practice, separation, tune_up, verdicts

Check = Callable[[Ledger, list[Evaluation]], Iterator[Fault]]

CHECKS: tuple[Check, ...] = (
    methods.out_of_range,
    methods.mpe_for_portable,
    methods.smaller_power_used,
    methods.exemption_misnamed,
    combinations.misused_sums,
    tune_up.measured_above_tune_up,
    declarations.band_frequency,
    separation.distance_differs,
    separation.safe_distance_understated,
    declarations.power_below_declared,
    declarations.operand_differs,
    declarations.swapped_headings,
    verdicts.pass_on_failing_value,
    verdicts.false_comparison,
    practice.no_tune_up,
    practice.not_worst_channel,
    practice.two_frequencies,
    practice.no_word_on_simultaneous,
    practice.superseded_edition,
    practice.threshold_misnamed,
    practice.assumed_inputs,
)
