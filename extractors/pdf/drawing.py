"""What a page shows besides its own text: its frame, its rules and what is typed into its form fields."""

import ctypes
import math
from collections.abc import Iterator
from typing import Any

import pypdfium2
from pypdfium2 import raw

from extractors.pdf.words import Box, Word

_MOST_NESTING = 8
_MOST_SEGMENTS = 5000  # a longer path is a drawing, not a table's rules

Point = tuple[float, float]


class Frame:
    """The displayed page: its crop box after rotation."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self._left, self._bottom, self._right, self._top = page.get_bbox()
        self.turns: int = page.get_rotation() // 90
        self._width, self._height = page.get_size()

    def shown(self, box: Box) -> Box:
        """A box of the page's own coordinates, from the top left of the page as displayed."""
        x0, y0, x1, y1 = box
        if self.turns == 0:
            return x0 - self._left, self._top - y1, x1 - self._left, self._top - y0
        if self.turns == 1:
            return y0 - self._bottom, x0 - self._left, y1 - self._bottom, x1 - self._left
        if self.turns == 2:
            return self._right - x1, y0 - self._bottom, self._right - x0, y1 - self._bottom
        return self._top - y1, self._right - x1, self._top - y0, self._right - x0

    def holds(self, box: Box) -> bool:
        return bool(box[2] > 0 and box[3] > 0 and box[0] < self._width and box[1] < self._height)


class Drawing:
    """The objects of a page in drawing order, those inside its forms among them."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.texts: list[Any] = []
        self.paths: list[tuple[Any, pypdfium2.PdfMatrix]] = []
        items = [raw.FPDFPage_GetObject(page.raw, index) for index in range(raw.FPDFPage_CountObjects(page))]
        self._gather(items, pypdfium2.PdfMatrix(), _MOST_NESTING)

    def _gather(self, items: list[Any], outer: pypdfium2.PdfMatrix, depth: int) -> None:
        own = raw.FS_MATRIX()
        for item in items:
            kind = raw.FPDFPageObj_GetType(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.texts.append(item)
            elif kind == raw.FPDF_PAGEOBJ_PATH and raw.FPDFPageObj_GetMatrix(item, own):
                self.paths.append((item, pypdfium2.PdfMatrix.from_raw(own).multiply(outer)))
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth and raw.FPDFPageObj_GetMatrix(item, own):
                inner = [raw.FPDFFormObj_GetObject(item, index) for index in range(raw.FPDFFormObj_CountObjects(item))]
                self._gather(inner, pypdfium2.PdfMatrix.from_raw(own).multiply(outer), depth - 1)


def hidden_marks(drawing: Drawing) -> tuple[set[bytes], set[bytes]]:
    """The text objects that follow a lone space, and those printed twice for emphasis. PDFium's text has neither."""
    spaced, doubled = set(), set()
    left, bottom, right, top = sides = [ctypes.c_float() for _ in range(4)]
    last, place, follows_space = b"", (math.inf,) * 4, False
    for item in drawing.texts:
        raw.FPDFPageObj_GetBounds(item, *sides)
        if min(right.value - left.value, top.value - bottom.value) < 0.01:
            follows_space = True
            continue
        here = left.value, bottom.value, right.value, top.value
        if follows_space:
            spaced.add(bytes(item))
        if math.dist(here, place) < 1.2:
            doubled.add(last)
        else:
            last = bytes(item)
        place, follows_space = here, False
    return spaced, doubled if len(doubled) < 0.4 * len(drawing.texts) else set()  # a page printed twice has no emphasis


def edges_of(drawing: Drawing, frame: Frame) -> Iterator[Box]:
    """The page's lines, and the sides of its rectangles. A filled band has only a top and a bottom."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    for path, matrix in drawing.paths:
        raw.FPDFPath_GetDrawMode(path, fill, stroke)
        for points in _outlines(path, matrix):
            xs, ys = zip(*points, strict=True)
            x0, top, x1, bottom = box = frame.shown((min(xs), min(ys), max(xs), max(ys)))
            if min(x1 - x0, bottom - top) < 2.5 and len(points) > 1:
                yield box
            elif _is_rectangle(points):
                yield from ((x0, top, x1, top), (x0, bottom, x1, bottom))
                yield from ((x0, top, x0, bottom), (x1, top, x1, bottom)) if stroke.value else ()


def _outlines(path: Any, matrix: pypdfium2.PdfMatrix) -> list[list[Point]]:
    """The corners of each part of a path that has no curve in it."""
    outlines: list[list[Point]] = []
    curved = set()
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        if kind == raw.FPDF_SEGMENT_BEZIERTO:
            curved.add(len(outlines) - 1)
        outlines[-1].append(matrix.on_point(x.value, y.value))
    return [points for index, points in enumerate(outlines) if index not in curved]


def _is_rectangle(points: list[Point]) -> bool:
    sides = zip(points, [*points[1:], points[0]], strict=True)
    return 4 <= len(points) <= 6 and all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 0.01 for a, b in sides)


def form_entries(page: pypdfium2.PdfPage, frame: Frame, number: int) -> Iterator[Word]:
    """What is typed into a form's fields, which is no part of the page's own text."""
    for index in range(0 if frame.turns else raw.FPDFPage_GetAnnotCount(page)):
        widget, place = raw.FPDFPage_GetAnnot(page, index), raw.FS_RECTF()
        text = _entry(page, widget) if raw.FPDFAnnot_GetRect(widget, place) else ""
        raw.FPDFPage_CloseAnnot(widget)
        (left, right), (low, high) = sorted((place.left, place.right)), sorted((place.bottom, place.top))
        x0, top, x1, bottom = frame.shown((left, low, right, high))
        size = min(10, bottom - top) or 1
        top, step = (top + bottom - size) / 2, min(size / 2, (x1 - x0) / (len(text) or 1))
        for position, letter in enumerate(text):
            box = x0 + position * step, top, x0 + (position + 1) * step, top + size
            yield Word(letter, *box, box, number)


def _entry(page: pypdfium2.PdfPage, widget: Any) -> str:
    """A text field's value, which may be kept by the field that the widget belongs to."""
    if raw.FPDFAnnot_GetSubtype(widget) != raw.FPDF_ANNOT_WIDGET or raw.FPDFAnnot_HasKey(widget, b"AS"):
        return ""  # one with a state is a tick box
    value = ctypes.create_string_buffer(4096)
    wide = ctypes.cast(value, ctypes.POINTER(raw.FPDF_WCHAR))
    length = raw.FPDFAnnot_GetStringValue(widget, b"V", wide, len(value))
    if length <= 2 and page.formenv:
        length = raw.FPDFAnnot_GetFormFieldValue(page.formenv, widget, wide, len(value))
    return (
        " ".join(value.raw[: max(length - 2, 0)].decode("utf-16-le", "replace").split()) if length <= len(value) else ""
    )
