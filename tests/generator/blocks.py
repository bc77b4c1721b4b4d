"""A report before it has a file format."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Paragraph:
    text: str
    heading: bool = False


@dataclass(frozen=True)
class Table:
    rows: list[list[str]]
    header_rows: int = 1
    merged: tuple[int, ...] = ()
    """Columns whose top cell also covers the empty one to its right."""


Block = Paragraph | Table


def plain_text(blocks: list[Block]) -> str:
    return "\n".join(
        block.text if isinstance(block, Paragraph) else "\n".join(map("\t".join, block.rows))
        for block in blocks
    )
