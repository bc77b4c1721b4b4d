"""What is mended in every kind of file alike, shown mostly on CSV, whose cells are plain to write."""

import csv
import io

import pytest
from read.office.files import paragraph, plain, row, table, word
from read.pdf.pdf_builder import Sheet

from rfaudit._read import read_document


def sheet(*cells, heading="Result", note=""):
    stream = io.StringIO()
    rows = [["Mode", "f", heading], *(["BLE", "2440", cell] for cell in cells)]
    csv.writer(stream).writerows([*rows, [], [note]])
    return read_document(f"sep=,\n{stream.getvalue()}".encode())


def column(*cells, **options):
    return [cells[2] for cells in plain(sheet(*cells, **options))[0][1:]]


def prose(line):
    (only,) = plain(read_document(line.encode()))
    return only


@pytest.mark.parametrize(
    ("printed", "read"),
    [
        ("0.0792 (1)", "0.0792"),
        ("0.0792[2]", "0.0792"),
        ("0.0792\n(Note 1)", "0.0792"),
        ("0.0792 see note 2", "0.0792"),
        ("0.0792 *1)", "0.0792"),
        ("0.0792⁽¹⁾", "0.0792"),
        ("0.0792<sup>1,2</sup>", "0.0792"),
        ("0.0792<sup>a</sup>", "0.0792"),
        ("20¹", "20"),
        ("20²", "20"),
        ("10¹", "10"),
        ("20 cm¹", "20 cm"),
        ("8.5 dBm²", "8.5 dBm"),
        ("0.08 mW/cm² (1)", "0.08 mW/cm^2"),
        ("0.079\u20092", "0.0792"),
        ("0.079 2", "0.0792"),
        ("0.000 079 2", "0.0000792"),
        ("2\u202f402.5", "2402.5"),
        ("2 402 MHz", "2402 MHz"),
        ("2.50-", "-2.50"),
        ("\xad2.50", "-2.50"),
        ("1.2E\xad05", "1.2E-05"),
    ],
)
def test_a_figure_is_read_alone(printed, read):
    assert column("1.0", printed) == ["1.0", read]


@pytest.mark.parametrize(
    "printed",
    ["0±1(1)", "1.995(3dBi)", "10^2", "4×10^4", "3 cm^2", "900/f^2", "Ant (1)", "(1)", "2412 (11)", "0.25 1"],
)
def test_what_only_looks_like_a_mark_is_kept(printed):
    assert column("1.0", printed) == ["1.0", printed]


def test_brackets_that_the_heading_or_other_rows_explain_are_kept():
    assert column("1.0", "0 (1)", heading="Gain dBi (numeric)") == ["1.0", "0 (1)"]
    assert column("2412 (1)", "2462 (11)", "2480") == ["2412 (1)", "2462 (11)", "2480"]


def test_a_mark_on_every_row_needs_its_note():
    assert column("0.0792 (1)") == ["0.0792 (1)"]
    assert column("0.0792 (1)", note="(1) Worst channel") == ["0.0792"]


def test_the_first_halves_of_ranges_are_not_negative():
    assert column("0.3-", "1.34-", "30-") == ["0.3-", "1.34-", "30-"]


@pytest.mark.parametrize(
    ("printed", "read"),
    [
        ("The result is 0.0792 (Note 1) mW/cm².", "The result is 0.0792 mW/cm^2."),
        ("It is used at 20¹ cm.", "It is used at 20 cm."),
        ("S = 0.079\u20092 mW", "S = 0.0792 mW"),
        ("S = 10¹ / (4π × 20²) (1)", "S = 10^1 / (4π × 20^2) (1)"),
        ("The maximum tune-\nup power", "The maximum tune-up power"),
        ("G = 2^1.5", "G = 2^1.5"),
        ("From 2 402 MHz to 2 480 MHz, and Band 5 850 MHz", "From 2402 MHz to 2480 MHz, and Band 5 850 MHz"),
        ("It has 2 100 mW radios.", "It has 2 100 mW radios."),
    ],
)
def test_running_text(printed, read):
    assert prose(printed) == read


@pytest.mark.parametrize("sign", ["\ue088", "\x03", "\ufffd"])
def test_a_number_beside_an_unreadable_character_is_doubted(sign):
    document = read_document(f"The antenna gain is {sign}2.50 dBi at 20 cm.".encode())
    assert [doubt.text.string for doubt in document.doubts] == ["\ufffd2.50"]
    assert document.doubts[0].text.offsets == tuple(range(20, 25))


def test_brackets_that_may_be_a_minus_are_doubted():
    assert [doubt.text.string for doubt in sheet("3.00", "(2.50)").doubts] == ["(2.50)"]
    assert not sheet("614", "(100)").doubts


def test_a_column_of_colons_and_an_empty_row_are_dropped():
    body = table(row("Gain", ":", "2 dBi"), row("", "", ""), row("Power", ":", "8 dBm"))
    assert plain(read_document(word(body))) == [[["Gain", "2 dBi"], ["Power", "8 dBm"]]]


def test_colons_lined_up_before_the_values_are_dropped():
    body = table(row("Gain", ": 2 dBi"), row("Power", ": 8 dBm"))
    assert plain(read_document(word(body))) == [[["Gain", "2 dBi"], ["Power", "8 dBm"]]]


def test_a_table_split_by_hand_is_joined_unless_it_has_its_total():
    def read(last):
        first, second = table(row("Mode", "S"), row(last, "0.1")), table(row("Mode", "S"), row("NR", "0.2"))
        return plain(read_document(word(first + paragraph("") + second)))

    assert read("LTE") == [[["Mode", "S"], ["LTE", "0.1"], ["NR", "0.2"]]]
    assert len(read("Total")) == 2


def test_a_word_or_a_number_broken_by_a_narrow_cell_is_rejoined():
    page = Sheet()
    page.text(100, 60, "The separation and the output power are given below.")
    for left in (100, 200, 300):
        for top in (100, 130):
            page.box(left, top, left + 100, top + 30)
    for left, lines in ((105, ["Separa", "tion", "20"]), (205, ["Output", "power", "0.00123", "45"])):
        for baseline, line in zip((112, 124, 142, 154), lines, strict=False):
            page.text(left, baseline, line)
    assert plain(read_document(page.data()))[1] == [["Separation", "Output\npower"], ["20", "0.0012345"]]
