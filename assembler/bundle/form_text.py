"""Text fitted into a field's box, in Helvetica, which every PDF viewer has."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from pdfminer.fontmetrics import FONT_METRICS
from pdfminer.glyphlist import glyphname2unicode

SMALLEST = 5.0  # points
_LEADING, _CAPITALS = 1.15, 0.72  # of the size
_SMALL = 0.65  # the size of a raised or lowered figure
_RISES = {"<super>": 0.36, "<sub>": -0.14}
_ALIKE = str.maketrans({"μ": "µ", "‐": "-", "‑": "-", "′": "'", "″": '"', "\t": " ", "\u200b": None, "\u00ad": None})
_WIDTHS = FONT_METRICS["Helvetica"][1]


@cache
def further_glyphs() -> dict[str, str]:
    """Helvetica's characters beyond Windows-1252, with their glyph names. Their codes count from 1."""
    wanted = {character for character in _WIDTHS if not character.encode("cp1252", "ignore")}
    named = ((character, name) for name, character in glyphname2unicode.items() if character in wanted)
    # Where a letter has two names, Helvetica's own is the one with "commaaccent".
    return dict(sorted(named, key=lambda pair: (pair[0], "commaaccent" in pair[1], -len(pair[1]))))


@dataclass(frozen=True)
class _Glyph:
    character: str
    scale: float = 1
    rise: float = 0

    @property
    def width(self) -> float:
        return _WIDTHS.get(self.character, 556) * self.scale / 1000

    @property
    def code(self) -> tuple[str, int]:
        """The font's name in the appearance's resources, and the character's code in it."""
        if common := self.character.encode("cp1252", "ignore"):
            return "Common", common[0]
        return "Further", list(further_glyphs()).index(self.character) + 1


@cache
def _glyph(character: str) -> _Glyph | None:
    character = " " if character.isspace() else character
    kind, *parts = unicodedata.decomposition(character).split() or [""]
    if kind in _RISES and len(parts) == 1 and chr(int(parts[0], 16)) in _WIDTHS:
        plain = chr(int(parts[0], 16))
        return _Glyph("-" if plain == "−" else plain, _SMALL, _RISES[kind])
    return _Glyph(character) if character.encode("cp1252", "ignore") or character in further_glyphs() else None


def tidied(text: str) -> str:
    """Text with accents joined to their letters, and look-alikes as Helvetica has them."""
    return unicodedata.normalize("NFC", text).translate(_ALIKE).replace("\r\n", "\n").replace("\r", "\n")


def undrawable(text: str) -> str:
    """The characters that Helvetica lacks."""
    return "".join(dict.fromkeys(character for character in text if _glyph(character) is None))


@dataclass(frozen=True)
class Box:
    """A field's box in points. `size` is 0 for automatic, `align` 0, 1 or 2, and `cells` counts a comb's."""

    width: float
    height: float
    size: float = 0
    align: int = 0
    multiline: bool = False
    cells: int = 0

    @property
    def room(self) -> float:
        return max(1, self.width - 4)


def set_text(text: str, box: Box) -> tuple[str, bool]:
    """The operators that draw the text, shrunk as far as needed, and whether it then fits."""
    size = min(box.size or 10, max(SMALLEST, box.height / 1.1))
    while True:
        lines = _wrapped(text, box.room / size) if box.multiline else [text]
        fits = bool(box.cells) or max(map(_width, lines)) * size <= box.room
        fits = fits and (len(lines) == 1 or len(lines) * size * _LEADING <= box.height - 2)
        if fits or size <= SMALLEST:
            break
        size = max(SMALLEST, size - 0.25)
    centred = (box.height - size * _CAPITALS) / 2 + 0.05 * size
    top = max(centred, box.height - 1 - size * 0.95) if box.multiline else centred
    if box.cells:
        pitch = box.width / box.cells
        placed = [(letter, (at + 0.5) * pitch - _width(letter) * size / 2, top) for at, letter in enumerate(text)]
    else:
        slack = [max(0, box.room - _width(line) * size) * box.align / 2 for line in lines]
        placed = [(line, 2 + slack[at], top - at * size * _LEADING) for at, line in enumerate(lines)]
    return "".join(f"BT {x:.2f} {y:.2f} Td {' '.join(_shown(line, size))} ET\n" for line, x, y in placed), fits


def _width(text: str) -> float:
    return sum(glyph.width for glyph in map(_glyph, text) if glyph)


def _wrapped(text: str, room: float) -> list[str]:
    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        for word in re.findall(r"[^ ]+", paragraph):
            if lines[-1] and _width(f"{lines[-1]} {word}") > room:
                lines.append(word)
            else:
                lines[-1] = f"{lines[-1]} {word}".lstrip(" ")
    return lines


def _shown(line: str, size: float) -> Iterator[str]:
    glyphs = (glyph for glyph in map(_glyph, line) if glyph)
    for (font, scale, rise), run in groupby(glyphs, lambda glyph: (glyph.code[0], glyph.scale, glyph.rise)):
        codes = bytes(glyph.code[1] for glyph in run).hex()
        yield f"/{font} {size * scale:.2f} Tf {size * rise:.2f} Ts <{codes}> Tj"
