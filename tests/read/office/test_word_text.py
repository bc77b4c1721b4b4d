import pytest
from read.office.files import STRICT, paragraph, plain, run, word

from rfaudit._document import INSERTED, Place
from rfaudit._read import read_document

RAISED = '<w:vertAlign w:val="superscript"/>'
LOWERED = '<w:vertAlign w:val="subscript"/>'


def symbol(font, code):
    return f'<w:r><w:sym w:font="{font}" w:char="{code}"/></w:r>'


def boundary(kind, settings=""):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"><w:ffData>{settings}</w:ffData></w:fldChar></w:r>'


def field(code, result="", settings=""):
    code = code if code.startswith("<") else f"<w:r><w:instrText>{code}</w:instrText></w:r>"
    return boundary("begin", settings) + code + boundary("separate") + run(result) + boundary("end")


def control(settings, content):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def maths(tag, **parts):
    def content(part):
        return part if part.startswith("<") else f"<m:r><m:t>{part}</m:t></m:r>"

    inside = "".join(f"<m:{name}>{content(part)}</m:{name}>" for name, part in parts.items())
    return f"<m:{tag}>{inside}</m:{tag}>"


PARAGRAPHS = {
    "mW/cm^2 at 20 cm": run("mW/cm") + run("2 ", RAISED) + run("at 20\u00a0cm"),
    "7.8×10^(-7)": run("7.8×10") + run("−", RAISED) + run("7", RAISED),
    "P_t G": run("P") + run("t", LOWERED) + run("G"),
    "20": run("20", RAISED),
    "4π ≤": run("4") + symbol("Symbol", "F070") + run(" ") + symbol("Symbol", "00A3"),
    "5 μW": run("5 ") + run("m", '<w:rFonts w:ascii="Symbol"/>') + run("W"),
    "☒☐☒☐": symbol("Wingdings", "F0FE")
    + symbol("Wingdings", "F0A8")
    + symbol("Wingdings 2", "F052")
    + symbol("Wingdings 2", "F0A3"),
    "☒ Mobile": control('<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', run("x")) + run(" Mobile"),
    "☒☐": field("FORMCHECKBOX", settings='<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>')
    + field("FORMCHECKBOX", settings='<w:checkBox><w:default w:val="0"/></w:checkBox>'),
    "Fixed": field(
        "FORMDROPDOWN",
        settings='<w:ddList><w:result w:val="1"/>'
        '<w:listEntry w:val="a"/><w:listEntry w:val="Fixed"/></w:ddList>',
    ),
    "Table 3": run("Table ") + field("SEQ Table 9", "3"),
    "outer": field(field("REF a", "inner"), "outer"),
    "2.5": f"<w:del>{run('1')}</w:del><w:moveFrom>{run('7')}</w:moveFrom><w:ins>{run('2.5')}</w:ins>",
    "shown": run("hidden", "<w:vanish/>") + run("shown", '<w:vanish w:val="0"/>'),
    "3 dBi": control("", run("3")) + control("<w:showingPlcHdr/>", run("Enter gain")) + run(" dBi"),
    "a\tb\nc-d": "<w:r><w:t>a</w:t><w:tab/><w:t>b</w:t><w:br/>"
    "<w:t>c</w:t><w:noBreakHyphen/><w:t>d</w:t></w:r>",
}
EQUATIONS = {
    "((PG)/(4πR^2))": maths("f", num="𝑃𝐺", den="<m:r><m:t>4π</m:t></m:r>" + maths("sSup", e="R", sup="2")),
    "√(2.48)": maths("rad", deg="", e="2.48"),
    "(8)^(1/(3))": maths("rad", deg="3", e="8"),
    "10^(-7)": maths("sSup", e="10", sup="−7"),
    "E_i^2": maths("sSubSup", e="E", sub="i", sup="2"),
    "[a+b]": maths("d", dPr='<m:begChr m:val="["/><m:endChr m:val="]"/>', e="a+b"),
    "Σ_(i=1)^3 S": maths("nary", naryPr='<m:chr m:val="∑"/>', sub="i=1", sup="3", e="S"),
    "log_10(60)": maths("func", fName=maths("sSub", e="log", sub="10"), e="60"),
    "a=1\nb=2": "<m:eqArr>"
    + maths("e", r="<m:t>a&amp;=1</m:t>")
    + maths("e", r="<m:t>b=2</m:t>")
    + "</m:eqArr>",
    "5": f"<w:del><m:r><m:t>4</m:t></m:r></w:del><w:ins>{maths('e', r='<m:t>5</m:t>')}</w:ins>",
}


@pytest.mark.parametrize("expected", PARAGRAPHS)
def test_a_paragraph_reads_as_it_prints(expected):
    assert plain(read_document(word(paragraph(PARAGRAPHS[expected])))) == [expected]


@pytest.mark.parametrize("expected", EQUATIONS)
def test_an_equation_takes_the_plain_form(expected):
    body = paragraph(f"<m:oMathPara><m:oMath>{EQUATIONS[expected]}</m:oMath></m:oMathPara>")
    assert plain(read_document(word(body))) == [expected]


def test_the_strict_dialect_reads_alike():
    body = paragraph(run("R") + run("2", RAISED))
    assert plain(read_document(word(body, dialect=STRICT))) == ["R^2"]


def test_styles_are_inherited():
    styles = (
        f'<w:style w:styleId="Up"><w:rPr>{RAISED}</w:rPr></w:style>'
        '<w:style w:styleId="Power"><w:basedOn w:val="Up"/></w:style>'
        '<w:style w:styleId="1"><w:name w:val="heading 1"/></w:style>'
        '<w:style w:styleId="Clause"><w:basedOn w:val="1"/></w:style>'
        '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
    )
    body = paragraph("Limits", '<w:pStyle w:val="Clause"/>') + paragraph(
        run("f") + run("2", '<w:rStyle w:val="Power"/>'), '<w:pStyle w:val="Loop"/>'
    )
    blocks = read_document(word(body, styles=styles)).blocks
    assert [(block.text.string, block.heading) for block in blocks] == [("Limits", True), ("f^2", False)]


def test_a_deleted_paragraph_mark_joins_two_paragraphs():
    body = paragraph("S = 0.", "<w:rPr><w:del/></w:rPr>") + paragraph("25")
    assert plain(read_document(word(body))) == ["S = 0.25"]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{paragraph('R = 20 cm')}</w:txbxContent>"
    both = (
        f"<w:r><mc:AlternateContent><mc:Choice><w:drawing><wps:txbx>{box}</wps:txbx></w:drawing></mc:Choice>"
        f"<mc:Fallback><w:pict><v:textbox>{box}</v:textbox></w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )
    assert plain(read_document(word(paragraph(run("See") + both + run(" here"))))) == [
        "See here",
        "R = 20 cm",
    ]


def test_a_footnote_follows_its_paragraph_and_its_mark_joins_no_number():
    body = paragraph(run("20") + '<w:r><w:footnoteReference w:id="2"/></w:r>') + paragraph("Next")
    notes = f'<w:footnote w:id="2">{paragraph("In cm.")}</w:footnote>'
    assert plain(read_document(word(body, footnotes=notes))) == ["20", "In cm.", "Next"]


def test_paragraphs_with_text_are_counted_and_offsets_are_unique():
    document = read_document(word(paragraph("a") + "<w:p/>" + paragraph(run("R") + run("2", RAISED))))
    first, second = (block.text for block in document.blocks)
    assert document.source.place([second.anchor]) == Place(paragraph=2)
    assert first.offsets + second.offsets == (0, 1, INSERTED, 2)


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ('<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>', "MathType"),
        ('<w:r><w:object><o:OLEObject ProgID="Excel.Sheet.12"/></w:object></w:r>', "embedded worksheet"),
        (field(r"EQ \f(1,2)"), "EQ field"),
        (run("3.0", "<w:strike/>"), "Struck-through"),
    ],
)
def test_what_is_not_read_is_named_once(content, remark):
    document = read_document(word(paragraph(run("S") + content) * 2))
    (sentence,) = document.remarks
    assert remark in sentence
    assert sentence.endswith("(at paragraph 1; at paragraph 2).")
    assert plain(document) == ["S", "S"]


def test_a_short_bold_line_is_a_heading_as_it_is_in_print():
    lines = [run("2 Limits", "<w:b/>"), run("S = 0.1", "<w:b/>"), run("Note", "<w:b/>") + run(" this")]
    blocks = read_document(word("".join(map(paragraph, lines)))).blocks
    assert [block.heading for block in blocks] == [True, False, False]
