"""A pass that holds only under a favourable premise, which the report's other words do not bear out.

No vocabulary knows every way to say a thing. So where the premise decides the verdict, the burden is
turned round: we ask unless the report is seen to support it.
"""

from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.declared_distance import FLOOR_MM
from rfaudit._assess.declared_power import maxima_in
from rfaudit._assess.evaluation import Evaluation
from rfaudit._assess.use import EXTREMITY_FACTOR, WORKERS_FACTOR, is_for_limbs_alone
from rfaudit._claims.quantity import Role
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import DIPOLE_GAIN, ONE
from rfaudit._recompute.derivations.limits import LEVELS
from rfaudit._recompute.outcome import CONVERSION, RESTATED
from rfaudit._recompute.term import Term
from rfaudit._rulebook.vocabulary import phrase

_RATED = (Role.DENSITY, Role.EXCLUSION, Role.POWER, Role.E_FIELD)
_MOST_FAULTED = 50
_CLEARLY_OVER = 1.05
_LARGEST_FACTOR = 40
"""Beyond this, the two figures are likelier of different things."""
_DISTANCES_OF_RULES_MM = (5, 50, 200)


def unsupported_premises(case: Case) -> Iterator[Concern]:
    if case.sheet.claims.loose_rows or case.sheet.measures_sar:
        return
    rated = [each for each in case.transmitters if each.role in _RATED]
    faulted = [each for each in rated if not case.passes_unfaulted(each)][:_MOST_FAULTED]
    checks = (
        _higher_gain, _higher_power, _higher_power_in_table, _smaller_reduction,
        _nearer_distance, _limbs_only, _workers_only,
    )  # fmt: skip
    for evaluation in (each for each in rated if each.share * _LARGEST_FACTOR > _CLEARLY_OVER):
        if not any(map(evaluation.is_same_transmitter, faulted)) and case.passes_unfaulted(evaluation):
            for check in checks:
                yield from check(case, evaluation)


def _turns(evaluation: Evaluation, factor: float) -> bool:
    return factor < _LARGEST_FACTOR and evaluation.share * factor > _CLEARLY_OVER


def _unevaluated(case: Case, evaluation: Evaluation, role: Role, worked_too: bool = False) -> list[Term]:
    """Figures that may be this transmitter's, from passages and tables that evaluate nothing."""
    sheet, evaluated = case.sheet, case.evaluated_tables
    return [
        term
        for score, other in sheet.joined(evaluation.record, evaluation.identity, role)[:60]
        if score >= 0 and other.is_claim and not case.is_faulted(other)
        if sheet.record_of(other).table not in evaluated
        if (worked := sheet.outcomes[other].derivation) is None
        or worked_too
        or worked.method in (RESTATED, CONVERSION)
        for term in sheet.terms(other, role)[:1]
        if term.cost == 0 and not _stands_with(case, term, "revised")
    ]


def _stands_with(case: Case, figure: Term, cue: str) -> bool:
    printed = figure.working().replace(" ", "")
    return any(printed in each.passage.replace(" ", "") for each in case.conditions.cues(cue))


def _is_used(case: Case, role: Role, declared: Term) -> bool:
    return any(term.value.meets(declared.value) for each in case.transmitters for term in each.inputs(role))


def _is_covered(case: Case, power: Term) -> bool:
    """Some evaluation starts from a power of that kind which is at least as high."""
    return any(
        not power.value.exceeds(term.value) and ("radiated" in term.steps) == ("radiated" in power.steps)
        for each in case.transmitters
        for term in each.inputs(Role.POWER)
    )


def _asking(
    rule: str, evaluation: Evaluation, at: Term, message: str, others: list[Term], is_seen: bool = False
) -> Concern:
    return Concern(
        rule,
        at.figures()[0].numeral.text,
        message,
        {Witness.SAME_FACT} if is_seen else set(),
        texts(*(figure for each in others for figure in each.figures()), evaluation.anchor),
        is_inferred=True,
        changes_verdict=True,
        voids=[evaluation.anchor],
        group=f"premise {rule}",
    )


def _higher_gain(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    figures = case.first_given(evaluation, Role.GAIN)
    if not figures or case.sheet.with_role(Role.LOSS) or case.sheet.with_role(Role.ALLOWED_GAIN):
        return
    used, declared = figures[0], _unevaluated(case, evaluation, Role.GAIN)
    higher = [
        each
        for each in declared
        if "directional" not in each.tags and _turns(evaluation, each.value.best / used.value.best)
        if not _is_used(case, Role.GAIN, each) and _may_take_same_power(case, each)
    ]
    if higher:
        highest = max(higher, key=lambda each: each.value.best)
        column = highest.figures()[0].column
        is_listed_with = column is not None and any(
            each.figures()[0].column == column and each.value.meets(used.value) for each in declared
        )
        message = (
            f"The evaluation uses a gain of {used.working()}, but the report also gives {highest.working()}, "
            "with which it would be over its limit."
        )
        yield _asking("gain-differs", evaluation, used, message, [highest, *figures], is_listed_with)


def _may_take_same_power(case: Case, gain: Term) -> bool:
    """It is an antenna's that transmits, and is not listed with a lower power of its own."""
    record = case.sheet.record_of(gain.figures()[0])
    if record.table is None:
        return not gain.value.meets(DIPOLE_GAIN)  # As in "0 dBd = 2.15 dBi".
    has_power = any(each.is_read_as(Role.POWER) for each in record.quantities)
    return not has_power and not phrase("receives_only").search(record.subject.name)


def _higher_power(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    sheet, powers = case.sheet, [each for each in evaluation.inputs(Role.POWER) if each.quantity]
    if not powers or sheet.with_role(Role.DUTY) or evaluation.inputs(Role.TOLERANCE):
        return
    used = powers[-1]
    stated = [each for each in _unevaluated(case, evaluation, Role.POWER) if each.figures()[0].column is None]
    maxima = maxima_in(sheet, [each.figures()[0] for each in stated], used)
    alike = [
        each
        for each in stated
        if "maximum" in each.tags and "peak" not in each.tags - used.tags
        if (each.steps ^ used.steps).isdisjoint({"radiated", "averaged", "dipole"})
    ]
    for higher in (*maxima, *alike):
        if _turns(evaluation, higher.value.best / used.value.best) and not _is_covered(case, higher):
            message = (
                f"The evaluation starts from {used.working()}, but the report also gives {higher.working()}, "
                "at which it would be over its limit."
            )
            is_seen = higher in maxima and "measured" in used.tags and len(case.transmitters) == 1
            yield _asking("power-differs", evaluation, used, message, [higher, *powers], is_seen)
            return


def _higher_power_in_table(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    """Its power is taken from a table, which has a higher one in the same column or a total beside it."""
    sheet, powers = case.sheet, [each for each in evaluation.inputs(Role.POWER) if each.quantity]
    listed = _unevaluated(case, evaluation, Role.POWER, worked_too=True)
    source = next((each for each in powers if any(other.quantity is each.quantity for other in listed)), None)
    if source is None or (figure := source.figures()[0]).column is None:
        return
    row = sheet.record_of(figure).quantities
    rivals = [
        each
        for each in listed
        if each.figures()[0].column == figure.column or ("sum" in each.tags and each.quantity in row)
    ]
    highest = max(rivals, key=lambda each: each.value.best)
    is_summed = any(each.is_combination for each in case.evaluations) and "sum" in highest.tags
    factor = highest.value.best / source.value.best
    if _turns(evaluation, factor) and not (is_summed or _is_covered(case, highest)):
        quoted = powers[max(powers.index(source) - 1, 0)]
        message = (
            f"The evaluation starts from {source.working()}, but its table also has {highest.working()}, "
            "at which it would be over its limit."
        )
        is_seen = "maximum" in quoted.tags and len(case.transmitters) == 1
        yield _asking("power-differs", evaluation, quoted, message, [highest, *powers], is_seen)


def _smaller_reduction(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    """A higher duty cycle, or a smaller loss. A duty cycle of 100 % is likely that of the test mode."""
    for role, name, exponent in ((Role.DUTY, "duty cycle", 1), (Role.LOSS, "loss", -1)):
        for used in case.first_given(evaluation, role)[:1]:
            declared = [each for each in _unevaluated(case, evaluation, role) if not each.value.meets(ONE)]
            if any(_is_used(case, role, each) for each in declared):
                continue
            for other in declared[:1]:
                if _turns(evaluation, (other.value.best / used.value.best) ** exponent):
                    message = (
                        f"The evaluation takes {used.working()} for the {name}, "
                        f"but the report also gives {other.working()}, at which it would be over its limit."
                    )
                    yield _asking("power-differs", evaluation, used, message, [other])


def _nearer_distance(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    figures = case.first_given(evaluation, Role.DISTANCE)
    exponent = 1 if evaluation.role is Role.EXCLUSION else 2
    for nearer in _unevaluated(case, evaluation, Role.DISTANCE) if figures else ():
        quantity, length = nearer.figures()[0], nearer.value.best
        if length in _DISTANCES_OF_RULES_MM or quantity.bound:
            continue
        factor = (figures[0].value.best / max(length, FLOOR_MM)) ** exponent
        if (
            _turns(evaluation, factor)
            and _stands_with(case, nearer, "person")
            and not _is_used(case, Role.DISTANCE, nearer)
        ):
            message = (
                f"The evaluation is made at {figures[0].working()}, but the report also speaks of "
                f"{nearer.working()}, at which it may be over its limit."
            )
            yield _asking("distance-differs", evaluation, figures[0], message, [nearer, *figures])
            return


def _limbs_only(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    limit = evaluation.limit
    if limit.quantity is None or not _turns(evaluation, EXTREMITY_FACTOR):
        return
    is_on_limb = case.uses("limb") or any(not cue.quotes_rule for cue in case.conditions.cues("limb_words"))
    is_supported = is_on_limb or any(cue.is_negated for cue in case.sheet.claims.find_cues("body_use"))
    if not is_supported and is_for_limbs_alone(case, evaluation):
        message = (
            f"It passes only by the limit for the extremities, {limit.working()}, "
            "and we did not find that it is kept from the head and body."
        )
        yield _asking("limit-of-another-tier", evaluation, limit, message, [])


def _workers_only(case: Case, evaluation: Evaluation) -> Iterator[Concern]:
    limit, basis = evaluation.limit, evaluation.basis
    if limit.quantity is None or basis is None or (basis.method, basis.tier) != (LEVELS, "occupational"):
        return
    has_both = any(each.basis and each.basis.tier == "general" for each in case.evaluations)
    if _turns(evaluation, WORKERS_FACTOR) and not (has_both or case.conditions.mentions("awareness")):
        message = (
            f"It passes only by the limit for workers, {limit.working()}, "
            "and we did not find that its users know of the exposure and can control it."
        )
        yield _asking("limit-of-another-tier", evaluation, limit, message, [])
