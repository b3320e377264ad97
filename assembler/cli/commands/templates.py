"""assembler templates"""

import sys
from pathlib import Path

import click

from assembler.cli.options import PATH, allow_option
from assembler.cli.printing import print_findings


@click.command("templates")
@click.argument("project", type=PATH, required=False)
@click.option("--copy", "name", metavar="NAME", help="Copy a template into the project, to be edited there.")
@allow_option
def command(project: Path | None, name: str | None, allowed: tuple[Path, ...]) -> None:
    """List the templates, or copy one out to override it."""
    from assembler.document.template_files import shipped_names
    from assembler.project.loading import PROJECT_NAME, Options
    from assembler.trace import Refusal
    from assembler.workflow.overrides import copy_template, project_templates

    if project is None and name is None and not Path(PROJECT_NAME).is_file():
        click.echo("\n".join(shipped_names()))
        return
    try:
        files = project_templates(project or Path(), Options(allowed=allowed))
        if name is not None:
            click.echo(f"Wrote {copy_template(files, name)}. The next build uses it.")
            return
        for template in shipped_names():
            override = files.override(template)
            click.echo(f"{template:<36} overridden by {override}" if override else template)
        print_findings(files.strays())
    except Refusal as refusal:
        print_findings(refusal.findings)
        sys.exit(1)
