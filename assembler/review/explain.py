"""A value's derivation as a tree of text, down to its sources."""

import difflib
from collections.abc import Iterator

from assembler.review.outline import grouped
from assembler.review.wording import source_of, stated_and_held
from assembler.trace import Calculated, Extracted, Ledger, Modelled, Typed, Value
from assembler.trace.notation import Math, formula_math, plain, substitution_math, symbol_math


def explain(value: Value) -> str:
    """The tree. A value that is used more than once is worked out where it first appears."""
    return "\n".join(_branch(value, "", set())).replace("\u00a0", " ")


def nearest(ledger: Ledger, wanted: str, most: int = 8) -> list[str]:
    """The keys that a partial or misspelt key, or some words of a label, may mean."""
    words = wanted.lower().replace(".", " ").split()
    holding = [key for key, value in ledger.items() if all(word in f"{key} {value.label}".lower() for word in words)]
    by_ending = grouped(ledger, lambda key: key.rpartition(".")[2])
    endings = difflib.get_close_matches(wanted.lower(), by_ending, cutoff=0.7)
    misspelt = [key for ending in endings for key in by_ending[ending]]
    ranked = sorted(holding or misspelt, key=lambda key: (wanted.lower() not in key.lower(), len(key)))
    return ranked[:most] or ledger.nearest(wanted, most)


def _branch(value: Value, symbol: str, seen: set[str]) -> Iterator[str]:
    head = f"{symbol}{value.key} = {' '.join(stated_and_held(value).split())}"
    if value.key in seen:
        yield f"{head}  (see above)"
        return
    seen.add(value.key)
    children = _children(value)
    yield f"{head}  [{value.label}]"
    for note in _notes(value):
        yield ("│  " if children else "   ") + " ".join(note.split())
    for count, (name, child) in enumerate(children, 1):
        first, later = ("└─ ", "   ") if count == len(children) else ("├─ ", "│  ")
        for number, line in enumerate(_branch(child, name, seen)):
            yield (later if number else first) + line


def _children(value: Value) -> list[tuple[str, Value]]:
    if not isinstance(value.origin, Calculated):
        return [("", parent) for parent in value.origin.parents()]
    return [
        (f"{plain(symbol_math(name))}: ", parent)
        for name, bound in value.origin.inputs.items()
        for parent in ([bound] if isinstance(bound, Value) else bound)
    ]


def _notes(value: Value) -> list[str]:
    origin = value.origin
    match origin:
        case Calculated(equation=equation):
            result = plain(symbol_math(equation.result))
            return [
                f"{result} = {_line(formula_math(equation))}  ({equation.citation})",
                f"{result} = {_line(substitution_math(origin))}",
            ]
        case Typed() | Extracted() if origin.text:
            return [f'{source_of(value)}: "{origin.text}"']
        case Modelled():
            return [f"By: {origin.method}"]
    return [source_of(value)]


def _line(math: Math) -> str:
    return plain(math).strip()
