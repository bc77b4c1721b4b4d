"""What the command's exit code says. Scripts rely on these numbers."""

from __future__ import annotations

from collections.abc import Collection
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rfaudit._report import Report, Severity

SEVERITIES = ("error", "warning", "note")


class ExitCode(IntEnum):
    CLEAN = 0
    FINDINGS = 1
    FAILED = 2
    NOTHING_CHECKED = 3
    # As a shell reports them: 128 and the number of the signal.
    INTERRUPTED = 130
    CLOSED_PIPE = 141
    TERMINATED = 143


def exit_code_of(report: Report, fail_on: Severity) -> ExitCode:
    if report.status == "unreadable" or report.failed_checks:
        return ExitCode.FAILED
    failing = SEVERITIES[: SEVERITIES.index(fail_on) + 1]
    if any(finding.severity in failing for finding in report.findings):
        return ExitCode.FINDINGS
    return ExitCode.NOTHING_CHECKED if report.status == "nothing-checked" else ExitCode.CLEAN


def gravest(codes: Collection[ExitCode]) -> ExitCode:
    order = (ExitCode.FAILED, ExitCode.FINDINGS, ExitCode.NOTHING_CHECKED)
    return next((code for code in order if code in codes), ExitCode.CLEAN)
