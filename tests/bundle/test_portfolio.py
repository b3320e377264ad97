"""Several projects at once, and building on save."""

import json
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from assembler.workflow import building
from assembler.workflow.portfolio import Job, Outcome, build_all
from tests.bundle.pdfs import attaching, document, read, saved
from tests.support import FILING, ROOT, run, write_project

posix = pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl-C as a signal")


def test_a_portfolio_carries_on_past_a_failure_and_matches_single_builds(tmp_path):
    texts = {"north": FILING, "broken": FILING.replace("750 scfm", "750"), "south": FILING.replace("750 ", "500 ")}
    projects = [write_project(tmp_path / name, text) for name, text in texts.items()]
    result = run("build", *projects[:2], projects[2] / "project.toml", "--out", tmp_path / "out", "--jobs", 2)
    header, *rows = result.stdout.splitlines()
    assert result.exit_code == 1 and "Controlling contaminant" in header
    assert [row.split()[:2] for row in rows] == [["north", "built"], ["broken", "failed"], ["south", "built"]]
    assert "[3/3]" in result.stderr and "error [bad-value]" in result.stderr
    assert rows[2].endswith(building.build_project(projects[2]).summary)
    assert (tmp_path / "out/south/manifest.json").read_bytes() == (projects[2] / "build/manifest.json").read_bytes()


def test_clashing_folder_names_are_refused_before_anything_is_built(tmp_path):
    projects = [write_project(tmp_path / name, FILING) for name in ("2024/site", "2025/Site")]
    result = run("build", *projects, "--out", tmp_path / "out")
    assert result.exit_code == 2 and "same folder name" in result.stderr and not (tmp_path / "out").exists()


def dies_on_odd(job):
    if int(job.project.name) % 2:
        os._exit(9)
    return Outcome(job, folder=job.project, summary=os.environ["OPENBLAS_NUM_THREADS"])


def test_a_worker_that_dies_costs_only_its_own_project():
    outcomes = list(build_all([Job(Path(str(number))) for number in range(6)], 2, dies_on_odd))
    assert {outcome.job.project.name: outcome.summary for outcome in outcomes if outcome.folder} == dict.fromkeys(
        "024", "1"
    )
    assert sorted(outcome.job.project.name for outcome in outcomes if "status 9" in outcome.crash) == list("135")


def test_a_fault_in_the_tool_is_reported_with_its_place(tmp_path, monkeypatch):
    monkeypatch.setattr(building, "build_project", lambda *_: 1 / 0)
    result = run("build", tmp_path)
    assert result.exit_code == 1 and "ZeroDivisionError" in result.stderr and "test_portfolio.py:" in result.stderr


@contextmanager
def started(*arguments):
    """A running `build`, and a function that gives its messages up to the next line with some words."""
    command = [sys.executable, "-m", "assembler", "build", *arguments]
    process = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        cwd=ROOT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    lines = queue.Queue()
    threading.Thread(target=lambda: [lines.put(line) for line in process.stderr], daemon=True).start()

    def until(words, seconds=120):
        text = ""
        while words not in text:
            text += lines.get(timeout=seconds)
        return text

    try:
        yield process, until
    finally:
        process.kill()
        process.wait()


@posix
def test_ctrl_c_stops_a_portfolio_and_its_workers(tmp_path):
    with started(*(write_project(tmp_path / str(n), FILING) for n in range(8)), "--jobs", "2") as (process, until):
        until("[1/8]")
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in until("Aborted") and process.wait(60) == 1
    assert len(list(tmp_path.glob("*/build/manifest.json"))) < 8 and not list(tmp_path.rglob(".assembler*"))


@posix
@pytest.mark.parametrize("out", ["build", "."])
def test_watch_follows_each_kind_of_edit_survives_errors_and_ignores_its_own_output(tmp_path, out):
    project = attaching(tmp_path, {"map.pdf": saved(document())})
    toml, folder = (project / "project.toml").read_text(), project / out
    (project / "templates/common").mkdir(parents=True)
    (project / "templates/common/cover.html").write_text("<p>First cover</p>")
    with started(project, "--watch", "--out", folder) as (process, until):
        until("Watching")
        (project / "project.toml").write_text("not TOML")
        assert "not built" in until("Watching")
        (project / "templates/common/cover.html").write_text("<p>Second cover</p>")
        until("Watching")
        (project / "map.pdf").write_bytes(saved(document(2)))
        until("Watching")
        (project / "project.toml").write_text(toml.replace("22 ft", "9 m"))
        until(": built.")
        assert json.loads((folder / "values.json").read_text())["values"]["sources.F1.height"]["value"] == 9
        assert "Second cover" in (folder / "text/cover.md").read_text()
        assert "sheet-2" in read((folder / "submission.pdf").read_bytes()).pages[-1].extract_text()
        (project / "~$letter.docx").write_text("Word's owner file")
        time.sleep(2)
        process.send_signal(signal.SIGINT)
        assert until("Stopped") == "Stopped.\n" and process.wait(60) == 0
