"""Tables whose columns a conversion to text has lost."""

import pytest
from text.reading import grid, paragraphs, read, tables

HEADER = "Mode Power (dBm) EIRP (dBm) Distance (cm) Density (mW/cm²)"
HEADINGS = ["Mode", "Power (dBm)", "EIRP (dBm)", "Distance (cm)", "Density (mW/cm^2)"]


def test_a_single_spaced_table_is_marked_as_guessed():
    content = (
        f"Results\n{HEADER} Result\nBLE 9.7 8.39 20 0.0014 Pass\nLTE Band 2 24 26 20 0.079 Pass\nIt complies."
    )
    assert grid(content) == [
        [*HEADINGS, "Result"],
        ["BLE", "9.7", "8.39", "20", "0.0014", "Pass"],
        ["LTE Band 2", "24", "26", "20", "0.079", "Pass"],
    ]
    assert tables(read(content))[0].columns_guessed
    assert paragraphs(read(content)) == ["Results", "It complies."]


def test_the_count_decides_whether_channel_is_a_heading_of_its_own():
    header = "Mode Channel Frequency (MHz) Power (dBm) Power (mW)"
    assert grid(f"{header}\nBLE 39 2480 3.0 2.0")[0][1:3] == ["Channel", "Frequency (MHz)"]
    assert grid(f"{header}\nBLE 2480 3.0 2.0")[0][1] == "Channel Frequency (MHz)"


def test_a_cell_to_a_line_with_a_band_for_several_rows():
    cells = "Band (GHz)|Antenna|P|(W)|G (dBi)|S|(W/m|2|)|"
    cells += "5.4|Sector|0.025|16|10.0|Dish|0.003|25|10.0|5.8|Dish|0.1|25|10"
    assert grid(cells.replace("|", "\n")) == [
        ["Band (GHz)", "Antenna", "P\n(W)", "G (dBi)", "S\n(W/m^2)"],
        ["5.4", "Sector", "0.025", "16", "10.0"],
        ["", "Dish", "0.003", "25", "10.0"],
        ["5.8", "Dish", "0.1", "25", "10"],
    ]


def test_rows_without_labels_show_by_their_decimals():
    cells = "Gain (dBi)|Distance (m)|Distance (ft)|11|0.32|1.04|12|0.36|1.17|13|0.40|1.31"
    assert grid(cells.replace("|", "\n"))[1:] == [
        ["11", "0.32", "1.04"],
        ["12", "0.36", "1.17"],
        ["13", "0.40", "1.31"],
    ]


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(f"{HEADER}\nBLE 9.7 20 0.0014\nLoRa 9.2 20 0.0012", id="a figure too few"),
        pytest.param(f"{HEADER}\nBLE 9.7 1.5 8.39 20 0.0014", id="a figure too many"),
        pytest.param("Mode P (mW) Gain R (cm) S (W/m2)\nBLE 9.7 1.5 20 0.03", id="a heading without a unit"),
        pytest.param("G (dBi)|R (m)|R (ft)|11|12|13|0.32|0.36|0.40|1.04|1.17|1.31", id="column by column"),
        pytest.param("Mode|P (W)|G (dBi)|R (m)|A|0.1|3|0.2|7|B|0.1|3|0.2", id="a stray figure"),
    ],
)
def test_what_does_not_count_out_is_left_as_text(content):
    assert not tables(read(content.replace("|", "\n")))
