"""Write Word's native equations (OMML) in the plain form that Text describes."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from rfaudit._document import Text
from rfaudit._read.office.ledger import Pen
from rfaudit._read.office.package import is_on, value
from rfaudit._read.office.spans import Span, join_spans
from rfaudit._read.office.word_styles import characters, is_deleted

_OPENING_BRACKETS = ("(", "[", "{")


def equation_text(equation: Element, pen: Pen) -> Text:
    return _Writer(pen).text(equation)


def _added(string: str) -> Span:
    return Span(Text.inserted(string))


class _Writer:
    def __init__(self, pen: Pen) -> None:
        self._pen = pen

    def text(self, node: Element | None) -> Text:
        return Text() if node is None else join_spans(self._spans(node)).strip()

    def _content(self, node: Element) -> list[Span]:
        return [span for child in node for span in self._spans(child)]

    def _spans(self, node: Element) -> list[Span]:
        if is_deleted(node) or node.tag.endswith("Pr"):
            return []
        if node.find(f"{node.tag}Pr/ctrlPr/del") is not None:
            return self._content(node)
        match node.tag:
            case "r":
                return self._run(node)
            case "f":
                top, bottom = self._part(node, "num"), self._part(node, "den")
                return [_added("(("), top, _added(")/("), bottom, _added("))")]
            case "sSup" | "sSub" | "sSubSup":
                return [self._part(node, "e"), *self._scripts(node)]
            case "limLow" | "limUpp":
                return [self._part(node, "e"), self._part(node, "lim", "_" if node.tag == "limLow" else "^")]
            case "rad":
                return self._root(node)
            case "d":
                return self._bracketed(node)
            case "nary":
                sign = Span(self._pen(value(node, "naryPr/chr") or "∫"))
                return [sign, *self._scripts(node), _added(" "), self._part(node, "e")]
            case "func":
                return self._function(node)
            case "oMathPara":
                return self._joined("\n", node.findall("oMath"))
            case "eqArr":
                return self._joined("\n", node.findall("e"))
            case "m":
                return self._joined("\n", node.findall("mr"))
            case "mr":
                return self._joined("\t", node.findall("e"))
        return self._content(node)

    def _run(self, run: Element) -> list[Span]:
        if is_on(run.find("rPr/vanish")):
            return []
        # An ampersand marks where the lines of an equation align, and is not shown.
        return [Span(self._pen("".join(characters(child, "") for child in run).replace("&", "")))]

    def _part(self, node: Element, name: str, mark: str = "") -> Span:
        return Span(self.text(node.find(name)), mark)

    def _scripts(self, node: Element) -> list[Span]:
        return [self._part(node, "sub", "_"), self._part(node, "sup", "^")]

    def _joined(self, separator: str, parts: Iterable[Element]) -> list[Span]:
        return [Span(Text.join(separator, map(self.text, parts)))]

    def _root(self, node: Element) -> list[Span]:
        degree, radicand = self._part(node, "deg"), self._part(node, "e")
        if degree.text.string in ("", "2") or is_on(node.find("radPr/degHide")):
            return [Span(self._pen("√")), _added("("), radicand, _added(")")]
        return [_added("("), radicand, _added(")^(1/("), degree, _added("))")]

    def _bracketed(self, node: Element) -> list[Span]:
        def sign(name: str, default: str) -> str:
            chosen = value(node, f"dPr/{name}")
            return default if chosen is None else chosen[:1]

        opening = Span(self._pen(sign("begChr", "(")))
        inside = self._joined(sign("sepChr", "|"), node.findall("e"))
        return [opening, *inside, Span(self._pen(sign("endChr", ")")))]

    def _function(self, node: Element) -> list[Span]:
        name, argument = self._part(node, "fName"), self._part(node, "e")
        if node.find("e/f") is None and argument.text.string.startswith(_OPENING_BRACKETS):
            return [name, argument]
        return [name, _added("("), argument, _added(")")]
