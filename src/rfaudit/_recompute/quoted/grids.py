"""Compare a quoted table of threshold powers with the rule that it agrees with best."""

from collections.abc import Callable
from functools import partial

from rfaudit._claims.model import QuotedGrid
from rfaudit._claims.units import unit_named
from rfaudit._evidence import Concern, Witness
from rfaudit._physics.interval import as_result, exact, is_slight_miss, printed_like
from rfaudit._recompute.quoted.comparison import RULE, CheckedCell, Comparison
from rfaudit._rulebook import fcc, ised, kdb447498
from rfaudit._rulebook.limit import Limit

_Lookup = Callable[[float, float], list[Limit]]


def lookups() -> list[_Lookup]:
    def pth(frequency_mhz: float, distance_mm: float) -> list[Limit]:
        return [limit for limit in [fcc.sar_based_threshold(frequency_mhz, distance_mm)] if limit]

    exclusions = [partial(kdb447498.threshold_power, extremity=extremity) for extremity in (False, True)]
    return [
        *exclusions,
        pth,
        partial(ised.sar_exemption_readings, 5),
        partial(ised.sar_exemption_readings, 6),
    ]


def compare_grid(grid: QuotedGrid, lookup: _Lookup) -> Comparison:
    comparison, milliwatts = Comparison(), unit_named("mW")
    for cell in grid.cells:
        limits = lookup(cell.frequency_mhz, cell.distance_mm)
        if not limits:
            continue
        printed = as_result(cell.numeral, milliwatts)
        is_right = any(
            printed.meets(exact(each.value)) or is_slight_miss(cell.numeral, milliwatts, exact(each.value))
            for each in limits
        )
        comparison.cells.append(CheckedCell(cell.numeral, milliwatts, is_right))
        if not is_right:
            expected = printed_like(limits[0].value, cell.numeral)
            message = (
                f"The quoted table gives {cell.numeral.text.string} mW at {cell.frequency_mhz:g} MHz "
                f"and {cell.distance_mm:g} mm, "
                f"but the rule gives {expected} mW."
            )
            comparison.concerns.append(
                Concern(
                    RULE,
                    cell.numeral.text,
                    message,
                    {Witness.SIBLINGS},
                    expected=expected,
                    working=limits[0].working,
                    citation=limits[0].citation,
                )
            )
    return comparison
