"""Right reports of any size, to see how time and memory grow."""

import math
import shutil
from collections.abc import Iterator
from pathlib import Path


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
