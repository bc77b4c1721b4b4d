"""Read a page's words and drawings, keeping only the words that a person reads there."""

import ctypes
from typing import NamedTuple

import pypdfium2_raw as raw

from rfaudit._read.pdf import pdfium
from rfaudit._read.pdf.drawings import Drawings, read_drawings
from rfaudit._read.pdf.overprints import remove_stamps, struck_words
from rfaudit._read.pdf.pictures import recognised_words
from rfaudit._read.pdf.runs import Characters, Identity
from rfaudit._read.pdf.source import PAGE_STRIDE
from rfaudit._read.pdf.unseen import find_unseen, layered_words, suspect_words
from rfaudit._read.pdf.word_index import WordIndex
from rfaudit._read.pdf.words import PageText, level_sizes, main_turn, read_words
from rfaudit._read.remarks import HIDDEN_FIGURES, STRUCK_TEXT, has_figures

# Font sizes.
_OUT_OF_THE_WAY = 1000.0
_OFF_ITS_TWIN = 0.15


class VisiblePage(NamedTuple):
    text: PageText
    drawings: Drawings
    turn: int
    recognised: bool
    remarks: list[str]


def read_visible(page: pdfium.OpenPage, *, may_hide_layers: bool) -> VisiblePage:
    with pdfium.open_text(page) as loaded:
        characters = Characters(loaded)
        text = read_words(page, characters)
        turn = main_turn(text.words, page.shown_turn)
        drawings = read_drawings(page, turn)
        index = WordIndex(text.words, turn)
        suspects = suspect_words(characters, index, text.words, drawings, turn)
        if may_hide_layers:
            suspects += layered_words(characters, text.words, drawings)
        unseen = find_unseen(page, characters, text, suspects)
    remarks = []
    if unseen:
        unseen_words = [word for word in text.words if word.anchor % PAGE_STRIDE in unseen]
        if recognised := recognised_words(unseen_words, text.words, drawings, turn):
            level_sizes(recognised)
            return VisiblePage(text, drawings, turn, True, [])
        if has_figures("".join(characters.string[at] for at in unseen)):
            remarks.append(HIDDEN_FIGURES)
        text = _read_without(page, characters, unseen)
        index = WordIndex(text.words, turn)
    if struck := set(struck_words(index, drawings, turn)):
        text.words = [word for word in text.words if word not in struck]
        remarks.append(STRUCK_TEXT)
    text.words = remove_stamps(text.words, index, drawings, turn)
    return VisiblePage(text, drawings, turn, False, remarks)


def _read_without(page: pdfium.OpenPage, characters: Characters, unseen: set[int]) -> PageText:
    """Read the text afresh. PDFium drops characters that repeat those beneath them, even hidden ones."""
    owners = characters.owners
    seen = {
        owners[at] for at, char in enumerate(characters.string) if at not in unseen and not char.isspace()
    }
    hiding = {owners[at] for at in unseen}
    identities = {identity for at, identity in enumerate(characters.identities()) if at in unseen}
    for owner in hiding - seen:
        pdfium.set_active(owner, False)
        _raise(owner, _OUT_OF_THE_WAY)
    text, count = _read_again(page, identities)
    if not hiding & seen:
        return text
    for owner in hiding & seen:
        _raise(owner, _OFF_ITS_TWIN)
    nudged, nudged_count = _read_again(page, identities)
    return nudged if nudged_count > count else text


def _read_again(page: pdfium.OpenPage, unseen: set[Identity]) -> tuple[PageText, int]:
    """Give the text, and how many characters it has."""
    with pdfium.open_text(page) as loaded:
        characters = Characters(loaded)
        characters.leave_out(unseen)
        text = read_words(page, characters)
    return text, sum(len(word.string) for word in text.words)


def _raise(text: int, sizes: float) -> None:
    """Move a text object upwards, by so many times its font's size."""
    floats = pdfium.Outputs("f", 7)
    pdfium.object_matrix(text, floats.addresses[0])
    pdfium.text_size(text, floats.addresses[6])
    _, _, c, d, _, _, size = floats.values
    handle = ctypes.cast(text, raw.FPDF_PAGEOBJECT)
    raw.FPDFPageObj_Transform(handle, 1, 0, 0, 1, c * size * sizes, d * size * sizes)
