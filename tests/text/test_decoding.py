import random

import pytest

from rfaudit._errors import ReadError
from rfaudit._read.limits import MAX_TEXT_BYTES
from rfaudit._read.text import read_text
from rfaudit._read.text.decoding import decode

WIDE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize(
    ("content", "encodings"),
    [
        ("8±1 dBm, 0.2 mW/cm² ≤ 1 功率", [*WIDE, "gb18030"]),
        ("Tune-up 8±1 dBm", ["cp1252", "gb18030", "cp950", "cp932", "cp949", "mac_roman", "cp850"]),
        ("Field 90 dBµV/m", ["cp1252", "gb18030", "mac_roman", "cp437"]),
        ("Limit 1 mW/cm²", ["cp1252", "gb18030", "cp850"]),
        ("Limit (mW/cm ²) for 2402 – 2480 MHz, §1.1310", ["cp1252", "gb18030"]),
        ("2 × 3 = 6", ["cp1252", "gb18030", "cp950", "cp932", "cp949"]),
        ("0.2 ≤ 1.0 and 4πR, 8±1", ["gb18030", "cp949", "mac_roman", "cp437"]),
        ("20\xa0cm from the user’s body", ["cp1252", "mac_roman", "gb18030"]),
        ("Prüfbericht für Geräte", ["cp1252", "mac_roman", "cp850"]),
        ("输出功率 10 dBm，天线增益 2 dBi", ["gb18030"]),
        ("輸出功率 10 dBm，天線增益 2 dBi", ["cp950"]),
        ("出力は 10 dBm、アンテナの利得は 2 dBi", ["cp932", "euc_jp"]),
        ("출력 전력 10 dBm, 안테나 이득 2 dBi", ["cp949"]),
        ("Выходная мощность передатчика не превышает установленного предела, 10 dBm. " * 3, ["cp1251"]),
    ],
)
def test_encodings(content, encodings):
    assert {name: decode(content.encode(name)) for name in encodings} == dict.fromkeys(encodings, content)


def test_utf8_cut_off_inside_a_character():
    assert decode(("8±1 " * 9 + "≤").encode()[:-1]).startswith("8±1 8±1")


def test_encoding_that_cannot_be_told():
    with pytest.raises(ReadError, match="Save it again as UTF-8"):
        read_text(b"Power 8 \x81\x8d\x8f\x90\x9d\xff 1")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (bytes(100), "not text"),
        (random.Random(1).randbytes(5000), "not text"),
    ],
    ids=["nothing", "blank", "zeros", "noise"],
)
def test_no_text(data, cause):
    with pytest.raises(ReadError, match=cause):
        read_text(data)


def test_too_large():
    with pytest.raises(ReadError, match="limit of 4 MB"):
        read_text(b"a" * (MAX_TEXT_BYTES + 1))
