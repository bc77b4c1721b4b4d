"""Find the boxes of cells wherever rules cross."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from rfaudit._document import Box
from rfaudit._read.pdf.geometry import Rule

SNAP = 3.0
"""Rules closer than this many points are one border, and a rule that stops this short still meets it."""
_MAX_CROSSINGS = 6000
"""More than a page can hold legibly: the rules are a chart or a hatching."""


@dataclass(slots=True, eq=False)
class Lattice:
    """Rules that touch one another."""

    horizontals: list[Rule]
    verticals: list[Rule]


def find_lattices(horizontals: list[Rule], verticals: list[Rule]) -> tuple[list[Lattice], list[Rule]]:
    """Give the lattices, and the horizontal rules that belong to none."""
    horizontals = sorted(horizontals)
    levels = [rule.at for rule in horizontals]
    owners: dict[Rule, Lattice] = {}
    for vertical in verticals:
        near = horizontals[
            bisect_left(levels, vertical.start - SNAP) : bisect_right(levels, vertical.end + SNAP)
        ]
        crossed = [rule for rule in near if rule.start - SNAP <= vertical.at <= rule.end + SNAP]
        met = list(dict.fromkeys(owners[rule] for rule in crossed if rule in owners))
        lattice = max(met, key=lambda other: len(other.horizontals), default=Lattice([], []))
        joining = [rule for rule in crossed if rule not in owners]
        for other in met:
            if other is not lattice:
                joining += other.horizontals
                lattice.verticals += other.verticals
        lattice.verticals.append(vertical)
        lattice.horizontals += joining
        owners.update(dict.fromkeys(joining, lattice))
    return list(dict.fromkeys(owners.values())), [rule for rule in horizontals if rule not in owners]


def find_cells(lattice: Lattice) -> list[Box]:
    if len(lattice.horizontals) * len(lattice.verticals) > _MAX_CROSSINGS * 4:
        return []
    horizontals = _snapped([*lattice.horizontals, *_missing_sides(lattice.verticals)])
    verticals = _snapped([*lattice.verticals, *_missing_sides(lattice.horizontals)])
    left, right = verticals[0].at, verticals[-1].at
    full = {rule.at for rule in horizontals if _spans(rule, left, right)}
    cells = []
    # The search for merged cells grows faster than the crossings, so the table is taken in slabs.
    for top, bottom in pairwise(sorted({horizontals[0].at, horizontals[-1].at, *full})):
        inner = [rule for rule in horizontals if top <= rule.at <= bottom]
        if all(rule.at in full for rule in inner):
            borders = sorted({rule.at for rule in verticals if _spans(rule, top, bottom)})
            cells += [(start, top, end, bottom) for start, end in pairwise(borders)]
        else:
            cells += _merged_cells(inner, [v for v in verticals if v.start < bottom and v.end > top])
    return cells


def _spans(rule: Rule, start: float, end: float) -> bool:
    return rule.start <= start + SNAP and rule.end >= end - SNAP


def _merged_cells(horizontals: list[Rule], verticals: list[Rule]) -> list[Box]:
    # Imported on first need: it takes longer to load than most reports take to read.
    from pdfplumber import table

    edges = [_edge("h", start, at, end, at) for at, start, end in horizontals]
    edges += [_edge("v", at, start, at, end) for at, start, end in verticals]
    crossings = table.edges_to_intersections(table.merge_edges(edges, 0, 0, SNAP, SNAP), SNAP, SNAP)
    return table.intersections_to_cells(crossings) if len(crossings) <= _MAX_CROSSINGS else []


def _edge(orientation: str, left: float, top: float, right: float, bottom: float) -> dict[str, float | str]:
    """A rule as pdfplumber describes one."""
    sides = {"x0": left, "top": top, "x1": right, "bottom": bottom}
    return {"orientation": orientation, "width": right - left, "height": bottom - top, **sides}


def _reaches(rule: Rule, position: float) -> bool:
    return rule.start - SNAP <= position <= rule.end + SNAP


def _missing_sides(rules: list[Rule]) -> Iterator[Rule]:
    """Close a table's open sides: draw a border across the far ends of its rules."""
    start, end = min(rule.start for rule in rules), max(rule.end for rule in rules)
    for side in (start, end):
        reaching = [rule.at for rule in rules if _reaches(rule, side)]
        if max(reaching) - min(reaching) > SNAP:
            yield Rule(side, min(reaching), max(reaching))


def _snapped(rules: list[Rule]) -> list[Rule]:
    snapped: list[Rule] = []
    for rule in sorted(rules):
        near = snapped and rule.at - snapped[-1].at <= SNAP
        snapped.append(Rule(snapped[-1].at, rule.start, rule.end) if near else rule)
    return snapped
