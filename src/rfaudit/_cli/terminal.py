"""Standard output and standard error: what they can show, and writing to them safely."""

import errno
import io
import os
import re
import sys
from contextlib import suppress
from typing import TextIO

from rfaudit._errors import OutputError

DEFAULT_WIDTH = 80
_NARROWEST, _WIDEST = 40, 120
# Control characters other than tab and line feed, and the marks that reorder text.
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4


class ClosedPipeError(Exception):
    """Whoever was reading standard output has gone, as `head` does."""


def prepare_streams() -> None:
    """Make sure that a legacy code page cannot crash a message or the help."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def encoding() -> str:
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def shows_unicode() -> bool:
    return encoding().lower().startswith(("utf", "cp65001"))


def width(stream: TextIO) -> int:
    try:
        columns = os.get_terminal_size(stream.fileno()).columns or DEFAULT_WIDTH
    except (AttributeError, OSError, ValueError):
        return DEFAULT_WIDTH
    return max(_NARROWEST, min(columns, _WIDEST))


def shows_colour() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return is_terminal(sys.stdout) and _enable_escape_codes()


def _enable_escape_codes() -> bool:
    """A Windows console prints escape codes as text until asked not to, and an old one refuses."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        kernel = ctypes.windll.kernel32
        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
        return bool(
            kernel.GetConsoleMode(console, ctypes.byref(mode))
            and kernel.SetConsoleMode(console, mode.value | _ENABLE_VIRTUAL_TERMINAL_PROCESSING)
        )
    return True


def neutralise(text: str) -> str:
    """Spell out the characters that a terminal would obey."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode("ascii"), text)


def warn(message: str) -> None:
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"rfaudit: {neutralise(message)}", file=sys.stderr, flush=True)


def write_text(text: str) -> None:
    """Write for a person to read, in the encoding that standard output expects."""
    write_bytes(text.encode(encoding(), "backslashreplace"))


def write_bytes(data: bytes) -> None:
    if sys.stdout is None:
        raise OutputError("cannot write the results: standard output is closed")
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        _abandon_standard_output()
        # Windows reports a closed pipe as EINVAL.
        if error.errno in (errno.EPIPE, errno.EINVAL):
            raise ClosedPipeError from error
        raise OutputError(f"cannot write to standard output: {error.strerror or error}") from error


def _abandon_standard_output() -> None:
    """Python flushes it again on exit, and would print the same failure."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), sys.stdout.fileno())
