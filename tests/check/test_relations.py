"""A relation that is declared once gives back each of its variables."""

import pytest

from rfaudit._claims.quantity import Role
from rfaudit._physics.interval import exact
from rfaudit._physics.relations import EXCLUSION_VALUE, FAR_FIELD, PEAK_SEPARATION, RELATIONS, template


@pytest.mark.parametrize("relation", RELATIONS, ids=lambda relation: relation.name)
def test_it_is_solved_in_every_direction(relation):
    values = {role: exact(3.0 + 4 * at) for at, role in enumerate(relation.inputs)}
    values[relation.result] = exact(relation.solve(relation.result, *values.values()).best)
    for unknown in relation.inputs:
        solved = relation.solve(unknown, *(values[role] for role in relation.others(unknown)))
        assert solved.best == pytest.approx(values[unknown].best)


@pytest.mark.parametrize(
    ("relation", "inputs", "result"),
    [
        (FAR_FIELD, (1000, 200), 1.9894),  # mW and mm give W/m².
        (EXCLUSION_VALUE, (15, 5, 1000), 3.0),
        (PEAK_SEPARATION, (2.25, 100), 0.03375),
    ],
)
def test_it_is_in_base_units(relation, inputs, result):
    assert relation.solve(relation.result, *map(exact, inputs)).best == pytest.approx(result, rel=1e-4)


def test_a_zero_distance_gives_no_result():
    assert not FAR_FIELD.solve(Role.DENSITY, exact(100), exact(0)).is_defined


def test_the_working_is_rearranged_too():
    assert template(FAR_FIELD, Role.DISTANCE).format("S", "P") == "√(P / (4π × S))"
