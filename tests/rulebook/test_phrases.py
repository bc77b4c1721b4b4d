"""The vocabulary's patterns ignore case, however an engineer writes them."""

import pytest

from rfaudit._rulebook.vocabulary import Phrase


@pytest.mark.parametrize("scans_whole_report", [True, False])
@pytest.mark.parametrize("source", [r"rss\W102", r"RSS\W102", r"\p{L}ss-102"])
def test_a_phrase_is_found_at_its_place_in_any_case(source, scans_whole_report):
    text = "İzmir lab, to Rss-102"
    match = Phrase(source, scans_whole_report).search(text)
    assert text[match.start() : match.end()] == "Rss-102"
