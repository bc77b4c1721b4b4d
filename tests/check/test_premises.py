"""A device that may be over its limit never passes in silence, and its twin that complies is left alone."""

import pytest
from auditing import audit_text
from check.cases import each, load, right, wrong

CASES = pytest.mark.parametrize("case", each(load("premises.toml")))


def raised(report):
    return [finding for finding in report.findings if finding.severity != "note" or finding.question]


@CASES
def test_is_raised_once_as_deciding_the_verdict(case):
    found = raised(audit_text(wrong(case["report"])))
    assert [(f.name, f.question, f.changes_verdict) for f in found] == [(case["rule"], case["asks"], True)]


@CASES
def test_twin_is_cleared(case):
    report = audit_text(right(case["report"]))
    assert [finding.message for finding in raised(report)] == []
    assert {verdict.passes for verdict in report.verdicts} == {True}
