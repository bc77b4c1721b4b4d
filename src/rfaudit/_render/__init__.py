"""Stage 4: a Report becomes something to read or send."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Literal, NamedTuple, get_args

from rfaudit._report import Finding, Level, Report

Format = Literal["text", "json", "html", "csv", "sarif", "letter"]

_MODULES: dict[Format, str] = {
    "text": "terminal",
    "json": "json_results",
    "html": "html_page",
    "csv": "spreadsheet",
    "sarif": "sarif",
    "letter": "letter",
}


class RenderOptions(NamedTuple):
    colour: bool = False
    verbose: bool = False
    width: int = 80
    ascii_only: bool = False
    password: str | None = None
    """Opens a locked PDF again, for the crops in HTML."""
    version: str = ""
    pdf: bytes | None = None
    """The report's content, to be cropped in place of the file at its path."""


def render(format: Format, reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    """Yield the output in chunks as reports arrive. Only the chosen format's libraries are imported."""
    yield from import_module(f"{__name__}.{_MODULES[format]}").render(map(ranked, reports), options)


def ranked(report: Report) -> Report:
    """With the faults that change the verdict first, then errors, warnings, questions and notes."""
    return report.model_copy(update={"findings": sorted(report.findings, key=_rank)})


def _rank(finding: Finding) -> tuple[bool, int, bool]:
    is_decisive = finding.changes_verdict and not finding.question
    return not is_decisive, get_args(Level).index(finding.level), not finding.changes_verdict
