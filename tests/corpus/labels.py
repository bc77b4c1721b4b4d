"""What is known of a report, and whether a mention in its audit points at one of those things."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from rfaudit import Figure, Finding, Mention

_NUMBER = re.compile(r"\d+(?:[.,]\d+)*|[.,]\d+")
_WORD = re.compile(r"[a-z]{2,}")


@dataclass(frozen=True)
class Label:
    unit: Literal["page", "line"]
    at: int
    stated: str
    why: str = ""
    decisive: bool = False

    def __str__(self) -> str:
        return f"{self.unit} {self.at}, {self.stated}: {self.why}"

    def is_at(self, mention: Finding | Mention | Figure) -> bool:
        if getattr(mention.location, self.unit) != self.at:
            return False
        if numbers := set(_NUMBER.findall(self.stated)):
            # A long quotation would otherwise match by chance.
            return not numbers.isdisjoint(_NUMBER.findall(mention.stated)[:2])
        # A line is narrow enough to identify words. A page is not.
        return self.unit == "line" or bool(_words(self.stated) & _words(mention.stated))

    def is_flagged_by(self, finding: Finding) -> bool:
        return self.is_at(finding) or any(map(self.is_at, finding.related))


@dataclass(frozen=True)
class Labels:
    figures: list[Label] = field(default_factory=list)
    faults: list[Label] = field(default_factory=list)
    arguable: list[Label] = field(default_factory=list)
    exceeds: bool = False

    @property
    def complies(self) -> bool:
        return not (self.exceeds or any(fault.decisive for fault in self.faults))


def labels_of(report: Path) -> Labels:
    data = json.loads(report.with_suffix(".json").read_text(encoding="utf-8"))
    unit = "page" if report.suffix == ".pdf" else "line"

    def points(kind: str) -> list[Label]:
        return [
            Label(unit, point["at"], point["stated"], point.get("why", ""), bool(point.get("decisive")))
            for point in data[kind]
        ]

    figures = [Label(unit, at, stated, f"{kind} = {calc}") for at, stated, kind, calc in data["figures"]]
    return Labels(figures, points("faults"), points("arguable"), bool(data.get("exceeds")))


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.lower()))
