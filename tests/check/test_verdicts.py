"""The independent verdict, and the findings that turn it."""

import pytest
from auditing import alarms, audit_text

MPE = """\
47 CFR 1.1310, general population, at a distance of 20 cm.
Mode\tFrequency (MHz)\tEIRP with tune-up (dBm)\tPower density (mW/cm²)\tLimit (mW/cm²)\tResult
"""
EXCLUSION = """\
SAR test exclusion, KDB 447498 D01 v06
Frequency (MHz)\tTune-up power (mW)\tDistance (mm)\tCalculated value\tLimit
"""


def worked(report):
    return [(each.kind, each.value, each.limit, each.ratio, each.passes) for each in report.verdicts]


def about(kind, value, limit, ratio, passes):
    return kind, *(pytest.approx(number, rel=0.002) for number in (value, limit, ratio)), passes


def test_each_transmitter_and_their_combination_is_worked():
    report = audit_text(
        f"{MPE}LoRa\t915\t30.0\t0.199\t0.61\tPass\nWLAN\t2437\t24.0\t0.050\t1.0\tPass\n\n"
        "Simultaneous transmission: 0.199/0.61 + 0.050/1.0 = 0.376 < 1\n"
    )
    assert worked(report) == [
        about("transmitter", 0.19894, 0.61, 0.32614, True),
        about("transmitter", 0.049972, 1, 0.049972, True),
        about("combination", 0.37611, 1, 0.37611, True),
    ]
    assert [each.subject for each in report.verdicts[:2]] == ["LoRa, 915 MHz", "WLAN, 2437 MHz"]


def test_verdict_ignores_a_wrong_result_and_a_wrong_limit():
    report = audit_text(f"{MPE}LoRa\t915\t30.0\t0.0199\t1.0\tPass\n")
    assert worked(report) == [about("transmitter", 0.19894, 0.61, 0.32614, True)]
    assert [finding.changes_verdict for finding in alarms(report)] == [False, False]


@pytest.mark.parametrize(
    ("row", "value", "passes"),
    [("2402\t9.55\t5\t2.96\t3.0", 3.1, False), ("5800\t6.40\t5\t3.08\t3.0", 2.9, True)],
)
def test_exclusion_verdict_follows_the_rounding_of_the_kdb(row, value, passes):
    assert worked(audit_text(EXCLUSION + row)) == [about("transmitter", value, 3, value / 3, passes)]


def test_exemption_verdict_takes_the_greater_of_power_and_erp():
    report = audit_text(
        "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)\n"
        "Frequency (MHz)\tDistance (cm)\tConducted power (mW)\tERP (mW)\tPth (mW)\tRatio\tResult\n"
        "2480\t0.5\t3.16\t1.93\t2.72\t0.710\tPass\n"
    )
    assert worked(report) == [about("transmitter", 3.16, 2.7172, 1.163, False)]
    assert [(each.name, each.changes_verdict) for each in alarms(report)] == [("smaller-power-used", True)]


@pytest.mark.parametrize(
    ("row", "stated"),
    [("WLAN\t2437\t38.0\t0.126\t1.0\tPass", "0.126"), ("LoRa\t915\t35.0\t0.629\t1.0\tPass", "1.0")],
    ids=["result", "limit"],
)
def test_fault_that_hides_a_failure_changes_the_verdict(row, stated):
    report = audit_text(MPE + row)
    assert [(finding.stated, finding.changes_verdict) for finding in alarms(report)] == [(stated, True)]
    assert [verdict.passes for verdict in report.verdicts] == [False]


def test_fault_in_one_term_may_turn_only_the_combination():
    report = audit_text(
        f"{MPE}LoRa\t915\t33.0\t0.397\t0.61\tPass\nWLAN\t2437\t35.0\t0.0629\t1.0\tPass\n\n"
        "Simultaneous transmission: 0.397/0.61 + 0.0629/1.0 = 0.714 < 1\n"
    )
    assert [verdict.passes for verdict in report.verdicts] == [True, True, False]
    assert report.verdicts[-1].value == pytest.approx(1.2799, rel=0.002)
    assert [(finding.stated, finding.changes_verdict) for finding in alarms(report)] == [("0.0629", True)]


def test_findings_that_change_the_verdict_come_first():
    rows = ["BT\t2441\t19.0\t0.0185", "Zigbee\t2405\t22.0\t0.0315", "WLAN\t5785\t38.0\t0.126"]
    report = audit_text(MPE + "".join(f"{row}\t1.0\tPass\n" for row in rows))
    assert [(finding.stated, finding.changes_verdict) for finding in report.findings[:2]] == [
        ("0.126", True),
        ("0.0185", False),
    ]
    assert {finding.severity for finding in report.findings[2:]} == {"note"}
