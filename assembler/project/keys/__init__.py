"""Every key of project.toml. Each module here has a `KEYS` mapping, and their tables are merged."""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from assembler.project.schema import Key, Many, Named, Table

FORMAT = 1


@cache
def project_schema() -> Table:
    """The schema of the whole file."""
    keys: Mapping[str, Key] = {}
    # The basics come first, so that the reference lists keys in the order that people write them.
    for name in sorted((module.name for module in pkgutil.iter_modules(__path__)), key=lambda n: (n != "basics", n)):
        keys = _merged(keys, importlib.import_module(f"{__name__}.{name}").KEYS)
    return Table("Project", keys=keys)


def _merged(first: Mapping[str, Key], second: Mapping[str, Key]) -> dict[str, Key]:
    return {**first, **{name: _joined(first[name], key) if name in first else key for name, key in second.items()}}


def _joined(first: Key, second: Key) -> Key:
    if isinstance(first, Table) and isinstance(second, Table):
        return replace(first, keys=_merged(first.keys, second.keys))
    if isinstance(first, Named | Many) and isinstance(second, Named | Many):
        return replace(first, each=_joined(first.each, second.each))
    raise ValueError(f'The key "{first.label}" is declared twice.')
