import tomllib
from pathlib import Path

import pytest
from cli import stand_ins

import rfaudit
from rfaudit import _audit


def test_every_public_name_exists_and_no_other():
    assert all(getattr(rfaudit, name) for name in rfaudit.__all__)
    assert not hasattr(rfaudit, "BaseModel")


def test_version_is_the_packages():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    assert rfaudit.__version__ == project["project"]["version"]


def test_a_missing_file_is_a_report():
    report = rfaudit.audit(Path("missing.pdf"))
    assert (report.path, report.status) == ("missing.pdf", "unreadable")


@pytest.mark.parametrize("stage", stand_ins.STAGES)
@pytest.mark.parametrize("error", [MemoryError, RecursionError, KeyError])
def test_an_unforeseen_error_in_a_stage_is_named_in_the_report(monkeypatch, stage, error):
    def fail(*_):
        raise error

    for name, stand_in in (stand_ins.STAGES | {stage: fail}).items():
        monkeypatch.setattr(_audit, name, stand_in)
    report = rfaudit.audit(stand_ins.write("a.txt"))
    assert report.status == "unreadable"
    assert error.__name__ in report.problem
