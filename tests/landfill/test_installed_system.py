"""What the NMOC report says of a collection system that is already there."""

import pytest
from pytest import approx

from tests.landfill.projects import ONE_MASS, errors, nmoc, values
from tests.support import run, with_code

REMOVAL = '[landfill.removal]\nflow = "{}"\nconcentration = "400 ppmv"\n'


@pytest.mark.parametrize(
    ("flow", "more", "cubic_metres"),
    [
        ("20 m3/min", "", 20),
        ("1200 Sm3/h", "", 20),
        ("1200 Nm3/h", "", 20 * 293.15 / 273.15),
        ("1200 Sm3/h", '[gas]\nstandard_temperature = "25 degC"', 20 * 293.15 / 298.15),
    ],
)
def test_the_header_flow_is_taken_at_20_degrees(tmp_path, flow, more, cubic_metres):
    found = values(nmoc(tmp_path, ONE_MASS + REMOVAL.format(flow) + more))
    assert found["landfill.removal.nmoc"] == approx(1.89e-3 * cubic_metres * 400)


def test_an_actual_flow_is_refused(tmp_path):
    assert "actual volume" in errors(nmoc(tmp_path, ONE_MASS + REMOVAL.format("700 acfm")))


def test_a_modelled_rate_below_the_threshold_does_not_release_a_system(tmp_path):
    found = values(nmoc(tmp_path, 'mass = "50000 Mg"\nage = "9 yr"\n' + REMOVAL.format("80 m3/min")))
    assert found["landfill.nmoc"] < 34 < found["landfill.removal.nmoc"]
    assert found["landfill.obligation"].startswith("Keep the collection")


def test_the_report_prints_a_narrow_failure_as_one(tmp_path):
    closed = 'mass = "1000000 Mg"\nopened = 1970-01-01\nclosed = 1990-06-30\n[gas]\nmethane = "50 %"\n'
    flare = '[sources.F1]\nkind = "enclosed-flare"\nflow = "500 scfm"\n'
    checked = nmoc(tmp_path, closed + flare + 'performance_test = { inlet = "10 lb/h", outlet = "0.2004 lb/h" }')
    assert "97.996" in with_code(checked, "performance-test")[0]["message"]
    assert run("build", tmp_path).exit_code == 0
    report = (tmp_path / "build/text/report.md").read_text("utf-8")
    assert "97.996" in report and "since fallen below" in report
