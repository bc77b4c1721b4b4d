"""The product on generated reports. To see one: PYTHONPATH=tests python -m generator --show SEED"""

import pytest

from generator import generate
from generator.judge import miss

SEEDS = range(120)
# Some misprints cannot be told from an input, as in a power whose label does not say how it was derived.
LEAST_SHARE_PINPOINTED = 0.97


@pytest.mark.parametrize("seed", SEEDS)
def test_a_right_report_raises_no_alarm(seed, tmp_path):
    case = generate(seed)
    assert miss(case, tmp_path) is None, case.description


def test_a_misprint_raises_one_alarm_at_that_figure(tmp_path):
    misses = {seed: found for seed in SEEDS if (found := miss(generate(seed, fault=True), tmp_path))}
    assert 1 - len(misses) / len(SEEDS) >= LEAST_SHARE_PINPOINTED, misses
