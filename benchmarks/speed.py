"""Time rfaudit against pdfplumber, PDFium and openpyxl, as whole processes side by side.

    python benchmarks/speed.py [FOLDER] [--sar PDF] [--workbook XLSX] [--runs 5] [--only PART]

FOLDER gives the short PDFs and the longest one. Every part whose input is given is run.
It needs Linux or macOS, and the project's dev extra.
"""

import argparse
import os
import platform
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

from made_reports import make_input
from timing import Bench, compile_packages, python, rfaudit, verdict

SHORT_PAGES = 15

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
WORKBOOK_BASELINE = """
import sys, openpyxl
openpyxl.load_workbook(sys.argv[1])
"""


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


def sar_report(bench: Bench, path: Path) -> None:
    baseline, floor, ours = bench.compare(f"{path.name}, a measured-SAR report", against_readers([path]))
    verdict("times faster than the baseline", baseline.seconds / ours.seconds, least=8)
    verdict("times the floor", ours.seconds / floor.seconds)


def workbook(bench: Bench, path: Path) -> None:
    commands = {"openpyxl (baseline)": python(WORKBOOK_BASELINE, [path]), "rfaudit --jobs 1": rfaudit([path])}
    baseline, ours = bench.compare(f"{path.name}, a workbook", commands)
    verdict("times the baseline's time", ours.seconds / baseline.seconds, most=4)
    verdict("peak MB", ours.peak_mb, most=500)


def scaling(bench: Bench) -> None:
    for what, count in (("rows", 100), ("pages", 10), ("files", 30)):
        commands = {
            f"{size} {what}": rfaudit([bench.aside.submit(make_input, bench.scratch, what, size).result()])
            for size in (count, 10 * count)
        }
        small, large = bench.compare(f"Ten times the {what}", commands)
        verdict("times the time", large.seconds / small.seconds, most=12)
        verdict("times the memory", large.peak_mb / small.peak_mb)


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


# Each part, and the argument that gives its input. Scaling makes its own.
PARTS = {"short": "folder", "longest": "folder", "sar": "sar", "workbook": "workbook", "scaling": None}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", help="searched for PDFs, with its subfolders")
    parser.add_argument("--sar", type=Path, metavar="PDF", help="a measured-SAR test report")
    parser.add_argument("--workbook", type=Path, metavar="XLSX", help="a large workbook")
    parser.add_argument("--runs", type=int, default=3, help="of each command; the median is shown")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part; may be repeated")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    for path in filter(None, (arguments.folder, arguments.sar, arguments.workbook)):
        if not path.exists():
            parser.error(f"{path} does not exist")
    possible = [part for part, source in PARTS.items() if source is None or getattr(arguments, source)]
    for part in arguments.only or ():
        if part not in possible:
            parser.error(f"--only {part} needs the {PARTS[part]} argument")
    arguments.only = arguments.only or possible
    return arguments


def main() -> None:
    arguments = parse_arguments()
    # A child's peak memory starts at its parent's, so whatever takes memory is done in another process.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1) as aside:
        aside.submit(compile_packages).result()
        pages = aside.submit(count_pages, arguments.folder).result() if arguments.folder else {}
        if arguments.folder and not pages:
            sys.exit(f"no PDF in {arguments.folder}")
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
        print(f"Median of {arguments.runs} runs. 'figures' counts those that were recomputed.")
        bench = Bench(arguments.runs, Path(scratch), aside)
        parts = {
            "short": lambda: short_files(bench, pages),
            "longest": lambda: longest_file(bench, pages),
            "sar": lambda: sar_report(bench, arguments.sar),
            "workbook": lambda: workbook(bench, arguments.workbook),
            "scaling": lambda: scaling(bench),
        }
        for part in arguments.only:
            parts[part]()


if __name__ == "__main__":
    main()
