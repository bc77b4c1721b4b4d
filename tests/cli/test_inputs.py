import os
from pathlib import Path

import pytest

from rfaudit._batch.inputs import expand


@pytest.fixture(autouse=True)
def _files(_in_an_empty_folder):
    names = "b.pdf A.PDF c.docx ~$c.docx ._b.pdf old.doc logo.png run.log sub/d.txt .git/e.txt [FCC]/f.pdf"
    for name in names.split():
        path = Path("in", name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()


def names(*arguments):
    return [Path(entry.path).as_posix().removeprefix("in/") for entry in expand(arguments)]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("in", "[FCC]/f.pdf A.PDF b.pdf c.docx old.doc sub/d.txt"),
        ("in/*", "[FCC]/f.pdf A.PDF b.pdf c.docx old.doc sub/d.txt"),
        ("in/*.docx", "c.docx"),
        ("in/*.log", "run.log"),
        ("in/**/*.txt", "sub/d.txt"),
        ("in/[FCC]/*.pdf", "[FCC]/f.pdf"),
        ("in/logo.png", "logo.png"),
        ("in/c.docx in/~$c.docx", "c.docx"),
        ("in/sub in/b.pdf in/sub/d.txt", "sub/d.txt b.pdf"),
    ],
)
def test_expansion(arguments, expected):
    assert names(*arguments.split()) == expected.split()


def test_an_argument_that_gives_no_file_is_a_problem():
    Path("empty").mkdir()
    folder, wildcard = expand(["empty", "in/*.xlsx"])
    assert "holds no report" in folder.problem
    assert "wildcard" in wildcard.problem


def test_a_folder_gives_its_workbooks_with_macros():
    Path("in/sub/g.xlsm").touch()
    assert names("in/sub") == ["sub/d.txt", "sub/g.xlsm"]


def test_a_folder_that_cannot_be_opened_is_a_problem(monkeypatch):
    def scandir(path, real=os.scandir):
        if Path(path).name == "sub":
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)
    problems = [entry.problem for entry in expand(["in"]) if entry.problem]
    assert problems == ["The folder cannot be opened: Permission denied."]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_link_back_to_a_parent_is_followed_once():
    before = names("in")
    Path("in/sub/loop").symlink_to("..")
    assert names("in") == before
