"""From a number's unit and its label's tags to the ways in which it can be read."""

from rfaudit import _patterns as patterns
from rfaudit._claims.quantity import Numeral, Quantity, Reading, Role
from rfaudit._claims.units import PLAIN, Unit, unit_named
from rfaudit._rulebook.roles import suggested, with_implied
from rfaudit._rulebook.vocabulary import phrase

Tags = frozenset[str]

POWER_TAGS = frozenset(
    {"power", "eirp", "erp", "radiated", "conducted", "tune_up", "target", "greater", "pmax"}
)
_LIMIT_TAGS = frozenset({"limit", "threshold"})
_FIELD_ROLES = {"density": Role.DENSITY, "electric": Role.E_FIELD, "magnetic": Role.H_FIELD, "sar": Role.SAR}
_HIGHEST_GHZ = 300
_MOST_DBM = 100
_CONSTANTS_DB = (2.14, 2.15, 95.2, 95.23, 95.3, 104.7, 104.77, 104.8)
MOBILE_MM = 200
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
    if not is_share or phrase("either_limit").search(label):
        return tags
    return (tags | {"ratio"}) - _LIMIT_TAGS - POWER_TAGS


def says_limit(tags: Tags) -> bool:
    return "says_limit" in with_implied(tags)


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
    if named := suggested("length", tags):
        return (Reading(Role(named[0]), unit),)
    distance, safe = Reading(Role.DISTANCE, unit), Reading(Role.SAFE_DISTANCE, unit)
    millimetres = round(unit.to_base(numeral.value), 6)
    is_round = millimetres % 50 == 0 or (
        millimetres < 50
        and millimetres % 5 == 0
        and not (unit.name == "m" and numeral.step < 0.001)
        and (numeral.step >= 1 or millimetres % 10 != 0 or unit.name == "mm")
    )
    is_round |= numeral.step >= 1 and unit.name == "cm" and millimetres > MOBILE_MM
    is_whole_tens = numeral.step >= 1 and unit.name == "mm" and millimetres % 10 == 0
    if "safe" in tags or (tags & {"result", "limit"} and not (is_round or is_whole_tens)):
        return (distance, safe) if is_round else (safe,)
    is_chosen = is_round and (unit.name != "m" or numeral.value == 0.2)
    return (distance,) if is_chosen or ("to_body" in tags and numeral.digits < 3) else (distance, safe)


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
        # "Exclusion value or threshold (mW)" heads a small figure up to 50 mm, and a large one beyond.
        is_value = "exclusion" in tags and unit.name == "mW" and _is_calculated(numeral, tags)
        return *[Reading(Role.EXCLUSION, PLAIN)] * is_value, limit, power, *_mislabelled_limits(unit)
    if "exclusion" in tags and not tags & (POWER_TAGS - {"power"} | {"result", "given"}):
        return limit, power
    if not tags & (POWER_TAGS - {"pmax"} | {"port"}):
        return power, limit, *_mislabelled_results(unit, tags)
    return (power, limit) if "exclusion" in tags else (power,)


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
    for role in map(Role, suggested("decibels", tags)):
        if not (is_power and role is Role.TOLERANCE and "including" in tags):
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
    named, ratio = next(map(Role, suggested("percent", tags)), None), Reading(Role.RATIO, unit)
    if named is Role.RATIO:
        return ratio, ratio._replace(is_limit=True)
    return (Reading(named, unit),) if named else (Reading(Role.FACTOR, unit), ratio)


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
    for name in suggested("no_unit", tags):
        if (readings := _read_as(name, numeral, tags)) is not None:
            return readings
    return ()


def _read_as(name: str, numeral: Numeral, tags: Tags) -> tuple[Reading, ...] | None:
    """A figure with no unit in the role that its label suggests. None if its size rules that out."""
    decibels = unit_named("dB")
    match name:
        case "margin":
            return Reading(Role.MARGIN, PLAIN), Reading(Role.MARGIN, decibels)
        case "splsr":
            return (Reading(Role.SPLSR, PLAIN, says_limit(tags)),)
        case "gain":
            return _bare_gain(numeral, tags)
        case "duty":
            share = Reading(Role.DUTY, PLAIN if numeral.value <= 1 else unit_named("%"))
            return *[share] * (numeral.value > 0), Reading(Role.DUTY, decibels)
        case "ratio" | "sum":
            return _bare_ratio(numeral, tags, is_sum=name == "sum")
        case "limit" | "result":
            return _result_or_limit(
                tags - {"threshold"} if name == "limit" and _is_calculated(numeral, tags) else tags
            )
        case "field-strength":
            return (Reading(Role.EMISSION, unit_named("dBμV/m")),)
        case "loss":
            return (Reading(Role.LOSS, decibels),)
        case "tolerance":
            return (
                (Reading(Role.TOLERANCE, decibels),) if abs(numeral.value) <= _WIDEST_TOLERANCE_DB else None
            )
        case "power":
            return _bare_power(numeral, tags)
        case "distance":
            names = ["m"] if numeral.value < 1 else ["mm", "cm"] if numeral.value < 20 else ["cm", "mm"]
            worked = ("cm", "m") if "safe" in tags and numeral.step < 1 else ()
            return (
                *(Reading(Role.DISTANCE, unit_named(each)) for each in names),
                *(Reading(Role.SAFE_DISTANCE, unit_named(each)) for each in worked),
            )
        case "frequency":
            return (_frequency(numeral, None),)
        case _:
            return (Reading(Role(name), PLAIN),)


def _bare_gain(numeral: Numeral, tags: Tags) -> tuple[Reading, ...]:
    numeric, in_dbi = Reading(Role.GAIN, PLAIN), Reading(Role.GAIN, unit_named("dBi"))
    if "allowed" in tags:
        return Reading(Role.ALLOWED_GAIN, PLAIN), Reading(Role.ALLOWED_GAIN, in_dbi.unit)
    if numeral.value <= 0:
        return (in_dbi,)
    return (numeric,) if tags & {"numeric", "ratio"} else (in_dbi, numeric)


def _bare_ratio(numeral: Numeral, tags: Tags, is_sum: bool) -> tuple[Reading, ...]:
    """A sum may be one of any kind of result. A large figure may be a percentage."""
    readings = _result_or_limit(tags, first=Role.RATIO)
    fitting = (each for each in readings if is_sum or each.role in (Role.RATIO, Role.EXCLUSION))
    percentage = Reading(Role.RATIO, unit_named("%"), says_limit(tags), guessed=True)
    return *fitting, *[percentage] * (numeral.value > (2 if is_sum else 1))


def _is_calculated(numeral: Numeral, tags: Tags) -> bool:
    """ "Threshold calculation" and "Calculated threshold" head an exclusion value."""
    is_odd = numeral.step < 1 and numeral.value < 7.5 and numeral.value not in (1, 3)
    return {"threshold", "result"} <= tags and is_odd


def _bare_power(numeral: Numeral, tags: Tags) -> tuple[Reading, ...] | None:
    if tags & POWER_TAGS == {"conducted"} and numeral.step >= 1:
        return None
    if numeral.value > _MOST_DBM:
        is_serial = numeral.step >= 1 and numeral.digits > 4
        names = [] if is_serial else ["mW"]
    else:
        names = ["dBm"] if numeral.value <= 0 else ["dBm", "mW", "W"]
    return tuple(Reading(Role.POWER, unit_named(name)) for name in names)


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
    first = first or next(map(Role, suggested("result", tags)), None)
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
