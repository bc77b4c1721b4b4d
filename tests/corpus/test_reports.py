"""No labelled report scores worse than its line in the baseline."""

import pytest

from corpus import baseline
from corpus.files import labelled_reports, name_of
from corpus.labels import labels_of
from corpus.scoring import score

REPORTS = labelled_reports()
RECORDED = baseline.read(baseline.REPORTS)


@pytest.mark.parametrize("report", REPORTS, ids=name_of)
def test_a_report_scores_no_worse(report, corpus_audits):
    name = name_of(report)
    command = baseline.how_to_record(name)
    if name not in RECORDED:
        pytest.fail(f"{name} has no baseline. Record it with: {command}", pytrace=False)
    if lost := baseline.losses(RECORDED[name], score(labels_of(report), corpus_audits[report])):
        pytest.fail("\n".join([f"{name} got worse:", *lost, f"To accept this: {command}"]), pytrace=False)


def test_no_recorded_report_has_gone():
    gone = sorted(RECORDED.keys() - map(name_of, REPORTS))
    assert not gone, f"Restore these, or delete their lines from {baseline.REPORTS.name}"
