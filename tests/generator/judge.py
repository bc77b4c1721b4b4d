"""Audits a generated report and says how the result differs from what is due."""

from pathlib import Path

import rfaudit
from generator.case import Case


def miss(case: Case, folder: Path) -> str | None:
    """None if a right report raises no alarm, or a faulty one raises exactly one, at the misprint."""
    report = rfaudit.audit(case.save(folder))
    if report.status != "audited":
        return f"{report.status} {report.problem or ''}".strip()
    alarms = [finding for finding in report.findings if finding.severity != "note"]
    due = [] if case.wrong is None else [case.wrong]
    if [alarm.stated for alarm in alarms] == due:
        return None
    raised = "; ".join(f"{alarm.rule} at {alarm.stated}: {alarm.message}" for alarm in alarms)
    return f"due {case.wrong or 'nothing'}, raised {raised or 'nothing'}"
