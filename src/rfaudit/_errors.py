"""Failures that a user can mend. Their messages are shown as they are, with no traceback."""

from collections.abc import Callable, Iterable
from typing import TypeVar

_Item = TypeVar("_Item")


class RfauditError(Exception):
    """The base of every error that rfaudit raises on purpose."""


class ReadError(RfauditError):
    """A report cannot be read. The message gives the cause; the caller adds the file's name."""


class SettingsError(RfauditError):
    """A settings file, a rules file or an option is wrong. The message names it and the cause."""


class OutputError(RfauditError):
    """A result cannot be written. The message names the file and the cause."""


def guarded(name: str, run: Callable[[], Iterable[_Item]], failures: list[str]) -> list[_Item]:
    """A fault inside one check is reported, and loses neither its own findings so far nor the others'."""
    found: list[_Item] = []
    try:
        found.extend(run())
    except SettingsError:
        raise
    except Exception as error:
        failures.append(f"{name}: {type(error).__name__}: {error}")
    return found
