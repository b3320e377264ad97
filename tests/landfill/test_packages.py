"""The three US packages as wholes, and 40 CFR 60.18 in each."""

import json
import shutil

import pytest
from pytest import approx

from tests.landfill.projects import ONE_MASS, RECORDS, SECTIONS, project, values
from tests.support import FILING, ROOT, check_json, run, with_code, write_project

PACKAGES = ("us-nmoc", "missouri-2.0l", "san-diego-f02")
LANDFILL = '[landfill]\nyear = 2025\nrule = "federal"\n'
OPEN_FLARE = '[sources.F1]\nkind = "open-flare"\nflow = "750 scfm"\n'


def tip(folder, methane, diameter="6.0 in", package="san-diego-f02", more=""):
    body = f'{LANDFILL}{ONE_MASS}[gas]\nmethane = "{methane} %"\n{OPEN_FLARE}tip_diameter = "{diameter}"\n{more}'
    return check_json(project(folder, package, body))


@pytest.mark.parametrize("package", PACKAGES)
def test_the_tip_is_checked_in_every_package(tmp_path, package):
    found = values(tip(tmp_path, 50, package=package))
    assert found["sources.F1.tip.velocity"] == approx(19.4, abs=0.05)
    assert found["sources.F1.tip.max_velocity"] == approx(27.2, abs=0.05)
    assert found["sources.F1.tip.passes"] is True
    assert found["landfill.methane"] == approx(2.2044e6 * (1 if package == "missouri-2.0l" else 100 / 125), rel=1e-4)


def test_at_30_percent_methane_only_a_slow_tip_passes(tmp_path):
    checked = tip(tmp_path, 30)
    assert values(checked)["sources.F1.tip.max_velocity"] == approx(16.8, abs=0.05)
    assert with_code(checked, "flare-tip")
    slow = values(tip(tmp_path, 30, "6.25 in"))
    assert 16.8 < slow["sources.F1.tip.velocity"] < 18.3 and slow["sources.F1.tip.passes"] is True


@pytest.mark.parametrize(
    ("methane", "assist", "passes"), [(22, "none", False), (23, "none", True), (33, "steam", False)]
)
def test_the_least_heating_value(tmp_path, methane, assist, passes):
    # Methane's 33.4 MJ/scm gives 7.45 at 22.3 %, and 11.2 at 33.6 %.
    assert values(tip(tmp_path, methane, "12 in", more=f'assist = "{assist}"'))["sources.F1.tip.passes"] is passes


def test_the_vendors_lowest_methane_is_checked_too(tmp_path):
    shutil.copy(ROOT / "samples/candlestick-flare/inputs/flare-proposal.pdf", tmp_path)
    found = values(tip(tmp_path, 50, more='spec = "flare-proposal.pdf"'))
    assert found["sources.F1.tip.lowest.max_velocity"] == approx(16.8, abs=0.05)
    assert found["sources.F1.tip.lowest.passes"] is False


@pytest.mark.parametrize("package", PACKAGES)
def test_the_sample_is_fit_to_file(tmp_path, package):
    assert run("build", ROOT / "samples" / package, "--out", tmp_path, "--final").exit_code == 0
    assert json.loads((tmp_path / "findings.json").read_text("utf-8"))["findings"] == []
    assert "Signature" in "".join(path.read_text("utf-8") for path in (tmp_path / "text").iterdir())


@pytest.mark.parametrize(
    ("package", "body"),
    [
        *((package, LANDFILL + waste) for package in PACKAGES[:2] for waste in (ONE_MASS, SECTIONS, RECORDS)),
        ("us-nmoc", f'[landfill]\nrule = "ohio"\n{ONE_MASS}'),
        ("missouri-2.0l", SECTIONS + OPEN_FLARE),
        ("san-diego-f02", OPEN_FLARE),
        (
            "san-diego-f02",
            "[landfill]\nyear = 2025\n" + OPEN_FLARE.replace('flow = "750 scfm"', 'annual_volume = "1 MMscf"'),
        ),
    ],
)
def test_a_bare_project_is_a_draft_with_gaps(tmp_path, package, body):
    levels = {finding["level"] for finding in check_json(project(tmp_path, package, body))["findings"]}
    assert "gap" in levels and "error" not in levels


def test_an_ontario_project_has_totals_and_with_a_landfill_its_forecast(tmp_path):
    alone = check_json(write_project(tmp_path, FILING))
    assert values(alone)["annual.10102-44-0"] == approx(0.1883 * 31.536, rel=1e-3)
    assert not any("landfill" in finding["where"] for finding in alone["findings"])
    checked = check_json(
        write_project(tmp_path, FILING + '[landfill]\nyear = 2011\nmass = "5e6 tonnes"\nage = "20 yr"')
    )
    found = values(checked)
    assert found["landfill.methane"] == approx(100 * 250_000 * 0.550671)  # 1 − exp(−0.8)
    assert found["annual.74-82-8"] > found["annual.74-82-8.uncollected"] > 0
    assert "from 2011" in with_code(checked, "flare-capacity")[0]["message"]
