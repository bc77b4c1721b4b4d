"""Find tables among the lines of a paragraph: a label, then a value for each antenna or band."""

from collections.abc import Iterator
from itertools import groupby

from rfaudit._document import Block, Cell, Paragraph, Table, Text
from rfaudit._extract.cells import content

_FEWEST_ROWS = 2


def with_tabbed_tables(paragraph: Paragraph) -> Iterator[Block]:
    if paragraph.text.string.count("\t") < 2 * _FEWEST_ROWS:
        yield paragraph
        return
    prose: list[Text] = []
    for count, group in groupby(paragraph.text.split("\n"), _values_in):
        lines = list(group)
        if count < 2 or len(lines) < _FEWEST_ROWS:
            prose += lines
            continue
        has_names = bool(prose) and prose[-1].string.count("\t") == count - 1
        names = [Text(), *prose.pop().split("\t")] if has_names else []
        if prose:
            yield paragraph._replace(text=Text.join("\n", prose))
        rows = [*([names] if names else []), *(line.split("\t") for line in lines)]
        yield Table(tuple(tuple(map(Cell, [*row, Text(), Text()][: count + 2])) for row in rows))
        prose = []
    if prose:
        yield paragraph._replace(text=Text.join("\n", prose))


def _values_in(line: Text) -> int:
    """0 unless it is a label, figures, and at most a unit after them."""
    kinds = [content(Cell(part)) for part in line.split("\t")]
    figures = kinds.count("figure")
    is_row = kinds[0] == "words" and kinds[1 : figures + 1] == ["figure"] * figures
    return figures if is_row and len(kinds) <= figures + 2 else 0
