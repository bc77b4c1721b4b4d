"""The device under evaluation: its radios, and how the lab came by their power."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from generator.dice import Dice


@dataclass(frozen=True)
class Band:
    family: str
    names: tuple[str, ...]
    channels_mhz: tuple[float, ...]
    usual_dbm: tuple[float, float]
    markets: tuple[str, ...] = ("fcc", "ised", "eu")
    short_range: bool = True


AMERICA, EUROPE = ("fcc", "ised"), ("eu",)
BANDS = (
    Band("bluetooth", ("BT", "Bluetooth", "BR/EDR", "BT Classic"), (2402, 2441, 2480), (4, 13)),
    Band("bluetooth", ("BLE", "Bluetooth LE", "BT-LE", "BLE 1M"), (2402, 2440, 2480), (4, 10)),
    Band("wlan 2", ("2.4G WIFI", "WLAN 2.4 GHz", "802.11b", "802.11g"), (2412, 2437, 2462), (12, 24)),
    Band("wlan 5", ("U-NII-1", "5.2G WIFI", "WLAN 5 GHz", "802.11a"), (5180, 5200, 5240), (10, 20)),
    Band("wlan 5", ("U-NII-2C", "5.6G WLAN", "802.11ac VHT20"), (5500, 5580, 5700), (10, 20)),
    Band("wlan 5", ("U-NII-3", "5.8G WIFI"), (5745, 5785, 5825), (10, 22), ("fcc",)),
    Band("mesh", ("Zigbee", "Thread", "IEEE 802.15.4"), (2405, 2440, 2480), (4, 19)),
    Band("sub-GHz", ("LoRa", "LoRaWAN US915", "900 MHz FHSS"), (902.3, 908.5, 914.9), (12, 27), AMERICA),
    Band("sub-GHz", ("Z-Wave",), (908.4, 916), (4, 8), AMERICA),
    Band("sub-GHz", ("LoRa EU868", "SRD 868"), (868.1, 868.3, 868.5), (8, 14), EUROPE),
    Band("sub-GHz", ("SRD 433", "ASK remote"), (433.92,), (4, 9), EUROPE),
    Band("dect", ("DECT", "UPCS"), (1921.536, 1924.992, 1928.448), (15, 20), AMERICA, False),
    Band("rfid", ("UHF RFID",), (902.75, 915.25, 927.25), (22, 29), AMERICA, False),
    Band("cell", ("LTE Band 2", "LTE B2"), (1850.7, 1880, 1909.3), (22, 25), AMERICA, False),
    Band("cell", ("LTE Band 4", "LTE FDD 4"), (1710.7, 1732.5, 1754.3), (22, 25), AMERICA, False),
    Band("cell", ("LTE Band 12", "Cat-M1 B12"), (699.7, 707.5, 715.3), (21, 25), AMERICA, False),
    Band("cell", ("WCDMA Band V", "UMTS 850"), (826.4, 836.6, 846.6), (22, 25), AMERICA, False),
    Band("cell", ("NR n41", "LTE Band 41"), (2506, 2593, 2680), (22, 26), ("fcc",), False),
    Band("cell", ("LTE Band 20", "NB-IoT B20"), (834.5, 847, 859.5), (21, 25), EUROPE, False),
    Band("cell", ("LTE Band 3", "E-UTRA 3"), (1710.7, 1747.5, 1784.3), (22, 25), EUROPE, False),
    Band(
        "land mobile", ("UHF telemetry", "UHF radio"), (450.025, 460.025, 469.975), (27, 33), AMERICA, False
    ),
)


@dataclass(frozen=True)
class Scope:
    """The devices that a method suits."""

    market: str
    distances_cm: tuple[float, ...]
    ceiling_mw: Callable[[float, float], float]
    """The power that just meets the rule, by frequency in MHz and distance in cm."""
    sums_ratios: bool = False
    radiated_only: bool = False
    conducted_only: bool = False
    worst_channel: int = 0


@dataclass(frozen=True)
class Channel:
    radio: str
    frequency_mhz: float
    maximum_dbm: float
    measured_dbm: float
    gain_dbi: float
    loss_db: float | None
    duty: float | None


@dataclass(frozen=True)
class Device:
    channels: tuple[Channel, ...]
    distance_cm: float
    power_source: str
    tolerance_db: float
    simultaneous: bool

    @property
    def radios(self) -> list[str]:
        return list(dict.fromkeys(channel.radio for channel in self.channels))


MOBILE_CM = 20


def draw_device(dice: Dice, scope: Scope) -> Device:
    """A device that meets the rule with at least 1 dB to spare."""
    distance = dice.pick("distance", scope.distances_cm)
    source = dice.pick("power source", ("tune-up",) * 4 + ("declared",) * 2 + ("field strength",))
    bands = _draw_bands(dice, scope.market, short_range=distance < MOBILE_CM or source == "field strength")
    simultaneous = scope.sums_ratios and len(bands) > 1 and dice.chance("simultaneous", 0.7)
    every_channel = not simultaneous and len(bands) < 3 and dice.chance("every channel", 0.35)
    conducted = source != "field strength"
    has_loss = conducted and scope.radiated_only and dice.chance("cable loss", 0.25)
    has_duty = conducted and dice.chance("duty cycle", 0.2)

    channels = []
    for band in bands:
        rng = dice.stream(f"radio {band.family}")
        name = rng.choice(band.names)
        gain = round(rng.uniform(-2, 5), rng.choice((1, 2, 2))) + 0.0
        loss = round(rng.uniform(0.3, 2), 1) if has_loss else None
        duty = rng.choice((0.25, 0.4, 0.5, 0.64, 0.775, 0.9)) if has_duty else None
        ceiling = min(scope.ceiling_mw(frequency, distance) for frequency in band.channels_mhz)
        share = ceiling / (len(bands) if simultaneous else 1)
        room = 10 * math.log10(share) - (0 if scope.conducted_only else max(gain, 0)) - rng.uniform(1.5, 4)
        maximum = math.floor(2 * min(rng.uniform(*band.usual_dbm), room)) / 2
        for frequency in band.channels_mhz if every_channel else (band.channels_mhz[scope.worst_channel],):
            top = maximum - (rng.choice((0, 0.5, 1)) if every_channel else 0)
            measured = round(top - rng.uniform(0.05, 0.95), 2)
            channels.append(Channel(name, frequency, top, measured, gain, loss, duty))
    return Device(
        tuple(channels), distance, source, dice.pick("tolerance", (1, 1, 1.5, 2, 0.5)), simultaneous
    )


def _draw_bands(dice: Dice, market: str, *, short_range: bool) -> list[Band]:
    rng = dice.stream("bands")
    suitable = [band for band in BANDS if market in band.markets and (band.short_range or not short_range)]
    rng.shuffle(suitable)
    one_of_each_family = list({band.family: band for band in suitable}.values())
    return one_of_each_family[: rng.choice((1, 1, 2, 2, 3, 4))]
