"""A checked table of the project file."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from assembler.project.folder import InputFile
from assembler.project.schema import Amount, Key, Many, Named, Table
from assembler.project.toml_file import KeyPath, TomlFile
from assembler.trace import Place, Value


@dataclass
class Section:
    """A table or list whose entries have passed the schema. A name may be dotted; a list's items are "1", "2" …"""

    path: KeyPath
    schema: Key
    origin: TomlFile
    entries: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.path[-1]

    def key(self, name: str = "") -> str:
        """The dotted key of an entry, or of this table."""
        return ".".join((*self.path, name) if name else self.path)

    def place(self, name: str = "") -> Place:
        """Where an entry stands, or would."""
        return self.origin.place((*self.path, *name.split(".")) if name else self.path)

    def schema_of(self, name: str) -> Key:
        """What the entry takes. Raises KeyError for a name that the schema lacks."""
        schema = self.schema
        for part in name.split("."):
            if not isinstance(schema, Table | Named | Many):
                raise KeyError(name)
            schema = schema.keys[part] if isinstance(schema, Table) else schema.each
        return schema

    def amount_schema(self, name: str) -> Amount:
        """What an entry that is a quantity takes."""
        schema = self.schema_of(name)
        assert isinstance(schema, Amount)
        return schema

    def get(self, name: str) -> Any:
        """The entry, or None where it is not typed."""
        if name in self.entries:
            return self.entries[name]
        self.schema_of(name)
        head, _, rest = name.partition(".")
        return self.entries[head].get(rest) if head in self.entries else None

    def text(self, name: str) -> str:
        """Text or a choice; empty where it is not typed."""
        return str(self.get(name) or "")

    def flag(self, name: str) -> bool | None:
        found: bool | None = self.get(name)
        return found

    def day(self, name: str) -> datetime.date | None:
        found: datetime.date | None = self.get(name)
        return found

    def value(self, name: str) -> Value | None:
        found: Value | None = self.get(name)
        return found

    def file(self, name: str) -> InputFile | None:
        found: InputFile | None = self.get(name)
        return found

    def section(self, name: str) -> "Section":
        """A table or list; an empty one where it is not typed."""
        found: Section | None = self.get(name)
        return found or Section((*self.path, *name.split(".")), self.schema_of(name), self.origin)

    def each(self, name: str) -> list[Any]:
        """The items of a list, or the entries of a table of names."""
        return list(self.section(name).entries.values())

    def typed_values(self) -> Iterator[Value]:
        """Every quantity typed here or below."""
        for entry in self.entries.values():
            if isinstance(entry, Section):
                yield from entry.typed_values()
            elif isinstance(entry, Value):
                yield entry
