import io
import zipfile

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from assembler.document import libreoffice
from assembler.document.word_files import made_inert, pack, paragraphs, unpack
from tests.firm.projects import build, built_findings, found, page_texts, project, the_error
from tests.support import needs_libreoffice

ENTRY = '[[documents]]\ntemplate = "ours.docx"\n'


def saved(document):
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def word(*lines, footer=""):
    """A Word file whose tags are split across runs, as Word splits them."""
    document = docx.Document()
    for line in lines:
        paragraph = document.add_paragraph(line[:5])
        paragraph.add_run(line[5:])
    document.sections[0].footer.paragraphs[0].text = footer
    return saved(document)


@pytest.fixture
def no_libreoffice(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)


def test_it_is_filled_with_the_names_of_the_document_it_replaces(tmp_path, no_libreoffice):
    template = word(
        "To {{ detail(“contact.name”) }} of {{\u00a0typed('contact.company') }}",
        "{%p for source in sources %}",
        '{{ stated(source.key ~ ".flow") }}',
        "{%p endfor %}",
        '{{ narrative("letter") }} End.',
        footer="{{ date }}",
    )
    toml = 'replaces = "letter"\n[contact]\ncompany = "A & <B>"\n[[narratives]]\nfile = "n.md"\nsection = "letter"'
    out = build(project(tmp_path, ENTRY + toml, {"ours.docx": template, "n.md": "One **bold**.\n\n- two"}))
    first = (out / "docx/letter.docx").read_bytes()
    filled = docx.Document(io.BytesIO(first))
    assert [paragraph.text for paragraph in filled.paragraphs] == [
        "To [Technical contact's name] of A & <B>",
        "750\u00a0scfm",
        "One bold.",
        "• two End.",
    ]
    assert [run.text for paragraph in filled.paragraphs for run in paragraph.runs if run.bold] == ["bold"]
    assert filled.sections[0].footer.paragraphs[0].text == "30 June 2011"
    (message,) = built_findings(out, "not-converted")
    assert "docx/letter.docx" in message and "save it as PDF" in message
    assert (build(tmp_path) / "docx/letter.docx").read_bytes() == first


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("{{ packge_title }}", '"package_title"'),
        ('{{ v("gas.methan") }}', "gas.methane"),
        ("{%p fore x in y %}", '"for"'),
        ("{{ date", "not closed"),
        ("{{ v.__globals__ }}", "plain data"),
        ('{% include "project.toml" %}', "no template"),
        ('{{ "a" * 10**10 }}', "limit"),
    ],
)
def test_an_error_gives_the_paragraph_and_the_fix(tmp_path, line, said):
    template = word("{%p if draft %}", "Dear Director,", "{%p endif %}", line, "Yours")
    error = the_error(project(tmp_path, ENTRY, {"ours.docx": template}))
    assert (error.place.file, error.place.line) == ("ours.docx", 4)
    assert said in error.message


def test_the_files_properties_are_sandboxed_too(tmp_path):
    document = docx.Document()
    document.core_properties.title = "{{ date.__class__ }}"
    assert "plain data" in the_error(project(tmp_path, ENTRY, {"ours.docx": saved(document)})).message


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("word/document.xml", bytes(101 * 2**20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (lambda: b"", "not a whole Word file"),
        (lambda: word("x")[:3000], "not a whole Word file"),
        (lambda: b"\xd0\xcf\x11\xe0", "old .doc"),
        (lambda: pack({"mimetype": b"odt"}), "not a Word file"),
        (lambda: pack(unpack(word("x")) | {"word/styles.xml": b"<!DOCTYPE a><a/>"}), "DOCTYPE"),
        (bomb, "limit"),
    ],
)
def test_other_files_are_refused_by_name(tmp_path, content, said):
    error = the_error(project(tmp_path, ENTRY, {"ours.docx": content()}))
    assert error.place.file == "ours.docx" and said in error.message


def test_links_and_changing_fields_are_taken_out_and_their_last_text_stays():
    document = docx.Document()
    link = document.part.relate_to("file:///elsewhere/logo.png", RELATIONSHIP_TYPE.IMAGE, is_external=True)

    def field(*instruction):
        begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{k}"/></w:r>' for k in ("begin", "separate", "end"))
        code = "".join(f"<w:r><w:instrText>{part}</w:instrText></w:r>" for part in instruction)
        return f"{begin}{code}{separate}<w:r><w:t>shown </w:t></w:r>{end}"

    simple = '<w:fldSimple w:instr="DATE"><w:r><w:t>then</w:t></w:r></w:fldSimple>'
    body = f'{field("INCLUDE", "TEXT other.txt")}{field("PAGE")}{simple}<a:blip r:link="{link}"/>'
    document.element.body.insert(0, parse_xml(f"<w:p {nsdecls('w', 'a', 'r')}>{body}</w:p>"))
    inert, lost = made_inert(unpack(saved(document)))
    everything = b"".join(inert.values())
    assert lost and paragraphs(inert, body_only=True) == ["shown shown then"]
    assert not any(sign in everything for sign in (b"elsewhere", b"other.txt", b'"DATE"', b"r:link"))
    assert b">PAGE<" in everything


def test_a_stale_figure_in_it_is_found(tmp_path, no_libreoffice):
    folder = project(tmp_path, ENTRY, {"ours.docx": word("Hello.", "The flow is 600 scfm.")})
    assert [str(finding.place) for finding in found(folder, "stale-text")] == ["ours.docx:2"]


@needs_libreoffice
def test_it_joins_the_submission_under_the_packages_page_numbers(tmp_path):
    template = word('It burns {{ stated("sources.F1.flow") }}.', footer="Page 1 of 1")
    out = build(project(tmp_path, ENTRY + 'title = "Our statement"', {"ours.docx": template}))
    texts = page_texts(out)
    (number,) = [number for number, text in enumerate(texts, 1) if "It burns 750 scfm." in text]
    assert texts[number - 1].count("Page") == 1 and f"Page {number} of {len(texts)}" in texts[number - 1]
    assert any(f"Ourstatement{number}" in text.replace(" ", "").replace(".", "") for text in texts)
