"""What the command's exit code says. Scripts rely on these numbers."""

from __future__ import annotations

from collections.abc import Collection
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rfaudit._report import Level, Report

LEVELS = ("error", "warning", "question", "note")


class ExitCode(IntEnum):
    CLEAN = 0
    FINDINGS = 1
    FAILED = 2
    UNSETTLED = 3
    # As a shell reports them: 128 and the number of the signal.
    INTERRUPTED = 130
    CLOSED_PIPE = 141
    TERMINATED = 143


def exit_code_of(report: Report, fail_on: Level) -> ExitCode:
    if report.status == "unreadable" or report.failed_checks:
        return ExitCode.FAILED
    failing = LEVELS[: LEVELS.index(fail_on) + 1]
    if any(finding.level in failing for finding in report.findings):
        return ExitCode.FINDINGS
    in_doubt = any(finding.question and finding.changes_verdict for finding in report.findings)
    if in_doubt or report.status == "nothing-checked" or not report.evaluates_exposure:
        return ExitCode.UNSETTLED
    return ExitCode.CLEAN


def gravest(codes: Collection[ExitCode]) -> ExitCode:
    order = (ExitCode.FAILED, ExitCode.FINDINGS, ExitCode.UNSETTLED)
    return next((code for code in order if code in codes), ExitCode.CLEAN)
