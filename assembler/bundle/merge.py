"""The generated pages and the attachments as one PDF, with links, bookmarks and page numbers."""

import io
from collections.abc import Sequence

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, Fit, FloatObject, NameObject, NullObject

from assembler.bundle.attachments import Opened
from assembler.bundle.stamps import stamp
from assembler.document.pdf import LINK_SCHEME, Typeset
from assembler.document.tree import Document, Heading, Look, text_of


def merge(parts: Sequence[Document | Opened], typeset: Typeset, look: Look) -> bytes:
    """submission.pdf."""
    writer, generated = PdfWriter(), iter(PdfReader(io.BytesIO(typeset.pdf)).pages)
    own = []
    for opened in (part for part in parts if isinstance(part, Opened)):
        while len(writer.pages) < typeset.spots[opened.part.name].page - 1:
            own.append(writer.add_page(next(generated)))
        first = len(writer.pages)
        writer.append(opened.reader, pages=opened.pages, import_outline=False)
        for number in range(first, len(writer.pages)):
            words = ["DRAFT"] * look.draft + ["CONFIDENTIAL"] * opened.part.confidential
            stamp(writer, writer.pages[number], "   ".join([*words, f"Page {number + 1} of {typeset.total_pages}"]))
    own += [writer.add_page(page) for page in generated]
    for page in own:
        for link in (annotation.get_object() for annotation in page.annotations or ()):
            spot = typeset.spots[link.pop("/A")["/URI"].removeprefix(LINK_SCHEME)]
            target = writer.pages[spot.page - 1]
            top = FloatObject(target.mediabox.top - max(0, spot.top - 20))
            link[NameObject("/Dest")] = ArrayObject(
                [target.indirect_reference, NameObject("/XYZ"), NullObject(), top, NullObject()]
            )
    _add_bookmarks(writer, parts, typeset)
    writer.add_metadata({"/Title": look.title, "/Author": look.author, "/Producer": "Permit Assembler"})
    writer.page_mode = "/UseOutlines"
    merged = io.BytesIO()
    writer.write(merged)
    return merged.getvalue()


def _add_bookmarks(writer: PdfWriter, parts: Sequence[Document | Opened], typeset: Typeset) -> None:
    parent = None
    for part in parts:
        if isinstance(part, Opened):
            writer.add_outline_item(
                title=part.part.title, page_number=typeset.spots[part.part.name].page - 1, parent=parent
            )
            continue
        parent = writer.add_outline_item(title=part.title, page_number=typeset.spots[part.name].page - 1, is_open=False)
        for heading in (block for block in part.blocks if isinstance(block, Heading) and block.level == 2):
            spot = typeset.spots[heading.anchor]
            top = writer.pages[spot.page - 1].mediabox.top - spot.top + 20
            writer.add_outline_item(
                title=text_of(heading.runs).replace("\u2002", " "),
                page_number=spot.page - 1,
                parent=parent,
                fit=Fit.xyz(top=top),
            )
