"""The lab's calculation: every figure with its printed text, and the place where a misprint enters."""

from collections.abc import Callable
from dataclasses import dataclass, field

from generator.style import Style

# Calculations run in mW, cm, MHz and mW/cm². These are the sizes of the other units.
UNIT_SIZES = {"W": 1000, "mm": 0.1, "m": 100, "GHz": 1000, "W/m²": 0.1, "%": 0.01}


@dataclass(frozen=True)
class Figure:
    role: str
    unit: str
    text: str
    printed: float
    """What the text says, in the units of the calculation."""
    value: float
    """What later figures are worked from."""
    quoted: str
    """The text that later equations and tables repeat."""
    derived: bool = False
    working: str | None = None


@dataclass(frozen=True)
class Misprint:
    index: int
    """Which of the printed derived figures."""
    factor: float
    shift_db: float
    carried: bool


@dataclass
class Evaluation:
    """The printed figures of one channel, in the order they were worked."""

    radio: str
    figures: dict[str, Figure] = field(default_factory=dict)


class Calculation:
    def __init__(self, style: Style, misprint: Misprint | None) -> None:
        self.style = style
        self.evaluations: list[Evaluation] = []
        self.derived: list[Figure] = []
        self.passes = True
        self._misprint = misprint

    def begin(self, radio: str) -> None:
        self.evaluations.append(Evaluation(radio))

    def given(self, role: str, value: float, unit: str, text: str | None = None) -> Figure:
        text = self.style.localise(text or self.style.exact(value / UNIT_SIZES.get(unit, 1)))
        return self._record(Figure(role, unit, text, value, value, text))

    def derive(
        self,
        role: str,
        unit: str,
        formula: Callable[..., float],
        *inputs: Figure,
        working: str | None = None,
        optional: bool = False,
    ) -> Figure:
        """Work out a figure. Only some labs print an optional one; the rest keep it unrounded."""
        exact = formula(*(figure.value for figure in inputs))
        if optional and not self.style.shows(role):
            return Figure(role, unit, "", exact, exact, "")
        if working:
            working = self.style.localise(working).format(*map(_operand, inputs))
        text, printed, value = self._print(exact, unit)
        quoted = text
        misprint = self._misprint
        if misprint and misprint.index == len(self.derived):
            wrong = exact + misprint.shift_db if unit.startswith("dB") else exact * misprint.factor
            text, printed, wrong_value = self._print(wrong, unit)
            if misprint.carried:
                quoted, value = text, wrong_value
        self.derived.append(Figure(role, unit, text, printed, value, quoted, True, working))
        return self._record(self.derived[-1])

    def limit(self, role: str, unit: str, formula: Callable[..., float], *inputs: Figure) -> Figure:
        """A limit: copied from the rule where that gives a round number, and otherwise derived."""
        value = float(formula(*(figure.value for figure in inputs)))
        if value.is_integer():
            return self.given(role, value, unit)
        return self.derive(role, unit, formula, *inputs)

    def require(self, limit: float, *figures: Figure) -> None:
        """Note whether the figures, as printed, bear out a pass."""
        self.passes &= all(figure.printed < limit for figure in figures)

    def _print(self, exact: float, unit: str) -> tuple[str, float, float]:
        size = UNIT_SIZES.get(unit, 1)
        number = self.style.decibels(exact) if unit.startswith("dB") else self.style.linear(exact / size)
        printed = float(number) * size
        return self.style.localise(number), printed, printed if self.style.works_from_printed else exact

    def _record(self, figure: Figure) -> Figure:
        self.evaluations[-1].figures[figure.role] = figure
        return figure


def _operand(figure: Figure) -> str:
    return f"({figure.quoted})" if figure.quoted.startswith("-") or " " in figure.quoted else figure.quoted
