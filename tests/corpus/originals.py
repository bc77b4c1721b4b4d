"""Compare the audit of a Word or Excel file with that of the PDF that was made from it."""

from collections import Counter

from rfaudit import Report


def differences(original: Report, pdf: Report) -> list[str]:
    if original.status == "unreadable":
        return ["unreadable"]
    in_original, in_pdf = _findings(original), _findings(pdf)
    return sorted(
        [f"only in the original: {finding}" for finding in (in_original - in_pdf).elements()]
        + [f"only in the PDF: {finding}" for finding in (in_pdf - in_original).elements()]
    )


def _findings(report: Report) -> Counter[str]:
    return Counter(f"{finding.rule} {finding.severity} {finding.stated!r}" for finding in report.findings)
