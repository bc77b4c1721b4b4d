"""What a user can set, in rfaudit.toml or from Python. The file is a stored format: add, never rename."""

import os
from pathlib import Path
from typing import Self

from pydantic import AliasChoices, Field, field_validator

from rfaudit._assumptions import Assumptions, Regime, Tier
from rfaudit._report import Level
from rfaudit._rulebook.files import RuleData, load_toml
from rfaudit._settings.measures import distance_in_mm
from rfaudit._settings.selection import codes_for, names_questions, suggestion
from rfaudit._settings.waivers import Waiver

__all__ = ["Settings", "Waiver", "find_settings_file"]

FILE_NAME = "rfaudit.toml"


class Settings(RuleData):
    """The fields are the keys of rfaudit.toml."""

    select: tuple[str, ...] = ()
    """Codes, prefixes or names of the rules to report, or "questions". None given means every rule."""
    ignore: tuple[str, ...] = ()
    fail_on: Level = Field(default="warning", validation_alias=AliasChoices("fail_on", "fail-on"))
    regime: Regime | None = None
    tier: Tier | None = None
    distance: str | None = None
    """With its unit, such as "20 cm". Like regime and tier, used only where a report is silent."""
    labels: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    """A lab's own labels, by the role that they stand for."""
    waivers: tuple[Waiver, ...] = ()

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a settings file, or raise SettingsError."""
        return load_toml(Path(path), cls)

    @property
    def assumptions(self) -> Assumptions:
        distance_m = None if self.distance is None else distance_in_mm(self.distance) / 1000
        return Assumptions(regime=self.regime, tier=self.tier, distance_m=distance_m)

    @field_validator("select", "ignore", mode="before")
    @classmethod
    def _split_at_commas(cls, selectors: object) -> object:
        return selectors.replace(",", " ").split() if isinstance(selectors, str) else selectors

    @field_validator("select", "ignore")
    @classmethod
    def _name_known_rules(cls, selectors: tuple[str, ...]) -> tuple[str, ...]:
        for selector in selectors:
            if not names_questions(selector):
                codes_for(selector)
        return selectors

    @field_validator("distance", mode="before")
    @classmethod
    def _have_a_unit(cls, distance: object) -> object:
        if distance is not None:
            distance_in_mm(str(distance))
        return distance

    @field_validator("labels")
    @classmethod
    def _name_known_roles(cls, labels: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        for role, wordings in labels.items():
            from rfaudit._extract import label_roles

            roles = label_roles()
            if role not in roles:
                raise ValueError(
                    f"{role!r} is not a role.{suggestion(role, roles)} The roles are {', '.join(roles)}."
                )
            if not all(wording.strip() for wording in wordings):
                raise ValueError(f"a label of {role!r} is empty")
        return labels


def find_settings_file(folder: Path) -> Path | None:
    """The nearest rfaudit.toml in a folder or its parents."""
    candidates = (parent / FILE_NAME for parent in (folder, *folder.parents))
    # Path.is_file raises where a parent folder may not be read.
    return next(filter(os.path.isfile, candidates), None)
