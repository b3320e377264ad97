"""Pairs each stretch of text with what names it: its label, its column's head, its unit and its headings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractors.pdf.codes import code_in, is_code
from extractors.pdf.grid import Grid
from extractors.pdf.layout import Passage, starts_item
from extractors.pdf.measures import unit_in
from extractors.pdf.vocabulary import meanings, tags, unknown_words

TOPICS = ("length", "flow", "percent", "temperature", "pollutant", "power")
_INLINE_LABEL = re.compile(r"(?:^|(?<=[,;.] ))([^:=,;]{1,60}(?:, [^:=,;\d]{1,25})?) ?[:=] ?(?=\S)")
_COLUMN_WORDS = re.compile(r"(?i)\b(?:values?|units?|data|specifications?|si|us|metric|imperial|english|customary)\b")
_REMARKS = re.compile(
    r"(?i)(?:remarks?|notes?|comments?|ref(?:erence)?\.?|source|basis|method|item|no\.?|line|rev\.?|qty\.?|#)"
)


@dataclass(frozen=True)
class Statement:
    """A table's value with its label, or a sentence, which has none."""

    passage: Passage
    label: str = ""
    column: str = ""  # the head of the value's column, where it says more than the label does
    unit: str = ""  # from a column of units, the label or the head
    headings: tuple[str, ...] = ()  # nearest first
    previous: str = ""  # the sentence before, for what "it" means
    model: str = ""  # the model whose row or column this is
    is_title: bool = False


def statements_of(grid: Grid) -> Iterator[Statement]:
    for block in grid.blocks:
        cell = _cell(grid, block) if len(block.words) < 30 else None
        if cell:
            yield cell
        if not cell or (block not in grid.figures and (len(block.words) > 6 or ":" in block.text)):
            yield from _sentences(grid, block, cell)


def _sentences(grid: Grid, block: Passage, cell: Statement | None) -> Iterator[Statement]:
    headings = _texts(grid.headings_over(block, (block.x0, block.x1)))
    if cell:
        headings = (cell.label, *headings)
    elif parent := _parent_item(grid, block):
        headings = (parent.text, *headings)
    previous = ""
    for sentence in block.sentences():
        whole = Statement(sentence, headings=headings, previous=previous, is_title=grid.is_title(block))
        yield from _split_at_labels(whole)
        # A pronoun or a semicolon leaves the subject as it was.
        previous = sentence.text if not previous or meanings("subject", sentence.text[:30]) else previous


def _split_at_labels(sentence: Statement) -> Iterator[Statement]:
    """`Height: 30 ft, Tip: 8 in` is two labelled values."""
    passage = sentence.passage
    labels = [
        found
        for found in _INLINE_LABEL.finditer(passage.text)
        if not re.search(r"\d:\d", found[0] + passage.text[found.end()])
    ]
    if not labels or labels[0].start() or len(labels[0][1].split()) > 9 or passage.text[labels[0].end() - 1] != " ":
        yield sentence
        return
    for found, end in zip(labels, [*(found.start() for found in labels[1:]), len(passage.text)], strict=True):
        label = re.sub(r"^(?:\W+|\w{1,2}[.)] )", "", found[1])
        yield replace(sentence, passage=passage.part(found.end(), end), label=label, unit=unit_in(label))


def _parent_item(grid: Grid, block: Passage) -> Passage | None:
    """The list item that this one is indented under."""
    if not starts_item(block):
        return None
    outer = next((one for one in grid.above(block) if one.x0 < block.x0 - 4), None)
    return outer if outer and starts_item(outer) else None


def _cell(grid: Grid, block: Passage) -> Statement | None:
    """The block as a value in a table or a form, if it has a label."""
    is_figure = block in grid.figures
    label, beside = _row_label(grid, block)
    over = _label_above(grid, block, label)
    if over:
        label, beside = over, [one for one in grid.right_of(block)[:1] if grid.is_unit(one)]
    heads = _column_heads(grid, block) if is_figure and not over else []
    if not label and not heads:
        return None
    if not is_figure and (not label or len(label.words) > 8 or starts_item(block) or grid.is_unit(block)):
        return None
    text, head = label.text if label else "", " ".join(one.text for one in reversed(heads))
    if heads and _REMARKS.fullmatch(head):
        return None
    model = ""
    if label and heads and not _has_topic(text):
        # The row is a model or a piece of equipment, and the column says what is measured.
        keys = [one.text for one in grid.left_of(block) if one not in grid.figures]
        model = next((code for key in reversed(keys) if (code := code_in(key))), "")
    if (model or not _has_topic(text)) and _has_topic(head):
        text, head = head, "" if model else text
    elif code := _model_of_column(grid, heads) or ("" if is_figure else _model_of_column(grid, grid.above(block))):
        model, head = code, head.replace(code, "")
    elif not _qualifies(head):
        head = ""
    if not (text or head):
        return None
    text = " ".join([*_groups(grid, label, text), text, *(one.text for one in beside if not grid.is_unit(one))])
    units = [unit_in(one.text) for one in beside if grid.is_unit(one)] + [unit_in(head), unit_in(text)]
    anchor = label or block
    headings = _texts(grid.headings_over(anchor, (anchor.x0, max(anchor.x1, block.x1))))
    return Statement(block, text.strip() or head, head, next(filter(None, units), ""), headings, model=model)


def _row_label(grid: Grid, block: Passage) -> tuple[Passage | None, list[Passage]]:
    """The label to the left, and the cells of units and of words such as "max." that go with the value."""
    beside: list[Passage] = []
    left, label = grid.left_of(block), None
    for one in left:
        if grid.is_unit(one) or (_is_role(one.text) and one is not left[-1]):
            beside += [one] * (not beside or one is left[0] or not grid.is_unit(beside[-1]))
        elif one not in grid.figures and not grid.is_blank(one) and not _is_symbol(one, left):
            level = [other for other in left if abs(other.x0 - one.x0) < 3]
            label = min(level, key=lambda other: abs(other.top + other.bottom - block.top - block.bottom))
            break
        elif block not in grid.figures:
            return None, []
    after = next((one for one in grid.right_of(block) if one not in grid.figures and not grid.is_blank(one)), None)
    units_lead = any(grid.is_unit(one) for one in beside) and not (label and _follows_figure(grid, left, label))
    if after and grid.is_unit(after) and not units_lead:
        beside = [after, *(one for one in beside if not grid.is_unit(one))]
        beside += [one for one in grid.right_of(after)[:1] if _is_role(one.text)]
    elif after and _is_role(after.text) and grid.right_of(block) == [after]:
        beside.append(after)
    if label and len(label.words) > 16:
        return None, []
    if not label and left and is_code(left[-1].text):
        label = left[-1]
    return label, beside


def _follows_figure(grid: Grid, left: list[Passage], label: Passage) -> bool:
    """Whether the row has each unit after its figure, as in `750 | scfm | 1,205 | Nm3/h`."""
    between = left[: left.index(label)]
    return bool(between) and between[-1] in grid.figures


def _is_symbol(cell: Passage, row: list[Passage]) -> bool:
    return cell is not row[-1] and len(cell.text) <= 4 and not _has_topic(cell.text) and not is_code(cell.text)


def _label_above(grid: Grid, block: Passage, beside: Passage | None) -> Passage | None:
    """In a form, the caption over the value. On a brochure's tile, the caption under it."""
    if (
        beside
        and (_has_topic(beside.text) or _is_caption(beside.text) or is_code(beside.text))
        and not _is_entry(grid, beside)
    ):
        return None
    if block in grid.figures and block.size > 1.3 * grid.body_size and not beside:
        under = grid.below(block)
        if under and under.size < block.size and _has_topic(under.text) and not _is_entry(grid, block):
            return under
    over = next(iter(grid.above(block)), None)
    if not over or over in grid.figures or len(over.words) > 9 or block.top - over.bottom > 2.2 * block.size:
        return None
    if beside and not _is_entry(grid, beside) and not any(one.bottom <= beside.top + 2 for one in grid.left_of(over)):
        return None
    if block in grid.figures:
        under = grid.below(block)
        is_table = under in grid.figures and under is not None and under.size <= block.size
        is_row = beside is not None and (
            meanings("subject", beside.text) or _is_role(beside.text) or is_code(beside.text)
        )
        if is_table or (is_row and beside and not _is_entry(grid, beside)):
            return None
        return over if _has_topic(over.text) or meanings("subject", over.text) or not beside else None
    return over if (_is_caption(over.text) and not _is_caption(block.text)) or _is_entry(grid, block) else None


def _is_entry(grid: Grid, block: Passage) -> bool:
    """Whether the block is filled in under a caption in smaller type."""
    over = next(iter(grid.above(block)), None)
    if not over or over in grid.figures or block.words[0].scanned or block.top - over.bottom > 1.6 * block.size:
        return False
    return over.size < 0.92 * block.size and len(over.words) < 9 and abs(over.x0 - block.x0) < 2 * block.size


def _column_heads(grid: Grid, block: Passage) -> list[Passage]:
    """The cells that head the block's column, lowest first."""
    heads: list[Passage] = []
    for one in grid.above(block):
        if heads:
            spans_columns = (
                not grid.left_of(one) and one.x0 > grid.left_of(heads[0])[-1].x1 if grid.left_of(heads[0]) else False
            )
            is_near = heads[-1].top - one.bottom < 1.3 * one.size and len(one.words) < 8 and one not in grid.figures
            if not is_near or not (
                spans_columns or (grid.left_of(one) + grid.right_of(one) and _is_head_row(grid, one))
            ):
                break
            heads.append(one)
        elif one not in grid.figures and not grid.is_blank(one) and len(one.words) < 10:
            if not grid.left_of(one) + grid.right_of(one):
                if one in grid.headings and not _is_band(grid, one, block):
                    break
            elif _is_head_row(grid, one):
                heads.append(one)
        elif len(one.words) >= 10 and not grid.left_of(one):
            break
    return heads


def _is_band(grid: Grid, heading: Passage, block: Passage) -> bool:
    return heading.size <= 1.08 * block.size


def _is_head_row(grid: Grid, cell: Passage) -> bool:
    row = [cell, *grid.left_of(cell), *grid.right_of(cell)]
    if any(one in grid.figures for one in grid.left_of(cell)[:1] + grid.right_of(cell)[:1]):
        return False
    if _qualifies(cell.text) or _has_topic(cell.text) or meanings("subject", cell.text):
        return len(row) > 2 or not grid.left_of(cell) or _qualifies(cell.text)
    return bool(_REMARKS.fullmatch(cell.text) or _model_of_column(grid, [cell]))


def _model_of_column(grid: Grid, heads: list[Passage]) -> str:
    for head in heads:
        neighbours = grid.left_of(head)[:1] + grid.right_of(head)[:1]
        if (code := code_in(head.text)) and len(head.words) < 6 and any(code_in(one.text) for one in neighbours):
            return code
    return ""


def _groups(grid: Grid, label: Passage | None, text: str) -> list[str]:
    """What the label is a part of: a cell further left, or the line that it is indented under."""
    if not label:
        return []
    outer = next(iter(grid.left_of(label)), None)
    if outer is None or (outer in grid.figures and len(outer.text) < 4):
        higher = [
            one for one in grid.blocks if one.top < label.top - 2 and one.x0 < label.x0 - 4 and one not in grid.figures
        ]
        outer = higher[-1] if higher and label.top - higher[-1].top < 8 * label.size else None
        if outer and (
            outer in grid.headings or label.x0 - outer.x0 > 150 or (_has_topic(text) and outer.x1 > label.x0)
        ):
            outer = None
    elif grid.left_of(outer) and grid.left_of(outer)[0] not in grid.figures:
        return []
    if not outer or outer in grid.figures or len(outer.words) > 6:
        return []
    is_subject = meanings("subject", outer.text) or meanings("status", outer.text)
    return [outer.text] if is_subject or (_has_topic(outer.text) and not _has_topic(text)) else []


def _qualifies(head: str) -> bool:
    """Whether a column's head only says which figure this is: a limit, a unit, the old flare's, the blower's."""
    if not head:
        return False
    if unit_in(head) and not _has_topic(head):
        return True
    return (
        len(unknown_words(_COLUMN_WORDS.sub("", head), "role", "status", "subject", "neutral")) == 0
        and bool(
            _COLUMN_WORDS.search(head)
            or tags("role", head)
            or tags("status", head)
            or tags("subject", head)
            or head.lower() in ("from", "to", "operating")
        )
        or head.lower() in ("low", "high")
    )


def _has_topic(text: str) -> bool:
    return not _is_role(text) and any(tags(group, text) for group in TOPICS)


def _is_role(text: str) -> bool:
    return bool(tags("role", text)) and not unknown_words(text, "role") and "capacity" not in text.lower()


def _is_caption(text: str) -> bool:
    return (
        bool(set(meanings("label", text)) - {"filler"})
        and not unknown_words(text, "label", "subject")
        and not is_code(text)
    )


def _texts(blocks: list[Passage]) -> tuple[str, ...]:
    return tuple(block.text for block in blocks)
