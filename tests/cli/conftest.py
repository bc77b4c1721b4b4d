import json
from typing import NamedTuple

import pytest
from cli import stand_ins

from rfaudit._cli import run


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def reports(self):
        return json.loads(self.out)["reports"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RFAUDIT_PASSWORD", raising=False)


@pytest.fixture
def rfaudit(capsys):
    def call(*arguments):
        return Outcome(run(arguments), *capsys.readouterr())

    return call


@pytest.fixture
def check(rfaudit, monkeypatch):
    """`rfaudit check` on the stand-in stages."""
    monkeypatch.setattr("rfaudit._cli.check.audit", stand_ins.audit)
    return lambda *arguments: rfaudit("check", *arguments)
