"""Word files converted to PDF by LibreOffice, where it is installed."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

MAX_SECONDS = 120
_USUAL_PLACES = (
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    "C:/Program Files/LibreOffice/program/soffice.exe",
)
# A second line of defence: word_files.made_inert has already taken macros and links out.
_SETTINGS = (
    ("Common/Security/Scripting", "DisableMacrosExecution", "true"),
    ("Common/Security/Scripting", "MacroSecurityLevel", "3"),
    ("Common/Security/Scripting", "DisableActiveContent", "true"),
    ("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true"),
    ("Common/Filter/PDF/Export", "ExportFormFields", "false"),
    ("Common/Filter/PDF/Export", "ExportBookmarks", "true"),
    ("Common/Filter/PDF/Export", "UseTaggedPDF", "false"),
    ("Jobs/Jobs/org.openoffice.Office.Jobs:Job['UpdateCheck']/Arguments", "AutoCheckEnabled", "false"),
)


class NotConverted(Exception):
    """Why there is no PDF, as the start of a sentence."""


def find_libreoffice() -> str | None:
    return next(filter(None, map(shutil.which, ("soffice", "libreoffice", *_USUAL_PLACES))), None)


def lacks_math() -> bool:
    """Whether Writer is installed without Math, as Linux allows. Equations then come out blank."""
    program = Path(find_libreoffice() or ".").resolve().parent
    return (program / "libswlo.so").exists() and not (program / "libsmlo.so").exists()


def to_pdfs(word_files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Convert them all in one run, under a profile of its own. One that LibreOffice cannot read is left out."""
    program = find_libreoffice()
    if program is None:
        raise NotConverted("LibreOffice is not installed (libreoffice-writer and libreoffice-math)")
    try:
        with tempfile.TemporaryDirectory(prefix="assembler-", ignore_cleanup_errors=True) as scratch:
            folder = Path(scratch).resolve()
            paths = {name: folder / f"{number}.docx" for number, name in enumerate(word_files)}
            for name, path in paths.items():
                path.write_bytes(word_files[name])
            options = ["--headless", "--norestore", "--infilter=MS Word 2007 XML", "--convert-to", "pdf"]
            _run([program, _profile(folder), *options, "--outdir", str(folder), *map(str, paths.values())])
            pdfs = {name: path.with_suffix(".pdf") for name, path in paths.items()}
            return {name: pdf.read_bytes() for name, pdf in pdfs.items() if pdf.is_file()}
    except OSError as error:
        raise NotConverted(f"LibreOffice could not be run ({error.strerror})") from error


def _profile(folder: Path) -> str:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, name, value in _SETTINGS
    )
    (folder / "profile/user").mkdir(parents=True)
    (folder / "profile/user/registrymodifications.xcu").write_text(
        f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>', "utf-8"
    )
    return f"-env:UserInstallation={(folder / 'profile').as_uri()}"


def _run(command: list[str]) -> None:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as process:
        try:
            process.wait(MAX_SECONDS)
        except subprocess.TimeoutExpired as error:
            raise NotConverted(f"LibreOffice did not finish within the limit of {MAX_SECONDS} seconds") from error
        finally:
            if process.poll() is None:
                _stop(process.pid)


def _stop(launcher: int) -> None:
    """End the launcher and the program that it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(launcher)], capture_output=True, check=False)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(launcher, signal.SIGKILL)
