"""Failures that a user can mend. Their messages are shown as they are, with no traceback."""


class RfauditError(Exception):
    """The base of every error that rfaudit raises on purpose."""


class ReadError(RfauditError):
    """A report cannot be read. The message gives the cause; the caller adds the file's name."""


class SettingsError(RfauditError):
    """A settings file, a rules file or an option is wrong. The message names it and the cause."""


class OutputError(RfauditError):
    """A result cannot be written. The message names the file and the cause."""
