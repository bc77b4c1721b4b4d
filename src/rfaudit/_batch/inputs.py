"""Turn files, folders and wildcards into a list of files, in a stable order."""

# pathlib would drop the "./" of a path as given, and raises where os.path answers False.
# ruff: noqa: PTH100, PTH112, PTH118, PTH207

import glob
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from rfaudit._read import STANDARD_INPUT

READABLE_SUFFIXES = (".pdf", ".docx", ".xlsx", ".xlsm", ".txt", ".md", ".csv", ".tsv")
# These may well be reports, so the reader gets to say what to save them as.
_LEGACY_SUFFIXES = (".doc", ".xls", ".rtf")
MARKED_COPY_SUFFIX = ".rfaudit.pdf"
_LOCK_FILE_PREFIX = "~$"


class Input(NamedTuple):
    path: str
    problem: str | None = None
    """Why there is nothing to read at this path."""


def expand(paths: Iterable[str | os.PathLike[str]]) -> list[Input]:
    """Arguments keep their order, each folder and wildcard is sorted, and a file is taken once."""
    arguments = [os.fspath(path) for path in paths]
    # A shell that expands *.docx hands over Word's lock files with the rest.
    arguments = [path for path in arguments if not _is_lock_file(path)] or arguments
    inputs: dict[str, Input] = {}
    for argument in arguments:
        for found in _expand_one(argument):
            inputs.setdefault(os.path.normcase(os.path.abspath(found.path)), found)
    return list(inputs.values())


def _expand_one(path: str) -> list[Input]:
    if path != STANDARD_INPUT and os.path.isdir(path):
        problem = f"The folder holds no report ({', '.join(READABLE_SUFFIXES)})."
        return _in_folder(path) or [Input(path, problem)]
    if _has_wildcard(path) and not os.path.lexists(path):
        return list(_matching(path)) or [Input(path, "No report matches this wildcard.")]
    return [Input(path)]


def _in_folder(folder: str) -> list[Input]:
    found: list[Input] = []

    def refused(error: OSError) -> None:
        found.append(Input(error.filename, f"The folder cannot be opened: {error.strerror}."))

    visited = set()
    for parent, folders, names in os.walk(folder, onerror=refused, followlinks=True):
        # A link may lead back to a folder above it.
        if (real := os.path.realpath(parent)) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        found += [Input(os.path.join(parent, name)) for name in names if _may_be_report(name)]
    return sorted(found, key=lambda entry: _sort_key(entry.path))


def _matching(pattern: str) -> Iterator[Input]:
    suffix = Path(pattern).suffix
    names_its_type = bool(suffix) and not _has_wildcard(suffix)
    # Square brackets are far likelier to be part of a name than a set of characters.
    for path in sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True), key=_sort_key):
        if os.path.isdir(path):
            yield from _in_folder(path)
        elif _may_be_report(Path(path).name, any_type=names_its_type):
            yield Input(path)


def _may_be_report(name: str, *, any_type: bool = False) -> bool:
    name = name.lower()
    if name.startswith((".", _LOCK_FILE_PREFIX)) or name.endswith(MARKED_COPY_SUFFIX):
        return False
    return any_type or name.endswith(READABLE_SUFFIXES + _LEGACY_SUFFIXES)


def _is_lock_file(path: str) -> bool:
    return Path(path).name.startswith(_LOCK_FILE_PREFIX)


def _has_wildcard(path: str) -> bool:
    return "*" in path or "?" in path


def _sort_key(path: str) -> tuple[tuple[str, ...], str]:
    return Path(path.casefold()).parts, path
