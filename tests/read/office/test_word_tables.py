import docx
from read.office.files import cell, paragraph, plain, row, saved, table, tables, word

from rfaudit._document import Place
from rfaudit._read import read_document

INNER = table(row("f", "P"), row("2402", "8"))
INNER_READ = [["f", "P"], ["2402", "8"]]


def test_a_merged_cell_is_one_object_in_every_slot():
    written = docx.Document()
    grid = written.add_table(3, 3)
    grid.cell(0, 0).merge(grid.cell(1, 1)).text = "Mode"
    grid.cell(2, 2).text = "0.25"
    document = read_document(saved(written))
    rows = tables(document)[0].rows
    assert rows[0][0] is rows[0][1] is rows[1][0] is rows[1][1]
    assert rows[0][2] is not rows[1][2]
    assert document.kind == "docx"
    assert document.source.place([rows[2][2].text.anchor]) == Place(table=1, row=3, column=3)


def test_old_style_merges_and_short_rows_keep_their_columns():
    body = table(
        row("Mode", cell("Power", '<w:hMerge w:val="restart"/>'), cell("", "<w:hMerge/>")),
        row("dBm", "mW", properties='<w:gridBefore w:val="1"/>'),
        row(cell("BLE", "<w:vMerge/>")),
    )
    document = read_document(word(body))
    assert plain(document) == [[["Mode", "Power", "Power"], ["", "dBm", "mW"], ["BLE", "", ""]]]
    assert tables(document)[0].rows[0][1] is tables(document)[0].rows[0][2]


def test_a_sliver_of_a_column_is_dropped():
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in (1000, 12, 1000))
    wide = '<w:gridSpan w:val="2"/>'
    body = table(f"<w:tblGrid>{columns}</w:tblGrid>", row(cell("f", wide), "P"), row("2402", cell("8", wide)))
    assert plain(read_document(word(body))) == [INNER_READ]


def test_deleted_rows_go_and_content_controls_are_looked_into():
    def control(content, settings=""):
        return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"

    body = table(
        row("f", control(cell("P"))),
        row("2480", "9", properties="<w:del/>"),
        control(row(control(cell("Enter a number"), "<w:showingPlcHdr/>"), "8", properties="<w:ins/>")),
    )
    assert plain(read_document(word(control(body)))) == [[["f", "P"], ["", "8"]]]


def test_a_frame_gives_up_its_content():
    body = table(row("Result"), row(cell(paragraph("Before") + INNER + paragraph("After"))))
    document = read_document(word(body))
    assert plain(document) == ["Result", "Before", INNER_READ, "After"]
    assert document.source.place([tables(document)[0].rows[1][1].text.anchor]) == Place(
        table=2, row=2, column=2
    )


def test_tables_set_side_by_side_are_read_in_turn():
    beside = table(row("G", "R"), row("2", "20"))
    read = plain(read_document(word(table(row(cell(INNER), cell(beside))))))
    assert read == [INNER_READ, [["G", "R"], ["2", "20"]]]


def test_a_table_inside_a_real_table_follows_it():
    body = table(row("Gain", cell(paragraph("3") + paragraph("dBi"))), row("Power", cell(INNER)))
    assert plain(read_document(word(body))) == [[["Gain", "3\ndBi"], ["Power", ""]], INNER_READ]
