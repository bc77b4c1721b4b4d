"""Give each number of a sentence, or of a `label: value` line, the role that the words around it propose."""

import regex

from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role, Subject, terms_of
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._document import Text
from rfaudit._extract.cues import cue_tags
from rfaudit._extract.figures import Figure, Figures, plain_number
from rfaudit._extract.labels import Labeller, subject_named
from rfaudit._extract.roles import POWER_TAGS, Tags, any_result, prefer, readings_for
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

_LONGEST_LABEL = 160
_SEPARATORS = " \t\n:=<>≤≥(['\"“”@|"
_CLAUSE_END = regex.compile(r"[;\t\n]|,(?![^()]*\))|\b(?:and|so|but|while|where|which|that is|i\.e\.)\s", regex.I)
_GIVES_VALUE = regex.compile(
    r"(?:[:=\t]|\b(?:is|was|are|be|of|equals?|becomes|gives|numeric|linear|value|ratio|sum|result|limit|threshold|gain))"
    r"[\s:=(\[\"“]*$",
    regex.I,
)
_TRAILING_WORDS = regex.compile(
    r"\ ?[(\[]?((?:(?!(?:and|which|so|is|with|for|at|to|or|on|by|when|gives?|then)\b)[\p{L}.\-]+\ ?){1,4}+)(?![:=\d]|\([^()]*\) ?[:=]|\ ?\t)",
    regex.I,
)
_COUNTED_THING = regex.compile(r" (?!(?:and|for|so|which|in|at|the|therefore|hence)\b)\p{L}", regex.I)
_CITATION = regex.compile(r" ?(?:CFR|C\.F\.R|D0\d|\([a-z]\)|[a-z]\))", regex.I)
_FALLS_SHORT = regex.compile(r" (?:below|under|lower|less)\b", regex.I)
_FORMULA_GOES_ON = regex.compile(r" ?(?:[/×·^+√]|\* ?[\w(√]|x ?[(√f]|[fdRr]\b|log)")
_NAMES_BOUND = r'(?i)[\s"“(]*|\s(?:the|its|an?)\s(?:[\p{L}\s/\-]{0,45}(?:\bof|limit|threshold|value|level|[(,:=]))?[\s"“]*'
_DESCRIPTIVE = frozenset(
    {"maximum", "minimum", "result", "including", "numeric", "subject", "serial", "band", "period", "peak", "rounded", "given"}
)
_CONSTANTS_OF_RULES = frozenset({3060, 2040, 614, 1.63, 0.815, 61.4, 1920, 3450, 19.2, 3.83, 1.34, 4.49, 1.31, 2.15})


class SentenceReader:
    def __init__(self, labeller: Labeller, decimal_comma: bool, pmax_is_limit: bool) -> None:
        self.labeller = labeller
        self.decimal_comma = decimal_comma
        self._pmax_is_limit = pmax_is_limit

    def tags(self, label: str) -> Tags:
        tags = self.labeller.tags(label)
        return tags | {"limit"} if self._pmax_is_limit and "pmax" in tags else tags

    def quantities(self, text: Text) -> list[Quantity]:
        if not any(map(str.isdigit, text.string)):
            return []
        figures = Figures(text, self.decimal_comma).find()
        named: list[Figure] = []
        for figure, following in zip(figures, [*figures[1:], None], strict=False):
            if figure.quantity.is_operand:
                name_operand(figure.quantity)
            elif not figure.quantity.readings:
                self._name(text.string, figure, named, following)
            if figure.quantity.readings:
                named.append(figure)
        quantities = [figure.quantity for figure in named]
        if quantities and phrase("quotes_rule").search(text.string):
            for quantity in quantities:
                quantity.quotes_rule = _could_be_from_rule(quantity)
        return quantities

    def _name(self, string: str, figure: Figure, named: list[Figure], following: Figure | None) -> None:
        quantity = figure.quantity
        before = [earlier for earlier in named[-40:] if not earlier.quantity.is_operand]
        lead = _lead(string, figure, before)
        label, label_units = self._label(lead)
        tags = quantity.tags | self.tags(label) | self._symbol_before(string, figure.name_end)
        tags |= self._trailing_tags(string, figure, tags)
        previous = _previous_value(before)
        unit = quantity.printed_unit
        if unit is not None:
            tags -= {"numeric"}
        elif label_units and "numeric" not in tags:
            unit = label_units[-1]

        direction = _direction(string, figure)
        if unit is None and not figure.relation and _CITATION.match(string, figure.end):
            return
        if quantity.printed_unit is None and _FORMULA_GOES_ON.match(string, figure.end) and not quantity.equations:
            return
        if regex.search(r"[:=\t][\s<>≤≥]*$", string[max(0, figure.start - 6) : figure.start]):
            tags |= {"given"}
        if direction and previous is not None and quantity.compared is None and _comparable(previous, unit):
            quantity.compared = previous
        quantity.bound = direction
        if quantity.compared is not None or (direction == "<" and self._bounds_result(tags, unit)):
            self._name_limit(quantity, label, tags, unit)
            return

        if quantity.printed_unit is None and not _is_value(string, figure, following, tags):
            return
        names_radio = bool(subject_named(label).bands)
        if previous and not quantity.equations and not names_radio and not lead.startswith("):") and _repeats(previous, unit, tags):
            quantity.twin = previous
            tags |= previous.tags - {"numeric", "attached"}
            label = label if tags - previous.tags else previous.label
        elif previous is not None and _continues_list(previous, unit, tags):
            tags |= previous.tags
        if _is_sum(quantity) and unit is None and not tags & (POWER_TAGS - {"power"} | {"gain"}):
            tags |= {"sum"}
        if unit is not None and unit.dimension == "length":
            tags |= self.tags(string[: figure.start][-_LONGEST_LABEL:]) & {"declared"}
        quantity.tags, quantity.label = tags | cue_tags(label), " ".join(label.split())
        quantity.readings = readings_for(quantity.numeral, unit, tags)
        settle(figure, unit)
        if quantity.twin is not None and quantity.twin.reading.role is Role.EMISSION and unit is not None:
            quantity.readings = (Reading(Role.EMISSION, unit),)
        if quantity.twin is not None and quantity.twin.reading.is_limit:
            prefer(quantity, is_limit=True)
        if not quantity.readings and unit is None and "maximum" in tags and quantity.numeral.step < 1:
            quantity.readings = any_result()
        subject = subject_named(label if self.tags(label) - _DESCRIPTIVE else lead[-_LONGEST_LABEL:])
        if subject.bands or "band" in subject.name.lower() or (quantity.may_be(Role.GAIN) and self._qualifiers(subject)):
            quantity.subject = subject

    def _label(self, lead: str) -> tuple[str, tuple[Unit, ...]]:
        """The last clause before a number that says anything about it, and any unit that it ends with."""
        clauses = _CLAUSE_END.split(lead[-_LONGEST_LABEL:].rstrip(_SEPARATORS))
        label = clauses.pop()
        if clauses and not self.tags(units_in(label)[1]) - _DESCRIPTIVE and len(label.split()) <= 3:
            label = f"{clauses[-1]} {label}"
        units, words = units_in(label + ")" * (label.count("(") - label.count(")")))
        is_given = "(" in label or "[" in label or units_in(label[-9:])[0]
        return words.strip(_SEPARATORS + ",.)"), units if is_given else ()

    def _qualifiers(self, subject: Subject) -> bool:
        """Whether a label says more than "antenna gain", as "Antenna gain (UHF radio)" does."""
        return "(" in subject.name and any(len(word) > 2 and word != "antenna" and not self.tags(word) for word in subject.words)

    def _symbol_before(self, string: str, name_end: int) -> Tags:
        if not string.startswith("=", name_end):
            return frozenset()
        symbol = regex.search(r"(?<![\w/*×·] ?)(\p{L}\w*) ?(?:[(\[][^()\[\]]*[)\]])? ?$", string[:name_end][-30:])
        return self.labeller.symbol_tags(symbol[1]) if symbol else frozenset()

    def _trailing_tags(self, string: str, figure: Figure, tags: Tags) -> Tags:
        """From the words straight after a number, as in "1.3 dB loss" and "1.0 in linear scale"."""
        unit = figure.quantity.printed_unit
        if unit is not None and unit.name == "dB" and _FALLS_SHORT.match(string, figure.end):
            return frozenset({"margin"})
        words = _TRAILING_WORDS.match(string, figure.end)
        if words is None:
            return frozenset()
        found = self.tags(words[1].split(". ")[0])
        if unit is None:
            return found & {"numeric", "extremity"}
        if unit.dimension == "power":
            return found & {"eirp", "erp", "conducted", "average", "peak"} if not tags & {"eirp", "erp"} else frozenset()
        return found & {"loss", "tolerance", "duty", "ratio", "margin", "size", "gain", "distance", "on_time"}

    @staticmethod
    def _bounds_result(tags: Tags, unit: Unit | None) -> bool:
        """ "The calculated value ≤ 3.0" gives a limit, where "distance < 5 mm" gives a distance."""
        if unit is not None:
            return unit.dimension in ("density", "sar", "electric", "magnetic", "power", "share")
        return bool(tags & {"result", "sum", "ratio", "mpe", "density", "exclusion", "sar", "limit", "threshold"})

    def _name_limit(self, quantity: Quantity, label: str, tags: Tags, unit: Unit | None) -> None:
        quantity.label = " ".join(label.split())
        quantity.tags = tags & {"sum", "ratio", "result"} | {"limit", "applied"}
        name_limit(quantity, unit)


def name_limit(quantity: Quantity, unit: Unit | None) -> None:
    """The right side of a comparison is read like its left side, as a limit."""
    left = quantity.compared
    if left is not None and not left.readings:
        left.readings = any_result()
    if unit is not None:
        quantity.readings = readings_for(quantity.numeral, unit, quantity.tags)
        if left is not None and left.reading.guessed:
            left.readings = tuple(sorted(left.readings, key=lambda each: each.is_limit or each.unit != unit))
    elif left is not None:
        quantity.readings = tuple(dict.fromkeys(reading._replace(is_limit=True) for reading in left.readings))
    else:
        quantity.readings = readings_for(quantity.numeral, None, quantity.tags)
    quantity.readings = tuple(reading for reading in quantity.readings if reading.role in (*RESULTS, Role.POWER))
    prefer(quantity, is_limit=True)


def name_operand(quantity: Quantity) -> None:
    if not quantity.readings and quantity.printed_unit is not None:
        quantity.readings = readings_for(quantity.numeral, quantity.printed_unit, frozenset({"power"}))
    quantity.readings = quantity.readings or plain_number()


def settle(figure: Figure, unit: Unit | None) -> None:
    """What a number is printed as equal to, or compared with, outweighs its label."""
    quantity = figure.quantity
    if quantity.tolerance is not None and unit is None and not quantity.may_be(Role.GAIN):
        quantity.readings = (Reading(Role.POWER, unit_named("dBm")),)
    if quantity.tolerance is not None and quantity.may_be(Role.TOLERANCE):
        quantity.readings = (Reading(Role.POWER, unit_named("dBm")),)
    if figure.shape:
        role = figure.shape[0].role
        own = tuple(reading for reading in quantity.readings if reading.role is role and not reading.is_limit)
        quantity.readings = own[:1] if own and unit is not None else figure.shape
    elif figure.is_compared:
        quantity.readings = quantity.readings or (any_result() if unit is None else ())
        prefer(quantity, is_limit=False)
    elif quantity.equations and not quantity.readings:
        quantity.readings = (Reading(Role.NUMBER, unit or PLAIN),)


def _lead(string: str, figure: Figure, before: list[Figure]) -> str:
    """The words before a number, past any frequency or distance that only qualifies it."""
    end = figure.name_end
    for earlier in reversed(before):
        if earlier.end > end:
            continue
        between = string[earlier.end : end]
        qualifies = earlier.quantity.reading.role in (Role.FREQUENCY, Role.DISTANCE, Role.MEASURING_DISTANCE)
        introduced = regex.search(r"(?:\b(?:at|for|of|in)|[@(,])\s?(?:\w ?= ?)?$", string[: earlier.start][-12:], regex.I)
        if not (qualifies and introduced and len(between.split()) <= 3 and not regex.search(r"[;\t]\s*\w", between)):
            # In "Duty cycle, 18 ms / 60 ms: 30 %" the figures are part of the label.
            if between.strip(" )") not in (":", "\t") or regex.search(r"[:\t]", string[: earlier.start]):
                return between
            return string[max(0, end - _LONGEST_LABEL) : end].replace(",", " ")
    return string[max(0, end - _LONGEST_LABEL) : end]


def _previous_value(before: list[Figure]) -> Quantity | None:
    skipped = (Role.TOLERANCE, Role.MEASURING_DISTANCE, Role.DISTANCE, Role.FREQUENCY)
    values = [figure.quantity for figure in before[-3:] if figure.quantity.reading.role not in skipped]
    return values[-1] if values else before[-1].quantity if before else None


def _direction(string: str, figure: Figure) -> str:
    if figure.relation in ("<", "≤", ">", "≥"):
        return "<" if figure.relation in "<≤" else ">"
    words = string[max(0, figure.start - 70) : figure.start]
    for name, direction in (("below", "<"), ("above", ">")):
        for match in phrase(name).finditer(words):
            rest = words[match.end() :]
            if regex.fullmatch(_NAMES_BOUND, rest):
                return direction
    return ""


def _comparable(previous: Quantity, unit: Unit | None) -> bool:
    reading = previous.reading
    if reading.is_limit or reading.role not in (*RESULTS, Role.POWER):
        return False
    return unit is None or any(other.unit.dimension == unit.dimension for other in previous.readings)


def _is_value(string: str, figure: Figure, following: Figure | None, tags: Tags) -> bool:
    """Most numbers with no unit are clauses, counts and dates. A value is introduced as one."""
    quantity = figure.quantity
    if quantity.equations or quantity.tolerance or figure.is_compared:
        return True
    if following is not None and quantity.numeral.step < 1 and _direction(string, following):
        figure.is_compared = len(string[figure.end : following.start].split()) <= 8
        figure.is_compared &= not regex.search(r"(?:§|section|clause|part|table) ?$", string[: figure.start][-9:], regex.I)
        if figure.is_compared:
            return True
    if quantity.numeral.step >= 1 and _COUNTED_THING.match(string, figure.end) and "numeric" not in tags:
        return False
    return bool(_GIVES_VALUE.search(string[max(0, figure.start - 20) : figure.start])) and "serial" not in tags


def _repeats(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """ "5.96 dBm (3.944 mW)" and "3 dBi (numeric 2)" each print one quantity twice."""
    if tags - _DESCRIPTIVE - previous.tags - {"gain"} or "including" in tags - previous.tags:
        return False
    if previous.twin is not None and previous.twin.reading.unit == unit:
        return False
    if unit is None:
        return previous.reading.role is Role.GAIN and "numeric" in tags and previous.reading.unit is not PLAIN
    if previous.reading.role is Role.GAIN and unit.dimension == "gain":
        return unit != previous.reading.unit
    return unit.dimension == previous.reading.unit.dimension and unit != previous.reading.unit


def _continues_list(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """In "Output power: BLE 3 dBm, Wi-Fi 15 dBm" the one label serves both."""
    if previous.reading.role is Role.DUTY and tags - _DESCRIPTIVE <= {"correction"} and unit is not None and unit.name == "dB":
        return True
    return unit is not None and unit == previous.reading.unit and not tags - _DESCRIPTIVE and not previous.compared


def _is_sum(quantity: Quantity) -> bool:
    if not quantity.equations:
        return False
    terms = terms_of(quantity.equations[-1].expression)
    return len(terms) > 1 and all(isinstance(term, Quantity) or term.operator in "/^" for term in terms)


def _could_be_from_rule(quantity: Quantity) -> bool:
    if quantity.is_operand or quantity.equations or quantity.tolerance or (quantity.compared and not quantity.compared.quotes_rule):
        return False
    if quantity.reading.role is Role.GAIN or quantity.reading.unit.name == "dBm":
        return False
    digits = f"{abs(quantity.value):g}".replace(".", "").strip("0")
    return len(digits) <= 2 or quantity.value in _CONSTANTS_OF_RULES
