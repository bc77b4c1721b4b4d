import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from render.samples import batch, clean, faulty, finding, rendered, verdict
from render.snapshot import SNAPSHOTS, assert_matches

from rfaudit._render import plain, wording
from rfaudit._report import Excerpt, Location, Mention, Report

CONTEXT = st.text("ab 1.|≤π²功率\u0301\t\x1b", max_size=200)


def test_a_batch():
    assert_matches(SNAPSHOTS / "batch.txt", rendered("text", *batch()))


def test_verbose_in_ascii():
    text = rendered("text", faulty(), verbose=True, ascii_only=True)
    assert text.isascii()
    assert_matches(SNAPSHOTS / "verbose-ascii.txt", text)


def test_colour_changes_nothing_but_the_colour():
    coloured = rendered("text", *batch(), colour=True, verbose=True)
    assert "\x1b[1;31merror[TST001]" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == rendered("text", *batch(), verbose=True)


@given(before=CONTEXT, after=CONTEXT, ascii_only=st.booleans(), width=st.integers(50, 120))
def test_the_underline_stays_under_the_figure(before, after, ascii_only, width):
    excerpt = Excerpt(text=f"{before}0.0518{after}", start=len(before), end=len(before) + 6)
    report = Report(path="a.txt", status="audited", findings=[finding(excerpt=excerpt)])
    lines = rendered("text", report, ascii_only=ascii_only, width=width).splitlines()
    row, underline = [line for line in lines if line.startswith("   | ")][:2]
    assert plain.columns(row[: row.index("0.0518")]) == underline.index("^")
    assert underline.count("^") == 6
    assert max(map(plain.columns, lines)) <= width


def test_long_cells_wrap_within_eighty_columns():
    long = verdict("WLAN 2.4 GHz + " * 8 + "功率" * 30, method="KDB 447498 D01 v06 4.3.1 a), 10 g extremity")
    report = faulty().model_copy(update={"verdicts": [long]})
    text = rendered("text", report, clean("other/" + "x" * 60 + ".txt"), verbose=True)
    assert max(map(plain.columns, text.splitlines())) <= 80
    assert text.count("功") == 30


def test_a_cut_row_keeps_its_name_and_whole_numbers():
    before, _, after = plain.window("GFSK | " + "123.456 | " * 20, "9.9", " | 654.321" * 20, 70)
    assert before.startswith("GFSK | ...")
    assert set(re.findall(r"\d+\.?\d*", before + after)) == {"123.456", "654.321"}


@pytest.mark.parametrize(
    ("text", "spelt"),
    [("S ≤ 4πR²", "S <= 4piR^2"), ("7 × 10⁻⁷ µW", "7 x 10^-7 uW"), ("Été 报", "Ete \\u62a5")],
)
def test_ascii_spelling(text, spelt):
    assert plain.to_ascii(text) == spelt


@pytest.mark.parametrize(
    ("ratio", "shown"),
    [(0.99996, "99.996%"), (1.0004, "100.04%"), (1, "100%"), (2e-6, "<0.01%"), (0.5, "50%")],
)
def test_a_share_is_never_rounded_onto_the_limit_or_to_nothing(ratio, shown):
    assert wording.share(verdict(ratio=ratio)) == shown


@pytest.mark.parametrize(
    ("location", "named"),
    [
        (Location(page=2, bbox=(1, 2, 3, 4)), "page 2"),
        (Location(table=1, row=3, column=4), "table 1, row 3, column 4"),
        (Location(sheet="MPE", row=3, column=4), "sheet MPE, row 3, column 4"),
        (Location(paragraph=7), "paragraph 7"),
    ],
)
def test_places(location, named):
    report = Report(path="a", status="audited", findings=[finding(location=location)])
    assert f"--> a, {named}\n" in rendered("text", report)


def test_a_repeated_figure_is_listed_once_with_its_count():
    printed = [("12.0", 8)] * 13 + [("1.99", 5), ("3", 8), ("3", 8), ("7", 9), ("7", 9)]
    items = [Mention(stated=stated, location=Location(page=page)) for stated, page in printed]
    assert (
        wording.mentions(items, most=3)
        == "12.0 printed 13 times, 3 twice (page 8); 1.99 (page 5); and 2 more"
    )


def test_a_long_path_is_cut_between_its_parts():
    assert plain.wrap("queue/march/acme-router-exposure.pdf", 16) == [
        "queue/march/",
        "acme-router-",
        "exposure.pdf",
    ]
