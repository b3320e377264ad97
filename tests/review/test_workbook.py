import math
import subprocess

import openpyxl
import pytest

from assembler.review.workbook.formulas import formula
from assembler.review.workbook.sheets import workbook
from assembler.trace import Citation, Equation
from assembler.trace.expression import parse
from assembler.workflow.checking import check_project
from tests.support import FILING, ROOT, check_json, needs_libreoffice, numbers, run, write_project

SAMPLES = sorted(path.parent for path in ROOT.glob("samples/*/project.toml"))
VALUE, UNIT, REMARK, KEY = 1, 2, 4, 6


def rows(book, sheet):
    return {row[KEY].value: row for row in book[sheet].iter_rows(min_row=4) if row[KEY].value}


def reviewed(project, out):
    assert run("review", project, "--out", out).exit_code == 0
    return out / "calculations.xlsx"


def recalculated(books, folder):
    """openpyxl saves formulas without their results, so every number that comes back is LibreOffice's."""
    paths = [folder / f"{number}.xlsx" for number in range(len(books))]
    for book, path in zip(books, paths, strict=True):
        book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]


def results(book):
    return {key: row[VALUE].value for key, row in rows(book, "Calculations").items()}


def out_of_date(book):
    return {key for key, row in rows(book, "Models").items() if row[REMARK].value}


@pytest.fixture(scope="module")
def filing(tmp_path_factory):
    project = write_project(tmp_path_factory.mktemp("filing"), FILING)
    return project, reviewed(project, project / "build")


def test_inputs_are_as_stated_and_results_show_without_recalculating(filing):
    book = openpyxl.load_workbook(filing[1], data_only=True)
    stated = {key: (row[VALUE].value, row[UNIT].value) for key, row in rows(book, "Inputs").items()}
    assert (stated["sources.F1.flow"], stated["sources.F1.exit_temperature"]) == ((750, "scfm"), (760, "°C"))
    assert results(book)["sources.F1.exhaust.velocity"] == pytest.approx(16.43, abs=0.005)
    model = rows(openpyxl.load_workbook(filing[1]), "Models")["sources.F1.screen.max"]
    assert model[VALUE].value == pytest.approx(18.26, rel=0.005)
    assert "SCREEN3" in model[5].value


@needs_libreoffice
def test_a_changed_input_gives_the_tools_own_result(filing, tmp_path):
    project, path = filing
    rates, exhaust = openpyxl.load_workbook(path), openpyxl.load_workbook(path)
    rows(rates, "Inputs")["sources.F1.destruction_efficiency"][VALUE].value = 99
    rows(exhaust, "Inputs")["sources.F1.flow"][VALUE].value = 600
    rows(exhaust, "Inputs")["sources.F1.exit_temperature"][VALUE].value = 850
    rates, exhaust = recalculated([rates, exhaust], tmp_path)

    expected = numbers(check_json(project, "--set", "sources.F1.destruction_efficiency=99 %"))
    assert results(rates) == pytest.approx({key: expected[key] for key in results(rates)}, rel=1e-9, abs=0)
    assert "sources.F1.screen.max" not in out_of_date(rates)

    expected = numbers(check_json(project, "--set=sources.F1.flow=600 scfm", "--set=sources.F1.exit_temperature=850 C"))
    unmodelled = {key: n for key, n in results(exhaust).items() if ".exhaust." in key or ".emission" in key}
    assert unmodelled == pytest.approx({key: expected[key] for key in unmodelled}, rel=1e-9, abs=0)
    assert unmodelled["sources.F1.exhaust.velocity"] == pytest.approx(16.43 * 0.8 * 1123.15 / 1033.15, rel=0.001)
    assert {"sources.F1.screen.max", "facility.within_limits"} <= out_of_date(exhaust)
    assert "out of date" in exhaust["Summary"]["A5"].value


@needs_libreoffice
def test_every_formula_of_every_sample_gives_the_tools_result(tmp_path):
    paths = [reviewed(sample, tmp_path / sample.name) for sample in SAMPLES]
    for path, book in zip(paths, recalculated(list(map(openpyxl.load_workbook, paths)), tmp_path), strict=True):
        stored = results(openpyxl.load_workbook(path, data_only=True))
        assert stored and results(book) == pytest.approx(stored, rel=1e-9, abs=0), path
        assert not out_of_date(book)


@needs_libreoffice
def test_a_sum_too_long_for_one_formula_is_split(filing, tmp_path, monkeypatch):
    monkeypatch.setattr("assembler.trace.equation.LIBRARY", {})
    study, source = check_project(filing[0]).study, Citation("Test")
    terms = [study.ledger.default(f"terms.{n}", "Term", float(n), "kg", source) for n in range(1, 1001)]
    equation = Equation("long", "Long", "m = 2 * sum(m_i) + max(m_i)", source, m="Mg", m_i="kg")
    study.ledger.calculate("terms.total", equation, m_i=terms)
    (tmp_path / "long.xlsx").write_bytes(workbook(study, "Test"))
    book = openpyxl.load_workbook(tmp_path / "long.xlsx")
    assert max(len(str(cell.value)) for sheet in book for row in sheet for cell in row) < 8192
    assert math.isclose(results(recalculated([book], tmp_path)[0])["terms.total"], 1002)


@pytest.mark.parametrize(
    ("python", "spreadsheet"),
    [
        ("-a**2", "-(a^2)"),
        ("(-a)**2", "(-a)^2"),
        ("a**b**c", "a^(b^c)"),
        ("a / (b * c) - (d - e)", "a/(b*c)-(d-e)"),
        ("exp(-k * t) * pi", "EXP((-k)*t)*PI()"),
    ],
)
def test_formulas_keep_pythons_order_of_operations(python, spreadsheet):
    assert formula(parse(python), lambda symbol: symbol.name) == spreadsheet


def test_a_users_text_is_never_a_formula(tmp_path):
    toml = FILING.replace("Example Road Landfill", "=1+1 <b>&amp;").replace("Example Waste", "@SUM(A1)")
    cell = openpyxl.load_workbook(reviewed(write_project(tmp_path, toml), tmp_path / "out"))["Summary"]["A1"]
    assert (cell.value, cell.data_type, cell.number_format) == ("=1+1 <b>&amp;", "s", "@")
