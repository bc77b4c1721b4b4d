"""`rules`, `explain` and `limits`: the rule book, laid out for reading."""

import sys
from collections.abc import Iterable, Iterator
from itertools import groupby

from rfaudit._cli import terminal
from rfaudit._render import RenderOptions
from rfaudit._render.screen import Column, Row, Screen
from rfaudit._rulebook.catalogue import Rule, catalogue
from rfaudit._rulebook.overview import ApplicableLimit, limits_at

_UNCONFIRMED_MARK = "*"
_SIGNIFICANT_DIGITS = 4


def standard_screen() -> Screen:
    options = RenderOptions(
        colour=terminal.shows_colour(),
        width=terminal.width(sys.stdout),
        ascii_only=not terminal.shows_unicode(),
    )
    return Screen(options)


def show(lines: Iterable[str]) -> None:
    terminal.write_text("".join(f"{line}\n" for line in lines))


def rule_list(screen: Screen) -> Iterator[str]:
    """Never wrapped, so that a search of the list finds whole rules."""
    rules = catalogue().values()
    name_width = max(len(rule.name) for rule in rules)
    for rule in rules:
        severity = screen.paint(f"{rule.severity:<8}", rule.severity)
        yield f"{rule.code}  {severity}  {rule.name:<{name_width}}  {screen.clean(_one_line(rule.summary))}"


def explanation(screen: Screen, rule: Rule) -> Iterator[str]:
    yield screen.paint(f"{rule.code} {rule.name} ({rule.severity})", "strong")
    yield ""
    yield from screen.labelled("", rule.summary, hang=0)
    for title, text in _details(rule):
        yield from ("", screen.paint(title, "strong"))
        yield from screen.labelled("  ", text)
    for title, example in _examples(rule):
        yield from ("", screen.paint(title, "strong"))
        for line in example.replace("\t", " | ").splitlines():
            yield f"  {screen.clean(line)}".rstrip()


def rules_as_markdown() -> Iterator[str]:
    yield "# Rules"
    yield ""
    yield "Made from `rules/catalogue.toml` by `rfaudit rules --format markdown`."
    yield "A rule's severity is the gravest that its findings can have."
    yield ""
    yield "| Code | Name | Severity | What it finds |"
    yield "|---|---|---|---|"
    for rule in catalogue().values():
        link = f"[{rule.code}](#{rule.code.lower()}-{rule.name})"
        yield f"| {link} | {rule.name} | {rule.severity} | {_markdown(rule.summary)} |"
    for rule in catalogue().values():
        yield from ("", f"## {rule.code} {rule.name}", "", _markdown(rule.summary), "")
        yield f"- **Severity:** {rule.severity}"
        yield from (f"- **{title}:** {_markdown(text)}" for title, text in _details(rule))
        for title, example in _examples(rule):
            yield from ("", f"{title}:", "", "```text", example, "```")


def _details(rule: Rule) -> list[tuple[str, str]]:
    details = {"Why it matters": rule.why, "Clause": rule.clause, "Request to the applicant": rule.request}
    return [(title, text) for title, text in details.items() if text]


def _examples(rule: Rule) -> list[tuple[str, str]]:
    return [("Wrong", rule.wrong.strip("\n")), ("Right", rule.right.strip("\n"))]


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _markdown(text: str) -> str:
    return _one_line(text).translate({ord(sign): f"\\{sign}" for sign in "\\|*_<"})


def limit_list(
    screen: Screen, frequency_mhz: float, distance_mm: float | None, verbose: bool
) -> Iterator[str]:
    where = f"{frequency_mhz:.12g} MHz" + ("" if distance_mm is None else f" and {distance_mm:.12g} mm")
    limits = limits_at(frequency_mhz, distance_mm)
    if not limits:
        yield f"The rule book has no limit at {where}."
        return
    yield screen.paint(f"Limits and thresholds at {where}", "strong")
    for regime, group in groupby(limits, key=lambda limit: limit.regime):
        columns = [
            Column(regime, wraps=True),
            Column("Value", numeric=True),
            Column("Unit"),
            Column("Clause", wraps=True),
        ]
        yield ""
        yield from screen.table(columns, [_limit_row(limit, verbose) for limit in group])
    yield ""
    if not all(limit.confirmed for limit in limits):
        yield f"{_UNCONFIRMED_MARK} Not confirmed against the published text. Check before relying on it."
    if distance_mm is None:
        yield "Give --distance for the thresholds that depend on one."


def _limit_row(limit: ApplicableLimit, verbose: bool) -> Row:
    # Through float again, so that 10000 is not written 1e+04.
    value = f"{float(f'{limit.value:.{_SIGNIFICANT_DIGITS}g}'):.12g}"
    clause = limit.citation if limit.confirmed else f"{limit.citation} {_UNCONFIRMED_MARK}"
    return Row([limit.what, value, limit.unit, clause], below=limit.working if verbose else "")
