"""Writing a build into its folder."""

import json
from collections.abc import Collection, Mapping
from pathlib import Path

from assembler.bundle.records import MANIFEST
from assembler.trace import Finding


def write_outputs(folder: Path, outputs: Mapping[str, bytes], inputs: Collection[Path]) -> list[Finding]:
    """Replace the last build in the folder, and return what the user should be told about doing so."""
    if (folder / MANIFEST).is_file():
        for name in json.loads((folder / MANIFEST).read_bytes())["outputs"].keys() - outputs.keys():
            if (folder / name).resolve().is_relative_to(folder.resolve()) and (folder / name).resolve() not in inputs:
                (folder / name).unlink(missing_ok=True)
    for name, content in outputs.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return []
