import csv
import io
from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st
from text.reading import grids, tables, texts

from rfaudit._document import INSERTED, Text
from rfaudit._errors import ReadError
from rfaudit._read.normalise import normalise
from rfaudit._read.text import read_text

FIGURES = st.decimals(-99, 9999, places=2).map(str)
LABELS = st.sampled_from(["Power", "Peak gain", "Limit (mW)", "Distance", "Ratio"])
GRIDS = st.integers(3, 7).flatmap(
    lambda width: st.tuples(
        st.lists(LABELS, min_size=width, max_size=width),
        st.lists(st.lists(FIGURES, min_size=width, max_size=width), min_size=1, max_size=5),
    ).map(lambda parts: [parts[0], *parts[1]])
)
SCRAPS = [*' \t\n|,;"${}^_*(²', "   ", "\n\n", "7", "7.77", "Gain", "(mW)", r"\frac", "<br>", "---", "# "]
SOUP = st.lists(st.sampled_from(SCRAPS), max_size=80).map(lambda scraps: "x" + "".join(scraps))


@given(GRIDS, st.sampled_from([str.ljust, str.rjust, str.center]), st.integers(2, 9), st.integers(1, 3))
def test_aligned_table_is_read_back(rows, align, gap, spacing):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [(" " * gap).join(map(align, row, widths)) for row in rows]
    assert grids(read_text(("\n" * spacing).join(lines).encode())) == [rows]


@given(GRIDS, st.sampled_from(",;\t"), st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]))
def test_delimited_table_is_read_back(rows, delimiter, quoting):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert grids(read_text(file.getvalue().encode())) == [rows]


@given(SOUP)
def test_every_digit_is_kept_once_at_its_place(content):
    document = read_text(content.encode())
    found = [
        o for text in texts(document) for c, o in zip(text.string, text.offsets, strict=True) if c == "7"
    ]
    assert sorted(found) == [offset for offset, char in enumerate(content) if char == "7"]
    assert all(len({len(row) for row in table.rows}) == 1 for table in tables(document))


@given(st.binary(max_size=200))
def test_any_bytes_are_read_or_refused(data):
    with suppress(ReadError):
        assert all(len(text.string) == len(text.offsets) for text in texts(read_text(data)))


@given(st.text())
def test_normalising_keeps_characters_in_order(string):
    text = normalise(Text.at(string, 0))
    offsets = [offset for offset in text.offsets if offset != INSERTED]
    assert len(text.string) == len(text.offsets)
    assert offsets == sorted(offsets)
