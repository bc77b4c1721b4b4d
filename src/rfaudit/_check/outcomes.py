"""Match a figure against a route, and record what later figures may take it to be."""

from rfaudit._check.identity import span_of
from rfaudit._check.interval import ONE, Interval, as_input, as_limit, as_result, exact
from rfaudit._check.ledger import Outcome
from rfaudit._check.routes.stages import DIPOLE, RADIATED, TOLERANCED, labelled_stage
from rfaudit._check.value import Route, Value
from rfaudit._claims.quantity import EXPOSURES, RESULTS, Quantity, Reading, Role
from rfaudit._report import FigureStatus

FIXED_LIMITS = (Role.EXCLUSION, Role.RATIO, Role.SAR)
_SETTINGS = (Role.FREQUENCY, Role.DISTANCE, Role.MEASURING_DISTANCE, Role.TOLERANCE, Role.SIZE, Role.TIME)
_WORKED_OUT = (
    *RESULTS, Role.NUMBER, Role.MARGIN, Role.SAFE_DISTANCE, Role.ALLOWED_GAIN, Role.NEAR_FIELD,
    Role.FAR_FIELD, Role.WAVELENGTH, Role.EXPONENT, Role.SPLSR, Role.ROOT_FREQUENCY,
)  # fmt: skip


def claimed(quantity: Quantity, reading: Reading) -> Interval:
    """All that the figure may stand for as a result."""
    if reading.is_limit and reading.role in FIXED_LIMITS:
        return _point(quantity, reading)  # No lab rounds 7.5 or 1.6.
    if reading.is_limit:
        return as_limit(quantity.numeral, reading.unit)
    interval = as_result(quantity.numeral, reading.unit, rounded_up=reading.role is Role.SAFE_DISTANCE)
    return _signless(interval, quantity, reading)


def _signless(interval: Interval, quantity: Quantity, reading: Reading) -> Interval:
    """A loss or a tolerance counts the same with either sign, and a duty cycle is never above one."""
    if not reading.unit.decibels or quantity.is_operand:
        return interval
    is_inverted = quantity.value > 0 if reading.role is Role.DUTY else quantity.value < 0
    return (
        ONE.over(interval)
        if is_inverted and reading.role in (Role.DUTY, Role.LOSS, Role.TOLERANCE)
        else interval
    )


def status_by(route: Route, printed: Interval) -> FigureStatus | None:
    value = route.value
    if value.mended.meets(printed):
        return "consistent"
    return "carried" if value.faults and value.printed.meets(printed) else None


def _figure(
    quantity: Quantity, reading: Reading, printed: Interval, mended: Interval, route: Route | None
) -> Value:
    stage = labelled_stage(quantity) if reading.role is Role.POWER else frozenset()
    if route is not None and reading.role is Role.EMISSION and route.method == "tolerance":
        stage = frozenset({TOLERANCED})
    if route is not None and reading.role is Role.POWER:
        # "ERP" often heads power plus gain, which is an EIRP.
        is_mislabelled = RADIATED in route.value.stage and DIPOLE not in route.value.stage
        stage = (stage - {DIPOLE} if is_mislabelled else stage) | route.value.stage
        stage -= {DIPOLE} if "eirp" in quantity.tags and "erp" not in quantity.tags else set()
    return Value(printed, mended, quantity=quantity, reading=reading, route=route, stage=stage)


def _point(quantity: Quantity, reading: Reading) -> Interval:
    return _signless(exact(reading.unit.to_base(quantity.value)), quantity, reading)


def _within(worked: Interval, printed: Interval, point: Interval) -> Interval:
    """A lab goes on from the printed figure or from the unrounded one."""
    low, high = max(worked.low, printed.low), min(worked.high, printed.high)
    return Interval(min(low, point.low), max(high, point.high), worked.best)


def reproduced(quantity: Quantity, reading: Reading, route: Route, status: FigureStatus) -> Outcome:
    worked, printed, point = route.value, claimed(quantity, reading), _point(quantity, reading)
    if status == "carried":
        value = _figure(
            quantity,
            reading,
            _within(worked.printed, printed, point),
            _widened(worked.mended, quantity, reading),
            route,
        )
    else:
        honest = _within(worked.mended, printed, point)
        if not printed.meets(exact(honest.best)) and not reading.is_limit:
            honest = honest._replace(best=point.best)
        follows_fault = bool(worked.faults) and worked.printed.meets(printed)
        value = _figure(
            quantity,
            reading,
            _within(worked.printed, printed, point) if follows_fault else honest,
            honest,
            route,
        )
    value.faults = worked.faults if value.printed != value.mended else frozenset()
    return Outcome(status, [value])


def _widened(mended: Interval, quantity: Quantity, reading: Reading) -> Interval:
    """What the figure would have been, had it been printed rightly to the same precision."""
    number, step = reading.unit.from_base(mended.best), quantity.numeral.step
    if not abs(number) < 1e15:
        return mended
    rounded, truncated = round(number / step) * step, int(number / step) * step
    if rounded == 0 and not reading.unit.decibels:
        return mended
    return mended.hull(exact(reading.unit.to_base(rounded))).hull(exact(reading.unit.to_base(truncated)))


def wrong(quantity: Quantity, reading: Reading, route: Route) -> Outcome:
    printed = _signless(as_input(quantity.numeral, reading.unit, is_setting=False), quantity, reading)
    value = _figure(quantity, reading, printed, _widened(route.value.mended, quantity, reading), route)
    value.faults = route.value.faults | {quantity}
    return Outcome("inconsistent", [value])


def unexplained(quantity: Quantity) -> Outcome:
    """Taken as given: an input, or a result that could not be recomputed."""
    first = quantity.reading
    readings = [
        r
        for r in quantity.readings
        if r.role is first.role and r.is_limit == first.is_limit and not r.guessed
    ]
    values = [_given(quantity, reading) for reading in readings or [first]]
    is_measured = first.role is Role.H_FIELD or (first.role in EXPOSURES and "measured" in quantity.tags)
    is_result = first.is_limit or (first.role in _WORKED_OUT and not is_measured) or bool(quantity.equations)
    return Outcome("unchecked" if is_result and not quantity.is_operand else "input", values)


def unchecked(quantity: Quantity) -> Outcome:
    return Outcome("unchecked", unexplained(quantity).values)


def _given(quantity: Quantity, reading: Reading) -> Value:
    span = span_of(quantity) if reading.role is Role.FREQUENCY else None
    if span is not None:
        interval = Interval(span[0], span[1], span[1])
    else:
        is_half = quantity.is_operand and quantity.value == 0.5 and quantity.numeral.digits == 1
        is_setting = reading.role in _SETTINGS or reading.is_limit or is_half
        interval = _signless(as_input(quantity.numeral, reading.unit, is_setting), quantity, reading)
    return _figure(quantity, reading, interval, interval, None)
