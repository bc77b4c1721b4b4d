"""The gain, distance and frequency of an evaluation, against those that the report declares."""

import math
from collections import defaultdict
from collections.abc import Iterator

from rfaudit._assess.case import Case
from rfaudit._assess.evaluation import Evaluation
from rfaudit._claims.identity import SAME_BAND, in_band, span_of
from rfaudit._claims.model import Record
from rfaudit._claims.quantity import Quantity, Role
from rfaudit._claims.units import unit_named
from rfaudit._evidence import Concern, Witness, texts
from rfaudit._physics.interval import printed_like
from rfaudit._recompute.outcome import CONVERSION, RESTATED
from rfaudit._recompute.scope import Scope
from rfaudit._recompute.term import Reach, Term
from rfaudit._rulebook.vocabulary import phrase

_LEAST_DIFFERENCE = 1.02
_FAR_OUTSIDE_BAND = 1.25
_FLOOR_MM = 5
_MOST_TIMES_FARTHER = 12


def first_given(case: Case, evaluation: Evaluation, role: Role) -> list[Term]:
    """An input's figures back to where it is first given, or none if it is worked from something else."""
    figures = []
    for term in evaluation.inputs(role):
        if term.quantity is None or case.is_faulted(term.quantity):
            return []
        figures.append(term)
        derivation = case.sheet.outcomes[term.quantity].derivation
        if derivation is None:
            return figures
        if derivation.method not in (RESTATED, CONVERSION):
            return []
    return figures


def gain_differs(case: Case) -> Iterator[Concern]:
    sheet = case.sheet
    users: dict[Record, list[Evaluation]] = defaultdict(list)
    for evaluation in case.transmitters:
        for gain in evaluation.inputs(Role.GAIN):
            users[sheet.record_of(gain.figures()[0])] += [evaluation]
    for evaluation in case.transmitters:
        figures = first_given(case, evaluation, Role.GAIN)
        if not figures or sheet.record_of(figures[-1].figures()[0]) is not evaluation.record:
            continue
        used, quantity = figures[-1], figures[-1].figures()[0]
        offered = _declared_gains(case, evaluation, quantity, users)
        is_net = bool(sheet.with_role(Role.LOSS)) and not evaluation.inputs(Role.LOSS)
        if not offered or is_net or any(term.value.meets(used.value) for _, term in offered):
            continue
        declared = [term for score, term in offered if score >= min(offered[0][0], SAME_BAND)]
        in_dbd = [each for each in declared if each.working() == f"{quantity.stated} dBd"]
        lowest, highest = (pick(in_dbd or declared, key=lambda term: term.value.best) for pick in (min, max))
        is_kinder = lowest.value.low > used.value.high * _LEAST_DIFFERENCE
        is_higher = used.value.low > highest.value.high * _LEAST_DIFFERENCE
        if not is_kinder and (not is_higher or case.conditions.mentions("multi_antenna")):
            continue
        if is_kinder:
            case.correct(quantity, highest.value.best / used.value.best)
        is_chosen = any("gain" in cue.passage.lower() for cue in case.conditions.cues("chosen_stricter"))
        powers = (each.quantity for each in evaluation.inputs(Role.POWER) if "radiated" in each.steps)
        yield Concern(
            "gain-differs",
            quantity.numeral.text,
            f"The evaluation uses a gain of {used.working()}, but the report declares {highest.working()}.",
            {Witness.SAME_FACT},
            texts(highest.quantity, *(each.quantity for each in figures), *powers, evaluation.anchor),
            printed_like(sheet.reading(quantity).unit.from_base(highest.value.best), quantity.numeral),
            cause="A gain in dBd was taken as one in dBi." if in_dbd else None,
            is_inferred=not (is_kinder and lowest.value.meets(highest.value)),
            is_harmless=not is_kinder and (is_chosen or used.value.best < 4 * highest.value.best),
            figures=[quantity] * is_kinder,
            group="gain" if is_kinder else "higher gain",
        )


def _declared_gains(
    case: Case, evaluation: Evaluation, used: Quantity, users: dict[Record, list[Evaluation]]
) -> list[tuple[float, Term]]:
    """With how well each fits. A row that has its own evaluation, or serves another radio, declares nothing."""
    sheet, radios = case.sheet, evaluation.identity.radios

    def is_taken(record: Record) -> bool:
        readings = list(map(sheet.reading, record.quantities)) if record.table else []
        if any(each.role is Role.ALLOWED_GAIN or each.is_limit for each in readings):
            return True
        is_of_other = record.table is not None and bool(radios)
        return any(
            each.record is record
            or (is_of_other and each.identity.radios != radios and len(sheet.tables[record.table]) > 1)
            for each in users.get(record, ())
        )

    return [
        (score, term)
        for score, other in sheet.joined(evaluation.record, evaluation.identity, Role.GAIN)[:40]
        if score >= 0 and other.order < used.order and sheet.outcomes[other].derivation is None
        if not is_taken(sheet.record_of(other)) and not ("directional" in other.tags and other.value == 0)
        for term in sheet.terms(other, Role.GAIN)[:1]
        if term.cost == 0
    ]


def array_gain_omitted(case: Case) -> Iterator[Concern]:
    """Correlated antennas add up to 10·log N to the gain of one."""
    sheet, cues = case.sheet, [cue for cue in case.conditions.cues("correlated") if not cue.quotes_rule]
    count = case.conditions.count("antenna_count")
    if not cues:
        return
    directional = [
        sheet.term(each)
        for each in sheet.with_role(Role.GAIN)
        if "directional" in each.tags and each.is_claim and sheet.reading(each).role is Role.GAIN
    ]
    named = [
        each
        for each in case.transmitters
        if phrase("correlated").search(each.record.subject.name)
        and not phrase("not_correlated").search(each.record.subject.name)
    ]
    for evaluation in named or case.transmitters:
        figures = first_given(case, evaluation, Role.GAIN)
        if not figures or "wifi" not in "".join(evaluation.identity.radios or ["wifi"]):
            continue
        used = figures[0]
        declared = [
            term
            for term in Scope(sheet, used.figures()[0], True).elsewhere(Role.GAIN)
            + Scope(sheet, used.figures()[0], True).own(Role.GAIN)
            if any(term.quantity is each.quantity for each in directional)
        ]
        others = [
            gain
            for each in case.transmitters
            if each.is_same_transmitter(evaluation)
            for gain in each.inputs(Role.GAIN)
        ]
        if declared:
            right = declared[0].value.best
            is_covered = any(
                gain.value.high * 1.01 >= min(term.value.low for term in declared)
                for gain in (figures if named else others)
            )
        else:
            right = used.value.best * (count or 1) / (case.conditions.count("streams") or 1)
            is_covered = (
                bool(directional)
                or case.conditions.mentions("array_gain")
                or any(gain.value.best > used.value.best * 1.4 for gain in others)
            )
        if is_covered or right < used.value.best * 1.2:
            continue
        quantity, expected = used.figures()[0], f"{10 * math.log10(right):.2f}"
        case.correct(quantity, right / used.value.best)
        yield Concern(
            "array-gain-omitted",
            quantity.numeral.text,
            f"The evaluation uses the gain of one antenna, {used.working()}, but with beamforming the directional gain is {expected} dBi.",
            {Witness.SAME_FACT} if declared or named else set(),
            [cues[0].text, *texts(*(each.quantity for each in (*declared[:1], *figures)), evaluation.anchor)],
            expected,
            is_inferred=True,
            figures=[quantity],
            group="array",
        )


def distance_differs(case: Case) -> Iterator[Concern]:
    """The evaluation is made further away than the report says that people are."""
    used = {
        each: figures
        for each in case.transmitters
        if each.role is not Role.SAFE_DISTANCE and (figures := first_given(case, each, Role.DISTANCE))
    }
    stated = _stated_distances(case) if not case.sheet.claims.loose_rows else []
    for evaluation, figures in used.items():
        distance, quantity = figures[0], figures[0].figures()[0]
        nearer = _nearer_distance([term for term in stated if _may_apply(case, term, evaluation)], distance)
        if nearer is None or any(
            _is_same_case(other, evaluation) and not more[0].value.exceeds(nearer.value)
            for other, more in used.items()
        ):
            continue
        at, other = (nearer, distance) if "declared" in nearer.tags else (distance, nearer)
        case.correct(quantity, max(nearer.value.best, _FLOOR_MM) / distance.value.best)
        yield Concern(
            "distance-differs",
            at.figures()[0].numeral.text,
            f"A separation of {nearer.working()} is declared, "
            f"but the evaluation is made at {distance.working()}.",
            {Witness.SAME_FACT},
            texts(other.quantity, *(each.quantity for each in figures), evaluation.anchor),
            is_inferred=True,
            roots=[quantity],
            group="distance",
        )


def _stated_distances(case: Case) -> list[Term]:
    """Those that sentences give, as opposed to tables and their headings."""
    sheet = case.sheet
    return [
        sheet.term(each)
        for each in sheet.with_role(Role.DISTANCE)
        if each.is_claim and each.printed_unit and each.bound != "<" and each.tags & {"distance", "declared"}
        if sheet.reading(each).role is Role.DISTANCE and each in sheet.record_of(each).quantities
        if each.column is None
    ]


def _nearer_distance(stated: list[Term], used: Term) -> Term | None:
    """The separation that is declared, if all that are stated are shorter than the one used."""
    if used.reach > Reach.JOINED and "given" not in used.tags and used.cost:
        return None  # It is only our guess that this one was used.
    others = [term for term in stated if term.quantity is not used.quantity]
    declared = [term for term in stated if "declared" in term.tags]
    if any(not used.value.exceeds(term.value) for term in declared or others):
        return None
    declared = declared or [term for term in others if term.tags & {"given", "minimum", "to_body"}]
    nearer = max(declared, key=lambda term: term.value.best, default=None)
    if nearer is None:
        return None
    near, far = max(nearer.value.best, _FLOOR_MM), used.value.best
    is_of_other_use = near < far / _MOST_TIMES_FARTHER or (near <= 50 and far >= 200)
    return nearer if near < far and not is_of_other_use else None


def _is_same_case(other: Evaluation, evaluation: Evaluation) -> bool:
    return (
        other is not evaluation
        and other.method == evaluation.method
        and other.identity.subject.words == evaluation.identity.subject.words
        and bool(other.identity.radios or other.record.table)
        and other.is_same_transmitter(evaluation)
    )


def distance_in_other_unit(case: Case) -> Iterator[Concern]:
    """ "0.2 cm" above results that were worked at 0.2 m."""
    used = {term.quantity: term for each in case.transmitters for term in each.inputs(Role.DISTANCE)}
    lengths = {round(term.value.best, 6): term for term in used.values()}
    for quantity in case.sheet.with_role(Role.DISTANCE):
        reading = case.sheet.reading(quantity)
        is_stated = (
            quantity.is_claim
            and "distance" in quantity.tags
            and not quantity.bound
            and reading.role is Role.DISTANCE
        )
        if (
            not is_stated
            or round(reading.unit.to_base(quantity.value), 6) in lengths
            or case.is_faulted(quantity)
        ):
            continue
        if (
            quantity in used
            or not (quantity.column or quantity.tags & {"given", "declared"})
            or len(lengths) > 1
        ):
            continue
        for unit in (
            map(unit_named, ("mm", "cm", "m")) if len(quantity.readings) == 1 or quantity.printed_unit else ()
        ):
            if (right := lengths.get(round(unit.to_base(quantity.value), 6))) is not None:
                yield Concern(
                    "distance-differs",
                    quantity.numeral.text,
                    f"The distance is given as {quantity.stated} {reading.unit.name}, "
                    f"but the results were worked at {quantity.stated} {unit.name}.",
                    {Witness.ONE_SLIP},
                    texts(right.quantity),
                    group="unit of distance",
                )


def _may_apply(case: Case, distance: Term, evaluation: Evaluation) -> bool:
    quantity, basis = distance.figures()[0], evaluation.basis
    tiers, mass = quantity.keys.get("tier"), quantity.keys.get("mass")
    if basis is not None and (
        (tiers and basis.tier not in tiers) or (mass and ("extremity" in mass) != basis.for_limbs)
    ):
        return False
    return (
        not quantity.subject.bands
        or not evaluation.identity.bands
        or not set(quantity.subject.bands).isdisjoint(evaluation.identity.subject.bands)
    )


def separation_too_short(case: Case) -> Iterator[Concern]:
    """The separation that the report requires is shorter than the safe distance that it works out."""
    sheet = case.sheet
    safe = [each for each in case.transmitters if each.role is Role.SAFE_DISTANCE]
    for evaluation in safe:
        quantities = sheet.with_role(Role.DISTANCE)
        beside = [
            each
            for each in evaluation.record.quantities
            if each in quantities and evaluation.record.table is not None and "declared" in each.tags
        ]
        required = beside or [
            each
            for each in quantities
            if each.is_claim
            and each.column is None
            and each.printed_unit
            and (
                each.tags & {"declared"}
                or (
                    each.order > evaluation.anchor.order
                    and each.tags & {"minimum", "safe", "distance"}
                    and "given" not in each.tags
                )
            )
        ]
        kept = [
            sheet.term(each)
            for each in required
            if (worked := sheet.outcomes[each].derivation) is None or worked.method == RESTATED
        ]
        kept = [
            term for term in kept if _may_apply(case, term, evaluation) and not _has_alternative(case, term)
        ]
        longest = max(kept, key=lambda term: term.value.best, default=None)
        if (
            longest is None
            or not evaluation.result.corrected.exceeds(longest.value)
            or evaluation.result.corrected.best < longest.value.best * 1.01 + 0.5
            or evaluation.result.corrected.best > longest.value.best * 12
        ):
            continue
        if (
            not beside
            and evaluation.limit is not evaluation.result
            and "declared" not in longest.tags
            and longest.figures()[0].numeral.digits < 3
        ):
            continue
        evaluation.limit = longest
        if not evaluation.result.mismatches:
            yield Concern(
                "distance-differs",
                longest.figures()[0].numeral.text,
                f"A separation of {longest.working()} is stated, but the safe distance is worked out as {evaluation.result.working()}.",
                {Witness.SAME_FACT},
                texts(evaluation.anchor),
                evaluation.anchor.stated,
                is_inferred=True,
                changes_verdict=True,
                roots=[evaluation.anchor],
                group="separation",
            )


def _has_alternative(case: Case, distance: Term) -> bool:
    """ "30 cm, or the calculated distance if that is greater" requires the greater."""
    return any(distance.figures()[0].stated in cue.passage for cue in case.conditions.cues("or_calculated"))


def frequency_outside_band(case: Case) -> Iterator[Concern]:
    for record in dict.fromkeys(each.record for each in case.transmitters):
        bands = record.subject.bands
        frequencies: list[Quantity] = [
            q
            for q in record.quantities
            if q.is_read_as(Role.FREQUENCY) and q.column is not None and "frequency" in q.tags
        ]
        spans = [span for span in map(span_of, frequencies) if span]
        if not bands or len(spans) != 1 or not record.subject.is_own:
            continue
        low, high = spans[0]
        slack = 1 if all(band.numbers for band in bands) else _FAR_OUTSIDE_BAND
        if not any(in_band((low / slack, high * slack), band) for band in bands):
            ranges = " or ".join(f"{band.low_mhz:g}-{band.high_mhz:g} MHz" for band in bands[:3])
            yield Concern(
                "frequency-outside-band",
                frequencies[0].numeral.text,
                f"{record.subject.name} transmits in {ranges}, but is evaluated at {low:g} MHz.",
                {Witness.SAME_FACT},
                texts(*(q for q in record.quantities if case.sheet.reading(q).is_limit)),
                is_inferred=True,
                group="band",
            )
