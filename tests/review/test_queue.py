import io
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest
from PIL import Image
from render.drawn import drawn_report
from review import stand_ins
from review.stand_ins import HUB, RULE

import rfaudit
from rfaudit._read.limits import MAX_FILE_BYTES
from rfaudit._render import ranked
from rfaudit._review import names, tasks
from rfaudit._review.worker import Worker

SAMPLE = Path(__file__).parents[2] / "fixtures" / "mpe-three-radios.pdf"


def test_the_queue_is_worst_first_and_a_bad_file_stops_no_other(client):
    client.upload("clean.txt", b"Nothing here.")
    client.upload("photo.pdf", b"\x89PNG\r\n")
    client.upload("crash.txt", b"x")
    client.upload("hub.txt", HUB)
    rows = client.rows()
    assert [row["name"] for row in rows] == ["hub.txt", "photo.pdf", "crash.txt", "clean.txt"]
    assert rows[1]["problem"].startswith("This is a picture.")
    assert "crashed (exit code 7)" in rows[2]["problem"]


def test_an_audit_that_outlasts_the_time_limit_is_stopped():
    task = partial(stand_ins.audit_content, b"x", "hang.txt", rfaudit.Settings(), None)
    with closing(Worker(0.05)) as worker, pytest.raises(rfaudit.RfauditError, match=r"within 0\.05 s"):
        worker.call("auditing the file", task)


def test_a_file_over_the_size_limit_gets_its_reason(client):
    row = client.upload("huge.pdf", b"", size=MAX_FILE_BYTES + 1)
    assert row["problem"] == "The file is larger than the limit of 200 MB."


def test_a_body_over_the_size_limit_is_refused_before_it_is_read(client):
    headers = {"Content-Length": str(MAX_FILE_BYTES + 1)}
    assert client.send("POST", "reports?name=huge.pdf", headers=headers).status == 413


def test_a_locked_pdf_waits_for_its_password_and_is_then_drawn_and_marked(client):
    row = client.upload("drawn.pdf", drawn_report(password="secret")[0])
    address = f"reports/{row['id']}"
    assert (row["stage"], client.send("GET", address).status) == ("locked", 409)
    client.send("POST", f"{address}/password", "guess")
    assert client.row(row["id"])["problem"] == "That password is wrong."
    client.send("POST", f"{address}/password", "secret")
    assert client.row(row["id"])["stage"] == "audited"
    assert Image.open(io.BytesIO(client.send("GET", f"{address}/pages/2?width=595").body)).size == (595, 842)
    assert client.send("GET", f"{address}/pages/3").status == 404
    assert b"/Highlight" in client.send("POST", f"{address}/pdf").body
    assert b"data:image/png" in client.send("POST", f"{address}/html").body


def test_a_turned_page_has_the_size_that_its_marks_are_measured_on(client):
    row = client.upload("drawn.pdf", drawn_report(rotate=90, crop=(40, 60, 500, 700))[0])
    page = client.send("GET", f"reports/{row['id']}").json["pages"][1]
    assert (page["width"], page["height"]) == (640, 460)


@pytest.mark.parametrize("suffix", [".pdf", ".txt"])
def test_the_audit_is_that_of_check(suffix):
    file = SAMPLE.with_suffix(suffix)
    audited = tasks.audit_content(file.read_bytes(), str(file), rfaudit.Settings(), None)
    assert audited.report == ranked(rfaudit.audit(file))
    assert None not in [each["spot"] for each in audited.content["findings"] + audited.content["figures"]]


def test_settings_apply_with_the_files_own_name():
    waivers = [
        rfaudit.Waiver(rule=RULE, stated=stated, file=file, reason="Known.")
        for stated, file in (("0.0518", "hub.txt"), ("0.0538", "other.txt"))
    ]
    settings = rfaudit.Settings(waivers=waivers, ignore=["questions"])
    report = stand_ins.audit_content(HUB, "hub.txt", settings, None).report
    assert [each.stated for each in report.findings] == ["0.0538"]
    assert [each.finding.stated for each in report.waived] == ["0.0518"]


def test_a_name_cannot_reverse_the_text_around_it(client):
    assert client.upload("clean\u202efdp.txt", b"Text.")["name"] == "clean\ufffdfdp.txt"


def test_names_keep_just_the_folders_that_tell_them_apart():
    paths = ["in/a/report.pdf", "in/b/report.pdf", "in/b/other.pdf", "../report.pdf"]
    short = names.short_names(paths)
    assert [short[path] for path in paths] == ["a/report.pdf", "b/report.pdf", "other.pdf", "../report.pdf"]
    assert names.waiver_pattern("../report.pdf") == "report.pdf"
