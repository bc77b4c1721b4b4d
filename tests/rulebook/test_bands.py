import pytest

from rfaudit._rulebook.bands import bands_named

WIFI_2 = {"Wi-Fi 2.4 GHz"}
WIFI_5 = {"U-NII-1", "U-NII-2A", "U-NII-2C", "U-NII-3", "U-NII-4"}
WIFI_6 = {"U-NII-5", "U-NII-6", "U-NII-7", "U-NII-8"}
LABELS = [
    (["BT", "BLE 1M", "EDR", "8DPSK", "π/4-DQPSK", "BT5.2 GFSK", "Bluetooth 2.4 GHz"], {"Bluetooth"}),
    (["802.11b", "802.11b/g/n", "2.4G WIFI", "WLAN2.4GHz", "2.4GWIFI", "Wi-Fi 2,4 GHz"], WIFI_2),
    (["5G WLAN", "802.11ac VHT20", "IEEE 802.11 a"], WIFI_5),
    (["802.11n", "802.11n20", "802.11a/b/g"], WIFI_2 | WIFI_5),
    (["WIFI", "802.11ax"], WIFI_2 | WIFI_5 | WIFI_6),
    (["Wi-Fi 6E", "WLAN 6 GHz"], WIFI_6),
    (["U-NII-3", "802.11n 5.8G", "802.11a UNII 3"], {"U-NII-3"}),
    (["5G WIFI Band 1", "U-NII Band I"], {"U-NII-1"}),
    (["UNII-1/2A"], {"U-NII-1", "U-NII-2A"}),
    (["5.8G"], {"U-NII-3", "5.8 GHz ISM"}),
    (["BT + WIFI 2.4G/5G"], {"Bluetooth"} | WIFI_2 | WIFI_5),
    (["LTE Band 12", "LTE B12", "FDD 12", "LTE-M B12", "LTE Band 12, 5 MHz", "LTE_B12"], {"LTE Band 12"}),
    (["LTE Band 2/4", "LTE B2/B4"], {"LTE Band 2", "LTE Band 4"}),
    (["n78", "5G NR n78", "NR Band 78"], {"NR n78"}),
    (["WCDMA Band V", "WCDMA V", "UMTS 850"], {"WCDMA Band V"}),
    (["GSM850/PCS1900"], {"GSM 850", "PCS 1900"}),
    (["GPRS 900", "E-GSM 900"], {"GSM 900"}),
    (["DCS1800"], {"DCS 1800"}),
    (["CDMA BC0"], {"CDMA BC0"}),
    (["LoRa 915 MHz", "LoRaWAN US915"], {"LoRa 915 MHz"}),
    (["Zigbee, Thread, NFC, DECT, UWB"], {"Zigbee", "Thread", "NFC", "DECT", "UWB"}),
    (["", "Band 1", "B2", "band edge", "ANT 1", "debt table", "2 pcs", "N = 2", "GFSK", "850"], set()),
    (["1 g SAR", "TDD", "LTE Band 99"], set()),
]


@pytest.mark.parametrize(("label", "names"), [(label, names) for labels, names in LABELS for label in labels])
def test_bands_named(label, names):
    assert {band.name for band in bands_named(label)} == names


def test_a_paired_band_gives_its_uplink():
    (band,) = bands_named("LTE Band 13")
    assert (band.family, band.low_mhz, band.high_mhz, band.downlink_mhz) == ("lte", 777, 787, (746, 756))


@pytest.mark.parametrize("label", ["LTE 5 MHz", "LTE 1.4M", "LTE 16QAM", "LTE 1RB"])
def test_a_setting_is_not_a_band_number(label):
    assert len(bands_named(label)) > 1
    assert bands_named(label) == bands_named("LTE")
