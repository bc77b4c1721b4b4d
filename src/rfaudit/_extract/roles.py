"""From a number's unit and its label's tags to the ways in which it can be read."""

from collections.abc import Iterable

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import EXPOSURES, Numeral, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, Unit, unit_named

Tags = frozenset[str]

POWER_TAGS = frozenset(
    {"power", "eirp", "erp", "radiated", "conducted", "tune_up", "target", "greater", "pmax"}
)
_LIMIT_TAGS = frozenset({"limit", "threshold"})
_FIELD_ROLES = {"density": Role.DENSITY, "electric": Role.E_FIELD, "magnetic": Role.H_FIELD, "sar": Role.SAR}
_FACTOR_ROLES = (
    ("margin", Role.MARGIN),
    ("drift", Role.DRIFT),
    ("duty", Role.DUTY),
    ("loss", Role.LOSS),
    ("gain", Role.GAIN),
    ("directional", Role.GAIN),
    ("tolerance", Role.TOLERANCE),
)
_LENGTH_ROLES = (
    ("near_field", Role.NEAR_FIELD),
    ("far_field", Role.FAR_FIELD),
    ("wavelength", Role.WAVELENGTH),
    ("measuring", Role.MEASURING_DISTANCE),
)
_HIGHEST_GHZ = 300
_MOST_DBM = 100
_CONSTANTS_DB = (2.14, 2.15, 95.2, 95.23, 95.3, 104.7, 104.77, 104.8)
_MOBILE_MM = 200
_WIDEST_TOLERANCE_DB = 3


def readings_for(numeral: Numeral, unit: Unit | None, tags: Tags) -> tuple[Reading, ...]:
    """The likeliest first. None at all for a number that has nothing to do with exposure."""
    if "unrelated" in tags or (
        unit is None
        and 3.14 <= numeral.value <= 3.1416
        and numeral.digits != 4
        and not tags - {"given", "gain", "numeric", "distance"}
    ):
        return ()
    if unit is None:
        return _unitless(numeral, tags)
    match unit.dimension:
        case "frequency":
            is_spacing = "distance" in tags and "frequency" not in tags and unit.name == "kHz"
            return () if is_spacing or "receiving" in tags else (_frequency(numeral, unit),)
        case "length":
            return _length(numeral, unit, tags)
        case "power":
            return _power(numeral, unit, tags)
        case "gain":
            return _gain(unit, tags)
        case "factor":
            return _decibels(numeral, unit, tags)
        case "share":
            return _percentage(unit, tags)
        case "time":
            return (Reading(Role.TIME, unit),)
        case "other" | "none":
            return ()
        case _:
            return _exposure(numeral, unit, tags)


def as_share(label: str, tags: Tags) -> Tags:
    """ "Result / limit" and "% of threshold" name a ratio, and neither a result nor a limit."""
    is_share = patterns.search(
        r"(?i)%\s*of|/\s*(?!f\b)\(?(?:\w+ |\w{1,3}_?\(?)?(?:lim|thresh|p_?\(?(?:th|max)\b)"
        r"|\b([ESHB])_?\(?\w{0,4}\)? ?/ ?\1[_ ]?\(?(?:L|ref|max|RL)",
        label,
    )
    return (tags | {"ratio"}) - _LIMIT_TAGS - POWER_TAGS if is_share else tags


def says_limit(tags: Tags) -> bool:
    return bool(tags & _LIMIT_TAGS) or ("allowed" in tags and "gain" not in tags)


def _frequency(numeral: Numeral, unit: Unit | None) -> Reading:
    """A column headed GHz often holds MHz, and the other way round."""
    value = numeral.value
    is_wifi_in_ghz = 2.4 <= value <= 2.5 or 5.15 <= value <= 5.925
    if unit is None:
        unit = unit_named("GHz" if value < 7.2 else "MHz")
    elif unit.name == "GHz" and value > _HIGHEST_GHZ:
        unit = unit_named("MHz")
    elif unit.name == "MHz" and is_wifi_in_ghz and numeral.digits >= 3:
        unit = unit_named("GHz")
    return Reading(Role.FREQUENCY, unit)


def _length(numeral: Numeral, unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    for tag, role in _LENGTH_ROLES:
        if tag in tags:
            return (Reading(role, unit),)
    if "size" in tags and "distance" not in tags:
        return (Reading(Role.SIZE, unit),)
    if "margin" in tags:
        return (Reading(Role.MARGIN, unit),)
    distance, safe = Reading(Role.DISTANCE, unit), Reading(Role.SAFE_DISTANCE, unit)
    millimetres = round(unit.to_base(numeral.value), 6)
    is_round = millimetres % 50 == 0 or (
        millimetres < 50
        and millimetres % 5 == 0
        and not (unit.name == "m" and numeral.step < 0.001)
        and (numeral.step >= 1 or millimetres % 10 != 0 or unit.name == "mm")
    )
    is_round |= numeral.step >= 1 and unit.name == "cm" and millimetres > _MOBILE_MM
    is_whole_tens = numeral.step >= 1 and unit.name == "mm" and millimetres % 10 == 0
    if "safe" in tags or (tags & {"result", "limit"} and not (is_round or is_whole_tens)):
        return (distance, safe) if is_round else (safe,)
    return (distance,) if is_round and (unit.name != "m" or numeral.value == 0.2) else (distance, safe)


def _power(numeral: Numeral, unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    power, limit = Reading(Role.POWER, unit), Reading(Role.POWER, unit, is_limit=True)
    if unit.name == "dBm" and numeral.value > _MOST_DBM and "entry" not in tags:
        return _power(numeral, unit_named("mW"), tags) if tags & POWER_TAGS else ()
    if "entry" in tags:
        return ()
    if "margin" in tags:
        return (Reading(Role.MARGIN, unit),)
    if "reference_erp" in tags:
        return (limit,)
    if "gain" in tags and unit.decibels and not tags & POWER_TAGS:
        return (Reading(Role.GAIN, unit_named("dBi")),)
    is_small = abs(numeral.value) <= _WIDEST_TOLERANCE_DB
    if (
        "tolerance" in tags
        and unit.decibels
        and is_small
        and not tags & (POWER_TAGS | {"maximum", "including"})
    ):
        return (Reading(Role.TOLERANCE, unit_named("dB")),)
    if "allowed" in tags and not tags & _LIMIT_TAGS:
        return power, limit
    if says_limit(tags) and "tune_up" not in tags:
        return limit, power, *_mislabelled_limits(unit)
    if "exclusion" in tags and not tags & (POWER_TAGS - {"power"} | {"result", "given"}):
        return limit, power
    if not tags & (POWER_TAGS - {"pmax"} | {"port"}):
        return power, limit, *_mislabelled_results(unit, tags)
    return (power,)


def _mislabelled_limits(unit: Unit) -> tuple[Reading, ...]:
    if unit.name != "mW":
        return ()
    return Reading(Role.EXCLUSION, PLAIN, True), Reading(Role.DENSITY, unit_named("mW/cm²"), True)


def _mislabelled_results(unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    if unit.name != "mW" or not tags & {"result", "density", "mpe", "exclusion"}:
        return ()
    return Reading(Role.EXCLUSION, PLAIN), Reading(Role.DENSITY, unit_named("mW/cm²"))


def _gain(unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    if "allowed" in tags or says_limit(tags):
        return Reading(Role.ALLOWED_GAIN, unit), Reading(Role.GAIN, unit)
    if "numeric" in tags:
        return Reading(Role.GAIN, PLAIN), Reading(Role.GAIN, unit)
    if "own_unit" in tags:
        return (Reading(Role.GAIN, unit),)
    return Reading(Role.GAIN, unit), Reading(Role.GAIN, PLAIN, guessed=True)


def _decibels(numeral: Numeral, unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    is_power = bool(tags & {"power", "eirp", "erp", "target"}) and not tags & {"drift", "margin", "gain"}
    is_power &= not (
        "tolerance" in tags and 0 < numeral.value <= _WIDEST_TOLERANCE_DB and "maximum" not in tags
    )
    is_power &= numeral.value not in _CONSTANTS_DB
    for tag, role in _FACTOR_ROLES:
        if tag in tags and not (is_power and role is Role.TOLERANCE and "including" in tags):
            return _gain(unit_named("dBi"), tags) if role is Role.GAIN else (Reading(role, unit),)
    if is_power:
        return (
            Reading(Role.POWER, unit_named("dBm")),
            Reading(Role.POWER, unit_named("dBW")),
            Reading(Role.TOLERANCE, unit),
        )
    if "tune_up" in tags:
        return (Reading(Role.TOLERANCE, unit),)
    return Reading(Role.FACTOR, unit), Reading(Role.MARGIN, unit)


def _percentage(unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    if "duty" in tags or tags == {"distance"}:  # The symbol D.
        return (Reading(Role.DUTY, unit),)
    if "margin" in tags:
        return (Reading(Role.MARGIN, unit),)
    if tags & {"tolerance", "drift"}:
        return (Reading(Role.FACTOR, unit),)
    ratio, limit = Reading(Role.RATIO, unit), Reading(Role.RATIO, unit, is_limit=True)
    if tags & {"ratio", "sum", "mpe", "result", "density", "limit"}:
        return ratio, limit
    return Reading(Role.FACTOR, unit), ratio


def _exposure(numeral: Numeral, unit: Unit, tags: Tags) -> tuple[Reading, ...]:
    if unit.dimension == "electric" and (unit.decibels or unit.scale < 1):
        return () if tags & _LIMIT_TAGS else (Reading(Role.EMISSION, unit),)
    if "margin" in tags:
        return (Reading(Role.MARGIN, unit),)
    role = _FIELD_ROLES[unit.dimension]
    result, limit = Reading(role, unit), Reading(role, unit, is_limit=True)
    is_limit = says_limit(tags) or (
        bool(tags & {"general", "occupational"}) and "result" not in tags and numeral.step >= 0.1
    )
    readings = (limit, result) if is_limit else (result, limit)
    if role in (Role.DENSITY, Role.SAR):
        # An exclusion value or a ratio is often printed under the unit of its neighbours.
        others = Reading(Role.EXCLUSION, PLAIN, is_limit), Reading(Role.RATIO, PLAIN, is_limit)
        return *readings, *others
    return readings


def _unitless(numeral: Numeral, tags: Tags) -> tuple[Reading, ...]:
    dbm, milliwatts, decibels = unit_named("dBm"), unit_named("mW"), unit_named("dB")
    if "margin" in tags:
        return Reading(Role.MARGIN, PLAIN), Reading(Role.MARGIN, decibels)
    if "root" in tags:
        return (Reading(Role.ROOT_FREQUENCY, PLAIN),)
    if "splsr" in tags:
        return (Reading(Role.SPLSR, PLAIN, says_limit(tags)),)
    if (
        "gain" in tags
        or "directional" in tags
        or (tags <= {"numeric", "port", "loss", "including", "given"} and "numeric" in tags)
    ):
        numeric, in_dbi = Reading(Role.GAIN, PLAIN), Reading(Role.GAIN, unit_named("dBi"))
        if "allowed" in tags:
            return Reading(Role.ALLOWED_GAIN, PLAIN), Reading(Role.ALLOWED_GAIN, in_dbi.unit)
        if numeral.value <= 0:
            return (in_dbi,)
        return (numeric,) if tags & {"numeric", "ratio"} else (in_dbi, numeric)
    if "duty" in tags and not tags & (POWER_TAGS | {"scaling"}):
        if numeral.value <= 0:
            return (Reading(Role.DUTY, decibels),)
        share = Reading(Role.DUTY, PLAIN if numeral.value <= 1 else unit_named("%"))
        return share, Reading(Role.DUTY, decibels)
    if "scaling" in tags or ("correction" in tags and says_limit(tags)):
        return (Reading(Role.FACTOR, PLAIN),)
    if "exponent" in tags:
        return (Reading(Role.EXPONENT, PLAIN),)
    if "ratio" in tags and not tags & {"sum", "sar"} and not says_limit(tags):
        readings = _result_or_limit(tags, first=Role.RATIO)
        percentage = [Reading(Role.RATIO, unit_named("%"), guessed=True)] * (numeral.value > 1)
        return *(each for each in readings if each.role in (Role.RATIO, Role.EXCLUSION)), *percentage
    if tags & {"ratio", "sum"} and not tags & (POWER_TAGS - {"power"}):
        percentage = [Reading(Role.RATIO, unit_named("%"), says_limit(tags), guessed=True)] * (
            numeral.value > 2
        )
        return *_result_or_limit(tags, first=Role.RATIO), *percentage
    if says_limit(tags) and "tune_up" not in tags:
        # "Threshold calculation" and "Calculated threshold" head an exclusion value.
        is_result = (
            {"threshold", "result"} <= tags
            and numeral.step < 1
            and numeral.value not in (1, 3, 7.5)
            and numeral.value < 7.5
        )
        return _result_or_limit(tags - {"threshold"} if is_result else tags)
    if tags & {"density", "mpe", "exclusion", "sar", "electric", "magnetic"}:
        return _result_or_limit(tags)
    if "emission" in tags:
        return (Reading(Role.EMISSION, unit_named("dBμV/m")),)
    if "loss" in tags:
        return (Reading(Role.LOSS, decibels),)
    if (
        "tolerance" in tags
        and not tags & {"power", "maximum", "including"}
        and abs(numeral.value) <= _WIDEST_TOLERANCE_DB
    ):
        return (Reading(Role.TOLERANCE, decibels),)
    if tags & POWER_TAGS and not (tags & POWER_TAGS == {"conducted"} and numeral.step >= 1):
        in_dbm = Reading(Role.POWER, dbm)
        if numeral.value > _MOST_DBM:
            is_serial = numeral.step >= 1 and numeral.digits > 4
            return () if is_serial else (Reading(Role.POWER, milliwatts),)
        return (
            (in_dbm,)
            if numeral.value <= 0
            else (in_dbm, *(Reading(Role.POWER, unit_named(name)) for name in ("mW", "W")))
        )
    if "distance" in tags:
        names = ["m"] if numeral.value < 1 else ["mm", "cm"] if numeral.value < 20 else ["cm", "mm"]
        return tuple(Reading(Role.DISTANCE, unit_named(name)) for name in names)
    if "frequency" in tags:
        return (_frequency(numeral, None),)
    if "result" in tags:
        return _result_or_limit(tags)
    return ()


def _result_or_limit(tags: Tags, first: Role | None = None) -> tuple[Reading, ...]:
    """A figure with no unit may be any result: "MPE" heads exclusion values, and "threshold" results."""
    units = {
        Role.EXCLUSION: [PLAIN],
        Role.DENSITY: [unit_named("mW/cm²"), unit_named("W/m²")],
        Role.RATIO: [PLAIN],
        Role.E_FIELD: [unit_named("V/m")],
        Role.SAR: [unit_named("W/kg")],
        Role.SPLSR: [PLAIN],
        Role.POWER: [unit_named("mW")],
    }
    if {"exclusion", "result"} <= tags:
        del units[Role.POWER]
    if "magnetic" in tags:
        units = {Role.H_FIELD: [unit_named("A/m")]}
    if first is None and "density" in tags:
        first = Role.DENSITY
    elif first is None and "electric" in tags:
        first = Role.E_FIELD
    elif first is None and "sar" in tags and tags & {"estimated", "scaled", "measured"}:
        first = Role.SAR
    roles = sorted(units, key=lambda role: role is not first)
    is_limit = says_limit(tags)
    return tuple(
        Reading(role, unit, limit, guessed=True)
        for limit in (is_limit, not is_limit)
        for role in roles
        for unit in units[role]
    )


def unknown_number() -> tuple[Reading, ...]:
    """A number that no label explains, which only arithmetic can place."""
    others = Reading(Role.GAIN, PLAIN), Reading(Role.POWER, unit_named("dBm"))
    return Reading(Role.NUMBER, PLAIN), *_result_or_limit(frozenset()), *others


def any_result(is_limit: bool = False) -> tuple[Reading, ...]:
    return _result_or_limit(frozenset({"limit"} if is_limit else ()))


def prefer(quantity: Quantity, is_limit: bool) -> None:
    quantity.readings = tuple(sorted(quantity.readings, key=lambda reading: reading.is_limit != is_limit))


def tell_safe_columns(quantities: Iterable[Quantity]) -> None:
    """In a column of worked-out distances, a short one that happens to be round is no separation."""
    lengths = [each for each in quantities if each.column is not None and each.may_be(Role.SAFE_DISTANCE)]
    worked = {(each.column, each.numeral.step) for each in lengths if not each.may_be(Role.DISTANCE)}
    for each in lengths:
        is_short = each.reading.unit.to_base(each.value) < _MOBILE_MM
        if is_short and each.numeral.step < 1 and (each.column, each.numeral.step) in worked:
            each.readings = tuple(reading for reading in each.readings if reading.role is Role.SAFE_DISTANCE)


def tell_safe_distances(quantities: list[Quantity]) -> None:
    """With a power and a limit but no power density, the distance is what was worked out."""
    claims = [quantity for quantity in quantities if quantity.is_claim]
    kinds = {(quantity.reading.role, quantity.reading.is_limit) for quantity in claims}
    has_result = any(role in EXPOSURES and not is_limit for role, is_limit in kinds)
    if has_result or not kinds >= {(Role.POWER, False), (Role.DENSITY, True)}:
        return
    limit = next(
        index for index, quantity in enumerate(claims) if quantity.is_read_as(Role.DENSITY, is_limit=True)
    )
    for quantity in claims[limit:]:
        if (
            quantity.may_be(Role.SAFE_DISTANCE)
            and quantity.numeral.step < 1
            and "declared" not in quantity.tags
        ):
            quantity.readings = tuple(
                sorted(quantity.readings, key=lambda reading: reading.role is not Role.SAFE_DISTANCE)
            )
            quantity.tags |= {"safe"} if quantity.column or "given" in quantity.tags else set()
            return
