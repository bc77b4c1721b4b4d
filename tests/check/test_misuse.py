"""Every misuse of a rule, and every note, fires on a wrong report and stays quiet on its right twin."""

import pytest
from auditing import alarms, audit_text
from check.cases import each, load, right, wrong

CASES = pytest.mark.parametrize("case", each(load("misuse.toml")))


@CASES
def test_fires_once_with_no_other_alarm(case):
    findings = audit_text(wrong(case["report"])).findings
    raised = [each for each in findings if each.name == case["rule"] or each.severity != "note"]
    assert [finding.name for finding in raised] == [case["rule"]]
    for field in ("severity", "stated", "changes_verdict"):
        if field in case:
            assert getattr(raised[0], field) == case[field]
    if "expected" in case:
        assert float(raised[0].expected) == pytest.approx(case["expected"], rel=0.005)


@CASES
def test_stays_quiet(case):
    report = audit_text(right(case["report"]))
    assert report.status == "audited"
    assert [finding.message for finding in alarms(report)] == []
    assert case["rule"] not in [finding.name for finding in report.findings]
