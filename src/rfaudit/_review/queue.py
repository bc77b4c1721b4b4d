"""The reports under review, and the workers that audit and draw them."""

import os
import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue

from rfaudit._audit import describe_failure, unreadable
from rfaudit._batch.inputs import Input
from rfaudit._errors import ReadError, RfauditError
from rfaudit._read import read_bytes
from rfaudit._render.summary import Summary
from rfaudit._review import tasks
from rfaudit._review.decisions import Decision
from rfaudit._review.entry import Entry
from rfaudit._review.store import Store
from rfaudit._review.worker import Worker
from rfaudit._settings import Settings

# Workers stay for the whole review, and one person cannot read faster than this many can audit.
_MOST_JOBS_BY_DEFAULT = 4


class ReviewQueue:
    def __init__(self, settings: Settings, password: str | None, jobs: int | None, timeout: float) -> None:
        self._settings = settings
        self._password = password
        self._store = Store()
        self._lock = threading.Lock()
        self._entries: dict[str, Entry] = {}
        self._waiting: SimpleQueue[Entry | None] = SimpleQueue()
        # Apart from the auditors, so that a report can be read while others are still being audited.
        self._painter = Worker(timeout)
        jobs = jobs or min(os.cpu_count() or 1, _MOST_JOBS_BY_DEFAULT)
        self._auditors = [Worker(timeout) for _ in range(jobs)]
        for worker in self._auditors:
            threading.Thread(target=self._audit_all, args=(worker,), daemon=True).start()

    def add_path(self, found: Input) -> Entry:
        return self._add(Entry(found.path, self._password, is_upload=False), found.problem)

    def add_upload(self, name: str, data: bytes) -> Entry:
        return self._add(Entry(name, self._password, is_upload=True, stored=self._store.add(data)), None)

    def add_refused(self, name: str, problem: str) -> Entry:
        return self._add(Entry(name, None, is_upload=True), problem)

    def get(self, id: str) -> Entry | None:
        return self._entries.get(id)

    def remove(self, entry: Entry) -> None:
        with self._lock:
            self._entries.pop(entry.id, None)

    def worst_first(self) -> list[Entry]:
        """Before them all, what waits for a password; after them, what has no result yet."""
        with self._lock:
            entries = list(self._entries.values())
        return sorted(entries, key=_rank)

    def unlock(self, entry: Entry, password: str) -> None:
        with self._lock:
            if entry.stage == "locked":
                entry.password, entry.stage, entry.problem = password, "waiting", ""
                self._waiting.put(entry)

    def decide(self, entry: Entry, index: int, decision: Decision) -> None:
        with self._lock:
            entry.decisions = entry.decisions | {index: decision}

    def count_unsaved(self) -> int:
        return sum(entry.unsaved for entry in self.worst_first())

    def draw(self, entry: Entry, activity: str, task: Callable[[bytes], bytes]) -> bytes:
        """Make a picture or a file from the report's content, in a worker."""
        return self._painter.call(activity, partial(task, self._content(entry)))

    def close(self) -> None:
        with self._lock:
            self._entries.clear()
        for worker in (*self._auditors, self._painter):
            self._waiting.put(None)
            worker.close()
        self._store.close()

    def _add(self, entry: Entry, problem: str | None) -> Entry:
        if problem:
            _fail(entry, problem)
        with self._lock:
            self._entries[entry.id] = entry
        if not problem:
            self._waiting.put(entry)
        return entry

    def _audit_all(self, worker: Worker) -> None:
        while entry := self._waiting.get():
            if entry.id in self._entries:
                self._audit(entry, worker)

    def _audit(self, entry: Entry, worker: Worker) -> None:
        entry.stage = "auditing"
        try:
            task = partial(
                tasks.audit_content, self._content(entry), entry.name, self._settings, entry.password
            )
            entry.audited = worker.call("auditing the file", task)
        except tasks.LockedError as error:
            entry.problem, entry.stage = str(error), "locked"
        except RfauditError as error:
            _fail(entry, str(error))
        except Exception as error:
            _fail(entry, describe_failure(error, "waiting for a worker"))
        else:
            entry.summary, entry.stage = Summary.of(entry.audited.report), "audited"

    def _content(self, entry: Entry) -> bytes:
        """A path is read once, so that the pages shown are those audited even if the file is replaced."""
        if entry.stored is None:
            if entry.is_upload:
                raise ReadError(entry.problem)
            entry.stored = self._store.add(read_bytes(entry.name))
        return self._store.read(entry.stored)


def _fail(entry: Entry, problem: str) -> None:
    entry.summary = Summary.of(unreadable(entry.name, problem))
    entry.problem, entry.stage = problem, "unreadable"


def _rank(entry: Entry) -> tuple[int, ...]:
    if entry.summary:
        return (1, *entry.summary.rank)
    return (0,) if entry.stage == "locked" else (2,)
