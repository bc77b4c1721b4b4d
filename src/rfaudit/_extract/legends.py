"""What the text beside a table says of its headings: "P, EIRP and ERP are in dBm", "L: feeder loss (dB)"."""

import re
from collections.abc import Sequence

from rfaudit import _patterns as patterns
from rfaudit._claims.units import Unit
from rfaudit._document import Block, Paragraph
from rfaudit._extract.units import unit_at, units_in

_REACH = 2
_LONGEST_LEGEND = 1500
_LONGEST_MEANING = 60
_UNIT_FOLLOWS = patterns.compiled(r"\bin (?=\S)")


class Legend:
    def __init__(self, blocks: Sequence[Block], table: int) -> None:
        """The paragraphs under the table come first, then those above it."""
        texts: list[str] = []
        for beside in (blocks[table + 1 : table + 1 + _REACH], blocks[max(0, table - _REACH) : table][::-1]):
            for block in beside:
                if not isinstance(block, Paragraph):
                    break
                texts.append(" ".join(block.text.string[:_LONGEST_LEGEND].split()))
        self._text = " ; ".join(texts)
        above = blocks[table - 1] if table else None
        self.caption = above.text.string.rpartition("\n")[2] if isinstance(above, Paragraph) else ""

    def meaning(self, symbol: str) -> str:
        """The words that define a symbol, with any unit among them."""
        if not symbol or len(symbol) > 12 or symbol not in self._text:
            return ""
        definition = re.search(
            rf"(?<![\w/]){re.escape(symbol)} ?(?:[=:]| is the| - ) ?"
            rf"([a-zA-Z][a-z-]{{2}}(?:[^;,=:.]|\.(?=\S))*)",
            self._text,
        )
        words = definition[1] if definition else ""
        return "" if patterns.search(r"[+×*√]| [-x/] ", words) else words[:_LONGEST_MEANING]

    def unit(self, label: str) -> Unit | None:
        """From a clause that lists the label, or its last words, before "in" and a unit."""
        clauses = list(self._clauses())
        words = _words(label)
        for start in range(len(words)):
            for items, unit in clauses:
                if any(item[-len(words) + start :] == words[start:] for item in items):
                    return unit
        return next(iter(units_in(self.meaning(label))[0]), None)

    def _clauses(self) -> list[tuple[list[list[str]], Unit]]:
        clauses, start = [], 0
        for match in _UNIT_FOLLOWS.finditer(self._text):
            if (found := unit_at(self._text, match.end())) is not None:
                listed = patterns.compiled(r"[;:]|\. (?=\p{Lu})").split(self._text[start : match.start()])[-1]
                listed = patterns.replaced(r"\b(?:is|are|given|expressed|stated|all|values?)\b", "", listed)
                items = patterns.compiled(r",(?![^()]*\))|\band\b").split(listed)
                clauses.append(([_words(item) for item in items], found[0]))
                start = found[1]
        return clauses


def _words(label: str) -> list[str]:
    spelt = patterns.replaced(r"[._]", "", label.lower())
    return [word.removesuffix("s") or word for word in patterns.compiled(r"\w+").findall(spelt)]
