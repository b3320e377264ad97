"""Page numbers on attached pages."""

from typing import Any

from pypdf import PageObject, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject


def stamp(writer: PdfWriter, page: PageObject, text: str) -> None:
    """Write ASCII text at the foot of the page."""

    def stream(content: str) -> object:
        created = StreamObject()
        created.set_data(content.encode())
        return writer._add_object(created)

    names = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = page.setdefault(NameObject("/Resources"), DictionaryObject()).get_object()
    fonts = fonts.setdefault(NameObject("/Font"), DictionaryObject()).get_object()
    fonts[NameObject("/PermitStamp")] = DictionaryObject({NameObject(k): NameObject(v) for k, v in names.items()})
    old: Any = page.raw_get("/Contents") if "/Contents" in page else ArrayObject()
    old = old.get_object() if isinstance(old.get_object(), ArrayObject) else [old]
    x, y = page.cropbox.right - 24 - 4.6 * len(text), page.cropbox.bottom + 16
    ink = f"\nQ BT 0.3 g /PermitStamp 8 Tf {x:.1f} {y:.1f} Td ({text}) Tj ET"
    page[NameObject("/Contents")] = ArrayObject([stream("q\n"), *old, stream(ink)])
