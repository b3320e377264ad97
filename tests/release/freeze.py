"""Freeze the samples, their builds and the templates, once for each released format: python tests/release/freeze.py"""

import tempfile
import zipfile
from pathlib import Path

import assembler
from assembler.project.keys import FORMAT

ROOT = Path(__file__).resolve().parents[2]

with zipfile.ZipFile(Path(__file__).with_name(f"format-{FORMAT}.zip"), "x", zipfile.ZIP_DEFLATED) as archive:

    def add(folder: Path, name: str, pattern: str = "**/*") -> None:
        for path in sorted(folder.glob(pattern)):
            if path.is_file() and not path.relative_to(folder).parts[0].startswith("build"):
                archive.write(path, f"{name}/{path.relative_to(folder).as_posix()}")

    add(ROOT / "templates", "templates")
    for project in sorted(path.parent for path in ROOT.glob("samples/*/project.toml")):
        add(project, f"projects/{project.name}")
        with tempfile.TemporaryDirectory() as scratch:
            assert assembler.build(project, Path(scratch) / "out").ok
            for pattern in ("*.json", "text/*.md"):
                add(Path(scratch) / "out", f"builds/{project.name}", pattern)
