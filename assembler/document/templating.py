"""Templates rendered in Jinja2's sandbox, over plain data."""

import difflib
import re
import traceback
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from assembler.document.elements import MarkupError
from assembler.document.markup import build_document
from assembler.document.tree import Document, Picture
from assembler.trace import Code, Ledger, Place, Refusal, Value
from assembler.units import format_number, format_unit
from extractors.text import printable

TEMPLATE_ERROR = Code("template", "error", "Template error", "A template cannot be rendered.")


@cache
def shipped_templates() -> Path:
    """The folder of templates: beside the package in a checkout, inside it in a wheel."""
    package = Path(__file__).parent.parent
    return package.parent / "templates" if (package.parent / "tasks.py").is_file() else package / "template-files"


def gap(what: str) -> Markup:
    """A visible placeholder for something still to supply."""
    return Markup("<gap>{}</gap>").format(what)


def _finalize(shown: Any) -> Any:
    if isinstance(shown, Markup | jinja2.Undefined):
        return shown
    text = format_number(shown) if isinstance(shown, float) else "" if shown is None else printable(str(shown))
    return escape(text).replace("\n", Markup("<br>"))


@cache
def _environment() -> jinja2.Environment:
    environment = ImmutableSandboxedEnvironment(
        loader=jinja2.FileSystemLoader(shipped_templates()),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        finalize=_finalize,
        optimized=False,
    )
    environment.filters |= {"number": format_number, "unit": format_unit}
    environment.globals["gap"] = gap
    return environment


def _value_functions(ledger: Ledger, quote: Callable[[str], Value]) -> dict[str, Callable[..., Any]]:
    def quantity(key: str, unit: str | None = None, digits: int | None = None, bare: bool = False) -> str:
        return quote(key).text(unit, digits, bare=bare)

    return {
        "v": quantity,
        "n": partial(quantity, bare=True),
        "stated": lambda key: quote(key).as_stated(),
        "label": lambda key: quote(key).label,
        "basis": lambda key: quote(key).origin.describe(),
        "has": lambda key: key in ledger,
    }


def render(
    template: str, name: str, title: str, context: Mapping[str, Any], ledger: Ledger, pictures: Mapping[str, Picture]
) -> Document:
    """The document that a template gives. `context` holds plain data; values are quoted from the ledger by key."""
    keys: set[str] = set()

    def quote(key: str) -> Value:
        if key not in ledger:
            raise MarkupError(f'There is no value "{key}". The nearest keys: {", ".join(ledger.nearest(key, 3))}.')
        keys.add(key)
        return ledger[key]

    names = {**context, "title": title, **_value_functions(ledger, quote)}
    try:
        document = build_document(name, title, _environment().get_template(template).render(names), quote, pictures)
    except (jinja2.TemplateError, MarkupError) as error:
        raise Refusal(TEMPLATE_ERROR(_explained(error, names), _place_of(error, template))) from error
    document.keys = keys
    return document


def _explained(error: Exception, names: Mapping[str, Any]) -> str:
    unknown = re.match(r"'(\w+)' is undefined", str(error))
    near = difflib.get_close_matches(unknown[1], names, n=1) if unknown else []
    return str(error) + (f". Did you mean '{near[0]}'?" if near else "")


def _place_of(error: Exception, template: str) -> Place:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".html")]
    if not frames:
        return Place(f"templates/{template}")
    return Place(
        "templates/" + Path(frames[-1].filename).relative_to(shipped_templates()).as_posix(), frames[-1].lineno
    )
