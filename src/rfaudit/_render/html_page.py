"""`--format html`: one page that loads nothing. Reports wait on disk until the index can be written."""

import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import IO, TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from rfaudit._errors import OutputError
from rfaudit._render import RenderOptions, device, plain, wording
from rfaudit._render.summary import Summary, shared_folder, tally
from rfaudit._report import Excerpt, Finding, Location, Mention, Report

if TYPE_CHECKING:
    from rfaudit._render.crops import Crop

_SPOOL_IN_MEMORY = 8_000_000  # Bytes.
_MOST_QUOTATIONS = 8
_CONTEXT = 160  # Characters kept on each side of a mark.


@dataclass(frozen=True, slots=True)
class _Quotation:
    place: str
    pieces: list[tuple[str, str]]
    """The text in order, each piece with the kind of its mark, or "" for none."""


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    templates = _templates()
    summaries: list[Summary] = []
    offsets = [0]
    with tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY) as spool:
        for anchor, report in enumerate(reports):
            summaries.append(Summary.of(report))
            section = templates.get_template("report.html").render(
                report=report,
                summary=summaries[-1],
                anchor=anchor,
                evidence=_evidence(report, options),
                verbose=options.verbose,
            )
            offsets.append(offsets[-1] + _write(spool, section))
        index = sorted(enumerate(summaries), key=lambda entry: entry[1].rank)
        yield from templates.get_template("page.html").generate(
            index=index,
            sections=(_read(spool, offsets[anchor], offsets[anchor + 1]) for anchor, _ in index),
            folder=shared_folder(summaries),
            tally=tally(summaries),
            version=options.version,
        )


def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("rfaudit._render"),
        autoescape=True,
        finalize=lambda value: plain.harmless(value) if type(value) is str else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals.update(wording=wording, device=device)
    return templates


def _write(spool: IO[bytes], section: str) -> int:
    try:
        return spool.write(section.encode())
    except OSError as error:
        raise OutputError(f"{tempfile.gettempdir()}: cannot keep the HTML here: {error.strerror}") from error


def _read(spool: IO[bytes], start: int, end: int) -> Markup:
    """A section was escaped when it was written."""
    spool.seek(start)
    return Markup(spool.read(end - start).decode())


def _evidence(
    report: Report, options: RenderOptions
) -> Iterator[tuple[Finding, "list[Crop]", list[_Quotation]]]:
    """Each finding with pictures of the page, and with the text of whatever they do not show."""
    pictures: list[list[Crop]] = [[] for _ in report.findings]
    if any(finding.location.bbox for finding in report.findings):
        from rfaudit._render.crops import crops  # PDFium and Pillow are slow to import.

        pictures = crops(options.pdf or Path(report.path), report.findings, options.password)
    for finding, found in zip(report.findings, pictures, strict=True):
        yield finding, found, _quotations(finding, {at for crop in found for at in crop.locations})


def _quotations(finding: Finding, pictured: set[Location]) -> list[_Quotation]:
    """One quotation for each row or sentence, however many marks it holds."""
    marked: list[tuple[str, Finding | Mention]] = [(finding.level, finding)]
    marked += [("input", each) for each in finding.related] + [
        ("carried", each) for each in finding.carried_to
    ]
    lines: dict[tuple[str, str], list[tuple[int, int, str]]] = {}
    for kind, item in marked:
        if item.location not in pictured and item.stated:
            excerpt = item.excerpt or Excerpt(text=item.stated, start=0, end=len(item.stated))
            line = (wording.row_or_line(item.location), excerpt.text)
            lines.setdefault(line, []).append((excerpt.start, excerpt.end, kind))
    quotations = [_Quotation(place, _pieces(text, spans)) for (place, text), spans in lines.items()]
    return quotations[:_MOST_QUOTATIONS]


def _pieces(text: str, spans: list[tuple[int, int, str]]) -> list[tuple[str, str]]:
    """Where marks overlap, the earlier in `spans` shows."""
    cuts = sorted({0, len(text), *(edge for start, end, _ in spans for edge in (start, end))})
    pieces = []
    for first, last in pairwise(cuts):
        kind = next((kind for start, end, kind in spans if start <= first < end), "")
        piece = text[first:last]
        if len(piece) > 3 * _CONTEXT:
            piece = f"{piece[:_CONTEXT]} [...] {piece[-_CONTEXT:]}"
        pieces.append((kind, piece))
    return pieces
