"""A separation that the report tells people to keep, but that its figures do not support."""

from collections.abc import Iterator

from rfaudit._check.evaluation import Evaluation
from rfaudit._check.fault import Fault, texts
from rfaudit._check.interval import as_result
from rfaudit._check.ledger import Ledger
from rfaudit._check.misuse.methods import worked
from rfaudit._check.value import Value
from rfaudit._claims.quantity import Role


def distance_differs(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """The evaluation is made further away than the manual tells people to keep."""
    used = [(each, distance) for each in evaluations if (distance := _distance_of(each)) is not None]
    if not used or ledger.claims.loose_rows:
        return
    nearest = min(distance.mended.best for _, distance in used)
    for quantity in ledger.quantities:
        declared = ledger.outcomes[quantity].value
        if declared.role is not Role.DISTANCE or "declared" not in quantity.tags or quantity.column:
            continue
        if nearest / 10 <= declared.mended.best < nearest and nearest > 5:
            evaluation, distance = max(used, key=lambda pair: pair[0].value / pair[0].limit.mended.best)
            closer = (distance.mended.best / declared.mended.best) ** (
                2 if evaluation.role in (Role.DENSITY, Role.POWER) else 1
            )
            yield Fault(
                "distance-differs",
                quantity.numeral.text,
                f"A separation of {declared.working()} is declared, "
                f"but the evaluation is made at {distance.working()}.",
                "warning",
                texts(distance.quantity),
                working=f"At {declared.working()} the highest result is "
                f"{100 * closer * evaluation.value / evaluation.limit.mended.best:.0f} % of its limit",
                changes_verdict=evaluation.passes
                and evaluation.value * closer > evaluation.limit.mended.best,
            )
            return


def safe_distance_understated(ledger: Ledger, evaluations: list[Evaluation]) -> Iterator[Fault]:
    """A statement gives a worked-looking distance that is none of those worked out, and is shorter."""
    values = [
        outcome.value for quantity in ledger.quantities if (outcome := ledger.outcomes[quantity]).value.route
    ]
    worked_out = [
        value
        for value in values
        if value.role is Role.SAFE_DISTANCE and value.route and value.route.rule == "wrong-distance"
    ]
    for quantity in ledger.quantities if worked_out else ():
        stated = ledger.outcomes[quantity].value
        if (
            stated.route
            or quantity.column
            or not quantity.may_be(Role.SAFE_DISTANCE)
            or quantity.numeral.digits < 3
            or "given" in quantity.tags
        ):
            continue
        tier = quantity.tags & {"general", "occupational"}
        earlier = [
            each for each in worked_out if each.figures()[0].order < quantity.order and not each.faults
        ]
        source = min(
            [each for each in earlier if tier & each.tags] or earlier,
            key=lambda each: each.mended.best,
            default=None,
        )
        if (
            source is not None
            and stated.reading
            and stated.reading.unit == (source.reading and source.reading.unit)
            and source.mended.exceeds(as_result(quantity.numeral, stated.reading.unit))
        ):
            message = (
                f"A separation of {stated.working()} is stated, "
                f"but the safe distance is worked out as {source.working()}."
            )
            yield Fault(
                "distance-differs",
                quantity.numeral.text,
                message,
                "warning",
                texts(source.quantity),
                source.figures()[0].stated,
            )


def _distance_of(evaluation: Evaluation) -> Value | None:
    value = worked(evaluation)
    return (
        next((leaf for leaf in value.leaves() if leaf.role is Role.DISTANCE and leaf.quantity), None)
        if value
        else None
    )
