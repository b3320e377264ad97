"""`assembler screen` on input files as people save them, and on ones that are wrong."""

import json
import math
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from assembler.cli import cli
from assembler.dispersion import ModelError
from assembler.dispersion.dat import read_dat
from assembler.dispersion.listing import listing
from assembler.dispersion.record import record
from assembler.dispersion.run import solve

FILING = "Flare é|P|1.0|6.7056|1.0|16.43|1033.15|293.0|0.0|R|N|N|N|1|Y|1.0 50000.0|N|N|".replace("|", "\n")
FLOW = 16.43 * math.pi / 4
RUNS = [json.loads(line)["dat"] for line in Path(__file__).with_name("epa_runs.jsonl").read_text("utf-8").splitlines()]


def screen(*arguments):
    return CliRunner().invoke(cli, ["screen", *map(str, arguments)])


@pytest.mark.parametrize(
    "saved",
    [
        FILING.replace("\n", "\r\n").encode("utf-8-sig"),
        FILING.encode("utf-16"),
        FILING.lower().encode("cp1252") + b"\x1a",
        FILING.replace("\n", " \t\n\n  ").encode(),
        FILING.replace("1.0 50000.0", "1.00,50000.00").encode(),
        FILING.replace("1.0 50000.0", "1\n5.D4").encode(),
        FILING.replace("6.7056", ".67056+01, stack height").encode(),
        FILING.replace("16.43", f"VM={FLOW}").encode(),
        FILING.replace("16.43", f"vf = {FLOW * 60 / 0.3048**3}").encode(),
        FILING.replace("\nP\n", "\nP    \0     10.0 \0\0\n").replace("\nR\n", "\n  2\n").encode(),
        FILING.removesuffix("\nN\n").encode(),
        (FILING + "N\nchecked in May\n").encode(),
    ],
)
def test_files_as_people_save_them(tmp_path, saved):
    (tmp_path / "run.dat").write_bytes(saved)
    found = json.loads(screen(tmp_path / "run.dat", "--json").stdout)
    assert found["title"].lower() == "flare é"
    assert found["max"] == {"conc_ug_m3": 18.26, "distance_m": 308, "terrain_height_m": 0}


def test_options_on_the_source_line():
    air = read_dat(FILING.replace("\nP\n", "\npn 7.5\n")).air
    assert (air.brode_mixing, air.anemometer_height) == (True, 7.5)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("\nP\n", "\nP SS\n", 2, "Schulman-Scire cavity"),
        ("\nP\n", "\nPDEP\n", 2, "Deposition"),
        ("\nP\n", "\nP X\n", 2, "source type"),
        ("6.7056", "6,7056", 4, "point for decimals"),
        ("6.7056", "-6", 4, "release height is -6 m"),
        ("1.0\n16.43", "0\nVM=3", 6, "diameter of 0"),
        ("0.0\nR", "R", 9, "receptor height"),
        ("\n1\nY", "\n3\n6\n5\nY", 16, "class F"),
        ("1.0 50000.0", "1.0 50,000", 16, "thousands separator"),
        ("1.0 50000.0", "900 100", 16, "greatest distance"),
        ("N\n1\nY\n1.0 50000.0", "Y\n1\nY\n2\n1 500\nY\n1", 19, "descends"),
        ("N\n1\nY\n1.0 50000.0", "Y\n1\nY\n2\n1 500\nY\n3\n400 900", 20, "overlap"),
        ("R\nN\nN", "R\nN\nY\n5 100", 13, "above the release height"),
        ("50000.0\nN\nN\n", "50000.0\n", 16, "The file ends here"),
        ("50000.0\nN\nN\n", "50000.0\nN\nY\nN\nN\n", 19, "fumigation only"),
    ],
)
def test_a_wrong_answer_is_named_with_its_line(old, new, line, words):
    with pytest.raises(ModelError, match=words) as refusal:
        read_dat(FILING.replace(old, new))
    assert refusal.value.line == line


def test_a_bad_file_does_not_stop_the_others(tmp_path):
    (tmp_path / "bad.dat").write_text("Title\nP\nmuch\n", "utf-8")
    (tmp_path / "good.dat").write_text(FILING, "utf-8")
    result = screen(*(tmp_path / name for name in ("bad.dat", "missing.dat", "good.dat")))
    assert result.exit_code == 1
    assert "bad.dat, line 3: SCREEN3 asks here for the emission rate" in result.stderr
    assert "missing.dat: There is no such file" in result.stderr
    assert " SIMPLE TERRAIN       18.26          308.        0." in result.stdout


EXTREMES = [
    "0",
    "1e-320",
    "1e-9",
    "0.001",
    "1",
    "1000",
    "10000",
    "1e5",
    "1e12",
    "1e999",
    "-1",
    "nan",
    "Y",
    "N",
    "",
    "0 0",
]


@st.composite
def damaged_files(draw):
    lines = draw(st.sampled_from(RUNS)).splitlines()
    for _ in range(draw(st.integers(1, 3))):
        lines[draw(st.integers(1, len(lines) - 1))] = draw(st.sampled_from(EXTREMES) | st.text(max_size=6))
    return "\n".join(lines)


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(damaged_files() | st.text())
def test_any_text_gives_a_result_or_a_refusal(text):
    with warnings.catch_warnings(action="error"):
        try:
            results = solve(read_dat(text))
        except ModelError as refusal:
            assert refusal.line >= 1
        else:
            assert "SUMMARY" in listing(results)
            assert json.dumps(record(results, "run"), allow_nan=False)
