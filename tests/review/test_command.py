"""`rfaudit review` as a user starts and ends it."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from review.client import Client

from rfaudit._cli import run
from rfaudit._cli.commands import review

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "fixtures" / "mpe-three-radios.txt"


@contextmanager
def started(folder, *arguments):
    command = [sys.executable, "-m", "rfaudit", "review", "--no-browser", "--no-config", "-j1", *arguments]
    environment = os.environ | dict.fromkeys(["TMPDIR", "TEMP", "TMP"], str(folder))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes) as process:
        try:
            yield process, Client(process.stdout.readline().strip())
        finally:
            process.kill()


def test_it_audits_its_paths_and_uploads_and_leaves_nothing_behind(tmp_path):
    with started(tmp_path, str(SAMPLE), "missing.pdf") as (process, client):
        client.upload("copy.txt", SAMPLE.read_bytes())
        assert {row["name"]: row["problem"] for row in client.rows()} == {
            SAMPLE.name: "",
            "copy.txt": "",
            "missing.pdf": "There is no such file.",
        }
        assert client.send("POST", "finish").status == 200
        _, messages = process.communicate()
    assert (process.returncode, len(messages.splitlines())) == (0, 1)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_must_be_repeated_to_lose_decisions(tmp_path):
    with started(tmp_path, str(SAMPLE)) as (process, client):
        (row,) = client.rows()
        client.decide(row, 0, state="accepted")
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "1 decision not saved" in process.stderr.readline()
        assert client.rows()[0]["accepted"] == 1
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == ("", 0)


def test_the_browser_is_opened_at_the_address_printed(monkeypatch, capsys):
    opened = []

    def finish_there(address):
        opened.append(address)
        return Client(address).send("POST", "finish")

    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    monkeypatch.setattr("webbrowser.open", finish_there)
    assert run(["review", "--no-config", "--port", str(port)]) == 0
    assert capsys.readouterr().out.splitlines() == opened
    assert urlsplit(opened[0]).port == port


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert run(["review", "--no-config", "--no-browser", "--port", str(port)]) == 2
    assert f"cannot listen on port {port}" in capsys.readouterr().err


def test_check_does_not_import_the_review():
    script = (
        "import sys; from rfaudit._cli import run; run(['check', '--no-config', sys.argv[1]]);"
        "print({'rfaudit._review', 'flask', 'waitress'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", script, SAMPLE], capture_output=True, check=True).stdout
    assert printed.splitlines()[-1] == b"set()"


def test_every_option_is_documented():
    page = (ROOT / "docs" / "review.md").read_text(encoding="utf-8")
    options = [option.opts for option in review.params if option.param_type_name == "option"]
    assert [names for names in options if not any(f"`{name}" in page for name in names)] == []
