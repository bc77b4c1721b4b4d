import math
import operator
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rfaudit._claims.quantity import Numeral
from rfaudit._claims.units import PLAIN, unit_named
from rfaudit._document import Text
from rfaudit._physics.interval import (
    Interval,
    as_input,
    as_limit,
    as_result,
    exact,
    over_corners,
    printed_like,
)

VALUES = st.integers(-(10**7), 10**7).map(lambda whole: whole / 1000)
SPANS = st.lists(VALUES, min_size=4, max_size=4).map(sorted)
DECIMALS = st.decimals(-200, 200, places=7)
PLACES = st.integers(0, 5)
UNITS = st.sampled_from([PLAIN, *map(unit_named, ["mW", "W", "dBm", "dBd", "dBμV/m", "%"])])


def numeral(printed):
    return Numeral(Text.at(printed, 0), float(printed), 10.0 ** Decimal(printed).as_tuple().exponent)


def printed_to(value, places, rounding):
    return numeral(f"{value.quantize(Decimal(10) ** -places, rounding):f}")


def interval_and_member(span):
    low, best, member, high = span
    return Interval(low, high, best), member


@pytest.mark.parametrize(
    ("on_intervals", "on_numbers"),
    [
        (Interval.plus, operator.add),
        (Interval.minus, operator.sub),
        (Interval.times, operator.mul),
        (Interval.over, operator.truediv),
    ],
)
@given(SPANS.map(interval_and_member), SPANS.map(interval_and_member))
def test_result_holds_the_result_of_any_members(on_intervals, on_numbers, first, second):
    result = on_intervals(first[0], second[0])
    if on_numbers is operator.truediv and second[0].low <= 0 <= second[0].high:
        assert not result.is_defined
    else:
        assert result.meets(exact(on_numbers(first[1], second[1])))
        assert result.best == pytest.approx(on_numbers(first[0].best, second[0].best))


@given(SPANS, SPANS)
def test_two_intervals_meet_or_one_exceeds_the_other(first_span, second_span):
    first, second = interval_and_member(first_span)[0], interval_and_member(second_span)[0]
    assert first.meets(second) == second.meets(first)
    assert [first.meets(second), first.exceeds(second), second.exceeds(first)].count(True) == 1
    assert first.hull(second)[:2] == (min(first_span + second_span), max(first_span + second_span))


@given(DECIMALS, PLACES, st.sampled_from([ROUND_DOWN, ROUND_HALF_UP, ROUND_HALF_EVEN]), UNITS)
def test_honest_rounding_or_truncation_is_accepted(value, places, rounding, unit):
    printed = printed_to(value.quantize(Decimal(10) ** -(places + 2)), places, rounding)
    assert as_result(printed, unit).meets(exact(unit.to_base(round(float(value), places + 2))))


@given(st.integers(1, 10**5).filter(lambda digits: digits % 10), PLACES, st.sampled_from([-0.6, 1.1]))
def test_value_that_neither_rounds_nor_truncates_to_the_figure_is_refused(digits, places, steps):
    printed = numeral(f"{Decimal(digits).scaleb(-places):f}")
    assert not as_result(printed, PLAIN).meets(exact(printed.value + steps * printed.step))


@given(DECIMALS, PLACES, UNITS)
def test_setting_is_exact(value, places, unit):
    printed = printed_to(value, places, ROUND_HALF_UP)
    assert as_input(printed, unit, is_setting=True) == exact(unit.to_base(printed.value))


def test_measurement_stands_for_all_that_rounds_to_it():
    assert as_input(numeral("1.86"), unit_named("mW"), is_setting=False) == pytest.approx(
        (1.855, 1.865, 1.86)
    )


def test_limit_of_one_does_not_stand_for_a_much_lower_one():
    assert as_result(numeral("1"), PLAIN).meets(exact(0.61))
    assert not as_limit(numeral("1"), PLAIN).meets(exact(0.61))


@given(st.floats(1e-12, 1e12), st.sampled_from(["1", "0.5", "0.00424", "1.25E-06"]))
def test_recomputed_value_is_printed_to_three_digits_at_least(value, like):
    assert float(printed_like(value, numeral(like))) == pytest.approx(value, rel=0.00501, abs=0)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (math.log10, [Interval(-1, 2, 1)]),
        (math.sqrt, [exact(-4)]),
        (math.pow, [exact(9), exact(9.0**9)]),
        (operator.truediv, [exact(1), exact(0)]),
    ],
)
def test_function_outside_its_domain_is_undefined_and_meets_nothing(function, arguments):
    result = over_corners(function, *arguments)
    assert not result.is_defined
    assert not result.meets(Interval(-1e300, 1e300, 0))
