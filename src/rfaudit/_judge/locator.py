"""From a piece of text to its place in the file and the row or sentence around it."""

from functools import cached_property

from rfaudit._document import INSERTED, Document, Paragraph, Text
from rfaudit._report import Excerpt, Location, Mention

_CONTEXT = 160


class Locator:
    def __init__(self, document: Document) -> None:
        self._document = document

    def location(self, text: Text) -> Location:
        offsets = [offset for offset in text.offsets if offset != INSERTED]
        if not offsets:
            return Location()
        return Location(**self._document.source.place(offsets)._asdict())

    def mention(self, text: Text) -> Mention:
        return Mention(
            stated=" ".join(text.string.split()), location=self.location(text), excerpt=self.excerpt(text)
        )

    @cached_property
    def _lines(self) -> tuple[list[Text], dict[int, int]]:
        """Each paragraph and table row, and which of them holds each offset."""
        lines: list[Text] = []
        for block in self._document.blocks:
            if isinstance(block, Paragraph):
                lines += block.text.split("\n")
            else:
                rows = ([cell.text for cell in dict.fromkeys(row) if cell.text] for row in block.rows)
                lines += [Text.join(" | ", cells) for cells in rows]
        index: dict[int, int] = {}
        for number in reversed(range(len(lines))):
            index.update(dict.fromkeys(lines[number].offsets, number))
        return lines, index

    def excerpt(self, text: Text) -> Excerpt | None:
        lines, index = self._lines
        if text.anchor == INSERTED or text.anchor not in index:
            return None
        line = lines[index[text.anchor]]
        start = line.offsets.index(text.anchor)
        first, end = max(0, start - _CONTEXT), min(len(line), start + len(text))
        shown = line.string[first : end + _CONTEXT].replace("\n", " ").replace("\t", " ")
        return Excerpt(text=shown, start=start - first, end=end - first)
