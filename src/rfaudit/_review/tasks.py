"""What the workers do: everything that opens a report's content."""

import io
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from rfaudit import __version__
from rfaudit._audit import audit, read
from rfaudit._errors import ReadError
from rfaudit._read import STANDARD_INPUT
from rfaudit._render import RenderOptions, ranked, render
from rfaudit._render.pdf_page import open_pdf
from rfaudit._report import Report
from rfaudit._review import view
from rfaudit._review.sheets import Sheet, TextSpots
from rfaudit._review.spots import Json, PdfSpots, printed_in
from rfaudit._settings import Settings
from rfaudit._settings.selection import apply_selection
from rfaudit._settings.waivers import apply_waivers

_SIGNATURE, _SIGNATURE_REACH = b"%PDF", 1024
_LONGEST_SIDE = 4000  # Pixels, whatever size the page claims.


class LockedError(ReadError):
    """The PDF needs a password, or another one."""


class Audited(NamedTuple):
    report: Report
    content: Json
    """All that the page shows of the report and that no decision changes."""
    is_pdf: bool
    page_count: int
    sheets: list[Sheet]
    """The pages of any file but a PDF."""


def audit_content(data: bytes, name: str, settings: Settings, password: str | None) -> Audited:
    """Raises ReadError where `check` would call the file unreadable."""
    sizes = _page_sizes(data, password)
    # Waivers can name a file, so they wait until the report has its name.
    unfiltered = settings.model_copy(update={"waivers": (), "select": (), "ignore": ()})
    with _as_standard_input(data):
        report = audit(STANDARD_INPUT, settings=unfiltered, password=password)
    if report.status == "unreadable":
        raise ReadError(report.problem)
    path = name.encode("utf-8", "backslashreplace").decode("utf-8")
    report = apply_waivers(report.model_copy(update={"path": path}), settings.waivers)
    report = ranked(apply_selection(report, settings.select, settings.ignore))
    if sizes:
        pages = [{"width": width, "height": height} for width, height in sizes]
        return Audited(report, view.content(report, PdfSpots(), pages), True, len(pages), [])
    with _as_standard_input(data):
        spots = TextSpots(read(STANDARD_INPUT, password), list(printed_in(report)))
    content = view.content(report, spots, spots.pages())
    sheets = spots.sheets()
    return Audited(report, content, False, len(sheets), sheets)


def page_picture(data: bytes, password: str | None, number: int, width: int) -> bytes:
    with closing(open_pdf(data, password)) as document:
        document.init_forms()
        with closing(document[number - 1]) as page:
            scale = min(width / page.get_width(), _LONGEST_SIDE / max(page.get_size()))
            picture = page.render(scale=scale).to_pil()
            png = io.BytesIO()
            # It travels no further than this computer, so speed counts for more than size.
            picture.save(png, "PNG", compress_level=1)
    return png.getvalue()


def html_result(data: bytes, report: Report, password: str | None) -> bytes:
    options = RenderOptions(password=password, version=__version__, pdf=data)
    return "".join(render("html", [report], options)).encode("utf-8", "backslashreplace")


@contextmanager
def _as_standard_input(data: bytes) -> Iterator[None]:
    """This way an upload is audited without ever being a file that could be left behind."""
    before, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(data))
    try:
        yield
    finally:
        sys.stdin = before


def _page_sizes(data: bytes, password: str | None) -> list[tuple[float, float]]:
    """Empty for what is no PDF, or is a damaged one, which the audit then explains."""
    if _SIGNATURE not in data[:_SIGNATURE_REACH]:
        return []
    try:
        with closing(open_pdf(data, password)) as document:
            return [document.get_page_size(index) for index in range(len(document))]
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) == raw.FPDF_ERR_PASSWORD:
            raise LockedError("That password is wrong." if password else "This PDF is locked.") from error
        return []
