"""What a report says of its product in words: where it is used, by whom, and what transmits together."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.model import Product, Together, Use
from rfaudit._document import Text
from rfaudit._extract.cues import Passage, is_negated, without_unticked
from rfaudit._extract.labels import subject_named
from rfaudit._rulebook.vocabulary import phrase

_COUNTS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
_STATED_USES = ("head", "body", "limb", "implant", "portable", "mobile")
_NAMED_USES = ("head", "body", "limb", "implant")
_END_OF_NAME = patterns.compiled(
    r"[,.;:(/\t]|\s(?:with|for|that|which|and|using|worn|model|to|in|-)\b|\s-\s|\s[A-Z]*-?\d|$"
)
_CLAUSE_END = patterns.compiled(r";|,? \b(?:but|while|whereas|however|although|so|therefore)\b", regex.I)
_ASIDE = re.compile(r"\([^()]*\b(?:one|either|not|only)\b[^()]*\)")
_LIST_MARK = patterns.compiled(r",(?!\d)|\+|&|\b(?:and|or|with|nor)\b", regex.I)


def product_facts(passages: Sequence[Passage]) -> Product:
    texts = [without_unticked(passage.text) for passage in passages]
    starts = list(accumulate((len(text) + 1 for text in texts), initial=0))
    whole = "\n".join(text.string.replace("\n", " ") for text in texts)

    def found(name: str) -> Iterator[tuple[Text, int, int]]:
        for match in phrase(name).finditer(whole):
            index = bisect_right(starts, match.start()) - 1
            yield texts[index], match.start() - starts[index], match.end() - starts[index]

    product = Product()
    for kind in _STATED_USES:
        product.uses += [
            Use(kind, text[start:end], is_stated=True)
            for text, start, end in found(f"{kind}_use")
            if _is_said_of_product(text.string, start, end)
        ]
    for text, start, end in found("consumer"):
        is_of_product = phrase("product_name").search(text.string) or patterns.match(
            r"(?i) (?:device|product|use)", text.string[end:]
        )
        if is_of_product and _is_said_of_product(text.string, start, end):
            product.consumer = product.consumer or text[start:end]
    for text, _, end in found("product_name"):
        product.uses += _uses_by_name(text[end:].strip())
    about_timing = [text for name in ("together", "one_at_a_time") for text, _, _ in found(name)]
    for text in dict.fromkeys(about_timing):
        product.together += _together(text)
    return product


def _is_said_of_product(passage: str, start: int, end: int) -> bool:
    is_of_other = phrase("other_thing").search(passage[:start]) is not None
    return not (is_of_other or is_negated(passage, start, end) or phrase("states_rule").search(passage))


def _uses_by_name(text: Text) -> Iterator[Use]:
    """Only the last word of a name says what the thing is: a headset base station is no headset."""
    end = _END_OF_NAME.search(text.string, 1)
    name = text[: end.start() if end else 0]
    for kind in _NAMED_USES:
        for match in phrase(f"{kind}_product").finditer(name.string):
            if match.end() == len(name.string.rstrip()):
                yield Use(kind, name[match.start() : match.end()], is_stated=False)


def _together(sentence: Text) -> Iterator[Together]:
    start = 0
    for end in [*_CLAUSE_END.finditer(sentence.string), None]:
        clause = sentence[start : end.start() if end else None].strip()
        clause = clause.without(_ASIDE) if phrase("transmit_together").search(clause.string) else clause
        start = end.end() if end else 0
        words, is_exclusive = (
            phrase("together").search(clause.string),
            phrase("one_at_a_time").search(clause.string),
        )
        if not (words or is_exclusive) or (not is_exclusive and phrase("states_rule").search(clause.string)):
            continue
        denied = bool(is_exclusive or phrase("denial").search(clause.string))
        if not denied and not phrase("transmit_together").search(clause.string):
            continue
        named = (subject_named(part.strip()) for part in _LIST_MARK.split(clause.string))
        radios = tuple(subject for subject in named if subject.bands)
        has_alternatives = patterns.search(r"(?i)\b(?:either|or|one of)\b|\w ?/ ?[A-Z]{2}", clause.string)
        if denied or len(radios) > 1 or (not radios and phrase("all_radios").search(clause.string)):
            counted = patterns.search(
                rf"(?i)\b(?:all|the) ({'|'.join(_COUNTS)}) (?:radios|transmitters)", clause.string
            )
            count = _COUNTS[counted[1].lower()] if counted else None
            yield Together(clause, radios, denied, has_alternatives is not None, count)
