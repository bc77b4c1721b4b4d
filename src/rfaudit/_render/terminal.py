"""`--format text`: findings in the manner of a compiler, then the verdicts and the counts."""

from collections.abc import Iterable, Iterator

from rfaudit._render import RenderOptions, device, plain, wording
from rfaudit._render.screen import Column, Row, Screen
from rfaudit._render.summary import Summary, shared_folder, tally
from rfaudit._report import Device, Figure, Finding, Location, Report, Verdict, WaivedFinding

_GUTTER = "   | "
_FIGURE_STYLES = {"inconsistent": "error", "carried": "warning", "unchecked": "unknown"}
_MOST_UNCHECKED = 8


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    screen = Screen(options)
    summaries: list[Summary] = []
    for report in reports:
        summaries.append(Summary.of(report))
        blocks = _blocks(screen, report, summaries[-1], options.verbose)
        yield ("\n" if len(summaries) > 1 else "") + "\n\n".join(map("\n".join, blocks)) + "\n"
    if len(summaries) > 1:
        yield "\n" + "\n".join(_closing_table(screen, summaries)) + "\n"


def _blocks(screen: Screen, report: Report, summary: Summary, verbose: bool) -> Iterator[list[str]]:
    yield [screen.paint(f"== {screen.clean(report.path)}", "strong")]
    if verbose and report.device:
        yield _device(screen, report.device)
    for finding in report.findings:
        yield _finding(screen, report.path, finding)
    for waived in report.waived:
        yield _waived(screen, waived)
    if verbose and report.figures:
        yield _figures(screen, report.figures)
    if report.verdicts:
        yield _verdicts(screen, report.verdicts)
    yield _ending(screen, report, summary, verbose)


def _finding(screen: Screen, path: str, finding: Finding) -> list[str]:
    lines = screen.labelled(f"{finding.level}[{finding.rule}]: ", finding.message, finding.level, "strong")
    lines.append(screen.paint("  --> ", "frame") + screen.clean(_address(path, finding.location)))
    lines += _underlined(screen, finding)
    if effect := wording.effect(finding):
        lines += screen.labelled("   = ", effect.lower().removesuffix("."), "frame", "error")
    for label, text in [*wording.details(finding), ("rule", finding.name)]:
        lines += screen.labelled(f"   = {label}: ", text, "frame", hang=5)
    return lines


def _address(path: str, location: Location) -> str:
    """Editors open `path:line:column` at a click."""
    if location.line:
        return f"{path}:{location.line}:{location.column or 1}"
    return ", ".join(filter(None, [path, wording.place(location)]))


def _underlined(screen: Screen, finding: Finding) -> list[str]:
    parts = wording.split(finding.excerpt) if finding.excerpt else ("", finding.stated, "")
    before, figure, after = map(screen.clean, parts)
    room = screen.width - len(_GUTTER)
    before, figure, after = plain.window(before.lstrip(), figure, after.rstrip(), room)
    indent, carets = plain.columns(before), "^" * plain.columns(figure)
    label = screen.clean(f"{wording.expected_label(finding)} {finding.expected}") if finding.expected else ""
    if indent + len(carets) + 1 + plain.columns(label) <= room or not label:
        marks = [f"{' ' * indent}{carets} {label}".rstrip()]
    elif plain.columns(label) < indent:
        marks = [f"{' ' * (indent - plain.columns(label) - 1)}{label} {carets}"]
    else:
        marks = [" " * indent + carets, *plain.wrap(label, room)]
    lines = [before + screen.paint(figure, finding.level) + after]
    lines += [screen.paint(mark, finding.level) for mark in marks]
    return [screen.paint(_GUTTER, "frame") + line for line in lines if line]


def _waived(screen: Screen, waived: WaivedFinding) -> list[str]:
    finding = waived.finding
    where = wording.place(finding.location)
    message = f"{finding.message} ({where})" if where else finding.message
    return [
        *screen.labelled(f"waived[{finding.rule}]: ", message, "strong"),
        *screen.labelled("   = reason: ", waived.reason, "frame", hang=5),
    ]


def _device(screen: Screen, described: Device) -> list[str]:
    lines = ["The device, as it was understood:"]
    for label, text in device.overview(described):
        lines += screen.labelled(f"  {label}: ", text, "frame", hang=4)
    rows = []
    for radio in described.radios:
        values, places = zip(*map(device.declared, device.facts(radio)), strict=True)
        style = "" if radio.assessed else "unknown"
        rows.append(Row([radio.name, *(value or "-" for value in values)], style))
        sources = ["" if radio.assessed else "(not assessed)", *(f"({at})" if at else "" for at in places)]
        if any(sources):
            rows.append(Row(sources, style))
    columns = [Column(title, wraps=True) for title in ("Radio", *device.FACT_TITLES)]
    return lines + (screen.table(columns, rows) if rows else [])


def _figures(screen: Screen, figures: list[Figure]) -> list[str]:
    columns = [
        Column("Place", wraps=True),
        Column("Figure", wraps=True),
        Column("Printed", numeric=True, wraps=True),
        Column("Recomputed", numeric=True),
        Column("Status"),
    ]
    rows = []
    for figure in wording.in_page_order(figures):
        cells = [
            wording.row_or_line(figure.location),
            wording.role(figure),
            wording.with_unit(figure.stated, figure.unit),
            "" if figure.recomputed is None else wording.number(figure.recomputed),
            wording.STATUS_WORDS[figure.status],
        ]
        rows.append(Row(cells, _FIGURE_STYLES.get(figure.status, ""), wording.working(figure)))
    return ["Every figure:", *screen.table(columns, rows)]


def _verdicts(screen: Screen, verdicts: list[Verdict]) -> list[str]:
    columns = [
        Column("Source", wraps=True),
        Column("Value", numeric=True),
        Column("Limit"),
        Column("Share", numeric=True),
        Column("Result"),
    ]
    rows = []
    for basis, group in wording.by_basis(verdicts):
        for index, verdict in enumerate(group):
            cells = [
                verdict.subject,
                wording.number(verdict.value),
                wording.with_unit(wording.number(verdict.limit), verdict.unit),
                wording.share(verdict),
                "within" if verdict.passes else "OVER",
            ]
            rows.append(Row(cells, "" if verdict.passes else "error", above="" if index else f"[{basis}]"))
    return ["Worked again from the report's inputs:", *screen.table(columns, rows)]


def _ending(screen: Screen, report: Report, summary: Summary, verbose: bool) -> list[str]:
    lines = []
    if summary.unchecked and not verbose:
        lines += screen.labelled("not checked: ", _unchecked(wording.unchecked(report)), "unknown")
    for label, text in wording.gaps(report):
        lines += screen.labelled(
            f"{label}: ", text, "strong" if label in ("skipped", "remark") else "unknown"
        )
    if report.status == "audited" or report.findings:
        lines += screen.labelled("", f"{summary.headline}.", style=summary.tone)
    if report.status != "unreadable" and report.evaluates_exposure:
        lines += screen.labelled("", f"{summary.figures_phrase}.")
    return lines


def _unchecked(unchecked: list[Figure]) -> str:
    listed = wording.mentions(unchecked, _MOST_UNCHECKED)
    return listed + (" (--verbose lists all)" if len(unchecked) > _MOST_UNCHECKED else "")


def _closing_table(screen: Screen, summaries: list[Summary]) -> list[str]:
    counts = [Column(title, numeric=True) for title in ("Err", "Warn", "Quest", "Checked", "Unchecked")]
    folder = shared_folder(summaries)
    rows = []
    for summary in sorted(summaries, key=lambda summary: summary.rank):
        numbers = (summary.errors, summary.warnings, summary.questions, summary.recomputed, summary.unchecked)
        cells = ["-" if summary.status == "unreadable" else str(count) for count in numbers]
        rows.append(Row([summary.path.removeprefix(folder), summary.outcome, *cells], summary.tone))
    return [
        screen.paint(screen.clean(f"== Worst first{f', in {folder}' if folder else ''}"), "strong"),
        "",
        *screen.table([Column("File", wraps=True), Column("Result"), *counts], rows),
        "",
        *screen.labelled("", f"{tally(summaries)}.", style="strong"),
    ]
