"""Keep the reports' content in one file with no name, which the system removes however the command ends."""

import io
import tempfile
import threading
from contextlib import suppress
from typing import NamedTuple

from rfaudit._errors import OutputError


class Stored(NamedTuple):
    start: int
    size: int


class Store:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        try:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 - open until close()
        except OSError as error:
            raise OutputError(f"cannot make a temporary file for the reports: {error}") from error

    def add(self, data: bytes) -> Stored:
        with self._lock:
            try:
                start = self._file.seek(0, io.SEEK_END)
                self._file.write(data)
                self._file.flush()
            except OSError as error:
                raise OutputError(f"The file cannot be kept for the review: {error.strerror}.") from error
        return Stored(start, len(data))

    def read(self, stored: Stored) -> bytes:
        with self._lock:
            self._file.seek(stored.start)
            return self._file.read(stored.size)

    def close(self) -> None:
        # A full disk would refuse the last of a write once more.
        with self._lock, suppress(OSError):
            self._file.close()
