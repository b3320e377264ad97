from assembler.document import template_cache
from assembler.document.sandbox import Sandbox


def test_stored_code_is_used_only_while_it_is_whole_and_its_template_unchanged(tmp_path, monkeypatch):
    monkeypatch.setattr(template_cache, "_FOLDER", tmp_path)
    sandbox = Sandbox()

    def rendered(text):
        monkeypatch.setattr(template_cache, "_IN_MEMORY", {})
        code = template_cache.compiled(sandbox, "common/a.html", text, "a.html")
        return sandbox.template_class.from_code(sandbox, code, {}).render()

    assert [rendered("one"), rendered("two")] == ["one", "two"]
    (stored,) = tmp_path.iterdir()
    stored.write_bytes(stored.read_bytes()[:-9])
    assert rendered("two") == "two"
    monkeypatch.setattr(sandbox, "compile", None)
    assert rendered("two") == "two"
