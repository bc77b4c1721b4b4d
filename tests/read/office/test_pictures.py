import io

import docx
import openpyxl
import pytest
from docx.shared import Inches
from PIL import Image, ImageDraw, ImageFont
from read.office.files import saved

from rfaudit._read import read_document


def printed_table():
    image = Image.new("RGBA", (900, 240))
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, 900, 40), fill="navy")
    for top in range(50, 240, 40):
        pen.text((10, top), "802.11b    2412    18.5    70.79    0.0282", "black", ImageFont.load_default(20))
        pen.line((0, top + 32, 900, top + 32), "black")
    return image


def logo():
    image = Image.new("RGB", (900, 300), "white")
    pen = ImageDraw.Draw(image)
    pen.ellipse((20, 50, 220, 250), fill="red")
    pen.text((260, 50), "LAB", "navy", ImageFont.load_default(170), stroke_width=4)
    return image


def photograph():
    return Image.linear_gradient("L").resize((800, 600))


def png(image):
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream


@pytest.mark.parametrize(
    ("draw", "inches", "is_named"),
    [(printed_table, 6, True), (printed_table, 1, False), (logo, 4, False), (photograph, 6, False)],
)
def test_only_a_large_picture_of_print_is_named(draw, inches, is_named):
    written = docx.Document()
    written.add_picture(png(draw()), width=Inches(inches))
    expected = ("A picture that may hold a table or a formula was not read (at paragraph 1).",)
    assert read_document(saved(written)).remarks == (expected if is_named else ())


def test_a_picture_of_print_on_a_sheet_is_named():
    book = openpyxl.Workbook()
    book.active.add_image(openpyxl.drawing.image.Image(png(printed_table())), "B2")
    (remark,) = read_document(saved(book)).remarks
    assert remark.startswith("A picture")
