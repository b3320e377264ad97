import json
import os
import shutil

import pytest

from assembler.document.markdown import to_markdown
from assembler.document.template_files import shipped_templates
from assembler.workflow.checking import check_project
from tests.firm.projects import LETTER, build, found, project, the_error
from tests.support import ROOT, copy_sample, run


def test_a_template_is_copied_out_once_listed_and_used(tmp_path):
    project(tmp_path)
    assert run("templates", tmp_path, "--copy", "ontario-s9/letter").exit_code == 0
    (tmp_path / LETTER).write_text('<p>Ours, for {{ stated("sources.F1.flow") }}.</p>')
    again = run("templates", tmp_path, "--copy", "ontario-s9/letter.html")
    assert again.exit_code == 1 and "already there" in again.stderr
    assert f"overridden by {LETTER}" in run("templates", tmp_path).stdout
    out = build(tmp_path)
    assert (out / "text/letter.md").read_text() == "Ours, for 750 scfm.\n"
    assert LETTER in json.loads((out / "manifest.json").read_bytes())["inputs"]


def test_copying_an_unknown_name_gives_the_nearest(tmp_path):
    assert "common/cover.html" in run("templates", project(tmp_path), "--copy", "common/cuver").stderr


@pytest.mark.parametrize("sample", sorted(path.parent.name for path in ROOT.glob("samples/*/project.toml")))
def test_every_shipped_template_works_unchanged_as_an_override(tmp_path, sample):
    """So they use nothing that the metered sandbox forbids, and their contexts are plain data."""
    folder = copy_sample(sample, tmp_path)
    shipped = check_project(folder)
    shutil.copytree(shipped_templates(), folder / "templates", dirs_exist_ok=True, copy_function=copy_new)
    overridden = check_project(folder)
    assert list(overridden.findings) == list(shipped.findings)
    assert overridden.drafts.documents == shipped.drafts.documents
    assert all(is_plain(getattr(part, "context", {})) for part in shipped.plan.parts)


def copy_new(source, target):
    if not os.path.exists(target):  # noqa: PTH110
        shutil.copy(source, target)


def is_plain(data):
    if isinstance(data, dict | list | tuple):
        return all(map(is_plain, data.values() if isinstance(data, dict) else data))
    return data is None or isinstance(data, str | int | float)


def test_an_override_that_matches_nothing_is_reported_but_an_included_file_is_not(tmp_path):
    files = {
        "templates/ontario-s9/leter.html": "",
        "templates/ours/note.html": "<p>Note</p>",
        "templates/common/cover.html": '{% include "ours/note.html" %}',
        "templates/.DS_Store": "",
    }
    (stray,) = found(project(tmp_path, files=files), "unused-override")
    assert stray.place.file == "templates/ontario-s9/leter.html"
    assert "ontario-s9/letter.html" in stray.message


@pytest.mark.parametrize("link", ["templates", "templates/ontario-s9", LETTER])
def test_a_link_out_of_the_folder_is_refused(tmp_path, link):
    outside = project(tmp_path / "other", files={LETTER: "<p>Theirs</p>"})
    folder = project(tmp_path / "job")
    (folder / link).parent.mkdir(parents=True, exist_ok=True)
    try:
        (folder / link).symlink_to(outside / link)
    except OSError:
        pytest.skip("this system makes no links")
    assert "outside the project" in the_error(folder).message


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("{% fore x in y %}", '"for"'),
        ("<p>{{ 1 + }}</p>", "unexpected"),
        ("<p>{{ v(“gas.methane”) }}</p>", "curly quote"),
        ("<p>{{ packge_title }}</p>", '"package_title"'),
        ("{% set flare = 1 %}<p>{{ flair }}</p>", '"flare"'),
        ("<p>{{ site.name }}</p>", 'v("site.name")'),
        ("<p>{{ sources[0].nmae }}</p>", '"name"'),
        ('{% import "common/macros.html" as m %}{{ m.signatur(1, 2) }}', '"signature"'),
        ("<p>{{ title | uper }}</p>", '"upper"'),
        ('<p>{{ v("gas.methan") }}</p>', "gas.methane"),
        ('<p>{{ detail("site.nmae") }}</p>', "site.name"),
        ('<p>{{ v("gas.methane", "kg") }}</p>', "does not convert"),
        ('<p>{{ v("gas.methane", "__import__(1)") }}</p>', "not a known unit"),
        ('<p>{{ v("gas.methane", digit=3) }}</p>', '"digits"'),
        ('<p>{{ v("gas.methane", digits=10**9) }}</p>', "from 1 to"),
        ("<p>{{ v() }}</p>", "v() missing"),
        ("<p>{{ v(3) }}</p>", "text in quotes"),
        ("<p>{{ gaps }}</p>", "brackets"),
        ("<p>{{ 1 / 0 }}</p>", "division by zero"),
        ('{{ narrative("sumary") }}', '"summary"'),
        ('{% include "common/leterhead.html" %}', "common/letterhead.html"),
        ('{% import "common/macros.html" as m %}{{ m.input_rows(["gas.methan"]) }}', "gas.methane"),
        ("<tabel></tabel>", '"table"'),
        ("<p><bold>x</bold></p>", "cannot stand inside text"),
        ("<p><b>x</p>", "still open"),
        ("<p>x", "never closed"),
        ("loose words", "Put it in a tag"),
        ('<p class="titel">x</p>', '"title"'),
        ("<table><tr><td>a</td></tr><tr></tr></table>", "same number of cells"),
        ('<table class="contents"><tr><td>a</td></tr></table>', "three cells"),
        ('<h2 id="a">A</h2><h2 id="a">B</h2>', "no other tag"),
        ('<working key="gas.methan">', "gas.methane"),
        ('<working key="sources.F1.exhaust.velocity" unit="kg">', "does not convert"),
        ('<p><pageref to="apendix-e"></p>', '"appendix-e"'),
    ],
)
def test_an_error_gives_file_line_and_fix(tmp_path, line, said):
    error = the_error(project(tmp_path, files={LETTER: f"{{# ours #}}\n<p>{{{{ date }}}}\n</p>\n{line}"}))
    assert (error.code, error.place.file, error.place.line) == ("template", LETTER, 4)
    assert said in error.message


def test_the_users_text_stays_text(tmp_path):
    folder = project(
        tmp_path, '[contact]\nname = "<b>A & B</b> {{ 7*7 }}"', {LETTER: '<p>{{ typed("contact.name") ~ "!" }}</p>'}
    )
    (paragraph,) = check_project(folder).drafts.documents["letter"].blocks
    assert [(run.text, set(run.styles)) for run in paragraph.runs] == [("<b>A & B</b> {{ 7*7 }}!", set())]


def test_ordinary_jinja_still_works(tmp_path):
    template = """{% set ns = namespace(n=0) %}{% for a, b in {"x": 1, "y": 2}.items() %}{% set ns.n = ns.n + b %}
    {% if loop.last %}<p>{{ ns.n }} {{ loop.length }} {{ "%s-%03d" % (a, b) }} {{ "{:.1f}".format(2.25 * 2) }}
    {{ range(4) | select("odd") | map("string") | join("+") }} {{ "a b".split()[1:] | first | upper }}
    {{ missing | default("none") }} {{ "a-b" | replace("-", "=") }}</p>{% endif %}{% endfor %}"""
    letter = check_project(project(tmp_path, files={LETTER: template})).drafts.documents["letter"]
    assert to_markdown(letter) == "3 2 y-002 4.5 1+3 B none a=b\n"


def test_a_reference_to_a_section_that_an_override_dropped_gives_its_first_page(tmp_path):
    folder = copy_sample("eca-application", tmp_path)
    (folder / "templates/ontario-eca").mkdir(parents=True, exist_ok=True)
    (folder / "templates/ontario-eca/report.html").write_text("<h1>Report</h1>")
    checked = check_project(folder)
    assert "lost-section" in {finding.code for finding in checked.findings}
    assert {target for target in checked.drafts.references["checklist"] if target.startswith("report")} == {"report"}


def test_an_empty_override_or_narrative_is_refused(tmp_path):
    assert "empty" in the_error(project(tmp_path / "a", files={LETTER: "\n"})).message
    assert "empty" in the_error(project(tmp_path / "b", '[[narratives]]\nfile = "n.md"', {"n.md": ""})).message
