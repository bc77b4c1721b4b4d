"""Regular expressions that are compiled once, and those written inline only on first use.

Compiling all of them at import would take longer than auditing a report, and the cache inside `regex`
costs more than most of these matches.
"""

import re
from contextlib import suppress
from functools import cache
from typing import cast

import regex

Match = regex.Match[str]


@cache
def compiled(source: str, flags: int = 0) -> regex.Pattern[str]:
    """By `re` where its syntax is enough, as it compiles in half the time. The two share I and VERBOSE."""
    if r"\p{" not in source:
        with suppress(re.error):
            return cast("regex.Pattern[str]", re.compile(source, int(flags)))
    return regex.compile(source, flags)


def search(source: str, string: str) -> Match | None:
    return compiled(source).search(string)


def match(source: str, string: str) -> Match | None:
    return compiled(source).match(string)


def fullmatch(source: str, string: str) -> Match | None:
    return compiled(source).fullmatch(string)


def replaced(source: str, replacement: str, string: str) -> str:
    return compiled(source).sub(replacement, string)
