"""Gather what the user must be told was left out."""

_PLACES_NAMED = 5

HIDDEN_FIGURES = "Hidden text that holds figures was left out"
STRUCK_TEXT = "Struck-through text was left out"


def has_figures(string: str) -> bool:
    return any(char.isdigit() for char in string)


class Remarks:
    """One sentence for each kind of unread content, however often it occurs."""

    def __init__(self) -> None:
        self._places: dict[str, dict[str, None]] = {}

    def add(self, remark: str, where: str) -> None:
        self._places.setdefault(remark, {})[where] = None

    def sentences(self) -> tuple[str, ...]:
        return tuple(f"{remark} ({_listed(list(places))})." for remark, places in self._places.items())


def _listed(places: list[str]) -> str:
    more = len(places) - _PLACES_NAMED
    return "; ".join(places[:_PLACES_NAMED]) + (f"; and {more:,} more" if more > 0 else "")
