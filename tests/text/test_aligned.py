import re

import pytest
from text.reading import grid, grids, paragraphs, read, tables

from rfaudit._document import Paragraph, Table, Text
from rfaudit._read.aligned import Word, blocks_from_lines


def test_staggered_header_joins_by_column():
    assert grid("""
                              Peak
                   Centre                  Power
        Radio                output
                  frequency               density
                             power
                    (MHz)                (mW/cm2)
                             (dBm)
        Zigbee      2405      7.50        0.0011
    """) == [
        ["Radio", "Centre\nfrequency\n(MHz)", "Peak\noutput\npower\n(dBm)", "Power\ndensity\n(mW/cm2)"],
        ["Zigbee", "2405", "7.50", "0.0011"],
    ]


def test_spanning_header_is_one_cell():
    (table,) = tables(
        read("""
                   Output power      Gain
        Radio     dBm       mW       (dBi)
        Zigbee    10.0     10.00      2.0
    """)
    )
    top, units, _ = table.rows
    assert top[1] is top[2]
    assert top[1].text.string == "Output power"
    assert [cell.text.string for cell in units] == ["Radio", "dBm", "mW", "Gain\n(dBi)"]
    assert not table.merges_known


def test_centred_header_covers_its_family_of_columns():
    top, *_ = grid("""
                             Gain
        Band      Port 1    Port 2    Port 3
        Low        1.0       1.5       2.0
    """)
    assert top == ["Band", "Gain", "Gain", "Gain"]


def test_centred_header_covers_columns_that_have_none():
    top, *_ = grid("""
        Radio                    Zigbee
        Channel           11       18       26
        Power (dBm)      1.0      1.5      2.0
    """)
    assert top == ["Radio", "Zigbee", "Zigbee", "Zigbee"]


def test_headers_one_space_apart():
    top, _ = grid("""
        Radio    Antenna Gain Antenna Gain
                    (dBi)       (linear)
        Zigbee       3.0          2.00
    """)
    assert top == ["Radio", "Antenna Gain\n(dBi)", "Antenna Gain\n(linear)"]


def test_cells_one_space_apart():
    assert grid("""
        Radio         MHz   dBm   mW
        Wi-Fi n HT20 2437 20.00 100.0
    """)[1] == ["Wi-Fi n HT20", "2437", "20.00", "100.0"]


def test_grouped_thousands_stay_together():
    assert grid("Radio    Frequency    Power\nBLE      2 480        4.0")[1] == ["BLE", "2 480", "4.0"]


def test_blank_lines_units_row_and_empty_cells():
    assert grid("""
        Frequency    Power    Loss    Remark    Gain

           MHz        dBm      dB               dBi

           915       14.0      0.5              2.0

           868       13.0                       1.0
    """) == [
        ["Frequency\nMHz", "Power\ndBm", "Loss\ndB", "Remark", "Gain\ndBi"],
        ["915", "14.0", "0.5", "", "2.0"],
        ["868", "13.0", "", "", "1.0"],
    ]


def test_cells_centred_between_rows_are_shared():
    (table,) = tables(
        read("""
        Radio     MHz     dBm     cm
                  903     11.0
        LoRa
                  927     11.5
                 2402      4.0    20
        BLE      2440      4.5
                 2480      5.0
    """)
    )
    rows = table.rows[1:]
    assert [row[0].text.string for row in rows] == ["LoRa", "LoRa", "BLE", "BLE", "BLE"]
    assert all(row[3] is rows[2][3] for row in rows)


def test_labels_at_the_top_of_their_rows_are_not_taken_as_centred():
    rows = grid("""
        Radio     MHz     dBm
        LoRa      903     11.0
                  915     11.2
                  927     11.5
        BLE      2402      4.0
                 2440      4.5
                 2480      5.0
    """)
    assert [row[0] for row in rows[1:]] == ["LoRa", "", "", "BLE", "", ""]


def test_wrapped_cells():
    assert grid("""
        Radio        dBm      Gain       cm
        Wi-Fi                 2.00
                     15.0                20
        HT20                 (3dBi)
        Thread        8.0     1.00       20
        (mesh)
    """)[1:] == [["Wi-Fi\nHT20", "15.0", "2.00\n(3dBi)", "20"], ["Thread\n(mesh)", "8.0", "1.00", "20"]]


def test_group_rows():
    rows = grid("""
        MHz       dBm       mW
               Sub-GHz radio
        915      10.0     10.00
                 Thread
        2405      0.0      1.00
    """)
    assert rows[1::2] == [["Sub-GHz radio"] * 3, ["Thread"] * 3]


def test_rows_of_words_in_a_transposed_table():
    rows = grid("""
        Radio             BLE       Thread
        Power (mW)        2.0        4.0
        Exempt?           Yes        Yes
        Limit (mW)        3.0        5.0
        Verdict           Pass       Pass
    """)
    assert [row[0] for row in rows] == ["Radio", "Power (mW)", "Exempt?", "Limit (mW)", "Verdict"]


def test_headings_captions_and_notes_stay_outside():
    document = read("""
        4 Results
              Figures found for each of the two radios
        Radio        Frequency       Power        Gain
        BLE            2402           4.0          1.0
        Note: worst case.
        Radio        Distance        Limit       Ratio
        BLE             20            1.0         0.01
    """)
    assert [rows[0][1] for rows in grids(document)] == ["Frequency", "Distance"]
    assert paragraphs(document) == [
        "4 Results\nFigures found for each of the two radios",
        "Note: worst case.",
    ]


def test_formula_just_above_a_header_leaves_it_whole():
    rows = grid("""
                        2       3
                     4 × 10 × f
                      Peak       Mean
        Radio         power      power
        BLE            4.0        2.0
    """)
    assert rows[0] == ["Radio", "Peak\npower", "Mean\npower"]


def test_list_of_particulars_is_not_a_header():
    document = read("""
        Product        Door sensor
        Antenna        Printed
        Gain           2.0 dBi
    """)
    assert paragraphs(document) == ["Product\tDoor sensor\nAntenna\tPrinted\nGain\t2.0 dBi"]


def test_wide_characters_take_two_columns():
    assert grid("""
        发射模式发射模式    频率    功率
        BLE                 2402    4.0
    """) == [["发射模式发射模式", "频率", "功率"], ["BLE", "2402", "4.0"]]


def test_square_on_a_line_of_its_own_returns_to_its_unit():
    top, _ = grid("""
        Radio      Power      Density
                                     2
                   (mW)      (mW/cm )
        BLE         2.0       0.0004
    """)
    assert top[2] == "Density\n(mW/cm^2)"


def test_square_of_a_unit_with_no_brackets():
    top, _ = grid("""
        Radio      Density     Limit
                        2          2
                     W/m        W/m
        BLE         0.004       10.0
    """)
    assert top[1:] == ["Density\nW/m^2", "Limit\nW/m^2"]


def test_ruled_with_dashes():
    assert grid("Radio   MHz    dBm\n-----   ----   ---\nBLE     2402   4.0") == [
        ["Radio", "MHz", "dBm"],
        ["BLE", "2402", "4.0"],
    ]


@pytest.mark.parametrize(
    "content",
    [
        "It  is  kept  20  cm  from  the  body  and\nsends  at  most  100  mW  on  any  of  11  channels.",
        "S   =   100   ×   2.0   /   5027\nS   =   50    ×   1.0   /   5027",
        "1.   Scope\n2.   Limits\n3.   Results",
        "1.1    Scope of work\n1.2    Limits",
        "Power:      10.0   (dBm)\nGain:       2.0    (dBi)",
    ],
)
def test_other_text_is_no_table(content):
    assert not tables(read(content))


def test_coordinates_in_points():
    def words(line):
        return [
            Word(Text.at(m[0], m.start()), 5.5 * m.start(), 5.5 * m.end()) for m in re.finditer(r"\S+", line)
        ]

    lines = ["Some words   apart.", "", "Radio name   MHz    dBm", "BLE          2402   4.0"]
    paragraph, table = blocks_from_lines([words(line) for line in lines], char_width=5.5)
    assert isinstance(paragraph, Paragraph)
    assert paragraph.text.string == "Some words\tapart."
    assert isinstance(table, Table)
    assert [cell.text.string for cell in table.rows[0]] == ["Radio name", "MHz", "dBm"]
