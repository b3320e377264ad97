import io
import re

import docx
import pytest
from pypdf import PdfReader
from reportlab.pdfgen.canvas import Canvas

from assembler.document import libreoffice
from assembler.document.provenance import from_word
from assembler.document.word_files import unpack
from assembler.project.loading import Options
from assembler.workflow.checking import check_project
from tests.firm.projects import build, built_findings, confirmation, found, page_texts, project, the_error
from tests.support import copy_sample, needs_libreoffice

SECRET = '[[attachments]]\nappendix = "K"\nfiles = ["secret.pdf"]\nconfidential = true\nreason = "Prices"\n'
LESS_GAS = {"sources.F1.flow": "600 scfm"}


def pdf(*pages, keywords="", footer=("DRAFT", "Page 99")):
    """A PDF as Word saves one: the keywords kept, and each part of the footer drawn by itself."""
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.setKeywords(keywords)
    for text in pages:
        canvas.drawString(72, 700, text)
        for at, words in enumerate(footer):
            canvas.drawString(280 + 200 * at, 38, words)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def keywords_of(out, name):
    return docx.Document(out / f"docx/{name}.docx").core_properties.keywords


def test_a_word_file_remembers_its_values_through_a_save(tmp_path):
    document, file = docx.Document(build(project(tmp_path)) / "docx/summary.docx"), io.BytesIO()
    document.add_paragraph("More.")
    document.save(file)
    assert from_word(unpack(file.getvalue())).values["sources.F1.flow"] == "750 scfm"


def test_a_pdf_saved_from_the_word_file_stands_in_until_a_value_changes(tmp_path):
    keywords = keywords_of(build(project(tmp_path)), "summary")
    edit = pdf("Our summary: 750 scfm", "Its second page", keywords=keywords)
    out = build(project(tmp_path, '[edits]\nsummary = "summary.pdf"', {"summary.pdf": edit}))
    assert not built_findings(out, "stale-edit") and not built_findings(out, "unfinished-edit")
    texts, reader = page_texts(out), PdfReader(out / "submission.pdf")
    first = next(at for at, text in enumerate(texts) if "Our summary" in text)
    assert all(
        re.findall(r"Page \d+ of \d+|Page 99", text) == [f"Page {n} of {len(texts)}"] for n, text in enumerate(texts, 1)
    )
    assert texts[first].count("DRAFT") == 1
    marks = {item.title: reader.get_destination_page_number(item) for item in flat(reader.outline)}
    assert marks["Summary"] == first and "summary" not in marks
    assert sorted(marks.values())[sorted(marks.values()).index(first) + 1] == first + 2
    (stale,) = found(tmp_path, "stale-edit", settings=LESS_GAS)
    assert "sources.F1.flow (600" in stale.message


def flat(outline):
    return [inner for item in outline for inner in (flat(item) if isinstance(item, list) else [item])]


def test_a_pdf_of_unknown_origin_needs_a_confirmation_that_lapses(tmp_path):
    toml = '[edits]\nsummary = "summary.pdf"'
    (gap,) = found(project(tmp_path, toml, {"summary.pdf": pdf("1750 scfm")}), "stale-edit")
    assert "sources.F1.flow (750" in gap.message
    project(tmp_path, toml + confirmation(gap.message))
    assert not found(tmp_path, "stale-edit")
    assert "lapsed" in found(tmp_path, "stale-edit", settings=LESS_GAS)[0].message


def test_page_numbers_printed_in_an_edit_are_values_too(tmp_path):
    toml = '[[attachments]]\nappendix = "A"\nfiles = ["a.pdf"]\n'
    out = build(project(tmp_path, toml, {"a.pdf": pdf("1")}))
    edit = pdf("Contents", keywords=keywords_of(out, "contents"))
    assert not found(project(tmp_path, toml + '[edits]\ncontents = "c.pdf"', {"c.pdf": edit}), "stale-edit")
    (tmp_path / "a.pdf").write_bytes(pdf("1", "2"))
    assert found(tmp_path, "stale-edit")


@pytest.mark.parametrize(
    "edit", [pdf("Status: DRAFT, for review"), pdf("Letter", footer=["Example Engineering, Page 1 of 1"])]
)
def test_marks_that_cannot_be_taken_off_are_a_gap(tmp_path, edit):
    (gap,) = found(project(tmp_path, '[edits]\nletter = "l.pdf"', {"l.pdf": edit}), "unfinished-edit")
    assert (gap.place.file, gap.place.page) == ("l.pdf", 1)


def test_the_public_copy_leaves_out_an_edit_of_the_full_one(tmp_path):
    keywords = keywords_of(build(project(tmp_path, SECRET, {"secret.pdf": pdf("x")})), "letter")
    toml = SECRET + '[edits]\nletter = "l.pdf"'
    out = build(project(tmp_path, toml, {"l.pdf": pdf("The price is $91,000", keywords=keywords)}), "--public")
    assert "91,000" not in " ".join(page_texts(out))
    (message,) = built_findings(out, "edit-not-public")
    public_keywords = keywords_of(out, "letter")
    assert (
        "letter"
        in check_project(project(tmp_path, toml + confirmation(message)), Options(public=True)).drafts.stand_ins
    )
    (tmp_path / "l.pdf").write_bytes(pdf("Another price", keywords=keywords))
    assert found(tmp_path, "edit-not-public", public=True)
    (tmp_path / "l.pdf").write_bytes(pdf("No price", keywords=public_keywords))
    assert not found(tmp_path, "edit-not-public", public=True)
    assert "public copy" in found(tmp_path, "stale-edit")[0].message


def test_without_libreoffice_the_message_says_to_save_as_pdf(tmp_path, monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)
    edit = (build(project(tmp_path)) / "docx/letter.docx").read_bytes()
    (gap,) = found(project(tmp_path, '[edits]\nletter = "l.docx"', {"l.docx": edit}), "not-converted")
    assert "save it as PDF" in gap.message
    assert "build folder" in the_error(project(tmp_path, '[edits]\nletter = "build/docx/letter.docx"')).message
    assert '"letter"' in the_error(project(tmp_path, '[edits]\nleter = "l.docx"')).message


@needs_libreoffice
def test_a_conversion_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(libreoffice, "MAX_SECONDS", 0.01)
    with pytest.raises(libreoffice.NotConverted, match="limit"):
        libreoffice.to_pdfs({"a": b""})


@needs_libreoffice
def test_a_report_edited_from_the_draft_goes_into_a_final_package(tmp_path):
    folder = copy_sample("eca-application", tmp_path)
    report = docx.Document(build(folder) / "docx/report.docx")
    last = [paragraph for paragraph in report.paragraphs if paragraph.style.name == "Heading 2"][-1]
    last.insert_paragraph_before("A section of our own", "Heading 2").paragraph_format.page_break_before = True
    report.save(folder / "report.docx")
    arguments = ("--set", "edits.report=report.docx")
    # A longer report moves the appendices, whose pages it may print.
    for gap in found(folder, "stale-edit", settings={"edits.report": "report.docx"}):
        assert "is out of date: the page of" in gap.message
        with (folder / "project.toml").open("a", encoding="utf-8") as file:
            file.write(confirmation(gap.message))
    out = build(folder, "--final", *arguments)
    assert not built_findings(out, "lost-section")
    first, texts, reader = (out / "submission.pdf").read_bytes(), page_texts(out), PdfReader(out / "submission.pdf")
    assert not any("DRAFT" in text for text in texts)
    marks = {item.title: reader.get_destination_page_number(item) for item in flat(reader.outline)}
    page = marks["A section of our own"]
    assert "A section of our own" in texts[page] and texts[page].count("Page ") == 1
    assert any(f"Asectionofourown{page + 1}" in re.sub("[ .]", "", text) for text in texts[:5])
    assert (build(folder, "--final", *arguments) / "submission.pdf").read_bytes() == first
    (stale,) = found(folder, "stale-edit", settings={"edits.report": "report.docx", "gas.methane": "48 %"})
    assert re.search(r"gas.methane was \d+ % and is now 48 %", stale.message)


def test_a_narrative_cannot_name_a_withheld_file(tmp_path):
    files = {"secret.pdf": pdf("x"), "n.md": "See {{ attachments.1.files.1 }}."}
    out = build(project(tmp_path, SECRET + '[[narratives]]\nfile = "n.md"', files), "--public")
    assert "See (withheld)." in (out / "text/n.md").read_text("utf-8")
