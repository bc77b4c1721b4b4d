"""Marks land on the right characters of Word, Excel and text."""

import io

import docx
import openpyxl
from render.samples import figure

from rfaudit import Excerpt, Location, Mention
from rfaudit._read import read_document
from rfaudit._review.sheets import TextSpots


def saved(document):
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def shown(data, *printed):
    """The sheets, and the numbers of the spots."""
    spots = TextSpots(read_document(data), printed)
    numbers = [spots.number_of(each) for each in printed]
    return spots.sheets(), numbers


def bracketed(pieces):
    if isinstance(pieces, str):
        return pieces
    return "".join(f"[{text}:{','.join(map(str, spots))}]" if spots else text for text, spots in pieces)


def word_paragraph(text):
    document = docx.Document()
    document.add_paragraph(text)
    return saved(document)


def test_in_text_the_column_picks_the_occurrence():
    ((block,),), _ = shown(b"From 20 to 20 cm.", figure("20", "input", Location(line=1, column=12)))
    assert (bracketed(block["pieces"]), block["place"]) == ("From 20 to [20:0] cm.", "line 1")


def test_a_figure_inside_a_marked_phrase_keeps_its_own_spot():
    phrase = Mention(stated="at 20 cm", location=Location(line=1, column=6))
    ((block,),), _ = shown(b"Used at 20 cm.", phrase, figure("20", "input", Location(line=1, column=9)))
    assert bracketed(block["pieces"]) == "Used [at :0][20:1,0][ cm:0]."


def test_in_word_the_unit_picks_the_occurrence_and_part_of_a_number_is_never_one():
    at = Location(paragraph=1)
    data = word_paragraph("120 or 20.5 gives 20 dBm at 20 cm.")
    ((block,),), _ = shown(data, figure("20", "input", at, unit="cm"), figure("20", "input", at))
    assert bracketed(block["pieces"]) == "120 or 20.5 gives [20:1] dBm at [20:0] cm."


def test_a_number_on_the_line_before_does_not_run_into_the_next():
    ((block,),), _ = shown(
        word_paragraph("5250-5350\n5470-5725"), figure("5470", "input", Location(paragraph=1))
    )
    assert "[5470:0]" in bracketed(block["pieces"])


def test_in_word_a_finding_shares_the_spot_of_the_figure_that_its_excerpt_shows():
    text, at = "Gain 1.0, limit 1.0 here.", Location(paragraph=1)
    second = Mention(stated="1.0", location=at, excerpt=Excerpt(text=text, start=16, end=19))
    _, numbers = shown(word_paragraph(text), figure("1.0", "input", at), figure("1.0", "input", at), second)
    assert numbers == [0, 1, 1]


def test_merged_cells_stay_merged_and_unmatched_words_mark_their_whole_cell():
    document = docx.Document()
    table = document.add_table(3, 3)
    for row, cells in enumerate([["Mode", "Power", ""], ["", "dBm", "mW"], ["BLE", "3.0", "#REF!"]]):
        for column, text in enumerate(cells):
            table.cell(row, column).text = text
    table.cell(0, 0).merge(table.cell(1, 0))
    table.cell(0, 1).merge(table.cell(0, 2))
    broken = Mention(stated="unreadable", location=Location(table=1, row=3, column=3))
    ((block,),), _ = shown(saved(document), broken)
    assert [[(bracketed(text).strip(), *spans) for text, *spans in row] for row in block["rows"]] == [
        [("Mode", 1, 2), ("Power", 2, 1)],
        [("dBm", 1, 1), ("mW", 1, 1)],
        [("BLE", 1, 1), ("3.0", 1, 1), ("[#REF!:0]", 1, 1)],
    ]


def test_a_long_worksheet_is_cut_into_sheets_and_loses_no_row():
    book = openpyxl.Workbook()
    for number in range(1, 451):
        book.active.append([f"Channel {number}", 2400 + number, 7])
    last = figure("2850", "input", Location(sheet="Sheet", row=450, column=2))
    spots = TextSpots(read_document(saved(book)), [last])
    spots.number_of(last)
    sheets = spots.sheets()
    rows = [row for sheet in sheets for block in sheet for row in block.get("rows", [])]
    assert (len(rows), bracketed(rows[-1][1][0])) == (450, "[2850:0]")
    assert spots.listed()[0]["page"] == len(sheets) > 2
    assert [(block["place"], block.get("pieces")) for block in sheets[0]] == [
        ("sheet", "Sheet"),
        ("row 1", None),
    ]


def test_what_has_no_place_gets_no_spot():
    assert shown(b"Some text.", Mention(stated="20", location=Location()))[1] == [None]
