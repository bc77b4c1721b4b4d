import pytest
from read.pdf.pdf_builder import HEIGHT, WIDTH, Sheet, contents


def test_lines_form_paragraphs_in_order_of_position():
    sheet = Sheet()
    sheet.text(72, 260, "Gain:")
    sheet.text(200, 260, "3 dBi")
    sheet.text(72, 232, "and a second line.")
    sheet.text(72, 220, "A first line")
    sheet.text(72, 206, "Results", font="Helvetica-Bold")
    document = sheet.read()
    assert contents(document) == ["Results", "A first line\nand a second line.", "Gain:\t3 dBi"]
    assert [block.heading for block in document.blocks] == [True, False, False]


@pytest.mark.parametrize(
    ("base", "script", "rise", "size", "expected"),
    [
        ("20", "2", 4, 6.5, "20^2 x"),
        ("10", "-7", 4, 6.5, "10^(-7) x"),
        ("|E|", "2", 4, 6.5, "|E|^2 x"),
        ("cm", "2", 3, 10, "cm^2 x"),
        ("P", "th", -1.5, 6.5, "P_th x"),
        ("1", "st", 4, 6.5, "1st x"),
        ("cm", "2", 0, 8, "cm2 x"),
    ],
)
def test_scripts_are_told_by_size_and_baseline(base, script, rise, size, expected):
    sheet = Sheet()
    end = sheet.text(sheet.text(72, 200, base), 200 - rise, script, size)
    sheet.text(end, 200, " x")
    assert contents(sheet.read()) == [expected]


def test_letters_printed_one_by_one_form_words():
    sheet = Sheet()
    x = 72
    for char in "1.25 mW":
        x = sheet.text(x, 200, char)
    assert contents(sheet.read()) == ["1.25 mW"]


def test_symbol_font_gives_its_signs():
    sheet = Sheet()
    sheet.text(sheet.text(72, 200, "4"), 200, "π×√≤", font="Symbol")
    assert contents(sheet.read()) == ["4π×√≤"]


def test_watermarks_and_overprinted_bold_are_dropped():
    sheet = Sheet()
    for shift in (0, 0.3):
        for row in range(8):
            sheet.text(72 + shift, 200 + 12 * row, f"{row}.11 mW")
    sheet.canvas.setFillGray(0.8)
    sheet.text(60, 240, "COPY", size=80)
    sheet.canvas.rotate(40)
    sheet.text(400, 400, "Draft 2")
    assert contents(sheet.read()) == ["\n".join(f"{row}.11 mW" for row in range(8))]


def test_a_label_centred_beside_its_value_leads_it():
    sheet = Sheet()
    sheet.text(250, 200, "BLE: 1 dBi")
    sheet.text(72, 206, "Antenna gain:")
    sheet.text(250, 212, "WLAN: 2 dBi")
    assert contents(sheet.read()) == ["Antenna gain:\tBLE: 1 dBi\nWLAN: 2 dBi"]


def test_drawn_tick_boxes_are_spelt():
    sheet = Sheet()
    for top, label in ((191, "Portable"), (205, "Mobile")):
        sheet.box(72, top, 82, top + 10)
        sheet.text(84, top + 9, label)
    sheet.line(72, 205, 82, 215)
    sheet.line(72, 215, 82, 205)
    assert contents(sheet.read()) == ["☐ Portable\n☒ Mobile"]


def test_a_stacked_fraction_with_a_drawn_radical():
    sheet = Sheet()
    sheet.text(72, 203, "E =")
    sheet.line(92, 200, 136, 200)
    for stroke in ((93, 192, 96, 198), (96, 198, 100, 186), (100, 186, 135, 186)):
        sheet.line(*stroke)
    sheet.text(101, 196, "30×0.1")
    sheet.centred(114, 211, "0.2")
    sheet.text(140, 203, "= 8.66")
    assert contents(sheet.read()) == ["E = ((√(30×0.1))/(0.2)) = 8.66"]


def test_a_fraction_set_flush_left_keeps_its_square():
    sheet = Sheet()
    sheet.text(72, 203, "S =")
    sheet.line(92, 200, 130, 200)
    sheet.text(92, 196, "8")
    sheet.text(sheet.text(92, 212, "12 × 20"), 208, "2", size=6.5)
    assert contents(sheet.read()) == ["S = ((8)/(12 × 20^2))"]


def test_an_underlined_title_is_no_fraction():
    sheet = Sheet()
    sheet.centred(300, 200, "Test result")
    sheet.line(277, 201.2, 323, 201.2)
    sheet.centred(300, 212, "Pass")
    assert contents(sheet.read()) == ["Test result\nPass"]


def test_bounds_of_a_sum_become_its_scripts():
    sheet = Sheet()
    sheet.text(72, 200, "Σ", size=14, font="Symbol")
    sheet.text(74, 188, "n", size=6)
    sheet.text(72, 208, "i=1", size=6)
    sheet.text(86, 200, "R < 1 in all")
    assert contents(sheet.read()) == ["Σ_(i=1)^(n) R < 1 in all"]


def _place_of(document, string):
    text = next(block.text for block in document.blocks if string in block.text.string)
    start = text.string.index(string)
    return document.source.place(text.offsets[start : start + len(string)])


def test_a_place_is_measured_from_the_crop_box():
    sheet = Sheet(cropBox=(20, 30, WIDTH - 10, HEIGHT - 50))
    sheet.text(100, 200, "Cover")
    sheet.new_page()
    start = sheet.text(100, 300, "Power ")
    end = sheet.text(start, 300, "2480")
    sheet.text(100, 20, "cropped away")
    document = sheet.read()
    place = _place_of(document, "2480")
    assert contents(document) == ["Cover", "Power 2480"]
    assert place.page == 2
    assert place.bbox == pytest.approx((start - 20, 242.2, end - 20, 252.2), abs=0.3)


@pytest.mark.parametrize(
    ("rotation", "expected"),
    [(0, (192.2, 477.8, 202.2, 500)), (90, (100, 192.2, 122.2, 202.2)), (180, (397.8, 100, 407.8, 122.2))],
)
def test_sideways_text_is_read_forwards_and_placed_as_shown(rotation, expected):
    sheet = Sheet()
    sheet.canvas.setPageSize((600, 600))
    sheet.canvas.setPageRotation(rotation)
    sheet.canvas.translate(200, 100)
    sheet.canvas.rotate(90)
    sheet.text(0, HEIGHT, "2480 MHz")
    document = sheet.read()
    assert contents(document) == ["2480 MHz"]
    assert _place_of(document, "2480").bbox == pytest.approx(expected, abs=0.3)


def test_running_headers_go_and_a_repeated_result_stays():
    sheet = Sheet()
    for number in (1, 2, 3):
        sheet.text(72, 40, "Report 17-A")
        sheet.text(72, 90, "S = 0.25 mW/cm2.")
        sheet.text(72, 400, f"Radio {number}.")
        sheet.text(280, 770, f"Page {number} of 3")
        sheet.new_page()
    assert contents(sheet.read()) == [s for n in (1, 2, 3) for s in ("S = 0.25 mW/cm2.", f"Radio {n}.")]


def test_settings_that_head_every_page_stay():
    sheet = Sheet()
    for number in (1, 2, 3):
        sheet.text(72, 90, "Distance 20 cm.")
        sheet.text(72, 700, "Channel")
        sheet.text(200, 700, str(5 * number))
        sheet.text(300, 770, f"- {number} -")
        sheet.new_page()
    assert contents(sheet.read()) == [s for n in (5, 10, 15) for s in ("Distance 20 cm.", f"Channel\t{n}")]


def test_values_typed_into_a_form_are_read():
    sheet = Sheet()
    sheet.text(72, 200, "Power (dBm):")
    sheet.canvas.acroForm.textfield(
        value="17.5", x=200, y=HEIGHT - 204, height=14, fontSize=10, borderWidth=0
    )
    sheet.new_page()
    assert contents(sheet.read()) == ["Power (dBm):\t17.5"]


def test_a_superscript_level_with_another_columns_line_stays_with_its_word():
    sheet = Sheet()
    sheet.text(72, 194.5, "Gain")
    sheet.text(sheet.text(200, 200, "mW/cm"), 195, "2", 8)
    assert "mW/cm^2" in " ".join(contents(sheet.read()))


def test_a_subscript_that_is_dropped_half_a_line():
    sheet = Sheet()
    end = sheet.text(sheet.text(100, 100, "P"), 105, "th", size=8)
    sheet.text(end, 100, " = 2.72 mW")
    assert contents(sheet.read()) == ["P_th = 2.72 mW"]


def test_a_line_that_the_margin_ends_runs_on_but_a_definition_does_not():
    full = "The maximum output power of the radio, including the production tolerance, is equal to 346.7"
    sheet = Sheet()
    for top, line in ((100, "mW at the antenna."), (200, "R = distance")):
        sheet.text(100, top, full)
        sheet.text(100, top + 12, line)
    assert contents(sheet.read()) == [f"{full} mW at the antenna.", f"{full}\nR = distance"]
