"""One file through the stages: read, extract, recompute, assess, judge, then waivers and selection."""

from __future__ import annotations

import os
import threading
from typing import TYPE_CHECKING

from rfaudit._assumptions import Assumptions
from rfaudit._document import Document
from rfaudit._errors import ReadError, SettingsError
from rfaudit._read import read_bytes, read_document
from rfaudit._report import Report
from rfaudit._settings import Settings
from rfaudit._settings.selection import apply_selection
from rfaudit._settings.waivers import apply_waivers

if TYPE_CHECKING:
    from rfaudit._claims.model import Claims

# PDFium is not thread-safe, and callers may audit from several threads.
_READING = threading.Lock()


def audit(
    path: str | os.PathLike[str], *, settings: Settings | None = None, password: str | None = None
) -> Report:
    """Audit one file, or standard input if the path is `-`.

    A file that cannot be read gives a Report with the status "unreadable". A broken rules file
    raises SettingsError. No rfaudit.toml is looked for: pass `Settings.load(...)` to use one.
    """
    path = os.fspath(path)
    settings = settings or Settings()
    stage = "reading the file"
    try:
        document = read(path, password)
        stage = "finding its figures"
        claims = extract(document, settings)
        stage = "checking its figures"
        report = check(claims, settings.assumptions, path)
    except SettingsError:
        raise
    except ReadError as error:
        return unreadable(path, str(error))
    except Exception as error:
        return unreadable(path, describe_failure(error, stage))
    return apply_selection(apply_waivers(report, settings.waivers), settings.select, settings.ignore)


def read(path: str, password: str | None) -> Document:
    data = read_bytes(path)
    with _READING:
        return read_document(data, password)


def extract(document: Document, settings: Settings) -> Claims:
    # Imported late, like the checks: the process that hands a batch to its workers needs neither.
    from rfaudit._extract import extract_claims

    return extract_claims(document, settings.labels)


def check(claims: Claims, assumptions: Assumptions, path: str) -> Report:
    from rfaudit._assess import assess
    from rfaudit._judge import judge
    from rfaudit._recompute import recompute

    sheet = recompute(claims, assumptions)
    return judge(sheet, assess(sheet), _encodable(path))


def unreadable(path: str, problem: str) -> Report:
    return Report(path=_encodable(path), status="unreadable", problem=_encodable(problem))


def describe_failure(error: BaseException, activity: str) -> str:
    """Name an error that no stage foresaw."""
    if isinstance(error, MemoryError):
        return f"rfaudit ran out of memory while {activity} (MemoryError)."
    detail = f"{type(error).__name__}: {error}".removesuffix(": ")
    return f"rfaudit failed while {activity} ({detail})."


def _encodable(text: str) -> str:
    """A file's name can hold bytes that are not text, which JSON cannot carry."""
    return text.encode("utf-8", "backslashreplace").decode("utf-8")
