"""Load the cases beside this file. In a report, `{right|wrong}` marks text that has two versions."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

import pytest

_CHOICE = re.compile(r"\{([^{}|]*)\|([^{}|]*)\}")


@dataclass(frozen=True)
class Choice:
    right: str
    wrong: str
    place: tuple[int, int]
    """Line and column, which are the same in the right report and in `misprinted`."""
    misprinted: str
    """The report with only this choice wrong."""


def load(name):
    return tomllib.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def each(cases):
    return [pytest.param(case, id=name) for name, case in cases.items()]


def right(report):
    return _CHOICE.sub(r"\1", report)


def wrong(report):
    return _CHOICE.sub(r"\2", report)


def choices(report):
    for match in _CHOICE.finditer(report):
        before, after = right(report[: match.start()]), right(report[match.end() :])
        place = before.count("\n") + 1, len(before) - before.rfind("\n")
        yield Choice(match[1], match[2], place, before + match[2] + after)


def place_of(item):
    return item.location.line, item.location.column
