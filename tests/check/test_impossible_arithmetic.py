"""Arithmetic with no value, or with no end, is a finding or an unchecked figure."""

import pytest
from auditing import audit_text

MPE = "47 CFR 1.1310\nFrequency (MHz)\tPower (mW)\tDistance (cm)\tPower density (mW/cm²)\n"
IMPOSSIBLE = {
    "division-by-zero": "Ratio = 0.25 / 0 = 4.321",
    "division-by-a-zero-difference": "Ratio = 0.25 / (1.5 - 1.5) = 4.321",
    "zero-to-a-negative-power": "Ratio = 0^(-1) = 4.321",
    "logarithm-of-a-negative-power": "Power = 10 × log(-2.5) = 4.321 dBm",
    "logarithm-of-zero": "Power = 10 × log(0) = 4.321 dBm",
    "root-of-a-negative": "Ratio = √(-4.5) = 4.321",
    "fractional-power-of-a-negative": "Ratio = (-8)^0.5 = 4.321",
    "tower-of-powers": "Ratio = 9^9^9^9 = 4.321",
    "overflowing-product": f"Ratio = {' × '.join(['9E+30'] * 15)} = 4.321",
    "deep-brackets": f"Ratio = {'(' * 3000}1 + 1{')' * 3000} = 4.321",
    "deep-roots": f"Ratio = {'√' * 3000}2 = 4.321",
    "deep-powers": f"Ratio = {'^'.join(['2'] * 3000)} = 4.321",
    "long-sum": f"Ratio = {' + '.join(['0.5'] * 195)} = 4.321",
    "zero-distance": f"{MPE}2437\t100\t0\t4.321",
    "negative-power": f"{MPE}2437\t-100\t20\t4.321",
    "zero-limit": "Power density (mW/cm²)\tLimit (mW/cm²)\tRatio\n0.122\t0\t4.321",
    "zero-threshold": "f (MHz)\tConducted (mW)\tERP (mW)\tPth (mW)\tRatio\n2480\t316.2\t121.6\t0.0\t4.321",
    "zero-threshold-of-an-erp": "f (MHz)\tERP (mW)\tThreshold (mW)\tRatio\n2440\t0.52\t0.000\t4.321",
    "huge-decibels": "Power (dBW)\tPower (mW)\n99999\t4.3210000000000000000001",
    "vanishing-decibels": (
        "Measured power (dBm)\tTune-up (W)\tMeasured SAR (W/kg)\tScaled SAR (W/kg)\n"
        "-99999\t2480\t0.812\t4.321"
    ),
}


@pytest.mark.parametrize("name", IMPOSSIBLE)
def test_result_is_wrong_or_unchecked(name):
    report = audit_text(IMPOSSIBLE[name])
    (result,) = (figure for figure in report.figures if figure.stated.startswith("4.321"))
    assert result.status in ("inconsistent", "unchecked")
    assert not {"nan", "inf"} & {(finding.expected or "").lstrip("-") for finding in report.findings}


def test_other_figures_are_still_checked():
    report = audit_text(f"{IMPOSSIBLE['tower-of-powers']}\n\nOutput power: 10 dBm (12.0 mW)")
    assert ("12.0", "10.0") in [(finding.stated, finding.expected) for finding in report.findings]


@pytest.mark.parametrize(
    "passage",
    [
        "Frequency (MHz)\tEIRP (W)\tE-field limit (V/m)\tE-field (V/m)\n2412\t0.0548\t6.41\t0±0",
        "Mode\tTune-up (dBm)\tMax. tune-up (dBm)\nBLE\t1E-305±1\t16",
        "KDB 447498 D01 v06.\nResult = 3.944 mW / 5 mm × √2.48 mW/cm2 | 1.242 < 3.0 (1-g SAR)",
    ],
    ids=["zero-tolerance-of-zero", "tolerance-of-a-broken-number", "equation-cut-by-a-bar"],
)
def test_senseless_passage_breaks_no_check(passage):
    report = audit_text(f"{passage}\n\nOutput power: 10 dBm (12.0 mW)")
    assert "12.0" in [finding.stated for finding in report.findings]
