"""A linter for RF exposure reports.

`audit` checks one file and `audit_many` a whole queue. Both give `Report` models.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rfaudit._errors import OutputError, ReadError, RfauditError, SettingsError

if TYPE_CHECKING:
    from rfaudit._audit import audit
    from rfaudit._batch import audit_many
    from rfaudit._report import (
        Device,
        Excerpt,
        Fact,
        Figure,
        Finding,
        Location,
        Mention,
        Radio,
        Report,
        Verdict,
        WaivedFinding,
    )
    from rfaudit._settings import Settings, Waiver

__version__ = "0.1.0"

__all__ = [
    "Device",
    "Excerpt",
    "Fact",
    "Figure",
    "Finding",
    "Location",
    "Mention",
    "OutputError",
    "Radio",
    "ReadError",
    "Report",
    "RfauditError",
    "Settings",
    "SettingsError",
    "Verdict",
    "WaivedFinding",
    "Waiver",
    "__version__",
    "audit",
    "audit_many",
]

_HOMES = {"audit": "_audit", "audit_many": "_batch", "Settings": "_settings", "Waiver": "_settings"}

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Import on first use, so that `rfaudit --help` does not wait for pydantic."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES.get(name, '_report')}"), name)


def __dir__() -> list[str]:
    return list(__all__)
