"""Time whole processes side by side, and print how they compare."""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import Executor
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

TIMED_PACKAGES = (
    *("rfaudit", "click", "pydantic", "pydantic_core", "regex", "PIL", "pypdfium2", "pypdfium2_raw"),
    *("pdfplumber", "pdfminer", "charset_normalizer", "cryptography", "openpyxl"),
)
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    """Of the largest process, where there are workers."""


def python(program: str, files: list[Path]) -> list[str]:
    return [sys.executable, "-c", program, *map(str, files)]


def rfaudit(files: list[Path], jobs: int = 1) -> list[str]:
    options = ["--format", "json", "--no-config", "--jobs", str(jobs)]
    return [sys.executable, "-m", "rfaudit", "check", *options, *map(str, files)]


def time_once(command: list[str], output: Path) -> Timing:
    with output.open("wb") as stream, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=stream, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        # A run that gave up early must not pass for a fast one. Findings are no failure.
        if process.returncode not in ((0, 1, 3) if "rfaudit" in command else (0,)):
            errors.seek(0)
            sys.exit(f"exit code {process.returncode}:\n{errors.read().decode(errors='replace')[-2000:]}")
    return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * BYTES_PER_RSS_UNIT / 1e6)


def count_recomputed(output: Path) -> int:
    reports = json.loads(output.read_bytes())["reports"]
    figures = (figure for report in reports for figure in report["figures"])
    return sum(figure["status"] not in ("input", "unchecked") for figure in figures)


class Bench:
    def __init__(self, runs: int, scratch: Path, aside: Executor) -> None:
        self.runs = runs
        self.scratch = scratch
        self.aside = aside

    def compare(self, title: str, commands: dict[str, list[str]]) -> list[Timing]:
        """Take the commands in turn, so that a busy moment costs all alike, and print their medians."""
        outputs = [self.scratch / f"{number}.out" for number in range(len(commands))]
        rounds = [list(map(time_once, commands.values(), outputs)) for _ in range(self.runs)]
        medians = [
            Timing(*map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)
        ]
        print(f"\n{title}\n  {'':24}{'wall s':>9}{'CPU s':>9}{'peak MB':>9}{'figures':>9}")
        for (name, command), timing, output in zip(commands.items(), medians, outputs, strict=True):
            figures = self.aside.submit(count_recomputed, output).result() if "rfaudit" in command else ""
            print(
                f"  {name:24}{timing.seconds:9.2f}{timing.cpu_seconds:9.2f}{timing.peak_mb:9.0f}{figures:>9}"
            )
        return medians


def verdict(what: str, value: float, *, least: float | None = None, most: float | None = None) -> None:
    target = ""
    if least is not None:
        target = f"  (target: at least {least:g}, {'met' if value >= least else 'MISSED'})"
    if most is not None:
        target = f"  (target: at most {most:g}, {'met' if value <= most else 'MISSED'})"
    print(f"  {what}: {value:.2f}{target}", flush=True)


def compile_packages() -> None:
    """As pip does on installing. With PYTHONDONTWRITEBYTECODE set, a checkout is compiled on every run."""
    for name in TIMED_PACKAGES:
        spec = find_spec(name)
        if spec is None or spec.origin is None:
            sys.exit(f"{name} is not installed; install the project with its dev extra")
        if not compileall.compile_dir(Path(spec.origin).parent, quiet=1):
            sys.exit(f"{name} cannot be byte-compiled, so its times would be too long")
