"""Find chains such as `S = P·G/(4πR²) = 1.858 × 1.995 / (4π × 20²) = 0.0007 < 1` among tokens."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Expression, Quantity
from rfaudit._extract.equations import MOST_TOKENS, parse
from rfaudit._extract.tokens import Token

_ARITHMETIC = ("number", "function", "pi", "operator", "open", "close")
_MOST_TRIMMED = 6


class Member(NamedTuple):
    """Arithmetic, or a lone number, on one side of a relation."""

    expression: Expression
    tokens: Sequence[Token]
    relation: str
    """The relation to the member before it; empty for the first."""


class Chain(NamedTuple):
    start: int
    """Where its first member or relation begins: the chain's name is printed before that."""
    members: tuple[Member, ...]


def without_wraps(tokens: Sequence[Token]) -> list[Token]:
    """Drop the breaks that only wrap or align an equation."""
    kept: list[Token] = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token.kind == "break" and kept and following is not None:
            hangs = kept[-1].kind in ("relation", "open", "function") or _is_operator(kept[-1], "+*/")
            in_line = "\n" not in token.string
            continues = following.string == "=" or following.kind == "close" or _is_operator(following, "+/")
            compares = following.kind == "relation" and kept[-1].kind == "number"
            if hangs or continues or compares or (in_line and _is_operator(following, "*")):
                continue
        kept.append(token)
    return kept


def without_asides(tokens: list[Token]) -> list[Token]:
    """Drop the words of "- 1 dB (cable loss) = 51.6 dBm", which explain a term and do not end the chain."""
    kept: list[Token] = []
    tokens = _without_term_names(tokens)
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        kept.append(token)
        if token.kind == "word" and following is not None and following.string == "=":
            del kept[len(kept) - _words_after_term(kept) :]
        if (
            token.kind == "close"
            and following is not None
            and (following.string == "=" or _is_operator(following, "+-*/"))
        ):
            words = len(
                list(takewhile(lambda each: each.kind == "word" or each.string == "-", reversed(kept[-7:-1])))
            )
            if (
                words
                and [each.kind for each in kept[-words - 3 : -words - 1]] == ["number", "open"]
                and len(kept[-2].string) > 2
            ):
                del kept[-words - 2 :]
    return kept


def _without_term_names(tokens: list[Token]) -> list[Token]:
    """Drop the names in "BT (0.0005 / 1.0) + UNII 3 (0.0061 / 1.0)" and "BT 0.02 + WLAN 0.31"."""
    if not any(_is_operator(token, "+") for token in tokens):
        return tokens
    shape = "".join(_letter_of(token) for token in tokens)
    names = patterns.compiled(
        r"(?<=[f)]\+)w[wn:-]{0,4}(?=\(?f)|(?<=[=>])w[wn:-]{0,4}(?=\(?f[fn/)]*\+w)"
    ).finditer(shape)
    dropped = {index for name in names for index in range(*name.span())}
    return [token for index, token in enumerate(tokens) if index not in dropped]


def _letter_of(token: Token) -> str:
    """w for a word, n for a whole number, f for a fraction, and a sign for itself."""
    if token.numeral is not None:
        return "f" if token.numeral.step < 1 else "n"
    return (
        "w"
        if token.kind == "word" and len(token.string) > 1
        else token.string[0]
        if not token.string[0].isalpha()
        else "?"
    )


def _words_after_term(tokens: list[Token]) -> int:
    """How many words end "5.5 dBm + 1 dB tolerance"."""
    words = len(list(takewhile(lambda each: each.kind == "word", reversed(tokens[-3:]))))
    if len(tokens) < words + 3:
        return 0
    first, sign, term = tokens[-words - 3 : len(tokens) - words]
    is_term = (
        first.kind == "number" and _is_operator(sign, "+-") and term.unit is not None and term.unit.decibels
    )
    return words if is_term else 0


def _is_operator(token: Token, operators: str) -> bool:
    return token.kind == "operator" and token.string in operators


def find_chains(tokens: Sequence[Token], quantity_of: Callable[[Token], Quantity]) -> Iterator[Chain]:
    relations = [index for index, token in enumerate(tokens) if token.kind == "relation"]
    members: list[Member] = []
    start = None
    for before, at, after in zip([-1, *relations], relations, [*relations[1:], len(tokens)], strict=False):
        if start is None:
            first = _ending_member(tokens[before + 1 : at], quantity_of)
            members = [first] if first else []
            start = first.tokens[0].start if first else tokens[at].start
        between = tokens[at + 1 : after]
        member = _opening_member(between, tokens[at].string, quantity_of)
        if member is not None:
            members.append(member)
        continues = len(member.tokens) == len(between) if member else _is_formula(between)
        if not continues or after == len(tokens):
            if members:
                yield Chain(start, tuple(members))
            start = None


def _is_formula(tokens: Sequence[Token]) -> bool:
    """Symbols and signs that lead on to the next relation, as `P·G/(4πR²)` does."""
    if any(token.kind == "break" or token.string in ",;." for token in tokens if token.kind != "number"):
        return False
    words = sum(token.kind == "word" for token in tokens)
    return words <= 2 * sum(token.kind in ("operator", "function", "open") for token in tokens) + 1


def _opening_member(
    tokens: Sequence[Token], relation: str, quantity_of: Callable[[Token], Quantity]
) -> Member | None:
    """The arithmetic with which the tokens begin, unless it is part of a formula in symbols."""
    end = next((index for index, token in enumerate(tokens) if token.kind not in _ARITHMETIC), len(tokens))
    if end > MOST_TOKENS:
        return None
    for stop in _stops(tokens, end):
        expression = parse(tokens[:stop], quantity_of)
        if expression is not None and not _runs_on(tokens, stop):
            return Member(expression, tokens[:stop], relation)
    return None


def _stops(tokens: Sequence[Token], end: int) -> list[int]:
    """Where a member may end: before a bracketed aside, a closing bracket, a ± or a footnote's star."""
    first = tokens[0] if tokens else None
    stops = [
        index
        for index in range(1, end)
        if tokens[index].kind in ("open", "close") or tokens[index].string == "±"
    ]
    has_aside = end > 1 and first is not None and first.kind == "number" and tokens[1].kind == "open"
    if _is_pair_of_units(tokens[:end]):
        return [1]
    if has_aside or (end == 2 == len(tokens) and tokens[1].string == "*"):
        return [1, end]
    return [end, *reversed(stops[-_MOST_TRIMMED:])]


def _is_pair_of_units(tokens: Sequence[Token]) -> bool:
    """ "11.58 dBm / 14.39 mW" is one quantity given twice."""
    if len(tokens) != 3 or tokens[1].string != "/" or tokens[0].unit is None or tokens[2].unit is None:
        return False
    first, second = tokens[0].unit, tokens[2].unit
    return first.dimension == second.dimension and (
        bool(first.decibels) != bool(second.decibels) or second.name in ("ft", "in")
    )


def _runs_on(tokens: Sequence[Token], stop: int) -> bool:
    if stop == len(tokens):
        return False
    following, last = tokens[stop], tokens[stop - 1]
    if following.kind == "open":
        # "0.5 (W/kg)" and "3.0 (1-g)" end here; "10(a + b)" and "3(4 + 5)" do not.
        inside = tokens[stop + 1 : stop + 4]
        has_sum = any(token.kind == "operator" and token.string in "+*^" for token in inside)
        return last.kind != "number" or has_sum
    is_symbol = following.kind == "word" and len(following.string) == 1 and following.string not in "aAI"
    return is_symbol and last.unit is None and following.start - last.end <= 1


def _ending_member(tokens: Sequence[Token], quantity_of: Callable[[Token], Quantity]) -> Member | None:
    """The arithmetic with which the tokens end, unless it is the tail of a formula in symbols."""
    start = len(tokens)
    while start and tokens[start - 1].kind in _ARITHMETIC and len(tokens) - start <= MOST_TOKENS:
        start -= 1
    if start < len(tokens) and _opens_list_item(tokens, start):
        start += 2
    while start < len(tokens) and _is_unmatched_bracket(tokens, start):
        start += 1
    if start >= len(tokens) or (tokens[start].kind == "operator" and start):
        return None
    before = tokens[start - 1] if start else None
    if before is not None and before.kind == "word":
        touches = before.end == tokens[start].start
        if (
            touches
            or len(before.string) == 1
            or (tokens[start].string.startswith("-") and len(tokens) > start + 1)
        ):
            return None
    expression = parse(tokens[start:], quantity_of)
    return None if expression is None else Member(expression, tokens[start:], "")


def _opens_list_item(tokens: Sequence[Token], start: int) -> bool:
    return tokens[start].kind == "number" and start + 1 < len(tokens) and tokens[start + 1].kind == "close"


def _is_unmatched_bracket(tokens: Sequence[Token], start: int) -> bool:
    rest = tokens[start:]
    opened = sum(token.kind == "open" for token in rest) - sum(token.kind == "close" for token in rest)
    return rest[0].kind == "open" and opened > 0
