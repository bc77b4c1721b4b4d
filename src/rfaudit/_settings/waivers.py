"""Findings that a reviewer has accepted. No waiver names a page or a line, so they survive repagination."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import Self

from pydantic import ConfigDict, field_validator, model_validator

from rfaudit._report import Finding, Report, WaivedFinding
from rfaudit._rulebook.files import RuleData
from rfaudit._settings.selection import rule_named


class Waiver(RuleData):
    """Accepts the findings with this rule and stated text, or with this fingerprint."""

    model_config = ConfigDict(str_strip_whitespace=True)

    reason: str
    rule: str | None = None
    stated: str | None = None
    fingerprint: str | None = None
    file: str | None = None
    """A pattern for the end of the report's path, such as "acme/*.pdf"."""

    @field_validator("reason", "stated", "fingerprint", "file", mode="before")
    @classmethod
    def _be_text(cls, value: object) -> object:
        if isinstance(value, int | float):
            raise ValueError("put it in quotes, exactly as it is printed")
        if isinstance(value, str) and not value.strip(" \t\r\n./\\"):
            raise ValueError("it must not be empty")
        return value

    @field_validator("rule")
    @classmethod
    def _as_code(cls, rule: str | None) -> str | None:
        return None if rule is None else rule_named(rule).code

    @model_validator(mode="after")
    def _identify_a_finding(self) -> Self:
        if not self.fingerprint and not (self.rule and self.stated):
            raise ValueError("a waiver needs both rule and stated, or a fingerprint")
        return self

    def covers(self, path: str) -> bool:
        if self.file is None:
            return True
        # Letter case and the direction of slashes differ between the machines that share a settings file.
        pattern = self.file.replace("\\", "/").replace("[", "[[]").lower()
        return PurePosixPath(Path(path).absolute().as_posix().lower()).match(pattern)

    def matches(self, finding: Finding) -> bool:
        return (
            self.rule in (None, finding.rule)
            and self.fingerprint in (None, finding.fingerprint)
            and (self.stated is None or self.stated.split() == finding.stated.split())
        )

    def __str__(self) -> str:
        subject = f'{self.rule} "{self.stated}"' if self.rule and self.stated else self.fingerprint
        return f"{subject} ({self.reason})"


def apply_waivers(report: Report, waivers: Sequence[Waiver]) -> Report:
    """Move the waived findings aside, and remark on waivers that name this file to no effect."""
    waivers = [waiver for waiver in waivers if waiver.covers(report.path)]
    if not waivers:
        return report
    findings, waived = [], []
    for finding in report.findings:
        reason = next((waiver.reason for waiver in waivers if waiver.matches(finding)), None)
        if reason is None:
            findings.append(finding)
        else:
            waived.append(WaivedFinding(finding=finding, reason=reason))
    stale = [
        f"The waiver for {waiver} matches no finding in this file."
        for waiver in waivers
        if waiver.file and not any(map(waiver.matches, report.findings))
    ]
    return report.model_copy(
        update={"findings": findings, "waived": waived, "remarks": [*report.remarks, *stale]}
    )


class WaiverUse:
    """Follows a run, to tell which waivers had a file to apply to and matched nothing in any."""

    def __init__(self, waivers: Sequence[Waiver]) -> None:
        self._waivers = waivers
        self._tried: set[Waiver] = set()
        self._matched: set[Waiver] = set()

    def record(self, report: Report) -> None:
        for waiver in self._waivers:
            if report.status != "unreadable" and waiver.covers(report.path):
                self._tried.add(waiver)
                if any(waiver.matches(waived.finding) for waived in report.waived):
                    self._matched.add(waiver)

    def stale(self) -> list[Waiver]:
        return [waiver for waiver in self._waivers if waiver in self._tried and waiver not in self._matched]
