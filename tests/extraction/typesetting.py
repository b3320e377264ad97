"""Sets a short plain-text description of a document as a PDF, so that a test can hold many layouts.

# Title, ## Heading, - bullet, and any other line a paragraph. <b>, <sub>, <super> and <br/> work.
@table STYLE WIDTH…   the `a | b` lines that follow. STYLE has any of: ruled, head, middle, centre, right, bold, tight
@leaders              `a | b` lines with dots between
@form                 `caption :: value | caption :: value`, each caption over its value
@columns, @next, @end two columns of anything
@at X Y SIZE TEXT     text at a place on the first page, as on a drawing
@header TEXT, @page, @mono, @serif, @justify, @landscape, @rotate DEGREES, @overprint
"""

import io
from dataclasses import dataclass, field

from pypdf import PdfReader, PdfWriter, Transformation
from pypdf.generic import RectangleObject
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

FONTS = {"@mono": ("Courier", "Courier-Bold"), "@serif": ("Times-Roman", "Times-Bold")}


@dataclass
class Setter:
    font: str
    bold: str
    justify: bool
    width: float
    story: list = field(default_factory=list)

    def text(self, text, size=9.5, bold=False, **style):
        font = self.bold if bold else self.font
        text = text.replace("&", "&amp;").replace("< ", "&lt; ")
        return Paragraph(text, ParagraphStyle("", fontName=font, fontSize=size, leading=1.25 * size, **style))

    def add(self, lines):
        while lines:
            line = lines.pop(0)
            word, _, rest = line.partition(" ")
            if word in ("@table", "@leaders", "@form"):
                rows = []
                while lines and "|" in lines[0]:
                    rows.append([cell.strip() for cell in lines.pop(0).split("|")])
                getattr(self, word[1:])(rows, rest.split())
                self.story.append(Spacer(1, 8))
            elif word == "@columns":
                middle, end = lines.index("@next"), lines.index("@end")
                self.columns(lines[:middle], lines[middle + 1 : end])
                del lines[: end + 1]
            elif word in ("#", "##"):
                self.story.append(self.text(rest, 15 if word == "#" else 11, True, spaceBefore=6, spaceAfter=5))
            elif word == "-":
                self.story.append(self.text(f"<bullet>•</bullet>{rest}", leftIndent=24, bulletIndent=10, spaceAfter=2))
            elif word == "@page":
                self.story.append(PageBreak())
            elif line and line[0] != "@":
                self.story.append(self.text(line, spaceAfter=7, alignment=4 * self.justify))
        return self.story

    def table(self, rows, options):
        shares = [float(option) for option in options if option[0].isdigit()] or [1] * len(rows[0])
        align = 1 if "centre" in options else 2 * ("right" in options)
        cells = [
            [
                self.text(
                    cell,
                    9,
                    ("head" in options and not y) or ("bold" in options and not x),
                    alignment=align * bool(x),
                )
                for x, cell in enumerate(row)
            ]
            for y, row in enumerate(rows)
        ]
        everywhere = (0, 0), (-1, -1)
        style = [("VALIGN", *everywhere, "MIDDLE" if "middle" in options else "TOP")]
        style += [("GRID", *everywhere, 0.4, "black")] * ("ruled" in options)
        style += [(side, *everywhere, 0.5) for side in ("TOPPADDING", "BOTTOMPADDING") if "tight" in options]
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                if cell in ("<<", "^^"):  # joined to the cell on the left, or above
                    cells[y][x] = ""
                    first_x = max(n for n in range(x + 1) if row[n] != "<<")
                    first_y = max(n for n in range(y + 1) if rows[n][x] != "^^")
                    style.append(("SPAN", (first_x, first_y), (x, y)))
        self.story.append(Table(cells, [self.width * share / sum(shares) for share in shares], style=style))

    def leaders(self, rows, _):
        for label, value in rows:
            room = 0.58 * self.width - stringWidth(label, self.font, 9.5)
            self.story.append(self.text(f"{label} {'.' * int(room / stringWidth('.', self.font, 9.5))} {value}"))

    def form(self, rows, _):
        for row in rows:
            pairs = [cell.split("::") for cell in row if cell]
            cells = [[self.text(caption, 7), self.text(value, 10.5)] for caption, value in pairs]
            style = [("GRID", (0, 0), (-1, -1), 0.4, "black"), ("VALIGN", (0, 0), (-1, -1), "TOP")]
            self.story.append(Table([cells], self.width / len(cells), style=style))

    def columns(self, *sides):
        halves = [Setter(self.font, self.bold, self.justify, self.width / 2 - 20).add(side) for side in sides]
        self.story.append(Table([halves], self.width / 2, style=[("VALIGN", (0, 0), (-1, -1), "TOP")]))


def typeset(description):
    """The bytes of the PDF that a description gives."""
    lines = [line.strip() for line in description.splitlines()]
    options = dict(line.partition(" ")[::2] for line in lines if line.startswith("@"))
    font, bold = next((FONTS[name] for name in FONTS if name in options), ("Helvetica", "Helvetica-Bold"))
    size = (792, 612) if "@landscape" in options else (612, 792)

    def decorate(canvas, document):
        canvas.setFont(font, 8)
        canvas.drawString(60, size[1] - 35, options.get("@header", ""))
        canvas.drawRightString(size[0] - 60, 30, f"Fictional test document, page {document.page}")
        for line in placed if document.page == 1 else ():
            _, x, y, points, text = line.split(" ", 4)
            canvas.setFont(font, float(points))
            canvas.drawString(float(x), size[1] - float(y), text)

    placed = [line for line in lines if line.startswith("@at ")]
    story = Setter(font, bold, "@justify" in options, size[0] - 132).add(lines) or [Spacer(1, 1)]
    pdf = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 60)
    SimpleDocTemplate(pdf, pagesize=size, invariant=True, **margins).build(story, decorate, decorate)
    if "@rotate" in options or "@overprint" in options:
        return _altered(pdf.getvalue(), int(options.get("@rotate", 0)), "@overprint" in options)
    return pdf.getvalue()


def _altered(data, degrees, overprint):
    writer = PdfWriter(clone_from=io.BytesIO(data))
    for page, copy in zip(writer.pages, PdfReader(io.BytesIO(data)).pages, strict=True):
        if overprint:
            page.merge_transformed_page(copy, Transformation().translate(0.3, 0))
        if degrees == -90:  # the text itself is turned, on a page with no rotation of its own
            width, height = page.mediabox.width, page.mediabox.height
            page.add_transformation(Transformation().rotate(90).translate(height, 0))
            page.mediabox = page.cropbox = RectangleObject((0, 0, height, width))
        else:
            page.rotate(degrees)
    pdf = io.BytesIO()
    writer.write(pdf)
    return pdf.getvalue()
