"""The letter and the downloads follow what the reviewer decided."""

import json
import tomllib
from pathlib import Path

import pytest
from render.samples import rendered
from review.stand_ins import HUB, hub

from rfaudit._cli import run

SAMPLE = Path(__file__).parents[2] / "fixtures" / "mpe-three-radios.pdf"


@pytest.fixture
def row(client):
    return client.upload("hub.txt", HUB)


def letter(client, row):
    return client.send("POST", f"reports/{row['id']}/letter").body.decode()


def test_before_any_decision_the_letter_is_that_of_check(client, row):
    assert letter(client, row) == rendered("letter", hub()).split("===== The letter\n\n")[1]


def test_a_dismissed_finding_leaves_the_letter_and_comes_back_when_reopened(client, row):
    result = client.decide(row, 0, state="dismissed", reason="Misread.").json
    assert result["headline"] == "1 warning, 2 questions, 1 waived"
    assert "The density is wrong." not in result["letter"]
    assert "Misread." not in result["letter"]
    assert "The density is wrong." in client.decide(row, 0, state="open").json["letter"]


def test_the_reviewers_wording_replaces_ours(client, row):
    client.decide(row, 0, state="accepted", message="Table 2 has a slip.", request="Reissue page 3.")
    text = letter(client, row)
    assert "Table 2 has a slip." in text
    assert "Request: Reissue page 3." in text
    assert "The density is wrong." not in text


def test_a_question_is_sent_only_as_a_request_and_accuses_nobody(client, row):
    for index in (0, 1):
        client.decide(row, index, state="dismissed", reason="Misread.")
    assert letter(client, row) == ""
    text = client.decide(row, 2, state="accepted").json["letter"]
    assert "Please address the following item" in text
    assert "Where does the ratio come from?" in text
    assert "Should be" not in text
    assert "correct" not in text


@pytest.mark.parametrize(
    ("index", "decision", "status"),
    [(0, {"state": "dismissed", "reason": " . "}, 400), (0, {"state": "lost"}, 400), (4, {}, 404)],
)
def test_a_wrong_decision_is_refused_and_changes_nothing(client, row, index, decision, status):
    assert client.decide(row, index, **decision).status == status
    assert client.row(row["id"])["open"] == 4


def test_a_decision_is_unsaved_until_something_that_holds_it_is_taken(client, row):
    def unsaved():
        return client.row(row["id"])["unsaved"]

    client.decide(row, 0, state="accepted")
    client.decide(row, 1, state="dismissed", reason="Misread.")
    assert unsaved() == 2
    letter(client, row)
    assert unsaved() == 1
    client.send("POST", "waivers")
    assert unsaved() == 0
    client.decide(row, 0, state="accepted", message="Reworded.")
    assert unsaved() == 1


def test_the_html_result_lists_a_dismissal_with_its_reason(client, row):
    client.decide(row, 0, state="dismissed", reason="Agreed by telephone.")
    assert b"Agreed by telephone." in client.send("POST", f"reports/{row['id']}/html").body


def test_check_honours_the_waivers_also_at_the_end_of_other_settings(client, tmp_path, capsys):
    row = client.row(client.send("POST", "sample").json["id"])
    reason = 'The lab\'s "rev. B" \\ 报告'
    assert row["open"] > 1
    for index in range(1, row["open"]):
        client.decide(row, index, state="dismissed", reason=reason)
    waivers = client.send("POST", "waivers").body.decode()
    assert {each["file"] for each in tomllib.loads(waivers)["waivers"]} == {SAMPLE.name}

    settings = tmp_path / "rfaudit.toml"
    settings.write_text(f'[[waivers]]\nfingerprint = "old"\nreason = "Kept."\n{waivers}', encoding="utf-8")
    run(["check", str(SAMPLE), "--config", str(settings), "--format", "json"])
    (report,) = json.loads(capsys.readouterr().out)["reports"]
    assert len(report["findings"]) == 1
    assert [each["reason"] for each in report["waived"]] == [reason] * (row["open"] - 1)
