import openpyxl
import pytest
from read.office.files import STRICT, excel, plain, saved, tables

from rfaudit._document import Place
from rfaudit._read import read_document

HEADER = ["Mode", "MHz", "dBm"]
BLE = ["BLE", "2402", "8"]
WIFI = ["Wi-Fi", "2412", "18"]


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.title = "MPE"
    for row in rows:
        book.active.append(row)
    return book


def read(book):
    return read_document(saved(book))


def test_values_have_their_displayed_precision_and_their_place():
    book = workbook([], [None, "S", 0.02816, 1 / 3, 1 / 3, True])
    book.active["C2"].number_format = '0.000" mW/cm²"'
    book.active.column_dimensions["E"].width = 20
    document = read(book)
    assert plain(document) == [[["S", "0.028 mW/cm^2", "0.333333", "0.333333333", "TRUE"]]]
    assert document.kind == "xlsx"
    figure = tables(document)[0].rows[0][1].text
    assert document.source.place([figure.anchor]) == Place(sheet="MPE", row=2, column=3)


LAYOUTS = {
    "title and note": ([["MPE"], HEADER, BLE, ["Note"]], ["MPE", [HEADER, BLE], "Note"]),
    "stray row": ([HEADER, BLE, [], WIFI], [[HEADER, BLE, WIFI]]),
    "stray row under the header": ([HEADER, [], BLE], [[HEADER, BLE]]),
    "group row": ([HEADER, BLE, [], ["WLAN"], WIFI], [[HEADER, BLE, ["WLAN", "", ""], WIFI]]),
    "two tables": ([HEADER, BLE, [], ["WLAN"], HEADER, WIFI], [[HEADER, BLE], "WLAN", [HEADER, WIFI]]),
    "inputs above": ([["Distance", "20"], [], HEADER, BLE], [[["Distance", "20"]], [HEADER, BLE]]),
    "inputs below": ([HEADER, BLE, [], ["R", "20", "cm"]], [[HEADER, BLE], [["R", "20", "cm"]]]),
    "two transposed": ([["f", "1"], ["P", "2"], [], ["f", "3"]], [[["f", "1"], ["P", "2"]], [["f", "3"]]]),
    "lone total": ([HEADER, BLE, [None, None, "8"]], [[HEADER, BLE, ["", "", "8"]]]),
    "spacer column": ([["f", None, "P"], ["1", None, "2"]], [[["f", "P"], ["1", "2"]]]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sheet_falls_into_tables_and_paragraphs(layout):
    rows, expected = LAYOUTS[layout]
    assert plain(read(workbook(*rows))) == expected


def test_merged_cells():
    book = workbook(["Title"], [], [None, "Power"], ["Mode", "dBm", "mW"], ["BLE", 0, 1], [None, 10, 10])
    for cells in ("A1:H2", "B3:C3", "A5:A6"):
        book.active.merge_cells(cells)
    document = read(book)
    body = [["Mode", "dBm", "mW"], ["BLE", "0", "1"], ["BLE", "10", "10"]]
    assert plain(document) == ["Title", [["", "Power", "Power"], *body]]
    rows = tables(document)[0].rows
    assert rows[0][1] is rows[0][2]
    assert rows[2][0] is rows[3][0]


def test_hidden_content_is_left_out_and_named():
    book = workbook(HEADER, WIFI, BLE)
    book.active.row_dimensions[2].hidden = True
    book.active.column_dimensions["B"].hidden = True
    book.create_sheet("Old").append(WIFI)
    book["Old"].sheet_state = "hidden"
    document = read(book)
    assert plain(document) == [[["Mode", "dBm"], ["BLE", "8"]]]
    assert document.remarks == (
        "Hidden rows or columns were not read (sheet MPE).",
        "A hidden sheet was not read (Old).",
    )


def test_a_formula_gives_its_saved_result():
    cells = '<c><f>1+1</f><v>2</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c><c t="str"><f>""</f><v/></c>'
    document = read_document(excel(f"<row>{cells}</row>"))
    assert (plain(document), document.remarks) == ([[["2", "#DIV/0!"]]], ())


def test_a_formula_that_was_never_calculated_is_named():
    (remark,) = read(workbook(["mW", "=10^(8/10)"])).remarks
    assert "no saved result" in remark
    assert "MPE!B1" in remark


def test_rich_text_in_the_strict_dialect():
    raised = '<r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r>'
    strings = f"<si><r><t>W/m</t></r>{raised}<rPh><t>x</t></rPh></si>"
    data = excel('<row><c t="s"><v>0</v></c></row>', strings=strings, dialect=STRICT)
    assert plain(read_document(data)) == ["W/m^2"]


def test_far_corners_cost_nothing():
    rows = '<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row>'
    assert plain(read_document(excel(rows))) == ["1", "2"]


def test_particulars_that_touch_a_wider_table_are_not_its_header():
    wide = [[*HEADER, "dBi", "mW"], [*BLE, "2", "10"]]
    assert plain(read(workbook(["Antenna:", "8 dBi omni"], *wide))) == ["Antenna:\t8 dBi omni", wide]
