"""Gather the quantities of prose into one record for each evaluation."""

import re

from rfaudit import _patterns as patterns
from rfaudit._claims.keys import NO_KEYS, Keys
from rfaudit._claims.model import Claims, Record, StatedVerdict
from rfaudit._claims.quantity import EXPOSURES, Quantity, Role, Subject
from rfaudit._document import Text
from rfaudit._extract.cues import Passage, local_cues, without_unticked
from rfaudit._extract.keys import keys_in
from rfaudit._extract.labels import subject_named
from rfaudit._extract.lines import sentences
from rfaudit._extract.roles import POWER_TAGS
from rfaudit._extract.sentence import SentenceReader
from rfaudit._rulebook.vocabulary import phrase

_LONGEST_TITLE = 90
_FIGURE = r"[-<≤≥]? ?\d+(?:[.,]\d+)?(?: ?(?:mW|dBm|%))?"
_LEADER = re.compile(r"(?<![.…])(?<!\. ) ?(?:\.{4,}+|…{2,}+|(?:\. ){4,}+)[. :\t]*+(?!\d{1,3}\s*(?:\n|$))")
"""The dots between a label and its value, but not those before a page number."""
_CONTENTS_LINE = re.compile(r"\d\d?(?:\.\d\d?)*\.?\s[^\t=:]{4,90}(?:\t|\.{4,} ?)\d\d?")
_LONE_FIGURE = patterns.compiled(_FIGURE)
_RUN_OF_FIGURES = patterns.compiled(rf"(?<!\S){_FIGURE}(?: {_FIGURE}){{2,}}(?!\S)")
_FEWEST_LONE_FIGURES = 3
_LEADS_IN = POWER_TAGS | {"limit", "threshold", "density", "gain", "measured", "maximum", "safe", "distance"}
_INPUT_ROLES = (Role.POWER, Role.EMISSION, Role.FREQUENCY, Role.GAIN)


class ProseReader:
    """Keeps the running context: the current section's title, transmitter and record."""

    def __init__(self, claims: Claims, reader: SentenceReader) -> None:
        self.claims = claims
        self.reader = reader
        self.passages: list[Passage] = []
        self.radio = ""
        """The last title that names a radio or band."""
        self.title = ""
        self.section_keys: Keys = NO_KEYS
        self._record: Record | None = None
        self._lone_figures = 0
        self._lead_in: frozenset[str] = frozenset()

    def read(self, text: Text, block: int, is_heading: bool = False) -> list[Quantity]:
        found: list[Quantity] = []
        text = without_unticked(text).replaced(_LEADER, lambda _: Text.inserted("\t"))
        for sentence in sentences(text):
            if _CONTENTS_LINE.fullmatch(sentence.string):
                continue
            quantities = self.reader.quantities(sentence, self._lead_in)
            self._note_lead_in(sentence.string, quantities)
            self._note_loose_row(sentence, quantities)
            is_title = _is_title(sentence.string, quantities)
            self.passages.append(Passage(block, sentence, is_title))
            if is_title:
                self._start_section(sentence.string, quantities, is_heading)
            elif self.section_keys:
                self._drop_contradicted_keys(sentence.string)
            self._add(sentence, quantities, block)
            self._note_conclusion(sentence, is_title)
            found += quantities
        return found

    def end_record(self) -> None:
        self._record = None

    def _drop_contradicted_keys(self, sentence: str) -> None:
        """A title's regime, tier or method holds only until the text turns to another."""
        named = keys_in(local_cues(sentence))
        self.section_keys = {
            axis: values for axis, values in self.section_keys.items() if named.get(axis, values) <= values
        }

    def _note_loose_row(self, sentence: Text, quantities: list[Quantity]) -> None:
        """A flattened table leaves its figures side by side, or each on a line of its own."""
        self._lone_figures = self._lone_figures + 1 if _LONE_FIGURE.fullmatch(sentence.string) else 0
        run = _RUN_OF_FIGURES.search(sentence.string)
        if self._lone_figures >= _FEWEST_LONE_FIGURES or (run and patterns.search(r"\d[.,]\d|mW", run[0])):
            self.claims.loose_rows.append(sentence)
            for quantity in quantities:
                quantity.tags |= {"loose"}

    def _note_lead_in(self, sentence: str, quantities: list[Quantity]) -> None:
        """ "The limit on power density is:" labels the values listed under it."""
        values = [
            q
            for q in quantities
            if q.reading.role not in (Role.FREQUENCY, Role.DISTANCE) and not q.is_operand
        ]
        opening = patterns.match(
            r"[^=\t]*?(?::|\b(?:is|are|of|being))(?=\s*$|\s+[^:=\t]{1,30}[:\t])", sentence[:200]
        )
        if opening is not None and (
            tags := self.reader.tags(opening[0][-100:].rpartition(", ")[2]) & _LEADS_IN
        ):
            self._lead_in = tags
        elif opening is not None and not values and opening.end() < len(sentence):
            return
        elif (values and not values[-1].tags >= self._lead_in) or (not values and "=" not in sentence):
            self._lead_in = frozenset()

    def subject(self, *labels: str) -> Subject:
        """Of a row with these labels. Its own words win over the titles above it."""
        own = subject_named(*labels)
        if own.bands:
            narrowed = subject_named(self.radio, *labels)
            fits = narrowed.bands and set(narrowed.bands) <= set(own.bands)
            return own._replace(bands=narrowed.bands) if fits else own
        with_titles = subject_named(self.radio, self.title, *labels)
        name = own.name if not self.radio else f"{self.radio} {own.name}".strip()
        return Subject(name, own.words or with_titles.words, with_titles.bands, is_own=False)

    def _start_section(self, title: str, quantities: list[Quantity], is_heading: bool) -> None:
        names_radio = bool(subject_named(title).bands)
        is_numbered = bool(patterns.match(r"(?:\d+|[IVX]+|[A-Z])(?:[.)]|\.\d)|\d+\s", title))
        record = self._record
        if record is not None and (names_radio or quantities or _is_finished(record)):
            self.end_record()
        self.section_keys = {**(NO_KEYS if is_numbered else self.section_keys), **keys_in(local_cues(title))}
        if names_radio:
            self.radio, self.title = _without_numbering(title), ""
        elif is_numbered or is_heading or quantities or self.reader.tags(title) & {"sum", "verdict"}:
            if self._record is None or quantities:
                self.radio = ""
            self.title = ""
        else:
            self.title = title
            if self._record is None and record is not None and _is_finished(record):
                self.radio = ""

    def _add(self, sentence: Text, quantities: list[Quantity], block: int) -> None:
        if not quantities:
            return
        if self._record is None or _restarts(self._record, quantities):
            self._record = Record(block, self.subject(), section_keys=self.section_keys)
            self.claims.records.append(self._record)
        record = self._record
        record.quantities += quantities
        if not any(quantity.quotes_rule for quantity in quantities):
            record.cues |= local_cues(sentence.string)
        for quantity in quantities:
            if "band" in quantity.subject.name.lower() and not quantity.subject.bands:
                quantity.subject = self.subject(quantity.subject.name)
        named = [quantity.subject for quantity in quantities if quantity.subject.bands]
        if len(named) == 1 and not record.subject.bands and named[0] is record.quantities[0].subject:
            record.subject = named[0]

    def _note_conclusion(self, sentence: Text, is_title: bool) -> None:
        match = phrase("concludes").search(sentence.string)
        denial = phrase("denies").search(sentence.string)
        words = denial or match
        if words is None or phrase("quotes_rule").search(sentence.string):
            return
        verdict = StatedVerdict(sentence[words.start() : words.end()], passes=denial is None)
        if not is_title or len(sentence.string.split()) <= 3:
            self.claims.conclusions.append(verdict)
            if self._record is not None and not self._record.verdicts:
                self._record.verdicts.append(verdict)


def _is_title(sentence: str, quantities: list[Quantity]) -> bool:
    if len(sentence) > _LONGEST_TITLE or "=" in sentence or sentence.count("\t") > 1:
        return False
    if any(quantity.reading.role not in (Role.FREQUENCY, Role.GAIN) for quantity in quantities):
        return False
    gives_value = patterns.search(r"[:\t]\s*\S", sentence.lstrip("0123456789. \t")) is not None
    if (quantities and quantities[0].reading.role is Role.GAIN) or gives_value:
        name = patterns.compiled(r"[:(\t]").split(sentence)[0]
        if quantities:
            return bool(subject_named(name).bands) and not patterns.search(r"(?i)gain|\d ?dB", name)
        return bool(
            patterns.search(
                r"(?i)\b(?:mode|band|radio|technology|transmitter|function|system|service)\b", name
            )
        )
    return not sentence.endswith(".") and len(sentence.split()) <= 10


def _without_numbering(title: str) -> str:
    return patterns.replaced(r"^(?:\d+(?:\.\d+)*[.)]|\d+\.\d+\.\d+|[IVX]+\.)\s+", "", title).strip(" :")


def _is_finished(record: Record) -> bool:
    """It has a result, or a power and then its threshold."""
    has_power = False
    for quantity in (each for each in record.quantities[-60:] if each.is_claim):
        has_power |= quantity.is_read_as(Role.POWER)
        is_threshold = quantity.is_read_as(Role.POWER, is_limit=True) and "reference_erp" not in quantity.tags
        is_result = quantity.reading.role in EXPOSURES and not quantity.reading.is_limit
        if quantity.compared or is_result or (has_power and is_threshold):
            return True
    return False


def _restarts(record: Record, quantities: list[Quantity]) -> bool:
    """Another transmitter, or an input given again after a result, begins another evaluation."""
    first = quantities[0]
    if (
        first.subject.bands
        and record.subject.bands
        and not set(first.subject.bands) & set(record.subject.bands)
    ):
        return True
    if len(record.quantities) > 200:
        return True
    if (
        "given" in first.tags
        and first.reading.role in _INPUT_ROLES
        and len(record.quantities) > 2
        and len(first.label) > 3
    ):
        again = [
            each
            for each in record.quantities[:-2]
            if (each.label, each.reading) == (first.label, first.reading)
        ]
        if again and not first.equations and _is_finished(record):
            return True
    if (
        first.is_operand
        or first.quotes_rule
        or first.reading.is_limit
        or ("maximum" in first.tags and first.reading.role is Role.GAIN and first.numeral.digits > 3)
        or (first.equations and first.reading.role is not Role.POWER)
        or not _is_finished(record)
    ):
        return False
    role = first.reading.role
    if (
        role is Role.POWER
        and first.subject.bands
        and first.subject != record.subject
        and not record.subject.bands
    ):
        return True
    return role in _INPUT_ROLES and any(
        earlier.reading.role is role and not earlier.quotes_rule for earlier in record.quantities
    )
