"""Blank out what Markdown or HTML strikes through or hides."""

import re

from rfaudit._read.remarks import HIDDEN_FIGURES, STRUCK_TEXT, Remarks, has_figures

_UNREAD = re.compile(
    r"""
      (?<![~\w]) ~~ (?=[^\s~]) [^~\n|]{1,500}+ (?<=\S) ~~ (?![~\w])
    | <(?P<tag>del|s|strike)> [^<>]{0,500}+ </(?P=tag)>
    | (?P<hidden> <span\ [^<>]{0,200}? (?:display:\ ?none|visibility:\ ?hidden) [^<>]*+ >
                  [^<>]{0,500}+ </span> )
    """,
    re.VERBOSE | re.IGNORECASE,
)


def without_struck(content: str, remarks: Remarks) -> str:
    """Spaces take its place, so that every other character keeps its line and column."""
    line, counted = 1, 0

    def blank(match: re.Match[str]) -> str:
        nonlocal line, counted
        line, counted = line + content.count("\n", counted, match.start()), match.start()
        if not match["hidden"]:
            remarks.add(STRUCK_TEXT, f"line {line}")
        elif has_figures(match[0].partition(">")[2]):
            remarks.add(HIDDEN_FIGURES, f"line {line}")
        return re.sub(r"[^\n]", " ", match[0])

    return _UNREAD.sub(blank, content)
