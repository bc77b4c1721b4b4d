import pytest
from auditing import alarms, audit_text

from rfaudit._rulebook.catalogue import catalogue

RULES = pytest.mark.parametrize("rule", catalogue().values(), ids=lambda rule: rule.name)


@RULES
def test_wrong_example_raises_its_rule_and_no_other_alarm(rule):
    report = audit_text(rule.wrong)
    assert rule.code in [finding.rule for finding in report.findings]
    assert [finding.rule for finding in alarms(report)] == [rule.code] * (
        rule.severity in ("error", "warning")
    )


@RULES
def test_right_example_is_checked_and_quiet(rule):
    report = audit_text(rule.right)
    assert any(figure.status == "consistent" for figure in report.figures)
    assert [f.message for f in report.findings if f.rule == rule.code or f.severity != "note"] == []
