"""The product on generated reports. To see one: PYTHONPATH=tests python -m generator --show SEED"""

from pathlib import Path

import pytest

from generator import generate
from generator.judge import miss

SEEDS = range(120)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_right_report_raises_no_alarm(seed: int, tmp_path: Path) -> None:
    case = generate(seed)
    assert miss(case, tmp_path) is None, case.description


@pytest.mark.parametrize("seed", SEEDS)
def test_a_misprint_raises_one_alarm_at_that_figure(seed: int, tmp_path: Path) -> None:
    case = generate(seed, fault=True)
    assert miss(case, tmp_path) is None, case.description
