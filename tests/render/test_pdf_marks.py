"""Marks land on the right text. Annotations are read back with pdfminer, which shares nothing with PDFium."""

import base64
import io
import re

import pypdfium2 as pdfium
import pytest
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1
from pdfminer.utils import decode_text
from PIL import Image, ImageChops
from render.drawn import drawn_report
from render.samples import finding, rendered

from rfaudit._errors import OutputError
from rfaudit._render.annotate import annotate_pdf
from rfaudit._report import Location, Mention, WaivedFinding

CROP = (40, 60, 500, 520)
LAYOUTS = {
    "upright": {},
    "landscape": {"size": (842, 595)},
    "cropped": {"crop": CROP},
    "turned 90": {"rotate": 90},
    "turned 180, cropped": {"rotate": 180, "crop": CROP},
    "turned 270, cropped": {"rotate": 270, "crop": CROP},
    "sideways text": {"sideways": True},
    "sideways text, turned upright": {"sideways": True, "rotate": 90},
    "empty password": {"password": ""},
    "locked": {"password": "secret"},
}
every_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


def annotations(data, page, password=""):
    pages = list(PDFPage.get_pages(io.BytesIO(data), password=password))
    return [resolve1(each) for each in resolve1(pages[page - 1].annots) or []]


def comments(data, page):
    return [(decode_text(each["T"]), decode_text(each["Contents"])) for each in annotations(data, page)]


def where_coloured(image, test):
    mask = Image.new("1", image.size)
    pixels = image.convert("RGB").tobytes()
    mask.putdata([test(*pixels[at : at + 3]) for at in range(0, len(pixels), 3)])
    return mask.getbbox()


@every_layout
def test_each_annotation_covers_its_figure(layout):
    data, report = drawn_report(**layout)
    copy = annotate_pdf(data, report, "secret")
    password = layout.get("password") or ""
    with pdfium.PdfDocument(copy, password=password or None) as document:
        text = document[1].get_textpage()
        covered = {}
        for annotation in annotations(copy, 2, password):
            quad = annotation["QuadPoints"]
            box = (min(quad[::2]), min(quad[1::2]), max(quad[::2]), max(quad[1::2]))
            assert annotation["Rect"] == pytest.approx(box)
            # The quad starts with the edge that runs along the top of the text.
            assert (quad[3] > quad[1] + 1) if layout.get("sideways") else (quad[2] > quad[0] + 1)
            assert resolve1(resolve1(annotation["AP"])["N"]).get_data().startswith(b"q ")
            covered[text.get_text_bounded(*box).strip()] = annotation["Subtype"].name
    assert covered == {"0.0518": "Highlight", "0.0538": "Squiggly", "31.62": "Underline"}


@every_layout
def test_the_highlight_is_drawn_on_its_figure_and_lets_it_show(layout):
    data, report = drawn_report(**layout)
    only_the_fault = report.findings[0].model_copy(update={"carried_to": []})
    copy = annotate_pdf(
        data, report.model_copy(update={"figures": [], "findings": [only_the_fault]}), "secret"
    )
    pictures = []
    for each in (data, copy):
        with pdfium.PdfDocument(each, password=layout.get("password") or None) as document:
            pictures.append(document[1].render().to_pil().convert("RGB"))
    changed = ImageChops.difference(*pictures).getbbox()
    assert changed == pytest.approx(only_the_fault.location.bbox, abs=3)
    darkest, lightest = pictures[1].crop(changed).convert("L").getextrema()
    assert lightest - darkest > 100


@every_layout
def test_the_html_crop_is_upright_with_the_figure_and_its_input_marked(layout, tmp_path):
    data, report = drawn_report(tmp_path / "a.pdf", **layout)
    (tmp_path / "a.pdf").write_bytes(data)
    row, _carried = re.findall(r'base64,([^"]+)', rendered("html", report, password="secret"))
    crop = Image.open(io.BytesIO(base64.b64decode(row)))
    figure = where_coloured(crop, lambda red, green, blue: red > green + 120)
    given = where_coloured(crop, lambda red, green, blue: blue > red + 120)
    assert figure[1] == pytest.approx(given[1], abs=2)
    assert given[2] < figure[0]
    ink = where_coloured(crop.crop(figure), lambda *channels: max(channels) < 90)
    width = figure[2] - figure[0]
    assert ink[0] == pytest.approx(width - ink[2], abs=3)
    assert ink[2] - ink[0] > 0.8 * width


def test_a_locked_file_stays_locked():
    copy = annotate_pdf(*drawn_report(password="secret"), "secret")
    with pytest.raises(PDFPasswordIncorrect):
        annotations(copy, 2)


def test_comments_give_the_finding_and_what_was_not_covered():
    data, report = drawn_report()
    copy = annotate_pdf(data, report.model_copy(update={"unread_pages": [1]}), None)
    (_, summary), unread = comments(copy, 1)
    assert "3 figures recomputed, 1 wrong" in summary
    assert "Not checked: 7.77 (page 2)" in summary
    assert unread[0] == "rfaudit: not read"
    assert (
        "Should be: 0.0158\rWorking: 50.12 × 1.58 / (4π × 20²)" in dict(comments(copy, 2))["rfaudit: error"]
    )


def test_a_faulted_or_waived_figure_is_never_marked_as_verified():
    data, report = drawn_report()
    fault = finding(location=report.figures[3].location, related=[], carried_to=[])
    for change in ({"findings": [fault]}, {"waived": [WaivedFinding(finding=fault, reason="Known.")]}):
        copy = annotate_pdf(data, report.model_copy(update=change), None)
        assert "rfaudit: verified" not in dict(comments(copy, 2))


def test_a_finding_without_a_box_becomes_a_note_and_its_text_stays_text():
    data, report = drawn_report()
    fault = finding(location=Location(page=2), message=") /JS (x\x1b\x00 <script>", carried_to=[])
    copy = annotate_pdf(data, report.model_copy(update={"findings": [fault], "figures": []}), None)
    (note,) = annotations(copy, 2)
    assert note["Subtype"].name == "Text"
    assert ") /JS (x\ufffd\ufffd <script>" in decode_text(note["Contents"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"%PDF-1.7", "format"), (drawn_report(password="a")[0], "password")],
    ids=["damaged", "locked"],
)
def test_a_file_that_cannot_be_opened_gives_the_cause(data, cause):
    with pytest.raises(OutputError, match=f"drawn.pdf: cannot be annotated.*{cause}"):
        annotate_pdf(data, drawn_report()[1], "wrong")


def test_a_figure_inside_highlighted_words_gets_no_second_mark():
    data, report = drawn_report()
    left, top, right, bottom = report.figures[3].location.bbox
    fault = finding(location=Location(page=2, bbox=(left - 5, top, right + 20, bottom)), carried_to=[])
    copy = annotate_pdf(data, report.model_copy(update={"findings": [fault]}), None)
    assert "rfaudit: verified" not in dict(comments(copy, 2))


def test_a_wrong_figure_points_to_the_finding_that_names_it():
    data, report = drawn_report()
    again = Mention(stated="0.0518", location=report.figures[1].location)
    fault = finding(stated="7.77", location=report.figures[2].location, related=[again], carried_to=[])
    copy = annotate_pdf(data, report.model_copy(update={"findings": [fault]}), None)
    assert "See the finding at 7.77 (page 2, TST001)." in dict(comments(copy, 2))["rfaudit: wrong"]
