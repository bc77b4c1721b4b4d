from pathlib import Path

import pytest
from cli.stand_ins import RULE, finding, write

from rfaudit._rulebook.catalogue import catalogue


@pytest.fixture(autouse=True)
def _report(_in_an_empty_folder):
    write(
        "a.txt", finding(stated="fault"), finding("note", stated="doubt", question=True, changes_verdict=True)
    )


@pytest.mark.parametrize(
    ("flags", "shown"),
    [
        ("--select questions", ["doubt"]),
        ("--ignore question", ["fault"]),
        (f"--select {RULE.code}", ["fault", "doubt"]),
        (f"--select {RULE.code[:3]} --ignore questions", ["fault"]),
        (f"--select questions --ignore {RULE.code[:3]}", []),
    ],
)
def test_questions_can_be_selected(check, flags, shown):
    (report,) = check("a.txt", "--format", "json", *flags.split()).reports
    assert [each["stated"] for each in report["findings"]] == shown


def test_a_waived_question_is_no_longer_open(check):
    settings = (
        f'fail_on = "question"\n[[waivers]]\nrule = "{RULE.code}"\nstated = "fault"\nreason = "Seen."\n'
    )
    Path("rfaudit.toml").write_text(settings)
    assert check("a.txt").code == 1
    Path("rfaudit.toml").write_text(
        f'{settings}[[waivers]]\nrule = "{RULE.code}"\nstated = "doubt"\nreason = "Asked."'
    )
    assert check("a.txt").code == 0


def test_a_rule_that_only_asks_is_listed_as_a_question(rfaudit, check, monkeypatch):
    monkeypatch.setitem(catalogue(), RULE.code, RULE.model_copy(update={"severity": "question"}))
    assert f"{RULE.code}  question  {RULE.name}" in rfaudit("rules").out
    assert f"{RULE.name} (question)" in rfaudit("explain", RULE.code).out
    assert '"level": "question"' not in check("a.txt", "--format", "sarif").out


def test_a_file_with_no_evaluation_is_named_when_the_results_go_elsewhere(check):
    result = check(write("emc.txt", status="nothing-checked", evaluates_exposure=False), "-o", "a.json")
    assert (result.code, result.err) == (3, "rfaudit: emc.txt: holds no RF exposure evaluation\n")
