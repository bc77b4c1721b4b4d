"""Read an Excel workbook (.xlsx).

The sheets are read from their XML. openpyxl's loader builds every cell of a merged range before its size
can be refused, gives either formulas or their results, and cannot open the strict dialect.
"""

from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS

from rfaudit._document import Block, Document
from rfaudit._read.office.drawings import Drawings, object_remark
from rfaudit._read.office.ledger import Ledger, Remarks
from rfaudit._read.office.package import Package, damaged, integer, value
from rfaudit._read.office.sheet import CellStyle, Sheet, Workbook, string_runs
from rfaudit._read.office.sheet_layout import sheet_blocks

_EAST_ASIAN_DATE_FORMATS = dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")


def read_excel(package: Package, part: str, workbook: Element) -> Document:
    strings = [string_runs(string) for string in package.related_xml(part, "sharedStrings").findall("si")]
    book = Workbook(strings, _cell_styles(package.related_xml(part, "styles")), Ledger(), Remarks())
    drawings = Drawings(package)
    blocks: list[Block] = []
    links = dict(package.links(part))
    for entry in workbook.findall("sheets/sheet"):
        name, link = entry.get("name", ""), links.pop(entry.get("id", ""), None)
        if entry.get("state", "visible") != "visible":
            book.remarks.add("A hidden sheet was not read", name)
        elif link is None:
            raise damaged("one of its sheets is missing")
        elif link.kind == "worksheet":
            root = package.xml(link.part)
            blocks += sheet_blocks(Sheet(name, root, book).visible_rows(), book.ledger)
            for remark in _floating_content(package, link.part, root, drawings):
                book.remarks.add(remark, f"sheet {name}")
    return Document("xlsx", tuple(blocks), book.ledger, remarks=book.remarks.sentences())


def _cell_styles(styles: Element) -> dict[int, CellStyle]:
    codes = {**BUILTIN_FORMATS, **_EAST_ASIAN_DATE_FORMATS}
    for custom in styles.findall("numFmts/numFmt"):
        codes[integer(custom.get("numFmtId"))] = custom.get("formatCode", "")
    fonts = {index: value(font, "name") or "" for index, font in enumerate(styles.findall("fonts/font"))}
    return {
        index: CellStyle(
            codes.get(integer(style.get("numFmtId")), "General"), fonts.get(integer(style.get("fontId")), "")
        )
        for index, style in enumerate(styles.findall("cellXfs/xf"))
    }


def _floating_content(package: Package, part: str, sheet: Element, drawings: Drawings) -> list[str]:
    """Remarks on what lies over a sheet's cells."""
    remarks = [object_remark(embedded.get("progId", "")) for embedded in sheet.iter("oleObject")]
    if (drawing := package.related(part, "drawing")) is not None:
        for anchor in package.xml(drawing):
            if any((text.text or "").strip() for text in anchor.iter("t")):
                remarks.append("A text box or an equation on a sheet was not read")
            elif remark := drawings.remark(anchor, drawing):
                remarks.append(remark)
    return remarks
