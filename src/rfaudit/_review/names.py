"""What the reports of a queue are called, on the page and in a waiver."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath, PureWindowsPath

from rfaudit._read import STANDARD_INPUT

_LONGEST_NAME = 255


def upload_name(given: str) -> str:
    """Only ever a label. Folders are dropped, whichever slash they use."""
    name = PureWindowsPath(given).name[-_LONGEST_NAME:].strip()
    return name if name.strip(".-") else "report"


def short_names(paths: Sequence[str]) -> dict[str, str]:
    """Each path's file name, with as many of its folders as tell it from the others."""
    parts = {path: PurePath(path).parts for path in paths}
    names: dict[str, str] = {}
    depth = 0
    while len(names) < len(parts):
        depth += 1
        counts = Counter(each[-depth:] for each in parts.values())
        for path, each in parts.items():
            if path not in names and (counts[each[-depth:]] == 1 or depth >= len(each)):
                names[path] = PurePath(*each[-depth:]).as_posix()
    return names


def label(short_name: str) -> str:
    return "Standard input" if short_name == STANDARD_INPUT else short_name


def waiver_pattern(short_name: str) -> str | None:
    """A waiver is matched against the end of an absolute path, which has no ".." in it."""
    return None if short_name == STANDARD_INPUT else short_name.rpartition("../")[2]
