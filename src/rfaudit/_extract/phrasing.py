"""What the wording around a number shows: that it is a value, a bound, or part of a formula or a rule."""

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._extract.figures import Figure
from rfaudit._extract.roles import Tags
from rfaudit._rulebook.vocabulary import phrase

LONGEST_LABEL = 160
_GIVES_VALUE = patterns.compiled(
    r"(?:[:=\t]|\b(?:is|was|are|be|of|equals?|becomes|gives|nearly|about|approximately|roughly|comes to"
    r"|numeric|linear|value|ratio|sum|result|limit|threshold|gain))"
    r"[\s:=(\[\"“]*$|\p{L} ?[(\[][\w/μ]{1,7}[)\]] $",
    regex.I,
)
_COUNTED_THING = patterns.compiled(r" (?!(?:and|for|so|which|in|at|the|therefore|hence)\b)\p{L}", regex.I)
_CITATION = patterns.compiled(r" ?(?:CFR|C\.F\.R|D0\d|\([a-z]\)|[a-z]\))", regex.I)
_FORMULA_GOES_ON = patterns.compiled(
    r"\(\(| ?[PG] ?(?=[PG/×*·])| ?(?:[/×·^+√π]|\* ?[\w(\[√]|x ?[(√f\d]|[fdRr]\b|log|\([^()]*\)\^)"
)
_NAMES_BOUND = (
    r'(?i)[\s"“(]*'
    r'|\s(?:the|its|an?)\s(?:(?:[\p{L}\s/\-]|\d+\.\d+\.\d+){0,45}(?:\bof|limit|threshold|value|level|[(,:=]))?[\s"“]*'
)
_CONSTANTS_OF_RULES = frozenset(
    {3060, 2040, 614, 1.63, 0.815, 61.4, 1920, 3450, 19.2, 3.83, 1.34, 4.49, 1.31, 2.15}
)


def count_words(label: str) -> int:
    """Without the figures that qualify it, as in "which at 910 MHz is"."""
    return len(patterns.compiled(r"\d[\d.,]* ?(?:[kMG]Hz|[cm]m)").sub("", label).split())


def is_inside_formula(string: str, figure: Figure, lead: str) -> bool:
    """The 2.15 of "ERP = EIRP - 2.15 dB", the 1500 of "f/1500" and the 47 of "47 CFR" are no figures."""
    quantity = figure.quantity
    if quantity.equations or quantity.tolerance or figure.is_compared:
        return False
    unit = quantity.printed_unit
    if unit is None and (_FORMULA_GOES_ON.match(string, figure.end) or _CITATION.match(string, figure.end)):
        return not (figure.relation and quantity.compared)
    if unit is None and patterns.search(r"(?:^|[\s_({Σ∑])[ijkn] ?= ?$", string[: figure.start][-6:]):
        return True  # The index of a sum.
    if figure.name_end != figure.start:
        return False
    if patterns.search(r"(?:\b\p{L}\)? ?[/^]|[\p{L})] ?[*×·]) ?$", lead) and (
        unit is None or unit.dimension != "length"
    ):
        return True
    if patterns.search(r"\d ?[×*·x]? ?f ?$", string[: figure.start][-8:]):
        return True  # The flattened exponent of "0.02619 f 0.6834 W/m2".
    is_term = patterns.search(r"=[^,;]*[\p{L})\]] ?[-+] ?$", lead + "-" * (quantity.value < 0)) is not None
    return is_term and (unit is None or unit.name == "dB")


def words_before(string: str, figure: Figure, before: list[Figure]) -> str:
    """The words before a number, past any frequency or distance that only qualifies it."""
    end = figure.name_end
    for earlier in reversed(before):
        if earlier.end > end:
            continue
        between = string[earlier.end : end]
        qualifies = earlier.quantity.reading.role in (Role.FREQUENCY, Role.DISTANCE, Role.MEASURING_DISTANCE)
        introduced = patterns.search(
            r"(?i)(?:\b(?:at|for|of|in)|[@(,])\s?(?:\w ?= ?)?$", string[: earlier.start][-12:]
        )
        if not (
            qualifies
            and introduced
            and len(between.split()) <= 3
            and not patterns.search(r"[;\t]\s*\w", between)
        ):
            # In "Duty cycle, 18 ms / 60 ms: 30 %" the figures are part of the label.
            ends_label = patterns.fullmatch(r"[ )]*[:\t]\s*", between)
            if not ends_label or patterns.search(r"[:\t]", string[: earlier.start]):
                return between
            return string[max(0, end - LONGEST_LABEL) : end].replace(",", " ")
    return string[max(0, end - LONGEST_LABEL) : end]


def bound_before(string: str, figure: Figure) -> str:
    if figure.relation in ("<", "≤", ">", "≥"):
        return "<" if figure.relation in "<≤" else ">"
    words = string[max(0, figure.start - 70) : figure.start]
    for name, direction in (("below", "<"), ("above", ">")):
        for match in phrase(name).finditer(words):
            rest = words[match.end() :]
            if patterns.fullmatch(_NAMES_BOUND, rest):
                return direction
    return ""


def _introduction(string: str, figure: Figure) -> str:
    return string[max(0, figure.start - 20) : figure.start]


def is_mere_numbering(string: str, figure: Figure) -> bool:
    """A bare whole number that nothing introduces. Most are, and their labels need not be read."""
    quantity = figure.quantity
    if quantity.printed_unit is not None or quantity.numeral.step < 1 or figure.is_compared:
        return False
    if quantity.equations or quantity.tolerance or quantity.compared:
        return False
    before = _introduction(string, figure)
    is_introduced = before.rstrip().endswith(("<", ">", "≤", "≥")) or _GIVES_VALUE.search(before)
    return not (is_introduced or bound_before(string, figure))


def is_value(string: str, figure: Figure, following: Figure | None, tags: Tags) -> bool:
    """Most numbers with no unit are clauses, counts and dates. A value is introduced as one."""
    quantity = figure.quantity
    if quantity.equations or quantity.tolerance or figure.is_compared or {"gain", "numeric", "given"} <= tags:
        return True
    is_fraction = (
        0 < quantity.value < 1 and quantity.numeral.step <= 0.01
    )  # No clause or version is so numbered.
    if following is not None and quantity.numeral.step < 1 and bound_before(string, following):
        figure.is_compared = len(string[figure.end : following.start].split()) <= 8
        figure.is_compared &= not patterns.search(
            r"(?i)(?:§|section|clause|part|table) ?$", string[: figure.start][-9:]
        )
        if figure.is_compared:
            return True
    if quantity.numeral.step >= 1 and _COUNTED_THING.match(string, figure.end) and "numeric" not in tags:
        return False
    is_fraction &= not patterns.search(r"[\^*/×·f] ?\(?$", _introduction(string, figure))
    return is_fraction or (bool(_GIVES_VALUE.search(_introduction(string, figure))) and "serial" not in tags)


def could_be_from_rule(quantity: Quantity) -> bool:
    if (
        quantity.is_operand
        or quantity.equations
        or quantity.tolerance
        or (quantity.compared and not quantity.compared.quotes_rule)
    ):
        return False
    if (
        quantity.reading.role in (Role.GAIN, Role.TOLERANCE)
        or quantity.reading.unit.name == "dBm"
        or "by_mass" in quantity.tags
        or ("declared" in quantity.tags and quantity.reading.role is Role.DISTANCE)
    ):
        return False
    digits = (
        quantity.numeral.digits if quantity.numeral.step < 1 else len(f"{quantity.value:.0f}".rstrip("0"))
    )
    return digits <= 2 or quantity.value in _CONSTANTS_OF_RULES


def is_in_rule_formula(string: str, figure: Figure) -> bool:
    """The 20 cm of "ERP_(20 cm) (d / 20 cm)^x, d ≤ 20 cm" is no distance of the device."""
    if figure.quantity.is_operand or figure.quantity.reading.role not in (Role.DISTANCE, Role.FREQUENCY):
        return False
    before = patterns.search(r"(?:ERP_?\(?|\b[dR] ?[/≤<] ?)$", string[: figure.start][-8:])
    return (
        bool(before or patterns.match(r" ?[<≤] ?[dfR]\b", string[figure.end : figure.end + 6]))
        and figure.quantity.value > 5
    )
