"""The exemptions and SAR limits of ISED's RSS-102, Issues 5 and 6."""

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from rfaudit._assumptions import Tier
from rfaudit._rulebook.clauses import MW_PER_W, Clause, Constant, FormulaTable, Positive, SarTiers
from rfaudit._rulebook.files import RuleData, load_rules
from rfaudit._rulebook.limit import Limit

Issue = Literal[5, 6]


class ExemptionRow(RuleData):
    mhz: Positive
    mw: list[Positive]
    confirmed_mm: tuple[Positive, ...] = ()


class ExemptionTable(Clause):
    up_to_mhz: Positive
    up_to_mm: Positive
    mm: list[Positive] = Field(min_length=1)
    rows: list[ExemptionRow] = Field(min_length=1)

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        if any(len(row.mw) != len(self.mm) for row in self.rows):
            raise ValueError("each row needs one power for each distance")
        if any(low >= high for axis in (self.mm, self.mhz) for low, high in pairwise(axis)):
            raise ValueError("distances and frequencies must rise")
        return self

    @property
    def mhz(self) -> list[float]:
        return [row.mhz for row in self.rows]

    def cell(self, row: int, column: int) -> Limit:
        line, mm = self.rows[row], self.mm[column]
        working = f"{line.mw[column]:g} mW at {line.mhz:g} MHz and {mm:g} mm"
        return Limit(line.mw[column], "mW", self.citation, self.confirmed or mm in line.confirmed_mm, working)


class IsedRules(RuleData):
    issue_5: ExemptionTable
    issue_6: ExemptionTable
    interpolation: Clause
    limb_factor: Constant
    controlled_factor: Constant
    implant: Constant
    eirp_exemption: FormulaTable
    sar: SarTiers
    splsr_body: Constant
    splsr_limbs: Constant


@cache
def rules() -> IsedRules:
    """rules/ised.toml, for a clause's rows, mark or citation."""
    return load_rules("ised.toml", IsedRules)


def sar_exemption_table(issue: Issue) -> ExemptionTable:
    return rules().issue_5 if issue == 5 else rules().issue_6


def sar_exemption(
    issue: Issue, frequency_mhz: float, distance_mm: float, factor: float = 1.0
) -> Limit | None:
    """Interpolated in frequency, at the smaller tabulated distance, times a limb or controlled-use factor."""
    if not (readings := sar_exemption_readings(issue, frequency_mhz, distance_mm)):
        return None
    limit = readings[0]
    if factor == 1:
        return limit
    allowed = any(known.confirmed and known.value == factor for known in (limb_factor(), controlled_factor()))
    return limit._replace(
        value=limit.value * factor,
        confirmed=limit.confirmed and allowed,
        working=f"{factor:g}·({limit.working})",
    )


def sar_exemption_readings(issue: Issue, frequency_mhz: float, distance_mm: float) -> list[Limit]:
    """Each value that an honest reading of the table gives, once.

    In order: interpolated in frequency; in distance too; the lower of the neighbouring rows; the nearer row.
    """
    table = sar_exemption_table(issue)
    if not (0 < frequency_mhz <= table.up_to_mhz and 0 <= distance_mm <= table.up_to_mm):
        return []
    rows, columns = _neighbours(table.mhz, frequency_mhz), _neighbours(table.mm, distance_mm)
    by_column = {
        table.mm[column]: _interpolate(
            {table.mhz[row]: table.cell(row, column) for row in rows}, frequency_mhz
        )
        for column in columns
    }
    readings = [
        by_column[table.mm[columns[0]]],
        _interpolate(by_column, distance_mm),
        min((table.cell(row, columns[0]) for row in rows), key=lambda cell: cell.value),
        table.cell(min(rows, key=lambda row: abs(table.mhz[row] - frequency_mhz)), columns[0]),
    ]
    tabulated = len(rows) == len(columns) == 1 and frequency_mhz <= table.mhz[-1]
    settled = tabulated or rules().interpolation.confirmed
    distinct: dict[float, Limit] = {}
    for reading in readings:
        distinct.setdefault(reading.value, reading._replace(confirmed=reading.confirmed and settled))
    return list(distinct.values())


def _neighbours(axis: Sequence[float], position: float) -> list[int]:
    """The indices on either side; only one on a tabulated value or past an end."""
    below = max(bisect_right(axis, position) - 1, 0)
    return [below, below + 1] if axis[below] < position < axis[-1] else [below]


def _interpolate(points: dict[float, Limit], position: float) -> Limit:
    if len(points) == 1:
        return next(iter(points.values()))
    (start, first), (end, second) = points.items()
    a, b = first.value, second.value
    return first._replace(
        value=a + (b - a) * (position - start) / (end - start),
        confirmed=first.confirmed and second.confirmed,
        working=f"{a:g} + ({b:g} − {a:g})·({position:g} − {start:g})/({end:g} − {start:g})",
    )


def limb_factor() -> Limit:
    return rules().limb_factor.as_limit()


def controlled_factor() -> Limit:
    return rules().controlled_factor.as_limit()


def implant_exemption() -> Limit:
    return rules().implant.as_limit()


def eirp_exemption(frequency_mhz: float) -> Limit | None:
    """The e.i.r.p. up to which a device used beyond 20 cm is exempt."""
    clause = rules().eirp_exemption
    if not (formulas := clause.formulas_at(frequency_mhz)):
        return None
    working = f"{formulas[-1].working(frequency_mhz)} W"
    return clause.limit(formulas[-1].at(frequency_mhz) * MW_PER_W, "mW", working)


def sar_limit(tier: Tier, limbs: bool) -> Limit:
    return rules().sar.of(tier).local(limbs)


def splsr_bound(limbs: bool) -> Limit:
    return (rules().splsr_limbs if limbs else rules().splsr_body).as_limit()
