"""From what the lab measured or was told to conducted power, EIRP and ERP.

Each figure enters the report when a method first asks for it.
"""

import math
from functools import cached_property

from generator.device import Channel, Device
from generator.figures import Calculation, Figure

DIPOLE_DB = 2.15
FIELD_TO_EIRP_AT_3_M_DB = 95.2


def from_decibels(level: float) -> float:
    return math.pow(10, level / 10)


class Transmitter:
    def __init__(self, calculation: Calculation, device: Device, channel: Channel) -> None:
        self.calculation = calculation
        self.style = calculation.style
        self._device = device
        self._channel = channel
        self._radiated = device.power_source == "field strength"

    def frequency(self, *units: str) -> Figure:
        unit = self.style.unit("frequency", *(units or ("MHz", "MHz", "MHz", "GHz")))
        return self.calculation.given("frequency", self._channel.frequency_mhz, unit)

    def distance(self, *units: str) -> Figure:
        return self.calculation.given(
            "distance", self._device.distance_cm, self.style.unit("distance", *units)
        )

    def conducted(self, unit: str, *, optional: bool = False) -> Figure:
        role = "average" if self._channel.duty else "power"
        return self._linear(role, unit, self._conducted_dbm, optional)

    def eirp(self, unit: str, *, optional: bool = False) -> Figure:
        if self._radiated or self._channel.loss_db or self.style.dice.chance("works in decibels", 0.5):
            return self._linear("eirp", unit, self._eirp_dbm, optional)
        power = self.conducted(unit, optional=True)
        gain = self._linear("numeric_gain", "", self._gain, optional=True)
        return self.calculation.derive(
            "eirp", unit, lambda p, g: p * g, power, gain, working="{} × {}", optional=optional
        )

    def erp(self, unit: str) -> Figure:
        level = self.calculation.derive(
            "erp_dbm",
            "dBm",
            lambda eirp: eirp - DIPOLE_DB,
            self._eirp_dbm,
            working="{} - 2.15",
            optional=True,
        )
        return self._linear("erp", unit, level, optional=False)

    def _linear(self, role: str, unit: str, level: Figure, optional: bool) -> Figure:
        working = "10^({}/10) / 1000" if unit == "W" else "10^({}/10)"
        return self.calculation.derive(role, unit, from_decibels, level, working=working, optional=optional)

    @cached_property
    def _gain(self) -> Figure:
        return self.calculation.given("gain", self._channel.gain_dbi, "dBi")

    @cached_property
    def _maximum_dbm(self) -> Figure:
        calculation, channel, tolerance = self.calculation, self._channel, self._device.tolerance_db
        if self.style.dice.chance("shows measured power", 0.5):
            calculation.given("measured", channel.measured_dbm, "dBm", f"{channel.measured_dbm:.2f}")
        if self._device.power_source == "declared":
            return calculation.given("maximum", channel.maximum_dbm, "dBm", f"{channel.maximum_dbm:.1f}")
        target = channel.maximum_dbm - tolerance
        if self.style.dice.chance("tolerance apart", 0.3):
            parts = (
                calculation.given("target", target, "dBm"),
                calculation.given("tolerance", tolerance, "dB"),
            )
            return calculation.derive("maximum", "dBm", lambda a, b: a + b, *parts, working="{} + {}")
        sign = self.style.dice.pick("plus or minus", ("±", "±", " ± ", "+/-"))
        tune_up = calculation.given("tune_up", target, "dBm", f"{target:g}{sign}{tolerance:g}")
        return calculation.derive("maximum", "dBm", lambda a: a + tolerance, tune_up, optional=True)

    @cached_property
    def _conducted_dbm(self) -> Figure:
        derive = self.calculation.derive
        if self._radiated:
            return derive(
                "conducted_dbm", "dBm", lambda e, g: e - g, self._eirp_dbm, self._gain, working="{} - {}"
            )
        maximum = self._maximum_dbm
        if not self._channel.duty:
            return maximum
        duty = self.calculation.given("duty", self._channel.duty, "%")
        return derive(
            "average_dbm",
            "dBm",
            lambda level, share: level + 10 * math.log10(share),
            maximum,
            duty,
            working="{} + 10 × log({}/100)",
            optional=True,
        )

    @cached_property
    def _eirp_dbm(self) -> Figure:
        calculation, channel = self.calculation, self._channel
        if self._radiated:
            level = round(channel.measured_dbm + channel.gain_dbi + FIELD_TO_EIRP_AT_3_M_DB, 2)
            field = calculation.given("field_strength", level, "dBµV/m", f"{level:.2f}")
            return calculation.derive(
                "eirp_dbm", "dBm", lambda e: e - FIELD_TO_EIRP_AT_3_M_DB, field, working="{} - 95.2"
            )
        terms, working = [self._conducted_dbm, self._gain], "{} + {}"
        if channel.loss_db:
            terms.append(calculation.given("loss", channel.loss_db, "dB"))
            working += " - {}"
        return calculation.derive(
            "eirp_dbm", "dBm", lambda p, g, loss=0: p + g - loss, *terms, working=working, optional=True
        )
