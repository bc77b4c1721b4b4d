"""Choose, by their plain text, the pages of a long report that are worth laying out."""

import re
from collections.abc import Iterable, Iterator, Sequence

from rfaudit._read.pdf.words import is_garbled
from rfaudit._rulebook.files import RuleData, load_rules

_WHOLE_SHARE = 0.4
"""A report with this share of its pages on the subject is about nothing else."""
_MODEST_PAGES = 60
_HEADER_LENGTH = 300
"""Characters that a running header and a heading may take, ahead of a page's own content."""
_IGNORED = dict.fromkeys(map(ord, " \t\r\n\xa0-‐‑–\ufffe"))


class _Screening(RuleData):
    subject: list[str]
    other_subjects: list[str]
    device: list[str]
    device_pages: int
    device_within: int


class _Phrases:
    def __init__(self, phrases: list[str]) -> None:
        acronyms = [phrase for phrase in phrases if phrase.isalpha() and phrase.isupper()]
        self._acronyms = [
            (acronym, re.compile(rf"(?<![A-Za-z]){acronym}(?![A-Za-z])")) for acronym in acronyms
        ]
        self._phrases = [_squeeze(phrase) for phrase in phrases if phrase not in acronyms]

    def positions(self, text: str) -> list[int]:
        """Give where each phrase that occurs does so first and last, not counting spaces."""
        squeezed = _squeeze(text)
        found = [(squeezed.find(p), squeezed.rfind(p)) for p in self._phrases if p in squeezed]
        for acronym, pattern in self._acronyms:
            if acronym in text and (starts := [match.start() for match in pattern.finditer(text)]):
                found.append((len(_squeeze(text[: starts[0]])), len(_squeeze(text[: starts[-1]]))))
        return [position for pair in found for position in pair]


def choose_pages(pages: Iterable[str], page_count: int) -> list[int]:
    """Give the numbers of the pages to read, looking at no more pages' text than it takes to decide."""
    rules = load_rules("screening.toml", _Screening)
    subject, device = _Phrases(rules.subject), _Phrases(rules.device)
    every_page = list(range(1, page_count + 1))
    texts, mentions, count = [], [], 0
    for text in pages:
        texts.append(text)
        mentions.append(subject.positions(text))
        count += bool(mentions[-1])
        if count >= _WHOLE_SHARE * page_count or (mentions[0] and page_count <= _MODEST_PAGES):
            return every_page
    if not any(text.strip() for text in texts):
        return []
    if not count and page_count <= _MODEST_PAGES:
        return every_page
    sections = _sections(texts, mentions, _Phrases(rules.other_subjects))
    described = [
        number for number, text in enumerate(texts[: rules.device_within], 1) if device.positions(text)
    ]
    # What a page without usable text is about cannot be told here.
    unknown = [number for number, text in enumerate(texts, 1) if not text.strip() or is_garbled(text)]
    return sorted({*sections, *described[: rules.device_pages], *unknown})


def _sections(texts: Sequence[str], mentions: list[list[int]], other_subjects: _Phrases) -> Iterator[int]:
    within = False
    for number, (text, mentioned) in enumerate(zip(texts, mentions, strict=True), 1):
        if mentioned or within:
            others = other_subjects.positions(text)
            if mentioned or not others or min(others) > _HEADER_LENGTH:
                yield number
            within = max(mentioned, default=-1) >= max(others, default=-1)


def _squeeze(text: str) -> str:
    return text.translate(_IGNORED).lower()
