import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfaudit._claims.units import unit_named
from rfaudit._extract.units import unit_after_number, units_in
from rfaudit._rulebook.vocabulary import vocabulary

NAMES = list(vocabulary().units)
SPELLINGS = [(name, spelling) for name, entry in vocabulary().units.items() for spelling in entry.spellings]
SPELLINGS.remove(("in", "in"))  # It is a unit only in brackets.


def test_every_spelling_is_read_as_its_unit():
    read = [(unit_after_number(f"2.5 {spelling}", 3), spelling) for _, spelling in SPELLINGS]
    assert [(found and found[0].name, spelling) for found, spelling in read] == SPELLINGS


@given(
    st.sampled_from(SPELLINGS),
    st.sampled_from([str, str.lower, lambda spelling: spelling.replace("/", " / ")]),
    st.sampled_from(["{}", " {}", "\t{}", " ({})", "[{}]"]),
)
def test_unit_survives_case_spacing_and_brackets(spelt, restyle, frame):
    name, spelling = spelt
    number = "2.5" + frame.format(restyle(spelling))
    assert unit_after_number(f"{number}, as measured", 3) == (unit_named(name), len(number))


@given(st.sampled_from(["mW/cm2", "dBm", "MHz", "W/kg", "dBuV/m"]), st.integers(1, 6))
def test_unit_broken_by_a_narrow_heading(spelling, cut):
    units, rest = units_in(f"Value ({spelling[:cut]}\n{spelling[cut:]})")
    assert units == units_in(f"Value ({spelling})")[0]
    assert len(units) == 1
    assert rest.split() == ["Value", "(", ")"]


@given(st.sampled_from(NAMES), st.floats(-150, 150))
def test_conversion_to_the_base_unit_and_back(name, value):
    unit = unit_named(name)
    assert unit.from_base(unit.to_base(value)) == pytest.approx(value, abs=1e-9)


@given(st.text("mWdBiHzcV/2^() \n\t%", max_size=30), st.integers(0, 30))
def test_unit_in_any_text_ends_inside_it(string, start):
    found = unit_after_number(string, start)
    assert found is None or start < found[1] <= len(string)


@pytest.mark.parametrize(
    ("value", "unit", "same", "other"),
    [
        (30, "dBm", 1, "W"),
        (0, "dBW", 1000, "mW"),
        (0, "dBd", 2.15, "dBi"),
        (1, "mW/cm²", 10, "W/m²"),
        (1, "mW/cm²", 1000, "μW/cm²"),
        (120, "dBμV/m", 1, "V/m"),
        (1, "A/m", 1.25664, "μT"),
        (1, "ft", 30.48, "cm"),
        (2.48, "GHz", 2480, "MHz"),
    ],
)
def test_known_equivalents(value, unit, same, other):
    assert unit_named(unit).to_base(value) == pytest.approx(unit_named(other).to_base(same), rel=1e-5)


@pytest.mark.parametrize("string", ["5 modes", "5 Wi-Fi", "5 with", "1M PHY"])
def test_start_of_a_word_is_no_unit(string):
    assert unit_after_number(string, 1) is None


def test_a_band_name_broken_by_a_narrow_heading_is_no_unit():
    assert units_in("WLAN 5\nGHz ratio")[0] == ()
    assert units_in("900\nMHz FHSS ratio")[0] == ()
    assert units_in("Frequency 1\nGHz")[0] == (unit_named("GHz"),)
