"""Write the samples' input PDFs. Every firm, place and number in them is fictional.

Run it with the project's environment: python samples/make_inputs.py
"""

from pathlib import Path

from reportlab.graphics.shapes import Drawing, Line, Rect, String
from reportlab.lib import colors
from reportlab.lib.pagesizes import letter
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Flowable, PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

SAMPLES = Path(__file__).parent
STYLES = getSampleStyleSheet()
HOLDER = "Example Waste Services Ltd."


def text(words: str, style: str = "BodyText") -> Flowable:
    return Paragraph(words, STYLES[style])


def table(*rows: tuple[str, ...]) -> Flowable:
    style = [("GRID", (0, 0), (-1, -1), 0.4, colors.grey), ("FONT", (0, 0), (-1, -1), "Helvetica", 10)]
    return Table(rows, [440 / len(rows[0])] * len(rows[0]), style=style, hAlign="LEFT", spaceBefore=6, spaceAfter=10)


def save(path: str, *story: Flowable) -> None:
    file = SAMPLES / path
    file.parent.mkdir(parents=True, exist_ok=True)
    notice = [Spacer(1, 24), text("This document is fictional. It was written as sample input.", "Italic")]
    SimpleDocTemplate(str(file), pagesize=letter, invariant=True, title=file.stem, author="").build([*story, *notice])


def open_flare(path: str) -> None:
    save(
        path,
        text("Example Flare Works Inc.", "Title"),
        text("Proposal: 800 SCFM candlestick flare skid", "Heading1"),
        text(f"Prepared for {HOLDER}"),
        text("Scope of supply", "Heading2"),
        text("One open candlestick flare on a steel skid, with its pilot, flame arrester and control panel."),
        text("One gas blower, rated for 200 to 800 SCFM, with a 30 hp motor."),
        text("The price of the skid, delivered and commissioned, is $98,765."),
        PageBreak(),
        text("Flare data", "Heading2"),
        table(
            ("Manufacturer", "Example Flare Works Inc."),
            ("Model", "EFW-C6"),
            ("Flare capacity", "75 to 750 SCFM"),
            ("Methane content", "30 to 50 %"),
            ("Hydrogen sulphide, maximum", "1000 ppmv"),
            ("Tip diameter", "6 in"),
            ("Overall flare height", "22 ft"),
            ("Combustion temperature", "1400 °F"),
            ("Destruction efficiency", "98 %"),
        ),
        text("Expected emissions at full flow", "Heading2"),
        table(("NOx", "0.068 lb/MMBtu"), ("CO", "0.37 lb/MMBtu"), ("Exhaust oxygen", "13.6 % by volume")),
    )


def enclosed_flare(path: str) -> None:
    save(
        path,
        text("Sample Thermal Systems Ltd.", "Title"),
        text("Data sheet: enclosed landfill gas flare", "Heading1"),
        table(
            ("Manufacturer", "Sample Thermal Systems Ltd."),
            ("Model", "STS-E1200"),
            ("Flare capacity", "200 to 1200 SCFM"),
            ("Methane content", "30 to 55 %"),
            ("Stack diameter", "7 ft"),
            ("Stack height", "40 ft"),
            ("Operating temperature", "1600 °F"),
            ("Destruction efficiency", "99 %"),
            ("NOx", "0.06 lb/MMBtu"),
            ("CO", "0.20 lb/MMBtu"),
        ),
        text("Standard conditions are 60 °F and 14.7 psia. The price, delivered, is $246,810."),
    )


def approval(path: str, heading: str, issued: str) -> None:
    save(
        path,
        text(heading, "Heading1"),
        text("NUMBER 0000-EXAMPL"),
        text(f"Issue Date: {issued}"),
        text(f"{HOLDER}<br/>100 Example Road<br/>Exampleton, Ontario"),
        text("Site Location: Example Road Landfill"),
        text("Approval is given under section 9 of the Environmental Protection Act for:"),
        text(
            "- one (1) enclosed flare, burning landfill gas at a maximum volumetric flow rate of 0.57 standard cubic "
            "metre per second, exhausting through a stack having an exit diameter of 2.13 metres and extending "
            "12.2 metres above grade."
        ),
    )


def zoning(path: str) -> None:
    drawing = Drawing(440, 330)
    zones = (("Rural", 0, 0, 440, 330, "#eef3e6"), ("Waste management", 110, 80, 220, 170, "#e4dcec"))
    for name, x, y, width, height, fill in (*zones, ("Open space", 330, 80, 110, 170, "#d8ead9")):
        drawing.add(Rect(x, y, width, height, fillColor=colors.HexColor(fill), strokeColor=colors.grey))
        drawing.add(String(x + 8, y + height - 16, name, fontName="Helvetica", fontSize=11))
    drawing.add(Line(0, 70, 440, 70, strokeWidth=3, strokeColor=colors.grey))
    drawing.add(String(8, 54, "Example Road", fontName="Helvetica", fontSize=10))
    save(path, text("Township of Exampleton: zoning near the landfill", "Heading1"), drawing)


def legal_name(path: str) -> None:
    rows = (("Corporation", HOLDER), ("Corporation number", "000000000"), ("Status", "Active"))
    save(path, text("Example Registry: corporate profile", "Heading1"), table(*rows))


def noise(path: str) -> None:
    rows = (("Nearest dwelling", "1,400 m"), ("Outcome", "No further assessment is called for"))
    save(path, text("Noise screening for Example Road Landfill", "Heading1"), table(*rows))


def main() -> None:
    open_flare("candlestick-flare/inputs/flare-proposal.pdf")
    approval("candlestick-flare/inputs/current-approval.pdf", "CERTIFICATE OF APPROVAL (AIR)", "March 14, 2007")
    zoning("candlestick-flare/inputs/zoning.pdf")
    legal_name("candlestick-flare/inputs/legal-name.pdf")
    for sample in ("eca-application", "two-flares-and-engine"):
        enclosed_flare(f"{sample}/inputs/enclosed-flare.pdf")
        open_flare(f"{sample}/inputs/flare-proposal.pdf")
    approval("eca-application/inputs/current-approval.pdf", "ENVIRONMENTAL COMPLIANCE APPROVAL", "May 9, 2016")
    zoning("eca-application/inputs/zoning.pdf")
    legal_name("eca-application/inputs/legal-name.pdf")
    noise("eca-application/inputs/noise-screening.pdf")


if __name__ == "__main__":
    main()
