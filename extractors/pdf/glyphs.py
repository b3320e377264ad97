"""The sheets of a page with a text layer, from PDFium's glyphs, rules and filled-in form fields."""

import ctypes
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2
from pypdfium2 import raw

from extractors.pdf.drawing import Drawing, Frame, edges_of, form_entries, hidden_marks
from extractors.pdf.words import UNREADABLE, Box, Sheet, Word, lines_from_glyphs

_BOLD = re.compile("bold|black|heavy|demi|cmbx", re.IGNORECASE)
# What a glyph without a character map means, where its code is that of Windows-1252.
_CODES = {9: " ", 127: "•", 149: "•", 150: "–", 151: "—", 160: " ", 176: "°", 178: "²", 179: "³", 215: "×", 216: "Ø"}
# The Symbol font, as it comes out through the private use area.
_SYMBOLS = str.maketrans("\uf0a3\uf0b3\uf0b0\uf0b4\uf0b7\uf0a7\uf06d\uf0c6\uf02d\uf020", "≤≥°×••µØ- ")
_MAX_SKEW = 0.12  # of a quarter turn; text at a steeper slant is a stamp or a watermark
_FILL_AND_STROKE = 2  # the way of drawing text with which a writer thickens a font that has no bold
_DESCENT = 0.21  # of the type's size. Fonts state their own unreliably, and one figure keeps a line level.


class _Style(NamedTuple):
    """What the glyphs of one text object share."""

    turn: int | None  # quarter turns anticlockwise as displayed, or None on a slant
    size: float
    bold: bool


def sheets_of(page: pypdfium2.PdfPage, number: int) -> list[Sheet]:
    """One sheet for each direction in which the page's text runs, the fullest first."""
    frame, drawing = Frame(page), Drawing(page)
    by_turn: dict[int, list[Word]] = defaultdict(list)
    layer = page.get_textpage()
    for turn, glyph in _glyphs(layer.raw, frame, number, drawing):
        by_turn[turn].append(glyph)
    layer.close()
    by_turn[0] += form_entries(page, frame, number)
    edges = list(edges_of(drawing, frame))
    return [
        Sheet(number, lines, [_turned(edge, turn) for edge in edges])
        for turn, glyphs in sorted(by_turn.items(), key=lambda pair: -len(pair[1]))
        if (lines := lines_from_glyphs(glyphs))
    ]


def _glyphs(layer: Any, frame: Frame, number: int, drawing: Drawing) -> Iterator[tuple[int, Word]]:
    """Each glyph and space in drawing order, with the direction in which it runs."""
    spaced, doubled = hidden_marks(drawing)
    styles: dict[bytes, _Style] = {}
    last, last_place, draws_spaces = None, None, False
    for index, owner, origin, loose, follows_gap in _places(layer):
        is_first = owner not in styles
        turn, size, bold = styles.setdefault(owner, _style(layer, index, frame)) if is_first else styles[owner]
        if turn is None or size <= 0.5:
            continue
        text, end = _character(layer, index), _turned(frame.shown(loose), turn)[2]
        if last and (owner, origin) == last_place and (text == "f" or text != last.text):
            last.text, last.x1 = last.text + text, max(last.x1, end)  # the letters of a ligature share its place
            continue
        start, baseline, _, _ = _turned(frame.shown((*origin, *origin)), turn)
        upright = start, baseline - (1 - _DESCENT) * size, max(start, end), baseline + _DESCENT * size
        shown = _turned(upright, -turn % 4)
        if not frame.holds(shown):
            continue
        if last and abs(last.bottom - upright[3]) < size / 2 and last.x0 + 0.15 * size < start < last.x1:
            last.x1 = start  # PDFium's box takes in a tail or an italic's overhang
        draws_spaces |= text == " "
        lost_space = owner in spaced if is_first else follows_gap and draws_spaces  # PDFium put its own in its place
        if lost_space or (last and last.text == " " and _stands_for_several(last, start)):
            yield turn, Word(" ", *upright, shown, number)
        last, last_place = Word(text, *upright, shown, number, bold or owner in doubled), (owner, origin)
        yield turn, last


def _places(layer: Any) -> Iterator[tuple[int, bytes, tuple[float, float], Box, bool]]:
    """Each character that the page draws: its index, text object, origin and box, and whether it follows a gap."""
    x, y, loose = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
    last = -1
    for index in range(raw.FPDFText_CountChars(layer)):
        if not raw.FPDFText_IsGenerated(layer, index):
            raw.FPDFText_GetCharOrigin(layer, index, x, y)
            raw.FPDFText_GetLooseCharBox(layer, index, loose)
            owner = bytes(raw.FPDFText_GetTextObject(layer, index))
            yield index, owner, (x.value, y.value), (loose.left, loose.bottom, loose.right, loose.top), index > last + 1
            last = index


def _stands_for_several(space: Word, following: float) -> bool:
    """PDFium keeps one of a run of spaces. Unlike a justified space, a run is a whole number of spaces wide."""
    count = (following - space.x0) / (space.x1 - space.x0 or 1)
    return count > 1.5 and abs(count - round(count)) < 0.02


def _style(layer: Any, index: int, frame: Frame) -> _Style:
    matrix, name = raw.FS_MATRIX(), ctypes.create_string_buffer(256)
    raw.FPDFText_GetMatrix(layer, index, matrix)
    raw.FPDFText_GetFontInfo(layer, index, name, len(name), None)
    angle = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    turn = (round(angle) - frame.turns) % 4 if abs(angle - round(angle)) < _MAX_SKEW else None
    height = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    is_stroked = raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(layer, index)) == _FILL_AND_STROKE
    bold = is_stroked or _BOLD.search(name.value.decode("latin-1")) is not None
    return _Style(turn, abs(raw.FPDFText_GetFontSize(layer, index)) * height, bold)


def _character(layer: Any, index: int) -> str:
    code = raw.FPDFText_GetUnicode(layer, index)
    if raw.FPDFText_HasUnicodeMapError(layer, index):
        return _CODES.get(code, UNREADABLE)
    if 32 <= code < 127:
        return chr(code)
    if raw.FPDFText_IsHyphen(layer, index):
        return "-"
    text = _CODES.get(code) or chr(min(code, 0x10FFFF)).translate(_SYMBOLS)
    if text == "■":  # the black box that a writer of PDFs sets for a glyph that its font lacks
        name = ctypes.create_string_buffer(256)
        raw.FPDFText_GetFontInfo(layer, index, name, len(name), None)
        return UNREADABLE if name.value == b"ZapfDingbats" else text
    return text if text.isprintable() or text.isspace() or text in "\xad\u200b" else UNREADABLE


def _turned(box: Box, turn: int) -> Box:
    """A displayed box as it stands once text that runs `turn` quarter turns anticlockwise is made level."""
    for _ in range(turn):
        box = -box[3], box[0], -box[1], box[2]
    return box
