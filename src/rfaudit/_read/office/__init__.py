"""Word and Excel files, which are both zip archives of XML parts."""

from contextlib import suppress

from rfaudit._document import Document
from rfaudit._errors import ReadError
from rfaudit._read.office.package import Package, damaged

_OPEN_DOCUMENT = "This is an OpenDocument file (.odt, .ods or .odp). Save it as .docx, .xlsx or PDF."
_UNREAD_KINDS = {
    "ppt/presentation.xml": "This is a PowerPoint file. Save it as PDF.",
    "xl/workbook.bin": "This is a binary Excel file (.xlsb). Save it as .xlsx.",
    "META-INF/manifest.xml": _OPEN_DOCUMENT,
    "content.xml": _OPEN_DOCUMENT,
    "Index/Document.iwa": "This is a Pages or Numbers file. Export it as .docx, .xlsx or PDF.",
}


def read_office(data: bytes) -> Document:
    with suppress(MemoryError):
        return _read(Package(data))
    raise ReadError("There is not enough memory to read the file.")


def _read(package: Package) -> Document:
    for telltale, advice in _UNREAD_KINDS.items():
        if telltale in package:
            raise ReadError(advice)
    main = package.related("", "officeDocument")
    if main is None:
        if "word/document.xml" in package or "xl/workbook.xml" in package:
            raise damaged("its list of parts is missing")
        raise ReadError("This is a zip archive. Unpack it and check the reports inside.")
    root = package.xml(main)
    if root.tag == "document":
        from rfaudit._read.office.word import read_word

        return read_word(package, main, root)
    if root.tag == "workbook":
        from rfaudit._read.office.excel import read_excel

        return read_excel(package, main, root)
    raise ReadError("This Office file is neither a Word document nor a workbook. Save it as PDF.")
