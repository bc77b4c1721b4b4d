from rfaudit._read.pdf.geometry import Rule
from rfaudit._read.pdf.grids import Lattice, find_cells


def test_a_cell_merged_downwards():
    horizontals = [Rule(0, 0, 40), Rule(10, 20, 40), Rule(20, 0, 40)]
    verticals = [Rule(x, 0, 20) for x in (0, 20, 40)]
    assert find_cells(Lattice(horizontals, verticals)) == [(0, 0, 20, 20), (20, 0, 40, 10), (20, 10, 40, 20)]


def test_rules_that_stop_just_short_or_have_a_gap_still_close_a_cell():
    horizontals = [Rule(0, 0, 40), Rule(10, 22, 38), Rule(20, 0, 40)]
    verticals = [Rule(0, 0, 20), Rule(20, 0, 4), Rule(20, 6, 19), Rule(40, 0, 20)]
    assert find_cells(Lattice(horizontals, verticals)) == [(0, 0, 20, 20), (20, 0, 40, 10), (20, 10, 40, 20)]
