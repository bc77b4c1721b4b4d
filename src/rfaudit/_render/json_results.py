"""`--format json`: the Results model, written a report at a time."""

import json
import math
from collections.abc import Iterable, Iterator

from rfaudit._render import RenderOptions
from rfaudit._report import SCHEMA_VERSION, Report


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    yield f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "reports": ['
    for index, report in enumerate(reports):
        text = json.dumps(_finite(report.model_dump()), indent=2)
        yield ("," if index else "") + f"\n{text}".replace("\n", "\n    ")
    yield "\n  ]\n}\n"


def _finite(value: object) -> object:
    """JSON has no infinity and no NaN, which a division by zero in a report can give."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
