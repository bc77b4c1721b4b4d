"""Settings for a process that is rfaudit's own: the command, or a worker. Never for a caller's process."""

import gc
import os
import sys
from importlib import import_module
from types import ModuleType

_ALLOCATIONS_PER_COLLECTION = 250_000
"""Python's default, some hundreds, spends a tenth of a run searching modules and reports for garbage."""
_PLUGIN_LOADER = "pydantic.plugin._loader"


def tune_process() -> None:
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    # pydantic would search every installed package for plugins, and show them what it validates.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    sys.modules.setdefault(_PLUGIN_LOADER, _NoPlugins(_PLUGIN_LOADER))


class _NoPlugins(ModuleType):
    """Even with plugins off, pydantic's loader imports mail and zip libraries: a twentieth of a short run."""

    @staticmethod
    def get_plugins() -> tuple[()]:
        return ()

    def __getattr__(self, name: str) -> object:
        """A pydantic that wants more of its loader gets the real one."""
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(_PLUGIN_LOADER) is self:
            del sys.modules[_PLUGIN_LOADER]
        return getattr(import_module(_PLUGIN_LOADER), name)
