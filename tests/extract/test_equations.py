import math
import operator

import pytest
from auditing import alarms, audit_text
from hypothesis import given
from hypothesis import strategies as st

from rfaudit._claims.quantity import Quantity, operands_of
from rfaudit._document import Text
from rfaudit._extract.chains import find_chains, without_asides, without_wraps
from rfaudit._extract.equations import DEEPEST_NESTING, MOST_TOKENS, parse
from rfaudit._extract.tokens import tokenise

OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "·": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "()": float,
    "√": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "π": lambda: math.pi,
}
SIGNS = {"+": "+", "*": "*", "×": "*", "x": "*", "·": "*", "/": "/", "÷": "/"}


def _joined(left, sign, right, brackets):
    value = OPERATIONS[SIGNS[sign]](left[1], right[1])
    return f"{brackets[0]}{left[0]} {sign} {right[0]}{brackets[1]}", value


def _compounds(inner):
    return (
        st.builds(_joined, inner, st.sampled_from(list(SIGNS)), inner, st.sampled_from(["()", "[]"]))
        | inner.map(lambda each: (f"√({each[0]})", math.sqrt(each[1])))
        | inner.map(lambda each: (f"({each[0]})^2", each[1] ** 2))
    )


# Pairs of printed arithmetic and its value.
NUMBERS = st.integers(1, 9999).map(lambda digits: (f"{digits / 100:.2f}", digits / 100))
ARITHMETIC = st.recursive(NUMBERS, _compounds, max_leaves=6)
NOISE = st.lists(st.sampled_from([*"+-*/^()[]=<±√π\n", "log", "2", "0.5", "5 mW", "P", "loss"]), max_size=30)


def tokens_of(string):
    return tokenise(Text.at(string, 0))


def quantity_of(token):
    return Quantity(token.numeral, ())


def parsed(string):
    return parse(tokens_of(string), quantity_of)


def value_of(expression):
    if isinstance(expression, Quantity):
        return expression.value
    return OPERATIONS[expression.operator](*map(value_of, expression.operands))


def chains_in(string):
    return list(find_chains(without_asides(without_wraps(tokens_of(string))), quantity_of))


@given(ARITHMETIC)
def test_printed_arithmetic_keeps_its_value(arithmetic):
    printed, value = arithmetic
    assert value_of(parsed(printed)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("printed", "value"),
    [
        ("2 + 3 × 4", 14),
        ("10 - 4 - 3", 3),
        ("24 / 4 / 2", 3),
        ("2^3^2", 512),
        ("10^-1", 0.1),
        ("6.7 - (-1.74)", 8.44),
        ("100 / 4π(20)^2", 100 / (1600 * math.pi)),
        ("10log(100) + 3", 23),
        ("20 log10(1000)", 60),
        ("(6 mW / 5 mm) · sqrt(2.25)", 1.8),
        ("(2.25)1/2", 1.5),
    ],
)
def test_precedence(printed, value):
    assert value_of(parsed(printed)) == pytest.approx(value)


@pytest.mark.parametrize("printed", ["", "2 +", "(2 + 3", "2 + 3)", "2.5 3.5", "× 2", "P / 5", "√"])
def test_damaged_arithmetic_is_refused(printed):
    assert parsed(printed) is None


def test_limits_on_depth_and_length():
    def nested(depth):
        return "(" * depth + "2" + ")" * depth

    assert value_of(parsed(nested(DEEPEST_NESTING - 1))) == 2
    assert parsed(nested(DEEPEST_NESTING)) is None
    assert value_of(parsed(" + ".join("1" * (MOST_TOKENS // 2)))) == MOST_TOKENS // 2
    assert parsed(" + ".join("1" * MOST_TOKENS)) is None


@given(
    st.lists(st.tuples(st.sampled_from("=<≤>"), ARITHMETIC), min_size=1, max_size=4),
    st.sampled_from(["{} ", "{}", "{}\n"]),
)
def test_chain_keeps_its_members_and_relations(links, spacing):
    (chain,) = chains_in("Result" + "".join(f" {spacing.format(sign)}{each[0]}" for sign, each in links))
    assert [member.relation for member in chain.members] == [sign for sign, _ in links]
    values = [value_of(member.expression) for member in chain.members]
    assert values == pytest.approx([value for _, (_, value) in links])


@given(NOISE)
def test_members_of_any_text_hold_exactly_their_own_numbers(pieces):
    for chain in chains_in(" ".join(pieces)):
        for member in chain.members:
            numerals = [token.numeral for token in member.tokens if token.numeral]
            assert [quantity.numeral for quantity in operands_of(member.expression)] == numerals


@pytest.mark.parametrize(
    ("printed", "result"),
    [
        ("S = P·G/(4πR²) = 125.9 × 1.585 / (4π × 20²) = {} mW/cm²", "0.0397"),
        ("S = (125.9 mW)(1.585) / 4π(20 cm)² = {} mW/cm²", "0.0397"),
        ("S = 125.9*1.585/(4*3.14*400)\n= {} mW/cm²", "0.0397"),
        (r"$$S = \frac{{125.9 \times 1.585}}{{4\pi \cdot 20^2}} = {}$$", "0.0397"),
        ("S = 125.9 × 1.585 / (4π × 202) = {} mW/cm²", "0.0397"),
        ("S = 125.9 × 1.585 / (4 × 20²) = {} mW/cm²", "0.0397"),
        ("Result = (6.31 mW / 5 mm) × 2.48 GHz = {}", "1.987"),
    ],
    ids=["formula", "no-signs", "wrapped", "stacked", "flattened-square", "lost-pi", "lost-root"],
)
def test_equation_holds_in_any_form_and_only_with_its_own_result(printed, result):
    report = audit_text(printed.format(result))
    assert alarms(report) == []
    assert [figure.status for figure in report.figures if figure.stated == result] == ["consistent"]
    figures = audit_text(printed.format("0.0713")).figures
    assert [each.status for each in figures if each.stated == "0.0713"] in (["inconsistent"], ["unchecked"])
