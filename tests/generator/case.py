"""Draws a method, a device and a style from a seed, and writes the report."""

from dataclasses import dataclass
from pathlib import Path

from generator import boilerplate
from generator.blocks import Block, plain_text
from generator.device import Device, draw_device
from generator.dice import Dice
from generator.figures import Calculation, Figure, Misprint
from generator.layouts import set_out
from generator.methods import METHODS, Method, evaluate
from generator.style import Style, draw_style
from generator.writers import WRITERS

# Well clear of any rounding, and of the factors that a rule itself allows (1.64, 2.5, 2.56, 4, 5).
_FACTORS = (0.1, 0.27, 0.44, 2.2, 3.3, 10)
_SHIFTS_DB = (-6.4, -3.7, 2.7, 4.3, 10)
_MISPRINT_ATTEMPTS = 500


@dataclass(frozen=True)
class Case:
    name: str
    data: bytes
    suffix: str
    description: str
    text: str
    """The report's words and figures as plain text, whatever its format."""
    derived: tuple[str, ...]
    wrong: str | None

    def save(self, folder: Path) -> Path:
        path = folder / f"{self.name}{self.suffix}"
        path.write_bytes(self.data)
        return path


def generate(seed: int, fault: bool = False) -> Case:
    """A right report or, with `fault`, the same report with one derived figure misprinted."""
    dice = Dice(seed)
    method = dice.pick("method", METHODS)
    device, style = draw_device(dice, method.scope), draw_style(dice)
    calculation, blocks = _compose(method, device, style, None)
    description = f"{method.name}, {style.layout}, {style.format}"
    wrong = None
    if fault:
        misprint = _draw_misprint(method, device, style, calculation.derived)
        calculation, blocks = _compose(method, device, style, misprint)
        figure = calculation.derived[misprint.index]
        wrong = figure.text
        description += f"; {'carried' if misprint.carried else 'lone'} misprint of {figure.role}"
    suffix, write = WRITERS[style.format]
    return Case(
        name=f"seed-{seed}-fault" if fault else f"seed-{seed}",
        data=write(blocks, style),
        suffix=suffix,
        description=description,
        text=plain_text(blocks),
        derived=tuple(figure.text for figure in calculation.derived),
        wrong=wrong,
    )


def _compose(
    method: Method, device: Device, style: Style, misprint: Misprint | None
) -> tuple[Calculation, list[Block]]:
    calculation = Calculation(style, misprint)
    evaluate(method, device, calculation)
    return calculation, [
        *boilerplate.opening(style, method.name, device),
        *set_out(style, device, calculation.evaluations),
        *boilerplate.closing(style, device),
    ]


def _draw_misprint(method: Method, device: Device, style: Style, derived: list[Figure]) -> Misprint:
    """A misprint that is the report's only fault: its text is unique, and every Pass stays true."""
    rng = style.dice.stream("misprint")
    for _ in range(_MISPRINT_ATTEMPTS):
        index = rng.randrange(len(derived))
        # A maximum below the measured power would be a second fault.
        shifts = [shift for shift in _SHIFTS_DB if shift > 0 or derived[index].role != "maximum"]
        misprint = Misprint(index, rng.choice(_FACTORS), rng.choice(shifts), carried=rng.random() < 0.5)
        calculation, blocks = _compose(method, device, style, misprint)
        text = calculation.derived[index].text
        # Formats differ in how they hold a raised exponent, so such a figure has no one printed text.
        if calculation.passes and "×" not in text and plain_text(blocks).count(text) == 1:
            return misprint
    raise ValueError(f"Seed {style.dice.seed} has no figure that can be misprinted.")
