"""Routes to a power from the same power in another unit."""

from collections.abc import Iterator

from rfaudit._check.interval import as_result
from rfaudit._check.routes import stages
from rfaudit._check.routes.stages import AVERAGED, DIPOLE, RADIATED, TOLERANCED
from rfaudit._check.scope import Scope
from rfaudit._check.value import (
    CONVERSION,
    Route,
    Value,
    derive,
    firm_if,
    same,
)
from rfaudit._claims.quantity import Quantity, Reading, Role

_TELLING_TAGS = frozenset(
    {"measured", "tune_up", "target", "peak", "average", "conducted", "eirp", "erp", "sum"}
)
_NAMES_POWER = _TELLING_TAGS | {"power", "radiated"}


def from_twin(scope: Scope, reading: Reading, earlier: list[Value]) -> Iterator[Route]:
    quantity = scope.quantity
    if quantity.twin is not None:
        twins = scope.values_of([quantity.twin], Role.POWER)
    else:
        twins = [power for power in earlier if _may_be_twin(scope, reading, power)]
        converted = [
            next(each.route.value.leaves())
            for each in earlier
            if each.route and each.reading == reading and each.route.method == CONVERSION
        ]
        twins = (
            []
            if twins and twins[0] in converted and len(twins) == 1
            else [each for each in twins if each not in converted]
        )
        twins.sort(key=lambda power: len((power.tags ^ quantity.tags) & (_TELLING_TAGS - {"conducted"})))
    if not twins or quantity.tolerance is not None:
        return
    twin = (
        twins[0]
        if "target" in quantity.tags and "maximum" not in quantity.tags
        else stages.topped_up(scope, twins[0])
    )
    is_firm = quantity.twin is not None or not _has_later_twin(scope, reading)
    yield Route(same(twin), "wrong-conversion", CONVERSION, firm_if(is_firm))
    source = twins[0].quantity
    if source and twins[0].route is None and twins[0].reading and source.numeral.step < 1:
        # The first of two may be the one that was rounded from the other.
        rounded = as_result(source.numeral, twins[0].reading.unit)
        if not reading.unit.decibels and quantity.numeral.digits > source.numeral.digits:
            yield Route(derive("{0}", lambda _: rounded, twins[0]), "wrong-conversion", CONVERSION)


def _may_be_twin(scope: Scope, reading: Reading, power: Value) -> bool:
    quantity, other = scope.quantity, power.quantity
    if (
        other is None
        or power.reading is None
        or power.reading.unit == reading.unit
        or _has_open_unit(other)
        or (_has_open_unit(quantity) and not scope.in_table)
    ):
        return False
    if power.route and power.route.method == CONVERSION:
        source = next(power.route.value.leaves()).reading
        if source is not None and source.unit == reading.unit:
            return False
    wanted, added = stages.labelled_stage(quantity), quantity.tags - other.tags
    has = power.stage | ({TOLERANCED} if other.tolerance else set())
    if not wanted <= has or (RADIATED in wanted and (DIPOLE in wanted) != (DIPOLE in has)):
        return False
    if added & {"greater", "sum"} or ("conducted" in added and RADIATED in has):
        return False
    if "average" in added and AVERAGED not in has:
        return False
    if scope.in_table:
        return True
    earlier = scope.own(Role.POWER, earlier_only=True)
    is_near = len(earlier) == 1 or (
        quantity.order - other.order <= 4
        and (earlier[0].quantity is other or quantity.label == other.label != "")
    )
    is_next = (
        is_near
        and bool(quantity.tags & _NAMES_POWER or (len(earlier) == 1 and not quantity.label))
        and not added & (_TELLING_TAGS - {"conducted"})
        and not quantity.subject.bands
    )
    is_alike = (
        bool(reading.unit.decibels) != bool(power.reading.unit.decibels) or quantity.label == other.label
    )
    return (
        is_next
        and is_alike
        and (bool(quantity.label) or len(earlier) == 1)
        and not ("maximum" in added and _is_concluded(scope))
    )


def _has_open_unit(quantity: Quantity) -> bool:
    return len([each for each in quantity.readings if each.role is Role.POWER and not each.is_limit]) > 1


def _is_concluded(scope: Scope) -> bool:
    return any(
        other.reading.is_limit and not other.quotes_rule for other in scope.neighbours(earlier_only=True)
    )


def _has_later_twin(scope: Scope, reading: Reading) -> bool:
    """In "measured dBm, tune-up mW, tune-up dBm" the mW belongs with the figure after it."""
    own = as_result(scope.quantity.numeral, reading.unit)
    return any(
        other.order > scope.quantity.order
        and other.reading.role is Role.POWER
        and other.reading.unit != reading.unit
        and not other.reading.is_limit
        and (other.tags & _TELLING_TAGS) == (scope.tags & _TELLING_TAGS)
        and as_result(other.numeral, other.reading.unit).meets(own)
        for other in scope.neighbours()
    )
