"""Stage 5: errors, warnings and questions, and the Report that holds them."""

from collections.abc import Iterator
from functools import partial

from rfaudit._assess import Assessment
from rfaudit._claims.model import Claims
from rfaudit._errors import guarded
from rfaudit._evidence import Concern
from rfaudit._judge import figures, questions, verdicts
from rfaudit._judge.findings import findings
from rfaudit._judge.gate import Gate, Grade, merged
from rfaudit._judge.locator import Locator
from rfaudit._judge.mismatches import mismatch_concerns
from rfaudit._recompute.quoted import compare_quoted
from rfaudit._recompute.worksheet import Worksheet
from rfaudit._report import Report

_LONGEST_SAMPLE = 50


def judge(sheet: Worksheet, assessment: Assessment, path: str) -> Report:
    claims, document = sheet.claims, sheet.claims.document
    failures = [*sheet.failures, *assessment.failures]
    quoted = guarded("quoted tables", partial(compare_quoted, claims), failures)
    gate, locator = Gate(document), Locator(document)
    of_figures = list(mismatch_concerns(sheet))
    asked = (
        *questions.unreadable_results(sheet),
        *questions.unexplained_results(sheet),
        *questions.unclear_print(sheet),
    )
    concerns = merged(
        [*of_figures, *(each for table in quoted for each in table.concerns), *assessment.concerns, *asked]
    )
    grades = {concern: gate.weigh(concern) for concern in concerns}
    shown = verdicts.trusted(sheet, assessment.evaluations, grades)
    for concern in concerns:
        if concern.changes_verdict and grades[concern] is Grade.NOTE:
            grades[concern] = Grade.QUESTION
        elif grades[concern] is Grade.QUESTION and concern in of_figures:
            _ask_instead(concern)

    wrong = {each for concern, grade in grades.items() if grade.is_alarm for each in concern.figures}
    harmless = {each for concern in concerns if concern.is_harmless for each in concern.figures}
    carried = figures.carried_from(sheet, wrong)
    statuses = figures.statuses(sheet, wrong, carried, harmless)
    return Report(
        path=path,
        status="audited" if figures.has_recomputed(sheet, statuses) else "nothing-checked",
        evaluates_exposure=claims.evaluates_exposure,
        unread_pages=list(document.unread_pages),
        skipped_pages=list(document.skipped_pages),
        remarks=[*document.remarks, *_remarks(claims)],
        failed_checks=failures,
        findings=findings(grades, carried, locator),
        device=verdicts.device(sheet, assessment, shown, locator),
        verdicts=verdicts.verdicts(shown, locator),
        figures=[
            *figures.figures(sheet, statuses, locator),
            *figures.quoted_figures([cell for table in quoted for cell in table.cells], locator),
        ],
    )


def _ask_instead(concern: Concern) -> None:
    concern.rule = "column-not-reproduced"
    concern.message = f"This could not be reproduced, and may have been misread. {concern.message}"


def _remarks(claims: Claims) -> Iterator[str]:
    for count in claims.unread_tables:
        yield (
            f"A table of {count} rows names no result or limit, "
            "so it was taken for raw readings and not checked."
        )
    if len(rows := claims.loose_rows) > 1:
        sample = " ".join(rows[0].string.split())[:_LONGEST_SAMPLE]
        yield f'Figures such as "{sample}" seem to be a table that lost its columns. Check them by hand.'
