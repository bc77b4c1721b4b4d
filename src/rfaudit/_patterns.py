"""Regular expressions that are compiled on first use, and once.

Compiling all of them at import would take longer than auditing a report, and the cache inside `regex`
costs more than most of these matches.
"""

from functools import cache

import regex

Match = regex.Match[str]


@cache
def compiled(source: str) -> regex.Pattern[str]:
    return regex.compile(source)


def search(source: str, string: str) -> Match | None:
    return compiled(source).search(string)


def match(source: str, string: str) -> Match | None:
    return compiled(source).match(string)


def fullmatch(source: str, string: str) -> Match | None:
    return compiled(source).fullmatch(string)


def replaced(source: str, replacement: str, string: str) -> str:
    return compiled(source).sub(replacement, string)
