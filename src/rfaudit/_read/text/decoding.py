"""Turn bytes into characters, whatever program saved them.

A report is nearly all ASCII, too little for a statistical detector to go on. So each likely
encoding is tried, and judged by whether it gives the signs that reports use, where they use them.
"""

import codecs
import re
import unicodedata
from itertools import islice

from rfaudit._errors import ReadError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The commoner of two equally good readings comes first.
_LEGACY = {
    "cp1252": "Windows-1252",
    "gb18030": "GB18030",
    "cp950": "Big5",
    "cp932": "Shift-JIS",
    "cp949": "Korean Windows",
    "euc_jp": "EUC-JP",
    "mac_roman": "Mac Roman",
    "cp850": "MS-DOS Western",
    "cp437": "MS-DOS US",
}
# The codes of each script's everyday characters. A wrong reading strays outside them.
_EVERYDAY = {
    "gb18030": ("gb2312", b"\xb0\xa1", b"\xd7\xf9"),
    "cp950": ("big5", b"\xa4\x40", b"\xc6\x7e"),
    "cp932": ("shift_jis", b"\x82\x9f", b"\x98\x72"),
    "euc_jp": ("shift_jis", b"\x82\x9f", b"\x98\x72"),
    "cp949": ("euc_kr", b"\xb0\xa1", b"\xc8\xfe"),
}
_SIGN_IN_PLACE = re.compile(
    r"""
      ± (?=\s?[\d(]) | [≤≥≦≧＜＞] (?=\s?[-\d.]) | (?<=[a-zA-Z\d)]) [²³] (?![\da-z])
    | (?<=[mfRrd]\ ) ² (?!\s?\d)
    | [µμ] (?=[WVTAsm]) | (?<=[\w)\]\s]) × (?=\s?[\w(\[√]) | (?<=[\d\s]) [–～] (?=\s?\d) | § (?=\s?\d)
    | (?<=[4*/(\s]) π | √ (?=\s?[(\[f\d]) | (?<=\d) ° | (?<=[a-z]) ’ (?=s) | (?<=[!-~]) \xa0 (?=[!-~])
    """,
    re.VERBOSE,
)
_SIGNS = "±µμ²³×≤≥≦≧–—−‘’“”°§·•‧・…π√λΩΣ∑®©™\xa0\u3000（）：，。、；＜＞＝－～％℃㎽㎒㎓㎝㎜㎠"
_ARITHMETIC = re.compile("[±²³×÷≤≥≦≧√π–−]")
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_SAMPLE = 4096
_MOST_CONTROLS = 0.02
_CONVINCING = 0.45
_TOO_CLOSE = 0.02
_RARE = {"mac_roman": 0.05, "cp850": 0.1, "cp437": 0.1}
"""What a reading loses because few programs still save in its encoding."""
_FIX = "Save it again as UTF-8."


def decode(data: bytes) -> str:
    content = _decode(data)
    if len(_CONTROL.findall(content)) > max(_MOST_CONTROLS * len(content), 1):
        raise _not_text()
    return content.removeprefix("\ufeff")


def _not_text() -> ReadError:
    return ReadError("The file is not text, or it is damaged. Save the report as PDF, .docx or UTF-8 text.")


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    if encoding:
        return data.decode(encoding, errors="replace")
    content = data.decode("utf-8", errors="replace")
    damaged = content.count("\ufffd") - data.count("\ufffd".encode())
    if not damaged or len(_NON_ASCII.findall(content)) > 5 * damaged:
        return content
    if len(_CONTROL.findall(data[:_SAMPLE].decode("latin-1"))) > max(_MOST_CONTROLS * len(data[:_SAMPLE]), 1):
        raise _not_text()
    return _decode_legacy(data)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 and UTF-32 without a mark show in where the zero bytes of their ASCII characters fall."""
    sample = data[:_SAMPLE]
    zeros = [sample[place::4].count(0) / max(len(sample[place::4]), 1) for place in range(4)]
    if min(zeros[2:]) > 0.9 and zeros[0] < 0.1:
        return "utf-32-le"
    if min(zeros[:2]) > 0.9 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if max(even, odd) > 0.2 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(data: bytes) -> str:
    scores = {}
    for encoding in _LEGACY:
        try:
            scores[encoding] = _plausibility(data.decode(encoding), encoding) - _RARE.get(encoding, 0)
        except UnicodeDecodeError:
            continue
    best = max(scores.values())
    if best < _CONVINCING:
        return _decode_by_language(data)
    first, *rivals = (encoding for encoding, score in scores.items() if score >= best - _TOO_CLOSE)
    content = data.decode(first)
    # Windows-1252 is so much commoner than the rest that it wins a tie.
    for rival in rivals if first != "cp1252" else ():
        if _ARITHMETIC.findall(data.decode(rival)) != _ARITHMETIC.findall(content):
            raise ReadError(
                f"The file's encoding may be {_LEGACY[first]} or {_LEGACY[rival]}, whose signs differ. {_FIX}"
            )
    return content


def _decode_by_language(data: bytes) -> str:
    from charset_normalizer import from_bytes

    match = from_bytes(data).best()
    if match is None or not match.coherence:
        raise ReadError(f"The file's encoding cannot be told. {_FIX}")
    return str(match)


def _plausibility(content: str, encoding: str) -> float:
    places = [match.start() for match in islice(_NON_ASCII.finditer(content), _SAMPLE)]
    return sum(_weight(content, place, encoding) for place in places) / max(len(places), 1)


def _weight(content: str, place: int, encoding: str) -> float:
    """How much one character, between its neighbours, looks meant: from 0 to 1."""
    char = content[place]
    if _SIGN_IN_PLACE.match(content, place):
        return 1
    neighbours = content[max(place - 1, 0) : place] + content[place + 1 : place + 2]
    in_word = any(other.isascii() and other.isalpha() for other in neighbours)
    if char in _SIGNS:
        apart = neighbours.replace(char, "").isascii()
        return 0.7 if apart or unicodedata.east_asian_width(char) in "WF" else 0.3
    if encoding == "gb18030" and char < "\u3000" and len(char.encode(encoding)) == 4:
        return 0.7  # four bytes seldom spell a symbol by chance
    if _is_everyday(char, encoding):
        if neighbours.isascii():
            return 0.2
        # Kana and hangul fill few codes, so a wrong reading seldom gives nothing else.
        return 0.8 if "一" <= char <= "鿿" else 0.85
    if "À" <= char <= "ÿ" and char.isalpha() and in_word:
        return 0.7 if char.islower() or neighbours.isupper() else 0.4
    return 0


def _is_everyday(char: str, encoding: str) -> bool:
    if encoding not in _EVERYDAY:
        return False
    standard, first, last = _EVERYDAY[encoding]
    code = char.encode(standard, errors="ignore")
    return len(code) == 2 and first <= code <= last
