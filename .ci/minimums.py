"""Print each runtime dependency in pyproject.toml, pinned to its stated minimum."""

import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
for requirement in project["project"]["dependencies"]:
    if ">=" not in requirement:
        sys.exit(f"pyproject.toml: {requirement} states no minimum version")
    print(requirement.replace(">=", "==", 1))
