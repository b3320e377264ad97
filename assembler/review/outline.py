"""A ledger sorted the way a reviewer reads it. It goes by origins alone, so it suits any package."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from assembler.trace import Calculated, Cited, Extracted, Ledger, Modelled, Typed, Value

Item = TypeVar("Item")
Name = TypeVar("Name", bound=Hashable)

FEW = 6  # more values than this from one method are a table, not headlines
_HEADLINES = 8


def grouped(items: Iterable[Item], name_of: Callable[[Item], Name]) -> dict[Name, list[Item]]:
    """The items by name, in the order that each name first comes."""
    groups: dict[Name, list[Item]] = {}
    for item in items:
        groups.setdefault(name_of(item), []).append(item)
    return groups


def method_of(value: Value) -> str:
    """The equation's title, or the procedure."""
    return value.origin.equation.title if isinstance(value.origin, Calculated) else value.origin.describe()


class Outline:
    """`verdicts` are the few conclusions about the whole; `screens` those that are drawn for each of many things."""

    def __init__(self, ledger: Ledger) -> None:
        values = list(ledger.values())
        self.users: dict[str, list[Value]] = {key: [] for key in ledger}
        for value in values:
            for key in dict.fromkeys(parent.key for parent in value.origin.parents()):
                self.users[key].append(value)
        self.typed = [value for value in values if isinstance(value.origin, Typed)]
        self.extracted = [value for value in values if isinstance(value.origin, Extracted)]
        self.defaults = [value for value in values if isinstance(value.origin, Cited) and not value.origin.fixed]
        self.constants = [value for value in values if isinstance(value.origin, Cited) and value.origin.fixed]
        self.calculated = [value for value in values if isinstance(value.origin, Calculated)]
        modelled = [value for value in values if isinstance(value.origin, Modelled)]
        self.modelled = [value for value in modelled if value.unit is not None]
        self.conclusions = [value for value in modelled if value.unit is None]
        methods = grouped(self.conclusions, method_of)
        self.screens = {method: members for method, members in methods.items() if len(members) > FEW}
        verdicts = [value for value in self.conclusions if method_of(value) not in self.screens]
        self.verdicts = sorted(verdicts, key=lambda value: value.key.count("."))

    def headlines(self) -> list[Value]:
        """The results that the verdicts rest on or, with no verdict, those that nothing else uses. Highest first."""
        results = {value.key: value for value in (*self.calculated, *self.modelled)}
        rested_on = [parent.key for verdict in self.verdicts for parent in verdict.origin.parents()]
        keys = [key for key in rested_on if key in results] or [key for key in results if not self.users[key]]
        families = grouped((results[key] for key in dict.fromkeys(keys)), lambda value: (method_of(value), value.unit))
        ranked = [sorted(family, key=lambda value: -value.magnitude)[:FEW] for family in families.values()]
        return [value for family in ranked[:_HEADLINES] for value in family]
