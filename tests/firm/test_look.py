import io
import json

import pytest
from PIL import Image
from pypdf import PdfReader

from assembler.document.logo import logo_picture
from tests.firm.projects import build, page_texts, project, the_error


def image(kind, mode="RGB", **options):
    saved = io.BytesIO()
    Image.new(mode, (400, 100)).save(saved, kind, **options)
    return saved.getvalue()


def test_a_shared_file_sets_the_look_and_the_project_wins(tmp_path):
    shared = tmp_path / "firm"
    (shared / "art").mkdir(parents=True)
    (shared / "ours/common").mkdir(parents=True)
    (shared / "art/logo.jpg").write_bytes(image("JPEG", "CMYK"))
    (shared / "ours/common/divider.html").write_text("<h1>{{ full_title }}</h1><p>The firm's divider</p>")
    (shared / "firm.toml").write_text(
        'name = "Example Engineering"\nlogo = "art/logo.jpg"\npaper = "A4"\nfooter = "Shared"\ntemplates = "ours"'
    )
    folder = project(tmp_path / "job", '[firm]\nfile = "../firm/firm.toml"\nfooter = "Job 7"\ncolour = "#a03"')
    assert "--allow" in the_error(folder).message
    out = build(folder, "--allow", shared)
    cover, texts = PdfReader(out / "submission.pdf").pages[0], page_texts(out)
    assert round(cover.mediabox.height) == 842
    assert len(cover.images) == 1
    assert "Example Engineering" in texts[0] and "Example Engineering" in texts[1]
    assert "Job 7" in texts[0] and "Shared" not in texts[0]
    assert any("The firm's divider" in text for text in texts)
    inputs = json.loads((out / "manifest.json").read_bytes())["inputs"]
    assert {"../firm/firm.toml", "../firm/art/logo.jpg", "../firm/ours/common/divider.html"} <= inputs.keys()


@pytest.mark.parametrize(
    ("toml", "files", "where", "said"),
    [
        ('colour = "teal"', {}, "project.toml", "hexadecimal"),
        ('logo = "a.png"', {"a.png": "<svg/>"}, "a.png", "PNG or JPEG"),
        ('logo = "a.png"', {"a.png": image("PNG")[:90]}, "a.png", "PNG or JPEG"),
        ('file = "f.toml"', {"f.toml": '[firm]\ncolor = "#123456"'}, "f.toml", '"colour"'),
        ('file = "f.toml"', {"f.toml": 'logo = "../x.png"'}, "f.toml", "outside the project"),
        ('file = "f.toml"', {}, "f.toml", "no such file"),
        ('templates = "none"', {}, "project.toml", "not a folder"),
    ],
)
def test_faults_are_named(tmp_path, toml, files, where, said):
    error = the_error(project(tmp_path, f"[firm]\n{toml}", files))
    assert error.place.file == where
    assert said in error.message


def test_a_photographed_logo_is_turned_upright():
    exif = Image.Exif()
    exif[0x0112] = 6  # a quarter turn
    picture = logo_picture(image("JPEG", exif=exif))
    assert picture.height == 4 * picture.width
