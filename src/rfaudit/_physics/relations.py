"""The physical relations. Each is declared once, in base units, and can be solved for any variable."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from rfaudit._claims.quantity import Role
from rfaudit._physics.interval import IMPEDANCE, ONE, PI, UNDEFINED, Interval, exact


@dataclass(frozen=True, eq=False)
class Relation:
    """result ^ degree = coefficient · each input ^ its exponent."""

    name: str
    result: Role
    inputs: Mapping[Role, float]
    coefficient: Interval = ONE
    shown: tuple[str, int] | None = None
    """The constant as reports print it, with 1 if it multiplies and -1 if it divides."""
    degree: float = 1
    power: str = "radiated"
    """Which power it takes: "radiated" or "conducted"."""

    @property
    def exponents(self) -> dict[Role, float]:
        return {self.result: -self.degree, **self.inputs}

    def others(self, unknown: Role) -> list[Role]:
        return [role for role in self.exponents if role is not unknown]

    def solve(self, unknown: Role, *known: Interval) -> Interval:
        """From the values of `others(unknown)`, in that order."""
        low = high = best = 1.0
        for value, exponent in zip((self.coefficient, *known), _powers(self, unknown), strict=True):
            if value.low < 0 or (exponent < 0 and value.low == 0):
                return UNDEFINED
            least, most = (value.low, value.high) if exponent > 0 else (value.high, value.low)
            try:
                low, high, best = low * least**exponent, high * most**exponent, best * value.best**exponent
            except OverflowError:
                return UNDEFINED
        return Interval(low, high, best)


@cache
def _powers(relation: Relation, unknown: Role) -> list[float]:
    own = -relation.exponents[unknown]
    return [1 / own, *(relation.exponents[role] / own for role in relation.others(unknown))]


@cache
def template(relation: Relation, unknown: Role) -> str:
    """The working, with a numbered place for each of `others(unknown)`."""
    own = -relation.exponents[unknown]
    factors: list[tuple[str, float]] = [relation.shown] if relation.shown else []
    factors += [(f"{{{at}}}", relation.exponents[role]) for at, role in enumerate(relation.others(unknown))]
    above = [_raised(text, abs(power)) for text, power in factors if power * own > 0]
    below = [_raised(text, abs(power)) for text, power in factors if power * own < 0]
    divisor = f" / ({' × '.join(below)})" if len(below) > 1 else "".join(f" / {each}" for each in below)
    working = (" × ".join(above) or "1") + divisor
    return working if abs(own) == 1 else f"√({working})" if abs(own) == 2 else f"({working})^{1 / abs(own):g}"


def _raised(text: str, power: float) -> str:
    return {1: text, 2: f"({text})²", 0.5: f"√({text})"}.get(power, f"({text})^{power:g}")


_LIGHT_MM_MHZ = Interval(299_700, 300_000, 299_792.458)

FAR_FIELD = Relation(
    "far-field power density",
    Role.DENSITY,
    {Role.POWER: 1, Role.DISTANCE: -2},
    exact(1000 / 4).over(PI.hull(exact(377 / 120))),
    ("4π", -1),
)
FAR_FIELD_STRENGTH = Relation(
    "far-field strength", Role.E_FIELD, {Role.POWER: 1, Role.DISTANCE: -2}, exact(30_000), ("30", 1), degree=2
)
EXCLUSION_VALUE = Relation(
    "SAR test exclusion value",
    Role.EXCLUSION,
    {Role.POWER: 1, Role.DISTANCE: -1, Role.FREQUENCY: 0.5},
    exact(1 / math.sqrt(1000)),
    power="conducted",
)
PEAK_SEPARATION = Relation("SPLSR", Role.SPLSR, {Role.SAR: 1.5, Role.DISTANCE: -1})

WAVE_IMPEDANCE = Relation("wave impedance", Role.H_FIELD, {Role.E_FIELD: 1}, ONE.over(IMPEDANCE), ("377", -1))
RELATIONS = (
    FAR_FIELD,
    FAR_FIELD_STRENGTH,
    EXCLUSION_VALUE,
    PEAK_SEPARATION,
    Relation("plane wave from E", Role.DENSITY, {Role.E_FIELD: 2}, ONE.over(IMPEDANCE), ("377", -1)),
    Relation("plane wave from H", Role.DENSITY, {Role.H_FIELD: 2}, IMPEDANCE, ("377", 1)),
    WAVE_IMPEDANCE,
    Relation("wavelength", Role.WAVELENGTH, {Role.FREQUENCY: -1}, _LIGHT_MM_MHZ, ("c", 1)),
    Relation("λ/2π", Role.NEAR_FIELD, {Role.FREQUENCY: -1}, _LIGHT_MM_MHZ.over(PI.plus(PI)), ("c/2π", 1)),
    Relation("λ/4", Role.NEAR_FIELD, {Role.FREQUENCY: -1}, _LIGHT_MM_MHZ.over(exact(4)), ("c/4", 1)),
    Relation(
        "2D²/λ", Role.FAR_FIELD, {Role.SIZE: 2, Role.FREQUENCY: 1}, exact(2).over(_LIGHT_MM_MHZ), ("2/c", 1)
    ),
    Relation(
        "antenna surface",
        Role.DENSITY,
        {Role.POWER: 1, Role.SIZE: -2},
        exact(16_000).over(PI),
        ("16/π", 1),
        power="conducted",
    ),
    Relation(
        "near field of an aperture",
        Role.DENSITY,
        {Role.POWER: 1, Role.FREQUENCY: -2, Role.SIZE: -4},
        exact(16_000 / math.pi**3).times(_LIGHT_MM_MHZ).times(_LIGHT_MM_MHZ),
        ("16c²/π³", 1),
    ),
    Relation(
        "D²/4λ",
        Role.NEAR_FIELD,
        {Role.SIZE: 2, Role.FREQUENCY: 1},
        exact(0.25).over(_LIGHT_MM_MHZ),
        ("4c", -1),
    ),
    Relation(
        "0.6D²/λ",
        Role.FAR_FIELD,
        {Role.SIZE: 2, Role.FREQUENCY: 1},
        exact(0.6).over(_LIGHT_MM_MHZ),
        ("0.6/c", 1),
    ),
    Relation("√f", Role.ROOT_FREQUENCY, {Role.FREQUENCY: 0.5}, exact(1 / math.sqrt(1000))),
)
