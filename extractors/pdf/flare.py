"""Reads a flare's specification: a data sheet, a proposal, a catalogue or a drawing."""

import re
from collections import Counter
from dataclasses import replace

from extractors.errors import ReadError
from extractors.fields import Extraction
from extractors.pdf import identity
from extractors.pdf.candidates import STATED, Candidate, candidates_of
from extractors.pdf.choice import choose, distinct
from extractors.pdf.codes import code_in, key_of, mention_of
from extractors.pdf.grid import Grid, grids_of
from extractors.pdf.measures import has_decimal_commas
from extractors.pdf.statements import Statement, statements_of
from extractors.pdf.subjects import is_elsewhere
from extractors.pdf.vocabulary import tags
from extractors.pdf.words import Sheet

FIELD_ORDER = (
    "manufacturer", "model", "flare_type", "flow_min", "flow_max", "methane_min", "methane_max", "h2s_max",
    "heat_input_max", "tip_diameter", "stack_diameter", "height", "combustion_temperature", "destruction_efficiency",
    "nox_factor", "co_factor", "pm_factor", "exhaust_oxygen", "reference_oxygen", "standard_temperature",
    "standard_pressure",
)  # fmt: skip


def read_flare(sheets: list[Sheet], model: str | None = None) -> Extraction:
    """The fields of the flare that the sheets describe. `model` picks one of several."""
    grids = grids_of(sheets)
    statements = [statement for grid in grids for statement in statements_of(grid)]
    text = "\n".join(block.text for grid in grids for block in grid.blocks)
    figures = _figures(statements, has_decimal_commas(text))
    statements, listed = _with_models(statements, figures)
    if listed:
        figures = _figures(statements, has_decimal_commas(text))
    candidates = [one for _, found in figures for one in found]
    candidates += [*identity.makers(statements), *_flare_types(statements)]
    extraction = Extraction("flare-spec")
    if len(listed) > 1:
        candidates = _for_one_model(extraction, candidates, listed, grids, statements, model)
    else:
        candidates += _one_model(list(identity.models(statements)), model, text, extraction)
    choose(extraction, candidates)
    _drop_foreign_standard(extraction)
    extraction.fields = {name: extraction.fields[name] for name in FIELD_ORDER if name in extraction.fields}
    extraction.ambiguous = {name: extraction.ambiguous[name] for name in FIELD_ORDER if name in extraction.ambiguous}
    return extraction


def _figures(statements: list[Statement], decimal_comma: bool) -> list[tuple[Statement, list[Candidate]]]:
    types = Extraction("")
    choose(types, _flare_types(statements))
    flare_type = str(types.fields["flare_type"].value) if types.fields else ""
    return [(one, found) for one in statements if (found := list(candidates_of(one, flare_type, decimal_comma)))]


def _flare_types(statements: list[Statement]) -> list[Candidate]:
    """In running text, a type named three times as often as the other is the flare's own."""
    found = list(identity.flare_types(statements))
    counts = Counter(one.field.value for one in found)
    return [replace(one, rank=one.rank + 0.1 * (counts[one.field.value] >= 0.75 * len(found))) for one in found]


def _with_models(
    statements: list[Statement], figures: list[tuple[Statement, list[Candidate]]]
) -> tuple[list[Statement], list[str]]:
    """The models that have figures of their own, and the statements with each assigned to its model."""
    listed = {key_of(one.model): one.model for one, _ in figures if one.model}
    for own in (_model_of_section, _model_of_line):
        if len(listed) < 2:
            listed = {key_of(code): code for one, _ in figures if (code := own(one))}
    if len(listed) < 2:
        return statements, []

    def assigned(statement: Statement) -> Statement:
        for text in (f"{statement.label} {statement.passage.text}", *statement.headings):
            named = [code for code in listed.values() if mention_of(code, text)]
            if named and not statement.model:
                return replace(statement, model=named[0]) if len(named) == 1 else statement
        return statement

    return [assigned(statement) for statement in statements], list(listed.values())


def _model_of_section(statement: Statement) -> str:
    headings = (heading for heading in statement.headings if len(heading.split()) < 8)
    named = (
        heading for heading in headings if re.search("(?i)model|flare|type", heading) or code_in(heading) == heading
    )
    return next(filter(None, map(code_in, named)), "")


def _model_of_line(statement: Statement) -> str:
    opening = " ".join((statement.label or statement.passage.text).split()[:4])
    return code_in(opening) if re.match(r"(?i)\W*(?:(?:the|our|model) )*[a-z]+[- ]?\d", opening) else ""


def _for_one_model(
    extraction: Extraction,
    candidates: list[Candidate],
    listed: list[str],
    grids: list[Grid],
    statements: list[Statement],
    model: str | None,
) -> list[Candidate]:
    names = {key_of(code): _name_of(code, grids) for code in listed}
    chosen = _match(model, listed) if model else _named_by_document(listed, statements, grids)
    if chosen:
        own = [one for one in candidates if key_of(one.model) == chosen]
        common = [one for one in candidates if not one.model and one.name not in {mine.name for mine in own}]
        # A figure that spans the whole range of models is not this model's, even where its own is missing.
        varying = {one.name for one in candidates if one.model}
        return [names[chosen], *own, *(one for one in common if one.name not in varying)]
    extraction.notes.append(f"The document lists several models: {', '.join(listed)}. Name one with the model key.")
    for name in {one.name for one in candidates if one.model}:
        own = [one for one in candidates if one.name == name and one.model]
        best = [one for one in own if one.rank == max(other.rank for other in own if other.model == one.model)]
        if len(distinct(one.field for one in best)) > 1 or len({key_of(one.model) for one in own}) < len(listed):
            extraction.ambiguous[name] = [one.field for one in best]
    return [*names.values(), *(one for one in candidates if one.name not in extraction.ambiguous)]


def _name_of(code: str, grids: list[Grid]) -> Candidate:
    blocks = [block for grid in grids for block in grid.blocks]
    block, found = next(
        ((block, found) for block in blocks if (found := mention_of(code, block.text))), (blocks[0], None)
    )
    return Candidate("model", block.field(code, None, found.span() if found else (0, 1)), STATED)


def _match(model: str, listed: list[str]) -> str:
    matches = [code for code in listed if key_of(code) == key_of(model)]
    matches = matches or [code for code in listed if mention_of(code, model)]
    if len(matches) != 1:
        raise ReadError(f'The document has no model "{model}". Name one of: {", ".join(listed)}.')
    return key_of(matches[0])


def _named_by_document(listed: list[str], statements: list[Statement], grids: list[Grid]) -> str:
    chosen = set()
    for statement in statements:
        text = f"{statement.label} {statement.passage.text}"
        is_supposed = re.search(r"(?i)\b(?:if|example|e\.g|for sites|for flows|where|when|not)\b", text)
        is_named = (
            re.fullmatch(r"(?i)(?:flare )?model(?: no\.?| number)?:?|re|subject", statement.label)
            and not statement.model
        )
        for code in listed:
            found = mention_of(code, statement.passage.text)
            is_chosen = tags("choosing", text) and not is_supposed
            if found and (is_chosen or is_named) and not is_elsewhere(statement, *found.span()):
                chosen.add(key_of(code))
    for grid in grids if len(chosen) != 1 else ():
        for block in grid.blocks:
            if len(block.words) < 5 and tags("choosing", block.text):
                row = " ".join(one.text for one in (block, *grid.left_of(block), *grid.right_of(block)))
                named = [key_of(code) for code in listed if mention_of(code, row)]
                if len(named) == 1:
                    return named[0]
    return chosen.pop() if len(chosen) == 1 else ""


def _one_model(named: list[Candidate], model: str | None, text: str, extraction: Extraction) -> list[Candidate]:
    if (
        model
        and named
        and not mention_of(model, text)
        and not any(mention_of(str(one.field.value), model) for one in named)
    ):
        best = max(named, key=lambda one: one.rank).field.value
        raise ReadError(f'The document has no model "{model}". It describes {best}: correct the model or the file.')
    if model and not named and not mention_of(model, text):
        extraction.notes.append(f'The document names no model, so its figures are not known to be those of "{model}".')
    counts = Counter(key_of(str(one.field.value)) for one in named)
    spelled = {key_of(str(one.field.value)): one.field.value for one in reversed(named)}
    return [
        replace(one, rank=one.rank + 0.1 * (counts[key] > len(named) * 2 / 3))
        for one in named
        if spelled[key := key_of(str(one.field.value))] == one.field.value or one.rank == STATED
    ]


def _drop_foreign_standard(extraction: Extraction) -> None:
    """A note that defines Nm³ for the emission figures does not govern flows given in scfm."""
    fields = extraction.fields
    if "standard_temperature" in fields and "flow_max" in fields:
        note = fields["standard_temperature"].text
        defines_normal = re.search(r"(?i)Nm[3³]|normal", note) and not re.search(r"(?i)scf|Sm[3³]", note)
        if defines_normal and str(fields["flow_max"].unit).lower().startswith("s"):
            del fields["standard_temperature"]
            fields.pop("standard_pressure", None)
