"""Take Markdown, HTML and LaTeX markup out of a line or a cell, keeping each character's offset."""

import html
import re
from collections.abc import Callable

from rfaudit._document import Text
from rfaudit._read.normalise import normalise, scripted
from rfaudit._read.text.latex import has_latex, plain_maths

_MARKUP = re.compile(r"[\\$<&*]|[_^]\{|__|!\[")
_MATHS = re.compile(
    r"""
      (?<!\\) \$\$ ([^$]+) \$\$
    | (?<![\\$]) \$ ([^$]+) (?<!\\) \$ (?!\d)
    | \\\( ((?:[^\\]|\\[^()])++) \\\)
    | \\\[ (?=[^\[\]]*?[\\^=][^\]]) ((?:[^\\]|\\[^\[\]])++) \\\]
    """,
    re.VERBOSE,
)
_SCRIPT = re.compile(r"(?:(?<=[^\W\d]) )?<(sup|sub)>([^<]*)</\1>", re.IGNORECASE)
_BREAK = re.compile(r" ?(?:<br ?/?>|</(?:p|li|div)>) ?", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:b|i|u|em|strong|span|font|p|div|center|ul|ol|li|small|math|h[1-6]|html|body)"
    r"(?: [a-z-]+=[^<>]*)?/?>|<img [^<>]*>|<!--[^<>]*-->|!\[[^\[\]]*\]\([^()]*\)",
    re.IGNORECASE,
)
# Asterisks also multiply, raise to a power and mark footnotes, so emphasis must look like nothing else.
_BOLD = re.compile(r"(?<![\d)*\\])\*\*(?=[^\s*])((?:[^*]|\*(?!\*))++)(?<=\S)\*\*(?![\d(])")
_ITALIC = re.compile(r"(?<![^\s(])(\*{3}|\*|__)([^\W\d_][^*_]*+)(?<=\S)\1(?![^\s.,;:)])")
_ESCAPE = re.compile(r"\\([\\`*_{}\[\]()#+.!|<>~$%&=-])")
_ENTITY = re.compile(r"&(?:[a-zA-Z][a-zA-Z\d]{1,10}|#\d{1,7}|#[xX][\da-fA-F]{1,6});")
_LOOSE_SPACE = re.compile(r"(?<! ) +(?=[\t\n])|(?<=[\t\n ]) +|(?<=[^\W\d]) (?=\^)|(?<=\)) (?=\))")


def clean(text: Text) -> Text:
    """A cell's text as the later stages want it."""
    return normalise(without_markup(text)).strip()


def without_markup(text: Text) -> Text:
    if not _MARKUP.search(text.string):
        return text
    text = _replace(_BREAK, text, lambda *_: Text.inserted("\n"))
    text = _replace(_TAG, text, lambda *_: Text())
    text = _replace(_SCRIPT, text, _script)
    text = _replace(_BOLD, text, _bold)
    text = _replace(_ITALIC, text, lambda match, whole: whole[slice(*match.span(2))])
    text = _replace(_ENTITY, text, _entity)
    return _convert_maths(text)


def is_maths(string: str) -> bool:
    return bool(_MATHS.search(string)) or has_latex(string)


def _convert_maths(text: Text) -> Text:
    parts = []
    done = 0
    for match in _MATHS.finditer(text.string):
        formula = text[slice(*match.span(match.lastindex or 0))]
        parts += [_outside_maths(text[done : match.start()]), plain_maths(formula, delimited=True)]
        done = match.end()
    converted = Text.join("", [*parts, _outside_maths(text[done:])])
    return _replace(_LOOSE_SPACE, converted, lambda *_: Text()) if is_maths(text.string) else converted


def _outside_maths(text: Text) -> Text:
    if has_latex(text.string):
        text = plain_maths(text, delimited=False)
    return _replace(_ESCAPE, text, lambda match, whole: whole[slice(*match.span(1))])


def _replace(pattern: re.Pattern[str], text: Text, by: Callable[[re.Match[str], Text], Text]) -> Text:
    return text.replaced(pattern, lambda match: by(match, text))


def _script(match: re.Match[str], text: Text) -> Text:
    run = _replace(_ENTITY, text[slice(*match.span(2))], _entity)
    return scripted("^" if match[1].lower() == "sup" else "_", run)


def _bold(match: re.Match[str], text: Text) -> Text:
    # Converters run a bold heading on to the line before it.
    runs_on = text.string[match.start() - 1 : match.start()].isalpha() and " " in match[1]
    return Text.inserted("\n" if runs_on else "") + text[slice(*match.span(1))]


def _entity(match: re.Match[str], text: Text) -> Text:
    char = html.unescape(match[0])
    return Text(char, (text.offsets[match.start()],)) if len(char) == 1 else text[slice(*match.span())]
