"""Agreement with runs of EPA's SCREEN3 13043. epa_runs.jsonl holds a spread of them, with every nth row."""

import json
import re
from pathlib import Path

import pytest

from assembler.dispersion.dat import read_dat
from assembler.dispersion.listing import listing
from assembler.dispersion.record import record
from assembler.dispersion.run import solve
from tests.support import SHARED, needs_shared

RUNS = [json.loads(line) for line in Path(__file__).with_name("epa_runs.jsonl").read_text("utf-8").splitlines()]
CASES = SHARED / "screen3" / "cases"
NOT_COMPARED = {"producer", "kind", "max_dir_deg"}
LENGTHS = {"sigma_y", "sigma_z", "plume_ht"}

# Appendix H of the 2011 Ontario filing, as printed there: distance [m] and concentration [µg/m³].
APPENDIX_H = {
    1: 0.0,
    50: 0.07812,
    100: 0.5092,
    150: 4.907,
    200: 12.2,
    250: 16.72,
    300: 18.24,
    350: 17.88,
    400: 16.83,
    450: 15.53,
    500: 14.21,
    600: 12.55,
    700: 10.98,
    800: 9.934,
    900: 9.192,
    1000: 8.447,
    1250: 7.156,
    1500: 6.062,
}


def tolerance(path, is_area):
    key, searched = path[-1], path[0] in ("automated_max", "max")
    if path[0] == "inputs":
        return {"rel": 1e-12}
    if key.endswith("ug_m3"):
        return {"rel": 0.02 if is_area else 0.001, "abs": 0}
    if searched and key in LENGTHS | {"distance_m"}:
        return {"rel": 0.005 if key in LENGTHS else 0.003, "abs": 1 if key == "distance_m" else 0.02}
    return {"rel": 5e-5, "abs": 0.002 if "flux" in key else 0.02}


def assert_agrees(ours, epa, is_area, path=()):
    if isinstance(epa, dict):
        assert ours.keys() == epa.keys(), path
        for key in epa.keys() - NOT_COMPARED:
            assert_agrees(ours[key], epa[key], is_area, (*path, key))
    elif isinstance(epa, list):
        assert len(ours) == len(epa), path
        for mine, theirs in zip(ours, epa, strict=True):
            assert_agrees(mine, theirs, is_area, path)
    elif isinstance(epa, float):
        assert ours == pytest.approx(epa, **tolerance(path, is_area)), path
    elif epa is None and path[-1] == "sigma_y" and not is_area:
        assert ours >= 10_000, "EPA's column overflows only from 10,000 m"
    else:
        assert ours == epa, path


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run["expected"]["title"])
def test_a_spread_of_epa_runs(run):
    expected = run["expected"]
    ours = record(solve(read_dat(run["dat"])), expected["id"])
    ours["rows"] = ours["rows"][:: run["row_step"]]
    assert_agrees(ours, expected, expected["kind"] == "area")


def test_all_18_rows_of_the_2011_filing():
    answers = ["Flare", "P", 1, 6.7056, 1, 16.43, 1033.15, 293, 0, "R", "N", "N", "N", 1, "N", "Y", *APPENDIX_H, 0, "N"]
    found = record(solve(read_dat("\n".join(map(str, answers)))), "")
    assert len(APPENDIX_H) == 18
    assert {row["distance_m"]: row["conc_ug_m3"] for row in found["rows"]} == APPENDIX_H
    assert found["derived"] == {"buoyancy_flux_m4_s3": 28.856, "momentum_flux_m4_s2": 19.139}
    assert found["max"] == {"conc_ug_m3": 18.24, "distance_m": 300, "terrain_height_m": 0}


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run["expected"]["id"])
def test_the_listing_fits_a_page_and_says_whose_it_is(run):
    lines = listing(solve(read_dat(run["dat"]))).splitlines()
    assert max(map(len, lines)) <= 80
    assert "Permit Assembler" in lines[1]
    assert "not EPA's program" in lines[3]


@needs_shared
def test_every_reference_run():
    files = sorted(CASES.glob("*.dat"))
    assert len(files) >= 89
    for file in files:
        expected = json.loads(file.with_suffix(".json").read_text("utf-8"))
        ours = record(solve(read_dat(file.read_text("utf-8"))), file.stem)
        assert_agrees(ours, expected, expected["kind"] == "area")


@needs_shared
@pytest.mark.parametrize("name", ["001", "059", "082"])
def test_rows_are_printed_in_epas_columns(name):
    def rows(text):
        return [line.rstrip() for line in text.splitlines() if re.match(r" +\d+\. .*\d\.\d", line)]

    epa = rows((CASES / f"{name}.out").read_text("utf-8"))
    assert epa
    assert rows(listing(solve(read_dat((CASES / f"{name}.dat").read_text("utf-8"))))) == epa
