"""Where the blocks of a sheet stand from one another: rows, columns and the headings above them."""

import re
from collections import Counter
from functools import cached_property

from extractors.pdf.layout import Passage, blocks_of, starts_item
from extractors.pdf.measures import measures_in, unit_in
from extractors.pdf.vocabulary import unknown_words
from extractors.pdf.words import Sheet

_BLANK = re.compile(r"(?i)[-–—*]+|n/?\.?a\.?|none|tb[adc]|nil|on request|by others")
_LEAD = re.compile(r"(?i)\W*(?:(?:max|min|approx|ca|nom|typ)\w*\.? |up to |about |at least |\w+ than |ø ?|DN ?)*\W*")
_NUMBERED = re.compile(r"(?:\d{1,2}(?:\.\d{1,2})*\.?|[A-Z]\.|[IVX]+\.) ")
_MAX_ROW_GAP = 4.5  # lines of empty space that end a table


class Grid:
    """The blocks of one sheet. `before` is the sheet that precedes it, whose last heading may still hold."""

    def __init__(self, sheet: Sheet, before: "Grid | None" = None) -> None:
        self.page = sheet.page
        self.blocks = blocks_of(sheet)
        self.before = before if before and 0 <= sheet.page - before.page <= 1 else None
        sizes = Counter(round(word.size, 1) for line in sheet.lines for word in line)
        self.body_size = sizes.most_common(1)[0][0] if sizes else 10.0
        self.figures = {block for block in self.blocks if _is_figure(block.text)}
        self._rows: dict[Passage, list[Passage]] = {}

    def left_of(self, block: Passage) -> list[Passage]:
        """The blocks in the same row, nearest first."""
        return sorted((one for one in self._row(block) if one.x1 <= block.x0 + 2), key=lambda one: -one.x1)

    def right_of(self, block: Passage) -> list[Passage]:
        return sorted((one for one in self._row(block) if one.x0 >= block.x1 - 2), key=lambda one: one.x0)

    def above(self, block: Passage) -> list[Passage]:
        """The blocks in the same column, nearest first, as far as the first wide gap."""
        column = [one for one in self.blocks if one.bottom < block.top + 0.4 * block.size and share_column(one, block)]
        found, edge = [], block.top
        for one in sorted(column, key=lambda one: -one.bottom):
            if self._is_empty_between(one.bottom, edge, block.size):
                break
            found.append(one)
            edge = one.top
        return found

    def below(self, block: Passage) -> Passage | None:
        """The block directly under this one."""
        under = (
            one for one in self.blocks if -0.4 < (one.top - block.bottom) / one.size < 2 and share_column(one, block)
        )
        return next((one for one in under if one is not block), None)

    def is_blank(self, block: Passage) -> bool:
        return _BLANK.fullmatch(block.text) is not None

    def is_unit(self, block: Passage) -> bool:
        if block in self.figures or len(block.words) > 5 or not unit_in(block.text):
            return False
        return bool(unit_in(block.words[0].text) or unit_in(f"({block.text})")) and not re.match(
            r"\w{4,}.* \(", block.text
        )

    def is_title(self, block: Passage) -> bool:
        return block.size > 1.25 * self.body_size or (block in self.headings and not self.before and block.bold)

    def headings_over(self, block: Passage, span: tuple[float, float]) -> list[Passage]:
        """The heading of the block's section, then those of the sections that hold it. `span` is its row's width."""
        higher = [one for one in self.headings if one.bottom < block.top + 0.4 * block.size]
        in_column = [one for one in higher if one.x0 < span[1] and (one.x1 > span[0] - 30 or self._is_alone(one, span))]
        if not in_column:
            return self.before.last_headings if self.before else []
        return _outline(in_column, block)

    @cached_property
    def last_headings(self) -> list[Passage]:
        return _outline(self.headings, None)[:1]

    @cached_property
    def headings(self) -> list[Passage]:
        return [block for block in self.blocks if self._is_heading(block)]

    def _is_alone(self, heading: Passage, span: tuple[float, float]) -> bool:
        """Whether a heading to the left spans the page, rather than heading a column beside this one."""
        return not any(one.x0 > heading.x1 and abs(one.x0 - span[0]) < 30 for one in self.headings)

    def _row(self, block: Passage) -> list[Passage]:
        if block not in self._rows:
            level = [(one, min(one.bottom, block.bottom) - max(one.top, block.top)) for one in self.blocks]
            self._rows[block] = [one for one, shared in level if shared > 0.3 * min(one.size, block.size)]
        return self._rows[block]

    def _is_empty_between(self, top: float, bottom: float, size: float) -> bool:
        if bottom - top < _MAX_ROW_GAP * size:
            return False
        return sum(top < one.top and one.bottom < bottom for one in self.blocks) < (bottom - top) / (3 * size)

    def _is_heading(self, block: Passage) -> bool:
        text, right = block.text, self.right_of(block)
        if block in self.figures or not re.search(r"[^\W\d]{3}", text) or block.size < 0.85 * self.body_size:
            return False
        if text.endswith(":"):
            return not right
        if len(block.words) > 12 or (text.endswith(".") and len(block.words) > 5):
            return False
        if block.size > (1.4 if block.words[0].scanned else 1.08) * self.body_size:
            return True
        if re.search(r": .*\d", text) or (starts_item(block) and not _NUMBERED.match(text)):
            return False
        stands_out = block.bold or text.isupper()
        if not right:
            is_short = len(block.words) < 5 and text[0].isupper() and not re.search(r"\d|: ", text)
            return not self.left_of(block)[:1] if is_short or _NUMBERED.match(text) or stands_out else False
        # The first cell of a table's head, or one of two headings side by side.
        return (
            stands_out
            and right[0].bold == block.bold
            and block.bold
            and not any(one in self.figures for one in right[:1])
        )


def share_column(one: Passage, other: Passage) -> bool:
    return one.x0 < other.x1 + 1 and other.x0 < one.x1 + 1


def _is_figure(text: str) -> bool:
    """Whether a cell is a value rather than a label: it opens with a figure, and is not a numbered line."""
    if not any(map(str.isdigit, text[:30])) or (_NUMBERED.match(text) and re.match(r"\S+\. \D", text)):
        return False
    measures = measures_in(text)
    if not measures or not _LEAD.fullmatch(text[: measures[0].start]):
        return False
    rest = text[measures[0].end :]
    return (
        bool(measures[0].unit)
        or len(measures) > 1
        or not re.match(r" [A-Z][a-z]{2}", rest)
        or not unknown_words(rest, "role")
    )


def _outline(headings: list[Passage], block: Passage | None) -> list[Passage]:
    outline: list[Passage] = []
    for heading in reversed(headings):
        if not outline or (heading.size, heading.bold) > (outline[-1].size + 0.3, outline[-1].bold):
            if block and heading.text.endswith(":") and _ends_list(heading, block):
                continue
            outline.append(heading)
        elif heading.bold and not outline[-1].bold and heading.size > outline[-1].size - 0.3:
            outline.append(heading)
    return outline


def _ends_list(lead_in: Passage, block: Passage) -> bool:
    return len(block.words) > 14 and block.x0 <= lead_in.x0 + 1 and not starts_item(block) and not lead_in.bold
