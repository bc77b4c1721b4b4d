"""Each small case ends as its expected.tsv says, unless the baseline lists it as failing."""

import pytest

from corpus import baseline
from corpus.cases import case_folders, cases_in
from corpus.files import name_of

KNOWN_TO_FAIL = baseline.read(baseline.CASES)


@pytest.mark.parametrize("folder", case_folders(), ids=name_of)
def test_the_cases_end_as_expected(folder, case_audits):
    cases = cases_in(folder)
    assert cases
    assert [case.path.name for case in cases if not case.path.exists()] == []
    broken = [
        f"{name_of(case.path)} should give {case.expect!r}: {case.why}"
        for case in cases
        if not case.holds(case_audits[case.path]) and name_of(case.path) not in KNOWN_TO_FAIL
    ]
    if broken:
        command = baseline.how_to_record(folder.name)
        pytest.fail("\n".join([*broken, f"To accept this: {command}"]), pytrace=False)
