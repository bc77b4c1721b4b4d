"""Settings for a process that is rfaudit's own: the command, or a worker. Never for a caller's process."""

import gc
import os

_ALLOCATIONS_PER_COLLECTION = 250_000
"""Python's default, some hundreds, spends a tenth of a run searching modules and reports for garbage."""


def tune_process() -> None:
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    # pydantic would search every installed package for plugins, and show them what it validates.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
