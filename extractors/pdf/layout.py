"""Words into cells, and cells into blocks: a table cell with its wrapped lines, or a paragraph."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise

from extractors.fields import Field
from extractors.pdf.words import Sheet, Word, enclosing

_MARKER = re.compile(r"[-–—•·▪■●○◦►▸➢✓✔*\ufffd]|\(?(?:\d{1,2}|[a-zA-Z]|[ivx]{1,4})[.)]|\d{1,2}(?:\.\d{1,2})+\.")
_OPEN_END = re.compile(
    r"(?:[,&/(–-]|\b(?:a|an|the|of|to|and|or|at|for|with|by|from|is|are|be|than|per|between|No\.|Model))$"
)
_LABELLED = re.compile(r"[A-Z][^:.;]{0,45}:(?: |$)")
_FIGURE = re.compile(r"(?i)(?:[<>≤≥~Ø+-]|max\.?|min\.?|approx\.?|up to)? ?\.?\d")
_SENTENCE_END = re.compile(r"(?<=[.!?])[\"')]? (?=[\"(]?[A-Z])|(?<=;) | [|•] ")
_ABBREVIATED = re.compile(
    r"(?i)(?:\b(?:no|nos|max|min|approx|ca|deg|dia|vol|std|cu|nom|temp|incl|excl|mr|ms|st|reg|fig|rev|ref|mfg)"
    r"|\b[a-z]\.[a-z]|(?<![°\w] )(?<![°\w/])[a-z])\.$"
)
_EXCERPT = 160


class Passage:
    """Words read as one text, in which any span can be traced back to its place."""

    def __init__(self, words: list[Word]) -> None:
        self.words = words
        # A word broken at the end of a line is made whole; a broken code or range keeps its hyphen.
        pieces = [_before(word, following) for word, following in pairwise(words)] + [words[-1].text]
        self.text = "".join(pieces)
        self._starts = [0, *accumulate(map(len, pieces))]
        self.x0, self.top, self.x1, self.bottom = enclosing((w.x0, w.top, w.x1, w.bottom) for w in words)
        self.size = sorted(word.size for word in words)[len(words) // 2]
        self.bold = all(word.bold for word in words if word.text[0].isalpha()) and any(word.bold for word in words)
        self.page = words[0].page

    def __repr__(self) -> str:
        return f"Passage({self.text!r})"

    def part(self, start: int, end: int) -> "Passage":
        """The whole words that a span of the text touches."""
        first = min(bisect_right(self._starts, start), len(self.words)) - 1
        return Passage(self.words[first : max(bisect_right(self._starts, end - 1), first + 1)])

    def field(self, value: float | str, unit: str | None, span: tuple[int, int], label: str = "") -> Field:
        """A value read from a span of this text, with its evidence."""
        words = self.part(*span).words
        page = words[0].page
        x0, top, x1, bottom = (round(edge, 1) for edge in enclosing(w.shown for w in words if w.page == page))
        text = self.text
        if len(text) > _EXCERPT:
            start, end = max(span[0] - _EXCERPT // 2, 0), span[1] + _EXCERPT // 4
            text = f"{'… ' * (start > 0)}{self.part(start, end).text}{' …' * (end < len(text))}"
        text = f"{label.rstrip(': ')}: {text}" if label else text
        return Field(value, unit, text, page, (x0, top, x1, bottom), scanned=words[0].scanned)

    def sentences(self) -> Iterator["Passage"]:
        start = 0
        for gap in _SENTENCE_END.finditer(self.text):
            before = self.text[start : gap.start()]
            in_brackets = before.count("(") > before.count(")")
            if before and not in_brackets and not _ABBREVIATED.search(before[-12:]) and not _MARKER.fullmatch(before):
                yield self.part(start, gap.start())
                start = gap.end()
        yield self.part(start, len(self.text)) if start else self


def lines_of(sheet: Sheet) -> list[list[Passage]]:
    """Each line of the sheet as its cells: the stretches between wide gaps, leaders and upright rules."""
    uprights = [rule for rule in sheet.rules if rule[3] - rule[1] > rule[2] - rule[0]]
    draws_spaces = any(word.spaces for line in sheet.lines for word in line)
    lines = []
    for line in sheet.lines:
        middle = (line[0].top + line[0].bottom) / 2
        walls = [rule[0] for rule in uprights if rule[1] < middle < rule[3]]
        cells = [[line[0]]]
        for last, word in pairwise(line):
            walled = any(last.x1 - 1 < wall < word.x0 + 1 for wall in walls)
            if walled or "|" in (last.text, word.text) or _stands_apart(cells[-1], word, draws_spaces):
                cells.append([word])
            else:
                cells[-1].append(word)
        lines.append([Passage(cell) for cell in cells if cell[0].text not in ("|", ":", "=") or len(cell) > 1])
    return [line for line in lines if line]


def blocks_of(sheet: Sheet) -> list[Passage]:
    """The sheet's cells with their wrapped lines joined, in order of their first lines."""
    lines = lines_of(sheet)
    cells = [cell for line in lines for cell in line]
    across = [rule for rule in sheet.rules if rule[2] - rule[0] > rule[3] - rule[1]]
    blocks: list[list[Passage]] = []
    line_of = {cell: line for line in lines for cell in line}
    for cell in cells:
        reachable = (block for block in reversed(blocks[-40:]) if _is_under(block[-1], cell))
        block = next(reachable, None)
        if block and not _ruled_off(block[-1], cell, across) and _continues(block, cell, line_of, cells):
            block.append(cell)
        else:
            blocks.append([cell])
    return [block[0] if len(block) == 1 else Passage([w for cell in block for w in cell.words]) for block in blocks]


def starts_item(passage: Passage) -> bool:
    """Whether the text begins with a bullet or an item's number."""
    return len(passage.words) > 1 and _MARKER.fullmatch(passage.words[0].text) is not None


def _before(word: Word, following: Word) -> str:
    if following.top > word.top + word.size / 2 and re.search(r"\w[-/]$", word.text):
        return word.text[:-1] if re.search("[a-z]{2}-$", word.text) and following.text[0].islower() else word.text
    return word.text + " "


def _stands_apart(cell: list[Word], word: Word, draws_spaces: bool) -> bool:
    last = cell[-1]
    gap = (word.x0 - last.x1) / min(word.size, last.size)
    if word.spaces >= 99:
        return True
    if len(cell) == 1 and _MARKER.fullmatch(last.text) and gap < 3.5:
        is_empty_cell = last.text in "-–—" and gap > 1.5 and not re.match(r"[^\W\d]{2}", word.text)
        return is_empty_cell
    if word.spaces == 1:
        return gap > 1.4
    if word.spaces:
        return gap > (1.4 if last.text[-1] in ".:" else 0.8)
    return gap > (0.65 if draws_spaces else 0.9)


def _is_under(above: Passage, cell: Passage) -> bool:
    return -0.3 < (cell.top - above.bottom) / cell.size < 1.05 and above.x0 < cell.x1 and cell.x0 < above.x1


def _ruled_off(above: Passage, cell: Passage, across: list[tuple[float, float, float, float]]) -> bool:
    return any(
        above.bottom - 1 < rule[1] < cell.top + 1 and rule[0] <= cell.x0 + 1 and rule[2] >= max(above.x1, cell.x1) - 1
        for rule in across
    )


def _continues(
    block: list[Passage], cell: Passage, line_of: dict[Passage, list[Passage]], cells: list[Passage]
) -> bool:
    above = block[-1]
    if abs(above.size - cell.size) > (0.35 if cell.words[0].scanned else 0.08) * cell.size:
        return False
    is_open = _OPEN_END.search(above.text) is not None
    if starts_item(cell) and not (is_open and re.match(r"\(\d+\) [a-z]|in\.", cell.text) and above.text[-1].isalpha()):
        return False
    if _are_rows(above, cell, line_of) or (above.bold != cell.bold and len(above.words) < 6 and not is_open):
        return False
    if re.search(r"[.:;]$", above.text) and not re.search(
        r"(?i)\b(?:in|ft|no|max|min|approx|deg|inc|ltd|co)\.$", above.text
    ):
        return cell.text[0].islower() and len(above.words) > 5 and above.text[-1] == "."
    if is_open and len(above.text) > 3:
        return True
    if len(above.words) < 4 and len(block) == 1 and _FIGURE.match(above.text + " ") and _FIGURE.match(cell.text):
        return False
    if re.match(r"\(|[a-z]{2}|a ", cell.text):
        return not (above.text[0].islower() and len(block) == 1 and len(above.words) < 4)
    return _ran_out_of_room(block, cell, cells)


def _are_rows(above: Passage, cell: Passage, line_of: dict[Passage, list[Passage]]) -> bool:
    """Whether each of the two has its own label or its own figure beside it."""

    def beside(one: Passage, step: int) -> Passage | None:
        place = line_of[one].index(one) + step
        return line_of[one][place] if 0 <= place < len(line_of[one]) else None

    if min(len(above.words), len(cell.words)) > 4 and not _FIGURE.match(above.text):
        labels = beside(above, -1), beside(cell, -1)
        if not all(label and len(label.words) < 4 and label.text[0].isupper() for label in labels):
            figures = beside(above, 1), beside(cell, 1)
            return all(figure and len(figure.words) < 5 and _FIGURE.match(figure.text) for figure in figures)
    rights, lefts = (beside(above, 1), beside(cell, 1)), (beside(above, -1), beside(cell, -1))
    if all(right and len(right.words) < 5 and _FIGURE.match(right.text) for right in rights):
        return True
    is_label = all(left and len(left.words) < 6 and re.match(r"[A-Z\d]", left.text) for left in lefts)
    return is_label and not (len(above.words) > 4 and _OPEN_END.search(above.text)) and cell.text[0] != "("


def _ran_out_of_room(block: list[Passage], cell: Passage, cells: list[Passage]) -> bool:
    """Whether the line above is running text that had no room for this line's first word."""
    above = block[-1]
    if (
        len(above.words) < (4 if len(block) > 1 else 5)
        or _LABELLED.match(cell.text)
        or cell.x0 > above.x0 + 4 * cell.size
    ):
        return False
    if re.match("[A-Z][a-z]", cell.text) and len(block) == 1 and any(map(str.isdigit, above.text[-14:])):
        return False
    neighbours = (other for other in cells if abs(other.x0 - above.x0) < 25 and abs(other.top - above.top) < 60)
    margin = max(other.x1 for other in neighbours)
    return above.x1 + (cell.words[0].x1 - cell.x0) + 3 * cell.size > margin
