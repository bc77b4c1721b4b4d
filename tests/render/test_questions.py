import json

import pytest
from render.samples import clean, finding, question, rendered, unreadable, verdict

from rfaudit._render.marks import marks
from rfaudit._render.summary import Summary
from rfaudit._report import Location


def holding(*findings, **fields):
    return clean().model_copy(update={"findings": list(findings), **fields})


@pytest.mark.parametrize(
    ("format", "said"),
    [
        ("text", "question[TST004]: Is a duty factor"),
        ("html", '<span class="badge">question</span>'),
        ("csv", ",questions,question,TST004,"),
        ("json", '"question": true'),
        ("sarif", "Question: Is a duty factor"),
        ("letter", "Open question, and left out (TST004, line 12): Is a duty factor"),
    ],
)
def test_a_question_is_shown_as_one_and_accuses_nobody(format, said):
    text = rendered(format, holding(question(changes_verdict=format != "csv")))
    assert said in text
    for untrue in ("no fault found", "should be", "changes the verdict", "verdict changes"):
        assert untrue not in text.lower()


def test_programs_see_a_question_as_a_note():
    result = json.loads(rendered("sarif", holding(question())))["runs"][0]["results"][0]
    assert (result["level"], result["properties"]["question"]) == ("note", True)


def test_questions_stand_between_warnings_and_notes():
    report = holding(
        finding(severity="note", stated="5"),
        question(stated="4"),
        question(stated="3", changes_verdict=True),
        finding(severity="warning", stated="2"),
        finding(stated="1"),
    )
    findings = json.loads(rendered("json", report))["reports"][0]["findings"]
    assert [each["stated"] for each in findings] == ["1", "2", "3", "4", "5"]
    assert Summary.of(report).headline == "1 error, 1 warning, 2 questions, 1 note"


def test_questions_count_in_the_order_of_a_batch():
    worst_first = [
        holding(finding(severity="warning")),
        holding(question(changes_verdict=True)),
        holding(question(), question()),
        holding(question()),
        unreadable(),
        holding(finding(severity="note")),
    ]
    ranks = [Summary.of(report).rank for report in worst_first]
    assert ranks == sorted(set(ranks))


def test_a_question_stays_out_of_what_is_sent():
    for_the_reviewer, sent = rendered("letter", holding(finding(), question())).split("===== The letter")
    assert "duty factor" in for_the_reviewer
    assert "duty factor" not in sent
    assert "the following item so" in sent


@pytest.mark.parametrize(
    ("report", "but"),
    [
        (holding(question()), "but 1 question is open"),
        (holding(verdicts=[verdict(ratio=1.5)]), "but a source is over its limit"),
    ],
)
def test_a_letter_with_nothing_to_send_says_what_is_still_open(report, but):
    assert rendered("letter", report).splitlines()[-1].endswith(but)


def test_a_questioned_figure_is_marked_once_and_not_as_verified():
    at = Location(page=1, bbox=(1, 2, 3, 4))
    figures = [clean().figures[0].model_copy(update={"location": at})]
    (mark,) = [each for each in marks(holding(question(location=at), figures=figures)) if each.location == at]
    assert mark.kind == "question"
    assert mark.comment.startswith("Question TST004: Is a duty factor")
