"""Cut text into numbers with their units, words and signs."""

import re
from dataclasses import dataclass
from typing import Literal, cast

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Numeral
from rfaudit._claims.units import Unit
from rfaudit._document import Text
from rfaudit._extract.units import unit_after_number

Kind = Literal["number", "word", "function", "pi", "operator", "relation", "open", "close", "break", "mark"]

_MOST_DIGITS = 24
_LARGEST_EXPONENT = 30
_PLAIN_TOKEN = re.compile(
    r"""
    \ *+ (?: (?P<word>(?!(?i:sqrt|log|anti|lg|ln|pi|x))[a-zA-Z]++)(?![^ \t\n,.:;()/=-])
           | (?P<break>[\n\t]+) | (?P<open>[(\[{]) | (?P<close>[)\]}]) | (?P<mark>[,:;]) )
    """,
    re.VERBOSE,
)
"""Most tokens are these, and this finds one in a fifth of the time that the full pattern takes."""
_TOKEN = patterns.compiled(
    r"""
    (?P<break>[\n\t]+)
    | (?P<mark>^\ *(?:[-=]>|→)) | (?P<relation>->)
    | (?P<function>(?i:anti-?log(?:10)?|log\^?\(?-1\)?)(?=\ ?[(\[]))
    | (?P<function>√|(?i:sqrt|log(?:_?\(?10\)?(?=\ ?[(\[]))?|lg|ln)(?![a-zA-Z]))
    | (?P<pi>π|(?i:pi)(?![a-wyzA-WYZ]))
    | (?P<word>(?:\d{4}-\d\d?-\d\d?|\d\d?-\d\d?-\d{4}|\d{4}/\d\d?/\d\d?|\d\d?/\d\d?/20\d\d
               |(?<=\d{3}:\ ?)(?:19|20)\d\d)(?![\d.,]?\d))  # a date, or the year of a standard
    | (?P<number>(?:\d+(?:[.,]\d+)*|(?<![\w.)])\.\d+))
    | (?P<operator>\+/-|\+-|\*\*(?=\ ?[\d(])|[-+*/×·÷^±]
                   |\.(?<=[)\]]\ ?\.)(?=\ ?[\[√])|•(?<=[\d)\]]\ ?•)
                   |[xX](?![a-zA-Z_])(?<=[\w)\]}]\ {0,2}.)(?=\ ?[\d(\[√πA-Z]))
    | (?P<word>[^\W\d_π\p{Han}](?:[^\Wπ\p{Han}]|(?<=\d)\.(?=\d))*|\p{Han}+)
    | (?P<relation><=|>=|=<|=>|[=<>≤≥≈≒→])
    | (?P<open>[(\[{])
    | (?P<close>[)\]}])
    | (?P<mark>\S)
    """,
    regex.VERBOSE,
)
_EXPONENT = patterns.compiled(
    r"""
    \ ?[eE]\ ?(?P<power>[-+]\ ?\d{1,3})(?![.,]?\d) | [eE](?P<power>\d{1,2})(?![\w.])
    | \ ?[x×X*·]\ ?10(?:\ ?\^\ ?(?:\((?P<power>[-+]?\ ?\d{1,2})\)|(?P<power>[-+]?\d{1,2})(?![.,]?\d))
                       | \ ?(?P<power>-\d{1,2})(?![.,]?\d))
    """,
    regex.VERBOSE,
)
_SPACED_THOUSANDS = patterns.compiled(r"(?: \d{3})+(?:[.,]\d+)?(?![\d.,]\d|\d)")
_NAME_TAIL = patterns.compiled(
    r"(?!x[ \d(]|X[ \d(]|log|Log|LOG|lg|sqrt|pi|Pi|PI|π)[a-zA-Z\p{Greek}]\w*"
    r"|-[gG]\b|-(?:QAM|PSK|FSK|DPSK)|\ ?g\b"
)
_STANDARD_NAME = patterns.compiled(r"802\.1[15]|\d+\.\d+\.\d")
_RELATIONS = {"<=": "≤", "=<": "≤", ">=": "≥", "=>": "=", "->": "=", "≈": "=", "≒": "=", "→": "="}
_OPERATORS = {"+/-": "±", "+-": "±", "**": "^", "÷": "/", **dict.fromkeys("×·•xX.", "*")}
_DECIMAL_COMMA = patterns.compiled(r"(?<![\d.,])(?:0,\d+|\d+,(?:\d{1,2}|\d{5,}))(?![.,]?\d)")
_DECIMAL_POINT = patterns.compiled(r"(?<![\d.,§])(?<!\n)(?!802\.|[12]\.1\d{3}|2\.4 ?G)\d+\.\d+(?![.,]?\d)")


@dataclass(slots=True)
class Token:
    kind: Kind
    string: str
    start: int
    end: int
    """For a number, past its unit."""
    numeral: Numeral | None = None
    unit: Unit | None = None


def uses_decimal_comma(string: str) -> bool:
    """Whether a document as a whole writes 1,375 for 1.375."""
    commas = len(_DECIMAL_COMMA.findall(string))
    return commas > 0 and commas * 2 >= len(_DECIMAL_POINT.findall(string))


def tokenise(text: Text, decimal_comma: bool = False) -> list[Token]:
    string = text.string
    tokens: list[Token] = []
    position = 0
    while True:
        while plain := _PLAIN_TOKEN.match(string, position):
            kind, position = cast(Kind, plain.lastgroup), plain.end()
            tokens.append(Token(kind, plain[kind], plain.start(kind), position))
        if position == len(string) or not (match := _TOKEN.search(string, position)):
            return tokens
        kind = cast(Kind, match.lastgroup)
        if kind == "word":
            token = Token(kind, match[0], *match.span())
        elif kind == "number":
            token = _number(text, match.start(), match.end(), decimal_comma)
            token = _with_sign(text, token, tokens)
        else:
            spelt = match.group()
            spelt = _OPERATORS.get(spelt, spelt) if kind == "operator" else _RELATIONS.get(spelt, spelt)
            token = Token(kind, spelt, match.start(), match.end())
        tokens.append(token)
        position = token.end


def _number(text: Text, start: int, end: int, decimal_comma: bool) -> Token:
    string = text.string
    end = _past_spaced_thousands(string, start, end)
    digits = _plain_digits(string[start:end].replace(" ", ""), decimal_comma)
    if digits is None and "," in string[start:end] and end - start <= _MOST_DIGITS:
        end = string.index(",", start)  # A list with no spaces, as in 2402,2440,2480.
        digits = _plain_digits(string[start:end], decimal_comma)
    if digits is None or _STANDARD_NAME.match(string, start):
        tail = _NAME_TAIL.match(string, end)
        end = tail.end() if tail else end
        return Token("word", string[start:end], start, end)

    power = 0
    if (exponent := _EXPONENT.match(string, end)) and abs(_power_of(exponent)) <= _LARGEST_EXPONENT:
        power, end = _power_of(exponent), exponent.end()
    unit = unit_after_number(string, end)
    if unit is None and (tail := _NAME_TAIL.match(string, end)):
        return Token("word", string[start : tail.end()], start, tail.end())
    decimals = len(digits.partition(".")[2])
    numeral = Numeral(text[start:end], float(f"{digits}e{power}"), float(f"1e{power - decimals}"))
    return Token("number", string[start:end], start, unit[1] if unit else end, numeral, unit and unit[0])


def _power_of(exponent: regex.Match[str]) -> int:
    return int(exponent["power"].replace(" ", ""))


def _past_spaced_thousands(string: str, start: int, end: int) -> int:
    """`2 480` is one number when it fills a cell or has a unit that suits thousands."""
    groups = _SPACED_THOUSANDS.match(string, end)
    if groups is None or end - start > 3 or not string[start:end].isdigit():
        return end
    before = string[max(0, start - 12) : start]
    if patterns.search(r"(?i)(?:band|channel|ch|ant\w*|no)\.? ?$", before):
        return end
    unit = unit_after_number(string, groups.end())
    if unit is not None:
        return groups.end() if unit[0].name in ("MHz", "mW", "kHz") else end
    stands_alone = patterns.search(r"(?:^|[\t=(~-]) ?$", before) and patterns.match(
        r" ?(?:$|[\t)~/×*-])", string[groups.end() : groups.end() + 2]
    )
    return groups.end() if stands_alone else end


def _plain_digits(printed: str, decimal_comma: bool) -> str | None:
    if len(printed) > _MOST_DIGITS:
        return None
    if "," not in printed:
        return printed if printed.count(".") <= 1 else None
    grouped = patterns.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?", printed)
    if patterns.fullmatch(r"\d+,\d+", printed):
        if grouped and (not decimal_comma or printed == "100,000"):
            return printed.replace(",", "")
        is_list = not decimal_comma and patterns.fullmatch(r"(\d)\d{3},\1\d{3}", printed)
        return None if is_list else printed.replace(",", ".")
    if patterns.fullmatch(r"[1-9]\d{0,2}(?:\.\d{3})+,\d+", printed) and decimal_comma:
        return printed.replace(".", "").replace(",", ".")
    return printed.replace(",", "") if grouped else None


def _with_sign(text: Text, token: Token, tokens: list[Token]) -> Token:
    """Take a minus into the number, unless it subtracts, joins a range or is a dash."""
    if token.numeral is None or not tokens:
        return token
    if tokens[-1].string == "+" and (
        len(tokens) == 1 or tokens[-2].kind in ("relation", "open", "mark", "break")
    ):
        tokens.pop()
        return token
    if tokens[-1].string != "-":
        return token
    minus = tokens[-1]
    before = tokens[-2] if len(tokens) > 1 else None
    touches_number = minus.end == token.start
    logarithmic = token.unit is not None and token.unit.decibels > 0
    if token.unit is not None and not logarithmic and (before is None or before.kind != "relation"):
        return token
    if before is None or before.kind in ("operator", "relation", "open", "mark"):
        is_sign = before is None or before.string != "-" or before.end < minus.start or logarithmic
    elif before.kind == "break":
        is_sign = touches_number or "\t" in before.string
    elif before.kind == "word":
        is_sign = touches_number and (before.end < minus.start or before.string.lower() in ("is", "of"))
    else:
        other_kind = before.unit is not None and not before.unit.decibels
        is_target = before.end < minus.start and text.string.startswith("±", token.end)
        is_sign = touches_number and ((logarithmic and other_kind) or is_target)
    if not is_sign:
        return token
    tokens.pop()
    printed = text[minus.start : token.start + len(token.string)]
    numeral = Numeral(printed, -token.numeral.value, token.numeral.step)
    return Token("number", printed.string, minus.start, token.end, numeral, token.unit)
