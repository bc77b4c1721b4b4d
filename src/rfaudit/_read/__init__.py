"""Stage 1: a file becomes a Document. Its kind is told by its content, never by its name."""

import re
import stat
import sys
from pathlib import Path
from typing import BinaryIO

from rfaudit._document import Document
from rfaudit._errors import ReadError
from rfaudit._read.limits import MAX_FILE_BYTES, MEGABYTE
from rfaudit._read.tidy import tidy

STANDARD_INPUT = "-"

_TOO_LARGE = f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB."
_CHUNK_BYTES = MEGABYTE
_HEAD_BYTES = 1024
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

# The name of a stream inside a compound file says which program wrote it.
_COMPOUND_STREAMS = {
    "EncryptedPackage": "This Office file is protected by a password. Save a copy without one, or as PDF.",
    "WordDocument": "This is an old Word file (.doc). Save it as .docx or PDF.",
    "PowerPoint Document": "This is a PowerPoint file. Save it as PDF.",
    "__properties_version1.0": "This is an Outlook message. Save the attached report and check that.",
    "Workbook": "This is an old Excel file (.xls). Save it as .xlsx.",
}
_UNREAD_SIGNATURES = {
    rb"\{\\rtf": "This is a Rich Text file (.rtf). Save it as .docx or PDF.",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|BM.{4}\x00{4}|RIFF.{4}WEBP|.{4}ftyp(hei|mif1|avif)": (
        "This is a picture. Run text recognition (OCR) on it and save it as PDF, or use the original report."
    ),
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|.{257}ustar[\x00 ][0 ]": (
        "This is an archive. Unpack it and check the reports inside."
    ),
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype html|html)": (
        "This is a web page or an XML file. Save it as PDF, .docx or .xlsx."
    ),
}


def read_bytes(path: str) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == STANDARD_INPUT:
            if sys.stdin is None:
                raise ReadError("Standard input is closed.")
            return _read_bounded(sys.stdin.buffer)
        _require_ordinary_file(Path(path))
        with Path(path).open("rb") as stream:
            return _read_bounded(stream)
    except (FileNotFoundError, NotADirectoryError):
        raise ReadError("There is no such file.") from None
    except PermissionError:
        raise ReadError("There is no permission to read the file, or another program has it open.") from None
    except OSError as error:
        raise ReadError(f"The file cannot be read: {error.strerror or error}.") from None
    except ValueError as error:
        raise ReadError(f"The file cannot be read: {error}.") from None


def read_document(data: bytes, password: str | None = None) -> Document:
    """Read a report of any kind."""
    return tidy(_read_by_kind(data, password))


def _read_by_kind(data: bytes, password: str | None) -> Document:
    """Each reader is imported only when needed, so that no file waits for the libraries of another kind."""
    if not data:
        raise ReadError("The file is empty.")
    if len(data) > MAX_FILE_BYTES:
        raise ReadError(_TOO_LARGE)
    if data.startswith(_ZIP):
        from rfaudit._read.office import read_office

        return read_office(data)
    if advice := _advice_for_unread_kind(data):
        raise ReadError(advice)
    if _is_pdf(data):
        from rfaudit._read.pdf import read_pdf

        return read_pdf(data, password)
    from rfaudit._read.text import read_text

    return read_text(data)


def _require_ordinary_file(path: Path) -> None:
    # Asked before opening, because opening a named pipe blocks until something writes to it.
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise ReadError("This is a folder, not a file.")
    if not stat.S_ISREG(status.st_mode):
        raise ReadError("This is a device or a pipe, not a file. Give - to read standard input.")
    if status.st_size > MAX_FILE_BYTES:
        raise ReadError(_TOO_LARGE)


def _read_bounded(stream: BinaryIO) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(_CHUNK_BYTES):
        size += len(chunk)
        if size > MAX_FILE_BYTES:
            raise ReadError(_TOO_LARGE)
        chunks.append(chunk)
    return b"".join(chunks)


def _is_pdf(data: bytes) -> bool:
    # Viewers accept a header after some stray bytes, but a text may also just mention one.
    head = data[:_HEAD_BYTES]
    return head.lstrip().startswith(b"%PDF") or (b"%PDF-" in head and b"endobj" in data)


def _advice_for_unread_kind(data: bytes) -> str | None:
    if data.startswith(_COMPOUND_FILE):
        # The file's own streams are listed before those of the objects embedded in it.
        found = [(data.find(f"{name}\0".encode("utf-16-le")), name) for name in _COMPOUND_STREAMS]
        if present := [(position, name) for position, name in found if position >= 0]:
            return _COMPOUND_STREAMS[min(present)[1]]
        return "This is an old Office file. Save it as .docx, .xlsx or PDF."
    head = data[:_HEAD_BYTES]
    return next((advice for mark, advice in _UNREAD_SIGNATURES.items() if re.match(mark, head, re.S)), None)
