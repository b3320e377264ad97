"""The public Python interface. The work is imported when it is asked for, so that importing this is free."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

AnyPath = str | PathLike[str]


@dataclass(frozen=True)
class Result:
    """`findings` and `values` are shaped as in findings.json and values.json. With an error, `values` is empty."""

    findings: list[dict[str, Any]]
    values: dict[str, dict[str, Any]]
    folder: Path | None = None  # where a build was written

    @property
    def ok(self) -> bool:
        """Whether no finding is an error."""
        return all(finding["level"] != "error" for finding in self.findings)


def check(project: AnyPath, *, settings: Mapping[str, str] | None = None, allow: Iterable[AnyPath] = ()) -> Result:
    """Read and calculate a project, as `assembler check` does. Nothing is written."""
    from assembler.project.loading import Options
    from assembler.workflow.checking import check_project

    checked = check_project(Path(project), Options(settings or {}, [Path(folder) for folder in allow]))
    values = checked.study.ledger.as_json() if checked.study and not checked.failed else {}
    return Result([finding.as_json() for finding in checked.findings], values)


def build(
    project: AnyPath,
    out: AnyPath | None = None,
    *,
    settings: Mapping[str, str] | None = None,
    allow: Iterable[AnyPath] = (),
    final: bool = False,
    public: bool = False,
) -> Result:
    """Write a project's package, as `assembler build` does."""
    import json

    from assembler.project.loading import Options
    from assembler.workflow.building import build_project

    options = Options(settings or {}, [Path(folder) for folder in allow], public, final)
    built = build_project(Path(project), Path(out) if out else None, options)
    values = json.loads((built.folder / "values.json").read_bytes())["values"] if built.folder else {}
    return Result([finding.as_json() for finding in built.findings], values, built.folder)
