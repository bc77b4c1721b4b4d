"""Give each figure the keys that its heading, its row and its section name."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from rfaudit import _patterns as patterns
from rfaudit._claims.keys import NO_KEYS, Keys
from rfaudit._claims.model import Record
from rfaudit._rulebook.vocabulary import phrase, vocabulary


@lru_cache(maxsize=4096)
def keys_in(cues: frozenset[str]) -> Keys:
    named = {axis: cues.intersection(values) for axis, values in vocabulary().keys.items()}
    return {axis: values for axis, values in named.items() if values}


@lru_cache(maxsize=4096)
def antenna_in(label: str) -> Keys:
    ports = frozenset(
        patterns.replaced(r"^(?:ant(?:enna)?|chain|port|path|core|tx)\W*", "", match[0])
        for match in phrase("port").finditer(label)
    )
    return {"antenna": ports} if len(ports) == 1 else NO_KEYS


def assign_keys(records: Iterable[Record]) -> None:
    """On each axis, a figure's own label comes before its row."""
    rows = defaultdict(list)
    for record in records:
        record.keys = {**keys_in(record.cues), **record.keys}
        for quantity in record.quantities:
            rows[quantity].append(record)
    for quantity, (first, *others) in rows.items():
        own = keys_in(quantity.tags)
        of_row = first.keys if first.table is not None and not others else NO_KEYS
        port = antenna_in(quantity.label) if "port" in quantity.tags else NO_KEYS
        if own or of_row or port:
            quantity.keys = {**of_row, **port, **own, **quantity.keys}
