"""`rfaudit check`: audit the inputs, and write each result as it comes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rfaudit import __version__
from rfaudit._audit import audit
from rfaudit._batch import run_batch
from rfaudit._batch.inputs import expand
from rfaudit._cli import terminal
from rfaudit._cli.exit_codes import ExitCode, exit_code_of, gravest
from rfaudit._cli.files import ProtectedFiles, atomic_writer
from rfaudit._cli.progress import Progress
from rfaudit._errors import OutputError, SettingsError
from rfaudit._read import STANDARD_INPUT
from rfaudit._render import Format, RenderOptions, render
from rfaudit._report import Report
from rfaudit._settings import Settings
from rfaudit._settings.waivers import WaiverUse

if TYPE_CHECKING:
    from rfaudit._cli.marked_copies import MarkedCopies


class Request(NamedTuple):
    paths: Sequence[str]
    settings: Settings
    settings_file: Path | None
    format: Format
    output: Path | None
    annotate: Path | None
    password: str | None
    jobs: int | None
    timeout: float | None
    verbose: bool

    @property
    def is_text_on_stdout(self) -> bool:
        return self.format == "text" and self.output is None


class Check:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._inputs = expand(request.paths)
        self._progress = Progress(len(self._inputs))
        self._waivers = WaiverUse(request.settings.waivers)
        self._codes: set[ExitCode] = set()

    def run(self) -> ExitCode:
        request = self._request
        with ExitStack() as stack:
            # Outputs are opened first, so that a long batch is not lost to a mistyped folder.
            write = self._open_output(stack)
            copies = self._open_marked_copies()
            task = partial(audit, settings=request.settings, password=request.password)
            reports = run_batch(
                self._inputs,
                task,
                jobs=request.jobs,
                timeout=request.timeout,
                on_finish=self._progress.advance,
            )
            stack.enter_context(closing(reports))
            stack.callback(self._progress.clear)
            self._progress.draw()
            for chunk in render(request.format, self._recorded(reports, copies), self._render_options()):
                write(chunk)
                self._progress.draw()
        for waiver in self._waivers.stale():
            terminal.warn(f"the waiver for {waiver} no longer matches any finding")
        if copies is not None:
            terminal.warn(f"marked copies of PDFs written to {request.annotate}: {copies.written}")
        return gravest(self._codes)

    def _recorded(self, reports: Iterable[Report], copies: MarkedCopies | None) -> Iterator[Report]:
        for entry, report in zip(self._inputs, reports, strict=True):
            self._codes.add(exit_code_of(report, self._request.settings.fail_on))
            self._waivers.record(report)
            if not self._request.is_text_on_stdout:
                self._explain_failure(report)
            if copies is not None and report.status != "unreadable":
                try:
                    copies.add(entry.path, report)
                except OutputError as error:
                    self._codes.add(ExitCode.FAILED)
                    self._warn(str(error))
            yield report

    def _explain_failure(self, report: Report) -> None:
        """The results go to a file or a program, so the person at the terminal would not see why."""
        if report.status == "unreadable":
            self._warn(f"{report.path}: {report.problem}")
        elif not report.evaluates_exposure:
            self._warn(f"{report.path}: holds no RF exposure evaluation")
        elif report.status == "nothing-checked":
            self._warn(f"{report.path}: no figure could be recomputed")
        for failure in report.failed_checks:
            self._warn(f"{report.path}: a check failed: {failure}")

    def _warn(self, message: str) -> None:
        self._progress.clear()
        terminal.warn(message)

    def _open_output(self, stack: ExitStack) -> Callable[[str], None]:
        output = self._request.output
        if output is None:
            return self._write_to_stdout
        if output in self._protected_files():
            raise OutputError(f"{output} is one of the inputs; give -o another name, or another folder")
        write = stack.enter_context(atomic_writer(output))
        return lambda chunk: write(_as_utf8(chunk))

    def _write_to_stdout(self, chunk: str) -> None:
        self._progress.make_way_for(chunk)
        if self._request.is_text_on_stdout:
            terminal.write_text(chunk)
        else:
            terminal.write_bytes(_as_utf8(chunk))

    def _open_marked_copies(self) -> MarkedCopies | None:
        if self._request.annotate is None:
            return None
        if STANDARD_INPUT in self._request.paths:
            raise SettingsError("--annotate cannot mark standard input; save it as a file first")
        from rfaudit._cli.marked_copies import MarkedCopies

        return MarkedCopies(self._request.annotate, self._protected_files(), self._request.password)

    def _protected_files(self) -> ProtectedFiles:
        # `rfaudit check - -o report.txt < report.txt` names its input only through the redirection.
        paths = ["/dev/stdin" if entry.path == STANDARD_INPUT else entry.path for entry in self._inputs]
        return ProtectedFiles(filter(None, [*paths, self._request.settings_file]))

    def _render_options(self) -> RenderOptions:
        on_stdout = self._request.is_text_on_stdout
        return RenderOptions(
            colour=on_stdout and terminal.shows_colour(),
            verbose=self._request.verbose,
            width=terminal.width(sys.stdout) if on_stdout else terminal.DEFAULT_WIDTH,
            ascii_only=on_stdout and not terminal.shows_unicode(),
            password=self._request.password,
            version=__version__,
        )


def _as_utf8(chunk: str) -> bytes:
    return chunk.encode("utf-8", "backslashreplace")
