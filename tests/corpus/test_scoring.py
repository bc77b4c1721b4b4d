"""The net itself: a scorer or a baseline that lets everything through would fail no other test."""

import pytest

from corpus import baseline
from corpus.labels import Label, Labels
from corpus.originals import differences
from corpus.scoring import score
from rfaudit import Figure, Finding, Location, Mention, Report, Verdict

PAGE = Location(page=2)
FAULT = Label("page", 2, "0.50", "should be 0.05")


def finding(stated, severity="error", **more):
    return Finding(rule="R1", name="r", severity=severity, message="m", stated=stated, location=PAGE, **more)


def question(stated):
    return finding(stated, "note", question=True)


def audit(*findings, consistent=(), passes=True, status="audited"):
    figures = [Figure(stated=text, role="power", status="consistent", location=PAGE) for text in consistent]
    verdict = Verdict(
        subject="BLE", kind="transmitter", method="m", value=1, limit=1, ratio=1, passes=passes, location=PAGE
    )
    return Report(path="r.pdf", status=status, findings=list(findings), figures=figures, verdicts=[verdict])


def figures(*texts):
    return Labels(figures=[Label("page", 2, text, "power") for text in texts])


@pytest.mark.parametrize(
    ("labels", "report", "missed"),
    [
        (Labels(faults=[FAULT]), audit(finding("0.50 mW")), ""),
        (Labels(faults=[FAULT]), audit(finding("7", related=[Mention(stated="0.50", location=PAGE)])), ""),
        (Labels(faults=[FAULT]), audit(finding("0.5")), "found:1 raised:1 quiet precise:R1@2"),
        (Labels(faults=[FAULT]), audit(question("0.50")), "found:1"),
        (Labels(faults=[Label("page", 3, "0.50")]), audit(question("0.50")), "found:1 raised:1 calm"),
        (Labels(faults=[Label("page", 2, "0.50", decisive=True)]), audit(finding("0.50")), "decisive:1"),
        (Labels(arguable=[FAULT]), audit(finding("0.50"), question("0.50"), finding("7", "note")), ""),
        (Labels(), audit(status="unreadable"), "quiet"),
        (Labels(exceeds=True), audit(passes=False), ""),
        (figures("1"), audit(consistent=["1"], passes=False), "quiet cleared"),
        (figures("1", "1", "2", "3", "4"), audit(consistent=["1", "3"]), "covered:2-3,5"),
    ],
)
def test_what_counts_as_a_miss(labels, report, missed):
    assert baseline.pack(score(labels, report)) == missed.split()


def test_only_what_is_newly_missed_is_named():
    trials = score(figures("1", "2", "3", "4"), audit(consistent=["1"]))
    assert baseline.losses(["covered:2-3"], trials) == ["covered: page 2, 4: power"]
    assert baseline.losses(["covered:2-4"], trials) == []


def test_a_gain_on_one_measure_does_not_pay_for_a_loss_on_another():
    trials = score(figures("1"), audit(consistent=["1"], passes=False))
    assert baseline.losses(["quiet", "covered:1"], trials) == ["cleared: BLE is shown over its limit"]


def test_one_more_false_alarm_in_a_noisy_report_is_a_loss():
    trials = score(Labels(), audit(finding("7"), finding("8")))
    assert "precise: R1@2, 8: m" in baseline.losses(["quiet", "precise:R1@2"], trials)


def test_rewriting_a_folder_leaves_the_others(tmp_path):
    file = tmp_path / "baseline.tsv"
    file.write_text("a/gone.pdf\tquiet\nab/kept.pdf\tcalm\n")
    baseline.rewrite(file, "a", {"a/new.pdf": []})
    assert baseline.read(file) == {"a/new.pdf": [], "ab/kept.pdf": ["calm"]}


def test_an_original_differs_by_severity_or_by_being_unreadable():
    assert differences(audit(finding("7")), audit(finding("7", "warning"))) == [
        "only in the PDF: R1 warning '7'",
        "only in the original: R1 error '7'",
    ]
    assert differences(audit(status="unreadable"), audit()) == ["unreadable"]
