"""Every method is recomputed: a right figure is verified, and a misprinted one raises one alarm."""

from decimal import Decimal

import pytest
from auditing import alarms, audit_text
from check.cases import choices, each, load, place_of, right

REPORTS = load("methods.toml") | load("tables.toml") | load("wordings.toml") | load("prose.toml")
FIGURES = [
    pytest.param(choice, id=f"{name}-{choice.right}")
    for name, report in REPORTS.items()
    for choice in choices(report)
]


@pytest.mark.parametrize("report", each(REPORTS))
def test_right_report_is_verified_and_quiet(report):
    audited = audit_text(right(report))
    assert [finding.message for finding in alarms(audited)] == []
    statuses = {place_of(figure): figure.status for figure in audited.figures}
    marked = [(choice.right, statuses.get(choice.place)) for choice in choices(report)]
    assert marked
    assert marked == [(stated, "consistent") for stated, _ in marked]


@pytest.mark.parametrize("choice", FIGURES)
def test_misprint_raises_one_alarm_with_the_right_value(choice):
    found = alarms(audit_text(choice.misprinted))
    assert [(finding.stated, place_of(finding)) for finding in found] == [(choice.wrong, choice.place)]
    right = choice.right.replace(",", ".")
    last_place = 10.0 ** Decimal(right).as_tuple().exponent
    assert float(found[0].expected) == pytest.approx(float(right), abs=last_place * 0.51, rel=0.002)
