"""Sets the figures out: in rows, transposed, as a worksheet or in prose, with some inputs stated apart."""

from itertools import pairwise

from generator.blocks import Block, Paragraph, Table
from generator.device import Device
from generator.figures import Evaluation, Figure
from generator.labels import heading, label, spell
from generator.style import SPREADSHEETS, Style

_TUNE_UP_ROLES = ("measured", "tune_up", "target", "tolerance", "maximum")
_MOVABLE_ROLES = ("distance", "gain", "duty", "loss")
_DISTANCE_SENTENCES = (
    "The antenna is kept at least {} from the body of any person.",
    "All figures are calculated at a separation distance of {}.",
    "Evaluation distance: {}",
    "The manufacturer declare the minimum distance between user and antenna is {}.",
)
_GAIN_SENTENCES = (
    "The {radio} antenna has a peak gain of {gain}.",
    "Antenna gain ({radio}): {gain}",
    "For {radio}, the maximum antenna gain is {gain}.",
)


def set_out(style: Style, device: Device, evaluations: list[Evaluation]) -> list[Block]:
    channels = evaluations[: len(device.channels)]
    roles = list(channels[0].figures)
    before: list[Block] = []
    after: list[Block] = []
    for moved, blocks, goes_after in _stated_apart(style, device, channels):
        roles = [role for role in roles if role not in moved]
        (after if goes_after else before).extend(blocks)
    body = {"rows": _rows, "transposed": _transposed, "worksheet": _worksheet, "prose": _prose}[style.layout]
    total = _simultaneous(style, channels, evaluations[-1]) if device.simultaneous else []
    return [*before, *body(style, channels, roles), *after, *total]


def _stated_apart(
    style: Style, device: Device, channels: list[Evaluation]
) -> list[tuple[list[str], list[Block], bool]]:
    """Roles that leave the main table, the blocks that state them, and whether those follow it."""
    dice, first = style.dice, channels[0].figures
    radios = list({channel.radio: channel for channel in channels}.values())
    apart: list[tuple[list[str], list[Block], bool]] = []

    place = dice.pick("distance place", ("column", "column", "before", "after"))
    if "distance" in first and place != "column":
        sentence = dice.pick("distance sentence", _DISTANCE_SENTENCES).format(
            _with_unit(style, first["distance"])
        )
        apart.append((["distance"], [_remark(sentence, place)], place == "after"))

    place = dice.pick("gain place", ("column", "column", "column", "before", "after", "table"))
    if "gain" in first and place == "table":
        apart.append((["gain"], [Paragraph("Antenna information"), _table(style, radios, ["gain"])], False))
    elif "gain" in first and place != "column":
        pattern = dice.pick("gain sentence", _GAIN_SENTENCES)
        sentences = [pattern.format(radio=r.radio, gain=_with_unit(style, r.figures["gain"])) for r in radios]
        apart.append((["gain"], [_remark(sentence, place) for sentence in sentences], place == "after"))

    tune_up = [role for role in _TUNE_UP_ROLES if role in first]
    if len(tune_up) > 1 and len(channels) == len(device.radios) and dice.chance("tune-up table", 0.2):
        apart.append(
            (tune_up, [Paragraph("Output power and tune-up"), _table(style, radios, tune_up)], False)
        )
    return apart


def _remark(sentence: str, place: str) -> Paragraph:
    return Paragraph(f"Note: {sentence}" if place == "after" else sentence)


def _with_unit(style: Style, figure: Figure) -> str:
    space = style.dice.pick("space before unit", (" ", " ", ""))
    return f"{figure.text}{space}{spell(style, figure.unit)}".strip()


def _verdict(style: Style) -> str:
    return style.dice.pick("verdict", ("Pass", "PASS", "Complies", "Compliant", "OK", "Passed"))


def _column_order(style: Style, roles: list[str]) -> list[str]:
    """The order of calculation, with some inputs moved and the limit sometimes ahead of the result."""
    rng = style.dice.stream("column order")
    order = list(roles)
    for index, role in enumerate(order):
        if role.endswith("_limit") and rng.random() < 0.25:
            order[index - 1], order[index] = role, order[index - 1]
    for role in _MOVABLE_ROLES:
        if role in order and rng.random() < 0.6:
            order.remove(role)
            order.insert(rng.randrange(1, len(order)), role)
    return order


def _unit_place(style: Style) -> str:
    return style.dice.pick("unit place", ("header", "header", "header", "row", "cell"))


def _table(style: Style, channels: list[Evaluation], roles: list[str], *, judged: bool = False) -> Table:
    place = _unit_place(style)
    units = [channels[0].figures[role].unit for role in roles]
    names = [
        heading(style, role, unit if place == "header" else "")
        for role, unit in zip(roles, units, strict=True)
    ]
    rows = [[label(style, "radio"), *names]]
    if place == "row":
        brackets = style.dice.pick("unit row", ("({})", "{}", "[{}]"))
        rows.append(["", *(brackets.format(spell(style, unit)) if unit else "" for unit in units)])
    header_rows = len(rows)
    for channel in channels:
        figures = [channel.figures[role] for role in roles]
        rows.append([channel.radio, *(_with_unit(style, f) if place == "cell" else f.text for f in figures)])
    if judged and style.dice.chance("verdict column", 0.75):
        rows[0].append(label(style, "verdict"))
        for index, row in enumerate(rows[1:], start=1):
            row.append("" if index < header_rows else _verdict(style))
    return Table(rows, header_rows)


def _rows(style: Style, channels: list[Evaluation], roles: list[str]) -> list[Block]:
    table = _table(style, channels, _column_order(style, roles), judged=True)
    if table.header_rows == 1:
        return [table]
    top = table.rows[0]
    merged = tuple(index for index, (left, right) in enumerate(pairwise(top)) if left == right)
    top = ["" if index - 1 in merged else name for index, name in enumerate(top)]
    return [Table([top, *table.rows[1:]], table.header_rows, merged)]


def _transposed(style: Style, channels: list[Evaluation], roles: list[str]) -> list[Block]:
    table = _table(style, channels, _column_order(style, roles), judged=True)
    return [Table([list(column) for column in zip(*table.rows, strict=True)])]


def _worksheet(style: Style, channels: list[Evaluation], roles: list[str]) -> list[Block]:
    blocks: list[Block] = []
    for channel in channels:
        figures = [channel.figures[role] for role in roles]
        if _unit_place(style) == "header":
            pairs = [(heading(style, figure.role, figure.unit), figure.text) for figure in figures]
        else:
            pairs = [(label(style, figure.role), _with_unit(style, figure)) for figure in figures]
        pairs = [(label(style, "radio"), channel.radio), *pairs, (label(style, "verdict"), _verdict(style))]
        if style.format in SPREADSHEETS:
            blocks.append(Table([[f"{name}:", value] for name, value in pairs], header_rows=0))
        else:
            blocks += [Paragraph(f"{name}: {value}") for name, value in pairs]
    return blocks


def _prose(style: Style, channels: list[Evaluation], roles: list[str]) -> list[Block]:
    blocks: list[Block] = []
    for channel in channels:
        blocks.append(
            Paragraph(style.dice.pick("lead-in", ("For {}:", "{} mode", "{}")).format(channel.radio))
        )
        blocks += [Paragraph(_sentence(style, channel.figures[role])) for role in roles]
        blocks.append(Paragraph(f"{label(style, 'verdict')}: {_verdict(style)}"))
    return blocks


def _sentence(style: Style, figure: Figure) -> str:
    name, amount = label(style, figure.role), _with_unit(style, figure)
    if figure.working:
        times = style.dice.pick("times", (" × ", " × ", " * ", "*", " x ", " · "))
        working = figure.working.replace(" × 10⁻", "×10⁻").replace(" × ", times)
        return f"{name} = {working.replace('π', style.dice.pick('pi', ('π', 'π', 'pi')))} = {amount}"
    pattern = style.dice.pick(
        f"sentence {figure.role}", ("The {} is {}.", "{} = {}", "The {} is taken as {}.")
    )
    return pattern.format(name, amount)


def _simultaneous(style: Style, channels: list[Evaluation], combination: Evaluation) -> list[Block]:
    total, name = combination.figures["sum"], label(style, "sum")
    one = style.localise(style.dice.pick("one", ("1", "1.0")))
    title = style.dice.pick("sum heading", ("Simultaneous transmission", "Co-located transmitters"))
    opening: list[Block] = [
        Paragraph(title, heading=True),
        Paragraph(f"{combination.radio} can transmit together."),
    ]
    form = (
        "equation" if style.layout == "prose" else style.dice.pick("sum form", ("equation", "table", "total"))
    )
    if form == "equation":
        return [*opening, Paragraph(f"{name} = {total.working} = {total.text} < {one}")]
    if form == "total":
        return [*opening, Paragraph(f"{name}: {total.text}, which is below the limit of {one}.")]
    ratios = [channel.figures.get("ratio") or channel.figures["field_ratio"] for channel in channels]
    header = [*(f"{channel.radio} ratio" for channel in channels), name, "Limit", label(style, "verdict")]
    return [
        *opening,
        Table([header, [*(ratio.quoted for ratio in ratios), total.text, one, _verdict(style)]]),
    ]
