"""Each form that a table's cell takes is read well enough to verify its row and to catch a misprint."""

import pytest
from auditing import alarms, audit_text

TUNE_UP = "Mode\tTune-up (dBm)\tMax. power (mW)\nBLE\t{}\t"
GAIN = "FCC MPE at 20 cm.\nPower (mW)\tAntenna gain\tPower density (mW/cm²)\n100\t{}\t"
LIMIT = "47 CFR 1.1310, general population\nFrequency (MHz)\tS (mW/cm²)\tLimit (mW/cm²)\n{}\t0.122\t"
EXCLUSION = "KDB 447498 D01 v06\nFrequency (MHz)\tPower (mW)\tDistance (mm)\tResult\n2480\t0.794\t{}\t"
FORMS = {
    "tolerance": (TUNE_UP.format("8±1") + "{}", "7.94", "9.74"),
    "spelt-tolerance": (TUNE_UP.format("8 +/- 1") + "{}", "7.94", "9.74"),
    "tolerance-and-maximum": (TUNE_UP.format("0±1(1)") + "{}", "1.26", "1.62"),
    "maximum-in-the-cell": (TUNE_UP.format("0±1({})") + "1.26", "1", "3"),
    "numeric-gain-and-decibels": (GAIN.format("1.995(3dBi)") + "{}", "0.0397", "0.0597"),
    "numeric-gain-in-the-cell": (GAIN.format("{}(3dBi)") + "0.0397", "1.995", "1.595"),
    "two-units": ("Mode\tPower (dBm/mW)\nBLE\t4.753/{}", "2.9874", "2.5874"),
    "comparison": (EXCLUSION.format("5") + "{}<3.0", "0.2501", "0.3501"),
    "range": (LIMIT.format("902-928") + "{}", "0.601", "0.801"),
    "bound": (EXCLUSION.format("<5") + "{}", "0.2501", "0.3501"),
    "star": (TUNE_UP.format("9.0*") + "{}", "7.94", "9.74"),
    "raised-footnote": (TUNE_UP.format("9.0") + "{}¹", "7.94", "9.74"),
    "note": (TUNE_UP.format("9.0 (Note 1)") + "{}", "7.94", "9.74"),
    "equation": (EXCLUSION.format("5") + "(0.794/5)×√2.48={}", "0.2501", "0.3501"),
    "decimal-comma": (TUNE_UP.format("9,0") + "{}", "7,94", "9,74"),
    "exponent": (TUNE_UP.format("-59.03") + "{}", "1,25E-06", "1,75E-06"),
}
EACH_FORM = pytest.mark.parametrize(("table", "right", "wrong"), FORMS.values(), ids=list(FORMS))


@EACH_FORM
def test_right_figure_is_verified(table, right, wrong):
    report = audit_text(table.format(right))
    assert alarms(report) == []
    assert (right, "consistent") in [(figure.stated, figure.status) for figure in report.figures]


@EACH_FORM
def test_misprint_is_found(table, right, wrong):
    assert [finding.stated for finding in alarms(audit_text(table.format(wrong)))] == [wrong]
