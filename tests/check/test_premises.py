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


def test_a_verdict_in_the_cell_of_its_figure_admits_the_excess():
    report = audit_text("""
SAR test exclusion, KDB 447498 D01
| Frequency (MHz) | Power (mW) | Distance (mm) | Calculated value | Limit |
|---|---|---|---|---|
| 2480 | 6 | 5 | 1.9 -EXEMPT- | 3.0 |
| 2462 | 50 | 5 | 15.7 -MEASURE- | 3.0 |

The product complies.
""")
    assert raised(report) == []
    assert [verdict.passes for verdict in report.verdicts] == [True, False]
