import pytest

from corpus.cases import case_folders, cases_in
from corpus.files import Audits, audit_all, labelled_reports, originals_of


@pytest.fixture(scope="session")
def corpus_audits() -> Audits:
    return audit_all(path for report in labelled_reports() for path in (report, *originals_of(report)))


@pytest.fixture(scope="session")
def case_audits() -> Audits:
    return audit_all(case.path for case in cases_in(*case_folders()))
