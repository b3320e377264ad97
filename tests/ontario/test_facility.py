"""Several sources, scenarios, SCREEN3's options, runs made elsewhere, laboratory results and sweeps."""

import csv
import io
import shutil

import pytest

from tests.support import FILING, ROOT, SHARED, check_json, needs_shared, numbers, run, with_code, write_project

ENGINE = """
[sources.E1]
kind = "engine"
flow = "375 scfm"
height = "10 m"
exit_diameter = "0.5 m"
exit_temperature = "450 degC"
boundary_distance = "300 m"
"""
# The example problem of EPA's guide to SCREEN3, for 1 g/s instead of 100.
STACK = (
    FILING.partition("[sources.F1]")[0]
    + """[sources.S1]
kind = "stack"
height = "100 m"
exit_diameter = "2 m"
exit_velocity = "15 m/s"
exit_temperature = "450 K"
boundary_distance = "100 m"
emissions = { "hydrogen sulphide" = "3.6 kg/h" }
"""
)
NOX = "10102-44-0"


def error_of(checked):
    return " ".join(finding["message"] for finding in checked["findings"] if finding["level"] == "error")


def test_an_engine_uses_ap42_and_the_facility_adds_each_sources_highest(tmp_path):
    checked = check_json(write_project(tmp_path, FILING + ENGINE))
    values, engine_nox = numbers(checked), 4.0 * 0.0885  # 4,000 kg per million m3 of methane
    assert values[f"sources.E1.emission.{NOX}"] == pytest.approx(engine_nox, rel=1e-3)
    assert values["sources.E1.emission.75-01-4"] == pytest.approx(7.34e-6 * 7.234 * 62.5 * 0.07, rel=1e-3)
    assert values[f"contaminants.{NOX}.emission"] == pytest.approx(0.1883 + engine_nox, rel=1e-3)
    assert values[f"contaminants.{NOX}.poi.1h"] == pytest.approx(
        0.1883 * 18.26 + engine_nox * values["sources.E1.screen.max"], rel=2e-3
    )
    assert values[f"contaminants.{NOX}.screening.1h"] == pytest.approx(0.1883 * 2140 + engine_nox * 1900, rel=1e-3)
    assert with_code(checked, "engine-formaldehyde")


def test_an_extra_factor_by_power_output_carries_its_citation(tmp_path):
    extra = (
        'power = "1800 kW"\n[[sources.E1.factors]]\ncontaminant = "50-00-0"\nfactor = "0.2 g/kWh"\ncitation = '
        '"Stack test"\n'
    )
    checked = check_json(write_project(tmp_path, FILING + ENGINE + extra))
    assert numbers(checked)["contaminants.50-00-0.emission"] == pytest.approx(0.1)
    assert checked["values"]["sources.E1.factors.1.factor"]["origin"]["citation"] == "Stack test"
    assert not with_code(checked, "engine-formaldehyde")


def test_the_worst_scenario_is_reported_for_each_contaminant(tmp_path):
    scenario = '[scenarios.down]\noff = ["E1"]\nsources.F1.flow = "1500 scfm"\n'
    values = numbers(check_json(write_project(tmp_path, FILING + ENGINE + scenario)))
    assert values["contaminants.7446-09-5.emission"] == pytest.approx(2 * 4.36e-2, rel=0.005)
    assert values[f"contaminants.{NOX}.emission"] == pytest.approx(0.1883 + 0.354, rel=0.005)
    assert values[f"contaminants.{NOX}.poi.1h"] == values[f"scenarios.normal.contaminants.{NOX}.poi.1h"]
    assert "no source" in error_of(check_json(tmp_path, "--set", 'scenarios.down.off=["E9"]'))


def test_the_cavity_counts_only_where_it_reaches_the_boundary(tmp_path):
    toml = STACK.replace("rural", "urban") + 'building = { height = "80 m", length = "100 m", width = "80 m" }\n'
    project = write_project(tmp_path, toml)
    near = numbers(check_json(project))
    assert near["contaminants.7783-06-4.poi.1h"] == pytest.approx(31.68, rel=1e-3)
    far = numbers(check_json(project, "--set", "sources.S1.boundary_distance=150 m"))
    assert far["sources.S1.screen.max"] == pytest.approx(7.153, rel=2e-3)


def test_complex_terrain_is_put_back_to_one_hour(tmp_path):
    toml = (
        STACK.replace('"2 m"', '"2.5 m"').replace("15 m/s", "25 m/s")
        + 'complex_terrain = [{ distance = "2 km", height = "200 m" }]\n'
    )
    values = numbers(check_json(write_project(tmp_path, toml)))
    assert (values["sources.S1.screen.max"], values["sources.S1.screen.distance"]) == pytest.approx(
        (2.843 / 0.25, 2000), rel=1e-3
    )


@pytest.mark.parametrize(
    ("lines", "named"),
    [("fumigation = true", "fumigation"), ('length = "9 m"', "length"), ('wind_speed = "3 m/s"', "wind_speed")],
)
def test_an_unsupported_option_is_refused_by_name(tmp_path, lines, named):
    (finding,) = with_code(check_json(write_project(tmp_path, FILING + lines)), "unsupported-option")
    assert named in finding["message"]


def test_an_open_flare_is_shown_both_ways_and_either_can_be_used(tmp_path):
    as_point = numbers(check_json(write_project(tmp_path, FILING)))
    as_flare = numbers(check_json(tmp_path, "--set", "sources.F1.treatment=flare"))
    assert as_flare["sources.F1.screen.max"] == as_point["sources.F1.screen_as_flare.max"]
    assert as_flare["sources.F1.screen_as_point.max"] == pytest.approx(18.26, rel=1e-3)
    # The guide to SCREEN3 gives a flare's buoyancy flux as 1.66e-5 times its heat in cal/s.
    assert as_flare["sources.F1.screen.buoyancy_flux"] == pytest.approx(1.66e-5 * 7.234 * 191_700, rel=0.005)


def test_a_listing_is_scaled_by_its_rate_and_goes_stale_with_the_stack(tmp_path):
    project = write_project(tmp_path, FILING)
    dat = "t\nP\n4.0\n6.7056\n1.0\n16.43\n1033.15\n293\n0\nR\nN\nN\nN\n1\nY\n270 5000\nN\nN\n"
    (tmp_path / "run.dat").write_text(dat)
    (tmp_path / "run.out").write_text(run("screen", tmp_path / "run.dat").stdout, encoding="utf-8")
    current = check_json(project, "--set", "sources.F1.model_run=run.out")
    assert numbers(current)["sources.F1.screen.max"] == pytest.approx(18.26, rel=1e-3)
    assert not with_code(current, "stale-model-run")
    stale = check_json(project, "--set", "sources.F1.model_run=run.out", "--set", "sources.F1.height=9 m")
    assert "height" in with_code(stale, "stale-model-run")[0]["message"]


@needs_shared
def test_an_aermod_run_gives_its_own_periods_and_a_failed_one_is_refused(tmp_path):
    for name in ("aermod-one-stack.out", "aermod-failed-run.out"):
        shutil.copy(SHARED / "model-output" / name, tmp_path)
    project = write_project(tmp_path, FILING + 'model_run = "aermod-one-stack.out"\n')
    values = numbers(check_json(project))
    rate = values["sources.F1.model_emission_rate"]
    assert values[f"contaminants.{NOX}.poi.1h"] == pytest.approx(0.1883 * 1006.57076 / rate, rel=1e-3)
    assert values[f"contaminants.{NOX}.poi.annual"] == pytest.approx(0.1883 * 36.91671 / rate, rel=1e-3)
    assert run("build", project).exit_code == 0
    assert "AERMOD" in (project / "build/text/appendix-h.md").read_text(encoding="utf-8")
    assert run("check", project, "--set", "sources.F1.model_run=aermod-failed-run.out").exit_code == 1


def test_a_laboratory_analysis_replaces_defaults_by_equations_2_8_and_9():
    values = numbers(check_json(ROOT / "samples/two-flares-and-engine"))
    air_free = 0.50 + 0.38 + 0.11  # nitrogen is over four times oxygen, so it joins the denominator
    assert values["gas.corrected.75-01-4"] == pytest.approx(1.8 / air_free)
    assert values["gas.corrected.71-43-2"] == pytest.approx(4.2 * 24.465 / 78.11 / air_free, rel=1e-4)
    assert values["gas.corrected.67-66-3"] == pytest.approx(0.010 / air_free)
    assert values["gas.sulphur"] == pytest.approx(120 / air_free + 2 * 0.58 + 0.49 + 7.82 + 2.28 + 2.49)
    assert values["gas.default.108-88-3"] == 39.3
    # The enclosed flare's sheet defines its own standard conditions, 60 °F and 14.7 psia, but this flow is typed.
    assert values["sources.F1.molar_flow"] == pytest.approx(600 * 0.3048**3 / 60 / 0.024055, rel=1e-4)


def test_each_row_of_a_sweep_is_what_a_build_gives(tmp_path):
    project = write_project(tmp_path, FILING + ENGINE)
    varied = ("--vary", "sources.F1.height=22 ft..42 ft:3", "--vary", "sources.E1.flow=200 scfm..400 scfm:2")
    rows = list(csv.DictReader(io.StringIO(run("sweep", project, *varied, "--chart", tmp_path / "chart.png").stdout)))
    assert [(row["sources.F1.height"], row["sources.E1.flow"]) for row in rows[:3]] == [
        ("22", "200"),
        ("22", "400"),
        ("32", "200"),
    ]
    assert float(rows[0]["sources.F1.screen.max"]) == pytest.approx(18.26, rel=1e-3)
    built = numbers(check_json(project, "--set", "sources.F1.height=42 ft", "--set", "sources.E1.flow=400 scfm"))
    assert float(rows[-1]["sources.E1.screen.max"]) == pytest.approx(built["sources.E1.screen.max"])
    assert float(rows[-1]["controlling.percent"]) == pytest.approx(
        max(v for key, v in built.items() if ".percent." in key)
    )
    assert (tmp_path / "chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("vary", "status", "cause"),
    [
        ("sources.F1.height=6 m..15 m", 2, "FROM..TO:STEPS"),
        ("sources.F1.height=6 m..15 kg:3", 1, "wrong dimension"),
        ("sources.F1.height=6 m..15 m:999999999", 1, "sweep limit"),
        ("sources.F1.tip_diameter=4 in..8 in:3", 1, "no effect"),
        ("sources.F1.flow=100 scfm..900 Nm3/h:3", 1, "one basis"),
    ],
)
def test_a_bad_sweep_names_the_cause(tmp_path, vary, status, cause):
    result = run("sweep", write_project(tmp_path, FILING), "--vary", vary)
    assert (result.exit_code, cause in result.stderr) == (status, True)


def test_measured_total_sulphur_is_assessed_and_is_never_below_its_parts(tmp_path):
    values = numbers(check_json(write_project(tmp_path, FILING), "--set", "gas.concentrations.trs=5000 ppmv"))
    assert values["contaminants.trs.emission"] == pytest.approx(5000e-6 * 14.468 * 34.08 * 0.02, rel=1e-3)
    both = check_json(tmp_path, "--set", "gas.concentrations.trs=50 ppmv", "--set", "gas.concentrations.H2S=4690 ppmv")
    assert numbers(both)["contaminants.7446-09-5.emission"] == pytest.approx(4.36, rel=0.005)


def test_the_flare_treatment_needs_no_exit_conditions(tmp_path):
    toml = FILING.replace('exit_diameter = "1 m"', 'treatment = "flare"').replace('exit_temperature = "760 degC"\n', "")
    assert run("build", write_project(tmp_path, toml)).exit_code == 0


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ('complex_terrain = [{ distance = "260 m", height = "80 m" }]', "high-terrain"),
        ('emissions = { pm = "1 g/s" }\n[scenarios.high]\nsources.F1.flow = "900 scfm"', "fixed-rates"),
        ("air_ratio = 20", "exit-velocity"),
        ('[scenarios.normal]\nsources.F1.flow = "100 scfm"', "bad-value"),
        ('[gas.concentrations]\nH2S = "100 ppmv"\n"7783-06-4" = "10 ppmv"', "bad-value"),
        ('[gas.concentrations]\n"7446-09-5" = "500 ppmv"', "bad-value"),
        ('[[confirm]]\nkey = "limits.typo"\nvalue = "1"\nnote = "Checked"', "unused-entry"),
    ],
)
def test_input_that_would_not_count_as_meant_is_reported(tmp_path, lines, code):
    assert with_code(check_json(write_project(tmp_path, FILING + lines)), code)


def test_a_run_of_another_type_of_source_is_stale(tmp_path):
    (tmp_path / "run.dat").write_text("t\nV\n1\n6.7056\n5\n2\n0\nR\nN\n1\nY\n270 5000\nN\nN\n")
    (tmp_path / "run.out").write_text(run("screen", tmp_path / "run.dat").stdout, encoding="utf-8")
    (finding,) = with_code(check_json(write_project(tmp_path, FILING + 'model_run = "run.out"')), "stale-model-run")
    assert "volume" in finding["message"]


def test_a_sweep_can_vary_the_gas(tmp_path):
    result = run("sweep", write_project(tmp_path, FILING), "--vary", "gas.concentrations.75-01-4=1 ppmv..5000 ppmv:2")
    assert [row["controlling.cas"] for row in csv.DictReader(io.StringIO(result.stdout))] == ["7647-01-0", "7647-01-0"]
