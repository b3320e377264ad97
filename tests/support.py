"""What many tests share."""

import html
import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from assembler.cli import cli

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference folder is not beside this checkout")
needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

# The flare of the 2011 filing with every value typed. It ends inside [sources.F1], so a test can append to it.
FILING = """format = 1
package = "ontario-s9"
date = 2011-06-30

[applicant]
name = "Example Waste Services Ltd."

[site]
name = "Example Road Landfill"
land_use = "rural"

[gas]
methane = "50 %"
standard_temperature = "25 degC"

[sources.F1]
kind = "open-flare"
flow = "750 scfm"
height = "22 ft"
exit_diameter = "1 m"
exit_temperature = "760 degC"
destruction_efficiency = "98 %"
nox_factor = "0.068 lb/MMBtu"
co_factor = "0.37 lb/MMBtu"
boundary_distance = "270 m"
"""


def run(*arguments):
    """Run the command line in this process. An exception fails the test."""
    return CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)


def write_project(folder, toml):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(toml, encoding="utf-8")
    return folder


def copy_sample(name, folder):
    return shutil.copytree(ROOT / "samples" / name, folder / name, ignore=shutil.ignore_patterns("build*"))


def check_json(project, *arguments):
    """What `check --json` prints: an object with `findings` and `values`."""
    return json.loads(run("check", project, "--json", *arguments).stdout)


def numbers(checked):
    """The values of `check_json`, without their units and origins."""
    return {key: entry["value"] for key, entry in checked["values"].items()}


def with_code(checked, code):
    """The findings of `check_json` that have a code."""
    return [finding for finding in checked["findings"] if finding["code"] == code]


def output_texts(build):
    """The text of every file in a build folder by its path, with white space folded."""
    texts = {}
    for path in (path for path in build.rglob("*") if path.is_file()):
        if path.suffix == ".pdf":
            text = " ".join(page.extract_text() for page in PdfReader(path).pages)
        elif path.suffix == ".docx":
            with zipfile.ZipFile(path) as archive:
                xml = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))
            text = html.unescape(re.sub("<[^>]+>", "", xml.replace("</w:p>", " ")))
        else:
            text = path.read_text(encoding="utf-8", errors="replace")
        texts[path.relative_to(build).as_posix()] = " ".join(text.split())
    return texts
