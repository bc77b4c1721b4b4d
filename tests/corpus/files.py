"""Find the files under fixtures/, and audit them."""

from collections.abc import Iterable
from pathlib import Path

import rfaudit

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
CORPUS = FIXTURES / "corpus"
CASES = FIXTURES / "cases"

Audits = dict[Path, rfaudit.Report]


def labelled_reports(folder: Path = CORPUS) -> list[Path]:
    """Every report with labels beside it. A file that lacks its partner must not go unscored in silence."""
    reports = []
    for labels in sorted(folder.rglob("*.json")):
        beside = _beside(labels, ".pdf", ".txt")
        if not beside:
            raise FileNotFoundError(f"{labels} has no .pdf or .txt beside it")
        reports.append(beside[0])
    for pdf in folder.rglob("*.pdf"):
        if not _beside(pdf, ".json"):
            raise FileNotFoundError(f"{pdf} has no labels beside it")
    return reports


def originals_of(report: Path) -> list[Path]:
    return _beside(report, ".docx", ".xlsx")


def _beside(path: Path, *suffixes: str) -> list[Path]:
    return [other for other in map(path.with_suffix, suffixes) if other.exists()]


def name_of(path: Path) -> str:
    """The name under which the baseline knows a file, such as drafted/a-01.pdf."""
    return path.relative_to(CORPUS if path.is_relative_to(CORPUS) else CASES).as_posix()


def audit_all(paths: Iterable[Path]) -> Audits:
    files = list(dict.fromkeys(paths))
    return dict(zip(files, rfaudit.audit_many(files), strict=True))
