"""A power, from the powers and field strengths before it."""

import math
from collections import defaultdict
from collections.abc import Iterator

from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.interval import THREE_DB_SPREAD, Interval, over_corners
from rfaudit._physics.relations import FAR_FIELD
from rfaudit._recompute.derivations.exposure import solved
from rfaudit._recompute.derivations.power_sources import sources
from rfaudit._recompute.derivations.power_steps import advanced, to_whole_milliwatts
from rfaudit._recompute.outcome import CONVERSION, RESTATED, SUM, Derivation
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term, derive, greatest, scaled, total
from rfaudit._rulebook.roles import power_steps

_KINDS = frozenset({"average", "peak", "target"})


def powers(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    tags = scope.tags
    wanted = power_steps(tags, scope.quantity.tolerance is not None) | (tags & _KINDS)
    if "greater" in tags or {"conducted", "radiated"} <= wanted or {"maximum", "erp", "power"} <= tags:
        yield from _greater_of_two(scope, is_required="greater" in tags)
    if "greater" in tags:
        wanted -= {"conducted", "radiated", "dipole", "isotropic"}
    yield from _sums_of_ports(scope)
    if scope.quantity.tolerance is not None:
        # A target is chosen, not worked out, unless it is the radiated form of another.
        for target in scope.before(Role.POWER)[:1] if "radiated" in wanted else ():
            routes = advanced(scope, target, wanted) if "radiated" not in target.steps else ()
            yield from (Derivation(term, "radiated", "wrong-power") for term, slip in routes if not slip)
        return
    for source in sources(scope, earlier_only=scope.in_table or not scope.looks_ahead):
        for term, slip in advanced(scope, source, wanted):
            if "toleranced" in wanted - term.steps and any(
                "toleranced" in each.steps for each in scope.before(Role.POWER)
            ):
                slip = slip or ("It was worked from the power before tune-up" if scope.in_table else "")
            if (
                source.reach > Reach.OWN
                and "radiated" in term.steps - source.steps - wanted
                and _precedes_gain(scope)
            ):
                continue
            derivation = _named(scope, reading, source, term, wanted)._replace(slip=slip)
            if (
                "measured" in tags
                and not wanted & {"radiated", "toleranced"}
                and (term.steps - source.steps) & {"radiated", "toleranced"}
            ):
                continue
            if (
                source.quantity is not None
                and source.reach is Reach.OWN
                and source.quantity.order > scope.quantity.order
            ):
                if reading.unit.decibels:
                    continue
                derivation = derivation._replace(is_required=False)
            if derivation.method != RESTATED or source.reach is Reach.OWN:
                yield derivation
            if (
                reading.unit.name == "mW"
                and scope.quantity.value.is_integer()
                and term.cost <= 1
                and not slip
            ):
                if "rounded" in tags and derivation.method == RESTATED:
                    derivation = Derivation(term, CONVERSION, "wrong-conversion", source.reach is Reach.OWN)
                yield from (derivation._replace(term=each) for each in to_whole_milliwatts(term))
    yield from _from_measured_density(scope)
    yield from _greater_of_two(scope, is_required=False)
    yield from _from_several_chains(scope, wanted)


def _precedes_gain(scope: Scope) -> bool:
    """Its row has yet to apply the gain, so it is no radiated power."""
    return scope.in_table and not scope.before(Role.GAIN) and bool(scope.after(Role.GAIN))


def _named(scope: Scope, reading: Reading, source: Term, term: Term, wanted: frozenset[str]) -> Derivation:
    added = term.steps - source.steps
    if source.quantity and any(map(_is_tolerance, term.leaves())):
        added |= {"toleranced"}  # Though its label made it sound like a maximum already.
    is_input = bool(scope.tags & {"measured", "target"}) and not scope.tags & {"tune_up", "eirp", "erp"}
    if added or source.steps - term.steps or source.quantity is None:
        rule = "wrong-tune-up" if added == {"toleranced"} else "wrong-power"
        is_asked = (
            bool(added & wanted) or "radiated" in wanted or ("average" in wanted and "averaged" in added)
        )
        is_of_other_kind = "conducted" in added or "radiated" in source.steps - wanted
        is_asked &= not is_of_other_kind or source.reach is Reach.OWN
        is_between = [each.reading.role for each in scope.earlier[:2]] == [Role.TOLERANCE, Role.POWER]
        is_between &= (scope.quantity.value * 2).is_integer() or not reading.unit.decibels
        is_listed = scope.in_table or ("given" in scope.tags and not reading.unit.decibels)
        is_next = "toleranced" in added and (
            "maximum" in scope.tags or (is_between and is_listed and len(added) == 1)
        )
        is_input |= "measured" in scope.tags and source.reach > Reach.OWN
        # In a sentence, "the maximum power" after a target is as likely the highest that was measured.
        is_input |= "toleranced" in added - wanted and _may_be_measured(scope, reading, term)
        is_required = (
            (is_asked or is_next or source.quantity is None) and not is_input and "greater" not in scope.tags
        )
        # A tolerance from elsewhere is that of a target, and need not be added to a measured power.
        is_required &= (
            added != {"toleranced"}
            or term.reach is Reach.OWN
            or "target" in source.tags
            or source.figures()[0].tolerance is not None
        )
        return Derivation(
            term, " ".join(sorted(added)) or "radiated", rule, is_required and _reaches(term, wanted)
        )
    if source.reading is not None and source.reading.unit == reading.unit:
        return Derivation(term, RESTATED, "misquoted-figure")
    is_same = (
        _reaches(term, wanted)
        and _is_twin(scope, source, wanted)
        and "greater" not in scope.tags - source.tags
    )
    return Derivation(term, CONVERSION, "wrong-conversion", is_same and source.reach is Reach.OWN)


def _may_be_measured(scope: Scope, reading: Reading, maximum: Term) -> bool:
    """It lies between the target less its tolerance and the target plus it."""
    tolerance = next((leaf.value.best for leaf in maximum.leaves() if leaf.role is Role.TOLERANCE), 1)
    shortfall = maximum.value.best / (reading.unit.to_base(scope.quantity.value) or 1)
    return not scope.in_table and bool(reading.unit.decibels) and 1 < shortfall <= tolerance**2


def _is_tolerance(leaf: Term) -> bool:
    return leaf.role is Role.TOLERANCE or (leaf.role is Role.FACTOR and "tolerance" in leaf.tags)


def _reaches(term: Term, wanted: frozenset[str]) -> bool:
    return wanted & {"radiated", "toleranced"} <= term.steps


def _is_twin(scope: Scope, source: Term, wanted: frozenset[str]) -> bool:
    """It stands beside the figure, and nothing in the two labels tells them apart."""
    figure = source.figures()[0]
    if source.reading is None or source.reading.guessed:
        return False
    if figure.bound or (figure.numeral.digits == 1 and not scope.in_table and "given" not in figure.tags):
        return False
    if not scope.in_table and any(
        not each.tags and each.numeral.step >= 1 for each in (figure, scope.quantity)
    ):
        return False  # A round figure with no label, such as that of a 20 W speaker.
    if not (scope.in_table or scope.tags or figure.tags or figure.order + 1 == scope.quantity.order):
        return False
    differing = (scope.tags ^ source.tags) & {"measured", "target", "sum", "average", "peak"}
    differing -= {"peak"} if "average" not in differing else set()
    if not scope.in_table and "tune_up" in scope.tags - source.tags and "maximum" in source.tags - scope.tags:
        return False  # A rated power beside the maximum.
    if "radiated" in source.steps - wanted and ("conducted" in wanted or not scope.in_table):
        return False
    own = scope.before(Role.POWER)
    is_converted = any(
        each.reading == scope.quantity.reading and each.value.meets(source.value) for each in own
    )
    is_of_other = (
        scope.quantity.subject.name not in ("", source.figures()[0].subject.name) and not scope.in_table
    )
    return not (is_converted or is_of_other) and (
        not differing or (not differing & scope.tags and "target" not in differing)
    )


def _from_measured_density(scope: Scope) -> Iterator[Derivation]:
    """A millimetre-wave source has no port, so its EIRP is worked from the density at a test distance."""
    if "eirp" in scope.tags and not scope.before(Role.POWER):
        for density in scope.before(Role.DENSITY)[:1]:
            for distance in scope.before(Role.MEASURING_DISTANCE)[:1]:
                term = solved(FAR_FIELD, Role.POWER, density, distance)
                term.steps = frozenset({"radiated", "isotropic"})
                yield Derivation(term, "radiated", "wrong-power", "measuring" in density.tags)


def _greater_of_two(scope: Scope, is_required: bool) -> Iterator[Derivation]:
    own = scope.before(Role.POWER)
    conducted = [term for term in own if "radiated" not in term.steps][:2]
    radiated = [term for term in own if "radiated" in term.steps][:2]
    if conducted and not radiated and is_required:
        ends = ({"radiated", "dipole"}, {"radiated", "isotropic"})
        radiated = [next(advanced(scope, conducted[0], frozenset(end)))[0] for end in ends]
    for first, one in enumerate(conducted):
        for second, other in enumerate(radiated):
            term = greatest([one, other]).at_cost(first + second)
            yield Derivation(term, "greater", "wrong-power", is_required)
    if len(own) > 1 and "maximum" in scope.tags:
        alike = [term for term in own if term.reading == own[0].reading]
        yield Derivation(greatest(alike), "greatest", "wrong-power")


def _sums_of_ports(scope: Scope) -> Iterator[Derivation]:
    ports: dict[object, list[Term]] = defaultdict(list)
    for term in scope.before(Role.POWER):
        if term.quantity is not None and not scope.quantity.keys.get("antenna") and "sum" not in term.tags:
            ports[term.reading, term.tags - {"given"}].append(term)
    for terms in ports.values():
        if len(terms) > 1:
            is_named = "sum" in scope.tags and all("port" in term.tags for term in terms)
            is_named &= not any("sum" in term.tags for term in scope.before(Role.POWER))
            yield Derivation(
                total(terms[::-1]),
                SUM,
                "wrong-sum",
                is_named and "radiated" not in power_steps(scope.tags, False) - terms[0].steps,
            )


def _from_several_chains(scope: Scope, wanted: frozenset[str]) -> Iterator[Derivation]:
    """A total that is worked on without being printed, or a number of equal chains."""
    for summed in _sums_of_ports(scope):
        for term, slip in advanced(scope, summed.term, wanted):
            if not slip:
                yield Derivation(term.at_cost(1), "total power", "wrong-power")
    if "sum" in scope.tags or scope.conditions.mentions("multi_antenna"):
        for source in scope.before(Role.POWER)[:1]:
            for count in (2, 3, 4):
                factor = Interval(count, count, count).times(THREE_DB_SPREAD)
                yield Derivation(
                    scaled(f"{count} × {{0}}", factor, source).at_cost(2 - ("sum" in scope.tags)),
                    "chains",
                    "wrong-power",
                )


def field_strengths(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    for source in scope.before(Role.EMISSION)[:2] or scope.elsewhere(Role.EMISSION)[:4]:
        is_converted = source.reading is not None and source.reading.unit != reading.unit
        if is_converted:
            yield Derivation(source, CONVERSION, "wrong-conversion", source.reach is Reach.OWN)
        for step in (*scope.given(Role.TOLERANCE)[:2], *scope.given(Role.DUTY)[:2]):
            term = derive("{0} + {1}", _field_scaled, source, step)
            is_averaged = "average" in scope.tags - source.tags and step in scope.before(Role.DUTY)
            is_required = (
                is_averaged and "peak" in source.tags and bool(step.reading and step.reading.unit.decibels)
            )
            yield Derivation(term, "corrected", "wrong-power", is_required)


def _field_scaled(field: Interval, power_factor: Interval) -> Interval:
    return field.times(over_corners(math.sqrt, power_factor))
