"""Give each number of a sentence, or of a `label: value` line, the role that the words around it propose."""

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import RESULTS, Quantity, Reading, Role, Subject, terms_of
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._document import Text
from rfaudit._extract.cues import local_cues
from rfaudit._extract.figures import Figure, Figures, plain_number
from rfaudit._extract.labels import Labeller, subject_named
from rfaudit._extract.roles import POWER_TAGS, Tags, any_result, prefer, readings_for
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

_LONGEST_LABEL = 160
_WORDS_OF_NAME = 6
_SEPARATORS = " \t\n:=<>≤≥(['\"“”@|"
_CLAUSE_END = regex.compile(
    r"[;\t\n]|,(?![^()]*\))|\b(?:and|so|but|while|where|which|that is|i\.e\.)\s", regex.I
)
_GIVES_VALUE = regex.compile(
    r"(?:[:=\t]|\b(?:is|was|are|be|of|equals?|becomes|gives|nearly|about|approximately|roughly|comes to|numeric|linear|value|ratio|sum|result|limit|threshold|gain))"
    r"[\s:=(\[\"“]*$|\p{L} ?[(\[][\w/μ]{1,7}[)\]] $",
    regex.I,
)
_TRAILING_WORDS = regex.compile(
    r"(?:\ ?[(\[]?|\t[(\[]?(?=numeric|linear))((?:(?!(?:and|which|so|is|with|for|as|at|to|or|on|by|when|where|since|because|gives?|then|this|therefore)\b)[\p{L}.\-]+\ ?){1,4}+)(?![:=\d]|\([^()]*\) ?[:=]|\ ?\t)",
    regex.I,
)
_NAMED_AS_LIMIT = regex.compile(
    r" (?:(?:(?:un)?controlled|general|population|public|occupational|exposure|mpe|fcc|sar|exemption)[ /]){0,4}"
    r"(?:limit|threshold)\b(?! ?(?:[:=(\d\t<≤]|is|of))| (?:would be|is) (?:allow|admiss|permi)",
    regex.I,
)
_COUNTED_THING = regex.compile(r" (?!(?:and|for|so|which|in|at|the|therefore|hence)\b)\p{L}", regex.I)
_CITATION = regex.compile(r" ?(?:CFR|C\.F\.R|D0\d|\([a-z]\)|[a-z]\))", regex.I)
_FOR_MASS = regex.compile(r"\s*\(?(?:for\s+)?(?:1|10)\s?-?\s?g\b", regex.I)
_ROOT_OF_FREQUENCY = regex.compile(r"(?:√|sqrt)\W*f\W*(?:GHz)?\W*$", regex.I)
_NEXT_ITEM = regex.compile(r"^\):|\t.*\t|[,;] ?\d")
_FALLS_SHORT = regex.compile(r" (?:below|under|lower|less)\b", regex.I)
_FORMULA_GOES_ON = regex.compile(r" ?(?:[/×·^+√π]|\* ?[\w(\[√]|x ?[(√f]|[fdRr]\b|log)")
_NAMES_BOUND = r'(?i)[\s"“(]*|\s(?:the|its|an?)\s(?:[\p{L}\s/\-]{0,45}(?:\bof|limit|threshold|value|level|[(,:=]))?[\s"“]*'
_DESCRIPTIVE = frozenset(
    {
        "maximum",
        "minimum",
        "result",
        "including",
        "numeric",
        "subject",
        "serial",
        "band",
        "period",
        "peak",
        "rounded",
        "given",
        "own_unit",
    }
)
_CONSTANTS_OF_RULES = frozenset(
    {3060, 2040, 614, 1.63, 0.815, 61.4, 1920, 3450, 19.2, 3.83, 1.34, 4.49, 1.31, 2.15}
)


class SentenceReader:
    def __init__(self, labeller: Labeller, decimal_comma: bool, pmax_is_limit: bool) -> None:
        self.labeller = labeller
        self.decimal_comma = decimal_comma
        self._pmax_is_limit = pmax_is_limit

    def tags(self, label: str) -> Tags:
        tags = self.labeller.tags(label)
        return tags | {"limit"} if self._pmax_is_limit and "pmax" in tags else tags

    def quantities(self, text: Text, lead_in: Tags = frozenset()) -> list[Quantity]:
        """`lead_in` is what the line above says of a value that has only a name, or no label at all."""
        if not any(map(str.isdigit, text.string)):
            return []
        figures = Figures(text, self.decimal_comma).find()
        named: list[Figure] = []
        for figure, following in zip(figures, [*figures[1:], None], strict=False):
            if figure.quantity.is_operand:
                name_operand(figure.quantity)
            elif not figure.quantity.readings:
                self._name(text.string, figure, named, following, lead_in)
            if figure.quantity.readings:
                _attach_tolerance(text.string, figure, named)
                named.append(figure)
        if named and (cue := phrase("quotes_rule").search(text.string)):
            for figure in named:
                is_before = "given" in figure.quantity.tags and "\t" in text.string[figure.end : cue.start()]
                figure.quantity.quotes_rule = not is_before and _could_be_from_rule(figure.quantity)
        return [figure.quantity for figure in named]

    def _name(
        self, string: str, figure: Figure, named: list[Figure], following: Figure | None, lead_in: Tags
    ) -> None:
        quantity = figure.quantity
        before = [earlier for earlier in named[-40:] if not earlier.quantity.is_operand]
        lead = _lead(string, figure, before)
        if _is_inside_formula(string, figure, lead) or self._name_rule_threshold(string, figure, before):
            return
        label, label_units = self._label(lead)
        tags = quantity.tags | self.tags(label) | self._symbol_before(string, figure.name_end)
        if "unrelated" not in self.tags(" ".join(label.split()[-_WORDS_OF_NAME:])):
            tags -= {"unrelated"}
        tags |= self._trailing_tags(string, figure, tags)
        if patterns.search(r"[:=\t][\s<>≤≥]*$", string[max(0, figure.start - 6) : figure.start]):
            tags |= {"given"}
            tags |= lead_in if not tags - _DESCRIPTIVE - {"exponent", "exclusion"} else frozenset()
        unit = quantity.printed_unit
        if unit is not None:
            tags = tags - {"numeric"} | ({"own_unit"} if unit.dimension == "gain" else set())
        elif label_units and "numeric" not in tags:
            unit = label_units[-1]

        previous = _previous_value(before)
        if unit is None and _is_numeric_gain(string, figure, previous, lead, tags):
            tags = tags - {"result"} | {"gain", "numeric", "given"}
        elif (
            patterns.search(r"\w ?\+ ?\p{L}", label)
            and not tags & (POWER_TAGS | {"gain"})
            and (unit is None or unit.dimension in ("density", "share", "sar"))
        ):
            tags |= {"sum"}
        quantity.bound = direction = _direction(string, figure)
        is_result = previous is not None and (direction == "<" or previous.numeral.digits > 2)
        if (
            direction
            and previous is not None
            and is_result
            and quantity.compared is None
            and _comparable(previous, unit)
        ):
            quantity.compared = previous
        if quantity.compared is not None or (
            direction == "<"
            and self._bounds_result(tags | ({"limit"} if lead.endswith("the ") else set()), unit)
        ):
            self._name_limit(quantity, label, tags, unit)
        elif quantity.printed_unit is not None or _is_value(string, figure, following, tags):
            quantity.tags, quantity.label = tags | local_cues(label), " ".join(label.split())
            if previous is not None:
                gap = string[next(each.end for each in before if each.quantity is previous) : figure.start]
                _inherit(
                    quantity,
                    previous,
                    unit,
                    is_new=bool(subject_named(label).bands or _NEXT_ITEM.search(gap)),
                )
            self._name_value(string, figure, unit, lead)

    def _name_value(self, string: str, figure: Figure, unit: Unit | None, lead: str) -> None:
        quantity = figure.quantity
        if _is_sum(quantity) and unit is None and not quantity.tags & (POWER_TAGS - {"power"} | {"gain"}):
            quantity.tags |= {"sum"}
        if unit is not None and unit.dimension == "length":
            quantity.tags |= self.tags(string[: figure.start][-_LONGEST_LABEL:]) & {"declared"}
        quantity.readings = readings_for(quantity.numeral, unit, quantity.tags)
        if _ROOT_OF_FREQUENCY.search(lead) and not quantity.equations:
            quantity.readings = (
                (Reading(Role.ROOT_FREQUENCY, PLAIN),)
                if not patterns.search(r"[/\d]", lead)
                else any_result()
            )
        settle(figure, unit)
        twin = quantity.twin
        if twin is not None and unit is not None and twin.reading.role in (Role.EMISSION, Role.DUTY):
            quantity.readings = (Reading(twin.reading.role, unit),)
        if twin is not None and twin.reading.is_limit:
            prefer(quantity, is_limit=True)
        if (
            not quantity.readings
            and unit is None
            and "maximum" in quantity.tags
            and quantity.numeral.step < 1
        ):
            quantity.readings = any_result()
        ends_arithmetic = patterns.search(r"[\d)\]] ?= ?$", string[: figure.start][-4:]) is not None
        if not quantity.readings and unit is None and ends_arithmetic and quantity.numeral.step < 1:
            quantity.readings = plain_number()  # The result of an equation that could not be read.
        subject = subject_named(quantity.label)
        if not subject.bands and (
            not self.tags(quantity.label) - _DESCRIPTIVE or lead.startswith(("For ", "for ", "In "))
        ):
            subject = subject_named(lead[-_LONGEST_LABEL:])
        if (
            subject.bands
            or "band" in subject.name.lower()
            or (quantity.may_be(Role.GAIN) and self._qualifiers(subject))
        ):
            quantity.subject = subject

    def _name_rule_threshold(self, string: str, figure: Figure, before: list[Figure]) -> bool:
        """ "≤ 3.0 for 1-g SAR" states the KDB's threshold, whether or not anything is compared with it."""
        quantity, mass = figure.quantity, _FOR_MASS.match(string, figure.end)
        if (
            mass is None
            or quantity.printed_unit is not None
            or quantity.equations
            or _direction(string, figure) != "<"
        ):
            return False
        previous = _previous_value(before)
        if (
            quantity.compared is None
            and previous is not None
            and previous.reading[:3:2] == (Role.EXCLUSION, False)
        ):
            quantity.compared = previous
        quantity.bound, quantity.label = "<", mass[0].strip()
        quantity.tags = local_cues(mass[0]) | {"limit", "applied", "by_mass"}
        quantity.readings = (
            Reading(Role.EXCLUSION, PLAIN, True),
            Reading(Role.SAR, unit_named("W/kg"), True),
        )
        if quantity.compared is not None and not quantity.compared.readings:
            quantity.compared.readings = any_result()
        return True

    def _label(self, lead: str) -> tuple[str, tuple[Unit, ...]]:
        """The last clause before a number that says anything about it, and any unit that it ends with."""
        *earlier, label = _CLAUSE_END.split(lead[-_LONGEST_LABEL:].rstrip(_SEPARATORS))
        clauses = [clause for clause in earlier if clause.strip()]
        if clauses and not self.tags(units_in(label)[1]) - _DESCRIPTIVE and _count_words(label) <= 3:
            label = f"{clauses[-1]} {label}"
        elif clauses and len(label.strip()) <= 2 and "\t" in lead:
            # A worksheet's column of symbols.
            label = (
                lead[-_LONGEST_LABEL:]
                .rstrip(_SEPARATORS)
                .rsplit("\t", 2)[-2 if "\t" in lead.rstrip(_SEPARATORS) else -1]
            )
        units, words = units_in(label + ")" * (label.count("(") - label.count(")")))
        if len({unit.name for unit in units}) > 1 and not self.tags(words):
            return "", ()
        is_given = "(" in label or "[" in label or units_in(label[-9:])[0]
        return words.strip(_SEPARATORS + ",.)"), units if is_given else ()

    def _qualifiers(self, subject: Subject) -> bool:
        """Whether a label says more than "antenna gain", as "Antenna gain (UHF radio)" does."""
        return "(" in subject.name and any(
            len(word) > 2 and word != "antenna" and not self.tags(word) for word in subject.words
        )

    def _symbol_before(self, string: str, name_end: int) -> Tags:
        if not string.startswith("=", name_end):
            return frozenset()
        symbol = patterns.search(
            r"(?<![\w/*×·] ?|\p{L}-)(\p{L}\w*) ?(?:[(\[][^()\[\]]*[)\]])? ?$", string[:name_end][-30:]
        )
        return self.labeller.symbol_tags(symbol[1]) if symbol else frozenset()

    def _trailing_tags(self, string: str, figure: Figure, tags: Tags) -> Tags:
        """From the words straight after a number, as in "1.3 dB loss" and "1.0 in linear scale"."""
        unit = figure.quantity.printed_unit
        if unit is not None and unit.name == "dB" and _FALLS_SHORT.match(string, figure.end):
            return frozenset({"margin"})
        words = _TRAILING_WORDS.match(string, figure.end)
        found = self.tags(words[1].split(". ")[0]) if words else frozenset()
        if unit is None:
            return found & {"numeric", "extremity"}
        if (named := _NAMED_AS_LIMIT.match(string, figure.end)) and figure.quantity.numeral.digits <= 3:
            if unit.dimension in ("density", "electric", "magnetic", "sar", "power"):
                return local_cues(named[0]) | {"limit"}
        if unit.dimension == "power":
            return (
                found & {"eirp", "erp", "radiated", "conducted", "average", "peak"}
                if not tags & {"eirp", "erp"}
                else frozenset()
            )
        if unit.dimension == "gain" and not patterns.search(
            r"\d ?dB|[:=]", rest := string[figure.end : figure.end + 60]
        ):
            return self.tags(rest) & {"directional"}
        return found & {"loss", "tolerance", "duty", "ratio", "margin", "size", "gain", "distance", "on_time"}

    @staticmethod
    def _bounds_result(tags: Tags, unit: Unit | None) -> bool:
        """ "The calculated value ≤ 3.0" gives a limit, where "distance < 5 mm" gives a distance."""
        if unit is not None:
            is_named = bool(tags & {"limit", "threshold", "exclusion", "sum", "ratio", "pmax"})
            return unit.dimension in ("density", "sar", "electric", "magnetic") or (
                is_named and unit.dimension in ("power", "share")
            )
        return bool(
            tags & {"result", "sum", "ratio", "mpe", "density", "exclusion", "sar", "limit", "threshold"}
        )

    def _name_limit(self, quantity: Quantity, label: str, tags: Tags, unit: Unit | None) -> None:
        quantity.label = " ".join(label.split())
        quantity.tags = tags & {"sum", "ratio", "result", "threshold"} | {"limit", "applied"}
        name_limit(quantity, unit)


def _count_words(label: str) -> int:
    """Without the figures that qualify it, as in "which at 910 MHz is"."""
    return len(patterns.compiled(r"\d[\d.,]* ?(?:[kMG]Hz|[cm]m)").sub("", label).split())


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
    quantity.readings = tuple(
        reading for reading in quantity.readings if reading.role in (*RESULTS, Role.POWER)
    )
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
        own = [reading for reading in quantity.readings if reading.role is role]
        fits = unit is not None and (bool(own) or (role is Role.DUTY and unit.name == "%"))
        quantity.readings = (figure.shape[0]._replace(unit=unit),) if unit and fits else figure.shape
    elif figure.is_compared:
        quantity.readings = quantity.readings or (any_result() if unit is None else ())
        prefer(quantity, is_limit=False)
    elif quantity.equations and not quantity.readings:
        quantity.readings = (Reading(Role.NUMBER, unit or PLAIN),)


def _is_inside_formula(string: str, figure: Figure, lead: str) -> bool:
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
    is_term = patterns.search(r"=[^,;]*[\p{L})\]] ?[-+] ?$", lead + "-" * (quantity.value < 0)) is not None
    return is_term and (unit is None or unit.name == "dB")


def _is_numeric_gain(string: str, figure: Figure, previous: Quantity | None, lead: str, tags: Tags) -> bool:
    """ "2.15 dBi (1.64)", "2.2 dBi, or 1.66 numeric"."""
    if (
        previous is None
        or not previous.reading.unit.decibels
        or previous.reading.role not in (Role.GAIN, Role.FACTOR)
    ):
        return False
    is_bracketed = patterns.fullmatch(r" ?[(\[] ?(?:= ?)?", lead) and string[
        figure.end :
    ].lstrip().startswith((")", "]"))
    return (
        figure.quantity.value > 0
        and figure.quantity.numeral.step < 1
        and bool(is_bracketed or "numeric" in tags)
    )


def _attach_tolerance(string: str, figure: Figure, named: list[Figure]) -> None:
    """ "-17 dBm (tolerance: ±3 dB)" is a target with its tolerance."""
    tolerance = figure.quantity
    if not named or tolerance.reading.role is not Role.TOLERANCE or "attached" in tolerance.tags:
        return
    target = named[-1].quantity
    is_beside = patterns.fullmatch(
        r"(?i)[ ,]*\(?(?:tol\w*\W*)?(?:±|\+/?-) ?", string[named[-1].end : figure.start]
    )
    if is_beside and target.reading.unit.name == "dBm" and not target.is_operand:
        target.tolerance = tolerance
        tolerance.tags |= {"attached"}


def _inherit(quantity: Quantity, previous: Quantity, unit: Unit | None, is_new: bool) -> None:
    """A figure with no label of its own is its neighbour in another unit, or the next of a list."""
    tags = quantity.tags
    if not quantity.equations and not is_new and _repeats(previous, unit, tags):
        quantity.twin = previous
        quantity.label = quantity.label if tags - previous.tags - {"given"} else previous.label
        quantity.tags |= previous.tags - {"numeric", "attached"}
    elif _continues_list(previous, unit, tags):
        quantity.tags |= previous.tags


def _lead(string: str, figure: Figure, before: list[Figure]) -> str:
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
            if patterns.fullmatch(_NAMES_BOUND, rest):
                return direction
    return ""


def _comparable(previous: Quantity, unit: Unit | None) -> bool:
    reading = previous.reading
    if reading.is_limit or previous.bound or reading.role not in (*RESULTS, Role.POWER):
        return False
    return unit is None or any(other.unit.dimension == unit.dimension for other in previous.readings)


def _is_value(string: str, figure: Figure, following: Figure | None, tags: Tags) -> bool:
    """Most numbers with no unit are clauses, counts and dates. A value is introduced as one."""
    quantity = figure.quantity
    if quantity.equations or quantity.tolerance or figure.is_compared or {"gain", "numeric", "given"} <= tags:
        return True
    if following is not None and quantity.numeral.step < 1 and _direction(string, following):
        figure.is_compared = len(string[figure.end : following.start].split()) <= 8
        figure.is_compared &= not patterns.search(
            r"(?i)(?:§|section|clause|part|table) ?$", string[: figure.start][-9:]
        )
        if figure.is_compared:
            return True
    if quantity.numeral.step >= 1 and _COUNTED_THING.match(string, figure.end) and "numeric" not in tags:
        return False
    return (
        bool(_GIVES_VALUE.search(string[max(0, figure.start - 20) : figure.start])) and "serial" not in tags
    )


def _repeats(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """ "5.96 dBm (3.944 mW)" and "3 dBi (numeric 2)" each print one quantity twice."""
    if tags - _DESCRIPTIVE - previous.tags - {"gain", "ratio"} or "including" in tags - previous.tags:
        return False
    if previous.twin is not None and previous.twin.reading.unit == unit:
        return False
    if previous.reading.role is Role.FREQUENCY and (
        previous.upper or tags - previous.tags - {"given"} or not previous.label
    ):
        return False
    if unit is not None and unit.name == "%" and previous.reading.unit is PLAIN:
        return previous.reading.role in (Role.DUTY, Role.RATIO)
    if unit is None:
        return (
            previous.reading.role is Role.GAIN
            and bool(tags & {"numeric", "ratio"})
            and previous.reading.unit is not PLAIN
        )
    if previous.reading.role is Role.GAIN and unit.dimension == "gain":
        return unit != previous.reading.unit
    return unit.dimension == previous.reading.unit.dimension and unit != previous.reading.unit


def _continues_list(previous: Quantity, unit: Unit | None, tags: Tags) -> bool:
    """In "Output power: BLE 3 dBm, Wi-Fi 15 dBm" the one label serves both."""
    if (
        previous.reading.role is Role.DUTY
        and tags - _DESCRIPTIVE <= {"correction"}
        and unit is not None
        and unit.name == "dB"
    ):
        return True
    return (
        unit is not None
        and unit == previous.reading.unit
        and not tags - _DESCRIPTIVE
        and not previous.compared
    )


def _is_sum(quantity: Quantity) -> bool:
    if not quantity.equations:
        return False
    terms = terms_of(quantity.equations[-1].expression)
    return len(terms) > 1 and all(isinstance(term, Quantity) or term.operator in "/^" for term in terms)


def _could_be_from_rule(quantity: Quantity) -> bool:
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
    ):
        return False
    digits = (
        quantity.numeral.digits if quantity.numeral.step < 1 else len(f"{quantity.value:.0f}".rstrip("0"))
    )
    return digits <= 2 or quantity.value in _CONSTANTS_OF_RULES
