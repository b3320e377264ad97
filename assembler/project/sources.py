"""A source of emissions. Each fact about it is typed, or else read from its specification."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from assembler.project.codes import BAD_VALUE, MISSING_VALUE
from assembler.project.evidence import Evidence, read_evidence
from assembler.project.section import Section
from assembler.project.study import Study
from assembler.trace import Code, Modelled, Place, Refusal, Value

AMBIGUOUS = Code(
    "ambiguous-value",
    "gap",
    "Ambiguous vendor figures",
    "A specification gives several figures, so a default stands in.",
)

NORMAL = "normal"
SPEC_FIELDS = {
    "flow": "flow_max",
    "exit_temperature": "combustion_temperature",
    "exit_diameter": "stack_diameter",
    **{name: name for name in ("height", "tip_diameter", "destruction_efficiency", "reference_oxygen")},
    **{name: name for name in ("nox_factor", "co_factor", "pm_factor")},
}


@dataclass(frozen=True, eq=False)
class Source:
    """One source. In a scenario that changes how it runs, `changes` holds those keys and its results have their own."""

    study: Study
    section: Section
    spec: Evidence | None
    changes: Section | None = None

    @property
    def id(self) -> str:
        return self.section.name

    @property
    def kind(self) -> str:
        return self.section.text("kind")

    @property
    def burns_gas(self) -> bool:
        return self.kind != "stack"

    @property
    def title(self) -> str:
        """The source in a few words, as in `F1 (open flare)`."""
        return f"{self.id} ({self.kind.replace('-', ' ')})"

    def key(self, name: str) -> str:
        """The key of one of its results."""
        return (self.changes or self.section).key(name)

    def place(self, name: str = "") -> Place:
        return (self.changes if self.is_changed(name) and self.changes else self.section).place(name)

    def is_changed(self, name: str) -> bool:
        return self.changes is not None and name in self.changes.entries

    def typed(self, name: str) -> Value | None:
        return self.changes.value(name) if self.changes and self.is_changed(name) else self.section.value(name)

    def fact(self, name: str) -> Value | None:
        """The typed value, else the specification's or one measured from the site's coordinates, else None."""
        typed, field, spec = self.typed(name), SPEC_FIELDS.get(name), self.spec
        if typed:
            # Flows at different reference conditions compare only as amounts of gas: calc/gas_flow.py does that.
            if spec and field and name != "flow" and not self.is_changed(name):
                spec.compare(field, typed)
            return self.study.ledger.add(typed)
        if not (spec and field):
            measured = self.study.ledger.get(self.section.key(name))
            return measured if measured and isinstance(measured.origin, Modelled) else None
        schema = self.section.amount_schema(name)
        return spec.take(field, self.section.key(name), schema)

    def optional(self, name: str) -> Value | None:
        """A fact that has a default. If the specification is ambiguous about it, that is a gap."""
        value = self.fact(name)
        if value is None and (why := self._ambiguity(name)):
            message = self.study.ask_for(self.section.key(name), why)
            self.study.findings.add(
                AMBIGUOUS(message, self.place(name), f"{self.section.schema_of(name).label} of {self.id}")
            )
        return value

    def need(self, *names: str) -> list[Value]:
        """Facts that a calculation cannot do without. All that are missing are reported together."""
        values = {name: self.fact(name) for name in names}
        problems = []
        for name in (name for name, value in values.items() if value is None):
            unstated = f"{self.spec.file.name} does not state it" if self.spec and name in SPEC_FIELDS else ""
            message = self.study.ask_for(self.section.key(name), self._ambiguity(name) or unstated)
            problems.append(MISSING_VALUE(message, self.place(name)))
        if problems:
            raise Refusal(*problems)
        return [value for value in values.values() if value]

    def _ambiguity(self, name: str) -> str:
        if not (self.spec and (candidates := self.spec.candidates(SPEC_FIELDS.get(name, "")))):
            return ""
        models = self.spec.candidates("model")
        return f"{self.spec.file.name} gives {candidates}" + (f'; model = "…" picks one of {models}' if models else "")

    def described(self, name: str) -> str:
        """Its manufacturer or model, as typed or as a specification that is not withheld gives it."""
        key = self.section.key(name)
        value = self.study.typed(key)
        if value is None and self.spec and not self.spec.withheld:
            value = self.spec.take(name, key, self.section.schema_of(name).label)
        return value.text() if value else ""


@dataclass(frozen=True)
class Scenario:
    """A way that the facility runs: the sources that are on, as they then run."""

    name: str
    description: str
    sources: Sequence[Source]


def read_sources(study: Study) -> list[Source]:
    """The project's sources, each with its specification read."""
    sources = []
    for section in study.project.each("sources"):
        study.typed(section.key("kind"))
        file, spec = section.file("spec"), None
        with study.collecting():
            if file and section.text("kind") != "stack":
                title = "Vendor's specification" + (
                    f" for {section.name}" if len(study.project.each("sources")) > 1 else ""
                )
                spec = read_evidence(study, file, title, "flare-spec", section.text("model") or None)
                spec.pass_on_notes()
            sources.append(Source(study, section, spec))
    return sources


def read_scenarios(study: Study, sources: Sequence[Source]) -> list[Scenario]:
    """Every source as stated, which a scenario named `normal` replaces, and then the project's scenarios."""
    scenarios = {NORMAL: Scenario(NORMAL, "Every source at its stated rate", sources)}
    known = [source.id for source in sources]
    for section in study.project.each("scenarios"):
        changes, off = section.section("sources").entries, section.each("off")
        for name in (name for name in [*off, *changes] if name not in known):
            message = f'There is no source "{name}". The sources are: {", ".join(known)}.'
            study.findings.add(BAD_VALUE(message, section.place("off" if name in off else f"sources.{name}")))
        running = [replace(s, changes=changes[s.id]) if s.id in changes else s for s in sources if s.id not in off]
        if not running:
            study.findings.add(BAD_VALUE("Every source is off. Leave at least one on.", section.place("off")))
        described = study.typed(section.key("description"))
        scenarios[section.name] = Scenario(section.name, described.text() if described else section.name, running)
    if study.project.each("scenarios") and len(scenarios) == 1:
        message = "normal is the only scenario. Type its figures on the sources themselves, or add another scenario."
        study.findings.add(BAD_VALUE(message, study.project.place(f"scenarios.{NORMAL}")))
    for idle in sorted(set(known) - {source.id for scenario in scenarios.values() for source in scenario.sources}):
        message = f"{idle} is off in every scenario, so it would not be assessed. Turn it on in one, or remove it."
        study.findings.add(BAD_VALUE(message, study.project.place(f"scenarios.{NORMAL}.off")))
    return list(scenarios.values())
