import subprocess
import zipfile

import pytest
from lxml import etree

from tests.support import FILING, needs_libreoffice, run, write_project

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
REVISED = FILING.replace("270 m", "290 m") + '[[fees]]\ndescription = "Review <b> & *more*"\namount = 500\n'


def redline(folder, old, new):
    sides = write_project(folder / "old", old), write_project(folder / "new", new)
    assert run("diff", *sides, "--redline", folder / "redline.docx").exit_code == 1
    return folder / "redline.docx"


@pytest.fixture(scope="module")
def forward(tmp_path_factory):
    return redline(tmp_path_factory.mktemp("forward"), FILING, REVISED)


def paragraphs(path, without):
    """The documents' text once every change of one kind is taken out, as Word does on accepting or rejecting all."""
    with zipfile.ZipFile(path) as archive:
        body = etree.fromstring(archive.read("word/document.xml"))
    for change in list(body.iter(W + without)):
        holder = change.getparent()
        whole = {W + "trPr": W + "tr", W + "rPr": W + "p"}.get(holder.tag)
        gone = next(change.iterancestors(whole)) if whole else change
        gone.getparent().remove(gone)
    texts = ["".join(paragraph.itertext()) for paragraph in body.iter(W + "p")]
    return [text for text in texts[next(n for n, t in enumerate(texts) if t.startswith("Document: ")) :] if text]


def test_accepting_gives_the_new_text_and_rejecting_the_old(forward, tmp_path):
    accepted, rejected = paragraphs(forward, "del"), paragraphs(forward, "ins")
    assert {"290 m", "1980", "Review <b> & *more*"} <= set(accepted) - set(rejected)
    assert {"270 m", "2140"} <= set(rejected) - set(accepted)
    backward = redline(tmp_path, REVISED, FILING)
    assert (paragraphs(backward, "ins"), paragraphs(backward, "del")) == (accepted, rejected)


@needs_libreoffice
def test_an_office_suite_reads_them_as_tracked_changes(forward, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "fodt", "--outdir", tmp_path, forward]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    converted = (tmp_path / "redline.fodt").read_text("utf-8")
    assert "<text:deletion>" in converted and "<text:insertion>" in converted
