"""The few counts that are kept of each report, and how bad they are."""

from collections import Counter
from dataclasses import dataclass
from os.path import commonprefix
from typing import Literal, Self

from rfaudit._render.wording import NO_EVALUATION, counted, not_assessed
from rfaudit._report import Report, ReportStatus

Tone = Literal["error", "warning", "question", "unknown", "clean"]

# Worst first.
_OUTCOMES: dict[str, tuple[Tone, str]] = {
    "verdict changes": ("error", "Correcting a fault changes the result of the evaluation."),
    "over the limit": ("error", "Worked again from the report's inputs, a result is over its limit."),
    "errors": ("error", "The report contradicts itself or a rule."),
    "warnings": ("warning", "Something is very likely wrong. Look at each warning."),
    "verdict in question": ("question", "The answer to an open question could change the result."),
    "questions": ("question", "Something could not be settled. Answer each question by hand."),
    "unreadable": ("unknown", "The file could not be read."),
    "nothing checked": ("unknown", "No figure could be recomputed."),
    "no evaluation": ("unknown", NO_EVALUATION),
    "partly checked": (
        "unknown",
        "No fault was found in what was checked. The rest must be checked by hand.",
    ),
    "no open fault": ("unknown", "What does not hold was waived, ignored, or is only a note."),
    "no fault found": ("clean", "No error or warning was raised on the figures that were recomputed."),
}


@dataclass(frozen=True, slots=True)
class Summary:
    path: str
    status: ReportStatus
    evaluates_exposure: bool
    decisive: int
    decisive_questions: int
    over_limit: int
    errors: int
    warnings: int
    questions: int
    notes: int
    waived: int
    recomputed: int
    wrong: int
    carried: int
    unchecked: int
    not_assessed: int
    unread_pages: int
    failed_checks: int
    remarks: int

    @classmethod
    def of(cls, report: Report) -> Self:
        findings = Counter(finding.level for finding in report.findings)
        decisive = [finding.question for finding in report.findings if finding.changes_verdict]
        figures = Counter(figure.status for figure in report.figures)
        return cls(
            path=report.path,
            status=report.status,
            evaluates_exposure=report.evaluates_exposure,
            decisive=decisive.count(False),
            decisive_questions=decisive.count(True),
            over_limit=sum(not verdict.passes for verdict in report.verdicts),
            errors=findings["error"],
            warnings=findings["warning"],
            questions=findings["question"],
            notes=findings["note"],
            waived=len(report.waived),
            recomputed=figures["consistent"] + figures["inconsistent"] + figures["carried"],
            wrong=figures["inconsistent"],
            carried=figures["carried"],
            unchecked=figures["unchecked"],
            not_assessed=len(not_assessed(report)),
            unread_pages=len(report.unread_pages),
            failed_checks=len(report.failed_checks),
            remarks=len(report.remarks),
        )

    @property
    def outcome(self) -> str:
        """The worst that holds, in a word or three."""
        left_out = (self.unchecked, self.not_assessed, self.unread_pages, self.failed_checks, self.remarks)
        holds = {
            "verdict changes": self.decisive,
            "over the limit": self.over_limit,
            "errors": self.errors,
            "warnings": self.warnings,
            "verdict in question": self.decisive_questions,
            "questions": self.questions,
            "unreadable": self.status == "unreadable",
            "no evaluation": not self.evaluates_exposure,
            "nothing checked": self.status == "nothing-checked",
            "partly checked": any(left_out),
            "no open fault": self.wrong or self.waived,
        }
        return next((outcome for outcome, held in holds.items() if held), "no fault found")

    @property
    def tone(self) -> Tone:
        return _OUTCOMES[self.outcome][0]

    @property
    def meaning(self) -> str:
        return _OUTCOMES[self.outcome][1]

    @property
    def rank(self) -> tuple[int, ...]:
        """Sorts the worst file first."""
        counts = (
            self.decisive,
            self.errors,
            self.warnings,
            self.decisive_questions,
            self.questions,
            self.unchecked,
            self.notes,
        )
        return (list(_OUTCOMES).index(self.outcome), *(-count for count in counts))

    @property
    def findings_phrase(self) -> str:
        """Such as "2 errors, 1 note"; empty when there are none."""
        counts = {
            "error": self.errors,
            "warning": self.warnings,
            "question": self.questions,
            "note": self.notes,
        }
        parts = [counted(count, noun) for noun, count in counts.items() if count]
        return ", ".join(parts + ([f"{self.waived} waived"] if self.waived else []))

    @property
    def figures_phrase(self) -> str:
        parts = [f"{counted(self.recomputed, 'figure')} recomputed", f"{self.wrong} wrong"]
        if self.carried:
            parts.append(f"{self.carried} carried from a wrong one")
        parts.append(f"{self.unchecked} not checked")
        if self.unread_pages:
            parts.append(f"{counted(self.unread_pages, 'page')} not read")
        if self.failed_checks:
            parts.append(f"{counted(self.failed_checks, 'check')} failed to run")
        return ", ".join(parts)

    @property
    def headline(self) -> str:
        """The outcome and the findings, such as "Verdict changes: 1 error"."""
        if self.outcome in ("errors", "warnings", "questions"):
            return self.findings_phrase
        return ": ".join(filter(None, [self.outcome.capitalize(), self.findings_phrase]))


def tally(summaries: list[Summary]) -> str:
    """Such as "3 files: 1 with errors, 1 unreadable, 1 no fault found"."""
    counts = Counter(summary.outcome for summary in summaries)
    after_count = {
        "verdict changes": "with a changed verdict",
        "errors": "with errors",
        "warnings": "with warnings",
        "verdict in question": "with the verdict in question",
        "questions": "with questions",
        "nothing checked": "with nothing checked",
        "no evaluation": "with no RF exposure evaluation",
        "no open fault": "with no open fault",
        "no fault found": "with no fault found",
    }
    parts = [f"{counts[each]} {after_count.get(each, each)}" for each in _OUTCOMES if counts[each]]
    return ": ".join(filter(None, [counted(len(summaries), "file"), ", ".join(parts)]))


def shared_folder(summaries: list[Summary]) -> str:
    """The folder that every path starts with, which a table of files need not repeat."""
    start = commonprefix([summary.path for summary in summaries])  # noqa: RUF071 - cut at a separator below
    return start[: max(start.rfind("/"), start.rfind("\\")) + 1]
