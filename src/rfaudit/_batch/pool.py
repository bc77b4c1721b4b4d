"""Worker processes that can be lost one at a time.

ProcessPoolExecutor cannot stop a running task, and one crash fails all of its tasks. Here each worker
has one file and a pipe of its own, so a crash or a hang is pinned on that file and costs no other.
"""

import multiprocessing
import signal
from contextlib import suppress
from multiprocessing import connection
from time import monotonic

from rfaudit._audit import unreadable
from rfaudit._batch.runners import Task
from rfaudit._errors import RfauditError, SettingsError
from rfaudit._process import tune_process
from rfaudit._report import Report

# Windows can wait on at most 63 handles.
_MOST_WORKERS = 61
# Waits are cut into pieces because the system's timers overflow on a very long time limit.
_LONGEST_WAIT_SECONDS = 60.0


class Pool:
    def __init__(self, task: Task, size: int, timeout: float) -> None:
        self._task = task
        self._size = min(size, _MOST_WORKERS)
        self._timeout = timeout
        self._idle: list[_Worker] = []
        self._busy: list[_Worker] = []

    def has_room(self) -> bool:
        return len(self._busy) < self._size

    def start(self, path: str) -> None:
        worker = self._idle.pop() if self._idle else _Worker(self._task)
        self._busy.append(worker)
        worker.begin(path, deadline=monotonic() + self._timeout)

    def collect(self, *, wait: bool) -> dict[str, Report]:
        if not self._busy:
            return {}
        time_left = min(worker.deadline for worker in self._busy) - monotonic()
        patience = max(0.0, min(time_left, _LONGEST_WAIT_SECONDS)) if wait else 0.0
        answered = connection.wait([worker.pipe for worker in self._busy], patience)
        finished = {}
        for worker in list(self._busy):
            if worker.pipe in answered:
                finished[worker.path] = self._receive(worker)
            elif monotonic() >= worker.deadline:
                problem = f"The audit did not finish within {self._timeout:g} s. --timeout allows longer."
                self._discard(worker)
                finished[worker.path] = unreadable(worker.path, problem)
        return finished

    def close(self) -> None:
        for worker in self._idle + self._busy:
            worker.stop()
        self._idle, self._busy = [], []

    def _receive(self, worker: "_Worker") -> Report:
        try:
            answer: Report | SettingsError = worker.pipe.recv()
        except (EOFError, OSError):
            code = self._discard(worker)
            return unreadable(worker.path, f"The process that was reading it crashed (exit code {code}).")
        if isinstance(answer, SettingsError):
            raise answer
        self._busy.remove(worker)
        self._idle.append(worker)
        return answer

    def _discard(self, worker: "_Worker") -> int | None:
        self._busy.remove(worker)
        return worker.stop()


class _Worker:
    def __init__(self, task: Task) -> None:
        self.path = ""
        self.deadline = 0.0
        try:
            self.pipe, far_end = multiprocessing.Pipe()
            with far_end:
                self._process = multiprocessing.Process(target=_serve, args=(task, far_end), daemon=True)
                self._process.start()
        except OSError as error:
            raise RfauditError(f"cannot start a worker process: {error}; try fewer --jobs") from error

    def begin(self, path: str, deadline: float) -> None:
        self.path, self.deadline = path, deadline
        # If the process has died, its closed pipe says so when the answer is collected.
        with suppress(OSError):
            self.pipe.send(path)

    def stop(self) -> int | None:
        """End the process, and give its exit code."""
        self._process.kill()
        self._process.join()
        self.pipe.close()
        return self._process.exitcode


def _serve(task: Task, pipe: connection.Connection) -> None:
    # Ctrl-C reaches every process of a console. The parent answers it, and stops its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tune_process()
    parent = multiprocessing.parent_process()
    assert parent is not None
    with suppress(EOFError, OSError):
        while parent.sentinel not in connection.wait([pipe, parent.sentinel]):
            path = pipe.recv()
            try:
                pipe.send(task(path))
            except SettingsError as error:
                pipe.send(error)
