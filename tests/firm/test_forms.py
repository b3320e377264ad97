import io
import tomllib

import pypdfium2
import pytest
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject
from reportlab.pdfgen.canvas import Canvas

from assembler.workflow.checking import check_project
from tests.firm.projects import build, found, project, the_error
from tests.support import SHARED, needs_shared, run

ENTRY = '[[attachments]]\nrole = "application-form"\nfiles = ["form.pdf"]\nmapping = "form.toml"\n'


def form():
    file = io.BytesIO()
    canvas = Canvas(file)
    fields = canvas.acroForm
    fields.textfield(name="site.name", tooltip="Name of the site", x=50, y=700, width=200, height=18, maxlen=None)
    fields.textfield(name="Notes", x=50, y=600, width=120, height=60, fieldFlags="multiline", maxlen=None)
    fields.textfield(name="Code", x=50, y=560, width=60, height=18, maxlen=6, fieldFlags="comb required")
    fields.checkbox(name="Agreed", x=50, y=520, fieldFlags="")
    fields.radio(name="Use", value="Urban", selected=True, x=50, y=480, fieldFlags="radio")
    fields.radio(name="Use", value="Rural", x=90, y=480, fieldFlags="radio")
    fields.choice(name="Province", value="ON", options=[("Ontario", "ON"), ("Québec", "QC")], x=50, y=420)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def with_form(folder, mapping, pdf=None):
    return project(folder, ENTRY, {"form.pdf": pdf or form(), "form.toml": mapping})


def values(folder):
    checked = check_project(folder)
    assert not checked.failed, list(checked.findings)
    (opened,) = checked.attachments.values()
    return {name: field.get("/V") for name, field in opened.reader.get_fields().items()}


def as_drawn(submission):
    """The form's page with its appearance streams made part of it, as a viewer that knows no forms shows it."""
    number = next(
        at
        for at, page in enumerate(PdfReader(submission).pages)
        if "/Widget" in str([a.get_object().get("/Subtype") for a in page.annotations or ()])
    )
    document = pypdfium2.PdfDocument(submission.read_bytes())
    pypdfium2.raw.FPDFPage_Flatten(document[number], 0)
    flat = io.BytesIO()
    document.save(flat)
    return pypdfium2.PdfDocument(flat.getvalue())[number]


def ink(page, x, y):
    """How dark the middle of the 20-point button at x, y is."""
    top = page.get_height() - y - 20
    return 255 - page.render().to_pil().convert("L").crop((x + 6, top + 6, x + 14, top + 14)).getextrema()[0]


def test_every_kind_of_field_is_filled_and_drawn(tmp_path):
    mapping = """site.name = "Łęczna “Énergie”"\nNotes = "It burns {{ sources.F1.flow }} of gas from {{ site.name }}."
    Code = { key = "sources.F1.height", unit = "m", digits = 2 }\nAgreed = true\nUse = "site.land_use"
    Province = "québec"\n"""
    out = build(with_form(tmp_path, mapping))
    stored = {
        name.rpartition(".")[2]: f.get("/V") for name, f in PdfReader(out / "submission.pdf").get_fields().items()
    }
    assert stored.items() >= {"Code": "6.7", "Agreed": "/Yes", "Use": "/Rural", "Province": "QC"}.items()
    page = as_drawn(out / "submission.pdf")
    text = " ".join(page.get_textpage().get_text_range().split())
    assert all(words in text for words in ("Łęczna “Énergie”", "750 scfm", "Example Road Landfill.", "Québec"))
    assert ink(page, 50, 520) > 200 and ink(page, 90, 480) > 200 and ink(page, 50, 480) < 100


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('Ntoes = "x"', '"Notes"'),
        ('Use = "Rurla"', '"Rural"'),
        ('Province = "Yukon"', "Ontario, Québec"),
        ('Agreed = "perhaps"', "true or false"),
        ('Notes = "aplicant.name"', "applicant.name"),
        ('Notes = "{{ gas.methan }}"', "gas.methane"),
        ('Notes = "ᐃᖃᓗᐃᑦ"', "have no"),
        ("Notes = [1, 2]", "one value"),
        ('Notes = { key = "gas.methane", units = "%" }', "unit ="),
    ],
)
def test_a_fault_in_the_mapping_gives_its_line_and_the_nearest_name(tmp_path, line, said):
    error = the_error(with_form(tmp_path, f'Code = "1"\n{line}'))
    assert (error.place.file, error.place.line) == ("form.toml", 2)
    assert said in error.message


def test_text_is_shrunk_to_fit_and_reported_when_it_cannot_be(tmp_path):
    assert not found(with_form(tmp_path, f'Code = 1\n"site.name" = "{"n" * 60}"'), "form-field")
    gaps = found(with_form(tmp_path, f'Code = 1234567\n"site.name" = "{"n" * 90}"'), "form-field")
    assert [gap.subject for gap in gaps] == ["Code", "site.name"]
    assert "requires" in found(with_form(tmp_path, ""), "form-field")[0].message


def test_a_missing_detail_shows_and_words_that_look_like_keys_can_be_kept(tmp_path):
    folder = with_form(tmp_path, '"site.name" = "site.county"\nNotes = { text = "site.com" }\nCode = "a.b"')
    assert values(folder).items() >= {"site.name": "[County or district]", "Notes": "site.com", "Code": "a.b"}.items()


def test_the_starter_mapping_names_every_field_changes_none_and_is_never_overwritten(tmp_path):
    (with_form(tmp_path, "") / "form.toml").unlink()
    arguments = ("fields", tmp_path / "form.pdf", "--mapping", tmp_path / "form.toml")
    listing = run(*arguments).stdout
    assert '"Urban", "Rural"' in listing and "Name of the site" in listing
    assert len(tomllib.loads((tmp_path / "form.toml").read_text("utf-8"))) == 6
    assert values(tmp_path)["Use"] == "/Urban"
    assert "already there" in run(*arguments).stderr


def blank(acro_form=None):
    writer, file = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    if acro_form:
        writer.root_object[NameObject("/AcroForm")] = DictionaryObject(
            {NameObject(n): ArrayObject() for n in acro_form}
        )
    writer.write(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("pdf", "said"), [(blank(["/XFA", "/Fields"]), "XFA"), (blank(), "no fields"), (b"<html>Sign in</html>", "PDF")]
)
def test_a_file_that_cannot_be_filled_says_why(tmp_path, pdf, said):
    assert said in the_error(with_form(tmp_path, "", pdf)).message
    listing = run("fields", tmp_path / "form.pdf")
    assert listing.exit_code == 1 and said in listing.stderr


@needs_shared
@pytest.mark.parametrize(
    ("name", "mapping", "shown"),
    [
        ("libreoffice-form.pdf", '"Last Name" = "Côté"\ngdpr = true\nNationality = "French"', "Alice Côté French"),
        ("pdflatex-forms.pdf", 'Name = "Côté"\nCheck = true', "Côté"),
    ],
)
def test_real_forms(tmp_path, name, mapping, shown):
    out = build(with_form(tmp_path, mapping, (SHARED / "pdfs/attachments" / name).read_bytes()))
    text = as_drawn(out / "submission.pdf").get_textpage().get_text_range()
    assert all(word in text for word in shown.split())


def test_a_form_is_filled_when_only_some_of_its_pages_are_attached(tmp_path):
    writer, file = PdfWriter(clone_from=io.BytesIO(form())), io.BytesIO()
    writer.insert_blank_page(100, 100, 0)
    writer.encrypt("", "owner", algorithm="AES-128")
    writer.write(file)
    out = build(project(tmp_path, ENTRY + 'pages = "2"', {"form.pdf": file.getvalue(), "form.toml": 'Notes = "Kept"'}))
    assert "Kept" in as_drawn(out / "submission.pdf").get_textpage().get_text_range()
