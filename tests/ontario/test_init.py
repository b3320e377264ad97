"""init, then filling in what it lists, then build, as a new user would."""

import re
import shutil

import pytest

from tests.support import ROOT, check_json, numbers, run

ANSWERS = {"land_use": "rural", "methane": "50 %", "exit_diameter": "1 m", "boundary_distance": "270 m"}


def test_a_folder_of_pdfs_becomes_a_project_that_builds(tmp_path):
    shutil.copytree(ROOT / "samples/candlestick-flare/inputs", tmp_path / "from vendor")
    (tmp_path / "broken.pdf").write_bytes(b"<html>Not found</html>")
    result = run("init", tmp_path)
    text = (tmp_path / "project.toml").read_text(encoding="utf-8")
    assert re.findall(r'^(\w+) = ""  # NEEDED', text, re.MULTILINE) == list(ANSWERS)
    assert all(key in result.stdout for key in ANSWERS)
    assert "# Not used: broken.pdf" in text
    assert run("build", tmp_path).exit_code == 1
    for key, answer in ANSWERS.items():
        text = text.replace(f'{key} = ""', f'{key} = "{answer}"')
    (tmp_path / "project.toml").write_text(text, encoding="utf-8")
    assert run("build", tmp_path).exit_code == 0
    values = numbers(check_json(tmp_path))
    assert values["sources.F1.molar_flow"] == pytest.approx(14.47 * 298.15 / 293.15, rel=1e-3)
    assert values["approval.number"] == "0000-EXAMPL"


def test_init_never_overwrites(tmp_path):
    (tmp_path / "project.toml").write_text("mine")
    assert run("init", tmp_path).exit_code == 1
    assert (tmp_path / "project.toml").read_text() == "mine"


def test_an_unknown_package_is_wrong_usage(tmp_path):
    assert run("init", tmp_path / "new", "--package", "texas").exit_code == 2
    assert not (tmp_path / "new").exists()


def test_waste_records_and_tier_2_samples_are_recognised(tmp_path):
    (tmp_path / "records.csv").write_text("Year,MSW (Mg)\n2024,100\n2025,200\n")
    (tmp_path / "probes.csv").write_text("Sample,NMOC (ppmv as carbon)\nS-1,2400\nS-2,1800\n")
    run("init", tmp_path, "--package", "us-nmoc")
    text = (tmp_path / "project.toml").read_text(encoding="utf-8")
    assert 'waste = "records.csv"' in text
    assert '# samples = "probes.csv"' in text
