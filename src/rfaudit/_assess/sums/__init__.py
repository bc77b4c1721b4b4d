"""The sums for radios that transmit together: that there is one, with every radio in it at its worst."""

from collections.abc import Iterator
from itertools import islice

from rfaudit._assess.case import Case
from rfaudit._assess.sums import kinds, missing, terms
from rfaudit._assess.sums.addends import sums_of
from rfaudit._assess.sums.omitted import sum_omitted, sum_unaddressed
from rfaudit._evidence import Concern

__all__ = ["faulty_sums", "sum_omitted", "sum_unaddressed"]

_CHECKS = (
    kinds.one_milliwatt_term,
    kinds.densities_summed,
    kinds.fields_unsquared,
    missing.listed_term_missing,
    missing.radio_missing,
    terms.term_not_worst,
    terms.term_untraced,
    missing.radio_unaddressed,
)


def faulty_sums(case: Case) -> Iterator[Concern]:
    """Each sum gets at most one finding: that of the first check which it fails."""
    sums = sums_of(case)
    for each in sums:
        if not case.is_faulted(each.evaluation.anchor):
            yield from islice((found for check in _CHECKS for found in check(case, each, sums)), 1)
