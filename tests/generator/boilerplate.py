"""The words around the figures: title, the rule as labs quote it, and the conclusion."""

from generator.blocks import Block, Paragraph, Table
from generator.device import MOBILE_CM, Device
from generator.style import Style

_TITLES = (
    "RF Exposure Evaluation",
    "RF EXPOSURE REPORT",
    "Human Exposure Assessment",
    "Exposure Calculation",
)
_PRODUCTS = ("Wireless terminal", "Smart controller", "Data logger", "Sensor unit", "Audio receiver")
_KDB = "KDB 447498 D01 General RF Exposure Guidance v06"
_KDB_FORMULA = (
    "From 100 MHz to 6 GHz and at up to 50 mm, SAR testing is waived if [P(mW) / d(mm)] × √f(GHz) ≤ 3.0 "
    "for 1-g SAR, or ≤ 7.5 for 10-g extremity SAR. A distance under 5 mm counts as 5 mm."
)
_FAR_FIELD = (
    "S = PG / (4πR²), where P is the power fed to the antenna, G its numeric gain and R the distance.",
    "The far-field prediction is S = EIRP / (4 × π × R²).",
    "Power density is obtain by Friis formula: Pd = (Pout*G)/(4*pi*r^2).",
)
# For each method: what the report cites, then one of several ways to quote the rule.
_RULES: dict[str, tuple[str, tuple[str, ...]]] = {
    "fcc-mpe": ("FCC 47 CFR §2.1091 and §1.1310, general population / uncontrolled exposure", _FAR_FIELD),
    "kdb-1g": (f"FCC 47 CFR §2.1093 and {_KDB}, 1-g SAR test exclusion", (_KDB_FORMULA,)),
    "kdb-10g": (f"{_KDB}, 10-g extremity SAR test exclusion for a wrist-worn product", (_KDB_FORMULA,)),
    "kdb-power": (
        f"{_KDB}, section 4.3.1, 1-g SAR test exclusion threshold power",
        (
            "Up to 50 mm the threshold power in mW is 3.0 × d(mm) / √f(GHz). Each further mm adds "
            "f(MHz)/150 mW up to 1500 MHz, and 10 mW above 1500 MHz.",
        ),
    ),
    "fcc-pth": (
        "FCC 47 CFR §1.1307(b)(3)(i)(B) and KDB 447498 D04 v01, SAR-based exemption",
        (
            "A source is exempt when the greater of its time-averaged power and its ERP is no more than Pth. "
            "The method holds from 0.5 cm to 40 cm and from 0.3 GHz to 6 GHz.",
            "Both the available power and the ERP shall not over Pth = ERP20cm × (d/20)^x, where ERP20cm is "
            "2040f mW below 1.5 GHz and 3060 mW from 1.5 GHz to 6 GHz, and x = -log10(60 / (ERP20cm × √f)).",
        ),
    ),
    "fcc-erp": (
        "FCC 47 CFR §1.1307(b)(3)(i)(C), MPE-based exemption",
        (
            "The threshold ERP in watts is 0.0128 R²f from 300 to 1500 MHz and 19.2 R² above 1500 MHz, "
            "with R in metres and f in MHz.",
            "A source is exempt if its ERP does not exceed the threshold in Table 1 of that paragraph.",
        ),
    ),
    "ised-sar": (
        "ISED RSS-102 Issue 5, section 2.5.1, exemption from SAR evaluation",
        (
            "The higher of the conducted power and the e.i.r.p. is compared with Table 1. "
            "Between the listed frequencies the limit is found by linear interpolation.",
        ),
    ),
    "ised-eirp": (
        "ISED RSS-102 Issue 6, exemption from field reference level evaluation",
        (
            "Beyond 20 cm, from 300 MHz to 6 GHz, no evaluation is needed if the time-averaged e.i.r.p. "
            "is at most 1.31 × 10⁻² f^0.6834 W, with f in MHz.",
        ),
    ),
    "ised-level": ("ISED RSS-102 Issue 6, reference levels for the general public", _FAR_FIELD),
    "en-62311": (
        "EN IEC 62311:2020, with the general public reference levels of Recommendation 1999/519/EC",
        (
            "In the far field E = √(30 × P × G) / r, with P in watts, G numeric and r in metres.",
            "The reference level is 1.375 √f V/m from 400 to 2000 MHz and 61 V/m from 2 to 300 GHz.",
        ),
    ),
    "en-62479": (
        "EN 62479:2010 and EN 50663:2017, general public, head and trunk",
        ("Equipment whose average radiated power is at most Pmax = 20 mW is deemed to comply without test.",),
    ),
}
_FCC_LIMITS = [
    [
        "Frequency range (MHz)",
        "E field (V/m)",
        "H field (A/m)",
        "Power density (mW/cm²)",
        "Averaging time (min)",
    ],
    ["0.3-1.34", "614", "1.63", "100", "30"],
    ["1.34-30", "824/f", "2.19/f", "180/f²", "30"],
    ["30-300", "27.5", "0.073", "0.2", "30"],
    ["300-1500", "-", "-", "f/1500", "30"],
    ["1500-100000", "-", "-", "1.0", "30"],
]
_IN_TURN = (
    "The radios cannot transmit at the same time.",
    "Simultaneous transmission is not supported.",
    "Only one transmitter work at a time, so co-location need not be considered.",
)
_CONCLUSIONS = (
    "The product complies with the RF exposure requirement.",
    "The EUT meet the requirement, no further evaluation is needed.",
    "All results are within the applicable limits.",
)


def opening(style: Style, method: str, device: Device) -> list[Block]:
    dice = style.dice
    standard, quotations = _RULES[method]
    blocks: list[Block] = [
        Paragraph(dice.pick("title", _TITLES), heading=True),
        Paragraph(f"Product: {dice.pick('product', _PRODUCTS)}"),
        Paragraph(f"Model: EX-{dice.pick('model', range(100, 999))}"),
        Paragraph(f"{dice.pick('cites', ('Standard', 'Applied rule', 'Reference'))}: {standard}"),
    ]
    if dice.chance("category", 0.6):
        blocks.append(
            Paragraph(f"Device category: {'Portable' if device.distance_cm < MOBILE_CM else 'Mobile'}")
        )
    if dice.chance("quotes the rule", 0.85):
        blocks.append(Paragraph(dice.pick("rule heading", ("Requirement", "Method", "Limits")), heading=True))
        blocks.append(Paragraph(dice.pick("quotation", quotations)))
        if method == "fcc-mpe" and dice.chance("limit table", 0.5):
            blocks += [Paragraph("Limits for general population / uncontrolled exposure"), Table(_FCC_LIMITS)]
    results = dice.pick("results heading", ("Evaluation", "Test Result", "Calculation", "Assessment results"))
    return [*blocks, Paragraph(results, heading=True)]


def closing(style: Style, device: Device) -> list[Block]:
    blocks: list[Block] = []
    if len(device.radios) > 1 and not device.simultaneous:
        blocks.append(Paragraph(style.dice.pick("in turn", _IN_TURN)))
    return [*blocks, Paragraph("Conclusion", heading=True), Paragraph(style.dice.pick("end", _CONCLUSIONS))]
