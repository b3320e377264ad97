"""Whatever goes wrong in a template, as a cause, a fix and a line."""

import re
import traceback
from collections.abc import Collection, Iterable

import jinja2

from assembler.document.elements import MarkupError, nearest
from assembler.document.template_files import shipped_names

_STATEMENTS = "for endfor if elif else endif set endset macro endmacro include import from with endwith raw endraw"


def explained(error: BaseException, environment: jinja2.Environment, names: Iterable[str], source: str) -> str:
    """The error in words. `names` are those the template was given, and `source` is its text."""
    message = (error.message if isinstance(error, jinja2.TemplateError) else str(error)) or ""
    if isinstance(error, RecursionError | MemoryError | SyntaxError):
        return "The template goes past the nesting limit. Look for a template or a macro that uses itself."
    if isinstance(error, jinja2.TemplateNotFound):
        return f'There is no template "{str(error.name)[:200]}".{nearest(error.name, shipped_names())}'
    if isinstance(error, jinja2.exceptions.SecurityError):
        return f"Templates work on plain data only, so {message[:300]}"
    if isinstance(error, MarkupError):
        return message
    if unknown := re.match(r"'(\w+)' is undefined", message):
        return f'"{unknown[1]}" is not a known name.' + _name_hint(unknown[1], [*names, *environment.globals], source)
    for pattern, known in (
        (r"No filter named '(\w+)'", [name for name in environment.filters if name.isidentifier()]),
        (r"No test named '(\w+)'", list(environment.tests)),
        (r"Encountered unknown tag '(\w+)'", _STATEMENTS.split()),
        (r".* keyword argument '(\w+)'", ["key", "unit", "digits"]),
    ):
        if unknown := re.match(pattern, message):
            return message[:400].rstrip(".") + "." + nearest(unknown[1], known)
    if re.search("unexpected char '[“”‘’]", message):
        return 'There is a curly quote inside a tag. Type straight ones (").'
    lead = "" if isinstance(error, jinja2.TemplateError) else "This cannot be worked out: "
    return lead + (message[:400].rstrip(".") or type(error).__name__) + "."


def _name_hint(name: str, known: list[str], source: str) -> str:
    if key := re.search(rf"\{{\{{\s*({name}\.[\w.-]+)", source):
        return nearest(name, known) + f' To print a value by its key, write {{{{ v("{key[1]}") }}}}.'
    assigned = re.findall(r"\{%[-+\w]*\s+(?:for|set|macro|import|from|with)\s([^%]{0,200})", source)
    words = [word for word in re.findall(r"\w+", " ".join(assigned[:500])) if word != name]
    return nearest(name, [*known, *words]) or f" The names here: {', '.join(sorted(set(known)))}."


def line_of(error: BaseException, files: Collection[str]) -> tuple[str, int] | None:
    """The innermost line, among those files, that the error passed through."""
    if isinstance(error, jinja2.TemplateSyntaxError) and error.filename and error.filename in files:
        return error.filename, error.lineno
    lines = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    return next((place for place in reversed(lines) if place[0] in files), None)
