"""Time rfaudit against pdfplumber and PDFium on a folder of PDFs, as whole processes side by side.

    python benchmarks/speed.py FOLDER [--runs 5] [--only short|longest|one|scaling]

It needs Linux or macOS, and the project's dev extra for the files that it makes.
"""

import argparse
import compileall
import json
import math
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

SHORT_PAGES = 15
MOST_SINGLE_FILES = 20
TIMED_PACKAGES = (
    *("rfaudit", "click", "pydantic", "pydantic_core", "regex", "PIL", "pypdfium2", "pypdfium2_raw"),
    *("pdfplumber", "pdfminer", "charset_normalizer", "cryptography"),
)
BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

BASELINE = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
            page.extract_tables()
"""
FLOOR = """
import sys, pypdfium2
for path in sys.argv[1:]:
    pdf = pypdfium2.PdfDocument(path)
    for page in pdf:
        page.get_textpage().get_text_range()
    pdf.close()
"""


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
    figures = (
        figure for report in json.loads(output.read_bytes())["reports"] for figure in report["figures"]
    )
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


def against_readers(files: list[Path]) -> dict[str, list[str]]:
    return {
        "pdfplumber (baseline)": python(BASELINE, files),
        "PDFium text (floor)": python(FLOOR, files),
        "rfaudit --jobs 1": rfaudit(files),
    }


def short_files(bench: Bench, pages: dict[Path, int]) -> None:
    files = [path for path, count in pages.items() if count < SHORT_PAGES]
    if not files:
        print(f"\nNo PDF has under {SHORT_PAGES} pages.")
        return
    title = f"{len(files)} PDFs under {SHORT_PAGES} pages, {sum(map(pages.__getitem__, files))} pages in all"
    commands = against_readers(files) | {"rfaudit --jobs 2": rfaudit(files, jobs=2)}
    baseline, floor, one, two = bench.compare(title, commands)
    verdict("times faster than the baseline", baseline.seconds / one.seconds, least=5)
    verdict("times faster on two cores", one.seconds / two.seconds, least=1.6)
    verdict("times the floor", one.seconds / floor.seconds)


def longest_file(bench: Bench, pages: dict[Path, int]) -> None:
    path = max(pages, key=pages.__getitem__)
    baseline, floor, ours = bench.compare(f"{path.name}, {pages[path]} pages", against_readers([path]))
    verdict("times faster than the baseline", baseline.seconds / ours.seconds, least=30)
    verdict("peak MB", ours.peak_mb, most=250)
    verdict("times the floor", ours.seconds / floor.seconds)


def one_short_file(bench: Bench, pages: dict[Path, int]) -> None:
    """The baseline's time differs twofold among reports of one length, so no single one stands for all."""
    length = min(pages.values(), key=lambda count: abs(count - 2))
    files = [path for path, count in pages.items() if count == length][:MOST_SINGLE_FILES]
    timings = [bench.compare(f"{path.name}, {length} pages", against_readers([path])) for path in files]
    seconds = (statistics.median(each.seconds for each in column) for column in zip(*timings, strict=True))
    print(f"\nEach of these {len(files)} alone")
    print("  median seconds: baseline {:.2f}, floor {:.2f}, rfaudit {:.2f}".format(*seconds))
    ratios = [ours.seconds / baseline.seconds for baseline, _, ours in timings]
    verdict("times the baseline's time, median", statistics.median(ratios), most=1.5)
    verdict("times the baseline's time, worst", max(ratios), most=1.5)
    verdict("times the floor, median", statistics.median(t[2].seconds / t[1].seconds for t in timings))


def scaling(bench: Bench, pages: dict[Path, int]) -> None:
    for what, count in (("rows", 100), ("pages", 10), ("files", 30)):
        commands = {
            f"{size} {what}": rfaudit([bench.aside.submit(make_input, bench.scratch, what, size).result()])
            for size in (count, 10 * count)
        }
        small, large = bench.compare(f"Ten times the {what}", commands)
        verdict("times the time", large.seconds / small.seconds, most=12)
        verdict("times the memory", large.peak_mb / small.peak_mb)


def make_input(scratch: Path, what: str, count: int) -> Path:
    path = scratch / f"{count}-{what}.pdf"
    write_report(path, rows=count if what == "rows" else 10, tables=count if what == "pages" else 1)
    if what != "files":
        return path
    folder = path.with_suffix("")
    folder.mkdir()
    for number in range(count):
        shutil.copy(path, folder / f"{number}.pdf")
    return folder


def write_report(path: Path, rows: int, tables: int) -> None:
    """A right MPE report, each of whose tables starts a page."""
    from reportlab.lib.styles import getSampleStyleSheet
    from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

    header = ["Mode", "Frequency\n(MHz)", "Power\n(dBm)", "Power\n(mW)", "Antenna gain\n(dBi)"]
    header += ["Distance\n(cm)", "Power density\n(mW/cm2)", "Limit\n(mW/cm2)"]
    opening = "RF exposure evaluation under 47 CFR 1.1310, general population."
    story = []
    for table in range(tables):
        cells = [header, *mpe_rows(range(table * rows, (table + 1) * rows))]
        story.append(Paragraph(opening, getSampleStyleSheet()["Normal"]))
        story += [Table(cells, repeatRows=1, style=[("GRID", (0, 0), (-1, -1), 0.5, "black")]), PageBreak()]
    SimpleDocTemplate(str(path), leftMargin=30, rightMargin=30).build(story)


def mpe_rows(numbers: range) -> Iterator[list[str]]:
    for number in numbers:
        dbm = 5 + number * 37 % 2000 / 100
        mw = 10 ** (dbm / 10)
        density = mw * 10**0.2 / (4 * math.pi * 20**2)
        frequency = str(2402 + number % 79)
        yield [
            f"Mode {number + 1}",
            frequency,
            f"{dbm:.2f}",
            f"{mw:.3f}",
            "2.0",
            "20",
            f"{density:.6f}",
            "1.0",
        ]


def count_pages(folder: Path) -> dict[Path, int]:
    import pypdfium2

    pages = {}
    for path in sorted(folder.rglob("*.[pP][dD][fF]")):
        try:
            with closing(pypdfium2.PdfDocument(path)) as pdf:
                pages[path] = len(pdf)
        except pypdfium2.PdfiumError as error:
            print(f"Left out {path}: {error}", file=sys.stderr)
    return pages


def compile_packages() -> None:
    """As pip does on installing. With PYTHONDONTWRITEBYTECODE set, a checkout is compiled on every run."""
    for name in TIMED_PACKAGES:
        spec = find_spec(name)
        if spec is None or spec.origin is None:
            sys.exit(f"{name} is not installed; install the project with its dev extra")
        if not compileall.compile_dir(Path(spec.origin).parent, quiet=1):
            sys.exit(f"{name} cannot be byte-compiled, so its times would be too long")


PARTS = {"short": short_files, "longest": longest_file, "one": one_short_file, "scaling": scaling}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="searched for PDFs, with its subfolders")
    parser.add_argument("--runs", type=int, default=3, help="of each command; the median is shown")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part; may be repeated")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    # A child's peak memory starts at its parent's, so whatever takes memory is done in another process.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1) as aside:
        aside.submit(compile_packages).result()
        pages = aside.submit(count_pages, arguments.folder).result()
        if not pages:
            parser.error(f"no PDF in {arguments.folder}")
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
        print(f"Median of {arguments.runs} runs. 'figures' counts those that were recomputed.")
        for name in arguments.only or PARTS:
            PARTS[name](Bench(arguments.runs, Path(scratch), aside), pages)


if __name__ == "__main__":
    main()
