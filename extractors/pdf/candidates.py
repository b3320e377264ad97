"""Turns the figures of a statement into candidates for the fields of a flare's specification."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractors.fields import Field
from extractors.pdf.dimensions import dimension, magnitude
from extractors.pdf.statements import Statement
from extractors.pdf.subjects import OURS, is_elsewhere, subject_at, subject_of_section
from extractors.pdf.topics import Reading, readings_of
from extractors.pdf.vocabulary import meanings, tags

# How directly a figure answers: stated as such, implied (a design flow as the greatest), or in passing (a title).
STATED, IMPLIED, PASSING = 3, 2, 1

# Beyond these, in base units, a figure is something else or is misread. They are wide of any real flare.
_PLAUSIBLE = {
    "flow": (3e-4, 30),
    "methane": (3, 100),
    "tip_diameter": (0.02, 1.6),
    "stack_diameter": (0.05, 8),
    "height": (1.5, 120),
    "combustion_temperature": (480, 1500),
    "destruction_efficiency": (85, 100),
    "heat_input": (2e4, 6e8),
    "exhaust_oxygen": (1, 20),
    "reference_oxygen": (0, 18),
    "standard_temperature": (-0.5, 25.5),
    "standard_pressure": (99e3, 103e3),
}
_REVISED = re.compile(
    r"(?i)\b(?:chang|increas|rais|reduc|lower|revis|correct|extend|upgrad|uprat|derat)\w+ (?:\w+ ){0,4}from $"
)
Claim = tuple[str, int, float]  # a field's name, how directly it is answered, and the value


@dataclass(frozen=True)
class Candidate:
    name: str
    field: Field
    rank: float
    model: str = ""


def candidates_of(statement: Statement, flare_type: str, decimal_comma: bool) -> Iterator[Candidate]:
    for reading in readings_of(statement):
        measure = reading.measure
        values = measure.values(decimal_comma)
        if not values or min(values) < 0 or is_elsewhere(statement, measure.start, measure.end):
            continue
        if _REVISED.search(statement.passage.text, 0, measure.start):
            values = values[1:]
        for name, rank, value in _claims(statement, reading, sorted(values), flare_type):
            low, high = _PLAUSIBLE.get(re.sub("_min|_max", "", name), (0, float("inf")))
            if low <= magnitude(value, measure.unit) <= high:
                label = " ".join(dict.fromkeys(filter(None, (statement.model, statement.label, statement.column))))
                number = int(value) if value.is_integer() else value
                field = statement.passage.field(number, measure.unit, (measure.start, measure.end), label)
                yield Candidate(name, field, rank + _preference(name, statement, reading), statement.model)


def _claims(statement: Statement, reading: Reading, values: list[float], flare_type: str) -> list[Claim]:
    if not values:
        return []
    subject = subject_at(statement, reading.measure.start, reading.measure.end)
    section = subject_of_section(statement.headings)
    if name := _standard_condition(statement, reading):
        return [(name, STATED, values[0])] * (len(values) == 1)
    if "rival" in (subject, subject or section) or reading.topic == "other":
        return []
    match reading.group:
        case "flow" | "power":
            return _capacity(statement, reading, values, subject, section)
        case "length":
            name = _dimension_name(statement, reading, subject or section, flare_type)
            return [(name, STATED, value) for value in values if name]
        case "temperature" if reading.topic and subject != "other" or reading.topic and not statement.label:
            rank = {"max": 0, "aside": 0, "min": PASSING}.get(reading.role, STATED) if len(values) == 1 else IMPLIED
            return [("combustion_temperature", rank, value) for value in values if rank]
        case "percent":
            return _share(statement, reading, values, subject or section)
        case "pollutant":
            return _pollutant(statement, reading, values, subject)
    return []


def _limits(name: str, reading: Reading, values: list[float], rank: int) -> list[Claim]:
    if len(values) == 1:
        return [(f"{name}_{reading.role}", rank, values[0])] * (reading.role in ("min", "max"))
    if reading.role == "typical":
        return []
    # "Maximum flow 700 to 750" is a range of maxima, unless "from" shows that it is the whole range.
    rank -= reading.role in ("min", "max")
    return [(f"{name}_min", rank, values[0]), (f"{name}_max", rank, values[1])]


def _capacity(statement: Statement, reading: Reading, values: list[float], subject: str, section: str) -> list[Claim]:
    name = "flow" if reading.group == "flow" else "heat_input"
    heading = statement.headings[0] if statement.headings and len(statement.headings[0].split()) < 6 else ""
    in_other_section = (
        "other" in meanings(reading.group, heading) and subject != "flare" and not re.search("and|&|/", heading)
    )
    if (subject or section) not in ("", *OURS) or in_other_section or reading.role == "aside":
        return []
    if subject == "stack" and statement.label and name == "flow" and reading.measure.unit in ("acfm", "m3/s", "Am3/h"):
        return []
    is_electrical = reading.measure.unit in ("kW", "MW") and not reading.topic
    if is_electrical or (
        not reading.topic and not (subject or statement.is_title or reading.role or "Model" in statement.passage.text)
    ):
        return []
    if reading.is_condition or (statement.label and not reading.topic and subject != "flare" and name == "flow"):
        return []
    claims = _limits(name, reading, values, STATED)
    if not claims and reading.role in ("", "design"):
        is_passing = statement.is_title or not (statement.label or reading.role or reading.topic)
        claims = [(f"{name}_max", PASSING if is_passing else IMPLIED, values[0])]
    return [claim for claim in claims if claim[0] != "heat_input_min"]


def _dimension_name(statement: Statement, reading: Reading, subject: str, flare_type: str) -> str:
    text = f"{statement.label} {statement.passage.text}"
    is_explicit = any(tag.meaning == reading.topic and not tag.vague for tag in tags("length", text))
    own_subject = subject_at(statement, reading.measure.start, reading.measure.end)
    if subject not in ("", *OURS) and not (is_explicit and reading.topic != "height" and not own_subject):
        return ""
    if reading.topic == "height":
        is_part = (
            statement.label and re.search(r"(?i)chamber|burner|shell|enclosure", statement.label) and not is_explicit
        )
        return (
            "height"
            if (subject or statement.label or is_explicit or statement.passage.text.count(" ") < 8) and not is_part
            else ""
        )
    if reading.topic == "diameter":
        if subject in ("tip", "stack"):
            return f"{subject}_diameter"
        if re.search(r"(?i)burner", text):
            return "tip_diameter" * (flare_type == "open")
        if flare_type == "enclosed" and (subject or statement.label):
            return "stack_diameter"
        return "tip_diameter" if flare_type == "open" and re.search(r"(?i)\b(exit|outlet)", text) else ""
    return reading.topic


def _share(statement: Statement, reading: Reading, values: list[float], subject: str) -> list[Claim]:
    text = f"{statement.label} {statement.passage.text}"
    if reading.topic == "methane":
        is_trip = re.search(
            r"(?i)shut|trip|alarm|analy[sz]er|sensor|detector|slip|unburn",
            statement.label or text[: reading.measure.start + 1],
        )
        return (
            []
            if is_trip or (subject == "site" and reading.role != "min")
            else _limits("methane", reading, values, IMPLIED if reading.is_condition else STATED)
        )
    if reading.topic == "destruction":
        is_named = any(tag.meaning == "destruction" and not tag.vague for tag in tags("percent", text))
        if subject == "other" and not re.search("(?i)destr|dre", text):
            return []
        return [("destruction_efficiency", STATED if is_named else PASSING, value) for value in values]
    if reading.topic == "oxygen" and len(values) == 1:
        lead = statement.passage.text[: reading.measure.start]
        if re.search(r"(?i)(?:\bat|@) ?$", lead) or "reference" in meanings("setting", statement.label + lead[-30:]):
            about = " ".join((text, *statement.headings[:1]))
            return [("reference_oxygen", STATED, values[0])] * bool(
                re.search(r"(?i)mg|ppm|emission|correct|refer", about)
            )
        setting = " ".join((statement.label, statement.column, lead, *statement.headings[:1]))
        if (
            "exhaust" in meanings("setting", setting)
            and not re.search("(?i)inlet", statement.label + lead)
            and reading.role not in ("min", "max")
        ):
            return [("exhaust_oxygen", STATED, values[0])]
    return []


def _pollutant(statement: Statement, reading: Reading, values: list[float], subject: str) -> list[Claim]:
    if reading.topic == "h2s":
        setting = " ".join((statement.label, *statement.headings[:1]))
        is_outlet = "exhaust" in meanings("setting", setting) and not re.search("(?i)inlet|gas (?:and|&)", setting)
        if (
            is_outlet
            or dimension(reading.measure.unit)[0] == "per energy"
            or reading.role in ("min", "typical", "aside")
        ):
            return []
        is_limit = reading.role == "max" or len(values) == 2
        return [("h2s_max", STATED if is_limit else IMPLIED, values[-1])] * bool(is_limit or reading.role)
    if reading.topic and reading.role not in ("min", "aside") and not (subject == "other" and statement.label):
        return [(f"{reading.topic}_factor", STATED, value) for value in values]
    return []


def _standard_condition(statement: Statement, reading: Reading) -> str:
    name = dimension(reading.measure.unit)[0]
    text = f"{statement.label} {statement.passage.text}"
    if name not in ("temperature", "pressure") or "standard" not in meanings("setting", text):
        return ""
    low, high = _PLAUSIBLE[f"standard_{name}"]
    if not any(
        low <= magnitude(value, reading.measure.unit) <= high
        for value in reading.measure.values(False) + reading.measure.values(True)
    ):
        return ""
    is_defined = re.search(
        r"(?i)(?:standard|std\.?|reference|normal|base) (?:cond|temp|press|state|cubic)|\b[SN]TP\b", text
    )
    names_both = {"temperature", "pressure"} <= {dimension(one.measure.unit)[0] for one in readings_of(statement)}
    is_referred = re.search(
        r"(?i)(?:scf[mh]?|m[3³](?:/h)?|flows?) (?:(?:is|are|values|figures) )?\(?(?:refer|defin|based|stated|at|@)",
        text,
    )
    is_weather = re.search(r"(?i)ambient|inlet|blower|site", text)
    return f"standard_{name}" if is_defined or (not is_weather and (names_both or is_referred)) else ""


def _preference(name: str, statement: Statement, reading: Reading) -> float:
    """A fraction of a rank, for the figure that an engineer would take where a document rightly gives several."""
    words = (
        f"{statement.label} {statement.column}"
        if statement.label
        else statement.passage.text[: reading.measure.end + 30]
    )
    is_promised = 0.1 * (reading.role != "typical")
    if name.endswith("_factor"):
        return is_promised + {"per energy": 0.4, "per volume": 0.2}.get(dimension(reading.measure.unit)[0], 0)
    if name == "destruction_efficiency":
        near = meanings("setting", words + statement.passage.text[reading.measure.end :][:25])
        return is_promised + 0.2 * ("organics" in near or "side" not in near)
    if name == "h2s_max":
        return 0.1 * (reading.measure.unit == "ppmv")
    if name == "combustion_temperature":
        return 0.2 * (not re.search(r"(?i)exhaust|exit|flue|outlet|stack|flame", words)) + 0.1 * (
            reading.role == "design"
        )
    if name.startswith("flow"):
        return 0.1 * (reading.measure.unit not in ("acfm", "Am3/h", "m3/h"))
    return 0
