"""From a sample PDF to its marked copy: the annotations are read back, with the print that each covers."""

import io
from collections import Counter
from pathlib import Path

import pypdfium2 as pdfium
import pytest
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1

import rfaudit
from rfaudit._render.annotate import annotate_pdf

FIXTURES = Path(__file__).parents[2] / "fixtures"


def marked(path):
    """The report, and the printed text under the marks of each kind."""
    report = rfaudit.audit(path)
    copy = annotate_pdf(path.read_bytes(), report, None)
    under = {}
    with pdfium.PdfDocument(copy) as document:
        for page, parsed in zip(document, PDFPage.get_pages(io.BytesIO(copy)), strict=True):
            characters = list(centres(page.get_textpage()))
            for mark in map(resolve1, resolve1(parsed.annots) or []):
                left, bottom, right, top = mark["Rect"]
                text = "".join(char for char, x, y in characters if left < x < right and bottom < y < top)
                under.setdefault(mark["T"].decode().removeprefix("rfaudit: "), []).append(unspaced(text))
    return report, under


def centres(text):
    # pdfminer gives the Symbol font no widths, so it misplaces whatever follows a ≤.
    for index in range(text.count_chars()):
        left, bottom, right, top = text.get_charbox(index, loose=True)
        yield text.get_text_range(index, 1), (left + right) / 2, (bottom + top) / 2


def unspaced(text):
    return "".join(text.split()).replace("–", "-").replace("−", "-")


def test_the_three_faults_are_highlighted():
    _, under = marked(FIXTURES / "mpe-three-radios.pdf")
    assert sorted(under["error"]) == ["0.09617", "1.0", "3.0"]
    assert "0.0941" in under["verified"]


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*.pdf")), ids=lambda path: path.stem)
def test_every_mark_is_on_its_figure(path):
    report, under = marked(path)
    for severity in ("error", "warning", "note"):
        stated = [unspaced(each.stated) for each in report.findings if each.severity == severity]
        assert sorted(under.get(severity, [])) == sorted(stated)
    verified = Counter(unspaced(each.stated) for each in report.figures if each.status == "consistent")
    assert Counter(under["verified"]) == verified
