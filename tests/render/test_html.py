import base64
import io
import re

from PIL import Image
from render.drawn import drawn_report
from render.samples import ROW, batch, excerpt, faulty, finding, rendered
from reportlab.pdfgen.canvas import Canvas

from rfaudit._report import Location, Mention, Report


def first_crop(page):
    return Image.open(io.BytesIO(base64.b64decode(re.search(r'base64,([^"]+)', page)[1]))).convert("RGB")


def test_the_worst_file_comes_first_in_the_index_and_in_the_body():
    page = rendered("html", *batch())
    links = re.findall(r'<a href="#(report-\d)">(\w+)', page)
    assert [name for _, name in links] == ["router", "locked", "scan", "tag"]
    assert re.findall(r'id="(report-\d)"', page) == [anchor for anchor, _ in links]


def test_a_line_is_quoted_once_with_the_figure_and_its_inputs_marked():
    assert (
        '| <mark class="input">50.12</mark> | <mark class="input">1.58</mark> | 20 '
        '| <mark class="error">0.0518</mark> |'
    ) in rendered("html", faulty())


def test_a_bar_shows_the_share_of_the_limit_and_stops_at_full():
    assert re.findall(r'<span style="width: ([\d.]+)%', rendered("html", faulty())) == ["1.6", "100.0"]


def test_the_page_loads_nothing_from_outside(tmp_path):
    data, report = drawn_report(tmp_path / "a.pdf")
    (tmp_path / "a.pdf").write_bytes(data)
    page = rendered("html", report, *batch())
    assert "default-src 'none'" in page
    assert set(re.findall(r'(?:src|href)="(#|\w*)', page)) == {"#", "data"}
    assert "url(" not in page


def test_the_text_is_quoted_when_the_pdf_is_gone_or_damaged(tmp_path):
    (tmp_path / "damaged.pdf").write_bytes(b"%PDF-1.7")
    for name in ("gone.pdf", "damaged.pdf"):
        page = rendered("html", drawn_report(tmp_path / name)[1])
        assert "<img" not in page
        assert '<mark class="error">0.0518</mark>' in page


def test_a_crop_reaches_up_to_the_headings_of_a_ruled_table(tmp_path):
    heights = {}
    for ruled in (False, True):
        canvas = Canvas(str(tmp_path / "a.pdf"), (595, 842))
        canvas.drawString(110, 560, "Density")
        canvas.drawString(110, 400, "0.0518")
        if ruled:
            canvas.rect(100, 390, 100, 190)
        canvas.save()
        fault = finding(location=Location(page=1, bbox=(110, 432, 147, 444)), related=[], carried_to=[])
        page = rendered("html", Report(path=str(tmp_path / "a.pdf"), status="audited", findings=[fault]))
        heights[ruled] = first_crop(page).height
    assert heights[False] < 100 < 400 < heights[True]


def test_a_crop_low_in_a_tall_table_has_the_headings_without_the_rows_between(tmp_path):
    canvas = Canvas(str(tmp_path / "a.pdf"), (595, 842))
    canvas.grid([100, 200, 300], [760, *range(730, 189, -20)])
    canvas.drawString(110, 196, "0.0518")
    for colour, y in (("green", 740), ("blue", 516)):
        canvas.setFillColor(colour)
        canvas.drawString(210, y, "MMMM")
    canvas.save()
    fault = finding(location=Location(page=1, bbox=(110, 636, 147, 648)), related=[], carried_to=[])
    page = rendered("html", Report(path=str(tmp_path / "a.pdf"), status="audited", findings=[fault]))
    crop = first_crop(page)
    colours = [colour for _, colour in crop.getcolors()]
    assert any(green > red + 100 for red, green, _ in colours)
    assert not any(blue > red + 100 for red, _, blue in colours)


def test_a_row_of_a_word_table_is_quoted_once():
    given = Mention(
        stated="50.12", location=Location(table=1, row=2, column=4), excerpt=excerpt(ROW, "50.12")
    )
    fault = finding(location=Location(table=1, row=2, column=7), related=[given], carried_to=[])
    page = rendered("html", Report(path="a.docx", status="audited", findings=[fault]))
    assert re.findall(r"<figcaption>(.*?)<", page) == ["table 1, row 2"]
    assert '<mark class="input">50.12</mark>' in page


def test_a_mark_shows_in_a_dark_cell(tmp_path):
    canvas = Canvas(str(tmp_path / "a.pdf"), (595, 842))
    canvas.rect(100, 390, 100, 30, fill=1)
    canvas.save()
    fault = finding(location=Location(page=1, bbox=(110, 432, 147, 444)), related=[], carried_to=[])
    page = rendered("html", Report(path=str(tmp_path / "a.pdf"), status="audited", findings=[fault]))
    assert any(red > green + 120 for _, (red, green, _) in first_crop(page).getcolors())
