"""Print the scores of each folder under fixtures/corpus and fixtures/cases. Run with PYTHONPATH=tests."""

import argparse
from collections import Counter
from pathlib import Path

from corpus import baseline
from corpus.cases import case_folders, cases_in
from corpus.files import CORPUS, audit_all, labelled_reports, name_of, originals_of
from corpus.labels import labels_of
from corpus.originals import differences
from corpus.scoring import MEASURES, Trial, score


def run_reports(folder: Path, *, misses: bool, record: bool) -> None:
    reports = labelled_reports(folder)
    pairs = [(original, report) for report in reports for original in originals_of(report)]
    audits = audit_all(reports + [original for original, _ in pairs])
    scores = {name_of(report): score(labels_of(report), audits[report]) for report in reports}
    compared = {name_of(original): differences(audits[original], audits[pdf]) for original, pdf in pairs}
    unlike = {name: found for name, found in compared.items() if found}

    print(f"{folder.name}: {len(reports)} reports")
    print_pooled([trial for trials in scores.values() for trial in trials])
    if pairs:
        print_share("originals", len(pairs) - len(unlike), len(pairs))
    if misses:
        for name, trials in scores.items():
            print_each("miss", name, [f"{trial.measure}: {trial.story}" for trial in trials if not trial.hit])
    recorded, excused = baseline.read(baseline.REPORTS), baseline.read(baseline.ORIGINALS)
    for name, trials in scores.items():
        if name in recorded:
            print_each("WORSE", name, baseline.losses(recorded[name], trials))
    for name, found in unlike.items():
        new = Counter(found) - Counter(excused.get(name, []))
        print_each("miss", name, found if misses else [])
        print_each("WORSE", name, list(new))
    if record:
        packed = {name: baseline.pack(trials) for name, trials in scores.items()}
        baseline.rewrite(baseline.REPORTS, folder.name, packed)
        baseline.rewrite(baseline.ORIGINALS, folder.name, unlike)


def run_cases(folder: Path, *, misses: bool, record: bool) -> None:
    cases = cases_in(folder)
    audits = audit_all(case.path for case in cases)
    failing = {name_of(case.path): case for case in cases if not case.holds(audits[case.path])}

    print(f"{folder.name}: {len(cases)} cases")
    print_share("hold", len(cases) - len(failing), len(cases))
    recorded = baseline.read(baseline.CASES)
    for name, case in failing.items():
        if misses or name not in recorded:
            print_each("miss" if name in recorded else "WORSE", name, [f"{case.expect}: {case.why}"])
    if record:
        baseline.rewrite(baseline.CASES, folder.name, {name: [] for name in failing})


def print_pooled(trials: list[Trial]) -> None:
    for measure in MEASURES:
        if hits := [trial.hit for trial in trials if trial.measure == measure]:
            print_share(measure, sum(hits), len(hits))


def print_share(what: str, hits: int, tries: int) -> None:
    print(f"  {what:10}{hits / tries:7.1%}{f'{hits}/{tries}':>12}")


def print_each(heading: str, name: str, stories: list[str]) -> None:
    for story in stories:
        print(f"  {heading} {name} {story}")


def main() -> None:
    runs = [(folder, run_reports) for folder in sorted(CORPUS.iterdir()) if folder.is_dir()]
    runs += [(folder, run_cases) for folder in case_folders()]
    known = [folder.name for folder, _ in runs]
    parser = argparse.ArgumentParser(prog="python -m corpus", description=__doc__)
    parser.add_argument("folders", nargs="*", metavar="FOLDER", help=f"{', '.join(known)}; by default all")
    parser.add_argument("--misses", action="store_true", help="list every miss and false alarm")
    parser.add_argument("--record", action="store_true", help="rewrite the baseline of these folders")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.folders if name not in known]:
        parser.error(f"no folder named {', '.join(unknown)}; there are {', '.join(known)}")
    for folder, run in runs:
        if folder.name in (arguments.folders or known):
            run(folder, misses=arguments.misses, record=arguments.record)


if __name__ == "__main__":
    main()
