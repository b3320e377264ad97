"""A 300-page manual with one data sheet in it: reading it, against pdfplumber's words for every page.

Each side runs in a process of its own, imports included, and is timed by the processor time that it uses.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PAGES, SHEET_PAGE = 300, 187
MOST_RATIO, MOST_MEGABYTES = 0.2, 300
UPKEEP = (
    "Inspect the flare's {n} thermocouples and the pilot assembly, and record the findings in the log.",
    "Grease the blower bearings every {n}00 hours with a high temperature lithium grease.",
    "Drain the knock-out pot before the level reaches {n} inches, and check the methane analyser.",
    "Close the inlet valve, wait {n} minutes for the purge, and press reset on the control panel.",
)
SHEET = {
    "Model": "EX-1500",
    "Landfill gas flow": "250 to 1,500 scfm",
    "Methane content": "30 to 55 %",
    "Maximum heat release": "50 MMBtu/h",
    "Stack diameter": "8 ft",
    "Overall height": "40 ft",
    "Operating temperature": "1,600 °F",
    "Destruction efficiency": "99 %",
    "NOx": "0.06 lb/MMBtu",
}


def write_manual(path: Path) -> None:
    from reportlab.pdfgen.canvas import Canvas

    canvas = Canvas(str(path))
    for page in range(1, PAGES + 1):
        canvas.setFont("Helvetica", 10)
        canvas.drawString(60, 800, f"Enclosed flare: operation and maintenance manual, page {page}")
        if page == SHEET_PAGE:
            for row, (label, value) in enumerate(SHEET.items()):
                canvas.drawString(60, 760 - 18 * row, label)
                canvas.drawString(300, 760 - 18 * row, value)
        else:
            for row in range(30):
                canvas.drawString(60, 760 - 22 * row, UPKEEP[(page + row) % 4].format(n=2 + row % 7))
        canvas.showPage()
    canvas.save()


def read_fields(path: Path) -> None:
    from extractors.documents import read_document

    fields = read_document(path).fields
    assert (fields["flow_max"].value, fields["flow_max"].page, fields["height"].value) == (1500, SHEET_PAGE, 40)


def read_every_page(path: Path) -> None:
    import pdfplumber

    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_words()
            page.close()


def peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure(side: str, path: Path) -> tuple[float, float | None]:
    done = subprocess.run([sys.executable, __file__, side, str(path)], capture_output=True, text=True, check=True)
    seconds, megabytes = json.loads(done.stdout)
    return seconds, megabytes


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "manual.pdf"
        write_manual(path)
        (ours, megabytes), (theirs, _) = measure("fields", path), measure("every-page", path)
    print(f"read_document {ours:.2f} s, pdfplumber {theirs:.2f} s: ratio {ours / theirs:.3f} (at most {MOST_RATIO})")
    if megabytes:
        print(f"peak memory {megabytes:.0f} MB (under {MOST_MEGABYTES})")
    return int(ours / theirs > MOST_RATIO or (megabytes or 0) >= MOST_MEGABYTES)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        sys.exit(main())
    {"fields": read_fields, "every-page": read_every_page}[sys.argv[1]](Path(sys.argv[2]))
    print(json.dumps([time.process_time(), peak_megabytes()]))
