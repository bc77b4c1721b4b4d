"""What the product is known to miss: a line for each file, with its name and then its misses, in tabs."""

import re
from collections import Counter
from itertools import groupby
from pathlib import Path

from corpus.scoring import MEASURES, Trial

FOLDER = Path(__file__).parent / "baseline"
REPORTS = FOLDER / "reports.tsv"
ORIGINALS = FOLDER / "originals.tsv"
CASES = FOLDER / "cases.tsv"

Entries = dict[str, list[str]]


def how_to_record(name: str) -> str:
    return f"PYTHONPATH=tests python -m corpus --record {name.split('/')[0]}"


def read(file: Path) -> Entries:
    rows = (line.split("\t") for line in file.read_text(encoding="utf-8").splitlines() if line)
    return {name: fields for name, *fields in rows}


def rewrite(file: Path, folder: str, entries: Entries) -> None:
    """Replace the lines of one folder, and keep those of any other."""
    kept = {name: fields for name, fields in read(file).items() if not name.startswith(f"{folder}/")}
    lines = ("\t".join([name, *fields]) + "\n" for name, fields in sorted((kept | entries).items()))
    file.write_text("".join(lines), encoding="utf-8", newline="\n")


def pack(trials: list[Trial]) -> list[str]:
    """A field for each measure with a miss, such as `quiet` or `covered:2,5-9`."""
    fields = []
    for measure in MEASURES:
        if keys := [trial.key for trial in trials if trial.measure == measure and not trial.hit]:
            fields.append(f"{measure}:{_join(keys)}" if any(keys) else measure)
    return fields


def losses(recorded: list[str], trials: list[Trial]) -> list[str]:
    """The new misses on each measure that has more misses than were recorded."""
    lost = []
    for measure in MEASURES:
        before = _unpack(recorded, measure)
        misses = [trial for trial in trials if trial.measure == measure and not trial.hit]
        if len(misses) > len(before):
            # Alarms of one rule on one page share a key, so any of them may be the new one.
            new = Counter(miss.key for miss in misses) - Counter(before)
            lost += [f"{measure}: {miss.story}" for miss in misses if miss.key in new]
    return lost


def _join(keys: list[str]) -> str:
    if not all(map(str.isdigit, keys)):
        return ",".join(sorted(keys))
    runs = groupby(enumerate(keys), lambda pair: int(pair[1]) - pair[0])
    spans = ([key for _, key in run] for _, run in runs)
    return ",".join(span[0] if len(span) == 1 else f"{span[0]}-{span[-1]}" for span in spans)


def _unpack(fields: list[str], measure: str) -> list[str]:
    keys: list[str] = []
    for name, _, packed in (field.partition(":") for field in fields):
        for key in packed.split(",") if name == measure else ():
            span = re.fullmatch(r"(\d+)-(\d+)", key)
            keys += map(str, range(int(span[1]), int(span[2]) + 1)) if span else [key]
    return keys
