"""The figures of a flare application filed in Ontario in 2011, or worked out by hand from it, within 0.5 %."""

import shutil

import pytest

from tests.support import FILING, ROOT, SHARED, check_json, needs_shared, numbers, with_code, write_project

FIGURES = {
    "flow": 0.354,
    "molar_flow": 14.47,
    "height": 6.7056,
    "exhaust.molar_flow": 152.25,
    "exhaust.flow": 12.91,
    "exhaust.velocity": 16.43,
    "heat_input": 21.98,
    "emission.7647-01-0": 2.17e-2,
    "emission.7446-09-5": 4.36e-2,
    "emission.75-01-4": 1.327e-4,
    "emission.7439-97-6": 8.475e-7,
    "emission.10102-44-0": 0.1883,
    "emission.630-08-0": 1.025,
    "dispersion_factor.1h": 2140,
    "dispersion_factor.30min": 2598,
    "dispersion_factor.24h": 879,
    "threshold.71-55-6.24h": 65.4,
    "screen.buoyancy_flux": 28.856,
    "screen.momentum_flux": 19.139,
    "screen.max": 18.26,
    "screen.distance": 308,
}


def assert_filing_figures(checked):
    values = numbers(checked)
    assert {name: values[f"sources.F1.{name}"] for name in FIGURES} == pytest.approx(FIGURES, rel=0.005)
    assert 0.047 <= values["sources.F1.emission.pm"] <= 0.048
    assert values["contaminants.10102-44-0.poi.1h"] == pytest.approx(0.1883 * 18.26, rel=0.005)
    assert values["contaminants.7647-01-0.percent.24h"] == pytest.approx(
        2.17e-2 * 18.26 * 24**-0.28 / 20 * 100, rel=0.005
    )


def test_typed_values_give_the_filing(tmp_path):
    assert_filing_figures(check_json(write_project(tmp_path, FILING)))


def test_the_sample_gives_the_filing_and_notices_its_errors():
    checked = check_json(ROOT / "samples/candlestick-flare")
    assert_filing_figures(checked)
    assert "3.2" in with_code(checked, "exhaust-oxygen")[0]["message"]
    assert "30\u00a0% methane" in with_code(checked, "flare-tip")[0]["message"]


@needs_shared
def test_the_vendors_own_proposal_gives_the_filing(tmp_path):
    shutil.copy(SHARED / "pdfs/extraction/flare-real-text.pdf", tmp_path / "spec.pdf")
    toml = FILING.partition("flow =")[0] + 'spec = "spec.pdf"\nexit_diameter = "1 m"\nboundary_distance = "270 m"\n'
    checked = check_json(write_project(tmp_path, toml))
    assert_filing_figures(checked)
    flow = checked["values"]["sources.F1.flow"]
    assert (flow["stated"], flow["origin"]["page"]) == ({"value": 750, "unit": "scfm"}, 2)
    assert "800" in with_code(checked, "contradiction")[0]["message"]


def test_without_a_stated_efficiency_table_2_4_3_applies(tmp_path):
    values = numbers(check_json(write_project(tmp_path, FILING.replace('destruction_efficiency = "98 %"\n', ""))))
    expected = {
        "75-01-4": 7.34e-6 * 14.47 * 62.50 * (1 - 0.980),
        "108-88-3": 39.3e-6 * 14.47 * 92.13 * (1 - 0.997),
        "nmoc": 595e-6 * 14.47 * 86.18 * (1 - 0.992),
        "7647-01-0": 42.0e-6 * 14.47 * 35.453 * 1.03 * 0.99,
        "7439-97-6": 8.475e-7,
    }
    assert {key: values[f"sources.F1.emission.{key}"] for key in expected} == pytest.approx(expected, rel=0.001)


def test_normal_cubic_metres_are_at_zero_celsius(tmp_path):
    checked = check_json(write_project(tmp_path, FILING), "--set", "sources.F1.flow=3600 Nm3/h")
    assert numbers(checked)["sources.F1.molar_flow"] == pytest.approx(1000 / 22.414, rel=1e-4)


def test_a_factor_in_the_exhaust_needs_its_oxygen_level(tmp_path):
    project = write_project(tmp_path, FILING.replace("0.068 lb/MMBtu", "150 mg/Nm3"))
    without = check_json(project)
    assert with_code(without, "reference-oxygen")[0]["level"] == "gap"
    assert numbers(without)["sources.F1.emission.10102-44-0"] == pytest.approx(650e-3 * 0.177, rel=0.001)
    # Each mole of gas gives 1 mol of CO2 and 79/21 mol of N2, dry, before it is diluted to 3 % oxygen.
    dry = 14.468 * (1 + 79 / 21) * 21 / 18 * 0.022414
    stated = numbers(check_json(project, "--set", "sources.F1.reference_oxygen=3 %"))
    assert stated["sources.F1.emission.10102-44-0"] == pytest.approx(0.150 * dry, rel=0.001)


def test_a_typed_value_wins_and_the_vendors_range_is_checked():
    settings = (
        "sources.F1.flow=900 scfm",
        "gas.methane=60 %",
        "sources.F1.height=6.7056 m",
        "gas.concentrations.H2S=1500 ppmv",
    )
    checked = check_json(ROOT / "samples/candlestick-flare", *(part for s in settings for part in ("--set", s)))
    assert numbers(checked)["sources.F1.molar_flow"] == pytest.approx(14.468 * 900 / 750, rel=1e-3)
    assert [finding["key"] for finding in with_code(checked, "typed-differs")] == ["sources.F1.flow"]
    assert len(with_code(checked, "vendor-range")) == 3
