"""Stage 3: Claims become a Report."""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from typing import TypeVar

from rfaudit._assumptions import Assumptions
from rfaudit._check import reporting
from rfaudit._check.evaluation import Evaluation
from rfaudit._check.evaluations import evaluations
from rfaudit._check.fault import Fault
from rfaudit._check.ledger import Ledger
from rfaudit._check.locator import Locator
from rfaudit._check.misuse import CHECKS
from rfaudit._check.quoted import compare_quoted
from rfaudit._check.solver import Solver
from rfaudit._claims.model import Claims
from rfaudit._errors import SettingsError
from rfaudit._report import Report

_Item = TypeVar("_Item")


def check_claims(claims: Claims, assumptions: Assumptions, path: str) -> Report:
    with closing(Ledger(claims, assumptions)) as ledger:
        return _check(ledger, path)


def _check(ledger: Ledger, path: str) -> Report:
    claims = ledger.claims
    solver = Solver(ledger)
    solver.solve()
    failures = solver.failures
    judged = _guarded("the independent verdict", partial(evaluations, ledger), failures)
    quoted = _guarded("quoted tables", partial(compare_quoted, claims), failures)
    faults = [*ledger.faults, *(fault for comparison in quoted for fault in comparison.faults)]
    for check in CHECKS:
        faults += _guarded(check.__name__.replace("_", " "), partial(check, ledger, judged), failures)
    _mark_decisive(faults, judged)

    document, locator = claims.document, Locator(claims.document)
    return Report(
        path=path,
        status="audited" if reporting.has_recomputed(ledger) else "nothing-checked",
        unread_pages=list(document.unread_pages),
        skipped_pages=list(document.skipped_pages),
        remarks=[*document.remarks, *reporting.remarks(claims)],
        failed_checks=failures,
        findings=reporting.findings(ledger, faults, locator),
        verdicts=list(reporting.verdicts(ledger, judged, locator)),
        figures=list(reporting.figures(ledger, [cell for each in quoted for cell in each.cells], locator)),
    )


def _guarded(name: str, run: Callable[[], Iterable[_Item]], failures: list[str]) -> list[_Item]:
    """A fault inside one check is reported, and loses neither its own findings so far nor the others'."""
    found: list[_Item] = []
    try:
        found.extend(run())
    except SettingsError:
        raise
    except Exception as error:
        failures.append(f"{name}: {type(error).__name__}: {error}")
    return found


def _mark_decisive(faults: list[Fault], judged: list[Evaluation]) -> None:
    turned = [each for each in judged if each.passes_as_printed and not each.passes]
    roots = {root for each in turned for root in each.result.faults | each.limit.faults}
    for fault in faults:
        fault.changes_verdict |= not roots.isdisjoint(fault.quantities)
