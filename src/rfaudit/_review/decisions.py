"""What a reviewer decided of each finding, and the report, letter and waivers that follow from it."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Literal, Self

import tomli_w
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from rfaudit._render import letter, plain
from rfaudit._report import Finding, Report, WaivedFinding
from rfaudit._settings import Waiver

State = Literal["open", "accepted", "dismissed"]

_LONGEST_TEXT = 5000
_WAIVERS_HEADING = """\
# Findings that were dismissed in `rfaudit review`.
# Add these lines to the end of your rfaudit.toml, or give this file to --config.
"""


class Decision(BaseModel):
    """A question that is accepted becomes a request, and one that is dismissed is closed."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    state: State = "open"
    reason: str = Field(default="", max_length=_LONGEST_TEXT)
    message: str = Field(default="", max_length=_LONGEST_TEXT)
    """The reviewer's own wording, like `request`. Empty keeps rfaudit's."""
    request: str = Field(default="", max_length=_LONGEST_TEXT)

    @model_validator(mode="after")
    def _have_a_reason(self) -> Self:
        if self.state == "dismissed" and not any(map(str.isalnum, self.reason)):
            raise ValueError("A dismissal needs a reason.")
        return self


Decisions = Mapping[int, Decision]
"""By the finding's index in its report."""


def settled(report: Report, decisions: Decisions) -> Report:
    """The report with the reviewer's wording, and with what was dismissed among the waived."""
    findings, waived = [], list(report.waived)
    for finding, decision in _decided(report, decisions):
        if decision.state == "dismissed":
            waived.append(WaivedFinding(finding=finding, reason=decision.reason))
        else:
            findings.append(finding)
    return report.model_copy(update={"findings": findings, "waived": waived})


def letter_text(report: Report, decisions: Decisions) -> str:
    """As from `check`, a finding is in until it is dismissed, and a question is out until it is asked."""
    items = [
        letter.Item(finding, decision.request or letter.usual_request(finding))
        for finding, decision in _decided(report, decisions)
        if decision.state == "accepted" or (decision.state == "open" and not finding.question)
    ]
    return "".join(f"{plain.harmless(line)}\n" for line in letter.letter(report.path, items)) if items else ""


def waivers(report: Report, decisions: Decisions, file: str | None) -> Iterator[dict[str, str]]:
    for finding, decision in _decided(report, decisions):
        if decision.state == "dismissed":
            keys = {"file": file, "rule": finding.rule, "fingerprint": finding.fingerprint}
            entry = {key: value for key, value in keys.items() if value}
            # The fingerprint is enough, but only the printed text tells a person which finding is meant.
            with suppress(ValidationError):
                Waiver(fingerprint="any", stated=finding.stated, reason=decision.reason)
                entry["stated"] = finding.stated
            yield entry | {"reason": decision.reason}


def waivers_text(entries: Iterable[dict[str, str]]) -> str:
    # A table for each, since an inline list could not be added to a file that has waivers already.
    return _WAIVERS_HEADING + "".join(f"\n[[waivers]]\n{tomli_w.dumps(entry)}" for entry in entries)


def _decided(report: Report, decisions: Decisions) -> Iterator[tuple[Finding, Decision]]:
    for index, finding in enumerate(report.findings):
        decision = decisions.get(index, Decision())
        yield finding.model_copy(update={"message": decision.message or finding.message}), decision
