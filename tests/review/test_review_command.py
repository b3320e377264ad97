import base64
import hashlib
import io
import json
import re
import zipfile

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfWriter
from reportlab.pdfgen.canvas import Canvas

from assembler.review.page.crops import crops_of
from assembler.trace import Extracted, Value
from assembler.workflow.checking import check_project
from tests.support import FILING, copy_sample, run, write_project

FILES = ("review.html", "calculations.xlsx")
SECRETS = ("flare-proposal", "Flare capacity", "EFW-C6", "Example Flare Works")


def everything_in(folder):
    with zipfile.ZipFile(folder / "calculations.xlsx") as book:
        return (folder / "review.html").read_text("utf-8") + "".join(book.read(n).decode() for n in book.namelist())


@pytest.fixture
def confidential(tmp_path):
    project = copy_sample("candlestick-flare", tmp_path)
    marked = 'confidential = true\nreason = "Holds prices"\nheight = "30 ft"\nspec ='
    return write_project(project, (project / "project.toml").read_text("utf-8").replace("spec =", marked))


def test_the_same_project_gives_the_same_bytes_wherever_it_is(tmp_path):
    first, second = (copy_sample("candlestick-flare", tmp_path / name) for name in "ab")
    assert run("review", first).exit_code == run("review", second, "--out", tmp_path / "out").exit_code == 0
    assert sorted(path.name for path in (first / "build").iterdir()) == sorted(FILES)
    assert [(first / "build" / n).read_bytes() for n in FILES] == [(tmp_path / "out" / n).read_bytes() for n in FILES]


def test_a_public_copy_holds_nothing_of_a_confidential_file(confidential, tmp_path):
    run("review", confidential, "--out", tmp_path / "full")
    run("review", confidential, "--out", tmp_path / "public", "--public")
    full, public = everything_in(tmp_path / "full"), everything_in(tmp_path / "public")
    assert [secret for secret in SECRETS if secret in full] == list(SECRETS)
    assert [secret for secret in SECRETS if secret in public] == []
    assert {key.partition(".")[0] for key in re.findall('<img data-key="(.*?)"', public)} == {"approval"}
    assert "750\u00a0scfm" in public


def test_beside_a_build_it_is_listed_public_if_that_is_and_cleared_by_the_next(confidential):
    build = confidential / "build"
    run("build", confidential, "--public")
    before = json.loads((build / "manifest.json").read_bytes())
    result = run("review", confidential)
    listed = {name: hashlib.sha256((build / name).read_bytes()).hexdigest() for name in FILES}
    assert json.loads((build / "manifest.json").read_bytes()) == before | {"outputs": before["outputs"] | listed}
    assert not any(secret in everything_in(build) for secret in SECRETS)
    assert result.stderr == ""
    assert "Build it again" in run("review", confidential, "--set", "gas.methane=45 %").stderr
    run("build", confidential)
    assert not any((build / name).exists() for name in FILES)


def test_nothing_is_written_for_a_bad_project_an_unreadable_manifest_or_a_blocked_file(tmp_path):
    project, out = write_project(tmp_path / "project", FILING), tmp_path / "out"
    assert run("review", project, "--out", out, "--set", "gas.methane=50").exit_code == 1
    assert not out.exists()
    (out / "calculations.xlsx").mkdir(parents=True)
    assert "cannot be written" in run("review", project, "--out", out).stderr
    assert [path.name for path in out.iterdir()] == ["calculations.xlsx"]
    (out / "manifest.json").write_text('{"public": tr')
    assert "not JSON" in run("review", project, "--out", out).stderr


def test_a_workbook_that_a_reviewer_saved_is_kept(tmp_path):
    project, build = write_project(tmp_path, FILING), tmp_path / "build"
    run("review", project)
    assert run("review", project, "--set", "gas.methane=45 %").stderr == ""
    book = openpyxl.load_workbook(build / "calculations.xlsx")
    book["Summary"]["G1"] = "Checked"
    book.save(build / "calculations.xlsx")
    assert "kept as calculations.kept.xlsx" in run("review", project).stderr
    assert openpyxl.load_workbook(build / "calculations.kept.xlsx")["Summary"]["G1"].value == "Checked"


@pytest.mark.parametrize(("turn", "box"), [(0, (100, 280, 160, 300)), (90, (500, 100, 520, 160))])
def test_the_highlight_lies_on_the_box_as_the_page_is_displayed(tmp_path, turn, box):
    drawn = io.BytesIO()
    page = Canvas(drawn, (600, 800))
    page.setFillGray(0.5)
    page.rect(100, 500, 60, 20, stroke=0, fill=1)
    page.save()
    writer = PdfWriter(clone_from=drawn)
    writer.pages[0].rotate(turn)
    writer.write(tmp_path / "sheet.pdf")
    study = check_project(write_project(tmp_path, FILING)).study
    value = Value("read", "Read", 1.0, "m", Extracted(study.folder.file("sheet.pdf").name, "Sheet", "1 m", 1, box))
    crop = crops_of(study, [value])["read"]
    picture = Image.open(io.BytesIO(base64.b64decode(crop.address.partition(",")[2]))).convert("RGB")
    red, _, blue = picture.getpixel((picture.width // 2, picture.height // 2))
    assert red == pytest.approx(128, abs=12) and blue < 80  # the grey block, under yellow
