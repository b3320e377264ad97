"""assembler check"""

import json
import sys
from pathlib import Path

import click

from assembler.cli.options import PATH, allow_option, json_option, set_option
from assembler.cli.printing import print_findings, tally


@click.command("check")
@click.argument("project", type=PATH)
@set_option
@allow_option
@json_option
@click.option("--strict", is_flag=True, help="Exit 1 on any finding that is not acknowledged.")
@click.option(
    "--format", "form", type=click.Choice(["text", "github"]), default="text", help="github: annotations for Actions."
)
def command(
    project: Path, settings: dict[str, str], allowed: tuple[Path, ...], as_json: bool, strict: bool, form: str
) -> None:
    """Read, calculate and report. Writes nothing."""
    if as_json and form != "text":
        raise click.UsageError("Give --json or --format, not both.")
    from assembler.project.loading import Options
    from assembler.review.annotations import annotations
    from assembler.workflow.checking import check_project

    checked = check_project(project, Options(settings, allowed))
    findings = list(checked.findings)
    if as_json:
        values = checked.study.ledger.as_json() if checked.study and not checked.failed else {}
        click.echo(json.dumps({"format": 1, "findings": [finding.as_json() for finding in findings], "values": values}))
    elif form == "github":
        for line in annotations(findings, project):
            click.echo(line)
        click.echo(f"{tally(findings).capitalize()}.", err=True)
    else:
        print_findings(findings)
        click.echo(
            f"{project}: {tally(findings)}."
            + (f" {checked.plan.summary}." if checked.plan and not checked.failed else "")
        )
    sys.exit(int(checked.failed or (strict and any(not finding.acknowledged for finding in findings))))
