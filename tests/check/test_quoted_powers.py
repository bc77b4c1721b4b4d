"""A power in an evaluation is traced to the table that it comes from."""

from auditing import audit_text

EVALUATION = """
| Mode | {} (dBm) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| BLE | {} | 0 | 20 | {} | 1.0 |
"""


def table(header, rows):
    return f"FCC MPE\n| {header} |\n|{'---|' * (header.count('|') + 1)}\n" + "".join(
        f"| {row} |\n" for row in rows
    )


def last_status(report, stated):
    return [figure.status for figure in audit_text(report).figures if figure.stated == stated][-1]


def test_highest_of_a_long_table():
    rows = [f"BLE | {2402 + 2 * channel} | {5.04 - 0.03 * channel:.2f}" for channel in range(1, 31)]
    powers = table("Mode | Frequency (MHz) | Power (dBm)", rows)
    assert last_status(powers + EVALUATION.format("Max. power", "5.01", "0.00063"), "5.01") == "consistent"


def test_target_plus_its_tolerance():
    measured = table("Mode | Conducted power (dBm)", ["BLE | 4.21", "BLE | 4.87"])
    targets = table(
        "Mode | Target (dBm) | Tolerance (dB)",
        ["BLE low channel | 4.0 | 1.0", "BLE high channel | 3.0 | 1.0"],
    )
    assert (
        last_status(measured + targets + EVALUATION.format("Output power", "5.0", "0.00063"), "5.0")
        == "consistent"
    )
