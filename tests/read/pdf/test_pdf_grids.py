from hypothesis import given
from hypothesis import strategies as st
from pdfplumber import table

from rfaudit._read.pdf.geometry import Rule
from rfaudit._read.pdf.grids import SNAP, Lattice, _merged_cells, find_cells

BORDERS = st.sampled_from(range(0, 100, 20))
OVERSHOOT = st.sampled_from([-4, -2, -1, 0, 0, 0, 3])


@st.composite
def rules(draw):
    start, end = sorted(draw(st.sets(BORDERS, min_size=2, max_size=2)))
    return Rule(draw(BORDERS), start - draw(OVERSHOOT), end + draw(OVERSHOOT))


def edge(orientation, left, top, right, bottom):
    size = {"width": right - left, "height": bottom - top}
    return {"orientation": orientation, "x0": left, "top": top, "x1": right, "bottom": bottom, **size}


def test_a_cell_merged_downwards():
    horizontals = [Rule(0, 0, 40), Rule(10, 20, 40), Rule(20, 0, 40)]
    verticals = [Rule(x, 0, 20) for x in (0, 20, 40)]
    assert find_cells(Lattice(horizontals, verticals)) == [(0, 0, 20, 20), (20, 0, 40, 10), (20, 10, 40, 20)]


@given(st.lists(rules(), min_size=6, max_size=14), st.lists(rules(), min_size=6, max_size=14))
def test_cells_are_those_that_pdfplumber_finds(horizontals, verticals):
    edges = [edge("h", start, at, end, at) for at, start, end in horizontals]
    edges += [edge("v", at, start, at, end) for at, start, end in verticals]
    crossings = table.edges_to_intersections(table.merge_edges(edges, 0, 0, SNAP, SNAP), SNAP, SNAP)
    assert _merged_cells(horizontals, verticals) == table.intersections_to_cells(crossings)
