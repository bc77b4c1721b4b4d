"""Compare output with a file in the repository. UPDATE_SNAPSHOTS=1 rewrites the file instead."""

import os
from pathlib import Path

SNAPSHOTS = Path(__file__).parent / "snapshots"


def assert_matches(path, text):
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(text, encoding="utf-8", newline="\n")
    assert text == path.read_text(encoding="utf-8"), "if this is meant, run with UPDATE_SNAPSHOTS=1"
