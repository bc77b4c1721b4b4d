"""The generator itself: a fault in it would be blamed on the product."""

import pytest

from generator import generate, limits
from generator.device import draw_device
from generator.dice import Dice
from generator.figures import Calculation
from generator.methods import METHODS, evaluate
from generator.style import draw_style


def test_limits_match_the_published_tables() -> None:
    assert limits.fcc_density(900) == pytest.approx(0.6)
    assert [round(limits.exclusion_power(2450, cm)) for cm in (0.5, 2.5, 7)] == [10, 48, 296]
    assert [round(limits.sar_based_threshold(f, 1)) for f in (450, 835, 2450, 5800)] == [44, 25, 10, 6]
    assert limits.erp_threshold(2450, 20) == pytest.approx(768)
    assert round(limits.ised_sar_exemption(2402, 0.5), 2) == 4.26
    assert round(limits.ised_eirp_exemption(2402), -1) == 2680
    assert round(limits.ised_density(2402), 3) == 0.535
    assert [limits.eu_field(f) for f in (900, 2400)] == [41.25, 61]


def test_every_device_passes_on_its_printed_figures() -> None:
    for seed in range(200):
        dice = Dice(seed)
        method = METHODS[seed % len(METHODS)]
        calculation = Calculation(draw_style(dice), None)
        evaluate(method, draw_device(dice, method.scope), calculation)
        assert calculation.passes, seed


@pytest.mark.parametrize("seed", range(20))
def test_a_faulty_report_is_its_twin_but_for_the_misprint(seed: int) -> None:
    right, faulty = generate(seed), generate(seed, fault=True)
    changed = [after for before, after in zip(right.derived, faulty.derived, strict=True) if before != after]
    assert changed[0] == faulty.wrong
    assert faulty.text.count(changed[0]) == 1
    if "lone" in faulty.description:
        original = right.derived[faulty.derived.index(changed[0])]
        assert faulty.text.replace(changed[0], original) == right.text
