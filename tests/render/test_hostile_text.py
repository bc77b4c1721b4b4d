"""A report's text stays text, whichever field brings it and whichever format shows it."""

import csv
import io
import json
import re
from html.parser import HTMLParser

import pytest
from render.samples import figure, finding, rendered, verdict

from rfaudit._report import Device, Excerpt, Fact, Location, Mention, Radio, Report, WaivedFinding

CELLS = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "=cmd|' /C calc'!A0",
    "@SUM(1+1)",
    "[bold red]{0}{{ 7*7 }}[/](x)",
    "\x1b[2J\x1b]0;title\x07\x9b31m\x00",
    "abc\u202efed\u2066\r\nNo fault found.",
    "half \udcff of a character",
]
STEERING = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def reports_of(cell):
    at = Location(sheet=cell, row=1, column=1)
    excerpt = Excerpt(text=cell * 3, start=len(cell), end=2 * len(cell))
    mention = Mention(stated=cell, location=at, excerpt=excerpt)
    words = dict.fromkeys(["message", "stated", "expected", "working", "cause", "citation"], cell)
    fault = finding(location=at, excerpt=excerpt, related=[mention], carried_to=[mention], **words)
    radio = Radio(name=cell, power=Fact(stated=cell, unit=cell, location=at), assessed=False)
    audited = Report(
        device=Device(regimes=[cell], radios=[radio], combinations=[[cell, cell]]),
        path=cell,
        status="audited",
        remarks=[cell],
        failed_checks=[cell],
        findings=[fault, fault.model_copy(update={"severity": "note", "question": True})],
        waived=[WaivedFinding(finding=fault, reason=cell)],
        verdicts=[verdict(cell, 2, method=cell, unit=cell, citation=cell)],
        figures=[figure(cell, "unchecked", at, unit=cell, role=cell, working=cell)],
    )
    return audited, Report(path=cell, status="unreadable", problem=cell)


def tags_and_attributes(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.extend([tag, *dict(attributes)])
    parser.feed(page)
    return set(found)


@pytest.mark.parametrize("cell", CELLS, ids=ascii)
class TestHostileCell:
    @pytest.mark.parametrize("format", ["text", "json", "html", "csv", "sarif", "letter"])
    def test_no_control_character_gets_through(self, cell, format):
        text = rendered(format, *reports_of(cell), verbose=True).encode().decode()
        assert not STEERING.search(text.replace("\r\n", "\n") if format == "csv" else text)

    def test_html_gains_no_markup(self, cell):
        usual = tags_and_attributes(rendered("html", *reports_of("word"), verbose=True))
        assert tags_and_attributes(rendered("html", *reports_of(cell), verbose=True)) == usual

    def test_no_csv_cell_is_a_formula(self, cell):
        rows = list(csv.reader(io.StringIO(rendered("csv", *reports_of(cell)), newline="")))
        assert len(rows) == 5
        assert not [text for row in rows for text in row if text.lstrip().startswith(tuple("=+-@"))]

    def test_json_keeps_the_text_exactly(self, cell):
        assert json.loads(rendered("json", *reports_of(cell)))["reports"][0]["findings"][0]["stated"] == cell


def test_console_markup_is_shown_as_typed():
    assert "[bold red]x[/]" in rendered("text", *reports_of("[bold red]x[/]"), colour=True)


def test_sarif_messages_gain_no_link_or_placeholder():
    result = json.loads(rendered("sarif", *reports_of("[a](b) {0}")))["runs"][0]["results"][0]
    assert result["message"]["text"].startswith("[a] (b) {{0}}\n")
