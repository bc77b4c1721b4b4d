"""Each sample report, as text and as PDF, gives what fixtures/README.md says of it."""

from functools import cache
from pathlib import Path

import pytest
from auditing import alarms

import rfaudit

FIXTURES = Path(__file__).parents[1] / "fixtures"


@cache
def _audited(name):
    report = rfaudit.audit(FIXTURES / name)
    assert (report.status, report.failed_checks, report.unread_pages) == ("audited", [], [])
    return report


@pytest.fixture(params=["txt", "pdf"])
def audit(request):
    return lambda stem: _audited(f"{stem}.{request.param}")


def only(report, name):
    (finding,) = (finding for finding in report.findings if finding.name == name)
    return finding


def stated_with(report, *statuses):
    return [figure.stated for figure in report.figures if figure.status in statuses]


def test_three_radios_has_three_faults(audit):
    found = alarms(audit("mpe-three-radios"))
    assert [(finding.severity, finding.name, finding.stated) for finding in found] == [
        ("error", "wrong-conversion", "1.0"),
        ("error", "threshold-not-declared", "3.0"),
        ("error", "misquoted-figure", "0.09617"),
    ]
    assert [float(finding.expected) for finding in found] == pytest.approx([1.995, 1.0, 0.0941], rel=0.003)


def test_three_radios_quotes_the_sum_as_it_is_printed(audit):
    finding = only(audit("mpe-three-radios"), "misquoted-figure")
    assert (finding.expected, [each.stated for each in finding.related]) == ("0.0941", ["0.0941"])


def test_bluetooth_arithmetic_holds_but_its_limit_table_is_misquoted(audit):
    report = audit("mpe-bluetooth-markdown")
    assert [(each.name, each.stated, each.expected) for each in alarms(report)] == [
        ("misquoted-limit-table", "0.3 - 3.0", "0.3-1.34")
    ]
    assert {"0.00126", "0.00315", "15.849", "0.1333"} <= set(stated_with(report, "consistent"))
    assert stated_with(report, "inconsistent", "carried") == []


def test_bluetooth_sum_has_two_underived_terms(audit):
    report = audit("mpe-bluetooth-markdown")
    note = only(report, "underived-term")
    assert note.severity == "note"
    assert [note.stated, *(each.stated for each in note.related)] == ["0.0608", "0.0693"]
    assert stated_with(report, "unchecked") == ["0.0608", "0.0693"]


def test_prose_accepts_a_truncation_and_notes_threshold_and_channel(audit):
    report = audit("sar-exclusion-prose")
    assert alarms(report) == []
    assert {"3.944", "1.222", "1.192"} <= set(stated_with(report, "consistent"))
    assert only(report, "threshold-misnamed").stated == "3.0"
    assert only(report, "not-worst-channel").stated == "2.402"


def test_table_row_is_worked_at_another_frequency(audit):
    report = audit("sar-exclusion-table")
    assert alarms(report) == []
    assert "0.2487" in stated_with(report, "consistent")
    note = only(report, "other-channel-used")
    assert (note.stated, [each.stated for each in note.related]) == ("2.45", ["2402"])


def test_exemption_is_misnamed(audit):
    (finding,) = alarms(audit("exemption-2021"))
    assert (finding.name, finding.stated) == ("exemption-misnamed", "1-mW Test Exemption")
    assert "1.197 mW" in finding.message


def test_exemption_threshold_holds_only_mid_band(audit):
    note = only(audit("exemption-2021"), "not-worst-channel")
    assert (note.stated, note.expected) == ("2.75", "2.72")
