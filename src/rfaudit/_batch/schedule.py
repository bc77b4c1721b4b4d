"""Keep a runner busy, and give its reports back in the order of the inputs."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path

from rfaudit._audit import unreadable
from rfaudit._batch.inputs import Input
from rfaudit._batch.runners import Runner, Task
from rfaudit._read import STANDARD_INPUT
from rfaudit._report import Report

# How far the other workers may run ahead of a slow file, whose report they must wait behind.
_FILES_AHEAD_PER_JOB = 32
_LAST_FILES_PER_JOB = 4


def in_order(
    inputs: Sequence[Input], task: Task, runner: Runner, jobs: int, on_finish: Callable[[], None]
) -> Generator[Report, None, None]:
    """Only a window of files are being audited or waiting for their turn, so memory stays flat."""
    window = jobs * _FILES_AHEAD_PER_JOB
    waiting = deque(_starting_order([entry.path for entry in inputs if not _stays_here(entry)], jobs))
    finished: dict[str, Report] = {}
    held = 0

    def advance(*, wait: bool) -> None:
        nonlocal held
        collected = runner.collect(wait=wait)
        while waiting and held < window and runner.has_room():
            runner.start(waiting.popleft())
            held += 1
        finished.update(collected)
        for _ in collected:
            on_finish()

    with closing(runner):
        for entry in inputs:
            # Also between reports that are ready, so that no worker idles while they are written out.
            advance(wait=False)
            if _stays_here(entry):
                on_finish()
                yield audit_here(entry, task)
                continue
            while entry.path not in finished:
                advance(wait=True)
            held -= 1
            yield finished.pop(entry.path)


def audit_here(entry: Input, task: Task) -> Report:
    return unreadable(entry.path, entry.problem) if entry.problem else task(entry.path)


def _stays_here(entry: Input) -> bool:
    """A worker does not share this process's standard input."""
    return entry.problem is not None or entry.path == STANDARD_INPUT


def _starting_order(paths: list[str], jobs: int) -> list[str]:
    """The last files go largest first, so that the batch does not end on one busy core.

    The others keep their order, so that their reports are written out while the workers are busy.
    """
    last = jobs * _LAST_FILES_PER_JOB
    return paths[:-last] + sorted(paths[-last:], key=_size, reverse=True)


def _size(path: str) -> int:
    try:
        return Path(path).stat().st_size
    except (OSError, ValueError):
        return 0
