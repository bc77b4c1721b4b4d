"""Read an Excel workbook (.xlsx).

The sheets are read from their XML. openpyxl's loader builds every cell of a merged range before its size
can be refused, gives either formulas or their results, and cannot open the strict dialect.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS

from rfaudit._document import Block, Cell, Document, Doubt
from rfaudit._read.office.drawings import TEXT_BOX_DOUBT, Drawings, may_replace_figure, object_remark
from rfaudit._read.office.ledger import Ledger
from rfaudit._read.office.package import Package, damaged, integer, is_on, value
from rfaudit._read.office.sheet import CellStyle, Sheet, Workbook, string_runs
from rfaudit._read.office.sheet_layout import sheet_blocks
from rfaudit._read.remarks import Remarks, has_figures

_EAST_ASIAN_DATE_FORMATS = dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")
_SMALL_BOX_CELLS = 3


def read_excel(package: Package, part: str, workbook: Element) -> Document:
    strings = [string_runs(string) for string in package.related_xml(part, "sharedStrings").findall("si")]
    book = Workbook(strings, _cell_styles(package.related_xml(part, "styles")), Ledger(), Remarks())
    drawings = Drawings(package)
    blocks: list[Block] = []
    doubts: list[Doubt] = []
    links = dict(package.links(part))
    for entry in workbook.findall("sheets/sheet"):
        name, link = entry.get("name", ""), links.pop(entry.get("id", ""), None)
        if entry.get("state", "visible") != "visible":
            book.remarks.add("A hidden sheet was not read", name)
        elif link is None:
            raise damaged("one of its sheets is missing")
        elif link.kind == "worksheet":
            root = package.xml(link.part)
            sheet, shapes = Sheet(name, root, book), package.related_xml(link.part, "drawing")
            blocks += sheet_blocks(sheet.visible_rows(), book.ledger)
            doubts += [Doubt(cell.text, TEXT_BOX_DOUBT) for cell in _covered_cells(shapes, sheet)]
            for remark in _floating_content(
                root, shapes, package.related(link.part, "drawing") or "", drawings
            ):
                book.remarks.add(remark, f"sheet {name}")
    return Document(
        "xlsx", tuple(blocks), book.ledger, remarks=book.remarks.sentences(), doubts=tuple(doubts)
    )


def _cell_styles(styles: Element) -> dict[str, CellStyle]:
    codes = {**BUILTIN_FORMATS, **_EAST_ASIAN_DATE_FORMATS}
    for custom in styles.findall("numFmts/numFmt"):
        codes[integer(custom.get("numFmtId"))] = custom.get("formatCode", "")
    fonts = dict(enumerate(styles.findall("fonts/font")))
    shaded = {index for index, fill in enumerate(styles.findall("fills/fill")) if _is_shaded(fill)}
    found = {}
    for index, style in enumerate(styles.findall("cellXfs/xf")):
        font = fonts.get(integer(style.get("fontId")), Element("font"))
        code = codes.get(integer(style.get("numFmtId")), "General")
        # A format such as `[Red]0.0` overrides the font's colour.
        is_white = _is_white(font.find("color")) and "[" not in code
        found[str(index)] = CellStyle(
            code,
            value(font, "name") or "",
            struck=is_on(font.find("strike")),
            white=is_white and integer(style.get("fillId")) not in shaded,
        )
    return found


def _is_shaded(fill: Element) -> bool:
    pattern = fill.find("patternFill")
    if pattern is None:
        return bool(len(fill))
    kind = pattern.get("patternType", "none")
    return kind != "none" and not (kind == "solid" and _is_white(pattern.find("fgColor")))


def _is_white(colour: Element | None) -> bool:
    if colour is None or colour.get("tint", "0").startswith("-"):
        return False
    is_named_white = colour.get("theme") == "0" or colour.get("indexed") in ("1", "9")
    return is_named_white or colour.get("rgb", "").upper()[-6:] == "FFFFFF"


def _floating_content(sheet: Element, shapes: Element, part: str, drawings: Drawings) -> list[str]:
    """Remarks on what lies over a sheet's cells."""
    remarks = [object_remark(embedded.get("progId", "")) for embedded in sheet.iter("oleObject")]
    for anchor in shapes:
        if _typed(anchor):
            remarks.append("A text box or an equation on a sheet was not read")
        elif remark := drawings.remark(anchor, part):
            remarks.append(remark)
    return remarks


def _covered_cells(shapes: Element, sheet: Sheet) -> Iterator[Cell]:
    """The cells under a small text box that holds a figure, which may have been put there to correct them."""
    for anchor in shapes:
        if anchor.find("from") is not None and may_replace_figure(_typed(anchor)):
            rows, columns = _reach(anchor, "row"), _reach(anchor, "col")
            if max(len(rows), len(columns)) <= _SMALL_BOX_CELLS:
                yield from (cell for cell in sheet.cells_in(rows, columns) if has_figures(cell.text.string))


def _reach(anchor: Element, axis: str) -> range:
    first = integer(anchor.findtext(f"from/{axis}"))
    last = integer(anchor.findtext(f"to/{axis}"), first)
    ends_on_border = last > first and not integer(anchor.findtext(f"to/{axis}Off"))
    return range(first + 1, last + 2 - ends_on_border)


def _typed(anchor: Element) -> str:
    return "".join(text.text or "" for text in anchor.iter("t")).strip()
