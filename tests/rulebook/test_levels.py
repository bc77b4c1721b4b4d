from itertools import product
from typing import get_args

import pytest
from pytest import approx

from rfaudit._rulebook.levels import W_PER_M2, TableId, level_table, reference_levels

TABLES = list(product(get_args(TableId), ["general", "occupational"]))


@pytest.mark.parametrize(
    ("table", "tier", "quantity", "mhz", "values", "confirmed"),
    [
        ("fcc", "general", "S", 915, [6.1], True),
        ("fcc", "general", "S", 1.34, [1000, 1002.45], True),
        ("fcc", "general", "S", 100000, [10], True),
        ("fcc", "occupational", "E", 13.56, [135.84], True),
        ("fcc", "general", "H", 0.3, [1.63], True),
        ("fcc", "general", "H", 0.125, [1.63], False),
        ("ised", "general", "E", 0.125, [83], True),
        ("fcc", "general", "H", 0.05, [90], False),
        ("ised", "general", "S", 2402, [5.351], True),
        ("ised", "general", "E", 100, [22.06], False),
        ("ised", "occupational", "H", 0.125, [12.8, 180], False),
        ("eu", "general", "E", 900, [41.25], True),
        ("eu", "general", "B", 0.125, [6.25], True),
        ("eu", "general", "B", 50e-6, [100], False),
        ("eu", "occupational", "S", 5800, [50], True),
        ("eu", "occupational", "S", 24000, [50], False),
        ("icnirp-2020", "general", "S", 900, [4.5], False),
        ("icnirp-2020-local", "general", "S", 300000, [20.04], True),
        ("arpansa-rps3", "general", "E", 2450, [61.4], False),
    ],
)
def test_levels(table, tier, quantity, mhz, values, confirmed):
    levels = reference_levels(table, tier, quantity, mhz)
    assert [level.value for level in levels] == approx(values, rel=1e-3)
    assert {level.confirmed for level in levels} == {confirmed}


@pytest.mark.parametrize(("quantity", "mhz"), [("E", 915), ("S", 0.2), ("S", 100001), ("S", 0), ("B", 1)])
def test_no_cell_no_level(quantity, mhz):
    assert reference_levels("fcc", "general", quantity, mhz) == []


def test_a_table_keeps_its_printed_form():
    table = level_table("fcc", "general")
    row = table.rows[1]
    assert (len(table.rows), table.density_unit) == (5, "mW/cm²")
    assert (row.low_mhz, row.high_mhz, row.averaging_minutes) == (1.34, 30, 30)
    assert (row.cells["S"].coefficient, row.cells["S"].exponent) == (180, -2)
    assert reference_levels("fcc", "general", "S", 915)[0].working == "f/1500 = 915/1500"


@pytest.mark.parametrize(("name", "tier"), TABLES)
def test_columns_describe_one_plane_wave(name, tier):
    """A mistyped cell shows as a column that disagrees with its neighbours."""
    table = level_table(name, tier)
    for row in table.rows:
        at = {quantity: cell.at(row.high_mhz) for quantity, cell in row.cells.items()}
        if {"S", "E", "H"} <= at.keys():
            density = at["S"] * W_PER_M2[table.density_unit]
            assert [at["E"] ** 2 / 377, 377 * at["H"] ** 2] == approx([density, density], rel=0.05)
        if "B" in at:
            assert at["B"] == approx(1.257 * at["H"], rel=0.03)


@pytest.mark.parametrize(("name", "tier"), TABLES)
def test_density_has_no_gap_or_step_between_rows(name, tier):
    rows = [row for row in level_table(name, tier).rows if "S" in row.cells]
    for row in rows[:-1]:
        below, above = reference_levels(name, tier, "S", row.high_mhz)
        assert below.value == approx(above.value, rel=0.02)
