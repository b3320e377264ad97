"""Model-written laboratory layouts, each read as CSV, xlsx and PDF. The answers follow from the stated rules."""

import csv

import pytest
from openpyxl import Workbook
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from extractors.errors import ReadError
from extractors.gas_analysis import is_gas_analysis, read_gas_pdf, read_gas_table

METHANE, CO2, OXYGEN, H2S = "74-82-8", "124-38-9", "7782-44-7", "7783-06-4"
BENZENE, TOLUENE, VINYL, XYLENES = "71-43-2", "108-88-3", "75-01-4", "1330-20-7"

# Cells stand between bars. A line with no bar is a paragraph, and a line of dashes ends a page.
LAYOUTS = {
    "plain": (
        """Compound|CAS No.|Result|Units
        Methane|74-82-8|52.1|%
        Hydrogen sulfide|7783-06-4|1,250|ppmv
        Benzene|71-43-2|<20|ppbv
        Toluene|108-88-3|41.5|mg/m³""",
        {METHANE: (52.1, "%"), H2S: (1250, "ppmv"), BENZENE: (10, "ppbv"), TOLUENE: (41.5, "mg/m3")},
    ),
    "limits before results, in two units": (
        """Client Sample ID: Flare inlet
        Compound|MW|Rpt. Limit|Amount|Rpt. Limit|Amount
        ||(ug/m3)|(ug/m3)|(ppbv)|(ppbv)
        Vinyl Chloride|62.5|130|Not Detected|50|Not Detected
        Benzene|78.11|160|2900|50|910
        m,p-Xylene|106.2|220|13000|50|3000
        o-Xylene|106.2|220|4300|50|1000
        Surrogates|%Recovery|Method Limits
        Toluene-d8|99|70-130""",
        {VINYL: (25, "ppbv"), BENZENE: (910, "ppbv"), XYLENES: (4000, "ppbv")},
    ),
    "a page a sample, then controls": (
        """Sample ID: LFG-1
        Lab ID: 2401-001
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|800||40|80
        108-88-3|Toluene|40|U|40|80
        460-00-4|4-Bromofluorobenzene (Surr)|98||1|1
        B = compound found in the method blank
        ---
        Sample ID: LFG-2
        Lab ID: 2401-002
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|1000||40|80
        108-88-3|Toluene|30|J|40|80
        ---
        Sample ID: Method Blank
        Lab ID: 2401-003
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|ND||0.5|1
        ---
        Laboratory Duplicate
        Sample ID: LFG-2
        CAS #|Analyte|Result (ppbv)|Qual|RL (ppbv)|Dilution
        71-43-2|Benzene|1100||40|80""",
        {BENZENE: (900, "ppbv"), TOLUENE: (25, "ppbv")},
    ),
    "samples as columns": (
        """Parameter|Units|RDL|GW-1|GW-2|Trip Blank|Average
        Methane|% v/v|0.1|50|54|ND|52
        Carbon Dioxide|% v/v|0.1|38|40|ND|39
        Hydrogen Sulphide|ppmv|4|ND|10|ND|6""",
        {METHANE: (52, "%"), CO2: (39, "%"), H2S: (6, "ppmv")},
    ),
    "samples over their own limits": (
        """||Header A||Header B|
        Analyte|Units|Result|RL|Result|RL
        Benzene|ppmv|1.5|0.1|ND|1.0
        Toluene|ppmv|ND|0.2|20.1|1.0""",
        {BENZENE: (1.0, "ppmv"), TOLUENE: (10.1, "ppmv")},
    ),
    "samples named in rows above": (
        """Sample ID||North|South||
        Sampling Date||2024-05-01|2024-05-01||
        Parameter|UNITS|Result|Result|RDL|QC Batch
        Benzene|ppbv|100|300|5|881234
        Toluene|ppbv|<5|7.5|5|881234""",
        {BENZENE: (200, "ppbv"), TOLUENE: (5, "ppbv")},
    ),
    "units under spanning headings": (
        """|Result||Reporting limit|
        Compound|ppmv|mg/m3|ppmv|mg/m3
        Benzene|2.0|6.4|0.1|0.32
        Toluene|ND|ND|0.1|0.38""",
        {BENZENE: (2, "ppmv"), TOLUENE: (0.05, "ppmv")},
    ),
    "a row a result": (
        """Sample ID|Sample Type|Analyte|Result|Flag|RL|Unit
        S1|Field|Benzene|3||1|ppmv
        S2|Field|Benzene|5000||1000|ppbv
        X9|LCS|Benzene|10||1|ppmv
        S1|Field|Toluene||U|2|ppmv""",
        {BENZENE: (4, "ppmv"), TOLUENE: (1, "ppmv")},
    ),
    "samples as rows": (
        """Sample|CH4 (%)|CO2 (%)|O2 (%)|H2S (ppmv)
        Run 1|50|40|0.5|100
        Run 2|52|38|ND|300
        Average|51|39|0.5|200
        Reporting limit|0.1|0.1|0.2|1""",
        {METHANE: (51, "%"), CO2: (39, "%"), OXYGEN: (0.3, "%"), H2S: (200, "ppmv")},
    ),
    "units in subheadings, decimal commas": (
        """Component|Concentration
        Fixed gases (vol %)
        Methane|48,5
        Trace gases (mg/m3)
        Toluene|1,250
        Unobtainium|3,0""",
        {METHANE: (48.5, "%"), TOLUENE: (1.25, "mg/m3")},
    ),
    "two lists side by side": (
        """All results in ppbv
        Compound|Result|Compound|Result
        Benzene|12|Toluene|34
        Chloroethene|56|Xylenes, total|78""",
        {BENZENE: (12, "ppbv"), TOLUENE: (34, "ppbv"), VINYL: (56, "ppbv"), XYLENES: (78, "ppbv")},
    ),
    "no header": (
        """Methane: 55 %
        Hydrogen sulphide: 80 ppm
        NMOC (as methane): 3600 ppmv""",
        {METHANE: (55, "%"), H2S: (80, "ppmv"), "nmoc": (600, "ppmv")},
    ),
}


def rows_of(layout):
    return [line.strip().split("|") for line in layout.splitlines()]


def as_csv(layout, folder, delimiter=","):
    with (folder / "gas.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows_of(layout))
    return read_gas_table(folder / "gas.csv")


def as_xlsx(layout, folder):
    book = Workbook()
    for row in rows_of(layout):
        book.active.append([float(cell) if cell.replace(".", "", 1).isdigit() else cell for cell in row])
    book.save(folder / "gas.xlsx")
    return read_gas_table(folder / "gas.xlsx")


def as_pdf(layout, folder, style=()):
    text = getSampleStyleSheet()["Normal"]
    story, table = [Paragraph("Example Laboratories Ltd.", text), Spacer(0, 9)], []
    for row in [*rows_of(layout), [""]]:
        if table and len(row) != len(table[0]):
            story.append(Table(table, style=[("RIGHTPADDING", (0, 0), (-1, -1), 9), *style], hAlign="LEFT"))
            table = []
        if len(row) > 1:
            table.append(row)
        else:
            story.append(PageBreak() if row == ["---"] else Paragraph(row[0], text))
    SimpleDocTemplate(str(folder / "gas.pdf"), pagesize=(792, 612)).build(story)
    return read_gas_pdf(folder / "gas.pdf")


FORMS = {
    "csv": as_csv,
    "semicolons": lambda layout, folder: as_csv(layout, folder, ";"),
    "xlsx": as_xlsx,
    "pdf": as_pdf,
    "ruled pdf": lambda layout, folder: as_pdf(
        layout, folder, [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("ALIGN", (1, 0), (-1, -1), "CENTER")]
    ),
    "pdf with figures set right": lambda layout, folder: as_pdf(layout, folder, [("ALIGN", (1, 1), (-1, -1), "RIGHT")]),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(name, form, tmp_path):
    layout, expected = LAYOUTS[name]
    found = FORMS[form](layout, tmp_path)
    assert {key: (field.value, field.unit) for key, field in found.fields.items()} == expected
    assert all(field.box or field.line for field in found.fields.values())


def test_rules_are_stated_with_the_single_results(tmp_path):
    found = as_csv("Compound|A1 (ppmv)|A2 (ppmv)\nBenzene|3|<2\nToluene|ND|ND\nUnobtainium|1|2", tmp_path)
    assert found.fields[BENZENE].text == "Benzene: mean of 3 ppmv (A1); <2 ppmv (A2)"
    assert TOLUENE not in found.fields
    notes = " ".join(found.notes)
    for rule in ("half its reporting limit: Benzene", "default stays: Toluene", "averaged: A1; A2", "Unobtainium"):
        assert rule in notes


@pytest.mark.parametrize(
    "rows",
    [
        "Benzene|>500|ppmv",
        "Benzene|1|ppmv\nBenzene|2|ppmv",
        "Benzene|5|mg/kg",
        "Benzene|140|%",
        "Benzene|5|",
        "NMOC|9|ppmv",
    ],
)
def test_a_doubtful_result_is_not_a_field(rows, tmp_path):
    found = as_csv(f"Compound|Result|Unit\nMethane|50|%\n{rows}", tmp_path)
    assert list(found.fields) == [METHANE]
    assert len(found.ambiguous) == 1


def test_a_name_that_contradicts_its_cas_number_is_left_out(tmp_path):
    found = as_csv("Compound|CAS|ppmv\nBenzene|108-88-3|4\nVinyl chloride|1975-01-04|2", tmp_path)
    assert list(found.fields) == [VINYL]
    assert "108-88-3" in found.notes[0]


def test_a_table_with_no_unit_is_refused(tmp_path):
    with pytest.raises(ReadError, match="unit is not stated"):
        as_csv("Compound|Result\nBenzene|4", tmp_path)


@pytest.mark.parametrize("alignment", ["TOP", "MIDDLE", "BOTTOM"])
def test_a_wrapped_name_is_read_whole(alignment, tmp_path):
    rows = [["Compound", "Result (ppbv)"], ["Ethyl\nbenzene", "7"], ["Toluene", "9"]]
    SimpleDocTemplate(str(tmp_path / "gas.pdf")).build([Table(rows, style=[("VALIGN", (0, 0), (-1, -1), alignment)])])
    assert {key: field.value for key, field in read_gas_pdf(tmp_path / "gas.pdf").fields.items()} == {
        "100-41-4": 7,
        TOLUENE: 9,
    }


def test_a_report_is_told_from_a_vendors_sheet():
    gases = "Methane 50 %\nCarbon dioxide 40 %\nHydrogen sulphide 100 ppmv\n"
    assert is_gas_analysis(f"Example Laboratories\nCertificate of Analysis\nSample ID: 1\n{gases}")
    assert not is_gas_analysis(f"Flare proposal\nGas analysis, from your laboratory\n{gases}Turndown 6:1")
    assert not is_gas_analysis("Example Laboratories\nCertificate of Analysis\nSample ID: soil")
