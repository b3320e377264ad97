"""Small projects with files of the user's own."""

import json

from pypdf import PdfReader

from assembler.project.loading import Options
from assembler.workflow.checking import check_project
from tests.support import FILING, run, write_project

LETTER = "templates/ontario-s9/letter.html"


def project(folder, toml="", files=None):
    write_project(folder, FILING + toml)
    for name, content in (files or {}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def found(folder, code, **options):
    return [finding for finding in check_project(folder, Options(**options)).findings if finding.code == code]


def the_error(folder, **options):
    (error,) = check_project(folder, Options(**options)).findings.at_level("error")
    return error


def build(folder, *arguments):
    result = run("build", folder, *arguments)
    assert result.exit_code == 0, result.stderr
    return folder / "build"


def built_findings(out, code):
    return [f["message"] for f in json.loads((out / "findings.json").read_bytes())["findings"] if f["code"] == code]


def page_texts(out):
    return [" ".join(page.extract_text().split()) for page in PdfReader(out / "submission.pdf").pages]


def confirmation(message):
    """The lines that a gap gives to paste."""
    return "\n" + message[message.index("[[confirm]]") :] + "\n"
