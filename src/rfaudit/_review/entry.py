"""One report in the queue: how far its audit has come, and what the reviewer has decided."""

import secrets
from dataclasses import dataclass, field
from typing import Literal

from rfaudit._render.summary import Summary
from rfaudit._review.decisions import Decision, State
from rfaudit._review.store import Stored
from rfaudit._review.tasks import Audited

Stage = Literal["waiting", "auditing", "locked", "unreadable", "audited"]


@dataclass(slots=True, eq=False)
class Entry:
    name: str
    """The path as it was given to the command, or the name of an upload, which is never opened."""
    password: str | None
    is_upload: bool
    stored: Stored | None = None
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    stage: Stage = "waiting"
    problem: str = ""
    audited: Audited | None = None
    summary: Summary | None = None
    """Of the audit alone, so that the queue keeps its order while findings are settled."""
    # Both are replaced and never changed, because other threads may be reading them.
    decisions: dict[int, Decision] = field(default_factory=dict)
    saved: dict[int, Decision] = field(default_factory=dict)

    @property
    def unsaved(self) -> int:
        """How many decisions are in nothing that the reviewer has copied or downloaded."""
        return sum(
            decision.state != "open" and decision != self.saved.get(index)
            for index, decision in self.decisions.items()
        )

    def count(self, state: State) -> int:
        findings = len(self.audited.report.findings) if self.audited else 0
        decisions, undecided = self.decisions, Decision()
        return sum(decisions.get(index, undecided).state == state for index in range(findings))

    def mark_saved(self, decisions: dict[int, Decision], state: State) -> None:
        """The letter holds what was accepted. The other downloads hold what was dismissed, and why."""
        self.saved = self.saved | {index: each for index, each in decisions.items() if each.state == state}
