"""What labs call each figure, in their own English."""

from generator.style import Style

_WORDINGS = {
    "radio": "Mode|Band|Technology|Operating Mode|Radio|Test Mode|Transmitter|RF Function|Wireless system",
    "frequency": "Frequency|Freq.|Channel Frequency|Tx Frequency|Test Freq.|Operating frequency|"
    "Carrier frequency|Evaluated Frequency|Centre frequency|f",
    "distance": "Distance|Separation Distance|Evaluation distance|Min. distance to body|Test Separation|"
    "User separation|Distance from antenna|Spacing to person|Assessment distance",
    "measured": "Measured Power|Conducted Power (measured)|Meas. Output Power|Test result of output power|"
    "Actual conducted level|Measured average power",
    "tune_up": "Tune-up Power|Target Power with Tolerance|Tune up tolerance|Manufacturing tolerance|"
    "Rated power range|Nominal power and tolerance|Factory setting",
    "target": "Target Power|Nominal Power|Rated output|Tune-up target|Declared typical power",
    "tolerance": "Tolerance|Tune-up tolerance|Production tolerance|Upper tolerance|Allowed deviation",
    "maximum": "Max. Tune-up Power|Maximum Output Power|Tune-up Limit|Max Power incl. tolerance|"
    "Upper tune-up power|Highest conducted power with tune-up|Maximum Permitted Output|Max. Conducted Power",
    "power": "Max. Output Power|Power to Antenna|Conducted Power|Maximum tune-up power|Antenna input power|"
    "Output Power|Power at antenna port|Pout|Transmit power",
    "conducted_dbm": "Conducted Power|Equivalent conducted power|Power at antenna port|Derived power",
    "duty": "Duty Cycle|Duty factor|Source-based duty cycle|Tx duty|Transmit duty ratio",
    "average": "Time-averaged Power|Average power after duty|Source-based average power|Duty corrected power|"
    "Frame-average Power",
    "gain": "Antenna Gain|Ant. Gain|Peak Gain|Max. antenna gain|Gain|ANT Gain|Gain of antenna|"
    "Declared gain|G",
    "numeric_gain": "Numeric Gain|Antenna Gain (linear)|Gain (numeric)|Linear gain|Gain factor|"
    "Gain in linear scale",
    "loss": "Cable Loss|Feeder loss|Line loss|Insertion loss of cable|Loss to antenna",
    "field_strength": "Field Strength at 3 m|Max. emission level @3m|Fundamental level at 3 m|E-field (3 m)",
    "eirp": "EIRP|E.I.R.P.|Max. EIRP|e.i.r.p.|Radiated power (EIRP)|Calculated EIRP|Isotropic radiated power",
    "erp": "ERP|E.R.P.|Max. ERP|Effective Radiated Power|Calculated ERP",
    "density": "Power Density|MPE|Calculated Power Density|S|Pd|MPE Value|Predicted exposure|"
    "Power flux density|Evaluation result|Exposure level",
    "density_limit": "Limit|MPE Limit|Power Density Limit|Limit of S|Permissible level|"
    "Allowed maximum|Requirement",
    "safe_distance": "Safe Distance|Compliance distance|Distance at MPE limit|Calculated safety distance|"
    "Compliance boundary",
    "exclusion": "Calculated Value|Calculation Result|SAR exclusion value|Result of formula|Exclusion figure|"
    "Threshold calculation|Test exclusion result",
    "exclusion_limit": "Limit|Exclusion Threshold|Numeric threshold|SAR Exclusion Limit|Criterion|Threshold",
    "exclusion_power": "Exclusion Threshold|SAR test exclusion power|Threshold Power|Allowed power|Limit",
    "pth": "Pth|Threshold Pth|Exemption Threshold|SAR-based threshold|Limit|Pth limit",
    "erp_limit": "Threshold ERP|ERP Limit|ERPth|MPE-based threshold|Exemption Threshold",
    "exemption": "Exemption Limit|Limit|RSS-102 limit|Exemption level|Threshold for exemption",
    "field": "E-Field Strength|Electric Field|Calculated E|E|Field strength result|Predicted E-field",
    "field_limit": "Limit|E-Field Limit|Reference Level|Limit of E|Permitted field strength",
    "low_power_limit": "Limit|Pmax|Low-power exclusion level|Exclusion level|Power limit",
    "ratio": "Ratio|Exposure Ratio|Fraction of limit|Result / Limit|Share of limit|Ratio to limit|Quotient",
    "field_ratio": "(E/Limit)²|Exposure ratio (squared)|Squared ratio|Exposure quotient",
    "sum": "Sum of Ratios|Total ratio|Total Exposure Ratio|Sum|Combined ratio|TER|Summation",
    "verdict": "Result|Verdict|Conclusion|Judgment|Pass/Fail|Compliance|Assessment",
}
_TYPOS = {
    "Tune-up": "Turn-up",
    "Antenna": "Antena",
    "linear": "linera",
    "Separation": "Seperation",
    "Frequency": "Frequncy",
    "Density": "Desity",
    "Threshold": "Threshhold",
    "Maximum": "Maximun",
    "Calculated": "Caculated",
    "Tolerance": "Tolerence",
    "Output": "Ouput",
}
_SQUARE_UNITS = {
    "mW": "㎽",
    "MHz": "㎒",
    "GHz": "㎓",
    "dBm": "㏈m",
    "dBi": "㏈i",
    "mW/cm²": "㎽/㎠",
    "cm": "㎝",
}


def label(style: Style, role: str) -> str:
    # A level in dBm goes by the name of the same power in mW, unless it has names of its own.
    key = role if role in _WORDINGS else role.removesuffix("_dbm")
    if role == "power" and style.dice.chance("one name for dBm and mW", 0.4):
        key = "maximum"
    text = style.dice.pick(f"label {key}", _WORDINGS[key].split("|"))
    if style.dice.chance(f"typo in {key}", 0.08):
        for right, wrong in _TYPOS.items():
            text = text.replace(right, wrong)
    return text


def spell(style: Style, unit: str) -> str:
    """A unit as this lab types it."""
    if _has_east_asian_keyboard(style) and unit in _SQUARE_UNITS:
        return _SQUARE_UNITS[unit]
    square = style.dice.pick("square", ("²", "²", "²", "2", "^2"))
    return unit.replace("²", square).replace("µ", style.dice.pick("micro", ("µ", "u")))


def heading(style: Style, role: str, unit: str) -> str:
    """A label with its unit."""
    if not unit:
        return label(style, role)
    patterns = ("{} ({})",) * 4 + ("{}({})", "{} [{}]", "{} [{}]", "{} in {}", "{}, {}")
    pattern = "{}（{}）" if _has_east_asian_keyboard(style) else style.dice.pick("unit brackets", patterns)
    return pattern.format(label(style, role), spell(style, unit))


def _has_east_asian_keyboard(style: Style) -> bool:
    # The standard PDF fonts lack these characters.
    return not style.format.startswith("pdf") and style.dice.chance("east asian keyboard", 0.08)
