"""Text that resembles a claim, or a table too damaged to judge, raises no alarm."""

import pytest
from auditing import alarms, audit_text

MPE = "FCC MPE at a distance of 20 cm\nFrequency: 2437 MHz\nEIRP: 20 dBm (100 mW)\n"
FLATTENED = "Mode MHz dBm mW Ratio\nWLAN 2437 20.0 100.0 0.0199\nBT 2441 10.0 10.0 0.0020\n"
HARMLESS = {
    "list-of-clock-frequencies": "Clock frequencies: 37.4 MHz, 32.768 kHz",
    "greek-symbol-after-a-coefficient": MPE + "S: 0.0199 mW/cm²\nHighest density S = 16ηP/πD2",
    "flattened-exponent-of-f": MPE + "The power density is compared with 0.02619 f 0.6834 W/m2.",
    "numerator-of-a-stacked-fraction": "Power: 83.2 mW\nNumeric gain: 1.58\nP x G    83.2 x 1.58",
    "admissible-power": "KDB 447498 D01\nPower: 3.16 mW\n\nAs power, up to 9.5 mW would be admissible.",
    "sum-after-a-flattened-table": "SAR test exclusion\n" + FLATTENED + "Result: 0.0219 ≤ 1",
    "coefficient-before-a-bracket-and-its-exponent": (
        "SAR-based exemption\nFrequency: 2450 MHz\nDistance: 1.5 cm\nPth = 3060 (d / 20)^x mW"
    ),
    "stray-number-of-a-chart": "The radiated power is 2 W EIRP.\nPower\n[W]\n\n2.0\n",
    "exemption-that-is-said-to-be-missed": (
        "RSS-102 Issue 5, 915 MHz. "
        "The e.i.r.p. of 2.95 W is above the section 2.5.2 exemption level of 1.38 W.\n"
        "The device complies with the reference level."
    ),
}


@pytest.mark.parametrize("text", HARMLESS.values(), ids=HARMLESS)
def test_no_alarm(text):
    assert [finding.message for finding in alarms(audit_text(text))] == []


def test_a_flattened_table_is_not_passed_over_in_silence():
    [remark] = audit_text(MPE + FLATTENED).remarks
    assert "WLAN 2437 20.0 100.0 0.0199" in remark
