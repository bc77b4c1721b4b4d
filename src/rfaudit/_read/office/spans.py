"""Join runs of ordinary, raised and lowered characters into one Text."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from rfaudit._document import Text
from rfaudit._read.normalise import normalise, scripted

SCRIPT_MARKS = {"superscript": "^", "subscript": "_"}
_LONGEST_HEADING = 120


class Span(NamedTuple):
    text: Text
    mark: str = ""
    """`^` for a superscript and `_` for a subscript."""


def join_spans(spans: Iterable[Span]) -> Text:
    spans = [span for span in spans if span.text]
    if len(spans) == 1:
        return normalise(spans[0].text)
    # Editing splits runs anywhere, even between an exponent's sign and its digits.
    merged = [
        Span(normalise(Text.join("", (span.text for span in group))), mark)
        for mark, group in groupby(spans, key=lambda span: span.mark)
    ]
    if sum(bool(span.text.string.strip()) for span in merged) == 1:
        # With nothing to stand beside, a script is only a way to get small type.
        return Text.join("", (span.text for span in merged))
    parts: list[Text] = []
    follows_script = False
    for text, mark in merged:
        if follows_script and not mark and _runs_on(parts[-1], text):
            parts.append(Text.inserted(" "))
        parts.append(_script(mark, text) if mark else text)
        follows_script = bool(mark)
    return Text.join("", parts)


def may_be_heading(string: str) -> bool:
    """Whether a line that is set in bold is a heading, and not a formula or a labelled value."""
    return len(string) <= _LONGEST_HEADING and "=" not in string and ":\t" not in string


def _runs_on(script: Text, following: Text) -> bool:
    """Whether what follows would be taken for more of the script, as the G of P_tG would."""
    return script.string[-1:].isalnum() and following.string[:1].isalnum()


def _script(mark: str, text: Text) -> Text:
    if not text.string.strip():
        return text
    return scripted(mark, text) + text[len(text.string.rstrip()) :]
