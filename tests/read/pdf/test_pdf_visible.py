"""Pages on which what is seen differs from what is stored."""

import zlib

import pytest
from PIL import Image
from read.pdf.pdf_builder import HEIGHT, Sheet, contents, printed_picture, raw_pdf, stream

from rfaudit._read import read_document
from rfaudit._read.pdf.viewing import read_viewing

ROWS = [["Mode", "Power", "Result"], ["BLE", "4.0", "0.0007"], ["WLAN", "17.0", "0.0177"]]
HIDDEN = ("Hidden text that holds figures was left out (page 1).",)


def text(string, x=100, y=700, before=""):
    return f"q {before} BT /F 10 Tf {x} {y} Td ({string}) Tj ET Q "


def read(*parts, **options):
    return read_document(raw_pdf(*parts, **options))


def patch(sheet, *box, grey=1.0, alpha=1.0):
    sheet.canvas.saveState()
    sheet.canvas.setFillGray(grey, alpha)
    sheet.box(*box, stroke=0, fill=1)
    sheet.canvas.restoreState()


@pytest.mark.parametrize("new", ["0.0277", "0.0177"])
@pytest.mark.parametrize("cover", ["box", "rounded box", "picture"])
def test_a_value_typed_over_a_patch_replaces_the_old(cover, new):
    sheet = Sheet()
    sheet.table(100, ROWS)
    if cover == "box":
        patch(sheet, 320, 143, 380, 157)
    elif cover == "picture":
        sheet.picture(Image.new("L", (8, 8), 255), 320, 143, 60, 14)
    else:
        sheet.canvas.setFillGray(1)
        sheet.canvas.roundRect(320, HEIGHT - 157, 60, 14, 3, stroke=0, fill=1)
        sheet.canvas.setFillGray(0)
    sheet.centred(350, 154, new)
    document = sheet.read()
    assert contents(document) == [[*ROWS[:2], ["WLAN", "17.0", new]]]
    assert (document.remarks, document.doubts) == (HIDDEN, ())


@pytest.mark.parametrize(
    ("kept", "old", "new"), [("The gain is ", "2.5", "3.1"), ("The gain is 2.", "5", "8")]
)
def test_a_patch_over_part_of_a_line(kept, old, new):
    sheet = Sheet()
    start = 100 + sheet.canvas.stringWidth(kept, "Helvetica", 10)
    sheet.text(100, 100, f"{kept}{old} dBi")
    sheet.text(100, 200, "It complies.")
    patch(sheet, start, 90, start + sheet.canvas.stringWidth(old, "Helvetica", 10), 103)
    sheet.text(start, 100, new)
    assert contents(sheet.read()) == [f"{kept}{new} dBi", "It complies."]


def test_a_patch_on_a_page_that_is_turned():
    drawing = text("S = 0.0192") + "1 g 117 697 40 12 re f 0 g " + text("0.0792", x=118)
    assert contents(read(drawing, page="/Rotate 90 /CropBox [50 50 550 750]")) == ["S = 0.0792"]


@pytest.mark.parametrize("state", ["/ca 0.3", "/BM /Multiply"])
def test_text_under_a_highlighter_is_seen(state):
    drawing = text("S = 0.0792") + "/G gs 1 1 0 rg 90 690 100 30 re f"
    document = read(drawing, resources=f"/ExtGState << /G << {state} >> >>")
    assert (contents(document), document.remarks) == (["S = 0.0792"], ())


def test_two_figures_in_one_place_are_kept_apart_and_doubted():
    sheet = Sheet()
    sheet.table(100, ROWS)
    sheet.centred(352, 153, "9.9233")
    document = sheet.read()
    assert contents(document)[0][2][2] == "0.0177 9.9233"
    assert [doubt.text.string for doubt in document.doubts] == ["0.0177", "9.9233"]


@pytest.mark.parametrize(
    ("ground", "ink", "is_seen"),
    [
        ("", "1 g", False),
        ("", "3 Tr", False),
        ("", "/G gs", False),
        ("0 g 90 590 200 30 re f", "0 g", False),
        ("0 0 0.5 rg 90 590 200 30 re f", "1 g", True),
        ("20 w 90 604 m 290 604 l S", "1 g", True),
        ("", "0.7 g", True),
        ("", "1 g 0 G 1 Tr", True),
    ],
)
def test_text_is_read_only_if_it_stands_out_from_its_ground(ground, ink, is_seen):
    drawing = text("Result") + f"q {ground} Q " + text("Gain 6.0", y=600, before=ink)
    document = read(drawing, resources="/ExtGState << /G << /ca 0 >> >>")
    assert contents(document) == (["Result", "Gain 6.0"] if is_seen else ["Result"])
    assert document.remarks == (() if is_seen else HIDDEN)


def test_hidden_words_without_figures_get_no_remark():
    document = read(text("Result") + text("Cover page", y=600, before="1 g"))
    assert (contents(document), document.remarks) == (["Result"], ())


@pytest.mark.parametrize("in_form", [False, True])
def test_of_two_layers_in_one_place_the_one_that_is_on_is_read(in_form):
    old = text("S = 0.0192")
    document = read(
        ("/X Do " if in_form else f"/OC /Old BDC {old} EMC ") + f"/OC /New BDC {text('S = 0.0792')} EMC",
        "<< /Type /OCG /Name (Old) >>",
        "<< /Type /OCG /Name (New) >>",
        stream(old, "/Subtype /Form /BBox [0 0 600 800] /OC 5 0 R"),
        catalogue="/OCProperties << /OCGs [5 0 R 6 0 R] /D << /OFF [5 0 R] >> >>",
        resources="/Properties << /Old 5 0 R /New 6 0 R >> /XObject << /X 7 0 R >>",
    )
    assert (contents(document), document.remarks) == (["S = 0.0792"], HIDDEN)


@pytest.mark.parametrize(
    ("annotation", "shown"),
    [
        ("/Subtype /FreeText /Contents (0.0792)", "S = 0.0792"),
        ("/Subtype /FreeText /Contents (0.0792) /F 2", "S ="),
        ("/Subtype /Widget /FT /Tx /T (s) /V (0.0792)", "S = 0.0792"),
        ("/Subtype /Text /Contents (0.0792)", "S ="),
    ],
)
def test_what_is_typed_on_top_is_read_without_a_stored_appearance(annotation, shown):
    document = read(text("S ="), page=f"/Annots [<< /Type /Annot {annotation} /Rect [117 696 170 710] >>]")
    assert contents(document) == [shown]


def test_a_field_that_is_to_be_redrawn_gives_its_value_and_not_its_old_picture():
    document = read(
        text("S ="),
        "<< /Subtype /Widget /FT /Tx /T (s) /V (0.0792) /Rect [117 696 170 710] /AP << /N 6 0 R >> >>",
        stream(text("0.0192", x=2, y=4), "/Subtype /Form /BBox [0 0 53 14]"),
        catalogue="/AcroForm << /Fields [5 0 R] /NeedAppearances true >>",
        page="/Annots [5 0 R]",
    )
    assert contents(document) == ["S = 0.0792"]


def test_a_file_pinned_to_a_page_is_named():
    file = "/FS << /Type /Filespec /F (mpe.xlsx) /EF << /F 5 0 R >> >>"
    pin = f"/Annots [<< /Subtype /FileAttachment /Rect [0 0 9 9] {file} >>]"
    assert "(mpe.xlsx)" in read(text("See the pin."), stream("x"), page=pin).remarks[0]


@pytest.mark.parametrize(
    ("size", "colour", "left", "baseline"),
    [(30, (0.8, 0.8, 0.8), 200, 150), (30, (0, 0, 0), 200, 150), (12, (1, 0, 0), 215, 152)],
)
def test_a_level_stamp_and_its_frame_are_dropped(size, colour, left, baseline):
    sheet = Sheet()
    sheet.table(100, ROWS)
    sheet.canvas.setFillColorRGB(*colour)
    right = sheet.text(left, baseline, "APPROVED 2024", size=size)
    sheet.box(left - 5, baseline - size, right + 5, baseline + 4)
    assert contents(sheet.read()) == [ROWS]


def test_a_large_title_and_a_coloured_result_are_no_stamps():
    sheet = Sheet()
    sheet.table(100, [*ROWS, ["Sum", "", ""]])
    sheet.canvas.setFillColorRGB(1, 0, 0)
    sheet.text(100, 90, "Exposure report", size=24)
    sheet.centred(350, 174, "Fail 1.2")
    assert contents(sheet.read()) == ["Exposure report", [*ROWS, ["Sum", "", "Fail 1.2"]]]


def test_struck_text_is_left_out_and_underlined_text_is_not():
    sheet = Sheet()
    start = sheet.text(100, 100, "The gain is ")
    end = sheet.text(start, 100, "2.5")
    sheet.line(start, 97, end, 97)
    sheet.line(end + 3, 101.5, sheet.text(end + 3, 100, "3.0 dBi"), 101.5)
    document = sheet.read()
    assert contents(document)[0].split() == ["The", "gain", "is", "3.0", "dBi"]
    assert document.remarks == ("Struck-through text was left out (page 1).",)


def test_a_row_cancelled_by_one_line_is_left_out():
    rows = [[*row, "1.0"] for row in ROWS]
    sheet = Sheet()
    sheet.table(100, rows)
    sheet.line(95, 131, 505, 131)
    assert contents(sheet.read()) == [[rows[0], rows[2]]]


def test_an_unknown_glyph_that_is_no_dash_makes_its_number_doubtful():
    ranges = "1 beginbfrange <20> <39> <0020> endbfrange 1 beginbfchar <3C> <E001> endbfchar"
    document = read(
        "BT /U 10 Tf 100 700 Td (<2.50) Tj ET",
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /ToUnicode 6 0 R >>",
        stream(f"1 begincodespacerange <00> <FF> endcodespacerange {ranges}"),
        resources="/Font << /U 5 0 R >>",
    )
    assert [doubt.text.string for doubt in document.doubts] == ["\ufffd2.50"]


def test_a_pasted_picture_with_recognised_text_among_true_text():
    sheet = Sheet()
    sheet.text(100, 100, "The results follow.")
    sheet.text(110, 230, "The power of the radio is 8.0 dBm at the antenna")
    sheet.picture(printed_picture(["The power of the radio is 8.0 dBm"]), 100, 200, 300, 100)
    document = sheet.read()
    assert document.recognised
    assert "8.0 dBm" in contents(document)[1]


@pytest.mark.parametrize("unit", [10, 0.1])
def test_a_scaled_page_is_read_and_placed_in_its_own_unit(unit):
    drawing = f"{1 / unit} 0 0 {1 / unit} 0 0 cm 100 660 100 40 re 100 680 m 200 680 l 150 660 m 150 700 l S "
    drawing += "".join(text(s, x, y) for s, x, y in (("f", 110, 686), ("S", 160, 686), ("915", 110, 666)))
    document = read(drawing, page=f"/UserUnit {unit} /MediaBox [0 0 {600 / unit} {800 / unit}]")
    assert contents(document) == [[["f", "S"], ["915", ""]]]
    left, _, _, bottom = document.source.place(document.blocks[0].rows[1][0].text.offsets).bbox
    assert (left * unit, bottom * unit) == pytest.approx((110, 136), abs=1)


def test_a_setting_is_found_among_compressed_objects():
    packed = zlib.compress(b"1 0 << /Type /Catalog /OCProperties << /D << /OFF [5 0 R] >> >> >>")
    head = b"%%PDF-1.6\n2 0 obj\n<< /Type /ObjStm /N 1 /First 4 /Filter /FlateDecode /Length %d >>" % len(
        packed
    )
    body = head + b"\nstream\n" + packed + b"\nendstream\nendobj\n"
    index = b"3 0 obj\n<< /Type /XRef /Size 3 /W [1 1 1] /Root 1 0 R /Length 9 >>\nstream\n\0\0\0\2\2\0\1\t\0"
    data = body + index + b"\nendstream\nendobj\nstartxref\n%d\n%%%%EOF" % len(body)
    assert read_viewing(data, None).may_hide_layers
    assert not read_viewing(raw_pdf(text("S")), None).may_hide_layers
