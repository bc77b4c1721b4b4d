"""The small cases that each expected.tsv lists, and whether an audit ends as one says."""

import csv
from pathlib import Path
from typing import NamedTuple

from corpus.files import CASES
from corpus.scoring import alarms_of, over_limit, questions_of
from rfaudit import Report


class Case(NamedTuple):
    path: Path
    expect: str
    why: str

    def holds(self, report: Report) -> bool:
        match self.expect:
            case "alarm":
                return bool(alarms_of(report))
            case "doubt":
                return bool(alarms_of(report) or questions_of(report))
            case "quiet":
                return report.status == "audited" and not alarms_of(report) and not over_limit(report)
        raise ValueError(f"{self.path.name} expects {self.expect!r}, which is not alarm, doubt or quiet")


def case_folders() -> list[Path]:
    return sorted(table.parent for table in CASES.glob("*/expected.tsv"))


def cases_in(*folders: Path) -> list[Case]:
    cases = []
    for folder in folders:
        lines = (folder / "expected.tsv").read_text(encoding="utf-8").splitlines()
        for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            cases.append(Case(folder / row["file"], row["expect"], row["why"]))
    return cases
