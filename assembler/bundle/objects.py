"""PDF objects, read tolerantly and copied from one file to another.

pypdf's own cloning follows every reference, so one link or form field brings a whole other page along. The copier
here stops at pages, annotations and scripts.
"""

import io
import re
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.errors import PdfReadError
from pypdf.filters import decode_stream_data
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
    NullObject,
    NumberObject,
    StreamObject,
)

NULL = NullObject()
SCRIPTS = ("/JavaScript", "/Launch", "/SubmitForm", "/ImportData", "/GoToR", "/GoToE", "/Rendition")
_FENCED_TYPES = ("/Page", "/Pages", "/Catalog", "/Annot", "/Sig", "/StructElem", "/StructTreeRoot")
# An editor's private data can hold the whole document, and the structure tree is not carried over.
_STREAM_KEYS_DROPPED = frozenset({"/Length", "/PieceInfo", "/StructParent", "/StructParents", "/OnInstantiate"})
_NAMED_RESOURCES = ("/XObject", "/Pattern", "/Shading", "/Font", "/ExtGState")
_NAME = re.compile(rb"/[^\s\x00/\[\]<>(){}%]+")


class _Name(NameObject):
    """pypdf escapes a name letter by letter each time it writes it, which is most of the cost of writing a page."""

    @cached_property
    def _escaped(self) -> bytes:
        return self.renumber()

    def write_to_stream(self, stream: Any, *_: Any) -> None:
        stream.write(self._escaped)


_name = lru_cache(maxsize=4096)(_Name)
_MAKERS: dict[type, Callable[[Any], Any]] = {str: _name, int: NumberObject, float: FloatObject, bool: BooleanObject}


def resolved(item: Any) -> Any:
    """The object itself where it is a reference; None for null."""
    # Not isinstance: pypdf's classes are protocols, for which it is many times slower.
    if type(item) is IndirectObject:
        item = item.get_object()
    return None if type(item) is NullObject else item


def as_dict(item: Any) -> dict[str, Any]:
    """The dictionary, or an empty one where the file has anything else."""
    item = resolved(item)
    return item if isinstance(item, dict) else {}


def as_list(item: Any) -> list[Any]:
    """The array, or an empty one where the file has anything else."""
    item = resolved(item)
    return item if isinstance(item, list) else []


def is_stream(item: Any) -> bool:
    return isinstance(item, dict) and hasattr(item, "get_data")


def is_true(item: Any) -> bool:
    return getattr(resolved(item), "value", None) is True


def pdf(item: Any) -> Any:
    """Plain Python data as PDF objects. A string is a name."""
    kind = type(item)
    if kind is dict:
        return DictionaryObject({_name(key): pdf(value) for key, value in item.items()})
    if kind in (list, tuple):
        return ArrayObject(map(pdf, item))
    return _MAKERS[kind](item) if kind in _MAKERS else NULL if item is None else item


def stream(stored: bytes, entries: dict[str, Any] | None = None) -> StreamObject:
    """A stream of bytes that are already encoded as its entries say."""
    created = StreamObject()
    created.set_data(stored)
    created.update(pdf(entries or {}))
    return created


def stored_bytes(source: StreamObject) -> bytes:
    """A stream's bytes as stored, which pypdf has no public way to read."""
    return source._data


def decoded_bytes(source: StreamObject) -> bytes:
    """A stream's content. Unlike `get_data`, this keeps no copy of it."""
    return decode_stream_data(source) if resolved(source.get("/Filter")) else stored_bytes(source)


def add(writer: PdfWriter, item: Any) -> IndirectObject:
    """Give an object its number in the file, which pypdf has no public way to do."""
    return writer._add_object(item)


class Copier:
    """Copies objects of one reader into a writer, each once. Call `finish` last.

    With `prune`, content keeps only the resources that it names, since many programs give all pages one list of them.
    """

    def __init__(self, reader: PdfReader, writer: PdfWriter, prune: bool = False) -> None:
        self.reader, self.writer, self.prune = reader, writer, prune
        self._copies: dict[int, Any] = {}
        self._pending: list[tuple[Any, Any]] = []

    def redirect(self, source: Any, target: Any) -> None:
        """Make references to the source object lead to `target`."""
        if reference := getattr(source, "indirect_reference", None):
            self._copies[reference.idnum] = target

    def copy(self, item: Any) -> Any:
        if type(item) is IndirectObject:
            if item.idnum not in self._copies:
                self._copies[item.idnum] = self._follow(item)
            return self._copies[item.idnum]
        if not isinstance(item, dict | list):
            return _name(item) if type(item) is NameObject else item
        return NULL if _is_fenced(item) else self._fill(_empty_like(item), item)

    def finish(self) -> None:
        """Copy what the copies refer to. A queue, since chains of references can be deeper than the stack."""
        while self._pending:
            self._fill(*self._pending.pop())

    def _follow(self, reference: IndirectObject) -> Any:
        source: Any = reference.get_object()
        if source is None:
            if reference.idnum in self.reader.xref.get(reference.generation, ()):
                raise PdfReadError(f"object {reference.idnum} is lost")
            return NULL
        if not isinstance(source, dict | list):
            return self.copy(source)
        if _is_fenced(source):
            return NULL
        target = _empty_like(source)
        self._pending.append((target, source))
        return add(self.writer, target)

    def _fill(self, target: Any, source: Any) -> Any:
        if isinstance(source, list):
            target.extend(map(self.copy, source))
            return target
        entries = source.items()
        if is_stream(source):
            target.set_data(stored_bytes(source))
            kept = {key: value for key, value in entries if key not in _STREAM_KEYS_DROPPED}
            if self.prune and "/Resources" in kept:
                kept["/Resources"] = _resources_in_use(source)
            entries = kept.items()
        target.update({_name(key): self.copy(value) for key, value in entries})
        return target


def _empty_like(source: Any) -> Any:
    return ArrayObject() if isinstance(source, list) else StreamObject() if is_stream(source) else DictionaryObject()


def _is_fenced(source: Any) -> bool:
    if isinstance(source, list):
        return False
    if "/Rect" in source and "/Subtype" in source:
        return True
    return resolved(source.get("/Type")) in _FENCED_TYPES or resolved(source.get("/S")) in SCRIPTS


def _resources_in_use(content: Any) -> DictionaryObject:
    resources = as_dict(content.get("/Resources"))
    drawings = as_dict(resources.get("/XObject"))
    names: set[str] = set()
    pending = [content]
    while pending:
        found = _names_in(pending.pop()) - names
        names |= found
        # A drawing with no resources of its own uses these.
        inner = (as_dict(drawings.get(name)) for name in found)
        pending += [form for form in inner if resolved(form.get("/Subtype")) == "/Form" and "/Resources" not in form]
    kept = dict(resources.items())
    for kind in _NAMED_RESOURCES:
        if listed := as_dict(resources.get(kind)):
            kept[kind] = {name: listed.get(name) for name in sorted(names) if name in listed}
    used: DictionaryObject = pdf(kept)
    return used


def _names_in(content: Any) -> set[str]:
    names = set(_NAME.findall(decoded_bytes(content)))
    return {NameObject.read_from_stream(io.BytesIO(name), None) for name in names}
