"""The device as it was understood, in the words that every format shows."""

from typing import NamedTuple

from rfaudit._render import wording
from rfaudit._report import Device, Fact, Radio

FACT_TITLES = ("Band", "Power", "Gain", "Distance")

_USES = {
    "mobile": "mobile or fixed, away from the body",
    "head": "portable, at the head",
    "body": "portable, on the body",
    "limb": "portable, on a limb",
    "implant": "implanted",
}
_TIERS = {"general": "general public", "occupational": "occupational"}
_NOT_FOUND = "not found"


class Declared(NamedTuple):
    """Both are empty where the report declares nothing."""

    value: str
    place: str


def overview(device: Device) -> list[tuple[str, str]]:
    """What holds for the whole device, each part with its label."""
    regimes = ", ".join(
        name.upper() if name.isalpha() and name.islower() else name for name in device.regimes
    )
    parts = [
        ("use", _USES[device.use] if device.use else _NOT_FOUND),
        ("tier", _TIERS[device.tier] if device.tier else _NOT_FOUND),
        ("regimes", regimes or _NOT_FOUND),
    ]
    return parts + [("transmit together", " + ".join(names)) for names in device.combinations]


def facts(radio: Radio) -> list[Fact | None]:
    """In the order of FACT_TITLES."""
    return [radio.band, radio.power, radio.gain, radio.distance]


def declared(fact: Fact | None) -> Declared:
    if fact is None:
        return Declared("", "")
    return Declared(wording.with_unit(fact.stated, fact.unit), wording.row_or_line(fact.location))
