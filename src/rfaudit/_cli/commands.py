"""The commands, their options and their help. Each imports its work late, so that --help is quick."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from rfaudit import __version__
from rfaudit._cli import terminal
from rfaudit._cli.exit_codes import LEVELS, ExitCode

if TYPE_CHECKING:
    from rfaudit._render import Format

_FORMATS = ("text", "json", "html", "csv", "sarif", "letter")
_FORMAT_BY_SUFFIX: dict[str, Format] = {".json": "json", ".html": "html", ".csv": "csv", ".sarif": "sarif"}
_PATH = click.Path(path_type=Path, readable=False)
_Value = TypeVar("_Value")


def _reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    password = click.option(
        "--password",
        envvar="RFAUDIT_PASSWORD",
        help="Open locked PDFs with this. Setting RFAUDIT_PASSWORD instead keeps it off the command line.",
    )
    config = click.option(
        "--config", type=_PATH, metavar="FILE", help="Use these settings, not the nearest rfaudit.toml."
    )
    no_config = click.option("--no-config", is_flag=True, help="Use no settings file.")
    return password(config(no_config(command)))


def _audit_options(command: Callable[..., Any]) -> Callable[..., Any]:
    options = [
        click.option(
            "--select",
            multiple=True,
            metavar="CODES",
            help="Report only these codes, prefixes or names, or questions.",
        ),
        click.option(
            "--ignore",
            multiple=True,
            metavar="CODES",
            help="Hide these codes, prefixes or names, or questions.",
        ),
        click.option(
            "--regime",
            type=click.Choice(["fcc", "ised", "eu", "au"], case_sensitive=False),
            help="The regime, where a report names none.",
        ),
        click.option(
            "--tier",
            type=click.Choice(["general", "occupational"], case_sensitive=False),
            help="The exposure tier, where a report names none.",
        ),
        click.option(
            "--distance", metavar="LENGTH", help="The distance, such as 20cm, where a report gives none."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, "-V", "--version", message="rfaudit %(version)s")
def rfaudit() -> None:
    """Recompute the figures of RF exposure reports, and show what does not hold.

    \b
    Examples:
      rfaudit review
      rfaudit check report.pdf
      rfaudit check submissions -o results.html
      rfaudit explain ARI001
      rfaudit limits --frequency 2480MHz --distance 5mm
    """


@rfaudit.command(short_help="Audit reports.")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--format",
    "format_",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="By default text, or what the name given to -o ends in.",
)
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="Write the results to this file.")
@click.option("--annotate", type=_PATH, metavar="DIR", help="Write a marked copy of each PDF here.")
@click.option("-v", "--verbose", is_flag=True, help="Show the device, and every figure with its working.")
@click.option(
    "--fail-on",
    type=click.Choice(LEVELS, case_sensitive=False),
    help="The mildest finding that gives exit code 1; warning by default.",
)
@_audit_options
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Files at a time; one a core by default."
)
@click.option(
    "--timeout",
    type=click.IntRange(min=1, max=86_400),
    metavar="SECONDS",
    help="Give up on a file after this long; 120 by default in a batch.",
)
@_reading_options
def check(
    format_: Format | None,
    output: Path | None,
    config: Path | None,
    no_config: bool,
    **options: Any,
) -> ExitCode:
    """Audit reports. PATH is a file, a folder, a wildcard, or - for standard input.

    \b
    Examples:
      rfaudit check report.pdf
      rfaudit check report.pdf --annotate marked
      rfaudit check report.docx --format letter -o reply.txt
      rfaudit check submissions "archive/*.pdf" -o results.csv

    \b
    Exit code, the first that applies:
      2  wrong usage, or a file could not be read or fully checked
      1  a finding at or above --fail-on
      3  in some file no figure could be recomputed, or a question is
         open that could change its verdict
      0  figures were recomputed and nothing was found
    """
    from rfaudit._cli.check import Check, Request
    from rfaudit._cli.options import settings_file, settings_from

    flags = _take_settings_flags(options)
    file = settings_file(config, no_config)
    request = Request(
        settings=settings_from(file, flags),
        settings_file=file,
        format=format_ or _FORMAT_BY_SUFFIX.get(output.suffix.lower() if output else "", "text"),
        output=None if output == Path("-") else output,
        **options,
    )
    return Check(request).run()


@rfaudit.command(short_help="Audit reports in the browser, and write the letter.")
@click.argument("paths", nargs=-1, metavar="[PATH]...")
@click.option("--no-browser", is_flag=True, help="Print the address, but do not open it.")
@click.option(
    "--port", type=click.IntRange(min=0, max=65_535), default=0, metavar="N", help="A free one by default."
)
@_audit_options
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Files at a time; one a core, up to 4, by default.",
)
@click.option(
    "--timeout",
    type=click.IntRange(min=1, max=86_400),
    metavar="SECONDS",
    help="Give up on a file after this long; 120 by default.",
)
@_reading_options
def review(config: Path | None, no_config: bool, **options: Any) -> None:
    """Open a page on this computer: drop reports on it, settle their findings, and copy the letter.

    PATH is a file, a folder or a wildcard to start with. End with Finish on the page, or Ctrl-C here.

    \b
    Examples:
      rfaudit review
      rfaudit review submissions
    """
    from rfaudit._cli.options import settings_file, settings_from
    from rfaudit._cli.review import run_review

    settings = settings_from(settings_file(config, no_config), _take_settings_flags(options))
    run_review(settings=settings, **options)


@rfaudit.command(short_help="Show what was read from a report.")
@click.argument("file")
@_reading_options
def extract(file: str, password: str | None, config: Path | None, no_config: bool) -> None:
    """Show what was read from FILE: tables, equations, and each quantity with its role.

    \b
    Example:
      rfaudit extract report.pdf
    """
    from rfaudit import _audit
    from rfaudit._cli.options import settings_file, settings_from
    from rfaudit._errors import ReadError
    from rfaudit._extract import describe

    settings = settings_from(settings_file(config, no_config), {})
    try:
        document = _audit.read(file, password)
    except ReadError as error:
        raise ReadError(f"{file}: {error}") from error
    for line in describe(document, _audit.extract(document, settings)):
        terminal.write_text(terminal.neutralise(line) + "\n")


@rfaudit.command(short_help="List every rule.")
@click.option("--format", "format_", type=click.Choice(["text", "markdown"]), default="text")
def rules(format_: str) -> None:
    """List every rule, a line each. As Markdown, give the whole reference."""
    from rfaudit._cli import reference

    if format_ == "markdown":
        terminal.write_bytes("".join(f"{line}\n" for line in reference.rules_as_markdown()).encode())
    else:
        reference.show(reference.rule_list(reference.standard_screen()))


@rfaudit.command(short_help="Say what a rule checks and why.")
@click.argument("code")
def explain(code: str) -> None:
    """Say what a rule checks and why, with a wrong and a right example. CODE may be the rule's name.

    \b
    Example:
      rfaudit explain ARI001
    """
    from rfaudit._cli import reference
    from rfaudit._settings.selection import rule_named

    rule = _parsed(rule_named, code, "CODE")
    reference.show(reference.explanation(reference.standard_screen(), rule))


@rfaudit.command(short_help="List the limits at a frequency.")
@click.option("--frequency", required=True, metavar="FREQUENCY", help="With its unit, such as 2480MHz.")
@click.option("--distance", metavar="LENGTH", help="With its unit, such as 5mm.")
@click.option("-v", "--verbose", is_flag=True, help="Show how each value is worked out.")
def limits(frequency: str, distance: str | None, verbose: bool) -> None:
    """List every limit and threshold that applies at a frequency and distance.

    \b
    Examples:
      rfaudit limits --frequency 915MHz
      rfaudit limits --frequency 2.48GHz --distance 5mm
    """
    from rfaudit._cli import reference
    from rfaudit._settings.measures import distance_in_mm, frequency_in_mhz

    frequency_mhz = _parsed(frequency_in_mhz, frequency, "--frequency")
    distance_mm = None if distance is None else _parsed(distance_in_mm, distance, "--distance")
    reference.show(reference.limit_list(reference.standard_screen(), frequency_mhz, distance_mm, verbose))


def _take_settings_flags(options: dict[str, Any]) -> dict[str, str | None]:
    flags = {name: options.pop(name, None) for name in ("fail_on", "regime", "tier", "distance")}
    return flags | {name: ",".join(given) for name in ("select", "ignore") if (given := options.pop(name))}


def _parsed(parse: Callable[[str], _Value], text: str, parameter: str) -> _Value:
    try:
        return parse(text)
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint=parameter) from error
