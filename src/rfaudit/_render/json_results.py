"""`--format json`: the Results model, written a report at a time."""

import json
import math
from collections.abc import Iterable, Iterator

from rfaudit._render import RenderOptions
from rfaudit._report import SCHEMA_VERSION, Report

_encode = json.JSONEncoder(allow_nan=False).encode


def render(reports: Iterable[Report], options: RenderOptions) -> Iterator[str]:
    yield f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "reports": ['
    for index, report in enumerate(reports):
        fields = ",\n".join(f'      "{name}": {_field(value)}' for name, value in report.model_dump().items())
        yield ("," if index else "") + f"\n    {{\n{fields}\n    }}"
    yield "\n  ]\n}\n"


def _field(value: object) -> str:
    """A line for each finding or figure. Asking `json` to indent would take five times as long."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(f"        {_on_one_line(item)}" for item in value) + "\n      ]"
    return _on_one_line(value)


def _on_one_line(value: object) -> str:
    try:
        return _encode(value)
    except ValueError:
        return json.dumps(_finite(value))


def _finite(value: object) -> object:
    """JSON has no infinity and no NaN, which a division by zero in a report can give."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
