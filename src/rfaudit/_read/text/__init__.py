"""Read plain text, Markdown and delimited files, told apart by their content."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from rfaudit._document import Document, Place
from rfaudit._errors import ReadError
from rfaudit._read.limits import MAX_TEXT_BYTES, MEGABYTE
from rfaudit._read.remarks import Remarks
from rfaudit._read.text.decoding import decode
from rfaudit._read.text.delimited import delimited_blocks, find_delimiter
from rfaudit._read.text.layout import text_blocks
from rfaudit._read.text.struck import without_struck


@dataclass(frozen=True, slots=True)
class _LineSource:
    line_starts: tuple[int, ...]

    def place(self, offsets: Sequence[int]) -> Place:
        first = min(offsets)
        line = bisect_right(self.line_starts, first)
        return Place(line=line, column=first - self.line_starts[line - 1] + 1)


def read_text(data: bytes) -> Document:
    if len(data) > MAX_TEXT_BYTES:
        raise ReadError(
            f"The file holds more than the limit of {MAX_TEXT_BYTES // MEGABYTE} MB of text. "
            "Save the RF exposure section by itself."
        )
    content = re.sub(r"\r\n?", "\n", decode(data)).replace("\xa0", " ")
    if not content.strip():
        raise ReadError("The file is empty.")
    source = _LineSource((0, *(match.end() for match in re.finditer("\n", content))))
    remarks = Remarks()
    content = without_struck(content, remarks)
    if delimiter := find_delimiter(content):
        return Document(
            "csv", tuple(delimited_blocks(content, delimiter)), source, remarks=remarks.sentences()
        )
    return Document("text", tuple(text_blocks(content)), source, remarks=remarks.sentences())
