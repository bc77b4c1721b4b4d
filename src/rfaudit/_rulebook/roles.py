"""Which tags suggest which role, from rules/roles.toml."""

from functools import cache, lru_cache

from rfaudit._rulebook.files import RuleData, load_rules


class _Condition(RuleData):
    all: frozenset[str] = frozenset()
    any: frozenset[str] = frozenset()
    none: frozenset[str] = frozenset()

    def applies(self, tags: frozenset[str]) -> bool:
        return (
            self.all <= tags and self.none.isdisjoint(tags) and not (self.any and self.any.isdisjoint(tags))
        )


class _Step(_Condition):
    step: str


class _Roles(RuleData):
    steps: list[_Step]


@cache
def _roles() -> _Roles:
    return load_rules("roles.toml", _Roles)


@lru_cache(maxsize=4096)
def power_steps(tags: frozenset[str], has_tolerance: bool) -> frozenset[str]:
    """What the label of a power says that it includes."""
    tags |= {"has_tolerance"} if has_tolerance else set()
    return frozenset(entry.step for entry in _roles().steps if entry.applies(tags))
