"""Typeset mathematics as a native Word equation."""

from xml.sax.saxutils import escape

from assembler.document.word_styles import FONT, font
from assembler.trace.notation import Math

_STRUCTURES = {
    "brackets": "<m:d><m:e>{0}</m:e></m:d>",
    "fraction": "<m:f><m:num>{0}</m:num><m:den>{1}</m:den></m:f>",
    "power": "<m:sSup><m:e>{0}</m:e><m:sup>{1}</m:sup></m:sSup>",
    "sub": "<m:sSub><m:e>{0}</m:e><m:sub>{1}</m:sub></m:sSub>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{0}</m:e></m:rad>',
}


def equation_xml(math: Math) -> str:
    """One left-aligned line of mathematics."""
    # A line that carries on from the last starts with "=", which LibreOffice shows only with something on its left.
    lead = _omml(Math("text", "\u2003")) if math.parts and math.parts[0].kind == "operator" else ""
    settings = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara>{settings}<m:oMath>{lead}{_omml(math)}</m:oMath></m:oMathPara>"


def _omml(math: Math) -> str:
    parts = [_omml(part) for part in math.parts]
    if math.kind == "row":
        return "".join(parts)
    if math.kind in _STRUCTURES:
        return _STRUCTURES[math.kind].format(*parts)
    if math.kind == "text":
        settings = f"<m:rPr><m:nor/></m:rPr><w:rPr>{font(FONT)}</w:rPr>"
    else:
        settings = f"<w:rPr>{font('Cambria Math')}</w:rPr>"
    return f'<m:r>{settings}<m:t xml:space="preserve">{escape(math.text)}</m:t></m:r>'
