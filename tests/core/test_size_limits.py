"""Input past a limit is refused by name, in a process with a cap on memory and time."""

import subprocess
import sys

import pytest

from tests.support import FILING, ROOT, write_project

resource = pytest.importorskip("resource")
LIMITS = '[limits]\nfile = "limits.csv"\n'


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)


def refusal(*arguments):
    command = [sys.executable, "-m", "assembler", *map(str, arguments)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, preexec_fn=cap, check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    return done.stderr


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        pytest.param("#" * 3_000_000, "file size limit", id="size"),
        pytest.param("terrain = " + "[" * 100_000, "nesting limit", id="brackets"),
        pytest.param("a." * 100_000 + "a = 1", "nesting limit", id="dots"),
        pytest.param("".join(f'[sources.S{n}]\nkind = "stack"\n' for n in range(5000)), "200 sources", id="sources"),
        pytest.param('description = "' + " _a" * 300_000 + '"', "20,000 characters", id="text"),
        pytest.param("a = " + '\\"""' * 400_000, "not valid TOML", id="open-quotes"),
        pytest.param('a = "' + "\\q" * 800_000, "not valid TOML", id="backslashes"),
    ],
)
def test_a_project_file(tmp_path, lines, named):
    assert named in refusal("build", write_project(tmp_path, FILING + lines))


def test_table_rows(tmp_path):
    (tmp_path / "limits.csv").write_text("contaminant,cas,limit_ug_m3,period\n" + "Benzene,71-43-2,1,24 h\n" * 500_000)
    assert "100,000" in refusal("build", write_project(tmp_path, FILING + LIMITS))


def test_an_attachments_size(tmp_path):
    with (tmp_path / "huge.pdf").open("wb") as file:
        file.truncate(3_000_000_000)
    toml = FILING + '[[attachments]]\nappendix = "G"\nfiles = ["huge.pdf"]\n'
    assert "500 MB" in refusal("build", write_project(tmp_path, toml))


def test_a_sweeps_size(tmp_path):
    varied = [part for key in ("height", "exit_diameter") for part in ("--vary", f"sources.F1.{key}=6 m..9 m:99999")]
    assert "sweep limit" in refusal("sweep", write_project(tmp_path, FILING), *varied)
