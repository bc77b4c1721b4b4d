"""A Word or Excel file gives the findings of its PDF, but for the differences in the baseline."""

from collections import Counter

import pytest

from corpus import baseline
from corpus.files import labelled_reports, name_of, originals_of
from corpus.originals import differences

PDF_OF = {original: report for report in labelled_reports() for original in originals_of(report)}
RECORDED = baseline.read(baseline.ORIGINALS)


@pytest.mark.parametrize("original", PDF_OF, ids=name_of)
def test_an_original_gives_the_findings_of_its_pdf(original, corpus_audits):
    name = name_of(original)
    found = differences(corpus_audits[original], corpus_audits[PDF_OF[original]])
    if new := Counter(found) - Counter(RECORDED.get(name, [])):
        lines = [f"{name} differs from its PDF:", *new, f"To accept this: {baseline.how_to_record(name)}"]
        pytest.fail("\n".join(lines), pytrace=False)
