import csv
import io
import json
import math
from pathlib import Path

import jsonschema
import pytest
from render.samples import (
    batch,
    clean,
    faulty,
    figure,
    finding,
    nothing_checked,
    rendered,
    unreadable,
    verdict,
)
from render.snapshot import SNAPSHOTS, assert_matches

from rfaudit._render import RenderOptions, render
from rfaudit._report import Location, Report, Results
from rfaudit._rulebook.catalogue import catalogue

SCHEMA = Path(__file__).parents[2] / "docs" / "results.schema.json"
READ_BY_PEOPLE = ["text", "html", "csv", "letter"]


def csv_rows(*reports):
    return list(csv.DictReader(io.StringIO(rendered("csv", *reports).removeprefix("\ufeff"), newline="")))


def sarif_run(*reports):
    log = json.loads(rendered("sarif", *reports, version="1.2"))
    assert log["version"] == "2.1.0"
    return log["runs"][0]


def test_the_published_schema_is_current():
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    schema = dialect | Results.model_json_schema(mode="serialization")
    assert_matches(SCHEMA, json.dumps(schema, indent=2) + "\n")


@pytest.mark.parametrize("reports", [[], [clean()], batch()])
def test_json_follows_the_schema_and_loses_nothing(reports):
    text = rendered("json", *reports)
    assert text.isascii()
    jsonschema.validate(json.loads(text), json.loads(SCHEMA.read_text(encoding="utf-8")))
    assert Results.model_validate_json(text).reports == reports


def test_json_has_no_infinity():
    report = Report(path="a", status="audited", figures=[figure("1", "unchecked", recomputed=math.inf)])
    assert json.loads(rendered("json", report))["reports"][0]["figures"][0]["recomputed"] is None


@pytest.mark.parametrize("format", ["text", "json", "csv", "sarif", "letter"])
def test_a_report_is_written_before_the_next_is_asked_for(format):
    chunks = []

    def reports():
        yield faulty()
        assert "0.0518" in "".join(chunks)
        yield clean()

    for chunk in render(format, reports(), RenderOptions()):
        chunks.append(chunk)


@pytest.mark.parametrize("format", [*READ_BY_PEOPLE, "sarif"])
@pytest.mark.parametrize(
    ("report", "said"),
    [
        (unreadable(), "needs a password"),
        (nothing_checked(), "not a pass"),
        (clean().model_copy(update={"unread_pages": [3, 4, 5]}), "pages 3-5"),
        (clean().model_copy(update={"failed_checks": ["sums: KeyError"]}), "sums: KeyError"),
        (clean().model_copy(update={"remarks": ["A picture was not read."]}), "A picture was not read."),
        (clean().model_copy(update={"figures": [figure("7.77", "unchecked")]}), "7.77"),
        (clean().model_copy(update={"verdicts": [verdict(ratio=1.5)]}), "1.5"),
        (clean().model_copy(update={"waived": faulty().waived}), "Agreed with the lab."),
    ],
)
def test_what_is_left_open_never_looks_like_a_pass(format, report, said):
    text = rendered(format, report)
    assert said in text
    assert "no fault found" not in text.lower()


@pytest.mark.parametrize("format", READ_BY_PEOPLE)
def test_a_clean_report_says_so(format):
    assert "no fault found" in rendered(format, clean()).lower()


def test_letter():
    assert_matches(SNAPSHOTS / "letter.txt", rendered("letter", *batch()))


def test_letter_and_sarif_take_their_words_from_the_catalogue():
    rule = next(iter(catalogue().values()))
    report = Report(path="a", status="audited", findings=[finding(rule=rule.code)])
    assert f"Request: {' '.join(rule.request.split())}" in rendered("letter", report)
    assert sarif_run(report)["tool"]["driver"]["rules"][0]["shortDescription"]["text"] == rule.summary


def test_csv_has_what_excel_needs():
    text = rendered("csv", *batch())
    assert text.startswith("\ufefffile,")
    assert text.count("\n") == text.count("\r\n") == 8


def test_csv_has_a_row_for_each_finding_and_for_each_file_without_any():
    assert [(row["result"], row["severity"], row["stated"]) for row in csv_rows(*batch())] == [
        ("no fault found", "", ""),
        ("unreadable", "", ""),
        ("verdict changes", "error", "1.24"),
        ("verdict changes", "error", "0.0518"),
        ("verdict changes", "note", "17.0"),
        ("verdict changes", "waived", "17.0"),
        ("nothing checked", "", ""),
    ]


@pytest.mark.parametrize(
    ("stated", "cell"),
    [
        ("-3.5", "-3.5"),
        ("-3+A1", "'-3+A1"),
        ("\t =1+1", "'=1+1"),
        ("＝1+1", "'＝1+1"),
        ("a;=1+1", "a;'=1+1"),
        ("1/8", "'1/8"),
    ],
)
def test_csv_cells_stay_text(stated, cell):
    assert (
        csv_rows(Report(path="a", status="audited", findings=[finding(stated=stated)]))[0]["stated"] == cell
    )


def test_sarif_results():
    run = sarif_run(faulty())
    _, density, _, waived, review = run["results"]
    assert density["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "queue/router.txt"},
        "region": {"startLine": 12, "startColumn": 45},
    }
    assert len(density["relatedLocations"]) == 4
    assert waived["suppressions"] == [{"kind": "external", "justification": "Agreed with the lab."}]
    assert review["kind"] == "review"
    assert {each["ruleId"] for each in run["results"]} == {
        each["id"] for each in run["tool"]["driver"]["rules"]
    }


def test_sarif_names_a_page_and_escapes_the_path():
    report = Report(path="my 报.pdf", status="audited", findings=[finding(location=Location(page=2))])
    assert sarif_run(report)["results"][0]["locations"][0] == {
        "physicalLocation": {"artifactLocation": {"uri": "my%20%E6%8A%A5.pdf"}},
        "logicalLocations": [{"name": "page 2"}],
        "properties": {"page": 2},
    }


def test_a_sarif_run_fails_with_an_unreadable_file():
    assert sarif_run(clean())["invocations"][0]["executionSuccessful"]
    assert not sarif_run(clean(), unreadable())["invocations"][0]["executionSuccessful"]
