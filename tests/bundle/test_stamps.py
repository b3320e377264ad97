"""Stamps, as PDFium draws and pdfminer reads them."""

import io

import numpy as np
import pdfplumber
import pytest

from assembler.bundle.objects import add, pdf, stream
from tests.bundle.pdfs import FONTS, bound, document, read, rendered, saved

SHEETS = {
    "letter": {},
    "landscape": {"MediaBox": [0, 0, 1008, 612]},
    "offset": {"MediaBox": [-300, 1000, 312, 1792]},
    "corners reversed": {"MediaBox": [612, 792, 0, 0]},
    "cropped": {"CropBox": [150, 200, 500, 600]},
    "crop past the sheet": {"CropBox": [-100, -100, 900, 500]},
    "oversize": {"MediaBox": [0, 0, 3456, 2592]},
    "tiny": {"MediaBox": [0, 0, 60, 40]},
}


def red_and_grey(data):
    """Where the stamp's red word and its grey number are drawn, as shares of the width and height from the top left."""
    side = max(rendered(data, scale=0.1).size) * 10
    pixels = np.asarray(rendered(data, scale=1600 / side)).astype(int)
    red = pixels[..., 0] - pixels[..., 1] > 60
    grey = (np.ptp(pixels, axis=2) < 10) & (pixels[..., 0] < 120)
    return [np.argwhere(mask)[:, ::-1] / pixels.shape[1::-1] for mask in (red, grey)]


def assert_upright_at_the_foot(data):
    red, grey = red_and_grey(data)
    assert red[:, 0].max() < grey[:, 0].min(), "DRAFT comes before the number"
    assert red[:, 0].min() > 0.005 and 0.85 < grey[:, 0].max() < 0.995
    assert red[:, 1].min() > 0.8 and grey[:, 1].max() < 0.995
    assert abs(red[:, 1].min() - grey[:, 1].min()) < 0.005, "the capitals' tops are level"


@pytest.mark.parametrize("turn", [0, 90, 180, 270, -90, 450])
@pytest.mark.parametrize("sheet", SHEETS)
def test_a_stamp_is_upright_and_inside_what_is_seen(sheet, turn):
    merged = bound(saved(document(content="", Rotate=turn, **SHEETS[sheet])))
    assert_upright_at_the_foot(merged)
    assert "DRAFT Page 1 of 1" in " ".join(read(merged).pages[0].extract_text().split())


@pytest.mark.parametrize(
    "content",
    [
        "0.5 0 0 -0.5 0 792 cm",
        "q q 0 1 -1 0 0 0 cm " * 10,
        "Q Q 3 0 0 3 0 0 cm",
        "0 0 1 1 re W n q",
        "BT 3 Tr 20 Tc 30 Tz",
    ],
)
def test_what_a_page_leaves_open_does_not_reach_the_stamp(content):
    assert rendered(bound(saved(document(content=content)))) == rendered(bound(saved(document(content=""))))


def test_inherited_resources_size_and_turn_are_kept():
    writer = document(2)
    writer.root_object["/Pages"].update(
        pdf({"/Resources": {"/Font": FONTS}, "/Rotate": 90, "/MediaBox": [0, 0, 612, 1008]})
    )
    for page in writer.pages:
        del page["/Resources"], page["/MediaBox"]
    merged = bound(saved(writer))
    assert rendered(merged, 1).size == (1008, 612)
    assert rendered(merged, 1).crop((0, 0, 1008, 570)) == rendered(saved(writer), 1).crop((0, 0, 1008, 570))


def test_content_in_several_streams_is_joined():
    writer = document()
    parts = [add(writer, stream(part)) for part in (b"BT /F1 12 Tf 72 700", b"Td (joined) Tj ET")]
    writer.pages[0].update(pdf({"/Contents": parts}))
    with pdfplumber.open(io.BytesIO(bound(saved(writer)))) as merged:
        assert merged.pages[0].extract_text() == "joined\nDRAFT Page 1 of 1"


def test_a_stamp_stands_out_on_a_black_scan():
    foot = rendered(bound(saved(document(content="0 g 0 0 612 792 re f"))), scale=3).convert("L")
    label = np.asarray(foot.crop((3 * 545, 3 * 770, 3 * 590, 3 * 779)))
    assert np.median(label) > 200 and label.min() < 60
