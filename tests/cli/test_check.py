import io
import json
import os
import sys
from pathlib import Path

import pytest
from cli.stand_ins import finding, write

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def queue():
    write("clean.txt")
    write("error.txt", finding("error"))
    write("warning.txt", finding("warning"))
    write("note.txt", finding("note"))
    write("question.txt", finding("note", question=True))
    write("doubt.txt", finding("note", question=True, changes_verdict=True))
    write("emc.txt", status="nothing-checked", evaluates_exposure=False)
    write("nothing.txt", status="nothing-checked")
    write("partly.txt", failed_checks=["sums: ZeroDivisionError"])


@pytest.mark.usefixtures("queue")
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("clean.txt", 0),
        ("note.txt", 0),
        ("note.txt --fail-on note", 1),
        ("note.txt --fail-on question", 0),
        ("question.txt", 0),
        ("question.txt --fail-on question", 1),
        ("question.txt --fail-on note", 1),
        ("warning.txt --fail-on question", 1),
        ("doubt.txt", 3),
        ("doubt.txt --fail-on error", 3),
        ("doubt.txt --fail-on question", 1),
        ("doubt.txt --ignore questions", 0),
        ("doubt.txt warning.txt", 1),
        ("emc.txt", 3),
        ("warning.txt", 1),
        ("warning.txt --fail-on error", 0),
        ("error.txt --fail-on error", 1),
        ("nothing.txt", 3),
        ("partly.txt", 2),
        ("missing.txt", 2),
        ("clean.txt nothing.txt", 3),
        ("nothing.txt error.txt", 1),
        ("missing.txt error.txt", 2),
        ("clean.txt *.docx", 2),
        ("", 2),
        ("clean.txt --format pdf", 2),
        ("clean.txt --jobs 0", 2),
    ],
)
def test_exit_code(check, arguments, code):
    assert check(*arguments.split()).code == code


@pytest.mark.usefixtures("queue")
def test_other_files_are_reported_beside_a_missing_one(check):
    result = check("missing.txt", "./error.txt", "--format", "json")
    assert [(report["path"], report["status"]) for report in result.reports] == [
        ("missing.txt", "unreadable"),
        ("./error.txt", "audited"),
    ]
    assert result.err == "rfaudit: missing.txt: There is no such file.\n"


@pytest.mark.parametrize("others", [[], ["a.txt"]])
def test_standard_input(check, monkeypatch, others):
    write("a.txt")
    data = Path(write("piped.txt", finding())).read_bytes()
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    last = check(*others, "-", "--format", "json").reports[-1]
    assert (last["path"], len(last["findings"])) == ("-", 1)


def test_password_comes_from_the_flag_or_the_environment(rfaudit, monkeypatch):
    given = []
    monkeypatch.setattr("rfaudit._audit.read_document", lambda data, password: given.append(password))
    monkeypatch.setenv("RFAUDIT_PASSWORD", "from the environment")
    rfaudit("check", write("a.pdf"))
    rfaudit("check", "a.pdf", "--password", "typed")
    assert given == ["from the environment", "typed"]


def test_output_file_is_utf8_in_the_format_that_its_name_implies(check):
    result = check(write("测试 报告/a b.txt"), "-o", "结果 1.json")
    assert (result.code, result.out) == (0, "")
    assert json.loads(Path("结果 1.json").read_bytes())["reports"][0]["path"] == "测试 报告/a b.txt"


@pytest.mark.parametrize("name", ["in/a.txt", "in/../in/a.txt", "linked.txt", "rfaudit.toml"])
def test_output_never_replaces_an_input(check, name):
    os.link(write("in/a.txt"), "linked.txt")
    Path("rfaudit.toml").write_text("")
    before = Path(name).read_bytes()
    result = check("in", "-o", name)
    assert result.code == 2
    assert "is one of the inputs" in result.err
    assert Path(name).read_bytes() == before


@pytest.mark.parametrize("output", ["absent/out.txt", ".", "a.txt/out.txt"])
def test_unwritable_output_is_refused_before_any_work(check, output):
    Path("a.txt").write_text("interrupt")
    result = check("a.txt", "-o", output)
    assert result.code == 2
    assert f"cannot write {Path(output)}" in result.err


@pytest.mark.parametrize(
    ("script", "code", "message"), [("interrupt", 130, "interrupted"), ("broken rules", 2, "limits.toml")]
)
def test_a_stopped_run_leaves_the_earlier_output_and_no_draft(check, script, code, message):
    Path("a.txt").write_text(script)
    Path("out.json").write_text("earlier")
    result = check("a.txt", "-o", "out.json")
    assert result.code == code
    assert message in result.err
    assert Path("out.json").read_text() == "earlier"
    assert sorted(os.listdir()) == ["a.txt", "out.json"]  # noqa: PTH208


@posix_only
def test_replaced_output_stays_private(check):
    Path("out.txt").touch(mode=0o600)
    check(write("a.txt"), "-o", "out.txt")
    assert "a.txt" in Path("out.txt").read_text()
    assert Path("out.txt").stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_named_pipe_is_written_to_and_not_replaced(check):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        check(write("a.txt"), "-o", "pipe")
        assert "a.txt" in reader.read()
    assert Path("pipe").is_fifo()


@posix_only
def test_odd_file_names_stay_text(check):
    result = check("\x1b[2Ja.txt", os.fsdecode(b"\xff.txt"), "--format", "json")
    assert [report["status"] for report in result.reports] == ["unreadable"] * 2
    assert "\x1b" not in result.out + result.err


class TestAnnotate:
    @pytest.fixture(autouse=True)
    def _marker(self, monkeypatch):
        def annotate_pdf(data, report, password):
            if "bad" in report.path:
                raise ValueError("no page tree")
            return Path(report.path).as_posix().encode()

        monkeypatch.setattr("rfaudit._cli.marked_copies.annotate_pdf", annotate_pdf)

    @staticmethod
    def pdf(name):
        path = Path(write(name))
        path.write_bytes(b"%PDF-" + path.read_bytes())
        return name

    @staticmethod
    def copies():
        return {path.name: path.read_text() for path in Path("out").iterdir()}

    def test_inputs_of_one_name_each_get_a_copy(self, check):
        result = check(self.pdf("a/r.pdf"), self.pdf("b/R.pdf"), write("c.txt"), "--annotate", "out")
        assert result.code == 0
        assert self.copies() == {"r.rfaudit.pdf": "a/r.pdf", "R (2).rfaudit.pdf": "b/R.pdf"}

    def test_an_input_with_the_name_of_a_copy_is_kept(self, check):
        before = Path(self.pdf("out/r.rfaudit.pdf")).read_text()
        check(self.pdf("r.pdf"), "out/r.rfaudit.pdf", "--annotate", "out")
        assert self.copies()["r.rfaudit.pdf"] == before
        assert self.copies()["r (2).rfaudit.pdf"] == "r.pdf"

    def test_a_second_run_does_not_audit_the_copies(self, check):
        self.pdf("r.pdf")
        assert [check(".", "--annotate", "out").code for _ in range(2)] == [0, 0]
        assert list(self.copies()) == ["r.rfaudit.pdf"]

    def test_one_failure_does_not_cost_the_other_copies(self, check):
        result = check(self.pdf("bad.pdf"), self.pdf("good.pdf"), "--annotate", "out")
        assert result.code == 2
        assert "no page tree" in result.err
        assert list(self.copies()) == ["good.rfaudit.pdf"]

    def test_a_folder_that_cannot_be_made(self, check):
        result = check(self.pdf("r.pdf"), "--annotate", "r.pdf")
        assert result.code == 2
        assert "cannot write r.pdf" in result.err
