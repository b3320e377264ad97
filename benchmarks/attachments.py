"""What attachments add to a build, as ratios within one run. benchmarks/ratios.py runs it."""

import gc
import io
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PIL import Image
from pypdf import PdfWriter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from assembler.workflow.building import build_project

SAMPLE = Path(__file__).resolve().parent.parent / "samples/candlestick-flare"
PAGES = 1000
MEGABYTES_ALLOWED = 500
_PAGES_A_FILE = 250
# The peak is read inside the build's own process: a child's figure from the system starts at its parent's size.
_PEAK = """import re, sys
from pathlib import Path
from assembler.workflow.building import build_project
assert build_project(Path(sys.argv[1])).folder
print(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])"""


def report(pages: int, seed: int) -> bytes:
    """A report with a link on each page, a bookmark on every tenth, and a scan of about 230 kB on every fifth."""
    chance, saved = random.Random(seed), io.BytesIO()
    canvas = Canvas(saved, invariant=True)
    for page in range(pages):
        canvas.bookmarkPage(f"page{page}")
        canvas.linkRect("", f"page{(page + 1) % pages}", (72, 40, 200, 52))
        if page % 10 == 0:
            canvas.addOutlineEntry(f"Section {page // 10 + 1}", f"page{page}")
        if page % 5 == 0:
            scan = io.BytesIO()
            Image.frombytes("L", (520, 640), chance.randbytes(520 * 640)).save(scan, "JPEG")
            canvas.drawImage(ImageReader(scan), 36, 80, 520, 640)
        for line in range(45):
            canvas.drawString(72, 780 - 16 * line, "  ".join(f"{chance.random():.6f}" for _ in range(8)))
        canvas.showPage()
    canvas.save()
    return saved.getvalue()


def project_with(pages: int, parent: Path) -> tuple[Path, list[Path]]:
    """The sample with this many more pages attached, and the files that hold them."""
    folder = shutil.copytree(SAMPLE, parent / f"with-{pages}", ignore=shutil.ignore_patterns("build*"))
    files = []
    for first in range(0, pages, _PAGES_A_FILE):
        files.append(folder / f"report-{first}.pdf")
        files[-1].write_bytes(report(min(_PAGES_A_FILE, pages - first), first))
    if files:
        with (folder / "project.toml").open("a", encoding="utf-8") as toml:
            toml.write(f'\n[[attachments]]\nappendix = "R"\ntitle = "Reports"\nfiles = {[f.name for f in files]}\n')
    return folder, files


def build(project: Path) -> None:
    built = build_project(project)
    assert built.folder, built.findings


def bare_merge(files: list[Path]) -> None:
    writer = PdfWriter()
    for file in files:
        writer.append(file)
    writer.write(files[0].with_name("bare.pdf"))


def least_seconds(works: list[Callable[[], None]], repeats: int = 7) -> list[float]:
    """The least processor time of each, taken in turns, which other work on the machine disturbs least."""
    least = [float("inf")] * len(works)
    for _ in range(repeats):
        for number, work in enumerate(works):
            gc.collect()
            start = time.process_time()
            work()
            least[number] = min(least[number], time.process_time() - start)
    return least


def peak_megabytes(project: Path) -> float:
    """The most memory that a build holds, in a process of its own. Linux only."""
    return int(subprocess.run([sys.executable, "-c", _PEAK, project], check=True, capture_output=True).stdout) / 1024


def measure() -> Iterator[tuple[str, float, str]]:
    """Each ratio's name, value and target."""
    with tempfile.TemporaryDirectory() as scratch:
        (plain, _), (tenth, _), (full, files) = (project_with(n, Path(scratch)) for n in (0, PAGES // 10, PAGES))
        projects = (plain, tenth, full)
        base, few, many, bare = least_seconds([*(partial(build, p) for p in projects), partial(bare_merge, files)])
        yield "time added by 1,000 pages / bare pypdf merge", (many - base) / bare, "1.3"
        yield "1,000 pages / 100: time", many / few, "10"
        if sys.platform == "linux":
            few, many = peak_megabytes(tenth), peak_megabytes(full)
            yield "1,000 pages / 100: memory", many / few, "10"
            yield "memory with 1,000 pages / 500 MB", many / MEGABYTES_ALLOWED, "1"
