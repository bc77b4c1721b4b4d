"""Score one audit against its labels."""

from collections.abc import Iterator
from typing import NamedTuple

from corpus.labels import Label, Labels
from rfaudit import Finding, Report

MEASURES = ("found", "raised", "decisive", "quiet", "calm", "precise", "cleared", "covered")


class Trial(NamedTuple):
    """One chance to score on one measure."""

    measure: str
    hit: bool
    story: str
    """What a person is told if it is missed."""
    key: str = ""
    """Which label or alarm it is about, where a report has several on this measure."""


def score(labels: Labels, report: Report) -> list[Trial]:
    return [*_faults(labels, report), *_noise(labels, report), *_figures(labels, report)]


def alarms_of(report: Report) -> list[Finding]:
    return [finding for finding in report.findings if finding.severity in ("error", "warning")]


def questions_of(report: Report) -> list[Finding]:
    return [finding for finding in report.findings if finding.question]


def over_limit(report: Report) -> list[str]:
    return [f"{verdict.subject} is shown over its limit" for verdict in report.verdicts if not verdict.passes]


def _faults(labels: Labels, report: Report) -> Iterator[Trial]:
    for number, fault in enumerate(labels.faults, 1):
        alarms = list(filter(fault.is_flagged_by, alarms_of(report)))
        hits = {
            "found": bool(alarms),
            "raised": bool(alarms) or any(map(fault.is_flagged_by, questions_of(report))),
        }
        if fault.decisive:
            hits["decisive"] = any(alarm.changes_verdict for alarm in alarms)
        for measure, hit in hits.items():
            yield Trial(measure, hit, str(fault), str(number))


def _noise(labels: Labels, report: Report) -> Iterator[Trial]:
    fair = labels.faults + labels.arguable
    false_alarms = [alarm for alarm in alarms_of(report) if not _flags(alarm, fair)]
    needless = [question for question in questions_of(report) if not _flags(question, fair)]
    false_verdicts = over_limit(report) if labels.complies else []

    complaints = [f"unreadable: {report.problem}"] if report.status == "unreadable" else []
    complaints += false_verdicts
    if false_alarms:
        complaints.append(f"false alarms: {len(false_alarms)}")
    yield Trial("quiet", not complaints, "; ".join(complaints))
    yield Trial("calm", not needless, "; ".join(map(_describe, needless)))

    for alarm in alarms_of(report):
        is_true = _flags(alarm, labels.faults)
        if is_true or alarm in false_alarms:
            yield Trial("precise", is_true, _describe(alarm), _rule_and_place(alarm))

    if labels.complies and labels.figures:
        is_cleared = bool(report.verdicts) and not false_verdicts
        yield Trial("cleared", is_cleared, "; ".join(false_verdicts) or "no verdict")


def _figures(labels: Labels, report: Report) -> Iterator[Trial]:
    unused = [figure for figure in report.figures if figure.status == "consistent"]
    for number, label in enumerate(labels.figures, 1):
        index = next((index for index, figure in enumerate(unused) if label.is_at(figure)), None)
        if index is not None:
            # A number that is printed twice on a page has to be checked twice.
            del unused[index]
        yield Trial("covered", index is not None, str(label), str(number))


def _flags(finding: Finding, labels: list[Label]) -> bool:
    return any(label.is_flagged_by(finding) for label in labels)


def _rule_and_place(finding: Finding) -> str:
    return f"{finding.rule}@{finding.location.page or finding.location.line or 0}"


def _describe(finding: Finding) -> str:
    return f"{_rule_and_place(finding)}, {finding.stated}: {finding.message}"
