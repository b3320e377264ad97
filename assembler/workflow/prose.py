"""The words that the user typed outside project.toml, for the check on stale quantities."""

import re
from collections.abc import Iterable, Iterator, Mapping
from html import unescape

from assembler.document.template_files import TemplateFiles, shipped_templates
from assembler.trace import Place

_JINJA = r"\{\{.*?(?:\}\}|\Z)|\{%.*?(?:%\}|\Z)|\{#.*?(?:#\}|\Z)"
_BLOCK_END = re.compile(r"</(?:p|li|tr|h\d|caption)>")


def own_prose(
    narratives: Mapping[str, str], files: TemplateFiles, word_files: Iterable[tuple[str, list[str]]]
) -> Iterator[tuple[Place, str]]:
    """Each text without its tags, and with its lines where they were. A Word file's lines are its paragraphs."""
    for name, text in narratives.items():
        yield Place(name), _blanked(r"\{\{[^{}\n]*\}\}", text).replace("*", "")
    for name, source in files.read.items():
        if source.own:
            shipped = shipped_templates() / name
            unchanged = set(_literal(shipped.read_text("utf-8")).split("\n")) if shipped.is_file() else set()
            lines = _literal(source.text).split("\n")
            yield Place(source.file), "\n".join("" if line in unchanged else line for line in lines)
    for name, paragraphs in word_files:
        for number, text in enumerate(paragraphs, 1):
            yield Place(name, number), _blanked(_JINJA, text.replace("\n", " "))


def _literal(template: str) -> str:
    return unescape(_blanked(r"<[^<>]*>", _BLOCK_END.sub(". ", _blanked(_JINJA, template)), " "))


def _blanked(pattern: str, text: str, filler: str = "…") -> str:
    return re.sub(pattern, lambda found: filler + "\n" * found[0].count("\n"), text, flags=re.S)
