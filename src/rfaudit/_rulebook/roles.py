"""Which tags suggest which role, from rules/roles.toml."""

from functools import cache, lru_cache
from typing import Generic, Literal, TypeVar

from rfaudit._rulebook.files import RuleData, load_rules

_Tags = frozenset[str]
_Given = TypeVar("_Given", bound=str)

Unitless = Literal[
    "margin", "root-of-frequency", "splsr", "gain", "duty", "factor", "exponent", "ratio", "sum", "limit",
    "result", "field-strength", "loss", "tolerance", "power", "distance", "frequency",
]  # fmt: skip
_Length = Literal["near-field-edge", "far-field-edge", "wavelength", "measuring-distance", "size", "margin"]
_Step = Literal["radiated", "isotropic", "dipole", "conducted", "toleranced"]


class _Entry(RuleData, Generic[_Given]):
    gives: _Given
    all: _Tags = frozenset()
    any: _Tags = frozenset()
    none: _Tags = frozenset()
    only: _Tags | None = None

    def applies(self, tags: _Tags) -> bool:
        return (
            self.all <= tags
            and (not self.any or not self.any.isdisjoint(tags))
            and self.none.isdisjoint(tags)
            and (self.only is None or tags <= self.only)
        )


class Roles(RuleData):
    implied: list[_Entry[str]]
    no_unit: list[_Entry[Unitless]]
    result: list[_Entry[Literal["power-density", "e-field", "sar"]]]
    decibels: list[_Entry[Literal["margin", "drift", "duty", "loss", "gain", "tolerance"]]]
    percent: list[_Entry[Literal["duty", "margin", "factor", "ratio"]]]
    length: list[_Entry[_Length]]
    steps: list[_Entry[_Step]]


@cache
def _roles() -> Roles:
    return load_rules("roles.toml", Roles)


@lru_cache(maxsize=4096)
def with_implied(tags: _Tags) -> _Tags:
    for entry in _roles().implied:
        tags |= {entry.gives} if entry.applies(tags) else set()
    return tags


@lru_cache(maxsize=4096)
def suggested(
    table: Literal["no_unit", "result", "decibels", "percent", "length"], tags: _Tags
) -> tuple[str, ...]:
    """The roles that a label's tags suggest, the likeliest first."""
    entries: list[_Entry[str]] = getattr(_roles(), table)
    return tuple(entry.gives for entry in entries if entry.applies(with_implied(tags)))


@lru_cache(maxsize=4096)
def power_steps(tags: _Tags, has_tolerance: bool) -> frozenset[str]:
    """What the label of a power says that it includes."""
    tags |= {"has_tolerance"} if has_tolerance else set()
    return frozenset(entry.gives for entry in _roles().steps if entry.applies(tags))
