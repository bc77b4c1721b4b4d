"""Show a worksheet's number as Excel does, because its displayed precision is what the report claims."""

import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne

GENERAL_WIDTH = 11
"""The most characters that the General format shows, however wide the column."""

_EXCEL_DIGITS = 15
_MAX_CODE_LENGTH = 255
_SMALLEST_PLAIN_EXPONENT = -4
_ROUNDING = Context(prec=1000, rounding=ROUND_HALF_UP)
_DAY_ZERO = datetime(1899, 12, 30)
_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
_EXPONENT = re.compile(r"[eE][+-][0#]+")
_DATE_PART = re.compile(r"[ymdhs]|\[(h+|m+|s+)\]", re.IGNORECASE)
_SIGNS = frozenset("-−–▲△▼")
_DIGITS = ("0", "#", "?")


@lru_cache(maxsize=4096)
def displayed(number: float, code: str, width: int = GENERAL_WIDTH) -> str:
    """A finite number under a format code such as `0.00" mW"`, in a column of so many characters."""
    exact = Decimal(f"{number:.{_EXCEL_DIGITS}g}")
    tokens, signed = _section(exact, code if 0 < len(code) <= _MAX_CODE_LENGTH else "General")
    if any(_DATE_PART.fullmatch(token) for token in tokens):
        return _date(number)
    shown = _fill(abs(exact), tokens, width)
    return f"-{shown}" if signed and exact < 0 and re.search("[1-9]", shown) else shown


def _section(number: Decimal, code: str) -> tuple[list[str], bool]:
    """The tokens of the part of a code that applies, and whether a minus sign is still to be added."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    sections = [section for section in sections if "@" not in section] or [["General"]]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            if condition is None or _COMPARISONS[condition[1]](number, Decimal(condition[2])):
                return _without_sign(section) if number < 0 else (section, True)
        return ["General"], True
    if number < 0 and len(sections) > 1:
        return _without_sign(sections[1])
    return sections[2 if number == 0 and len(sections) > 2 else 0], True


def _without_sign(section: list[str]) -> tuple[list[str], bool]:
    """However a format shows a negative number, in brackets or only in red, it is read with a minus."""
    digits = [i for i, token in enumerate(section) if token in _DIGITS or token.lower() == "general"]
    if not digits:
        return section, False
    before = "".join(map(_literal, section[: digits[0]]))
    # Brackets that open after the number are round its unit.
    signs = {*_SIGNS, "(", ")"} if "(" in before else _SIGNS
    kept = [token for token in section if _literal(token).strip() not in signs]
    return kept, not any("-" in _literal(token) for token in section[: digits[0]] if token in kept)


def _fill(number: Decimal, tokens: list[str], width: int) -> str:
    numeric = [
        index
        for index, token in enumerate(tokens)
        if token in _DIGITS or token.lower() == "general" or _EXPONENT.fullmatch(token)
    ]
    if not numeric:
        return "".join(map(_literal, tokens))
    start, end = numeric[0], numeric[-1] + 1
    if tokens[start - 1 : start] == ["."]:
        start -= 1
    while tokens[end : end + 1] in ([","], ["."]):
        end += 1
    figure = _figure(number.scaleb(2 * tokens.count("%")), "".join(tokens[start:end]), width)
    return "".join((*map(_literal, tokens[:start]), figure, *map(_literal, tokens[end:])))


def _literal(token: str) -> str:
    match token[0]:
        case '"':
            return token[1:-1]
        case "\\":
            return token[1:]
        case "_" | "*":
            return " "
        case "[":
            return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    return token


def _figure(number: Decimal, pattern: str, width: int) -> str:
    parts = re.fullmatch(r"([0#?,]*)(?:\.([0#?]*))?(,*)(?:[eE]([+-])([0#]+))?", pattern)
    if parts is None:  # General, a fraction, or digits set among literal text
        return _general(number, width)
    whole, decimals, commas, exponent_sign, exponent_digits = parts.groups("")
    if not exponent_sign:
        thousands = len(commas) + len(whole) - len(whole.rstrip(","))
        return _fixed(number.scaleb(-3 * thousands), whole, decimals)
    step = len(whole) if "#" in whole else 1
    exponent = number.adjusted() // step * step if number else 0
    if _rounded(number.scaleb(-exponent), len(decimals)) >= 10**step:
        exponent += step
    sign = "-" if exponent < 0 else exponent_sign.strip("-")
    mantissa = _fixed(number.scaleb(-exponent), "0", decimals)
    return f"{mantissa}E{sign}{abs(exponent):0{len(exponent_digits)}}"


def _rounded(number: Decimal, places: int) -> Decimal:
    return number.quantize(Decimal(1).scaleb(-places), context=_ROUNDING)


def _fixed(number: Decimal, whole: str, decimals: str) -> str:
    # Thousands separators are left out: "2,480" could be taken for a decimal comma.
    units, _, fraction = f"{_rounded(number, len(decimals)):f}".partition(".")
    units = units.lstrip("0").zfill(whole.count("0"))
    fraction = fraction.rstrip("0").ljust(len(decimals.rstrip("#?")), "0")
    return f"{units}.{fraction}" if fraction else units


def _general(number: Decimal, width: int) -> str:
    plain = f"{number.normalize():f}"
    if len(plain) <= width:
        return plain
    if _SMALLEST_PLAIN_EXPONENT <= number.adjusted() < width:
        return _fixed(number, "0", "#" * (width - max(number.adjusted(), 0) - len("0.")))
    return _figure(number, f"0.{'#' * (width - len('0.E+00'))}E+00", width)


def _date(days: float) -> str:
    """Any date or time in one form. Its use is only to keep a day count from passing for a figure."""
    try:
        moment = _DAY_ZERO + timedelta(seconds=round(days * 86_400))
    except OverflowError:
        return "####"
    if 0 <= days < 1:
        return moment.time().isoformat()
    return moment.date().isoformat() if days % 1 == 0 else moment.isoformat(" ")
