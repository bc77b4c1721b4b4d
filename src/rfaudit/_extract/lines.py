"""Join the lines that only wrap a sentence or an equation, and cut the text into sentences."""

import itertools
from collections.abc import Iterator

import regex

from rfaudit import _patterns as patterns
from rfaudit._document import Text

_WRAPPED_LINE = 55
_LONGEST_SENTENCE = 2000
_SENTENCE_END = patterns.compiled(
    r"(?<!\b(?:max|min|approx|ant|freq|no|incl|cond|avg|meas|calc|eq|fig|ch|tol|vs|\p{L}\.\p{L}|^\d{1,2}))"
    r"(?<!\.)\.\s+(?=[\p{Lu}(\[]|\d+[.)] )",
    regex.I,
)
_OPEN_ENDED = patterns.compiled(r"(?:[=+*/×·(<≤,]|\b(?:is|of|than|the|a|an|and|to|at|with|in))\s*$")
_CARRIES_ON = patterns.compiled(
    r"\s*(?:[=+*/×·)<≤]|\p{Ll}{2}(?![^\n]{0,40}[:=])|(?:mW|MHz|GHz|dBm|dBi|W/|V/m)|\([^()]{3,20}\)\s*$)"
)


_NEXT_STEP = patterns.compiled(r"(?P<name>[^=\t\n]{1,40}\t?)=\s*(?:[-+(\[{√\d]|sqrt|log)", regex.I)
_ARITHMETIC = patterns.compiled(
    r"[\w)\]] ?[*×·^+] ?[\d(\[√]|\s[-x]\s\d|[)\]] ?/|/ ?[(\[√]|√|sqrt|log", regex.I
)


def sentences(text: Text) -> Iterator[Text]:
    for line in _unwrapped(text):
        start = 0
        for match in _SENTENCE_END.finditer(line.string):
            yield from _bounded(line[start : match.start() + 1])
            start = match.end()
        yield from _bounded(line[start:])


def _bounded(sentence: Text) -> Iterator[Text]:
    start = 0
    while len(sentence) - start > _LONGEST_SENTENCE:
        end = start + _LONGEST_SENTENCE
        end = max(sentence.string.rfind(", ", start, end), sentence.string.rfind("; ", start, end)) + 1 or end
        yield sentence[start:end]
        start = end
    if sentence.string[start:].strip():
        yield sentence[start:].strip()


def _unwrapped(text: Text) -> Iterator[Text]:
    lines = text.split("\n")
    joined = [lines[0]]
    for previous, line in itertools.pairwise(lines):
        if not _wraps(previous.string, line.string):
            yield _joined(joined)
            joined = []
        joined.append(line[_repeated_name(previous.string, line.string) :])
    yield _joined(joined)


def _joined(lines: list[Text]) -> Text:
    return lines[0] if len(lines) == 1 else Text.join(" ", (line.strip() for line in lines))


def _wraps(line: str, following: str) -> bool:
    ending = line[-12:]
    if continues_equation(line, following) or _OPEN_ENDED.search(ending) or _CARRIES_ON.match(following):
        return True
    if ending.rstrip().endswith(":"):
        return bool(patterns.fullmatch(r"\s*[-<>]?\d[\d.,]*\s?\S{0,9}\s*", following))
    is_prose = len(line) >= _WRAPPED_LINE and not patterns.search(r"[\t=:]", line[-_WRAPPED_LINE:])
    return is_prose and ending[-1:].isalpha() and not patterns.search(r"[\t=:]", following[:40])


def continues_equation(line: str, following: str) -> bool:
    is_broken = line.rstrip().endswith(("=", "+")) or following.lstrip().startswith("=")
    return is_broken or _repeated_name(line, following) > 0


def _repeated_name(line: str, following: str) -> int:
    """The length of the "S " in "S = 0.03", where the line above is "S = 59.4 × 2.3 / (4π × 20²)"."""
    step = _NEXT_STEP.match(following)
    if step is None:
        return 0
    name, _, working = line.rpartition("\n")[2].partition("=")
    last = working.rpartition("=")[2].strip()
    is_open = _ARITHMETIC.search(last) and not patterns.search(r"[\t<>≤≥;:]", last)
    return step.end("name") if is_open and name.split() == step["name"].split() else 0
