"""Small PDFs made to order, and a project that attaches them."""

import io
import json

import pypdfium2
from pypdf import PdfReader, PdfWriter
from pypdf.generic import TextStringObject as Text

from assembler.bundle.attachments import read_pdf
from assembler.bundle.objects import add, pdf, stream
from assembler.bundle.pages import Binder
from assembler.bundle.stamps import Stamper
from tests.support import FILING, write_project

FONTS = {"/F1": {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}}
RECT = [50, 50, 200, 70]


def document(length=1, content="BT /F1 12 Tf 72 700 Td (sheet-{}) Tj ET", **entries):
    """A writer whose page N says sheet-N, uncompressed."""
    writer = PdfWriter()
    for number in range(1, length + 1):
        drawn = add(writer, stream(content.format(number).encode()))
        given = {"/Contents": drawn, "/Resources": {"/Font": FONTS}} | {f"/{k}": v for k, v in entries.items()}
        writer.add_blank_page(612, 792).update(pdf(given))
    return writer


def annotate(writer, index, subtype, **entries):
    page = writer.pages[index]
    given = {"/Type": "/Annot", "/Subtype": subtype, "/Rect": RECT, "/P": page.indirect_reference}
    annotation = pdf(given | {f"/{key}": value for key, value in entries.items()})
    page.setdefault(pdf("/Annots"), pdf([])).append(add(writer, annotation))
    return annotation


def field(writer, index, name, value, **entries):
    widget = annotate(writer, index, "/Widget", **{"FT": "/Tx", "T": Text(name), "V": Text(value)} | entries)
    form(writer)["/Fields"].append(widget.indirect_reference)
    return widget


def form(writer):
    return writer.root_object.setdefault(pdf("/AcroForm"), pdf({"/Fields": []}))


def saved(writer):
    buffer = io.BytesIO()
    writer.write(buffer)
    return buffer.getvalue()


def bound(*files):
    """The bytes of files merged and stamped. Each is its bytes, or those and a list of page indexes."""
    readers = [(read_pdf(file), None) if isinstance(file, bytes) else (read_pdf(file[0]), file[1]) for file in files]
    chosen = [(reader, pages or range(len(reader.pages))) for reader, pages in readers]
    binder, first = Binder(sum(len(pages) for _, pages in chosen)), 0
    for reader, pages in chosen:
        binder.copy(reader, {index: first + offset for offset, index in enumerate(pages)})
        first += len(pages)
    stamper = Stamper(binder.writer)
    for number, page in enumerate(binder.pages, 1):
        stamper.stamp(page, ["DRAFT"], f"Page {number} of {first}")
    binder.close()
    return saved(binder.writer)


def read(data):
    return PdfReader(io.BytesIO(data), strict=True)


def everything(data):
    """The file's bytes with every stream also decoded, to search for what must not be there."""
    reader = read(data)
    objects = (reader.get_object(number) for number in range(1, reader.trailer["/Size"]))
    parts = [repr(item).encode() + (item.get_data() if hasattr(item, "get_data") else b"") for item in objects]
    return data + b"".join(parts)


def rendered(data, index=0, scale=1):
    """The page as PDFium shows it."""
    with pypdfium2.PdfDocument(data) as opened:
        return opened[index].render(scale=scale).to_pil().convert("RGB")


def attaching(folder, files, **keys):
    """A project whose appendix K holds the files, given as {name: bytes}."""
    lines = "".join(f"{key} = {json.dumps(value)}\n" for key, value in {"files": list(files), **keys}.items())
    write_project(folder, f'{FILING}\n[[attachments]]\nappendix = "K"\ntitle = "Enclosed"\n{lines}')
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder
