"""The command as a whole process, with real pipes, terminals and signals."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from cli.stand_ins import COMMAND, finding, write

from rfaudit import __version__
from rfaudit._cli import terminal

CHECK = [sys.executable, "-c", COMMAND, "check"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@pytest.mark.parametrize(("flag", "shown"), [("--version", f"rfaudit {__version__}"), ("--help", "Examples")])
def test_version_and_help_import_nothing_heavy(flag, shown):
    command = [sys.executable, "-X", "importtime", "-m", "rfaudit", flag]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert shown in done.stdout
    assert "click" in done.stderr
    assert "pydantic" not in done.stderr


@pytest.mark.parametrize(("format", "shown"), [("text", b"0.5 "), ("csv", "报告".encode())])
def test_a_legacy_code_page(format, shown):
    command = [*CHECK, write("报告.txt", finding(stated="0.5 ≤ √3")), "--format", format]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert shown in done.stdout
    assert b"\x1b" not in done.stdout


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*CHECK, write("a.txt"), write("b.txt")], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@posix_only
@pytest.mark.parametrize(
    ("number", "said"), [(signal.SIGINT, b"rfaudit: interrupted\n"), (signal.SIGTERM, b"")]
)
def test_a_signal_stops_the_workers_and_leaves_no_output(number, said):
    Path("a.txt").write_text("hang")
    marker = Path("a.txt.pid")
    with subprocess.Popen(
        [*CHECK, "a.txt", write("b.txt"), "-o", "out.json"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run started in the background would pass on its own deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (marker.exists() and marker.read_text()):
            assert process.poll() is None
            time.sleep(0.01)
        # A console sends Ctrl-C to the workers too.
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        assert process.communicate()[1] == said
    assert process.returncode == 128 + number
    assert sorted(path.name for path in Path().iterdir()) == ["a.txt", "a.txt.pid", "b.txt"]
    with pytest.raises(ProcessLookupError):
        os.kill(int(marker.read_text()), 0)


@posix_only
def test_a_terminal_gets_colour_and_a_progress_bar_that_clears_itself():
    screen, device = os.openpty()
    command = [*CHECK, write("a.txt", finding()), write("b.txt")]
    shown = b""
    with subprocess.Popen(
        command, stdout=device, stderr=device, env=os.environ | {"NO_COLOR": "", "TERM": "xterm"}
    ):
        os.close(device)
        with suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert b"\x1b[" in shown
    assert b"] 2/2 files" in shown
    left_on_screen = [line.rpartition(b"\r")[2] for line in shown.split(b"\r\n")]
    assert not any(b"/2 files" in line for line in left_on_screen)


def test_no_color_is_respected(monkeypatch):
    monkeypatch.setattr(terminal, "is_terminal", lambda stream: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("NO_COLOR", "1")
    assert not terminal.shows_colour()
