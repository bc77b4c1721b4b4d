"""Recognise and read comma-, semicolon- and tab-separated files.

The standard library's reader cannot say where in the file a cell stands, hence the pattern here.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from rfaudit._document import Block, Text
from rfaudit._read.text.grid import Row, blocks_from_rows, without_tab_stops
from rfaudit._read.text.inline import clean

_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[,;]*\n', re.IGNORECASE)
_NUMBER = re.compile(r"[-+−]?[\d.,]*\d(?:[eE][-+]?\d+)?(?: ?[a-zA-Z%\u3380-\u33df]{1,3})?")
"""With any unit, which may be one of the single characters of East Asian fonts."""
_OTHER_LAYOUT = re.compile(r"\t|\S {3,}\S|^\||\|$|</t[dh]>")
_SAMPLE_RECORDS = 2000
_SENTENCE_WORDS = 6
_FIGURES_OF_A_SURE_ROW = 4

_Record = list[re.Match[str]]


def find_delimiter(content: str) -> str | None:
    if declared := _DECLARATION.match(content):
        return declared[1]
    # Semicolons go first, because their files have decimal commas.
    return next((mark for mark in "\t;," if mark in content and _is_delimited(content, mark)), None)


def delimited_blocks(content: str, delimiter: str) -> Iterator[Block]:
    rows = [_row(record) for record in _records(content, delimiter)]
    return blocks_from_rows(without_tab_stops(rows) if delimiter == "\t" else rows)


def _records(content: str, delimiter: str) -> Iterator[_Record]:
    mark = re.escape(delimiter)
    field = re.compile(rf'(?: *+"(?P<quoted>(?:[^"]|"")*+)" *+|(?P<bare>[^{mark}\n]*+))(?P<end>{mark}|\n|\Z)')
    declared = _DECLARATION.match(content)
    record = []
    for match in field.finditer(content, declared.end() if declared else 0):
        record.append(match)
        if match["end"] != delimiter:
            yield record
            record = []


def _strings(record: _Record) -> list[str]:
    return [(field["quoted"] or field["bare"] or "").strip() for field in record]


def _is_delimited(content: str, delimiter: str) -> bool:
    records = [r for r in islice(_records(content, delimiter), _SAMPLE_RECORDS) if any(_strings(r))]
    rows = [record for record in records if _is_row(record)]
    if delimiter == "\t":
        # A converted report has tab-separated tables too, among prose that may hold tables of other kinds.
        others = [_strings(record)[0] for record in records if len(record) == 1]
        quoted = any("\n" in (field["quoted"] or "") for record in rows for field in record)
        few = len(others) <= max(len(rows) / 4, 1) or (quoted and len(others) <= len(rows))
        return len(rows) >= 2 and few and not any(_OTHER_LAYOUT.search(line) for line in others)
    laid_out = sum(any(_OTHER_LAYOUT.search(field["bare"] or "") for field in record) for record in records)
    figures = [sum(bool(_NUMBER.fullmatch(string)) for string in _strings(row)) for row in rows]
    if len(rows) < 2 or not any(figures) or laid_out >= len(rows) / 2:
        return False
    under_header = [
        below
        for (header, above), (row, below) in pairwise(zip(rows, figures, strict=True))
        if len(header) == len(row) >= 3 and above == 0
    ]
    if any(count >= _FIGURES_OF_A_SURE_ROW for count in under_header) and not laid_out:
        return True
    headed = any(count >= 2 for count in under_header)
    # A worksheet has a label and then a figure, where a sentence would have a space after its comma.
    labelled = sum(
        count > 0 and not row[-1][0].startswith(" ") and not _strings(row)[0][-1:].isdigit()
        for row, count in zip(rows, figures, strict=True)
    )
    return len(rows) >= (0.15 if headed or labelled >= 3 else 0.7) * len(records)


def _is_row(record: _Record) -> bool:
    return len(record) > 1 and not _is_sentence(record)


def _is_sentence(record: _Record) -> bool:
    """Its commas or semicolons are punctuation or decimal marks."""
    if record[0]["end"] == "\t" or any(field["bare"] is None for field in record):
        return False
    strings = _strings(record)
    if not strings[-1] and len(record) > 2:
        return False
    if len(record) == 2 and record[0]["end"] == "," and re.search(r"[:=] ?-?\d+$", strings[0]):
        return True
    spaced = all(field["bare"].startswith(" ") for field in record[1:])
    wordy = any(len(string.split()) >= _SENTENCE_WORDS for string in strings) or strings[-1].endswith(".")
    return spaced and wordy and not any(_NUMBER.fullmatch(string) for string in strings)


def _row(record: _Record) -> Row:
    if len(record) > 1 and _is_sentence(record):
        start = record[0].start()
        return [clean(Text.at(record[0].string[start : record[-1].start("end")], start))]
    cells = [clean(_unquoted(field)) for field in record]
    # A spreadsheet pads a title or a note to the table's width.
    return cells if any(cells[1:]) else cells[:1]


def _unquoted(field: re.Match[str]) -> Text:
    if field["quoted"] is None:
        return Text.at(field["bare"], field.start())
    first, *rest = Text.at(field["quoted"], field.start("quoted")).split('""')
    return Text.join('"', [first, *rest])
