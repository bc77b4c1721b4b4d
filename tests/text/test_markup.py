import pytest
from text.reading import grids, paragraphs, read

from rfaudit._document import INSERTED, Text
from rfaudit._read.normalise import normalise


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        (r"$S = \frac{P \cdot G}{4\pi R^{2}}$", "S = ((P · G)/(4π R^2))"),
        (r"$\frac12 \times 10^{-3}$", "((1)/(2)) × 10^(-3)"),
        (r"P_{th} \leq 3 \text{ mW}", "P_th ≤ 3 mW"),
        (r"\(\left[\sqrt{2.48}\right]\)", "[√(2.48)]"),
        (r"$\sqrt[3]{8}$", "(8)^(1/3)"),
        (r"$20\log_{10}(3), \quad 5\,\mathrm{dB\mu V}$", "20log_10(3),\t5 dBμV"),
        ("$$\nx = \\begin{cases} 1 & a \\\\\n 2 & b \\end{cases}\n$$", "x = 1\ta\n2\tb"),
        ("\\[\nx = 1\n\\]", "x = 1"),
        (r"mW/cm $^{2}$ at $25^\circ$", "mW/cm^2 at 25°"),
        (r"$1{,}5 \unknown$", r"1,5 \unknown"),
        (r"$\FRAC{1}{\PI}$", "((1)/(π))"),
        ("costs $5 or $10", "costs $5 or $10"),
        (r"C:\reports\new", r"C:\reports\new"),
        ("P*G*D = 10**2 + R**2", "P*G*D = 10**2 + R**2"),
        ("**Limit:** *general* use", "Limit: general use"),
        (r"2 \* 3 \[mW\] &le; 7&nbsp;mW", "2 * 3 [mW] ≤ 7 mW"),
        ("P<sub>th</sub> 10<sup>&minus;3</sup> a<b and c>d", "P_th 10^(-3) a<b and c>d"),
    ],
)
def test_markup(written, plain):
    assert paragraphs(read(written)) == [plain]


def test_figure_in_a_formula_keeps_its_column():
    document = read(r"So $\frac{12.5}{5}$")
    text = document.blocks[0].text
    assert document.source.place([text.offsets[text.string.index("12.5")]]).column == 11


def test_nesting_deeper_than_the_stack():
    (paragraph,) = paragraphs(read("$" + r"\sqrt{" * 3000 + "7" + "}" * 3000 + "$"))
    assert "7" in paragraph


@pytest.mark.parametrize(
    ("printed", "plain"),
    [
        ("cm²", "cm^2"),
        ("cm ²", "cm^2"),
        ("7.8 × 10 ⁻⁷", "7.8 × 10^(-7)"),
        ("log₁₀", "log_10"),
        ("−3\xa0㏈m ＜（５）㎽", "-3 dBm <(5)mW"),
        ("µW\u200b", "μW"),
        ("\uf070 \uf0a3 \uf0fe", "π ≤ ☒"),
        ("1½ cm", "1 1/2 cm"),
        ("25ºC", "25°C"),
        ("a\x1b[0m", "a [0m"),
    ],
)
def test_normalise(printed, plain):
    assert normalise(Text.at(printed, 0)).string == plain


def test_normalise_keeps_offsets():
    assert normalise(Text.at("㎝²", 7)) == Text("cm^2", (7, 7, INSERTED, 8))


@pytest.mark.parametrize("old", ["~~2.5~~", "<del>2.5</del>", '<span style="display:none">2.5</span>'])
def test_struck_and_hidden_figures_are_left_out_with_a_remark(old):
    document = read(f"| Mode | Gain |\n|---|---|\n| BLE | {old} 3.0 |\n| Ch 1~~11 | 1~~2 |")
    assert grids(document) == [[["Mode", "Gain"], ["BLE", "3.0"], ["Ch 1~~11", "1~~2"]]]
    assert document.remarks[0].endswith("left out (line 3).")
