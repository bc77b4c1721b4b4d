"""Equations and units that a conversion to text has flattened."""

from text.reading import paragraphs, read


def test_a_square_on_a_line_of_its_own_joins_its_unit():
    assert paragraphs(read("The limit for the public is 10 W/m\n2\n.")) == [
        "The limit for the public is 10 W/m^2."
    ]


def test_a_legend_beside_equations_follows_them():
    content = """
        EIRP = P + G                     Where,
        EIRP = 7.74 dBm + 3.63 dBi       P = Power fed to the antenna
        EIRP = 11.37 dBm                 G = Antenna gain (dBi)
        """
    assert paragraphs(read(content)) == [
        "EIRP = P + G\nEIRP = 7.74 dBm + 3.63 dBi\nEIRP = 11.37 dBm",
        "Where,\nP = Power fed to the antenna\nG = Antenna gain (dBi)",
    ]
