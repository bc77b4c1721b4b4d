import io

import pytest
from PIL import Image
from read.pdf.pdf_builder import HEIGHT, WIDTH, Sheet, contents, printed_picture
from reportlab.lib.pdfencrypt import StandardEncryption

from rfaudit._errors import ReadError
from rfaudit._read.pdf import pdfium, read_pdf

FIGURES = ["2402   4.0 dBm   2.51 mW   0.0005   1.0   Pass"] * 5


def _short_report(**options) -> bytes:
    sheet = Sheet(**options)
    sheet.text(72, 200, "4 dBm")
    return sheet.data()


def _locked(password: str) -> bytes:
    return _short_report(encrypt=StandardEncryption(password, ownerPassword="owner"))


@pytest.mark.parametrize(("lock", "given"), [("", None), ("", "meant for another file"), ("key", "key")])
def test_encrypted_files_open(lock, given):
    assert contents(read_pdf(_locked(lock), given)) == ["4 dBm"]


@pytest.mark.parametrize(("given", "message"), [(None, "Give it with --password"), ("other", "is wrong")])
def test_a_locked_file_says_what_to_do(given, message):
    with pytest.raises(ReadError, match=message):
        read_pdf(_locked("key"), given)


def test_cut_off_and_damaged_files_are_refused():
    with pytest.raises(ReadError, match="cut off"):
        read_pdf(_short_report()[:-200])
    with pytest.raises(ReadError, match="damaged"):
        read_pdf(b"%PDF-1.4\nnothing here\n%%EOF")


def test_padding_after_the_end_is_harmless():
    assert contents(read_pdf(_short_report() + b"<html>" * 2000)) == ["4 dBm"]


def test_too_many_pages_are_refused(monkeypatch):
    monkeypatch.setattr(pdfium, "MAX_PAGES", 2)
    with pytest.raises(ReadError, match="3 pages and the limit is 2"):
        _long_report({}, pages=3)


def _photograph() -> Image.Image:
    return Image.effect_mandelbrot((300, 200), (-1, -1, 1, 1), 30).point(lambda level: 60 + level // 3)


@pytest.mark.parametrize(
    ("image", "box", "unread"),
    [
        pytest.param(printed_picture(FIGURES, ruled=True), (100, 300, 400, 133), (1,), id="table"),
        pytest.param(printed_picture(FIGURES[:1], (600, 40)), (100, 300, 360, 24), (1,), id="one line"),
        pytest.param(printed_picture(["A. Signer"], (120, 40)), (100, 300, 110, 36), (), id="signature"),
        pytest.param(printed_picture(FIGURES[:1], (600, 40)), (100, 30, 360, 24), (), id="letterhead"),
        pytest.param(_photograph(), (100, 300, 300, 200), (), id="photograph"),
        pytest.param(Image.new("L", (60, 80), 240), (0, 0, WIDTH, HEIGHT), (), id="background"),
    ],
)
def test_only_pictures_of_print_make_a_page_unread(image, box, unread):
    sheet = Sheet()
    sheet.picture(image, *box)
    sheet.text(72, 200, "See below.")
    assert sheet.read().unread_pages == unread


def test_a_picture_sliced_into_strips_is_judged_whole():
    image = printed_picture(FIGURES)
    sheet = Sheet()
    sheet.text(72, 200, "See below.")
    for strip in range(20):
        sheet.picture(image.crop((0, 10 * strip, 600, 10 * strip + 10)), 100, 300 + 6 * strip, 360, 6)
    assert sheet.read().unread_pages == (1,)


def _scan(sheet: Sheet) -> None:
    sheet.picture(printed_picture(FIGURES * 4, (600, 800)), 0, 0, WIDTH, HEIGHT)


@pytest.mark.parametrize("pages", [2, 16])
def test_a_wholly_scanned_report_is_all_unread(pages):
    sheet = Sheet()
    for _ in range(pages):
        _scan(sheet)
        sheet.new_page()
    document = sheet.read()
    assert (document.blocks, document.skipped_pages) == ((), ())
    assert document.unread_pages == tuple(range(1, pages + 1))


def test_an_invisible_layer_over_a_scan_is_recognised_text():
    sheet = Sheet()
    _scan(sheet)
    layer = sheet.canvas.beginText(72, 500)
    layer.setTextRenderMode(3)
    layer.textLine("Power 4 dBm")
    sheet.canvas.drawText(layer)
    document = sheet.read()
    assert (contents(document), document.recognised, document.unread_pages) == (["Power 4 dBm"], True, ())


def test_a_font_that_gives_glyph_numbers_is_unread():
    sheet = Sheet(pageCompression=0)
    sheet.text(72, 200, "Results")
    sheet.text(72, 300, "abcdefghijklmnopqrstuvwx", font="Courier")
    glyph_numbers = bytes([3, 4, 5, 6, 7, 14, 15, 16]) * 3
    document = read_pdf(sheet.data().replace(b"abcdefghijklmnopqrstuvwx", glyph_numbers))
    assert (contents(document), document.unread_pages) == (["Results"], (1,))


def _long_report(special: dict[int, str], pages=70, filler="Radiated emissions, necessary data"):
    sheet = Sheet()
    for number in range(1, pages + 1):
        sheet.text(72, 300, special.get(number, filler))
        sheet.new_page()
    return sheet.read()


def test_a_long_report_is_read_for_its_exposure_section_and_its_device():
    special = {3: "Antenna gain 2 dBi.", 40: "RF Exposure.", 41: "2402 4.0 0.0005.", 42: "Pass."}
    document = _long_report(special)
    assert contents(document) == list(special.values())
    assert set(document.skipped_pages) == set(range(1, 71)) - set(special)


def test_a_long_report_on_exposure_alone_is_read_whole():
    assert _long_report({5: "Measurement uncertainty"}, filler="SAR values").skipped_pages == ()


@pytest.fixture(params=[False, True], ids=["bare", "ascii85"])
def page_with_jpeg(request, monkeypatch):
    """Only a bare JPEG is decoded by Pillow. One inside another filter goes to PDFium."""
    monkeypatch.setattr("reportlab.rl_config.useA85", request.param)

    def build(image):
        jpeg = io.BytesIO()
        image.save(jpeg, "JPEG")
        sheet = Sheet()
        sheet.text(72, 200, "See below.")
        sheet.picture(jpeg, 100, 300, 360, 120)
        data = sheet.data()
        assert b"DCTDecode" in data
        assert (b"[ /DCTDecode ]" in data) != request.param
        return data

    return build


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
@pytest.mark.parametrize(("lines", "unread"), [(FIGURES, (1,)), ([], ())])
def test_a_jpeg_finer_than_the_page_is_judged_like_any_picture(page_with_jpeg, mode, lines, unread):
    data = page_with_jpeg(printed_picture(lines).resize((2400, 800)).convert(mode))
    assert read_pdf(data).unread_pages == unread


def test_a_jpeg_stored_as_a_negative_is_judged_as_it_is_shown(page_with_jpeg):
    negative = printed_picture(FIGURES).convert("L").point(lambda level: 255 - level * 0.9)
    data = page_with_jpeg(negative).replace(b"/Subtype /Image", b"/Decode [1 0] /Subtype /Image")
    assert read_pdf(data).unread_pages == (1,)
