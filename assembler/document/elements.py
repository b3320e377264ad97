"""A rendered template's HTML, as nested elements."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

from extractors.bounds import MAX_NESTING

_EMPTY = {"br", "tick", "ref", "pageref", "working", "formula", "newpage", "space"}


class MarkupError(ValueError):
    """A template's output that is not in the vocabulary of docs/templates.md, or a value that cannot be quoted."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    children: list["Element | str"] = field(default_factory=list)

    def elements(self) -> list["Element"]:
        """The child elements. Loose text among them would be dropped, so it is refused."""
        for child in self.children:
            if isinstance(child, str) and child.strip():
                raise MarkupError(f'The text "{child.strip()[:40]}" stands loose in <{self.tag}>. Put it in a tag.')
        return [child for child in self.children if isinstance(child, Element)]


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("template", {})]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = Element(tag, {name: value or "" for name, value in attrs})
        self.open[-1].children.append(element)
        if tag not in _EMPTY:
            self.open.append(element)
        if len(self.open) > MAX_NESTING:
            raise MarkupError(f"Tags are nested past the nesting limit of {MAX_NESTING}. Close each <{tag}>.")

    def handle_endtag(self, tag: str) -> None:
        if tag in _EMPTY:
            return
        if self.open[-1].tag != tag or len(self.open) == 1:
            raise MarkupError(f"</{tag}> comes where <{self.open[-1].tag}> is still open.")
        self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def parse_elements(html: str) -> Element:
    """The root element of the HTML."""
    parser = _Parser()
    parser.feed(html)
    parser.close()
    if len(parser.open) > 1:
        raise MarkupError(f"<{parser.open[-1].tag}> is never closed.")
    return parser.open[0]
