"""Templates rendered in Jinja2's sandbox, over plain data."""

import difflib
import hashlib
import re
import traceback
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from assembler.document.elements import MarkupError
from assembler.document.markup import build_document
from assembler.document.quoting import Quoter
from assembler.document.tree import Document, Picture
from assembler.trace import Code, Place, Refusal
from assembler.units import format_number
from extractors.text import printable

TEMPLATE_ERROR = Code("template", "error", "Template error", "A template cannot be rendered.")


@cache
def shipped_templates() -> Path:
    """The folder of templates: beside the package in a checkout, inside it in a wheel."""
    package = Path(__file__).parent.parent
    return package.parent / "templates" if (package.parent / "tasks.py").is_file() else package / "template-files"


def _finalize(shown: Any) -> Any:
    if isinstance(shown, Markup | jinja2.Undefined):
        return shown
    text = format_number(shown) if isinstance(shown, float) else "" if shown is None else printable(str(shown))
    return escape(text).replace("\n", Markup("<br>"))


class _Loader(jinja2.FileSystemLoader):
    """Notes the SHA-256 of each template that it reads."""

    def __init__(self, digests: dict[str, str]) -> None:
        super().__init__(shipped_templates())
        self.digests = digests

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        source = super().get_source(environment, template)
        self.digests[template] = hashlib.sha256(source[0].encode()).hexdigest()
        return source


class Renderer:
    """Renders one project's templates. Contexts hold plain data; values are quoted from the ledger by key."""

    def __init__(self, quoter: Quoter) -> None:
        self.quoter = quoter
        self.digests: dict[str, str] = {}
        self._environment = ImmutableSandboxedEnvironment(
            loader=_Loader(self.digests),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            finalize=_finalize,
            optimized=False,
            auto_reload=False,
        )
        self._environment.filters |= {"series": series, "some": some}
        self._environment.globals |= quoter.functions()

    def render(
        self, template: str, name: str, title: str, names: Mapping[str, Any], pictures: Mapping[str, Picture]
    ) -> Document:
        """The document that a template gives."""
        self.quoter.keys = set()
        try:
            html = self._environment.get_template(template).render(names)
            document = build_document(name, title, html, self.quoter.quote, pictures)
        except (jinja2.TemplateError, MarkupError) as error:
            raise Refusal(TEMPLATE_ERROR(_explained(error, names), _place_of(error, template))) from error
        document.keys = self.quoter.keys
        return document


def series(items: Iterable[str]) -> str:
    """Items as a sentence lists them: a, b and c."""
    names = list(items)
    separator = "; " if any("," in name for name in names) else ", "
    return " and ".join(filter(None, (separator.join(names[:-1]), *names[-1:])))


def some(items: Iterable[str], most: int) -> list[str]:
    """At most that many items, the last saying how many more there are."""
    names = list(items)
    return names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]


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
