"""assembler extract, and files that cannot be read."""

import io
import json

import pytest
from click.testing import CliRunner
from pypdf import PdfWriter

from assembler.cli import cli
from extractors.documents import read_document
from extractors.errors import ReadError
from tests.extraction.typesetting import typeset
from tests.support import SHARED, needs_shared

SHEET = typeset("# Open flare\n@leaders\nGas flow | 75 to 750 scfm\nHeight | 20 ft\nOverall flare height | 24 ft")
APPROVAL = typeset("# CERTIFICATE OF APPROVAL\nNUMBER 1234-5ABCDE\nIssue Date: May 5, 2011\nYou have applied for it.")


def encrypted(password):
    writer = PdfWriter(clone_from=io.BytesIO(SHEET))
    writer.encrypt(password, "owner", algorithm="AES-256")
    pdf = io.BytesIO()
    writer.write(pdf)
    return pdf.getvalue()


def extract(*arguments):
    return CliRunner().invoke(cli, ["extract", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "sheet.pdf"
    path.write_bytes(SHEET)
    return path


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (encrypted("secret"), "locked with a password"),
        (SHEET[:300], "damaged"),
        (b"<!DOCTYPE html><html>Sign in</html>", "web page"),
        (b"\x89PNG\r\n\x1a\n", "picture"),
        (b"just some words", "not a PDF"),
        (typeset("Minutes of the meeting of 3 May."), "not a flare's specification"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_and_does_not_stop_the_others(tmp_path, sheet, data, cause):
    bad = tmp_path / "bad.pdf"
    bad.write_bytes(data)
    result = extract(bad, sheet, "--json")
    assert result.exit_code == 1
    assert "bad.pdf" in result.stderr and cause in result.stderr
    assert json.loads(result.stdout)["file"] == str(sheet)


def test_json_has_each_value_with_its_evidence(sheet):
    found = json.loads(extract(sheet, "--json").stdout)
    flow = found["fields"]["flow_max"]
    assert found["kind"] == "flare-spec"
    assert (flow["value"], flow["unit"], flow["page"], flow["text"]) == (750, "scfm", 1, "Gas flow: 75 to 750 scfm")
    assert [one["value"] for one in found["ambiguous"]["height"]] == [20, 24]


def test_the_table_shows_values_and_candidates(sheet):
    lines = [" ".join(line.split()) for line in extract(sheet).stdout.splitlines()]
    assert "flow_max 750 scfm page 1 Gas flow: 75 to 750 scfm" in lines
    assert "could be 24 ft page 1 Overall flare height: 24 ft" in lines


@pytest.mark.parametrize("data", [encrypted(""), b"\xef\xbb\xbf\r\n" + SHEET], ids=["no copying", "junk first"])
def test_a_pdf_that_opens_without_a_password_is_read(sheet, data):
    sheet.write_bytes(data)
    assert read_document(sheet).fields["flow_max"].value == 750


def test_a_document_of_another_kind_is_refused(sheet):
    sheet.write_bytes(APPROVAL)
    with pytest.raises(ReadError, match="This is an approval, not a flare's specification"):
        read_document(sheet, expect="flare-spec")


@needs_shared
@pytest.mark.parametrize("name", ["multicolumn", "libreoffice-form", "nics-background-checks-2015-11-rotated"])
def test_an_unrelated_pdf_is_refused(name):
    with pytest.raises(ReadError, match="not a flare's specification"):
        read_document(SHARED / "pdfs" / "attachments" / f"{name}.pdf")
