import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfaudit._read.office.number_formats import displayed


@pytest.mark.parametrize(
    ("number", "code", "expected"),
    [
        (2.5, "0.00", "2.50"),
        (2.675, "0.00", "2.68"),
        (2.5, "0", "3"),
        (-0.001, "0.00", "0.00"),
        (0.049, "#.000", ".049"),
        (1.5, "0.0##", "1.5"),
        (2480, "#,##0.0", "2480.0"),
        (2_480_000, '0.00,," MHz"', "2.48 MHz"),
        (0.000164, "0.00E+00", "1.64E-04"),
        (9.999, "0.00E+00", "1.00E+01"),
        (0, "0.00E+00", "0.00E+00"),
        (0.0123, "##0.0E+0", "12.3E-3"),
        (0.0941, "0.0%", "9.4%"),
        (9.41, '0.0"%"', "9.4%"),
        (8, r"0.0\ \d\B\m", "8.0 dBm"),
        (20, 'General" cm"', "20 cm"),
        (-3, "0.0_);[Red](0.0)", "-3.0"),
        (-3, "0.0;[Red]0.0", "-3.0"),
        (-3, "0.0;0.0-", "-3.0"),
        (-3, r"0.0;\-0.0", "-3.0"),
        (-3, r'0.0;\(0.0\)" dBi"', "-3.0 dBi"),
        (-3, r'0.0;-0.0\ \("dBi"\)', "-3.0 (dBi)"),
        (-3, "[<0](0.0);0.0", "-3.0"),
        (-3, "+0.0;-0.0", "-3.0"),
        (0, '0.0;-0.0;"n/a"', "n/a"),
        (0.0002, "[<0.001]0.0E+00;0.000", "2.0E-04"),
        (-5, "[<0]-0.0;0.0", "-5.0"),
        (5, ";;;", ""),
        (1.25, "@", "1.25"),
        (0.1 + 0.2, "General", "0.3"),
        (2400, "General", "2400"),
        (1 / 3, "General", "0.333333333"),
        (70.79457843841, "General", "70.79457844"),
        (0.00001, "General", "0.00001"),
        (0.0000123456789, "General", "1.23457E-05"),
        (123456789012, "General", "1.23457E+11"),
        (45292, "mm-dd-yy", "2024-01-01"),
        (0.5, "h:mm", "12:00:00"),
    ],
)
def test_a_number_is_shown_as_excel_shows_it(number, code, expected):
    assert displayed(number, code) == expected


@given(st.floats(allow_nan=False, allow_infinity=False), st.text('0#?.,%E+-;"\\[]<1_*@y/ ', max_size=12))
def test_any_code_gives_text_of_bounded_length(number, code):
    assert len(displayed(number, code)) < 400


@given(st.floats(-1e6, 1e6), st.integers(1, 6))
def test_fixed_formats_round_to_their_places(number, places):
    shown = displayed(number, "0." + "0" * places)
    assert len(shown.partition(".")[2]) == places
    assert abs(float(shown) - number) <= 0.51 * 10**-places
