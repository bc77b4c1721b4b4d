"""What the scheduler needs of whatever audits its files, and that for any concurrent.futures.Executor."""

from collections.abc import Callable
from concurrent import futures
from typing import Protocol

from rfaudit._audit import describe_failure, unreadable
from rfaudit._errors import SettingsError
from rfaudit._report import Report

Task = Callable[[str], Report]
"""Audits the file at a path. It must pickle."""


class Runner(Protocol):
    def has_room(self) -> bool: ...

    def start(self, path: str) -> None: ...

    def collect(self, *, wait: bool) -> dict[str, Report]:
        """The reports finished since the last call, by the path that was started."""

    def close(self) -> None:
        """Abandon what has not finished."""


class ExecutorRunner:
    """The executor stays its owner's: it is never shut down, and its workers are never killed."""

    def __init__(self, task: Task, executor: futures.Executor) -> None:
        self._task = task
        self._executor = executor
        self._paths: dict[futures.Future[Report], str] = {}

    def has_room(self) -> bool:
        return True

    def start(self, path: str) -> None:
        try:
            future = self._executor.submit(self._task, path)
        except futures.BrokenExecutor as error:
            future = futures.Future()
            future.set_exception(error)
        self._paths[future] = path

    def collect(self, *, wait: bool) -> dict[str, Report]:
        if wait and not any(future.done() for future in self._paths):
            futures.wait(self._paths, return_when=futures.FIRST_COMPLETED)
        done = [(self._paths.pop(future), future) for future in list(self._paths) if future.done()]
        return {path: _outcome(path, future) for path, future in done}

    def close(self) -> None:
        for future in self._paths:
            future.cancel()


def _outcome(path: str, future: futures.Future[Report]) -> Report:
    try:
        return future.result()
    except SettingsError:
        raise
    except Exception as error:
        return unreadable(path, describe_failure(error, "waiting for a worker"))
