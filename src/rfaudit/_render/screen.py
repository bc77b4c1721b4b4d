"""Lay text out for a terminal. All report text passes through `Screen.clean` before it is measured."""

from collections.abc import Sequence
from dataclasses import dataclass

from rfaudit._render import RenderOptions, plain

_NARROWEST = 40
_WIDEST = 120
_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "question": "1;95",
    "note": "1;36",
    "unknown": "1;35",
    "clean": "1;32",
    "frame": "1;34",
    "strong": "1",
}


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    numeric: bool = False
    wraps: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    cells: Sequence[str]
    style: str = ""
    below: str = ""
    """Running text under the row."""
    above: str = ""
    """A heading for this row and those that follow."""


class Screen:
    def __init__(self, options: RenderOptions) -> None:
        self._options = options
        self.width = min(max(options.width, _NARROWEST), _WIDEST)

    def clean(self, text: str) -> str:
        text = plain.harmless(text)
        return plain.to_ascii(text) if self._options.ascii_only else text

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self._options.colour and style and text else text

    def labelled(
        self, label: str, text: str, label_style: str = "", style: str = "", hang: int = 2
    ) -> list[str]:
        """The label, then the text, whose further lines are indented by `hang`."""
        text = " ".join(self.clean(text).split())
        label = self.clean(label)
        first = plain.wrap(text, max(self.width - plain.columns(label), 1))[0]
        rest = text[len(first) :].strip()
        further = plain.wrap(rest, self.width - hang) if rest else []
        opening = self.paint(label, label_style) + self.paint(first, style)
        return [opening, *(" " * hang + self.paint(line, style) for line in further)]

    def table(self, columns: Sequence[Column], rows: Sequence[Row]) -> list[str]:
        rows = [Row([column.title for column in columns], "strong"), *rows]
        grid = [[self.clean(cell) for cell in row.cells] for row in rows]
        widths = self._widths(columns, grid)
        lines = []
        for row, cells in zip(rows, grid, strict=True):
            if row.above:
                lines += self.labelled("  ", row.above, style="frame", hang=3)
            wrapped = list(map(_hanging, cells, widths))
            for depth in range(max(map(len, wrapped))):
                pieces = ("".join(cell[depth : depth + 1]) for cell in wrapped)
                line = "  ".join(map(_pad, pieces, widths, columns))
                lines.append("  " + self.paint(line.rstrip(), row.style))
            if row.below:
                lines += self.labelled(" " * 6, row.below, hang=6)
        return lines

    def _widths(self, columns: Sequence[Column], grid: list[list[str]]) -> list[int]:
        """Narrow the widest wrapping column until the table fits, or none can give more."""
        widths = [min(max(map(plain.columns, cells)), self.width) for cells in zip(*grid, strict=True)]
        while sum(widths) + 2 * len(widths) > self.width:
            able = [at for at, column in enumerate(columns) if column.wraps and widths[at] > 10]
            if not able:
                break
            widths[max(able, key=widths.__getitem__)] -= 1
        return widths


def _hanging(text: str, width: int) -> list[str]:
    """Further lines are indented, or they would read as rows of their own."""
    first = plain.wrap(text, width)[0]
    rest = " ".join(text.split())[len(first) :]
    return [first, *("  " + line for line in plain.wrap(rest, max(width - 2, 1)) if line)]


def _pad(text: str, width: int, column: Column) -> str:
    padding = " " * (width - plain.columns(text))
    return padding + text if column.numeric else text + padding
