"""Build small Office files from raw XML, and view what was read as plain lists."""

import io
import zipfile

from rfaudit._document import Document, Paragraph, Table

TRANSITIONAL = "http://schemas.openxmlformats.org/{}/2006/{}"
STRICT = "http://purl.oclc.org/ooxml/{}/{}"


def archive(parts: dict[str, str | bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as packed:
        for name, content in parts.items():
            packed.writestr(zipfile.ZipInfo(name), content, compression)
    return stream.getvalue()


def links(dialect: str = TRANSITIONAL, **targets: str) -> str:
    kinds = dialect.format("officeDocument", "relationships")
    listed = "".join(
        f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return (
        f'<Relationships xmlns="{TRANSITIONAL.format("package", "relationships")}">{listed}</Relationships>'
    )


def word_parts(body: str, styles: str = "", footnotes: str = "", dialect: str = TRANSITIONAL) -> dict:
    namespaces = (
        f'xmlns:w="{dialect.format("wordprocessingml", "main")}" '
        f'xmlns:m="{dialect.format("officeDocument", "math")}" '
    ) + " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("mc", "w14", "wps", "v", "o", "r"))
    return {
        "_rels/.rels": links(dialect, officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": links(dialect, styles="styles.xml", footnotes="/word/footnotes.xml"),
        "word/document.xml": f"<w:document {namespaces}><w:body>{body}</w:body></w:document>",
        "word/styles.xml": f"<w:styles {namespaces}>{styles}</w:styles>",
        "word/footnotes.xml": f"<w:footnotes {namespaces}>{footnotes}</w:footnotes>",
    }


def word(body: str, **others: str) -> bytes:
    return archive(word_parts(body, **others))


def excel_parts(rows: str, after: str = "", strings: str = "", dialect: str = TRANSITIONAL) -> dict:
    namespaces = (
        f'xmlns="{dialect.format("spreadsheetml", "main")}" '
        f'xmlns:r="{dialect.format("officeDocument", "relationships")}"'
    )
    sheets = '<sheets><sheet name="MPE" sheetId="1" r:id="worksheet"/></sheets>'
    return {
        "_rels/.rels": links(dialect, officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": links(dialect, worksheet="sheet.xml", sharedStrings="strings.xml"),
        "xl/workbook.xml": f"<workbook {namespaces}>{sheets}</workbook>",
        "xl/sheet.xml": f"<worksheet {namespaces}><sheetData>{rows}</sheetData>{after}</worksheet>",
        "xl/strings.xml": f"<sst {namespaces}>{strings}</sst>",
    }


def excel(rows: str, **others: str) -> bytes:
    return archive(excel_parts(rows, **others))


def run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(content: str, properties: str = "") -> str:
    return f"<w:p><w:pPr>{properties}</w:pPr>{content if content.startswith('<') else run(content)}</w:p>"


def cell(content: str, properties: str = "") -> str:
    blocks = content if content.startswith("<") else paragraph(content)
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{blocks}</w:tc>"


def row(*cells: str, properties: str = "") -> str:
    content = "".join(each if each.startswith("<") else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{properties}</w:trPr>{content}</w:tr>"


def table(*rows: str) -> str:
    return f"<w:tbl>{''.join(rows)}</w:tbl>"


def saved(document) -> bytes:
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def plain(document: Document) -> list:
    return [
        block.text.string
        if isinstance(block, Paragraph)
        else [[slot.text.string for slot in slots] for slots in block.rows]
        for block in document.blocks
    ]


def tables(document: Document) -> list[Table]:
    return [block for block in document.blocks if isinstance(block, Table)]
