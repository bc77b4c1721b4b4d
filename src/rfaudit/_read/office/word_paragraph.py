"""The text of one Word paragraph, as it prints with every tracked change accepted."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rfaudit._read.office.equations import equation_text
from rfaudit._read.office.ledger import Pen
from rfaudit._read.office.package import integer, is_on, value
from rfaudit._read.office.spans import Span
from rfaudit._read.office.symbols import TICKED, UNTICKED
from rfaudit._read.office.word_styles import Styles, characters, is_deleted, is_placeholder
from rfaudit._read.remarks import HIDDEN_FIGURES, STRUCK_TEXT, has_figures

_ATTACHMENTS = ("drawing", "pict", "object", "footnoteReference", "endnoteReference")
_LEAST_SHIFT = 4
"""Half points."""
_WORD_END = re.compile(r"[\w)\]%-]$")
_SCRIPT = re.compile(r"[-(\[*]?\w{1,3}[)\]]? ?|-|\d\.\d+ ?")


def children(node: Element) -> Iterator[Element]:
    """A node's children. Of content that is stored in several forms, only the first form."""
    for child in node:
        if child.tag != "AlternateContent":
            yield child
        elif len(child):
            yield from children(child[0])


class ParagraphContent:
    def __init__(self, paragraph: Element, styles: Styles, pen: Pen, *, on_paper: bool) -> None:
        self.spans: list[Span] = []
        self.attachments: list[Element] = []
        """Drawings, embedded objects and references to notes, which stand outside the line of text."""
        self.remarks: list[str] = []
        self.is_bold = True
        self._styles = styles
        self._style_id = value(paragraph, "pPr/pStyle")
        self._pen = pen
        self._on_paper = on_paper and not styles.shades(paragraph, "pPr/shd", "pPr/pStyle")
        """Nothing but white paper lies behind the text."""
        self._line_rise = 0
        self._open_fields: list[bool] = []
        """For each field that has begun and not ended, whether its result has been reached."""
        self._fields_in_code = 0
        self._read(paragraph)

    def _read(self, node: Element) -> None:
        for child in children(node):
            if child.tag == "r":
                self._read_run(child)
            elif child.tag in ("oMath", "oMathPara"):
                self.spans.append(Span(equation_text(child, self._pen)))
            elif child.tag == "sdt" and (box := child.find("sdtPr/checkbox")) is not None:
                self._write(_tick_box(box.find("checked")))
            elif not (child.tag.endswith("Pr") or is_deleted(child) or is_placeholder(child)):
                self._read(child)

    def _read_run(self, run: Element) -> None:
        look = self._styles.look(run, self._style_id)
        is_hidden = look.hidden or (look.white and self._on_paper and not look.shaded)
        for child in children(run):
            if child.tag == "fldChar":
                self._track_field(child)
                if not look.hidden:
                    self._write(_form_field(child))
            elif look.hidden or (is_hidden and child.tag in ("t", "sym")):
                printed = characters(child, look.font)
                if has_figures(printed):
                    self.remarks.append(HIDDEN_FIGURES)
                if not look.hidden:
                    self._write(" " if printed else "")  # White print still takes up room.
            elif child.tag == "instrText":
                if (child.text or "").upper().split()[:1] == ["EQ"]:
                    self.remarks.append("An equation written as an EQ field was not read")
            elif self._fields_in_code:
                continue
            elif child.tag in _ATTACHMENTS:
                self.attachments.append(child)
            elif child.tag == "ruby":
                for base in child.findall("rubyBase"):
                    self._read(base)
            elif not look.struck:
                printed = characters(child, look.font)
                self.is_bold &= look.bold or not printed.strip()
                self._write(printed, look.mark or self._mark_by_hand(printed, look.rise))
            elif characters(child, look.font).strip():
                self.remarks.append(STRUCK_TEXT)

    def _mark_by_hand(self, printed: str, rise: int) -> str:
        """A few characters moved off the line of the word that they follow. Whole phrases are moved too."""
        shift = rise - self._line_rise
        follows_word = bool(self.spans) and _WORD_END.search(self.spans[-1].text.string)
        if abs(shift) >= _LEAST_SHIFT and follows_word and _SCRIPT.fullmatch(printed):
            return "^" if shift > 0 else "_"
        if printed.strip():
            self._line_rise = rise
        return ""

    def _track_field(self, boundary: Element) -> None:
        kind = boundary.get("fldCharType")
        if kind == "begin":
            self._open_fields.append(False)
            self._fields_in_code += 1
        elif self._open_fields:
            if not self._open_fields.pop():
                self._fields_in_code -= 1
            if kind == "separate":
                self._open_fields.append(True)

    def _write(self, string: str, mark: str = "") -> None:
        if string:
            self.spans.append(Span(self._pen(string), mark))


def _tick_box(state: Element | None) -> str:
    return TICKED if is_on(state) else UNTICKED


def _form_field(boundary: Element) -> str:
    """What a legacy tick box or drop-down list shows, which is kept in its settings and not as text."""
    if (box := boundary.find("ffData/checkBox")) is not None:
        checked = box.find("checked")
        return _tick_box(box.find("default") if checked is None else checked)
    if (choices := boundary.find("ffData/ddList")) is not None:
        entries = choices.findall("listEntry")
        chosen = integer(value(choices, "result") or value(choices, "default"))
        return entries[chosen].get("val", "") if 0 <= chosen < len(entries) else ""
    return ""
