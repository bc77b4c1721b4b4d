"""Open files and pages with PDFium, and bind the calls that are made for every character or path."""

import ctypes
import threading
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_int, c_uint, c_void_p
from typing import Any, NamedTuple

import pypdfium2_raw as raw

from rfaudit._document import Box
from rfaudit._errors import ReadError
from rfaudit._read.limits import MAX_PAGES
from rfaudit._read.pdf.geometry import to_frame

_DAMAGED = "The PDF is damaged and cannot be opened. Get a fresh copy of it."
# PDFium is not thread-safe, and a caller may bring an executor that uses threads.
_LOCK = threading.Lock()

# Only the bare bindings are used, and they do not start the library. A second start is harmless.
raw.FPDF_InitLibraryWithConfig(raw.FPDF_LIBRARY_CONFIG(version=2))


def _bind(name: str, result: Any, *arguments: Any) -> Any:
    """Bind a function to take and give plain addresses, which halves the cost of a call."""
    address = ctypes.cast(getattr(raw, name), c_void_p).value or 0
    return ctypes.PYFUNCTYPE(result, *arguments)(address)


def _bind_getter(name: str, outputs: int) -> Any:
    return _bind(name, c_int, c_void_p, *[c_void_p] * outputs)


# These two run for every character, where converting declared arguments would double their cost.
# An address must be given to them as a ctypes pointer: a plain int would be cut to 32 bits.
char_object = _bind("FPDFText_GetTextObject", c_void_p)
char_box = _bind("FPDFText_GetLooseCharBox", c_int)

char_code = _bind("FPDFText_GetUnicode", c_uint, c_void_p, c_int)
char_origin = _bind("FPDFText_GetCharOrigin", c_int, c_void_p, c_int, c_void_p, c_void_p)
char_matrix = _bind("FPDFText_GetMatrix", c_int, c_void_p, c_int, c_void_p)
char_ink_box = _bind("FPDFText_GetCharBox", c_int, c_void_p, c_int, *[c_void_p] * 4)
char_is_unmapped = _bind("FPDFText_HasUnicodeMapError", c_int, c_void_p, c_int)
text_font = _bind("FPDFTextObj_GetFont", c_void_p, c_void_p)
text_size = _bind_getter("FPDFTextObj_GetFontSize", 1)
text_render_mode = _bind_getter("FPDFTextObj_GetTextRenderMode", 0)
page_object = _bind("FPDFPage_GetObject", c_void_p, c_void_p, c_int)
form_object = _bind("FPDFFormObj_GetObject", c_void_p, c_void_p, ctypes.c_ulong)
form_size = _bind_getter("FPDFFormObj_CountObjects", 0)
object_type = _bind_getter("FPDFPageObj_GetType", 0)
object_bounds = _bind_getter("FPDFPageObj_GetBounds", 4)
object_matrix = _bind_getter("FPDFPageObj_GetMatrix", 1)
fill_colour = _bind_getter("FPDFPageObj_GetFillColor", 4)
set_active = _bind("FPDFPageObj_SetIsActive", c_int, c_void_p, c_int)
mark_count = _bind_getter("FPDFPageObj_CountMarks", 0)
path_mode = _bind_getter("FPDFPath_GetDrawMode", 2)
path_size = _bind_getter("FPDFPath_CountSegments", 0)
path_segment = _bind("FPDFPath_GetPathSegment", c_void_p, c_void_p, c_int)
segment_point = _bind_getter("FPDFPathSegment_GetPoint", 2)
segment_type = _bind_getter("FPDFPathSegment_GetType", 0)


class Outputs:
    """A small C array for PDFium to write into, with the address of each element."""

    def __init__(self, typecode: str, count: int) -> None:
        self.values: array[Any] = array(typecode, [0] * count)
        start, _ = self.values.buffer_info()
        self.addresses = [start + index * self.values.itemsize for index in range(count)]


class OpenPage(NamedTuple):
    """PDFium's handle for one page. It is valid only inside `open_page`."""

    number: int
    handle: Any

    @property
    def address(self) -> int:
        return ctypes.addressof(self.handle.contents)

    @property
    def shown_turn(self) -> int:
        return int(raw.FPDFPage_GetRotation(self.handle)) % 4

    def box(self, turn: int) -> Box:
        """The part of the page that a viewer shows."""
        rect = raw.FS_RECTF()
        raw.FPDF_GetPageBoundingBox(self.handle, rect)
        return to_frame(rect.left, rect.bottom, rect.right, rect.top, turn)


class OpenText(NamedTuple):
    """PDFium's handle for a page's characters. It is valid only inside `open_text`."""

    handle: Any

    @property
    def address(self) -> int:
        return ctypes.addressof(self.handle.contents)

    def plain(self) -> str:
        count = max(raw.FPDFText_CountChars(self.handle), 0)
        buffer = (ctypes.c_ushort * (2 * count + 1))()
        written = raw.FPDFText_GetText(self.handle, 0, count, buffer)
        return bytes(buffer)[: 2 * max(written - 1, 0)].decode("utf-16-le", "replace")


class OpenPdf(NamedTuple):
    """PDFium's handle for a file. It is valid only inside `open_pdf`."""

    handle: Any
    page_count: int


@contextmanager
def open_pdf(data: bytes, password: str | None) -> Iterator[OpenPdf]:
    with _LOCK:
        handle = _load(data, password)
        try:
            count = raw.FPDF_GetPageCount(handle)
            if count < 1:
                raise ReadError(_DAMAGED)
            if count > MAX_PAGES:
                raise ReadError(
                    f"The PDF has {count:,} pages and the limit is {MAX_PAGES:,}. "
                    "Save the RF exposure pages as a file of their own."
                )
            yield OpenPdf(handle, count)
        finally:
            raw.FPDF_CloseDocument(handle)


@contextmanager
def open_page(pdf: OpenPdf, number: int) -> Iterator[OpenPage]:
    handle = raw.FPDF_LoadPage(pdf.handle, number - 1)
    if not handle:
        raise ReadError(f"The PDF is damaged: page {number} cannot be opened. Get a fresh copy of it.")
    try:
        yield OpenPage(number, handle)
    finally:
        raw.FPDF_ClosePage(handle)


@contextmanager
def open_text(page: OpenPage) -> Iterator[OpenText]:
    """The text of the page's objects as they are now."""
    handle = raw.FPDFText_LoadPage(page.handle)
    try:
        yield OpenText(handle)
    finally:
        raw.FPDFText_ClosePage(handle)


def wide_string(getter: Any, *arguments: Any) -> str:
    """Call a function that fills a buffer with UTF-16, and first says how large that must be."""
    size = getter(*arguments, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    getter(*arguments, buffer, size)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def _load(data: bytes, password: str | None) -> Any:
    """PDFium reads from `data` as it goes, so the caller keeps it until the document is closed."""
    # PDFium would rebuild what it can of a cut-off file, and the lost pages would pass for blank ones.
    end = data.rfind(b"%%EOF")
    if end < 0 or b" obj" in data[end:]:
        raise ReadError("The PDF is cut off before its end. Download or save it again.")
    code = None
    # One password may be given for a whole batch, in which other files need none.
    for attempt in (password, None) if password else (None,):
        if handle := raw.FPDF_LoadMemDocument64(data, len(data), attempt and attempt.encode()):
            return handle
        code = raw.FPDF_GetLastError()
    if code == raw.FPDF_ERR_PASSWORD and password:
        raise ReadError("The PDF is locked, and the password given with --password is wrong.")
    if code == raw.FPDF_ERR_PASSWORD:
        raise ReadError("The PDF is locked with a password. Give it with --password.")
    if code == raw.FPDF_ERR_SECURITY:
        raise ReadError("The PDF is locked by a certificate or rights management. Ask for an open copy.")
    raise ReadError(_DAMAGED)
