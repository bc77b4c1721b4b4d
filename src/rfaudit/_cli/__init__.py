"""The `rfaudit` command. Here every failure becomes a message and an exit code."""

import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from rfaudit._cli.commands import rfaudit
from rfaudit._cli.exit_codes import ExitCode
from rfaudit._cli.terminal import ClosedPipeError, prepare_streams, warn
from rfaudit._errors import RfauditError
from rfaudit._process import tune_process


def main() -> NoReturn:
    # Leaving by an exception stops the workers and removes a half-written output.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(ExitCode.TERMINATED))
    tune_process()
    prepare_streams()
    sys.exit(run(sys.argv[1:]))


def run(arguments: Sequence[str]) -> int:
    # Not click's own main(), which exits with 1, our code for findings, on Ctrl-C and on a closed pipe.
    try:
        with rfaudit.make_context("rfaudit", list(arguments)) as context:
            return int(rfaudit.invoke(context) or ExitCode.CLEAN)
    except click.exceptions.Exit as finished:
        return finished.exit_code
    except click.ClickException as error:
        error.show()
    except KeyboardInterrupt:
        warn("interrupted")
        return ExitCode.INTERRUPTED
    except (ClosedPipeError, BrokenPipeError):
        return ExitCode.CLOSED_PIPE
    except RfauditError as error:
        warn(str(error))
    except Exception as error:
        warn(f"stopped by an unexpected error ({type(error).__name__}: {error})")
    return ExitCode.FAILED
