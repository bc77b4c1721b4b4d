"""One finding for each fault: at its root, with the slip named and the figures that carry it."""

import pytest
from auditing import alarms, audit_text

HEADER = """\
47 CFR 1.1310, general population, at a distance of 20 cm.
Mode\tFrequency (MHz)\tMeasured power (dBm)\tMax. tune-up power (dBm)\tGain (dBi)\tPower density (mW/cm²)
"""
CHAIN = """\
47 CFR 1.1310, general population, at a distance of 20 cm.
Frequency (MHz)\tTune-up (dBm)\tPower (mW)\tGain (numeric)\tPower density (mW/cm²)\tLimit (mW/cm²)\tRatio
915\t18.5\t{}\t1.778\t{}\t0.61\t{}
"""


# 18.5 dBm into 2.5 dBi gives 0.02505 mW/cm² at 20 cm.
@pytest.mark.parametrize(
    ("printed", "words"),
    [
        ("0.03521", "used as a numeric gain"),
        ("0.00654", "dBm was taken as mW"),
        ("0.01408", "gain was left out"),
        ("0.01857", "in place of the tune-up maximum"),
        ("0.25046", "10 times too large"),
        ("0.05205", "swapped"),
        ("0.01603", "25 cm"),
    ],
)
def test_known_slip_is_named(printed, words):
    (finding,) = alarms(audit_text(f"{HEADER}WLAN\t2437\t17.2\t18.5\t2.5\t{printed}\n"))
    assert words in (finding.cause or "")


def test_no_cause_is_made_up():
    (finding,) = alarms(audit_text(f"{HEADER}WLAN\t2437\t17.2\t18.5\t2.5\t0.03137\n"))
    assert (finding.stated, finding.cause) == ("0.03137", None)


def test_figure_copied_from_another_row():
    rows = "802.11b\t2437\t17.2\t18.5\t2.5\t0.02505\n802.11a\t5785\t15.3\t16.0\t3.1\t0.02505\n"
    (finding,) = alarms(audit_text(HEADER + rows))
    assert (finding.location.line, finding.expected) == (4, "0.01617")
    assert "another row" in finding.cause


def test_figure_of_another_frequency():
    (finding,) = alarms(
        audit_text(
            "SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)\n"
            "Frequency (MHz)\tDistance (cm)\tTune-up power (mW)\tPth (mW)\n5800\t0.5\t1.12\t2.744\n"
        )
    )
    assert (finding.name, finding.expected) == ("limit-of-another-frequency", "1.376")
    assert "2450 MHz" in finding.cause


def test_figures_that_follow_from_a_wrong_one_are_carried():
    report = audit_text(CHAIN.format("50.79", "0.01797", "0.0295"))
    (finding,) = alarms(report)
    assert (finding.stated, finding.expected) == ("50.79", "70.79")
    assert [each.stated for each in finding.carried_to] == ["0.01797", "0.0295"]
    statuses = {figure.stated: figure.status for figure in report.figures}
    assert [statuses[each] for each in ("50.79", "0.01797", "0.0295")] == [
        "inconsistent",
        "carried",
        "carried",
    ]


def test_misprint_that_later_figures_do_not_use_is_carried_nowhere():
    report = audit_text(CHAIN.format("50.79", "0.02504", "0.0410"))
    assert [(finding.stated, finding.carried_to) for finding in alarms(report)] == [("50.79", [])]
    assert {each.status for each in report.figures if each.stated in ("0.02504", "0.0410")} == {"consistent"}


def test_second_fault_after_a_carried_figure_has_its_own_finding():
    report = audit_text(CHAIN.format("50.79", "0.01797", "0.0925"))
    assert [finding.stated for finding in alarms(report)] == ["50.79", "0.0925"]
