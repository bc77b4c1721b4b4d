"""Audit a report that a test gives as text."""

from rfaudit._assumptions import Assumptions
from rfaudit._check import check_claims
from rfaudit._extract import extract_claims
from rfaudit._read import read_document


def audit_text(text, **assumptions):
    claims = extract_claims(read_document(text.encode(), None))
    report = check_claims(claims, Assumptions(**assumptions), "report.txt")
    assert report.failed_checks == []
    return report


def alarms(report):
    return [finding for finding in report.findings if finding.severity != "note"]
