"""Word and Excel files in which what is seen differs from what is stored."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font, PatternFill
from read.office.files import (
    archive,
    cell,
    excel,
    excel_parts,
    links,
    paragraph,
    plain,
    row,
    run,
    saved,
    table,
    word,
)

from rfaudit._document import Place
from rfaudit._read import read_document

WHITE = '<w:color w:val="FFFFFF"/>'
NAVY = '<w:shd w:val="clear" w:fill="000080"/>'


def text_box(content):
    return (
        f"<w:r><w:pict><v:shape><w:txbxContent>{paragraph(content)}</w:txbxContent></v:shape></w:pict></w:r>"
    )


@pytest.mark.parametrize("look", [WHITE, "<w:vanish/>"])
def test_unseen_figures_in_word_are_left_out_with_a_remark(look):
    document = read_document(word(paragraph(run("Gain: 2 dBi") + run(" or 6 dBi", look))))
    assert plain(document) == ["Gain: 2 dBi"]
    assert document.remarks == ("Hidden text that holds figures was left out (at paragraph 1).",)


def test_white_text_on_a_coloured_ground_is_read():
    white = run("Ant 1", WHITE)
    styled = table('<w:tblPr><w:tblStyle w:val="T"/></w:tblPr>', row("f", cell(paragraph(white))))
    body = paragraph(white, NAVY) + table(row("P", cell(paragraph(white), NAVY))) + styled
    styles = f'<w:style w:styleId="T"><w:tblStylePr><w:tcPr>{NAVY}</w:tcPr></w:tblStylePr></w:style>'
    assert plain(read_document(word(body, styles=styles))) == ["Ant 1", [["P", "Ant 1"]], [["f", "Ant 1"]]]


@pytest.mark.parametrize(
    ("runs", "read"),
    [
        ([("mW/cm", 0), ("2", 6)], "mW/cm^2"),
        ([("P", 0), ("th", -4)], "P_th"),
        ([("R = ", 0), ("2", 6), ("0", 6)], "R = 20"),
        ([("0.07", -10), ("92", -10)], "0.0792"),
    ],
)
def test_characters_moved_by_hand_are_scripts_only_beside_a_word(runs, read):
    content = "".join(run(text, f'<w:position w:val="{rise}"/>') for text, rise in runs)
    assert plain(read_document(word(paragraph(content)))) == [read]


def test_a_text_box_in_an_empty_cell_is_placed_there():
    document = read_document(word(table(row("S", cell(paragraph(text_box("0.0192")))))))
    assert plain(document) == [[["S", "0.0192"]]]
    assert document.source.place(document.blocks[0].rows[0][1].text.offsets) == Place(
        table=1, row=1, column=2
    )


def test_a_text_box_with_a_figure_at_a_filled_cell_is_doubted():
    document = read_document(word(table(row("S", cell(paragraph(run("0.0792") + text_box("0.0192")))))))
    assert [doubt.text.string for doubt in document.doubts] == ["0.0792", "0.0192"]


def test_a_text_box_with_a_figure_over_a_sheets_cell_is_doubted():
    parts = excel_parts('<row r="1"><c r="A1"><v>20</v></c><c r="B1"><v>0.0792</v></c></row>')
    parts["xl/_rels/sheet.xml.rels"] = links(drawing="drawing.xml")
    corners = "<from><col>1</col><row>0</row></from><to><col>2</col><row>1</row></to>"
    parts["xl/drawing.xml"] = f"<wsDr><twoCellAnchor>{corners}<sp><t>0.0192</t></sp></twoCellAnchor></wsDr>"
    assert [doubt.text.string for doubt in read_document(archive(parts)).doubts] == ["0.0792"]


def test_white_and_struck_text_on_a_sheet():
    book = openpyxl.Workbook()
    book.active.append(["Ant 1", 6, CellRichText(TextBlock(InlineFont(strike=True), "2.5"), " 3.0")])
    book.active["A1"].font = book.active["B1"].font = Font(color="FFFFFF")
    book.active["A1"].fill = PatternFill("solid", fgColor="000080")
    document = read_document(saved(book))
    assert plain(document) == [[["Ant 1", "3.0"]]]
    assert document.remarks == (
        "Hidden text that holds figures was left out (Sheet!B1).",
        "Struck-through text was left out (Sheet!C1).",
    )


def test_a_control_code_before_a_number_on_a_sheet_is_doubted():
    document = read_document(excel('<row><c t="inlineStr"><is><t>_x0003_2.50</t></is></c></row>'))
    assert [doubt.text.string for doubt in document.doubts] == ["\ufffd2.50"]
