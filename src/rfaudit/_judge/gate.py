"""The one gate that every concern passes. The burden of proof is ours."""

from collections.abc import Iterable
from enum import IntEnum

from rfaudit._document import INSERTED, Document, Table
from rfaudit._evidence import Concern, Witness
from rfaudit._rulebook.catalogue import rule_called

_SUFFICIENT = frozenset({Witness.OWN_WORKING, Witness.DOWNSTREAM})
"""Each of these makes an error by itself. Any other needs a second witness."""


class Grade(IntEnum):
    """The gravest first."""

    ERROR = 0
    WARNING = 1
    QUESTION = 2
    NOTE = 3

    @property
    def is_alarm(self) -> bool:
        return self <= Grade.WARNING


def merged(concerns: Iterable[Concern]) -> list[Concern]:
    """One slip gives one finding, however many rows repeat it."""
    kept: dict[object, Concern] = {}
    for concern in concerns:
        key = (concern.group, bool(concern.witnesses), concern.is_harmless) if concern.group else concern
        first = kept.setdefault(key, concern)
        if first is not concern:
            first.related += [concern.at, *concern.related]
            first.figures += concern.figures
            first.roots += concern.roots
            first.voids += concern.voids
            first.changes_verdict |= concern.changes_verdict
    return list(kept.values())


class Gate:
    def __init__(self, document: Document) -> None:
        self._is_recognised = document.recognised
        guessed = (block for block in document.blocks if isinstance(block, Table) and block.columns_guessed)
        doubted = (
            *(doubt.text for doubt in document.doubts),
            *(cell.text for table in guessed for row in table.rows for cell in row),
        )
        self._doubted = {offset for text in doubted for offset in text.offsets} - {INSERTED}

    def weigh(self, concern: Concern) -> Grade:
        ceiling = Grade[rule_called(concern.rule).severity.upper()]
        if concern.is_harmless:
            return Grade.NOTE
        if not concern.witnesses or any(
            not self._doubted.isdisjoint(text.offsets) for text in (concern.at, *concern.related)
        ):
            return max(ceiling, Grade.QUESTION)
        is_certain = len(concern.witnesses) > 1 or not _SUFFICIENT.isdisjoint(concern.witnesses)
        is_error = is_certain and not concern.is_inferred and not self._is_recognised
        return max(ceiling, Grade.ERROR if is_error else Grade.WARNING)
