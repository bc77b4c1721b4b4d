import pytest
from read.pdf.pdf_builder import Sheet, contents

from rfaudit._read.pdf import read_pdf


def _with_font(name: str, shown: bytes, meanings: dict[int, str]) -> list:
    """Read a page that shows codes in a font with the given name and map to Unicode."""
    pairs = " ".join(f"<{code:02X}> <{text.encode('utf-16-be').hex()}>" for code, text in meanings.items())
    cmap = f"1 begincodespacerange <00> <FF> endcodespacerange {len(meanings)} beginbfchar {pairs} endbfchar"
    drawing = f"BT /F 10 Tf 72 400 Td <{shown.hex()}> Tj ET"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 5 0 R"
        " /Resources << /Font << /F 4 0 R >> >> >>",
        f"<< /Type /Font /Subtype /Type1 /BaseFont /{name} /ToUnicode 6 0 R"
        f" /FirstChar 0 /LastChar 255 /Widths [{'500 ' * 256}] >>",
        *(f"<< /Length {len(stream)} >>\nstream\n{stream}\nendstream" for stream in (drawing, cmap)),
    ]
    body = "".join(f"{number} 0 obj\n{item}\nendobj\n" for number, item in enumerate(objects, 1))
    return contents(read_pdf(f"%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF".encode()))


@pytest.mark.parametrize(
    ("font", "mapped", "expected"),
    [
        ("SymbolMT", "\uf070", "π"),
        ("SymbolMT", "p", "π"),
        ("SymbolMT", "×", "×"),
        ("SymbolMT", "\uf0d7", "·"),
        ("Wingdings-Regular", "\uf0fe", "☒"),
        ("Wingdings-Regular", "\uf070", "☐"),
        ("Wingdings-Regular", "\uf06c", "•"),
        ("Wingdings2", "\uf0a3", "☐"),
        ("SegoeUISymbol", "p", "p"),
    ],
)
def test_a_character_means_what_its_font_says(font, mapped, expected):
    assert _with_font(font, b"A", {0x41: mapped}) == [expected]


def test_a_maths_letter_mapped_twice_is_read_once():
    assert _with_font("CambriaMath", b"ABB", {0x41: "𝑃𝑃", 0x42: "𝐺𝐺"}) == ["PGG"]


def test_a_hyphen_at_the_end_of_a_line_is_kept():
    sheet = Sheet()
    sheet.text(72, 200, "the tune-")
    sheet.text(72, 212, "up power")
    assert contents(sheet.read()) == ["the tune-\nup power"]
