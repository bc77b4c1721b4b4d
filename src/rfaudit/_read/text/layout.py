"""Divide a text or Markdown file into headings, tables of each kind, and the lines between."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import groupby, pairwise

from rfaudit._document import Block, Paragraph, Text
from rfaudit._read.text.grid import (
    Row,
    blocks_from_rows,
    is_group_row,
    tables,
    without_tab_stops,
)
from rfaudit._read.text.html_table import html_blocks
from rfaudit._read.text.inline import clean
from rfaudit._read.text.spaced import spaced_blocks

_HTML_TABLE = re.compile(r"<table\b[^<>]*>(?:[^<]|<(?!/?table\b))*+(?:</table>)?", re.IGNORECASE)
# A displayed formula is one line, however many it is written on.
_LINE = re.compile(r"^ *+(?:\$\$[^$]{1,2000}+\$\$|\\\[\n(?:.{1,300}\n){1,20}?\\\])?.*", re.MULTILINE)
_HEADING = re.compile(r" {0,3}#{1,6} +(?=\S)")
_PIPE = re.compile(r"(?<!\\)\|")
_PIPE_RULE = re.compile(r"(?=.*[|+])(?=.*(?:[-=]{2}|[:|]-))[-=:|+\s]+")
_LIST_ITEM = re.compile(r"\s*(?:[^\w\s]|\(?[a-z\d]\)|[a-z]\.|\d+(?:\.\d+)*\.)\t[^\t]*")
_FENCE = re.compile(r"```\w*\s*")


class _Kind(Enum):
    BLANK = auto()
    HEADING = auto()
    PIPES = auto()
    TABS = auto()
    SPACED = auto()


def text_blocks(content: str) -> Iterator[Block]:
    done = 0
    for table in _HTML_TABLE.finditer(content):
        yield from _line_blocks(content[done : table.start()], done)
        yield from html_blocks(Text.at(table[0], table.start()))
        done = table.end()
    yield from _line_blocks(content[done:], done)


def _line_blocks(content: str, start: int) -> Iterator[Block]:
    lines = [
        Text() if _FENCE.fullmatch(match[0]) else Text.at(match[0], start + match.start())
        for match in _LINE.finditer(content)
    ]
    for kind, pairs in groupby(zip(_kinds(lines), lines, strict=True), key=lambda pair: pair[0]):
        run = [line for _, line in pairs]
        if kind is _Kind.HEADING:
            titles = (clean(line[line.string.index("# ") + 1 :]) for line in run if line.string.strip())
            yield from (Paragraph(title, heading=True) for title in titles if title)
        elif kind is _Kind.PIPES:
            yield from _pipe_tables(run)
        elif kind is _Kind.TABS:
            yield from blocks_from_rows(without_tab_stops([_tab_row(line) for line in run]))
        else:
            yield from spaced_blocks(run)


def _kind(string: str) -> _Kind:
    stripped = string.strip()
    if not stripped:
        return _Kind.BLANK
    if _HEADING.match(string) and "\t" not in stripped and "   " not in stripped:
        return _Kind.HEADING
    if stripped[0] == "|" == stripped[-1] and stripped.count("|") > 1 and not re.match(r"\|\w\|", stripped):
        return _Kind.PIPES
    if ("\t" in stripped or string.endswith("\t\t")) and not _LIST_ITEM.fullmatch(string):
        return _Kind.TABS
    return _Kind.SPACED


def _kinds(lines: Sequence[Text]) -> list[_Kind]:
    """Each line's kind, where a doubtful or blank line takes that of the table it stands in."""
    strings = [line.string for line in lines]
    kinds = [_kind(string) for string in strings]
    for index in range(1, len(lines)):
        string, above = strings[index], kinds[index - 1]
        if _PIPE_RULE.fullmatch(string) and ("|" in string or above is _Kind.PIPES):
            kinds[index] = _Kind.PIPES
            if "|" in strings[index - 1]:
                kinds[index - 1] = _Kind.PIPES
        elif kinds[index] is _Kind.SPACED and _is_row_of(
            above, string, kinds[index + 1 : index + 2] == [above]
        ):
            kinds[index] = above
    for index in range(1, len(lines)):
        if kinds[index] is _Kind.BLANK:
            kinds[index] = kinds[index - 1]
    return kinds


def _is_row_of(table: _Kind, string: str, rows_follow: bool) -> bool:
    if table is _Kind.PIPES:
        return "|" in string and not re.search(r"\|\w\|", string)
    if table is not _Kind.TABS or _LIST_ITEM.fullmatch(string):
        return False
    return "\t" in string or (rows_follow and is_group_row(string))


def _tab_row(line: Text) -> Row:
    return [clean(cell) for cell in line.split("\t")]


def _pipe_tables(lines: Sequence[Text]) -> Iterator[Block]:
    """A blank line ends a Markdown table only before a new header or a row of another width."""
    printed = [(number, line) for number, line in enumerate(lines) if line.string.strip()]
    table: list[Row] = []
    for index, (number, line) in enumerate(printed):
        if _is_pipe_rule(line.string, len(table)):
            continue
        row = _pipe_row(line)
        if table and number - printed[index - 1][0] > 1:
            ruled = any(
                _is_pipe_rule(below.string, len(table)) for _, below in printed[index + 1 : index + 2]
            )
            if ruled or len(row) != len(table[-1]):
                yield from tables(table)
                table = []
        table.append(row)
    yield from tables(table)


def _is_pipe_rule(string: str, rows_above: int) -> bool:
    """Below the header, short dashes are cells that say "none"."""
    return bool(_PIPE_RULE.fullmatch(string)) and (rows_above < 2 or bool(re.search("[-=]{3}", string)))


def _pipe_row(line: Text) -> Row:
    line = line.strip()
    edges = [match.start() for match in _PIPE.finditer(line.string)]
    if edges[:1] != [0]:
        edges.insert(0, -1)
    if edges[-1] != len(line) - 1:
        edges.append(len(line))
    return [clean(line[left + 1 : right]) for left, right in pairwise(edges)]
