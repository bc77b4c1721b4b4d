import io
import os
import random
import re
import sys
import zipfile

import pytest
from read.office.files import archive, cell, excel, excel_parts, paragraph, row, table, word, word_parts

import rfaudit._read
from rfaudit._errors import ReadError
from rfaudit._read import read_bytes, read_document
from rfaudit._read.limits import MAX_FILE_BYTES
from rfaudit._read.office import ledger, package

ONE_CELL = '<row><c r="A1"><v>1</v></c></row>'


def compound_file(*streams):
    names = "".join(f"{name}\0" for name in streams)
    return b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504) + names.encode("utf-16-le")


def with_document(xml):
    return archive({**word_parts(""), "word/document.xml": xml})


def diagonal(size):
    return "".join(f'<row r="{n}">{"<c/>" * n}<c><v>1</v></c><c><v>2</v></c></row>' for n in range(1, size))


REFUSED = {
    "is empty": b"",
    "old Word file": compound_file("WordDocument", "Workbook"),
    "old Excel file": compound_file("Workbook", "WordDocument"),
    "protected by a password": compound_file("EncryptedPackage"),
    "Rich Text": rb"{\rtf1\ansi}",
    "is a picture": b"\x89PNG\r\n\x1a\n",
    "is an archive": b"7z\xbc\xaf\x27\x1c",
    "web page": b"<!DOCTYPE html><html>",
    "OpenDocument": archive({"content.xml": "<a/>"}),
    "PowerPoint": archive({"ppt/presentation.xml": "<a/>"}),
    "zip archive": archive({"report.pdf": "%PDF-1.7"}),
    "cut off": word(paragraph("a"))[:-40],
    "not valid XML": with_document("<document>"),
    "XML entities": with_document('<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]><a>&d;</a>'),
    "Office does not use": archive(word_parts(""), zipfile.ZIP_BZIP2),
    "nested deeper": word("<w:sdt>" * 200 + "</w:sdt>" * 200),
    "wider than": word(table(row(cell("a", '<w:gridSpan w:val="2000000000"/>')))),
    "500,000 cells": excel(ONE_CELL, after='<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells>'),
    "text is missing": excel('<row><c t="s"><v>7</v></c></row>'),
    "where a number belongs": excel("<row><c><v>1e999</v></c></row>"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(ReadError, match=cause):
        read_document(REFUSED[cause])


@pytest.mark.parametrize(
    ("module", "limit", "data", "cause"),
    [
        (package, "MAX_UNPACKED_BYTES", word(" " * 5000), "unpacks to"),
        (package, "MAX_XML_MARKUP", word("<w:p/>" * 5000), "tags and attributes"),
        (ledger, "MAX_CELLS", excel(diagonal(80)), "cells"),
        (
            ledger,
            "MAX_TEXT_BYTES",
            excel('<row><c t="s"><v>0</v></c></row>' * 50, strings=f"<si><t>{'a' * 100}</t></si>"),
            "of text",
        ),
    ],
    ids=["unpacked", "markup", "sparse sheet", "repeated string"],
)
def test_a_small_file_cannot_grow_past_a_limit(monkeypatch, module, limit, data, cause):
    monkeypatch.setattr(module, limit, 4000)
    with pytest.raises(ReadError, match=cause):
        read_document(data)


@pytest.mark.parametrize(
    "parts",
    [
        word_parts(table(row(cell("a", '<w:gridSpan w:val="2"/>')), row(cell("b", "<w:vMerge/>"), "c"))),
        excel_parts(ONE_CELL, after='<mergeCells><mergeCell ref="A1:B2"/></mergeCells>'),
    ],
    ids=["docx", "xlsx"],
)
def test_damage_is_either_read_or_refused(parts):
    chance = random.Random(1)
    outcomes = set()
    for _ in range(200):
        name = chance.choice(list(parts))
        start, end = chance.choice([found.span() for found in re.finditer(r'"[^"]*"', parts[name])])
        junk = chance.choice(['""', '"-1"', '"99999999999"', '"x"', '"ZZZ0"'])
        data = bytearray(archive({**parts, name: parts[name][:start] + junk + parts[name][end:]}))
        if chance.random() < 0.5:
            data[chance.randrange(4, len(data))] = chance.randrange(256)
        try:
            read_document(bytes(data))
            outcomes.add("read")
        except ReadError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_path_may_have_spaces_and_chinese(tmp_path):
    path = tmp_path / "射频 报告.txt"
    path.write_bytes(b"20 cm")
    assert read_bytes(str(path)) == b"20 cm"


def test_paths_that_are_not_readable_files(tmp_path):
    with (tmp_path / "huge").open("wb") as huge:
        huge.truncate(MAX_FILE_BYTES + 1)
    for name, cause in {
        "absent": "no such file",
        ".": "folder",
        "huge": "200 MB",
        "a\0": "cannot be",
    }.items():
        with pytest.raises(ReadError, match=cause):
            read_bytes(str(tmp_path / name))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_named_pipe_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(ReadError, match="pipe"):
        read_bytes(str(tmp_path / "pipe"))


def test_standard_input_is_read_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(rfaudit._read, "MAX_FILE_BYTES", 5)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"20 cm")))
    assert read_bytes("-") == b"20 cm"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"200 cm")))
    with pytest.raises(ReadError, match="larger than"):
        read_bytes("-")
