"""Audit a range of generated reports, or write one. Run with PYTHONPATH=tests."""

import argparse
import tempfile
from pathlib import Path

from generator import generate
from generator.judge import miss


def audit_seeds(seeds: range) -> bool:
    """Print each miss and then the shares. True if nothing was missed."""
    hits = {False: 0, True: 0}
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            for fault in hits:
                case = generate(seed, fault)
                if problem := miss(case, Path(folder)):
                    print(f"{case.name} ({case.description}): {problem}")
                else:
                    hits[fault] += 1
    for fault, title in ((False, "right reports with no alarm"), (True, "misprints with exactly one alarm")):
        print(f"{title}: {hits[fault]}/{len(seeds)} ({hits[fault] / len(seeds):.0%})")
    return all(count == len(seeds) for count in hits.values())


def show(seed: int, fault: bool, folder: Path) -> None:
    case = generate(seed, fault)
    folder.mkdir(parents=True, exist_ok=True)
    print(f"{case.text}\n\n{case.save(folder)}: {case.description}")
    if case.wrong:
        print(f"Misprinted: {case.wrong}")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m generator", description=__doc__)
    parser.add_argument("first", type=int, nargs="?", help="first seed to audit")
    parser.add_argument("last", type=int, nargs="?", help="last seed to audit")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one report and write its file")
    parser.add_argument("--fault", action="store_true", help="with --show: misprint one figure")
    parser.add_argument("--out", type=Path, default=Path(tempfile.gettempdir()), metavar="DIR")
    arguments = parser.parse_args()
    if arguments.show is not None:
        show(arguments.show, arguments.fault, arguments.out)
        return 0
    if arguments.last is None or arguments.last < arguments.first:
        parser.error("give FIRST and LAST in rising order, or --show SEED")
    return 0 if audit_seeds(range(arguments.first, arguments.last + 1)) else 1


if __name__ == "__main__":
    raise SystemExit(main())
