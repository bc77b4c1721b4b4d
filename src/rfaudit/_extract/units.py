"""Recognise printed units, however they are spaced or broken."""

from functools import cache, lru_cache

from rfaudit import _patterns as patterns
from rfaudit._claims.units import Unit, unit_named
from rfaudit._rulebook.vocabulary import vocabulary

_LONGEST_PRINTED = 34
_IGNORED = " \n^"
_CLOSERS = {"(": ")", "[": "]"}
_WORD_START = patterns.compiled(r"(?<![\p{Latin}\p{Greek}'’])[\p{Latin}\p{Greek}%°]")


@cache
def _spellings() -> dict[str, Unit]:
    return {
        "".join(char for char in spelling.lower() if char not in _IGNORED): unit_named(name)
        for name, entry in vocabulary().units.items()
        for spelling in entry.spellings
    }


@cache
def _prefixes() -> frozenset[str]:
    return frozenset(spelling[:end] for spelling in _spellings() for end in range(1, len(spelling) + 1))


def unit_at(string: str, start: int) -> tuple[Unit, int] | None:
    """The longest unit that starts exactly at `start`, and where it ends."""
    found = _leading_unit(string[start : start + _LONGEST_PRINTED])
    return found and (found[0], start + found[1])


@lru_cache(maxsize=4096)
def _leading_unit(string: str) -> tuple[Unit, int] | None:
    found = None
    squashed = ""
    for end, char in enumerate(string, 1):
        if char in _IGNORED:
            if end == 1:
                return None
            continue
        squashed += char.lower()
        if squashed not in _prefixes():
            break
        unit = _spellings().get(squashed)
        if unit is not None and _ends_word(string, end, unit):
            found = unit, end
    return found


def _ends_word(string: str, end: int, unit: Unit) -> bool:
    rest = string[end:]
    if string[end - 1].isdigit():
        # "20 cm 2.4 GHz" and "5 mm 2" hold no square.
        spaced = string[end - 2] in " \n"
        return not patterns.match(r"[.,]?\d", rest) and not (spaced and unit.dimension == "other")
    if string[:end].lower() == "in":
        return rest[:1] in (")", "]")  # Anywhere else it is the word.
    if unit.name == "W" and patterns.match(r"(?i)/\s*(?:tol|o\b|tune|duty)", rest):
        return False
    return unit.name == "%" or not patterns.match(r"(?![xX][ \d(]|π)[\p{Latin}\p{Greek}]", rest)


def unit_after_number(string: str, start: int) -> tuple[Unit, int] | None:
    """A number's unit: straight after it, in the next cell, or in brackets."""
    position = start
    while position < min(len(string), start + 3) and string[position] in " \t\n":
        position += 1
    closer = _CLOSERS.get(string[position : position + 1])
    if closer:
        position += 2 if string[position + 1 : position + 2] == " " else 1
    found = unit_at(string, position)
    if found is None:
        # In a heading, "(S)" is a power density and "(s)" a plural, so seconds are known only after a number.
        return (
            (unit_named("s"), start + 2)
            if patterns.match(r" s\b(?![/'’-])", string[start : start + 3])
            else None
        )
    unit, end = found
    if unit.dimension == "power" and patterns.match(r"/\p{Ll}{2}", string[end : end + 3]):
        return None  # It is per something that we cannot read.
    if closer:
        rest = string[end : end + 2]
        if not rest.lstrip().startswith(closer):
            return None
        end += rest.index(closer) + 1
        labels_next = "\t" in string[start:position] and patterns.match(
            r"\t-?[\d.]+(?:\t|$)", string[end : end + 20]
        )
        return None if labels_next and not string.rstrip().endswith(closer) else (unit, end)
    if end - position == 1 and unit.name != "%":
        # A lone letter on the next line starts a word or a formula, and "1M" is a data rate.
        is_rate = string[position] == "M" and not patterns.search(
            r"(?:[@=]|AT) ?\d+ ?$|\.\d+ ?$", string[:start][-9:]
        )
        if "\n" in string[start:position] or is_rate:
            return None
    return unit, end


@lru_cache(maxsize=4096)
def units_in(label: str) -> tuple[tuple[Unit, ...], str]:
    """The units that a label names, and the label without them."""
    units: list[Unit] = []
    kept: list[str] = []
    position = passed = 0
    for match in _WORD_START.finditer(label):
        start = match.start()
        found = unit_at(label, start) if start >= max(position, passed) else None
        if found and len(label[start : found[1]].split()) == 1:
            passed = found[1]  # The "cm²" of "1 mW/cm²" is no unit of its own.
        if found is None or not _stands_as_unit(label, start, found):
            continue
        units.append(found[0])
        kept.append(label[position:start])
        position = found[1]
    return tuple(units), " ".join([*kept, label[position:]])


def _stands_as_unit(label: str, start: int, found: tuple[Unit, int]) -> bool:
    unit, end = found
    before, after = label[:start].rstrip(), label[end:].lstrip()
    bracketed = before.endswith(("(", "[")) and after.startswith((")", "]"))
    if unit.dimension == "other" and label[start:end].isalpha():
        return bracketed
    if patterns.search(r"\p{L}-$", label[:start]) or (label.startswith("-", end) and after[1:2].isalpha()):
        return False  # "Sub-GHz", "mm-dd-yy"
    is_symbol = patterns.search(r"(?<!\w)\p{Lu}_?\d\d$", before) and unit.dimension == "power"  # "P50 mW"
    if before[-1:].isdigit() and not (bracketed or is_symbol):
        names_band = unit.dimension == "frequency" and (
            after[:1].isalpha() or patterns.search(r"(?<![\d.])(?:2[.,]4|5(?:[.,]\d)?|6|\d{3})$", before)
        )
        if names_band or label[start - 1] != "\n":
            return False  # It belongs to a number inside the label.
    if end - start == 1 and unit.name != "%":
        return bracketed or not after or after[0] in ")]/,"
    return True
