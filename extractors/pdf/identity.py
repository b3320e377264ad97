"""The fields of a flare's specification that are words: its maker, its model and its type."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extractors.pdf.candidates import IMPLIED, PASSING, STATED, Candidate
from extractors.pdf.codes import codes_in, key_of
from extractors.pdf.firms import firm_key, firms_in
from extractors.pdf.labels import captions
from extractors.pdf.statements import Statement
from extractors.pdf.subjects import OURS, is_elsewhere, subject_at, subject_of_label, subject_of_section
from extractors.pdf.vocabulary import Tag, meanings, tags, unknown_words

_MAKES = re.compile(
    r"(?i)(?:manufactured|made|built|fabricated) by (?:the )?$|(?:seller|manufacturer),? $|(?:©|copyright|property of)[ \d]*$"
)
_SELLS = re.compile(
    r"(?i)[^.]{0,40}?\b(?:is pleased|are pleased|proposes|offers|manufactures|is the manufacturer|will (?:supply|furnish)|guarantees|warrants|all rights)"
)
_SIGNS = re.compile(r"(?i)(?:yours|sincerely|regards|faithfully|truly|submitted),? (?:for )?$")
_BUYS = re.compile(r"(?i)\b(?:for|to|purchaser|buyer|client|customer|owner|attention|attn|by|with)[,:.]? (?:the )?$")
_NOT_A_MAKER = re.compile(
    r"(?i)consult|associates|landfill(?! gas)|waste|county|township|municipal|authority|disposal|contract|construct|laborator|sales"
)
_TRADE = re.compile(
    r"(?i)flar|fackel|combust|therm|burner|torch|biogas|fabricat|works|manufactur|equipment|system|techni|industr"
)
_PAPERWORK = re.compile(
    r"(?i)\b(?:sheet|quot\w+|proposal|drawing|dwg|job|order|ref\w*|spec\w*|doc\w*|rev\w*|project|tag|no|bulletin|form|serial|rfq|offer|item|edition)\b[.:# ]*(?:no\.?|number)?[:# ]*$"
)
_MODEL_WORD = re.compile(r"\b(?:[Mm]odel|MODEL|[Tt]ype|TYPE|Typ|Modèle)\b(?: (?:No|NO|no|[Nn]umber)\b)?[.:#]* ")
_NAME = re.compile(
    r"(?:[A-Z][\w®™-]* ){0,2}(?=\S*\d)[A-Z\d](?:[\w/.-]|,(?=\d))*(?<![.-])(?: [A-Z]{1,3}\b(?! [A-Z]{3}))?"
)
_BRAND = re.compile(r"[A-Z][a-z]+[A-Z]\w+[®™]? \d{2,4}[A-Z]{0,2}\b(?![ ,.]?\d| ?[sS][cC][fF]| ?N?m)")
_BOXES = re.compile(r"[☐□○☒☑]|\[ ?[xX]?\]")
_ASKS_TYPE = re.compile(r"(?i)^flare\W*$|open (?:or|/) ?(?:en)?closed|enclosed (?:or|/) ?open|flare type")
_TICKED = re.compile(r"(?:[☒☑✓✔■●]|[\[(] ?[xX] ?[\])]) ?([^☐□○\[(]+)")


def makers(statements: list[Statement]) -> list[Candidate]:
    """Candidates for `manufacturer`, ranked by the evidence that each firm is the maker and not the customer."""
    scores: dict[str, dict[str, float]] = defaultdict(dict)
    first: dict[str, Candidate] = {}
    for index, statement in enumerate(statements):
        passage = statement.passage
        for start, end in _firm_spans(statement):
            name = passage.text[start:end]
            key = firm_key(name)
            evidence = _maker_evidence(statement, start, end, is_first=not first and index < 12)
            scores[key] |= evidence
            if key not in first or (
                "label" in evidence and evidence["label"] > 0 and len(name) >= len(str(first[key].field.value))
            ):
                first[key] = Candidate("manufacturer", passage.field(name, None, (start, end), statement.label), 0)
    if not first:
        return _letterhead(statements)
    ranked = [replace(first[key], rank=sum(evidence.values())) for key, evidence in scores.items()]
    return [candidate for candidate in ranked if candidate.rank > 0] or _letterhead(statements)


def models(statements: list[Statement]) -> Iterator[Candidate]:
    """Candidates for `model`: labelled as one, called one, or standing in a title beside the word flare."""
    for statement in statements:
        text = statement.passage.text
        for start, end, rank in _model_spans(statement):
            subject = subject_at(statement, start, end) or subject_of_section(statement.headings)
            if subject in ("", *OURS) and not is_elsewhere(statement, start, end):
                field = statement.passage.field(text[start:end], None, (start, end), statement.label)
                yield Candidate("model", field, rank + 0.5 * (statement.is_title and rank == IMPLIED), statement.model)


def flare_types(statements: list[Statement]) -> Iterator[Candidate]:
    for statement in statements:
        passage = statement.passage
        if (subject_of_label(statement.label) or "flare") not in OURS:
            continue
        is_labelled = bool({"type", "model"} & captions(statement.label)) or bool(_ASKS_TYPE.search(statement.label))
        for tag in _type_tags(passage.text, is_labelled):
            is_denied = re.search(r"(?i)\b(?:not|no|than|unlike|versus)\b(?: \w+){0,2} $", passage.text[: tag.start])
            if not is_denied and not is_elsewhere(statement, tag.start, tag.end):
                is_stated = is_labelled or _BOXES.search(passage.text)
                rank = STATED if is_stated else IMPLIED if statement.is_title else PASSING
                field = passage.field(tag.meaning, None, (tag.start, tag.end), statement.label)
                yield Candidate("flare_type", field, rank, statement.model)


def _type_tags(text: str, is_labelled: bool) -> list[Tag]:
    alone = tags("type alone", text)
    if _BOXES.search(text):
        return [tag for ticked in _TICKED.finditer(text) for tag in alone if ticked.start() <= tag.start < ticked.end()]
    if text.endswith("?") or re.search(r"(?i)open (?:or|and|/) (?:en)?closed|enclosed (?:or|and|/) open", text):
        return []
    if is_labelled:
        return list(tags("flare type", text) or alone)
    return list(tags("flare type", text)) if re.search("(?i)flar|fackel|torch|combust|oxidi", text) else []


def _firm_spans(statement: Statement) -> list[tuple[int, int]]:
    text = statement.passage.text
    spans = list(firms_in(text))
    if (
        not spans
        and captions(statement.label) & {"maker", "seller"}
        and re.match(r"[A-Z][^\W\d]", text)
        and len(text.split()) < 8
    ):
        name = re.split(r" / |, | \(| [-–] ", text)[0]
        return [(0, len(name))] * (
            not re.search(r"(?i)\d|to be|tbd|others|\b[A-Z]\. ", name)
            and (statement.label.lower()[:4] not in ("from", "prep", "subm", "issu", "quot"))
        )
    return spans


def _maker_evidence(statement: Statement, start: int, end: int, *, is_first: bool) -> dict[str, float]:
    text = statement.passage.text
    name, before, after = text[start:end], text[:start], text[end:]
    asked = captions(statement.label)
    subject = subject_of_label(statement.label) if statement.label else subject_at(statement, start, end)
    if subject not in ("", *OURS) or (asked and subject_of_section(statement.headings) not in ("", *OURS)):
        return {"part": -1.5}
    if is_elsewhere(statement, start, end) and (asked or before):
        return {"old": -1.5}
    evidence = {
        "named": 0.5,
        "trade": 1.0 * bool(_TRADE.search(name)),
        "client's trade": -2.0 * bool(_NOT_A_MAKER.search(name)),
    }
    if asked & {"maker", "seller", "customer"}:
        evidence["label"] = 10 if "maker" in asked else -6 if "customer" in asked else 3
    elif _MAKES.search(before):
        evidence["makes"] = 6
    elif (
        _SELLS.match(after) or re.search(r"(?i)(?:supplied|offered|equipment) by:? $", before) or _SIGNS.search(before)
    ):
        evidence["sells"] = 3
    elif _BUYS.search(before):
        evidence["buys"] = -2
    elif not before and len(after) < 80:
        evidence |= {"letterhead": 2} if is_first else {}
        evidence |= {"large": 1.5} if statement.is_title else {}
        evidence |= {"later page": 1} if statement.passage.page > 1 else {}
    return evidence


def _letterhead(statements: list[Statement]) -> list[Candidate]:
    """A name with no legal form counts only as the first line, and only if it reads as a firm's."""
    for statement in statements[:1]:
        text = statement.passage.text
        is_firm = re.fullmatch(
            r"(?i)(?:[^\W\d][\w&'-]* |& ){1,3}(?:industries|technologies|engineering|manufacturing|works|group|systems|combustion|energy|fabrication|equipment|thermal)",
            text,
        )
        if (
            is_firm
            and not statement.label
            and unknown_words(text.split()[0], "neutral", "subject", "type alone", "status")
        ):
            return [Candidate("manufacturer", statement.passage.field(text, None, (0, len(text))), PASSING)]
    return []


def _model_spans(statement: Statement) -> Iterator[tuple[int, int, int]]:
    text, asked = statement.passage.text, captions(statement.label)
    codes = [
        found
        for found in codes_in(text)
        if not _PAPERWORK.search(text[: found.start()]) or _MODEL_WORD.search(text[: found.start()][-12:])
    ]
    if "model" in asked or (asked == {"type"} and codes and codes[0].start() == 0):
        named = _NAME.match(text) if asked <= {"model", "type"} else None
        if named and not meanings("subject", named[0]) and not tags("type alone", named[0]):
            code = next((code for code in codes if code.start() < named.end() < code.end()), named)
            yield 0, code.end(), STATED
        elif codes:
            yield *codes[-1 if "maker" in asked else 0].span(), STATED
        return
    called = [
        found
        for word in _MODEL_WORD.finditer(text)
        if (
            found := next((code for code in codes if code.start() == word.end()), None)
            or (word[0][0] in "Mm" and _NAME.match(text, word.end()))
        )
    ]
    for found in called:
        yield *found.span(), IMPLIED
    if called or (
        statement.label
        and not statement.is_title
        and not re.match(r"(?i)re\b|subject|technical|spec|data|equipment|product|title|flare|descr", statement.label)
    ):
        return
    if statement.is_title and statement.passage.page == 1 and (brand := _BRAND.match(text)):
        yield *brand.span(), PASSING
        return
    for found in codes:
        before, after = text[: found.start()], text[found.end() :]
        beside_flare = re.match(r"(?i)[ ,:–—-]+(?:(?:is )?an? )?(?:[a-z-]+ ){0,4}flare\b", after) or re.search(
            r"(?i)\bflare(?: system)?[ ,:–—-]+$", before
        )
        if (
            beside_flare
            and len(key_of(found[0])) > 2
            and (
                statement.is_title
                or re.search(r"(?i)(?:^|\b(?:the|our|one|an?|flare)\W+(?:(?-i:[A-Z])\w+ )?|\(1\) |, )$", before)
            )
        ):
            brand = re.search(r"\b[A-Z][a-z]+[A-Z]\w+ $", before)
            yield brand.start() if brand else found.start(), found.end(), PASSING
