from decimal import Decimal

import pytest
from auditing import read_text
from hypothesis import given
from hypothesis import strategies as st

from rfaudit._document import Text
from rfaudit._extract.tokens import tokenise, uses_decimal_comma

DECIMALS = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places), st.integers(-79_999, 79_999), st.integers(0, 6)
)
NOISE = st.lists(
    st.sampled_from([*"0123456789.,-+±eEx×^()[]=<≤√π%/ \t\n", "10", "log", "dBm", "mW", "m", "٣", "功"]),
    max_size=40,
).map("".join)


def numbers(string, decimal_comma=False):
    return [token for token in tokenise(Text.at(string, 0), decimal_comma) if token.numeral]


def read(string, decimal_comma=False):
    return [(token.numeral.value, token.numeral.step) for token in numbers(string, decimal_comma)]


@given(DECIMALS, st.booleans())
def test_number_keeps_its_value_and_precision(number, comma):
    printed = f"{number:f}".replace(".", "," if comma else ".")
    step = float(f"1e{number.as_tuple().exponent}")
    assert read(f"Power = {printed} dBm", comma) == [(float(number), step)]


@given(
    st.integers(100, 999),
    st.integers(-12, -1),
    st.sampled_from(["E{:+03}", "e{}", " E{}", " x 10{}", "×10^{}", " × 10^({})", "*10^{}"]),
)
def test_exponent_in_any_spelling(digits, power, spelling):
    mantissa = f"{digits / 100:.2f}"
    assert read(mantissa + spelling.format(power)) == [
        (float(f"{mantissa}e{power}"), float(f"1e{power - 2}"))
    ]


@given(st.integers(1000, 999_999), st.sampled_from(", "))
def test_thousands_may_be_grouped(number, separator):
    assert read(f"{number:,} MHz".replace(",", separator)) == [(number, 1)]


@given(NOISE | st.text(max_size=40), st.booleans())
def test_tokens_of_any_text_are_in_order_and_know_their_place(string, comma):
    position = 0
    for token in tokenise(Text.at(string, 0), comma):
        assert position <= token.start < token.end <= len(string)
        position = token.end
        if token.numeral:
            assert "".join(string[offset] for offset in token.numeral.text.offsets) == token.string
            assert token.numeral.step > 0


@pytest.mark.parametrize(
    ("printed", "value", "unit"),
    [
        ("1,25E-06 W", 1.25e-6, "W"),
        ("7.82 x 10-7 W", 7.82e-7, "W"),
        ("7.82×10⁻⁷ W", 7.82e-7, "W"),
        ("2 480 MHz", 2480, "MHz"),
        ("2\u202f480\xa0MHz", 2480, "MHz"),
        (".049 mW", 0.049, "mW"),
        *((f"{dash}2.5 dBm", -2.5, "dBm") for dash in "-−–—‐‑－"),
        ("＋２．５ dBm", 2.5, "dBm"),
        ("1.5㎽", 1.5, "mW"),
        ("2480㎒", 2480, "MHz"),
        ("4.2㏈m", 4.2, "dBm"),
        ("0.5 ㎽/㎠", 0.5, "mW/cm²"),
        ("3.1（dBi）", 3.1, "dBi"),
    ],
)
def test_number_as_a_report_prints_it(printed, value, unit):
    (paragraph,) = read_text(f"Value: {printed}").blocks
    assert [(each.numeral.value, each.unit.name) for each in numbers(paragraph.text.string)] == [
        (value, unit)
    ]


@pytest.mark.parametrize(
    ("printed", "values"),
    [
        ("2412-2462 MHz", [2412, 2462]),
        ("2402,2440,2480", [2402, 2440, 2480]),
        ("101.9 - 95.2", [101.9, 95.2]),
        ("-2±1", [-2, 1]),
        ("802.11b", []),
        ("4.3.1", []),
        ("2024-03-15", []),
        ("9" * 400, []),
    ],
)
def test_signs_lists_and_names_are_told_from_numbers(printed, values):
    assert [value for value, _ in read(printed)] == values


def test_the_whole_document_decides_what_a_comma_means():
    assert uses_decimal_comma("0,5 cm and 1,375 mW")
    assert not uses_decimal_comma("0.5 cm and 1,375 mW")
    assert (read("1,375", True), read("1,375", False)) == ([(1.375, 0.001)], [(1375, 1)])
