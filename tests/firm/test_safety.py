"""A template from someone else reaches nothing but plain data, and cannot run away."""

import json
import subprocess
import sys

import pytest

from tests.firm.projects import LETTER, project, the_error
from tests.support import ROOT

DOUBLING = "{{% set ns = namespace(a={}) %}}{{% for i in range(200) %}}{}{{% endfor %}}{{{{ ns.a }}}}"
RUNAWAYS = [
    "{% for i in range(10**12) %}x{% endfor %}",
    "{% for i in range(10**30) %}x{% endfor %}",
    "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}",
    "{% set r = range(99999) | list %}{% for i in r %}{% for j in r if false %}{% endfor %}{% endfor %}",
    "{% for i in range(99999) %}" + "x" * 50_000 + "{% endfor %}",
    "{{ 9**9**9 }}",
    "{{ 9**(9**9) }}",
    '{{ "a" * 10**10 }}',
    "{{ 10**10 * [0] }}",
    "{{ [[[0] * 9999] * 9999] * 9999 }}",
    '{% include "ontario-s9/letter.html" %}',
    '{% extends "ontario-s9/letter.html" %}',
    '{% import "ontario-s9/letter.html" as me %}',
    "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
    "{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(60) }}",
    "{% macro m() %}{{ m(varargs, varargs) }}{% endmacro %}{{ m() }}",
    "{% for i in [0] recursive %}{{ loop([0]) }}{% endfor %}",
    DOUBLING.format('"a"', "{% set ns.a = ns.a ~ ns.a %}"),
    DOUBLING.format('"a"', "{% set ns.a = ns.a + ns.a %}"),
    DOUBLING.format('"a"', "{% set ns.a %}{{ ns.a }}{{ ns.a }}{% endset %}"),
    DOUBLING.format('"a"', "{% set ns.a = [ns.a, ns.a] %}"),
    DOUBLING.format('"a"', "{% set ns.a = dict(x=ns.a, y=ns.a) %}"),
    DOUBLING.format('"aa"', '{% set ns.a = ns.a | replace("a", ns.a) %}'),
    DOUBLING.format('"aa"', '{% set ns.a = ns.a.replace("", ns.a) %}'),
    DOUBLING.format('"aaa"', "{% set ns.a = ns.a.join(ns.a) %}"),
    DOUBLING.format('"aaa"', "{% set ns.a = ns.a | join(ns.a) %}"),
    DOUBLING.format("3", "{% set ns.a = ns.a * ns.a %}"),
    '{{ "a" | center(10**10) }}',
    '{{ "a".ljust(10**10) }}',
    '{{ "a\\nb" | indent(width=10**10) }}',
    '{{ ("\\n" * 4000000) | indent(999, blank=true) }}',
    '{{ "%9999999999d" % 1 }}',
    '{{ "%*d" | format(10**10, 1) }}',
    '{{ "{:>9999999999}".format(1) }}',
    '{{ "{:>{}}".format(1, 10**10) }}',
    '{{ ("{0}" * 30000).format("a" * 4000000) }}',
    "{{ [1] | batch(10**10, 0) | list }}",
    "{{ [1] | slice(10**10) | list }}",
    "{{ 1 | round(-10**10) }}",
    '{{ ("a " * 40000) | wordwrap(1, wrapstring="b" * 999) }}',
    '{{ range(99999) | map("center", 999) | list }}',
    '{{ ("<newpage>" * 99999) | safe }}',
    '{{ ("<p>" * 99999) | safe }}',
    "{{ " + "(" * 5000 + "1" + ")" * 5000 + " }}",
    "{% if true %}" * 3000,
]
CHECK_UNDER_CAPS = """
import json, resource, sys
from pathlib import Path
from assembler.workflow.checking import check_project
folder = Path(sys.argv[1])
check_project(folder)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 300 * 2**20,) * 2)
for template in json.load(sys.stdin):
    (folder / sys.argv[2]).write_text(template)
    print(json.dumps([error.message for error in check_project(folder).findings.at_level("error")]), flush=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_runaways_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    command = [sys.executable, "-c", CHECK_UNDER_CAPS, project(tmp_path, files={LETTER: ""}), LETTER]
    ended = subprocess.run(command, input=json.dumps(RUNAWAYS), capture_output=True, text=True, cwd=ROOT, check=False)
    answers = [json.loads(line) for line in ended.stdout.splitlines()]
    assert len(answers) == len(RUNAWAYS), (RUNAWAYS[len(answers)][:200], ended.stderr[-500:])
    unnamed = {t[:120]: said for t, said in zip(RUNAWAYS, answers, strict=True) if "limit" not in "".join(said)}
    assert not unnamed


@pytest.mark.parametrize(
    "expression",
    [
        '"".__class__',
        "v.__globals__",
        'v["__globals__"]',
        "narrative.__closure__",
        "range.__call__",
        "dict.mro()",
        "dict.fromkeys([1])",
        "namespace().__class__",
        "self._TemplateReference__context",
        '"{0.__class__}".format(1)',
        '"{a.__class__}".format_map({"a": 1})',
        '[v] | map(attribute="__globals__") | first',
        'v | attr("__globals__")',
        "sources.append(1)",
        '"a".encode()',
        "lipsum()",
        "cycler(1)",
    ],
)
def test_python_cannot_be_reached(tmp_path, expression):
    error = the_error(project(tmp_path, files={LETTER: f"<p>{{{{ {expression} }}}}</p>"}))
    assert (error.code, error.place.line) == ("template", 1)


@pytest.mark.parametrize("name", ["../secret.html", "../project.toml", "{folder}/secret.html", "..\\\\secret.html"])
def test_files_cannot_be_included(tmp_path, name):
    include = f'{{% include "{name.format(folder=tmp_path.as_posix())}" %}}'
    assert "no template" in the_error(project(tmp_path, files={LETTER: include, "secret.html": "<p>x</p>"})).message
