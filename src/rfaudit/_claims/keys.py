"""What ties a figure to one case among several: its antenna, column group, regime, tier, mass or method."""

from collections.abc import Mapping
from types import MappingProxyType

Keys = Mapping[str, frozenset[str]]
"""The values on each axis. An axis that is left out says nothing."""

NO_KEYS: Keys = MappingProxyType({})


def conflict(first: Keys, second: Keys) -> bool:
    return any(axis in second and values.isdisjoint(second[axis]) for axis, values in first.items())


def shared(first: Keys, second: Keys) -> int:
    return sum(axis in second and not values.isdisjoint(second[axis]) for axis, values in first.items())


def names_only(keys: Keys, axis: str, value: str) -> bool:
    return keys.get(axis) == frozenset({value})
