"""A process for work on a report, so that a file that crashes or hangs it costs no decisions.

The batch's pool audits paths and nothing else. Here the work is any function, on content held in memory.
"""

import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from rfaudit._audit import describe_failure
from rfaudit._errors import RfauditError
from rfaudit._process import tune_process

_Result = TypeVar("_Result")
# A fork would copy the locks that the server's other threads hold.
_CONTEXT = multiprocessing.get_context("spawn")


class Worker:
    """Started at the first call, and again after it is lost. Calls from several threads take turns."""

    def __init__(self, timeout: float) -> None:
        self._timeout = timeout
        self._turn = threading.Lock()
        self._running: tuple[BaseProcess, Any] | None = None
        self._closed = False

    def call(self, activity: str, task: Callable[[], _Result]) -> _Result:
        """Give the result of a task that pickles, or raise RfauditError. The activity names it there."""
        with self._turn:
            if self._closed:
                raise RfauditError("The review has ended.")
            _, pipe = self._running = self._running or _start()
            try:
                pipe.send((activity, task))
                if not pipe.poll(self._timeout):
                    self._stop()
                    late = f"rfaudit did not finish {activity} within {self._timeout:g} s."
                    raise RfauditError(f"{late} --timeout allows longer.")
                answer: _Result | RfauditError = pipe.recv()
            except (EOFError, OSError):
                raise RfauditError(
                    f"The process that was {activity} crashed (exit code {self._stop()})."
                ) from None
        if isinstance(answer, RfauditError):
            raise answer
        return answer

    def close(self) -> None:
        self._closed = True
        if running := self._running:
            # Before taking a turn, because that is what ends a call that is under way.
            running[0].kill()
        with self._turn:
            self._stop()

    def _stop(self) -> int | None:
        if self._running is None:
            return None
        (process, pipe), self._running = self._running, None
        process.kill()
        process.join()
        pipe.close()
        return process.exitcode


def _start() -> tuple[BaseProcess, Any]:
    try:
        pipe, far_end = _CONTEXT.Pipe()
        with far_end, _holding_back_ctrl_c():
            process = _CONTEXT.Process(target=_serve, args=(far_end,), daemon=True)
            process.start()
    except OSError as error:
        raise RfauditError(f"A worker process cannot be started: {error}. Try fewer --jobs.") from error
    return process, pipe


@contextmanager
def _holding_back_ctrl_c() -> Iterator[None]:
    """A worker inherits this thread's mask, so Ctrl-C cannot give a traceback while it is starting."""
    if sys.platform == "win32":
        yield
        return
    # First, because starting the tracker lifts the mask.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection) -> None:
    # Ctrl-C reaches every process of a console. The parent answers it, and stops its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tune_process()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_outcome(*pipe.recv()))


def _outcome(activity: str, task: Callable[[], object]) -> object:
    try:
        return task()
    except RfauditError as error:
        return error
    except Exception as error:
        return RfauditError(describe_failure(error, activity))
