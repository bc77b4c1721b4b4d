import re

import pytest
from render.samples import clean, device, figure, no_evaluation, questioned, rendered
from render.snapshot import SNAPSHOTS, assert_matches

from rfaudit._report import Results


def test_the_terminal_describes_the_device_when_verbose():
    assert_matches(SNAPSHOTS / "device.txt", rendered("text", questioned(), verbose=True))
    assert "2412-2462" not in rendered("text", questioned())


def test_html_gives_each_fact_with_its_page():
    page = rendered("html", questioned())
    assert re.findall(r">([^<>]+) <small>(page \d)<", page) == [
        ("2412-2462 MHz", "page 2"),
        ("17.0 dBm", "page 3"),
        ("2.0 dBi", "page 2"),
        ("20 cm", "page 5"),
        ("13.56 MHz", "page 2"),
    ]
    for said in ("away from the body", "general public", "FCC, ISED", "802.11b + NFC"):
        assert said in page


def test_json_keeps_the_device():
    assert Results.model_validate_json(rendered("json", questioned())).reports[0].device == device()


@pytest.mark.parametrize("format", ["text", "html", "csv", "sarif", "letter"])
def test_a_radio_that_was_not_assessed_is_named(format):
    text = rendered(format, clean().model_copy(update={"device": device()}))
    assert "No verdict could be worked for NFC." in text
    assert "no fault found" not in text.lower()


@pytest.mark.parametrize("format", ["text", "html", "csv", "sarif", "letter"])
def test_a_file_with_no_evaluation_says_so_once(format):
    text = rendered(format, no_evaluation())
    assert text.count("holds no RF exposure evaluation") == 1
    assert "could be recomputed" not in text


def test_that_takes_one_line_in_the_terminal():
    assert rendered("text", no_evaluation()).splitlines()[2:] == [
        "not audited: This file holds no RF exposure evaluation."
    ]


@pytest.mark.parametrize(("format", "verbose"), [("text", True), ("html", False), ("html", True)])
def test_the_working_of_an_unchecked_figure_is_shown_as_a_reason(format, verbose):
    report = clean().model_copy(
        update={"figures": [figure("7.77", "unchecked", working="No gain is given.")]}
    )
    text = rendered(format, report, verbose=verbose)
    assert "Why not checked" in text
    assert "No gain is given." in text
    assert "= No gain" not in text
