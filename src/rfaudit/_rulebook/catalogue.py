"""The catalogue of rules: the one source of `rules`, `explain` and docs/rules.md."""

from functools import cache
from typing import Literal

from pydantic import Field

from rfaudit._rulebook.files import RuleData, load_rules


class Rule(RuleData):
    code: str = Field(pattern=r"^[A-Z]{3}\d{3}$")
    name: str = Field(pattern=r"^[a-z0-9]+(-[a-z0-9]+)*$")
    severity: Literal["error", "warning", "question", "note"]
    """The gravest that a finding of this rule can be."""
    summary: str
    why: str
    clause: str | None = None
    request: str
    """What a letter asks the applicant to do."""
    wrong: str
    right: str


class _Catalogue(RuleData):
    rule: list[Rule]


@cache
def catalogue() -> dict[str, Rule]:
    """Every rule by its code."""
    return {rule.code: rule for rule in load_rules("catalogue.toml", _Catalogue).rule}


@cache
def rule_called(name: str) -> Rule:
    return next(rule for rule in catalogue().values() if rule.name == name)
