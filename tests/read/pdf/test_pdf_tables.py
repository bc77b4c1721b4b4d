import pytest
from read.pdf.pdf_builder import HEIGHT, Sheet, contents, tables

HEADER = ["Mode", "Power (dBm)", "Gain (dBi)", "Result"]
ROWS = [HEADER, ["BLE", "4.0", "1.5", "0.0007"], ["WLAN", "17.0", "2.5", "0.0177"]]
MORE = [["LoRa", "20.0", "3.0", "0.0397"], ["GSM", "24.0", "0.0", "0.0500"]]


@pytest.mark.parametrize(
    ("across", "down"),
    [
        pytest.param(None, None, id="fully ruled"),
        pytest.param(None, (1, 2, 3), id="open sides"),
        pytest.param((1, 2), None, id="open top and bottom"),
        pytest.param(None, (), id="rows only"),
        pytest.param((1, 2, 3), (), id="a rule under each row"),
        pytest.param(None, (0, 4), id="rows in a box"),
        pytest.param((0, 1, 3), (), id="three rules"),
        pytest.param((0, 1, 3), None, id="columns and header"),
        pytest.param((0, 3), None, id="columns in a box"),
        pytest.param((), None, id="columns only"),
        pytest.param((), (), id="borderless"),
    ],
)
def test_every_way_of_ruling_gives_the_same_table(across, down):
    sheet = Sheet()
    sheet.text(100, 170, "The results follow.")
    sheet.table(200, ROWS, across=across, down=down)
    sheet.text(100, 300, "The device complies.")
    assert contents(sheet.read()) == ["The results follow.", ROWS, "The device complies."]


def test_a_merged_cell_is_one_object_in_every_slot():
    sheet = Sheet()
    cells = [(100, 200, 200, 240, "Mode"), (200, 200, 400, 220, "Power")]
    cells += [(200, 220, 300, 240, "dBm"), (300, 220, 400, 240, "mW")]
    cells += [(100, 240, 200, 260, "BLE"), (200, 240, 304, 260, ""), (304, 240, 400, 260, "2")]
    for left, top, right, bottom, string in cells:
        sheet.box(left, top, right, bottom)
        sheet.centred((left + right) / 2, (top + bottom) / 2 + 4, string)
    document = sheet.read()
    rows = tables(document)[0].rows
    assert contents(document) == [[["Mode", "Power", "Power"], ["Mode", "dBm", "mW"], ["BLE", "", "2"]]]
    assert rows[0][0] is rows[1][0]
    assert rows[0][1] is rows[0][2]


def test_shading_adds_no_rows():
    sheet = Sheet()
    sheet.canvas.setFillGray(0.85)
    sheet.box(100, 200, 500, 209, stroke=0, fill=1)
    sheet.box(100, 209, 500, 211, stroke=0, fill=1)
    sheet.canvas.setFillGray(0)
    sheet.table(200, ROWS)
    assert contents(sheet.read()) == [ROWS]


def test_frames_round_a_table_are_unwrapped():
    sheet = Sheet()
    sheet.box(30, 30, 570, 770)
    sheet.box(60, 150, 540, 320)
    sheet.line(60, 180, 540, 180)
    sheet.text(100, 170, "Evaluation")
    sheet.table(200, ROWS)
    sheet.text(100, 300, "Pass")
    assert contents(sheet.read()) == ["Evaluation", ROWS, "Pass"]


def test_a_table_inside_a_scaled_form():
    sheet = Sheet()
    sheet.canvas.beginForm("table")
    sheet.table(200, ROWS)
    sheet.canvas.endForm()
    sheet.canvas.translate(40, -30)
    sheet.canvas.scale(0.8, 0.8)
    sheet.canvas.doForm("table")
    document = sheet.read()
    assert contents(document) == [ROWS]
    assert tables(document)[0].merges_known


def test_a_sideways_table_on_an_upright_page():
    sheet = Sheet()
    sentence = "This sentence has more characters in it than the whole of the sideways table under it."
    sheet.text(72, 150, sentence)
    sheet.canvas.translate(HEIGHT, 0)
    sheet.canvas.rotate(90)
    sheet.table(200, ROWS)
    assert contents(sheet.read()) == [sentence, ROWS]


def test_wrapped_cells_and_group_rows_between_row_rules():
    sheet = Sheet()
    sheet.table(200, [["", "", "", ""], HEADER, ["Wrist", "", "", ""], ROWS[1]], down=())
    sheet.centred(300, 214, "Declared")
    sheet.centred(450, 214, "Found")
    sheet.centred(150, 292, "WLAN")
    sheet.centred(150, 304, "low band")
    for x, string in zip((250, 350, 450), ROWS[2][1:], strict=True):
        sheet.centred(x, 298, string)
    sheet.line(100, 310, 500, 310)
    top = ["", "Declared", "Declared", "Found"]
    assert contents(sheet.read()) == [[top, HEADER, ["Wrist"] * 4, ROWS[1], ["WLAN\nlow band", *ROWS[2][1:]]]]


def test_a_quantity_in_two_units_stays_in_its_cell():
    sheet = Sheet()
    sheet.table(200, [[*HEADER, "Limit"]], left=50)
    for index, lines in enumerate((["BLE"], ["4.0", "2.51"], ["3.0", "2.00"], ["0.001"], ["1.0"])):
        sheet.box(50 + 100 * index, 220, 150 + 100 * index, 250)
        for row, string in enumerate(lines):
            sheet.centred(100 + 100 * index, 232 + 12 * row, string)
    assert contents(sheet.read())[0][1:] == [["BLE", "4.0\n2.51", "3.0\n2.00", "0.001", "1.0"]]


def _across_pages(first, second, **ruling):
    sheet = Sheet()
    sheet.table(660, first, **ruling)
    sheet.new_page()
    sheet.table(72, second, **ruling)
    return contents(sheet.read())


@pytest.mark.parametrize("down", [None, ()])
@pytest.mark.parametrize("repeated", [[], [HEADER]])
def test_a_table_is_joined_across_pages(repeated, down):
    assert _across_pages(ROWS, repeated + MORE, down=down) == [ROWS + MORE]


def test_a_row_split_by_the_page_break_is_mended():
    joined = _across_pages(ROWS, [["(high band)", "", "", ""], *MORE])
    assert joined == [[*ROWS[:2], ["WLAN\n(high band)", *ROWS[2][1:]], *MORE]]


def test_a_group_row_after_the_page_break_stays_a_row():
    rows = [HEADER, ["Bluetooth", "", "", ""], ROWS[1]]
    following = [["Cellular", "", "", ""], *MORE]
    assert _across_pages(rows, following) == [rows + following]


def test_the_same_result_on_the_next_page_is_kept():
    assert _across_pages(ROWS, ROWS) == [ROWS + ROWS[1:]]


def test_another_table_of_the_same_shape_is_not_joined():
    other = [["Band", "Distance", "Limit", "Ratio"], *MORE]
    assert _across_pages(ROWS, other) == [ROWS, other]


def test_a_table_goes_on_under_a_running_header_that_it_touches():
    sheet = Sheet()
    for page in range(4):
        sheet.text(100, 80, "Exposure report")
        if page < 2:
            sheet.text(100, 200, f"Part {'AB'[page]}")
        elif page == 2:
            sheet.table(660, [["Mode", "Power"], ["BLE", "8.0"]])
        else:
            sheet.table(84, [["WLAN", "18.5"]])
        sheet.text(100, 770, "Form 7")
        sheet.text(300, 770, f"{page + 1} / 4")
        sheet.text(450, 770, "Example Lab")
        sheet.new_page()
    assert contents(sheet.read()) == [
        "Part A",
        "Part B",
        [["Mode", "Power"], ["BLE", "8.0"], ["WLAN", "18.5"]],
    ]


def test_a_merged_cell_whose_text_falls_after_the_page_break():
    sheet = Sheet()
    sheet.table(640, [["Radio", "Power"], ["BLE", "8.0"], ["", "8.5"], ["", "18.5"]], across=[0, 1, 3, 4])
    sheet.line(200, 680, 300, 680)
    sheet.new_page()
    sheet.table(100, [["WLAN", "17.5"]])
    (table,) = tables(sheet.read())
    assert [row[0].text.string for row in table.rows] == ["Radio", "BLE", "BLE", "WLAN", "WLAN"]
    assert table.rows[3][0] is table.rows[4][0]


def test_figures_that_touch_across_a_border_are_parted():
    sheet = Sheet()
    sheet.table(100, [["Channel", "MHz"], ["", ""]])
    sheet.text(200 - sheet.canvas.stringWidth("518598", "Helvetica", 10), 134, "5185982592.99")
    assert contents(sheet.read()) == [[["Channel", "MHz"], ["518598", "2592.99"]]]


def test_rows_of_formulas_between_two_rules_are_divided():
    rows = [["MHz", "E", "H", "S"], ["1-10", "87/f", "0.73/f", "-"], ["10-400", "28", "0.073", "2"]]
    sheet = Sheet()
    sheet.table(100, rows, across=[0, 1, 3])
    assert contents(sheet.read()) == [rows]
