"""Give each number of a sentence, or of a `label: value` line, the role that the words around it propose."""

from collections.abc import Mapping

import regex

from rfaudit import _patterns as patterns
from rfaudit._claims.identity import span_of
from rfaudit._claims.quantity import Quantity, Reading, Role, Subject, terms_of
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._document import Text
from rfaudit._extract.cues import local_cues
from rfaudit._extract.figures import Figure, Figures, plain_number
from rfaudit._extract.labels import Labeller, subject_named
from rfaudit._extract.neighbours import (
    DESCRIPTIVE,
    attach_tolerance,
    comparable,
    inherit,
    is_numeric_gain,
    previous_value,
)
from rfaudit._extract.phrasing import (
    LONGEST_LABEL,
    bound_before,
    could_be_from_rule,
    count_words,
    is_in_rule_formula,
    is_inside_formula,
    is_mere_numbering,
    is_value,
    words_before,
)
from rfaudit._extract.roles import POWER_TAGS, Tags, any_result, as_share, prefer, readings_for, says_limit
from rfaudit._extract.settling import name_limit, name_operand, settle
from rfaudit._extract.units import units_in
from rfaudit._rulebook.vocabulary import phrase

_WORDS_OF_NAME = 6
_WIDEST_TOLERANCE = {"%": 30, "dB": 3}
_LONGEST_LISTED_LABEL = 80
_EXPOSURE_DIMENSIONS = ("density", "sar", "electric", "magnetic")
_SEPARATORS = " \t\n:=<>≤≥(['\"“”@|"
_CLAUSE_END = patterns.compiled(
    r"[;\t\n]|,(?![^()]*\))|\b(?:and|so|but|while|where|which|that is|i\.e\.)\s", regex.I
)
_TRAILING_WORDS = patterns.compiled(
    r"(?:\ ?[(\[]?|\t[(\[]?(?=numeric|linear))"
    r"((?:(?!(?:and|which|so|is|with|for|as|at|to|or|on|by|when|where|since|because|gives?|then|this|therefore)\b)"
    r"[\p{L}.\-]+\ ?){1,4}+)"
    r"(?![:=\d]|\([^()]*\) ?[:=]|\ ?\t)",
    regex.I,
)
_NAMED_AS_LIMIT = patterns.compiled(
    r" (?:(?:(?:un)?controlled|general|population|public|occupational"
    r"|exposure|mpe|fcc|sar|exemption)[ /]){0,4}"
    r"(?:limit|threshold|exemption)\b(?! ?(?:[:=(\d\t<≤]|is|of))| (?:would be|is) (?:allow|admiss|permi)",
    regex.I,
)
_QUALIFIER = patterns.compiled(r" (?:\(|for |under |in )(?:(?!and |or |is )[\p{L}/-]+ ?){1,4}", regex.I)
_FOR_MASS = patterns.compiled(r"\s*\(?(?:for\s+)?(?:1|10)\s?-?\s?g\b", regex.I)
_ROOT_OF_FREQUENCY = patterns.compiled(r"(?:√|sqrt)\W*f\W*(?:GHz)?\W*$", regex.I)
_NEXT_ITEM = patterns.compiled(r"^\):|\t.*\t|[,;] ?\d")
_FALLS_SHORT = patterns.compiled(r"(?P<times> times)? (?:below|under|lower|less)\b", regex.I)


class SentenceReader:
    def __init__(self, labeller: Labeller, decimal_comma: bool, implied: Mapping[str, str]) -> None:
        self.labeller = labeller
        self.decimal_comma = decimal_comma
        self._implied = implied

    def tags(self, label: str) -> Tags:
        tags = self.labeller.tags(label)
        return tags.union(implied for tag, implied in self._implied.items() if tag in tags)

    def quantities(self, text: Text, lead_in: Tags = frozenset()) -> list[Quantity]:
        """`lead_in` is what the line above says of a value that has only a name, or no label at all."""
        if not any(map(str.isdigit, text.string)):
            return []
        figures = Figures(text, self.decimal_comma).find()
        named: list[Figure] = []
        for figure, following in zip(figures, [*figures[1:], None], strict=False):
            if figure.quantity.is_operand:
                name_operand(figure.quantity)
            elif not (figure.quantity.readings or is_mere_numbering(text.string, figure)):
                self._name(text.string, figure, named, following, lead_in)
            if figure.quantity.readings:
                attach_tolerance(text.string, figure, named)
                named.append(figure)
        if named and (cue := phrase("quotes_rule").search(text.string)):
            for figure in named:
                is_before = "given" in figure.quantity.tags and "\t" in text.string[figure.end : cue.start()]
                figure.quantity.quotes_rule = not is_before and could_be_from_rule(figure.quantity)
        _mark_parts_of_rule(text.string, named)
        return [figure.quantity for figure in named]

    def _name(
        self, string: str, figure: Figure, named: list[Figure], following: Figure | None, lead_in: Tags
    ) -> None:
        quantity = figure.quantity
        before = [earlier for earlier in named[-40:] if not earlier.quantity.is_operand]
        lead = words_before(string, figure, before)
        if is_inside_formula(string, figure, lead) or self._name_rule_threshold(string, figure, before):
            return
        label, label_units = self._label(lead)
        tags, unit = self._tags_around(string, figure, label, lead_in), quantity.printed_unit
        if unit is not None:
            tags = tags - {"numeric"} | ({"own_unit"} if unit.dimension == "gain" else set())
        elif label_units and "numeric" not in tags:
            unit = label_units[-1]
        tags = as_share(label, tags) if unit is None else tags
        previous = previous_value(before)
        if unit is None and is_numeric_gain(string, figure, previous, lead, tags):
            tags = tags - {"result"} | {"gain", "numeric", "given"}
        elif _adds_radios(label, tags, unit):
            tags |= {"sum"}
        _compare(string, figure, previous, unit)
        is_of_limit = lead.endswith("the ") or (previous is not None and previous.reading.role is Role.MARGIN)
        bounds_result = quantity.bound == "<" and self._bounds_result(
            tags | {"limit"} if is_of_limit else tags, unit
        )
        if quantity.compared is not None or bounds_result:
            self._name_limit(quantity, label, tags, unit)
        elif quantity.printed_unit is not None or is_value(string, figure, following, tags):
            quantity.tags, quantity.label = tags | _cues_of(string, figure, label), " ".join(label.split())
            if previous is not None:
                gap = string[next(each.end for each in before if each.quantity is previous) : figure.start]
                is_new = bool(subject_named(label).bands or _NEXT_ITEM.search(gap))
                inherit(quantity, previous, unit, gap, is_new=is_new)
            self._name_value(string, figure, unit, lead)

    def _tags_around(self, string: str, figure: Figure, label: str, lead_in: Tags) -> Tags:
        """From its label, its symbol, the words after it and the line above."""
        words, unit = label.split(), figure.quantity.printed_unit
        tags = figure.quantity.tags | self.tags(label) | self._symbol_before(string, figure.name_end)
        is_named_last = self.tags(" ".join(words[-2:])) & {"loss", "gain", "duty", "eirp", "erp"}
        if is_named_last or "unrelated" not in self.tags(" ".join(words[-_WORDS_OF_NAME:])):
            tags -= {"unrelated"}
        tags |= self._trailing_tags(string, figure, tags)
        if _is_added_tolerance(string, figure, tags):
            tags |= {"tolerance"}
        around = label, string[figure.end : figure.end + 14]
        if "directional" in tags and any(map(phrase("per_antenna").search, around)):
            tags -= {"directional"}
        if patterns.search(r"[:=\t][\s<>≤≥]*$", string[max(0, figure.start - 6) : figure.start]):
            tags |= {"given"}
            lead_in -= {"gain"} if unit is not None and unit.dimension == "power" else set()
            tags |= lead_in if not tags - DESCRIPTIVE - {"exponent", "exclusion"} else frozenset()
        return tags

    def _name_value(self, string: str, figure: Figure, unit: Unit | None, lead: str) -> None:
        quantity = figure.quantity
        if _is_sum(quantity) and unit is None and not quantity.tags & (POWER_TAGS - {"power"} | {"gain"}):
            quantity.tags |= {"sum"}
        if unit is not None and unit.dimension == "length":
            quantity.tags |= self.tags(string[: figure.start][-LONGEST_LABEL:]) & {"declared"}
        quantity.readings = readings_for(quantity.numeral, unit, quantity.tags)
        is_level = unit is not None and (
            unit.dimension in ("electric", "magnetic") or says_limit(quantity.tags)
        )
        if _ROOT_OF_FREQUENCY.search(lead) and not quantity.equations and not is_level:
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
            and ("maximum" in quantity.tags or 0 < quantity.value < 1)
            and quantity.numeral.step < 1
        ):
            quantity.readings = any_result()
        ends_arithmetic = patterns.search(r"[\d)\]] ?= ?$", string[: figure.start][-4:]) is not None
        if not quantity.readings and unit is None and ends_arithmetic and quantity.numeral.step < 1:
            quantity.readings = plain_number()  # The result of an equation that could not be read.
        subject = subject_named(quantity.label)
        if not subject.bands and (
            not self.tags(quantity.label) - DESCRIPTIVE or lead.startswith(("For ", "for ", "In "))
        ):
            subject = subject_named(lead[-LONGEST_LABEL:])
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
            or bound_before(string, figure) != "<"
        ):
            return False
        previous = previous_value(before)
        if quantity.compared is None and previous is not None and previous.is_read_as(Role.EXCLUSION):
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
        *earlier, label = _CLAUSE_END.split(lead[-LONGEST_LABEL:].rstrip(_SEPARATORS))
        clauses = [clause for clause in earlier if clause.strip()]
        if lead.rstrip(" <>≤≥").endswith("\t") and "," in lead and len(lead) <= _LONGEST_LISTED_LABEL:
            *earlier, label = lead.rstrip(_SEPARATORS).split("\t")  # A listed label is whole, commas and all.
            clauses = [clause for clause in earlier if clause.strip()]
        if clauses and not self.tags(units_in(label)[1]) - DESCRIPTIVE and count_words(label) <= 3:
            label = f"{clauses[-1]} {label}"
        elif clauses and len(label.strip()) <= 2 and "\t" in lead:
            # A worksheet's column of symbols.
            label = (
                lead[-LONGEST_LABEL:]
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
        if string.endswith(" is ", 0, name_end) and len(string[: name_end - 4].rpartition(" ")[2]) == 1:
            name_end -= 4
        elif not string.startswith("=", name_end):
            return frozenset()
        symbol = patterns.search(
            r"(?<![\w/*×·] ?|\p{L}-)(\p{L}\w*) ?(?:[(\[][^()\[\]]*[)\]])? ?$", string[:name_end][-30:]
        )
        return self.labeller.symbol_tags(symbol[1]) if symbol else frozenset()

    def _trailing_tags(self, string: str, figure: Figure, tags: Tags) -> Tags:
        """From the words straight after a number, as in "1.3 dB loss" and "1.0 in linear scale"."""
        unit = figure.quantity.printed_unit
        short = _FALLS_SHORT.match(string, figure.end)
        if short and (short["times"] if unit is None else unit.name == "dB"):
            return frozenset({"margin"})
        words = _TRAILING_WORDS.match(string, figure.end)
        found = self.tags(words[1].split(". ")[0]) if words else frozenset()
        if unit is None:
            return found & {"numeric", "extremity"}
        may_be_limit = (
            unit.dimension in (*_EXPOSURE_DIMENSIONS, "power") and figure.quantity.numeral.digits <= 3
        )
        if may_be_limit and (named := _NAMED_AS_LIMIT.match(string, figure.end)):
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
            return unit.dimension in _EXPOSURE_DIMENSIONS or (
                is_named and unit.dimension in ("power", "share")
            )
        return bool(
            tags & {"result", "sum", "ratio", "mpe", "density", "exclusion", "sar", "limit", "threshold"}
        )

    def _name_limit(self, quantity: Quantity, label: str, tags: Tags, unit: Unit | None) -> None:
        quantity.label = " ".join(label.split())
        quantity.tags = tags & {"sum", "ratio", "result", "threshold"} | {"limit", "applied"}
        if quantity.compared is None and not says_limit(tags):
            quantity.tags |= {"mere_bound"}
        name_limit(quantity, unit)


def _mark_parts_of_rule(string: str, named: list[Figure]) -> None:
    """A rule's range and the one limit after it, the figures of its formula, and their twins."""
    is_row_of_rule = len(named) == 2 and _is_range_of_rule(named[0].quantity)
    for figure in named:
        quantity = figure.quantity
        is_its_limit = is_row_of_rule and quantity.reading.is_limit
        quantity.quotes_rule |= (
            (could_be_from_rule(quantity) if is_its_limit else _is_range_of_rule(quantity))
            or ("range" in quantity.tags and quantity.reading.role is Role.DISTANCE)
            or (quantity.twin is not None and quantity.twin.quotes_rule)
            or is_in_rule_formula(string, figure)
        )


def _is_range_of_rule(quantity: Quantity) -> bool:
    return quantity.upper is not None and span_of(quantity) is None


def _is_added_tolerance(string: str, figure: Figure, tags: Tags) -> bool:
    """As in "+1.5 dB" and "+20 %"."""
    unit = figure.quantity.printed_unit
    widest = _WIDEST_TOLERANCE.get(unit.name, 0) if unit else 0
    is_other = bool(tags & {"gain", "directional", "loss", "duty"})
    return (
        0 < figure.quantity.value <= widest and not is_other and string[: figure.start].rstrip().endswith("+")
    )


def _adds_radios(label: str, tags: Tags, unit: Unit | None) -> bool:
    is_result = not tags & (POWER_TAGS | {"gain"}) and (
        unit is None or unit.dimension in ("density", "share", "sar")
    )
    return is_result and patterns.search(r"\w ?\+ ?\p{L}", label) is not None


def _compare(string: str, figure: Figure, previous: Quantity | None, unit: Unit | None) -> None:
    """After "is less than", a figure is the limit of the result before it."""
    quantity = figure.quantity
    quantity.bound = bound_before(string, figure)
    if quantity.bound and previous is not None and quantity.compared is None and comparable(previous, unit):
        quantity.compared = previous if quantity.bound == "<" or previous.numeral.digits > 2 else None


def _cues_of(string: str, figure: Figure, label: str) -> Tags:
    """In "1.0 for workers and 0.2 for the public", each tier follows its figure."""
    trailing = _QUALIFIER.match(string, figure.end)
    return (trailing and local_cues(trailing[0])) or local_cues(label)


def _is_sum(quantity: Quantity) -> bool:
    if not quantity.equations:
        return False
    terms = terms_of(quantity.equations[-1].expression)
    return len(terms) > 1 and all(isinstance(term, Quantity) or term.operator in "/^" for term in terms)
