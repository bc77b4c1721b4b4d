import pytest
from text.reading import grid, grids, paragraphs, read, tables

from rfaudit._document import Place
from rfaudit._errors import ReadError
from rfaudit._read.text import read_text

ROWS = [["Radio", "Power (dBm)", "Gain (dBi)"], ["BLE", "4.0", "1.5"], ["LoRa", "14.0", "2.0"]]


def joined(delimiter, end="\n"):
    return end.join(delimiter.join(row) for row in ROWS) + end


@pytest.mark.parametrize("delimiter", [",", ";", "\t", ", "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\n\n"])
def test_delimiters_and_line_ends(delimiter, end):
    document = read_text(joined(delimiter, end).encode())
    assert (document.kind, grids(document)) == ("csv", [ROWS])


def test_declared_delimiter():
    assert grid("sep=|\n" + joined("|")) == ROWS


def test_decimal_commas_with_semicolons():
    assert grid(joined(";").replace(".", ","))[1] == ["BLE", "4,0", "1,5"]


def test_title_empty_rows_padding_and_note():
    document = read(
        "Exposure worksheet,,,,\n,,,,\n"
        + joined(",", ",,\n,,,,\n")
        + "Gains are peak, as declared by the maker."
    )
    assert grids(document) == [ROWS]
    assert paragraphs(document) == ["Exposure worksheet", "Gains are peak, as declared by the maker."]


def test_quoted_cells_keep_their_places():
    document = read('Radio,"Power\n(dBm)",Gain\n"5"" whip, black",4.0,1.5\n')
    assert grids(document) == [[["Radio", "Power\n(dBm)", "Gain"], ['5" whip, black', "4.0", "1.5"]]]
    assert document.source.place(tables(document)[0].rows[1][1].text.offsets) == Place(line=3, column=19)


def test_second_header_after_a_gap_starts_another_table():
    assert grids(read(joined(",") + "\n" + joined(","))) == [ROWS, ROWS]


@pytest.mark.parametrize(
    "content",
    [
        "The unit is small, light, and kept 20 cm away.\nIt sends, at most, 100 mW on any channel.",
        "Power: 3,5\nGain: 2,1\nDistance: 20,0",
        "Radio    Power    Gain\nBLE      3,5      2,1\nLoRa     14,0     1,5",
        "| Radio | Power | Gain |\n|---|---|---|\n| BLE | 3,5 | 2,1 |\n| LoRa | 1,5 | 2,5 |",
        "P = 3,5 mW\nS = 3,5 / 5027 = 0,0007\nR = 0,0007 / 1,0",
    ],
)
def test_commas_alone_make_no_csv(content):
    assert read(content).kind == "text"


def test_tabs_among_prose():
    document = read(
        "Results\n\nA\tB\tC\n\n\tdBm\tmW\nFirst group\n1\t2\t3\n4\t5\n\nAll pass.\n\n•\tA bullet\n"
    )
    assert document.kind == "text"
    assert grids(document) == [
        [["A", "B", "C"], ["", "dBm", "mW"], ["First group", "", ""], ["1", "2", "3"], ["4", "5", ""]]
    ]
    assert paragraphs(document) == ["Results", "All pass.", "•\tA bullet"]


def test_columns_lined_up_with_several_tabs():
    assert grid("Radio name\tMHz\tdBm\nBLE\t\t2402\t4.0") == [
        ["Radio name", "MHz", "dBm"],
        ["BLE", "2402", "4.0"],
    ]


@pytest.mark.parametrize("edge", ["|", ""])
def test_markdown_table(edge):
    rows = ["Radio | S<br>(mW/cm<sup>2</sup>)", ":--|--:", r"**A\|B** | &lt;0.1"]
    assert grid("\n".join(f"{edge}{row}{edge}" for row in rows)) == [
        ["Radio", "S\n(mW/cm^2)"],
        ["A|B", "<0.1"],
    ]


def test_markdown_row_of_dashes_is_kept():
    assert grid("| A | B |\n|---|---|\n| - | - |\n| 1 | 2 |") == [["A", "B"], ["-", "-"], ["1", "2"]]


def test_markdown_heading():
    heading, body = read("## 2. **Limits**\nText").blocks
    assert (heading.text.string, heading.heading, body.heading) == ("2. Limits", True, False)


def test_html_table_with_spans():
    (table,) = tables(
        read("""<table><tr><th rowspan="2">Radio</th><th colspan=2>Power</th></tr>
        <tr><td>dBm</td><td>mW</td></tr><tr><td><b>BLE</b></td><td>0</td></tr></table>""")
    )
    top, units, row = table.rows
    assert table.merges_known
    assert top[0] is units[0]
    assert top[1] is top[2]
    assert [cell.text.string for cell in row] == ["BLE", "0", ""]


def test_html_spans_out_of_all_proportion_are_refused():
    with pytest.raises(ReadError, match="HTML table"):
        read("<table>" + "<tr><td colspan=999 rowspan=999>1" * 50)


def test_one_very_wide_row_does_not_pad_the_rest():
    document = read("1\t" * 2000 + "1\n" + "1\t2\n" * 2000)
    assert sum(len(row) for table in tables(document) for row in table.rows) < 10_000


def test_form_feed_is_no_line():
    document = read_text(b"one\r\n\r\n\x0ctwo")
    assert document.source.place(document.blocks[1].text.offsets) == Place(line=3, column=2)


@pytest.mark.parametrize(
    "content",
    [
        "Mode: BLE\t\t\nA\tB\tC\n1\t2\t3\nAll pass.\t\t\n\nSome prose.\n\nMore prose.",
        "| A | B |\n|---|---|\n| Group | |\n| 1 | 2 |\n\n| C | D |\n|---|---|\n| 3 | 4 |",
    ],
)
def test_double_spacing_changes_no_table(content):
    assert grids(read(content.replace("\n", "\n\n"))) == grids(read(content)) != []


@pytest.mark.parametrize("unit", ["", " dBm", " ㏈m"])
def test_one_wide_row_among_many_lines_of_prose(unit):
    rows = [["Radio", "Low", "Middle", "High", "Greatest"], ["BLE", *[f"4.0{unit}"] * 4]]
    prose = "The radio was tested on three channels.\n" * 20
    document = read(prose + "".join(",".join(row) + "\n" for row in rows))
    assert [[len(row) for row in each] for each in grids(document)] == [[5, 5]]
