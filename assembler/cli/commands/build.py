"""assembler build"""

import sys
from pathlib import Path

import click

from assembler.cli.options import PATH, allow_option, set_option
from assembler.cli.printing import print_findings, tally


@click.command("build")
@click.argument("projects", nargs=-1, required=True, type=PATH)
@click.option("--out", type=PATH, metavar="DIR", help="Write here instead of PROJECT/build.")
@set_option
@allow_option
@click.option("--final", is_flag=True, help="Drop the DRAFT mark. Refuses while a gap is open.")
@click.option("--public", is_flag=True, help="Leave confidential files out, for the public record.")
def command(
    projects: tuple[Path, ...],
    out: Path | None,
    settings: dict[str, str],
    allowed: tuple[Path, ...],
    final: bool,
    public: bool,
) -> None:
    """Build each project's package."""
    from assembler.project.loading import Options
    from assembler.workflow.building import build_project

    failed = False
    for project in projects:
        folder = out / project.resolve().name if out and len(projects) > 1 else out
        built = build_project(project, folder, Options(settings, allowed, public, final))
        print_findings(built.findings, brief=not final)
        if built.folder:
            click.echo(
                f"Wrote {built.folder / 'submission.pdf'}: {built.pages} pages, {tally(built.findings)}. "
                f"{built.summary}."
            )
        failed |= built.folder is None
    sys.exit(int(failed))
