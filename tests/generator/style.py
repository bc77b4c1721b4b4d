"""One lab's habits: layout, file format, and how it prints numbers."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from generator.dice import Dice

LAYOUTS = ("rows", "rows", "rows", "rows", "transposed", "worksheet", "prose")
SPREADSHEETS = ("csv", "xlsx")
PAGES = ("tabs", "markdown", "aligned", "docx", "pdf-ruled", "pdf-borderless")
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SMALL_ENOUGH_FOR_EXPONENT = 0.01


@dataclass(frozen=True)
class Style:
    dice: Dice
    layout: str
    format: str
    decimals: int
    significant_digits: int
    truncates: bool
    works_from_printed: bool
    decimal_comma: bool
    exponent: str | None

    def unit(self, quantity: str, *units: str) -> str:
        """The unit for a quantity. Prose takes the first, for which the printed equations are written."""
        return units[0] if self.layout == "prose" else self.dice.pick(f"unit of {quantity}", units)

    def shows(self, intermediate: str) -> bool:
        return self.layout == "prose" or self.dice.chance(f"shows {intermediate}", 0.6)

    def exact(self, value: float) -> str:
        return f"{round(value, 9):.10g}"

    def decibels(self, value: float) -> str:
        return self._fixed(_decimal(value), 2)

    def linear(self, value: float) -> str:
        number = _decimal(value)
        magnitude = number.adjusted()
        if self.exponent and value < SMALL_ENOUGH_FOR_EXPONENT:
            return f"{self._fixed(number.scaleb(-magnitude), 2)}E{magnitude:+03d}"
        return self._fixed(number, max(self.decimals, self.significant_digits - 1 - magnitude))

    def localise(self, number: str) -> str:
        """A number in Python's notation, as this lab writes it."""
        if "E" in number and self.exponent == "×":
            mantissa, exponent = number.split("E")
            number = f"{mantissa} × 10{str(int(exponent)).translate(SUPERSCRIPTS)}"
        return number.replace(".", ",") if self.decimal_comma else number

    def _fixed(self, number: Decimal, decimals: int) -> str:
        rounding = ROUND_DOWN if self.truncates else ROUND_HALF_UP
        # Adding zero turns -0.00 into 0.00.
        return f"{number.quantize(Decimal(1).scaleb(-decimals), rounding) + 0:f}"


def _decimal(value: float) -> Decimal:
    """Drops binary noise, which would truncate 2.3 to 2.29."""
    return Decimal(f"{value:.11g}")


def draw_style(dice: Dice) -> Style:
    layout = dice.pick("layout", LAYOUTS)
    file_format = dice.pick("format", PAGES if layout == "prose" else PAGES + SPREADSHEETS)
    return Style(
        dice=dice,
        layout=layout,
        format=file_format,
        decimals=dice.pick("decimals", (1, 2, 2, 3, 4)),
        significant_digits=dice.pick("significant digits", (2, 3, 3, 4)),
        truncates=dice.chance("truncates", 0.15),
        works_from_printed=layout == "prose" or dice.chance("works from printed", 0.5),
        decimal_comma=file_format != "xlsx" and dice.chance("decimal comma", 0.15),
        exponent=dice.pick("exponent", (None,) * 7 + ("E", "E", "×")),
    )
