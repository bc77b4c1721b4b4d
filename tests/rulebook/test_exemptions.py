import pytest
from pytest import approx

from rfaudit._rulebook import eu, fcc, ised, kdb447498
from rfaudit._rulebook.overview import limits_at


def values(limits):
    return [limit.value for limit in limits]


@pytest.mark.parametrize(
    ("mhz", "mm", "mw"), [(2402, 5, 2.788), (5800, 5, 1.376), (6000, 400, 3060), (900, 200, 1836)]
)
def test_pth(mhz, mm, mw):
    assert fcc.sar_based_threshold(mhz, mm).value == approx(mw, abs=5e-4)


@pytest.mark.parametrize(("mhz", "mm"), [(299, 10), (6001, 10), (2450, 4.9), (2450, 401), (0, 10)])
def test_pth_outside_its_range(mhz, mm):
    assert fcc.sar_based_threshold(mhz, mm) is None


@pytest.mark.parametrize(
    ("mhz", "mm", "mw"), [(2450, 200, 768), (915, 200, 468.48), (146, 1000, 3830), (10, 5000, 862500)]
)
def test_erp_threshold(mhz, mm, mw):
    assert fcc.erp_threshold(mhz, mm).value == approx(mw)


def test_erp_threshold_stops_at_the_near_field():
    assert fcc.near_field_edge_mm(239) == approx(200, abs=0.5)
    assert fcc.erp_threshold(146, 200) is None
    assert fcc.erp_threshold_formula(146, 200).value == approx(153.2)
    assert fcc.erp_threshold(0, 200) is None


def test_fixed_limits():
    assert values([fcc.categorical_exclusion(1500), fcc.categorical_exclusion(1501)]) == [1500, 3000]
    assert values([fcc.sar_limit("general", False), fcc.sar_limit("occupational", True)]) == [1.6, 20]
    assert values([fcc.one_milliwatt(), fcc.extremity_factor()]) == [1, 2.5]
    assert values([kdb447498.numeric_threshold(False), kdb447498.numeric_threshold(True)]) == [3, 7.5]
    assert values([ised.limb_factor(), ised.controlled_factor(), ised.implant_exemption()]) == [2.5, 5, 1]
    assert values([ised.sar_limit("general", True), ised.splsr_bound(False)]) == [4, 0.02]
    assert values([eu.low_power_exclusion("general", False), eu.sar_limit("general", False)]) == [20, 2]
    assert eu.low_power_exclusion("occupational", True).value == 200


@pytest.mark.parametrize(
    ("mw", "mm", "mhz", "raw", "rounded"),
    [
        (9.55, 5, 2402, 2.96, 3.1),
        (6.4, 5, 5800, 3.08, 2.9),
        (2.5, 0, 1000, 0.5, 0.6),
        (61, 20, 1000, 3.05, 3.1),
        (10, 6.5, 1000, 1.54, 1.4),
    ],
)
def test_exclusion_value(mw, mm, mhz, raw, rounded):
    assert kdb447498.exclusion_value(mw, mm, mhz) == approx(raw, abs=0.005)
    assert kdb447498.rounded_exclusion_value(mw, mm, mhz) == rounded


@pytest.mark.parametrize(
    ("mhz", "mm", "extremity", "powers"),
    [
        (1000, 0, True, [37.5]),
        (835, 60, False, [219.8]),
        (13.56, 5, False, [443, 237.2, 442.7]),
        (10, 60, False, [962]),
        (10, 200, False, []),
        (6001, 5, False, []),
        (6001, 60, False, []),
        (0, 5, False, []),
    ],
)
def test_threshold_power(mhz, mm, extremity, powers):
    assert values(kdb447498.threshold_power(mhz, mm, extremity)) == approx(powers, abs=0.1)


def test_splsr_bounds():
    assert values([kdb447498.splsr_bound(False), kdb447498.splsr_bound(True)]) == [0.04, 0.1]


def test_legacy_threshold():
    assert values(kdb447498.legacy_threshold(2400, 5)) == approx([25])
    assert values(kdb447498.legacy_threshold(2400, 25)) == approx([25, 50])


@pytest.mark.parametrize(
    ("issue", "mhz", "mm", "factor", "mw", "confirmed"),
    [
        (5, 2402, 5, 1, 4.26, False),
        (5, 2450, 0, 1, 4, True),
        (5, 2450, 12, 1, 7, False),
        (5, 2450, 5, 2.5, 10, False),
        (5, 13.56, 200, 1, 345, True),
        (5, 5825, 10, 1, 6, False),
        (6, 2450, 30, 1, 89, False),
    ],
)
def test_ised_sar_exemption(issue, mhz, mm, factor, mw, confirmed):
    limit = ised.sar_exemption(issue, mhz, mm, factor)
    assert (limit.value, limit.confirmed) == (approx(mw, abs=0.005), confirmed)


def test_ised_readings():
    assert values(ised.sar_exemption_readings(5, 2010, 7.5)) == approx([6.4, 7.9, 4, 7])
    assert values(ised.sar_exemption_readings(5, 2450, 5)) == [4]
    assert ised.sar_exemption(5, 6001, 5) is None
    assert ised.sar_exemption(5, 2450, 201) is None


@pytest.mark.parametrize(("mhz", "mw"), [(19, 1000), (20, 1004), (48, 600), (300, 645.9), (6000, 5000)])
def test_eirp_exemption_edges_start_a_row(mhz, mw):
    assert ised.eirp_exemption(mhz).value == approx(mw, abs=0.1)


def overview(mhz, mm):
    return {
        (limit.regime, limit.what): (approx(limit.value, rel=1e-3), limit.unit)
        for limit in limits_at(mhz, mm)
    }


def test_overview_prints_customary_units():
    mobile = overview(915, 200)
    assert mobile["FCC", "Power density, general"] == (0.61, "mW/cm²")
    assert mobile["FCC", "MPE-based exemption, ERP"] == (0.4685, "W")
    assert mobile["EU", "Power density, general"] == (4.575, "W/m²")


def test_overview_holds_only_what_applies():
    pth, sar = ("FCC", "SAR-based exemption, Pth"), ("FCC", "SAR, 1 g, general")
    assert overview(2480, 5)[pth] == (2.717, "mW")
    assert pth not in overview(2480, None)
    assert sar in overview(2480, None)
    assert sar not in overview(2480, 300)
    assert limits_at(400000, None) == []
