"""What is read from each file in fixtures/cases/pages, which all show one small report."""

from pathlib import Path

import pytest
from read.office.files import plain

from rfaudit._read import read_document
from rfaudit._read.remarks import HIDDEN_FIGURES, STRUCK_TEXT

CASES = Path(__file__).parents[2] / "fixtures" / "cases"
USUAL = "23.00|199.53|3.00|20"
STRONG = "33.00|1995.26|8.00|20"
# The gain of the second row; the inputs and the result of the third; the remark, if any.
SHOWN = {
    "control-over-limit.docx": ("-2.50", STRONG, "2.5046", None),
    "form-field-no-appearance.pdf": ("-2.50", USUAL, "0.0192", None),
    "freetext-covers-value-right.pdf": ("-2.50", USUAL, "0.0792", HIDDEN_FIGURES),
    "freetext-covers-value-wrong.pdf": ("-2.50", USUAL, "0.0192", HIDDEN_FIGURES),
    "hidden-layer.pdf": ("-2.50", USUAL, "0.0792", HIDDEN_FIGURES),
    "invisible-text.pdf": ("-2.50", USUAL, "0.0792", HIDDEN_FIGURES),
    "level-watermark.pdf": ("-2.50", USUAL, "0.0192", None),
    "minus-as-control-code.pdf": ("-2.50", USUAL, "0.0792", None),
    "minus-as-private-use.pdf": ("-2.50", USUAL, "0.0792", None),
    "minus-as-soft-hyphen.pdf": ("-2.50", USUAL, "0.0792", None),
    "negative-in-brackets-masks-error.xlsx": ("-6.00", USUAL, "0.0792", None),
    "negative-in-brackets.xlsx": ("-2.50", USUAL, "0.0792", None),
    "negative-in-red.xlsx": ("-2.50", USUAL, "0.0792", None),
    "note-in-brackets.docx": ("-2.50", USUAL, "0.0792", None),
    "note-under-value.docx": ("-2.50", USUAL, "0.0792", None),
    "raised-note-mark.docx": ("-2.50", USUAL, "0.0792", None),
    "result-cell-broken-field-over-limit.docx": ("-2.50", STRONG, "Error! Reference source not found.", None),
    "result-cell-div0-over-limit.xlsx": ("-2.50", STRONG, "#DIV/0!", None),
    "struck-row.xlsx": ("-2.50", USUAL, "0.0792", STRUCK_TEXT),
    "text-box-in-cell.docx": ("-2.50", USUAL, "0.0192", None),
    "thin-space-digits.docx": ("-2.50", USUAL, "0.0792", None),
    "userunit-10.pdf": ("-2.50", USUAL, "0.0192", None),
    "white-box-corrected.pdf": ("-2.50", USUAL, "0.0792", HIDDEN_FIGURES),
    "white-box-overwrite-over-limit.pdf": ("-2.50", STRONG, "0.2505", HIDDEN_FIGURES),
    "white-text.pdf": ("-2.50", USUAL, "0.0792", HIDDEN_FIGURES),
}


def read(name):
    return read_document((CASES / name).read_bytes())


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.glob("pages/*") if path.suffix != ".tsv"))
def test_what_a_person_sees_is_read(name):
    gain, inputs, result, remark = SHOWN[name]
    document = read(f"pages/{name}")
    _title, _rule, _formula, (_header, _first, second, third), conclusion = plain(document)
    assert second[:5] == ["802.11b", "2437", "20.00", "100.00", gain]
    assert third == ["802.11a", "5180", *inputs.split("|"), result, "1.0"]
    assert conclusion == "The device complies with the MPE limit."
    assert [sentence.partition(" (")[0] for sentence in document.remarks] == ([remark] if remark else [])
    assert not (document.doubts or document.recognised or document.unread_pages)


def test_text_under_its_pages_picture_is_recognised_text():
    document = read("other/ocr-text-under-image.pdf")
    assert document.recognised
    assert plain(document)[3][3][6] == "0.0192"


def test_an_attached_report_is_named():
    (remark,) = read("other/attached-report.pdf").remarks
    assert "not read" in remark
    assert "base-wrong.pdf" in remark
