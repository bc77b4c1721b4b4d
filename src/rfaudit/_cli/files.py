"""Write files whole or not at all, and never over an input."""

import errno
import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from rfaudit._errors import OutputError


class ProtectedFiles:
    """The inputs, known also under their other names: links, or another letter case."""

    def __init__(self, paths: Iterable[str | Path]) -> None:
        self._identities = {_identity(Path(path)) for path in paths} - {None}

    def __contains__(self, path: Path) -> bool:
        return _identity(path) in self._identities


def _identity(path: Path) -> tuple[int, int] | str | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    # Some network drives number every file 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(path.resolve())


@contextmanager
def failing_as_output_error(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        advice = (
            "; is it read-only, or open in another program?" if isinstance(error, PermissionError) else ""
        )
        raise OutputError(f"cannot write {path}: {error.strerror or error}{advice}") from error


@contextmanager
def atomic_writer(path: Path) -> Iterator[Callable[[bytes], None]]:
    """Give a function that writes to a draft, which takes the path's place if the block ends well."""
    with failing_as_output_error(path):
        target = Path(os.path.realpath(path))
        draft, stream = _open_draft(path, target)

    def write(data: bytes) -> None:
        with failing_as_output_error(path):
            stream.write(data)

    try:
        yield write
        with failing_as_output_error(path):
            stream.close()
            if draft:
                draft.replace(target)
    finally:
        with suppress(OSError):
            stream.close()
        if draft:
            with suppress(OSError):
                draft.unlink()


def _open_draft(path: Path, target: Path) -> tuple[Path | None, BinaryIO]:
    if path.exists() and not path.is_file():
        # A device or a named pipe must be written to, not replaced.
        return None, path.open("wb")
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    # Results are as confidential as reports, so a file that is replaced keeps its permissions.
    mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else 0o666
    draft = target.with_name(f".rfaudit-{os.urandom(6).hex()}.tmp")
    return draft, open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode))
