"""Audit a report that a test gives as text."""

from rfaudit._assumptions import Assumptions
from rfaudit._audit import check
from rfaudit._extract import extract_claims
from rfaudit._read import read_document


def read_text(text):
    return read_document(text.encode(), None)


def audit_document(document, **assumptions):
    return check(extract_claims(document), Assumptions(**assumptions), "report.txt")


def audit_text(text, **assumptions):
    """The text is an excerpt of an exposure report. Its footer comes last, so that no line moves."""
    report = audit_document(read_text(f"{text}\n\nRF exposure evaluation\n"), **assumptions)
    assert report.failed_checks == []
    return report


def alarms(report):
    return [finding for finding in report.findings if finding.severity != "note"]
