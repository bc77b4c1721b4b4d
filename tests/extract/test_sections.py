"""Only an exposure evaluation is audited, and a file is said to hold none only where that can be seen."""

import pytest

from rfaudit._extract import extract_claims
from rfaudit._read import read_document

EMC = (
    "Conducted emission\n\nRadiated spurious emissions\n\nOccupied bandwidth\n\nBand edge\nLimit: 46.0 dBµV/m"
)
COVER = "Test report\nModel: AB-12"
WARNING = "RF exposure statement\nKeep the product 20 cm from your body."


@pytest.mark.parametrize(
    ("text", "pages", "evaluates"),
    [
        (EMC, {}, False),
        (EMC, {"unread_pages": (2, 3)}, False),
        (COVER, {"unread_pages": (2, 3)}, True),
        (WARNING, {}, True),
        (WARNING, {"skipped_pages": (1, 2)}, False),
    ],
)
def test_what_may_be_an_evaluation(text, pages, evaluates):
    assert extract_claims(read_document(text.encode())._replace(**pages)).evaluates_exposure is evaluates
