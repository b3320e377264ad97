import importlib
import pkgutil
import re
import shlex

import pytest

import assembler
from assembler.trace import LIBRARY, Citation, Equation, constant
from assembler.trace.equation import DimensionError
from tests.support import FILING, ROOT, check_json, run, with_code, write_project

UNSTATED = FILING.replace("750 scfm", "750 cfm")
ACKNOWLEDGED = '[[acknowledge]]\ncode = "{}"\nreason = "The vendor means standard"\n'


def test_every_equation_has_consistent_dimensions():
    for module in pkgutil.walk_packages(assembler.__path__, "assembler."):
        if module.name != "assembler.__main__":
            importlib.import_module(module.name)
    assert {"molar-flow", "exit-velocity", "tip-max-velocity"} <= set(LIBRARY)
    for equation in LIBRARY.values():
        equation.check_dimensions()


@pytest.mark.parametrize(
    ("formula", "units"),
    [
        ("v = Q / (pi * d)", {"v": "m/s", "Q": "m3/s", "d": "m"}),
        ("x = a + t", {"x": "m", "a": "m", "t": "s"}),
        ("f = exp(-t)", {"f": "", "t": "yr"}),
        ("V = a + 0.7084 * H", {"V": "m/s", "H": "MJ/Sm3", "a": constant("a", "a", 8.706, "m/s", Citation("Test"))}),
    ],
)
def test_a_wrong_equation_fails(monkeypatch, formula, units):
    monkeypatch.setattr("assembler.trace.equation.LIBRARY", {})
    with pytest.raises(DimensionError):
        Equation("wrong", "Wrong", formula, Citation("Test"), **units).check_dimensions()


def test_annotations_point_into_the_project_from_the_working_directory(tmp_path, monkeypatch):
    project = write_project(tmp_path / "jobs" / "a,b", UNSTATED)
    monkeypatch.chdir(tmp_path)
    result = run("check", project, "--format", "github")
    lines, line = result.stdout.splitlines(), UNSTATED.splitlines().index('flow = "750 cfm"') + 1
    assert result.exit_code == 0
    assert lines[0].startswith(f"::warning file=jobs/a%2Cb/project.toml,line={line},title=warning [flow-basis]::")
    assert len(lines) == len(check_json(project)["findings"])
    assert all(line.startswith("::warning file=") for line in lines)
    assert "%0A[[confirm]]%0A" in result.stdout


def test_an_error_is_an_error_annotation_with_its_text_escaped(tmp_path):
    result = run("check", write_project(tmp_path, FILING), "--format", "github", "--set", "gas.methane=150 %")
    assert result.exit_code == 1
    assert re.fullmatch(r"::error file=\S*project.toml,title=error \[bad-value\]::--set .*150 %25.*\n", result.stdout)


def test_an_acknowledged_warning_keeps_its_reason_and_becomes_a_notice(tmp_path):
    project = write_project(tmp_path, UNSTATED + ACKNOWLEDGED.format("flow-basis"))
    (finding,) = with_code(check_json(project), "flow-basis")
    assert finding["acknowledged"] == "The vendor means standard"
    assert run("check", project, "--format", "github").stdout.startswith("::notice ")


@pytest.mark.parametrize(("code", "answer"), [("over-limit", "unused-entry"), ("missing-detail", "bad-value")])
def test_only_an_open_warning_can_be_acknowledged(tmp_path, code, answer):
    assert with_code(check_json(write_project(tmp_path, FILING + ACKNOWLEDGED.format(code))), answer)


def test_the_hook_runs_as_it_is_defined(tmp_path, monkeypatch):
    hook = dict(re.findall(r"(\w+): (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8")))
    command = [*shlex.split(hook["entry"])[1:], *re.findall('"(.*?)"', hook["args"])]
    monkeypatch.chdir(write_project(tmp_path, FILING))
    assert run(*command).exit_code == 0
    write_project(tmp_path, FILING.replace("22 ft", "22"))
    assert run(*command).exit_code == 1
