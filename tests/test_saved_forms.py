"""A report gives the same findings however it was saved."""

import csv
import io
import re
from pathlib import Path

import docx
import openpyxl
import pytest

import rfaudit

SAMPLES = sorted((Path(__file__).parents[1] / "fixtures").glob("*.txt"))
TEXT_FORMS = {
    "utf-8-with-mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gb18030": lambda text: text.encode("gb18030"),
    "windows-line-ends": lambda text: text.replace("\n", "\r\n").encode(),
    "old-mac-line-ends": lambda text: text.replace("\n", "\r").encode(),
    "non-breaking-spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "lower-case": lambda text: text.lower().encode(),
    "blank-lines-around": lambda text: f"\n\n{text}\n\n".encode(),
}
HEADINGS = "Mode|Frequency (MHz)|Tune-up (dBm)|Gain (dBi)|Distance (cm)|S (mW/cm²)|Limit (mW/cm²)"
WORKSHEET = [
    HEADINGS.split("|"),
    ["WLAN", "2437", "18.5", "2.5", "20", "0.0250", "1.0"],
    ["WLAN", "5785", "16.5", "3.2", "20", "0.0286", "1.0"],
    ["LoRa", "915", "21.5", "1.2", "20", "0.0370", "0.61"],
]


def delimited(rows, delimiter=",", encoding="utf-8", **options):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **options).writerows(rows)
    return stream.getvalue().encode(encoding)


def saved(file):
    stream = io.BytesIO()
    file.save(stream)
    return stream.getvalue()


def workbook(rows):
    book = openpyxl.Workbook()
    for row_number, row in enumerate(rows, 1):
        for column, printed in enumerate(row, 1):
            cell = book.active.cell(row_number, column, printed)
            if re.fullmatch(r"[\d.]+", printed):
                cell.value, cell.number_format = float(printed), re.sub(r"\d", "0", printed)
    return saved(book)


def word(rows):
    document = docx.Document()
    table = document.add_table(len(rows), len(rows[0]))
    for cells, row in zip(table.rows, rows, strict=True):
        for cell, printed in zip(cells.cells, row, strict=True):
            cell.text = printed
    return saved(document)


def with_commas(rows):
    return [[printed.replace(".", ",") for printed in row] for row in rows]


def with_title_and_gaps(rows):
    return [["RF exposure worksheet"], [], *rows[:2], [""] * len(rows[0]), *rows[2:], []]


WORKSHEET_FORMS = {
    "csv": delimited,
    "quoted": lambda rows: delimited(rows, quoting=csv.QUOTE_ALL),
    "windows-1252": lambda rows: delimited(rows, encoding="cp1252"),
    "utf-16-tabs": lambda rows: delimited(rows, "\t", "utf-16"),
    "semicolons-and-decimal-commas": lambda rows: delimited(with_commas(rows), ";"),
    "title-and-empty-rows": lambda rows: delimited(with_title_and_gaps(rows)),
    "capitals": lambda rows: delimited([[printed.upper() for printed in row] for row in rows]),
    "xlsx": workbook,
    "xlsx-with-title-and-empty-rows": lambda rows: workbook(with_title_and_gaps(rows)),
    "docx": word,
}


@pytest.fixture
def audit(tmp_path):
    def audit_bytes(data):
        path = tmp_path / "射频 report"
        path.write_bytes(data)
        report = rfaudit.audit(path)
        assert (report.status, report.failed_checks) == ("audited", [])
        return report

    return audit_bytes


def outcome(report):
    findings = [(each.rule, each.severity, each.stated.lower(), each.expected) for each in report.findings]
    return findings, [(each.stated.lower(), each.status) for each in report.figures if each.status != "input"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("form", TEXT_FORMS)
def test_text_report(audit, sample, form):
    resaved = TEXT_FORMS[form](sample.read_text(encoding="utf-8"))
    assert outcome(audit(resaved)) == outcome(rfaudit.audit(sample))


@pytest.mark.parametrize("form", WORKSHEET_FORMS)
def test_worksheet(audit, form):
    report = audit(WORKSHEET_FORMS[form](WORKSHEET))
    wrong = [each for each in report.findings if each.severity != "note"]
    assert [(each.name, each.stated.replace(",", "."), each.expected) for each in wrong] == [
        ("wrong-exposure", "0.0286", "0.0186")
    ]
    verified = {each.stated.replace(",", ".") for each in report.figures if each.status == "consistent"}
    assert {"0.0250", "0.0370", "0.61"} <= verified


def test_total_row_that_sums_every_column_is_no_transmitter(audit):
    total = ["Total", "9137", "56.5", "6.9", "60", "0.0906", "2.61"]
    report = audit(delimited([*WORKSHEET, total]))
    assert [each.stated for each in report.findings if each.severity != "note"] == ["0.0286"]
