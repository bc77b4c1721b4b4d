"""Write LaTeX mathematics in the plain form that Text describes."""

import re

from rfaudit._document import INSERTED, Text
from rfaudit._read.normalise import scripted

_MAX_DEPTH = 40
"""Deeper groups stay as they are written, and so unchecked."""

_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|[{}^_&~]|\s+|[^\\{}^_&~\s]+|\\", re.DOTALL)
_SYMBOLS = {
    **{
        name: sign
        for sign, names in {
            "·": "cdot bullet centerdot",
            "×": "times",
            "/": "div slash",
            "*": "ast star",
            "±": "pm",
            "∓": "mp",
            "≤": "le leq leqslant leqq",
            "≥": "ge geq geqslant geqq",
            "<": "lt",
            ">": "gt",
            "≪": "ll",
            "≫": "gg",
            "≠": "ne neq",
            "≈": "approx simeq cong",
            "=": "equiv",
            "~": "sim",
            "∞": "infty",
            "°": "circ degree",
            "…": "dots ldots cdots",
            "→": "to rightarrow Rightarrow implies longrightarrow",
            "∴": "therefore",
            "§": "S",
            "√": "surd",
            "✓": "checkmark",
            "☐": "square Box",
            "☒": "boxtimes",
            "|": "vert lvert rvert mid |",
            "[": "lbrack",
            "]": "rbrack",
            "Σ": "sum Sigma",
            "π": "pi Pi",
            "ε": "epsilon varepsilon",
            "φ": "phi varphi",
            "\t": "quad qquad",
            "\n": "\\ newline",
            " ": ", ; : >",
            "": "! displaystyle textstyle limits nolimits rm bf it hline nonumber "
            "big Big bigg Bigg bigl bigr Bigl Bigr",
        }.items()
        for name in names.split()
    },
    **dict(zip(("alpha", "beta", "gamma", "delta", "eta", "theta", "lambda", "mu"), "αβγδηθλμ", strict=True)),
    **dict(zip(("rho", "sigma", "tau", "omega", "Gamma", "Delta", "Omega", "Phi"), "ρστωΓΔΩΦ", strict=True)),
    **{name: name for name in ("log", "lg", "ln", "exp", "max", "min", "sin", "cos", "tan", *"%&#_${} ")},
}
_FRACTIONS = {"frac", "dfrac", "tfrac", "cfrac"}
_STYLES = re.compile(
    r"text(?:rm|bf|it|sf|tt|normal)?|math(?:rm|bf|it|sf|tt|cal|bb)|mbox|operatorname|boldsymbol|boxed"
    r"|underline|overline|bar|hat|vec|emph"
)
_STRUCTURES = {*_FRACTIONS, "sqrt", "left", "right", "begin", "end", "tag", "label", "hspace"}


def has_latex(string: str) -> bool:
    """Whether text outside `$` signs is mathematics all the same."""
    if "^{" in string or "_{" in string:
        return True
    names = map(_known_spelling, re.findall(r"\\([a-zA-Z]{2,})", string))
    return any(name in _SYMBOLS or name in _STRUCTURES or _STYLES.fullmatch(name) for name in names)


def _known_spelling(name: str) -> str:
    """A file whose case was changed has its commands in capitals too."""
    return name if name in _SYMBOLS else name.lower()


def plain_maths(text: Text, *, delimited: bool) -> Text:
    """Convert LaTeX. Unless it was `delimited` as mathematics, `&`, `~` and spacing mean themselves."""
    return _Converter(text, delimited).group(0)


class _Converter:
    def __init__(self, text: Text, delimited: bool) -> None:
        self._text = text
        self._delimited = delimited
        self._place = 0
        self._environments = 0

    def group(self, depth: int) -> Text:
        """Convert up to the brace that closes this group, or to the end."""
        parts = []
        while token := self._next():
            if token.string == "}" and depth:
                break
            parts.append(self._convert(token, depth))
        return Text.join("", parts)

    def _next(self) -> Text:
        match = _TOKEN.match(self._text.string, self._place)
        return self._take(match.end() - self._place if match else 0)

    def _take(self, count: int) -> Text:
        self._place += count
        return self._text[self._place - count : self._place]

    def _accept(self, pattern: str) -> Text:
        match = re.compile(pattern).match(self._text.string, self._place)
        return self._take(len(match[0]) if match else 0)

    def _convert(self, token: Text, depth: int) -> Text:
        string = token.string
        if depth >= _MAX_DEPTH:
            return token
        if string == "{":
            return self.group(depth + 1)
        if string == "^" and self._text.string.startswith(r"\circ", self._place):
            return Text()
        if string in ("^", "_") and self._accept(r" ?\{"):
            run = self.group(depth + 1)
            return run if run.string in ("°", "*") else scripted(string, run)
        if string[0] == "\\":
            return self._command(token, depth)
        if self._delimited or self._environments:
            if string == "&":
                return Text.inserted(" " if self._text.string.startswith("=", self._place) else "\t")
            if string == "~" or string.isspace():
                return Text(" ", token.offsets[:1])
        return token

    def _command(self, token: Text, depth: int) -> Text:
        name = _known_spelling(token.string[1:])
        if name in _SYMBOLS:
            if name == "mu":
                self._accept(" ")
            return _standing_for(_SYMBOLS[name], token)
        if name in _FRACTIONS:
            above, below = self._argument(depth), self._argument(depth)
            return Text.join(
                "", (Text.inserted("(("), above, Text.inserted(")/("), below, Text.inserted("))"))
            )
        if name == "sqrt":
            return self._root(token, depth)
        if name in ("left", "right"):
            self._accept(r"\.")
        elif name in ("begin", "end"):
            self._environments = max(self._environments + (1 if name == "begin" else -1), 0)
            self._accept(r"\{(?:array|tabular)\}\{[lcr| ]*\}|\{[a-zA-Z*]*\}")
        elif name in ("tag", "label", "hspace"):
            self._argument(depth)
            return Text.inserted(" ")
        elif not _STYLES.fullmatch(name):
            return token
        return Text()

    def _root(self, token: Text, depth: int) -> Text:
        degree = self._accept(r"\[\d{1,2}\]")[1:-1]
        radicand = Text.inserted("(") + self._argument(depth) + Text.inserted(")")
        if degree:
            return radicand + Text.inserted("^(1/") + degree + Text.inserted(")")
        return _standing_for("√", token) + radicand

    def _argument(self, depth: int) -> Text:
        self._accept(r"\s*")
        token = self._accept(r"[^\\{}]") or self._next()
        return self._convert(token, depth + 1).strip() if token else token


def _standing_for(string: str, token: Text) -> Text:
    offsets = token.offsets[-len(string) :] if len(string) > 1 else token.offsets[:1]
    return Text(string, offsets if string.strip() else (INSERTED,) * len(string))
