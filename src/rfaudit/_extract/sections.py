"""Tell which blocks of a file evaluate RF exposure. A limit in a radio or EMC test is no exposure limit."""

from collections.abc import Iterator, Sequence

from rfaudit import _patterns as patterns
from rfaudit._document import Block, Paragraph
from rfaudit._extract.cells import distinct
from rfaudit._rulebook.vocabulary import phrase

_OPENING_CHARACTERS = 500
_LONGEST_TITLE = 110
_SAMPLED_ROWS = 40
_FEWEST_OTHER_TESTS = 3
_MOST_DEVICE_BLOCKS = 3


def exposure_blocks(blocks: Sequence[Block]) -> list[int]:
    """All of an exposure report; of another document, its sections on exposure and its product data."""
    texts = [_text_of(block) for block in blocks]
    whole = "\n".join(texts)
    if not phrase("exposure_sign").search(whole):
        return []
    if not _names_other_tests(whole) or announces_exposure(blocks):
        return list(range(len(blocks)))
    sections = list(_sections(blocks, texts))
    described = [
        index
        for index, text in enumerate(texts[: sections[0] if sections else 0])
        if phrase("product_data").search(text) and not phrase("other_test").search(text)
    ]
    return [*described[:_MOST_DEVICE_BLOCKS], *sections]


def reports_other_tests(blocks: Sequence[Block]) -> bool:
    return _names_other_tests("\n".join(map(_text_of, blocks)))


def _names_other_tests(text: str) -> bool:
    return len({match[0] for match in phrase("other_test").finditer(text)}) >= _FEWEST_OTHER_TESTS


def announces_exposure(blocks: Sequence[Block]) -> bool:
    opening = "\n".join(map(_text_of, blocks[:12]))[:_OPENING_CHARACTERS]
    return phrase("exposure_title").search(opening) is not None


def _text_of(block: Block) -> str:
    if isinstance(block, Paragraph):
        return block.text.string
    rows = block.rows[:_SAMPLED_ROWS]
    return "\n".join("\t".join(cell.text.string for cell in distinct(row)) for row in rows)


def _sections(blocks: Sequence[Block], texts: Sequence[str]) -> Iterator[int]:
    """From a title about exposure to the next title that names another test or leaves its numbering."""
    number: str | None = None
    for index, (block, text) in enumerate(zip(blocks, texts, strict=True)):
        title = text.partition("\n")[0].strip()
        is_title = isinstance(block, Paragraph) and len(title) <= _LONGEST_TITLE and ".." not in title
        if is_title and not title.endswith((".", ",")):
            numbering = patterns.match(r"\d{1,2}(?:\.\d{1,2})*(?=\.?\s+\p{Lu})", title)
            is_beyond = numbering is not None and bool(number) and not numbering[0].startswith(number or "")
            if phrase("exposure_title").search(title):
                number = (numbering[0] if numbering else "") if number is None or is_beyond else number
            elif is_beyond or phrase("other_test").search(title):
                number = None
        if number is not None:
            yield index
