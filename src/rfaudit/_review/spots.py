"""A spot is a printed figure or phrase that the page can mark and scroll to, known by its number."""

from collections.abc import Iterator
from typing import Any, Protocol

from rfaudit._document import Box
from rfaudit._render import device
from rfaudit._report import Fact, Figure, Finding, Mention, Report

Json = dict[str, Any]
Printed = Figure | Finding | Mention | Fact


class Spots(Protocol):
    def number_of(self, printed: Printed) -> int | None:
        """The same for everything printed at one place. None if it has no place."""

    def listed(self) -> list[Json]:
        """The spots that have been given a number, each with its page, and its box in a PDF."""


class PdfSpots:
    def __init__(self) -> None:
        self._numbers: dict[tuple[int, Box | None], int] = {}

    def number_of(self, printed: Printed) -> int | None:
        at = printed.location
        return self._numbers.setdefault((at.page, at.bbox), len(self._numbers)) if at.page else None

    def listed(self) -> list[Json]:
        return [{"page": page, "box": box} for page, box in self._numbers]


def printed_in(report: Report) -> Iterator[Printed]:
    yield from report.figures
    for finding in [*report.findings, *(waived.finding for waived in report.waived)]:
        yield finding
        yield from finding.related + finding.carried_to
    for radio in report.device.radios if report.device else ():
        yield from filter(None, device.facts(radio))
