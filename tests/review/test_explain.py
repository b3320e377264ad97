import pytest

from tests.support import FILING, ROOT, run, write_project


def test_the_exhaust_velocity_reaches_the_page_that_holds_the_flow():
    sample = ROOT / "samples" / "candlestick-flare"
    result = run("explain", sample, "sources.F1.exhaust.velocity")
    line = (sample / "project.toml").read_text("utf-8").splitlines().index('exit_diameter = "1 m"') + 1
    assert result.exit_code == 0
    assert result.stdout.startswith("sources.F1.exhaust.velocity = 16.43 m/s")
    assert result.stdout.count('inputs/flare-proposal.pdf, page 2: "Flare capacity: 75 to 750 SCFM"') == 1
    assert f'project.toml:{line}: "1 m"' in result.stdout
    assert "Default: Twice the air" in result.stdout
    assert "sources.F1.molar_flow = 14.47 mol/s  (see above)" in result.stdout


def test_an_override_is_the_source(tmp_path):
    result = run("explain", write_project(tmp_path, FILING), "sources.F1.height", "--set", "sources.F1.height=9 m")
    assert '--set: "9 m"' in result.stdout


@pytest.mark.parametrize("key", ["velocity", "velocty", "sources.F1.exaust.velocity", "exit velocity"])
def test_an_unknown_key_lists_the_nearest(tmp_path, key):
    result = run("explain", write_project(tmp_path, FILING), key)
    assert result.exit_code == 1
    assert "sources.F1.exhaust.velocity" in result.stderr
