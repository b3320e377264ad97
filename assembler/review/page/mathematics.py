"""Laid-out mathematics as HTML. Plain elements are used, since MathML needs a font that many systems lack."""

from collections.abc import Mapping

from markupsafe import Markup, escape

from assembler.trace.notation import Math

_FORMS = {
    "name": Markup("<i>{}</i>"),
    "operator": Markup(' <span class="op">{}</span> '),
    "fraction": Markup('<span class="frac"><span>{}</span><span>{}</span></span>'),
    "power": Markup("{}<sup>{}</sup>"),
    "sub": Markup("{}<sub>{}</sub>"),
    "root": Markup('√<span class="root">{}</span>'),
}


def math_html(math: Math, links: Mapping[str, str] | None = None) -> Markup:
    """`links` gives the key that a piece of text leads to."""
    parts = [math_html(part, links) for part in math.parts]
    if math.kind == "operator" and math.text == ",":
        return Markup(", ")
    if math.kind in _FORMS:
        return _FORMS[math.kind].format(*parts or [escape(math.text)])
    if math.kind == "brackets":
        form = Markup('<span class="tall"><span>{}</span></span>' if _is_tall(math) else "({})")
        return form.format(Markup().join(parts))
    if links and math.text in links:
        return Markup('<a href="#{}">{}</a>').format(links[math.text], math.text)
    return escape(math.text) + Markup().join(parts)


def _is_tall(math: Math) -> bool:
    return math.kind == "fraction" or any(map(_is_tall, math.parts))
