"""An error needs a certain reading and a confirmed rule."""

import pytest
from auditing import alarms, audit_document, audit_text, read_text

from rfaudit._rulebook.catalogue import catalogue

POWER = "Frequency (MHz)\tDistance (mm)\tTune-up power (mW)\tExemption limit (mW)\n"
FIELD = "Frequency (MHz)\tE-field (V/m)\tLimit (V/m)\n"
DENSITY = "Frequency (MHz)\tPower density (W/m²)\tLimit (W/m²)\n"
RECALLED = {
    "issue-6-cell": f"SAR exemption, RSS-102 Issue 6\n{POWER}835\t10\t6.31\t45",
    "ised-interpolation": f"SAR exemption, RSS-102 Issue 5\n{POWER}2402\t5\t2.51\t5.26",
    "ised-field-level": f"RSS-102 Issue 6, general public\n{FIELD}915\t4.34\t39.29",
    "icnirp-occupational-field": f"ICNIRP 1998, occupational exposure\n{FIELD}868\t4.34\t98.39",
    "estimated-sar": (
        "KDB 447498 D01 v06, 4.3.2\n"
        "Frequency (MHz)\tTune-up power (mW)\tDistance (mm)\tEstimated SAR (W/kg)\n2480\t6.31\t5\t0.365"
    ),
    "directional-gain": "Ant. 1 gain (dBi)\tAnt. 2 gain (dBi)\tDirectional gain (dBi)\n3.00\t5.00\t6.07",
}
CONFIRMED = {
    "fcc-limit": f"47 CFR 1.1310, general population\n"
    f"{DENSITY}824\t1.2\t5.49\n699\t1.2\t4.66\n915\t1.99\t8.1",
    "issue-6-cell": f"SAR exemption, RSS-102 Issue 6\n"
    f"{POWER}2450\t5\t1.2\t3\n2450\t15\t1.2\t16\n2450\t10\t6.31\t12",
    "ised-density-level": f"RSS-102 Issue 6, general public\n{DENSITY}2412\t0.5\t6.37",
    "eu-field-level": f"EN 62311, 1999/519/EC, general public\n{FIELD}868\t4.34\t48.51",
}


@pytest.mark.parametrize("name", RECALLED)
def test_recalled_rule_raises_a_warning_and_never_an_error(name):
    assert [finding.severity for finding in alarms(audit_text(RECALLED[name]))] == ["warning"]


@pytest.mark.parametrize("name", CONFIRMED)
def test_confirmed_rule_raises_an_error(name):
    assert [finding.severity for finding in alarms(audit_text(CONFIRMED[name]))] == ["error"]


@pytest.mark.parametrize("rule", catalogue().values(), ids=lambda rule: rule.name)
def test_findings_on_recognised_text_are_capped_at_warning(rule):
    document = read_text(f"RF exposure evaluation\n\n{rule.wrong}")
    typed, recognised = audit_document(document), audit_document(document._replace(recognised=True))
    assert typed.findings
    assert sorted((each.rule, each.severity) for each in recognised.findings) == sorted(
        (each.rule, "warning" if each.severity == "error" else each.severity) for each in typed.findings
    )
