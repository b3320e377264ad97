"""Draw docs/pages.png from four pages of the sample."""

import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

import assembler

DOCS = Path(__file__).parent
OPENINGS = ("Open gaps", "Needed when", "Exhaust flow at the exit temperature", "Concentration against distance")
GUTTER = 12

with tempfile.TemporaryDirectory() as scratch:
    assembler.build(DOCS.parent / "samples/candlestick-flare", scratch)
    pages = list(pypdfium2.PdfDocument((Path(scratch) / "submission.pdf").read_bytes()))
    chosen = [next(page for page in pages if words in page.get_textpage().get_text_range()) for words in OPENINGS]
    images = [page.render(scale=0.9).to_pil() for page in chosen]

width, height = images[0].size
sheet = Image.new("RGB", (len(images) * (width + GUTTER) + GUTTER, height + 2 * GUTTER), "#D5D9DD")
for index, image in enumerate(images):
    sheet.paste(image, (GUTTER + index * (width + GUTTER), GUTTER))
sheet.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "pages.png", optimize=True)
