"""project.toml as people type and save it."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assembler.project.loading import Options
from assembler.trace import Findings, Refusal
from assembler.workflow.checking import open_project
from tests.support import FILING, check_json, numbers, run, with_code, write_project


def errors(checked):
    return {finding.get("key"): finding for finding in checked["findings"] if finding["level"] == "error"}


def test_all_problems_are_reported_together_with_line_key_found_and_fix(tmp_path):
    toml = FILING.replace('"50 %"', '"120 %"').replace('"750 scfm"', '"-750 scfm"').replace('"22 ft"', '"22 kg"')
    toml = toml.replace('"1 m"', "1") + 'air_ratio = 0.8\nboundry_distance = "1 m"\n'
    found = errors(check_json(write_project(tmp_path, toml)))
    expected = {
        "gas.methane": ("120 %", "at most 100 %"),
        "sources.F1.flow": ("-750 scfm", "above zero"),
        "sources.F1.height": ("22 kg", "wrong dimension"),
        "sources.F1.exit_diameter": ("no unit", 'exit_diameter = "1 m"'),
        "sources.F1.air_ratio": ("0.8", "not enough air"),
        "sources.F1.boundry_distance": ('Did you mean "boundary_distance"',),
    }
    assert found.keys() == expected.keys()
    for key, phrases in expected.items():
        assert all(phrase in found[key]["message"] for phrase in phrases)
        assert toml.split("\n")[found[key]["line"] - 1].startswith(key.rpartition(".")[2])
    built = run("build", tmp_path)
    assert built.exit_code == 1
    assert not (tmp_path / "build").exists()


def test_a_bad_quantity_does_not_hide_a_missing_one(tmp_path):
    toml = FILING.replace('"22 ft"', '"22 kg"').replace('boundary_distance = "270 m"\n', "")
    found = errors(check_json(write_project(tmp_path, toml)))
    assert {key: finding["code"] for key, finding in found.items()} == {
        "sources.F1.height": "bad-value",
        "sources.F1.boundary_distance": "missing-value",
    }


def test_lines_are_found_inside_lists_and_inline_tables(tmp_path):
    toml = FILING + 'terrain = [\n { distance = "1 km", height = "2 m" },\n { distance = "2 km", height = "x" },\n]\n'
    toml += '[[fees]]\ndescription = """a\nb"""\namount = 1\n[[fees]]\ndescription = "c"\namount = -1\n'
    found, lines = errors(check_json(write_project(tmp_path, toml))), toml.split("\n")
    assert '"x"' in lines[found["sources.F1.terrain.2.height"]["line"] - 1]
    assert lines[found["fees.2.amount"]["line"] - 1] == "amount = -1"


def test_every_missing_value_of_a_source_is_named_at_once(tmp_path):
    found = errors(check_json(write_project(tmp_path, FILING.partition("flow =")[0])))
    names = ("flow", "height", "exit_diameter", "exit_temperature", "boundary_distance")
    assert found.keys() == {f"sources.F1.{name}" for name in names}


ACCENTED = FILING.replace("Example Road", "Côte-Nord")


@pytest.mark.parametrize(
    "saved",
    [
        ACCENTED.encode("utf-8-sig"),
        ACCENTED.replace("\n", "\r\n").encode("utf-16"),
        ACCENTED.encode("utf-16-le"),
        ACCENTED.encode("cp1252"),
        ACCENTED.encode() + "# pasted ©".encode("cp1252"),
        ACCENTED.replace('= "', "= “").replace('"\n', "”\n").encode(),
        ACCENTED.replace(" = ", "\u00a0=\u00a0").replace("750 scfm", "750\u00a0scfm").encode(),
        ACCENTED.replace("Côte", "Cô\x02te").encode(),
    ],
    ids=[
        "mark",
        "utf-16",
        "utf-16-no-mark",
        "windows-1252",
        "mixed",
        "curly-quotes",
        "no-break-spaces",
        "control-character",
    ],
)
def test_a_file_saved_by_notepad_or_pasted_from_word_reads_the_same(tmp_path, saved):
    (tmp_path / "project.toml").write_bytes(saved)
    values = numbers(check_json(tmp_path))
    assert values["site.name"] == "Côte-Nord Landfill"
    assert values["sources.F1.molar_flow"] == pytest.approx(14.47, rel=1e-3)


@pytest.mark.parametrize("path", [r"inputs\limits.csv", r"inputs\table.csv", r"inputs\\limits.csv"])
def test_backslash_paths_work(tmp_path, path):
    (tmp_path / "inputs").mkdir()
    for name in ("limits", "table"):
        (tmp_path / f"inputs/{name}.csv").write_text("contaminant,cas,limit_ug_m3,period\nBenzene,71-43-2,7,24 h\n")
    checked = check_json(write_project(tmp_path, FILING + f'[limits]\nfile = "{path}"\n'))
    assert numbers(checked)["limits.71-43-2.24h"] == 7


def test_an_unquoted_quantity_is_told_to_take_quotes(tmp_path):
    (finding,) = check_json(write_project(tmp_path, FILING.replace('"750 scfm"', "750 scfm")))["findings"]
    assert 'flow = "750 scfm"' in finding["message"]


def test_set_overrides_a_key_and_is_named_as_the_place(tmp_path):
    write_project(tmp_path, FILING)
    changed = check_json(tmp_path, "--set", "sources.F1.flow=375 scfm", "--set", "sources.F1.air_ratio=3")
    assert numbers(changed)["sources.F1.molar_flow"] == pytest.approx(14.47 / 2, rel=1e-3)
    assert numbers(changed)["sources.F1.air_ratio"] == 3
    assert errors(check_json(tmp_path, "--set", "sources.F1.flow=9 kg"))["sources.F1.flow"]["file"] == "--set"
    assert run("check", tmp_path, "--set", "nonsense").exit_code == 2


def test_plain_cfm_is_taken_as_standard_with_a_warning_and_actual_is_refused(tmp_path):
    write_project(tmp_path, FILING)
    assert with_code(check_json(tmp_path, "--set", "sources.F1.flow=750 cfm"), "flow-basis")
    assert "actual" in errors(check_json(tmp_path, "--set", "sources.F1.flow=750 acfm"))["sources.F1.flow"]["message"]


def test_paths_and_links_that_leave_the_folder_need_allow(tmp_path):
    outside = tmp_path / "outside"
    outside.mkdir()
    (outside / "limits.csv").write_text("contaminant,cas,limit_ug_m3,period\nBenzene,71-43-2,7,24 h\n")
    project = write_project(tmp_path / "project", FILING + '[limits]\nfile = "../outside/limits.csv"\n')
    assert "outside the project folder" in errors(check_json(project))["limits.file"]["message"]
    assert not errors(check_json(project, "--allow", outside))
    try:
        (project / "link.csv").symlink_to(outside / "limits.csv")
    except OSError:
        pytest.skip("this account may not make links")
    assert "limits.file" in errors(check_json(project, "--set", "limits.file=link.csv"))


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    (finding,) = check_json(write_project(tmp_path, FILING.replace("format = 1", "format = 2\nnew = 1")))["findings"]
    assert "Upgrade" in finding["message"]


_KEYS = st.sampled_from(
    [
        "date",
        "gas",
        "gas.methane",
        "sources.F1",
        "sources.F1.flow",
        "sources.F1.terrain",
        "fees",
        "site.boundary",
        "attachments",
        "limits.file",
        "package",
        "format",
    ]
)
_VALUES = st.recursive(
    st.integers() | st.booleans() | st.text(max_size=8) | st.just("5 m"),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=6,
)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(_KEYS, _VALUES.map(json.dumps) | st.text(max_size=12), st.booleans())
def test_any_value_at_any_key_opens_or_gives_findings(tmp_path_factory, key, text, by_setting):
    toml = FILING if by_setting else f"{key} = {text}\n" + FILING.partition("[applicant]")[0]
    folder = tmp_path_factory.getbasetemp() / "any-value"
    folder.mkdir(exist_ok=True)
    (folder / "project.toml").write_bytes(toml.encode(errors="replace"))
    try:
        study = open_project(folder, Options({key: text} if by_setting else {}), Findings())
    except Refusal as refusal:
        assert all(finding.message for finding in refusal.findings)
    else:
        assert study.date.year >= 1850
