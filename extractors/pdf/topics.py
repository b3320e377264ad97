"""What each figure of a statement measures, and whether it is a least, a greatest or a design value."""

import re
from dataclasses import dataclass, replace

from extractors.pdf.dimensions import dimension
from extractors.pdf.measures import Measure, measures_in
from extractors.pdf.statements import Statement
from extractors.pdf.vocabulary import Tag, meanings, tags, unknown_words
from extractors.quantities import unit_name

_GROUPS = {"share": "pollutant", "per energy": "pollutant", "per volume": "pollutant", "pressure": "", "": ""}
_CONDITION = re.compile(r"(?i)(?:\b(?:at|based on|assuming|for|when|referred to|corrected to)\b|@)")
_ENDS_IN_CONDITION = re.compile(r"(?i)(?:\b(?:at|based on|assuming)\b|@) ?(?:an? |about )?$")
_FILLER = re.compile(
    r"(?i)\.?(?:[ -]*(?:\(?(?:in|of|the|as|by|for|vol\w*|v/v|overall|total|nominal|out\w+|ins\w+|dry|gas|landfill|nmoc|voc|hydrocarbon|all)\b\)?\.?))*[ (-]*"
)
_SUPPOSING = re.compile(r"(?i)\b(?:if|when|whenever|should|unless|where)\b[^,;]*$")
_REQUIRING = re.compile(r"(?i)\b(?:be|is|are|remains?|stays?|kept|holds?|contains?|containing|requires?|needs?) $")
_NEGATION = re.compile(r"(?i)\b(?:not|no|never|cannot|nor)\b(?: \w+){0,3} $")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_SIGNS = {"<": "max", "≤": "max", ">": "min", "≥": "min"}


@dataclass(frozen=True)
class Reading:
    """A figure with what the words round it say."""

    measure: Measure
    group: str
    topic: str = ""  # a meaning of the group in the vocabulary
    role: str = ""  # min, max, design or typical; `aside` for a threshold at which something else happens
    is_condition: bool = False  # as the methane in "900 scfm at 50 % methane"


def readings_of(statement: Statement) -> list[Reading]:
    text = statement.passage.text
    measures = _measures(statement)
    readings = []
    for index, measure in enumerate(measures):
        name = dimension(measure.unit)[0]
        group = _GROUPS.get(name, name)
        start = measures[index - 1].end if index else 0
        end = measures[index + 1].start if index + 1 < len(measures) else len(text)
        before, after = text[start : measure.start], text[measure.end : end]
        is_condition = bool(_ENDS_IN_CONDITION.search(before)) and not re.search(
            r"(?i)(rated|sized|designed) \w+ $", before
        )
        reading = Reading(
            measure,
            group,
            role=_role(statement, before, after, index, len(measures)),
            is_condition=is_condition and bool(index or statement.label),
        )
        if group:
            alike = [one.measure.end for one in readings if one.group == group]
            topic = _topic(
                statement, reading, text[max(alike, default=0) : measure.start], after, is_last=end == len(text)
            )
            reading = replace(reading, topic=topic)
        readings.append(reading)
    return _in_series(statement, readings) or _share_topics(text, readings)


def label_topic(group: str, label: str) -> str:
    """What a label names. A vague word counts only if every other word is known."""
    head = _CONDITION.split(_ASIDE.sub(" ", label))[0]
    if not tags(group, head):
        head = _CONDITION.split(label)[0] if tags(group, _CONDITION.split(label)[0]) else label
    found = tags(group, head)
    named = {tag.meaning for tag in found if not tag.vague} or {tag.meaning for tag in found}
    asides = " ".join(
        aside for aside in _ASIDE.findall(label) if not re.search(r"(?i)\d|incl|excl|\bas\b|above|from|at ", aside)
    )
    if group in ("flow", "temperature", "power") and "other" in meanings(group, asides):
        return "other"
    if "destruction" in {tag.meaning for tag in found} and not re.search(
        r"(?i)demist|filter|motor|micron|therm|electr|collect", label
    ):
        named -= {"methane", "other"}
        named = named or {"destruction"}
    if named == {"tip_diameter", "height"} or named == {"tip_diameter", "diameter"}:
        named -= {"diameter" if "diameter" in named else "tip_diameter"}
    if group == "length" and named == {"height", "other"} and re.search(r"(?i)above (ground|grade) level", head):
        named = {"height"}
    if len(named) != 1:
        return "other" if named else ""
    strange = [
        word
        for word in unknown_words(head, group, "role", "subject", "status", "neutral")
        if len(word) > 1 and not unit_name(word)
    ]
    return "other" if strange and all(tag.vague for tag in found) else named.pop()


def _measures(statement: Statement) -> list[Measure]:
    text = statement.passage.text
    measures = measures_in(text)
    # `750 (1,205)` under `scfm (Nm3/h)` gives the first figure in the first unit.
    dual = re.search(r"([^\s(),]+) ?[(\[]([^()\[\]]+)[)\]]$", f"{statement.label} {statement.column}".strip())
    if statement.unit and measures and not measures[0].unit:
        if re.match(r" ?[(\[]", text[measures[0].end :]) and len(measures) == 2 and not measures[1].unit:
            return [replace(measures[0], unit=(dual and unit_name(dual[1])) or statement.unit)]
        if not unknown_words(text[: measures[0].start], "role", "neutral", "length"):
            bare = [
                one
                for one in measures
                if not one.unit and not unknown_words(text[one.end :].split("(")[0][:12], "role", "neutral", "length")
            ]
            is_list = all(
                re.fullmatch(r" ?[/x×] ?", text[a.end : b.start]) for a, b in zip(bare, bare[1:], strict=False)
            )
            measures = [
                replace(one, unit=statement.unit) if one in bare[: None if is_list else 1] else one for one in measures
            ]
    return [measure for measure in measures if measure.unit]


def _topic(statement: Statement, reading: Reading, before: str, after: str, *, is_last: bool) -> str:
    group, text = reading.group, statement.passage.text
    is_first = not text[: reading.measure.start].strip(" <>≤≥~Ø") or not unknown_words(
        text[: reading.measure.start], "role", "neutral"
    )
    inside = tags(group, text[reading.measure.start : reading.measure.end]) if group == "pollutant" else ()
    following = next(iter(inside), None) or _tag_after(group, after)
    leading = _tag_before(group, before)
    labelled = _labelled(statement, group)
    if labelled and is_first:
        is_aside = (
            after.lstrip(". ").startswith("(")
            or labelled == "destruction"
            or re.match(r"(?i)\.? (above|from|at)", after)
        )
        if (
            following
            and not is_aside
            and (
                following.meaning == "other"
                or not following.vague
                or labelled == "tip_diameter" != following.meaning == "height"
            )
        ):
            return following.meaning if labelled != "other" or group in ("percent", "pollutant") else "other"
        return labelled
    if (
        group == "percent"
        and following
        and following.meaning == "methane"
        and "destruction" in meanings(group, before[-45:])
    ):
        return "destruction"
    # In `CH4 50 % CO2 35 %` the name that follows belongs to the next figure.
    names_next = following and not is_last and not after[following.end :].strip(" :=<>≤≥") and leading
    if group == "flow" and "other" in meanings(group, re.split(r"[,;]| and | but ", before)[-1]):
        return "other"
    if following and not names_next and not (following.vague and leading and not leading.vague and group != "length"):
        if following.vague and following.meaning == "tip_diameter" and leading and leading.meaning == "height":
            return "height"
        return following.meaning
    if leading:
        return leading.meaning
    if group == "percent" and re.match(r"(?i) of [^,;.]{0,50}(?:is|are|will be) (?:destroyed|oxidi[sz]ed)", after):
        return "destruction"
    if labelled and not reading.is_condition and not unknown_words(before + after, "role", "neutral"):
        return labelled
    return ""


def _labelled(statement: Statement, group: str) -> str:
    if not statement.label:
        return ""
    topic = label_topic(group, statement.label)
    if not topic and statement.headings and not unknown_words(_ASIDE.sub("", statement.label), "role", "neutral"):
        return label_topic(group, statement.headings[0])
    return topic


def _tag_after(group: str, after: str) -> Tag | None:
    found = tags(group, after)
    if not found or not _FILLER.fullmatch(after[: found[0].start]):
        return None
    first = found[0]
    # "8 ft diameter" is one thing and "8 in inlet diameter" another; "30 ft tip height" is a height.
    if len(found) > 1 and first.meaning == "tip_diameter" and not after[first.end : found[1].start].strip():
        return found[1] if found[1].meaning != "diameter" else first
    return first


def _tag_before(group: str, before: str) -> Tag | None:
    before = _ASIDE.sub(lambda aside: " " * len(aside[0]), before) if tags(group, _ASIDE.sub("", before)) else before
    found = tags(group, before)
    if not found:
        return None
    last = found[-1]
    gap = before[last.end :]
    strange = unknown_words(gap, "role", "subject", "neutral")
    if len(strange) > {"length": 1, "percent": 4}.get(group, 6) or (
        group == "length" and re.search(r"\d|,| and | with ", gap) and last.vague
    ):
        return None
    clause = [tag for tag in found if not re.search(r"[,;]| and | but | with ", before[tag.end : last.start])]
    if (
        group == "percent"
        and last.meaning == "methane"
        and any(tag.meaning == "destruction" for tag in clause)
        and not re.search("(?i)content|concentr", gap)
    ):
        return last._replace(meaning="destruction")
    if group in ("temperature", "power") and any(tag.meaning == "other" for tag in clause[-3:]) and last.vague:
        return last._replace(meaning="other")
    return last


def _role(statement: Statement, before: str, after: str, index: int, count: int) -> str:
    if sign := _SIGNS.get(before.rstrip(" =")[-1:]):
        return sign
    trailing = next(iter(tags("role", after)), None)
    if (
        trailing
        and not unknown_words(after[: trailing.start], "percent", "pollutant")
        and not re.search("[,;/]", after[: trailing.start])
    ):
        rest = after[trailing.end :]
        leads_next = index + 1 < count and not rest.strip(" .:of") and tags("role", before)
        if trailing.meaning not in ("over", "under") and not leads_next:
            return trailing.meaning
    clause = re.split(r"[;/]|(?<!\d), | and (?!max)| but ", before)[-1]
    if (
        index
        and clause == before
        and (own := next(iter(tags("role", before)), None))
        and own.start < 3
        and before[own.end :].strip(" .:of")
    ):
        clause = before[own.end :]
    role = _leading_role(
        clause,
        statement.passage.text[: statement.passage.text.find(before) + len(before)],
        bool(statement.label) and not unknown_words(clause, "role"),
    )
    return role or (_label_role(statement) if statement.label else "")


def _leading_role(clause: str, lead: str, is_labelled: bool) -> str:
    conditioned = re.sub(r"(?i)\bat (?:the |its )?\w+\.? (?:flow|load|capacity|fire)\b", "", clause)
    found = tags("role", conditioned)
    if not found:
        return ""
    last = found[-1]
    if last.meaning in ("over", "under"):
        upward = last.meaning == "over"
        if _NEGATION.search(conditioned[: last.start]):
            return "max" if upward else "min"
        if is_labelled or (_REQUIRING.search(conditioned[: last.start]) and not _SUPPOSING.search(lead)):
            return "min" if upward else "max"
        return "aside"
    return next((tag.meaning for tag in reversed(found) if tag.meaning in ("min", "max", "typical")), last.meaning)


def _label_role(statement: Statement) -> str:
    label = re.sub(r"(?i)(?:\bat\b|@)[^,()]*", "", statement.label)
    if re.search(r"(?i)(?:\bat\b|@) (?:min|turndown|low)", statement.label):
        label = "min"
    heading = next((one for one in statement.headings[:1] if len(one.split()) < 6 and "typical" in one.lower()), "")
    for text in (statement.column, label, heading):
        roles = {
            _leading_role(text[: tag.end], "", True) if tag.meaning in ("over", "under") else tag.meaning
            for tag in tags("role", text)
        }
        if not roles and (
            text == statement.column
            or re.search(r"(?i)\b(?:low|high|lower|upper|lean|rich)\b(?![ -](?:temp|nox|btu|heat|emis))", text)
        ):
            roles = set(meanings("column role", text)) - ({"typical"} if text != statement.column else set())
        if {"min", "max"} <= roles:
            return "min" if re.search(r"(?i)(?:min\w*|lower)\W+(?:\w+ )*limit", text) else ""
        if role := next((role for role in ("min", "max", "typical", "design") if role in roles), ""):
            return role
    return ""


def _in_series(statement: Statement, readings: list[Reading]) -> list[Reading]:
    """`Min / max: 75 / 750 scfm`, `Diameter × height: 8 × 40 ft`, and `A and B are 1 and 2, respectively`."""
    text = statement.passage.text
    if len(readings) < 2 or not readings[0].group:
        return []
    for first in range(len(readings) - 1):
        run = [readings[first]]
        for reading in readings[first + 1 :]:
            if reading.group != run[0].group or not re.fullmatch(
                r"\.? ?[/x×] ?|,? and |, ", text[run[-1].measure.end : reading.measure.start]
            ):
                break
            run.append(reading)
        names = statement.label if statement.label and not first else text[: run[0].measure.start]
        if len(run) < 2 or not run[0].group:
            continue
        topics = [tag.meaning for tag in tags(run[0].group, names)][-len(run) :]
        roles = meanings("role", f"{names} {statement.column}")[-len(run) :]
        topic = next((one.topic for one in run if one.topic), "")
        if len(set(topics)) == len(run):
            run = [replace(one, topic=name, role=run[0].role) for one, name in zip(run, topics, strict=True)]
        elif len(set(roles)) == len(run):
            run = [replace(one, topic=topic, role=role) for one, role in zip(run, roles, strict=True)]
        elif re.search("[x×]", text[run[0].measure.end : run[1].measure.start]):
            run = [
                *(replace(one, topic="") for one in run[:-1]),
                run[-1] if _tag_after(run[0].group, text[run[-1].measure.end :]) else replace(run[-1], topic=""),
            ]
        else:
            continue
        return [*readings[:first], *run, *readings[first + len(run) :]]
    return []


def _share_topics(text: str, readings: list[Reading]) -> list[Reading]:
    """In `at least 30 % and at most 55 % methane`, both figures are methane."""
    for index in (*range(len(readings) - 1), *range(len(readings) - 2, -1, -1)):
        first, second = readings[index : index + 2]
        gap = text[first.measure.end : second.measure.start]
        is_pair = (
            first.group == second.group != "" and bool(first.topic) != bool(second.topic) and first.role != second.role
        )
        if is_pair and first.role and second.role and not unknown_words(gap, "role", "neutral", first.group):
            topic = first.topic or second.topic
            readings[index : index + 2] = replace(first, topic=topic), replace(second, topic=topic)
    return readings
