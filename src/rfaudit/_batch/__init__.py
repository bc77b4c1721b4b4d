"""Audit many files: on every core of this machine, or on any concurrent.futures.Executor."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial

from rfaudit._audit import audit
from rfaudit._batch.inputs import Input, expand
from rfaudit._batch.pool import Pool
from rfaudit._batch.runners import ExecutorRunner, Runner, Task
from rfaudit._batch.schedule import audit_here, in_order
from rfaudit._errors import SettingsError
from rfaudit._report import Report
from rfaudit._settings import Settings

DEFAULT_TIMEOUT_SECONDS = 120.0


def audit_many(
    paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    executor: Executor | None = None,
    settings: Settings | None = None,
    password: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
) -> Iterator[Report]:
    """Audit files, folders and wildcards, giving a Report for each file in a stable order.

    `jobs` worker processes are started, by default one for each core. A file that crashes its worker,
    or takes over `timeout` seconds (120 by default), is reported as unreadable. A single file is
    audited in this process unless a timeout is given.

    With an `executor`, the files go to it instead and `jobs` says how many workers it has. Its tasks
    cannot be stopped from here, so it takes no timeout.
    """
    if jobs is not None and jobs < 1:
        raise SettingsError("jobs must be at least 1")
    if timeout is not None and not timeout > 0:
        raise SettingsError("timeout must be above zero")
    if timeout is not None and executor is not None:
        raise SettingsError("an executor's tasks cannot be stopped, so it takes no timeout")
    inputs = expand([paths] if isinstance(paths, str | os.PathLike) else paths)
    task = partial(audit, settings=settings, password=password)
    return run_batch(inputs, task, executor=executor, jobs=jobs, timeout=timeout)


def run_batch(
    inputs: Sequence[Input],
    task: Task,
    *,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    on_finish: Callable[[], None] = lambda: None,
) -> Generator[Report, None, None]:
    if len(inputs) == 1 and executor is None and timeout is None:
        yield audit_here(inputs[0], task)
        return
    jobs = jobs or _usable_cores()
    runner = _runner(task, executor, jobs, timeout or DEFAULT_TIMEOUT_SECONDS)
    yield from in_order(inputs, task, runner, jobs, on_finish)


def _runner(task: Task, executor: Executor | None, jobs: int, timeout: float) -> Runner:
    return Pool(task, jobs, timeout) if executor is None else ExecutorRunner(task, executor)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
